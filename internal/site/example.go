package site

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/prose/dom"
)

func (p *page) example(e *entry) *dom.Node {
	var has, lacks []logic.Literal
	stated, known := e.literals(), p.known.Literals(e.number)
	for _, l := range known {
		if _, isStated := slices.BinarySearch(stated, l); isStated && !p.context {
			continue
		} else if l.Negative() {
			lacks = append(lacks, l)
		} else {
			has = append(has, l)
		}
	}
	all := asking("ask", "of", e.shortestName())
	content := dom.Group(p.heading(e), e.text)
	if p.context {
		return content.Add(p.attributePart("Has", attributesOf(has), all), p.attributePart("Lacks", attributesOf(lacks), all))
	}
	unknown := p.known.Unknown(e.number)
	var tally, parts []*dom.Node
	add := func(kind, heading string, n int, list *dom.Node) {
		if n > 0 { // no attribute's anchor ends in an underscore
			tally = append(tally, dom.E("a", dom.A("href", "#"+kind+"_"), number(n), " ", kind))
			parts = append(parts, part(heading, n, dom.A("id", kind+"_"), list))
		}
	}
	add("stated", "Stated traits", len(stated), p.statedTraits(e, all))
	add("deduced", "Deduced traits", len(has)+len(lacks), p.deducedTraits(e, stated, has, lacks, all))
	add("unknown", "Unknown traits", len(unknown), p.index(pick(p.attributes, unknown), all))
	return content.Add(dom.E("div", dom.Class("row tally"), dom.A("data-filter", "Find a trait"), muted(dotted(tally))), parts)
}

// shortestName keeps short the addresses of which a page has hundreds.
func (e *entry) shortestName() string {
	return slices.MinFunc(append([]string{e.Name}, e.Aliases...), func(x, y string) int { return len(x) - len(y) })
}

func attributesOf(literals []logic.Literal) []int32 {
	attributes := make([]int32, len(literals))
	for i, l := range literals {
		attributes[i] = l.Attribute()
	}
	return attributes
}

// attributePart returns a part that lists attributes, or nil if there are none.
func (p *page) attributePart(heading string, attributes []int32, rest string) *dom.Node {
	if len(attributes) == 0 {
		return nil
	}
	return part(heading, len(attributes), p.index(pick(p.attributes, attributes), rest))
}

// traitRow starts the row of a trait. The style sheet puts a tick or a cross before it.
func (p *page) traitRow(l logic.Literal) *dom.Node {
	row := dom.E("tr", dom.A("id", p.attributes[l.Attribute()].anchor()), dom.E("th", p.literal(l)))
	if l.Negative() {
		row.Add(dom.Class("no"))
	}
	return row
}

func (p *page) statedTraits(e *entry, rest string) *dom.Node {
	table := dom.E("table", dom.Class("traits stated"))
	var bare []logic.Literal
	for i, traits := range e.stated {
		text := e.statedTexts[i]
		if len(text.Children) == 0 {
			bare = append(bare, traits.Traits...)
			continue
		}
		for j, l := range traits.Traits {
			if j > 0 {
				text = muted("Stated with ", p.traitLink(traits.Traits[0]), ".")
			}
			table.Add(p.traitRow(l).Add(dom.E("td", text)))
		}
	}
	slices.Sort(bare)
	shown, more := some(p, bare, rest)
	for _, l := range shown {
		table.Add(p.traitRow(l).Add(dom.E("td")))
	}
	return dom.Group(table, more)
}

// traitLink leads to a trait's row on the same page.
func (p *page) traitLink(l logic.Literal) *dom.Node {
	a := p.attributes[l.Attribute()]
	return dom.E("a", dom.A("href", "#"+a.anchor()), negation(l), a.title)
}

// deducedTraits gives each trait the last step of its proof, which cites other rows. So
// every proof can be followed without a script, and a page grows only with its traits.
func (p *page) deducedTraits(e *entry, stated, has, lacks []logic.Literal, rest string) *dom.Node {
	shownHas, moreHas := some(p, has, rest)
	shownLacks, moreLacks := some(p, lacks, rest)
	isCut := moreHas != nil || moreLacks != nil || len(stated) > p.most
	cite := p.traitLink
	if isCut { // the row may be missing
		cite = p.literal
	}
	tables := map[bool]*dom.Node{false: dom.E("table", dom.Class("traits deduced")), true: dom.E("table", dom.Class("traits deduced"))}
	for l, proof := range p.prover.Traits(stated, slices.Concat(shownHas, shownLacks)) {
		proofLink := p.linkTo(asking("ask", "of", e.shortestName(), "is", p.attributes[l.Attribute()].shortestName()), "proof")
		tables[l.Negative()].Add(p.traitRow(l).Add(dom.E("td", p.lastStep(proof, cite)), dom.E("td", proofLink)))
	}
	return dom.Group(tables[false], moreHas, tables[true], moreLacks)
}

func (p *page) lastStep(proof *logic.Proof, cite func(logic.Literal) *dom.Node) *dom.Node {
	const mostCited = 12
	if n := len(proof.Steps); n > 0 && proof.Steps[n-1].Kind == logic.ByRule && len(proof.Steps[n-1].From) <= mostCited {
		last := proof.Steps[n-1]
		reason := dom.Group("by ", p.source(last.Source))
		if len(last.From) > 0 {
			reason.Add(" from ", joined(last.From, ", ", func(step int32) *dom.Node { return cite(proof.Steps[step].Literals[0]) }))
		}
		return reason
	}
	if len(proof.Sources)+len(proof.Stated) > 2*mostCited {
		return dom.Group("by ", counted(len(proof.Sources), "rule"))
	}
	reason := dom.Group("by ", joined(proof.Sources, ", ", p.source))
	if len(proof.Stated) > 0 {
		reason.Add(" from ", joined(proof.Stated, ", ", cite))
	}
	return reason
}
