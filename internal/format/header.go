package format

// Decides whether a table has a header, and names its columns.

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/option"
)

// evidence weighs the first row: in how many columns its cell is of another kind than
// all below, in how many it comes again, and how many columns repeat values at all.
func (t *table) evidence() (unlike, recurs, repeating int) {
	for _, c := range t.columns {
		t.s.check()
		below := &column{values: c.values[1:]}
		again := slices.Contains(c.cells[1:], c.cells[0])
		if again {
			recurs++
		}
		if len(c.values) < len(c.cells) {
			repeating++
		}
		for _, k := range [...]kind{isMark, isNumeric} {
			if !again && len(below.values) > 0 && !t.is(c.cells[0], isMark|k|isMissing) && t.all(below, k|isMissing) {
				unlike++
				break
			}
		}
	}
	return unlike, recurs, repeating
}

func (t *table) firstRow() (texts []string) {
	for _, c := range t.columns {
		texts = append(texts, t.text(c.cells[0]))
	}
	return texts
}

// hasHeader decides whether the first row names the columns, and says so where it is in doubt.
func (t *table) hasHeader(pairs bool) bool {
	if t.s.Header != "" || t.headed {
		return t.s.Header != "no"
	}
	first := t.firstRow()
	unlike, recurs, repeating := t.evidence()
	if pairs {
		return t.hasPairsHeader(first, unlike, recurs)
	}
	counting, numbers := len(first) > 2, true // as in 0, 1, 2, which pandas writes
	for i, c := range t.columns {
		n, ok := number(first[i])
		start, _ := number(first[0])
		counting = counting && ok && start <= 1 && n == start+i
		numbers = numbers && t.all(c, isNumeric|isMissing)
	}
	onlyMarks := t.allMarks(t.columns)
	corner := first[0] == "" && !slices.Contains(t.columns[0].cells[1:], 0) && !slices.Contains(first[1:], "")
	namesRows := unlike > 0 || !onlyMarks || len(t.columns[0].values) == len(t.body)
	hasCrosses := len(first) > 1 && t.allMarks(t.columns[1:])
	isAllHeader := len(t.body) == 1 && (!onlyMarks && !numbers || t.at(t.body[0], 0) == 0)
	switch {
	case corner && namesRows, counting && unlike == 0 && recurs < len(first):
		return true
	case isNameWord(first[0]) && recurs < len(first), len(first) > 1 && isRuleHeader(first), len(t.body) > 1 && hasCrosses && t.hasOddMark(t.body):
		return true
	case unlike > 0 || isAllHeader:
		return true
	case onlyMarks:
		t.s.note("the table has no header, so its attributes are numbered")
	case 2*recurs > repeating || numbers || t.repeatsNumbers() || hasCrosses:
		t.s.warnAt(t.body[0].line, "this row looks like data, so the table was read without a header; if it names the columns, give %v", option.Header.With("yes"))
	default:
		tell := t.s.note
		if recurs > 0 || repeating == 0 && !slices.ContainsFunc(first, isNameWord) || slices.ContainsFunc(t.columns, func(c *column) bool { return t.all(c, isNumeric) }) {
			tell = t.s.warn
		}
		tell("line %d was taken for the header; if it is data, give %v", t.body[0].line, option.Header.With("no"))
		return true
	}
	return false
}

// repeatsNumbers reports whether the first row has a number twice, or mostly numbers that
// come again below. A header may have years or codes, but each names one column.
func (t *table) repeatsNumbers() bool {
	met, recurring := map[int32]bool{}, 0
	for _, c := range t.columns {
		value := c.cells[0]
		switch {
		case !t.is(value, isNumeric):
			continue
		case met[value]:
			return true
		case slices.Contains(c.cells[1:], value):
			recurring++
		}
		met[value] = true
	}
	return 2*recurring > len(met)
}

// nameColumns matches the header with the rows, and refuses rows that do not fit.
func (t *table) nameColumns() error {
	shift := 0
	if t.lacksCorner() {
		shift = 1
		t.s.note("the header has no cell above the first column")
	}
	for _, c := range t.columns {
		if t.header != nil {
			c.name = t.columnName(t.at(*t.header, c.index-shift))
		}
	}
	if len(t.body) > 0 {
		t.columns = slices.DeleteFunc(t.columns, func(c *column) bool { return c.name == "" && c.isBlank() })
	} else {
		t.columns = slices.DeleteFunc(t.columns, func(c *column) bool { return c.name == "" && c.index > 0 })
	}
	if len(t.columns) == 0 {
		return &syntax.Error{Cause: "the table is empty"}
	}
	if len(t.columns) > names.MaxAttributes {
		return overLimit(fmt.Sprintf("the table has more than %d columns", names.MaxAttributes), "")
	}
	var unnamed []string
	for i, c := range t.columns {
		if len(c.name) > names.MaxLength {
			return t.failAt(*t.header, fmt.Sprintf("the name of column %d has more than %d bytes", i+1, names.MaxLength), "")
		}
		if c.unnamed = c.name == ""; c.unnamed {
			if c.name = strconv.Itoa(i + 1); t.header != nil && i > 0 {
				unnamed = append(unnamed, c.name)
			}
		}
	}
	if len(unnamed) > 0 {
		t.s.warn("columns without a name go by their numbers: %s; if the header is on another line, give %v", some(unnamed), option.Header.With("LINE"))
	}
	return t.checkLengths(shift)
}

// columnName trims a cell that was kept verbatim, so that its column is easy to name.
func (t *table) columnName(value int32) string {
	if t.verbatims[value] {
		return trimText(t.text(value))
	}
	return t.text(value)
}

// lacksCorner reports whether the header starts above the second column, as R writes it.
func (t *table) lacksCorner() bool {
	if t.header == nil || t.headed || len(t.body) == 0 || t.at(*t.header, 0) == 0 {
		return false
	}
	named, used := 0, 0
	for _, c := range t.columns {
		if t.at(*t.header, c.index) != 0 {
			named = c.index + 1
		}
		if !c.isBlank() {
			used = c.index + 1
		}
	}
	longer := t.delimiter != 0 && !slices.ContainsFunc(t.body, func(row gridRow) bool { return row.length != t.header.length+1 })
	crosses := t.allMarks(t.columns[1:]) && !t.all(t.columns[0], isMark)
	startsWithAttribute := crosses && !isNameWord(t.text(t.at(*t.header, 0)))
	if longer && named >= used && startsWithAttribute {
		t.s.warn("each row ends in an empty cell that the header lacks, so %q was taken for the corner; if it is an attribute, start the header with a delimiter",
			syntax.Excerpt(t.text(t.at(*t.header, 0))))
	}
	return named == used-1 && (longer || startsWithAttribute && t.columns[0].isDistinct())
}
