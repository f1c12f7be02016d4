package format

// Cuts a grid into named columns, and decides what kind of table they make.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/option"
)

type table struct {
	*grid
	s       *input
	header  *gridRow // nil if there is none
	body    []gridRow
	columns []*column // those with a name or a value
}

type column struct {
	index   int // in the grid
	name    string
	unnamed bool    // the header, if any, has nothing for it
	cells   []int32 // by row of the body
	values  []int32 // the distinct ones, in the order first met
}

// all reports whether every value of c is of one of the kinds k.
func (t *table) all(c *column, k kind) bool {
	return !slices.ContainsFunc(c.values, func(value int32) bool { return !t.is(value, k) })
}

func (t *table) allMarks(columns []*column) bool {
	return !slices.ContainsFunc(columns, func(c *column) bool { return !t.all(c, isMark) })
}

func (t *table) failAt(row gridRow, cause string, fix advice) error {
	return refusal(row.line, cause, fix)
}

// interpret reads a grid as baskets, pairs, a cross table, a table of values, a relation, examples or rules.
func (s *input) interpret(g *grid) (*Document, error) {
	t := &table{grid: g, s: s, body: g.rows}
	s.tabular = true
	if s.As == asExamples {
		g.markUnknowns()
	}
	if layout, found := t.asBaskets(); found {
		return t.baskets(layout)
	}
	if err := t.frame(); err != nil {
		return nil, err
	}
	t.fillColumns()
	pairs := t.isPairs()
	if t.hasHeader(pairs) {
		t.header, t.body = &t.body[0], t.body[1:]
		t.dropFooter()
		t.dropRulers()
		t.fillColumns()
	} else if len(t.body) < len(t.rows) && s.Header == "" {
		s.warnAt(t.rows[0].line, "this was skipped as a title, though no header follows; if it is a row, give it as many cells as the others")
	}
	if err := t.nameColumns(); err != nil {
		return nil, err
	}
	if pairs {
		return t.pairs()
	}
	if sides, found := t.ruleColumns(); found {
		return t.rules(sides)
	}
	objects, err := t.objectColumn()
	switch {
	case err != nil:
		return nil, err
	case s.As == asDependencies:
		return t.dependencies(objects)
	case s.As == asExamples:
		return t.examples(objects)
	}
	t.suspectBaskets()
	return t.context(objects)
}

// fillColumns collects the columns of the body, and those that only the header has.
func (t *table) fillColumns() {
	width := 0
	if t.header != nil {
		width = t.header.length
	}
	for _, row := range t.body {
		width = max(width, row.length)
	}
	t.columns = nil
	seen := make([]int, t.values.Len()) // the last column with each value, plus one
	for index := range width {
		t.s.check()
		c := &column{index: index, cells: make([]int32, len(t.body))}
		for i, row := range t.body {
			value := t.at(row, index)
			if c.cells[i] = value; seen[value] != index+1 {
				seen[value], c.values = index+1, append(c.values, value)
			}
		}
		if !c.isBlank() || t.header != nil {
			t.columns = append(t.columns, c)
		}
	}
}

func (c *column) isBlank() bool { return len(c.values) == 0 || len(c.values) == 1 && c.values[0] == 0 }

// isDistinct reports whether every row has a value of its own.
func (c *column) isDistinct() bool {
	return len(c.values) == len(c.cells) && !slices.Contains(c.values, 0)
}

func (t *table) checkLengths(shift int) error {
	if t.delimiter == 0 {
		return nil
	}
	want, what := t.body[:min(len(t.body), 1)], "the first row"
	if t.header != nil {
		want, what = []gridRow{*t.header}, "the header"
	}
	length := want[0].length + shift
	needed := min(length, t.columns[len(t.columns)-1].index+1)
	var short []gridRow
	for _, row := range t.body {
		if row.length > length && slices.ContainsFunc(t.cells[row.start+length:row.start+row.length], func(value int32) bool { return value != 0 }) {
			return t.misfit(row, what, length)
		}
		if row.length < needed {
			short = append(short, row)
		}
	}
	// People who type a cross table leave out the empty cells at the end of a row. But
	// if only the last row is short, the file may have been cut.
	typed := len(short) > 0 && short[0] != t.body[len(t.body)-1] && !slices.ContainsFunc(t.columns[1:], func(c *column) bool {
		return !t.all(c, isCross|isMissing)
	})
	if len(short) > 0 && !typed {
		return t.misfit(short[0], what, length)
	}
	return nil
}

func (t *table) misfit(row gridRow, what string, length int) error {
	var fix advice = diagnostic.Textf("put quotes around a cell that holds the delimiter; if each line just lists an object's attributes, give %v",
		option.Format.With("baskets"))
	if row == t.body[len(t.body)-1] && row.length < length {
		fix = "the file may be cut short"
	}
	return t.failAt(row, fmt.Sprintf("the row has %s, but %s has %d", fault.Counted(row.length, "cell"), what, length), fix)
}

// find returns the column with a name or a number from 1.
func (t *table) find(name string, flag option.Name) (*column, error) {
	name, _ = names.Clean(name)
	var all []string
	for _, c := range t.columns {
		all = append(all, c.name)
	}
	at := slices.Index(all, name)
	if at >= 0 && slices.Contains(all[at+1:], name) {
		return nil, diagnostic.Advise(diagnostic.Errorf("%v: two columns are called %q", flag, syntax.Excerpt(name)), "give the number of one")
	}
	if n, ok := number(name); at < 0 && ok && n <= len(all) {
		at = n - 1
	}
	if at < 0 {
		at = slices.IndexFunc(all, func(other string) bool { return strings.EqualFold(name, other) })
	}
	if at < 0 {
		return nil, diagnostic.Advise(diagnostic.Errorf("%v: the table has no column %q", flag, syntax.Excerpt(name)), "its columns are %s", some(all))
	}
	return t.columns[at], nil
}
