package planner

// Single questions. The first plans; later ones on the same revision reuse its plan
// and need no job.

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
)

// A Request says how a question may be answered.
type Request struct {
	Method   Method
	Limits   work.Limits
	Cache    artifact.Policy
	View     snapshot.View
	NeedRows bool // the answer needs the objects of a context, whatever the method
}

// An Answerer is what one question is put to.
type Answerer struct {
	engine.Operator
	Names    snapshot.Dictionary
	Rows     *engine.Context // of a context, if they were asked for
	Plan     Plan
	LeftOut  int // how many rules the view leaves out
	Examples int // how many partial examples and non-implications are stored
}

// A prepared plan has all that it needs in memory.
type prepared struct {
	Answerer  // without its operator
	operators sync.Pool

	asked   Method
	hasRows bool // rows were asked for, so nil means that there are none
	view    snapshot.View

	// A route that is dear to load may win in the long run. So a plan is made for
	// horizon questions, and after those again for many more.
	horizon int
	left    atomic.Int64
}

const lastHorizon = 1 << 30

func (p *prepared) use(ask func(Answerer) error) error {
	a := p.Answerer
	a.Operator = p.operators.Get().(engine.Operator)
	defer p.operators.Put(a.Operator)
	return ask(a)
}

func preparedOn(s *snapshot.Snapshot) *prepared {
	if plan := s.Plan.Load(); plan != nil {
		return (*plan).(*prepared)
	}
	return nil
}

// Ask calls ask, perhaps twice, with the best means of answering one question on the
// latest revision.
func Ask(ctx context.Context, source *snapshot.Source, request Request, ask func(Answerer) error) error {
	horizon := 1
	if last := source.Last(); last != nil && !request.Cache.Bypass {
		now, err := source.Refreshed(ctx, last)
		if err != nil {
			return err
		}
		if p := preparedOn(now); p != nil && p.asked == request.Method && p.view == request.View.On(&now.Header) {
			switch {
			case request.NeedRows && !p.hasRows:
				horizon = p.horizon
			case p.left.Add(-1) > 0:
				return p.use(ask)
			default:
				horizon = min(16*p.horizon, lastHorizon)
			}
			request.NeedRows = request.NeedRows || p.hasRows
		}
	}
	return source.Read(ctx, request.Limits, func(r *snapshot.Reader) {
		Planner{artifact.NewDeriver(r.In(request.View), request.Cache), request.Method}.ask(horizon, request.NeedRows, ask)
	})
}

// Ask is like the function [Ask], on the planner's own revision.
func (p Planner) Ask(needRows bool, ask func(Answerer) error) {
	p.ask(1, needRows, func(a Answerer) error {
		if a.Plan.Revision != p.Header.Revision {
			return snapshot.ErrMoved
		}
		return ask(a)
	})
}

func (p Planner) ask(horizon int, needRows bool, ask func(Answerer) error) {
	route, plan := p.plan(horizon)
	if route.probing > 0 {
		route.rules.Probe(func(probe *snapshot.Probe, d snapshot.Dictionary) error {
			plan.Revision = probe.Base.Revision
			return ask(Answerer{Operator: probe, Names: d, Plan: plan, Examples: probe.Base.Witnesses()})
		})
		return
	}
	a := Answerer{Names: p.Names(), Plan: plan, LeftOut: p.LeftOut(), Examples: p.Header.Witnesses()}
	if needRows {
		a.Rows = p.Examples.Rows()
	}
	if route.method == Search { // which can take long, and so needs the job
		p.Reasoning().Solve(p.Job, func(solver *logic.Solver) {
			a.Operator = solver
			p.Must(ask(a))
		})
		return
	}
	if len(p.routes()) == 1 { // a new artifact ends the plan anyway
		horizon = lastHorizon
	}
	operator := p.operators(route)
	ready := &prepared{Answerer: a, asked: p.Method, hasRows: needRows, view: p.View(), horizon: horizon}
	ready.operators.New = func() any { return operator() }
	ready.left.Store(int64(horizon))
	if !p.Policy.Bypass {
		p.Snapshot.Plan.Store(new(any(ready)))
	}
	p.Must(ready.use(ask))
}
