package format

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/kbase/kbase/internal/names"
)

// A grid holds the cells of a CSV file or a sheet, each as the number of its text.
// Number 0 is the empty cell. Rows without any text are left out.
type grid struct {
	values    *names.Table
	kinds     []kind // by value
	cells     []int32
	rows      []gridRow
	delimiter byte // 0 for a sheet, whose rows have no length of their own

	// What some formats know of their table, and CSV does not.
	headed   bool             // the first row is the header
	typed    bool             // numbers have a decimal point, whatever the language
	crosses  bool             // it is a cross table
	markdown bool             // it was typed for people to read
	levels   map[int][]string // the columns that hold no names, with their declared values if any
	dates    map[int]string   // the declared formats of columns of dates, as Java writes them

	verbatims   map[int32]bool // the values that kept their padding
	padded      int            // texts that lost spaces at their ends
	strayQuotes int            // unquoted cells with a quote in them

	start int // of the row being added
	gap   bool
	short [128]int32 // the numbers of one-letter texts, which fill a cross table
}

type gridRow struct {
	start, length int
	filled        int // cells with text
	line          int
	afterGap      bool // an empty row is above
}

func newGrid(delimiter byte) *grid {
	return &grid{values: names.Of(""), kinds: []kind{kindOf("")}, delimiter: delimiter, verbatims: map[int32]bool{}}
}

// number returns the number of a cell's text, without padding or a guard against formulas.
func (g *grid) number(text []byte) int32 {
	if len(text) == 0 {
		return 0
	}
	short := len(text) == 1 && text[0] < utf8.RuneSelf
	if short && g.short[text[0]] != 0 {
		return g.short[text[0]]
	}
	name := trim(text)
	if len(name) < len(text) {
		g.padded++
	}
	if len(name) > 1 && name[0] == '\'' && looksLikeFormula(string(name)) {
		name = name[1:]
	}
	value := g.intern(tidy(name))
	if short {
		g.short[text[0]] = value
	}
	return value
}

// verbatim is number for a text whose padding is meant, since it stood in quotes.
func (g *grid) verbatim(text []byte) int32 {
	if len(trim(text)) == len(text) {
		return g.number(text)
	}
	value := g.intern(text)
	g.verbatims[value] = true
	return value
}

func (g *grid) intern(text []byte) int32 {
	if !isASCII(text) {
		text = norm.NFC.Bytes(text)
	}
	value, added := g.values.Add(text)
	if added {
		g.kinds = append(g.kinds, kindOf(g.values.Name(value)))
	}
	return value
}

// looksLikeFormula reports whether a spreadsheet would evaluate text, or would but
// for the apostrophes before it.
func looksLikeFormula(text string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(text, "'"))
	return strings.ContainsRune("=+-@＝＋－＠", first)
}

// put adds a cell to the current row, after empty ones up to its column.
func (g *grid) put(column int, value int32) {
	g.cells = append(append(g.cells, make([]int32, g.start+column-len(g.cells))...), value)
}

// endRow makes a row of the cells added since the last.
func (g *grid) endRow(line int) {
	row := gridRow{start: g.start, length: len(g.cells) - g.start, line: line, afterGap: g.gap}
	ruler := g.delimiter == '|' // the line under a Markdown table's header
	for _, value := range g.cells[g.start:] {
		if value != 0 {
			row.filled++
			ruler = ruler && len(g.text(value)) > 1 && strings.Trim(g.text(value), "-:+") == ""
		}
	}
	if g.gap = row.filled == 0; g.gap || ruler {
		g.cells = g.cells[:g.start]
		return
	}
	g.rows, g.start = append(g.rows, row), len(g.cells)
}

// at returns the cell of row in a column, which is empty beyond the row's end.
func (g *grid) at(row gridRow, column int) int32 {
	if column < 0 || column >= row.length {
		return 0
	}
	return g.cells[row.start+column]
}

func (g *grid) text(value int32) string { return g.values.Name(value) }

func (g *grid) is(value int32, k kind) bool { return g.kinds[value]&k != 0 }

// usualLength returns the length that most rows have, and how many have it.
func (g *grid) usualLength() (length, rows int) {
	counts := map[int]int{}
	for _, row := range g.rows {
		if counts[row.length]++; counts[row.length] > rows || counts[row.length] == rows && row.length > length {
			length, rows = row.length, counts[row.length]
		}
	}
	return length, rows
}
