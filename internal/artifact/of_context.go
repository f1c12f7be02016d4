package artifact

import (
	"iter"
	"math/big"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/bases"
	"github.com/kbase/kbase/internal/engine/lattices"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/models"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
)

// ofContext derives from the rows of a stored context.
type ofContext struct {
	*Deriver
	stored snapshot.ContextTheory
}

func (t ofContext) base() *engine.Base                                                    { return GD.Get(t.Deriver) }
func (t ofContext) nonredundant() *engine.Base                                            { return GD.Get(t.Deriver) }
func (t ofContext) table(int) *engine.Context                                             { return t.stored.Rows() }
func (t ofContext) dualizable() *engine.Context                                           { return t.stored.Rows() }
func (t ofContext) ofStoredRules(func(*work.Job, *engine.Base) *engine.Base) *engine.Base { return nil }

// largeBasis is how many rules of a cached basis it takes to make Σ_GD
// slower from them than from the context.
const largeBasis = 20000

func (t ofContext) gd() *engine.Base {
	if b := t.cachedBasis(largeBasis); b != nil {
		return bases.GD(t.Job, b)
	}
	if m, read := Irreducible.Peek(t.Deriver); read {
		return bases.GDOfContext(t.Job, m, bases.All)
	}
	return t.searchGD(bases.All)
}

func (t ofContext) searchGD(f bases.Filter) *engine.Base {
	return bases.GDOfContext(t.Job, t.stored.Rows(), f)
}

func (t ofContext) countGD(f bases.Filter) int64 {
	return int64(bases.CountGD(t.Job, t.stored.Rows(), f))
}

func (t ofContext) irreducible() *engine.Context {
	return models.IrreducibleOfContext(t.Job, t.stored.Rows())
}

// M(F) is among the rows, so it is always worth finding whole.
func (t ofContext) someIrreducible(int) *engine.Context { return Irreducible.Get(t.Deriver) }

func (t ofContext) countIrreducible() int64 { return int64(t.irreducible().Len()) }

func (t ofContext) countModels(c Condition) *big.Int {
	// A context is counted nearly set by set, which a sparse basis need not be.
	if c.MinSupport <= 0 {
		if gd, read := GD.Peek(t.Deriver); read && !models.Dense(gd) {
			return models.Count(t.Job, models.RulesOf(gd), c.Having, c.Lacking)
		}
	}
	return models.CountOfContext(t.Job, t.stored.Rows(), c.Having, c.Lacking, c.MinSupport)
}

func (t ofContext) sample(c Condition, seed uint64) Sets {
	k := t.stored.Rows()
	return func(job *work.Job) iter.Seq[engine.Set] {
		return models.SampleOfContext(job, k, c.Having, c.Lacking, seed)
	}
}

func (t ofContext) lattice(part lattices.Part) *lattices.Lattice {
	return lattices.OfContext(t.Job, t.stored.Rows(), part)
}

func (t ofContext) knownTraits() *logic.Traits { return traitsOfRows(t.Deriver, t.stored.Rows()) }

func (t ofContext) digests() []uint64 { return nil }

// A context rules out nothing by itself, but an attribute may bring one of out.
func (t ofContext) excluded(in, out engine.Set) (excluded engine.Set) {
	if len(out) == 0 {
		return nil
	}
	rows := t.stored.Rows()
	for a := range int32(t.Width()) {
		t.Check()
		set := in.Union(engine.Set{a})
		if closure, _ := rows.Close(nil, set); rows.Support(set) == 0 || slices.ContainsFunc(out, closure.Has) {
			excluded = append(excluded, a)
		}
	}
	return excluded
}
