package format

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format/printed"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/option"
)

// parseDelimiter returns the character that a flag names, or 0 if it is not given.
func parseDelimiter(name string) (byte, error) {
	named := map[string]byte{"": 0, "tab": '\t', `\t`: '\t', "space": ' ', "comma": ',', "semicolon": ';'}
	if delimiter, ok := named[strings.ToLower(name)]; ok {
		return delimiter, nil
	}
	if len(name) != 1 || !strings.Contains(",;\t |:/^~!&#$", name) {
		return 0, diagnostic.Wrapf("%v takes tab, space or one punctuation mark, not %q", option.Delimiter, name)
	}
	return name[0], nil
}

func readCSV(s *input) (*Document, error) {
	delimiter, err := parseDelimiter(s.Delimiter)
	if err != nil {
		return nil, err
	}
	if delimiter == 0 && s.report.Format == "tsv" {
		delimiter = '\t'
	}
	if (delimiter == 0 || delimiter == '|') && s.hasMarkdownTable() {
		return readMarkdown(s)
	}
	if t := s.printout(); t != nil {
		return s.readPrintout(t)
	}
	if delimiter == 0 {
		delimiter = s.sampleTable().delimiter
	}
	if delimiter == 0 || delimiter == ' ' {
		spaced, regular := s.sampleSpaces()
		if t := printed.Aligned(s.headAsPrinted()); t != nil && !regular {
			return s.readPrintout(t)
		}
		if spaced {
			delimiter = ' '
		}
	}
	if delimiter = cmp.Or(delimiter, ','); delimiter != ',' {
		s.note("cells are separated by %q", delimiter)
	}
	if lines := s.headLines(); len(lines) > 0 && lines[0] == `""` {
		return s.bareObjects(delimiter)
	}
	g, err := s.parseCSV(delimiter)
	if err != nil {
		return nil, err
	}
	return s.interpret(g)
}

// bareObjects reads a cross table that has a corner cell and no attributes.
func (s *input) bareObjects(delimiter byte) (*Document, error) {
	g, err := s.parseCSV(delimiter)
	objects := s.objectRoster()
	for _, row := range g.rows {
		if s.line = row.line; err == nil && row.length > 1 {
			err = s.fail("the row has more cells than the header", "")
		}
		err = cmp.Or(err, objects.declare([]byte(g.text(g.at(row, 0)))))
	}
	return &Document{Attributes: s.attributeRoster().Table, Objects: objects.finish(), Rows: engine.NewContext(0, make([]engine.Set, len(g.rows))...)}, err
}

// declaredDelimiter reads the line "sep=;" that tells Excel the delimiter.
func declaredDelimiter(line []byte) byte {
	line = bytes.Trim(line, `" `)
	if len(line) < 5 || !bytes.EqualFold(line[:4], []byte("sep=")) || len(bytes.Trim(line[5:], ",;\t")) > 0 {
		return 0
	}
	delimiter, _ := parseDelimiter(string(line[4:5]))
	return delimiter
}

// parseCSV reads the cells. Unlike encoding/csv it allows padding around quotes, and
// curly ones. On an error it also returns the rows before.
func (s *input) parseCSV(delimiter byte) (*grid, error) {
	g := newGrid(delimiter)
	padding := strings.ReplaceAll(" \t\u00a0", string(delimiter), "")
	var quoted []byte
	short := new(shortCells)
	for line, ok := s.next(); ok; line, ok = s.next() {
		if len(g.rows) == 0 && declaredDelimiter(line) != 0 {
			continue
		}
		if len(line) > names.MaxAttributes && delimiter != ' ' && bytes.Count(line, []byte{delimiter}) > names.MaxAttributes {
			return g, s.exceeds(fmt.Sprintf("the row has more than %d cells", names.MaxAttributes), "")
		}
		first := s.line
		s.check()
		if cap(g.cells)-len(g.cells) <= len(line) { // append alone would copy a long table five times over
			g.cells = slices.Grow(g.cells, len(g.cells))
		}
		for more := true; more; {
			if delimiter == ' ' {
				line = trim(line)
			}
			memo, key, length := short.find(line, delimiter)
			if memo.key == key {
				g.cells = append(g.cells, memo.value)
				line, more = line[min(length+1, len(line)):], length < len(line)
				continue
			}
			s.check()
			cell, rest, found := bytes.Cut(line, []byte{delimiter})
			var after []byte
			if len(cell) > 0 && (cell[0] <= '"' || cell[0] >= 0x80) {
				var err error
				if quoted, after, err = s.quotedCell(quoted[:0], bytes.TrimLeft(line, padding), delimiter, padding); err != nil {
					return g, err
				} else if after != nil {
					cell, rest, found = quoted, after[min(len(after), 1):], len(after) > 0
				}
			}
			if after == nil && len(cell) > 1 && bytes.IndexByte(cell, '"') >= 0 {
				g.strayQuotes++
			}
			if after != nil && s.As == asDependencies {
				g.cells = append(g.cells, g.verbatim(cell))
			} else {
				g.cells = append(g.cells, g.number(cell))
			}
			if after == nil && length == len(cell) && isBareCell(cell) {
				*memo = shortCell{key, g.cells[len(g.cells)-1]}
			}
			line, more = rest, found
		}
		g.endRow(first)
	}
	return g, nil
}

// shortCells remembers recent cells of up to seven bytes by those bytes. Most cells of a
// large table are such, and this makes reading them three times as fast.
type shortCells [1 << 11]shortCell

type shortCell struct {
	key   uint64
	value int32
}

// find returns the place, key and length of the cell that line starts with. If that
// is long, its length is -1 and its key is in no place.
func (c *shortCells) find(line []byte, delimiter byte) (place *shortCell, key uint64, length int) {
	for key = 1; length < len(line) && line[length] != delimiter; length++ {
		if length == 7 {
			return &c[0], math.MaxUint64, -1
		}
		key = key<<8 | uint64(line[length])
	}
	return &c[key*0x9e3779b97f4a7c15>>53], key, length
}

// isBareCell reports whether a cell has no quote or padding, which would have to be counted.
func isBareCell(cell []byte) bool {
	return !slices.ContainsFunc(cell, func(b byte) bool { return b <= '"' || b >= utf8.RuneSelf })
}

// quotedCell appends to dst the cell in quotes that line starts with, and returns the
// rest of its last line. That is nil if the cell is not quoted, or is like "big" dog.
func (s *input) quotedCell(dst, line []byte, delimiter byte, padding string) (cell, after []byte, err error) {
	quote, first := []byte(`"`), s.line
	body, found := bytes.CutPrefix(line, quote)
	if !found {
		if body, found = bytes.CutPrefix(line, []byte("“")); !found || !bytes.Contains(body[:min(len(body), 4096)], []byte("”")) {
			return dst, nil, nil
		}
		quote = []byte("”")
	}
	for {
		text, rest, closed := bytes.Cut(body, quote)
		dst = append(dst, text...)
		if !closed {
			if body, found = s.next(); !found || len(dst) > maxLine {
				s.line = first
				return dst, nil, s.fail("a quote that opens on this line is never closed", "the file may be cut short")
			}
			dst = append(dst, '\n')
			continue
		}
		if body, found = bytes.CutPrefix(rest, quote); found {
			dst = append(dst, quote...)
			continue
		}
		switch rest = bytes.TrimLeft(rest, padding); {
		case len(rest) == 0:
			return dst, []byte{}, nil
		case rest[0] == delimiter:
			return dst, rest, nil
		case s.line == first:
			return dst, nil, nil
		}
		last := s.line
		s.line = first
		return dst, nil, s.fail(fmt.Sprintf("a quote that opens on this line closes inside a cell on line %d", last), `write a quote inside a cell as ""`)
	}
}

// A tableSample says how much the head of a file looks like a table.
type tableSample struct {
	delimiter byte // 0 if none fits
	regular   bool // nearly all rows have one length
	crosses   bool // and they hold crosses, under a header
	tall      bool // some cell has several lines
}

// sampleTable tries each delimiter on the head. In a tie the rarer character wins,
// since a file with semicolons may have commas in every row.
func (s *input) sampleTable() (best tableSample) {
	first, _, _ := bytes.Cut(s.head, []byte("\n"))
	if declared := declaredDelimiter(first); declared != 0 {
		return tableSample{delimiter: declared, regular: true, crosses: true}
	}
	head, bestRank := s.wholeLines(), 0
	for _, delimiter := range []byte("\t;,| ") {
		if bytes.IndexByte(head, delimiter) < 0 {
			continue
		}
		var sample input
		sample.setText(head)
		g, _ := sample.parseCSV(delimiter)
		length, score := g.usualLength()
		split, crossed, plural, marked := 0, 0, false, false
		for _, row := range g.rows {
			plural = plural || row.filled > 1 || row.length > 1 && g.at(row, 0) == 0
			if row.length > 1 {
				split++
			}
			if g.isCrossRow(row) {
				crossed, marked = crossed+1, marked || row.filled > 1 || g.at(g.rows[0], 0) == 0
			}
		}
		regular := length > 1 && score >= len(g.rows)-max(1, len(g.rows)/5)
		crosses := regular && marked && crossed >= len(g.rows)-max(1, len(g.rows)/5) && !g.startsWithCrosses(g.rows)
		if length == 1 {
			score = split - 1
		}
		// A quote inside a cell hints that the cells were cut in the wrong places.
		rank := 2*score - min(g.strayQuotes, 1)
		splitsFew := 2*split < len(g.rows) || split == 1 && len(g.rows) > 1
		switch {
		case !plural || splitsFew || rank <= bestRank:
		case delimiter == ' ' && (best.delimiter != 0 || !crosses || !g.isSpacedCrossTable()):
		case delimiter == '\t' && score < len(g.rows) && len(bytes.Trim(head, "0123456789 \t\n")) == 0: // transactions
		default:
			tall := len(g.rows) > 1 && slices.ContainsFunc(g.cells, func(value int32) bool { return strings.Contains(g.text(value), "\n") })
			best, bestRank = tableSample{delimiter, regular, crosses, tall}, rank
		}
	}
	return best
}

// hasTallCells reports whether the head is a table with line breaks in quoted cells. Its
// lines then say nothing of the format, since a cell may hold any text.
func (s *input) hasTallCells(lines []string) bool {
	if !slices.ContainsFunc(lines, func(line string) bool { return strings.Count(line, `"`)%2 == 1 }) {
		return false
	}
	table := s.sampleTable()
	return table.regular && table.tall
}

// sampleSpaces reports whether spaces cut most lines of the head into as many cells, and
// whether they do so for all. A header may lack its corner.
func (s *input) sampleSpaces() (most, all bool) {
	var sample input
	sample.setText(s.wholeLines())
	g, _ := sample.parseCSV(' ')
	length, rows := g.usualLength()
	if length > 1 && g.rows[0].length == length-1 && (length > 2 || g.isCrossRow(g.rows[len(g.rows)-1])) {
		rows++
	}
	most = length > 1 && rows > 1 && 5*rows >= 4*len(g.rows)
	return most, most && rows == len(g.rows)
}

// wholeLines returns the head without a last line that is cut off.
func (s *input) wholeLines() []byte {
	if end := bytes.LastIndexByte(s.head, '\n'); !s.whole && end > 0 {
		return s.head[:end]
	}
	return s.head
}

// isSpacedCrossTable tells R's tables from transactions, which never repeat an item.
func (g *grid) isSpacedCrossTable() bool {
	for _, row := range g.rows[1:] {
		for column := 2; column < row.length && g.isCrossRow(row); column++ {
			if g.at(row, column) == g.at(row, column-1) || column > 2 && g.at(row, column) == g.at(row, column-2) {
				return true
			}
		}
	}
	return false
}

func writeTSV(w *sink, d *Document) error {
	w.Delimiter = "tab"
	return writeCSV(w, d)
}

// writeCSV writes a cross table of 1 and 0 with an empty corner.
func writeCSV(w *sink, d *Document) error {
	if err := checkMatrix(d.Rows); err != nil {
		return err
	}
	delimiter, err := parseDelimiter(w.Delimiter)
	if err != nil {
		return err
	}
	delimiter = cmp.Or(delimiter, ',')
	if d.Attributes.Len() == 0 || delimiter == ' ' {
		w.WriteString(`""`)
	}
	for _, name := range d.Attributes.All() {
		w.WriteByte(delimiter)
		w.WriteString(w.cell(name, delimiter))
	}
	w.WriteByte('\n')
	blank := append(bytes.Repeat([]byte{delimiter, '0'}, d.Attributes.Len()), '\n')
	for object := range d.Rows.Len() {
		w.WriteString(w.cell(d.objectName(object), delimiter))
		line := append(w.AvailableBuffer(), blank...)
		for _, a := range d.Rows.Intent(object) {
			line[2*a+1] = '1'
		}
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}

// cell returns name as a cell that is safe on a terminal and in a spreadsheet. It also
// quotes what a reader could take for another delimiter, a comment or a rule.
func (w *sink) cell(name string, delimiter byte) string {
	name = w.spell(name)
	if looksLikeFormula(name) {
		name = "'" + name
		if !w.guarded {
			w.warn("names that a spreadsheet would take for formulas got an apostrophe, as in %s; kbase removes it on import", syntax.Excerpt(name))
		}
		w.guarded = true
	}
	if strings.ContainsAny(name, notInItems+":“#%<[`"+string(delimiter)) || hasArrow(name) || strings.HasPrefix(strings.ToLower(name), "sep=") {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}

// CSVHeader returns the line of CSV that names the columns, and warns of each kind of
// name that it had to change.
func CSVHeader(columns []string) (line string, warnings []string) {
	var w sink
	cells := make([]string, len(columns))
	for i, name := range columns {
		cells[i] = w.cell(name, ',')
	}
	return strings.Join(cells, ","), diagnostic.Strings(w.warnings, diagnostic.Warning)
}
