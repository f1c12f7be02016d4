package query

import (
	"fmt"
	"strings"

	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/compare"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// KeepPossible refuses, with an [*ExcludedError], an edit after which no model has some
// attribute that was possible before, or is new.
func KeepPossible() Option { return func(s *settings) { s.keepPossible = true } }

// An ExcludedError says that [KeepPossible] refused an edit. It is an [ErrInconsistent].
type ExcludedError struct {
	Attributes []string    `json:"attributes"` // that would become impossible
	Why        Explanation `json:"why"`        // for the first of them
}

func (e *ExcludedError) Error() string {
	const most = 20
	listed := FormatSet(e.Attributes[:min(len(e.Attributes), most)])
	if more := len(e.Attributes) - most; more > 0 {
		listed += fmt.Sprintf(" and %d more", more)
	}
	return fmt.Sprintf("the edit would make %s impossible, so nothing is stored: %s\n%s",
		fault.Counted(len(e.Attributes), "attribute"), listed, strings.TrimSuffix(e.Why.ProofText(), "\n"))
}

// Unwrap returns [ErrInconsistent].
func (e *ExcludedError) Unwrap() error { return ErrInconsistent }

// checkPossible refuses an edit that makes attributes impossible, if that is asked for.
func (tx *Tx) checkPossible(e store.Edit, r *review) error {
	if !tx.keepPossible || e.After.Constraints == 0 || !e.TouchesTheory() {
		return nil
	}
	if r.searchedPossible {
		return r.excluded
	}
	before, after := snapshot.BothSides(e)
	origins := e.After.Origins(before.Width())
	err := tx.search(func() error {
		return work.Run(tx.ctx, tx.limits, func(job *work.Job) {
			x, y, union := compare.Align(job, before, after, origins)
			if impossible := union.Names(y.OwnImpossible(x)); len(impossible) > 0 {
				s := &session{artifact.NewDeriver(y.Reader, artifact.Policy{Bypass: true}), defaults()}
				r.excluded = &ExcludedError{impossible, s.whyByRules(s.goal(Rule{Premise: impossible[:1], Constraint: true}))}
			}
			r.searchedPossible = true
		})
	})
	if err != nil {
		return err
	}
	return r.excluded
}
