// Package exact has the arithmetic on large counts that math/big lacks.
package exact

import (
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/kbase/kbase/internal/system/work"
)

// Product multiplies by halves, which for many factors is far from quadratic. The
// result may be one of the factors.
func Product(job *work.Job, factors []*big.Int) *big.Int {
	switch len(factors) {
	case 0:
		return big.NewInt(1)
	case 1:
		return factors[0]
	}
	if product, fits := smallProduct(factors); fits {
		return new(big.Int).SetUint64(product)
	}
	left, right := Product(job, factors[:len(factors)/2]), Product(job, factors[len(factors)/2:])
	job.Check()
	return new(big.Int).Mul(left, right)
}

func smallProduct(factors []*big.Int) (product uint64, fits bool) {
	product = 1
	for _, x := range factors {
		var high uint64
		if high, product = bits.Mul64(product, x.Uint64()); high != 0 || !x.IsUint64() {
			return 0, false
		}
	}
	return product, true
}

// Below draws a number below limit, which is positive, each with the same chance.
// It depends on rng alone, not on the size of the machine's words.
func Below(rng *rand.Rand, limit *big.Int) *big.Int {
	if limit.IsUint64() {
		return new(big.Int).SetUint64(rng.Uint64N(limit.Uint64()))
	}
	bytes, z := make([]byte, (limit.BitLen()+7)/8), new(big.Int)
	for {
		for i := range bytes {
			bytes[i] = byte(rng.Uint64())
		}
		if bytes[0] >>= 8*len(bytes) - limit.BitLen(); z.SetBytes(bytes).Cmp(limit) < 0 {
			return z
		}
	}
}
