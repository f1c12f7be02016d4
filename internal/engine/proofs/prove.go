package proofs

// A proof with the fewest rules is NP-hard to find, so two derivations compete:
// the shallowest, and the one with the smallest tree, by Knuth's generalization of
// Dijkstra's algorithm (1977). Both take about linear time. With one premise and
// one conclusion a rule, each is a shortest path.
//
// A rule with several conclusions can make another one spare, so each derivation
// is then trimmed by halving, as in Junker's QuickXplain (2004). Invariant: the
// rules that are on, with those still in question, reach the target. Chaining is
// kept between the tests, so k rules take about k log k steps, and k² at worst.

import (
	"container/heap"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/system/work"
)

// Prove returns a short proof of a plain goal by the Horn rules. If they give none it
// returns nil, and their least model that has the premise.
func Prove(job *work.Job, rules Rules, goal logic.Statement) (proof *logic.Proof, least engine.Set) {
	plain, _ := goal.Plain()
	horn, origins := rules.Ungrouped()
	fired, least := derive(job, horn, plain)
	if least != nil {
		return nil, least
	}
	sources := toSources(slices.Clone(fired), origins)
	owners := rulesOf(rules, sources)
	related := withDuals(rules, owners)
	saysMore := func(source int32) bool {
		i, _ := slices.BinarySearch(origins, source)
		return i+1 < len(origins) && origins[i+1] == source
	}
	if len(related) == len(owners) && !slices.ContainsFunc(sources, saysMore) {
		return writeOut(job, rules, horn, goal, fired, sources), nil
	}
	// The dual of a rule, or its other direction, may make another rule spare.
	proof = theoryOf(job, rules, related).Prover(job).Prove(goal)
	toSources(proof.Sources, related)
	for i, step := range proof.Steps {
		if step.Kind == logic.ByRule {
			proof.Steps[i].Source = related[step.Source]
		}
	}
	return proof, nil
}

// derive returns rules of b that give goal, in firing order and with none to spare, or
// else the least model that has the premise.
func derive(job *work.Job, b *engine.Base, goal engine.Rule) (fired []int32, least engine.Set) {
	job.Stage("looking for a proof", 0)
	n := newNetwork(job, pose(job, b, goal))
	n.restart()
	if !n.chain() {
		return nil, append(engine.Set{}, engine.NewSet(n.Trail...).Union(goal.Premise)...)
	}
	shallow := n.trimmed(n.derivation())
	n.chainCheapest()
	if cheapest := n.trimmed(n.derivation()); len(cheapest) <= len(shallow) {
		return cheapest, nil
	}
	return shallow, nil
}

// chainCheapest derives the target anew, each attribute by its smallest tree.
func (n *network) chainCheapest() {
	sizes := make([]float64, len(n.by)) // trees can be exponentially large
	var waiting candidates
	for n.restart(); !n.spread(); {
		for _, r := range n.ready {
			size := 1.0
			for _, a := range n.base.Premise(int(r)) {
				size += sizes[a]
			}
			if slices.ContainsFunc(n.base.Conclusion(int(r)), func(a int32) bool { return !n.Has(a) }) {
				heap.Push(&waiting, candidate{size, r})
			}
		}
		n.ready = n.ready[:0]
		n.job.Check()
		best := heap.Pop(&waiting).(candidate)
		n.fire(best.rule)
		for _, a := range n.Trail[n.Counted:] {
			sizes[a] = best.size
		}
	}
}

type candidate struct {
	size float64
	rule int32
}

// candidates is a heap, with the smallest tree and then the earliest rule on top.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c candidates) Less(i, j int) bool {
	return c[i].size < c[j].size || c[i].size == c[j].size && c[i].rule < c[j].rule
}
func (c *candidates) Push(x any) { *c = append(*c, x.(candidate)) }
func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}

// trimmed returns a derivation without the goal's own rule and with none to spare.
func (n *network) trimmed(rules []int32) []int32 {
	rules = slices.DeleteFunc(rules, func(r int32) bool { return r == n.goal() })
	few := engine.NewBase(n.base.Attributes())
	for _, r := range rules {
		few.Add(n.rule(r))
	}
	few.Add(n.rule(n.goal()))
	part, all := newNetwork(n.job, few), engine.Universe(len(rules))
	part.set(all, off)
	part.restart()
	needed := part.needed(nil, all)

	part.set(needed, queued)
	part.restart()
	part.chain()
	var kept []int32
	for _, r := range part.derivation() {
		if r != part.goal() {
			kept = append(kept, rules[r])
		}
	}
	return kept
}

// needed switches on the rules of sure, and returns a minimal part of the doubtful
// ones with which the target is reached. Both lists are off before and after.
func (n *network) needed(sure, doubtful []int32) []int32 {
	if n.spread() {
		return nil
	}
	defer n.rewind(len(n.Trail))
	defer n.set(sure, off)
	n.switchOn(sure)
	switch {
	case n.spread():
		return nil
	case len(doubtful) == 1:
		return []int32{doubtful[0]}
	}
	early, late := doubtful[:len(doubtful)/2], doubtful[len(doubtful)/2:]
	early = n.needed(late, early)
	return append(early, n.needed(early, late)...)
}

// writeOut makes a proof of the rules of b that fired, which come from those sources.
func writeOut(job *work.Job, rules Rules, b *engine.Base, goal logic.Statement, fired, sources []int32) *logic.Proof {
	proof := &logic.Proof{Sources: sources, Contradiction: len(fired) > 0 && b.Rule(int(fired[len(fired)-1])).Constraint}
	wanted, stepOf := make([]bool, b.Attributes()), make([]int32, b.Attributes())
	for _, l := range goal.Conclusion.Literals {
		wanted[l.Attribute()] = !proof.Contradiction
	}
	for _, r := range fired {
		for _, a := range b.Premise(int(r)) {
			wanted[a] = true
		}
	}
	write := func(step logic.Step, a int32) {
		wanted[a], stepOf[a], step.Literals = false, int32(len(proof.Steps)), []logic.Literal{logic.Has(a)}
		proof.Steps = append(proof.Steps, step)
	}
	for _, l := range goal.Premise.Literals {
		if a := l.Attribute(); wanted[a] {
			write(logic.Step{Kind: logic.Given, Source: -1}, a)
		}
	}
	for i, position := range fired {
		job.Check()
		r, step := b.Rule(int(position)), logic.Step{Kind: logic.ByRule, Source: sources[i]}
		for _, a := range r.Premise {
			step.From = append(step.From, stepOf[a])
		}
		said, _ := rules.Source(int(step.Source))
		for _, a := range r.Conclusion {
			if wanted[a] {
				step.Backwards = said.Backwards(logic.Has(a))
				write(step, a)
			}
		}
		if r.Constraint {
			proof.Steps = append(proof.Steps, step)
		}
	}
	return proof
}
