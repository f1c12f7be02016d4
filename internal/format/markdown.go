package format

// A table in Markdown, as it stands in a README.

import (
	"bytes"
	"cmp"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/option"
)

// markdownCells cuts a row at its bars. It returns nil for a line without one.
func markdownCells(line string) []string {
	const escaped = "\x00" // which no text has
	line = strings.ReplaceAll(trimText(strings.TrimLeft(line, "> \t")), `\|`, escaped)
	if !strings.Contains(line, "|") {
		return nil
	}
	cells := strings.Split(strings.TrimSuffix(strings.TrimPrefix(line, "|"), "|"), "|")
	for i, cell := range cells {
		cells[i] = strings.ReplaceAll(trimText(cell), escaped, "|")
	}
	return cells
}

// startsMarkdownTable reports whether a line is a header, and the next its ruler: |---|:-:|.
func startsMarkdownTable(header, ruler string) bool {
	if !strings.Contains(ruler, "-") || strings.Trim(ruler, "|-: \t>\n\u00a0") != "" || !strings.Contains(header, "|") {
		return false
	}
	isDashes := func(cell string) bool { return strings.Contains(cell, "-") && strings.Trim(cell, "-:") == "" }
	cells := markdownCells(ruler)
	return len(cells) > 1 && !slices.ContainsFunc(cells, func(cell string) bool { return !isDashes(cell) })
}

// hasMarkdownTable looks through the head of the text.
func (s *input) hasMarkdownTable() bool {
	above, at := "", 0
	for line := range strings.Lines(string(s.head)) {
		if startsMarkdownTable(above, line) {
			isInCell := bytes.Count(s.head[:at], []byte(`"`))%2 == 1 && s.sampleTable().regular // of a CSV file
			return !isInCell
		}
		above, at = line, at+len(line)
	}
	return false
}

// readMarkdown reads the table that the options choose, or else the first.
func readMarkdown(s *input) (*Document, error) {
	chosen, ok := number(cmp.Or(s.Sheet, "1"))
	if !ok {
		return nil, refusal(0, "the tables of a Markdown file have no names", give("for the second one", option.Sheet.With("2")))
	}
	g := newGrid(0)
	g.markdown = true
	var above string
	tables, width, arrowLine, others := 0, 0, 0, 0 // width is 0 outside a table
	for raw, ok := s.next(); ok; raw, ok = s.next() {
		line := string(raw)
		cells := markdownCells(line)
		switch {
		case width == 0 && startsMarkdownTable(above, line):
			header := markdownCells(above)
			tables, width, others = tables+1, max(len(header), len(cells)), others-1
			if arrowLine == s.line-1 {
				arrowLine = 0
			}
			if tables == chosen {
				g.addMarkdownRow(header, s.line-1)
				g.headed = len(g.rows) > 0
			}
		case width == 0 || cells == nil:
			if width = 0; trimText(line) != "" {
				others++
			}
			if arrowLine == 0 && hasArrow(line) && !strings.Contains(line, "-->") {
				arrowLine = s.line
			}
		case tables != chosen:
		case strings.Join(cells[min(width, len(cells)):], "") != "":
			return nil, s.fail(fmt.Sprintf("the row has %s, but the header has %d", fault.Counted(len(cells), "cell"), width), `write a bar inside a cell as \|`)
		default:
			g.addMarkdownRow(cells, s.line)
		}
		above = line
	}
	switch {
	case chosen == 0 || chosen > tables:
		return nil, refusal(0, fmt.Sprintf("the file has %s, and so no table %d", fault.Counted(tables, "table"), chosen), "")
	case tables > 1 && s.Sheet == "":
		s.leaveOut(0, "the file holds %d tables, and only the first was read; choose another with %v", tables, option.Sheet.With("N"))
	case arrowLine > 0:
		s.leaveOut(arrowLine, "only the table was read, not the text around it, which has an arrow here")
	case others > 0:
		s.note("the text around the table was skipped")
	}
	d, err := s.interpret(g)
	s.report.Description += " in Markdown"
	return d, err
}

func (g *grid) addMarkdownRow(cells []string, line int) {
	for _, cell := range cells {
		g.cells = append(g.cells, g.number([]byte(shownText(cell))))
	}
	g.endRow(line)
}

// inlineMarkup holds what is taken off a cell, in this order, and what stays of each.
var inlineMarkup = sync.OnceValue(func() (all []replacement) {
	for _, r := range [...][2]string{
		{`\[\^[^\]]*\]|<sup>.*?</sup>|<!--.*?-->`, ""},                                    // footnotes and comments
		{`!?\[((?:[^\[\]]|\[[^\[\]]*\])*)\](\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\])`, "$1"}, // links and images
		{`!\[([^\]]*)\]\([^()]*\)`, "$1"},                                                 // an image inside a link
		{`<img [^>]*?alt="([^"]*)"[^>]*>`, "$1"},
		{`(?i)<br ?/?>`, " "},
		{`(?i)</?(a|abbr|b|center|code|div|em|font|i|kbd|li|nobr|p|small|span|strong|sub|u|ul)( [^>]*)?>`, ""},
		{`\*\*(\S.*?)\*\*`, "$1"},
		{`(^|[\s(])\*([^\s*][^*]*)\*($|[\s),])`, "$1$2$3"},
		{`(^|[\s(])__?([^\s_][^_]*)__?($|[\s),])`, "$1$2$3"},
		{`\\([[:punct:]])`, "$1"},
	} {
		all = append(all, replacement{regexp.MustCompile(r[0]), r[1]})
	}
	return all
})

// verbatim matches what is shown as it is written: code, and indices such as m[0][1], which
// would pass for a link.
var verbatim = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("`+[^`]+`+|\\w(\\[\\w+\\]){2,}") })

// asEntities drops the backticks of verbatim text, and hides its signs from inlineMarkup.
func asEntities(text string) string {
	var hidden strings.Builder
	for _, r := range strings.Trim(text, "`") {
		fmt.Fprintf(&hidden, "&#%d;", r)
	}
	return hidden.String()
}

type replacement struct {
	*regexp.Regexp
	with string
}

// shownText returns a cell as a reader of the page sees it, without the signs that
// point from a mark to a footnote.
func shownText(cell string) string {
	if strings.ContainsAny(cell, "[<`*_\\&") {
		cell = verbatim().ReplaceAllStringFunc(cell, asEntities)
		for _, r := range inlineMarkup() {
			cell = r.ReplaceAllString(cell, r.with)
		}
		cell = strings.Join(strings.Fields(html.UnescapeString(cell)), " ")
	}
	if mark := strings.TrimRight(cell, " *†‡⁰¹²³⁴⁵⁶⁷⁸⁹"); mark != "" && (kindOf(mark) == isCross || kindOf(mark) == isNoCross) {
		return mark
	}
	return cell
}
