package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
)

// AppendName appends name so that it reads back unchanged and is safe on a terminal.
func AppendName(dst []byte, name string) []byte {
	if !needsQuotes(name) {
		return append(dst, name...)
	}
	return AppendQuoted(dst, name)
}

// AppendQuoted appends name in quotes, whether or not it needs them.
func AppendQuoted(dst []byte, name string) []byte {
	dst = append(dst, '"')
	for _, r := range name {
		if r == '"' || r == '\\' || IsHidden(r) || IsNoBreakSpace(r) {
			dst = appendEscape(dst, r)
		} else {
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}

func needsQuotes(name string) bool {
	plain := 0
	for plain < len(name) && isPlain[name[plain]] {
		plain++
	}
	if plain == len(name) {
		return name == "" || name == "false" || name == "true" || name == "not" || name == "or"
	}
	if k, _ := constantOf([]byte(name)); k != tName {
		return true
	}
	first, _ := utf8.DecodeRuneInString(name)
	if strings.ContainsRune(`#'‘([<%!~¬?`, first) || strings.HasPrefix(name, declaration) || isConnective([]byte(name)) {
		return true
	}
	for _, arrow := range [...]string{"->", "=>", "<-", ":-"} {
		if strings.Contains(name, arrow) {
			return true
		}
	}
	return strings.ContainsFunc(name[plain:], func(r rune) bool { return isReserved(r) || IsSpace(r) || IsHidden(r) || r == '\\' })
}

// appendInRule is like [AppendName], but also quotes a name that a text without
// declarations could show to be a formula.
func appendInRule(dst []byte, name string) []byte {
	if isDoubtful(name) {
		return AppendQuoted(dst, name)
	}
	return AppendName(dst, name)
}

func isDoubtful(name string) bool {
	depth := 0
	for at := range len(name) {
		switch c := name[at]; {
		case c == '(' || c == '[':
			depth++
		case (c == ')' || c == ']') && depth == 0:
			return true
		case c == ')' || c == ']':
			depth--
		case c == '$' || c == '`' || c == '*' || c == '=' && at+1 < len(name) && (name[at+1] == '=' || name[at+1] == '('):
			return true
		case !isPlain[c]:
			s := spellingAt(name[at:])
			if s != nil && s.habit != minus && (s.habit != plus || at > 0 && strings.Trim(name[at:], "+") != "") {
				return true
			}
		}
	}
	first, _ := utf8.DecodeRuneInString(name)
	opening, _, _ := strings.Cut(name, "(")
	return depth != 0 || strings.ContainsRune("∀∃⊢⊨∴", first) || strings.HasSuffix(name, ".") || strings.HasPrefix(name, "//") || wordKind([]byte(opening)) != tName ||
		name == "True" || name == "False" || name == "TRUE" || name == "FALSE"
}

func appendEscape(dst []byte, r rune) []byte {
	for _, e := range escapes {
		if e.char == r {
			return append(append(dst, '\\'), e.letter...)
		}
	}
	return fmt.Appendf(dst, `\u%04x`, r)
}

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
		dst = append(appendSet(dst, attributes, r.Premise, appendInRule), ' ')
	}
	if r.Constraint {
		return append(dst, "-> false"...)
	}
	return appendSet(append(dst, "-> "...), attributes, r.Conclusion, appendInRule)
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
		text = append(appendNames(text, premise, appendInRule), ' ')
	}
	if constraint {
		return string(append(text, "-> false"...))
	}
	return string(appendNames(append(text, "-> "...), conclusion, appendInRule))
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
}

// sideOf names the literals of s in a buffer, which may be nil.
func sideOf(buffer []Literal, attributes *names.Table, s logic.Side) Side {
	for _, l := range s.Literals {
		buffer = append(buffer, Literal{Name: attributes.Name(l.Attribute()), Not: l.Negative()})
	}
	return Side{buffer, s.Any}
}

func appendSide(dst []byte, s Side) []byte {
	separator, empty := ", ", "{}"
	if s.Any {
		separator, empty = " or ", "false"
	}
	if len(s.Literals) == 0 {
		return append(dst, empty...)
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
		dst = appendInRule(dst, l.Name)
	}
	return dst
}

func appendStatement(dst []byte, label string, premise, conclusion Side, both bool) []byte {
	if label != "" {
		dst = append(AppendLabel(dst, label), ": "...)
	}
	if len(premise.Literals) > 0 || premise.Any || both {
		dst = append(appendSide(dst, premise), ' ')
	}
	if both {
		dst = append(dst, '<')
	}
	return appendSide(append(dst, "-> "...), conclusion)
}

// AppendLabel appends a rule's label without its colon.
func AppendLabel(dst []byte, label string) []byte {
	first, _ := utf8.DecodeRuneInString(label)
	if !unicode.IsLetter(first) || label+":" == declaration || isNumbering([]byte(label)) || isKnowledge([]byte(label)) || strings.ContainsFunc(label, isNotInLabel) {
		return AppendQuoted(dst, label)
	}
	return AppendName(dst, label)
}

// AppendStatement appends s as it was written, after its label if it has one.
func AppendStatement(dst []byte, attributes *names.Table, label string, s logic.Statement) []byte {
	var premise, conclusion [4]Literal // most rules then need no allocation
	return appendStatement(dst, label, sideOf(premise[:0], attributes, s.Premise), sideOf(conclusion[:0], attributes, s.Conclusion), s.Both)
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

// Plain is [diagnostic.Plain].
func Plain(text string) string { return diagnostic.Plain(text) }
