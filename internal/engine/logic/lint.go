package logic

// What a base says twice, or could say more simply. A rule or a stated trait is
// redundant if it follows from all the others. Two that are redundant may each be
// the reason why the other is, so those to remove together are chosen one by one.

import (
	"cmp"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/system/work"
)

// Redundant returns, in ascending order, the rules that each follow, with their
// duals, from the other rules and their duals.
func (t *Theory) Redundant(job *work.Job) []int32 {
	job.Stage("rules", int64(t.rules()))
	follows := make([]bool, t.rules())
	model, possible := t.Solver(job).Model()
	menders := make([]*mender, job.Threads())
	each(job, t.rules(), t.solvers(job), func(s *Solver, worker, rule int) {
		clauses := t.appendRule(nil, int32(rule))
		if possible {
			if menders[worker] == nil {
				menders[worker] = newMender(s, model)
			}
			if breakable, sure := menders[worker].breaks(clauses); sure {
				follows[rule] = !breakable
				return
			}
		}
		follows[rule] = s.dispense(int32(rule))
		s.switchOff(false, clauses...)
	})
	return slices.DeleteFunc(engine.Universe(t.rules()), func(rule int32) bool { return !follows[rule] })
}

// breaks reports whether some model of the other clauses breaks one of these.
func (m *mender) breaks(clauses []int32) (found, sure bool) {
	for _, c := range clauses {
		// Of an exclusion one pair is tried, which says nothing about the others.
		s := m.theory.said(c)
		found, sure = m.try(clauses, append(s.Premise.Literals, s.Conclusion.Literals[:min(2, len(s.Conclusion.Literals))]...)...)
		if m.undo(0); found || !sure || s.Group != 0 {
			return found, found
		}
	}
	return false, true
}

// dispense switches a rule and its duals off, and reports whether they still follow.
func (s *Solver) dispense(rule int32) bool {
	clauses := s.theory.appendRule(nil, rule)
	s.switchOff(true, clauses...)
	return !slices.ContainsFunc(clauses, func(c int32) bool { return !s.Follows(s.theory.said(c)) })
}

// Removable returns those of the candidate rules that can all be removed without
// changing the models, so that no further one can. Late ones are tried first.
func (t *Theory) Removable(job *work.Job, candidates []int32) []int32 {
	s := t.Solver(job)
	var removable []int32
	for _, rule := range slices.Backward(candidates) {
		if s.dispense(rule) {
			removable = append(removable, rule)
		} else {
			s.switchOff(false, t.appendRule(nil, rule)...)
		}
	}
	slices.Reverse(removable)
	return removable
}

// RedundantTraits returns the stated traits that each follow from the others of
// their example. The examples must be possible.
func (t *Theory) RedundantTraits(job *work.Job, stated *Traits) *Traits {
	return t.spareTraits(job, stated, stated, false)
}

// RemovableTraits returns those of the candidates, which are stated traits, that can
// all be removed without changing the known traits, so that no further one can.
func (t *Theory) RemovableTraits(job *work.Job, stated, candidates *Traits) *Traits {
	return t.spareTraits(job, stated, candidates, true)
}

func (t *Theory) spareTraits(job *work.Job, stated, candidates *Traits, together bool) *Traits {
	job.Stage("examples", int64(stated.Len()))
	spare := NewTraits(t.attributes, stated.Len())
	each(job, stated.Len(), t.solvers(job), func(s *Solver, _, e int) {
		// Halving lets k traits share their propagation: each is assumed log k times.
		var test func(literals, others []Literal)
		test = func(literals, others []Literal) {
			defer s.backtrack(s.level())
			s.assume(others...)
			if len(literals) == 1 {
				if !s.Possible(literals[0].Not()) {
					spare.Put(e, literals[0])
				}
				return
			}
			early, late := literals[:len(literals)/2], literals[len(literals)/2:]
			test(late, early)
			if together {
				late = slices.DeleteFunc(slices.Clone(late), func(l Literal) bool { return spare.Knows(e, l) })
			}
			test(early, late)
		}
		if literals := candidates.Literals(e); len(literals) > 0 {
			test(literals, slices.DeleteFunc(stated.Literals(e), func(l Literal) bool { return candidates.Knows(e, l) }))
		}
	})
	return spare
}

func byFirst(s, t engine.Set) int { return cmp.Compare(s[0], t[0]) }

// Unused returns the attributes that no source and no stated trait mentions.
func (t *Theory) Unused(stated *Traits) engine.Set {
	used := make([]uint64, words.For(t.attributes))
	for source := range int32(t.Sources()) {
		s := t.Statement(source)
		for _, l := range slices.Concat(s.Premise.Literals, s.Conclusion.Literals) {
			words.Put(used, l.Attribute())
		}
	}
	for row := range 2 * stated.Len() {
		words.Or(used[:stated.stride], used[:stated.stride], stated.row(row))
	}
	return slices.DeleteFunc(engine.Universe(t.attributes), func(a int32) bool { return words.Has(used, a) })
}

// Alike returns the classes of two or more examples that have the same traits.
func (x *Traits) Alike() []engine.Set {
	rows := func(e int32) []uint64 { return x.bits[2*int(e)*x.stride:][:2*x.stride] }
	order := engine.Universe(x.examples)
	slices.SortFunc(order, func(e, f int32) int { return cmp.Or(slices.Compare(rows(e), rows(f)), cmp.Compare(e, f)) })
	var classes []engine.Set
	for len(order) > 0 {
		n := 1
		for n < len(order) && slices.Equal(rows(order[0]), rows(order[n])) {
			n++
		}
		if n > 1 {
			classes = append(classes, order[:n:n])
		}
		order = order[n:]
	}
	slices.SortFunc(classes, byFirst)
	return classes
}
