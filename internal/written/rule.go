// Package written holds what people write down, on attribute numbers: rules with their
// places, labels and prose. Documents, the store and snapshots all use these types, so
// nothing is converted on the way from a file to an answer.
package written

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/system/work"
)

// A Rule is one written item. Most are stored as one rule; see [Rule.Parts].
type Rule struct {
	logic.Statement
	Formula []logic.Statement // what a nested formula says, in the place of Statement

	// Denied makes it a non-implication, "a -/-> b": something breaks the statement.
	Denied bool

	ID    int64 // of a stored rule
	Label string
	Prose
	Place
}

// Parts yields the rules that are stored, counted and listed for r, each with its prose
// and place. A formula has one for each statement, and its label X gives them X.1, X.2
// and so on. "a <-> b" without a label, "not" and "or" has one for each direction. Any
// other rule is its own part.
func (r Rule) Parts() iter.Seq[Rule] { return func(yield func(Rule) bool) { r.parts(yield) } }

func (r Rule) parts(yield func(Rule) bool) bool {
	part := r
	if r.hasDirections() {
		part.Both = false
		converse := part
		converse.Statement = part.Converse()
		return yield(part) && yield(converse)
	}
	if r.Formula == nil {
		return yield(r)
	}
	for i, s := range r.Formula {
		part.Statement, part.Formula = s, nil
		if r.Label != "" {
			part.Label = fmt.Sprintf("%s.%d", r.Label, i+1)
		}
		if !part.parts(yield) {
			return false
		}
	}
	return true
}

func (r *Rule) hasDirections() bool {
	if !r.Both || r.Label != "" || r.Group != 0 {
		return false
	}
	forward, plain := logic.Statement{Premise: r.Premise, Conclusion: r.Conclusion}.Plain()
	return plain && !forward.Constraint
}

// IsPartOf reports whether label is one that [Rule.Parts] makes of that of a formula.
func IsPartOf(label, formula string) bool {
	number, has := strings.CutPrefix(label, formula+".")
	return has && number != "" && strings.Trim(number, "0123456789") == ""
}

// maxProduct bounds the product of the sides of a rule with "not", "or" or "<->",
// which is the size of its clauses.
const maxProduct = 1 << 22

// Validate says why r cannot be stored. Every rule passes it on its way into a knowledge
// base, whether it came as text, as JSON or from a program.
func (r *Rule) Validate() error {
	if r.Premise.Any && len(r.Premise.Literals) == 0 && !r.Both {
		return fault.Invalid("a premise that is joined by or needs a name")
	}
	if r.Denied {
		return r.validateDenial()
	}
	if err := ValidateGroup(r.Statement); err != nil {
		return err
	}
	if int64(len(r.Premise.Literals))*int64(len(r.Conclusion.Literals)) <= maxProduct {
		return nil
	}
	if _, plain := r.Plain(); plain {
		return nil
	}
	return fault.New(work.ErrLimit, "the lengths of the rule's sides multiply to more than %d; give one side a name of its own", maxProduct)
}

// ValidateGroup is the part of [Rule.Validate] that a question must pass too.
func ValidateGroup(s logic.Statement) error {
	switch {
	case s.Group == 0:
	case s.Both || s.Conclusion.Any:
		return fault.Invalid("a group is a whole conclusion, so it goes with none of <->, or and false")
	case len(s.Conclusion.Literals) == 0:
		return fault.Invalid("a group needs a member")
	}
	return nil
}

func (r *Rule) validateDenial() error {
	switch {
	case r.Both:
		return fault.Invalid("a non-implication has one direction")
	case r.Group != 0:
		return fault.Invalid("a non-implication cannot have a group")
	case r.Premise.Any && len(r.Premise.Literals) > 1:
		return fault.Invalid("the premise of a non-implication cannot have or; write one for the case that is known")
	case !r.Conclusion.Any && len(r.Conclusion.Literals) != 1:
		return fault.Invalid("the conclusion of a non-implication is one name, or several joined by or; write one for each that is known to fail")
	}
	return nil
}

// Append appends r, which is no formula, with its label and without its prose.
func (r *Rule) Append(dst []byte, attributes *names.Table) []byte {
	if r.Denied {
		return syntax.AppendDenial(dst, attributes, r.Label, r.Statement)
	}
	return syntax.AppendStatement(dst, attributes, r.Label, r.Statement)
}

// Witness returns the traits of the thing that a non-implication says exists.
func (r *Rule) Witness() []logic.Literal {
	return Distinct(slices.Concat(r.Premise.Literals, r.Conclusion.Not().Literals))
}

// Renumbered returns r with each attribute a replaced by numbers[a]. Names that are
// aliases of one attribute become one literal.
func (r Rule) Renumbered(numbers []int32) Rule {
	r.Statement = Tidied(r.Statement.Renumbered(numbers))
	r.Formula = slices.Clone(r.Formula)
	for i, s := range r.Formula {
		r.Formula[i] = Tidied(s.Renumbered(numbers))
	}
	return r
}

// Tidied drops the repeated literals of s in place.
func Tidied(s logic.Statement) logic.Statement {
	for _, side := range [...]*logic.Side{&s.Premise, &s.Conclusion} {
		side.Literals = Distinct(side.Literals)
		side.Any = side.Any && len(side.Literals) != 1
	}
	return s
}

// Distinct drops repeats in place, and keeps the order.
func Distinct(literals []logic.Literal) []logic.Literal {
	const short = 16
	kept := literals[:0]
	if len(literals) <= short {
		for _, l := range literals {
			if !slices.Contains(kept, l) {
				kept = append(kept, l)
			}
		}
		return kept
	}
	if slices.IsSorted(literals) { // as the rows of a table are
		return slices.Compact(literals)
	}
	met := make(map[logic.Literal]bool, len(literals))
	for _, l := range literals {
		if !met[l] {
			met[l], kept = true, append(kept, l)
		}
	}
	return kept
}
