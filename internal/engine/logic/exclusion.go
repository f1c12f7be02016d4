package logic

// A theory numbers an exclusion among its clauses. Whoever propagates through one
// remembers which members were true, since those name the clause that was used.

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/lists"
)

// A numberedExclusion is an exclusion with its clause number. The clause of that number is
// an empty placeholder, which only Theory.disjunctions and Theory.positive list.
type numberedExclusion struct {
	Exclusion
	clause int32
}

// exclusionAt returns the index of the exclusion with that clause number, or none.
func (t *Theory) exclusionAt(clause int32) int32 {
	if int(clause) >= len(t.exclusionIndex) {
		return none
	}
	return t.exclusionIndex[clause]
}

// An exclusionUse is an occurrence of a literal in an exclusion.
type exclusionUse struct {
	index  int32
	spared bool
}

func (t *Theory) exclusionsWith(l Literal) []exclusionUse {
	if len(t.exclusions) == 0 {
		return nil
	}
	return t.exclusionUses.At(int32(l))
}

func (t *Theory) indexExclusions() {
	if len(t.exclusions) == 0 {
		return
	}
	t.exclusionIndex = slices.Repeat([]int32{none}, int(t.clauseCount()))
	for i, x := range t.exclusions {
		t.exclusionIndex[x.clause] = int32(i)
	}
	t.exclusionUses = lists.Gather(2*t.attributes, func(yield func(int32, exclusionUse) bool) {
		for i, x := range t.exclusions {
			for k, l := range slices.Concat(x.Unless, x.Spared) {
				yield(int32(l), exclusionUse{int32(i), k >= len(x.Unless)})
			}
		}
	})
}

// exception returns the one literal of Unless without a value, or none if all are false.
// It reports false if x can give nothing, since one is true or several have no value.
func (x Exclusion) exception(values []int8) (open Literal, active bool) {
	open = none
	for _, l := range x.Unless {
		if values[l] == yes || values[l] == unset && open != none {
			return none, false
		}
		if values[l] == unset {
			open = l
		}
	}
	return open, true
}

// exclude propagates through an exclusion, and reports false if that is broken.
func (s *Solver) exclude(index int32) bool {
	x := &s.theory.exclusions[index]
	open, active := x.exception(s.values)
	if !active {
		return true
	}
	taken := make([]Literal, 0, 2)
	for i := 0; i < len(x.Spared) && len(taken) < 2; i++ {
		if s.values[x.Spared[i]] == no {
			taken = append(taken, x.Spared[i])
		}
	}
	if len(taken) == 0 || len(taken) == 1 && open != none {
		return true
	}
	s.causes[index] = append(s.causes[index][:len(x.Unless)], taken...)
	if len(taken) == 2 {
		return s.force(open, x.clause)
	}
	for _, l := range x.Spared {
		if s.values[l] == unset {
			s.force(l, x.clause)
		}
	}
	return true
}

// mendExclusion is [Solver.mend] for an exclusion.
func (s *Solver) mendExclusion(x Exclusion) Literal {
	choice, taken := Literal(none), 0
	for _, l := range x.Unless {
		if s.holdsAtLeast(l) {
			return none
		}
		if s.values[l] == unset {
			choice = l
		}
	}
	for _, l := range x.Spared {
		if !s.holdsAtLeast(l) {
			if taken++; choice == none && s.values[l] == unset {
				choice = l
			}
		}
		if taken > 1 && choice != none {
			return choice
		}
	}
	return none
}

// holdsAtLeast reports whether the least assignment satisfies l.
func (s *Solver) holdsAtLeast(l Literal) bool {
	return s.values[l] == yes || s.values[l] == unset && l.Negative()
}

// satisfyTwo reports whether two of the members can hold together. It skips the pairs that
// one stored exclusion forbids, so a group that is much like a stored one takes linear time.
func (s *Solver) satisfyTwo(members []Literal, failed func()) bool {
	shared, best := map[int32]int{}, int32(none)
	for _, l := range members {
		for _, use := range s.theory.exclusionsWith(l.Not()) {
			x := &s.theory.exclusions[use.index]
			if open, active := x.exception(s.values); use.spared && active && open == none && !s.isOff(x.clause) {
				if shared[use.index]++; shared[use.index] > shared[best] {
					best = use.index
				}
			}
		}
	}
	var outside, within [][]Literal
	for i, l := range members {
		if best != none && sortedHas(s.theory.exclusions[best].Spared, l.Not()) {
			within = append(within, members[i:i+1])
		} else {
			outside = append(outside, members[i:i+1])
		}
	}
	if len(within) > 1 && failed != nil {
		s.conflict = s.theory.exclusions[best].clause
		failed()
	}
	base, all := s.level(), append(outside, within...)
	for i, first := range outside {
		if s.assume(first...) {
			if s.satisfyOne(all[i+1:], failed) {
				return true
			}
		} else if failed != nil {
			failed()
		}
		s.backtrack(base)
	}
	return false
}

// A takenList has, for each exclusion of a theory, its false spared literals in the
// order in which they became so.
type takenList [][]Literal

// take notes that l has become false.
func (taken takenList) take(t *Theory, l Literal) {
	for _, use := range t.exclusionsWith(l) {
		if use.spared {
			taken[use.index] = append(taken[use.index], l)
		}
	}
}

// release undoes take.
func (taken takenList) release(t *Theory, l Literal) {
	for _, use := range t.exclusionsWith(l) {
		if list := taken[use.index]; use.spared {
			i := len(list) - 1
			for list[i] != l {
				i--
			}
			taken[use.index] = slices.Delete(list, i, i+1)
		}
	}
}

// clause returns the literals of the clause c. For an exclusion that is its clause which
// gives l, or for none which is broken.
func (taken takenList) clause(t *Theory, c int32, l Literal) []Literal {
	index := t.exclusionAt(c)
	if index == none {
		return t.clauses.At(c)
	}
	x := &t.exclusions[index]
	if !sortedHas(x.Spared, l) {
		l = taken[index][1]
	}
	// Members come first, since a search mends the clause soonest by dropping one.
	return append([]Literal{taken[index][0], l}, x.Unless...)
}
