package bases

// A minimum base with short rules, from Σ_GD (3.2, Theorem 1). A pseudo-closed
// premise may give way to any subset with the same closure, and a conclusion to
// any part that leads back to the whole. Both are shrunk greedily until no single
// attribute can go; the least total size is NP-hard to find.
//
// Invariant: the rules, some shrunk and some not, are a base. They are taken by
// ascending closure, so chaining only ever fires rules that are short already.
// A side that keeps k attributes costs about log k closures, and k at worst.

import (
	"cmp"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/sets"
	"github.com/kbase/kbase/internal/system/work"
)

// Minimum returns a base of b's models with the fewest rules, and with no
// attribute that a premise or conclusion could do without. It is sorted and
// depends on the models alone.
func Minimum(job *work.Job, b *engine.Base) *engine.Base { return MinimumOfGD(job, GD(job, b)) }

// MinimumOfGD is [Minimum] for a sorted Guigues-Duquenne basis.
func MinimumOfGD(job *work.Job, gd *engine.Base) *engine.Base {
	return shortenFirst(job, gd, gd.Len(), strengths(job, gd))
}

// shortenFirst shortens the first rules of gd, which are a part of Σ_GD. The others have
// other closures, and stay as they are.
func shortenFirst(job *work.Job, gd *engine.Base, long int, strength []int32) *engine.Base {
	t := rankedTrie(job, gd)
	for _, head := range t.place[long:] {
		t.heads[head].rank = 0
	}
	s := shrinker{t.chainer(job), strength}
	order := slices.Clone(t.place[:long])
	slices.SortStableFunc(order, func(g, h int32) int { return cmp.Compare(t.heads[g].rank, t.heads[h].rank) })
	job.Stage("rules shortened", int64(len(order)))
	for _, head := range order {
		if h := &t.heads[head]; h.rank != t.inconsistent() {
			h.conclusion = s.shortConclusion(head)
		}
		job.Advance(1)
	}

	job.Stage("premises shortened", int64(gd.Len()))
	rules := make([]engine.Rule, gd.Len())
	chainers := perWorker(job, t.chainer)
	eachBatch(job, len(rules), func(worker, from, to int) {
		for head := from; head < to; head++ {
			r := gd.Rule(int(t.heads[head].rule))
			if int(t.heads[head].rule) < long {
				r.Premise = shrinker{chainers(worker), s.strength}.shortPremise(int32(head))
			}
			if !r.Constraint {
				r.Conclusion = t.heads[head].conclusion
			}
			rules[head] = r
		}
	})
	return sortedBase(job, gd.Attributes(), rules)
}

// strengths rates each attribute by the size of its closure, where a rule of gd
// shows it: a premise that is the closure of the empty set and one more attribute.
func strengths(job *work.Job, gd *engine.Base) []int32 {
	strength := make([]int32, gd.Attributes())
	var facts engine.Set
	for _, r := range gd.All() {
		job.Check()
		if len(r.Premise) == 0 {
			facts = r.Conclusion
		} else if len(r.Premise) == len(facts)+1 {
			strength[r.Premise.Minus(facts)[0]] = int32(len(r.Conclusion))
		}
	}
	return strength
}

type shrinker struct {
	*chainer
	strength []int32
}

// strongestFirst returns the attributes of set in the order in which to keep them.
func (s shrinker) strongestFirst(set engine.Set) []int32 {
	order := slices.Clone(set)
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(s.strength[b], s.strength[a]) })
	return order
}

func (s shrinker) shortConclusion(head int32) engine.Set {
	h, premise := s.heads[head], s.premise(head)
	return s.generators(h.conclusion, h.rank, func() { s.start(premise, h.rank+1, head) })
}

// shortPremise leaves out what the rules with smaller closures put back.
func (s shrinker) shortPremise(head int32) engine.Set {
	premise := s.premise(head)
	return s.generators(premise, int32(len(premise)), func() { s.start(nil, s.heads[head].rank, noHead) })
}

// generators returns a minimal subset of set from which chaining, as begun by
// start, derives size attributes. The whole set must do so.
func (s shrinker) generators(set engine.Set, size int32, start func()) engine.Set {
	goal := &growth{s.chainer, size}
	start()
	var kept []int32
	for _, a := range s.strongestFirst(set) {
		if goal.Done() {
			break
		}
		if !s.has(a) {
			kept = append(kept, a)
			s.derive(a)
		}
	}
	if len(kept) > 1 {
		// The last was needed even with all the others.
		last := kept[len(kept)-1]
		start()
		s.derive(last)
		kept = append(sets.Needed(goal, kept[:len(kept)-1]), last)
	}
	return engine.NewSet(kept...)
}

// A growth is chaining that is done when it has derived so many attributes.
type growth struct {
	*chainer
	size int32
}

func (g *growth) Add(attributes ...int32) {
	g.job.Check()
	g.derive(attributes...)
}

func (g *growth) Done() bool {
	for int32(len(g.derived)) < g.size && g.advance() {
	}
	return int32(len(g.derived)) == g.size
}
