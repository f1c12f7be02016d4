package query

import (
	"context"
	"sync"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/planner"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
)

// A Reasoner answers questions in memory: Horn ones on attribute numbers, without
// allocating, and any by name, with [Reasoner.Follows] and [Reasoner.ClosureOf]. It stays
// on the revision that it was made from, whatever is edited later, and holds no lock.
// Each goroutine needs its own; see [Reasoner.Clone].
type Reasoner struct {
	engine.Operator
	Plan Plan

	guard  planner.Guard // which is the Operator too, if an option needs it
	solver *logic.Solver // made when first needed; it remembers the last choices
	shared *reasoning
}

// A reasoning is what the clones of a reasoner share.
type reasoning struct {
	names    *names.Table
	rows     *engine.Context
	operator func() engine.Operator
	rules    *snapshot.Rules // if they need a solver to say what a choice rules out
	settings

	mutex   sync.Mutex
	numbers *snapshot.Numbering // keeps the numbers that Set has given to unknown names
}

// Reasoner loads what many questions need. It takes [Using], [AllowUnknown], [Horn] and
// [RequireConsistent], which then hold for all that the reasoner is asked. It
// fails with [ErrInvalid] for an unknown method.
func (kb *KB) Reasoner(ctx context.Context, options ...Option) (*Reasoner, error) {
	return derive(ctx, kb, kb.taking(options, asking+"Using"), func(s *session) *Reasoner {
		operator, plan := s.planner().Operators()
		shared := &reasoning{names: s.Names(), operator: operator, settings: s.settings, rows: s.Examples.Rows()}
		shared.excluded = true
		shared.numbers = snapshot.NewNumbering(s.Names(), s.Width(), s.allowUnknown)
		if s.NeedsSearch() || s.Header.Constraints > 0 {
			shared.rules = s.Counting()
		}
		return shared.reasoner(planOf(plan))
	})
}

func (s *reasoning) reasoner(plan Plan) *Reasoner {
	guard := planner.Guard{Operator: s.operator(), Rows: s.rows, RequireConsistent: s.requireConsistent}
	if s.allowUnknown || s.requireConsistent {
		return &Reasoner{Operator: guard, Plan: plan, guard: guard, shared: s}
	}
	return &Reasoner{Operator: guard.Operator, Plan: plan, guard: guard, shared: s}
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
	return s.numbers.Set(attributes)
}

// Rule returns a rule on numbers, for [Reasoner.Entails]. A rule that is not one
// Horn rule is an [ErrInvalid]; ask [Reasoner.Follows].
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
		return engine.Rule{}, fault.Invalid("a reasoner that requires consistency takes plain rules only, and %v is none; ask Reasoner.Follows", rule)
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
	return s.numbers.Names(set)
}

// Follows reports whether every model satisfies a rule, which may have "not", "or", "<->"
// or a group. It fails like [KB.Entails].
func (r *Reasoner) Follows(ctx context.Context, rule Rule) (bool, error) {
	var answer Answer
	err := r.ask(ctx, func(_ *work.Job, a planner.Answerer) (err error) {
		answer, err = r.shared.entails(a, &rule)
		return err
	})
	return answer.Entailed, err
}

// ClosureOf returns what some choices force and what they rule out, as [KB.ClosureOf] does
// under [Excluded], and fails like that. It is fastest if they add to those of the last call.
func (r *Reasoner) ClosureOf(ctx context.Context, choices Traits) (closure Closure, err error) {
	err = r.ask(ctx, func(job *work.Job, a planner.Answerer) (err error) {
		closure, err = r.shared.closure(a, choices.Has, choices.Lacks)
		if err != nil || !closure.Consistent || closure.Excluded != nil {
			return err
		}
		q := r.shared.numbering(a)
		in, out, err := given(q, choices.Has, choices.Lacks)
		closure.Excluded = q.Names(a.Excluded(job, q, in, out))
		return err
	})
	closure.Plan = r.Plan
	return closure, err
}

// ask calls question in a job, since a search can take long.
func (r *Reasoner) ask(ctx context.Context, question func(*work.Job, planner.Answerer) error) (err error) {
	s := r.shared
	stopped := work.Run(ctx, s.limits, func(job *work.Job) {
		a := planner.Answerer{Operator: r.guard.Operator, Names: s.names, Rows: s.rows}
		if s.rules != nil {
			if r.solver == nil {
				r.solver = s.rules.Clauses(job).Solver(job)
			}
			r.solver.SetJob(job)
			a.Operator = r.solver
		}
		err = question(job, a)
	})
	if stopped != nil {
		r.solver = nil
		return stopped
	}
	return err
}
