package artifact

// The models: M(F), the maximal ones, their number, and rows that describe them all.

import (
	"iter"
	"math/big"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/models"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
)

// The artifacts that describe the models.
const (
	Irreducible Artifact[*engine.Context] = "irreducible"
	Rows        Artifact[*models.Rows]    = "rows"
	Count       Artifact[*big.Int]        = "count"
	FullCount   Artifact[*big.Int]        = "full-count"
)

func init() {
	Irreducible.define(recipe[*engine.Context]{
		about:  "M(F): the models of which all others are intersections",
		codec:  contextCodec,
		build:  func(d *Deriver) *engine.Context { return d.algorithms.irreducible() },
		update: updateIrreducible,
	})
	Rows.define(recipe[*models.Rows]{
		about:  "all models, as disjoint 012n-rows",
		codec:  rowsCodec,
		build:  func(d *Deriver) *models.Rows { return models.AllRows(d.Job, d.Base()) },
		update: updateRows,
	})
	Count.define(recipe[*big.Int]{
		about: "the number of models",
		key:   "model-count", // under "count", a file may hold that of only some models
		codec: countCodec,
		build: buildCount,
	})
	FullCount.define(recipe[*big.Int]{
		about:     "the number of models, where some rules are not Horn",
		classical: true,
		codec:     countCodec,
		build: func(d *Deriver) *big.Int {
			return NewDeriver(d.In(snapshot.View{}), d.Policy).algorithms.countModels(Condition{})
		},
	})
}

func updateIrreducible(d *Deriver, m *engine.Context, added additions) (*engine.Context, bool) {
	for _, row := range added.rows {
		m = models.IrreducibleAfterObject(d.Job, m, row)
	}
	for _, r := range added.rules.Horn().All() {
		m = models.IrreducibleAfterRule(d.Job, m, r)
	}
	return m, true
}

func updateRows(d *Deriver, rows *models.Rows, added additions) (*models.Rows, bool) {
	for _, r := range added.rules.Horn().All() {
		rows = models.RowsAfterRule(d.Job, rows, r)
	}
	return rows, len(added.rows) == 0
}

// maxCells is the size of rows up to which reading them is a matter of milliseconds.
const maxCells = 1 << 23

func buildCount(d *Deriver) *big.Int {
	if a := Rows.AtHand(d); a != nil && a.Size <= maxCells {
		if rows, read := Rows.Peek(d); read {
			return rows.Count()
		}
	}
	return d.algorithms.countModels(Condition{})
}

// A Condition keeps the models that have some attributes and lack others.
type Condition struct {
	Having, Lacking engine.Set
	MinSupport      int // the objects that must have a model; only for counting and listing those of a context
}

// KeepsAll reports whether c asks for nothing.
func (c Condition) KeepsAll() bool { return len(c.Having)+len(c.Lacking) == 0 && c.MinSupport <= 0 }

// baseGiven returns rules for the models that c keeps.
func (d *Deriver) baseGiven(c Condition) *engine.Base {
	return models.Given(d.Base(), c.Having, c.Lacking)
}

// CountModels returns the number of models that c keeps.
func (d *Deriver) CountModels(c Condition) *big.Int {
	switch {
	case !c.KeepsAll(), d.NeedsSearch() && d.View().Horn: // the Horn rules have a group
		d.Computed = true
		return d.algorithms.countModels(c)
	case d.NeedsSearch():
		return new(big.Int).Set(FullCount.Get(d))
	}
	return new(big.Int).Set(Count.Get(d))
}

// Models lists the models that c keeps, in lectic order.
func (d *Deriver) Models(c Condition) Sets {
	d.Computed = true
	if d.NeedsSearch() {
		theory := d.Counting().Clauses(d.Job)
		return func(job *work.Job) iter.Seq[engine.Set] {
			return theory.Models(job, logic.Literals(c.Having, c.Lacking)...)
		}
	}
	// A step costs about the rows of the one, or the rules of the other.
	if k := d.algorithms.table(d.Theory.Len()); k != nil {
		return func(job *work.Job) iter.Seq[engine.Set] {
			return models.ListOfContext(job, k, c.Having, c.Lacking, c.MinSupport)
		}
	}
	b := d.baseGiven(c)
	return func(job *work.Job) iter.Seq[engine.Set] { return models.List(job, b) }
}

// Sample draws from the models that c keeps, without end. No artifact serves here,
// since the draws would then depend on the cache.
func (d *Deriver) Sample(c Condition, seed uint64) Sets {
	d.Computed = true
	return d.algorithms.sample(c, seed)
}

// EachRow lists disjoint rows that hold the models that c keeps. If only some will
// be read, it does not find them all for the cache.
func (d *Deriver) EachRow(c Condition, onlySome bool) func(*work.Job) iter.Seq[models.Row] {
	if c.KeepsAll() && !d.Policy.Bypass && (!onlySome || Rows.AtHand(d) != nil) {
		all := Rows.Get(d)
		return func(*work.Job) iter.Seq[models.Row] { return all.All() }
	}
	d.Computed = true
	b := d.baseGiven(c)
	return func(job *work.Job) iter.Seq[models.Row] { return models.EachRow(job, b) }
}

// SomeIrreducible returns M(F), or enough of it if that is positive.
func (d *Deriver) SomeIrreducible(enough int) *engine.Context {
	if enough > 0 && Irreducible.AtHand(d) == nil {
		return d.algorithms.someIrreducible(enough)
	}
	return Irreducible.Get(d)
}

// CountIrreducible returns the size of what SomeIrreducible does. If it may not
// cache M(F), it keeps no more of it than the algorithm needs.
func (d *Deriver) CountIrreducible(enough int) int64 {
	if a := Irreducible.AtHand(d); a != nil {
		return int64(a.Count)
	}
	if d.Policy.Bypass && enough == 0 {
		return d.algorithms.countIrreducible()
	}
	return int64(d.SomeIrreducible(enough).Len())
}

// Maximal returns the maximal models that c keeps, other than the set of all
// attributes: all, or enough if that is positive.
func (d *Deriver) Maximal(c Condition, enough int) []engine.Set {
	d.Computed = true
	if sets, found := d.maximalOfTable(c); found {
		return sets
	}
	return models.Maximal(d.Job, d.baseGiven(c), enough)
}

// CountMaximal counts what Maximal returns. From rules it keeps none.
func (d *Deriver) CountMaximal(c Condition, enough int) int64 {
	if sets, found := d.maximalOfTable(c); found {
		return int64(len(sets))
	}
	return models.CountMaximal(d.Job, d.baseGiven(c), enough)
}

// maxSieved is the size of M(F) up to which sieving it beats a search on the rules.
const maxSieved = 1 << 16

// maximalOfTable finds the maximal models among the rows of a context, if one is at
// hand. Those that lack two attributes need not be rows.
func (d *Deriver) maximalOfTable(c Condition) (sets []engine.Set, found bool) {
	if len(c.Lacking) > 1 {
		return nil, false
	}
	switch k := d.algorithms.table(maxSieved); {
	case k == nil:
		return nil, false
	case len(c.Lacking) == 0:
		sets = models.MaximalOfContext(d.Job, k)
	default:
		sets = models.MaximalWithoutOfContext(d.Job, k, c.Lacking[0])
	}
	return slices.DeleteFunc(sets, func(set engine.Set) bool { return !c.Having.SubsetOf(set) }), true
}
