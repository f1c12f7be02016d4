package format

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/kbase/kbase/internal/engine/incidence"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/option"
)

// readFIMI reads one object a line, with its items between blanks or the delimiter.
func readFIMI(s *input) (*Document, error) {
	delimiter, err := parseDelimiter(s.Delimiter)
	if err != nil {
		return nil, err
	}
	separates := syntax.IsSpace
	if delimiter != 0 {
		separates = func(r rune) bool { return r == rune(delimiter) }
	}
	b := s.contextBuilder()
	height, blank, gap, commented := 0, 0, 0, false // gap is an empty line above some items
	var items [][]byte
	firstLine, leaders := 0, series{}
	named := map[string][]byte{}
	for line, ok := s.next(); ok; line, ok = s.next() {
		if declared, found := bytes.CutPrefix(line, []byte(spmfItem)); found {
			item, name, _ := bytes.Cut(declared, []byte("="))
			named[string(item)] = bytes.Clone(tidy(name))
			continue
		}
		if isFIMIComment(line) {
			commented = true
			continue
		}
		if commented && height == 0 && len(trim(line)) == 0 { // it sets off the comments at the top
			continue
		}
		blank++
		if height == 0 {
			firstLine = s.line
		}
		if delimiter == 0 && isASCIIList(line) {
			items = appendASCIIItems(items[:0], line)
		} else {
			items = appendItems(items[:0], line, separates)
		}
		if len(items) > 1 && height > 0 { // the first line may be a title
			leaders.add(items[0])
		}
		for _, item := range items {
			if name := named[string(item)]; len(name) > 0 {
				item = name
			}
			if err := b.give(height, item); err != nil {
				return nil, err
			}
			if blank > 1 && gap == 0 {
				gap = s.line - 1
			}
			blank = 0
		}
		height++
	}
	if gap > 0 && s.Format == "" && !s.isNamedFIMI() {
		s.warnAt(gap, "an empty line was taken for an object without attributes; remove it if it is none")
	}
	if blank > 0 {
		s.warn("%s at the end of the file taken for objects without attributes", fault.Counted(blank, "empty line"))
	}
	s.note("each line is an object, and each word on it an attribute")
	d, err := b.finishUnnamed(height)
	if err != nil {
		return nil, err
	}
	if s.Format == "" && !s.isNamedFIMI() {
		s.suspectClauses(b.attributes)
		s.doubtFirstLine(d, firstLine)
		if !leaders.broken && leaders.length > 2 {
			s.warn("the first words count the lines, up to %s, and were read as items; if they name the objects, remove them or put a colon after each", syntax.Excerpt(leaders.last))
		}
	}
	if repeats := len(b.crosses) - incidence.Crosses(d.Rows); repeats > 0 {
		s.warn("%s on the same line counted once; if the file is a table, give %v", fault.Counted(repeats, "repeated item"), option.Delimiter.With("space"))
	}
	return d, nil
}

// suspectClauses warns if one item looks like the negation of another.
func (s *input) suspectClauses(items *roster) {
	for _, item := range items.All() {
		if bare := strings.TrimLeft(item, "~!¬-"); bare != item && (item[0] != '-' || kindOf(bare)&isNumeric == 0) && items.Lookup(bare) >= 0 {
			s.warn("%q and %q were read as two items; if the lines are clauses, write each as -> a or not b", syntax.Excerpt(bare), syntax.Excerpt(item))
			return
		}
	}
}

func appendItems(items [][]byte, line []byte, separates func(rune) bool) [][]byte {
	for item := range bytes.FieldsFuncSeq(line, separates) {
		if item = tidy(item); len(item) > 0 {
			items = append(items, item)
		}
	}
	return items
}

// isASCIIList reports whether line has only spaces and printable ASCII without quotes.
func isASCIIList(line []byte) bool {
	for _, c := range line {
		if c < ' ' || c > '~' || c == '"' {
			return false
		}
	}
	return true
}

// appendASCIIItems is a quicker appendItems for such a line, which needs no tidying.
func appendASCIIItems(items [][]byte, line []byte) [][]byte {
	start := 0
	for end := range len(line) + 1 {
		if end < len(line) && line[end] != ' ' {
			continue
		}
		if end > start {
			items = append(items, line[start:end])
		}
		start = end + 1
	}
	return items
}

// spmfItem starts a line on which SPMF names an item: @ITEM=1=tea.
const spmfItem = "@ITEM="

func isFIMIComment(line []byte) bool {
	return bytes.HasPrefix(line, []byte("# ")) || bytes.HasPrefix(line, []byte("% ")) || bytes.HasPrefix(line, []byte("@CONVERTED"))
}

// notInItems holds the characters that make detection doubt that a line is a transaction.
const notInItems = `,;{}|"`

// couldBeItem keeps detection from taking prose, code or rules with an unknown arrow for transactions.
func couldBeItem(word string) bool {
	return isArmoured([]byte(word)) || !strings.ContainsAny(word, notInItems) && !strings.EqualFold(word, "then") && !strings.EqualFold(word, "implies") &&
		strings.ContainsFunc(word, func(r rune) bool { return unicode.In(r, unicode.Letter, unicode.Number, unicode.So) })
}

func writeFIMI(w *sink, d *Document) error {
	unsafe := func(r rune) bool { return strings.ContainsRune(notInItems+"#%@:>`", r) || isArrowRune(r) }
	items := d.Attributes.All()
	for a, name := range items {
		if needsArmour(name) || strings.ContainsFunc(name, syntax.IsSpace) || strings.ContainsAny(name, notInItems+":") ||
			strings.ContainsAny(name[:1], "#%@`") || hasArrow(name) {
			items[a] = w.armour(name, "spaces or punctuation (fimi-numbers writes numbers instead)", unsafe)
		}
	}
	return w.transactions(d, items)
}

func writeNumberedFIMI(w *sink, d *Document) error {
	items := make([]string, d.Attributes.Len())
	for a := range items {
		items[a] = strconv.Itoa(a + 1)
	}
	if !slices.Equal(items, d.Attributes.All()) {
		w.warn("the attributes lose their names: they are numbered from 1, in their order")
	}
	return w.transactions(d, items)
}

func (w *sink) transactions(d *Document, items []string) error {
	met := make([]bool, len(items))
	latest, reordered, named := int32(-1), false, false
	for object := range d.Rows.Len() {
		line := w.AvailableBuffer()
		for _, a := range d.Rows.Intent(object) {
			if len(line) > 0 {
				line = append(line, ' ')
			}
			if line = append(line, items[a]...); !met[a] {
				met[a], reordered, latest = true, reordered || a < latest, a
			}
		}
		if _, err := w.Write(append(line, '\n')); err != nil {
			return err
		}
		named = named || d.objectName(object) != strconv.Itoa(object+1)
	}
	var lost []string
	for a, name := range d.Attributes.All() {
		if !met[a] {
			lost = append(lost, name)
		}
	}
	if len(lost) > 0 {
		w.warn("FIMI cannot hold an empty column, so it loses the attributes that no object has: %s", some(lost))
	}
	if named {
		w.warn("FIMI cannot hold the names of objects")
	}
	if reordered {
		w.warn("FIMI cannot hold the order of attributes")
	}
	return nil
}
