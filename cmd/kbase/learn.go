package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() { register(groupAnalyse, 61, associationsCommand, approximateCommand) }

func approximateCommand(a *app) *cobra.Command {
	r := request.Approximation{}.WithDefaults()
	var into request.Destination
	c := a.withListing(a.command(spec{
		use: "approximate",
		about: `Sample rules that give nearly all closures of a context

This is for a context whose basis is out of reach. Every rule is true of every
object. With probability 1 - delta the rules close at most a share epsilon of all
sets wrongly, and at most that share of small random parts of rows.`,
		example:  "kbase approximate\nkbase approximate --epsilon 0.02 --seed 7 --into rough",
		complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		list, err := r.Run(ctx, kb, a.options()...)
		if err != nil {
			return err
		}
		defer a.noteTruncation(list.Truncated)
		switch {
		case into.To != "":
			return a.report(into.SaveApproximation(ctx, a.db, kb, r, list, a.options()...))
		case a.count:
			return a.printCount(list.Len())
		}
		return a.printBasis(ctx, list)
	}))
	c.Flags().Float64Var(r.Epsilon, "epsilon", *r.Epsilon, "the `share` of sets that may be closed wrongly")
	c.Flags().Float64Var(r.Delta, "delta", *r.Delta, "the `probability` of missing that bound")
	c.Flags().Uint64Var(r.Seed, "seed", *r.Seed, "the same `number` gives the same rules")
	destinationFlags(c, &into, "the rules")
	return c
}

type associationsResult struct {
	query.Origin
	MinSupport int `json:"minSupport"` // in objects
}

func associationsCommand(a *app) *cobra.Command {
	r := request.Associations{}.WithDefaults()
	c := a.withListing(a.command(spec{
		use: "associations",
		about: `List the rules that hold for most objects of a context

This is the Luxenburger basis, most confident first. Each rule has an exception. With
those that have none, from basis gd --min-support, it determines all association rules
within the two bounds.`,
		example:  "kbase associations\nkbase associations --min-support 20 --min-confidence 95% --limit 10",
		complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		list, objects, err := r.Run(ctx, kb, a.options()...)
		if err != nil {
			return err
		}
		defer a.noteTruncation(list.Truncated)
		if a.count {
			return a.printCount(list.Len())
		}
		err = printList(ctx, a, "rules", list.All(), func(r query.Association) string {
			return fmt.Sprintf("%v  # %d of %d, %d%%", r, r.Support, r.Cases, 100*int64(r.Support)/int64(r.Cases))
		}, associationsResult{list.Origin, objects})
		if err == nil && !a.json {
			a.remark("# %s with exceptions; for those without, see `kbase basis gd --min-support %d`", fault.Counted(list.Total, "rule"), objects)
		}
		return err
	}))
	supportFlag(c, r.MinSupport, "keep rules that `n` objects or more bear out")
	c.Flags().Var(r.MinConfidence, "min-confidence", "keep rules that hold for this `share` of the objects with their premise")
	return c
}
