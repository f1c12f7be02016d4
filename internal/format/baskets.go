package format

// Baskets in a table: each row lists the items of one object, in any order and number.

import (
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/option"
)

// basketSample is how many rows are looked at to tell baskets from a table.
const basketSample = 2000

// A basketLayout says which cells of a grid are no items.
type basketLayout struct {
	headed bool // the first row numbers the columns
	named  bool // the first column names the baskets
}

// items returns the cells of a row that may be items, without the empty ones at its end.
func (l basketLayout) items(g *grid, row gridRow) []int32 {
	cells := g.cells[row.start : row.start+row.length]
	if l.named {
		cells = cells[1:]
	}
	for len(cells) > 0 && cells[len(cells)-1] == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func (t *table) basketLayout() (l basketLayout) {
	rows := t.rows[:min(len(t.rows), basketSample)]
	uses := make([]int, t.values.Len())
	for _, row := range rows {
		for _, value := range l.items(t.grid, row) {
			uses[value]++
		}
	}
	recurs := func(value int32) bool { return value != 0 && uses[value] > 1 }
	first := l.items(t.grid, rows[0])
	last := t.text(first[len(first)-1])
	isNumbered := len(first) > 2 && shape(last) == shape(t.text(first[len(first)-2])) && shape(last) != last
	announces := isNumbered || mentions(last, itemWords)
	l.headed = t.s.Header == "yes" || t.s.Header == "" && announces && !slices.ContainsFunc(first, recurs)
	if l.headed {
		rows = rows[1:]
	}
	l.named = t.s.ObjectColumn == "1" || t.s.ObjectColumn == "" && len(rows) > 2 && !slices.ContainsFunc(rows, func(row gridRow) bool {
		return uses[t.at(row, 0)] != 1 || shape(t.text(t.at(row, 0))) != shape(t.text(t.at(rows[0], 0)))
	})
	return l
}

// basketEvidence looks for what baskets have and a table of values lacks: an item stands
// now in one column and now in another, and no row has a gap or an item twice. It also
// reports whether rows differ in length, other than a last one that may be cut short.
func (t *table) basketEvidence(l basketLayout) (wander, ragged bool) {
	rows := t.rows[:min(len(t.rows), basketSample)]
	if l.headed {
		rows = rows[1:]
	}
	const several = -1
	columnOf, lastRow, uses := make([]int, t.values.Len()), make([]int, t.values.Len()), make([]int, t.values.Len())
	cells, repeats, marks, lengths := 0, 0, 0, map[int]bool{}
	for i, row := range rows {
		items := l.items(t.grid, row)
		if i < len(rows)-1 || i < 2 {
			lengths[len(items)] = true
		}
		for at, value := range items {
			if value == 0 || t.is(value, isNumeric) && strings.ContainsAny(t.text(value), ".-") {
				return false, false
			}
			if columnOf[value] == 0 {
				columnOf[value] = at + 1
			} else if columnOf[value] != at+1 {
				columnOf[value] = several
			}
			if lastRow[value] == i+1 {
				repeats++
			}
			if t.is(value, isMark) {
				marks++
			}
			cells, lastRow[value] = cells+1, i+1
			uses[value]++
		}
	}
	wandering, headless := 0, l.headed
	for value, column := range columnOf {
		if column == several {
			wandering += uses[value]
		}
	}
	for _, value := range l.items(t.grid, t.rows[0]) {
		headless = headless || uses[value] > 1
	}
	isLists := 20*repeats <= len(rows) && 2*marks < cells
	return headless && isLists && 4*wandering >= cells, len(lengths) > 1
}

// asBaskets decides whether the grid holds baskets.
func (t *table) asBaskets() (l basketLayout, found bool) {
	isForced := t.s.report.Format == "baskets"
	isOpen := !t.headed && t.delimiter != '|' && t.delimiter != ' ' && !t.s.wantsTable() && t.s.Format != "pairs"
	if len(t.rows) == 0 || !isForced && !isOpen {
		return l, false
	}
	if l = t.basketLayout(); isForced {
		return l, true
	}
	wander, ragged := t.basketEvidence(l)
	if wander && !ragged && len(l.items(t.grid, t.rows[0])) > 2 {
		t.s.warn("the same values stand in several columns, and were read as a table; if each row lists the items of a basket, give %v", option.Format.With("baskets"))
	}
	return l, wander && ragged
}

func (t *table) baskets(l basketLayout) (*Document, error) {
	t.s.report.Format, t.s.report.Description = "baskets", "baskets"
	t.s.note("each row is an object, and each cell in it an attribute")
	rows, b := t.rows, t.s.contextBuilder()
	if l.headed {
		t.s.note("line %d was taken for the header", rows[0].line)
		rows = rows[1:]
	}
	if l.named {
		t.s.note("object names are from column 1")
	}
	isCounted := l.headed && !slices.ContainsFunc(rows, func(row gridRow) bool {
		n, _ := number(t.text(t.at(row, 0)))
		return n != row.filled-1
	})
	if isCounted && !l.named {
		t.s.note("column 1 counts the items")
	}
	for i, row := range rows {
		t.s.line = row.line
		items := l.items(t.grid, row)
		if l.named {
			if err := b.objects.declare([]byte(t.text(t.at(row, 0)))); err != nil {
				return nil, err
			}
		} else if isCounted {
			items = items[1:]
		}
		for _, value := range items {
			if value == 0 {
				continue
			}
			if err := b.give(i, []byte(t.text(value))); err != nil {
				return nil, err
			}
		}
	}
	if l.named {
		return b.finish()
	}
	return b.finishUnnamed(len(rows))
}

// The words in the header of a table that has a row for each item sold.
var (
	basketWords = []string{"basket", "bill", "cart", "customer", "invoice", "member", "order", "receipt", "session", "tid", "trans", "user"}
	itemWords   = []string{"article", "description", "goods", "item", "product", "sku"}
)

func mentions(header string, words []string) bool {
	header = strings.ToLower(header)
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(header, word) })
}

// suspectBaskets warns of a table of values that may be meant as baskets: it has a row for
// each item sold, or a column whose cells are lists.
func (t *table) suspectBaskets() {
	if t.header == nil && len(t.columns) > 1 || t.s.describesTable() {
		return
	}
	basket := slices.IndexFunc(t.columns, func(c *column) bool { return mentions(c.name, basketWords) })
	for _, c := range t.columns {
		if !mentions(c.name, itemWords) && len(t.columns) > 1 || t.all(c, isMark|isMissing) {
			continue
		}
		lists := 0
		for _, value := range c.values {
			if strings.ContainsAny(t.text(value), ",;|") {
				lists++
			}
		}
		switch {
		case 2*lists > len(c.values):
			t.s.warn("the cells of the column %q seem to be lists, and each was read as one value; for baskets, give each item a cell of its own", syntax.Excerpt(c.name))
		case basket >= 0 && t.columns[basket] != c && !t.columns[basket].isDistinct():
			t.s.warn("each row became an object; if the rows with the same %q make one basket, give %v and %v",
				syntax.Excerpt(t.columns[basket].name), option.Objects.With(t.columns[basket].name), option.Items.With(c.name))
		default:
			continue
		}
		return
	}
}
