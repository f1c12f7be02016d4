package logic

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"sort"

	"github.com/kbase/kbase/internal/engine/words"
)

// PackedTraits are the literals of one example, in whichever form is shorter: a byte 0
// and the ascending literals in four bytes each, or a byte 1 and the two rows of bits.
// Either stays right when attributes are added.
type PackedTraits []byte

const (
	asList = iota
	asRows
)

// Pack returns literals on that many attributes, of which no two are the same.
func Pack(attributes int, literals []Literal) PackedTraits {
	row := 8 * words.For(attributes)
	if 4*len(literals) < 2*row {
		literals = append(make([]Literal, 0, 16), literals...)
		slices.Sort(literals)
		p := make(PackedTraits, 1, 1+4*len(literals))
		for _, l := range literals {
			p = binary.LittleEndian.AppendUint32(p, uint32(l))
		}
		return p
	}
	p := make(PackedTraits, 1+2*row)
	p[0] = asRows
	for _, l := range literals {
		p[1+int(l&1)*row+int(l.Attribute()/8)] |= 1 << (l.Attribute() % 8)
	}
	return p
}

func (p PackedTraits) listed(i int) Literal { return Literal(binary.LittleEndian.Uint32(p[1+4*i:])) }

// Knows reports whether l is among the traits.
func (p PackedTraits) Knows(l Literal) bool {
	if p[0] == asList {
		_, found := sort.Find(len(p)/4, func(i int) int { return int(l - p.listed(i)) })
		return found
	}
	row, at := len(p)/2, int(l.Attribute()/8)
	return at < row && p[1+int(l&1)*row+at]>>(l.Attribute()%8)&1 == 1
}

// Satisfies reports whether the traits show that clauses and exclusions hold. The example
// then keeps its models, and so its known traits, when those are added to the theory.
func (p PackedTraits) Satisfies(clauses []Clause, exclusions []Exclusion) bool {
	isOpen := func(c Clause) bool { return !slices.ContainsFunc(c, p.Knows) }
	return !slices.ContainsFunc(clauses, isOpen) && !slices.ContainsFunc(exclusions, func(x Exclusion) bool {
		return isOpen(x.Unless) && count(x.Spared, p.Knows) < len(x.Spared)-1
	})
}

// Len returns the number of literals.
func (p PackedTraits) Len() (n int) {
	if p[0] == asList {
		return len(p) / 4
	}
	for rest := p[1:]; len(rest) > 0; rest = rest[8:] {
		n += bits.OnesCount64(binary.LittleEndian.Uint64(rest))
	}
	return n
}

// Literals appends the traits to dst.
func (p PackedTraits) Literals(dst []Literal) []Literal {
	if p[0] == asList {
		for i := range len(p) / 4 {
			dst = append(dst, p.listed(i))
		}
		return dst
	}
	return Unpacked(8*(len(p)/2), []PackedTraits{p}).appendLiterals(dst, 0)
}

// AddHas adds the attributes that the traits have to a row of bits.
func (p PackedTraits) AddHas(attributes []uint64) {
	if p[0] == asRows {
		for i := range len(p) / 16 {
			attributes[i] |= binary.LittleEndian.Uint64(p[1+8*i:])
		}
		return
	}
	for i := range len(p) / 4 {
		if l := p.listed(i); !l.Negative() {
			words.Put(attributes, l.Attribute())
		}
	}
}

// hasAnyOf reports whether the traits have one of some attributes, given as bits.
func (p PackedTraits) hasAnyOf(attributes []uint64) bool {
	if p[0] == asList {
		return slices.ContainsFunc(p.Literals(make([]Literal, 0, 16)), func(l Literal) bool { return !l.Negative() && words.Has(attributes, l.Attribute()) })
	}
	for i := range len(p) / 16 {
		if binary.LittleEndian.Uint64(p[1+8*i:])&attributes[i] != 0 {
			return true
		}
	}
	return false
}

// Unpacked returns the traits of examples as bits.
func Unpacked(attributes int, rows []PackedTraits) *Traits {
	x := NewTraits(attributes, len(rows))
	for example, p := range rows {
		x.Unpack(example, p)
	}
	return x
}

// Unpack gives packed traits to an example that has none.
func (x *Traits) Unpack(example int, p PackedTraits) {
	if p[0] == asList {
		x.Put(example, p.Literals(make([]Literal, 0, 16))...)
		return
	}
	has, lacks, row := x.Has(example), x.Lacks(example), len(p)/2
	for i := range row / 8 {
		has[i], lacks[i] = binary.LittleEndian.Uint64(p[1+8*i:]), binary.LittleEndian.Uint64(p[1+row+8*i:])
	}
}
