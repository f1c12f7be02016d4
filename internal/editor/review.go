package editor

import (
	"math"

	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/planner"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// What an edit means, found before it is stored: whether it must be refused, and what its
// author should be told. That can take a search of any length. So each check first reads
// what it needs, in the transaction, and leaves a search that needs none.

// Bounds on searches that may be given up, in conflicts.
const (
	quickSearch  = 2_000  // for what only serves the cache; some milliseconds
	adviceSearch = 30_000 // for what only serves a warning; about a second
)

// A Review is of one recorded edit. It keeps the invariant that every example and every
// non-implication is possible.
type Review struct {
	Cache artifact.Policy

	// Thorough says that a warning refuses the edit, so no search for one may be given up.
	Thorough bool

	// Restores says that the edit goes back to an earlier state, which was reviewed then.
	Restores bool

	// Removed are rules that the edit took away, on the numbers after it, and StillFollow
	// gets the indices of those that the remaining rules give.
	Removed     []logic.Statement
	StillFollow []int

	// OnConflict is called with the rules after an edit that takes the last model away.
	OnConflict func(after *artifact.Deriver)

	checked    int
	after      *snapshot.Snapshot
	traits     *artifact.TraitsUpkeep // nil unless they are stored with the edit
	impossible []suspect
	proofs     []*logic.Proof // for the first few of those
	shared     []int32        // the rules that all these need
	conflict   bool
}

// A Search is the part of a check that needs no transaction.
type Search func(*work.Job)

var checks = []func(*Review, *work.Job, store.Edit) Search{
	(*Review).checkExamples, (*Review).checkNonImplications,
	(*Review).checkRemoved, (*Review).findConflict, (*Review).blameEdit, (*Review).explainConflict,
}

// Next returns the search to run before the next call, or nil once all is checked. Each
// call may be in another transaction, which has made the same edit of the same revision.
func (r *Review) Next(job *work.Job, edit store.Edit) (search Search) {
	if r.after == nil {
		r.after = snapshot.Of(edit.After.Header)
	}
	r.after.Header = edit.After.Header // each transaction draws new stamps for the same content
	for ; search == nil && r.impossible == nil && r.checked < len(checks); r.checked++ {
		search = checks[r.checked](r, job, edit)
	}
	if search == nil && r.impossible == nil && r.traits != nil {
		r.traits.Store(artifact.NewDeriver(r.after.Within(job, edit.After), r.Cache))
	}
	return search
}

// advise has find look into one side of the edit, for a warning. Horn rules are asked at
// once, since that reads only those which the question reaches.
func (r *Review) advise(reader *snapshot.Reader, find func(*artifact.Deriver)) Search {
	if !reader.NeedsSearch() {
		find(artifact.NewDeriver(reader, r.Cache))
		return nil
	}
	reader.Theory.Rules()
	reader.Names()
	steps := int64(adviceSearch)
	if r.Thorough {
		steps = math.MaxInt64
	}
	return func(job *work.Job) {
		job.Stage("rules checked", 1)
		job.Within(steps, func(job *work.Job) { find(artifact.NewDeriver(reader.Reader(job), artifact.Policy{Bypass: true})) })
	}
}

// follow says of each rule whether those of d give it.
func follow(d *artifact.Deriver, rules ...logic.Statement) []bool {
	follows := make([]bool, len(rules))
	ask := func(a planner.Answerer) error {
		for i, r := range rules {
			follows[i] = a.Follows(r)
		}
		return nil
	}
	if d.NeedsSearch() { // a new solver, so that the budget does not depend on what was asked before
		ask(planner.Answerer{Operator: d.Theory.Rules().Clauses(d.Job).Solver(d.Job)})
	} else {
		planner.Planner{Deriver: d}.Ask(false, ask)
	}
	return follows
}

func (r *Review) checkRemoved(job *work.Job, edit store.Edit) Search {
	if len(r.Removed) == 0 {
		return nil
	}
	stored := make([]bool, len(r.Removed))
	for i, rule := range r.Removed {
		stored[i] = len(edit.After.FindStatement(rule)) > 0
	}
	return r.advise(r.after.Within(job, edit.After), func(after *artifact.Deriver) {
		for i, follows := range follow(after, r.Removed...) {
			if follows && !stored[i] {
				r.StillFollow = append(r.StillFollow, i)
			}
		}
	})
}

var falsum = planner.Impossibility(logic.Statement{})

func (r *Review) findConflict(job *work.Job, edit store.Edit) Search {
	hasModel := edit.After.Witnesses() > 0 || edit.After.Constraints == 0
	if hasModel || !edit.TouchesTheory() {
		return nil
	}
	return r.advise(r.after.Within(job, edit.After), func(after *artifact.Deriver) { r.conflict = follow(after, falsum)[0] })
}

// blameEdit lets a conflict stand only if there was none before.
func (r *Review) blameEdit(job *work.Job, edit store.Edit) Search {
	if !r.conflict || edit.Before.Constraints == 0 {
		return nil
	}
	r.conflict = false
	return r.advise(snapshot.Within(job, edit.Before), func(before *artifact.Deriver) { r.conflict = !follow(before, falsum)[0] })
}

func (r *Review) explainConflict(job *work.Job, edit store.Edit) Search {
	if !r.conflict {
		return nil
	}
	return r.advise(r.after.Within(job, edit.After), r.OnConflict)
}
