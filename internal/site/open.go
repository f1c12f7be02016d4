package site

import (
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/prose/dom"
)

// How many open questions are shown, and how many may be ranked to find them.
const (
	mostQuestions = 200
	fewQuestions  = 5
	mostRanked    = 250_000
)

type openQuestions struct {
	total  int
	ranked []logic.Question
	about  map[int32][]logic.Question // the first few that mention an attribute
}

// findOpen finds none where nothing could refute a rule, since then all that does not follow would be open.
func (s *Site) findOpen() (open openQuestions) {
	if s.context || s.known.Len() == 0 {
		return open
	}
	scope := logic.Scope{Signed: true, Duals: s.duals}
	if open.total = int(s.theory.CountOpen(s.job, s.known, scope)); open.total > mostRanked {
		return open
	}
	open.ranked, open.about = s.theory.Open(s.job, s.known, scope), map[int32][]logic.Question{}
	for _, q := range open.ranked {
		for _, a := range [...]int32{q.Premise.Attribute(), q.Conclusion.Attribute()} {
			if len(open.about[a]) < fewQuestions {
				open.about[a] = append(open.about[a], q)
			}
		}
	}
	return open
}

func (p *page) questions(questions []logic.Question) *dom.Node {
	figure := func(tag string, content any) *dom.Node { return dom.E(tag, dom.Class("tight"), content) }
	table := dom.E("table", dom.Class("list"), dom.E("tr", dom.E("th", "Question"), figure("th", "If true"), figure("th", "If false"), dom.E("td")))
	for _, q := range questions {
		rule := implication(q.Premise, q.Conclusion)
		table.Add(dom.E("tr", dom.E("td", p.statement(rule, false)), figure("td", number(q.IfTrue)), figure("td", number(q.IfFalse)),
			figure("td", p.linkTo(p.question(rule), dom.Class("scripted"), "Ask"))))
	}
	return dom.Group(table, dom.E("p", dom.Class("muted hint"), "The figures count the open questions that a proof, or a counterexample, would settle."))
}

func (p *page) questionsAbout(a int32) *dom.Node {
	if len(p.open.about[a]) == 0 {
		return nil
	}
	return part("Best open questions", -1, p.questions(p.open.about[a]))
}

func (p *page) openPage() []byte {
	lead := muted("Of the implications between two attributes, or their negations, ", number(p.open.total), " neither follow from the rules nor have a counterexample here. ")
	if len(p.open.ranked) == 0 {
		return p.html(dom.E("header", dom.Class("heading"), dom.E("h1", p.title), lead.Add("That is too many to rank.")))
	}
	shown := p.open.ranked[:min(len(p.open.ranked), mostQuestions)]
	lead.Add("Those whose answer would tell the most come first.")
	return p.html(dom.E("header", dom.Class("heading"), dom.E("h1", p.title), lead), dom.E("section", p.questions(shown)))
}
