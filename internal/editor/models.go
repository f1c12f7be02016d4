package editor

import (
	"context"
	"iter"
	"slices"
	"sync"
	"time"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// comparisonTime bounds how long an edit may spend, while others wait, on showing
// that it keeps the models. Past that the artifacts go stale.
const comparisonTime = 5 * time.Second

// KeepsModels reports whether an edit is sure to leave the models as they were, and
// also those of the Horn rules alone, of which some artifacts are made. It looks
// only if there is an artifact to keep.
func KeepsModels(ctx context.Context, limits work.Limits, e store.Edit) (keeps bool) {
	if !e.TouchesTheory() {
		return true
	}
	worthwhile := slices.ContainsFunc(e.Before.Artifacts, func(a store.Artifact) bool { return !a.OfText && e.Before.SameTheory(&a) })
	sameKind := (e.Before.Kind == store.Context) == (e.After.Kind == store.Context)
	if !worthwhile || !sameKind || e.Before.Attributes.Count != e.After.Attributes.Count || e.ChangesDuals() {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, comparisonTime)
	defer cancel()
	rules, objects := e.Rules(), e.Objects()
	err := work.Run(ctx, limits, func(job *work.Job) {
		job.Within(quickSearch, func(job *work.Job) {
			keeps = admitsRules(job, e.Before, rules.Added) && admitsObjects(job, e.Before, objects.Added) &&
				admitsRules(job, e.After, rules.Removed) && admitsObjects(job, e.After, objects.Removed)
		})
	})
	return keeps && err == nil
}

// admitsObjects reports whether the row of each object is a model of the context b.
func admitsObjects(job *work.Job, b *store.Base, objects iter.Seq[store.Object]) bool {
	operator := sync.OnceValue(func() engine.Operator { return snapshot.Within(job, b).Theory.Operator() })
	for o := range objects {
		job.Check()
		row := o.Row(nil)
		if closure, _ := operator().Close(nil, row); len(closure) > len(row) {
			return false
		}
	}
	return true
}

// admitsRules reports whether the rules and their duals follow from b, and those
// that are Horn from the Horn rules of b.
func admitsRules(job *work.Job, b *store.Base, rules iter.Seq[written.Rule]) bool {
	stored := sync.OnceValue(func() *snapshot.Rules { return snapshot.ReadRules(b) })
	chainer := sync.OnceValue(func() engine.Operator {
		if b.NonHorn == 0 {
			return snapshot.NewProbe(b)
		}
		horn, _ := stored().Ungrouped()
		return engine.NewIndex(horn).Chainer()
	})
	follows := func(s logic.Statement) (follows bool) {
		if s.Horn() {
			if s.Group != 0 {
				return false // finding out would take each pair
			}
			horn, _ := s.Split()
			return !slices.ContainsFunc(horn, func(r engine.Rule) bool { return !chainer().Entails(r) })
		}
		stored().Solve(job, func(solver *logic.Solver) { follows = solver.Follows(s) })
		return follows
	}
	duals := b.DualMap()
	for r := range rules {
		job.Check()
		dual, paired := r.Dual(duals)
		if len(b.FindStatement(r.Statement)) == 0 && (!follows(r.Statement) || paired && !follows(dual)) {
			return false
		}
	}
	return true
}
