package store

import (
	"encoding/binary"
	"iter"
	"runtime/debug"
	"slices"

	"github.com/kbase/kbase/engine"
)

// Watching yields the Horn rules among the clauses of all rules whose watch is from from
// up to, and without, before, grouped by it. Several goroutines may do so at once.
//
// dualOf is the result of [Base.DualMap]. The dual of a rule comes under the dual of the
// rule's watch, which is last in its premise, so its sets may be out of order.
func (b *Base) Watching(dualOf []int32, from, before int32) iter.Seq[engine.Rule] {
	return func(yield func(engine.Rule) bool) {
		start := from
		for a := from; dualOf != nil && a < before; a++ {
			if a >= 0 && dualOf[a] < 0 {
				continue
			}
			if !b.storedWatching(start, a+1, nil, yield) || !b.dualsWatching(dualOf, a, yield) {
				return
			}
			start = a + 1
		}
		if start < before {
			b.storedWatching(start, before, nil, yield)
		}
	}
}

// storedWatching is Watching without duals. Of the statements it takes those that wanted
// accepts, or all if that is nil. It reports whether yield wants more.
func (b *Base) storedWatching(from, before int32, wanted func(id int64, clause engine.Rule) bool, yield func(engine.Rule) bool) bool {
	var d ruleReader
	next, more := from, true // no plain rule with a lower watch is left
	if b.Horn.Count > 0 {
		for key, value := range b.nodes.Scan(b.Horn.Root, append24(nil, from+1)) {
			watch := watchOf(key)
			if watch >= before {
				break
			}
			if next <= watch {
				next, more = b.plainWatching(next, watch+1, yield)
			}
			id, entry := filed(key, value)
			clause := d.read(entry[:len(entry)-idSize])
			if !more || (wanted == nil || wanted(id, clause)) && !yield(clause) {
				return false
			}
		}
	}
	if next < before {
		_, more = b.plainWatching(next, before, yield)
	}
	return more
}

// dualsWatching yields the duals of the rules that watch the dual of a.
func (b *Base) dualsWatching(dualOf []int32, a int32, yield func(engine.Rule) bool) bool {
	if a >= 0 {
		a = dualOf[a]
	}
	unpaired := func(a int32) bool { return dualOf[a] < 0 }
	paired := func(r engine.Rule) bool {
		return !slices.ContainsFunc(r.Premise, unpaired) && !slices.ContainsFunc(r.Conclusion, unpaired)
	}
	// A clause has a dual only if its whole statement has: "a or b -> c" needs one of b too.
	wholePaired := func(id int64, clause engine.Rule) (has bool) {
		if paired(clause) {
			_, has = statementOf(id, b.get(statements, id).identity()).Dual(dualOf)
		}
		return has
	}
	appendDuals := func(dst, set engine.Set) engine.Set {
		for _, a := range set {
			dst = append(dst, dualOf[a])
		}
		return dst
	}
	var dual engine.Rule
	return b.storedWatching(a, a+1, wholePaired, func(r engine.Rule) bool {
		dual = engine.Rule{Premise: appendDuals(dual.Premise[:0], r.Premise), Conclusion: appendDuals(dual.Conclusion[:0], r.Conclusion), Constraint: r.Constraint}
		return !paired(r) || yield(dual)
	})
}

// plainWatching is storedWatching for the plain rules. It returns the watch of the first
// that it left, and whether yield wants more.
func (b *Base) plainWatching(from, before int32, yield func(engine.Rule) bool) (next int32, more bool) {
	var d ruleReader
	short := new([16]int32) // a cache line, shared with no other core
	for leaf := range b.nodes.Leaves(b.Items.ByIdentity, append24(nil, from+1)) {
		for i := range leaf.Len() {
			key := leaf.Key(i)
			watch := int32(binary.BigEndian.Uint32(key)>>8) - 1
			if watch >= before {
				return watch, true
			}
			// The usual rule, of one conclusion and up to three premises, is read
			// without a branch on how many, which no processor could predict.
			if others := int(key[3]); others < 3 && len(key) == 7+3*others && cap(key) >= 13 && watch >= 0 {
				p := key[3:13]
				short[0], short[1], short[2] = readAfterByte(p), readAfterByte(p[3:]), readAfterByte(p[6:])
				short[others], short[3] = watch, short[others]
				if short[3] != falsum {
					if !yield(engine.Rule{Premise: short[: others+1 : others+1], Conclusion: short[3:4]}) {
						return 0, false
					}
					continue
				}
			}
			if _, identity := filed(leaf.Entry(i)); !yield(d.read(identity)) {
				return 0, false
			}
		}
	}
	return falsum, true
}

// readAfterByte is read24 of p[1:], in one load.
func readAfterByte(p []byte) int32 { return int32(binary.BigEndian.Uint32(p) & (1<<24 - 1)) }

// WatchingInParts returns all rules as [Base.Watching] does, in at most that many
// parts of about one size. Each is for a goroutine of its own, which must hand
// a panic on to the transaction's.
func (b *Base) WatchingInParts(count int) (parts []iter.Seq[engine.Rule]) {
	larger := b.Items.ByIdentity
	if b.Horn.Count > b.Items.Count {
		larger = b.Horn.Root
	}
	dualOf, bounds := b.DualMap(), []int32{-1}
	for _, key := range b.nodes.Splits(larger, count) {
		bounds = append(bounds, watchOf(key))
	}
	bounds = append(bounds, int32(b.Attributes.Count))
	for i := range len(bounds) - 1 {
		parts = append(parts, func(yield func(engine.Rule) bool) {
			defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
			b.Watching(dualOf, bounds[i], bounds[i+1])(yield)
		})
	}
	return parts
}
