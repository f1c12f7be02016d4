package query

import (
	"context"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
)

// An OpenQuestion is a rule between two attributes that does not follow, and that no
// example refutes. Its sides are as in a [Rule].
type OpenQuestion struct {
	Premise    []string `json:"premise"`
	Conclusion []string `json:"conclusion"`

	// IfTrue counts the open questions, this one included, that would no longer be open
	// if it were added as a rule. IfFalse counts those that a counterexample would settle.
	IfTrue  int `json:"ifTrue"`
	IfFalse int `json:"ifFalse"`

	PremiseNot    []string `json:"premiseNot,omitempty"`
	ConclusionNot []string `json:"conclusionNot,omitempty"`
}

// Rule returns the rule that is asked about.
func (q OpenQuestion) Rule() Rule {
	return Rule{Premise: q.Premise, Conclusion: q.Conclusion, PremiseNot: q.PremiseNot, ConclusionNot: q.ConclusionNot}
}

// About keeps the open questions that mention one of the attributes, and makes
// [KB.Diagram] show just these.
func About(attributes ...string) Option {
	attributes = slices.Clone(attributes)
	return func(s *settings) { s.about = attributes }
}

// Skipping leaves these out of the open questions.
func Skipping(questions ...Rule) Option {
	questions = slices.Clone(questions)
	return func(s *settings) { s.skipping = questions }
}

// Signed makes the open questions include a -> not b and not a -> b. Each comes once, with
// a before b in attribute order, and not again as its contrapositive.
func Signed() Option { return func(s *settings) { s.signed = true } }

// Assuming adds the literals to the premise of every open question, or of every arrow
// of [KB.Diagram]. The attributes that they decide are left out. If they are impossible
// that is all of them, with a warning, or under [RequireConsistent] an [ErrInconsistent].
func Assuming(literals ...Literal) Option {
	literals = slices.Clone(literals)
	return func(s *settings) { s.assumed = literals }
}

// OpenQuestions returns the open questions, the most telling first: by the lesser of
// their two counts, and then by the greater. A context has none, since its objects refute
// every rule that does not follow. It takes [About], [Signed], [Assuming], [Skipping], [Offset] and [Limit].
//
// A name that is not stored is an [*UnknownError], and more than five million questions
// are an [ErrLimit].
func (kb *KB) OpenQuestions(ctx context.Context, options ...Option) (*List[OpenQuestion], error) {
	return derive(ctx, kb, kb.taking(options, paging+"About Skipping Signed Assuming"), func(s *session) *List[OpenQuestion] {
		scope, table := s.scope(), s.Names()
		var open []logic.Question
		if s.Examples.Rows() == nil {
			open, s.Computed = s.clauses().Open(s.Job, s.Witnesses(), scope), true
		}
		return newList(s, len(open), func(i int) OpenQuestion {
			q := OpenQuestion{IfTrue: open[i].IfTrue, IfFalse: open[i].IfFalse}
			q.Premise, q.PremiseNot = namedLiterals(table, append(slices.Clip(scope.Assumed), open[i].Premise))
			q.Conclusion, q.ConclusionNot = namedLiterals(table, []logic.Literal{open[i].Conclusion})
			return q
		})
	})
}

// CountOpenQuestions returns how many there are, without ranking or holding them. It
// takes the options of [KB.OpenQuestions]. A name that is not stored is an [*UnknownError].
func (kb *KB) CountOpenQuestions(ctx context.Context, options ...Option) (int64, error) {
	return derive(ctx, kb, kb.taking(options, paging+"About Skipping Signed Assuming"), func(s *session) int64 {
		scope := s.scope()
		if s.Examples.Rows() != nil {
			return 0
		}
		return s.capped(s.clauses().CountOpen(s.Job, s.Witnesses(), scope))
	})
}

func (s *session) scope() logic.Scope {
	scope := logic.Scope{Signed: s.signed, Assumed: s.assumptions(), About: s.set(s.about...), Duals: s.Theory.Rules().DualOf()}
	for _, r := range s.skipping {
		skipped, err := resolveStatement(s.Names(), r)
		s.Must(err)
		scope.Skipped = append(scope.Skipped, skipped)
	}
	return scope
}

// assumptions numbers those of [Assuming], and says so if they are impossible.
func (s *session) assumptions() []logic.Literal {
	if len(s.assumed) == 0 {
		return nil
	}
	assumed, err := numberLiterals(spell(s.assumed), func(set []string) (engine.Set, error) { return s.set(set...), nil })
	s.Must(err)
	traits := namedTraits(s.Names(), assumed)
	if !s.wholeClosure(traits.Has, traits.Lacks).Consistent {
		s.Must(s.heed([]Diagnostic{diagnostic.New(diagnostic.Warning, "impossible-assumption", diagnostic.Place{},
			"the assumption %v is impossible, so it leaves nothing undecided", traits)}))
	}
	return assumed
}

// An UnknownTrait is an attribute that an example is not known to have or to lack. It
// comes with the number of the example's other unknown traits that each answer would decide.
type UnknownTrait struct {
	Attribute string `json:"attribute"`
	IfHas     int    `json:"ifHas"`
	IfLacks   int    `json:"ifLacks"`
}

// UnknownTraits returns those of an example, ranked as by [KB.OpenQuestions]. It takes
// [Offset] and [Limit]. An example that is not stored is an [*UnknownError].
func (kb *KB) UnknownTraits(ctx context.Context, example string, options ...Option) (*List[UnknownTrait], error) {
	return derive(ctx, kb, kb.taking(options, paging), func(s *session) *List[UnknownTrait] {
		position, table := s.example(example), s.Names()
		unknowns := s.clauses().Unknowns(s.Job, s.Witnesses(), int(position))
		s.Computed = true
		return newList(s, len(unknowns), func(i int) UnknownTrait {
			return UnknownTrait{table.Name(unknowns[i].Attribute), unknowns[i].IfHas, unknowns[i].IfLacks}
		})
	})
}

// clauses returns all stored rules, indexed for a solver.
func (s *session) clauses() *logic.Theory { return s.Theory.Rules().Clauses(s.Job) }
