// Package logic is classical propositional logic on attribute numbers: rules
// written with "not" and "or", and the clauses that they stand for.
//
// A [Theory] holds such rules. A [Solver] says what follows from it, a [Prover]
// says why, and [Theory.Deduce] finds all that is known of many examples.
package logic

import (
	"slices"

	"github.com/kbase/kbase/engine"
)

// A Literal says that a set has an attribute, or that it lacks it.
type Literal int32

// Has returns the literal "a".
func Has(a int32) Literal { return Literal(a << 1) }

// Lacks returns the literal "not a".
func Lacks(a int32) Literal { return Literal(a<<1 | 1) }

// Attribute returns the attribute that l is about.
func (l Literal) Attribute() int32 { return int32(l >> 1) }

// Negative reports whether l is of the form "not a".
func (l Literal) Negative() bool { return l&1 == 1 }

// Not returns the opposite of l.
func (l Literal) Not() Literal { return l ^ 1 }

// A Clause holds in a set if one of its literals does. They ascend, and no two
// are about the same attribute.
type Clause []Literal

// NewClause sorts literals in place and drops repeats. It returns false if two of
// them are opposite, which makes the clause hold in every set.
func NewClause(literals ...Literal) (Clause, bool) {
	slices.Sort(literals)
	literals = slices.Compact(literals)
	for i := 1; i < len(literals); i++ {
		if literals[i] == literals[i-1].Not() {
			return nil, false
		}
	}
	return literals, true
}

// Horn returns c as a rule, unless it has several positive literals.
func (c Clause) Horn() (engine.Rule, bool) {
	var r engine.Rule
	for _, l := range c {
		if l.Negative() {
			r.Premise = append(r.Premise, l.Attribute())
		} else {
			r.Conclusion = append(r.Conclusion, l.Attribute())
		}
	}
	r.Constraint = len(r.Conclusion) == 0
	return r, len(r.Conclusion) <= 1
}

// A Side is the premise or the conclusion of a [Statement]. It holds if all of
// its literals do or, with Any, if one does. So without literals it is true, or
// with Any false.
type Side struct {
	Literals []Literal // in the order written, without repeats
	Any      bool
}

// SideOf returns the side that asks for all attributes of set.
func SideOf(set engine.Set) Side {
	side := Side{Literals: make([]Literal, len(set))}
	for i, a := range set {
		side.Literals[i] = Has(a)
	}
	return side
}

// Holds reports whether the side is true of the set with exactly these attributes.
func (s Side) Holds(set engine.Set) bool {
	for _, l := range s.Literals {
		if holds := set.Has(l.Attribute()) != l.Negative(); holds == s.Any {
			return holds
		}
	}
	return !s.Any
}

// Not returns the side that holds exactly where s does not.
func (s Side) Not() Side {
	opposite := Side{make([]Literal, len(s.Literals)), !s.Any}
	for i, l := range s.Literals {
		opposite.Literals[i] = l.Not()
	}
	return opposite
}

// set returns the attributes of a side that has neither "not" nor "or".
func (s Side) set() (engine.Set, bool) {
	if s.Any && len(s.Literals) != 1 || slices.ContainsFunc(s.Literals, Literal.Negative) {
		return nil, false
	}
	set := make(engine.Set, len(s.Literals))
	for i, l := range s.Literals {
		set[i] = l.Attribute()
	}
	return engine.NewSet(set...), true
}

// clauses returns lists of literals, of each of which one must hold.
func (s Side) clauses() [][]Literal {
	if s.Any {
		return [][]Literal{s.Literals}
	}
	return slices.Collect(slices.Chunk(s.Literals, 1))
}

// cases returns lists of literals, of which one must hold as a whole.
func (s Side) cases() [][]Literal { return Side{s.Literals, !s.Any}.clauses() }

// A Statement is a rule as it was written. What is evaluated is its clauses.
type Statement struct {
	Premise, Conclusion Side
	Both                bool // the conclusion also gives the premise

	// Group says how many literals of the conclusion hold. It goes with neither Both nor Any.
	Group Group
}

// StatementOf returns the statement that says what r does.
func StatementOf(r engine.Rule) Statement {
	s := Statement{Premise: SideOf(r.Premise), Conclusion: SideOf(r.Conclusion)}
	s.Conclusion.Any = r.Constraint
	return s
}

// Plain returns s as a rule, if it is written without "not", "or" and "<->".
func (s Statement) Plain() (engine.Rule, bool) {
	premise, plain := s.Premise.set()
	if !plain || s.Both || s.Group != 0 {
		return engine.Rule{}, false
	}
	if s.Conclusion.Any && len(s.Conclusion.Literals) == 0 {
		return engine.Rule{Premise: premise, Constraint: true}, true
	}
	conclusion, plain := s.Conclusion.set()
	return engine.Rule{Premise: premise, Conclusion: conclusion}, plain
}

// Converse returns s with its sides exchanged.
func (s Statement) Converse() Statement {
	return Statement{Premise: s.Conclusion, Conclusion: s.Premise, Both: s.Both}
}

// directions returns s and, if it goes both ways, its converse.
func (s Statement) directions() []Statement {
	if s.Both {
		return []Statement{s, s.Converse()}
	}
	return []Statement{s}
}

// Holds reports whether the set with exactly these attributes satisfies s.
func (s Statement) Holds(set engine.Set) bool {
	premise, conclusion := s.Premise.Holds(set), s.Conclusion.Holds(set)
	if s.Group != 0 {
		conclusion = s.Group.admits(count(s.Conclusion.Literals, func(l Literal) bool { return set.Has(l.Attribute()) != l.Negative() }))
	}
	return premise == conclusion || conclusion && !s.Both
}

func count(literals []Literal, holds func(Literal) bool) (n int) {
	for _, l := range literals {
		if holds(l) {
			n++
		}
	}
	return n
}

// Clauses returns clauses that together say what s does, without repeats and
// without those that always hold. For a group they are many; see [Statement.Pairs].
func (s Statement) Clauses() []Clause {
	if s.Group != 0 {
		return slices.CompactFunc(slices.SortedFunc(s.AllClauses(), slices.Compare), slices.Equal)
	}
	var clauses []Clause
	for _, d := range s.directions() {
		for _, unless := range d.Premise.Not().clauses() {
			for _, then := range d.Conclusion.clauses() {
				if c, needed := NewClause(slices.Concat(unless, then)...); needed {
					clauses = append(clauses, c)
				}
			}
		}
	}
	slices.SortFunc(clauses, slices.Compare)
	return slices.CompactFunc(clauses, slices.Equal)
}

// Renumbered returns s with each attribute a replaced by numbers[a].
func (s Statement) Renumbered(numbers []int32) Statement {
	s.Premise.Literals = Renumbered(s.Premise.Literals, numbers)
	s.Conclusion.Literals = Renumbered(s.Conclusion.Literals, numbers)
	return s
}

// Renumbered returns the literals with each attribute a replaced by numbers[a].
func Renumbered(literals []Literal, numbers []int32) []Literal {
	moved := make([]Literal, len(literals))
	for i, l := range literals {
		moved[i] = Has(numbers[l.Attribute()]) | l&1
	}
	return moved
}

// Dual returns s with each attribute a replaced by duals[a]. It returns false if one
// has no dual, which -1 stands for, or if duals is nil.
func (s Statement) Dual(duals []int32) (Statement, bool) {
	unpaired := func(l Literal) bool { return duals[l.Attribute()] < 0 }
	if duals == nil || slices.ContainsFunc(s.Premise.Literals, unpaired) || slices.ContainsFunc(s.Conclusion.Literals, unpaired) {
		return s, false
	}
	return s.Renumbered(duals), true
}
