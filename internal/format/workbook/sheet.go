package workbook

import (
	"bytes"
	"cmp"
	"math"
	"strconv"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/format/xmlwalk"
)

const maxColumns = 16384 // in a sheet

// A Cell is one that has a value.
type Cell struct {
	Column int    // from 0
	Text   []byte // valid only during the call
	Shared int    // the same number for all uses of a shared string, or else -1
}

// A Visitor receives the cells of a sheet, from left to right and from the top down.
type Visitor interface {
	Cell(Cell) error
	EndRow(number int) // from 1; a sheet may leave out its empty rows
}

// A storedCell is a cell as the sheet spells it.
type storedCell struct {
	column, style     int
	kind              string
	text              []byte
	formula, hasValue bool
}

type sheetReader struct {
	*Workbook
	visitor Visitor
	row     int
	free    int // the first column that the row has not filled
	cell    storedCell
	Doubts
}

// Doubts are what may make the cells of a sheet differ from those that a person sees.
type Doubts struct {
	Merged       string // the first range of merged cells
	Uncalculated int    // the first row with a formula whose stored result may be out of date
	Failed       int    // the first row with an error such as #DIV/0!
}

// Read visits the cells of a sheet.
func (w *Workbook) Read(sheet Sheet, visitor Visitor) (Doubts, error) {
	r := &sheetReader{Workbook: w, visitor: visitor}
	err := w.walk(sheet.part, func(e *xmlwalk.Element) error {
		if e.Closed {
			return r.close(e)
		}
		r.open(e)
		return nil
	})
	return r.Doubts, err
}

const rowPath = "/worksheet/sheetData/row"

func (r *sheetReader) open(e *xmlwalk.Element) {
	switch string(e.Path) {
	case rowPath:
		r.row = cmp.Or(max(0, index(e.Attribute("r"))), r.row+1)
		r.cell.column, r.free = -1, 0
	case rowPath + "/c":
		r.cell = storedCell{
			column: columnOf(e.Attribute("r"), r.cell.column+1),
			style:  max(0, index(e.Attribute("s"))),
			kind:   e.Attribute("t"),
			text:   r.cell.text[:0],
		}
	case "/worksheet/mergeCells/mergeCell":
		r.Merged = cmp.Or(r.Merged, e.Attribute("ref"))
	}
}

func (r *sheetReader) close(e *xmlwalk.Element) error {
	switch string(e.Path) {
	case rowPath + "/c/v", rowPath + "/c/is/t", rowPath + "/c/is/r/t":
		r.cell.text = append(r.cell.text, e.Text...)
		r.cell.hasValue = len(e.Text) > 0 || r.cell.kind == "str"
	case rowPath + "/c/f":
		r.cell.formula = true
	case rowPath + "/c":
		return r.endCell()
	case rowPath:
		r.visitor.EndRow(r.row)
	}
	return nil
}

// columnOf returns the column of a reference such as AB12, from 0, or next if there is none.
func columnOf(reference string, next int) int {
	column := 0
	for i := 0; i < len(reference) && reference[i] >= 'A' && reference[i] <= 'Z' && column <= maxColumns; i++ {
		column = 26*column + int(reference[i]-'A') + 1
	}
	return cmp.Or(column, next+1) - 1
}

func (r *sheetReader) fail(cause, fix string) error {
	return &syntax.Error{Line: r.row, Cause: cause, Fix: fix}
}

func (r *sheetReader) endCell() error {
	stored := r.cell
	if stored.formula && r.stale {
		r.Uncalculated = cmp.Or(r.Uncalculated, r.row)
	}
	if stored.kind == "e" && string(stored.text) != "#N/A" {
		r.Failed = cmp.Or(r.Failed, r.row)
	}
	switch {
	case stored.formula && !stored.hasValue:
		return r.fail("a formula in this row has no stored result", "open the workbook in a spreadsheet program and save it")
	case len(stored.text) == 0:
		return nil
	case stored.column >= maxColumns || stored.column < r.free:
		return r.fail("a cell in this row is out of place", "the workbook is damaged")
	}
	r.free = stored.column + 1
	if stored.kind != "s" {
		return r.visitor.Cell(Cell{stored.column, r.value(stored), -1})
	}
	shared := index(string(stored.text))
	if shared < 0 || shared >= len(r.strings) {
		return r.fail("a cell in this row refers to a text that is not there", "the workbook is damaged")
	}
	return r.visitor.Cell(Cell{stored.column, r.strings[shared], shared})
}

// value spells the value of a cell in one way, however the sheet displays it.
func (w *Workbook) value(c storedCell) []byte {
	switch c.kind {
	case "b":
		return strconv.AppendBool(nil, string(c.text) != "0" && string(c.text) != "false")
	case "d":
		return []byte(spellISO(string(c.text)))
	case "", "n":
	default:
		return unescape(c.text)
	}
	n, err := strconv.ParseFloat(string(c.text), 64)
	switch {
	case err != nil:
		return unescape(c.text)
	case c.style < len(w.styles) && w.styles[c.style] != ordinaryNumber && n >= 0 && n < lastSerial:
		return []byte(spellSerial(n, w.styles[c.style], w.from1904))
	}
	if digits := bytes.TrimPrefix(c.text, []byte("-")); len(digits) > 15 && len(bytes.Trim(digits, "0123456789")) == 0 {
		return c.text // an identifier, of which every digit counts
	}
	if n == math.Trunc(n) && math.Abs(n) >= 1e15 && math.Abs(n) < 1e21 {
		return strconv.AppendFloat(nil, n, 'f', -1, 64)
	}
	// A sheet shows 15 digits, and stores 0.3 as 0.30000000000000004.
	return strconv.AppendFloat(nil, n, 'g', 15, 64)
}
