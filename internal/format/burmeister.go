package format

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/option"
)

// readBurmeister reads B, a title, two counts, the names and the rows. Blank lines
// carry nothing, so a count that is wrong always shows in the rows.
func readBurmeister(s *input) (*Document, error) {
	line, _ := s.nextFilled()
	anonymous := string(line) == "A" // conexp-clj's form without names
	if !anonymous && !bytes.EqualFold(line, []byte("B")) {
		return nil, s.fail("a Burmeister file starts with a line that holds only B", "")
	}
	height, width, err := s.burmeisterCounts()
	if err != nil {
		return nil, err
	}
	if anonymous {
		return s.anonymousRows(height, width)
	}
	objects, attributes := s.objectRoster(), s.attributeRoster()
	if err := s.declareLines(objects, height); err != nil {
		return nil, err
	}
	if err := s.declareLines(attributes, width); err != nil {
		return nil, err
	}
	if s.As == asExamples {
		return s.burmeisterExamples(objects.finish(), attributes.finish())
	}
	rows, err := s.crossRows(height, width)
	return &Document{Attributes: attributes.finish(), Objects: objects.finish(), Rows: rows}, err
}

// burmeisterCounts reads the title, which may be missing or a number, and the counts.
func (s *input) burmeisterCounts() (height, width int, err error) {
	title, _ := s.next()
	first, titleIsNumber := number(trim(title))
	line, _ := s.nextFilled()
	height, ok := number(line)
	if titleIsNumber && ok {
		ahead, _ := s.in.Peek(32)
		ahead, _, _ = bytes.Cut(ahead, []byte("\n"))
		if _, third := number(trim(ahead)); !third {
			return first, height, s.checkCounts(first, height)
		}
	}
	if ok {
		line, _ = s.nextFilled()
		width, ok = number(line)
	}
	if !ok {
		return 0, 0, s.fail(fmt.Sprintf("expected the number of objects and then of attributes, and found %q", syntax.Excerpt(line)), "")
	}
	return height, width, s.checkCounts(height, width)
}

// checkCounts refuses a header that claims more than a knowledge base holds. Other
// claims cost nothing: memory is taken only as rows arrive.
func (s *input) checkCounts(height, width int) error {
	if height > names.MaxItems || width > names.MaxAttributes || int64(height)*int64(width) > names.MaxCells {
		return s.fail(fmt.Sprintf("the header claims %s and %s", fault.Counted(height, "object"), fault.Counted(width, "attribute")),
			fmt.Sprintf("the limits are %d objects, %d attributes and %d cells", names.MaxItems, names.MaxAttributes, int64(names.MaxCells)))
	}
	return nil
}

func (s *input) declareLines(r *roster, n int) error {
	for i := range n {
		line, ok := s.nextFilled()
		if !ok {
			return s.fail(fmt.Sprintf("the file ends after %d of %s", i, fault.Counted(n, r.noun+" name")), cutShort)
		}
		if err := r.declare(tidy(line)); err != nil {
			return err
		}
	}
	return nil
}

const cutShort = "it is cut short, or its counts are wrong"

// anonymousRows reads rows whose objects and attributes go by their numbers.
func (s *input) anonymousRows(height, width int) (*Document, error) {
	if (height == 0 || width == 0) && height+width > freeNames {
		return nil, s.exceeds(fmt.Sprintf("the header claims %d names that no row backs", height+width), "")
	}
	rows, err := s.crossRows(height, width)
	if err != nil {
		return nil, err
	}
	return s.numbered(rows), nil
}

// crossRows reads the rest of the file as exactly height rows.
func (s *input) crossRows(height, width int) (*engine.Context, error) {
	rows, err := s.someCrossRows(height, width)
	if err != nil {
		return nil, err
	}
	return rows, s.endOfRows(height)
}

// someCrossRows reads the next height rows.
func (s *input) someCrossRows(height, width int) (*engine.Context, error) {
	rows, row := engine.NewContext(width), make([]uint64, words.For(width))
	return rows, s.eachCrossRow(height, width, false, func(_ int, cells []cellMark) { rows.AddWords(packed(row, cells)) })
}

// eachCrossRow visits the next height rows, which may have unknown cells if partial is set.
func (s *input) eachCrossRow(height, width int, partial bool, visit func(object int, cells []cellMark)) (err error) {
	var cells []cellMark
	for object := range height {
		s.check()
		if width > 0 {
			line, ok := s.nextFilled()
			if !ok {
				return s.fail(fmt.Sprintf("the file ends after %d of %s", object, fault.Counted(height, "row")), cutShort)
			}
			if cells, err = s.crossRow(cells, line, width, partial); err != nil {
				return err
			}
		}
		visit(object, cells)
	}
	return nil
}

func (s *input) endOfRows(height int) error {
	if line, ok := s.nextFilled(); ok && string(line) != "\x1a" {
		return s.fail(fmt.Sprintf("the file goes on after the %s that its header counts", fault.Counted(height, "row")), "correct the counts")
	}
	return nil
}

// A cellMark is what a character says in a row of crosses.
type cellMark = byte

const (
	uncrossed cellMark = iota
	crossed
	separator
	unknown
	stray
)

var cellMarks = func() (m [256]cellMark) {
	for b := range m {
		m[b] = stray
	}
	for mark, characters := range [...]string{uncrossed: ".0-", crossed: "Xx1*", separator: " \t", unknown: "?"} {
		for _, b := range []byte(characters) {
			m[b] = cellMark(mark)
		}
	}
	return m
}()

// crossRow reads a line of X and dots, or of 1 and 0, into the memory of cells.
func (s *input) crossRow(cells []cellMark, line []byte, width int, partial bool) ([]cellMark, error) {
	if !isASCII(line) {
		line = tidy(bytes.ReplaceAll(line, []byte("…"), []byte("...")))
	}
	cells = slices.Grow(cells[:0], len(line))[:len(line)]
	var all cellMark
	for i, b := range line {
		cells[i] = cellMarks[b]
		all |= cells[i]
	}
	if all <= crossed && len(cells) == width {
		return cells, nil
	}
	n := 0
	for _, b := range line {
		switch mark := cellMarks[b]; {
		case mark <= crossed, mark == unknown && partial:
			cells[n] = mark
			n++
		case mark == unknown && len(bytes.Trim(line, "Xx.?01 ")) == 0:
			return nil, s.fail("the row has a ?, and a context has no unknown cells", give("to read the objects as examples", option.As.With(asExamples)))
		case mark != separator:
			return nil, s.fail(fmt.Sprintf("expected a row of crosses, and found %q", syntax.Excerpt(line)),
				"a row holds only X and . (or 1 and 0); check the counts in the header too")
		}
	}
	if n != width {
		return nil, s.fail(fmt.Sprintf("the row has %s, but there are %s", fault.Counted(n, "cell"), fault.Counted(width, "attribute")), "")
	}
	return cells[:n], nil
}

// packed sets the bits of row from cells that are all known.
func packed(row []uint64, cells []cellMark) []uint64 {
	clear(row)
	a := 0
	for ; a+8 <= len(cells); a += 8 {
		// The product gathers the lowest bits of eight bytes in the highest byte.
		row[a>>6] |= binary.LittleEndian.Uint64(cells[a:]) * 0x0102040810204080 >> 56 << (a & 63)
	}
	for ; a < len(cells); a++ {
		row[a>>6] |= uint64(cells[a]) << (a & 63)
	}
	return row
}

func writeBurmeister(w *sink, d *Document) error {
	if err := checkMatrix(d.Rows); err != nil {
		return err
	}
	fmt.Fprintf(w, "B\n\n%d\n%d\n\n", d.Rows.Len(), d.Attributes.Len())
	for object := range d.Rows.Len() {
		w.WriteString(w.spell(d.objectName(object)))
		w.WriteByte('\n')
	}
	for _, name := range d.Attributes.All() {
		w.WriteString(w.spell(name))
		w.WriteByte('\n')
	}
	blank := append(bytes.Repeat([]byte("."), d.Attributes.Len()), '\n')
	for object := range d.Rows.Len() {
		line := append(w.AvailableBuffer(), blank...)
		for _, a := range d.Rows.Intent(object) {
			line[a] = 'X'
		}
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}
