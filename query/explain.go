package query

import (
	"context"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/proofs"
	"github.com/kbase/kbase/internal/snapshot"
)

// An Explanation says why a rule follows, or why not.
type Explanation struct {
	Entailed bool `json:"entailed"`

	// Where there are examples, the verdict and the names of those that refute the rule.
	Verdict  Outcome  `json:"verdict,omitempty"`
	Examples []string `json:"examples,omitzero"`

	NonImplications int `json:"nonImplications,omitempty"` // how many of Examples, at the end, are non-implications

	// Witness, from [KB.Why], is the best of those examples, with its proofs.
	Witness *Refutation `json:"witness,omitempty"`

	// Proof has stored rules in the order of their first use, of which none can be left
	// out. It is nil unless the rule follows, and empty on a context or if the rule
	// concludes only what it assumes. For Horn rules that order is a firing order.
	Proof []Step `json:"proof,omitzero"`

	// Argument is the proof line by line. Every proof from stored rules has one.
	Argument *Argument `json:"argument,omitempty"`

	// Stated has the stated traits that the proof of an example's trait uses.
	Stated *Traits `json:"stated,omitempty"`

	// Counterexample is a model that breaks the rule, or nil. On Horn rules it is the
	// least one. On a context it is the row of Object or, where no object breaks the
	// rule, another model, such as the set of all attributes.
	Counterexample []string `json:"counterexample,omitzero"`
	Object         string   `json:"object,omitempty"`

	// Objects, on a context, names those that have the premise if the rule
	// follows, and those that break it if not. Total counts them before [Limit].
	Objects []string `json:"objects,omitzero"`
	Total   int      `json:"total,omitempty"`

	Revision int64 `json:"revision"`
}

// A Step is a stored rule in a proof.
type Step struct {
	Rule
	// From has, for each attribute of the premise, the index of the first step
	// that concludes it, or -1 if it is assumed. An [Argument] says more.
	From []int `json:"from"`

	Dual bool  `json:"dual,omitempty"` // it is the rule's dual that is used,
	As   *Rule `json:"as,omitempty"`   // which says this
}

// Why explains whether r follows. The proof is short, though not always the
// shortest. To explain why rules have no model, ask for "-> false". It takes
// [AllowUnknown], [Horn], [Offset] and [Limit].
//
// An unknown name is an [*UnknownError], unless it is allowed. With
// [RequireConsistent], an impossible premise is an [ErrInconsistent], unless r concludes
// false and so asks why its premise is impossible.
func (kb *KB) Why(ctx context.Context, r Rule, options ...Option) (Explanation, error) {
	return derive(ctx, kb, kb.taking(options, asking+paging), func(s *session) Explanation {
		s.checkExplained(r)
		goal, q := s.goal(r)
		e := s.why(goal, q)
		if e.Verdict == OutcomeRefuted {
			e.Witness = s.witness(goal)
		}
		return e
	})
}

// checkExplained is checkPremise for a call that explains r. It lets a constraint pass,
// since that asks why its premise is impossible.
func (s *session) checkExplained(r Rule) {
	if !r.Constraint {
		s.checkPremise(r)
	}
}

func (s *session) why(goal logic.Statement, q *snapshot.Numbering) (e Explanation) {
	if rows := s.Examples.Rows(); rows != nil {
		e = s.whyByObjects(rows, goal, q)
	} else {
		e = s.whyByRules(goal, q)
	}
	e.Verdict, e.Examples, e.NonImplications = s.verdict(e.Entailed, goal)
	e.Revision = s.Header.Revision
	return e
}

func (s *session) whyByRules(goal logic.Statement, q *snapshot.Numbering) Explanation {
	rules := s.Counting().Widened(q.Attributes())
	if _, plain := goal.Plain(); plain {
		if proof, least := proofs.Prove(s.Job, rules, goal); proof != nil {
			return explanationOf(q, rules, proof)
		} else if !s.NeedsSearch() {
			return Explanation{Counterexample: q.Names(least)}
		}
	}
	var e Explanation
	rules.Solve(s.Job, func(solver *logic.Solver) {
		if model, found := solver.Counterexample(goal); found {
			e.Counterexample = q.Names(model)
		}
	})
	if e.Counterexample != nil {
		return e
	}
	return explanationOf(q, rules, rules.Clauses(s.Job).Prover(s.Job).Prove(goal))
}

func (s *session) whyByObjects(rows *engine.Context, goal logic.Statement, q *snapshot.Numbering) (e Explanation) {
	var having, breaking []int32
	var row engine.Set
	for object := range rows.Len() {
		s.Check()
		row = rows.AppendIntent(row[:0], object)
		if !goal.Holds(row) {
			breaking = append(breaking, int32(object))
		} else if goal.Premise.Holds(row) {
			having = append(having, int32(object))
		}
	}
	objects, listed := s.Examples.Names(), breaking
	if len(breaking) > 0 {
		e.Object, e.Counterexample = objects.Name(breaking[0]), q.Names(rows.Intent(int(breaking[0])))
	} else if model, found := breakingIntersection(rows, goal, q); found {
		e.Counterexample = q.Names(model)
	} else {
		e.Entailed, e.Proof, listed = true, []Step{}, having
	}
	_, from, to := s.page(len(listed))
	e.Objects, e.Total = objects.Names(listed[from:to]), len(listed)
	return e
}

// breakingIntersection finds a model of a context that breaks goal although no object
// does. If any breaks a clause, the least one with the clause's premise does.
func breakingIntersection(rows *engine.Context, goal logic.Statement, q *snapshot.Numbering) (engine.Set, bool) {
	for c := range goal.AllClauses() {
		r, _ := c.Horn()
		least := engine.Universe(q.Attributes())
		if len(q.Known(r.Premise)) == len(r.Premise) && rows.Support(r.Premise) > 0 {
			least, _ = rows.Close(nil, r.Premise)
		}
		if !slices.ContainsFunc(r.Conclusion, least.Has) {
			return least, true
		}
	}
	return nil, false
}
