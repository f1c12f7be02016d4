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
	titles int  // rows at the top with one cell, which does not come again
	headed bool // the row below them numbers the columns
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
	isTitle := func(row gridRow) bool { return row.filled == 1 && !slices.ContainsFunc(l.items(t.grid, row), recurs) }
	if n := slices.IndexFunc(rows, func(row gridRow) bool { return !isTitle(row) }); n > 0 && 2*n < len(rows) {
		l.titles, rows = n, rows[n:]
	}
	first := l.items(t.grid, rows[0])
	last := t.text(first[len(first)-1])
	isNumbered := len(first) > 2 && shape(last) == shape(t.text(first[len(first)-2])) && shape(last) != last
	if n, isNumber := number(last); isNumber && n != len(first) && n != len(first)-1 {
		isNumbered = false // an item, since it does not count the columns
	}
	announces := isNumbered || mentions(last, itemWords)
	l.headed = t.s.Header == "yes" || t.s.Header == "" && announces && !slices.ContainsFunc(first, recurs)
	if l.headed {
		rows = rows[1:]
	}
	l.named = t.s.ObjectColumn == "1" || t.s.ObjectColumn == "" && t.startWithNames(rows, uses)
	return l
}

// startWithNames reports whether the first cells of the rows name them. Beside items that
// are numbers too, names have to ascend, and may be items as well if they count many rows.
func (t *table) startWithNames(rows []gridRow, uses []int) bool {
	const manyRows = 10
	distinct, ascends, counts, numbers, previous := true, true, len(rows) >= manyRows, true, 0
	for i, row := range rows {
		first := t.at(row, 0)
		n, isNumber := number(t.text(first))
		distinct = distinct && uses[first] == 1 && shape(t.text(first)) == shape(t.text(t.at(rows[0], 0)))
		numbers = numbers && isNumber && (t.at(row, 1) == 0 || t.is(t.at(row, 1), isNumeric))
		if i > 0 {
			ascends, counts = ascends && n > previous, counts && n == previous+1
		}
		previous = n
	}
	if numbers {
		return counts || len(rows) > 2 && distinct && ascends
	}
	return len(rows) > 2 && distinct
}

// basketEvidence is what a grid has of baskets, and a table of values lacks.
type basketEvidence struct {
	lists    bool // no row has a gap, few have an item twice, and the cells are no marks or measurements
	headless bool // the first row is like the others, or numbers the columns
	wander   bool // items stand now in one column and now in another
	lengths  int  // how many different numbers of items the rows have, but for a last that may be cut short
}

func (t *table) basketEvidence(l basketLayout) (e basketEvidence) {
	rows := t.rows[l.titles:min(len(t.rows), basketSample)]
	if l.headed {
		rows = rows[1:]
	}
	type use struct{ times, column, lastRow int32 } // column is -1 for several
	uses, lengths := make([]use, t.values.Len()), map[int]bool{}
	cells, repeats := 0, 0
	for i, row := range rows {
		items := l.items(t.grid, row)
		if slices.Contains(items, 0) || 20*repeats > len(rows) {
			return e
		}
		if i < len(rows)-1 || i < 2 {
			lengths[len(items)] = true
		}
		for column, value := range items {
			u := uses[value]
			if u.times > 0 && int(u.lastRow) == i && (i > 0 || !l.headed) { // units may repeat
				repeats++
			}
			if u.times > 0 && int(u.column) != column {
				column = -1
			}
			uses[value], cells = use{u.times + 1, int32(column), int32(i)}, cells+1
		}
	}
	wandering, odd, numbers := 0, 0, 0
	for i, u := range uses {
		value, times := int32(i), int(u.times)
		switch isNumber := t.is(value, isNumeric); {
		case times == 0:
		case isNumber && strings.ContainsAny(t.text(value), ".-"):
			return e
		case t.is(value, isMark), strings.ContainsAny(t.text(value), "<>{}[]|"):
			odd += times
		case isNumber:
			numbers += times
		}
		if u.column < 0 {
			wandering += times
		}
	}
	recurs := slices.ContainsFunc(l.items(t.grid, t.rows[l.titles]), func(value int32) bool { return uses[value].times > 1 })
	return basketEvidence{20*repeats <= len(rows) && 2*odd < cells, l.headed || recurs || numbers == cells, 4*wandering >= cells, len(lengths)}
}

// asBaskets decides whether the grid holds baskets.
func (t *table) asBaskets() (l basketLayout, found bool) {
	isForced := t.s.report.Format == "baskets"
	isPrinted := t.headed || t.delimiter == '|' || t.delimiter == ' '
	isSettled := isPrinted || t.s.wantsTable() || t.s.Format == "pairs"
	if len(t.rows) == 0 || isSettled && !isForced {
		return l, false
	}
	if l = t.basketLayout(); isForced {
		return l, true
	}
	e := t.basketEvidence(l)
	if !e.lists {
		return l, false
	}
	_, usual := t.usualLength()
	isRagged := t.delimiter != 0 && len(t.rows) > 2 && 3*usual <= 2*len(t.rows) // so that no table could be meant
	switch {
	case e.headless && e.lengths > 1 && (e.wander || isRagged):
		return l, true
	case e.headless && e.lengths > 2, e.wander && isRagged && e.lengths > 1:
		t.s.warn("the rows differ in length, and were read as baskets; if they are a table, give %v or %v", option.Header.With("yes"), option.Header.With("no"))
		return l, true
	case e.headless && e.wander && len(l.items(t.grid, t.rows[l.titles])) > 2:
		t.s.warn("the same values stand in several columns, and were read as a table; if each row lists the items of a basket, give %v", option.Format.With("baskets"))
	}
	return l, false
}

func (t *table) baskets(l basketLayout) (*Document, error) {
	t.s.report.Format, t.s.report.Description = "baskets", "baskets"
	t.s.note("each row is an object, and each cell in it an attribute")
	rows, b := t.rows, t.s.contextBuilder()
	if l.headed {
		t.noteTitles(l.titles)
		t.s.note("line %d was taken for the header", rows[l.titles].line)
		rows = rows[l.titles+1:]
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
	cells := make([][]int32, len(rows))
	for i, row := range rows {
		t.s.line, cells[i] = row.line, basketLayout{}.items(t.grid, row)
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
	t.doubtLoneRows(rows, cells, l.named, "a basket")
	t.warnOfItems(b.attributes)
	if l.named {
		return b.finish()
	}
	return b.finishUnnamed(len(rows))
}

// warnOfItems names two items that differ only in how they are spelled.
func (t *table) warnOfItems(items *roster) {
	var all []int32
	for _, name := range items.All() {
		if value := t.values.Lookup(name); value > 0 {
			all = append(all, value)
		}
	}
	for value, first := range t.respelled(all) {
		if len(t.text(value)) > 1 {
			t.s.warn("the items %q and %q were kept apart", syntax.Excerpt(t.text(first)), syntax.Excerpt(t.text(value)))
			return
		}
	}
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
