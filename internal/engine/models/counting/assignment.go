package counting

// A partial model of a formula under unit propagation. Each long clause has a counter of
// its literals that are not false, so making a literal true, and undoing that, costs
// its occurrences.

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/lists"
)

// The values of a literal.
const (
	free int8 = 0
	yes  int8 = 1
	no   int8 = -1
)

type assignment struct {
	*Formula
	implied             lists.Packed[literal] // by literal, through the pairs; ascending, and without repeats
	inClauses, inGroups lists.Packed[int32]   // by literal

	values  []int8    // by literal
	open    []int32   // by clause: its literals that are not false and counted
	trail   []literal // the true literals, oldest first
	counted int       // the counters reflect trail[:counted]
	effort  int       // occurrences read so far
}

// newAssignment indexes f and propagates its units. It returns nil at a conflict.
func newAssignment(f *Formula) *assignment {
	literals := 2 * int(f.variables)
	a := &assignment{Formula: f, values: make([]int8, literals), open: make([]int32, f.clauses.Len())}
	unsorted := lists.Gather(literals, func(yield func(int32, literal) bool) {
		for _, p := range f.pairs {
			yield(int32(p[0]), p[1].Not())
			yield(int32(p[1]), p[0].Not())
		}
	})
	// Those are the literals that imply each, so turning them round sorts them.
	a.implied = lists.Gather(literals, func(yield func(int32, literal) bool) {
		for l, implying := range unsorted.All() {
			for _, m := range implying {
				yield(int32(m), literal(l))
			}
		}
	})
	distinct := lists.Packed[literal]{Bounds: unsorted.Bounds[:1], Items: unsorted.Items[:0]}
	for _, implied := range a.implied.All() {
		distinct.Add(slices.Compact(implied))
	}
	a.implied, a.inClauses, a.inGroups = distinct, occurrences(literals, &f.clauses), occurrences(literals, &f.groups)
	for c, clause := range f.clauses.All() {
		a.open[c] = int32(len(clause))
	}
	a.put(always)
	if f.impossible || !a.assign(f.units...) {
		return nil
	}
	return a
}

func occurrences(literals int, in *lists.Packed[literal]) lists.Packed[int32] {
	return lists.Gather(literals, func(yield func(int32, int32) bool) {
		for i, list := range in.All() {
			for _, l := range list {
				yield(int32(l), i)
			}
		}
	})
}

// put makes l true, unless it is false.
func (a *assignment) put(l literal) bool {
	if a.values[l] == free {
		a.values[l], a.values[l.Not()] = yes, no
		a.trail = append(a.trail, l)
	}
	return a.values[l] == yes
}

func (a *assignment) putAll(literals []literal) bool {
	for _, l := range literals {
		if !a.put(l) {
			return false
		}
	}
	return true
}

// assign makes the literals true and draws the consequences. After a conflict, for
// which it returns false, the caller must undo.
func (a *assignment) assign(literals ...literal) bool {
	consistent := a.putAll(literals)
	for consistent && a.counted < len(a.trail) {
		l := a.trail[a.counted]
		a.counted++
		implied, shortened := a.implied.At(int32(l)), a.inClauses.At(int32(l.Not()))
		a.effort += 1 + len(implied) + len(shortened)
		consistent = a.putAll(implied)
		for _, c := range shortened { // to their end, so that undo need not know where a conflict was
			if a.open[c]--; a.open[c] == 1 && consistent {
				consistent = a.satisfy(a.clauses.At(c))
			}
		}
		for _, g := range a.inGroups.At(int32(l)) {
			a.effort += len(a.groups.At(g))
			for _, other := range a.groups.At(g) {
				consistent = consistent && (other == l || a.put(other.Not()))
			}
		}
	}
	return consistent
}

// satisfy makes true the only literal of a clause that may not be false.
func (a *assignment) satisfy(clause []literal) bool {
	for _, l := range clause {
		if a.values[l] != no {
			return a.put(l)
		}
	}
	return false
}

// undo keeps only the first size literals of the trail.
func (a *assignment) undo(size int) {
	for i, l := range a.trail[size:] {
		if size+i < a.counted {
			for _, c := range a.inClauses.At(int32(l.Not())) {
				a.open[c]++
			}
		}
		a.values[l], a.values[l.Not()] = free, free
	}
	a.trail, a.counted = a.trail[:size], min(a.counted, size)
}
