package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func structureCommand(a *app) *cobra.Command {
	lister := func(use, about string, run func(context.Context, *query.KB) error) *cobra.Command {
		return a.withListing(a.command(spec{
			use: use, about: about, complete: cobra.NoFileCompletions,
			example: fmt.Sprintf("kbase structure %s\nkbase structure %[1]s --limit 10 --json", use),
		}, func(ctx context.Context, kb *query.KB, _ []string) error { return run(ctx, kb) }))
	}
	family := func(f query.Family, about string) *cobra.Command {
		return lister(string(f), about, func(ctx context.Context, kb *query.KB) error {
			return a.printSets(ctx)(kb.Sets(ctx, f, a.options()...))
		})
	}
	return group(spec{
		use: "structure",
		about: `List the sets and relations that structure the models; clarify and reduce

An inconsistent set counts as giving all attributes.`,
		example: "kbase structure circuits\nkbase structure quasiclosure rain, cold\nkbase structure reduce --into small",
	},
		quasiclosureCommand(a),
		family(query.FamilyEssential, "List the essential sets: the closures of the premises of basis gd"),
		searching(family(query.FamilyIndependent, "List the sets of which no member follows from the others")),
		searching(family(query.FamilyMaximalIndependent, "List the maximal independent sets")),
		searching(family(query.FamilyFree, "List the sets that are independent and closed")),
		searching(lister("circuits", "List the minimal dependent sets, with the members that follow from the others",
			listed(a, "circuits", (*query.KB).Circuits, func(c query.Circuit) string {
				return query.FormatSet(c.Attributes) + "  # roots: " + query.FormatSet(c.Roots)
			}))),
		lister("strong-stems", "List the stems that contain no other, as rules", a.stemLister((*query.KB).StrongStems)),
		lister("closure-minimal-stems", "List each attribute's stems of minimal closure, as rules", a.stemLister((*query.KB).ClosureMinimalStems)),
		lister("graph", "List the arcs from the premises of prime implicates to their conclusions",
			listed(a, "arcs", (*query.KB).ImplicationGraph, func(arc query.Arc) string { return name(arc.From) + " to " + name(arc.To) })),
		lister("d-relation", `List the pairs p D q, where q is in a minimal join cover of p

That is a minimal set of several attributes that gives p, none of which can be replaced
by the others that it gives. Only the attributes that reduce keeps are related.`,
			listed(a, "arcs", (*query.KB).DRelation, func(arc query.Arc) string { return name(arc.From) + " D " + name(arc.To) })),
		lister("arrows", `List the arrow relations of each object or, on rules, each irreducible model

They mark attributes that the object lacks. ↑ says that every larger model has the
attribute, ↓ that the object has all that it gives but its equivalents, and ↕ says both.`,
			listed(a, "rows", (*query.KB).Arrows, arrowLine)),
		reductionCommand(a, "clarify", "Merge equivalent attributes, and objects with the same attributes", (*query.KB).Clarify),
		reductionCommand(a, "reduce", "Keep only the attributes and objects that the lattice needs", (*query.KB).Reduce),
	)
}

// A derivation is a method of a knowledge base that takes options alone.
type derivation[T any] = func(*query.KB, context.Context, ...query.Option) (T, error)

// listed returns a command's body that prints a list, in JSON under key.
func listed[T any](a *app, key string, get derivation[*query.List[T]], line func(T) string) func(context.Context, *query.KB) error {
	return func(ctx context.Context, kb *query.KB) error {
		return printed(ctx, a, key, line)(get(kb, ctx, a.options()...))
	}
}

func (a *app) stemLister(get derivation[*query.RuleList]) func(context.Context, *query.KB) error {
	return listed(a, "rules", func(kb *query.KB, ctx context.Context, options ...query.Option) (*query.List[query.Rule], error) {
		list, err := get(kb, ctx, options...)
		if err != nil {
			return nil, err
		}
		return &list.List, nil
	}, annotated)
}

func arrowLine(row query.ArrowRow) string {
	line := query.FormatSet(row.Attributes)
	if row.Object != "" {
		line = name(row.Object)
	}
	var both, up []string
	down := map[string]bool{}
	for _, attribute := range row.Down {
		down[attribute] = true
	}
	for _, attribute := range row.Up {
		if down[attribute] {
			both, down[attribute] = append(both, attribute), false
		} else {
			up = append(up, attribute)
		}
	}
	onlyDown := slices.DeleteFunc(slices.Clone(row.Down), func(attribute string) bool { return !down[attribute] })
	for i, set := range [][]string{both, up, onlyDown} {
		if len(set) > 0 {
			line += "  " + []string{"↕", "↑", "↓"}[i] + " " + query.FormatSet(set)
		}
	}
	return line
}

type quasiclosureResult struct {
	Quasiclosure []string `json:"quasiclosure"`
}

func quasiclosureCommand(a *app) *cobra.Command {
	return a.command(spec{
		use: "quasiclosure [SET]", about: "Show what follows from a set by the rules whose premises give less than it",
		example: "kbase structure quasiclosure rain, cold", complete: a.completeRule,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		set, err := a.parseSet(ctx, kb, args)
		if err == nil {
			set, err = kb.Quasiclosure(ctx, set, a.options()...)
		}
		if err != nil {
			return err
		}
		return a.print(quasiclosureResult{set}, func() { a.say("%s", query.FormatSet(set)) })
	})
}

func reductionCommand(a *app, use, about string, get derivation[*query.Reduction]) *cobra.Command {
	var into request.Destination
	c := a.command(spec{
		use: use, about: about + "\n\nThis says what each dropped one equals, and changes nothing. --into stores the result.",
		example: fmt.Sprintf("kbase structure %s\nkbase structure %[1]s --into small", use), complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		r, err := get(kb, ctx, a.options()...)
		if err != nil {
			return err
		}
		if into.To != "" {
			return a.report(into.SaveReduction(ctx, a.db, kb, use, r, a.options()...))
		}
		return a.print(r, func() {
			a.saySelection("attribute", r.Attributes, query.FormatSet)
			if r.Objects != nil {
				a.saySelection("object", *r.Objects, intersection)
			}
		})
	})
	destinationFlags(c, &into, "the result")
	return c
}

func (a *app) saySelection(noun string, s query.Selection, equals func([]string) string) {
	a.say("keeps %d of %s", len(s.Kept), fault.Counted(len(s.Kept)+len(s.Dropped), noun))
	for _, dropped := range s.Dropped {
		a.say("  %s = %s", name(dropped.Name), equals(dropped.Equals))
	}
}

// intersection writes what some objects have in common.
func intersection(objects []string) string {
	if len(objects) == 0 {
		return "all attributes"
	}
	written := make([]string, len(objects))
	for i, object := range objects {
		written[i] = name(object)
	}
	return strings.Join(written, " ∩ ")
}
