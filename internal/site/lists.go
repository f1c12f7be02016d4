package site

import (
	"fmt"
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/prose"
	"github.com/kbase/kbase/internal/prose/dom"
)

const rowsPerPage = 1000

func listPath(folder string, page int) string {
	if page == 0 {
		return folder + "/index.html"
	}
	return fmt.Sprintf("%s/index%d.html", folder, page+1)
}

// paged returns the pages of a table with n rows. top gives what stands above it.
func (s *Site) paged(folder, heading string, n int, top func(*page) *dom.Node, row func(p *page, i int) *dom.Node) (files []file) {
	pages := (n + rowsPerPage - 1) / rowsPerPage
	for at := range pages {
		files = append(files, file{listPath(folder, at), true, func(w *worker) []byte {
			p := w.newPage(listPath(folder, at), heading)
			table := dom.E("table", dom.Class("list "+folder))
			for i := at * rowsPerPage; i < min(n, (at+1)*rowsPerPage); i++ {
				table.Add(row(p, i), "\n")
			}
			tools := dom.E("div", dom.Class("row"), dom.A("data-filter", "Filter this list"), top(p))
			return p.html(dom.E("h1", heading, " ", dom.E("span", dom.Class("count"), number(n))), tools, dom.E("section", table), p.pager(folder, at, pages))
		}})
	}
	return files
}

// pager links to the first and last pages, and to those at 1, 2, 4 and so on from this one.
func (p *page) pager(folder string, at, pages int) *dom.Node {
	if pages == 1 {
		return nil
	}
	nav := dom.E("nav", dom.Class("row"), dom.A("aria-label", "Pages"), "Page")
	for i := range pages {
		switch distance := max(i-at, at-i); {
		case distance == 0:
			nav.Add(p.linkTo(listPath(folder, i), dom.A("aria-current", "page"), number(i+1)))
		case i == 0 || i == pages-1 || distance&(distance-1) == 0:
			nav.Add(p.linkTo(listPath(folder, i), number(i+1)))
		}
	}
	return nav
}

func (s *Site) lists(entries []*entry) []file {
	in := entries[0].section
	isExamples := in == exampleSection || in == objectSection
	top := func(p *page) *dom.Node {
		if isExamples {
			return p.linkTo("find.html", dom.Class("scripted"), "Search by what they have and lack")
		}
		return nil
	}
	return s.paged(in.folder, in.heading, len(entries), top, func(p *page, i int) *dom.Node {
		e := entries[i]
		if in == ruleSection || in == nonImplicationSection {
			return p.ruleRow(e)
		}
		row := dom.E("tr", dom.E("th", p.link(e)), dom.E("td", dom.Class("muted"), aliases(e)))
		if in == exampleSection {
			row.Add(dom.E("td", dom.Class("muted tight"), number(len(s.known.Unknown(i))), " unknown"))
		}
		return row
	})
}

func (p *page) bibliographyRow(i int) *dom.Node {
	const mostCiting = 6
	w := p.works[i]
	cell := dom.E("td", prose.Work(w.Reference, dom.E("cite", w.title)))
	if len(w.citedBy) > 0 {
		citing := muted("Cited at ", joined(w.citedBy[:min(len(w.citedBy), mostCiting)], ", ", p.link))
		if more := len(w.citedBy) - mostCiting; more > 0 {
			citing.Add(" and ", p.linkTo(asking("search", "q", w.Label), number(more), " more"))
		}
		cell.Add(citing)
	}
	return dom.E("tr", cell)
}

// overviews returns the pages that are about the whole base.
func (s *Site) overviews() []file {
	files := s.paged("bibliography", "Bibliography", len(s.works), func(*page) *dom.Node { return nil }, (*page).bibliographyRow)
	add := func(path, title string, content func(*page) []byte) {
		files = append(files, file{path, true, func(w *worker) []byte { return content(w.newPage(path, title)) }})
	}
	tool := func(name, title string, data ...string) {
		add(name+".html", title, func(p *page) []byte {
			p.script(slices.Concat([]string{"data"}, data, []string{"tools"})...)
			return p.html(dom.E("h1", title), dom.E("div", dom.A("id", "tool"), dom.A("data-tool", name), dom.Class("stack"), dom.A("data-sample", s.sample(name))),
				dom.E("noscript", dom.E("p", "This page needs JavaScript. The pages of attributes, examples and rules do not.")))
		})
	}
	add("index.html", "", (*page).startPage)
	tool("ask", "Ask")
	tool("search", "Search", "texts")
	if len(s.examples) > 0 {
		tool("find", "Find "+s.examples[0].section.folder)
	}
	if s.order.hasArrows {
		add("diagram.html", "Diagram", (*page).diagramPage)
	}
	if s.open.total > 0 {
		add("open.html", "Open questions", (*page).openPage)
	}
	return files
}

// sample returns what a reader might type into a tool, with the names that the rules mention most.
func (s *Site) sample(tool string) string {
	if len(s.attributes) < 3 || tool == "search" {
		return ""
	}
	weight := func(e *entry) int { return len(e.mentions) * 100 / (len(e.Name) + 10) }
	best := slices.SortedStableFunc(slices.Values(s.attributes), func(x, y *entry) int { return weight(y) - weight(x) })
	name := func(i int) string { return s.typed(logic.Has(int32(best[i].number))) }
	if tool == "find" {
		return name(0) + ", not " + name(1)
	}
	return name(0) + ", " + name(1) + " -> " + name(2)
}

func (p *page) startPage() []byte {
	figures := dom.E("div", dom.Class("figures"))
	figure := func(path string, n int, noun string) {
		figures.Add(p.linkTo(path, dom.Class("card"), dom.E("span", dom.Class("figure"), number(n)), counted(n, noun)[len(number(n)):]))
	}
	for _, entries := range p.sections() {
		figure(listPath(entries[0].section.folder, 0), len(entries), entries[0].section.noun)
	}
	if p.open.total > 0 {
		figure("open.html", p.open.total, "open question")
	}
	form := func(tool, label, action string) *dom.Node {
		input := dom.E("input", dom.A("name", "q"), dom.Class("code grow"), dom.A("aria-label", label), dom.A("placeholder", p.sample(tool)),
			dom.A("autocapitalize", "off"), dom.A("spellcheck", "false"))
		return dom.E("form", dom.A("action", tool+".html"), dom.Class("card stack"), dom.E("h2", label), dom.E("div", dom.Class("row"), input, dom.E("button", dom.Class("primary"), action)))
	}
	forms := dom.E("div", dom.Class("columns scripted"), form("ask", "Does it follow?", "Ask"))
	if len(p.examples) > 0 {
		forms.Add(form("find", "Is there an "+p.examples[0].section.noun+"?", "Find"))
	}
	content := dom.Group(dom.E("h1", p.Site.title))
	if len(p.readme.Children) > 0 {
		content.Add(dom.E("div", dom.Class("prose"), p.readme))
	}
	content.Add(figures, forms, p.smallDiagram())
	if ranked := p.open.ranked; len(ranked) > 0 {
		content.Add(part("Best open questions", -1, p.questions(ranked[:min(len(ranked), fewQuestions)])))
	}
	return p.html(content)
}
