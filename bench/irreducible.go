package main

// Open Problem 1 of the survey: the ways from rules to M(F), on one platform.

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/bases"
	"github.com/kbase/kbase/internal/engine/models"
	"github.com/kbase/kbase/internal/engine/stems"
	"github.com/kbase/kbase/internal/system/work"
)

var _ = register(table{name: "irreducible", title: "From rules to M(F), five ways", slow: true, run: waysToIrreducible})

// wayLimits end a way that is out of its depth.
const wayTime, wayMemory = 2 * time.Second, 1 << 30

var ways = []struct {
	name string
	find func(*work.Job, *engine.Base) *engine.Context
}{
	{"rule by rule", ruleByRule},
	{"through Σ_cd", func(job *work.Job, b *engine.Base) *engine.Context {
		return models.IrreducibleOfDirect(job, stems.Direct(job, b, bases.All))
	}},
	{"from rows", func(job *work.Job, b *engine.Base) *engine.Context {
		return models.IrreducibleOfRows(job, models.AllRows(job, b))
	}},
	{"dualize and advance", dualizeAndAdvance},
	{"search", models.IrreducibleBySearch},
	{"kbase", models.Irreducible},
}

func waysToIrreducible(b *bench) {
	columns := []string{"rules", "attributes", "Σ", "M(F)"}
	for _, way := range ways {
		columns = append(columns, way.name)
	}
	b.header(columns...)
	b.note("In one process. A dash is more than %v or %v.", wayTime, size(wayMemory))
	for name, base := range b.families {
		row := []any{name, base.Attributes(), base.Len(), "unknown"}
		var first *engine.Context
		for _, way := range ways {
			var m *engine.Context
			took := b.timeOf(func() { within(wayTime, func(job *work.Job) { m = way.find(job, base) }) })
			if m == nil {
				row = append(row, "–")
				continue
			}
			if first == nil {
				first, row[3] = m, m.Len()
			}
			agree(name+", "+way.name, sameRows(first, m), true)
			row = append(row, took)
		}
		b.row(row...)
	}
}

// within runs f until it returns or passes a limit.
func within(limit time.Duration, f func(*work.Job)) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	if err := work.Run(ctx, work.Limits{Memory: wayMemory}, f); !errors.Is(err, work.ErrLimit) && ctx.Err() == nil {
		check(err)
	}
}

func sameRows(k, l *engine.Context) bool {
	for object := range min(k.Len(), l.Len()) {
		if !slices.Equal(k.Row(object), l.Row(object)) {
			return false
		}
	}
	return k.Len() == l.Len() && k.Constrained() == l.Constrained()
}

// families yields the bases that -only wants.
func (b *bench) families(yield func(string, *engine.Base) bool) {
	for _, f := range []struct {
		name string
		hornShape
	}{
		{"random", hornShape{attributes: 30, rules: 45, premises: 3}},
		{"random", hornShape{attributes: 60, rules: 100, premises: 3}},
		{"dense", hornShape{attributes: 40, rules: 300, premises: 4}},
		{"acyclic", hornShape{attributes: 60, rules: 120, premises: 3, acyclic: true}},
		{"poset", hornShape{attributes: 500, rules: 1000, premises: 1, acyclic: true}},
		{"constrained", hornShape{attributes: 40, rules: 60, premises: 3, constraints: 0.3}},
	} {
		if name := fmt.Sprintf("%s-%d", f.name, f.attributes); b.wants(name) && !yield(name, f.draw()) {
			return
		}
	}
	// Each of 16 pairs gives the last attribute: M(F) is exponential, Σ_cd is not.
	pairs := engine.NewBase(33)
	for a := range int32(16) {
		pairs.Add(engine.Rule{Premise: engine.Set{2 * a, 2*a + 1}, Conclusion: engine.Set{32}})
	}
	if b.wants("pairs-33") && !yield("pairs-33", pairs) {
		return
	}
	for _, name := range []string{"zoo", "vote", "spect", "dbdata0", "flare", "tic-tac-toe", "mushroom", "chess-first600"} {
		file, found := b.data("contexts/" + name + ".cxt")
		if found && !yield("Σ_GD of "+name, bases.GDOfContext(work.Unlimited(2), load(file).Rows, bases.All)) {
			return
		}
	}
	for _, name := range []string{"pibase", "etp"} {
		if file, found := b.data("rules/" + name + ".rules"); found && !yield(name, load(file).Horn()) {
			return
		}
	}
}

// A hornShape is a family of random bases. Premises have 1 to premises attributes,
// equally often.
type hornShape struct {
	attributes, rules, premises int
	acyclic                     bool
	constraints                 float64 // their share
}

func (s hornShape) draw() *engine.Base {
	rng, b := rand.New(rand.NewPCG(uint64(s.attributes), uint64(s.rules))), engine.NewBase(s.attributes)
	for i := range s.rules {
		drawn := drawDistinct(rng, int32(s.attributes), 2+i%s.premises)
		if s.acyclic {
			slices.Sort(drawn)
		}
		if rng.Float64() < s.constraints {
			b.Add(engine.Rule{Premise: engine.NewSet(drawn...), Constraint: true})
		} else {
			b.Add(engine.Rule{Premise: engine.NewSet(drawn[1:]...), Conclusion: drawn[:1]})
		}
	}
	return b
}
