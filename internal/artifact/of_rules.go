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

// ofRules derives from stored rules.
type ofRules struct{ *Deriver }

func (t ofRules) stored() *engine.Base {
	t.NeedHorn()
	return t.Theory.Rules().Horn()
}

func (t ofRules) base() *engine.Base {
	if gd := t.smallGD(); gd != nil {
		return gd
	}
	return t.stored()
}

// smallGD returns Σ_GD if it is at hand and far smaller than the stored rules, or else nil.
func (t ofRules) smallGD() (gd *engine.Base) {
	if a := GD.AtHand(t.Deriver); a != nil && 2*a.Count < t.Theory.Len() {
		gd, _ = GD.Peek(t.Deriver)
	}
	return gd
}

func (t ofRules) table(mostRows int) *engine.Context {
	if a := Irreducible.AtHand(t.Deriver); a == nil || a.Count > mostRows {
		return nil
	}
	m, _ := Irreducible.Peek(t.Deriver)
	return m
}

// wideTable is the number of attributes from which rules yield their stems faster
// than M(F) does.
const wideTable = 2048

func (t ofRules) dualizable() *engine.Context {
	switch {
	case t.Width() > wideTable:
		return nil
	case worthUpdating(&t.Header, t.onFile(string(Irreducible))):
		return Irreducible.Get(t.Deriver)
	}
	return t.Table()
}

func (t ofRules) gd() *engine.Base {
	if smaller := t.cachedBasis(t.Theory.Len()); smaller != nil {
		return bases.GD(t.Job, smaller)
	}
	return bases.GD(t.Job, t.stored())
}

// From rules Σ_GD takes polynomial time, so it is worth caching whole.
func (t ofRules) searchGD(bases.Filter) *engine.Base { return nil }

func (t ofRules) countGD(f bases.Filter) int64 { return int64(t.Filtered(GD.Get(t.Deriver), f).Len()) }

func (t ofRules) nonredundant() *engine.Base { return bases.Nonredundant(t.Job, t.stored()) }

func (t ofRules) ofStoredRules(build func(*work.Job, *engine.Base) *engine.Base) *engine.Base {
	return build(t.Job, t.stored())
}

// maxDirectGrowth is how many times larger than the rules Σ_cd may be for
// dualizing it to beat a search on them.
const maxDirectGrowth = 4

func (t ofRules) irreducible() *engine.Context {
	b := t.base()
	if a := Direct.AtHand(t.Deriver); a != nil && a.Size <= maxDirectGrowth*b.Size() {
		if direct, read := Direct.Peek(t.Deriver); read {
			return models.IrreducibleOfDirect(t.Job, direct)
		}
	}
	if a := Rows.AtHand(t.Deriver); a != nil && models.Dense(b) && a.Size <= maxCells {
		if rows, read := Rows.Peek(t.Deriver); read {
			return models.IrreducibleOfRows(t.Job, rows)
		}
	}
	return models.Irreducible(t.Job, b)
}

func (t ofRules) someIrreducible(enough int) *engine.Context {
	t.Computed = true
	return models.SomeIrreducible(t.Job, t.base(), enough)
}

func (t ofRules) countIrreducible() int64 { return models.CountIrreducible(t.Job, t.base()) }

// said returns the rules of the reader's view, Horn or not.
func (t ofRules) said() models.Rules {
	return models.Rules{Attributes: t.Width(), Said: t.Reasoning().Said()}
}

func (t ofRules) countModels(c Condition) *big.Int {
	if !t.NeedsSearch() {
		if gd := t.smallGD(); gd != nil {
			return models.Count(t.Job, models.RulesOf(gd), c.Having, c.Lacking)
		}
	}
	return models.Count(t.Job, t.said(), c.Having, c.Lacking)
}

func (t ofRules) sample(c Condition, seed uint64) Sets {
	rules := t.said()
	return func(job *work.Job) iter.Seq[engine.Set] { return models.Sample(job, rules, c.Having, c.Lacking, seed) }
}

func (t ofRules) lattice(part lattices.Part) *lattices.Lattice {
	return lattices.Of(t.Job, t.base(), part)
}

func (t ofRules) knownTraits() *logic.Traits {
	if t.Examples.Len() == 0 {
		return logic.NewTraits(t.Width(), 0)
	}
	return Traits.Get(t.Deriver).Known(t.Job)
}

func (t ofRules) digests() []uint64 { return t.Examples.(snapshot.PartialExamples).Digests() }

func (t ofRules) excluded(in, out engine.Set) (excluded engine.Set) {
	within, _ := slices.BinarySearch(out, int32(t.Width()))
	t.Reasoning().Solve(t.Job, func(solver *logic.Solver) {
		_, excluded, _ = solver.Consequences(logic.Literals(in, out[:within])...)
	})
	return excluded
}
