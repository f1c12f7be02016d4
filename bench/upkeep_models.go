package main

// M(F) and rows after one addition, against computing them anew.

import (
	"slices"
	"time"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/bases"
	"github.com/kbase/kbase/internal/engine/models"
	"github.com/kbase/kbase/internal/system/work"
)

var _ = register(table{name: "upkeep-models", title: "M(F) and rows after one addition", slow: true, run: upkeepOfModels})

// heldOut is how many rules or objects of an input are each taken out and added again.
const heldOut = 5

func upkeepOfModels(b *bench) {
	job := work.Unlimited(2)
	b.header("artifact", "added", "input", "anew", "update", "median ratio", "least")
	compare := func(artifact, added, input string, items int, prepare func(item int) (anew, update func())) {
		var anews, updates []time.Duration
		var ratios []ratio
		for i := range heldOut {
			anew, update := prepare((2*i + 1) * items / (2 * heldOut))
			anews, updates = append(anews, b.timeOf(anew)), append(updates, b.timeOf(update))
			ratios = append(ratios, over(anews[i], updates[i]))
		}
		b.row(artifact, added, input, median(anews), median(updates), median(ratios), slices.Min(ratios))
	}
	afterRule := func(name string, base *engine.Base, withRows bool) {
		compare("M(F)", "rule", name, base.Len(), func(item int) (anew, update func()) {
			old, want := models.Irreducible(job, withoutRule(base, item)), models.Irreducible(job, base)
			agree(name, sameRows(models.IrreducibleAfterRule(job, old, base.Rule(item)), want), true)
			return func() { models.Irreducible(job, base) }, func() { models.IrreducibleAfterRule(job, old, base.Rule(item)) }
		})
		if withRows {
			compare("rows", "rule", name, base.Len(), func(item int) (anew, update func()) {
				old := models.AllRows(job, withoutRule(base, item))
				agree(name, models.RowsAfterRule(job, old, base.Rule(item)).Count().String(), models.Count(job, models.RulesOf(base), nil, nil).String())
				return func() { models.AllRows(job, base) }, func() { models.RowsAfterRule(job, old, base.Rule(item)) }
			})
		}
	}
	for _, name := range []string{"vote", "spect", "flare", "mushroom"} {
		file, found := b.data("contexts/" + name + ".cxt")
		if !found {
			continue
		}
		k := load(file).Rows
		afterRule("Σ_GD of "+name, bases.GDOfContext(job, k, bases.All), true)
		compare("M(F)", "object", name, k.Len(), func(item int) (anew, update func()) {
			old := models.IrreducibleOfContext(job, engine.NewContext(k.Attributes(), slices.Delete(intents(k), item, item+1)...))
			agree(name, sameRows(models.IrreducibleAfterObject(job, old, k.Intent(item)), models.IrreducibleOfContext(job, k)), true)
			return func() { models.IrreducibleOfContext(job, k) }, func() { models.IrreducibleAfterObject(job, old, k.Intent(item)) }
		})
	}
	if file, found := b.data("rules/etp.rules"); found {
		afterRule("etp", load(file).Horn(), false)
	}
	if b.wants("random-40") {
		afterRule("random-40", hornShape{attributes: 40, rules: 60, premises: 3}.draw(), true)
	}
	b.note("In one process, over %d additions. The product gives an update half the time of the last build, and then builds.", heldOut)
}

func withoutRule(b *engine.Base, position int) *engine.Base {
	rest := engine.NewBase(b.Attributes())
	for i, r := range b.All() {
		if i != position {
			rest.Add(r)
		}
	}
	return rest
}

func intents(k *engine.Context) []engine.Set {
	rows := make([]engine.Set, k.Len())
	for object := range rows {
		rows[object] = k.Intent(object)
	}
	return rows
}
