package site

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/prose/dom"
)

func implication(premise, conclusion logic.Literal) logic.Statement {
	return logic.Statement{Premise: logic.Side{Literals: []logic.Literal{premise}}, Conclusion: logic.Side{Literals: []logic.Literal{conclusion}}}
}

func (p *page) attribute(e *entry) *dom.Node {
	a := int32(e.number)
	var dual *dom.Node
	if p.duals != nil && p.duals[a] == a {
		dual = muted("It is its own dual.")
	} else if p.duals != nil && p.duals[a] >= 0 {
		dual = muted("Its dual is ", p.link(p.attributes[p.duals[a]]), ".")
	}
	return dom.Group(p.heading(e, dual), e.text, p.implications(a), p.mentions(e), p.holders(a), p.questionsAbout(a))
}

func (p *page) implications(a int32) *dom.Node {
	o := &p.order
	if o.classOf[a] < 0 {
		impossible := logic.Statement{Premise: logic.Side{Literals: []logic.Literal{logic.Has(a)}}, Conclusion: logic.Side{Any: true}}
		return dom.E("p", dom.Class("callout warn"), "By the rules nothing has this attribute. ", p.linkTo(p.question(impossible), "See the proof."))
	}
	class := o.classes[o.classOf[a]].members
	others := func(attributes []int32) []int32 {
		return slices.DeleteFunc(slices.Clone(attributes), func(b int32) bool { return o.classOf[b] == o.classOf[a] })
	}
	given, denied := asking("ask", "q", p.typed(logic.Has(a))), asking("ask", "q", p.typed(logic.Lacks(a)))
	excluded := p.attributePart("Rules out", o.excludes[a], given)
	if o.lacksExcludes {
		excluded = dom.E("p", p.linkTo(given, "See what it rules out."))
	}
	return dom.Group(p.neighbourhood(a),
		p.attributePart("Equivalent to", slices.DeleteFunc(slices.Clone(class), func(b int32) bool { return b == a }), given),
		p.attributePart("Implies", others(o.implies[a]), given),
		p.attributePart("Implied by", others(o.impliedBy[a]), denied),
		excluded)
}

func (p *page) mentions(e *entry) *dom.Node {
	if len(e.mentions) == 0 {
		return nil
	}
	shown, more := some(p, e.mentions, asking("search", "q", e.Name))
	table := dom.E("table", dom.Class("list"))
	for _, rule := range shown {
		table.Add(p.ruleRow(rule))
	}
	return part("Rules", len(e.mentions), table, more)
}

// holders lists the examples by whether they have an attribute.
func (p *page) holders(a int32) *dom.Node {
	if len(p.examples) == 0 {
		return nil
	}
	all := part(p.examples[0].section.heading, -1)
	add := func(summary, pattern string, open bool, matching []int32) {
		named, _ := slices.BinarySearch(matching, int32(len(p.examples))) // the rest are non-implications
		if named == 0 {
			return
		}
		rest := asking("find", "q", pattern)
		shown, more := some(p, pick(p.examples, matching[:named]), rest)
		list := dom.E("ul", dom.Class("index"))
		for _, x := range shown {
			list.Add(dom.E("li", p.link(x)))
		}
		details := dom.E("details", dom.E("summary", summary, " ", dom.E("span", dom.Class("count"), number(named))), list, more)
		if open {
			details.Set("open", "")
		}
		all.Add(details)
	}
	has, lacks := logic.Has(a), logic.Lacks(a)
	add("That have it", p.typed(has), true, p.known.Matching([]logic.Literal{has}, nil))
	add("That lack it", p.typed(lacks), false, p.known.Matching([]logic.Literal{lacks}, nil))
	add("Of which it is unknown", "?"+p.typed(has), false, p.known.Matching(nil, []int32{a}))
	return all
}
