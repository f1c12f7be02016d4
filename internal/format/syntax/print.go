package syntax

import (
	"cmp"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/source"
)

// AppendSet appends the names of set between commas, or {} if it is empty.
func AppendSet(dst []byte, attributes *names.Table, set engine.Set) []byte {
	return appendSet(dst, attributes, set, source.AppendName)
}

func appendSet(dst []byte, attributes *names.Table, set engine.Set, appendName func([]byte, string) []byte) []byte {
	if len(set) == 0 {
		return append(dst, "{}"...)
	}
	for i, a := range set {
		if i > 0 {
			dst = append(dst, ", "...)
		}
		dst = appendName(dst, attributes.Name(a))
	}
	return dst
}

// AppendRule appends r without a line break.
func AppendRule(dst []byte, attributes *names.Table, r engine.Rule) []byte {
	if len(r.Premise) > 0 {
		dst = append(appendSet(dst, attributes, r.Premise, source.AppendOperand), ' ')
	}
	if r.Constraint {
		return append(dst, "-> false"...)
	}
	return appendSet(append(dst, "-> "...), attributes, r.Conclusion, source.AppendOperand)
}

// FormatSet is [AppendSet] for names.
func FormatSet(set []string) string { return string(appendNames(nil, set, source.AppendName)) }

func appendNames(dst []byte, set []string, appendName func([]byte, string) []byte) []byte {
	if len(set) == 0 {
		return append(dst, "{}"...)
	}
	dst = appendName(dst, set[0])
	for _, name := range set[1:] {
		dst = appendName(append(dst, ", "...), name)
	}
	return dst
}

// FormatRule is [AppendRule] for names.
func FormatRule(premise, conclusion []string, constraint bool) string {
	text := make([]byte, 0, 64)
	if len(premise) > 0 {
		text = append(appendNames(text, premise, source.AppendOperand), ' ')
	}
	if constraint {
		return string(append(text, "-> false"...))
	}
	return string(appendNames(append(text, "-> "...), conclusion, source.AppendOperand))
}

// A Literal is a name with what stands before it: "not", "?" or nothing.
type Literal struct {
	Name         string
	Not, Unknown bool
}

// A Side is [logic.Side] for names.
type Side struct {
	Literals []Literal
	Any      bool
	Group    logic.Group // of a conclusion
}

var joins = [...]source.Join{0: source.All, logic.AtMostOne: source.AtMostOne, logic.ExactlyOne: source.ExactlyOne}

// inSource returns the side with its names in a buffer, which may be nil.
func (s Side) inSource(buffer []source.Name) source.Side {
	for _, l := range s.Literals {
		buffer = append(buffer, source.Name{Text: l.Name, Not: l.Not})
	}
	if s.Any {
		return source.Side{Names: buffer, Join: source.Any}
	}
	return source.Side{Names: buffer, Join: joins[s.Group]}
}

func sideOf(buffer []Literal, attributes *names.Table, s logic.Side, group logic.Group) Side {
	for _, l := range s.Literals {
		buffer = append(buffer, Literal{Name: attributes.Name(l.Attribute()), Not: l.Negative()})
	}
	return Side{buffer, s.Any, group}
}

func appendLine(dst []byte, label string, premise Side, arrow source.Arrow, conclusion Side) []byte {
	var left, right [4]source.Name // most rules then need no allocation
	return source.AppendCode(dst, &source.Line{Kind: source.Rule, Name: source.Name{Text: label},
		Premise: premise.inSource(left[:0]), Arrow: arrow, Conclusion: conclusion.inSource(right[:0])})
}

var arrows = [...]source.Arrow{source.Implies, source.Equivalent}

// AppendStatement appends s as it was written, after its label if it has one.
func AppendStatement(dst []byte, attributes *names.Table, label string, s logic.Statement) []byte {
	var left, right [4]Literal
	return appendLine(dst, label, sideOf(left[:0], attributes, s.Premise, 0), arrows[count(s.Both)], sideOf(right[:0], attributes, s.Conclusion, s.Group))
}

// AppendDenial is [AppendStatement] for the non-implication that denies s.
func AppendDenial(dst []byte, attributes *names.Table, label string, s logic.Statement) []byte {
	return appendLine(dst, label, sideOf(nil, attributes, s.Premise, 0), source.DoesNotImply, sideOf(nil, attributes, s.Conclusion, 0))
}

// AppendLiterals appends literals between commas, or {} if there are none.
func AppendLiterals(dst []byte, attributes *names.Table, literals []logic.Literal) []byte {
	return source.AppendSide(dst, sideOf(nil, attributes, logic.Side{Literals: literals}, 0).inSource(nil))
}

// FormatStatement is [AppendStatement] for names.
func FormatStatement(label string, premise, conclusion Side, both bool) string {
	return string(appendLine(nil, label, premise, arrows[count(both)], conclusion))
}

// FormatDenial is [AppendDenial] for names.
func FormatDenial(label string, premise, conclusion Side) string {
	return string(appendLine(nil, label, premise, source.DoesNotImply, conclusion))
}

// FormatLiterals is [AppendLiterals] for names.
func FormatLiterals(literals []Literal) string {
	texts := make([]string, len(literals))
	for i, l := range literals {
		texts[i] = "?"[:count(l.Unknown && !l.Not)] + string(source.AppendLiteral(nil, source.Name{Text: l.Name, Not: l.Not}))
	}
	return cmp.Or(strings.Join(texts, ", "), "{}")
}
