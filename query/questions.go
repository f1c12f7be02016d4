package query

import (
	"context"
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
)

// An OpenQuestion is a rule between two attributes that does not follow, and that no
// example refutes.
type OpenQuestion struct {
	Premise    []string `json:"premise"`
	Conclusion []string `json:"conclusion"`

	// IfTrue counts the open questions, this one included, that would no longer be open
	// if it were added as a rule. IfFalse counts those that a counterexample would settle.
	IfTrue  int `json:"ifTrue"`
	IfFalse int `json:"ifFalse"`
}

// Rule returns the rule that is asked about.
func (q OpenQuestion) Rule() Rule { return Rule{Premise: q.Premise, Conclusion: q.Conclusion} }

// About keeps the open questions that mention one of the attributes.
func About(attributes ...string) Option {
	attributes = slices.Clone(attributes)
	return func(s *settings) { s.about = attributes }
}

// Skipping leaves these out of the open questions.
func Skipping(questions ...Rule) Option {
	questions = slices.Clone(questions)
	return func(s *settings) { s.skipping = questions }
}

// OpenQuestions returns the open questions, the most telling first: by the lesser of
// their two counts, and then by the greater. A context has none, since its objects
// refute every rule that does not follow. It takes [About], [Skipping] and [Limit].
//
// A name that is not stored is an [*UnknownError], and more than five million questions
// are an [ErrLimit].
func (kb *KB) OpenQuestions(ctx context.Context, options ...Option) (*List[OpenQuestion], error) {
	return derive(ctx, kb, options, func(s *session) *List[OpenQuestion] {
		about, table, skipped := s.set(s.about...), s.Names(), map[[2]int32]bool{}
		for _, r := range s.skipping {
			if premise, conclusion := s.set(r.Premise...), s.set(r.Conclusion...); r.isPlain() && len(premise) == 1 && len(conclusion) == 1 {
				skipped[[2]int32{premise[0], conclusion[0]}] = true
			}
		}
		var open []logic.Question
		if s.Examples.Rows() == nil {
			open = s.clauses().Open(s.Job, s.KnownTraits(), logic.Scope{About: about})
			s.Computed = true
		}
		open = slices.DeleteFunc(open, func(q logic.Question) bool { return skipped[[2]int32{q.Premise.Attribute(), q.Conclusion.Attribute()}] })
		return newList(s, len(open), func(i int) OpenQuestion {
			q := open[i]
			return OpenQuestion{[]string{table.Name(q.Premise.Attribute())}, []string{table.Name(q.Conclusion.Attribute())}, q.IfTrue, q.IfFalse}
		})
	})
}

// CountOpenQuestions returns how many there are, without ranking or holding them. It
// takes [About] and [Limit]. A name that is not stored is an [*UnknownError].
func (kb *KB) CountOpenQuestions(ctx context.Context, options ...Option) (int64, error) {
	return derive(ctx, kb, options, func(s *session) int64 {
		about := s.set(s.about...)
		if s.Examples.Rows() != nil {
			return 0
		}
		return s.capped(s.clauses().CountOpen(s.Job, s.KnownTraits(), logic.Scope{About: about}))
	})
}

// An UnknownTrait is an attribute that an example is not known to have or to lack. It
// comes with the number of the example's other unknown traits that each answer would decide.
type UnknownTrait struct {
	Attribute string `json:"attribute"`
	IfHas     int    `json:"ifHas"`
	IfLacks   int    `json:"ifLacks"`
}

// UnknownTraits returns those of an example, ranked as by [KB.OpenQuestions]. It takes
// [Limit]. An example that is not stored is an [*UnknownError].
func (kb *KB) UnknownTraits(ctx context.Context, example string, options ...Option) (*List[UnknownTrait], error) {
	return derive(ctx, kb, options, func(s *session) *List[UnknownTrait] {
		position, table := s.example(example), s.Names()
		unknowns := s.clauses().Unknowns(s.Job, s.KnownTraits(), int(position))
		s.Computed = true
		return newList(s, len(unknowns), func(i int) UnknownTrait {
			return UnknownTrait{table.Name(unknowns[i].Attribute), unknowns[i].IfHas, unknowns[i].IfLacks}
		})
	})
}

// clauses returns all stored rules, indexed for a solver.
func (s *session) clauses() *logic.Theory { return s.Theory.Rules().Clauses(s.Job) }
