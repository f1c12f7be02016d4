package format

// Chooses the sheet of a workbook, and makes a grid of its cells.

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/format/workbook"
	"github.com/kbase/kbase/internal/option"
)

const maxWorkbook = 1 << 30 // bytes, packed

func readWorkbook(s *input) (*Document, error) {
	packed, err := s.readAll(io.LimitReader(s.archive, maxWorkbook+1))
	if err != nil {
		return nil, err
	}
	size := int64(len(packed))
	if size > maxWorkbook {
		return nil, overLimit("the workbook is larger than 1 GiB", "save the sheet as CSV")
	}
	unpacked := &expansion{packed: &size} // one limit for all parts together
	w, err := workbook.Open(packed, func(part io.Reader) io.Reader {
		unpacked.r = part
		return decodeWide(bufio.NewReaderSize(&stickyReader{r: metered{s.job, unpacked}}, 32<<10))
	})
	if err != nil {
		return nil, err
	}
	g, err := s.chosenSheet(w)
	if err != nil {
		return nil, err
	}
	d, err := s.interpret(g)
	s.report.Format, s.report.Description = "xlsx", s.report.Description+" in a workbook"
	return d, err
}

// chosenSheet reads the sheet that the options name, or else the first with a table.
func (s *input) chosenSheet(w *workbook.Workbook) (*grid, error) {
	var all []string
	for _, sheet := range w.Sheets {
		all = append(all, sheet.Name)
	}
	if s.Sheet == "" {
		chosen, g, err := s.firstTable(w)
		if err == nil && len(all) > 1 {
			s.leaveOut(0, "only the sheet %q was read, not %s; choose another with %v",
				syntax.Excerpt(w.Sheets[chosen].Name), some(slices.Delete(all, chosen, chosen+1)), option.Sheet)
		}
		return g, err
	}
	chosen := slices.IndexFunc(all, func(name string) bool { return strings.EqualFold(name, s.Sheet) })
	if n, ok := number(s.Sheet); chosen < 0 && ok && n <= len(all) {
		chosen = n - 1
	}
	if chosen < 0 {
		return nil, &syntax.Error{Cause: fmt.Sprintf("the workbook has no sheet %q", s.Sheet), Fix: "its sheets are " + some(all)}
	}
	return s.readSheet(w, w.Sheets[chosen])
}

// firstTable passes over hidden sheets, and over those of remarks in one column
// unless there is nothing else.
func (s *input) firstTable(w *workbook.Workbook) (chosen int, first *grid, err error) {
	const mostTried = 100
	for i, sheet := range w.Sheets[:min(len(w.Sheets), mostTried)] {
		if sheet.Hidden {
			continue
		}
		g, err := s.readSheet(w, sheet)
		if err != nil || slices.ContainsFunc(g.rows, func(row gridRow) bool { return row.filled > 1 }) {
			return i, g, err
		}
		if first == nil && len(g.rows) > 0 {
			chosen, first = i, g
		}
	}
	if first == nil {
		return 0, nil, &syntax.Error{Cause: "no sheet of the workbook shows any cells"}
	}
	return chosen, first, nil
}

func (s *input) readSheet(w *workbook.Workbook, sheet workbook.Sheet) (*grid, error) {
	f := &sheetFiller{grid: newGrid(0), numbers: map[int]int32{}}
	f.typed = true
	doubts, err := w.Read(sheet, f)
	if doubts.Uncalculated > 0 {
		s.warnAt(doubts.Uncalculated, "the workbook was saved without calculating its formulas, so their results may be wrong; open it in a spreadsheet program, recalculate and save it")
	}
	if doubts.Failed > 0 {
		s.warnAt(doubts.Failed, "a formula has failed, and its error was read as a value")
	}
	if doubts.Merged != "" {
		s.warn("merged cells, such as %s, have their value only in their first cell", syntax.Excerpt(doubts.Merged))
	}
	return f.grid, err
}

// A sheetFiller puts the cells of a sheet in a grid.
type sheetFiller struct {
	*grid
	numbers map[int]int32 // of the shared strings, so that a long one is read once
	filled  int
	lastRow int
}

func (f *sheetFiller) Cell(c workbook.Cell) error {
	value, met := f.numbers[c.Shared]
	if !met {
		value = f.number(c.Text)
	}
	if !met && c.Shared >= 0 {
		f.numbers[c.Shared] = value
	}
	f.put(c.Column, value)
	f.filled++
	return checkGrid(1, len(f.cells), f.filled)
}

func (f *sheetFiller) EndRow(number int) {
	f.gap = f.gap || number > f.lastRow+1
	f.lastRow = number
	f.endRow(number)
}
