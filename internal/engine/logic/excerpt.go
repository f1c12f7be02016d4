package logic

// Sources that are enough for a goal are copied into a small theory of their own,
// with the stated traits as facts. There each is left out in turn, and stays out if
// the goal still follows.
//
// If it does not, the counterexample breaks that source alone. Changing one of its
// attributes often gives a counterexample that breaks another source alone, which
// is then needed too, without a search (Belov and Marques-Silva, "Accelerating MUS
// extraction with recursive model rotation", 2011). So a chain costs its length.

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/lists"
	"github.com/kbase/kbase/internal/system/work"
)

// An excerpt is a part of a theory and a goal, with their attributes numbered anew.
// Its sources are some of the whole theory's, and then a fact for each stated trait.
type excerpt struct {
	*Theory
	job  *work.Job
	goal Statement

	// The whole theory, and the numbers there.
	whole      *Theory
	attributes []int32
	sources    []int32
	found      []int32 // those of them that were found to be enough

	goalAttributes int32   // those of the goal are numbered first
	dropped        []bool  // by source
	solver         *Solver // with the dropped sources switched off
}

// newExcerpt copies the rules of the sources, with their duals. It sorts both lists.
func newExcerpt(job *work.Job, whole *Theory, sources []int32, stated []Literal, goal Statement) *excerpt {
	x := &excerpt{job: job, whole: whole, found: sources}
	slices.Sort(sources)
	for _, source := range sources {
		rule, _ := whole.Rule(source)
		x.sources = append(append(x.sources, rule), whole.dualsOf[rule]...)
	}
	slices.Sort(x.sources)
	x.sources = slices.Compact(x.sources)
	slices.Sort(stated)

	numbers := map[int32]int32{}
	side := func(s Side) Side {
		literals := make([]Literal, len(s.Literals))
		for i, l := range s.Literals {
			number, met := numbers[l.Attribute()]
			if !met {
				number = int32(len(x.attributes))
				numbers[l.Attribute()] = number
				x.attributes = append(x.attributes, l.Attribute())
			}
			literals[i] = Has(number) | l&1
		}
		return Side{literals, s.Any}
	}
	renumber := func(s Statement) Statement { return Statement{side(s.Premise), side(s.Conclusion), s.Both, s.Group} }
	x.goal = renumber(goal)
	x.goalAttributes = int32(len(x.attributes))
	var statements []Statement
	for _, source := range x.sources {
		job.Check()
		statements = append(statements, renumber(whole.Statement(source)))
	}
	for _, l := range slices.Compact(stated) {
		statements = append(statements, renumber(fact(l)))
	}
	x.Theory = TheoryOf(job, len(x.attributes), Statements(statements), nil)
	x.dropped = make([]bool, len(statements))
	x.solver = x.Solver(job)
	x.solver.tracing = true
	x.solver.switchOff(false)
	return x
}

// prove drops what is spare, and returns a proof from the rest.
func (x *excerpt) prove() *Proof {
	if len(x.whole.duals) > 0 {
		x.minimizeRules()
	}
	x.minimize(func(source int32) int32 { return source })

	proof := &Proof{}
	var stated []Literal
	for source := int32(len(x.sources)); int(source) < x.Sources(); source++ {
		if !x.dropped[source] {
			stated = append(stated, x.Statement(source).Conclusion.Literals...)
			x.solver.switchOff(true, x.appendClauses(nil, source)...)
		}
	}
	proof.Stated = Renumbered(stated, x.attributes)
	steps, contradiction, short := argue(x.job, x.Theory, x.solver.off, stated, x.goal)
	if short && x.goal.Both {
		proof.Converse, _, short = argue(x.job, x.Theory, x.solver.off, stated, x.goal.Converse())
	}
	if !short {
		proof.Converse, proof.TooLong = nil, true
		for i, source := range x.sources {
			if !x.dropped[i] {
				proof.Sources = append(proof.Sources, source)
			}
		}
		return proof
	}
	proof.Steps, proof.Contradiction = steps, contradiction
	listed := make([]bool, len(x.sources))
	for _, steps := range [][]Step{proof.Steps, proof.Converse} {
		for i := range steps {
			step := &steps[i]
			step.Literals = Renumbered(step.Literals, x.attributes)
			if step.Kind != ByRule {
				continue
			}
			if !listed[step.Source] {
				listed[step.Source] = true
				proof.Sources = append(proof.Sources, x.sources[step.Source])
			}
			step.Source = x.sources[step.Source]
		}
	}
	return proof
}

// minimizeRules drops rules together with their duals, since the dual of one rule
// may make another rule spare. If none is, it returns to the sources first found.
func (x *excerpt) minimizeRules() {
	x.minimize(func(source int32) int32 {
		if int(source) >= len(x.sources) {
			return source
		}
		rule, _ := x.whole.Rule(x.sources[source])
		at, _ := slices.BinarySearch(x.sources, rule)
		return int32(at)
	})
	if slices.Contains(x.dropped, true) {
		return
	}
	for i, source := range x.sources {
		if _, found := slices.BinarySearch(x.found, source); !found {
			x.drop(int32(i))
		}
	}
}

func (x *excerpt) drop(source int32) {
	x.dropped[source] = true
	x.solver.switchOff(true, x.appendClauses(nil, source)...)
}

// A minimizer drops bundles of sources. A bundle is named by one of its sources.
type minimizer struct {
	*excerpt
	bundleOf func(source int32) int32
	members  lists.Packed[int32] // by bundle: the clauses of its sources that are not dropped
	facts    lists.Packed[int32] // by literal: the clauses that have no other
	needed   []bool              // by bundle
	assignment
}

func (x *excerpt) minimize(bundleOf func(source int32) int32) {
	m := minimizer{excerpt: x, bundleOf: bundleOf, needed: make([]bool, x.Sources()), assignment: newAssignment(x.Theory)}
	m.members = lists.Gather(x.Sources(), func(yield func(int32, int32) bool) {
		for c, source := range x.sourceOf {
			if !x.dropped[source] {
				yield(bundleOf(source), int32(c))
			}
		}
	})
	m.facts = x.facts()
	used := make([]bool, x.Sources())
	noteCore := func() {
		clauses, _ := x.solver.core()
		for _, c := range clauses {
			used[bundleOf(x.sourceOf[c])] = true
		}
	}
	// Late ones go first, so that a rule is kept rather than a dual that says the same.
	for bundle := int32(x.Sources()) - 1; bundle >= 0; bundle-- {
		if m.needed[bundle] || x.dropped[bundle] || bundleOf(bundle) != bundle {
			continue
		}
		clear(used)
		x.solver.switchOff(true, m.members.At(bundle)...)
		if x.solver.falsify(x.goal, noteCore) {
			m.keep(bundle)
			continue
		}
		for source := range int32(x.Sources()) {
			if !x.dropped[source] && !used[bundleOf(source)] {
				x.drop(source)
			}
		}
	}
}

// keep takes in again a bundle without which the solver has found a counterexample.
func (m *minimizer) keep(bundle int32) {
	m.copyLeast(m.solver.values)
	m.solver.backtrack(0)
	m.solver.switchOff(false, m.members.At(bundle)...)
	m.rotate(bundle)
}

func (m *minimizer) broken(c int32) bool {
	return !m.solver.off[c] && !m.satisfies(c)
}

// rotate marks as needed the one bundle that the model breaks, and those that the
// model's neighbours show to be needed.
func (m *minimizer) rotate(bundle int32) {
	m.job.Check()
	m.needed[bundle] = true
	members := m.members.At(bundle)
	for _, l := range m.brokenClause(members[slices.IndexFunc(members, m.broken)]) {
		if l.Attribute() < m.goalAttributes {
			continue
		}
		m.flip(l)
		if next := m.onlyBroken(l.Not()); next != none && !m.needed[next] && !slices.ContainsFunc(members, m.broken) {
			m.rotate(next)
		}
		m.flip(l.Not())
	}
}

// onlyBroken returns the bundle of the broken clauses that have l, if they all
// belong to one, and otherwise none.
func (m *minimizer) onlyBroken(l Literal) int32 {
	only := int32(none)
	agrees := func(c int32) bool {
		if !m.broken(c) {
			return true
		}
		bundle := m.bundleOf(m.sourceOf[c])
		if only == none {
			only = bundle
		}
		return bundle == only
	}
	for _, o := range m.occurrences.At(int32(l)) {
		if !agrees(o.clause) {
			return none
		}
	}
	for _, c := range m.facts.At(int32(l)) {
		if !agrees(c) {
			return none
		}
	}
	for _, use := range m.exclusionsWith(l) {
		if !agrees(m.exclusions[use.index].clause) {
			return none
		}
	}
	return only
}
