package query

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/kbase/kbase/internal/engine/learning"
	"github.com/kbase/kbase/internal/explore"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// An Exploration is attribute exploration (Expansion 4): it asks about rules that
// hold in a context of examples, until each follows from accepted rules or has a
// counterexample. It has no state but its two knowledge bases, and each answer is
// one edit of one of them, so it can be left and resumed at any time.
type Exploration struct{ examples, rules *KB }

// Explore returns the exploration with kb as its examples, on the attributes of
// both knowledge bases. Accepted rules go to the one called rules, and any that it
// has already are background knowledge. Either may not exist yet. An empty name
// stands for that of kb, followed by "-rules".
//
// If kb holds rules and is given its own name, it takes both kinds of answer, and the
// questions are its [KB.OpenQuestions], best first.
func (kb *KB) Explore(rules string) *Exploration {
	return &Exploration{kb.db.KB(kb.Name()), kb.db.KB(cmp.Or(rules, kb.Name()+"-rules"))}
}

// Rules returns the knowledge base of background and accepted rules.
func (x *Exploration) Rules() *KB { return x.rules }

// A BrokenRuleError says that an example and a rule contradict each other. It is
// an [ErrInvalid].
type BrokenRuleError struct {
	Object string
	Rule   Rule // with its id and note, if it is stored
}

func (e *BrokenRuleError) Error() string {
	if e.Rule.ID == 0 {
		return fmt.Sprintf("%s breaks the rule %v", fault.Quote(e.Object), e.Rule)
	}
	return fmt.Sprintf("%s breaks rule %d: %v", fault.Quote(e.Object), e.Rule.ID, e.Rule)
}

// Unwrap returns [ErrInvalid].
func (e *BrokenRuleError) Unwrap() error { return ErrInvalid }

func (x *Exploration) bases(file *store.Tx) (examples, rules *store.Base, err error) {
	return explore.Bases(file, &x.examples.source, &x.rules.source)
}

// Next returns the next question: a rule that no example breaks and that does not
// follow yet. Its Support counts the examples with its premise. When none is
// left, open is false, and the examples and the rules have the same models, but
// for the set of all attributes. Without background rules, those accepted are then
// the Guigues-Duquenne basis.
//
// If an edit from outside has made an example break a rule, the error is a
// [*BrokenRuleError]. Rules that are not Horn are refused, unless [Horn] leaves them
// out. It takes only [Horn] and the common options. A knowledge base of the wrong kind
// is an [ErrInvalid].
//
// An open question has no Support, and is chosen as [About] and [Skipping] say.
func (x *Exploration) Next(ctx context.Context, options ...Option) (question Rule, open bool, err error) {
	options = x.rules.taking(options, "Horn About Skipping Signed Assuming")
	if x.inOneBase() {
		return x.nextOpen(ctx, options)
	}
	var f *explore.State
	err = x.examples.db.data.View(ctx, func(file *store.Tx) error {
		examples, rules, err := x.bases(file)
		if err == nil {
			f = explore.Read(examples, rules)
		}
		return err
	})
	if err != nil {
		return Rule{}, false, err
	}
	s := x.examples.db.settings.with(options)
	if err := f.Usable(s.horn); err != nil {
		return Rule{}, false, err
	}
	err = work.Run(ctx, s.limits, func(job *work.Job) {
		if example, position, found := f.Clash(job); found {
			job.Fail(&BrokenRuleError{example, storedRule(f.Attributes, f.Rules, position)})
		}
		if next, support, found := f.Next(job); found {
			question, open = named(f.Attributes, next), true
			question.Support = &support
		}
	})
	return question, open, err
}

// Accept stores a rule, with its note: the question, or any other that is known to
// hold. One that an example breaks is refused with a [*BrokenRuleError]. It takes
// [DryRun], and [IfRevision] for the rules. Otherwise it fails like [KB.Edit].
func (x *Exploration) Accept(ctx context.Context, r Rule, options ...Option) (Change, error) {
	options = x.rules.taking(options, editing)
	if x.inOneBase() {
		return x.acceptOpen(ctx, r, options)
	}
	return x.answer(ctx, x.rules, options, "accept "+r.String(), func(tx *Tx, f *explore.State) error {
		rule, err := resolveRule(f.Attributes, r)
		if err != nil {
			return err
		}
		if example, found := f.Breaking(rule); found {
			return &BrokenRuleError{example, named(f.Attributes, rule)}
		}
		return tx.Add(r)
	})
}

// Reject stores a counterexample to a question, with all attributes that it has.
// One that breaks a stored rule is refused with a [*BrokenRuleError]. It takes
// [Horn], [DryRun], and [IfRevision] for the examples.
//
// An object that does not break the question is an [ErrInvalid]. Otherwise it fails
// like [KB.Edit].
//
// For an open question it is [Exploration.Refute], and leaves unknown the attributes
// that it does not list.
func (x *Exploration) Reject(ctx context.Context, question Rule, counterexample Object, options ...Option) (Change, error) {
	options = x.rules.taking(options, editing+"Horn")
	if x.inOneBase() {
		traits := make([]Literal, len(counterexample.Attributes))
		for i, name := range counterexample.Attributes {
			traits[i].Attribute = name
		}
		return x.Refute(ctx, question, counterexample.Name, traits, options...)
	}
	summary := fmt.Sprintf("reject %v, by %s", question, fault.Quote(counterexample.Name))
	return x.answer(ctx, x.examples, options, summary, func(tx *Tx, f *explore.State) error {
		asked, err := resolveRule(f.Attributes, question)
		if err != nil {
			return err
		}
		row, err := snapshot.Resolve(f.Attributes, counterexample.Attributes)
		if err != nil {
			return err
		}
		if lacking := asked.Premise.Minus(row); len(lacking) > 0 {
			return fault.Invalid("%s is no counterexample, since it lacks %s", fault.Quote(counterexample.Name), FormatSet(f.Attributes.Names(lacking)))
		}
		if !learning.Breaks(row, asked) {
			return fault.Invalid("%s is no counterexample, since it has %s", fault.Quote(counterexample.Name), FormatSet(question.Conclusion))
		}
		if err := f.Usable(tx.horn); err != nil {
			return err
		}
		if position, found := f.BrokenBy(row); found {
			return &BrokenRuleError{counterexample.Name, storedRule(f.Attributes, f.Rules, position)}
		}
		return tx.AddObject(counterexample.Name, counterexample.Attributes...)
	})
}

// answer makes one edit of kb, which gets the attributes of the other too.
func (x *Exploration) answer(ctx context.Context, kb *KB, options []Option, summary string, edit func(*Tx, *explore.State) error) (Change, error) {
	return x.record(ctx, kb, options, summary, func(tx *Tx, examples, rules *store.Base) error {
		f := explore.Read(examples, rules)
		if _, err := tx.editor.AddAttributes(f.Attributes); err != nil {
			return err
		}
		return edit(tx, f)
	})
}

// record makes one edit of kb, and marks it as the next answer.
func (x *Exploration) record(ctx context.Context, kb *KB, options []Option, summary string, edit func(tx *Tx, examples, rules *store.Base) error) (Change, error) {
	return kb.Edit(ctx, func(tx *Tx) error {
		return tx.do(func() error {
			examples, rules, err := x.bases(tx.file)
			if err != nil {
				return err
			}
			tx.message = explore.MarkAnswer(tx.base, examples, rules) + summary
			return edit(tx, examples, rules)
		})
	}, append(slices.Clip(options), keepStored)...)
}

// Undo takes back the last answer, by [KB.Undo] on the knowledge base that it
// changed. Repeated, it walks further back. It never takes back another edit: it
// fails with [ErrNotFound] if no answer is left, and with [ErrConflict] if such
// an edit came after the answer.
func (x *Exploration) Undo(ctx context.Context) (Change, error) {
	var name string
	var revision int64
	err := x.examples.db.data.View(ctx, func(file *store.Tx) error {
		examples, rules, err := x.bases(file)
		if err == nil {
			name, revision, err = explore.ToUndo(examples, rules)
		}
		return err
	})
	if err != nil {
		return Change{}, err
	}
	return x.examples.db.KB(name).Undo(ctx, IfRevision(revision))
}
