package logic

// Lint asks for a model of a few literals once for each rule and each attribute. A solver
// builds each from nothing, which on a feature model takes thousands of steps. But a
// model that is at hand mostly needs just a few attributes flipped, and only clauses that
// lose a true literal by a flip have to be looked at. So a mender searches as Davis,
// Logemann and Loveland (1962) do, among those clauses alone. It learns nothing, and
// leaves to a solver what it cannot settle within about the cost of one whole model.

import (
	"slices"
	"sort"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/lists"
)

// A mender holds a model of its solver's theory, and finds others near it.
type mender struct {
	solver *Solver
	assignment
	flips []Literal // those that the last search made true

	held    []bool              // by attribute: it may not be flipped
	holding []Literal           // those, in order
	choices []int32             // broken clauses that could be mended in several ways
	facts   lists.Packed[int32] // by literal: the clauses that have no other
	off     []int32             // the clauses that need not hold, ascending
	budget  int                 // in clauses; negative once the search is given up
}

// longCost is how many short clauses can be looked at in the time of a long one.
const longCost = 8

// newMender starts from a model of the solver's theory.
func newMender(s *Solver, model engine.Set) *mender {
	m := &mender{solver: s, assignment: newAssignment(s.theory), held: make([]bool, s.theory.attributes), facts: s.theory.facts()}
	values := make([]int8, len(s.values))
	for _, a := range model {
		values[Has(a)] = yes
	}
	m.copyLeast(values)
	return m
}

// literal returns what the model says of an attribute.
func (m *mender) literal(a int32) Literal {
	if m.model[Has(a)] {
		return Has(a)
	}
	return Lacks(a)
}

// try looks for a model of the literals and all clauses but those that are off. If it
// finds one, that is m.model, and the caller must undo or forget the flips.
func (m *mender) try(off []int32, literals ...Literal) (found, sure bool) {
	m.solver.job.Check()
	m.off, m.budget, m.choices = off, m.theory.attributes, m.choices[:0]
	found = !slices.ContainsFunc(literals, func(l Literal) bool { return !m.hold(l) }) && m.mend(0, 0)
	m.release(0)
	if !found {
		m.undo(0)
	}
	return found, found || m.budget >= 0
}

// hold makes l true for the rest of the search, unless its opposite is held.
func (m *mender) hold(l Literal) bool {
	if m.held[l.Attribute()] {
		return m.model[l]
	}
	m.held[l.Attribute()], m.holding = true, append(m.holding, l)
	if !m.model[l] {
		m.flip(l)
		m.flips = append(m.flips, l)
	}
	return true
}

func (m *mender) release(from int) {
	for _, l := range m.holding[from:] {
		m.held[l.Attribute()] = false
	}
	m.holding = m.holding[:from]
}

// move goes to a model of the literals, if there is one, and returns what that flips.
// The result is valid until the next call.
func (m *mender) move(literals ...Literal) (flips []Literal, found bool) {
	m.flips = m.flips[:0]
	found, sure := m.try(nil, literals...)
	if sure {
		return m.flips, found
	}
	s := m.solver
	defer s.backtrack(0)
	if !s.assume(literals...) || !s.search() {
		return nil, false
	}
	for a := range int32(s.theory.attributes) {
		if l := m.literal(a).Not(); m.model[Has(a)] != (s.values[Has(a)] == yes) {
			m.flip(l)
			m.flips = append(m.flips, l)
		}
	}
	return m.flips, true
}

// undo takes back the flips from an index on.
func (m *mender) undo(from int) {
	for _, l := range m.flips[from:] {
		m.flip(l.Not())
	}
	m.flips = m.flips[:from]
}

// mend satisfies the clauses that the flips from an index on have broken, and the
// choices from an index on.
func (m *mender) mend(flip, choice int) bool {
	for ; flip < len(m.flips); flip++ {
		if !m.follow(m.flips[flip].Not()) {
			return false
		}
	}
	for choice < len(m.choices) && m.satisfied(m.choices[choice]) {
		choice++
	}
	if choice == len(m.choices) {
		return true
	}
	choices := len(m.choices)
	for _, l := range m.brokenClause(m.choices[choice]) {
		holding := len(m.holding)
		if m.budget < 0 || !m.hold(l) {
			continue
		}
		if m.mend(flip, choice+1) {
			return true
		}
		m.undo(flip)
		m.release(holding)
		m.choices = m.choices[:choices]
		m.hold(l.Not())
	}
	return false
}

func (m *mender) satisfied(c int32) bool {
	m.budget--
	// In a group's long clause, the member that has just been flipped is the one that holds.
	clause := m.theory.clauses.At(c)
	return len(clause) > 32*len(m.flips) && slices.ContainsFunc(m.flips, func(l Literal) bool { return sortedHas(clause, l) }) || m.satisfies(c)
}

// follow attends to the clauses of a literal that has become false.
func (m *mender) follow(falsified Literal) bool {
	t := m.theory
	occurrences := t.occurrences.At(int32(falsified))
	short := sort.Search(len(occurrences), func(i int) bool { return occurrences[i].first == none })
	if m.budget -= 1 + short + longCost*(len(occurrences)-short); m.budget < 0 {
		return false
	}
	if slices.ContainsFunc(m.facts.At(int32(falsified)), func(c int32) bool { return !m.attend(c) }) {
		return false
	}
	for _, o := range occurrences[:short] {
		if !m.model[o.first] && (o.second == none || !m.model[o.second]) && !m.attend(o.clause) {
			return false
		}
	}
	for _, o := range occurrences[short:] {
		if !m.satisfied(o.clause) && !m.attend(o.clause) {
			return false
		}
	}
	// An exclusion is mended a pair at a time, so it is looked at again after any flip.
	for _, l := range [...]Literal{falsified, falsified.Not()} {
		for _, use := range t.exclusionsWith(l) {
			if c := t.exclusions[use.index].clause; !m.satisfied(c) && !m.attend(c) {
				return false
			}
		}
	}
	return true
}

// attend mends a broken clause if there is just one way, and reports whether there is any.
func (m *mender) attend(c int32) bool {
	if _, isOff := slices.BinarySearch(m.off, c); isOff {
		return true
	}
	only := Literal(none)
	for _, l := range m.brokenClause(c) {
		switch {
		case m.held[l.Attribute()]:
		case only != none:
			m.choices = append(m.choices, c)
			return true
		default:
			only = l
		}
	}
	return only != none && m.hold(only)
}

// facts returns for each literal the clauses that have no other.
func (t *Theory) facts() lists.Packed[int32] {
	return lists.Gather(2*t.attributes, func(yield func(int32, int32) bool) {
		for _, c := range t.units {
			for _, l := range t.clauses.At(c) {
				yield(int32(l), c)
			}
		}
	})
}
