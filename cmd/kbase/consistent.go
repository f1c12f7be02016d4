package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/query"
)

type consistentResult struct {
	Consistent bool `json:"consistent"`
}

func consistentCommand(a *app) *cobra.Command {
	var explain bool
	c := a.withShortListing(a.command(spec{
		use: "consistent [SET]",
		about: `Say whether the rules have a model, or one with a given set

The set may have "not". --explain shows a least model, or else choices that conflict,
with the proof and the smallest ways out. The exit status is 0 for yes and 1 for no.`,
		example:  "kbase consistent\nkbase consistent ice, summer\nkbase consistent --explain 'rain, cold, not ice'",
		complete: a.completeRule,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		literals, err := parseSetBy(ctx, a, kb.ParseLiterals, args)
		if err != nil {
			return err
		}
		traits := query.TraitsOf(literals)
		if explain {
			c, err := kb.ExplainChoices(ctx, traits, a.options()...)
			if err != nil {
				return err
			}
			defer a.noteTruncation(c.Truncated)
			return verdict(c.Consistent, a.print(c, func() { a.printConsistency(c) }))
		}
		consistent, err := kb.Possible(ctx, traits, a.options()...)
		if err != nil {
			return err
		}
		return verdict(consistent, a.print(consistentResult{consistent}, func() {
			if len(traits.Has) > 0 && len(traits.Lacks) == 0 && a.noObjectHas(ctx, kb, traits.Has) {
				a.say("yes: %s, but in a context every set is consistent\n%s", nobodyHas(traits.Has), whyNoConstraint)
			} else {
				a.say("%s", yesNo(consistent))
			}
		}))
	}), "ways out")
	c.Flags().BoolVar(&explain, "explain", false, "show a model, or a conflict with its proof and the ways out")
	return c
}

func (a *app) printConsistency(c query.Consistency) {
	switch {
	case c.Consistent:
		a.say("yes, as in this model:\n%s", query.FormatSet(c.Model))
		return
	case len(c.Drop) == 0:
		a.say("no: the rules contradict each other, whatever is chosen")
	case len(c.Conflict.Has)+len(c.Conflict.Lacks) == 1:
		a.say("no: this is impossible: %v", c.Conflict)
	default:
		a.say("no: these conflict: %v", c.Conflict)
	}
	if c.Why != nil {
		a.printLines(*c.Why, true)
	}
	for i, way := range c.Drop {
		if i > 0 {
			a.out.WriteString("or ")
		}
		a.say("drop %v", way)
	}
}
