package editor

import (
	"context"
	"time"

	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/planner"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// What an edit means, found before it is stored: whether it must be refused, and what
// its author should be told.

// A Review says what to look for in an edit, and then what was found.
type Review struct {
	Limits work.Limits
	Cache  artifact.Policy

	// Thorough says that a warning refuses the edit, so no search for one may be given up.
	Thorough bool

	// Removed are rules that the edit took away, on the numbers after it, and StillFollow
	// has the indices of those that the remaining rules give.
	Removed     []logic.Statement
	StillFollow []int

	// OnConflict is called with the state after an edit that takes the last model away.
	OnConflict func(after *artifact.Deriver)
}

// An ImpossibleError refuses an edit after which no model would have the stated traits
// of some examples. Its proof and place are those of the first.
type ImpossibleError struct {
	Examples []string
	Proof    *logic.Proof
	Place    Place

	Names *names.Table
	Rules *snapshot.Rules
}

func (e *ImpossibleError) Error() string {
	return "the example " + fault.Quote(e.Examples[0]) + " would be impossible"
}

// Review checks a recorded edit against the invariant that every example is possible,
// and fills in r. It brings the known traits up to date, so that they are stored with
// the edit.
func (e *Editor) Review(ctx context.Context, edit store.Edit, r *Review) error {
	hasExamples := edit.After.Examples.Count > 0
	mayContradict := !hasExamples && edit.After.Constraints > 0 && edit.TouchesTheory() // an example has a model
	if !hasExamples && len(r.Removed) == 0 && !mayContradict {
		return nil
	}
	return work.Run(ctx, r.Limits, func(job *work.Job) {
		after := artifact.NewDeriver(snapshot.Within(job, edit.After), r.Cache)
		if hasExamples {
			e.refuseImpossible(after)
		}
		r.advise(after, func() {
			for i, follows := range follow(after, r.Removed...) {
				if follows && len(edit.After.FindStatement(r.Removed[i])) == 0 {
					r.StillFollow = append(r.StillFollow, i)
				}
			}
		})
		r.advise(after, func() {
			if mayContradict && contradictory(after) && !contradictory(artifact.NewDeriver(snapshot.Within(after.Job, edit.Before), r.Cache)) {
				r.OnConflict(after)
			}
		})
	})
}

// adviceTime bounds a search that only serves a warning, since others wait for the edit.
const adviceTime = time.Second

// advise calls find, and gives up after adviceTime where that may have to search.
func (r *Review) advise(d *artifact.Deriver, find func()) {
	if !d.NeedsSearch() || r.Thorough {
		find()
		return
	}
	ctx, cancel := context.WithTimeout(d.Context(), adviceTime)
	defer cancel()
	whole := d.Job
	err := whole.Try(ctx, func(part *work.Job) {
		d.Job = part
		find()
	})
	d.Job = whole
	d.Check()
	if ctx.Err() == nil {
		d.Must(err)
	}
}

// follow says of each rule whether those of d give it.
func follow(d *artifact.Deriver, rules ...logic.Statement) []bool {
	follows := make([]bool, len(rules))
	if len(rules) > 0 {
		planner.Planner{Deriver: d}.Ask(false, func(a planner.Answerer) error {
			for i, r := range rules {
				follows[i] = a.Follows(r)
			}
			return nil
		})
	}
	return follows
}

func contradictory(d *artifact.Deriver) bool {
	return d.Header.Constraints > 0 && follow(d, planner.Denial(logic.Statement{}))[0]
}

// refuseImpossible stops the job if no model fits some example.
func (e *Editor) refuseImpossible(d *artifact.Deriver) {
	impossible := artifact.Traits.Get(d).Impossible
	if len(impossible) == 0 {
		return
	}
	refusal := &ImpossibleError{Examples: d.Examples.Names().Names(impossible), Names: d.Names(), Rules: d.Theory.Rules()}
	theory := refusal.Rules.Clauses(d.Job)
	refusal.Proof = theory.Prover(d.Job).Contradiction(snapshot.Traits(d.Examples.Stated()(int(impossible[0]))))

	// Blame a trait that the edit states, or else the last of its rules in the proof.
	place, found := e.PlaceOfExample(refusal.Examples[0], refusal.Proof.Stated)
	for i := len(refusal.Proof.Sources) - 1; i >= 0 && !found; i-- {
		position, _ := theory.Rule(refusal.Proof.Sources[i])
		place, found = e.PlaceOfRule(refusal.Rules.ID(int(position)))
	}
	refusal.Place = place
	d.Fail(refusal)
}
