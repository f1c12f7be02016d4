package format

// Drops the titles above a table and the totals below it.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/printed"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/option"
)

// frame drops what stands above the table.
func (t *table) frame() error {
	if len(t.body) == 0 {
		return &syntax.Error{Cause: "the table is empty"}
	}
	width := 0
	for _, row := range t.body {
		width = max(width, row.length)
	}
	if err := checkGrid(len(t.body), width, len(t.cells)); err != nil {
		return err
	}
	skip := t.titleRows(width)
	if line, given := number(t.s.Header); given {
		if skip = slices.IndexFunc(t.body, func(row gridRow) bool { return row.line == line }); skip < 0 {
			return refusal(line, "no row of the table starts on this line", diagnostic.Textf("correct %v", option.Header))
		}
	} else {
		t.noteTitles(skip)
	}
	t.body = t.body[skip:]
	return nil
}

func (t *table) noteTitles(n int) {
	if n > 0 {
		t.s.note("skipped as a title: %s from line %d, %q", fault.Counted(n, "row"), t.rows[0].line, t.excerpt(t.rows[0]))
	}
}

// checkGrid refuses a table whose empty cells far outnumber those that the file spells out.
func checkGrid(height, width, cells int) error {
	const free, perCell = 1 << 22, 64
	if int64(height)*int64(width) > free+perCell*int64(cells) {
		return overLimit(fmt.Sprintf("the table spans %s and %s, but nearly all of it is empty", fault.Counted(height, "row"), fault.Counted(width, "column")),
			"remove the stray cells")
	}
	return nil
}

func (t *table) excerpt(row gridRow) string {
	var texts []string
	for _, value := range t.cells[row.start : row.start+min(row.length, 60)] {
		if value != 0 {
			texts = append(texts, syntax.Excerpt(t.text(value)))
		}
	}
	return syntax.Excerpt(strings.Join(texts, ", "))
}

// titleRows counts the rows above the header. A title fills one cell; an export's
// details, or names for groups of columns, fill fewer than the header below them.
func (t *table) titleRows(width int) (skip int) {
	const most = 30
	for ; !t.headed && skip < min(most, len(t.body)-1); skip++ {
		row, below := t.body[skip], t.body[skip+1:]
		first, used := t.usedColumns(below[:min(len(below), 200)], width)
		onlyMarks := !slices.ContainsFunc(t.cells[row.start:row.start+row.length], func(value int32) bool { return !t.is(value, isMark) })
		corner := t.at(row, first) == 0
		complete := row.filled >= used || corner && row.filled == used-1
		next := slices.IndexFunc(below[:min(len(below), most)], func(r gridRow) bool {
			return r.filled >= used-1 && (r.filled > row.filled || t.delimiter != 0 && r.length > row.length)
		})
		switch {
		case strings.HasPrefix(t.text(t.at(row, 0)), "# ") && (row.length != below[0].length || !complete):
		case complete || onlyMarks && row.length > 1:
			return skip
		case row.filled == 1, t.delimiter != 0 && row.length < used-1 && next >= 0 && t.namesColumns(below[next:], first, width):
		case next >= 0 && (next == 0 || below[next].afterGap) && t.namesColumns(below[next:], first, width) && t.outranks(below[next], row, first, used):
		default:
			return skip
		}
	}
	return skip
}

// outranks reports whether header is more like one than a row above it.
func (t *table) outranks(header, above gridRow, first, used int) bool {
	isFuller := header.afterGap && above.filled < header.filled && above.length != header.length-1
	hasCorner := t.at(header, first) == 0 || isNameWord(t.text(t.at(header, first)))
	return isFuller || above.filled < used-1 || hasCorner
}

// usedColumns returns the first column in which rows have text, and the number of such columns.
func (t *table) usedColumns(rows []gridRow, width int) (first, used int) {
	for index := width - 1; index >= 0; index-- {
		t.s.check()
		if slices.ContainsFunc(rows, func(row gridRow) bool { return t.at(row, index) != 0 }) {
			first, used = index, used+1
		}
	}
	return first, used
}

// namesColumns reports whether rows[0] could be a header: its cells are no marks, and do not come again below.
func (t *table) namesColumns(rows []gridRow, first, width int) bool {
	for index := first; index < width; index++ {
		value := t.at(rows[0], index)
		if value != 0 && slices.ContainsFunc(rows[1:min(len(rows), 200)], func(row gridRow) bool { return t.at(row, index) == value }) {
			return false
		}
	}
	return len(rows) > 1 && !t.startsWithCrosses(rows)
}

// dropFooter drops a last row of totals, a count of the rows, or a remark that stands apart.
func (t *table) dropFooter() {
	for len(t.body) > 1 {
		last, above := t.body[len(t.body)-1], t.body[len(t.body)-2]
		cells := t.cells[last.start : last.start+last.length]
		cells = cells[slices.IndexFunc(cells, func(value int32) bool { return value != 0 }):]
		if n, found := printed.RowCount(t.text(cells[0])); found && last.length == 1 && above.length > 1 && n == len(t.body)-1 {
			t.s.note("line %d counts the rows", last.line)
			t.body = t.body[:n]
			return
		}
		sums := isTotal(t.text(cells[0])) && !t.isCrossRow(last) && !slices.ContainsFunc(cells[1:], func(value int32) bool { return !t.is(value, isNumeric|isMissing) })
		standsApart := last.afterGap && last.filled == 1 && above.filled > 1
		remark := standsApart && strings.Contains(t.text(cells[0]), " ") &&
			(last.length == 1 && t.delimiter != 0 || strings.Contains(t.text(cells[0]), ": "))
		if !sums && !remark {
			return
		}
		t.s.leaveOut(last.line, "%q was left out, since it looks like a footer", t.excerpt(last))
		t.body = t.body[:len(t.body)-1]
	}
}

func isTotal(text string) bool {
	return slices.Contains([]string{"total", "totals", "sum", "summe", "gesamt", "grand total"}, strings.ToLower(strings.TrimSuffix(text, ":")))
}

// dropRulers drops the rows that have only dashes, where any other row has a name.
func (t *table) dropRulers() {
	isRuler := func(row gridRow) bool {
		cells := t.cells[row.start : row.start+row.length]
		return row.filled > 1 && !slices.ContainsFunc(cells, func(value int32) bool { return strings.Trim(t.text(value), "-–—=:") != "" })
	}
	if !slices.ContainsFunc(t.body, isRuler) || slices.ContainsFunc(t.body, func(row gridRow) bool { return t.is(t.at(row, 0), isMark) && !isRuler(row) }) {
		return
	}
	t.s.leaveOut(t.body[slices.IndexFunc(t.body, isRuler)].line, "a row of dashes without a name was left out")
	t.body = slices.DeleteFunc(slices.Clone(t.body), isRuler)
}
