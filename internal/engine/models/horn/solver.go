// Package horn keeps a partial model of a base under unit propagation, for the
// backtracking searches of package models.
//
// It is the forward chaining of package propagation, which here also runs backwards: a
// rule with a conclusion that is out, and one premise that is not yet in, puts that
// premise out. Invariant: after an assignment without conflict, the attributes
// that are in form a model. So a search meets no conflict later than at the step
// that causes it. Assigning an attribute, and undoing that, costs its occurrences.
package horn

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/propagation"
)

// A Value says what is known of an attribute.
type Value = propagation.Value

// An attribute is free until it is put in or out.
const (
	Free = propagation.Free
	In   = propagation.In
	Out  = propagation.Out
)

// A Tally counts the attributes of a rule that are out.
type Tally struct {
	Blocked int32 // premises
	Denied  int32 // conclusions; false counts as one
}

// A Solver is a base with a partial model. Callers only read its fields, and change
// it by [Solver.Assign] and [Solver.Undo] alone.
type Solver struct {
	propagation.Core
	Base    *engine.Base // the rules that say something, no premise among their conclusions
	Tallies []Tally      // by rule
	Denials []int32      // the rules that were not blocked when they were first denied, oldest first

	gives propagation.Occurrences
}

// A Mark is a state to return to.
type Mark struct{ Trail, Denials int }

// New returns a solver for the models of b that have all of in and none of out,
// or nil if there is no such model.
func New(b *engine.Base, in, out engine.Set) *Solver {
	b = withoutTrivia(b)
	s := &Solver{Core: propagation.New(b), Base: b, Tallies: make([]Tally, b.Len()), gives: propagation.InConclusions(b)}
	consistent := true
	for i, r := range b.All() {
		if r.Constraint {
			s.Tallies[i].Denied = 1
			s.Denials = append(s.Denials, int32(i))
		}
		consistent = consistent && s.enforce(int32(i))
	}
	if consistent && s.Assign(In, in...) && s.Assign(Out, out...) {
		return s
	}
	return nil
}

func withoutTrivia(b *engine.Base) *engine.Base {
	kept := engine.NewBase(b.Attributes())
	kept.Grow(b.Len(), b.Size())
	var conclusion engine.Set
	for _, r := range b.All() {
		conclusion = slices.DeleteFunc(append(conclusion[:0], r.Conclusion...), r.Premise.Has)
		r.Conclusion = conclusion
		if r.Constraint || len(conclusion) > 0 {
			kept.Add(r)
		}
	}
	return kept
}

// Clone returns a solver in the same state, for another goroutine.
func (s *Solver) Clone() *Solver {
	clone := *s
	clone.Core, clone.Tallies, clone.Denials = s.Core.Clone(), slices.Clone(s.Tallies), slices.Clone(s.Denials)
	return &clone
}

// Rule returns rule r of Base.
func (s *Solver) Rule(r int32) engine.Rule { return s.Base.Rule(int(r)) }

// Gives returns the rules that have a as a conclusion.
func (s *Solver) Gives(a int32) []int32 { return s.gives.Of(a) }

// Live reports whether some values of the free attributes break rule r. If it is
// denied, its free premises must not all be in; if not, they give its free
// conclusions.
func (s *Solver) Live(r int32) bool {
	if t := s.Tallies[r]; t.Blocked > 0 || t.Denied > 0 {
		return t.Blocked == 0
	}
	for _, a := range s.Base.Conclusion(int(r)) {
		if s.Values[a] == Free {
			return true
		}
	}
	return false
}

// Mark returns the present state.
func (s *Solver) Mark() Mark { return Mark{len(s.Trail), len(s.Denials)} }

// Assign gives the attributes a value and draws the consequences. If it reports
// a conflict, the solver is of no use until [Solver.Undo]. Putting free attributes
// out never conflicts.
func (s *Solver) Assign(value Value, attributes ...int32) bool {
	consistent := s.putAll(value, attributes)
	for consistent && s.Pending() {
		// A rule that lacks one premise may have to put that out.
		a, ready := s.Step(1)
		if s.Values[a] == Out {
			consistent = s.countOut(a)
		}
		for _, r := range ready {
			if s.Tallies[r].Blocked == 0 && !s.enforce(r) {
				return false
			}
		}
	}
	return consistent
}

func (s *Solver) putAll(value Value, attributes []int32) bool {
	for _, a := range attributes {
		if !s.Put(a, value) && s.Values[a] != value {
			return false
		}
	}
	return true
}

// countOut finishes its tallies after a conflict, so that Undo need not know where it was.
func (s *Solver) countOut(a int32) bool {
	consistent, tallies := true, s.Tallies
	for _, r := range s.Uses(a) {
		tallies[r].Blocked++
	}
	for _, r := range s.Gives(a) {
		t := &tallies[r]
		t.Denied++
		if t.Denied+t.Blocked == 1 {
			s.Denials = append(s.Denials, r)
			consistent = consistent && s.enforce(r)
		}
	}
	return consistent
}

// enforce assigns what rule r, which is not blocked, leaves no choice about.
func (s *Solver) enforce(r int32) bool {
	missing, denied := s.Missing[r], s.Tallies[r].Denied > 0
	if missing == 0 {
		return !denied && s.putAll(In, s.Base.Conclusion(int(r)))
	}
	if missing == 1 && denied {
		for _, a := range s.Base.Premise(int(r)) {
			s.Put(a, Out)
		}
	}
	return true
}

// Undo returns to an earlier state.
func (s *Solver) Undo(m Mark) {
	tallies := s.Tallies
	for _, a := range s.Trail[m.Trail:s.Counted] {
		if s.Values[a] != Out {
			continue
		}
		for _, r := range s.Uses(a) {
			tallies[r].Blocked--
		}
		for _, r := range s.Gives(a) {
			tallies[r].Denied--
		}
	}
	s.Rewind(m.Trail)
	s.Denials = s.Denials[:m.Denials]
}
