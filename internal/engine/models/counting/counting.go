// Package counting counts and samples the models of a formula without listing them.
//
// It first folds away what is easy to count, such as trees and equivalent attributes (reduce.go).
// The rest is backtracking with component caching, as in Thurley's sharpSAT: decide a
// variable, propagate, split what is left into components that share no variable,
// multiply their counts, and remember each. That is polynomial on long, narrow formulas.
// A component that is about as wide as it is long seldom comes up twice. Unless the
// search soon finishes it, it goes to package pairwise, which is far faster on those.
//
// The problem is #P-complete, so some bases of a few hundred attributes are out of reach.
package counting

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/models/exact"
	"github.com/kbase/kbase/internal/engine/models/pairwise"
	"github.com/kbase/kbase/internal/system/work"
)

// A Counter answers for the models of one formula, on one goroutine.
type Counter struct {
	reducer
	given     *Formula
	all       component
	totals    []*big.Int // by variable: the sum of its weights
	standings []standing
	cache     *cache
	pairwise  *pairwise.Counter
	frames    []*frame // by depth
	keyBuffer []byte
	onTrial   bool // the search has stepsLeft, after which package pairwise takes the component
	stepsLeft int
	splitter
}

// A frame has the memory of one step of the search.
type frame struct {
	parts   []component
	idle    []int32
	factors []*big.Int
}

var zero = new(big.Int)

// New returns a counter for the models of f. It may return nil if there is none.
func New(job *work.Job, f *Formula) *Counter {
	r := reduce(job, f)
	if r == nil {
		return nil
	}
	r.shorten()
	if r.assignment = newAssignment(r.Formula); r.assignment == nil {
		return nil
	}
	r.weights = append(r.weights, slices.Repeat([]*big.Int{one}, len(r.values)-len(r.weights))...)
	s := &Counter{
		reducer: *r, given: f,
		all: component{
			variables: engine.Universe(int(r.variables)), pairs: slices.Collect(r.eachPair),
			clauses: engine.Universe(int(r.clauses.Len())), groups: engine.Universe(int(r.groups.Len())),
		},
		cache:    newCache(job.Budget()),
		pairwise: pairwise.NewCounter(job),
		splitter: splitter{nodes: make([]node, r.variables), free: make([]literal, r.variables)},
	}
	for v := range s.variables {
		s.totals = append(s.totals, plus(s.weights[logic.Has(v)], s.weights[logic.Lacks(v)]))
	}
	s.findStandings()
	job.Stage("branchings", 0)
	return s
}

// Count returns the number of models.
func (s *Counter) Count() *big.Int { return new(big.Int).Set(s.product(0, &s.all, 0)) }

func (s *Counter) frame(depth int) *frame {
	for len(s.frames) <= depth {
		s.frames = append(s.frames, new(frame))
	}
	return s.frames[depth]
}

// product returns the count of what is left of c, times the weights of the trail from
// mark on. Like all counts here it must not be changed, and is nil if a trial ran out.
func (s *Counter) product(depth int, c *component, mark int) *big.Int {
	f := s.frame(depth)
	parts, idle := s.split(f, c)
	f.factors = f.factors[:0]
	for i := range parts {
		count := s.count(depth, &parts[i])
		if count == nil || count.Sign() == 0 {
			return count
		}
		f.factors = append(f.factors, count)
	}
	for _, v := range idle {
		f.factors = append(f.factors, s.totals[v])
	}
	for _, l := range s.trail[mark:] {
		if s.weights[l] != one {
			f.factors = append(f.factors, s.weights[l])
		}
	}
	return exact.Product(s.job, f.factors)
}

func (s *Counter) count(depth int, c *component) *big.Int {
	s.job.Check()
	if count := s.cache.get(s.key(c)); count != nil {
		return count
	}
	key := string(s.keyBuffer)
	var count *big.Int
	if !s.onTrial && s.compact(c) {
		s.onTrial, s.stepsLeft = true, s.trialSteps(c)
		count = s.branch(depth, c)
		if s.onTrial = false; count == nil {
			count = s.pairwise.Count(s.problem(c))
		}
	} else if count = s.branch(depth, c); count == nil {
		return nil
	}
	s.cache.put(key, count)
	return count
}

func (s *Counter) branch(depth int, c *component) *big.Int {
	if s.stepsLeft--; s.onTrial && s.stepsLeft < 0 {
		return nil
	}
	s.job.Advance(1)
	if without := s.countWith(depth, c, logic.Lacks(c.branch)); without != nil {
		if with := s.countWith(depth, c, logic.Has(c.branch)); with != nil {
			return plus(without, with)
		}
	}
	return nil
}

// countWith returns the count of c where l holds.
func (s *Counter) countWith(depth int, c *component, l literal) *big.Int {
	mark := len(s.trail)
	defer s.undo(mark)
	if !s.assign(l) {
		return zero
	}
	return s.product(depth+1, c, mark)
}

// A component may suit package pairwise if both of these hold.
var (
	// It has few occurrences a variable: with more, propagation alone is faster.
	maxDensity = 16

	// Its tangled variables are few for its width: it is not long.
	maxLength = 6
)

func (s *Counter) compact(c *component) bool {
	tangled, width := 0, 4
	for _, v := range c.variables {
		if standing := s.standings[v]; standing.tangled {
			tangled, width = tangled+1, max(width, int(standing.width))
		}
	}
	return c.size <= maxDensity*len(c.variables) && tangled <= maxLength*width
}

// trialLength scales the trials. Tests lower it.
var trialLength = 1

// trialSteps returns how long the search may try a compact component before package
// pairwise gets it. Shape alone does not tell them apart: at the same width, pairwise was 50
// times as fast on random rules, and a fifth as fast on feature models. It runs once
// for each word of the count, so the trial grows with those.
func (s *Counter) trialSteps(c *component) int {
	bits := 0
	for _, v := range c.variables {
		bits += s.totals[v].BitLen() - 1
	}
	return trialLength * len(c.variables) * (1 + bits/64)
}

// Sample draws a model, each with the same chance. There must be one.
func (s *Counter) Sample(rng *rand.Rand) engine.Set {
	defer s.undo(len(s.trail))
	s.sample(rng, 0, &s.all)
	holds := make([]bool, 2*s.given.variables)
	for _, l := range s.trail {
		if int(l.Attribute()) < len(s.origins) {
			holds[s.original(l)] = true
		}
	}
	for i := range slices.Backward(s.folds) {
		s.folds[i].unfold(rng, holds)
	}
	model := engine.Set{}
	for a := range s.given.attributes {
		if holds[ofAttribute(logic.Has(a))] {
			model = append(model, a)
		}
	}
	return model
}

// sample gives values to what is left of c, each with its share of the count as its chance.
func (s *Counter) sample(rng *rand.Rand, depth int, c *component) {
	decide := func(v int32, total, without *big.Int) {
		if exact.Below(rng, total).Cmp(without) < 0 {
			s.assign(logic.Lacks(v))
		} else {
			s.assign(logic.Has(v))
		}
	}
	parts, idle := s.split(s.frame(depth), c)
	for _, v := range idle {
		decide(v, s.totals[v], s.weights[logic.Lacks(v)])
	}
	for i := range parts {
		p := &parts[i]
		decide(p.branch, s.count(depth, p), s.countWith(depth, p, logic.Lacks(p.branch)))
		s.sample(rng, depth+1, p)
	}
}
