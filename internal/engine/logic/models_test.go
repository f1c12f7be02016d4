package logic

import (
	"slices"
	"testing"

	"github.com/kbase/kbase/engine"
)

func TestModelsAreListedInLecticOrder(t *testing.T) {
	lectic := func(x, y engine.Set) int {
		for a := int32(0); ; a++ {
			if x.Has(a) != y.Has(a) {
				return map[bool]int{false: -1, true: 1}[x.Has(a)]
			}
		}
	}
	for seed := range uint64(600) {
		s := newSample(seed, 8, 24)
		given := s.literals(s.rng.IntN(3))
		var got []engine.Set
		for model := range s.Models(job, given...) {
			got = append(got, slices.Clone(model))
		}
		if want := slices.SortedFunc(slices.Values(s.models(allSources, given...)), lectic); !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%v\ngiven %v: listed %v, want %v", s, given, got, want)
		}
	}
}
