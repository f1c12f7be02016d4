package bases

// Σ_GD from rules (Expansion 11). Every pseudo-closed set is the quasiclosure of
// some premise: what that premise derives by the rules with smaller closures. So
// the rules are ranked by the sizes of their closures, each premise is chained
// below its rank, and of the sets with one closure the minimal ones are kept.
//
// The cost is three closures for each distinct premise, and the memory is linear.
// They are chained one by one on a trie where they are small, and else on sheets.

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/system/work"
)

// GD returns the Guigues-Duquenne basis of b, sorted.
func GD(job *work.Job, b *engine.Base) *engine.Base {
	if b.Attributes() <= lanes {
		return gdOnSheets(job, b)
	}
	t := newTrie(job, b)
	if t.crowded(job) {
		return gdOnSheets(job, b)
	}
	return t.gd(job, t.distinctPremises())
}

// crowded reports whether closures, by a sample, touch so much of a base on few
// attributes that passes over all of it cost less.
func (t *trie) crowded(job *work.Job) bool {
	const samples = 32
	if n := t.base.Attributes(); n > 16*lanes || len(t.heads) < 4*n {
		return false
	}
	c, visits := t.chainer(job), 0
	for i := range samples {
		c.start(t.base.Rule(i*len(t.heads)/samples).Premise, noCeiling, noHead)
		c.finish()
		visits += c.visited + len(c.parked)
	}
	return visits/samples > len(t.heads)/16
}

// gd returns the rules of Σ_GD that have the closures of some distinct premises. No other
// premise may have one of those closures.
func (t *trie) gd(job *work.Job, premises []int32) *engine.Base {
	chainers := perWorker(job, t.chainer)
	each := func(f func(c *chainer, worker int, head int32)) {
		eachBatch(job, len(premises), func(worker, from, to int) {
			for _, head := range premises[from:to] {
				f(chainers(worker), worker, head)
			}
		})
	}
	job.Stage("closures", 3*int64(len(premises)))
	size, quasi := make([]int32, len(t.heads)), make([]int32, len(t.heads))
	each(func(c *chainer, _ int, head int32) {
		c.start(t.premise(head), noCeiling, noHead)
		size[head] = c.finish()
	})
	for i := range t.heads {
		if i > 0 && size[i] == 0 && slices.Equal(t.premise(int32(i)), t.premise(int32(i-1))) {
			size[i], quasi[i] = size[i-1], noCeiling
		}
		t.heads[i].rank = size[i]
	}
	each(func(c *chainer, _ int, head int32) {
		c.start(t.premise(head), size[head], noHead)
		quasi[head] = c.finish()
	})
	found := make([][]engine.Rule, job.Threads())
	each(func(c *chainer, worker int, head int32) {
		c.start(t.premise(head), size[head], noHead)
		if c.finish() == size[head] || slices.ContainsFunc(c.held, func(other int32) bool {
			return cmp.Or(cmp.Compare(quasi[other], quasi[head]), cmp.Compare(other, head)) < 0
		}) {
			return
		}
		r := engine.Rule{Premise: c.sorted(nil, 0), Constraint: size[head] == t.inconsistent()}
		if !r.Constraint {
			c.release()
			c.finish()
			r.Conclusion = c.sorted(nil, len(r.Premise))
		}
		found[worker] = append(found[worker], r)
	})
	return sortedBase(job, t.base.Attributes(), slices.Concat(found...))
}

// Quasiclosure returns the least quasiclosed set that contains set (3.1), and
// whether set is consistent. gd must be a Guigues-Duquenne basis.
func Quasiclosure(job *work.Job, gd *engine.Base, set engine.Set) (engine.Set, bool) {
	c := rankedTrie(job, gd).chainer(job)
	c.start(set, noCeiling, noHead)
	size := c.finish()
	c.start(set, size, noHead)
	c.finish()
	return c.sorted(engine.Set{}, 0), size != c.inconsistent()
}

// rankedTrie ranks the rules of a Guigues-Duquenne basis by the sizes of their
// closures, which they spell out.
func rankedTrie(job *work.Job, gd *engine.Base) *trie {
	t := newTrie(job, gd)
	for i, r := range gd.All() {
		h := &t.heads[t.place[i]]
		if h.rank = int32(len(r.Premise) + len(r.Conclusion)); r.Constraint {
			h.rank = t.inconsistent()
		}
	}
	return t
}

// sortedBase sorts rules by premise and packs them.
func sortedBase(job *work.Job, attributes int, rules []engine.Rule) *engine.Base {
	symbols := 0
	for _, r := range rules {
		symbols += len(r.Premise) + max(len(r.Conclusion), 1)
	}
	slices.SortFunc(rules, func(r, s engine.Rule) int {
		job.Check()
		return r.Premise.Compare(s.Premise)
	})
	b := roomyBase(job, attributes, len(rules), symbols)
	for _, r := range rules {
		job.Check()
		b.Add(r)
	}
	return b
}

// byPremise returns the positions of b's rules in the order of their premises.
func byPremise(job *work.Job, b *engine.Base) []int32 {
	// A key is a premise's size and as many of its attributes as fit; it decides
	// most comparisons without a look at the base.
	type entry struct {
		key  uint64
		rule int32
	}
	entries, digit := make([]entry, b.Len()), bits.Len(uint(b.Attributes()))
	for i, r := range b.All() {
		key, room := uint64(len(r.Premise))<<(64-digit), 64-digit
		for _, a := range r.Premise {
			if room -= digit; room < 0 {
				break
			}
			key |= uint64(a) << room
		}
		entries[i] = entry{key, int32(i)}
	}
	slices.SortFunc(entries, func(e, f entry) int {
		if job.Check(); e.key != f.key {
			return cmp.Compare(e.key, f.key)
		}
		return b.Rule(int(e.rule)).Premise.Compare(b.Rule(int(f.rule)).Premise)
	})
	order := make([]int32, len(entries))
	for i, e := range entries {
		order[i] = e.rule
	}
	return order
}

// roomyBase returns an empty base with room for its rules, if the job has it.
func roomyBase(job *work.Job, attributes, rules, symbols int) *engine.Base {
	if uint64(symbols) > math.MaxUint32 {
		job.Refuse("the basis has %d attribute occurrences, more than a base can hold; count or filter it instead", symbols)
	}
	job.Reserve(8*int64(rules) + 4*int64(symbols))
	b := engine.NewBase(attributes)
	b.Grow(rules, symbols)
	return b
}
