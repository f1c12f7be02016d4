package site

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/diagram"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/prose/dom"
)

// How many boxes are drawn: beside an attribute in each direction, on the start page, and at all.
const (
	mostNeighbours = 6
	fewBoxes       = 30
	mostBoxes      = 400
)

// draw returns the diagram of some classes, in which an attribute may be marked.
func (p *page) draw(classes []int32, marked int32) *dom.Node {
	var d diagram.Implications
	boxOf := map[int32]int{}
	for _, c := range classes {
		var box []diagram.Name
		for _, a := range p.order.classes[c].members {
			e := p.attributes[a]
			name := diagram.Name{Name: e.Name, Title: e.titleText, Link: p.address(e.path), Marked: a == marked}
			if box = append(box, name); name.Marked { // a large box shows only its first names
				box[0], box[len(box)-1] = name, box[0]
			}
		}
		boxOf[c], d.Boxes = len(d.Boxes), append(d.Boxes, box)
	}
	for _, c := range classes {
		for _, above := range p.order.classes[c].above {
			if to, drawn := boxOf[above]; drawn {
				converse := implication(logic.Has(p.order.classes[above].members[0]), logic.Has(p.order.classes[c].members[0]))
				d.Arrows = append(d.Arrows, diagram.Arrow{From: boxOf[c], To: to, Open: !p.context && len(p.known.Refuting(converse)) == 0})
			}
		}
	}
	d.Layout(p.job)
	var svg strings.Builder
	d.SVG(&svg)
	return dom.E("div", dom.Class("drawing"), dom.A("tabindex", "0"), dom.Markup(svg.String()))
}

// neighbourhood draws an attribute with what is next to it, preferring what the rules mention most.
func (p *page) neighbourhood(a int32) *dom.Node {
	own := p.order.classOf[a]
	above, below := p.order.classes[own].above, p.order.classes[own].below
	if len(above)+len(below) == 0 {
		return nil
	}
	mentions := func(c int32) int { return len(p.attributes[p.order.classes[c].members[0]].mentions) }
	chief := func(classes []int32) []int32 {
		classes = slices.SortedStableFunc(slices.Values(classes), func(x, y int32) int { return cmp.Compare(mentions(y), mentions(x)) })
		return classes[:min(len(classes), mostNeighbours)]
	}
	drawn := slices.Concat(chief(below), []int32{own}, chief(above))
	figure := dom.E("figure", p.draw(drawn, a))
	if neighbours := len(above) + len(below); len(drawn)-1 < neighbours {
		figure.Add(dom.E("figcaption", dom.Class("muted hint"), number(len(drawn)-1), " of its ", number(neighbours), " neighbours are drawn. The lists below have all."))
	}
	return figure
}

// connected returns the classes that have an arrow.
func (o *order) connected() (classes []int32) {
	for c, class := range o.classes {
		if len(class.above)+len(class.below) > 0 {
			classes = append(classes, int32(c))
		}
	}
	return classes
}

// smallDiagram returns the whole diagram if it fits on the start page.
func (p *page) smallDiagram() *dom.Node {
	classes := p.order.connected()
	if len(classes) == 0 || len(classes) > fewBoxes {
		return nil
	}
	return dom.E("figure", p.draw(classes, -1))
}

func (p *page) diagramPage() []byte {
	lead := muted("Equivalent attributes share a box, and an arrow is an implication that passes through no other box. ")
	header := dom.E("header", dom.Class("heading"), dom.E("h1", p.title), lead)
	classes := p.order.connected()
	if len(classes) > mostBoxes {
		lead.Add("With ", number(len(classes)), " boxes the whole is too large to read. ",
			p.linkTo(listPath(attributeSection.folder, 0), "Each attribute's page"), " draws what is next to it.")
		return p.html(header)
	}
	p.script("data", "tools")
	return p.html(header, dom.E("div", dom.A("id", "tool"), dom.A("data-tool", "diagram"), dom.Class("stack"), p.draw(classes, -1)))
}
