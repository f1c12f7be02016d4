package pairwise

import (
	"math/big"
	"slices"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/system/work"
)

func TestCount(t *testing.T) {
	defer func(cells, cycles, unshared int) {
		maxCells, minSharedCycles, maxUnshared = cells, cycles, unshared
	}(maxCells, minSharedCycles, maxUnshared)
	rng := oracle.Seeded(1)
	counters := []*Counter{NewCounter(work.Unlimited(1)), NewCounter(work.Unlimited(3))}
	for range 600 {
		maxCells, minSharedCycles, maxUnshared = 1<<rng.IntN(14), rng.IntN(30), rng.IntN(10)
		n := 1 + rng.IntN(11)
		p := &Problem{}
		for range 2 * n {
			weight := big.NewInt(1 + rng.Int64N(3))
			p.Weights = append(p.Weights, weight.Lsh(weight, uint(rng.IntN(2)*rng.IntN(2)*rng.IntN(100))))
		}
		for range rng.IntN(3 * n) {
			var clause logic.Clause
			for _, v := range oracle.RandomSet(rng, n, 2+rng.IntN(3)) {
				clause = append(clause, logic.Has(v)+logic.Literal(rng.IntN(2)))
			}
			if len(clause) > 1 {
				p.Clauses = append(p.Clauses, clause)
			}
		}
		want := weigh(p)
		for _, c := range counters {
			if got := c.Count(p); got.Cmp(want) != 0 {
				t.Fatalf("%v: the count is %v, want %v", p, got, want)
			}
		}
	}
}

// weigh counts by the definition.
func weigh(p *Problem) *big.Int {
	sum := new(big.Int)
	for set := range 1 << (len(p.Weights) / 2) {
		holds := func(l logic.Literal) bool { return set>>l.Attribute()&1 != int(l&1) }
		if slices.ContainsFunc(p.Clauses, func(c logic.Clause) bool { return !slices.ContainsFunc(c, holds) }) {
			continue
		}
		product := big.NewInt(1)
		for l, weight := range p.Weights {
			if holds(logic.Literal(l)) {
				product.Mul(product, weight)
			}
		}
		sum.Add(sum, product)
	}
	return sum
}

func TestCountFillsItsDigits(t *testing.T) {
	c := NewCounter(work.Unlimited(1))
	for n := range 400 {
		if got := c.Count(&Problem{Weights: slices.Repeat([]*big.Int{big.NewInt(1)}, 2*n)}); got.Cmp(new(big.Int).Lsh(big.NewInt(1), uint(n))) != 0 {
			t.Fatalf("%d attributes have %v subsets", n, got)
		}
	}
}
