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

// Refuting returns the examples whose traits break s.
func (x *Traits) Refuting(s Statement) []int32 {
	noPremise, noConclusion := s.Premise.Not(), s.Conclusion.Not()
	return x.filter(func(e int) bool {
		if s.Group != 0 {
			return x.shows(e, s.Premise) && x.breach(e, s) != nil
		}
		if x.shows(e, s.Premise) && x.shows(e, noConclusion) {
			return true
		}
		return s.Both && x.shows(e, s.Conclusion) && x.shows(e, noPremise)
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
