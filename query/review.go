package query

import (
	"fmt"
	"strings"

	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// An ImpossibleError says that an edit was refused because no model would have the
// stated traits of an example. It is an [ErrInconsistent]. If a line of a file is the
// cause, it comes within a [*SyntaxError] that names the line.
type ImpossibleError struct {
	Example string      `json:"example"`
	Why     Explanation `json:"why"`
	Others  []string    `json:"others"` // further examples that would be impossible

	// NonImplication says that those are not examples, but non-implications whose rules
	// would follow. Each is cited by its label, or else by its text.
	NonImplication bool `json:"nonImplication,omitempty"`
}

func (e *ImpossibleError) Error() string {
	others := ""
	if len(e.Others) > 0 {
		others = " (and " + fault.Counted(len(e.Others), "other") + ")"
	}
	return fmt.Sprintf("%s%s would be impossible, so nothing is stored:\n%s",
		witnessTitle(e.Example, e.NonImplication), others, strings.TrimSuffix(e.Why.ProofText(), "\n"))
}

// Unwrap returns [ErrInconsistent].
func (e *ImpossibleError) Unwrap() error { return ErrInconsistent }

// A review holds what the searches have found about an edit of one revision. It is kept
// from one turn at the file to the next.
type review struct {
	editor.Review
	stamp    uint64 // of that revision, or 0 for a new knowledge base
	removed  []Rule // Removed, by name
	conflict []Rule
	effect   *Difference

	searchedPossible bool  // the search for KeepPossible has ended
	excluded         error // its refusal, if any
}

// reviewOf returns the review under way if that is of the same revision, or starts one.
func (tx *Tx) reviewOf(e store.Edit) *review {
	stamp := e.Before.Text
	if tx.isNew {
		stamp = 0
	}
	if tx.reviewing != nil && tx.reviewing.stamp == stamp {
		return tx.reviewing
	}
	r := &review{stamp: stamp, conflict: []Rule{}}
	tx.reviewing = r
	r.Cache, r.Thorough, r.Restores = tx.cache, tx.keepConsistent || tx.strict, tx.undone != nil
	r.OnConflict = func(after *artifact.Deriver) {
		s := &session{after, defaults()}
		r.conflict = mapped(s.whyByRules(s.goal(Rule{Constraint: true})).Proof, func(step Step) Rule { return step.Rule })
	}
	for _, rule := range tx.removed {
		if s, err := resolveStatement(snapshot.OnFile{Base: e.After}, rule); err == nil {
			r.removed, r.Removed = append(r.removed, rule), append(r.Removed, s)
		}
	}
	return r
}

// review refuses a recorded edit, or fills in what tx.change says of its meaning.
func (tx *Tx) review(e store.Edit) error {
	r := tx.reviewOf(e)
	for {
		var search editor.Search
		if err := work.Run(tx.ctx, tx.limits, func(job *work.Job) { search = r.Next(job, e) }); err != nil {
			return err
		}
		if search == nil {
			break
		}
		if err := tx.search(func() error { return work.Run(tx.ctx, tx.limits, search) }); err != nil {
			return err
		}
	}
	tx.change.StillFollow, tx.change.Conflict = mapped(r.StillFollow, func(i int) Rule { return r.removed[i] }), r.conflict
	if refusal := tx.editor.Refusal(&r.Review, e.Before); refusal != nil {
		return impossibleError(e.After.AttributeNames(), refusal)
	}
	if len(r.conflict) > 0 && r.Thorough {
		return fault.New(ErrInconsistent, "the edit would make %s inconsistent, so nothing is stored", fault.Quote(e.After.Name))
	}
	return tx.checkPossible(e, r)
}

func impossibleError(table *names.Table, r *editor.Refusal) error {
	err := &ImpossibleError{r.Examples[0], traitExplanation(table, r.Rules, r.Proof), r.Examples[1:], r.NonImplications}
	place := r.Place.String()
	if place == "" {
		return err
	}
	// A syntax error words itself on one line, which would run the proof together.
	return fault.New(diagnostic.At(r.Place, err), "%s: %v", place, err)
}
