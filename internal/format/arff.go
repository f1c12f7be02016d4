package format

// Weka's attribute-relation file format: a declaration of each column, and then rows
// between commas, or sparse rows in braces.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/format/values"
)

// An arffColumn says what the cells of a column may be.
type arffColumn struct {
	name    string
	numeric bool
	allowed map[int32]bool // nil unless the column is nominal
	omitted int32          // the value that a sparse row leaves out
}

type arffReader struct {
	*grid
	s        *input
	columns  []arffColumn
	weighted bool // a warning has said that weights are left out
	spelled  int  // the cells that the file spells out
}

func isARFF(opening string) bool {
	words := strings.Fields(strings.ToLower(opening))
	return len(words) > 1 && (words[0] == "@relation" || words[0] == "@attribute") && !hasArrow(opening)
}

func readARFF(s *input) (*Document, error) {
	r := &arffReader{grid: newGrid(0), s: s}
	r.headed, r.typed, r.levels = true, true, map[int][]string{}
	r.dates = map[int]string{}
	value, missing := r.cell("?"), r.cell(arffMissing)
	r.kinds[value], r.kinds[missing] = 0, isMissing
	read := r.declaration
	for line, ok := s.nextFilled(); ok; line, ok = s.nextFilled() {
		words, err := r.words(string(line))
		switch {
		case err != nil, len(words) == 0:
		case len(r.rows) == 0 && strings.EqualFold(words[0].text, "@data") && len(r.columns) > 0:
			r.endRow(s.line)
			read = r.row
		default:
			err = read(words)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(r.rows) == 0 {
		return nil, s.fail("the file ends before its @data line", "it may be cut short")
	}
	d, err := s.interpret(r.grid)
	s.report.Description += " in ARFF"
	return d, err
}

// arffMissing stands for a bare question mark, so that one in quotes can be a value. No
// other cell ends in a space.
const arffMissing = "? "

func (r *arffReader) cell(text string) int32 {
	if text == arffMissing {
		return r.intern([]byte(text))
	}
	return r.number([]byte(text))
}

// An arffWord is a name or a value, or one of the signs { } and comma.
type arffWord struct {
	text string
	sign byte
}

// words cuts a line into words, up to its comment.
func (r *arffReader) words(line string) (words []arffWord, err error) {
	for line = trimText(line); line != "" && line[0] != '%'; line = strings.TrimLeftFunc(line, syntax.IsSpace) {
		r.s.check()
		switch first := line[0]; first {
		case '{', '}', ',':
			words, line = append(words, arffWord{sign: first}), line[1:]
		case '\'', '"':
			text, rest, closed := cutQuoted(line)
			if !closed {
				return nil, r.s.fail("a quote on this line is never closed", "")
			}
			words, line = append(words, arffWord{text: text}), rest
		default:
			end := strings.IndexAny(line, "{}, \t")
			if end < 0 {
				end = len(line)
			}
			words, line = append(words, arffWord{text: line[:end]}), line[end:]
			if last := &words[len(words)-1]; last.text == "?" && len(r.rows) > 0 {
				last.text = arffMissing
			}
		}
	}
	return words, nil
}

// cutQuoted reads the string that text starts with. Its first byte is the quote, and
// a backslash escapes the next character.
func cutQuoted(text string) (inside, rest string, closed bool) {
	var unquoted []byte
	for at := 1; at < len(text); at++ {
		c := text[at]
		if c == text[0] {
			return string(unquoted), text[at+1:], true
		}
		if c == '\\' && at+1 < len(text) {
			at++
			c = text[at]
			if control := strings.IndexByte("nrt", c); control >= 0 {
				c = "\n\r\t"[control]
			}
		}
		unquoted = append(unquoted, c)
	}
	return "", "", false
}

func (r *arffReader) declaration(words []arffWord) error {
	keyword := strings.ToLower(words[0].text)
	switch {
	case keyword == "@relation", keyword == "@inputs", keyword == "@input", keyword == "@outputs", keyword == "@output": // the last four are KEEL's
		return nil
	case keyword != "@attribute" || len(words) < 3 || words[1].text == "":
		return r.s.fail("expected @attribute with a name and a type, or @data", "")
	}
	c := arffColumn{name: words[1].text}
	kind, _, _ := strings.Cut(strings.ToLower(words[2].text), "[")
	switch {
	case words[2].sign == '{':
		levels, err := r.levelsOf(words[3:])
		if err != nil {
			return err
		}
		c.allowed = map[int32]bool{}
		for i, level := range levels {
			value := r.number([]byte(level))
			c.allowed[value], levels[i] = true, r.text(value)
		}
		c.omitted, r.levels[len(r.columns)] = r.number([]byte(levels[0])), levels
	case kind == "numeric", kind == "real", kind == "integer":
		c.numeric, c.omitted, r.levels[len(r.columns)] = true, r.number([]byte("0")), nil
	case kind == "date" && len(words) > 3:
		r.dates[len(r.columns)] = words[3].text
	case kind != "string" && kind != "date":
		return r.s.fail(fmt.Sprintf("the column %q is of the type %q", syntax.Excerpt(c.name), syntax.Excerpt(kind)), "kbase reads nominal, numeric, string and date columns")
	}
	r.columns, r.cells = append(r.columns, c), append(r.cells, r.number([]byte(c.name)))
	return nil
}

// levelsOf reads the values of a nominal column, after the opening brace.
func (r *arffReader) levelsOf(words []arffWord) ([]string, error) {
	if len(words) < 2 || words[len(words)-1].sign != '}' {
		return nil, r.s.fail("the list of values is empty or not closed", "")
	}
	return r.items(words[:len(words)-1])
}

// items returns the values between commas or, if there is no comma, between blanks.
func (r *arffReader) items(words []arffWord) ([]string, error) {
	commas := slices.Contains(words, arffWord{sign: ','})
	items, open := make([]string, 0, len(words)/2+1), false
	for _, w := range words {
		switch {
		case w.sign == ',' && !open:
			items = append(items, "")
		case w.sign == ',':
			open = false
		case w.sign != 0:
			return nil, r.s.fail("a brace stands among the values", "put quotes around a value that holds one")
		case open && commas:
			items[len(items)-1] += " " + w.text
		default:
			items, open = append(items, w.text), true
		}
	}
	return items, nil
}

func (r *arffReader) row(words []arffWord) error {
	if n := len(words); n > 3 && words[n-1].sign == '}' && words[n-3].sign == '{' {
		if err := r.weigh(words[n-2].text); err != nil {
			return err
		}
		words = words[:n-3]
	}
	read := r.denseRow
	if words[0].sign == '{' {
		read = r.sparseRow
	}
	if err := read(words); err != nil {
		return err
	}
	for i, value := range r.cells[r.start:] {
		c := r.columns[i]
		if !r.is(value, isMissing) && (c.numeric && !r.is(value, isNumeric) || c.allowed != nil && !c.allowed[value]) {
			return r.s.fail(fmt.Sprintf("%q is not a value that the column %q declares", syntax.Excerpt(r.text(value)), syntax.Excerpt(c.name)), "")
		}
	}
	r.endRow(r.s.line)
	r.spelled += len(words)
	return checkGrid(1, len(r.cells), r.spelled)
}

// weigh looks at the weight of a row, which a context cannot hold.
func (r *arffReader) weigh(text string) error {
	switch weight, _ := values.Number(text); {
	case weight <= 0:
		return r.s.fail(fmt.Sprintf("the row has the weight %s, so it may not count, and a context has no weights", syntax.Excerpt(text)), "remove the row, or its weight")
	case weight != 1 && !r.weighted:
		r.weighted = true
		r.s.leaveOut(r.s.line, "a context has no weights, so the weight %s was left out, as are any others: each row counts once", syntax.Excerpt(text))
	}
	return nil
}

func (r *arffReader) denseRow(words []arffWord) error {
	items, err := r.items(words)
	if err != nil {
		return err
	}
	if len(items) != len(r.columns) {
		return r.s.fail(fmt.Sprintf("the row has %s, but the file declares %s", fault.Counted(len(items), "value"), fault.Counted(len(r.columns), "column")), "")
	}
	for _, item := range items {
		r.cells = append(r.cells, r.cell(item))
	}
	return nil
}

// sparseRow reads {1 yes, 3 2.5}, in which the columns count from 0.
func (r *arffReader) sparseRow(words []arffWord) error {
	for _, c := range r.columns {
		r.cells = append(r.cells, c.omitted)
	}
	words = slices.DeleteFunc(words[1:], func(w arffWord) bool { return w.sign == ',' })
	for ; len(words) > 2; words = words[2:] {
		column, ok := number(words[0].text)
		if !ok || column >= len(r.columns) || words[1].sign != 0 {
			break
		}
		r.cells[r.start+column] = r.cell(words[1].text)
	}
	if len(words) != 1 || words[0].sign != '}' {
		return r.s.fail(fmt.Sprintf("a sparse row holds pairs of a column below %d and a value, between braces", len(r.columns)), "")
	}
	return nil
}
