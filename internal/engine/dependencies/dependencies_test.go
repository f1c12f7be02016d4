package dependencies

import (
	"fmt"
	"slices"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/engine/bases"
	"github.com/kbase/kbase/internal/system/work"
)

var job = work.Unlimited(1)

// schemas yields tiny and seeded closure systems without constraints.
func schemas(yield func(oracle.System) bool) {
	for b := range oracle.Bases(700, 7) {
		if !b.Constrained() && !yield(oracle.OfBase(b)) {
			return
		}
	}
	for seed := range 300 {
		if !yield(oracle.OfContext(oracle.RandomContext(oracle.Seeded(seed), 1+seed%6))) {
			return
		}
	}
}

func closure(s oracle.System, m oracle.Mask) oracle.Mask {
	closed, _ := s.Close(m)
	return closed
}

func TestArmstrong(t *testing.T) {
	for s := range schemas {
		var records [][]int
		mined, irreducible := engine.NewContext(s.N), s.Context()
		for i := range irreducible.Len() + 1 {
			record := Armstrong(irreducible, i)
			for _, earlier := range records {
				mined.Add(slices.DeleteFunc(engine.Universe(s.N), func(a int32) bool { return earlier[a] != record[a] }))
			}
			records = append(records, record)
		}
		if !oracle.OfContext(mined).Equal(s) {
			t.Fatalf("%s: got %v", oracle.ShowBase(s.GD()), records)
		}
	}
}

// keysOf returns the minimal subsets of table that give all of it.
func keysOf(s oracle.System, table oracle.Mask) []oracle.Mask {
	return oracle.Minimal(s.Where(func(m oracle.Mask) bool { return m.In(table) && table.In(closure(s, m)) }))
}

// breaks returns the lowest form that premise → a breaks in table, or one past
// the highest.
func breaks(s oracle.System, table oracle.Mask, keys []oracle.Mask, premise oracle.Mask, a int32) Form {
	switch {
	case premise>>a&1 != 0 || closure(s, premise)>>a&1 == 0 || table.In(closure(s, premise)):
		return BoyceCoddForm + 1
	case slices.ContainsFunc(keys, func(key oracle.Mask) bool { return key>>a&1 != 0 }):
		return BoyceCoddForm
	case slices.ContainsFunc(keys, premise.In):
		return Second
	}
	return Third
}

func formOf(s oracle.System, table oracle.Mask) Form {
	form, keys := BoyceCoddForm, keysOf(s, table)
	for _, premise := range s.Where(func(m oracle.Mask) bool { return m.In(table) }) {
		for _, a := range table.Set() {
			form = min(form, breaks(s, table, keys, premise, a)-1)
		}
	}
	return form
}

func TestHighest(t *testing.T) {
	seen := map[Form]int{}
	for s := range schemas {
		got, keys := Highest(job, bases.MinimumOfGD(job, s.GD())), keysOf(s, s.All())
		seen[got.Form]++
		premise := oracle.MaskOf(got.Breach.Premise)
		if got.Form != formOf(s, s.All()) ||
			got.Form != BoyceCoddForm && breaks(s, s.All(), keys, premise, got.Breach.Conclusion[0]) != got.Form+1 ||
			got.Form == First && !(slices.Contains(keys, oracle.MaskOf(got.Key)) && premise.In(oracle.MaskOf(got.Key))) {
			t.Fatalf("%s: got %v, want %v", oracle.ShowBase(s.GD()), got, formOf(s, s.All()))
		}
	}
	if len(seen) != 4 {
		t.Errorf("not every form came up: %v", seen)
	}
}

// lossless runs the chase on a tableau with a record for each table, in which 0
// stands for the original value.
func lossless(b *engine.Base, tables []Table) bool {
	tableau := make([][]int, len(tables))
	for i, t := range tables {
		tableau[i] = slices.Repeat([]int{i + 1}, b.Attributes())
		for _, a := range t.Attributes {
			tableau[i][a] = 0
		}
	}
	for changed := true; changed; {
		changed = false
		for _, r := range b.All() {
			for pair := range len(tables) * len(tables) {
				x, y := tableau[pair/len(tables)], tableau[pair%len(tables)]
				if slices.ContainsFunc(r.Premise, func(a int32) bool { return x[a] != y[a] }) {
					continue
				}
				for _, a := range r.Conclusion {
					if y[a] < x[a] {
						x[a], changed = y[a], true
					}
				}
			}
		}
	}
	return slices.ContainsFunc(tableau, func(record []int) bool {
		return !slices.ContainsFunc(record, func(value int) bool { return value != 0 })
	})
}

// preserved returns the closure system of all dependencies within single tables.
func preserved(s oracle.System, tables []Table) oracle.System {
	return oracle.System{N: s.N, Models: s.Where(func(m oracle.Mask) bool {
		return !slices.ContainsFunc(tables, func(t Table) bool {
			table := oracle.MaskOf(t.Attributes)
			return !(closure(s, m&table) & table).In(m)
		})
	})}
}

func wantDecomposition(t *testing.T, s oracle.System, tables []Table, form Form) {
	t.Helper()
	if !lossless(s.GD(), tables) {
		t.Fatalf("%s: %v is not lossless", oracle.ShowBase(s.GD()), tables)
	}
	for i, table := range tables {
		m := oracle.MaskOf(table.Attributes)
		if formOf(s, m) < form || !slices.Contains(keysOf(s, m), oracle.MaskOf(table.Key)) ||
			slices.ContainsFunc(tables[i+1:], func(u Table) bool { return table.Attributes.SubsetOf(u.Attributes) }) {
			t.Fatalf("%s: table %d of %v is wrong for %v", oracle.ShowBase(s.GD()), i, tables, form)
		}
	}
}

func TestDecompositions(t *testing.T) {
	losses := 0
	for s := range schemas {
		b := bases.MinimumOfGD(job, s.GD())
		third := Synthesize(job, b, s.GD)
		wantDecomposition(t, s, third, Third)
		if !preserved(s, third).Equal(s) || Lost(job, b, third).Len() > 0 {
			t.Fatalf("%s: %v loses a rule", oracle.ShowBase(b), third)
		}

		tables := BoyceCodd(job, b, third)
		wantDecomposition(t, s, tables, BoyceCoddForm)
		if formOf(s, s.All()) == BoyceCoddForm && len(tables) > 1 {
			t.Fatalf("%s was split in vain: %v", oracle.ShowBase(b), tables)
		}
		if again := BoyceCodd(work.Unlimited(3), b, third); fmt.Sprint(again) != fmt.Sprint(tables) {
			t.Fatalf("one thread gave %v, three %v", tables, again)
		}
		want, kept := engine.NewBase(s.N), preserved(s, tables)
		for _, r := range b.All() {
			if missing := oracle.MaskOf(r.Conclusion) &^ closure(kept, oracle.MaskOf(r.Premise)); missing != 0 {
				want.Add(engine.Rule{Premise: r.Premise, Conclusion: missing.Set()})
			}
		}
		if got := Lost(job, b, tables); oracle.ShowBase(got) != oracle.ShowBase(want) {
			t.Fatalf("%s in %v: lost %s, want %s", oracle.ShowBase(b), tables, oracle.ShowBase(got), oracle.ShowBase(want))
		}
		losses += want.Len()
	}
	if losses == 0 {
		t.Error("no decomposition lost a rule")
	}
}

// 70 pairs of equivalent attributes have 2⁷⁰ keys, which must not be listed.
func TestManyKeys(t *testing.T) {
	const pairs = 70
	b := engine.NewBase(2*pairs + 1)
	for a := range int32(2 * pairs) {
		b.Add(engine.Rule{Premise: engine.Set{a}, Conclusion: engine.Set{a ^ 1}})
	}
	if got := Highest(job, b); got.Form != Third {
		t.Errorf("got %v, want 3NF", got)
	}
	b.Add(engine.Rule{Premise: engine.Universe(2 * pairs)[2*pairs-1:], Conclusion: engine.Set{2 * pairs}})
	if got := Highest(job, b); got.Form != First {
		t.Errorf("got %v, want 1NF", got)
	}
	if tables := BoyceCodd(job, b, Synthesize(job, bases.Minimum(job, b), func() *engine.Base { return bases.GD(job, b) })); len(tables) != pairs+1 || Lost(job, b, tables).Len() > 0 {
		t.Errorf("got %v", tables)
	}
}

func TestAChainIsSynthesizedWithoutGD(t *testing.T) {
	const n = 5000
	b := engine.NewBase(n + 1)
	for a := range int32(n) {
		b.Add(engine.Rule{Premise: engine.Set{a}, Conclusion: engine.Set{a + 1}})
	}
	tables := Synthesize(job, b, func() *engine.Base { panic("Σ_GD of a chain is quadratic") })
	if tables = BoyceCodd(job, b, tables); len(tables) != n || Lost(job, b, tables).Len() > 0 {
		t.Errorf("got %d tables", len(tables))
	}
}
