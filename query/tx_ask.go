package query

import (
	"cmp"
	"context"
	"slices"

	"github.com/kbase/kbase/internal/planner"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// Entails is [KB.Entails] on what the edit has made so far, without a verdict. Its
// answer has the revision that the edit started from.
//
// It takes [AllowUnknown], [RequireConsistent] and [Horn], beside the options of the
// edit, and fails like [KB.Entails]. That does not fail the edit.
func (tx *Tx) Entails(r Rule, options ...Option) (answer Answer, err error) {
	err = tx.ask(tx.taking(options, asking), func(s *session) {
		s.planner().Ask(s.allowUnknown, func(a planner.Answerer) (err error) {
			answer, err = s.entails(a, &r)
			return err
		})
	})
	return answer, err
}

// Closure is [KB.Closure] on what the edit has made so far. It takes [Excluded] and
// the options of [Tx.Entails], and fails like that.
func (tx *Tx) Closure(set []string, options ...Option) (closure Closure, err error) {
	err = tx.ask(tx.taking(options, asking+"Excluded"), func(s *session) { closure = s.wholeClosure(set, nil) })
	return closure, err
}

// Consistent is [KB.Possible] for attributes to have, on what the edit has made so far.
// It takes [AllowUnknown] and [Horn], and fails like [Tx.Entails].
func (tx *Tx) Consistent(set []string, options ...Option) (bool, error) {
	answer, err := tx.Entails(Rule{Premise: set, Constraint: true}, append(slices.Clip(options), answerAnyway)...)
	return err == nil && !answer.Entailed, err
}

// answerAnyway overrides [RequireConsistent] in a question whether a set is possible.
func answerAnyway(s *settings) { s.requireConsistent = false }

// ask calls question in a session on the state that the edit has reached.
func (tx *Tx) ask(options []Option, question func(*session)) error {
	if err := cmp.Or(tx.err, context.Cause(tx.ctx)); err != nil {
		return err
	}
	tx.unrepeatable = true
	if tx.asked == nil {
		tx.asked = snapshot.Of(tx.base.Header)
	}
	// The cached artifacts are those of the state before, and building one would keep others waiting.
	s := tx.settings.with(options)
	s.method, s.cache.Bypass = MethodAuto, true
	return tx.kb.db.data.File.Name(store.Protect(func() error {
		return work.Run(tx.ctx, s.limits, func(job *work.Job) {
			s.inSession(tx.asked.Within(job, tx.base), question)
		})
	}))
}
