package query

// Exploring a knowledge base that holds both the rules and the examples.

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// inOneBase reports whether the exploration is of open questions.
func (x *Exploration) inOneBase() bool { return x.examples.source.Name == x.rules.source.Name }

func (x *Exploration) nextOpen(ctx context.Context, options []Option) (question Rule, open bool, err error) {
	err = x.examples.db.data.View(ctx, func(file *store.Tx) error {
		_, _, err := x.bases(file)
		return err
	})
	if err != nil {
		return Rule{}, false, err
	}
	questions, err := x.rules.OpenQuestions(ctx, options...)
	if err != nil || questions.Len() == 0 {
		return Rule{}, false, err
	}
	return questions.At(0).Rule(), true, nil
}

func (x *Exploration) acceptOpen(ctx context.Context, r Rule, options []Option) (Change, error) {
	return x.record(ctx, x.rules, options, "accept "+r.String(), func(tx *Tx, _, _ *store.Base) error {
		if _, err := resolveStatement(snapshot.OnFile{Base: tx.base}, r); err != nil {
			return err
		}
		return tx.Add(r)
	})
}

// Refute is [Exploration.Reject] where one knowledge base holds rules and examples. The
// named example, which may be stored already, gets the question's premise, the opposite
// of its conclusion and any further traits, with the question's note. If that makes it
// impossible, the error is an [ErrInconsistent]. It takes [DryRun] and [IfRevision].
func (x *Exploration) Refute(ctx context.Context, question Rule, example string, traits []Literal, options ...Option) (Change, error) {
	if !x.inOneBase() {
		return Change{}, fault.Invalid("an object of a context lacks all that it does not have; list only what it has")
	}
	premise, conclusion := question.sides()
	metInOneWay := !premise.Any || len(premise.Literals) == 1
	brokenInOneWay := question.Group == "" && (conclusion.Any || len(conclusion.Literals) == 1)
	if question.Both || !metInOneWay || !brokenInOneWay {
		return Change{}, fault.Invalid("%v does not say which traits a counterexample has; state them as those of an example", question)
	}
	var breaking []Literal
	for i, l := range slices.Concat(premise.Literals, conclusion.Literals) {
		breaking = append(breaking, Literal{l.Name, l.Not != (i >= len(premise.Literals))})
	}
	traits = append(breaking, traits...)
	summary := fmt.Sprintf("reject %v, by %s", question, fault.Quote(example))
	return x.record(ctx, x.rules, x.rules.taking(options, editing), summary, func(tx *Tx, _, _ *store.Base) error {
		for _, l := range traits {
			if _, err := tx.editor.Attribute(l.Attribute); err != nil {
				return err
			}
		}
		doc, err := exampleDocument(example, traits)
		if err != nil {
			return err
		}
		doc.Examples[0].Prose, err = written.Prose{Note: question.Note, Fields: question.Fields}.Clean()
		if err != nil {
			return err
		}
		return tx.load(doc)
	})
}
