// Package markup finds what kbase adds to Markdown: formulas, [[links]] and references.
//
// The renderer takes its formulas and links from Scan too, so a rename and lint see
// exactly the links that a reader does.
package markup

import (
	"iter"
	"strings"
)

// A Kind says what a Span holds.
type Kind int

const (
	Link    Kind = iota // [[target]]
	Inline              // $TeX$
	Display             // $$TeX$$
	Address             // a bare http or https URL
)

// A Span is text[Start:End]. Its Content lacks the delimiters.
type Span struct {
	Kind       Kind
	Start, End int
	Content    string
}

// How far a closing delimiter is looked for, which keeps scanning linear.
const (
	maxFormula = 20_000
	maxLink    = 1_000
)

// Scan yields the spans of a text in order. Code has none, and none crosses a blank line.
func Scan(text string) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		for start, end := range paragraphs(text) {
			for at := start; at < end; {
				span, next := spanAt(text[:end], at)
				if span.End > 0 && !yield(span) {
					return
				}
				at = next
			}
		}
	}
}

// spanAt returns the span that starts at an offset, if there is one, and where to go on.
func spanAt(text string, at int) (span Span, next int) {
	rest := text[at:]
	switch rest[0] {
	case '\\':
		return Span{}, at + 2
	case '`':
		return Span{}, at + codeLength(rest)
	case ']':
		return Span{}, at + 1 + destinationLength(rest[1:])
	case '<':
		if n := addressLength(rest[1:]); n > 0 {
			return Span{}, at + 1 + n
		}
	case 'h':
		if n := addressLength(rest); n > 0 {
			return Span{Address, at, at + n, rest[:n]}, at + n
		}
	case '[':
		if target, n := link(rest); n > 0 {
			return Span{Link, at, at + n, target}, at + n
		}
	case '$':
		kind, delimiter := Inline, "$"
		if strings.HasPrefix(rest, "$$") {
			kind, delimiter = Display, "$$"
		}
		at += len(delimiter)
		n := formulaLength(text[at:], delimiter)
		if n == 0 {
			return Span{}, at
		}
		end := at + n + len(delimiter)
		return Span{kind, at - len(delimiter), end, withoutQuoteMarks(text, at, at+n)}, end
	}
	return Span{}, at + 1
}

// codeLength measures a code span, or its opening backticks if nothing closes it.
func codeLength(text string) int {
	opening := runLength(text, '`')
	for at := opening; at < len(text); {
		n := runLength(text[at:], '`')
		if n == opening {
			return at + n
		}
		at += max(n, 1)
	}
	return opening
}

func runLength(text string, c byte) int {
	n := 0
	for n < len(text) && text[n] == c {
		n++
	}
	return n
}

// destinationLength measures the (URL) of a Markdown link, in which a dollar is no TeX.
func destinationLength(text string) int {
	if !strings.HasPrefix(text, "(") {
		return 0
	}
	if n := addressLength(text[1:]); n > 0 {
		return n + 1
	}
	return 0
}

// addressLength measures a URL, less the punctuation of the sentence around it.
func addressLength(text string) int {
	if !strings.HasPrefix(text, "http://") && !strings.HasPrefix(text, "https://") {
		return 0
	}
	end, depth := 0, 0
	for ; end < len(text) && text[end] > ' ' && !strings.ContainsRune("<>[]\"`|", rune(text[end])); end++ {
		if text[end] == '(' {
			depth++
		} else if text[end] == ')' {
			if depth--; depth < 0 {
				break
			}
		}
	}
	address := strings.TrimRight(text[:end], ".,;:!?*_'")
	if strings.HasSuffix(address, "//") {
		return 0
	}
	return len(address)
}

// formulaLength measures the TeX before the closing delimiter, and is 0 if there is none.
// A dollar inside braces, as in \text{if $x$}, closes it only if the braces never close.
func formulaLength(text, delimiter string) int {
	depth, first := 0, 0
	for at := 0; at < min(len(text), maxFormula); at++ {
		switch c := text[at]; {
		case c == '\\':
			at++
		case c == '{':
			depth++
		case c == '}':
			depth--
		case !strings.HasPrefix(text[at:], delimiter):
		case depth > 0:
			if first == 0 {
				first = at
			}
		case delimiter == "$" && arePrices(text[:at], text[at+1:]):
			return 0
		default:
			return at
		}
	}
	return first
}

// arePrices tells "$5 or $6" and "$5-$6" from a formula, given what follows each dollar.
func arePrices(first, second string) bool {
	isAmount := func(s string) bool { return s != "" && '0' <= s[0] && s[0] <= '9' }
	return isAmount(first) && isAmount(second)
}

// withoutQuoteMarks returns text[start:end], less the > that continue a block quote.
func withoutQuoteMarks(text string, start, end int) string {
	content := text[start:end]
	if !strings.Contains(content, "\n") {
		return content
	}
	line := text[strings.LastIndexByte(text[:start], '\n')+1:]
	if !strings.HasPrefix(strings.TrimLeft(line, " "), ">") {
		return content
	}
	lines := strings.Split(content, "\n")
	for i := 1; i < len(lines); i++ {
		lines[i] = strings.TrimLeft(lines[i], "> ")
	}
	return strings.Join(lines, "\n")
}

// paragraphs yields the start and end of each run of lines that are neither blank nor code.
func paragraphs(text string) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		var (
			start, at int
			fence     string // that opened the present block of code
			inList    bool   // where indentation continues an item, and is no code
		)
		for line := range strings.Lines(text) {
			content := strings.TrimLeft(line, " \t>")
			indented := strings.HasPrefix(line, "    ") || strings.HasPrefix(line, "\t")
			isProse := false
			switch marks := fenceOf(strings.TrimPrefix(content, listMarker(content))); {
			case fence != "":
				if strings.HasPrefix(marks, fence) && strings.TrimSpace(content) == marks {
					fence = ""
				}
			case strings.TrimSpace(content) == "":
			case indented && start == at && !inList:
			case marks != "":
				fence = marks
			default:
				isProse = true
				continues := start < at || line[0] == ' ' || line[0] == '\t'
				inList = listMarker(content) != "" || inList && continues
			}
			if !isProse {
				if start < at && !yield(start, at) {
					return
				}
				start = at + len(line)
			}
			at += len(line)
		}
		if start < at {
			yield(start, at)
		}
	}
}

// fenceOf returns the backticks or tildes with which a line opens or closes a block of code.
func fenceOf(line string) string {
	if n := runLength(line, '~'); n >= 3 {
		return line[:n]
	}
	if n := runLength(line, '`'); n >= 3 && !strings.Contains(line[n:], "`") {
		return line[:n]
	}
	return ""
}

// listMarker returns the "- " or "12. " with which a line starts an item of a list.
func listMarker(line string) string {
	digits := len(line) - len(strings.TrimLeft(line, "0123456789"))
	signs := "-+*"
	if digits > 0 {
		signs = ".)"
	}
	if len(line) < digits+2 || line[digits+1] != ' ' || !strings.Contains(signs, line[digits:digits+1]) {
		return ""
	}
	return line[:digits+2]
}
