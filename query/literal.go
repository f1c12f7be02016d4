package query

import (
	"context"

	"github.com/kbase/kbase/internal/format/syntax"
)

// A Literal says that something has an attribute or, with Not, that it lacks it.
type Literal struct {
	Attribute string `json:"attribute"`
	Not       bool   `json:"not,omitempty"`
}

// String returns the literal as [KB.ParseLiterals] reads it.
func (l Literal) String() string { return syntax.FormatLiterals(spell([]Literal{l})) }

// Sides returns the literals of the premise and of the conclusion, in the order in which
// [Rule.String] has them. PremiseAny and ConclusionAny say how they are joined. The
// conclusion of a constraint is empty.
func (r Rule) Sides() (premise, conclusion []Literal) {
	literal := func(l syntax.Literal) Literal { return Literal{l.Name, l.Not} }
	left, right := r.sides()
	return mapped(left.Literals, literal), mapped(right.Literals, literal)
}

func spell(literals []Literal) []syntax.Literal {
	spelled := make([]syntax.Literal, len(literals))
	for i, l := range literals {
		spelled[i] = syntax.Literal{Name: l.Attribute, Not: l.Not}
	}
	return spelled
}

// ParseLiterals is like [ParseSet] for a set that may have "not". A name that kb has is
// always read as that name. It takes [Letters]. Text that cannot be read is a
// [*SyntaxError].
func (kb *KB) ParseLiterals(ctx context.Context, text string, options ...Option) ([]Literal, error) {
	spelled, err := kb.parseLiterals(ctx, text, options)
	if err != nil {
		return nil, err
	}
	literals := make([]Literal, len(spelled))
	for i, l := range spelled {
		if l.Unknown {
			return nil, &SyntaxError{Cause: "only a search can ask that a trait be unknown", Fix: "leave out ?" + l.Name + ", or put it in quotes if it is a name"}
		}
		literals[i] = Literal{l.Name, l.Not}
	}
	return literals, nil
}
