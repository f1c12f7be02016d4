// Package proofs explains an entailment by stored rules: a proof with no rule to
// spare, and the minimal sets of rules without which there is none.
//
// Its own algorithms chain forward through Horn rules; package logic has those that
// search through clauses. The choice between them depends on what the rules that bear
// on the goal say, and never on their spelling or on the other rules.
package proofs

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/propagation"
	"github.com/kbase/kbase/internal/system/work"
)

// Rules are numbered as the sources of a [logic.Theory]: the rules, then their duals.
type Rules interface {
	Len() int
	Sources() int
	Source(source int) (s logic.Statement, rule int32)

	// Ungrouped returns what the Horn sources say that are no groups, and the source of each
	// of those Horn rules in ascending order, or nil if rule i is source i.
	Ungrouped() (horn *engine.Base, origins []int32)
}

// toSources replaces positions in a base by their origins.
func toSources(positions, origins []int32) []int32 {
	for i := 0; origins != nil && i < len(positions); i++ {
		positions[i] = origins[positions[i]]
	}
	return positions
}

// rulesOf returns the rules that sources go with.
func rulesOf(rules Rules, sources []int32) engine.Set {
	owners := slices.Clone(sources)
	for i, source := range sources {
		if int(source) >= rules.Len() {
			_, owners[i] = rules.Source(int(source))
		}
	}
	return engine.NewSet(owners...)
}

// withDuals returns the sources that go with some rules: they, and then their duals.
func withDuals(rules Rules, chosen engine.Set) []int32 {
	sources := slices.Clone(chosen)
	for source := rules.Len(); source < rules.Sources(); source++ {
		if _, rule := rules.Source(source); chosen.Has(rule) {
			sources = append(sources, int32(source))
		}
	}
	return sources
}

// theoryOf returns the theory whose source i is sources[i], which come from withDuals.
func theoryOf(job *work.Job, rules Rules, sources []int32) *logic.Theory {
	var statements logic.Statements
	var duals []logic.Dual
	for _, source := range sources {
		job.Check()
		if s, rule := rules.Source(int(source)); rule == source {
			statements = append(statements, s)
		} else {
			of, _ := slices.BinarySearch(sources, rule)
			duals = append(duals, logic.Dual{Statement: s, Of: int32(of)})
		}
	}
	horn, _ := rules.Ungrouped()
	return logic.TheoryOf(job, horn.Attributes(), statements, duals)
}

// relaxed returns a base that derives at least what any model is forced to have, with
// the origins of its rules. The Horn ones come first. The rest are the other
// clauses, read with "and" in the place of "or".
func relaxed(job *work.Job, rules Rules) (*engine.Base, []int32) {
	horn, origins := rules.Ungrouped()
	var more []engine.Rule
	all := slices.Clip(origins)
	for source, at := int32(0), 0; origins != nil && int(source) < rules.Sources(); source++ {
		job.Check()
		start := at
		for at < len(origins) && origins[at] == source {
			at++
		}
		if at == start {
			s, _ := rules.Source(int(source))
			for _, r := range s.Relaxed() {
				more, all = append(more, r), append(all, source)
			}
		}
	}
	if more == nil {
		return horn, origins
	}
	b := engine.NewBase(horn.Attributes())
	for _, r := range horn.All() {
		b.Add(r)
	}
	for _, r := range more {
		b.Add(r)
	}
	return b, all
}

// bearing returns the positions of the rules that can fire from the given attributes,
// and lead to a wanted one or to false. It also marks the attributes that lead there.
//
// No other rule matters to a proof or a repair: a counterexample satisfies them all once
// it lacks what cannot be derived, and has the rest of what leads nowhere.
func bearing(job *work.Job, b *engine.Base, given, wanted engine.Set) (positions []int32, leading []bool) {
	core := propagation.New(b)
	derive := func(set engine.Set) {
		for _, a := range set {
			core.Put(a, propagation.In)
		}
	}
	derive(given)
	for r, missing := range core.Missing {
		if missing == 0 {
			derive(b.Conclusion(r))
		}
	}
	for core.Pending() {
		job.Check()
		_, ready := core.Step(0)
		for _, r := range ready {
			derive(b.Conclusion(int(r)))
		}
	}

	leading = make([]bool, b.Attributes())
	bears, queue := make([]bool, b.Len()), slices.Clone(wanted)
	take := func(r int) {
		if core.Missing[r] == 0 && !bears[r] {
			bears[r], queue = true, append(queue, b.Premise(r)...)
		}
	}
	for r := 0; b.Constrained() && r < b.Len(); r++ {
		if b.Rule(r).Constraint {
			take(r)
		}
	}
	for makers := propagation.InConclusions(b); len(queue) > 0; {
		job.Check()
		a := queue[len(queue)-1]
		if queue = queue[:len(queue)-1]; !leading[a] {
			leading[a] = true
			for _, r := range makers.Of(a) {
				take(int(r))
			}
		}
	}
	return slices.DeleteFunc(engine.Universe(b.Len()), func(r int32) bool { return !bears[r] }), leading
}
