// Package agreesets turns a relation into a context whose rules are its functional
// dependencies (1.1.1). The agree set of two rows holds the columns in which they
// are equal, and A → B holds exactly if every agree set that contains A contains B.
//
// The work is done on the complements, the difference sets. Only those matter that
// are minimal among the ones with some column, and family.go keeps just these.
// Neighbouring rows give a first sample, and a search finds what that lacks (search.go).
// The search can be exponential in the columns, so it gives way to comparing pairs of
// rows (pairs.go) once it has cost a fraction of what those would.
package agreesets

import (
	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/models"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/system/work"
)

// A tuning chooses between the methods. Tests lower it to reach every path.
type tuning struct {
	orders       int   // in how many orders neighbours are sampled; one at least
	neighbours   int   // how many at most in each; the search finds the rest for less
	smallClass   int   // up to so many rows, compare rather than refine
	stepsPerPair int64 // what the search may spend for each pair that it would save
}

// A step takes about 10 ns, and a pair from 30 ns in a narrow table to 400 ns in a wide one.
var usual = tuning{orders: 64, neighbours: 2048, smallClass: 5, stepsPerPair: 1}

// Irreducible returns the agree sets that are no intersection of others, which is
// M(F) of the dependencies, and for each two rows that agree on just that set. The
// relation is given by columns of one length, as small numbers that stand for values.
func Irreducible(job *work.Job, columns [][]int32) (*engine.Context, [][2]int32) {
	return usual.irreducible(job, columns)
}

func (t tuning) irreducible(job *work.Job, columns [][]int32) (*engine.Context, [][2]int32) {
	if len(columns) == 0 {
		return engine.NewContext(0), nil
	}
	r := newRelation(job, columns)
	found := r.newFamily(words.Fill(r.newSet(), len(columns)))
	rows := r.distinctRows()
	found.sampleNeighbours(rows, t.orders, t.neighbours)
	all := pairsOf(len(rows))
	switch pairs := min(all, r.pairsInClasses); {
	case found.search(rows, t.smallClass, t.stepsPerPair*pairs):
	case pairs < all:
		found.compareClasses(rows)
	default:
		found.compareAll(rows)
	}
	return found.context()
}

// context returns the agree sets of f in the caller's columns, sorted, with their witnesses.
func (f *family) context() (*engine.Context, [][2]int32) {
	k, witnessOf := engine.NewContext(len(f.columns)), map[string][2]int32{}
	for id, witness := range f.witnesses {
		if words.Empty(f.served(int32(id))) {
			continue
		}
		var agreed []int32
		for a, original := range f.original {
			if !words.Has(f.set(int32(id)), a) {
				agreed = append(agreed, original)
			}
		}
		k.Add(engine.NewSet(agreed...))
		witnessOf[words.Key(k.Row(k.Len()-1))] = witness
	}
	k = models.IrreducibleOfContext(f.job, k)
	witnesses := make([][2]int32, k.Len())
	for i := range witnesses {
		witnesses[i] = witnessOf[words.Key(k.Row(i))]
	}
	return k, witnesses
}
