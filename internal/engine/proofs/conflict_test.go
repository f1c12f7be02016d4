package proofs

import (
	"slices"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/engine/logic"
)

func TestConflictsAndWaysOutMeetTheirDefinitions(t *testing.T) {
	const attributes = 6
	rng := oracle.Seeded(2)
	for range 1500 {
		var models []oracle.Mask
		for range rng.IntN(12) {
			models = append(models, oracle.Mask(rng.IntN(1<<attributes)))
		}
		possible := func(given ...logic.Literal) bool {
			return slices.ContainsFunc(models, func(m oracle.Mask) bool { return logic.Side{Literals: given}.Holds(m.Set()) })
		}
		var choices []logic.Literal
		for _, l := range oracle.RandomSet(rng, 2*attributes, 7) {
			choices = append(choices, logic.Literal(l))
		}
		if possible(choices...) {
			continue
		}
		conflict := Conflict(possible, choices)
		for i := range conflict {
			if !slices.Contains(choices, conflict[i]) || !possible(slices.Delete(slices.Clone(conflict), i, i+1)...) {
				t.Fatalf("models %v: %v is no minimal part of %v", models, conflict, choices)
			}
		}
		if possible(conflict...) {
			t.Fatalf("models %v: %v is possible", models, conflict)
		}
		part := func(positions oracle.Mask) (literals []logic.Literal) {
			for i, l := range choices {
				if positions>>i&1 == 1 {
					literals = append(literals, l)
				}
			}
			return literals
		}
		var want [][]logic.Literal
		for _, way := range oracle.Sets(oracle.Minimal(oracle.System{N: len(choices)}.Where(func(dropped oracle.Mask) bool { return possible(part(^dropped)...) }))) {
			want = append(want, part(oracle.MaskOf(way)))
		}
		if got := WaysOut(job, possible, choices, 0); !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("models %v, choices %v: the ways out are %v, want %v", models, choices, got, want)
		}
		sameSize := func(got, want []logic.Literal) bool { return len(got) == len(want) }
		if got := WaysOut(job, possible, choices, 2); !slices.EqualFunc(got, want[:min(2, len(want))], sameSize) {
			t.Fatalf("models %v, choices %v: two ways out are %v, of %v", models, choices, got, want)
		}
	}
}
