package source

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
)

// AppendName appends a name as it stands in a declaration or a set. It reads back
// unchanged, and is safe on a terminal.
func AppendName(dst []byte, name string) []byte {
	if isWord(name) {
		return append(dst, name...)
	}
	return AppendQuoted(dst, name)
}

// AppendOperand appends a name as it stands in a rule or among traits, where it also
// needs quotes if it looks like a formula.
func AppendOperand(dst []byte, name string) []byte {
	if isOperand(name) && !strings.Contains(name, "↛") {
		return append(dst, name...)
	}
	return AppendQuoted(dst, name)
}

// AppendLabel appends a rule's label without its colon.
func AppendLabel(dst []byte, label string) []byte {
	if isLabelWord(label) && !isKeyword(label) && label != "attributes" {
		return append(dst, label...)
	}
	return AppendQuoted(dst, label)
}

// AppendQuoted appends a name in quotes, whether or not it needs them.
func AppendQuoted(dst []byte, name string) []byte {
	dst = append(dst, '"')
	for at, r := range name {
		if i := strings.IndexRune(escapeValues, r); i >= 0 && !looksLikeTeX(r, name[at+1:]) {
			dst = append(dst, '\\', escapeLetters[i])
		} else if needsEscape(r) {
			dst = fmt.Appendf(dst, `\u%04x`, r)
		} else {
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}

// AppendLiteral appends a name of a rule with its "not".
func AppendLiteral(dst []byte, name Name) []byte {
	if name.Not {
		dst = append(dst, "not "...)
	}
	return name.appendBy(dst, AppendOperand)
}

func (n Name) appendBy(dst []byte, appendName func([]byte, string) []byte) []byte {
	if n.spelling != "" {
		return append(dst, n.spelling...)
	}
	return appendName(dst, n.Text)
}

// AppendSide appends a side of a rule, or traits.
func AppendSide(dst []byte, s Side) []byte {
	separator, empty := ", ", "{}"
	switch s.Join {
	case Any:
		separator, empty = " or ", "false"
	case AtMostOne:
		dst = append(dst, "at most one of "...)
	case ExactlyOne:
		dst = append(dst, "exactly one of "...)
	}
	if len(s.Names) == 0 {
		return append(dst, empty...)
	}
	for i, name := range s.Names {
		if i > 0 {
			dst = append(dst, separator...)
		}
		dst = AppendLiteral(dst, name)
	}
	return dst
}

func appendList(dst []byte, opening, separator string, names []Name) []byte {
	for i, name := range names {
		if i > 0 {
			opening = separator
		}
		dst = name.appendBy(append(dst, opening...), AppendName)
	}
	return dst
}

// AppendCode appends what an item's line says, without its note.
func AppendCode(dst []byte, l *Line) []byte {
	switch l.Kind {
	case Attributes:
		return appendList(append(dst, "attributes:"...), " ", ", ", l.Names)
	case Attribute:
		return appendList(l.Name.appendBy(append(dst, "attribute "...), AppendName), " aka ", ", ", l.Names)
	case Dual:
		return appendList(append(dst, "dual:"...), " ", " = ", l.Names)
	case Example:
		return appendList(l.Name.appendBy(append(dst, "example "...), AppendQuoted), " aka ", ", ", l.Names)
	case Traits:
		return AppendSide(append(l.Name.appendBy(append(dst, "example "...), AppendQuoted), ": "...), Side{Names: l.Names})
	}
	if l.Name.Text != "" {
		dst = append(AppendLabel(dst, l.Name.Text), ": "...)
	}
	hasPremise := len(l.Premise.Names) > 0 || l.Premise.Join == Any
	if hasPremise || l.Arrow == Equivalent {
		dst = append(AppendSide(dst, l.Premise), ' ')
	}
	if hasPremise || !l.Conclusion.Join.IsGroup() {
		dst = append(append(dst, l.Arrow.String()...), ' ')
	}
	return AppendSide(dst, l.Conclusion)
}

// String returns the line as the formatter prints it, without a line end.
func (l *Line) String() string { return string(appendLine(nil, l)) }

// Indent is what stands before prose and fields.
const Indent = "  "

func appendLine(dst []byte, l *Line) []byte {
	switch l.Kind {
	case Blank:
		return dst
	case Invalid:
		return append(dst, l.Raw...)
	case Comment:
		return append(dst, strings.TrimRight(l.Raw, " \t")...)
	case Prose:
		return AppendProse(append(dst, Indent...), l.Text)
	case FieldLine:
		return AppendField(append(dst, Indent...), Field{l.Key, l.Text})
	}
	return AppendNote(AppendCode(dst, l.withChosenQuotes()), l.Text)
}

// withChosenQuotes returns a copy of l that prints with the quotes which are a matter of
// taste: those of an example, and those of a name with a sign or an accent, such as "P-space".
func (l *Line) withChosenQuotes() *Line {
	if l.Raw == "" {
		return l
	}
	l = l.Clone()
	isSign := func(r rune) bool { return r >= utf8.RuneSelf || !isSimple[r] || r == '.' }
	keep := func(n *Name) {
		if n.Text != "" && l.Raw[n.Start] == '"' && strings.ContainsFunc(n.Text, isSign) {
			n.spelling = string(AppendQuoted(nil, n.Text))
		}
	}
	for _, list := range [...][]Name{l.Names, l.Premise.Names, l.Conclusion.Names} {
		for i := range list {
			keep(&list[i])
		}
	}
	if keep(&l.Name); (l.Kind == Example || l.Kind == Traits) && l.Raw[l.Name.Start] != '"' {
		l.Name.spelling = l.Name.Text
	}
	return l
}

// AppendNote appends a note, if there is one, to an item's line.
func AppendNote(dst []byte, note string) []byte {
	if note == "" {
		return dst
	}
	return append(append(dst, "  # "...), note...)
}

// AppendProse appends one line of prose, without indentation and line end.
func AppendProse(dst []byte, line string) []byte {
	dst = append(dst, "#|"...)
	if line = strings.TrimRight(line, "\r"); line != "" {
		dst = append(append(dst, ' '), line...)
	}
	return dst
}

// AppendField appends a field, without indentation and line end.
func AppendField(dst []byte, f Field) []byte {
	dst = append(append(append(dst, "#@ "...), f.Key...), ':')
	if f.Value != "" {
		dst = append(append(dst, ' '), f.Value...)
	}
	return dst
}

// FitsInNote reports whether prose can stand after its item, on the same line.
func FitsInNote(prose string) bool {
	return strings.TrimSpace(prose) == prose && !strings.ContainsFunc(prose, diagnostic.IsHidden)
}

// AppendItem appends an item with its fields and prose. Each line ends in a line break.
// It takes no note from the item's line, since the prose has that too.
func AppendItem(dst []byte, item Item) []byte { return AppendAbout(AppendCode(dst, item.Line), item) }

// AppendAbout is [AppendItem] after the item's line has been written. It does not look at that.
func AppendAbout(dst []byte, item Item) []byte {
	prose := item.Prose
	if len(item.Fields) == 0 && FitsInNote(prose) {
		return append(AppendNote(dst, prose), '\n')
	}
	dst = append(dst, '\n')
	for _, f := range item.Fields {
		dst = append(AppendField(append(dst, Indent...), f), '\n')
	}
	if prose != "" {
		for line := range strings.SplitSeq(prose, "\n") {
			dst = append(AppendProse(append(dst, Indent...), line), '\n')
		}
	}
	return dst
}
