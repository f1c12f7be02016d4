package models

// How many models there are, and uniform draws from them. Packages counting and
// concepts have the algorithms.

import (
	"iter"
	"math/big"
	"math/rand/v2"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/models/concepts"
	"github.com/kbase/kbase/internal/engine/models/counting"
	"github.com/kbase/kbase/internal/system/work"
)

// Rules say what the models on so many attributes must satisfy. They need not be Horn.
type Rules struct {
	Attributes int
	Said       iter.Seq2[int, logic.Statement] // each is valid until the next
}

// RulesOf returns the rules of b.
func RulesOf(b *engine.Base) Rules {
	return Rules{b.Attributes(), func(yield func(int, logic.Statement) bool) {
		for i := 0; i < b.Len() && yield(i, logic.StatementOf(b.Rule(i))); i++ {
		}
	}}
}

// counter returns one for the models that have all of in and none of out. It may
// return nil if there is none.
func (r Rules) counter(job *work.Job, in, out engine.Set) *counting.Counter {
	f := counting.NewFormula(r.Attributes)
	for _, s := range r.Said {
		job.Check()
		f.Add(s)
	}
	f.Add(logic.Statement{Conclusion: logic.Side{Literals: logic.Literals(in, out)}})
	return counting.New(job, f)
}

// Count returns the number of models that have all of in and none of out.
func Count(job *work.Job, r Rules, in, out engine.Set) *big.Int {
	if c := r.counter(job, in, out); c != nil {
		return c.Count()
	}
	return new(big.Int)
}

// CountOfContext is [Count] for a context, of the models that minSupport objects have.
func CountOfContext(job *work.Job, k *engine.Context, in, out engine.Set, minSupport int) *big.Int {
	return concepts.NewCounter(job, k, concepts.Selection{In: in, Out: out, MinSupport: minSupport}).Count()
}

// Sample yields independent, uniform draws from the models that [Count] counts:
// without end, or none if there is no such model. The arguments other than job
// decide which.
func Sample(job *work.Job, r Rules, in, out engine.Set, seed uint64) iter.Seq[engine.Set] {
	return func(yield func(engine.Set) bool) {
		if c := r.counter(job, in, out); c != nil && c.Count().Sign() > 0 {
			draw(job, c.Sample, seed, yield)
		}
	}
}

// SampleOfContext is [Sample] for a context.
func SampleOfContext(job *work.Job, k *engine.Context, in, out engine.Set, seed uint64) iter.Seq[engine.Set] {
	return func(yield func(engine.Set) bool) {
		if c := concepts.NewCounter(job, k, concepts.Selection{In: in, Out: out}); c.Count().Sign() > 0 {
			draw(job, c.Sample, seed, yield)
		}
	}
}

func draw(job *work.Job, sample func(*rand.Rand) engine.Set, seed uint64, yield func(engine.Set) bool) {
	for rng := rand.New(rand.NewPCG(seed, 0)); yield(sample(rng)); {
		job.Check()
	}
}
