package presentations

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/algebra"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/option"
)

// subalgebras reads one table, or several on the same elements, as of a ring.
func (r *reader) subalgebras() *engine.Base {
	tables := r.tables()
	r.attributes = tables[0].elements
	operations := make([]algebra.Table, len(tables))
	for i, t := range tables {
		operations[i] = r.renumbered(t, r.attributes)
	}
	r.report.Description = fmt.Sprintf("%s on %s", fault.Counted(len(tables), "Cayley table"), fault.Counted(r.attributes.Len(), "element"))
	r.note("the models are the subalgebras and the empty set")
	return algebra.Subalgebras(r.job, operations...)
}

func (r *reader) homomorphisms() *engine.Base {
	tables := r.tables()
	if len(tables) != 2 {
		r.fail(tables[len(tables)-1].start, "homomorphisms need two tables, not "+strconv.Itoa(len(tables)),
			"give two files, the same one twice for endomorphisms, or leave a blank line between the tables")
	}
	from, to := tables[0], tables[1]
	rules := algebra.Homomorphisms(r.job, from.products, to.products)
	for _, a := range from.elements.All() {
		for _, x := range to.elements.All() {
			r.declare(from.start, "pair of elements", "f("+a+")="+x)
		}
	}
	r.report.Description = fmt.Sprintf("Cayley tables on %d and %s", from.elements.Len(), fault.Counted(to.elements.Len(), "element"))
	r.note("the homomorphisms are the models with %s; smaller ones are defined on a subalgebra", fault.Counted(from.elements.Len(), "attribute"))
	return rules
}

type table struct {
	start    line
	elements *names.Table
	products algebra.Table
}

// renumbered returns the products of t by the numbers of the same elements in
// another order.
func (r *reader) renumbered(t table, elements *names.Table) algebra.Table {
	var number []int32
	for _, name := range t.elements.All() {
		number = append(number, elements.Lookup(name))
	}
	if len(number) != elements.Len() || slices.Contains(number, -1) {
		r.fail(t.start, "this table has other elements than the first", diagnostic.Textf("for maps from one to the other, use %v", option.As.With("homomorphisms")))
	}
	products := make(algebra.Table, len(number))
	for a, row := range t.products {
		products[number[a]] = make([]int32, len(number))
		for b, product := range row {
			products[number[a]][number[b]] = number[product]
		}
	}
	return products
}

// A row is a line of a table, cut into cells.
type row struct {
	line
	cells []string
}

// tables reads the tables, which blank lines separate.
func (r *reader) tables() []table {
	var tables []table
	for rest := r.lines; len(rest) > 0; {
		end := 1
		for end < len(rest) && !rest[end].opens {
			end++
		}
		tables, rest = append(tables, r.table(r.rows(rest[:end]))), rest[end:]
	}
	return tables
}

func (r *reader) rows(lines []line) []row {
	if rows := nestedRows(lines); rows != nil {
		return rows
	}
	var rows []row
	for _, l := range lines {
		r.job.Check()
		if cells := cellsOf(l.text); len(cells) > 0 {
			rows = append(rows, row{l, cells})
		}
	}
	if len(rows) == 0 {
		r.fail(lines[0], "this table has no cells", "")
	}
	return rows
}

// nestedRows reads a list of lists, as GAP, Python and JSON print a table. It
// returns nil for anything else.
func nestedRows(lines []line) []row {
	opening := lines[0].text + lines[min(1, len(lines)-1)].text
	if !strings.HasPrefix(strings.ReplaceAll(opening, " ", ""), "[[") {
		return nil
	}
	var rows []row
	for _, l := range lines {
		for i, part := range strings.Split(l.text, "[") {
			if i > 0 {
				rows = append(rows, row{line: l})
			}
			for _, cell := range split(strings.ReplaceAll(part, "]", " "), ",; ") {
				rows[len(rows)-1].cells = append(rows[len(rows)-1].cells, unquote(cell))
			}
		}
	}
	if rows = slices.DeleteFunc(rows, func(r row) bool { return len(r.cells) == 0 }); len(rows) == 0 {
		return nil
	}
	return rows
}

// cellsOf cuts a line of CSV, Markdown, LaTeX or aligned text. A ruled line has
// no cells.
func cellsOf(text string) []string {
	const bars = "|│┃║"
	if strings.HasPrefix(text, `\begin`) || strings.HasPrefix(text, `\end`) || strings.HasPrefix(text, "sep=") {
		return nil
	}
	text = strings.ReplaceAll(strings.ReplaceAll(text, `\hline`, ""), `\\`, "")
	isRuling := func(c rune) bool { return strings.ContainsRune("-=+|:_ ", c) || c >= '─' && c <= '╿' }
	if text == "" || strings.TrimFunc(text, isRuling) == "" && (strings.Contains(text, "---") || strings.Contains(text, "-+-") || strings.ContainsAny(text, "=_:─━═")) {
		return nil
	}
	cells := split(text, bars)
	switch delimited := split(text, bars+",;&"); {
	case len(delimited) > len(cells) || strings.ContainsAny(text[:1]+text[len(text)-1:], ",;&"):
		cells = delimited
	case len(cells) < 3:
		cells = split(text, bars+" ")
	}
	for i, cell := range cells {
		cells[i] = unquote(strings.Trim(cell, "$"))
	}
	return cells
}

// table reads rows with or without a header, row labels and a corner.
func (r *reader) table(rows []row) table {
	t := table{start: rows[0].line, elements: new(names.Table)}
	header, body := r.header(rows)
	for _, name := range header {
		if _, added := r.intern(t.elements, t.start, name); !added {
			r.fail(t.start, "the header has "+show(name)+" twice", "the first line of a table lists its elements")
		}
	}
	n := len(header)
	labelled := len(body[0].cells) != n
	t.products = make(algebra.Table, n)
	for i, row := range body {
		r.job.Check()
		numbers, a := r.elementsOf(row, t.elements), int32(i)
		if labelled {
			a, numbers = numbers[0], numbers[1:]
		}
		switch {
		case len(numbers) != n:
			r.fail(row.line, fmt.Sprintf("this row has %s, and the table %s", fault.Counted(len(numbers), "product"), fault.Counted(n, "element")), "")
		case i >= n || t.products[a] != nil:
			r.fail(row.line, "each element has one row, and this is one too many", "leave a blank line between two tables")
		}
		t.products[a] = numbers
	}
	if a := slices.IndexFunc(t.products, func(row []int32) bool { return row == nil }); a >= 0 {
		r.fail(body[len(body)-1].line, "the table ends without a row for "+show(header[a]), "")
	}
	return t
}

func (r *reader) elementsOf(row row, elements *names.Table) []int32 {
	numbers := make([]int32, len(row.cells))
	for i, cell := range row.cells {
		if numbers[i] = elements.Lookup(r.clean(row.line, cell)); numbers[i] < 0 {
			r.fail(row.line, show(cell)+" is not an element", "the elements are "+syntax.Excerpt(strings.Join(elements.All(), ", ")))
		}
	}
	return numbers
}

// header returns the elements in the order of the columns, and the rows of products.
func (r *reader) header(rows []row) (elements []string, body []row) {
	first := rows[0].cells
	if len(first) == len(rows) && len(rows[len(rows)-1].cells) == len(rows) {
		if elements := r.numbering(rows); elements != nil {
			return elements, rows
		}
	}
	if len(rows) == 1 {
		r.fail(rows[0].line, "a table needs a header and a row for each element", "start a title with #, and leave no blank line within a table")
	}
	if len(rows[1].cells) != len(first) {
		return first, rows[1:]
	}
	// The first cell is the operation's symbol, unless the rows use it.
	switch used := slices.ContainsFunc(rows[1:], func(r row) bool { return slices.Contains(r.cells, first[0]) }); {
	case len(rows) == len(first)+1 && !slices.Contains(first[1:], first[0]) && (used || !labelsMatch(rows)):
		return first, rows[1:]
	case used && len(rows) == len(first) && labelsMatch(rows) && !slices.Contains(first[1:], first[0]):
		r.note("the table has no header, so its first row was taken for that of the identity, %s", show(first[0]))
		return first, rows
	}
	return first[1:], rows[1:]
}

// labelsMatch reports whether the first column repeats the first row.
func labelsMatch(rows []row) bool {
	for i, name := range rows[0].cells {
		if rows[i].cells[0] != name {
			return false
		}
	}
	return true
}

// numbering returns the elements of a square of numbers without a header, which
// count from 0 or from 1. It returns nil for any other square.
func (r *reader) numbering(rows []row) []string {
	least, most := len(rows), 0
	for _, row := range rows {
		for _, cell := range row.cells {
			number, err := strconv.Atoi(cell)
			if err != nil {
				return nil
			}
			least, most = min(least, number), max(most, number)
		}
	}
	if least > 0 && most < len(rows) {
		r.fail(rows[0].line, "the table has no header, and its elements may count from 0 or from 1", "list them on a first line")
	}
	if least < 0 || most > len(rows) {
		return nil
	}
	elements := make([]string, len(rows))
	for i := range elements {
		elements[i] = strconv.Itoa(min(least, 1) + i)
	}
	r.note("the table has no header, so its elements were taken to be %s to %s", elements[0], elements[len(rows)-1])
	return elements
}
