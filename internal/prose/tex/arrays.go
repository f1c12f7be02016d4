package tex

import (
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/prose/dom"
)

// A layout says how an environment sets its cells.
type layout struct {
	class       string // of the table, for the style sheet
	columns     string // l, c or r for each, repeated as needed; | draws a line
	left, right string
}

func (p *parser) layoutOf(environment string) layout {
	switch strings.TrimSuffix(environment, "*") {
	case "matrix":
		return layout{"matrix", "c", "", ""}
	case "pmatrix":
		return layout{"matrix", "c", "(", ")"}
	case "bmatrix":
		return layout{"matrix", "c", "[", "]"}
	case "Bmatrix":
		return layout{"matrix", "c", "{", "}"}
	case "vmatrix":
		return layout{"matrix", "c", "|", "|"}
	case "Vmatrix":
		return layout{"matrix", "c", "‖", "‖"}
	case "smallmatrix":
		return layout{"small", "c", "", ""}
	case "cases", "dcases":
		return layout{"matrix", "l", "{", ""}
	case "rcases":
		return layout{"matrix", "l", "", "}"}
	case "aligned", "align", "split":
		return layout{"aligned", "rl", "", ""}
	case "gathered", "gather", "equation", "multline":
		return layout{"aligned", "c", "", ""}
	case "array", "subarray":
		columns := strings.ReplaceAll(p.word(environment), " ", "")
		if strings.Trim(columns, "lcr|") != "" || strings.Trim(columns, "|") == "" {
			fail("the columns of an array are l, c, r and |, not %q", columns)
		}
		if environment == "subarray" {
			return layout{"small", columns, "", ""}
		}
		return layout{"matrix", columns, "", ""}
	}
	fail("the environment %s is not known", environment)
	return layout{}
}

// layoutOfLines serves a formula that has \\ or & outside any environment.
func layoutOfLines(rows [][][]atom) layout {
	if slices.ContainsFunc(rows, func(cells [][]atom) bool { return len(cells) > 1 }) {
		return layout{class: "aligned", columns: "rl"}
	}
	return layout{class: "aligned", columns: "c"}
}

// environment reads what follows \begin.
func (p *parser) environment() []atom {
	name := p.word(`\begin`)
	l := p.layoutOf(name)
	defer func(display bool) { p.display = display }(p.display)
	p.display = l.class == "aligned" || name == "dcases"
	table := p.table(p.rows(`\end`), l)
	if end := p.word(`\end`); end != name {
		fail(`\begin{%s} ends with \end{%s}`, name, end)
	}
	if l.left != "" || l.right != "" {
		table = dom.E("mrow", fence(l.left), table, fence(l.right))
	}
	return []atom{{node: table}}
}

// rows reads rows of cells, and the token that closes them. A row that is nil stands for \hline.
func (p *parser) rows(closing token) [][][]atom {
	var rows [][][]atom
	for {
		for closing != "" && p.accept(`\hline`) {
			rows = append(rows, nil)
		}
		cells := [][]atom{p.list()}
		for p.accept("&") {
			cells = append(cells, p.list())
		}
		more := p.accept(`\\`)
		if isBlank := len(cells) == 1 && len(cells[0]) == 0; more || !isBlank || len(rows) == 0 {
			rows = append(rows, cells)
		}
		if !more {
			p.expect(closing)
			return rows
		}
		if p.top() == "[" { // the extra height of a row
			length(strings.Join(p.rawOption(), ""))
		}
	}
}

func (p *parser) table(rows [][][]atom, l layout) *dom.Node {
	table := dom.E("mtable", dom.Class(l.class))
	if p.display {
		table.Set("displaystyle", "true")
	}
	columns := columnClasses(l.columns)
	for i, cells := range rows {
		if cells == nil {
			continue
		}
		var lines string
		if i > 0 && rows[i-1] == nil {
			lines += " line-above"
		}
		if i+2 == len(rows) && rows[i+1] == nil {
			lines += " line-below"
		}
		tr := dom.E("mtr")
		for j, cell := range cells {
			if l.columns == "rl" && j%2 == 1 {
				// Its first operator has its left operand in the cell before.
				cell = append([]atom{{node: dom.E("mi")}}, cell...)
			}
			tr.Add(dom.E("mtd", dom.Class(columns[j%len(columns)]+lines), p.spaced(cell)))
		}
		table.Add(tr)
	}
	return table
}

func columnClasses(columns string) []string {
	var classes []string
	for _, c := range columns {
		if c != '|' {
			classes = append(classes, "align-"+string(c))
		} else if len(classes) > 0 {
			classes[len(classes)-1] += " line-after"
		}
	}
	if columns[0] == '|' {
		classes[0] += " line-before"
	}
	return classes
}
