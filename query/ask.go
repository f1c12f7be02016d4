package query

import (
	"context"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/planner"
	"github.com/kbase/kbase/internal/snapshot"
)

// An Outcome is the verdict on a rule, in a knowledge base that has examples.
type Outcome string

// The verdicts.
const (
	OutcomeFollows Outcome = "follows" // every model satisfies the rule
	OutcomeRefuted Outcome = "refuted" // the known traits of some example break it
	OutcomeOpen    Outcome = "open"    // neither
)

// An Answer says whether a rule follows.
type Answer struct {
	Entailed bool `json:"entailed"`

	// Where there are examples or non-implications, the verdict and the names of those that
	// refute the rule. A non-implication comes last, and is cited by its label or its text.
	Verdict  Outcome   `json:"verdict,omitempty"`
	Examples *[]string `json:"examples,omitempty"` // see [Answer.RefutedBy]

	NonImplications int `json:"nonImplications,omitempty"` // how many of Examples are non-implications
	Plan
}

// RefutedBy returns the names of the examples whose known traits break the rule.
func (a Answer) RefutedBy() []string {
	if a.Examples == nil {
		return nil
	}
	return *a.Examples
}

// Entails reports whether every model satisfies r. It takes [Using], [AllowUnknown]
// and [Horn].
//
// An unknown name is an [*UnknownError], unless it is allowed. With
// [RequireConsistent], an impossible premise is an [ErrInconsistent]. An unknown method
// is an [ErrInvalid], and one that needs Horn rules may be an [ErrNotHorn].
func (kb *KB) Entails(ctx context.Context, r Rule, options ...Option) (answer Answer, err error) {
	options = kb.taking(options, asking+"Using")
	s := kb.db.settings.with(options)
	hasExamples := false
	err = kb.ask(ctx, &s, false, func(a planner.Answerer) (err error) {
		answer, err = s.entails(a, &r)
		hasExamples = a.Examples > 0
		return err
	})
	switch {
	case err != nil || !hasExamples:
		return answer, err
	case answer.Entailed:
		answer.Verdict, answer.Examples = OutcomeFollows, &[]string{}
		return answer, nil
	}
	return derive(ctx, kb, options, func(s *session) Answer { return s.judged(r, answer) })
}

// entails answers a question, without a verdict.
func (s *settings) entails(a planner.Answerer, r *Rule) (Answer, error) {
	q := s.numbering(a)
	if r.isPlain() { // the usual question, which needs no clauses
		rule, err := numberRule(*r, q.Set)
		if err != nil {
			return Answer{}, err
		}
		if q.Attributes() == a.Attributes() {
			entailed := a.Entails(rule)
			if entailed && s.requireConsistent && a.Entails(engine.Rule{Premise: rule.Premise, Constraint: true}) {
				return Answer{}, errImpossible(r)
			}
			return Answer{Entailed: entailed, Plan: planOf(a.Plan)}, nil
		}
	}
	statement, err := numberStatement(*r, q.Set)
	if err != nil {
		return Answer{}, err
	}
	if s.requireConsistent && a.Follows(planner.Impossibility(statement)) {
		return Answer{}, errImpossible(r)
	}
	return Answer{Entailed: a.Follows(statement), Plan: planOf(a.Plan)}, nil
}

// judged adds the verdict to the answer for r, which may be of an earlier revision.
func (s *session) judged(r Rule, answer Answer) Answer {
	if answer.Revision != s.Header.Revision {
		s.planner().Ask(s.allowUnknown, func(a planner.Answerer) (err error) {
			answer, err = s.entails(a, &r)
			return err
		})
	}
	goal, _ := s.goal(r)
	verdict, refuting, nonImplications := s.verdict(answer.Entailed, goal)
	if verdict != "" {
		answer.Verdict, answer.Examples, answer.NonImplications = verdict, &refuting, nonImplications
	}
	return answer
}

// verdict judges rules that are asked as one, and of which all or not all follow.
// Without examples and non-implications there is no verdict.
func (s *session) verdict(entailed bool, rules ...logic.Statement) (verdict Outcome, refuting []string, nonImplications int) {
	switch {
	case s.Header.Witnesses() == 0:
		return "", nil, 0
	case entailed:
		return OutcomeFollows, []string{}, 0
	}
	var witnesses engine.Set
	for _, r := range rules {
		witnesses = engine.NewSet(append(witnesses, s.Refuting(r)...)...)
	}
	if len(witnesses) == 0 {
		return OutcomeOpen, []string{}, 0
	}
	examples, _ := slices.BinarySearch(witnesses, int32(s.Examples.Len()))
	return OutcomeRefuted, mapped(witnesses, s.WitnessName), len(witnesses) - examples
}

// Consistent is [KB.Possible] for a set of attributes to have.
//
// Deprecated: Use [KB.Possible], which also takes attributes to lack.
func (kb *KB) Consistent(ctx context.Context, set []string, options ...Option) (bool, error) {
	return kb.Possible(ctx, Traits{Has: set}, options...)
}

// Possible reports whether some model has the traits. With none, that is whether
// there is a model. It takes [Using], [AllowUnknown] and [Horn].
//
// An unknown name is an [*UnknownError], unless it is allowed. An unknown method is an
// [ErrInvalid], and one that needs Horn rules may be an [ErrNotHorn].
func (kb *KB) Possible(ctx context.Context, traits Traits, options ...Option) (consistent bool, err error) {
	s := kb.db.settings.with(kb.taking(options, asking+"Using"))
	s.requireConsistent = false
	err = kb.ask(ctx, &s, false, func(a planner.Answerer) error {
		answer, err := s.entails(a, &Rule{Premise: traits.Has, PremiseNot: traits.Lacks, Constraint: true})
		consistent = !answer.Entailed
		return err
	})
	return err == nil && consistent, err
}

// ask calls question, perhaps twice, with the best means of answering it.
func (kb *KB) ask(ctx context.Context, s *settings, needRows bool, question func(planner.Answerer) error) error {
	request := planner.Request{Method: planner.Method(s.method), Limits: s.limits, Cache: s.cache, View: s.view(), NeedRows: needRows || s.allowUnknown}
	if !s.horn {
		return planner.Ask(ctx, &kb.source, request, question)
	}
	return planner.Ask(ctx, &kb.source, request, func(a planner.Answerer) error {
		s.tellLeftOut(a.LeftOut)
		return question(a)
	})
}

// numbering returns what numbers the names of one question to a.
func (s *settings) numbering(a planner.Answerer) *snapshot.Numbering {
	return snapshot.NewNumbering(a.Names, a.Attributes(), s.allowUnknown)
}

// goal numbers a rule that is asked.
func (s *session) goal(r Rule) (logic.Statement, *snapshot.Numbering) {
	q := snapshot.NewNumbering(s.Names(), s.Width(), s.allowUnknown)
	goal, err := numberStatement(r, q.Set)
	s.Must(err)
	return goal, q
}
