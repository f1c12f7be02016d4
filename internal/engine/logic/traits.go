package logic

// What is stated or known of examples is two rows of bits for each: the attributes
// that it has, and those that it lacks.

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/words"
)

// Traits holds literals for each of a list of examples.
type Traits struct {
	attributes, examples int
	stride               int      // the words of a row
	bits                 []uint64 // for each example, what it has and then what it lacks
}

// NewTraits returns that many examples of which nothing is known.
func NewTraits(attributes, examples int) *Traits {
	stride := words.For(attributes)
	return &Traits{attributes, examples, stride, make([]uint64, 2*stride*examples)}
}

// TraitsOf returns the traits whose [Traits.Words] are bits, which it keeps. It
// reports false if they cannot be those of that many examples and attributes.
func TraitsOf(attributes, examples int, bits []uint64) (*Traits, bool) {
	stride := words.For(attributes)
	if attributes < 0 || examples < 0 || len(bits) != 2*stride*examples {
		return nil, false
	}
	for end := stride; attributes%64 != 0 && end <= len(bits); end += stride {
		if bits[end-1]>>(attributes%64) != 0 {
			return nil, false
		}
	}
	return &Traits{attributes, examples, stride, bits}, true
}

// Words returns all rows, one after the other.
func (x *Traits) Words() []uint64 { return x.bits }

// Len returns the number of examples.
func (x *Traits) Len() int { return x.examples }

// Attributes returns the size of the universe.
func (x *Traits) Attributes() int { return x.attributes }

// Has returns the attributes that an example has, as bits that may be changed.
func (x *Traits) Has(example int) []uint64 { return x.row(2 * example) }

// Lacks returns the attributes that an example lacks, as bits that may be changed.
func (x *Traits) Lacks(example int) []uint64 { return x.row(2*example + 1) }

func (x *Traits) row(i int) []uint64 { return x.bits[i*x.stride:][:x.stride:x.stride] }

// Put adds literals to an example.
func (x *Traits) Put(example int, literals ...Literal) {
	rows := [2][]uint64{x.Has(example), x.Lacks(example)}
	for _, l := range literals {
		words.Put(rows[l&1], l.Attribute())
	}
}

// Knows reports whether an example has the literal l. It has none about an
// attribute beyond the universe.
func (x *Traits) Knows(example int, l Literal) bool {
	return int(l.Attribute()) < x.attributes && words.Has(x.row(2*example+int(l&1)), l.Attribute())
}

// Literals returns those of an example: the positive ones, then the negative ones.
func (x *Traits) Literals(example int) []Literal { return x.appendLiterals(nil, example) }

func (x *Traits) appendLiterals(dst []Literal, example int) []Literal {
	for a := range words.All(x.Has(example)) {
		dst = append(dst, Has(int32(a)))
	}
	for a := range words.All(x.Lacks(example)) {
		dst = append(dst, Lacks(int32(a)))
	}
	return dst
}

// Unknown returns the attributes that an example neither has nor lacks.
func (x *Traits) Unknown(example int) engine.Set {
	unknown := words.Fill(make([]uint64, x.stride), x.attributes)
	words.AndNot(unknown, unknown, x.Has(example))
	words.AndNot(unknown, unknown, x.Lacks(example))
	return words.Members(engine.Set{}, unknown)
}

// Count returns the numbers of positive and of negative literals of all examples.
func (x *Traits) Count() (has, lacks int) {
	for e := range x.examples {
		has += words.Count(x.Has(e))
		lacks += words.Count(x.Lacks(e))
	}
	return has, lacks
}

// Select returns a copy on at least as many attributes, whose example i is the
// example from[i] of x, or has no traits if that is -1.
func (x *Traits) Select(attributes int, from []int32) *Traits {
	y := NewTraits(attributes, len(from))
	for i, e := range from {
		if e != none {
			copy(y.Has(i), x.Has(int(e)))
			copy(y.Lacks(i), x.Lacks(int(e)))
		}
	}
	return y
}

func (x *Traits) filter(keep func(example int) bool) []int32 {
	var examples []int32
	for e := range x.examples {
		if keep(e) {
			examples = append(examples, int32(e))
		}
	}
	return examples
}

// shows reports whether the literals of an example make a side true.
func (x *Traits) shows(example int, side Side) bool {
	for _, l := range side.Literals {
		if x.Knows(example, l) == side.Any {
			return side.Any
		}
	}
	return !side.Any
}

func (x *Traits) countKnown(example int, literals []Literal) int {
	return count(literals, func(l Literal) bool { return x.Knows(example, l) })
}

// Affected returns the examples whose known traits can change when clauses and
// exclusions are added to the theory. The others are known to satisfy them, and so keep
// their models.
func (x *Traits) Affected(added []Clause, exclusions []Exclusion) []int32 {
	return x.filter(func(e int) bool {
		mayBreak := func(one Exclusion) bool {
			return !x.shows(e, Side{one.Unless, true}) && x.countKnown(e, one.Spared) < len(one.Spared)-1
		}
		return slices.ContainsFunc(added, func(c Clause) bool { return !x.shows(e, Side{c, true}) }) || slices.ContainsFunc(exclusions, mayBreak)
	})
}

// Refuting returns the examples whose traits break s.
func (x *Traits) Refuting(s Statement) []int32 {
	noPremise, noConclusion := s.Premise.Not(), s.Conclusion.Not()
	return x.filter(func(e int) bool {
		if s.Group != 0 {
			return x.shows(e, s.Premise) && x.breach(e, s) != nil
		}
		return x.shows(e, s.Premise) && x.shows(e, noConclusion) || s.Both && x.shows(e, s.Conclusion) && x.shows(e, noPremise)
	})
}

// breach returns traits of an example that make the conclusion of a group false, or nil.
func (x *Traits) breach(example int, s Statement) []Literal {
	members := s.Conclusion.Literals
	var known []Literal
	for i := 0; i < len(members) && len(known) < 2; i++ {
		if x.Knows(example, members[i]) {
			known = append(known, members[i])
		}
	}
	if len(known) == 2 {
		return known
	}
	if s.Group == ExactlyOne && !slices.ContainsFunc(members, func(l Literal) bool { return !x.Knows(example, l.Not()) }) {
		return s.Conclusion.Not().Literals
	}
	return nil
}

// Breach returns traits of an example that refutes s: those that make one side true,
// and those that make the other false.
func (x *Traits) Breach(example int, s Statement) (premise, against []Literal) {
	showing := func(side Side) []Literal {
		if i := slices.IndexFunc(side.Literals, func(l Literal) bool { return x.Knows(example, l) }); side.Any {
			return side.Literals[i : i+1]
		}
		return side.Literals
	}
	if s.Group != 0 {
		return showing(s.Premise), x.breach(example, s)
	}
	if !x.shows(example, s.Premise) || !x.shows(example, s.Conclusion.Not()) {
		s = s.Converse()
	}
	return showing(s.Premise), showing(s.Conclusion.Not())
}

// Matching returns the examples that have all the literals, and none about the
// attributes of unknown.
func (x *Traits) Matching(literals []Literal, unknown engine.Set) []int32 {
	return x.filter(func(e int) bool {
		decided := func(a int32) bool { return x.Knows(e, Has(a)) || x.Knows(e, Lacks(a)) }
		return x.shows(e, Side{Literals: literals}) && !slices.ContainsFunc(unknown, decided)
	})
}
