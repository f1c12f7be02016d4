// Package planner chooses the closure operator for a question, and answers with it.
//
// Loading costs are predicted well by size. The cost of a question is not, since
// chaining may touch three rules or all. So when many questions are at stake, the
// route that looks best is timed on a few, until one is best as measured.
package planner

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/system/work"
)

// A Method is a way to answer a question. Package query describes them.
type Method string

// The methods.
const (
	Auto    Method = "auto"
	Forward Method = "forward"
	Models  Method = "models"
	Direct  Method = "direct"
	Ordered Method = "d"
	Search  Method = "search"
)

// A Plan says how a question was answered.
type Plan struct {
	Method   Method
	Reason   string // for people
	Revision int64
}

// A Planner plans for one job on one snapshot.
type Planner struct {
	*artifact.Deriver
	Method Method // that was asked for
}

// Operators loads what very many questions need. It returns a maker of operators,
// each for one goroutine, that outlives the job.
func (p Planner) Operators() (func() engine.Operator, Plan) {
	route, plan := p.plan(lastHorizon)
	if route.method == Search {
		clauses := p.Reasoning().Clauses(p.Job)
		return func() engine.Operator { return clauses.Solver(work.Unlimited(1)) }, plan
	}
	return p.operators(route), plan
}

// plan chooses the route for about that many questions, asked one by one.
func (p Planner) plan(questions int) (route, Plan) {
	return p.planFor(demand{count: questions, threads: 1})
}

// planBatch chooses the route for questions that are asked together.
func (p Planner) planBatch(questions *engine.Base) (route, Plan) {
	return p.planFor(demand{questions.Len(), p.Threads(), questions})
}

// A demand is the work to plan for.
type demand struct {
	count, threads int
	batch          *engine.Base // the questions, if they are known
}

// batchShare is what chaining for a question of a batch costs, against one alone.
const batchShare = 0.4

// cost returns the nanoseconds that r would take.
func (d demand) cost(r route) float64 {
	asking := r.each * float64(d.count) / float64(d.threads)
	switch {
	case d.batch != nil && r.method == Forward:
		asking *= batchShare
	case d.count == 1 && r.probing > 0:
		return r.probing + asking
	}
	return r.load + asking
}

func (p Planner) planFor(d demand) (route, Plan) {
	auto := p.Method == "" || p.Method == Auto
	if p.NeedsSearch() && (auto || p.Method == Search) {
		reason := "some rule is not Horn, so no other method would be complete"
		if !p.HasChoices() {
			reason = "some rule is a group, which any other method would have to write out in pairs"
		}
		return route{method: Search}, Plan{Search, reason, p.Header.Revision}
	}
	p.NeedHorn()
	auto = auto || p.Method == Search // on Horn rules there is never a case to split
	routes, reason := p.routes(), "it was asked for"
	if !auto {
		routes = slices.DeleteFunc(routes, func(r route) bool { return r.method != p.Method })
	}
	if len(routes) == 0 {
		i := slices.IndexFunc(artifactRoutes, func(r route) bool { return r.method == p.Method })
		if i < 0 {
			p.Fail(fault.Invalid("unknown method %q; choose auto, forward, models, direct or d", p.Method))
		}
		routes = []route{artifactRoutes[i]}
	}
	rank(routes, d, func(r route, patience time.Duration) float64 { return p.measure(r, d, patience) })
	if auto {
		reason = explain(routes, d)
	}
	return routes[0], Plan{routes[0].method, reason, p.Header.Revision}
}

// One question in sampleShare is spent on timing a route, and at most mostSamples.
const (
	sampleShare = 32
	mostSamples = 64
)

// rank puts the cheapest route first. measure loads a route and returns what a
// question takes on it, trying for no longer than it is told.
func rank(routes []route, d demand, measure func(route, time.Duration) float64) {
	for {
		slices.SortStableFunc(routes, func(r, s route) int { return cmp.Compare(d.cost(r), d.cost(s)) })
		best := &routes[0]
		if len(routes) == 1 || d.count < 2*sampleShare || best.measured {
			return
		}
		best.each = measure(*best, time.Duration(d.cost(routes[1])/sampleShare))
		best.load, best.measured = 0, true
	}
}

// measure times r on questions from all over the batch, or else on random ones.
func (p Planner) measure(r route, d demand, patience time.Duration) float64 {
	operator, rng := p.operators(r)(), rand.New(rand.NewPCG(0, 0))
	samples := make([]engine.Rule, min(d.count/sampleShare, mostSamples))
	for i := range samples {
		if n := int32(p.Width()); d.batch != nil {
			samples[i] = d.batch.Rule(rng.IntN(d.count))
		} else if n > 0 {
			samples[i] = engine.Rule{Premise: engine.NewSet(rng.Int32N(n), rng.Int32N(n), rng.Int32N(n)), Conclusion: engine.Set{rng.Int32N(n)}}
		}
	}
	operator.Entails(samples[0]) // the first grows buffers, or turns rows into columns
	start, asked := time.Now(), 0
	for _, question := range samples[1:] {
		p.Check()
		operator.Entails(question)
		asked++
		if time.Since(start) > patience {
			break
		}
	}
	return float64(time.Since(start)) / float64(asked)
}

// explain says why the first of the routes was chosen.
func explain(routes []route, d demand) string {
	if len(routes) == 1 {
		return "it works on the " + routes[0].over + " as stored, and any other method would first have to build its artifact"
	}
	costs := make([]string, len(routes))
	for i, r := range routes {
		basis := "estimated"
		if r.measured {
			basis = "measured"
		}
		costs[i] = fmt.Sprintf("%s over %s, %.2f ms (%s)", r.method, r.over, d.cost(r)/1e6, basis)
	}
	return fmt.Sprintf("it is the cheapest at hand for %s, loading included: %s", fault.Counted(d.count, "question"), strings.Join(costs, "; "))
}
