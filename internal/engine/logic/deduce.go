package logic

// Examples are deduced one by one, a share of them on each core. An example costs
// one propagation of its stated traits and a few rounds of trials (complete.go). Only
// attributes that rules connect with its traits are tried; of any other it has just what
// the theory alone gives.

import (
	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/system/work"
)

// trialsPerStep is how many trials take as long as a conflict of the search.
const trialsPerStep = 2000

// Deduce returns the known traits of n examples: all literals that follow from the stated
// ones. An example that no model fits is listed, and keeps its stated traits.
func (t *Theory) Deduce(job *work.Job, n int, stated func(example int) []Literal) (known []PackedTraits, impossible []int32) {
	job.Stage("examples", int64(n))
	newSolver, reach := t.deducers(job, nil), func([]Literal) engine.Set { return nil }
	if !t.binary {
		parts, trials := t.Parts(), 0
		for e := range n {
			trials += parts.size(stated(e))
		}
		job.Spend(int64(trials / trialsPerStep))
		if trials < n*t.attributes/4 {
			newSolver, reach = func() *Solver { return t.groundedDeducer(job) }, parts.Reach
		}
	}
	known, failed := make([]PackedTraits, n), make([]bool, n)
	each(job, n, newSolver, func(s *Solver, _, e int) {
		defer s.backtrack(s.level())
		literals := stated(e)
		if among := reach(literals); among != nil {
			s.trials.among = among
		}
		if failed[e] = !s.deduce(literals...); !failed[e] {
			literals = s.trail
		}
		known[e] = Pack(t.attributes, literals)
	})
	return known, indicesOf(failed)
}

// groundedDeducer returns a deducer whose level 1 holds all that follows from the theory.
func (t *Theory) groundedDeducer(job *work.Job) *Solver {
	s := t.Solver(job)
	s.impossible = !s.assume() || !s.complete(true)
	return s
}

// Impossible returns those of n examples whose stated traits no model has.
func (t *Theory) Impossible(job *work.Job, n int, stated func(example int) []Literal) []int32 {
	job.Stage("examples", int64(n))
	failed := make([]bool, n)
	each(job, n, t.solvers(job), func(s *Solver, _, e int) { failed[e] = !s.Possible(stated(e)...) })
	return indicesOf(failed)
}

func indicesOf(marks []bool) (indices []int32) {
	for i, marked := range marks {
		if marked {
			indices = append(indices, int32(i))
		}
	}
	return indices
}

// each calls f for every i below n, on all cores, with a solver for each. What a
// solver learns from one call serves the next.
func each(job *work.Job, n int, newSolver func() *Solver, f func(s *Solver, worker, i int)) {
	solvers := make([]*Solver, job.Threads())
	batch := min(1+n/(16*job.Threads()), 64)
	job.Each((n+batch-1)/batch, func(worker, b int) {
		if solvers[worker] == nil {
			solvers[worker] = newSolver()
		}
		from, to := b*batch, min(b*batch+batch, n)
		for i := from; i < to; i++ {
			f(solvers[worker], worker, i)
		}
		job.Advance(int64(to - from))
	})
}

// solvers returns what makes a solver for each.
func (t *Theory) solvers(job *work.Job) func() *Solver {
	return func() *Solver { return t.Solver(job) }
}

// deducers returns what makes a deducer for each.
func (t *Theory) deducers(job *work.Job, among engine.Set) func() *Solver {
	return func() *Solver { return t.deducer(job, among) }
}
