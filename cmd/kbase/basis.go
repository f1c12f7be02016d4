package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() {
	register(groupDerive, 10, basisCommand)
	register(groupDerive, 30, keysCommand, stemsCommand)
}

// basisFlags are the flags of every basis.
type basisFlags struct {
	request.Filter
	into   request.Destination
	format string
}

func (f *basisFlags) add(c *cobra.Command) {
	filterFlags(c, &f.Filter)
	destinationFlags(c, &f.into, "the rules")
	c.Flags().StringVar(&f.format, "format", "", "print the rules in this `format`, as export does")
}

// searchedBases are found rule by rule, and can be exponentially larger than what is stored.
var searchedBases = []query.Basis{query.BasisGD, query.BasisDirect, query.BasisPrime, query.BasisD}

func basisCommand(a *app) *cobra.Command {
	c := group(spec{
		use: "basis",
		about: `Derive a basis: rules from which exactly the same follows

A whole basis is cached in the file until an edit changes the models. Some can be
exponentially large; --count, --limit, --max-premise and --timeout keep them in hand.`,
		example: "kbase basis gd\nkbase basis direct --count\nkbase --kb animals basis gd --min-support 3 --into animal-rules",
	})
	for _, basis := range query.Bases() {
		var f basisFlags
		sub := a.withListing(a.command(spec{
			use: string(basis), about: "Derive " + basis.About() + basisHelp[basis], complete: cobra.NoFileCompletions,
			example: fmt.Sprintf("kbase basis %s\nkbase basis %[1]s --count\nkbase basis %[1]s --into tidy", basis),
		}, func(ctx context.Context, kb *query.KB, _ []string) error { return a.basis(ctx, kb, basis, &f) }))
		f.add(sub)
		if slices.Contains(searchedBases, basis) {
			searching(sub)
		}
		c.AddCommand(sub)
	}
	return c
}

func (a *app) basis(ctx context.Context, kb *query.KB, basis query.Basis, f *basisFlags) error {
	options, err := f.Options(ctx, kb, a.options()...)
	if err != nil {
		return err
	}
	if a.count && f.into.To == "" {
		n, err := kb.CountBasis(ctx, basis, options...)
		if err != nil {
			return err
		}
		a.say("%d", n)
		return nil
	}
	if f.format != "" && f.into.To == "" {
		return a.export(ctx, kb, a.out, request.Export{Format: f.format, Basis: basis, Filter: f.Filter})
	}
	if f.format != "" { // before anything is stored
		if err := format.CheckWritable(f.format, false); err != nil {
			return err
		}
	}
	list, err := kb.Basis(ctx, basis, options...)
	if err != nil {
		return err
	}
	ctx = request.Outlasting(ctx, list)
	defer a.noteOptimality(list.Optimality)
	defer a.noteTruncation(list.Truncated)
	if f.into.To == "" {
		return a.printBasis(ctx, list)
	}
	change, err := f.into.SaveBasis(ctx, a.db, kb, basis, list, a.options()...)
	if err != nil || f.format == "" {
		return a.report(change, err)
	}
	a.remark("%s", a.summary(change))
	return a.export(ctx, a.db.KB(f.into.To), a.out, request.Export{Format: f.format})
}

type basisResult struct {
	query.Origin
	Measures query.Measures `json:"measures"`
	*query.Optimality
}

func (a *app) printBasis(ctx context.Context, list *query.RuleList) error {
	m := list.Measures()
	err := printList(ctx, a, "rules", list.All(), annotated, basisResult{list.Origin, m, list.Optimality})
	if err == nil && !a.json {
		a.remark("# %s of size %d: %s in premises, %d in conclusions", fault.Counted(m.Rules, "rule"), m.Size, fault.Counted(m.Left, "attribute"), m.Right)
	}
	return err
}

func keysCommand(a *app) *cobra.Command {
	return a.withSearch(a.command(spec{
		use: "keys [SET]",
		about: `List the minimal sets that give all attributes, or the closure of a set

The keys of an inconsistent set are the minimal inconsistent sets.`,
		example:  "kbase keys\nkbase keys wet, ice --limit 10",
		complete: a.completeRule,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		if len(args) == 0 {
			return a.printSets(ctx)(kb.Keys(ctx, a.options()...))
		}
		set, err := a.parseSet(ctx, kb, args)
		if err != nil {
			return err
		}
		return a.printSets(ctx)(kb.KeysOf(ctx, set, a.options()...))
	}))
}

func stemsCommand(a *app) *cobra.Command {
	return a.withSearch(a.command(spec{
		use: "stems NAME", about: "List the minimal sets that give an attribute", example: "kbase stems ice\nkbase stems 'black ice' --count", complete: a.completeAttribute,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		return a.printSets(ctx)(kb.Stems(ctx, args[0], a.options()...))
	}))
}
