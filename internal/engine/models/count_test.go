package models

import (
	"iter"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/system/work"
)

func take(sets iter.Seq[engine.Set], count int) (taken []engine.Set) {
	for set := range sets {
		if taken = append(taken, set); len(taken) == count {
			break
		}
	}
	return taken
}

// uniform checks by Pearson's test, at six standard deviations, that samples come
// evenly from want and from nowhere else.
func uniform(t *testing.T, name string, samples iter.Seq[engine.Set], want []oracle.Mask) {
	t.Helper()
	const expected = 40
	seen := map[oracle.Mask]float64{}
	for _, set := range take(samples, max(1, expected*len(want))) {
		if seen[oracle.MaskOf(set)]++; !slices.Contains(want, oracle.MaskOf(set)) || !slices.IsSorted(set) {
			t.Fatalf("%s: drew %v", name, set)
		}
	}
	chiSquare, cells := 0.0, float64(len(want))
	for _, m := range want {
		chiSquare += (seen[m] - expected) * (seen[m] - expected) / expected
	}
	if len(seen) != len(want) || chiSquare > cells+6*math.Sqrt(2*cells)+6 {
		t.Fatalf("%s: drew %v", name, seen)
	}
}

func TestCountAndSample(t *testing.T) {
	job, rng := work.Unlimited(2), oracle.Seeded(1)
	check := func(name string, s oracle.System, count func(in, out engine.Set) *big.Int, sample func(in, out engine.Set) iter.Seq[engine.Set]) {
		for _, most := range []int{0, 2} {
			in, out := oracle.RandomSet(rng, s.N, rng.IntN(most+1)), oracle.RandomSet(rng, s.N, rng.IntN(most+1))
			name := name + " given " + oracle.ShowSets(in, out)
			want := slices.DeleteFunc(slices.Clone(s.Models), func(m oracle.Mask) bool {
				return !oracle.MaskOf(in).In(m) || m&oracle.MaskOf(out) != 0
			})
			if got := count(in, out); got.Int64() != int64(len(want)) {
				t.Fatalf("%s: %v models, want %d", name, got, len(want))
			}
			if rng.IntN(8) == 0 {
				uniform(t, name, sample(in, out), want)
			}
		}
	}
	for b := range oracle.Bases(500, 8) {
		check(oracle.ShowBase(b), oracle.OfBase(b),
			func(in, out engine.Set) *big.Int { return Count(job, RulesOf(b), in, out) },
			func(in, out engine.Set) iter.Seq[engine.Set] { return Sample(job, RulesOf(b), in, out, 7) })
	}
	for k := range oracle.Contexts(500, 8) {
		check(oracle.ShowSets(oracle.Rows(k)...), oracle.OfContext(k),
			func(in, out engine.Set) *big.Int { return CountOfContext(job, k, in, out, 0) },
			func(in, out engine.Set) iter.Seq[engine.Set] { return SampleOfContext(job, k, in, out, 7) })
	}
}

// A wide base with few models, so that every way to them can be compared.
func TestWideBasesAgree(t *testing.T) {
	one, three, rng := work.Unlimited(1), work.Unlimited(3), oracle.Seeded(2)
	for _, n := range []int{70, 140} {
		b := engine.NewBase(n, engine.Rule{Premise: engine.Set{int32(n) - 2, int32(n) - 1}, Constraint: true})
		for a := int32(3); int(a) < n; a++ {
			b.Add(engine.Rule{Premise: engine.Set{a}, Conclusion: engine.NewSet(a-3, max(a-4-rng.Int32N(9), 0))})
			b.Add(engine.Rule{Premise: engine.Set{a - 2, a - 1}, Conclusion: engine.Set{max(a-5, 0)}})
		}
		want := big.NewInt(int64(len(take(List(one, b), -1))))
		m, rows := Irreducible(three, b), AllRows(one, b)
		sameSets(t, "from rows", oracle.Rows(IrreducibleOfRows(three, rows)), oracle.Rows(m))
		sameSets(t, "on one thread", oracle.Rows(Irreducible(one, b)), oracle.Rows(m))
		for i, got := range []*big.Int{
			rows.Count(), Count(one, RulesOf(b), nil, nil), Count(three, RulesOf(b), nil, nil),
			CountOfContext(one, m, nil, nil, 0), CountOfContext(three, m, nil, nil, 0),
			big.NewInt(int64(len(take(ListOfContext(one, m, nil, nil, 0), -1)))),
		} {
			if got.Cmp(want) != 0 {
				t.Errorf("%d attributes, way %d: %v models, want %v", n, i, got, want)
			}
		}
		sameSets(t, "samples", take(Sample(three, RulesOf(b), nil, nil, 1), 20), take(Sample(one, RulesOf(b), nil, nil, 1), 20))
		sameSets(t, "samples of M(F)", take(SampleOfContext(three, m, nil, nil, 1), 20), take(SampleOfContext(one, m, nil, nil, 1), 20))
	}
}

func TestCountOfPowerSet(t *testing.T) {
	job, want := work.Unlimited(2), new(big.Int).Lsh(big.NewInt(1), 200)
	if got := CountOfContext(job, Irreducible(job, engine.NewBase(200)), nil, nil, 0); got.Cmp(want) != 0 {
		t.Errorf("%v closed sets, want %v", got, want)
	}
}
