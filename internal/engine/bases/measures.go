// Package bases computes the Guigues-Duquenne basis Σ_GD, from rules and from
// contexts, and the nonredundant and minimum bases that are its relatives.
package bases

import "github.com/kbase/kbase/engine"

// Measures are the sizes of a base by 3.4.4. The conclusion of a constraint
// counts as empty, and the constraint as one clause.
type Measures struct {
	Rules    int // ca
	Size     int // s, the sum of Left and Right
	Left     int // lhs, the attributes in premises
	Right    int // rhs, the attributes in conclusions
	Literals int // λ, of the clauses, one for each attribute of a conclusion
}

// Measure returns the sizes of b as it is written.
func Measure(b *engine.Base) Measures {
	m := Measures{Rules: b.Len(), Size: b.Size()}
	for _, r := range b.All() {
		m.Left += len(r.Premise)
		m.Right += len(r.Conclusion)
		m.Literals += Literals(r)
	}
	return m
}

// Literals returns the size of the clauses of r.
func Literals(r engine.Rule) int {
	if r.Constraint {
		return len(r.Premise)
	}
	return (len(r.Premise) + 1) * len(r.Conclusion)
}
