package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() { register(groupAnalyse, 60, exploreCommand) }

const exploreAnswers = `  yes [# NOTE]   the rule always holds
  no             it does not; you are then asked for a counterexample
  no NAME: SET   the same in one line; SET is what NAME has besides the premise
  undo           take back the last answer
  quit           stop; run explore again to go on`

func exploreCommand(a *app) *cobra.Command {
	var r request.Explore
	var scope request.Scope
	var undo bool
	c := a.command(spec{
		use: "explore [SET]",
		about: `Find the rules of a subject by answering questions

The knowledge base is a context of examples; SET adds attributes to it. Each question
is a rule that no example breaks and that does not follow yet. Accepted rules go to a
second knowledge base, where any that you add yourself count as known. Each answer
is stored at once. The answers, or their first letters, are:

` + exploreAnswers + `

A knowledge base of rules takes both kinds of answer itself. The questions are those
that "kbase open" lists, best first; SET keeps those that mention one of its attributes.
A counterexample may be an example that is stored already. The answers are:

` + openAnswers + `

Unless they come from a terminal, an answer that is refused ends the command. With
--json each question is one line, and so is each answer.`,
		example: `kbase --kb numbers explore even, odd, prime, square
kbase --kb spaces explore --rules theorems
kbase --kb numbers explore --undo
kbase --kb topology explore Compact`,
		complete: a.completeRule,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		x := r.Of(ctx, kb)
		d := &dialogue{app: a, ctx: ctx, x: x, examples: kb, rules: x.Rules(), live: isTerminal(a.in), sitting: sitting{scope: scope}}
		if undo {
			return a.report(d.x.Undo(ctx))
		}
		attributes, err := a.parseSet(ctx, kb, args)
		if err == nil {
			err = d.start(attributes)
		}
		if err != nil {
			return err
		}
		return d.run()
	})
	c.Flags().StringVar(&r.Rules, "rules", "", "keep the rules in the knowledge base of this `name` (default: that of the examples, with -rules)")
	c.Flags().BoolVar(&undo, "undo", false, "take back the last answer, and ask nothing")
	a.scopeFlags(c, &scope)
	c.RegisterFlagCompletionFunc("rules", a.completeKB)
	return c
}

// A dialogue is one sitting of an exploration.
type dialogue struct {
	*app
	ctx             context.Context
	x               request.Exploration
	examples, rules *query.KB
	live            bool // a person types the answers
	lines           *bufio.Reader
	sitting
}

// errQuit ends a dialogue that still has questions.
var errQuit = errors.New("quit")

func (d *dialogue) start(attributes []string) error {
	d.lines = bufio.NewReader(d.in)
	if d.x.Open {
		d.about = attributes
		return nil
	}
	if status, err := d.examples.Status(d.ctx); err == nil && status.Kind == query.KindRules && status.Rules > 0 {
		return fmt.Errorf("%s holds rules, and examples need a context; to explore with these rules as known, run\n  kbase --kb examples explore --rules %[1]s", name(status.Name))
	}
	if len(attributes) == 0 {
		return nil
	}
	_, err := d.examples.Edit(d.ctx, func(tx *query.Tx) error {
		tx.Declare(query.KindContext)
		return tx.AddAttributes(attributes...)
	})
	return err
}

func (d *dialogue) run() error {
	for first := true; ; first = false {
		next, err := d.x.Ask(d.ctx, d.scope, d.about, d.skipped, d.options()...)
		if _, broken := errors.AsType[*query.BrokenRuleError](err); broken {
			return fmt.Errorf("%w\nCorrect the object in %s, or remove the rule from %s", err, name(d.examples.Name()), name(d.rules.Name()))
		}
		if first && errors.Is(err, query.ErrNotFound) {
			return fmt.Errorf("%v\nTo start from nothing, name the attributes: kbase explore even, odd, prime", err)
		}
		if err != nil {
			return err
		}
		if next.Done {
			return d.print(next, func() { d.sumUp("No question is left") })
		}
		if first && d.live && !d.json {
			d.say("Answer each question with one of:\n%s\n", d.choices())
		}
		d.print(next, func() { d.say("%v ?  (%s)", next.Question, evidence(next)) })
		switch err := d.answer(*next.Question); {
		case err == errQuit && d.json:
			return nil
		case err == errQuit:
			d.sumUp("Stopped, with questions left")
			return nil
		case err != nil && d.live && isRefusal(err):
			d.remark("Not stored: %v", err)
		case err != nil:
			return err
		}
	}
}

func (d *dialogue) choices() string {
	if d.x.Open {
		return openAnswers
	}
	return exploreAnswers
}

func evidence(q request.Question) string {
	switch support := q.Question.Support; {
	case support == nil:
		return fmt.Sprintf("%d to ask; settles %d if true, %d if false", q.Open, q.IfTrue, q.IfFalse)
	case *support == 0:
		return "no example has the premise"
	default:
		return "true of " + fault.Counted(*support, "example")
	}
}

// isRefusal reports whether another answer may fare better.
func isRefusal(err error) bool {
	_, mistyped := errors.AsType[*query.SyntaxError](err)
	return mistyped || errors.Is(err, query.ErrInvalid) || errors.Is(err, query.ErrNotFound) || errors.Is(err, query.ErrExists) ||
		errors.Is(err, query.ErrConflict) || errors.Is(err, query.ErrInconsistent)
}

func (d *dialogue) sumUp(state string) {
	// One that does not exist yet has nothing to count.
	examples, _ := d.examples.Status(d.ctx)
	rules, _ := d.rules.Status(d.ctx)
	if len(d.skipped) > 0 {
		state += fmt.Sprintf(" (%d skipped)", len(d.skipped))
	}
	if d.x.Open {
		d.say("%s: %s and %s in %s.", state, fault.Counted(rules.Rules, "rule"), fault.Counted(rules.Examples, "example"), name(d.rules.Name()))
		return
	}
	d.say("%s: %s in %s, %s in %s.", state, fault.Counted(examples.Objects, "example"), name(d.examples.Name()), fault.Counted(rules.Rules, "rule"), name(d.rules.Name()))
}

// answer reads one answer and stores it.
func (d *dialogue) answer(question query.Rule) (err error) {
	var line string
	for line == "" {
		if line, err = d.ask("> "); err != nil {
			return err
		}
	}
	word, rest, _ := strings.Cut(line, " ")
	word, rest = strings.ToLower(word), strings.TrimSpace(rest)
	is := func(answer string) bool { return word == answer || word == answer[:1] }
	label, note := cutNote(rest)
	switch {
	case is("yes") && (label == "" || d.x.Open && !strings.Contains(label, " ")):
		question.Label, question.Note = strings.TrimSuffix(label, ":"), note
		return d.stored(d.x.Accept(d.ctx, question, d.options()...))
	case is("no"):
		return d.reject(question, rest)
	case is("skip") && rest == "" && d.x.Open:
		d.skip(question)
	case is("undo") && rest == "":
		if !d.unskip() {
			_, err = d.x.Undo(d.ctx)
		}
	case is("quit"):
		err = errQuit
	case d.x.Open:
		err = &query.SyntaxError{Cause: fmt.Sprintf("%q is no answer", line), Fix: "write yes, yes LABEL, no, no NAME: SET, skip, undo or quit"}
	default:
		err = &query.SyntaxError{Cause: fmt.Sprintf("%q is no answer", line), Fix: "write yes, no, no NAME: SET, undo or quit"}
	}
	return err
}

// stored takes the outcome of an answer.
func (d *dialogue) stored(change query.Change, err error) error {
	if err == nil {
		d.moves = append(d.moves, false)
		d.warnOf(change)
	}
	return err
}

// reject asks for what text leaves out of "NAME: SET", and stores that counterexample.
func (d *dialogue) reject(question query.Rule, text string) (err error) {
	object, set, complete := cutUnquoted(text, ":")
	if !complete && d.json {
		return &query.SyntaxError{Cause: "the counterexample is missing", Fix: "write no NAME: SET"}
	}
	if text == "" {
		if object, err = d.ask("name of a counterexample: "); err != nil {
			return err
		}
	}
	if !complete {
		if set, err = d.ask(d.attributePrompt(question)); err != nil {
			return err
		}
	}
	object = d.examples.ParseName(d.ctx, strings.TrimSpace(object))
	if d.x.Open {
		set, question.Note = cutNote(set)
		traits, err := d.examples.ParseLiterals(d.ctx, set, d.options()...)
		if err != nil {
			return err
		}
		return d.stored(d.x.Refute(d.ctx, question, object, traits, d.options()...))
	}
	attributes, err := d.examples.ParseSet(d.ctx, set, d.options()...)
	if err != nil {
		return err
	}
	return d.stored(d.x.Reject(d.ctx, question, query.Object{Name: object, Attributes: append(attributes, question.Premise...)}, d.options()...))
}

// mostOffered is how many attributes a prompt may list.
const mostOffered = 30

func (d *dialogue) attributePrompt(question query.Rule) string {
	if d.x.Open {
		return "what else it is known to have, or not: "
	}
	ofExamples, _ := d.examples.Attributes(d.ctx)
	ofRules, _ := d.rules.Attributes(d.ctx)
	others := without(append(ofExamples, without(ofRules, ofExamples)...), question.Premise)
	if len(others) > mostOffered {
		return "all else that it has: "
	}
	return fmt.Sprintf("which of %s it has: ", query.FormatSet(others))
}

// ask returns the next line of input, or errQuit at its end. A line that is not
// typed is echoed, so that the output reads the same.
func (d *dialogue) ask(prompt string) (string, error) {
	if !d.json {
		d.out.WriteString(prompt)
	}
	if err := d.out.Flush(); err != nil {
		return "", err
	}
	var line string
	read := make(chan error, 1)
	go func() {
		var err error
		line, err = d.lines.ReadString('\n')
		read <- err
	}()
	select {
	case <-d.ctx.Done():
		return "", context.Cause(d.ctx)
	case err := <-read:
		d.progress.clear() // the time spent typing is not work to report
		ended := err == io.EOF && line == ""
		if line = strings.TrimSpace(line); ended && !d.json {
			d.say("quit")
		} else if !d.live && !d.json {
			d.say("%s", line)
		}
		switch {
		case ended:
			return "", errQuit
		case err != nil && err != io.EOF:
			return "", err
		}
		return line, nil
	}
}
