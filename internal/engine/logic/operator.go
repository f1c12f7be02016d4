package logic

import (
	"slices"

	"github.com/kbase/kbase/engine"
)

// Follows reports whether all models of op satisfy s. Unless op is a [*Solver], its
// models must be closed under intersection, as those of Horn rules and contexts are.
func Follows(op engine.Operator, s Statement) bool {
	if solver, searches := op.(*Solver); searches {
		return solver.Follows(s)
	}
	if r, plain := s.Plain(); plain {
		return op.Entails(r)
	}
	if s.Group != 0 && Follows(op, Statement{Premise: s.Premise, Conclusion: Side{Any: true}}) {
		return true // without asking for each pair
	}
	for c := range s.AllClauses() {
		if !c.Follows(op) {
			return false
		}
	}
	return true
}

// Follows is the function [Follows] for a clause. Where models are closed under
// intersection, a clause that any of them breaks is broken by the least one with its
// premise, so one of its positive literals must follow alone.
func (c Clause) Follows(op engine.Operator) bool {
	if solver, searches := op.(*Solver); searches {
		return !solver.Possible(Side{c, true}.Not().Literals...)
	}
	r, horn := c.Horn()
	if horn {
		return op.Entails(r)
	}
	closure, consistent := op.Close(nil, r.Premise)
	return !consistent || slices.ContainsFunc(r.Conclusion, closure.Has)
}

// Close returns the attributes that all models of op share which have all of in and
// nothing of out, and whether there is such a model. op is as for [Follows].
func Close(op engine.Operator, in, out engine.Set) (closure engine.Set, possible bool) {
	if solver, searches := op.(*Solver); searches {
		return solver.Closure(Literals(in, out)...)
	}
	closure, possible = op.Close(nil, in)
	return closure, possible && !slices.ContainsFunc(out, closure.Has)
}

// Literals returns those that say "all of in and nothing of out".
func Literals(in, out engine.Set) []Literal {
	return append(SideOf(in).Literals, SideOf(out).Not().Literals...)
}
