package query

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/learning"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
)

// A Teacher knows which sets are models, and answers for [Learn].
type Teacher interface {
	// Member reports whether set is a model.
	Member(ctx context.Context, set []string) (bool, error)

	// Counterexample returns a model that breaks a rule of the hypothesis, or a
	// set that satisfies them all and is no model. If there is neither, the
	// hypothesis is right and found is false.
	Counterexample(ctx context.Context, hypothesis *RuleList) (set []string, found bool, err error)
}

// Learn finds the Guigues-Duquenne basis of a teacher's models by membership and
// equivalence queries (4.5.3). For m rules on n attributes it asks for O(mn)
// counterexamples and O(m²n) memberships, one at a time. It ends with the
// teacher's first error, or with [ErrInvalid] if no Horn rules fit the answers.
// To store the result, use [Tx.AddList].
func Learn(ctx context.Context, attributes []string, teacher Teacher, options ...Option) (*RuleList, error) {
	table := new(names.Table)
	if _, err := enter(table, attributes); err != nil {
		return nil, err
	}
	list := func(b *engine.Base) *RuleList { return derivedList(table, b, nil) }
	var learned *engine.Base
	err := work.Run(ctx, defaults().with(new(settings).taking(options, "")).limits, func(job *work.Job) {
		learned = learning.Learn(job, table.Len(), learning.Teacher{
			Member: func(set engine.Set) bool {
				member, err := teacher.Member(job.Context(), table.Names(set))
				if err != nil {
					job.Fail(err)
				}
				return member
			},
			Counterexample: func(hypothesis *engine.Base) (set engine.Set, found bool) {
				given, found, err := teacher.Counterexample(job.Context(), list(hypothesis))
				if err == nil && found {
					set, err = snapshot.Resolve(table, given)
				}
				if err != nil {
					job.Fail(err)
				}
				return set, found
			},
		})
	})
	if errors.Is(err, learning.ErrNotHorn) {
		err = fault.Invalid("%w", err)
	}
	if err != nil {
		return nil, err
	}
	return list(learned), nil
}

// Approximate returns rules that hold in a context and give nearly all of its
// closures, for when the Guigues-Duquenne basis is out of reach (3.6.3.3).
//
// With probability 1-delta, they close at most a share epsilon of all sets
// wrongly, and at most that share of the sets drawn as a random part of a random
// row, of size s with probability 2⁻ˢ. Both numbers are above 0 and at most 1.
// The result depends on them, the seed and the rows alone. It takes [Offset] and [Limit].
//
// Rules in the place of a context, and numbers out of range, are an [ErrInvalid].
func (kb *KB) Approximate(ctx context.Context, epsilon, delta float64, seed uint64, options ...Option) (*RuleList, error) {
	if !(epsilon > 0 && epsilon <= 1 && delta > 0 && delta <= 1) {
		return nil, fault.Invalid("epsilon and delta must be above 0 and at most 1, not %v and %v", epsilon, delta)
	}
	return derive(ctx, kb, kb.taking(options, paging), func(s *session) *RuleList {
		rows := s.Objects("an approximation")
		s.Computed = true
		s.Names() // before the long work, which an edit would otherwise waste
		return s.ruleList(learning.Approximate(s.Job, rows, epsilon, delta, seed))
	})
}

// An Association is a rule with exceptions.
type Association struct {
	Premise    []string `json:"premise"`
	Conclusion []string `json:"conclusion"`
	Support    int      `json:"support"`    // the objects with the premise and the conclusion
	Cases      int      `json:"cases"`      // the objects with the premise
	Confidence float64  `json:"confidence"` // Support divided by Cases
}

// String returns the rule, without its figures, as [ParseRule] reads it.
func (a Association) String() string {
	return Rule{Premise: a.Premise, Conclusion: a.Conclusion}.String()
}

// Associations returns the Luxenburger basis of a context (3.6.3.4): the rules
// from a closed set to one just above it that at least support objects bear out,
// with at least the given confidence, from 0 to 1. The most confident come first,
// and of those the best supported. It takes [Offset] and [Limit].
//
// Each has an exception. With the rules that have none, [BasisGD] under [MinSupport],
// they determine every association rule within the two bounds. Rules in the place of a
// context, and a confidence out of range, are an [ErrInvalid].
func (kb *KB) Associations(ctx context.Context, support int, confidence float64, options ...Option) (*List[Association], error) {
	if !(confidence >= 0 && confidence <= 1) {
		return nil, fault.Invalid("a confidence is from 0 to 1, not %v", confidence)
	}
	return derive(ctx, kb, kb.taking(options, paging), func(s *session) *List[Association] {
		rows := s.Objects("mining association rules")
		s.Computed = true
		found := learning.Luxenburger(s.Job, rows, max(support, 1), confidence)
		slices.SortFunc(found, func(a, b learning.Association) int {
			s.Check()
			if order := cmp.Or(cmp.Compare(b.Confidence(), a.Confidence()), b.Support-a.Support); order != 0 {
				return order
			}
			return a.Compare(b.Rule)
		})
		table := s.Names()
		return newList(s, len(found), func(i int) Association {
			a := found[i]
			return Association{table.Names(a.Premise), table.Names(a.Conclusion), a.Support, a.Cases, a.Confidence()}
		})
	})
}
