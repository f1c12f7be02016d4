package logic

// A rule and its dual are two clauses. Their models are those of a few cases, one for
// each choice of a literal from both, so a solver can try them without a new theory.

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/words"
)

// clause returns what a question says, with the assumptions in its premise.
func (r *ranker) clause(q Question) Clause {
	c, _ := NewClause(append(Side{Literals: r.Assumed}.Not().Literals, q.Premise.Not(), q.Conclusion)...)
	return c
}

func (r *ranker) hasDual(l Literal) bool { return r.Duals != nil && r.Duals[l.Attribute()] != none }

// withDual returns l, and its dual if it has one.
func (r *ranker) withDual(l Literal) []Literal {
	if !r.hasDual(l) {
		return []Literal{l}
	}
	return append(Renumbered([]Literal{l}, r.Duals), l)
}

// pairWithDuals finds the questions that would bring a second rule with them.
func (r *ranker) pairWithDuals() {
	if r.Duals == nil {
		return
	}
	for i, q := range r.questions {
		c := r.clause(q)
		if slices.ContainsFunc(c, func(l Literal) bool { return !r.hasDual(l) }) {
			continue
		}
		if dual, _ := NewClause(Renumbered(c, r.Duals)...); !slices.Equal(c, dual) {
			if r.duals == nil {
				r.duals = make([]Clause, len(r.questions))
			}
			r.duals[i] = dual
		}
	}
}

// provingWithDuals returns the questions that, with their duals, rule out what the solver
// holds. A model that is found for one question spares a search for all that it satisfies.
func (r *ranker) provingWithDuals(s *Solver) (proving []int) {
	model, _ := s.Model()
	breaks := func(q int) bool {
		asked := &r.questions[q] // no copy, since other threads write its counts
		return !(Side{[]Literal{asked.Premise.Not(), asked.Conclusion}, true}).Holds(model) || !(Side{r.duals[q], true}).Holds(model)
	}
	var left []int
	for q, dual := range r.duals {
		if dual != nil && breaks(q) {
			left = append(left, q)
		}
	}
next:
	for len(left) > 0 {
		q := left[0]
		left = left[1:]
		for _, l := range [...]Literal{r.questions[q].Premise.Not(), r.questions[q].Conclusion} {
			for _, m := range r.duals[q] {
				if found, possible := s.Model(l, m); possible {
					model = found
					left = slices.DeleteFunc(left, func(q int) bool { return !breaks(q) })
					continue next
				}
			}
		}
		proving = append(proving, q)
	}
	return proving
}

// teachWithDual adds what the examples refute once they satisfy both clauses. One that
// they would make impossible adds nothing.
func (r *ranker) teachWithDual(s *Solver, refuted *tally, clause, dual Clause) {
	for e := range r.known.Len() {
		cases := func(c Clause) (literals []Literal, holds bool) {
			at := slices.IndexFunc(c, func(l Literal) bool { return r.known.Knows(e, l) })
			if at < 0 {
				return c, false
			}
			return c[at : at+1], true
		}
		first, holds := cases(clause)
		second, dualHolds := cases(dual)
		if holds && dualHolds {
			continue
		}
		if traits := r.refutingInAllCases(s, e, first, second); traits != nil {
			refuted.add(traits, traits)
		}
	}
}

// refutingInAllCases returns the traits that an example has whichever literal it takes from
// each of two lists, or nil if those refute no question.
func (r *ranker) refutingInAllCases(s *Solver, example int, first, second []Literal) (shared literalSet) {
	defer s.backtrack(s.level())
	s.assume(r.known.Literals(example)...)
	base := s.level()
	for _, l := range first {
		for _, m := range second {
			s.backtrack(base)
			if !s.deduce(l, m) {
				continue
			}
			if traits := r.newSet(s.trail...); shared == nil {
				shared = traits
			} else {
				words.And(shared, shared, traits)
			}
			misfits := slices.ContainsFunc(r.Assumed, func(a Literal) bool { return !shared.has(a) })
			if misfits || r.open.countWithin(shared) == 0 {
				return nil
			}
		}
	}
	return shared
}
