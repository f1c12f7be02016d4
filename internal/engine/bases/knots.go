package bases

// The minimum base of rules that are acyclic but for a few knots: constraints, and rules
// with an attribute that lies on a cycle.
//
// An attribute on no cycle is in every minimal generator of a closed set, or in none. So
// a rule without cyclic attributes, whose closure is not that of a knot, is shortened as
// in acyclic.go. Only the knots go through Σ_GD, at a few closures each, and the result is
// the same as if all rules had.

import (
	"encoding/binary"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/system/work"
)

// MinimumOfNearlyAcyclic is [Minimum], or nil if b has more than a few knots.
func MinimumOfNearlyAcyclic(job *work.Job, b *engine.Base) *engine.Base {
	return minimumByLevels(job, b, min(b.Len()/32, 1024))
}

func (l *layering) isKnot(r engine.Rule) bool {
	cyclic := func(a int32) bool { return l.cyclic[a] }
	return r.Constraint || slices.ContainsFunc(r.Premise, cyclic) || slices.ContainsFunc(r.Conclusion, cyclic)
}

func (l *layering) knots(b *engine.Base) (count int) {
	for _, r := range b.All() {
		if l.isKnot(r) {
			count++
		}
	}
	return count
}

// knotted returns a test for the rules that may have the closure of a knot. The premises
// of b must have no acyclic attribute to spare, so that such rules share all those.
func (l *layering) knotted(b *engine.Base) func(engine.Rule) bool {
	acyclicPart := func(r engine.Rule) (key []byte) {
		for _, a := range r.Premise {
			if !l.cyclic[a] {
				key = binary.AppendUvarint(key, uint64(a))
			}
		}
		return key
	}
	ofKnots := map[string]bool{}
	for _, r := range b.All() {
		if !r.Constraint && l.isKnot(r) {
			ofKnots[string(acyclicPart(r))] = true
		}
	}
	return func(r engine.Rule) bool { return r.Constraint || len(ofKnots) > 0 && ofKnots[string(acyclicPart(r))] }
}

// withInconsistentAsConstraints makes a constraint of each rule whose premise gives false.
// It chains only from premises with paths to all attributes of some constraint. It takes
// the rules from the last conclusions back, so that in a chain each meets a constraint
// after one step.
func (l *layering) withInconsistentAsConstraints(job *work.Job, b *engine.Base) *engine.Base {
	reaches := make([]uint64, len(l.arcs)) // the attributes of constraints, modulo 64
	var constraints []uint64
	for _, r := range b.All() {
		if r.Constraint {
			for _, a := range r.Premise {
				reaches[a] |= 1 << (a & 63)
			}
			constraints = append(constraints, union(reaches, r.Premise))
		}
	}
	n, t := int32(b.Attributes()), newTrie(job, b)
	c, rules := t.chainer(job), make([]engine.Rule, b.Len())
	var order []int32
	for _, component := range l.upward {
		reached := union(reaches, component)
		for _, v := range component {
			reached |= union(reaches, l.arcs[v])
		}
		for _, v := range component {
			if reaches[v] = reached; v >= n {
				order = append(order, v-n)
			}
		}
	}
	for _, i := range order {
		r := b.Rule(int(i))
		reached := union(reaches, r.Premise)
		if slices.ContainsFunc(constraints, func(needed uint64) bool { return needed&^reached == 0 }) {
			if c.start(r.Premise, noCeiling, noHead); c.finish() == t.inconsistent() {
				r, t.heads[t.place[i]].conclusion = engine.Rule{Premise: r.Premise, Constraint: true}, engine.Set{t.falsum}
			}
		}
		rules[i] = r
	}
	return engine.NewBase(b.Attributes(), rules...)
}

func union(masks []uint64, of []int32) (all uint64) {
	for _, i := range of {
		all |= masks[i]
	}
	return all
}

// untied replaces the knotted rules of b by their part of the minimum base. The others
// must be short already, and have premises of their own.
func (l *layering) untied(job *work.Job, b *engine.Base, knotted func(engine.Rule) bool) *engine.Base {
	t := newTrie(job, b)
	gd := t.gd(job, slices.DeleteFunc(t.distinctPremises(), func(head int32) bool { return !knotted(b.Rule(int(t.heads[head].rule))) }))

	// Only the order of the cyclic attributes decides what is kept. For the others the
	// levels will do, and save a closure each.
	c, strength := t.chainer(job), make([]int32, b.Attributes())
	for a := range strength {
		if !l.cyclic[a] {
			strength[a] = noCeiling - l.level[a]
		} else if c.start(engine.Set{int32(a)}, noCeiling, noHead); c.finish() != t.inconsistent() {
			strength[a] = int32(len(c.derived) - 1)
		}
	}
	long := gd.Len()
	for _, r := range b.All() {
		if !knotted(r) {
			gd.Add(r)
		}
	}
	return shortenFirst(job, gd, long, strength)
}
