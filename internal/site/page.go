package site

import (
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/prose"
	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/kbase/kbase/internal/source"
)

// A page is one HTML file while it is made. All its addresses are relative, so a site
// works under any path, and without a server.
type page struct {
	*worker
	path  string
	title string
	head  *dom.Node
	most  int // how many items of a list are shown

	showsWhole bool // no side of a rule is cut short
}

// mostListed is less in a large base, whose site would otherwise take gigabytes.
func (s *Site) mostListed() int {
	if len(s.attributes) > 1000 {
		return 64
	}
	return 512
}

func (w *worker) newPage(path, title string) *page {
	return &page{worker: w, path: path, title: title, head: dom.Group(), most: w.mostListed()}
}

// address returns that of a path from the site's root.
func (p *page) address(path string) string {
	folder, _, nested := strings.Cut(p.path, "/")
	if !nested {
		return path
	}
	if name, beside := strings.CutPrefix(path, folder+"/"); beside {
		return name
	}
	return "../" + path
}

func (p *page) linkTo(path string, content ...any) *dom.Node {
	return dom.E("a", dom.A("href", p.address(path))).Add(content...)
}

func (p *page) link(e *entry) *dom.Node { return p.linkTo(e.path, e.title) }

// asking returns the path of a page of the script, with pairs of parameters and values.
func asking(tool string, parameters ...string) string {
	values := url.Values{}
	for pair := range slices.Chunk(parameters, 2) {
		values.Set(pair[0], pair[1])
	}
	return tool + ".html?" + values.Encode()
}

// script adds scripts of the folder assets, which run when the page has been read.
func (p *page) script(names ...string) {
	for _, name := range names {
		p.head.Add(dom.E("script", dom.A("defer", ""), dom.A("src", p.address("assets/"+name+".js"))))
	}
}

// html returns the whole page around its content. It is valid until the worker's next.
func (p *page) html(content ...any) []byte {
	title := prose.AsText(p.Site.title)
	if p.title != "" {
		title = p.title + " · " + title
	}
	meta := func(name, content string) *dom.Node {
		return dom.E("meta", dom.A("name", name), dom.A("content", content))
	}
	document := dom.E("html", dom.A("lang", "en"),
		dom.E("head", dom.E("meta", dom.A("charset", "utf-8")),
			meta("viewport", "width=device-width, initial-scale=1"), meta("color-scheme", "light dark"), meta("generator", "kbase"),
			dom.E("title", title),
			dom.E("link", dom.A("rel", "icon"), dom.A("href", p.address("assets/icon.svg"))),
			dom.E("link", dom.A("rel", "stylesheet"), dom.A("href", p.address("assets/style.css"))),
			dom.E("script", dom.A("src", p.address("assets/frame.js"))), p.head),
		dom.E("body", dom.E("a", dom.Class("button skip"), dom.A("href", "#main_"), "Skip to the content"),
			p.masthead(), "\n", dom.E("main", dom.A("id", "main_")).Add(content...)))
	p.buffer = append(document.AppendHTML(append(p.buffer[:0], "<!doctype html>\n"...)), '\n')
	return p.buffer
}

func (p *page) masthead() *dom.Node {
	nav := dom.E("nav", dom.A("aria-label", "Sections"))
	add := func(path, label string) {
		link := p.linkTo(path, label)
		if strings.HasPrefix(p.path, strings.TrimSuffix(path, "index.html")) {
			link.Set("aria-current", "true")
		}
		nav.Add(link)
	}
	for _, entries := range p.sections() {
		add(listPath(entries[0].section.folder, 0), entries[0].section.heading)
	}
	if p.order.hasArrows {
		add("diagram.html", "Diagram")
	}
	add("ask.html", "Ask")
	if p.open.total > 0 {
		add("open.html", "Open questions")
	}
	if len(p.works) > 0 {
		add(listPath("bibliography", 0), "Bibliography")
	}
	return dom.E("header", dom.Class("masthead"), p.linkTo("index.html", dom.Class("brand"), dom.E("span", p.Site.title)),
		dom.E("form", dom.A("action", p.address("search.html")), dom.A("role", "search"), dom.Class("scripted"),
			dom.E("input", dom.A("type", "search"), dom.A("name", "q"), dom.A("placeholder", "Search"), dom.A("aria-label", "Search"))),
		nav)
}

// part returns a section of a page with a heading and, unless that is negative, a count.
func part(heading string, count int, content ...any) *dom.Node {
	h := dom.E("h2", heading)
	if count >= 0 {
		h.Add(" ", dom.E("span", dom.Class("count"), number(count)))
	}
	return dom.E("section", h).Add(content...).Add("\n")
}

func muted(content ...any) *dom.Node { return dom.E("p", dom.Class("muted")).Add(content...) }

// some returns as many of the items as the page shows, and a link to the rest, or nil.
func some[T any](p *page, items []T, rest string) ([]T, *dom.Node) {
	if len(items) <= p.most || rest == "" {
		return items, nil
	}
	return items[:p.most], dom.E("p", p.linkTo(rest, "and ", number(len(items)-p.most), " more"))
}

// index lists entries in columns.
func (p *page) index(entries []*entry, rest string) *dom.Node {
	shown, more := some(p, entries, rest)
	list := dom.E("ul", dom.Class("index"))
	for _, e := range shown {
		list.Add(dom.E("li", p.link(e)))
	}
	return dom.Group(list, more)
}

func pick(entries []*entry, numbers []int32) []*entry {
	picked := make([]*entry, len(numbers))
	for i, n := range numbers {
		picked[i] = entries[n]
	}
	return picked
}

func joined[T any](items []T, separator any, show func(T) *dom.Node) *dom.Node {
	all := dom.Group()
	for i, item := range items {
		if i > 0 {
			all.Add(separator)
		}
		all.Add(show(item))
	}
	return all
}

func dotted(nodes []*dom.Node) *dom.Node {
	return joined(nodes, " · ", func(n *dom.Node) *dom.Node { return n })
}

func aliases(e *entry) *dom.Node {
	return joined(e.Aliases, ", ", func(alias string) *dom.Node { return dom.E("bdi", alias) })
}

func number(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

// typed returns a literal as a reader would type it.
func (s *Site) typed(l logic.Literal) string {
	name := string(source.AppendOperand(nil, s.attributes[l.Attribute()].Name))
	if l.Negative() {
		return "not " + name
	}
	return name
}

// heading returns the top of an entry's page: all that it is called.
func (p *page) heading(e *entry, under ...any) *dom.Node {
	var names []*dom.Node
	if e.Name != prose.AsText(e.title) {
		names = append(names, dom.E("code", e.Name)) // as it is typed in a question
	}
	if len(e.Aliases) > 0 {
		names = append(names, dom.Group("Also called ", aliases(e)))
	}
	header := dom.E("header", dom.Class("heading"), dom.E("h1", e.title)).Add(under...)
	if len(names) > 0 {
		header.Add(muted(dotted(names)))
	}
	return header
}

// pageBudget is what is left of 150 KB beside the files that every page loads.
var pageBudget = sync.OnceValue(func() int {
	return 150_000 - len(styleSheet()) - len(bundle("site/frame.js")) - len(embedded("icon.svg"))
})

// entryPage shortens the lists of a page until it is light enough. Prose is never cut.
func (w *worker) entryPage(e *entry) []byte {
	for most := w.mostListed(); ; most /= 2 {
		p := w.newPage(e.path, e.titleText)
		p.most = most
		var content *dom.Node
		switch e.section {
		case attributeSection:
			content = p.attribute(e)
		case ruleSection, nonImplicationSection:
			content = p.rule(e)
		default:
			content = p.example(e)
		}
		if html := p.html(content); len(html) <= pageBudget() || most <= 16 {
			return html
		}
	}
}
