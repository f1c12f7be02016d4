package format

// Tables that were printed, not saved: package printed cuts their lines into cells.

import (
	"errors"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/format/printed"
	"github.com/kbase/kbase/internal/format/syntax"
)

// headAsPrinted returns the first lines with their indentation, the blank ones too.
func (s *input) headAsPrinted() (lines []string) {
	for line := range strings.Lines(string(s.head)) {
		if len(lines) == headLength || !s.whole && !strings.HasSuffix(line, "\n") {
			break
		}
		lines = append(lines, ordinarySpaces(strings.TrimSuffix(line, "\n")))
	}
	return lines
}

func ordinarySpaces(line string) string { return strings.Map(ordinarySpace, line) }

// printout returns the printed table that the text starts with, or nil.
func (s *input) printout() *printed.Table {
	if s.Delimiter != "" && s.Delimiter != "|" && s.Delimiter != "space" && s.Delimiter != " " {
		return nil
	}
	return printed.Detect(s.headAsPrinted())
}

func (s *input) readPrintout(t *printed.Table) (*Document, error) {
	s.note("the cells are laid out %s", t.Description)
	if t.Title != "" {
		s.note("skipped above the table: %q", syntax.Excerpt(t.Title))
	}
	g := newGrid(0)
	g.headed, g.crosses = true, t.Crosses
	for line, ok := s.next(); ok; line, ok = s.next() {
		cells, err := t.Row(ordinarySpaces(string(line)))
		if err != nil {
			return nil, s.misprinted(err)
		}
		for _, cell := range cells {
			if t.Crosses && len(g.rows) > 0 && slices.Contains(arrowRelations, cell) {
				cell = ""
			}
			g.cells = append(g.cells, g.number([]byte(cell)))
		}
		if cells != nil {
			g.endRow(s.line)
		}
	}
	if err := t.End(); err != nil {
		return nil, s.misprinted(err)
	}
	if null := g.values.Lookup("NULL"); null >= 0 {
		g.kinds[null] = isMissing
		s.note("NULL is a missing value")
	}
	return s.interpret(g)
}

// arrowRelations are what fcaR may print in the cells without a cross.
var arrowRelations = []string{"↙", "↗", "↕"}

func (s *input) misprinted(err error) error {
	fix := "save the table as CSV"
	if errors.Is(err, printed.ErrPartial) {
		fix = "print all of it, or save it as CSV"
	}
	return s.fail(err.Error(), fix)
}
