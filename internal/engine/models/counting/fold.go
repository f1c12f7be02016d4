package counting

// Each literal has a weight, a model weighs the product of its literals' weights, and the
// count is the sum over all models. So two variables that the rest of the formula sees as
// one can be folded into one, whose weights say in how many ways it can be true and false.

import (
	"math/big"
	"math/rand/v2"

	"github.com/kbase/kbase/internal/engine/models/exact"
)

// The ways in which the literals a and b of a fold may stand if the new a is true. If it is
// false, both are.
type ways uint8

const (
	both ways = 1 << iota
	onlyA
	onlyB
)

// A fold is kept for sampling, in the numbers of the original formula.
type fold struct {
	a, b   literal
	shares [3]*big.Int // by way; nil for one that is not allowed
}

var one = big.NewInt(1)

// times and plus never change their arguments, and may return one of them.
func times(x, y *big.Int) *big.Int {
	switch one {
	case x:
		return y
	case y:
		return x
	}
	return new(big.Int).Mul(x, y)
}

func plus(x, y *big.Int) *big.Int {
	if x == nil {
		return y
	} else if y == nil {
		return x
	}
	return new(big.Int).Add(x, y)
}

func (f *fold) total() *big.Int { return plus(plus(f.shares[0], f.shares[1]), f.shares[2]) }

// fold gives a the weights of both a and b.
func (r *reducer) fold(a, b literal, allowed ways) {
	r.job.Check()
	w, f := r.weights, fold{a: r.original(a), b: r.original(b)}
	for way, values := range [...][2]literal{{a, b}, {a, b.Not()}, {a.Not(), b}} {
		if allowed>>way&1 == 1 {
			f.shares[way] = times(w[values[0]], w[values[1]])
		}
	}
	if w[a] = f.total(); a != always {
		w[a.Not()] = times(w[a.Not()], w[b.Not()])
	}
	r.folds = append(r.folds, f)
}

// foldAll folds the literals into the first. It goes by halves, since one by one the
// growing weights would make that quadratic.
func (r *reducer) foldAll(literals []literal, allowed ways) {
	if half := len(literals) / 2; half > 0 {
		r.foldAll(literals[:half], allowed)
		r.foldAll(literals[half:], allowed)
		r.fold(literals[0], literals[half], allowed)
	}
}

// unfold turns a value of the new a into values of a and b, each way with its share as its chance.
func (f *fold) unfold(rng *rand.Rand, holds []bool) {
	a, b := holds[f.a], holds[f.a]
	if a && (f.shares[1] != nil || f.shares[2] != nil) {
		drawn := exact.Below(rng, f.total())
		for way, share := range f.shares {
			if share != nil && drawn.Sub(drawn, share).Sign() < 0 {
				a, b = 1<<way != onlyB, 1<<way != onlyA
				break
			}
		}
	}
	holds[f.a], holds[f.a.Not()], holds[f.b], holds[f.b.Not()] = a, !a, b, !b
}
