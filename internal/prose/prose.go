// Package prose renders what maintainers write: Markdown with TeX, [[links]] and
// references. The site and the served page both show its result.
package prose

import (
	"fmt"
	"strings"

	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/kbase/kbase/internal/prose/markup"
	"github.com/kbase/kbase/internal/prose/tex"
)

// A Renderer renders the texts of one knowledge base. Its zero value knows no item.
type Renderer struct {
	Macros tex.Macros
	// Link returns the link to the item with a name, alias or label, or nil if there is none.
	Link func(target string) *dom.Node
	// Cite returns the link to a reference. If it is nil, Citation does.
	Cite func(markup.Reference) *dom.Node
	// Report, unless nil, hears of each thing that is shown as its source.
	Report func(Problem)
}

// A Problem is a formula or link that could not be rendered.
type Problem struct {
	Kind   ProblemKind
	Source string // as it was written
	Cause  string
}

// A ProblemKind tells formulas from links.
type ProblemKind int

const (
	BadTeX ProblemKind = iota
	BrokenLink
)

func (p Problem) String() string {
	source := []rune(strings.Join(strings.Fields(p.Source), " "))
	if len(source) > 60 {
		source = append(source[:59], '…')
	}
	return fmt.Sprintf("%s: %s", string(source), p.Cause)
}

// Text renders a description or note, as a group of blocks.
func (r Renderer) Text(text string) *dom.Node { return r.render(text, blockParser()) }

// Line renders a title or another field, in which "1." starts no list. The result is inline.
func (r Renderer) Line(text string) *dom.Node {
	line := r.render(strings.Join(strings.Fields(text), " "), lineParser())
	for _, paragraph := range line.Children {
		paragraph.Tag = ""
	}
	return line
}

// Title renders a line without links, so that it can be the text of one.
func (r Renderer) Title(text string) *dom.Node { return WithoutLinks(r.Line(text)) }

// Reference renders the value of a field "ref": its text, and then the link.
func (r Renderer) Reference(value string) *dom.Node {
	reference, ok := markup.ParseReference(value)
	if !ok {
		return r.Line(value)
	}
	return Work(reference, r.Line(reference.Text))
}

// Work shows a reference by its rendered title and a link, and says nothing twice.
func Work(reference markup.Reference, title *dom.Node) *dom.Node {
	if reference.Text == "" {
		return Citation(reference)
	}
	if strings.HasPrefix(reference.Key, "wikipedia:") || markup.IsWebAddress(reference.Key) {
		// The rest of such a key is the title again.
		reference.Label = reference.Label[:strings.IndexAny(reference.Label+"/", ":/")]
	}
	if strings.Contains(reference.Text, reference.Label) {
		return dom.E("a", dom.A("href", reference.URL), WithoutLinks(title))
	}
	return dom.Group(title, " ", Citation(reference))
}

// Citation returns a link to the work, which shows its key.
func Citation(reference markup.Reference) *dom.Node {
	return dom.E("a", dom.Class("citation"), dom.A("href", reference.URL), reference.Label)
}

// span renders a formula, link or bare URL, whose text is source.
func (r *Renderer) span(span markup.Span, source string) *dom.Node {
	switch span.Kind {
	case markup.Address:
		return dom.E("a", dom.A("href", span.Content), span.Content)
	case markup.Link:
		if r.Link != nil {
			if link := r.Link(span.Content); link != nil {
				return link
			}
		}
		reference, ok := markup.ParseReference(span.Content)
		switch {
		case !ok:
			return r.problem(Problem{BrokenLink, source, "no attribute, example or label has this name"})
		case r.Cite != nil:
			return r.Cite(reference)
		}
		return Citation(reference)
	}
	math, err := tex.Convert(span.Content, span.Kind == markup.Display, &r.Macros)
	if err != nil {
		return r.problem(Problem{BadTeX, source, err.Error()})
	}
	return math
}

func (r *Renderer) problem(p Problem) *dom.Node {
	r.report(p)
	return dom.E("code", dom.Class("unrendered"), dom.A("title", p.Cause), p.Source)
}

func (r *Renderer) report(p Problem) {
	if r.Report != nil {
		r.Report(p)
	}
}

// WithoutLinks returns a copy in which links are mere text, since links cannot be nested.
func WithoutLinks(n *dom.Node) *dom.Node {
	unlinked := &dom.Node{Text: n.Text}
	if n.Tag != "a" {
		unlinked.Tag, unlinked.Attrs = n.Tag, n.Attrs
	}
	for _, child := range n.Children {
		unlinked.Add(WithoutLinks(child))
	}
	return unlinked
}
