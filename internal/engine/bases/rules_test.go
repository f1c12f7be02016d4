package bases

import (
	"slices"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/system/work"
)

func rulesOf(b *engine.Base) (rules []engine.Rule) {
	for _, r := range b.All() {
		rules = append(rules, r)
	}
	return rules
}

func sameBase(a, b *engine.Base) bool {
	return a.Attributes() == b.Attributes() &&
		slices.EqualFunc(rulesOf(a), rulesOf(b), func(r, s engine.Rule) bool { return r.Compare(s) == 0 })
}

func without(b *engine.Base, i int) *engine.Base {
	return engine.NewBase(b.Attributes(), slices.Delete(rulesOf(b), i, i+1)...)
}

func gdOnTrie(job *work.Job, b *engine.Base) *engine.Base {
	t := newTrie(job, b)
	return t.gd(job, t.distinctPremises())
}

func TestGD(t *testing.T) {
	for b := range oracle.Bases(1500, 9) {
		job, want := work.Unlimited(2), oracle.OfBase(b).GD()
		for _, got := range []*engine.Base{gdOnSheets(job, b), gdOnTrie(job, b)} {
			if !sameBase(got, want) {
				t.Fatalf("%s:\ngot  %s\nwant %s", oracle.ShowBase(b), oracle.ShowBase(got), oracle.ShowBase(want))
			}
		}
	}
}

func TestSheetsAgreeWithTheTrie(t *testing.T) {
	for seed := range 6 {
		rng, n := oracle.Seeded(seed), []int{40, 64, 130}[seed%3]
		b := engine.NewBase(n)
		for range 3500 {
			r := engine.Rule{Premise: oracle.RandomSet(rng, n, 7), Conclusion: oracle.RandomSet(rng, n, 2)}
			if len(r.Premise) < 3 {
				continue
			}
			if seed%2 == 0 && rng.IntN(50) == 0 {
				r.Conclusion, r.Constraint = nil, true
			}
			b.Add(r)
		}
		job := work.Unlimited(1 + seed%3)
		if got, want := gdOnSheets(job, b), gdOnTrie(job, b); !sameBase(got, want) || want.Len() < lanes {
			t.Errorf("seed %d: %d rules against %d", seed, got.Len(), want.Len())
		}
	}
}

func TestGDOfSurveyExamples(t *testing.T) {
	for _, e := range oracle.Examples {
		if got := oracle.ShowBase(GD(work.Unlimited(1), oracle.ParseBase(e.N, e.Rules))); got != e.GD {
			t.Errorf("%s: got %s, want %s", e.Name, got, e.GD)
		}
	}
}

func TestQuasiclosure(t *testing.T) {
	for b := range oracle.Bases(200, 6) {
		s := oracle.OfBase(b)
		gd := s.GD()
		for m := range s.All() + 1 {
			closure, consistent := s.Close(m)
			want := m
			for before := ^m; before != want; {
				before = want
				for _, part := range s.Where(func(part oracle.Mask) bool { return part.In(before) }) {
					if c, ok := s.Close(part); c != closure || ok != consistent {
						want |= c
					}
				}
			}
			if got, ok := Quasiclosure(work.Unlimited(1), gd, m.Set()); !slices.Equal(got, want.Set()) || ok != consistent {
				t.Fatalf("%s: %v gives %v, %v; want %v, %v", oracle.ShowBase(gd), m.Set(), got, ok, want.Set(), consistent)
			}
		}
	}
}

func redundantByDefinition(b *engine.Base) (positions []int) {
	for i, r := range b.All() {
		if oracle.OfBase(without(b, i)).Entails(r) {
			positions = append(positions, i)
		}
	}
	return positions
}

func TestRedundant(t *testing.T) {
	for b := range oracle.Bases(600, 7) {
		if got, want := Redundant(work.Unlimited(2), b), redundantByDefinition(b); !slices.Equal(got, want) {
			t.Fatalf("%s: got %v, want %v", oracle.ShowBase(b), got, want)
		}
	}
}

func TestNonredundant(t *testing.T) {
	for b := range oracle.Bases(600, 7) {
		rest := b
		for i := b.Len() - 1; i >= 0; i-- {
			if others := without(rest, i); oracle.OfBase(others).Entails(b.Rule(i)) {
				rest = others
			}
		}
		want := engine.NewBase(b.Attributes())
		for _, r := range rest.All() {
			r.Conclusion = r.Conclusion.Minus(r.Premise)
			want.Add(r)
		}
		if got := Nonredundant(work.Unlimited(2), b); !sameBase(got, want) {
			t.Fatalf("%s:\ngot  %s\nwant %s", oracle.ShowBase(b), oracle.ShowBase(got), oracle.ShowBase(want))
		}
	}
}

func TestMinimum(t *testing.T) {
	for b := range oracle.Bases(800, 8) {
		s, got := oracle.OfBase(b), Minimum(work.Unlimited(2), b)
		if !oracle.OfBase(got).Equal(s) || got.Len() != s.GD().Len() || !sameBase(got, got.Sorted()) {
			t.Fatalf("%s: %s is no sorted minimum base", oracle.ShowBase(b), oracle.ShowBase(got))
		}
		for i, r := range got.All() {
			for _, a := range r.Premise.Union(r.Conclusion) {
				shorter := without(got, i)
				gone := engine.Set{a}
				shorter.Add(engine.Rule{Premise: r.Premise.Minus(gone), Conclusion: r.Conclusion.Minus(gone), Constraint: r.Constraint})
				if oracle.OfBase(shorter).Equal(s) {
					t.Fatalf("%s: rule %d can do without %d", oracle.ShowBase(got), i, a+1)
				}
			}
		}
	}
}

func TestMinimumByLevels(t *testing.T) {
	job := work.Unlimited(2)
	for seed := range 3000 {
		rng, n := oracle.Seeded(seed), 2+seed%14
		b, name := engine.NewBase(n), rng.Perm(n)
		for range rng.IntN(3 * n) {
			cut := rng.IntN(n)
			var premise, conclusion []int32
			for range min(cut, 1+rng.IntN(3)) {
				premise = append(premise, int32(name[rng.IntN(cut)]))
			}
			for range 1 + rng.IntN(2) {
				conclusion = append(conclusion, int32(name[cut+rng.IntN(n-cut)]))
			}
			b.Add(engine.Rule{Premise: engine.NewSet(premise...), Conclusion: engine.NewSet(conclusion...)})
		}
		if got, want := MinimumOfAcyclic(job, b), Minimum(job, b); got == nil || !sameBase(got, want) {
			t.Fatalf("%s: got %v, want %s", oracle.ShowBase(b), got, oracle.ShowBase(want))
		}
		for range 1 + rng.IntN(4) {
			if r := oracle.RandomRule(rng, n, true); len(r.Premise) > 0 {
				b.Add(r)
			}
		}
		if got, want := minimumByLevels(job, b, b.Len()), Minimum(job, b); got != nil && !sameBase(got, want) {
			t.Fatalf("%s: got %s, want %s", oracle.ShowBase(b), oracle.ShowBase(got), oracle.ShowBase(want))
		}
	}
	for b := range oracle.Bases(800, 8) {
		if got := minimumByLevels(job, b, b.Len()); got != nil && !sameBase(got, Minimum(job, b)) {
			t.Fatalf("%s: got %s", oracle.ShowBase(b), oracle.ShowBase(got))
		}
	}
}

func TestMeasure(t *testing.T) {
	for rules, want := range map[string]Measures{
		"12 → 34, 135 → 2, 4 → 26": {Rules: 3, Size: 11, Left: 6, Right: 5, Literals: 14}, // (18)
		"∅ → 12, 34 → false":       {Rules: 2, Size: 4, Left: 2, Right: 2, Literals: 4},
	} {
		if got := Measure(oracle.ParseBase(6, rules)); got != want {
			t.Errorf("%s: got %+v, want %+v", rules, got, want)
		}
	}
}
