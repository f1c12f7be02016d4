package site

import (
	"strings"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/prose"
	"github.com/kbase/kbase/internal/prose/dom"
)

// spell writes a statement as text, given the way to write a literal and the arrow.
func spell(s logic.Statement, arrow, and string, literal func(logic.Literal) string) string {
	side := func(side logic.Side) string {
		parts := make([]string, len(side.Literals))
		for i, l := range side.Literals {
			parts[i] = literal(l)
		}
		switch {
		case side.Any && len(parts) == 0:
			return "false"
		case side.Any:
			return strings.Join(parts, " or ")
		}
		return strings.Join(parts, and)
	}
	return strings.TrimSpace(side(s.Premise) + arrow + groupWords(s) + side(s.Conclusion))
}

func groupWords(s logic.Statement) string {
	if s.Group == 0 {
		return ""
	}
	return s.Group.String() + " of "
}

// ruleInWords returns what an entry says, for the address of one that has no label.
func (s *Site) ruleInWords(e *entry) string {
	arrow := " implies "
	switch {
	case e.section == nonImplicationSection:
		arrow = " does not imply "
	case e.Both:
		arrow = " iff "
	case len(e.Premise.Literals) == 0 && !e.Premise.Any:
		arrow = " always "
	}
	return spell(e.Statement, arrow, " and ", s.typed)
}

// question returns the path at which the script answers whether a statement follows.
func (s *Site) question(statement logic.Statement) string {
	arrow := " -> "
	if statement.Both {
		arrow = " <-> "
	}
	return asking("ask", "q", spell(statement, arrow, ", ", s.typed))
}

func negation(l logic.Literal) *dom.Node {
	if l.Negative() {
		return dom.E("span", dom.Class("not"), "not ")
	}
	return nil
}

func (p *page) literal(l logic.Literal) *dom.Node {
	return dom.Group(negation(l), p.link(p.attributes[l.Attribute()]))
}

func keyword(word string) *dom.Node { return dom.E("span", dom.Class("keyword"), word) }

// statement shows a rule as the script's showRule does. With denied it is a non-implication.
func (p *page) statement(s logic.Statement, denied bool) *dom.Node {
	side := func(side logic.Side) *dom.Node {
		// A long list is whole on its rule's own page.
		shown, rest := side.Literals, dom.Group()
		if most := p.most / 16; len(shown) > max(most, 8) && !p.showsWhole {
			shown = shown[:max(most, 8)]
			rest.Add(" ", keyword("and "+number(len(side.Literals)-len(shown))+" more"))
		}
		switch {
		case len(shown) == 0 && side.Any:
			return dom.E("span", dom.Class("not"), "false")
		case len(shown) == 0:
			return keyword("true")
		case side.Any:
			return joined(shown, keyword(" or "), p.literal).Add(rest)
		}
		return joined(shown, ", ", p.literal).Add(rest)
	}
	arrow := "→"
	if denied {
		arrow = "↛"
	} else if s.Both {
		arrow = "↔"
	}
	shown := dom.E("span", dom.Class("rule"))
	group := groupWords(s)
	if group == "" || len(s.Premise.Literals) > 0 || s.Premise.Any {
		shown.Add(side(s.Premise), " ", dom.E("span", dom.Class("arrow"), arrow), " ")
	}
	if group != "" {
		shown.Add(keyword(group))
	}
	return shown.Add(side(s.Conclusion))
}

func (p *page) statementOf(e *entry) *dom.Node {
	return p.statement(e.Statement, e.section == nonImplicationSection)
}

func (p *page) ruleRow(e *entry) *dom.Node {
	return dom.E("tr", dom.E("td", dom.Class("cited"), p.citation(e)), dom.E("td", p.statementOf(e), subtitle(e)))
}

// citation links to a rule by its label, even if it has a title, which may be long.
func (p *page) citation(e *entry) *dom.Node {
	if e.Name != "" {
		return p.linkTo(e.path, e.Name)
	}
	return p.linkTo(e.path, e.section.noun, " ", number(e.number+1))
}

func subtitle(e *entry) *dom.Node {
	if prose.TitleOf(e.Prose) == "" {
		return nil
	}
	return dom.Group(" ", dom.E("span", dom.Class("note"), e.title))
}

// source cites a source of the theory, which is a rule or its dual.
func (p *page) source(source int32) *dom.Node {
	rule, dual := p.theory.Rule(source)
	if dual {
		return dom.Group("the dual of ", p.citation(p.rules[rule]))
	}
	return p.citation(p.rules[rule])
}

func (p *page) rule(e *entry) *dom.Node {
	p.showsWhole = true
	statement := p.statementOf(e)
	p.showsWhole = false
	p.title = prose.AsText(statement)
	if e.Name != "" {
		p.title = e.Name + ": " + p.title
	}
	content := dom.Group(dom.E("header", dom.Class("heading"), dom.E("p", dom.Class("kicker"), p.kicker(e)), dom.E("h1", dom.Class("statement"), statement)), e.text)
	if e.section == nonImplicationSection {
		content.Add(muted("Something has the left side and lacks the right, although no example of it is named here."))
		return content.Add(p.converse(e.Statement))
	}
	if dual, paired := e.Dual(p.duals); paired {
		content.Add(part("Dual", -1, dom.E("p", dom.Class("question"), p.statement(dual, false))))
	}
	return content.Add(p.converse(e.Statement))
}

func (p *page) kicker(e *entry) *dom.Node {
	kicker := dom.Group(strings.ToUpper(e.section.noun[:1]), e.section.noun[1:], " ")
	if e.Name == "" {
		kicker.Add(number(e.number + 1))
	}
	if kicker.Add(e.Name); subtitle(e) != nil {
		kicker.Add(": ", e.title)
	}
	return kicker
}

func (p *page) converse(rule logic.Statement) *dom.Node {
	switch {
	case rule.Both:
		return part("Converse", -1, dom.E("p", "The rule holds in both directions."))
	case rule.Group != 0:
		return nil
	}
	converse := rule.Converse()
	var badge, reason *dom.Node
	refuting := p.known.Refuting(converse)
	if len(refuting) > 0 {
		badge, reason = dom.E("span", dom.Class("badge bad"), "Refuted"), p.refutation(converse, refuting)
	} else if proof := p.prover.Prove(converse); proof == nil {
		badge = dom.E("span", dom.Class("badge warn"), "Open")
		reason = dom.E("p", "The rules do not give it, and no example refutes it.")
	} else if badge = dom.E("span", dom.Class("badge good"), "Follows"); len(proof.Sources) == 0 {
		reason = dom.E("p", "It holds by logic alone.")
	} else {
		shown, more := some(p, proof.Sources, p.question(converse))
		reason = dom.Group(dom.E("p", "By ", joined(shown, ", ", p.source), ". ", p.linkTo(p.question(converse), "See the proof.")), more)
	}
	return part("Converse", -1, dom.E("p", dom.Class("verdict question"), badge, " ", p.statement(converse, false)), reason)
}

func (p *page) refutation(s logic.Statement, refuting []int32) *dom.Node {
	witnesses := make([]*entry, len(refuting))
	for i, x := range refuting {
		witnesses[i] = p.witness(x)
	}
	return dom.Group(dom.E("p", "By ", counted(len(refuting), "counterexample"), ". ", p.linkTo(p.question(s), dom.Class("scripted"), "See why.")), p.index(witnesses, p.question(s)))
}
