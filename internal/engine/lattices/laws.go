package lattices

// Classes of lattices (4.1.3, Expansions 15 and 16), tested on a standard system
// that is not topological, and so not distributive. The conditions on arrows are
// those of Ganter and Wille, Formal Concept Analysis.

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/sets"
)

func triple(law Law, x, y, z engine.Set) *Witness {
	return &Witness{Law: law, Sets: []engine.Set{x, y, z}}
}

// distributive splits a stem in two. Both halves meet the root below its only
// lower cover.
func (s *system) distributive() *Witness {
	r := s.topological().Rules[0]
	return triple(Distributive, r.Conclusion, r.Premise[:1], r.Premise[1:])
}

// findKappas returns M(F) if the lattice is meet-semidistributive. Then for each
// attribute a there is a greatest model κ(a) that lacks a and has all below it,
// and there are no other meet-irreducibles.
func (s *system) findKappas() (*engine.Context, *Witness) {
	// The κ of an attribute that no rule gives has all others, and cannot fail. Such
	// rows can be most of the work, so they wait until the others have passed.
	found := map[int32]engine.Set{}
	for _, a := range s.derived() {
		below := s.below(a)
		kappa := s.separate(below, a)
		for _, b := range s.all.Minus(kappa).Minus(s.above(a)) {
			if other := sets.With(below, b); !s.gives(other, a) {
				return nil, triple(MeetSemidistributive, engine.Set{a}, kappa, other)
			}
		}
		found[a] = kappa
	}
	kappas := engine.NewContext(len(s.all))
	for _, a := range s.all {
		s.job.Check()
		kappa, derived := found[a]
		if !derived {
			kappa = sets.Without(s.all, a)
		}
		kappas.Add(kappa)
	}
	if !s.complete {
		s.rows, s.complete = kappas, true
	}
	return kappas, nil
}

// derived returns the attributes that others may give. The base has no constraint.
func (s *system) derived() engine.Set {
	if s.base == nil {
		return s.all
	}
	var concluded []int32
	for _, r := range s.base.All() {
		concluded = append(concluded, r.Conclusion...)
	}
	return engine.NewSet(concluded...)
}

func (s *system) meetSemidistributive() *Witness {
	_, w := s.kappas()
	return w
}

// joinDistributive is meet-semidistributive and semimodular.
func (s *system) joinDistributive() *Witness {
	kappas, w := s.kappas()
	if w != nil {
		return w
	}
	return firstWitness(s.leaps(kappas, true), func(at step) *Witness {
		return triple(Semimodular, at.set, engine.Set{at.x}, sets.With(at.set, at.y))
	})
}

// joinSemidistributive holds when the upper cover of each meet-irreducible adds a
// least attribute.
func (s *system) joinSemidistributive() *Witness {
	if s.dCycle() == nil {
		return nil
	}
	return s.search(s.coverSteps, func(at step) *Witness {
		y, z := s.close(engine.Set{at.x}), s.close(engine.Set{at.y})
		if !s.gives(sets.With(at.set, at.y), at.x) || s.gives(at.set.Union(sets.Intersection(y, z)), at.x) {
			return nil
		}
		return triple(JoinSemidistributive, at.set, y, z)
	})
}

// pentagon checks the modular law on closed sets with x ≤ z ≤ x ∨ y.
func (s *system) pentagon(x, y, z engine.Set) *Witness {
	if len(s.join(x, sets.Intersection(y, z))) == len(z) {
		return nil
	}
	return triple(Modular, x, y, z)
}

func (s *system) modularAt(at step) *Witness {
	return s.pentagon(at.set, s.close(engine.Set{at.x}), s.close(sets.With(at.set, at.y)))
}

// modularOn tests semimodularity and its dual, if rows is all of M(F).
func (s *system) modularOn(rows *engine.Context) *Witness {
	for i := range rows.Len() {
		model := rows.Intent(i)
		added := s.up(model)
		for _, a := range added {
			if !s.below(a).SubsetOf(model) {
				continue
			}
			for _, b := range added {
				if w := s.pentagon(s.close(engine.Set{a}), model, s.close(engine.NewSet(a, b))); w != nil {
					return w
				}
			}
		}
	}
	return firstWitness(s.leaps(rows, true), s.modularAt)
}

// modular does without a list of M(F). It runs the test on the members known so
// far, and learns another whenever they get a closure wrong. If they pass with no
// closure wrong, theirs is a modular lattice. That has a base with at most two
// premises a rule (4.1.3), so if they also close all pairs rightly it is ours. A
// modular lattice has as many meet-irreducibles as attributes, which bounds the rounds.
func (s *system) modular() *Witness {
	if w := firstWitness(s.probes(), s.modularAt); w != nil {
		return w
	}
	if s.complete {
		return s.modularOn(s.rows)
	}
	l := &learner{s.op, s, engine.NewContext(len(s.all))}
	pupil := newSystem(newSpace(s.job, l))
	for _, a := range s.all {
		pupil.close(pupil.below(a))
	}
	for {
		known := Transpose(Transpose(l.rows)) // a copy, which stays as it is
		if w := pupil.modularOn(known); w != nil {
			return w
		}
		for a := int32(0); int(a) < len(s.all) && l.rows.Len() == known.Len(); a++ {
			for b := range a {
				pupil.close(engine.Set{b, a})
			}
		}
		if l.rows.Len() == known.Len() {
			s.rows, s.complete = known, true
			return nil
		}
	}
}

// A learner is the operator of a system. It collects meet-irreducible models until
// they give every closure that it has been asked for.
type learner struct {
	engine.Operator
	system *system
	rows   *engine.Context
}

func (l *learner) Close(dst, set engine.Set) (engine.Set, bool) {
	closure := l.system.close(set)
	for {
		if dst, _ = l.rows.Close(dst, set); slices.Equal(dst, closure) {
			return dst, true
		}
		l.rows.Add(l.system.separate(closure, dst.Minus(closure)[0]))
	}
}
