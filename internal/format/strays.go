package format

// Titles, units and totals among baskets or pairs. Any row is valid there, so these show
// only by sharing no cell with the others.

import (
	"slices"
	"strings"
	"unicode"

	"github.com/kbase/kbase/internal/engine/incidence"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/option"
)

// loneRows returns the rows whose cells come in no other row, but for its own copies.
func (g *grid) loneRows(rows [][]int32) (lone []int) {
	const shared = -1
	owners := make([]int32, g.values.Len()) // the first row with each value, plus one
	for i, row := range rows {
		for _, value := range row {
			if owner := owners[value]; owner == 0 {
				owners[value] = int32(i + 1)
			} else if owner != shared && !slices.Equal(rows[owner-1], row) {
				owners[value] = shared
			}
		}
	}
	owners[0] = 0
	for i, row := range rows {
		if !slices.ContainsFunc(row, func(value int32) bool { return owners[value] == shared }) {
			lone = append(lone, i)
		}
	}
	return lone
}

// doubtLoneRows warns of the first row that shares nothing with the others, and stands or looks
// as titles do. items holds the cells of each row, of which the first is its name if isNamed is set.
func (t *table) doubtLoneRows(rows []gridRow, items [][]int32, isNamed bool, what string) {
	lone := t.loneRows(items)
	if len(lone) == 0 || 2*len(lone) > len(rows) {
		return // so it is nothing odd here
	}
	usual := 0 // the first row that is surely data
	for usual < len(lone) && lone[usual] == usual {
		usual++
	}
	above := slices.Index(t.rows, rows[0]) - 1
	for _, i := range lone {
		cells, first := items[i], t.text(t.at(rows[i], 0))
		if isNamed && len(cells) > 0 {
			first = t.text(cells[0])
			if id := t.text(items[usual][0]); shape(id) != id && shape(first) == shape(id) && first != "" {
				continue // it is numbered like the others
			}
		}
		isSetOff := i < usual || rows[i].afterGap || i+1 < len(rows) && rows[i+1].afterGap
		isHeading := rows[i].filled == 1 && (isNamed || t.isUnlikeItems(first, items[usual]))
		isRemark := isTotal(first) || slices.ContainsFunc(cells, func(value int32) bool { return isAside(t.text(value)) })
		isHeader := above >= 0 && t.excerpt(rows[i]) == t.excerpt(t.rows[above])
		hasWords := slices.ContainsFunc(cells, func(value int32) bool { return !t.is(value, isNumeric|isMissing) })
		isOdd := isSetOff || isHeading || isRemark || isHeader
		if isOdd && hasWords {
			t.s.warnAt(rows[i].line, "%q shares nothing with the other rows, and was read as %s; if it is a title or holds units or totals, remove it",
				t.excerpt(rows[i]), what)
			return
		}
	}
}

// isUnlikeItems reports whether text differs from all items in having capitals or digits.
func (g *grid) isUnlikeItems(text string, items []int32) bool {
	form := func(text string) [2]bool {
		return [2]bool{strings.ContainsFunc(text, unicode.IsUpper), strings.ContainsFunc(text, unicode.IsDigit)}
	}
	return !slices.ContainsFunc(items, func(item int32) bool { return form(g.text(item)) == form(text) })
}

// isAside recognizes "(kg)", "Monday:" and "# sold".
func isAside(text string) bool {
	return text != "" && strings.IndexByte("([#=", text[0]) >= 0 || strings.HasSuffix(text, ":")
}

// doubtFirstLine warns if a file of transactions starts with a title, a header or their number.
func (s *input) doubtFirstLine(d *Document, line int) {
	if d.Rows.Len() < 4 {
		return
	}
	first := d.Attributes.Names(d.Rows.Intent(0))
	counts := func(item string) bool {
		n, isNumber := number(item)
		return isNumber && n == d.Rows.Len()-1
	}
	// Items are numbered as they come, so a row shares one with the first if its least is there.
	isLone, sharing, met := len(first) > 0, 0, int32(len(first))
	for object := 1; object < d.Rows.Len() && isLone; object++ {
		if row := d.Rows.Intent(object); len(row) > 0 {
			if isLone = int(row[0]) >= len(first); row[0] < met {
				sharing++
			}
			met = max(met, row[len(row)-1]+1)
		}
	}
	hasWords := strings.ContainsFunc(strings.Join(first, ""), unicode.IsLetter)
	switch text := syntax.Excerpt(strings.Join(first, " ")); {
	case len(first) <= 2 && slices.ContainsFunc(first, counts) && (isLone || d.Rows.Len() > 10):
		s.warnAt(line, "%q was read as an object; if it counts the lines below, remove it", text)
	case isLone && hasWords && incidence.Crosses(d.Rows) == d.Rows.Len():
		s.warnAt(line, "%q was read as an object; if it is the header of a column, give %v", text, option.Header.With("yes"))
	case isLone && hasWords && 2*sharing >= d.Rows.Len()-1:
		s.warnAt(line, "%q shares nothing with the other lines, and was read as an object; if it is a title, remove it", text)
	}
}

// A series follows words for as long as they count up, as T1, T2 and T3 do.
type series struct {
	last   string
	length int
	broken bool
}

func (s *series) add(word []byte) {
	if s.broken {
		return
	}
	split := func(word string) (stem string, n int) {
		stem = strings.TrimRight(word, "0123456789")
		n, _ = number(word[len(stem):])
		return stem, n
	}
	stem, n := split(string(word))
	lastStem, last := split(s.last)
	s.broken = s.length > 0 && (stem != lastStem || n != last+1)
	s.last, s.length = string(word), s.length+1
}
