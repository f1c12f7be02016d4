package query

import (
	"context"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/planner"
	"github.com/kbase/kbase/internal/snapshot"
)

// A Closure is all that follows from a set.
type Closure struct {
	Set        []string `json:"closure,omitzero"`  // nil if the set is inconsistent
	Excluded   []string `json:"excluded,omitzero"` // under [Excluded], the attributes that the set rules out
	Consistent bool     `json:"consistent"`
	Support    *int     `json:"support,omitempty"` // on a context, the objects that have the set
	Plan
}

// Excluded makes a closure also list the attributes that no model of its set has.
func Excluded() Option { return func(s *settings) { s.excluded = true } }

// Closure returns the attributes that every model with set has. It takes [Using],
// [AllowUnknown], [Excluded] and [Horn].
//
// An unknown name is an [*UnknownError], unless it is allowed. With
// [RequireConsistent], an impossible set is an [ErrInconsistent]. An unknown method is
// an [ErrInvalid], and one that needs Horn rules may be an [ErrNotHorn].
func (kb *KB) Closure(ctx context.Context, set []string, options ...Option) (Closure, error) {
	return kb.closure(ctx, set, nil, kb.taking(options, asking+"Using Excluded"))
}

// ClosureOf is like [KB.Closure] for the models that have some attributes and lack others.
func (kb *KB) ClosureOf(ctx context.Context, traits Traits, options ...Option) (Closure, error) {
	return kb.closure(ctx, traits.Has, traits.Lacks, kb.taking(options, asking+"Using Excluded"))
}

func (kb *KB) closure(ctx context.Context, has, lacks []string, options []Option) (closure Closure, err error) {
	s := kb.db.settings.with(options)
	if s.excluded {
		return derive(ctx, kb, options, func(s *session) Closure { return s.wholeClosure(has, lacks) })
	}
	err = kb.ask(ctx, &s, true, func(a planner.Answerer) (err error) {
		closure, err = s.closure(a, has, lacks)
		return err
	})
	return closure, err
}

// wholeClosure answers a question for a closure, with what it excludes if that is wanted.
func (s *session) wholeClosure(has, lacks []string) (closure Closure) {
	s.planner().Ask(true, func(a planner.Answerer) (err error) {
		closure, err = s.closure(a, has, lacks)
		return err
	})
	if closure.Consistent && s.excluded && closure.Excluded == nil {
		closure.Excluded = s.excludedBy(has, lacks)
	}
	return closure
}

// given numbers what a question's models have and lack.
func given(q *snapshot.Numbering, has, lacks []string) (in, out engine.Set, err error) {
	in, err = q.Set(has)
	if err == nil && len(lacks) > 0 {
		out, err = q.Set(lacks)
	}
	return in, out, err
}

// closure finds the closure of some traits. It fills in what they exclude only if a solver
// answers, which finds both at once.
func (s *settings) closure(a planner.Answerer, has, lacks []string) (Closure, error) {
	q := s.numbering(a)
	in, out, err := given(q, has, lacks)
	if err != nil {
		return Closure{}, err
	}
	closure, closed := Closure{Plan: planOf(a.Plan)}, engine.Set(nil)
	if solver, searches := a.Operator.(*logic.Solver); searches && s.excluded {
		forced, excluded, possible := solver.Consequences(logic.Literals(q.Known(in), q.Known(out))...)
		if closed, closure.Consistent = forced.Union(in), possible && !slices.ContainsFunc(out, in.Has); closure.Consistent {
			closure.Excluded = q.Names(excluded.Union(out))
		}
	} else {
		var support int
		if closed, closure.Consistent, support = a.Closure(q, in, out); a.Rows != nil {
			closure.Support = new(support)
		}
	}
	if closure.Consistent {
		closure.Set = q.Names(closed)
	} else if s.requireConsistent {
		return closure, errImpossible(&Rule{Premise: has, PremiseNot: lacks})
	}
	return closure, nil
}

// excludedBy returns what no model has, of those that a consistent question allows.
func (s *session) excludedBy(has, lacks []string) []string {
	q := snapshot.NewNumbering(s.Names(), s.Width(), s.allowUnknown)
	in, out, err := given(q, has, lacks)
	s.Must(err)
	return q.Names(s.Excluded(q.Known(in), out).Union(out))
}
