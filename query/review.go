package query

import (
	"errors"
	"fmt"
	"strings"

	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/store"
)

// An ImpossibleError says that an edit was refused because no model would have the
// stated traits of an example. It is an [ErrInconsistent]. If a line of a file is the
// cause, it comes within a [*SyntaxError] that names the line.
type ImpossibleError struct {
	Example string      `json:"example"`
	Why     Explanation `json:"why"`
	Others  []string    `json:"others"` // further examples that would be impossible
}

func (e *ImpossibleError) Error() string {
	others := ""
	if len(e.Others) > 0 {
		others = " (and " + fault.Counted(len(e.Others), "other") + ")"
	}
	return fmt.Sprintf("the example %s%s would be impossible, so nothing is stored:\n%s",
		fault.Quote(e.Example), others, strings.TrimSuffix(e.Why.ProofText(), "\n"))
}

// Unwrap returns [ErrInconsistent].
func (e *ImpossibleError) Unwrap() error { return ErrInconsistent }

// review has a recorded edit reviewed, and names what that finds.
func (tx *Tx) review(e store.Edit) error {
	r := editor.Review{Limits: tx.limits, Cache: tx.cache, Thorough: tx.keepConsistent || tx.strict, OnConflict: tx.noteConflict}
	var removed []Rule
	for _, rule := range tx.removed {
		if s, err := resolveStatement(snapshot.OnFile{Base: e.After}, rule); err == nil {
			removed, r.Removed = append(removed, rule), append(r.Removed, s)
		}
	}
	err := tx.editor.Review(tx.ctx, e, &r)
	tx.change.StillFollow = mapped(r.StillFollow, func(i int) Rule { return removed[i] })
	impossible, refused := errors.AsType[*editor.ImpossibleError](err)
	if !refused {
		return err
	}
	refusal := &ImpossibleError{impossible.Examples[0], traitExplanation(impossible.Names, impossible.Rules, impossible.Proof), impossible.Examples[1:]}
	if impossible.Place.String() == "" {
		return refusal
	}
	// A syntax error words itself on one line, which would run the proof together.
	return fault.New(impossible.Place.Locate(refusal), "%v: %v", impossible.Place, refusal)
}

// noteConflict finds the rules that contradict each other after the edit.
func (tx *Tx) noteConflict(after *artifact.Deriver) {
	s := &session{after, defaults()}
	tx.change.Conflict = mapped(s.whyByRules(s.goal(Rule{Constraint: true})).Proof, func(step Step) Rule { return step.Rule })
	if tx.keepConsistent || tx.strict {
		s.Fail(fault.New(ErrInconsistent, "the edit would make %s inconsistent, so nothing is stored", s.Title()))
	}
}
