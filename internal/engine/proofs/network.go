package proofs

// Forward chaining (2.2) on the propagation core. Unlike an engine.Chainer it
// remembers which rule gave each attribute, switches rules on and off, and takes
// steps back.

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/propagation"
	"github.com/kbase/kbase/internal/engine/sets"
	"github.com/kbase/kbase/internal/system/work"
)

// pose turns "does goal follow from b?" into "is the last attribute derived from
// nothing?". That attribute, the target, is new. The constraints conclude it, and
// so does one more rule at the end, from the goal's conclusion. The goal's premise
// is struck from every rule. Rule i stays rule i.
func pose(job *work.Job, b *engine.Base, goal engine.Rule) *engine.Base {
	given := sets.Bits(b.Attributes(), goal.Premise)
	open := func(dst, set engine.Set) engine.Set {
		return slices.DeleteFunc(append(dst[:0], set...), func(a int32) bool { return given.Test(uint(a)) })
	}
	target := engine.Set{int32(b.Attributes())}
	posed := engine.NewBase(b.Attributes() + 1)
	posed.Grow(b.Len()+1, b.Size()+len(goal.Conclusion)+1)
	var premise, conclusion engine.Set
	for _, r := range b.All() {
		job.Check()
		premise, conclusion = open(premise, r.Premise), open(conclusion, r.Conclusion)
		if r.Constraint {
			conclusion = append(conclusion, target...)
		}
		posed.Add(engine.Rule{Premise: premise, Conclusion: conclusion})
	}
	if goal.Constraint {
		posed.Add(engine.Rule{Premise: target, Conclusion: target}) // never fires
	} else {
		posed.Add(engine.Rule{Premise: open(premise, goal.Conclusion), Conclusion: target})
	}
	return posed
}

// A mode says when a rule fires once its premises are derived.
type mode uint8

const (
	queued mode = iota // in turn, which makes derivations shallow
	eager              // at once
	off                // never
)

// A network chains on a posed base.
type network struct {
	propagation.Core
	job    *work.Job
	base   *engine.Base
	target int32
	facts  []int32 // the rules without a premise
	modes  []mode

	by    []int32 // for each derived attribute, the rule that gave it
	ready []int32 // queued rules whose premises are derived

	listed []bool // scratch for derivation
	work   int64  // as in [logic.RepairProgress]
}

func newNetwork(job *work.Job, posed *engine.Base) *network {
	n := &network{
		Core:   propagation.New(posed),
		job:    job,
		base:   posed,
		target: int32(posed.Attributes() - 1),
		modes:  make([]mode, posed.Len()),
		by:     make([]int32, posed.Attributes()),
		listed: make([]bool, posed.Len()),
	}
	for r, missing := range n.Missing {
		if missing == 0 {
			n.facts = append(n.facts, int32(r))
		}
	}
	n.modes[n.goal()] = eager
	return n
}

// goal returns the rule that pose added.
func (n *network) goal() int32 { return int32(n.base.Len() - 1) }

func (n *network) rule(r int32) engine.Rule { return n.base.Rule(int(r)) }

func (n *network) set(rules []int32, m mode) {
	for _, r := range rules {
		n.modes[r] = m
	}
}

// switchOn makes rules eager in the middle of chaining.
func (n *network) switchOn(rules []int32) {
	n.set(rules, eager)
	for _, r := range rules {
		if n.Missing[r] == 0 {
			n.fire(r)
		}
	}
}

// restart forgets what is derived, and offers the facts.
func (n *network) restart() {
	n.rewind(0)
	for _, r := range n.facts {
		n.offer(r)
	}
}

// rewind keeps only the first attributes derived, which must have been scanned.
func (n *network) rewind(keep int) {
	n.job.Check()
	n.Rewind(keep)
	n.ready = n.ready[:0]
}

// offer treats a rule whose premises are derived as its mode says.
func (n *network) offer(r int32) {
	switch n.modes[r] {
	case eager:
		n.fire(r)
	case queued:
		n.ready = append(n.ready, r)
	}
}

func (n *network) fire(r int32) {
	for _, a := range n.base.Conclusion(int(r)) {
		if n.Put(a, propagation.In) {
			n.by[a] = r
		}
	}
}

// scan tells the rules about the next derived attribute.
func (n *network) scan() {
	n.job.Check()
	a, ready := n.Step(0)
	n.work += int64(3 + 2*len(ready) + len(n.Uses(a))/3)
	for _, r := range ready {
		n.offer(r)
	}
}

// spread fires the eager rules, and reports whether they reach the target.
func (n *network) spread() bool {
	for n.Pending() && !n.Has(n.target) {
		n.scan()
	}
	return n.Has(n.target)
}

// chain fires all rules that are on, and reports whether they reach the target.
func (n *network) chain() bool {
	for next := 0; !n.spread(); next++ {
		if next == len(n.ready) {
			n.ready = n.ready[:0]
			return false
		}
		n.fire(n.ready[next])
	}
	return true
}

// derivation returns the rules that led to the target, each straight after those
// that it is the first to need.
func (n *network) derivation() []int32 {
	type visit struct{ rule, premise int32 }
	var rules []int32
	for path := []visit{{rule: n.by[n.target]}}; len(path) > 0; {
		n.job.Check()
		last := &path[len(path)-1]
		premise := n.base.Premise(int(last.rule))
		if int(last.premise) == len(premise) {
			rules, path = append(rules, last.rule), path[:len(path)-1]
			continue
		}
		r := n.by[premise[last.premise]]
		last.premise++
		if !n.listed[r] {
			n.listed[r] = true
			path = append(path, visit{rule: r})
		}
	}
	for _, r := range rules {
		n.listed[r] = false
	}
	return rules
}
