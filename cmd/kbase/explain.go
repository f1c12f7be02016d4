package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/query"
)

func init() { register(groupAsk, 50, whyCommand, repairCommand) }

// shownAtFirst is how many objects or repairs people get without --limit.
const shownAtFirst = 10

// withShortListing gives a command a --limit that is low unless a program reads the list.
func (a *app) withShortListing(c *cobra.Command, what string) *cobra.Command {
	c.Flags().IntVar(&a.limit, "limit", 0, fmt.Sprintf("list at most `n` %s, or all for 0 (default %d, and all with --json)", what, shownAtFirst))
	c.PreRun = func(c *cobra.Command, _ []string) {
		if !c.Flags().Changed("limit") && !a.json && !a.count {
			a.limit = shownAtFirst
		}
	}
	return c
}

func whyCommand(a *app) *cobra.Command {
	var style proofStyle
	var example string
	c := a.withShortListing(a.command(spec{
		use: "why RULE",
		about: `Show a proof of a rule, or a counterexample

A proof is made of stored rules, with none to spare. In its tree each attribute
stands above those that give it. A proof that uses "not", "or", "<->" or a dual comes
in numbered lines. A refuted rule gets its best witness, with the proofs of the traits
that refute it. On a context the answer names objects. With --example the argument is
one trait, and the proof starts from that example's stated traits. The exit status is
0 for both yes and no.`,
		example: `kbase why 'rain, cold -> ice'
kbase why --steps 'rain, cold -> ice'
kbase why --example kite 'not square'
kbase why '-> false'    # what makes the rules inconsistent`,
		complete: a.completeRule,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		if example != "" {
			return a.whyTrait(ctx, kb, example, args, style)
		}
		r, err := a.parseRule(ctx, kb, args)
		if err != nil {
			return err
		}
		e, err := kb.Why(ctx, r, a.options()...)
		if err != nil {
			return err
		}
		return a.print(e, func() {
			r.Premise, r.Conclusion = withoutAliases(ctx, kb, r.Premise), withoutAliases(ctx, kb, r.Conclusion)
			switch {
			case e.Objects != nil:
				a.printObjectsOf(r, e)
			case e.Entailed:
				a.printProof(e, r, style)
			case e.Verdict == query.OutcomeRefuted:
				a.say("no: %s", verdictText(e.Verdict, e.Examples, e.NonImplications))
				a.printWitness(e.Witness, style)
			case e.Verdict == query.OutcomeOpen:
				a.say("no: %s\nA counterexample could have just these attributes:\n%s", verdictText(e.Verdict, nil, 0), query.FormatSet(e.Counterexample))
			case r.Constraint && len(r.Premise) == 0 && isPlain(r):
				a.say("no: the rules are consistent, since this set satisfies them all\n%s", query.FormatSet(e.Counterexample))
			default:
				a.say("no: this set satisfies every rule, but %s\n%s", breach(r, e.Counterexample), query.FormatSet(e.Counterexample))
			}
		})
	}), "objects")
	c.Flags().BoolVar(&style.steps, "steps", false, "only list the rules of the proof, in the order of their use")
	c.Flags().BoolVar(&style.notes, "notes", false, "show the proof in numbered lines, with the whole note of each rule")
	c.MarkFlagsMutuallyExclusive("steps", "notes")
	c.Flags().StringVar(&example, "example", "", "explain a trait of the example of this `name`")
	c.RegisterFlagCompletionFunc("example", func(c *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		return a.completeExample(c, nil, typed)
	})
	return c
}

func (a *app) whyTrait(ctx context.Context, kb *query.KB, example string, args []string, style proofStyle) error {
	example = kb.ParseName(ctx, example)
	traits, err := parseSetBy(ctx, a, kb.ParseLiterals, args)
	if err != nil {
		return err
	}
	if len(traits) != 1 {
		return errors.New("give one trait, as in `kbase why --example kite 'not square'`")
	}
	e, err := kb.WhyTrait(ctx, example, traits[0], a.options()...)
	if err != nil {
		return err
	}
	opposite := query.Literal{Attribute: traits[0].Attribute, Not: !traits[0].Not}
	return a.print(e, func() {
		switch {
		case e.Entailed:
			a.printProof(e, query.Rule{}, style)
		case e.Verdict == query.OutcomeRefuted:
			a.say("no: the opposite is known of %s: %v", name(example), opposite)
		default:
			a.say("no: open: neither %v nor %v follows from what is stated of %s", traits[0], opposite, name(example))
		}
	})
}

// withoutAliases returns a set under the names by which an answer calls its attributes.
func withoutAliases(ctx context.Context, kb *query.KB, set []string) []string {
	stored := slices.Clone(set)
	for i, name := range set {
		if d, err := kb.Attribute(ctx, name); err == nil {
			stored[i] = d.Attribute
		}
	}
	return stored
}

// isPlain reports whether r is written without "not", "or" and "<->".
func isPlain(r query.Rule) bool {
	return len(r.PremiseNot)+len(r.ConclusionNot) == 0 && !r.PremiseAny && !r.ConclusionAny && !r.Both && r.Group == ""
}

// without returns the names in set that other lacks.
func without(set, other []string) []string {
	drop := map[string]bool{}
	for _, attribute := range other {
		drop[attribute] = true
	}
	return slices.DeleteFunc(slices.Clone(set), func(attribute string) bool { return drop[attribute] })
}

// breach says how a counterexample breaks r.
func breach(r query.Rule, counterexample []string) string {
	switch {
	case !isPlain(r):
		return "breaks this one"
	case r.Constraint:
		return "has " + query.FormatSet(r.Premise)
	case len(r.Premise) == 0:
		return "lacks " + query.FormatSet(without(r.Conclusion, counterexample))
	}
	return fmt.Sprintf("has %s and lacks %s", query.FormatSet(r.Premise), query.FormatSet(without(r.Conclusion, counterexample)))
}

func (a *app) printObjectsOf(r query.Rule, e query.Explanation) {
	objects := query.FormatSet(e.Objects)
	if more := e.Total - len(e.Objects); more > 0 {
		objects += fmt.Sprintf(" and %d more", more)
	}
	switch {
	case e.Entailed && e.Total == 0:
		a.say("yes, but only because no object has the premise")
	case e.Entailed:
		a.say("yes: no object breaks it, and it is borne out by %s\n%s", fault.Counted(e.Total, "object"), objects)
	case e.Total == 0 && !(r.Constraint && isPlain(r)):
		a.say("no: no object breaks it, but this model does. The models of a context are the intersections of its rows, and the set of all attributes.\n%s", query.FormatSet(e.Counterexample))
	case e.Total == 0:
		a.sayNoConstraint(r.Premise)
	case r.Constraint:
		a.say("no: the premise is met by %s\n%s", fault.Counted(e.Total, "object"), objects)
	default:
		a.say("no: %s %s\n%s: %s", name(e.Object), breach(r, e.Counterexample), name(e.Object), query.FormatSet(e.Counterexample))
		if e.Total > 1 {
			a.say("%d objects break it: %s", e.Total, objects)
		}
	}
}

func repairCommand(a *app) *cobra.Command {
	c := a.withShortListing(a.command(spec{
		use: "repair RULE",
		about: `List which stored rules to remove so that a rule stops following

Each repair is a minimal set of rules, and the smallest come first. Nothing is
removed: pass the ids of one repair to remove. There can be exponentially many.`,
		example: `kbase repair 'rain, cold -> ice'
kbase repair '-> false' --limit 3    # make the rules consistent`,
		complete: a.completeRule,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		r, err := a.parseRule(ctx, kb, args)
		if err != nil {
			return err
		}
		repairs, err := kb.Repair(ctx, r, a.options()...)
		if err != nil {
			return err
		}
		defer a.noteTruncation(repairs.Truncated)
		if a.count {
			return a.printCount(len(repairs.Sets))
		}
		return a.print(repairs, func() { a.printRepairs(repairs) })
	}), "repairs")
	c.Flags().BoolVar(&a.count, "count", false, "print only how many there are")
	return searching(c)
}

func (a *app) printRepairs(repairs query.Repairs) {
	switch {
	case !repairs.Entailed:
		a.say("nothing to repair: the rule does not follow")
	case len(repairs.Sets) == 0:
		a.say("no repair: the rule concludes only what it assumes")
	}
	for i, rules := range repairs.Sets {
		ids := make([]string, len(rules))
		for i, r := range rules {
			ids[i] = strconv.FormatInt(r.ID, 10)
		}
		alternative := ""
		if i > 0 {
			alternative = "or "
		}
		a.say("%sremove --id %s%s", alternative, strings.Join(ids, ","), indented(rules))
	}
}
