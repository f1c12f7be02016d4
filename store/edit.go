package store

import (
	"bytes"
	"cmp"
	"iter"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/written"
)

// touched returns, ascending and disjoint, ranges that hold every number of t
// which the edits of b may have changed.
func (b *Base) touched(t *table) [][2]int64 {
	var ranges, merged [][2]int64
	for _, s := range b.steps {
		switch {
		case s.renumbers():
			return [][2]int64{{0, lastID}}
		case s.Table == t.slot && s.Action != setKind:
			ranges = append(ranges, [2]int64{s.From, s.Before})
		}
	}
	slices.SortFunc(ranges, func(x, y [2]int64) int { return cmp.Compare(x[0], y[0]) })
	for _, r := range ranges {
		if last := len(merged) - 1; last >= 0 && r[0] <= merged[last][1] {
			merged[last][1] = max(merged[last][1], r[1])
		} else {
			merged = append(merged, r)
		}
	}
	return merged
}

// touches reports whether the edits of b may have changed t. A change of kind
// counts as one of the attributes.
func (b *Base) touches(t *table) bool {
	used := b.count(t) > 0
	return slices.ContainsFunc(b.steps, func(s step) bool { return s.Table == t.slot || used && s.renumbers() })
}

// onlyIn yields the items of t in the ranges that b has and other has not.
func (b *Base) onlyIn(other *Base, t *table, ranges [][2]int64) iter.Seq2[int64, item] {
	return func(yield func(int64, item) bool) {
		theirs := other.content(t)
		for _, r := range ranges {
			for id, it := range b.scan(t, r[0], r[1]) {
				if !bytes.Equal(it, theirs.get(other.nodes, id)) && !yield(id, it) {
					return
				}
			}
		}
	}
}

// An Edit is the way from a knowledge base to an edited fork of it.
type Edit struct{ Before, After *Base }

// Changed reports whether the edit left any difference.
func (e Edit) Changed() bool {
	return e.changesKind() || slices.ContainsFunc(e.After.tables(), e.changed)
}

func (e Edit) changesKind() bool {
	return e.Before.Kind != e.After.Kind || e.Before.Dependencies != e.After.Dependencies
}

func (e Edit) changed(t *table) bool {
	if e.Before.count(t) != e.After.count(t) {
		return true
	}
	for range e.After.onlyIn(e.Before, t, e.After.touched(t)) {
		return true
	}
	return false
}

// TouchesTheory reports whether the edit may have changed more than examples,
// aliases and descriptions.
func (e Edit) TouchesTheory() bool {
	return slices.ContainsFunc(e.After.tables(), func(t *table) bool { return t.role != annotation && e.After.touches(t) })
}

// SameContent reports whether all is as it was, in order, but for its numbers.
func (e Edit) SameContent() bool {
	if e.changesKind() {
		return false
	}
	var order [2][]int64 // of the axioms, which lie in several tables
	for _, t := range e.After.tables() {
		if e.Before.count(t) != e.After.count(t) || e.Before.relation(t).Order != e.After.relation(t).Order {
			return false
		}
		x, y := e.Before.collect(t, 0, lastID), e.After.collect(t, 0, lastID)
		if !bytes.Equal(x.data, y.data) || !slices.Equal(x.ends, y.ends) {
			return false
		}
		if t.role == axioms {
			order[0], order[1] = appendTagged(order[0], x.ids, t), appendTagged(order[1], y.ids, t)
		}
	}
	slices.Sort(order[0])
	slices.Sort(order[1])
	return slices.EqualFunc(order[0], order[1], func(x, y int64) bool { return slot(x) == slot(y) })
}

// appendTagged appends each number with the slot of t as its lowest byte.
func appendTagged(dst, ids []int64, t *table) []int64 {
	for _, id := range ids {
		dst = append(dst, id<<8|int64(t.slot))
	}
	return dst
}

// Changes are those of one table. An item that changed is in both lists.
type Changes[T any] struct {
	Added   iter.Seq[T] // as they are after the edit
	Removed iter.Seq[T] // as they were before it
}

func changesOf[T any](e Edit, t *table, decode func(int64, item) T) Changes[T] {
	ranges := e.After.touched(t)
	return Changes[T]{decoded(e.After.onlyIn(e.Before, t, ranges), decode), decoded(e.Before.onlyIn(e.After, t, ranges), decode)}
}

// Rules returns the changes of the rules.
func (e Edit) Rules() Changes[written.Rule] {
	var added, removed []iter.Seq[written.Rule]
	for _, t := range ruleTables {
		changes := changesOf(e, t, t.rule)
		added, removed = append(added, changes.Added), append(removed, changes.Removed)
	}
	return Changes[written.Rule]{concat(added), concat(removed)}
}

func concat[T any](all []iter.Seq[T]) iter.Seq[T] {
	return func(yield func(T) bool) {
		for _, items := range all {
			for item := range items {
				if !yield(item) {
					return
				}
			}
		}
	}
}

// Objects returns the changes of the objects.
func (e Edit) Objects() Changes[Object] { return changesOf(e, objects, storedObject) }

// Examples returns the changes of the examples.
func (e Edit) Examples() Changes[Example] { return changesOf(e, examples, storedExample) }

// TouchesDetails reports whether the edit may have changed an alias, a description or a dual.
func (e Edit) TouchesDetails() bool { return slices.ContainsFunc(detailTables, e.After.touches) }

// ChangesDuals reports whether the edit left any difference in the duals.
func (e Edit) ChangesDuals() bool { return e.changed(duals) }

// additive reports whether all that the edit did to the theory was to append
// attributes, rules or objects, and to rename attributes.
func (e Edit) additive() bool {
	return !slices.ContainsFunc(e.After.steps, func(s step) bool {
		switch role := e.After.table(s.Table).role; {
		case role == annotation || s.Action == rename || s.Action == reorder:
			return false
		case s.Action != dropRange || role == symmetry:
			return true
		default:
			return role == axioms && s.From < e.Before.Items.Next
		}
	})
}

// KeepsNumbers reports whether every attribute that is in both b and the
// knowledge base that it was forked from has the same number in both, whatever
// its name. That is so unless one was removed and its number given to another.
func (b *Base) KeepsNumbers() bool {
	freed := int64(lastID)
	for _, s := range b.steps {
		switch {
		case s.renumbers():
			return false
		case s.Table == attributeSlot && s.Action == restoreItems:
			freed = min(freed, s.From)
		case s.Table == attributeSlot && s.Action == dropRange && s.Before > freed:
			return false
		}
	}
	return true
}

// Origins returns for each attribute of b its number in the knowledge base that b was
// forked from, which had that many, or -1 if b has added it.
func (b *Base) Origins(count int) []int32 {
	const gap = -2
	origins := engine.Universe(count)
	for _, s := range b.steps { // each is the reverse of what was done
		switch {
		case s.Action == openGaps:
			for _, a := range s.Gaps {
				origins[a] = gap
			}
			origins = slices.DeleteFunc(origins, func(origin int32) bool { return origin == gap })
		case s.Action == closeGaps:
			opened := make([]int32, 0, len(origins)+len(s.Gaps))
			for _, a := range s.Gaps {
				before := int(a) - len(opened)
				opened, origins = append(append(opened, origins[:before]...), -1), origins[before:]
			}
			origins = append(opened, origins...)
		case s.Action == dropRange && s.Table == attributeSlot:
			origins = append(origins, make([]int32, max(int(s.Before)-len(origins), 0))...)
			for a := s.From; a < s.Before; a++ {
				origins[a] = -1
			}
		}
	}
	return origins[:b.Attributes.Count]
}

// TouchesNames reports whether the edit may have changed the attributes or their aliases.
func (e Edit) TouchesNames() bool { return e.After.touches(attributes) || e.After.touches(aliases) }

// TouchesExamples reports whether the edit may have changed an example.
func (e Edit) TouchesExamples() bool { return e.After.touches(examples) }
