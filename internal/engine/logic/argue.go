package logic

// An argument takes the simplest way that works:
//
//  1. It derives the goal directly.
//  2. It splits an "or" that is established, if each case then ends directly.
//  3. It supposes the opposite of the goal, if a contradiction then follows directly.
//  4. It splits an "or" that leaves one case open, and goes on there.
//  5. It supposes the opposite, and splits until every case is contradictory.
//
// Every step that is taken is written down. In the end those on which the goal does
// not rest are struck out, and with them any split or supposition that was not used.

import (
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

// mostSplits is the number of case splits at which an argument is given up. Their
// number can be exponential, and nobody reads that many.
const mostSplits = 256

// mostPairsArgued is likewise for a goal that is a group, whose pairs are argued one by one.
const mostPairsArgued = 28

type argument struct {
	*deriver
	steps   []Step  // whose Depth is, until the end, the scope that they lie in
	stepOf  []int32 // by attribute
	written int     // how much of the trail has steps

	parents []int // by scope: a case or a supposition. Scope 0 is the whole proof
	scope   int
	splits  int
}

// argue returns the steps from the stated traits and the premise of goal to its
// conclusion, which must follow by the clauses that are not off. It reports whether
// they end in a contradiction, and whether they are few enough to give.
func argue(job *work.Job, t *Theory, off []bool, stated []Literal, goal Statement) (steps []Step, contradiction, short bool) {
	if goal.Pairs() > mostPairsArgued {
		return nil, false, false
	}
	a := &argument{deriver: newDeriver(job, t), stepOf: make([]int32, t.attributes), parents: []int{0}}
	a.off = off
	a.restart()
	a.posit(Given, nil, stated...)
	premise := int32(none)
	if goal.Premise.Any && len(goal.Premise.Literals) != 1 {
		premise = a.write(Step{Kind: Given, Literals: goal.Premise.Literals})
	} else {
		a.posit(Given, nil, goal.Premise.Literals...)
	}
	var results []int32
	for _, conclusion := range goal.conclusions() {
		result := a.directly(conclusion)
		if result == none && premise != none {
			result = a.byCases(premise, conclusion)
		} else if result == none {
			result = a.indirectly(conclusion)
		}
		if result == none {
			return nil, false, false
		}
		established := a.steps[result].Literals
		if len(established) == 0 {
			return a.strikeOut(result), true, true
		}
		results = append(results, result)
		if l := established[0]; len(established) == 1 && a.values[l] == unset {
			a.assume(l)
			a.stepOf[l.Attribute()] = result
			a.written++
		}
	}
	return a.strikeOut(results...), false, true
}

func (a *argument) write(step Step) int32 {
	if step.Kind != ByRule {
		step.Source = none
	}
	step.Depth = a.scope
	a.steps = append(a.steps, step)
	return int32(len(a.steps) - 1)
}

// posit assumes literals, with a step for each that is not yet established. If one
// is false, its step is the last, and the deriver is contradicted.
func (a *argument) posit(kind StepKind, from []int32, literals ...Literal) {
	for _, l := range literals {
		if a.contradicted || a.values[l] == yes {
			continue
		}
		a.assume(l)
		step := a.write(Step{Kind: kind, Literals: []Literal{l}, From: from})
		if a.contradicted {
			a.write(Step{Kind: Clash, From: []int32{a.stepOf[l.Attribute()], step}})
			return
		}
		a.stepOf[l.Attribute()] = step
		a.written++
	}
}

// apply writes the step in which a clause gives those of its literals that are not false.
func (a *argument) apply(c int32, literals []Literal) int32 {
	step := Step{Kind: ByRule, Source: a.theory.sourceOf[c]}
	for _, l := range literals {
		if a.values[l] == no {
			step.From = append(step.From, a.stepOf[l.Attribute()])
		} else {
			step.Literals = append(step.Literals, l)
			step.Backwards = step.Backwards || a.theory.backwards(step.Source, l)
		}
	}
	return a.write(step)
}

// directly returns the step that propagation finds for a part of goal or for a
// contradiction, or none. So do the other ways to argue, where none means too long.
func (a *argument) directly(goal []Literal) int32 {
	reached := a.run(goal...)
	for _, l := range a.trail[a.written:] {
		reason := a.derived[l.Attribute()].reason
		a.stepOf[l.Attribute()] = a.apply(reason, a.clause(reason, l))
	}
	a.written = len(a.trail)
	switch {
	case reached != none:
		return a.stepOf[reached.Attribute()]
	case !a.contradicted:
		return none
	case a.conflict == none:
		return int32(slices.IndexFunc(a.steps, func(s Step) bool { return s.Kind == Clash && s.Depth == a.scope }))
	}
	return a.apply(a.conflict, a.clause(a.conflict, none))
}

func (a *argument) prove(goal []Literal) int32 {
	if result := a.directly(goal); result != none {
		return result
	}
	return a.indirectly(goal)
}

func (a *argument) indirectly(goal []Literal) int32 {
	denial := Side{Literals: goal}.Not().Literals
	split, open := a.bestSplit(goal)
	needsNoCases := func() bool { return open == 1 && a.ends(nil, denial...) }
	if len(goal) > 0 && (split == none || open > 1 || needsNoCases()) {
		return a.byContradiction(denial)
	}
	return a.byCases(a.apply(split, a.disjunction(split, goal)), goal)
}

// ends reports whether assumptions lead directly to goal or a contradiction.
func (a *argument) ends(goal []Literal, assumptions ...Literal) bool {
	defer a.undo(len(a.trail))
	a.assume(assumptions...)
	return a.run(goal...) != none || a.contradicted
}

// disjunction returns the literals of a clause. Of an exclusion it returns the clause that
// is best to split, or nil.
func (a *argument) disjunction(c int32, goal []Literal) []Literal {
	index := a.theory.exclusionAt(c)
	if index == none {
		return a.theory.clauses.At(c)
	}
	x, pair := &a.theory.exclusions[index], slices.Clone(a.taken[index])
	for _, isFit := range [...]func(Literal) bool{func(l Literal) bool { return slices.Contains(goal, l) }, func(l Literal) bool { return !l.Negative() }} {
		for _, l := range x.Spared {
			if len(pair) < 2 && a.values[l] == unset && isFit(l) && !slices.Contains(pair, l) {
				pair = append(pair, l)
			}
		}
	}
	if len(pair) < 2 {
		return nil
	}
	return slices.Concat(x.Unless, pair[:2])
}

// bestSplit returns the established "or" with the fewest cases that do not end
// directly, and their number; or none. A clause is such an "or" if it is not yet
// satisfied, and what is left of it is all positive or all written as a conclusion.
func (a *argument) bestSplit(goal []Literal) (best int32, fewest int) {
	best = none
	var cases []Literal
	bestSize := 0
	for c := range a.theory.clauseCount() {
		a.job.Check()
		clause := a.disjunction(c, goal)
		if a.off[c] || clause == nil || slices.ContainsFunc(clause, func(l Literal) bool { return a.values[l] == yes }) {
			continue
		}
		cases = slices.DeleteFunc(append(cases[:0], clause...), func(l Literal) bool { return a.values[l] == no })
		backwards := func(l Literal) bool { return a.theory.backwards(a.theory.sourceOf[c], l) }
		outside := func(l Literal) bool { return !slices.Contains(goal, l) }
		if !slices.ContainsFunc(cases, outside) {
			return c, 0
		}
		if slices.ContainsFunc(cases, Literal.Negative) && slices.ContainsFunc(cases, backwards) {
			continue
		}
		open := 0
		for _, l := range cases {
			if !a.ends(goal, l) {
				open++
			}
		}
		if best == none || open < fewest || open == fewest && len(cases) < bestSize {
			best, fewest, bestSize = c, open, len(cases)
		}
	}
	return best, fewest
}

// within proves goal in a new scope that starts with assumptions. It returns the
// result, and the steps of those assumptions that it rests on.
func (a *argument) within(goal []Literal, kind StepKind, from []int32, assumptions ...Literal) (result int32, used []int32) {
	length, outer, first := len(a.trail), a.scope, int32(len(a.steps))
	a.parents = append(a.parents, outer)
	a.scope = len(a.parents) - 1
	a.posit(kind, from, assumptions...)
	last := int32(len(a.steps))
	result = a.prove(goal)
	a.undo(length)
	a.written, a.scope = length, outer
	if result == none {
		return none, nil
	}
	needed := a.restingOn(first, result)
	for i := first; i < last; i++ {
		if needed[i-first] && a.steps[i].Kind == kind {
			used = append(used, i)
		}
	}
	return result, used
}

func (a *argument) byCases(split int32, goal []Literal) int32 {
	cases := a.steps[split].Literals
	if !slices.ContainsFunc(cases, func(l Literal) bool { return !slices.Contains(goal, l) }) {
		return split
	}
	a.splits++
	if a.splits > mostSplits {
		return none
	}
	step := Step{Kind: ByCases, From: []int32{split}}
	for _, l := range cases {
		result, used := a.within(goal, Case, []int32{split}, l)
		if len(used) == 0 {
			return result
		}
		step.From = append(step.From, result)
		step.Literals = append(step.Literals, a.steps[result].Literals...)
	}
	step.Literals = slices.DeleteFunc(slices.Clone(goal), func(l Literal) bool { return !slices.Contains(step.Literals, l) })
	return a.write(step)
}

func (a *argument) byContradiction(denial []Literal) int32 {
	result, used := a.within(nil, Supposed, nil, denial...)
	if len(used) == 0 {
		return result
	}
	step := Step{Kind: ByContradiction, From: append(used, result)}
	for _, i := range used {
		step.Literals = append(step.Literals, a.steps[i].Literals[0].Not())
	}
	return a.write(step)
}

// restingOn marks the steps from first on that the results rest on, or are.
func (a *argument) restingOn(first int32, results ...int32) []bool {
	needed := make([]bool, len(a.steps)-int(first))
	need := func(steps []int32) {
		for _, i := range steps {
			if i >= first {
				needed[i-first] = true
			}
		}
	}
	need(results)
	for i := len(needed) - 1; i >= 0; i-- {
		if needed[i] {
			need(a.steps[int(first)+i].From)
		}
	}
	return needed
}

// strikeOut returns the steps that the results rest on, numbered anew.
func (a *argument) strikeOut(results ...int32) []Step {
	needed := a.restingOn(0, results...)
	depths := make([]int, len(a.parents))
	for i, step := range a.steps {
		if needed[i] && (step.Kind == Case || step.Kind == Supposed) {
			depths[step.Depth] = 1
		}
	}
	for scope := 1; scope < len(depths); scope++ {
		depths[scope] += depths[a.parents[scope]]
	}
	var steps []Step
	numbers := make([]int32, len(a.steps))
	for i, step := range a.steps {
		if !needed[i] {
			continue
		}
		numbers[i] = int32(len(steps))
		step.Depth, step.From = depths[step.Depth], slices.Clone(step.From)
		for k, from := range step.From {
			step.From[k] = numbers[from]
		}
		steps = append(steps, step)
	}
	return steps
}
