package bases

// The minimum base of rules that form no cycle (3.5.1; Hammer and Kogan), without
// Σ_GD, which is quadratic on a chain. Each closed set then has one minimal
// generator, so the base is unique, and is optimum too.
//
// Nothing helps to derive itself. So an attribute can leave a premise exactly if a
// rule concludes it within that premise's closure, and once the premises are minimal
// and merged, it can leave a conclusion exactly if another rule does.
//
// That is at most two closures a rule. They are made only for attributes that some
// other rule concludes, and only with the rules that lie below those attributes.

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/digraph"
	"github.com/kbase/kbase/internal/engine/sets"
	"github.com/kbase/kbase/internal/system/work"
)

// MinimumOfAcyclic is [Minimum], or nil if b has a constraint or its rules form a cycle.
func MinimumOfAcyclic(job *work.Job, b *engine.Base) *engine.Base { return minimumByLevels(job, b, 0) }

// minimumByLevels is [Minimum], or nil if more than so many rules are knots (see knots.go).
func minimumByLevels(job *work.Job, b *engine.Base, mostKnots int) *engine.Base {
	facts, consistent := engine.NewIndex(b).Chainer().Close(nil, nil)
	if !consistent {
		return nil
	}
	b = Assume(job, b, facts)
	l := layer(job, b)
	knots := l.knots(b)
	if knots > mostKnots {
		return nil
	}
	if b.Constrained() {
		b = l.withInconsistentAsConstraints(job, b)
	}
	b = l.shortened(job, b, func(p *pruner, head int32, r engine.Rule) engine.Rule {
		if len(r.Premise) > 1 && !r.Constraint {
			r.Premise = p.notConcluded(r.Premise, head, 0)
		}
		return r
	})
	knotted := l.knotted(b)
	b = l.shortened(job, b, func(p *pruner, head int32, r engine.Rule) engine.Rule {
		if !knotted(r) {
			r.Conclusion = p.notConcluded(r.Conclusion, head, 1)
		}
		return r
	})
	if knots > 0 {
		b = l.untied(job, b, knotted)
	}
	if len(facts) == 0 {
		return b
	}
	withFacts := engine.NewBase(b.Attributes(), engine.Rule{Conclusion: facts})
	for _, r := range b.All() {
		withFacts.Add(r)
	}
	return withFacts
}

// Assume returns what is left of b when the attributes of a closed set hold. No
// conclusion then meets its premise.
func Assume(job *work.Job, b *engine.Base, closed engine.Set) *engine.Base {
	rest := engine.NewBase(b.Attributes())
	var premise, conclusion engine.Set
	for _, r := range b.All() {
		job.Check()
		premise, conclusion = sets.Subtract(premise, r.Premise, closed), sets.Subtract(conclusion, r.Conclusion, closed)
		if conclusion = sets.Subtract(conclusion, conclusion, premise); r.Constraint || len(conclusion) > 0 {
			rest.Add(engine.Rule{Premise: premise, Conclusion: conclusion, Constraint: r.Constraint})
		}
	}
	return rest
}

// A layering orders the attributes by the graph of the rules.
type layering struct {
	level  []int32 // the length of the longest path to it, on which a cycle is one step
	cyclic []bool
	arcs   [][]int32    // see [digraph.OfRules]
	upward []engine.Set // the strong components, each after all that it reaches
}

func layer(job *work.Job, b *engine.Base) *layering {
	n := b.Attributes()
	l := &layering{level: make([]int32, n+b.Len()), cyclic: make([]bool, n+b.Len()), arcs: digraph.OfRules(job, b)}
	l.upward, _ = digraph.Components(job, l.arcs)
	for _, component := range slices.Backward(l.upward) {
		var level int32
		for _, v := range component {
			level = max(level, l.level[v])
		}
		for _, v := range component {
			for _, to := range l.arcs[v] {
				l.level[to] = max(l.level[to], level+1)
			}
		}
		for _, v := range component {
			l.level[v], l.cyclic[v] = level, len(component) > 1
		}
	}
	return l
}

// shortened passes each rule through shorten, and returns them sorted and merged by
// premise, less those that conclude nothing.
func (l *layering) shortened(job *work.Job, b *engine.Base, shorten func(*pruner, int32, engine.Rule) engine.Rule) *engine.Base {
	t, sources := newTrie(job, b), make([]int32, b.Attributes())
	for i, r := range b.All() {
		h := &t.heads[t.place[i]]
		for _, a := range r.Premise {
			h.rank = max(h.rank, l.level[a])
		}
		for _, a := range r.Conclusion {
			if !l.cyclic[a] {
				sources[a]++
			}
		}
	}
	pruners := perWorker(job, func(job *work.Job) *pruner {
		return &pruner{t.chainer(job), l.level, sources, make([]bool, t.falsum+1)}
	})
	job.Stage("rules shortened", int64(b.Len()))
	rules := make([]engine.Rule, b.Len())
	eachBatch(job, len(rules), func(worker, from, to int) {
		for i := from; i < to; i++ {
			rules[i] = shorten(pruners(worker), t.place[i], b.Rule(i))
		}
	})
	rules = slices.DeleteFunc(rules, func(r engine.Rule) bool { return len(r.Conclusion) == 0 && !r.Constraint })
	return mergedByPremise(job, sortedBase(job, b.Attributes(), rules))
}

// mergedByPremise takes a base whose equal premises are neighbours, and all constraints or none.
func mergedByPremise(job *work.Job, b *engine.Base) *engine.Base {
	merged := engine.NewBase(b.Attributes())
	var conclusion []int32
	for i, r := range b.All() {
		job.Check()
		conclusion = append(conclusion, r.Conclusion...)
		if i+1 == b.Len() || !slices.Equal(r.Premise, b.Premise(i+1)) {
			merged.Add(engine.Rule{Premise: r.Premise, Conclusion: engine.NewSet(conclusion...), Constraint: r.Constraint})
			conclusion = conclusion[:0]
		}
	}
	return merged
}

// A pruner chains on a trie whose rules are ranked by the level of their premises.
type pruner struct {
	*chainer
	level, sources []int32 // by attribute; sources counts the rules that conclude it, unless it is on a cycle
	wanted         []bool
}

// notConcluded returns the attributes of side that no other rule concludes within the
// closure of head's premise. own is how many of their sources head itself is.
func (p *pruner) notConcluded(side engine.Set, head, own int32) engine.Set {
	var open, ceiling int32
	for _, a := range side {
		if p.wanted[a] = p.sources[a] > own; p.wanted[a] {
			open, ceiling = open+1, max(ceiling, p.level[a])
		}
	}
	if open == 0 {
		return side
	}
	p.start(p.premise(head), ceiling, noHead)
	for open > 0 && p.visited < len(p.ready) {
		n := p.nodes[p.ready[p.visited]]
		p.visit()
		for i := n.heads; i < n.headsEnd; i++ {
			if i == head || p.heads[i].rank >= ceiling {
				continue
			}
			for _, a := range p.heads[i].conclusion {
				if p.wanted[a] {
					p.wanted[a], open = false, open-1
				}
			}
		}
	}
	kept := slices.DeleteFunc(slices.Clone(side), func(a int32) bool { return p.sources[a] > own && !p.wanted[a] })
	for _, a := range side {
		p.wanted[a] = false
	}
	return kept
}
