package format

// Tables in JSON: a matrix of booleans, and a list of records.

import (
	"iter"
	"strconv"
	"strings"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
)

// isJSONMatrix recognizes a list of lists that starts with a boolean or a bit.
func isJSONMatrix(lines []string) bool {
	start := strings.Join(lines[:min(len(lines), 4)], "")
	start, found := strings.CutPrefix(strings.Join(strings.Fields(start[:min(len(start), 100)]), ""), "[[")
	if end := strings.IndexAny(start, ",]"); end >= 0 {
		start = start[:end]
	}
	return found && (start == "true" || start == "false" || start == "0" || start == "1" || start == "null")
}

// firstMember returns the first of the keys that an object has, or nil.
func firstMember(members map[string]value, keys ...string) value {
	for _, key := range keys {
		if members[key].is('[') {
			return members[key]
		}
	}
	return nil
}

// matrixIn reads an object that has a matrix beside the names of its columns, and
// perhaps of its rows. It returns false if there is none.
func (r *jsonReader) matrixIn(members map[string]value) (*Document, bool) {
	attributes := firstMember(members, "attributes", "properties", "columns", "attribute_names")
	rows := firstMember(members, "context", "incidence", "matrix", "bools", "data", "table", "relation")
	if attributes == nil || rows == nil || members["columns"] == nil && !r.isMatrix(rows, r.length(attributes), members["incidence"] != nil) {
		return nil, false
	}
	return r.matrix(firstMember(members, "objects", "index", "object_names"), attributes, r.list(rows)), true
}

func (r *jsonReader) length(list value) (n int) {
	for range r.list(list) {
		n++
	}
	return n
}

// isMatrix tells rows of marks from lists of indices, and from pairs of names. Rows
// of 0 and 1 are a matrix if they are not all sound as such lists or pairs.
func (r *jsonReader) isMatrix(rows value, width int, orPairs bool) bool {
	unsound := false
	for row := range r.list(rows) {
		if !row.is('[') {
			return false
		}
		length, last := 0, ""
		for cell := range r.list(row) {
			switch text := string(cell); text {
			case "true", "false", "null":
				return true
			case "0", "1":
				unsound = unsound || !orPairs && text <= last
				length, last = length+1, text
			default:
				return false
			}
		}
		if length != width {
			return false
		}
		unsound = unsound || orPairs && width != 2
	}
	return unsound
}

// cell returns the number that g gives a value. null is the empty cell.
func (r *jsonReader) cell(g *grid, v value) int32 {
	switch {
	case v.is('{') || v.is('['):
		r.fail(v, "expected the value of a cell, and found %s", syntax.Excerpt([]byte(v)))
	case v.is('"') && r.s.As == asDependencies && len(g.rows) > 0:
		return g.verbatim(r.scalar(v))
	case string(v) != "null":
		return g.number(r.scalar(v))
	}
	return 0
}

// matrix reads rows of cells. Objects and attributes that are not named are numbered.
func (r *jsonReader) matrix(objects, attributes value, rows iter.Seq[value]) *Document {
	g := newGrid(0)
	g.headed, g.typed, g.cells = true, true, []int32{0} // the corner
	if attributes == nil {
		for a := range r.length(firstValues(rows, 1)[0]) {
			g.cells = append(g.cells, g.number([]byte(strconv.Itoa(a+1))))
		}
	}
	for name := range r.list(attributes) {
		g.cells = append(g.cells, g.number(r.name(name)))
	}
	width := len(g.cells) - 1
	g.endRow(r.lineOf(attributes))
	var objectNames []int32
	for name := range r.list(objects) {
		objectNames = append(objectNames, g.number(r.name(name)))
	}
	height := 0
	for row := range rows {
		if r.err != nil {
			return nil
		}
		height++
		if height > len(objectNames) {
			g.cells = append(g.cells, g.number([]byte(strconv.Itoa(height))))
		} else {
			g.cells = append(g.cells, objectNames[height-1])
		}
		for v := range r.list(row) {
			g.cells = append(g.cells, r.cell(g, v))
		}
		if cells := len(g.cells) - g.start - 1; cells != width {
			r.fail(row, "the row has %s, but there are %s", fault.Counted(cells, "cell"), fault.Counted(width, "attribute"))
		}
		g.endRow(r.lineOf(row))
	}
	if objects != nil && height != len(objectNames) {
		r.fail(objects, "the file names %s, but has %s", fault.Counted(len(objectNames), "object"), fault.Counted(height, "row"))
	}
	d := r.table(g)
	if d != nil && d.Rows != nil && objects == nil && r.s.As == "" {
		d.Unnamed = true
	}
	return d
}

// isRecord reports whether an object could be a row of a table: no member is a list or an object.
func isRecord(members map[string]value) bool {
	for _, v := range members {
		if v.is('[') || v.is('{') {
			return false
		}
	}
	return len(members) > 0
}

// records reads objects as the rows of a table, whose columns are their keys.
func (r *jsonReader) records(rows iter.Seq[value]) *Document {
	g := newGrid(0)
	g.headed, g.typed = true, true
	columns := map[int32]int{}
	for row := range rows {
		for key := range r.entries(row) {
			name := g.number(r.name(key))
			if _, met := columns[name]; !met {
				columns[name], g.cells = len(columns), append(g.cells, name)
			}
		}
	}
	g.endRow(1)
	spelled, lastRow := 0, make([]int, len(columns)) // by column, the last row that gave it a value
	for row := range rows {
		if r.err != nil {
			return nil
		}
		g.cells = append(g.cells, make([]int32, len(columns))...)
		line := r.lineOf(row)
		stamp := spelled + 1
		for key, v := range r.entries(row) {
			column := columns[g.number(r.name(key))]
			if lastRow[column] == stamp {
				r.fail(key, "the key %s is repeated", syntax.Excerpt([]byte(key)))
			}
			g.cells[g.start+column], lastRow[column] = r.cell(g, v), stamp
			spelled++
		}
		r.check(row, checkGrid(1, len(g.cells), spelled))
		g.endRow(line)
	}
	return r.table(g)
}

func (r *jsonReader) table(g *grid) *Document {
	d := r.finish(func() (*Document, error) { return r.s.interpret(g) })
	r.s.report.Description += " in JSON"
	return d
}
