package format

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/option"
)

// readStates reads a bare matrix, as knowledge structures are kept: rows of 0 and 1,
// after an optional #SRBT line and the optional counts of items and states.
func readStates(s *input) (*Document, error) {
	height, width, counted := stateCounts(withoutComments(s.headLines(), "#"))
	if counted {
		if err := s.checkCounts(height, width); err != nil {
			return nil, err
		}
	}
	var rows *engine.Context
	var row []uint64
	var cells []cellMark
	skip := 0
	if counted {
		skip = 2
	}
	for line, ok := s.nextFilled(); ok; line, ok = s.nextFilled() {
		if line[0] == '#' {
			if fields := strings.Fields(string(line)); len(fields) > 2 && fields[0] == "#SRBT" && fields[2] == "relation" {
				return nil, s.fail("this SRBT file holds a relation, not states", "export its basis or its space")
			}
			continue
		}
		if skip--; skip >= 0 {
			continue
		}
		if rows == nil {
			if !counted {
				width = matrixWidth(string(line))
			}
			if err := s.checkCounts(1, width); err != nil {
				return nil, err
			}
			rows, row = engine.NewContext(width), make([]uint64, words.For(width))
		}
		// In a basis, 2 marks an item for which the state is not minimal.
		var err error
		if cells, err = s.crossRow(cells, bytes.ReplaceAll(line, []byte("2"), []byte("1")), width, false); err != nil {
			return nil, err
		}
		rows.AddWords(packed(row, cells))
	}
	switch {
	case rows == nil:
		return nil, s.fail("the file ends before its first row", cutShort)
	case counted && rows.Len() != height:
		return nil, s.fail(fmt.Sprintf("the header counts %s, but the file has %d", fault.Counted(height, "row"), rows.Len()), cutShort)
	case !s.Complement:
		s.note("the rows were taken as they stand; for a knowledge space, which is closed under union, give %v", option.Complement)
	}
	return s.numbered(rows), nil
}

// stateCounts returns the two counts that lines start with, if they do. A count such
// as 10 is also a row, but then the rows after it are not as wide as it is.
func stateCounts(lines []string) (height, width int, counted bool) {
	if len(lines) < 2 {
		return 0, 0, false
	}
	width, first := number(lines[0])
	height, second := number(lines[1])
	next := matrixWidth(lines[min(2, len(lines)-1)])
	if !first || !second || len(lines[0]) == next && len(lines[1]) == next && strings.Trim(lines[0]+lines[1], "01") == "" {
		return 0, 0, false
	}
	if width != next && height == next {
		return width, height, true
	}
	return height, width, true
}

func matrixWidth(line string) int {
	return len(line) - strings.Count(line, " ") - strings.Count(line, "\t")
}

// isMatrix reports whether lines are rows of a bare matrix rather than transactions
// whose items happen to be called 0, 1 or 10.
func isMatrix(lines []string) bool {
	_, width, counted := stateCounts(lines)
	if counted && len(lines) > 2 && matrixWidth(lines[2]) == width && (width > 1 || strings.Trim(lines[2], "01") == "") {
		return strings.Trim(lines[2], "012 \t") == "" || strings.Trim(lines[2], "Xx.") == ""
	}
	rows := 0
	for _, line := range lines {
		packed := strings.Trim(line, "01") == "" && (len(line) > 2 || line == "00" || line == "01") ||
			strings.Trim(line, "Xx.") == "" && len(line) > 1
		spaced := strings.Trim(line, "01 ") == "" && len(strings.Fields(line)) == matrixWidth(line) &&
			(strings.Count(line, "0") > 1 || strings.Count(line, "1") > 1)
		switch {
		case packed || spaced:
			rows++
		case strings.Trim(line, "01 Xx.") != "":
			return false
		}
	}
	return rows > 0
}
