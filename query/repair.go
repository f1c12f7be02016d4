package query

import (
	"context"

	"github.com/kbase/kbase/internal/engine/proofs"
	"github.com/kbase/kbase/internal/fault"
)

// Repairs are the ways to make a rule stop following.
type Repairs struct {
	Entailed bool `json:"entailed"`

	// Sets are the minimal sets of stored rules to remove, smallest first. There
	// are none if the rule does not follow, or concludes only what it assumes.
	Sets [][]Rule `json:"repairs"`
	Origin
}

// Repair finds the minimal sets of stored rules whose removal ends the entailment
// of r. They can be exponentially many; under [Limit] it leaves out none that is
// smaller than one returned. It also takes [Offset], [AllowUnknown] and [Horn].
//
// An unknown name is an [*UnknownError], unless it is allowed. With
// [RequireConsistent], an impossible premise is an [ErrInconsistent], unless r concludes
// false. A context has no rules to remove, and is an [ErrInvalid].
func (kb *KB) Repair(ctx context.Context, r Rule, options ...Option) (Repairs, error) {
	return derive(ctx, kb, kb.taking(options, asking+paging), func(s *session) Repairs {
		if s.Examples.Rows() != nil {
			s.Fail(fault.Invalid("%s is a context, so it has no rules to remove; a rule stops following when an object that breaks it is added", fault.Quote(kb.source.Name)))
		}
		s.checkExplained(r)
		goal, table := s.goal(r)
		stored := s.Counting().Widened(table.Attributes())
		s.Computed = true
		found := proofs.Repairs(s.Job, stored, goal, s.searchLimit())
		repairs := Repairs{Entailed: len(found) == 0 || len(found[0]) > 0, Sets: [][]Rule{}}
		if !repairs.Entailed {
			found = nil
		}
		var from, to int
		repairs.Origin, from, to = s.page(len(found))
		for _, positions := range found[from:to] {
			s.Check()
			rules := mapped(positions, func(position int32) Rule { return storedRule(table, stored, int(position)) })
			repairs.Sets = append(repairs.Sets, rules)
		}
		return repairs
	})
}
