package server

// Prose is rendered here as on a published site. It goes out as a tree, since the page
// parses no markup.

import (
	"cmp"
	"context"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kbase/kbase/internal/prose"
	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/query"
)

// A typesetter renders texts for one request.
type typesetter struct {
	*call
	prose.Renderer
	titles    query.Titles
	hasMacros bool
	links     map[string]*dom.Node
	err       error
}

func newTypesetter(c *call) *typesetter {
	t := &typesetter{call: c, links: map[string]*dom.Node{}}
	t.titles, t.err = c.kb.Titles(c)
	return t
}

// rendererFor returns a renderer that reports nothing. Any item may define a macro, so all
// are read, but only once a text has a formula.
func (t *typesetter) rendererFor(p written.Prose) prose.Renderer {
	hasFormula := strings.Contains(p.Note, "$") || slices.ContainsFunc(p.Fields, func(f query.Field) bool { return strings.Contains(f.Value, "$") })
	if hasFormula && !t.hasMacros {
		definitions, err := t.kb.Macros(t)
		t.hasMacros, t.err = true, cmp.Or(t.err, err)
		for _, definition := range definitions {
			t.Macros.Define(definition) // a faulty one shows in the formulas that use it
		}
	}
	return t.Renderer
}

// title returns nil for "". A link in it stays a name, since titles could link in a circle.
func (t *typesetter) title(text string) *dom.Node {
	if text == "" {
		return nil
	}
	r := t.rendererFor(written.Prose{Note: text})
	r.Link = func(target string) *dom.Node { return dom.Group(target) }
	return r.Title(text)
}

func (t *typesetter) link(target string) *dom.Node {
	target = norm.NFC.String(target)
	link, known := t.links[target]
	if !known {
		link = t.findLink(target)
		t.links[target] = link
	}
	return link
}

func (t *typesetter) findLink(target string) *dom.Node {
	to := func(view, parameter, name, title string) *dom.Node {
		address := "#/" + url.PathEscape(t.kb.Name()) + "/" + view + "?" + url.Values{parameter: {name}}.Encode()
		return dom.E("a", dom.A("href", address), cmp.Or(t.title(title), dom.Group(name)))
	}
	if d, err := t.kb.Attribute(t, target); err == nil {
		return to("attribute", "name", d.Attribute, t.titles.Attributes[d.Attribute])
	}
	if x, err := t.kb.Example(t, target); err == nil {
		return to("example", "name", x.Name, t.titles.Examples[x.Name])
	}
	if r, err := t.kb.LabelledRule(t, target); err == nil {
		return to("rule", "label", r.Label, prose.TitleOf(written.Prose{Fields: r.Fields}))
	}
	return nil
}

type renderedTitles struct {
	Attributes map[string]*dom.Node `json:"attributes" about:"By name."`
	Examples   map[string]*dom.Node `json:"examples"`
}

func titles(c *call, _ *nothing) (renderedTitles, error) {
	t := newTypesetter(c)
	render := func(titles map[string]string) map[string]*dom.Node {
		rendered := map[string]*dom.Node{}
		for name, title := range titles {
			rendered[name] = t.title(title)
		}
		return rendered
	}
	all := renderedTitles{render(t.titles.Attributes), render(t.titles.Examples)}
	return all, t.err
}

type proseInput struct {
	Items []proseItem `json:"items"`
}

type proseItem struct {
	Note   string        `json:"note,omitempty"`
	Fields []query.Field `json:"fields,omitempty"`
}

type renderings struct {
	Items []rendering `json:"items"`
}

type rendering struct {
	Title    *dom.Node `json:"title,omitempty"`
	Content  *dom.Node `json:"content" about:"The note, and then the other fields and the references."`
	Problems []string  `json:"problems" about:"The formulas and links that are shown as their source."`
}

func renderProse(c *call, in *proseInput) (renderings, error) {
	t, all := newTypesetter(c), make([]rendering, len(in.Items))
	for i, item := range in.Items {
		if c.Err() != nil {
			return renderings{}, context.Cause(c)
		}
		p, out := written.Prose(item), &all[i]
		r := t.rendererFor(p)
		r.Link, out.Problems = t.link, []string{}
		r.Report = func(problem prose.Problem) { out.Problems = append(out.Problems, problem.String()) }
		if title := prose.TitleOf(p); title != "" {
			out.Title = r.Title(title)
		}
		out.Content = r.Item(p)
	}
	return renderings{all}, t.err
}
