package query

import (
	"context"
	"sync"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/planner"
	"github.com/kbase/kbase/internal/snapshot"
)

// A Reasoner answers questions on attribute numbers, in memory and without
// allocating. It stays on the revision that it was made from, whatever is edited
// later, and holds no lock. Each goroutine needs its own; see [Reasoner.Clone].
type Reasoner struct {
	engine.Operator
	Plan Plan

	guard  planner.Guard // which is the Operator too, if an option needs it
	shared *reasoning
}

// A reasoning is what the clones of a reasoner share.
type reasoning struct {
	names                           *names.Table
	rows                            *engine.Context
	operator                        func() engine.Operator
	allowUnknown, requireConsistent bool

	mutex     sync.Mutex
	numbering *snapshot.Numbering // of all that Set was given
}

// Reasoner loads what many questions need. It takes [Using], [AllowUnknown] and
// [RequireConsistent], which then hold for all that the reasoner is asked. It
// fails with [ErrInvalid] for an unknown method.
func (kb *KB) Reasoner(ctx context.Context, options ...Option) (*Reasoner, error) {
	return derive(ctx, kb, options, func(s *session) *Reasoner {
		operator, plan := s.planner().Operators()
		shared := &reasoning{names: s.Names(), operator: operator, allowUnknown: s.allowUnknown, requireConsistent: s.requireConsistent}
		shared.numbering = snapshot.NewNumbering(s.Names(), s.Width(), s.allowUnknown)
		if s.allowUnknown {
			shared.rows = s.Examples.Rows()
		}
		return shared.reasoner(planOf(plan))
	})
}

func (s *reasoning) reasoner(plan Plan) *Reasoner {
	guard := planner.Guard{Operator: s.operator(), Rows: s.rows, RequireConsistent: s.requireConsistent}
	if s.allowUnknown || s.requireConsistent {
		return &Reasoner{guard, plan, guard, s}
	}
	return &Reasoner{guard.Operator, plan, guard, s}
}

// Clone returns a reasoner for another goroutine, which shares the loaded data.
func (r *Reasoner) Clone() *Reasoner { return r.shared.reasoner(r.Plan) }

// The next three have value receivers, so that a Reasoner is an engine.Operator as its pointer is.

// Entails reports whether every model satisfies a rule from [Reasoner.Rule], or one
// made of sets from [Reasoner.Set]. An impossible premise entails everything, but
// with [RequireConsistent] it entails only false.
func (r Reasoner) Entails(rule engine.Rule) bool { return r.Operator.Entails(rule) }

// Close appends all that follows from set to dst[:0], which must not overlap set.
// If no model has the set, it returns dst[:0] and false.
func (r Reasoner) Close(dst, set engine.Set) (closure engine.Set, consistent bool) {
	return r.Operator.Close(dst, set)
}

// Attributes returns the number of attributes, which are numbered from 0.
func (r Reasoner) Attributes() int { return r.Operator.Attributes() }

// Set returns the numbers of attributes. An unknown name is an [*UnknownError].
// With [AllowUnknown] it gets a number after those of the attributes, which the
// reasoner and its clones remember; [Reasoner.Rule] needs no such memory.
func (r *Reasoner) Set(attributes ...string) (engine.Set, error) {
	s := r.shared
	if s.allowUnknown {
		s.mutex.Lock()
		defer s.mutex.Unlock()
	}
	return s.numbering.Set(attributes)
}

// Rule returns a rule on numbers, for [Reasoner.Entails]. A rule that is not one
// Horn rule is an [ErrInvalid].
//
// An unknown name is an [*UnknownError]. With [AllowUnknown] the result is instead a
// rule without such names that has the same answer. With [RequireConsistent] an
// impossible premise is an [ErrInconsistent], and "not" or "or" an [ErrInvalid].
func (r *Reasoner) Rule(rule Rule) (numbered engine.Rule, err error) {
	s := r.shared
	numbered, err = numberRule(rule, snapshot.NewNumbering(s.names, s.names.Len(), s.allowUnknown).Set)
	switch {
	case err != nil:
		return engine.Rule{}, err
	case s.requireConsistent && !rule.isPlain():
		return engine.Rule{}, fault.Invalid("a reasoner that requires consistency takes plain rules only, and %v is none; ask KB.Entails", rule)
	case s.requireConsistent && !r.guard.Possible(numbered.Premise):
		return engine.Rule{}, errImpossible(&rule)
	case s.allowUnknown:
		return r.guard.Known(numbered), nil
	}
	return numbered, nil
}

// Names returns the names of attributes.
func (r *Reasoner) Names(set engine.Set) []string {
	s := r.shared
	if !s.allowUnknown {
		return s.names.Names(set)
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.numbering.Names(set)
}
