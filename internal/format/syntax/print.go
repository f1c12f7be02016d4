package syntax

import (
	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/source"
)

// AppendName is [source.AppendName].
func AppendName(dst []byte, name string) []byte { return source.AppendName(dst, name) }

// AppendQuoted is [source.AppendQuoted].
func AppendQuoted(dst []byte, name string) []byte { return source.AppendQuoted(dst, name) }

// AppendLabel is [source.AppendLabel].
func AppendLabel(dst []byte, label string) []byte { return source.AppendLabel(dst, label) }

// AppendSet appends the names of set between commas, or {} if it is empty.
func AppendSet(dst []byte, attributes *names.Table, set engine.Set) []byte {
	return appendSet(dst, attributes, set, AppendName)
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
func FormatSet(set []string) string { return string(appendNames(nil, set, AppendName)) }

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

// sideOf names the literals of s in a buffer, which may be nil.
func sideOf(buffer []Literal, attributes *names.Table, s logic.Side) Side {
	for _, l := range s.Literals {
		buffer = append(buffer, Literal{Name: attributes.Name(l.Attribute()), Not: l.Negative()})
	}
	return Side{Literals: buffer, Any: s.Any}
}

func appendSide(dst []byte, s Side) []byte {
	separator, empty := ", ", "{}"
	if s.Any {
		separator, empty = " or ", "false"
	}
	if len(s.Literals) == 0 {
		return append(dst, empty...)
	}
	if s.Group != 0 {
		dst = append(append(dst, s.Group.String()...), " of "...)
	}
	for i, l := range s.Literals {
		if i > 0 {
			dst = append(dst, separator...)
		}
		if l.Not {
			dst = append(dst, "not "...)
		} else if l.Unknown {
			dst = append(dst, '?')
		}
		dst = source.AppendOperand(dst, l.Name)
	}
	return dst
}

func appendStatement(dst []byte, label string, premise, conclusion Side, both bool) []byte {
	if label != "" {
		dst = append(source.AppendLabel(dst, label), ": "...)
	}
	if len(premise.Literals) > 0 || premise.Any || both {
		dst = append(appendSide(dst, premise), ' ')
	} else if conclusion.Group != 0 {
		return appendSide(dst, conclusion)
	}
	if both {
		dst = append(dst, '<')
	}
	return appendSide(append(dst, "-> "...), conclusion)
}

// AppendStatement appends s as it was written, after its label if it has one.
func AppendStatement(dst []byte, attributes *names.Table, label string, s logic.Statement) []byte {
	var premise, conclusion [4]Literal // most rules then need no allocation
	concluded := sideOf(conclusion[:0], attributes, s.Conclusion)
	concluded.Group = s.Group
	return appendStatement(dst, label, sideOf(premise[:0], attributes, s.Premise), concluded, s.Both)
}

// AppendLiterals appends literals between commas, or {} if there are none.
func AppendLiterals(dst []byte, attributes *names.Table, literals []logic.Literal) []byte {
	return appendSide(dst, sideOf(nil, attributes, logic.Side{Literals: literals}))
}

// FormatStatement is [AppendStatement] for names.
func FormatStatement(label string, premise, conclusion Side, both bool) string {
	return string(appendStatement(nil, label, premise, conclusion, both))
}

// FormatLiterals is [AppendLiterals] for names.
func FormatLiterals(literals []Literal) string {
	return string(appendSide(nil, Side{Literals: literals}))
}

// IsHidden is [diagnostic.IsHidden].
func IsHidden(r rune) bool { return diagnostic.IsHidden(r) }
