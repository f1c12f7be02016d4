package logic

import "slices"

// An assignment gives every attribute of a theory a value, for searches that flip a few.
type assignment struct {
	theory *Theory
	model  []bool // by literal
	taken  takenList
}

func newAssignment(t *Theory) assignment {
	return assignment{t, make([]bool, 2*t.attributes), make(takenList, len(t.exclusions))}
}

// copyLeast takes the least assignment with a solver's values, which are by literal.
func (m *assignment) copyLeast(values []int8) {
	for l := 0; l < len(values); l += 2 {
		m.model[l], m.model[l+1] = values[l] == yes, values[l] != yes
	}
	for i, x := range m.theory.exclusions {
		m.taken[i] = slices.DeleteFunc(append(m.taken[i][:0], x.Spared...), m.holds)
	}
}

func (m *assignment) holds(l Literal) bool { return m.model[l] }

// flip makes a false literal true.
func (m *assignment) flip(l Literal) {
	m.model[l], m.model[l.Not()] = true, false
	if len(m.taken) > 0 {
		m.taken.release(m.theory, l)
		m.taken.take(m.theory, l.Not())
	}
}

func (m *assignment) satisfies(c int32) bool {
	if index := m.theory.exclusionAt(c); index != none {
		return len(m.taken[index]) < 2 || slices.ContainsFunc(m.theory.exclusions[index].Unless, m.holds)
	}
	for _, l := range m.theory.clauses.At(c) {
		if m.model[l] {
			return true
		}
	}
	return false
}

// brokenClause returns the literals of a clause that is not satisfied.
func (m *assignment) brokenClause(c int32) []Literal { return m.taken.clause(m.theory, c, none) }
