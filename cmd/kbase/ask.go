package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() {
	register(groupStart, 30, entailsCommand)
	register(groupAsk, 10, closureCommand, consistentCommand, equivalentCommand)
}

func yesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

// verdict turns an answer into an exit status.
func verdict(yes bool, err error) error {
	if err == nil && !yes {
		return errNo
	}
	return err
}

// A reason is added to an answer in JSON under --explain.
type reason struct {
	Reason string `json:"reason,omitempty"`
}

// explained reports a plan if --explain asks for that.
func (a *app) explained(plan query.Plan) reason {
	if !a.explain {
		return reason{}
	}
	if !a.json {
		a.remark("method %s: %s", plan.Method, plan.Reason)
	}
	return reason{plan.Reason}
}

type entailsResult struct {
	query.Answer
	reason
}

func entailsCommand(a *app) *cobra.Command {
	var batch string
	c := a.withMethod(a.command(spec{
		use: "entails [RULE]",
		about: `Say whether a rule follows

Where there are examples, a rule that does not follow is refuted by some, or open.
The exit status is 0 for yes and 1 for no. With --batch there is one line of
output for each rule, and the exit status is 0.`,
		example: `kbase entails 'rain, cold -> ice'
kbase entails 'rain, cold, summer -> false'
kbase entails --batch questions.txt`,
		complete: a.completeRule,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		if (batch == "") == (len(args) == 0) {
			return errors.New("give either a rule, as in `kbase entails 'a, b -> c'`, or --batch FILE")
		}
		if batch != "" {
			return a.entailsBatch(ctx, kb, batch)
		}
		rules, err := a.parseRules(ctx, kb, args)
		if err != nil {
			return err
		}
		answer, failed, err := request.Entails(ctx, kb, rules, a.options()...)
		if err != nil {
			return err
		}
		return verdict(answer.Entailed, a.print(entailsResult{answer, a.explained(answer.Plan)}, func() {
			switch r := rules[failed]; {
			case !answer.Entailed && answer.Verdict != "" && len(rules) > 1:
				a.say("no: %v does not follow; %s", r, verdictText(answer.Verdict, answer.RefutedBy(), answer.NonImplications))
			case !answer.Entailed && answer.Verdict != "":
				a.say("no: %s", verdictText(answer.Verdict, answer.RefutedBy(), answer.NonImplications))
			case !answer.Entailed && r.Constraint && isPlain(r) && a.noObjectHas(ctx, kb, r.Premise):
				a.sayNoConstraint(r.Premise)
			case !answer.Entailed && len(rules) > 1:
				a.say("no: %v does not follow", r)
			default:
				a.say("%s", yesNo(answer.Entailed))
			}
		}))
	}))
	c.Flags().StringVar(&batch, "batch", "", "answer each line of this `file`, or of standard input for -")
	return c
}

// noObjectHas reports whether kb is a context in which no object has all of set.
func (a *app) noObjectHas(ctx context.Context, kb *query.KB, set []string) bool {
	status, err := kb.Status(ctx)
	if err != nil || status.Kind != query.KindContext {
		return false
	}
	closure, err := kb.Closure(ctx, set, a.options()...)
	return err == nil && closure.Support != nil && *closure.Support == 0
}

// whyNoConstraint explains the answers that surprise on a set that no object has.
const whyNoConstraint = `The set of all attributes counts as a model of every context, even if it is no object.
To rule a set out, add the constraint to a knowledge base of rules.`

// sayNoConstraint answers a constraint that no object of a context breaks.
func (a *app) sayNoConstraint(premise []string) {
	a.say("no: %s, but a context entails no constraint\n%s", nobodyHas(premise), whyNoConstraint)
}

func nobodyHas(set []string) string {
	switch len(set) {
	case 0:
		return "there is no object"
	case 1:
		return "no object has " + name(set[0])
	case 2:
		return "no object has both " + name(set[0]) + " and " + name(set[1])
	}
	return "no object has all of " + query.FormatSet(set)
}

func (a *app) entailsBatch(ctx context.Context, kb *query.KB, path string) error {
	file, done, err := a.open(path)
	if err != nil {
		return err
	}
	defer done()
	answers, err := kb.EntailsFile(ctx, file, a.options(when(a.json, query.WithVerdicts()))...)
	if err != nil {
		return err
	}
	why, lines := a.explained(answers.Plan), map[bool]string{}
	if answers.Verdicts != nil {
		var m marshaller
		for i := range answers.Verdicts {
			a.say("%s", a.answer(&m, entailsResult{answers.At(i), why}))
		}
		return nil
	}
	for _, entailed := range []bool{false, true} {
		if lines[entailed] = yesNo(entailed) + "\n"; a.json {
			lines[entailed] = string(a.answer(new(marshaller), entailsResult{query.Answer{Entailed: entailed, Plan: answers.Plan}, why})) + "\n"
		}
	}
	for _, entailed := range answers.Entailed {
		a.out.WriteString(lines[entailed])
	}
	return nil
}

type closureResult struct {
	request.Closure
	reason
}

func closureCommand(a *app) *cobra.Command {
	var excluded bool
	c := a.withMethod(a.command(spec{
		use: "closure [SET]",
		about: `Print all that follows from a set of attributes

The set may have "not". With --excluded a second line has what the set rules out. A set that
is impossible gets the proof of that.`,
		example:  "kbase closure rain, cold\nkbase closure --excluded 'cold, not ice'\nkbase closure    # the facts",
		complete: a.completeRule,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		set, err := parseSetBy(ctx, a, kb.ParseLiterals, args)
		if err != nil {
			return err
		}
		closure, err := request.Close(ctx, kb, query.TraitsOf(set), a.options(when(excluded, query.Excluded()))...)
		if err != nil {
			return err
		}
		return a.print(closureResult{closure, a.explained(closure.Plan)}, func() { a.printClosure(closure) })
	}))
	c.Flags().BoolVar(&excluded, "excluded", false, "also print the attributes that the set rules out")
	return c
}

func (a *app) printClosure(closure request.Closure) {
	if !closure.Consistent {
		a.say("inconsistent: no model has this set, so everything follows from it")
		if closure.Why != nil {
			a.printLines(*closure.Why, false)
		}
		return
	}
	a.say("%s", query.FormatSet(closure.Set))
	if closure.Excluded != nil {
		a.say("# excluded: %s", query.FormatSet(closure.Excluded))
	}
	if closure.Support != nil {
		a.say("# %s with this set", fault.Counted(*closure.Support, "object"))
	}
}

func equivalentCommand(a *app) *cobra.Command {
	return a.command(spec{
		use:      "equivalent OTHER-KB",
		about:    "Say whether the same rules follow from two knowledge bases",
		example:  "kbase equivalent draft\nkbase --kb animals equivalent animal-rules",
		complete: a.completeKB,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		e, err := kb.Equivalent(ctx, a.db.KB(args[0]), a.options()...)
		if err != nil {
			return err
		}
		return verdict(e.Equivalent, a.print(e, func() {
			if e.Equivalent {
				a.say("yes")
			} else {
				a.say("no: this follows only from %s\n%v", name(e.HoldsIn), e.Rule)
			}
		}))
	})
}
