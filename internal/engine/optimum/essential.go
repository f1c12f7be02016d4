package optimum

// Σ_GD falls apart by essential set (3.2). In any base, the rules whose premises
// have a smaller closure than C act within C as the quasiclosure, however they
// are written (formula 12). So the rules of C can be rewritten on their own, and
// so can the premise of each.

import (
	"encoding/binary"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/digraph"
	"github.com/kbase/kbase/internal/engine/sets"
	"github.com/kbase/kbase/internal/system/work"
)

// A layout is Σ_GD beside its K-basis, which is the shorter to chain with.
type layout struct {
	gd       *engine.Base
	rules    []engine.Rule
	facts    engine.Set
	classes  [][]int   // the rules of each essential set, but for facts and constraints
	watchers [][]int   // by attribute: the rules of classes that have it as their rarest premise
	sketches []uint64  // by rule: its premise, modulo 64
	locals   [][]int32 // by worker and attribute: 1 + its number in the present part, or 0
}

func newLayout(job *work.Job, gd *engine.Base) *layout {
	l := &layout{
		gd: gd, rules: refine(job, gd), facts: factsOf(gd),
		watchers: make([][]int, gd.Attributes()), sketches: make([]uint64, gd.Len()), locals: make([][]int32, job.Threads()),
	}
	uses := make([]int, gd.Attributes())
	for _, r := range l.rules {
		for _, a := range r.Premise {
			uses[a]++
		}
	}
	classOf := map[string]int{}
	for i, r := range l.rules {
		if job.Check(); len(r.Premise) == 0 || r.Constraint {
			continue
		}
		rarest := slices.MinFunc(r.Premise, func(a, b int32) int { return uses[a] - uses[b] })
		l.watchers[rarest], l.sketches[i] = append(l.watchers[rarest], i), sketch(r.Premise)
		var name []byte
		for _, a := range l.essential(i) {
			name = binary.AppendUvarint(name, uint64(a))
		}
		class, found := classOf[string(name)]
		if !found {
			class, l.classes = len(l.classes), append(l.classes, nil)
			classOf[string(name)] = class
		}
		l.classes[class] = append(l.classes[class], i)
	}
	return l
}

func sketch(set engine.Set) (bits uint64) {
	for _, a := range set {
		bits |= 1 << (a & 63)
	}
	return bits
}

// pseudoClosed returns the premise of rule i in Σ_GD, less the facts.
func (l *layout) pseudoClosed(i int) engine.Set { return l.gd.Rule(i).Premise.Minus(l.facts) }

// essential returns the closure of rule i's premise, less the facts.
func (l *layout) essential(i int) engine.Set { return l.pseudoClosed(i).Union(l.gd.Rule(i).Conclusion) }

// within returns the rules that can fire in a closed or pseudo-closed set, other
// than those listed in own, with its attributes numbered from 0.
func (l *layout) within(worker int, set engine.Set, own []int) (rules []engine.Rule) {
	if l.locals[worker] == nil {
		l.locals[worker] = make([]int32, l.gd.Attributes())
	}
	local, bits := l.locals[worker], sketch(set)
	for i, a := range set {
		local[a] = int32(i) + 1
	}
	renumber := func(side engine.Set) engine.Set {
		side = slices.Clone(side)
		for i, a := range side {
			side[i] = local[a] - 1
		}
		return side
	}
	for _, a := range set {
		for _, i := range l.watchers[a] {
			if l.sketches[i]&^bits != 0 || slices.ContainsFunc(l.rules[i].Premise, func(b int32) bool { return local[b] == 0 }) {
				continue
			}
			if _, isOwn := slices.BinarySearch(own, i); !isOwn {
				rules = append(rules, engine.Rule{Premise: renumber(l.rules[i].Premise), Conclusion: renumber(l.rules[i].Conclusion)})
			}
		}
	}
	for _, a := range set {
		local[a] = 0
	}
	return rules
}

// An Essential describes the rules of one essential set in few attributes.
type Essential struct {
	Keys []engine.Set // a minimal key within each of its pseudo-closed sets
	Rest engine.Set   // a minimal set that, with all Keys, has it as quasiclosure
}

// Essentials returns the consistent essential sets, given Σ_GD. The rules from
// each key to the other keys and the rest are a base, but for constraints.
func Essentials(job *work.Job, gd *engine.Base) []Essential {
	return newLayout(job, gd).essentials(job)
}

// EssentialsOfMinimum is [Essentials] from a minimum base without constraints, if it is
// acyclic or has one attribute in each premise. Then the rules of an essential set are
// those of a strong component, and Σ_GD, which is quadratic on a chain, is not needed.
func EssentialsOfMinimum(job *work.Job, minimum *engine.Base) (all []Essential, found bool) {
	n := int32(minimum.Attributes())
	components, _ := digraph.Components(job, digraph.OfRules(job, minimum))
	var cyclic, wide bool
	for _, component := range components {
		firstRule, _ := slices.BinarySearch(component, n)
		var e Essential
		for _, v := range component[firstRule:] {
			r := minimum.Rule(int(v - n))
			e.Keys, e.Rest = append(e.Keys, r.Premise), append(e.Rest, r.Conclusion...)
			cyclic, wide = cyclic || len(component) > 1, wide || len(r.Premise) > 1
		}
		if e.Rest = engine.NewSet(e.Rest...).Minus(component); len(e.Keys) > 0 {
			all = append(all, e)
		}
	}
	return all, !cyclic || !wide
}

func (l *layout) essentials(job *work.Job) []Essential {
	all := make([]Essential, len(l.classes))
	job.Each(len(all), func(worker, n int) {
		class := l.classes[n]
		set := l.essential(class[0])
		c := newClosure(job, len(set), nil, l.within(worker, set, class))
		for _, i := range class {
			all[n].Keys = append(all[n].Keys, l.rules[i].Premise)
			c.Add(sets.Places(set, l.rules[i].Premise)...)
		}
		slices.SortFunc(all[n].Keys, engine.Set.Compare)
		all[n].Rest = sets.Pick(set, sets.Needed(c, c.outside()))
	})
	if len(l.facts) > 0 {
		all = append(all, Essential{Keys: []engine.Set{{}}, Rest: l.facts})
	}
	return all
}
