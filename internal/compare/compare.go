// Package compare finds what one snapshot has, or entails, and another does not.
package compare

import (
	"encoding/binary"
	"iter"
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

	rules    *snapshot.Rules // on the attributes of both, like the rows and the operator
	keys     names.Table     // the Horn rules, encoded
	rows     *engine.Context // nil without objects
	operator engine.Operator

	traits *logic.Traits // these two are made when first needed
	open   [][]uint64
}

// Align puts two whole snapshots on one table of attributes. With renames, the
// attribute in each place of the one is the attribute in that place of the other.
func Align(job *work.Job, a, b *snapshot.Snapshot, renames bool) (x, y *Side, union *names.Table) {
	union = new(names.Table)
	x, y = &Side{Reader: a.Reader(job)}, &Side{Reader: b.Reader(job)}
	for _, side := range []*Side{y, x} {
		for i, name := range side.Names().All() {
			if renames && side == x && renamed(x.Names(), y.Names(), int32(i)) {
				name = union.Name(int32(i))
			}
			number, _ := union.Add([]byte(name))
			side.numbers = append(side.numbers, number)
		}
	}
	x.widen(union.Len())
	y.widen(union.Len())
	return x, y, union
}

// renamed reports whether attribute a has names in two revisions that the other lacks.
func renamed(old, now *names.Table, a int32) bool {
	return int(a) < now.Len() && now.Lookup(old.Name(a)) < 0 && old.Lookup(now.Name(a)) < 0
}

func (s *Side) widen(attributes int) {
	s.ownNumbers = slices.Repeat([]int32{-1}, attributes)
	for a, number := range s.numbers {
		s.ownNumbers[number] = int32(a)
	}
	s.rules = s.Theory.Rules().Renumbered(s.numbers, attributes)
	horn, _ := s.rules.Ungrouped()
	s.keys.Grow(horn.Len())
	var key []byte
	for _, r := range horn.All() {
		s.Check()
		key = ruleKey(key, r)
		s.keys.Add(key)
	}
	rows := s.Examples.Rows()
	switch {
	case s.NeedsSearch():
		s.operator = s.rules.Clauses(s.Job).Solver(s.Job)
		return
	case rows == nil:
		s.operator = engine.NewIndex(horn).Chainer()
		return
	}
	s.rows = engine.NewContext(attributes)
	for i := range rows.Len() {
		s.Check()
		s.rows.Add(renumber.Set(nil, rows.Intent(i), s.numbers))
	}
	s.operator = s.rows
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

// states reports whether r is among the Horn rules of s.
func (s *Side) states(r engine.Rule) bool { return s.keys.Find(ruleKey(nil, r)) >= 0 }

// Renamed yields the attributes of s that have another name in union, with that name.
func (s *Side) Renamed(union *names.Table) iter.Seq2[string, string] {
	return func(yield func(from, to string) bool) {
		for a, name := range s.Names().All() {
			if now := union.Name(s.numbers[a]); now != name && !yield(name, now) {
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
func (s *Side) OwnRules(other *Side) iter.Seq[int32] { return s.own(s.rules.Rules, other.rules.Rules) }

// OwnNonImplications is like OwnRules for the non-implications.
func (s *Side) OwnNonImplications(other *Side) iter.Seq[int32] {
	return s.own(s.NonImplications().Renumbered(s.numbers), other.NonImplications().Renumbered(other.numbers))
}

func (s *Side) own(rules, others *written.Rules) iter.Seq[int32] {
	// Between revisions nearly all rules keep their ids, and those need no look-up.
	var own, theirs []int32
	for i, j := 0, 0; i < rules.Len() || j < others.Len(); {
		s.Check()
		switch both := i < rules.Len() && j < others.Len(); {
		case both && rules.ID(i) == others.ID(j) && sameAt(rules, i, others, j):
			i, j = i+1, j+1
		case j == others.Len() || both && rules.ID(i) <= others.ID(j):
			own, i = append(own, int32(i)), i+1
		default:
			theirs, j = append(theirs, int32(j)), j+1
		}
	}
	keyOf := func(r written.Rule) []byte {
		s.Check()
		return append(store.AppendNormalForm(nil, r.Statement), r.Label...)
	}
	var keys names.Table
	for _, j := range theirs {
		keys.Add(keyOf(others.At(int(j))))
	}
	return slices.Values(slices.DeleteFunc(own, func(i int32) bool {
		k := keys.Find(keyOf(rules.At(int(i))))
		return k >= 0 && rules.Prose(int(i)).Same(others.Prose(int(theirs[k])))
	}))
}

// sameAt reports whether two rules say the same, with the same label and prose.
func sameAt(x *written.Rules, i int, y *written.Rules, j int) bool {
	if !x.Prose(i).Same(y.Prose(j)) || x.Label(i) != y.Label(j) {
		return false
	}
	r, isPlain := x.Plain(i)
	if other, isPlainToo := y.Plain(j); isPlain && isPlainToo {
		return r.Compare(other) == 0
	}
	return slices.Equal(store.AppendNormalForm(nil, x.Statement(i)), store.AppendNormalForm(nil, y.Statement(j)))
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
