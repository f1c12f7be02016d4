package format

// Between items in the source syntax and the parts of a document.

import (
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/written"
)

// ItemOf returns a line with its prose.
func ItemOf(l *source.Line, prose written.Prose) source.Item {
	item := source.Item{Line: l, Prose: prose.Note}
	for _, f := range prose.Fields {
		item.Fields = append(item.Fields, source.Field(f))
	}
	return item
}

// NamesOf returns names as a line lists them.
func NamesOf(texts ...string) []source.Name { return namesOf(texts) }

// AppendNames appends the names of literals.
func AppendNames(dst []source.Name, attributes *names.Table, literals []logic.Literal) []source.Name {
	for _, l := range literals {
		dst = append(dst, source.Name{Text: attributes.Name(l.Attribute()), Not: l.Negative()})
	}
	return dst
}

// SetRule makes l the line of a rule that is no formula, and returns it. It uses the
// memory of l's sides again.
func SetRule(l *source.Line, attributes *names.Table, r *written.Rule) *source.Line {
	set := func(side *source.Side, s logic.Side) {
		side.Names, side.Join = AppendNames(side.Names[:0], attributes, s.Literals), source.All
		if s.Any {
			side.Join = source.Any
		}
	}
	l.Kind, l.Name, l.Arrow = source.Rule, source.Name{Text: r.Label}, source.Implies
	set(&l.Premise, r.Premise)
	set(&l.Conclusion, r.Conclusion)
	switch {
	case r.Denied:
		l.Arrow = source.DoesNotImply
	case r.Both:
		l.Arrow = source.Equivalent
	case r.Group == logic.AtMostOne:
		l.Conclusion.Join = source.AtMostOne
	case r.Group == logic.ExactlyOne:
		l.Conclusion.Join = source.ExactlyOne
	}
	return l
}

// ProseOf returns the prose and fields of an item.
func ProseOf(item source.Item) written.Prose {
	prose := written.Prose{Note: item.Prose}
	for _, f := range item.Fields {
		prose.Fields = append(prose.Fields, written.Field(f))
	}
	return prose
}

func literalsOf(list []source.Name, number func(name string) int32) []logic.Literal {
	literals := make([]logic.Literal, len(list))
	for i := range list {
		if literals[i] = logic.Has(number(list[i].Text)); list[i].Not {
			literals[i] = literals[i].Not()
		}
	}
	return literals
}

// RuleOf numbers the rule on a line. It gives it no prose and no place.
func RuleOf(l *source.Line, number func(name string) int32) written.Rule {
	side := func(s source.Side) logic.Side {
		return logic.Side{Literals: literalsOf(s.Names, number), Any: s.Join == source.Any}
	}
	s := logic.Statement{Premise: side(l.Premise), Conclusion: side(l.Conclusion), Both: l.Arrow == source.Equivalent}
	switch l.Conclusion.Join {
	case source.AtMostOne:
		s.Group = logic.AtMostOne
	case source.ExactlyOne:
		s.Group = logic.ExactlyOne
	}
	return written.Rule{Statement: written.Tidied(s), Denied: l.Arrow == source.DoesNotImply, Label: l.Name.Text}
}
