package agreesets

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/words"
)

// Comparing rows outright: the neighbours in a few orders, or all pairs.

// sorted returns rows in the order of their values in column a, and otherwise as they were.
func (r *relation) sorted(rows []int32, a int) []int32 {
	r.job.Check()
	column, starts := r.columns[a], make([]int32, r.values[a]+1)
	for _, row := range rows {
		starts[column[row]+1]++
	}
	for value := 1; value < len(starts); value++ {
		starts[value] += starts[value-1]
	}
	sorted := make([]int32, len(rows))
	for _, row := range rows {
		sorted[starts[column[row]]] = row
		starts[column[row]]++
	}
	return sorted
}

// distinctRows returns the first of each group of equal rows, in lexicographic order.
func (r *relation) distinctRows() []int32 {
	rows, differs := engine.Universe(r.height()), r.newSet()
	for a := range slices.Backward(r.columns) {
		rows = r.sorted(rows, a)
	}
	return slices.CompactFunc(rows, func(x, y int32) bool {
		r.difference(differs, x, y)
		return words.Empty(differs)
	})
}

// shares is into how many parts comparisons are cut for the cores. It is fixed, so that
// the witnesses do not depend on the threads.
const shares = 2

// inShares calls compare on a copy of f for each share, and merges what they find.
func (f *family) inShares(compare func(part *family, share int)) {
	parts := make([]*family, shares)
	f.job.Each(shares, func(_, share int) {
		parts[share] = f.restricted(f.targets, f.newSet())
		compare(parts[share], share)
	})
	f.merge(parts)
}

// sampleNeighbours finds many small difference sets cheaply. A stable sort by the last
// key makes it the first, so each column in turn comes last. Neighbours then agree on
// as much as they can of the others. It compares all neighbours in the first order, which
// compareClasses relies on, and at most so many in each other one.
func (f *family) sampleNeighbours(rows []int32, orders, most int) {
	orders = min(orders, len(f.columns))
	f.inShares(func(part *family, share int) {
		rows := rows
		for order := range orders * (share + 1) / shares {
			if order >= orders*share/shares {
				step := 1 + min(order, 1)*len(rows)/most
				for i := 1; i < len(rows); i += step {
					f.job.Check()
					part.compare(rows[i-1], rows[i], f.targets)
				}
			}
			rows = f.sorted(rows, len(f.columns)-1-order)
		}
	})
}

// compareAll compares every two rows. Those that are close in the order come first:
// their small sets keep out most of the others.
func (f *family) compareAll(rows []int32) {
	f.job.Stage("pairs of rows", pairsOf(len(rows)))
	f.inShares(func(part *family, share int) {
		for distance := 1 + share; distance < len(rows); distance += shares {
			part.compareAt(rows, distance)
			f.job.Advance(int64(len(rows) - distance))
		}
	})
}

// compareClasses compares every two rows that agree somewhere. The empty agree set is
// irreducible only if all others share a column. Then any two rows that differ there
// have it, and some neighbours did.
func (f *family) compareClasses(rows []int32) {
	f.job.Stage("columns", int64(len(f.columns)))
	f.inShares(func(part *family, share int) {
		s := f.newSplitter()
		for a := share; a < len(f.columns); a += shares {
			p := s.split(rows, f.columns[a], f.values[a])
			for class := range p.classes() {
				part.compareWithin(class, f.targets)
			}
			f.job.Advance(1)
		}
	})
}

// compareAt compares the rows that are that far apart.
func (f *family) compareAt(rows []int32, distance int) {
	for i := distance; i < len(rows); i++ {
		f.job.Check()
		f.compare(rows[i-distance], rows[i], f.targets)
	}
}

// compareWithin compares every two rows of a class.
func (f *family) compareWithin(class []int32, wanted []uint64) {
	for i, row := range class {
		f.job.Check()
		for _, other := range class[:i] {
			f.compare(other, row, wanted)
		}
	}
}
