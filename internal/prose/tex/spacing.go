package tex

import (
	"slices"

	"github.com/kbase/kbase/internal/prose/dom"
)

const thinSpace = "0.1667em"

// row returns atoms as one element.
func (p *parser) row(atoms []atom) *dom.Node {
	if len(atoms) == 1 && atoms[0].operator != nil {
		setSpace(atoms[0].operator, "0", "0")
	}
	nodes := p.spaced(atoms)
	if len(nodes) == 1 {
		return nodes[0]
	}
	return dom.E("mrow", nodes)
}

// spaced returns the nodes of atoms with TeX's spaces between them. A browser spaces an
// operator by its character alone, and so would set "= -1" as it does "x - 1".
func (p *parser) spaced(atoms []atom) []*dom.Node {
	return slices.Concat(p.pieces(atoms)...)
}

// breakable returns rows between which a line may end: after relations, and after commas
// and binary operators where a row has grown long.
func (p *parser) breakable(atoms []atom) []*dom.Node {
	rows := []*dom.Node{dom.E("mrow")}
	for i, piece := range p.pieces(atoms) {
		row := rows[len(rows)-1].Add(piece)
		mayEnd := false
		switch atoms[i].class {
		case relation:
			mayEnd = true
		case binary, punctuation, space:
			mayEnd = len(row.Children) > longFormula/2
		}
		if mayEnd && i+1 < len(atoms) && atoms[i+1].class != relation {
			if mo := atoms[i].operator; mo != nil {
				mo.Set("form", "infix")
			}
			rows = append(rows, dom.E("mrow"))
		}
	}
	return rows
}

// pieces returns each atom's node, with any space that goes before and after it.
func (p *parser) pieces(atoms []atom) [][]*dom.Node {
	pieces := make([][]*dom.Node, len(atoms))
	before := opening
	for i, a := range atoms {
		after := closing
		if next := slices.IndexFunc(atoms[i+1:], func(a atom) bool { return a.class != space }); next >= 0 {
			after = atoms[i+1+next].class
		}
		hasOperands := (before == ordinary || before == closing) && !slices.Contains([]class{relation, closing, punctuation}, after)
		if a.class == binary && !hasOperands {
			a.class = ordinary
		}
		left, right := p.spaceAround(a.class, before, after)
		switch {
		case a.operator == nil:
			pieces[i] = slices.Concat(gapIfAny(left), []*dom.Node{a.node}, gapIfAny(right))
		case isUsualSpace(a, left, right):
			pieces[i] = []*dom.Node{a.node}
		default:
			setSpace(a.operator, left, right)
			pieces[i] = []*dom.Node{a.node}
		}
		if a.class != space {
			before = a.class
		}
	}
	return pieces
}

const (
	mediumSpace = "0.2222em"
	thickSpace  = "0.2778em"
)

func (p *parser) spaceAround(c, before, after class) (left, right string) {
	left, right = "0", "0"
	switch {
	case c == function || c == large:
		if before == ordinary || before == closing {
			left = thinSpace
		}
		if after == ordinary || after == function || after == large {
			right = thinSpace
		}
	case p.script:
	case c == binary:
		left, right = mediumSpace, mediumSpace
	case c == punctuation:
		right = thinSpace
	case c == relation:
		if before != opening && before != relation && before != punctuation {
			left = thickSpace
		}
		if after != closing && after != relation && after != punctuation {
			right = thickSpace
		}
	}
	return left, right
}

// isUsualSpace reports whether browsers give an operator this space unasked, which keeps
// the common formulas short.
func isUsualSpace(a atom, left, right string) bool {
	text := a.operator.Content()
	switch a.class {
	case relation:
		return left == thickSpace && right == thickSpace && text != ":" && text != "|"
	case binary:
		return left == mediumSpace && slices.Contains([]string{"+", "−", "∪", "∩"}, text)
	case punctuation:
		return text == "," && right == thinSpace
	case opening:
		return slices.Contains([]string{"(", "[", "{", "⟨"}, text)
	case closing:
		return slices.Contains([]string{")", "]", "}", "⟩"}, text)
	}
	return false
}

func setSpace(mo *dom.Node, left, right string) {
	mo.Set("lspace", left)
	mo.Set("rspace", right)
}

func gapIfAny(width string) []*dom.Node {
	if width == "0" {
		return nil
	}
	return []*dom.Node{gap(width)}
}
