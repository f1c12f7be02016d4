// Package compare finds what one snapshot has, or entails, and another does not.
package compare

import (
	"encoding/binary"
	"iter"
	"maps"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/renumber"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// A Side is a whole snapshot on the attributes of two. One that it lacks is an
// attribute that no rule mentions and no object has.
type Side struct {
	*snapshot.Reader
	numbers    []int32 // of its own attributes among those of both
	ownNumbers []int32 // the reverse, with -1 for one that it lacks

	// These are on the attributes of both.
	rules    *snapshot.Rules
	denied   *written.Rules  // the non-implications
	rows     *engine.Context // nil without objects
	operator func() engine.Operator
	stated   func(example int) []written.Stated

	// The position in the other side of each rule, non-implication and example, or -1.
	ruleTwins, deniedTwins, exampleTwins []int32
	unmoved                              bool // its attributes have their own numbers
	sameExamples                         bool // they are written alike, in the same positions
	sameDuals                            bool

	exampleName func(int32) string // the later one, if it is renamed
	*knowledge                     // nil until it is first needed
}

// Align puts two whole snapshots on one table of attributes, under the names that b has
// for them. If they are revisions of one knowledge base, origins has for each attribute
// of b its number in a, or -1. Otherwise it is nil.
func Align(job *work.Job, a, b *snapshot.Snapshot, origins []int32) (x, y *Side, union *names.Table) {
	x, y = &Side{Reader: a.Reader(job)}, &Side{Reader: b.Reader(job)}
	union, y.numbers, x.numbers = y.Names(), engine.Universe(y.Width()), matchAttributes(x.Names(), y.Names(), origins)
	if slices.Contains(x.numbers, -1) {
		union = names.Of(union.All()...)
	}
	for own, number := range x.numbers {
		if number < 0 {
			x.numbers[own], _ = union.Add([]byte(x.Names().Name(int32(own))))
		}
	}
	x.widen(union.Len())
	y.widen(union.Len())
	x.ruleTwins, y.ruleTwins = twins(job, x.rules.Rules, y.rules.Rules)
	x.deniedTwins, y.deniedTwins = twins(job, x.denied, y.denied)
	x.sameDuals = maps.Equal(x.duals(), y.duals())
	y.sameDuals = x.sameDuals
	x.sameExamples = a.SharesExamples(b) && x.unmoved
	y.sameExamples = x.sameExamples
	matchExamples(x, y, origins != nil)
	return x, y, union
}

// Inverse returns for each of n positions the index at which it stands in a list, or -1.
func Inverse(positions []int32, n int) []int32 {
	inverse := slices.Repeat([]int32{-1}, n)
	for i, position := range positions {
		if position >= 0 {
			inverse[position] = int32(i)
		}
	}
	return inverse
}

func (s *Side) widen(attributes int) {
	s.ownNumbers = Inverse(s.numbers, attributes)
	s.rules, s.denied = s.Theory.Rules().Renumbered(s.numbers, attributes), s.NonImplications().Renumbered(s.numbers)
	s.stated, s.unmoved = s.Examples.Stated(), renumber.IsIdentity(s.numbers)
	if own := s.stated; !s.unmoved {
		s.stated = func(example int) []written.Stated {
			groups := slices.Clone(own(example))
			for i := range groups {
				groups[i].Traits = logic.Renumbered(groups[i].Traits, s.numbers)
			}
			return groups
		}
	}
	if rows := s.Examples.Rows(); rows != nil {
		s.rows = engine.NewContext(attributes)
		for i := range rows.Len() {
			s.Check()
			s.rows.Add(renumber.Set(nil, rows.Intent(i), s.numbers))
		}
	}
	var operator engine.Operator
	s.operator = func() engine.Operator {
		switch {
		case operator != nil:
		case s.rows != nil:
			operator = s.rows
		case s.NeedsSearch():
			operator = s.rules.Clauses(s.Job).Solver(s.Job)
		default:
			horn, _ := s.rules.Ungrouped()
			operator = engine.NewIndex(horn).Chainer()
		}
		return operator
	}
}

func (s *Side) duals() map[int32]int32 {
	duals := map[int32]int32{}
	for _, d := range s.Details() {
		if d.Dual >= 0 {
			duals[s.numbers[d.Attribute]] = s.numbers[d.Dual]
		}
	}
	return duals
}

// twins pairs the rules of two lists that say the same under the same label.
func twins(job *work.Job, x, y *written.Rules) (inY, inX []int32) {
	if x == y {
		return engine.Universe(x.Len()), engine.Universe(x.Len())
	}
	// Between revisions nearly all rules keep their ids, and those need no look-up.
	inY = slices.Repeat([]int32{-1}, x.Len())
	var others []int32
	for i, j := 0, 0; j < y.Len(); j++ {
		for job.Check(); i < x.Len() && x.ID(i) < y.ID(j); {
			i++
		}
		if i < x.Len() && x.ID(i) == y.ID(j) && sameAt(x, i, y, j) {
			inY[i] = int32(j)
		} else {
			others = append(others, int32(j))
		}
	}
	keyOf := func(rules *written.Rules, i int) []byte {
		job.Check()
		return append(store.AppendNormalForm(nil, rules.Statement(i)), rules.Label(i)...)
	}
	var keys names.Table
	for _, j := range others {
		keys.Add(keyOf(y, int(j)))
	}
	for i := 0; i < len(inY) && len(others) > 0; i++ {
		if inY[i] >= 0 {
			continue
		}
		if k := keys.Find(keyOf(x, i)); k >= 0 {
			inY[i] = others[k]
		}
	}
	return inY, Inverse(inY, y.Len())
}

// sameAt reports whether two rules say the same under the same label.
func sameAt(x *written.Rules, i int, y *written.Rules, j int) bool {
	if x.Label(i) != y.Label(j) {
		return false
	}
	r, isPlain := x.Plain(i)
	if other, isPlainToo := y.Plain(j); isPlain && isPlainToo {
		return r.Compare(other) == 0
	}
	return slices.Equal(store.AppendNormalForm(nil, x.Statement(i)), store.AppendNormalForm(nil, y.Statement(j)))
}

// shares reports whether the other side has a rule or dual of s too.
func (s *Side) shares(source int) bool {
	if source < s.rules.Len() {
		return s.ruleTwins[source] >= 0
	}
	return s.sameDuals && s.ruleTwins[s.rules.Duals[source-s.rules.Len()].Of] >= 0
}

func appendSet(dst []byte, set engine.Set) []byte {
	dst = binary.AppendUvarint(dst, uint64(len(set)))
	for _, a := range set {
		dst = binary.AppendUvarint(dst, uint64(a))
	}
	return dst
}

func ruleKey(dst []byte, r engine.Rule) []byte {
	if r.Constraint {
		return appendSet(dst[:0], r.Premise)
	}
	return appendSet(appendSet(dst[:0], r.Premise), r.Conclusion)
}

// Renamed yields the attributes of s that have another name in union, with that name.
func (s *Side) Renamed(union *names.Table) iter.Seq2[string, string] {
	return func(yield func(from, to string) bool) {
		if s.Names() == union {
			return
		}
		for a, number := range s.numbers {
			if name, now := s.Names().Name(int32(a)), union.Name(number); now != name && !yield(name, now) {
				return
			}
		}
	}
}

// OwnAttributes yields the attributes that other lacks, by their numbers in the union.
func (s *Side) OwnAttributes(other *Side) iter.Seq[int32] {
	return slices.Values(slices.DeleteFunc(slices.Clone(s.numbers), func(a int32) bool { return other.ownNumbers[a] >= 0 }))
}

// OwnRules yields the positions of the rules that other lacks, or has with another
// label or other prose.
func (s *Side) OwnRules(other *Side) iter.Seq[int32] {
	return own(s.rules.Rules, other.rules.Rules, s.ruleTwins)
}

// OwnNonImplications is like OwnRules for the non-implications.
func (s *Side) OwnNonImplications(other *Side) iter.Seq[int32] {
	return own(s.denied, other.denied, s.deniedTwins)
}

func own(rules, others *written.Rules, twins []int32) iter.Seq[int32] {
	return slices.Values(slices.DeleteFunc(engine.Universe(rules.Len()), func(i int32) bool {
		return twins[i] >= 0 && rules.Prose(int(i)).Same(others.Prose(int(twins[i])))
	}))
}

// OwnObjects yields the objects that other lacks, or has with another row. Their
// rows are on the attributes of the union.
func (s *Side) OwnObjects(other *Side) iter.Seq2[string, engine.Set] {
	return func(yield func(string, engine.Set) bool) {
		if s.rows == nil {
			return
		}
		for i, name := range s.Examples.Names().All() {
			s.Check()
			if row := s.rows.Intent(i); !other.hasObject(name, row) && !yield(name, row) {
				return
			}
		}
	}
}

func (s *Side) hasObject(name string, row engine.Set) bool {
	if s.rows == nil {
		return false
	}
	i := s.Examples.Names().Lookup(name)
	return i >= 0 && slices.Equal(s.rows.Intent(int(i)), row)
}
