package snapshot_test

import (
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/fixture"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
)

// Finding the nearest names reads them all, which only the first typo should pay for.
func TestAnUnknownNameLeavesTheNamesLoaded(t *testing.T) {
	source := fixture.New(t)
	fixture.AddRules(t, source, 3, engine.Rule{Premise: engine.Set{0}, Conclusion: engine.Set{1}})
	err := source.Read(t.Context(), work.Limits{}, func(r *snapshot.Reader) {
		r.Theory.(snapshot.RuleTheory).Probe(func(_ *snapshot.Probe, d snapshot.Dictionary) error { return snapshot.Unknown(d, "typo") })
	})
	if err == nil || !source.Last().NamesLoaded() {
		t.Errorf("the names are not kept after %v", err)
	}
}
