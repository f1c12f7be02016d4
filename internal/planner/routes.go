package planner

// What the planner chooses among: each method on each thing at hand that it can
// read, with what that is expected to cost.

import (
	"fmt"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/engine/stems"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
)

// A route is a method with what it would cost, in nanoseconds.
type route struct {
	method   Method
	artifact string               // that it reads, if any
	rules    *snapshot.RuleTheory // or the stored rules, if it chains over those
	over     string               // what that is, for people

	load, each float64
	probing    float64 // if not 0, what one question reads in the place of load
	measured   bool
}

// artifactRoutes has the artifact that each method works on.
var artifactRoutes = []route{
	{method: Models, artifact: "irreducible"},
	{method: Forward, artifact: "gd"},
	{method: Direct, artifact: "direct"},
	{method: Ordered, artifact: "d"},
}

// Costs in nanoseconds, fitted to the inputs of the planner's benchmark.
const (
	openFile    = 80_000 // a transaction
	loadName    = 150
	loadItem    = 70  // a stored rule or object
	loadCell    = 0.4 // of a table, turned into columns
	loadChained = 45  // an attribute occurrence of Σ_GD, indexed
	loadPassed  = 16  // one of Σ_cd or the D-basis
	loadPremise = 100 // and a premise of those, put in a trie

	askColumns = 70   // a question on a table,
	askWord    = 0.3  // and for each 64 of its rows
	askPass    = 300  // one over Σ_cd; over the D-basis, twice that
	askChain   = 300  // one by chaining,
	askRule    = 0.3  // and for each rule,
	askRules   = 1000 // up to this: it is a hope, which measuring corrects
)

// crowded is the number of rules an attribute from which one question is expected
// to reach them all. With fewer, chains die out, and it reads next to nothing.
const crowded = 30

// routes lists the methods that have nothing to build.
func (p Planner) routes() []route {
	names := 0.0
	if !p.NamesLoaded() {
		names = loadName * float64(p.Width())
	}
	routes := []route{p.storedRoute(names)}
	for _, r := range artifactRoutes {
		a := p.AtHand(r.artifact)
		if a == nil {
			continue
		}
		count, size, noun := float64(a.Count), float64(a.Size), "rule"
		switch r.method {
		case Models:
			r.load, r.each, noun = loadCell*size, askColumns+askWord*count/64, "set"
		case Forward:
			r.load, r.each = loadChained*size, chaining(count)
		case Direct:
			r.load, r.each = loadPassed*size+loadPremise*count, askPass
		case Ordered:
			r.load, r.each = loadPassed*size+loadPremise*count, 2*askPass
		}
		if k := p.InMemory(r.artifact); k == nil {
			r.load += openFile
		} else if r.method == Models || k.Index.Load() != nil {
			r.load = 0
		} else {
			r.load /= 2
		}
		r.load, r.over = r.load+names, fmt.Sprintf("the %s of %s", fault.Counted(a.Count, noun), r.artifact)
		routes = append(routes, r)
	}
	return routes
}

func chaining(rules float64) float64 { return askChain + min(askRule*rules, askRules) }

// storedRoute returns the route over the rules or objects themselves.
func (p Planner) storedRoute(names float64) route {
	count, width := float64(p.Theory.Len()), float64(max(p.Width(), 1))
	r := route{load: names}
	switch theory := p.Theory.(type) {
	case snapshot.ContextTheory:
		r.method, r.over, r.each = Models, fault.Counted(theory.Len(), "object"), askColumns+askWord*count/64
		if !theory.Loaded() {
			r.load += openFile + count*(loadItem+loadCell*width)
		}
	case snapshot.RuleTheory:
		r.method, r.over, r.each, r.rules = Forward, fault.Counted(theory.Len(), "rule"), chaining(count), &theory
		if !theory.Indexed() {
			r.load += openFile + loadItem*count
		}
		if theory.Probable() {
			reach := min(count/width/crowded, 1)
			r.probing = openFile + loadItem*count*reach*reach
		}
	}
	return r
}

// indexOf returns an index of a basis, which is made once and kept with it.
func indexOf[T any](p Planner, a artifact.Artifact[*engine.Base], index func(*engine.Base) *T) *T {
	b := a.Get(p.Deriver)
	kept := p.InMemory(string(a))
	if kept.Index.Load() == nil {
		kept.Index.Store(index(b))
	}
	return kept.Index.Load().(*T)
}

// chainIndex returns the index of a forward route.
func (p Planner) chainIndex(r route) *engine.Index {
	if r.rules != nil {
		return r.rules.Index()
	}
	return indexOf(p, artifact.GD, engine.NewIndex)
}

// operators gets what a route needs, and returns a maker of operators, each for
// one goroutine. Unless they search, they outlive the job.
func (p Planner) operators(r route) func() engine.Operator {
	var index *stems.Index
	switch r.method {
	case Search:
		clauses, job := p.Reasoning().Clauses(p.Job), p.Job
		return func() engine.Operator { return clauses.Solver(job) }
	case Forward:
		index := p.chainIndex(r)
		return func() engine.Operator { return index.Chainer() }
	case Models:
		var k *engine.Context
		if r.artifact == "" {
			k = p.Examples.Rows()
		} else {
			k = artifact.Irreducible.Get(p.Deriver)
		}
		return func() engine.Operator { return k }
	case Direct:
		index = indexOf(p, artifact.Direct, stems.IndexDirect)
	default:
		index = indexOf(p, artifact.D, stems.IndexD)
	}
	return func() engine.Operator { return index.Pass() }
}
