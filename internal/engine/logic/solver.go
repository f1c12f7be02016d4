package logic

// Every question is one of satisfiability: a statement follows if no model has its
// premise and breaks its conclusion.

import (
	"slices"

	"github.com/kbase/kbase/engine"
)

// Attributes returns the size of the universe.
func (s *Solver) Attributes() int { return s.theory.attributes }

// Possible reports whether some model satisfies the given literals.
func (s *Solver) Possible(given ...Literal) bool {
	defer s.backtrack(s.level())
	return s.assume(given...) && s.search()
}

// Model returns a model that satisfies the given literals, if there is one. On a
// Horn theory it is the least.
func (s *Solver) Model(given ...Literal) (engine.Set, bool) {
	defer s.backtrack(s.level())
	if !s.assume(given...) || !s.search() {
		return nil, false
	}
	return s.attributesOf(engine.Set{}, false), true
}

// Follows reports whether every model satisfies goal.
func (s *Solver) Follows(goal Statement) bool {
	defer s.backtrack(s.level())
	return !s.falsify(goal, nil)
}

// Counterexample returns a model that breaks goal, if there is one.
func (s *Solver) Counterexample(goal Statement) (model engine.Set, found bool) {
	defer s.backtrack(s.level())
	if !s.falsify(goal, nil) {
		return nil, false
	}
	return s.attributesOf(engine.Set{}, false), true
}

// Entails implements [engine.Operator].
func (s *Solver) Entails(r engine.Rule) bool { return s.Follows(StatementOf(r)) }

// Close implements [engine.Operator]: the closure is what all models of set share.
func (s *Solver) Close(dst, set engine.Set) (closure engine.Set, consistent bool) {
	defer s.backtrack(s.level())
	if !s.assume(SideOf(set).Literals...) || !s.complete(false) {
		return dst[:0], false
	}
	return s.attributesOf(dst[:0], false), true
}

// Closure returns the attributes that every model of the given literals has.
func (s *Solver) Closure(given ...Literal) (has engine.Set, possible bool) {
	defer s.backtrack(s.level())
	if !s.assume(given...) || !s.complete(false) {
		return nil, false
	}
	return s.attributesOf(engine.Set{}, false), true
}

// attributesOf appends to an empty set the attributes that are true, or false.
func (s *Solver) attributesOf(dst engine.Set, negative bool) engine.Set {
	for _, l := range s.trail {
		if l.Negative() == negative {
			dst = append(dst, l.Attribute())
		}
	}
	slices.Sort(dst)
	return dst
}

// falsify searches a model that breaks goal, and leaves it on the trail. It calls
// failed, unless that is nil, at each contradiction that rules out a way to do so.
func (s *Solver) falsify(goal Statement, failed func()) bool {
	base := s.level()
	for _, direction := range goal.directions() {
		denials := direction.Conclusion.Not().cases()
		switch goal.Group {
		case AtMostOne:
			denials = nil
		case ExactlyOne:
			denials = [][]Literal{goal.Conclusion.Not().Literals}
		default:
			if len(denials) == 0 {
				continue
			}
		}
		for _, premise := range direction.Premise.cases() {
			if s.assume(premise...) {
				if s.satisfyOne(denials, failed) || goal.Group != 0 && s.satisfyTwo(goal.Conclusion.Literals, failed) {
					return true
				}
			} else if failed != nil {
				failed()
			}
			s.backtrack(base)
		}
	}
	return false
}

func (s *Solver) satisfyOne(cases [][]Literal, failed func()) bool {
	base := s.level()
	for _, literals := range cases {
		if s.assume(literals...) && s.search() {
			return true
		}
		if failed != nil {
			failed()
		}
		s.backtrack(base)
	}
	return false
}
