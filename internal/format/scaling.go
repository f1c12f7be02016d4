package format

// Conceptual scaling (Ganter and Wille, Formal Concept Analysis, 1.3): each column
// of values becomes attributes, and each value a range of them.

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/option"
)

// A scale maps each value of a column to the attributes from one number up to
// another. A missing value has none.
type scale struct {
	attributes []string
	ranges     map[int32][2]int
}

// context scales every column but that of the objects. In a cross table, each is one attribute.
func (t *table) context(objects *column) (*Document, error) {
	chosen, columns, err := t.chosenScales(objects)
	if err != nil {
		return nil, err
	}
	t.weighTicks(columns)
	usual := cmp.Or(t.s.Scales["*"], "boolean")
	t.s.report.Description = "a cross table"
	if rest := slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return chosen[c] != "" }); t.s.Scales["*"] == "" && !t.crosses && !t.allMarks(rest) {
		usual = "nominal"
		if err := t.checkNearlyCrosses(rest); err != nil {
			return nil, err
		}
		t.doubtTicks(rest)
	}
	t.checkHeadings(objects)
	scales, width, used := make([]scale, len(columns)), 0, map[string][]string{}
	for i, c := range columns {
		how := cmp.Or(chosen[c], usual)
		if chosen[c] == "" && t.s.Scales["*"] == "" && t.isTicked(c) {
			how = "boolean"
		}
		if scales[i], err = t.scale(c, how); err != nil {
			return nil, err
		}
		how, _, _ = strings.Cut(how, ":")
		width, used[how] = width+len(scales[i].attributes), append(used[how], c.name)
	}
	if len(used["boolean"]) < len(columns) {
		t.s.report.Description = "a table of values"
		for _, how := range slices.Sorted(maps.Keys(used)) {
			t.s.note("scaled as %s: %s", how, some(used[how]))
		}
		if at := slices.IndexFunc(columns, func(c *column) bool { return chosen[c] == "" && t.all(c, isMark) && !t.isTicked(c) }); at >= 0 && usual == "nominal" {
			t.s.note("for one attribute in place of a yes and a no, give %v", option.Scale.With(columns[at].name, "boolean"))
		}
	}
	d := &Document{Unnamed: objects == nil}
	if d.Rows, err = t.scaledRows(columns, scales, width); err != nil {
		return nil, err
	}
	attributes := t.s.attributeRoster()
	t.s.line = t.rows[0].line
	for i := range columns {
		for _, name := range scales[i].attributes {
			if err := attributes.declare([]byte(name)); err != nil {
				return nil, err
			}
		}
	}
	d.Attributes = attributes.finish()
	d.Objects, err = t.objectNames(objects)
	return d, err
}

// scaledRows gives each object the attributes of its values. It uses up the cells of the
// columns: each becomes the number of its range of attributes, which spares a map.
func (t *table) scaledRows(columns []*column, scales []scale, width int) (*engine.Context, error) {
	var crosses int64
	var spans [][2]int32
	spanOf, first := make([]int32, t.values.Len()), 0
	for i, c := range columns {
		t.s.check()
		for _, value := range c.values {
			span := scales[i].ranges[value]
			spanOf[value] = int32(len(spans))
			spans = append(spans, [2]int32{int32(first + span[0]), int32(first + span[1])})
		}
		for object, value := range c.cells {
			c.cells[object] = spanOf[value]
			crosses += int64(spans[spanOf[value]][1] - spans[spanOf[value]][0])
		}
		first += len(scales[i].attributes)
	}
	if err := checkCrosses(len(t.body), width, crosses, len(t.cells), diagnostic.Textf("leave out the columns of many values with %v", option.Scale.With("COLUMN", "skip"))); err != nil {
		return nil, err
	}
	t.s.reserve(int(min(int64(len(t.body))*int64(width)/8, 4*crosses, math.MaxInt32)))
	rows, row := engine.NewContext(width), engine.Set{}
	rows.Grow(len(t.body))
	for object := range t.body {
		t.s.check()
		for _, c := range columns {
			span := spans[c.cells[object]]
			for a := span[0]; a < span[1]; a++ {
				row = append(row, a)
			}
		}
		rows.Add(row)
		row = row[:0]
	}
	return rows, nil
}

// checkHeadings warns of a row with nothing but a name where all others are full.
func (t *table) checkHeadings(objects *column) {
	bare := slices.IndexFunc(t.body, func(row gridRow) bool { return row.filled == 1 })
	partial := slices.ContainsFunc(t.body, func(row gridRow) bool { return row.filled != 1 && row.filled != len(t.columns) })
	spelled := slices.ContainsFunc(t.without(objects), func(c *column) bool {
		return slices.ContainsFunc(c.values, func(value int32) bool { return value != 0 && !t.is(value, isCross) })
	})
	if bare >= 0 && !partial && spelled && len(t.columns) > 2 {
		t.s.warnAt(t.body[bare].line, "the row has only %q, and became an object; if it is a heading, remove it", t.excerpt(t.body[bare]))
	}
}

// isTicked reports whether c holds only X and missing values. Its nominal scale would be
// the same attribute under a worse name.
func (t *table) isTicked(c *column) bool {
	return len(c.values) > 1 && !slices.ContainsFunc(c.values, func(value int32) bool { return !t.is(value, isMissing) && !strings.EqualFold(t.text(value), "x") })
}

// objectNames returns the names in c, or numbers if it is nil.
func (t *table) objectNames(c *column) (*names.Table, error) {
	objects := t.s.objectRoster()
	if c != nil && slices.Contains(c.values, 0) {
		t.s.warnAt(t.body[slices.Index(c.cells, 0)].line, "the row has no name, and goes by its number; if it is no object, remove it")
	}
	for i := 0; c != nil && i < len(t.body); i++ {
		t.s.line = t.body[i].line
		if err := objects.declare([]byte(t.text(c.cells[i]))); err != nil {
			return nil, err
		}
	}
	objects.numberUpTo(len(t.body))
	return objects.finish(), nil
}

// chosenScales resolves the options, and returns the columns that are left to scale.
func (t *table) chosenScales(objects *column) (map[*column]string, []*column, error) {
	chosen := map[*column]string{}
	for _, name := range slices.Sorted(maps.Keys(t.s.Scales)) {
		if name == "*" {
			continue
		}
		c, err := t.find(name, option.Scale)
		if err != nil {
			return nil, nil, err
		}
		if c == objects && t.s.Scales[name] != "skip" {
			return nil, nil, diagnostic.Advise(diagnostic.Errorf("%v: the column %q names the objects", option.Scale, syntax.Excerpt(c.name)), "give %v too", option.Objects.With("none"))
		}
		chosen[c] = t.s.Scales[name]
	}
	return chosen, slices.DeleteFunc(t.without(objects), func(c *column) bool { return cmp.Or(chosen[c], t.s.Scales["*"]) == "skip" }), nil
}

func onlySkips(scales map[string]string) bool {
	return !slices.ContainsFunc(slices.Collect(maps.Values(scales)), func(how string) bool { return how != "skip" })
}

// checkNearlyCrosses refuses a cross table with a slip in it, which scaling would
// silently turn into quite another context.
func (t *table) checkNearlyCrosses(columns []*column) error {
	var stray *column
	strays, rows, at := 0, map[int]bool{}, len(t.body)
	for _, c := range columns {
		before := strays
		for i, value := range c.cells {
			if !t.is(value, isMark) {
				if strays, rows[i] = strays+1, true; i < at {
					stray, at = c, i
				}
			}
		}
		// A 2 beside 0 and 1 is no slip, nor is a missing value.
		meant := strays > before && (t.all(c, isNumeric|isMissing) || t.all(c, isMark|isMissing))
		if len(rows) > 1+len(t.body)/50 || meant || len(t.body) < 3 {
			return nil
		}
	}
	return t.failAt(t.body[at], fmt.Sprintf("%q in the column %q is no cross, though the other rows hold only crosses",
		syntax.Excerpt(t.text(stray.cells[at])), syntax.Excerpt(stray.name)),
		diagnostic.Textf("correct it; or give %v if the header is on this line, or %v for a table of values", option.Header.With("LINE"), option.Scale.With("nominal")))
}

func (t *table) scale(c *column, how string) (scale, error) {
	present := slices.DeleteFunc(slices.Clone(c.values), func(value int32) bool { return t.is(value, isMissing) })
	s := scale{ranges: map[int32][2]int{}}
	how, order, ordered := strings.Cut(how, ":")
	switch {
	case how == "nominal" && !ordered:
		return t.nominal(c, present), nil
	case how == "boolean" && !ordered:
		s.attributes = []string{c.name}
		for _, value := range present {
			if !t.is(value, isMark) {
				return s, t.badValue(c, value, "is no cross", "use 1 and 0, X and nothing, true and false, or yes and no")
			} else if t.is(value, isCross) {
				s.ranges[value] = [2]int{0, 1}
			}
		}
		return s, nil
	case how != "ordinal" && how != "interordinal":
		return s, fmt.Errorf("unknown scale %q; the scales are nominal, ordinal, interordinal, boolean and skip", how)
	}
	ranking, err := t.rank(c, present, how, order)
	levels, ranks := ranking.levels, ranking.ranks
	for _, level := range levels {
		s.attributes = append(s.attributes, c.name+"<="+level)
	}
	for value, rank := range ranks {
		s.ranges[value] = [2]int{rank, len(levels)}
	}
	if how == "interordinal" { // "at least" follows "at most", so a value's attributes still form one range
		for _, level := range levels {
			s.attributes = append(s.attributes, c.name+">="+level)
		}
		for value, rank := range ranks {
			s.ranges[value] = [2]int{rank, len(levels) + rank + 1}
		}
	}
	return s, err
}

func (t *table) badValue(c *column, value int32, cause string, fix advice) error {
	return t.failAt(t.body[slices.Index(c.cells, value)], fmt.Sprintf("%q in the column %q %s", syntax.Excerpt(t.text(value)), syntax.Excerpt(c.name), cause), fix)
}

// nominal gives each value an attribute. It merges only X with x and TRUE with true,
// and warns of other values that may be one.
func (t *table) nominal(c *column, present []int32) scale {
	s, merged := scale{ranges: make(map[int32][2]int, len(present))}, map[int32]int32{}
	if t.all(c, isMark|isMissing) {
		merged = maps.Collect(t.respelled(present))
	} else {
		t.warnOfSpellings(c, present)
	}
	for _, value := range present {
		t.s.check()
		if first, found := merged[value]; found {
			s.ranges[value] = s.ranges[first]
			continue
		}
		s.ranges[value] = [2]int{len(s.attributes), len(s.attributes) + 1}
		s.attributes = append(s.attributes, c.name+"="+t.text(value))
	}
	if len(present) == 0 && len(c.cells) > 0 {
		t.s.warn("the column %q has no values, so it gives no attribute", syntax.Excerpt(c.name))
	}
	if len(present) > 2 && len(c.cells) > 2 && !t.is(c.cells[0], isNumeric|isMissing) && !slices.Contains(c.cells[1:], c.cells[0]) &&
		t.all(&column{values: c.values[1:]}, isNumeric|isMissing) {
		t.s.warnAt(t.body[0].line, "%q stands above the numbers of the column %q; if this row holds units, remove it",
			syntax.Excerpt(t.text(c.cells[0])), syntax.Excerpt(c.name))
	}
	return s
}
