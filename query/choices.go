package query

import (
	"context"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/proofs"
	"github.com/kbase/kbase/internal/planner"
	"github.com/kbase/kbase/internal/snapshot"
)

// A Consistency says whether some choices can all be had, and either how or why not.
type Consistency struct {
	Consistent bool `json:"consistent"`

	// Model fits the choices, and no smaller set does. It is nil if there is none.
	Model []string `json:"model,omitzero"`

	// Otherwise Conflict is a minimal impossible part of the choices, which is empty if the
	// rules contradict each other. Why proves it impossible, except on a context.
	Conflict *Traits      `json:"conflict,omitempty"`
	Why      *Explanation `json:"why,omitempty"`

	// Drop has the minimal parts of the choices without which the rest is possible,
	// smallest first. Truncated says that there are more than [Limit].
	Drop      []Traits `json:"drop,omitzero"`
	Truncated bool     `json:"truncated,omitempty"`

	Revision int64 `json:"revision"`
}

// ExplainChoices is like [KB.Possible], but returns a model, or else a conflict with its proof
// and the ways out. Those can be exponentially many; under [Limit] it leaves out none that is
// smaller than one returned. It also takes [Offset], [AllowUnknown] and [Horn].
//
// An unknown name is an [*UnknownError], unless it is allowed.
func (kb *KB) ExplainChoices(ctx context.Context, choices Traits, options ...Option) (Consistency, error) {
	return derive(ctx, kb, kb.taking(options, paging+"AllowUnknown Horn"), func(s *session) (c Consistency) {
		q := snapshot.NewNumbering(s.Names(), s.Width(), s.allowUnknown)
		in, out, err := given(q, choices.Has, choices.Lacks)
		s.Must(err)
		literals := logic.Literals(in, out)
		c.Revision = s.Header.Revision

		if s.Examples.Rows() != nil {
			s.planner().Ask(true, func(a planner.Answerer) error {
				if model, possible, _ := a.Closure(q, in, out); possible {
					c.Consistent, c.Model = true, q.Names(model)
				} else {
					s.findConflict(&c, q, literals, func(part ...logic.Literal) bool { return !a.Follows(impossibility(part)) })
				}
				return nil
			})
			return c
		}
		s.Counting().Widened(q.Attributes()).Solve(s.Job, func(solver *logic.Solver) {
			if model, possible := solver.MinimalModel(literals...); possible {
				c.Consistent, c.Model = true, q.Names(model)
			} else {
				c.Why = new(s.whyByRules(impossibility(s.findConflict(&c, q, literals, solver.Possible)), q))
				c.Why.Revision = c.Revision
			}
		})
		return c
	})
}

// impossibility returns the rule that no model has all of the literals.
func impossibility(literals []logic.Literal) logic.Statement {
	return planner.Impossibility(logic.Statement{Premise: logic.Side{Literals: literals}})
}

// findConflict fills in what c says of impossible choices, less the proof.
func (s *session) findConflict(c *Consistency, d snapshot.Dictionary, choices []logic.Literal, possible proofs.Possible) []logic.Literal {
	conflict := proofs.Conflict(possible, choices)
	ways := proofs.WaysOut(s.Job, possible, choices, s.searchLimit())
	origin, from, to := s.page(len(ways))
	c.Conflict, c.Truncated = new(namedTraits(d, conflict)), origin.Truncated
	c.Drop = mapped(ways[from:to], func(way []logic.Literal) Traits { return namedTraits(d, way) })
	return conflict
}
