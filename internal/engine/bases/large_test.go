package bases

import (
	"context"
	"errors"
	"os"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/system/work"
)

func readShared(t testing.TB, name string) *format.Document {
	f, err := os.Open(oracle.SharedFile(t, name))
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	d, _, err := format.Read(t.Context(), name, f, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestKnownSizes(t *testing.T) {
	job := work.Unlimited(2)
	for name, want := range map[string]int{"zoo": 141, "vote": 849, "spect": 2169, "dbdata0": 1920, "flare": 3382, "18x18-17": 0, "mushroom": 2323} {
		gd := GDOfContext(job, readShared(t, "contexts/"+name+".cxt").Rows, All)
		if gd.Len() != want || !sameBase(GD(job, MinimumOfGD(job, gd)), gd) {
			t.Errorf("%s has %d rules, want %d, or they do not come back from a minimum base", name, gd.Len(), want)
		}
	}
	if got := GD(job, readShared(t, "rules/pibase.rules").Horn()).Len(); got != 549 {
		t.Errorf("pibase has %d rules, want 549", got)
	}
}

// A bit matrix of WordNet's nouns would take 800 MB.
func TestMemoryIsLinear(t *testing.T) {
	b := readShared(t, "rules/wordnet-nouns.rules").Horn()
	err := work.Run(t.Context(), work.Limits{Memory: 128 << 20}, func(job *work.Job) {
		chainer := engine.NewIndex(GD(job, b)).Chainer()
		for _, r := range b.All() {
			if !chainer.Entails(r) {
				t.Fatalf("%v is lost", r)
			}
		}
	})
	if err != nil {
		t.Error(err)
	}
}

// wideContext draws a context in which all n attributes tell objects apart.
func wideContext(n, objects int) *engine.Context {
	rng, rows := oracle.Seeded(n), make([]engine.Set, objects)
	for a := range int32(n) {
		for _, object := range oracle.RandomSet(rng, objects, 2) {
			rows[object] = append(rows[object], a)
		}
	}
	return engine.NewContext(n, rows...)
}

// Beyond the oracle's reach, the ways from rules and from a context check each other.
func TestWideContexts(t *testing.T) {
	for _, n := range []int{63, 64, 65, 128, 129, 260, 520, 1030} {
		k, rng := wideContext(n, 7), oracle.Seeded(n)
		gd := GDOfContext(work.Unlimited(3), k, All)
		if !sameBase(gd, GDOfContext(work.Unlimited(1), k, All)) || !sameBase(gd, GD(work.Unlimited(3), gd)) {
			t.Fatalf("%d attributes: the basis is not canonical", n)
		}
		chainer := engine.NewIndex(gd).Chainer()
		for range 200 {
			set := oracle.RandomSet(rng, n, 3)
			got, _ := chainer.Close(nil, set)
			if want, _ := k.Close(nil, set); got.Compare(want) != 0 {
				t.Fatalf("%d attributes: %v closes to %v, want %v", n, set, got, want)
			}
		}
	}
}

func TestCancelledSearchStops(t *testing.T) {
	rng, k := oracle.Seeded(1), engine.NewContext(100)
	for range 2000 {
		k.Add(oracle.RandomSet(rng, 100, 100))
	}
	ctx, cancel := context.WithCancel(t.Context())
	err := work.Run(ctx, work.Limits{Threads: 3, Progress: func(string, int64, int64) { cancel() }}, func(job *work.Job) {
		CountGD(job, k, All)
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// Σ_GD of these chains would take 800 MB.
func TestMinimumOfAChainWithAKnot(t *testing.T) {
	const n, z = 20_000, 20_002
	for name, knot := range map[string][]engine.Rule{
		"a constraint":        {{Premise: engine.Set{n, z}, Constraint: true}},
		"an impossible end":   {{Premise: engine.Set{n, n + 1}, Constraint: true}},
		"a cycle at its end":  {{Premise: engine.Set{n + 1}, Conclusion: engine.Set{z}}, {Premise: engine.Set{z}, Conclusion: engine.Set{n + 1}}},
		"a cycle at its head": {{Premise: engine.Set{2, 4}, Conclusion: engine.Set{0}}},
	} {
		b := engine.NewBase(z+1, knot...)
		for a := range int32(n) {
			b.Add(engine.Rule{Premise: engine.Set{a, a + 1}, Conclusion: engine.Set{a + 2}})
		}
		err := work.Run(t.Context(), work.Limits{Memory: 64 << 20}, func(job *work.Job) {
			if m := MinimumOfNearlyAcyclic(job, b); m == nil || m.Len() != b.Len() {
				t.Errorf("with %s there is no minimum base of %d rules", name, b.Len())
			}
		})
		if err != nil {
			t.Errorf("with %s: %v", name, err)
		}
	}
}
