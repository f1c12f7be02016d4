package pairwise

// Arithmetic modulo one odd word, by Montgomery's method, and the Chinese remainder
// theorem to put several such results together. Nothing divides, so the moduli need
// only be coprime.

import (
	"math/big"
	"math/bits"
)

// modulusBits is the width of a modulus. The spare bit lets two products share one
// reduction.
const modulusBits = 63

// A residue is a number times 2^64, modulo the modulus of its ring.
type residue uint64

// A pair holds a residue for each value of a node: out, then in.
type pair [2]residue

// A ring is the integers modulo an odd number below 2^63.
type ring struct {
	modulus uint64
	inverse uint64 // of the modulus, modulo 2^64
	one     residue
}

func newRing(modulus uint64) ring {
	inverse := modulus
	for range 5 { // Newton's method doubles the 3 bits that are right
		inverse *= 2 - modulus*inverse
	}
	return ring{modulus, inverse, residue(-modulus % modulus)}
}

// of returns the residue of x, which is not negative.
func (r ring) of(x *big.Int) residue {
	if !x.IsUint64() {
		x = new(big.Int).Mod(x, new(big.Int).SetUint64(r.modulus))
	}
	return residue(bits.Rem64(x.Uint64(), 0, r.modulus))
}

// shrink divides a number of two words by 2^64.
func (r ring) shrink(high, low uint64) residue {
	excess, _ := bits.Mul64(low*r.inverse, r.modulus)
	high -= excess
	return residue(high + r.modulus&uint64(int64(high)>>63))
}

func (r ring) plus(x, y residue) residue { return min(x+y, x+y-residue(r.modulus)) }

func (r ring) times(x, y residue) residue { return r.shrink(bits.Mul64(uint64(x), uint64(y))) }

// twoProducts returns a·b + c·d in two words.
func twoProducts(a, b, c, d residue) (high, low uint64) {
	high, low = bits.Mul64(uint64(a), uint64(b))
	moreHigh, moreLow := bits.Mul64(uint64(c), uint64(d))
	low, carry := bits.Add64(low, moreLow, 0)
	return high + moreHigh + carry, low
}

// dot sums the node out of the product of p and q.
func (r ring) dot(p, q *pair) residue { return r.shrink(twoProducts(p[0], q[0], p[1], q[1])) }

// scale multiplies p by out and in.
func (r ring) scale(p *pair, out, in residue) { p[0], p[1] = r.times(p[0], out), r.times(p[1], in) }

// A digit is a ring with what it takes to combine it with the rings before it.
type digit struct {
	ring
	earlier, inverse big.Int // the product of their moduli, and its inverse in this ring
}

// nextDigit returns the digit with the largest modulus that can follow digits.
func nextDigit(digits []*digit) *digit {
	d, modulus := new(digit), uint64(1<<modulusBits-1)
	d.earlier.SetInt64(1)
	if len(digits) > 0 {
		last := digits[len(digits)-1]
		modulus = last.modulus
		d.earlier.Mul(&last.earlier, new(big.Int).SetUint64(modulus))
	}
	for d.inverse.ModInverse(&d.earlier, new(big.Int).SetUint64(modulus)) == nil {
		modulus -= 2
	}
	d.ring = newRing(modulus)
	return d
}

// include changes z, which is right in the earlier rings, to be x in this one.
func (d *digit) include(z *big.Int, x residue) {
	var step, modulus big.Int
	step.SetUint64(uint64(d.shrink(0, uint64(x))))
	step.Mul(step.Sub(&step, z), &d.inverse)
	step.Mod(&step, modulus.SetUint64(d.modulus))
	z.Add(z, step.Mul(&step, &d.earlier))
}
