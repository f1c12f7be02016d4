package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/query"
)

func init() { register(groupAnalyse, 70, normalizeCommand, armstrongCommand) }

type armstrongResult struct {
	Attributes []string `json:"attributes"`
	query.Origin
}

func armstrongCommand(a *app) *cobra.Command {
	return a.withListing(a.command(spec{
		use: "armstrong",
		about: `Print a small table whose functional dependencies are exactly the rules

It is CSV with a header, and has one record more than M(F) has sets. Rules with
constraints have no such table.`,
		example:  "kbase armstrong > example.csv\nkbase --kb mined import --as dependencies example.csv",
		complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		list, err := kb.Armstrong(ctx, a.options()...)
		if err != nil {
			return err
		}
		defer a.noteTruncation(list.Truncated)
		if a.count {
			return a.printCount(list.Len())
		}
		if !a.json {
			header, warnings := format.CSVHeader(list.Attributes())
			for _, warning := range warnings {
				a.warn("%s", warning)
			}
			a.say("%s", header)
		}
		return printList(ctx, a, "records", list.All(), csvRecord, armstrongResult{list.Attributes(), list.Origin})
	}))
}

func csvRecord(values []int) string {
	fields := make([]string, len(values))
	for i, value := range values {
		fields[i] = strconv.Itoa(value)
	}
	return strings.Join(fields, ",")
}

func normalizeCommand(a *app) *cobra.Command {
	var to string
	c := a.command(spec{
		use: "normalize",
		about: `Find the normal form of a table with these dependencies, and split it

It names a dependency that breaks the next form. Each decomposition is lossless:
joining its tables gives back the original. The one into 3NF keeps every
dependency; the one into BCNF lists those that only a join can enforce.`,
		example:  "kbase import --as dependencies orders.csv\nkbase normalize\nkbase normalize --to 3nf",
		complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		n, err := kb.Normalize(ctx, query.NormalForm(strings.ToUpper(to)), a.options()...)
		if err != nil {
			return err
		}
		return a.print(n, func() {
			a.say("%s", judgement(n))
			for _, d := range n.Decompositions {
				a.printDecomposition(d)
			}
		})
	})
	c.Flags().StringVar(&to, "to", "bcnf", "decompose up to this `form`: 3nf, bcnf, or 1nf for not at all")
	c.RegisterFlagCompletionFunc("to", choices("1nf", "3nf", "bcnf"))
	return c
}

// braced writes a set inside a sentence.
func braced(set []string) string {
	if len(set) == 0 {
		return "{}"
	}
	return "{" + query.FormatSet(set) + "}"
}

func judgement(n query.Normalization) string {
	switch n.Form {
	case query.Form1NF:
		return fmt.Sprintf("1NF, but not 2NF: %v\n  Its premise is only part of the key %s, and %s is in no key.", n.Breach, braced(n.Key), query.FormatSet(n.Breach.Conclusion))
	case query.Form2NF:
		return fmt.Sprintf("2NF, but not 3NF: %v\n  Its premise is not a key, and %s is in no key.", n.Breach, query.FormatSet(n.Breach.Conclusion))
	case query.Form3NF:
		return fmt.Sprintf("3NF, but not BCNF: %v\n  Its premise is not a key.", n.Breach)
	}
	return "BCNF: every dependency has a key in its premise."
}

func (a *app) printDecomposition(d query.Decomposition) {
	a.say("\n%s in %s:", d.Form, fault.Counted(len(d.Tables), "table"))
	for _, t := range d.Tables {
		a.say("  %s  key %s", braced(t.Attributes), braced(t.Key))
	}
	if len(d.Lost) == 0 {
		a.say("  Every dependency is preserved.")
	}
	for _, r := range d.Lost {
		a.say("  Not preserved: %v", r)
	}
}
