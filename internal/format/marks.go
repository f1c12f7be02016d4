package format

// The ways in which a cell says yes or no.

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/format/values"
	"github.com/kbase/kbase/internal/option"
)

// A kind says what a cell's text could be.
type kind uint8

const (
	isCross kind = 1 << iota
	isNoCross
	isNumeric
	isMissing
	isMark = isCross | isNoCross
)

// spellings holds the pairs of a cross and its absence. The eighth cross is Cyrillic.
var spellings = [...][2]string{
	{"x", "."}, {"1", "0"}, {"true", "false"}, {"yes", "no"}, {"t", "f"}, {"y", "n"}, {"1.0", "0.0"}, {"х", ""}, {"+", "-"}, {"×", "–"},
	{"✓", "☐"}, {"*", ""}, {"•", ""}, {"ｘ", ""}, {"ja", "nein"}, {"wahr", "falsch"}, {"oui", "non"}, {"vrai", "faux"},
}

// The signs that do not come in one pair.
const (
	ticks      = "✓✔✅☑√🗸🗹●⬤■🟢🟩👍➕" // always yes
	blanks     = "☐□⬜⛔🚫🔴🟥👎➖—−"    // always no
	circles    = "○◯〇⭕⚪"          // yes, unless there are ticks
	tickedOuts = "✗✘❌❎🗴🗶🗷𐄂"       // no beside any other yes, and else in doubt
	saltires   = "✕✖☒⨯🗙╳"         // no beside any other yes
	letterXs   = "xXхХｘＸ×"        // no beside ticks
	tickPair   = 10               // in spellings
)

// emojiOf returns the sign that a short code of Markdown stands for, and any other text as it is.
func emojiOf(text string) string {
	switch text {
	case ":white_check_mark:", ":heavy_check_mark:", ":ballot_box_with_check:", ":green_circle:", ":+1:", ":thumbsup:", ":heavy_plus_sign:", "[x]", "[X]":
		return "✓"
	case ":x:", ":heavy_multiplication_x:", ":negative_squared_cross_mark:":
		return "✗"
	case ":no_entry:", ":no_entry_sign:", ":red_circle:", ":-1:", ":thumbsdown:", ":heavy_minus_sign:", ":white_large_square:", "[ ]":
		return "☐"
	}
	return text
}

// isSign reports whether text is one of signs, perhaps in its form as an emoji.
func isSign(text, signs string) bool {
	text = strings.TrimRight(emojiOf(text), "\ufe0e\ufe0f")
	return slices.Contains(strings.Split(signs, ""), text)
}

// spellingOf returns which pair of spellings text is of, and which of the two.
func spellingOf(text string) (pair int, k kind) {
	text = emojiOf(text)
	if text == "" || len(text) > len("👍\ufe0f") || len(text) > 1 && text[1] >= '0' && text[1] <= '9' {
		return -1, 0
	}
	switch {
	case text[0] < "✓"[0]:
	case isSign(text, ticks+circles+tickedOuts+saltires):
		return tickPair, isCross
	case isSign(text, blanks):
		return tickPair, isNoCross
	}
	text = strings.ToLower(text)
	for pair, marks := range spellings {
		if text == marks[0] {
			return pair, isCross
		} else if text == marks[1] {
			return pair, isNoCross
		}
	}
	return -1, 0
}

func kindOf(text string) kind {
	switch text {
	case "":
		return isNoCross | isMissing
	case "?":
		return isMissing
	}
	_, k := spellingOf(text)
	if _, ok := values.Number(text); ok {
		k |= isNumeric
	}
	return k
}

// marksUsed holds, for each class of marks, those that a table has.
type marksUsed struct {
	ticks, circles, outs, letters []int32
	words                         []int32 // every other yes
	denied, gaps                  bool    // some cell says no; some cell is empty
	mixed                         bool    // a column has both a letter X and another yes
}

func (t *table) marksUsed(columns []*column) (m marksUsed) {
	for _, c := range columns {
		if !t.all(c, isMark|isMissing) {
			continue
		}
		letters, words := len(m.letters), len(m.words)
		for _, value := range c.values {
			switch text := t.text(value); {
			case !t.is(value, isCross):
				m.gaps, m.denied = m.gaps || value == 0, m.denied || !t.is(value, isMissing)
			case isSign(text, ticks):
				m.ticks = append(m.ticks, value)
			case isSign(text, circles):
				m.circles = append(m.circles, value)
			case isSign(text, tickedOuts+saltires):
				m.outs = append(m.outs, value)
			case isSign(text, letterXs):
				m.letters = append(m.letters, value)
			default:
				m.words = append(m.words, value)
			}
		}
		m.mixed = m.mixed || len(m.letters) > letters && len(m.words) > words
	}
	return m
}

// weighTicks settles the marks that mean yes in one table and no in another.
func (t *table) weighTicks(columns []*column) {
	m := t.marksUsed(columns)
	deny := func(values []int32, yes int32, isSure bool) {
		const both = "the table has both %s and %s, so the first was read as yes and the second as no"
		if isSure {
			t.s.note(both, t.text(yes), t.text(values[0]))
		} else {
			t.s.warn(both+"; if both mean yes, write them alike", t.text(yes), t.text(values[0]))
		}
		for _, value := range values {
			t.kinds[value] = isNoCross
		}
	}
	ticked := slices.Concat(m.ticks, m.circles)
	if len(m.ticks) > 0 && len(m.circles) > 0 {
		deny(m.circles, m.ticks[0], !m.gaps && !m.denied && len(m.outs)+len(m.letters) == 0)
	}
	switch yes := slices.Concat(ticked, m.words, m.letters); {
	case len(m.outs) == 0:
	case len(yes) > 0:
		deny(m.outs, yes[0], len(ticked)+len(m.words) > 0)
	case isSign(t.text(m.outs[0]), tickedOuts):
		t.s.warn("the table has no other yes, so %s was read as yes; if it means no, tick the other cells", t.text(m.outs[0]))
	}
	switch {
	case len(m.letters) == 0:
	case len(ticked) > 0:
		deny(m.letters, ticked[0], !m.gaps && !m.denied)
	case len(m.words) > 0 && !m.gaps && !m.denied:
		deny(m.letters, m.words[0], false)
	case m.mixed:
		t.s.warn("the table has both %s and %s, and both were read as yes; if they differ, write yes and no", t.text(m.words[0]), t.text(m.letters[0]))
	}
}

// doubtTicks warns of columns that have other text among their ticks, such as "partly" or
// "✓ since 2.0". They become values, so that no attribute stands for the tick.
func (t *table) doubtTicks(columns []*column) {
	isTick := func(value int32) bool {
		word, _, _ := strings.Cut(t.text(value), " ")
		first, _ := utf8.DecodeRuneInString(emojiOf(word))
		isWord := t.markdown && kindOf(strings.TrimRight(word, ",;")) == isCross && len(word) > 1
		return isWord || t.markdown && isSign(t.text(value), letterXs) || strings.ContainsRune(ticks+tickedOuts, first)
	}
	var mixed []string
	var sample string
	for _, c := range columns {
		other := slices.IndexFunc(c.values, func(value int32) bool { return !t.is(value, isMark|isMissing) })
		if other >= 0 && slices.ContainsFunc(c.values, isTick) {
			mixed, sample = append(mixed, c.name), cmp.Or(sample, c.name+"="+t.text(c.values[other]))
		}
	}
	if len(mixed) > 0 {
		t.s.warn("ticks stand among other text in %s, so each text became an attribute, such as %q; write only yes and no there, or to keep the values give %v",
			some(mixed), syntax.Excerpt(sample), option.Scale.With("nominal"))
	}
}

// hasOddMark reports whether rows[0] spells a mark as no row below does. Then it is
// a name, as in the header x, y above 0 and 1.
func (g *grid) hasOddMark(rows []gridRow) bool {
	var used [len(spellings)]bool
	for i := min(len(rows), 200) - 1; i >= 0; i-- {
		for _, value := range g.cells[rows[i].start:][:rows[i].length] {
			if value == 0 || !g.is(value, isMark) {
				continue
			}
			if pair, _ := spellingOf(g.text(value)); i > 0 {
				used[pair] = true
			} else if !used[pair] {
				return true
			}
		}
	}
	return false
}

// startsWithCrosses reports whether rows[0] is a row of a cross table like those below it.
func (g *grid) startsWithCrosses(rows []gridRow) bool {
	return g.isCrossRow(rows[0]) && !g.hasOddMark(rows)
}

// isCrossRow reports whether row has only marks after its first cell.
func (g *grid) isCrossRow(row gridRow) bool {
	for column := 1; column < row.length; column++ {
		if !g.is(g.at(row, column), isMark) {
			return false
		}
	}
	return row.length > 1
}
