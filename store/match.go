package store

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store/internal/tree"
)

// Scratch returns an empty knowledge base of the same name that cannot be saved.
func (b *Base) Scratch() *Base {
	return &Base{Header: Header{Name: b.Name, Items: relation{Next: 1}}, nodes: &tree.Space{Context: b.nodes.Context}}
}

// Matched says what [Base.Match] did. It counts rules or objects.
type Matched struct {
	Added, Removed, Updated, Kept int
	NewAttributes                 int

	IDs map[int64]int64 // of those added or updated, by their numbers in the target
}

// Match gives b the content of target by changing only what differs. All that both
// have keeps its number and its order. A new attribute comes last, and a new rule,
// object or example is written out after the one that precedes it in target. A rule
// stays the same rule if it keeps its label, or else if it says the same.
func (b *Base) Match(target *Base) Matched {
	m := Matched{IDs: map[int64]int64{}}
	if b.table(itemSlot) != target.table(itemSlot) {
		m.Removed = b.Items.Count + b.Statements.Count
		b.Clear()
	}
	b.setKind(target.Kind, target.Dependencies)
	before := b.Attributes.Count
	numbers := b.matchAttributes(target)
	m.NewAttributes = b.Attributes.Count - before

	var defining []*matching
	for _, t := range b.tables() {
		switch {
		case t.role == universe:
		case t.sharesIDs():
			defining = append(defining, b.matching(t, target, numbers))
		default:
			b.apply(b.matching(t, target, numbers))
		}
	}
	pairRules(defining, func(s written.Rule) []byte {
		if s.Denied && s.Label != "" {
			return []byte("\x00" + s.Label) // it never takes the id of a rule
		}
		return []byte(s.Label)
	})
	pairRules(defining, func(s written.Rule) []byte { return AppendClaim(nil, &s) })
	first := b.Items.Next
	b.apply(defining...)
	for _, x := range defining {
		updated := 0
		for i, id := range x.ids {
			m.IDs[x.wanted.ids[i]] = id
			if id < first {
				updated++
			}
		}
		if x.table.role == axioms {
			m.Added, m.Updated = m.Added+len(x.ids)-updated, m.Updated+updated
			m.Removed, m.Kept = m.Removed+x.stale.len()-updated, m.Kept+len(x.kept)
		}
	}

	if unwanted := engine.Universe(b.Attributes.Count).Minus(engine.NewSet(numbers...)); len(unwanted) > 0 {
		b.RemoveAttributes(unwanted)
	}
	return m
}

// matchAttributes returns the number in b of each attribute of target, and adds
// those that b lacks. One whose name has become an alias is renamed.
func (b *Base) matchAttributes(target *Base) []int32 {
	wanted := target.AttributeNames()
	numbers := slices.Repeat([]int32{-1}, wanted.Len())
	renamed := map[int32]int32{} // by attribute of target
	for a, it := range b.scan(attributes, 0, lastID) {
		switch i := wanted.Find(it.identity()); {
		case i < 0:
		case wanted.Name(i) == string(it.identity()):
			numbers[i] = int32(a)
		default:
			renamed[i] = int32(a)
		}
	}
	added, next := new(batch), b.Attributes.Next
	for i := range int32(len(numbers)) {
		switch a, isRenamed := renamed[i]; {
		case numbers[i] >= 0:
		case isRenamed:
			b.RenameAttribute(a, wanted.Name(i))
			numbers[i] = a
		default:
			added.appendAs(next, []byte(wanted.Name(i)), nil)
			numbers[i] = int32(next)
			next++
		}
	}
	b.restore(attributes, added)
	return numbers
}

// A matching is the difference between one table of two knowledge bases.
type matching struct {
	table  *table
	kept   []match // the items that stay as they are
	stale  *batch  // the stored items that must go or change
	wanted *batch  // the items that must come, under their numbers in the target
	ids    []int64 // for each of those, the number that it gets, or unmatched
}

const unmatched = -1

// A match is the number of an item in the target, and in the knowledge base.
type match struct{ inTarget, id int64 }

// matching pairs the items of t that have the same identity in b and in target,
// whose attribute a is numbers[a] in b.
func (b *Base) matching(t *table, target *Base, numbers []int32) *matching {
	stored, identities := b.collect(t, 0, lastID), new(names.Table)
	identities.Grow(stored.len())
	for i := range stored.len() {
		identities.Add(stored.item(i).identity())
	}
	x, stays := &matching{table: t, stale: new(batch), wanted: new(batch)}, make([]bool, stored.len())
	move := func(a int32) int32 { return numbers[a] }
	sameNumbers := slices.Equal(numbers, engine.Universe(len(numbers)))
	var scratch batch
	for id, it := range target.scan(t, 0, lastID) {
		if !sameNumbers {
			it = scratch.only(t, it, move)
		}
		switch i := identities.Find(it.identity()); {
		case i < 0:
			x.wanted.put(id, it)
			x.ids = append(x.ids, unmatched)
		case bytes.Equal(it, stored.item(int(i))):
			stays[i] = true
			x.kept = append(x.kept, match{id, stored.ids[i]})
		default:
			x.wanted.put(id, it)
			x.ids = append(x.ids, stored.ids[i])
		}
	}
	for i, id := range stored.ids {
		if !stays[i] {
			x.stale.put(id, stored.item(i))
		}
	}
	return x
}

// pairRules gives each unmatched rule the number of a stale one with the same key,
// in whichever table. An empty key matches nothing.
func pairRules(list []*matching, key func(written.Rule) []byte) {
	taken := map[int64]bool{}
	for _, x := range list {
		for _, id := range x.ids {
			taken[id] = true
		}
	}
	free := map[string][]int64{}
	for _, x := range list {
		for i, id := range x.stale.ids {
			if x.table.rule != nil && !taken[id] {
				k := string(key(x.table.rule(id, x.stale.item(i))))
				free[k] = append(free[k], id)
			}
		}
	}
	delete(free, "")
	for _, x := range list {
		for i := 0; i < len(x.ids) && len(free) > 0; i++ {
			if x.table.rule == nil || x.ids[i] != unmatched {
				continue
			}
			if k := string(key(x.table.rule(0, x.wanted.item(i)))); len(free[k]) > 0 {
				x.ids[i], free[k] = free[k][0], free[k][1:]
			}
		}
	}
}

// apply numbers the unmatched items in the order of the target, and changes the tables.
// Those share the counter of the first.
func (b *Base) apply(list ...*matching) {
	var all, unnumbered []match
	for _, x := range list {
		all = append(all, x.kept...)
		for i, id := range x.ids {
			if id == unmatched {
				unnumbered = append(unnumbered, match{inTarget: x.wanted.ids[i]})
			}
		}
	}
	byTarget := func(x, y match) int { return cmp.Compare(x.inTarget, y.inTarget) }
	slices.SortFunc(unnumbered, byTarget)
	first := b.relation(list[0].table).Next
	for _, x := range list { // all first, since a label may move from one table to another
		b.remove(x.table, x.stale)
	}
	for _, x := range list {
		for i, inTarget := range x.wanted.ids {
			if before, isNew := slices.BinarySearchFunc(unnumbered, match{inTarget: inTarget}, byTarget); isNew {
				x.ids[i] = first + int64(before)
			}
			all = append(all, match{inTarget, x.ids[i]})
		}
		b.restore(x.table, (&batch{x.wanted.data, x.wanted.ends, x.ids}).ascending())
	}
	if t := list[0].table; len(unnumbered) > 0 && !slices.Contains(detailTables, t) {
		slices.SortFunc(all, byTarget)
		wanted := make([]int64, len(all))
		for i, m := range all {
			wanted[i] = m.id
		}
		b.placeNew(t, wanted, first)
	}
}
