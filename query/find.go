package query

import (
	"context"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/planner"
	"github.com/kbase/kbase/internal/snapshot"
)

// A Pattern describes examples by their known traits.
type Pattern struct {
	Traits
	Unknown []string `json:"unknown"` // attributes that they are neither known to have nor to lack
}

// ParsePattern is like [KB.ParseLiterals] for a set that may also have "?a", which asks
// that a be unknown.
func (kb *KB) ParsePattern(ctx context.Context, text string, options ...Option) (Pattern, error) {
	spelled, err := kb.parseLiterals(ctx, text, options)
	p := Pattern{Traits{[]string{}, []string{}}, []string{}}
	for _, l := range spelled {
		switch {
		case l.Unknown:
			p.Unknown = append(p.Unknown, l.Name)
		case l.Not:
			p.Lacks = append(p.Lacks, l.Name)
		default:
			p.Has = append(p.Has, l.Name)
		}
	}
	return p, err
}

// Matches are the examples that fit a [Pattern].
type Matches struct {
	Examples []string `json:"examples"`
	Total    int      `json:"total"` // before [Offset] and [Limit]

	// Possible says that some model has the pattern's traits. If none has, Why proves it.
	Possible bool         `json:"possible"`
	Why      *Explanation `json:"why,omitempty"`

	// Decided, if nothing matches, has those of the pattern's unknown attributes that
	// its traits decide, and that can therefore be unknown of no example.
	Decided *Traits `json:"decided,omitempty"`
	Origin
}

// FindExamples returns the examples, or on a context the objects, that are known to fit a
// pattern. If there are none, it says whether there can be any. It takes [Search],
// [Offset] and [Limit]. A name that is not stored is an [*UnknownError].
func (kb *KB) FindExamples(ctx context.Context, p Pattern, options ...Option) (Matches, error) {
	allRules := func(s *settings) { s.allowUnknown, s.horn = false, false } // as for known traits
	return derive(ctx, kb, append(slices.Clip(kb.taking(options, paging+"Search")), allRules), func(s *session) Matches {
		none, q := s.goal(Rule{Premise: p.Has, PremiseNot: p.Lacks, Constraint: true})
		unknown := s.set(p.Unknown...)
		found := s.KnownTraits().Matching(none.Premise.Literals, unknown)
		m := Matches{Possible: true}
		if len(found) == 0 {
			m.Why, m.Decided = s.whyNoMatch(none, q, unknown)
			m.Possible = m.Why == nil
		}
		page := pageOf(s, s.searchExamples(found), s.Examples.Names().Name)
		m.Examples, m.Total, m.Origin = slices.AppendSeq([]string{}, page.All()), page.Total, page.Origin
		return m
	})
}

// whyNoMatch returns the proof of none, which denies some traits, or else what those
// traits decide of unknown. Either may be nil.
func (s *session) whyNoMatch(none logic.Statement, q *snapshot.Numbering, unknown engine.Set) (*Explanation, *Traits) {
	if e := s.why(none, q); e.Entailed {
		return &e, nil
	}
	var decided []logic.Literal
	s.planner().Ask(false, func(a planner.Answerer) error {
		for _, attribute := range unknown {
			for _, l := range []logic.Literal{logic.Has(attribute), logic.Lacks(attribute)} {
				if a.Follows(logic.Statement{Premise: none.Premise, Conclusion: logic.Side{Literals: []logic.Literal{l}}}) {
					decided = append(decided, l)
				}
			}
		}
		return nil
	})
	if len(decided) == 0 {
		return nil, nil
	}
	return nil, new(namedTraits(q, decided))
}
