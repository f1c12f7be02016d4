package site

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/prose"
	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/kbase/kbase/internal/prose/markup"
	"github.com/kbase/kbase/internal/written"
)

// A citedWork is a line of the bibliography.
type citedWork struct {
	markup.Reference
	title   *dom.Node
	citedBy []*entry
}

// isCitedByTitle reports whether the title is short enough for a sentence. Other works go by their keys.
func (w *citedWork) isCitedByTitle() bool {
	return w.Text != "" && len([]rune(prose.AsText(w.title))) <= 48
}

// A typesetter renders the texts of a site.
type typesetter struct {
	*Site
	prose.Renderer
	named  map[string]*entry
	locate func(Origin) diagnostic.Place
	cited  map[string]*citedWork
}

// proses returns all that is written about an entry.
func (e *entry) proses() []written.Prose {
	all := []written.Prose{e.Prose}
	for _, traits := range e.stated {
		all = append(all, traits.Prose)
	}
	return all
}

func (s *Site) renderTexts(b Base) {
	ts := &typesetter{Site: s, locate: b.Locate, named: map[string]*entry{}}
	entries := slices.Concat(s.sections()...)
	for _, e := range slices.Backward(entries) { // so an attribute comes before an example or a label
		for _, name := range append([]string{e.Name}, e.Aliases...) {
			ts.named[name] = e
		}
	}
	ts.defineMacros(b.Macros, entries)
	ts.gatherWorks(entries, b.Readme)

	warnings := make([][]diagnostic.Diagnostic, len(entries))
	s.job.Each(len(entries), func(_, i int) { ts.renderTitle(entries[i], &warnings[i]) })
	for _, e := range slices.Concat(s.rules, s.nonImplications) {
		if e.title == nil && e.Name != "" {
			e.title = dom.Group(e.Name)
		} else if e.title == nil {
			e.title = dom.Group(e.section.noun, " ", number(e.number+1))
		}
	}
	s.job.Each(len(entries), func(_, i int) {
		e := entries[i]
		e.text = ts.renderer("../", ts.warner(&warnings[i], e.describe(), e.origin)).Item(e.Prose)
		for _, traits := range e.stated {
			attribute := s.attributes[traits.Traits[0].Attribute()].Name
			warn := ts.warner(&warnings[i], e.describe()+", "+attribute, Origin{Attribute: attribute, Example: e.Name})
			e.statedTexts = append(e.statedTexts, ts.renderer("../", warn).Item(ts.withoutRepeats(traits.Prose)))
		}
	})
	ts.renderStart(b)
	s.Warnings = append(s.Warnings, slices.Concat(warnings...)...)
}

func (e *entry) describe() string { return e.section.noun + " " + e.key() }

// warner returns what adds a problem of some text to a list.
func (ts *typesetter) warner(warnings *[]diagnostic.Diagnostic, what string, origin Origin) func(prose.Problem) {
	return func(p prose.Problem) {
		var place diagnostic.Place
		if ts.locate != nil && origin != (Origin{}) {
			place = ts.locate(origin)
		}
		code := map[prose.ProblemKind]string{prose.BadTeX: "bad-tex", prose.BrokenLink: "broken-link"}[p.Kind]
		*warnings = append(*warnings, diagnostic.New(diagnostic.Warning, code, place, "%s: %s", diagnostic.OneLine(what), diagnostic.OneLine(p.String())))
	}
}

func (ts *typesetter) defineMacros(definitions string, entries []*entry) {
	define := func(definitions, what string, origin Origin) {
		if err := ts.Macros.Define(definitions); err != nil {
			ts.warner(&ts.Warnings, what, origin)(prose.Problem{Kind: prose.BadTeX, Source: "macros", Cause: err.Error()})
		}
	}
	define(definitions, "the site", Origin{})
	for _, e := range entries {
		for _, p := range e.proses() {
			for _, definition := range prose.Values(p, "macro") {
				define(definition, e.describe(), e.origin)
			}
		}
	}
}

// gatherWorks makes the bibliography. A work has the title that it is given most often.
func (ts *typesetter) gatherWorks(entries []*entry, readme string) {
	ts.cited = map[string]*citedWork{}
	votes := map[markup.Reference]int{}
	cite := func(by *entry, values []string) {
		for _, value := range values {
			reference, ok := markup.ParseReference(value)
			if !ok || ts.named[value] != nil {
				continue
			}
			w := cmp.Or(ts.cited[reference.Key], &citedWork{Reference: reference})
			ts.cited[reference.Key] = w
			if votes[reference]++; reference.Text != "" && (w.Text == "" || votes[reference] > votes[w.Reference]) {
				w.Reference = reference
			}
			if n := len(w.citedBy); by != nil && (n == 0 || w.citedBy[n-1] != by) {
				w.citedBy = append(w.citedBy, by)
			}
		}
	}
	for _, e := range entries {
		for _, p := range e.proses() {
			cite(e, append(prose.Values(p, "ref"), markup.Links(p.Note)...))
		}
	}
	cite(nil, markup.Links(readme))

	keys := map[*citedWork]string{}
	for _, w := range ts.cited {
		w.title = ts.Title(w.Text)
		keys[w] = sortKey(strings.TrimLeft(cmp.Or(prose.AsText(w.title), "\U0010ffff"), `"'“`) + " " + w.Key)
	}
	ts.works = slices.SortedFunc(maps.Values(ts.cited), func(x, y *citedWork) int { return cmp.Compare(keys[x], keys[y]) })
}

// withoutRepeats leaves out each reference that the note cites by its title anyway.
func (ts *typesetter) withoutRepeats(p written.Prose) written.Prose {
	p.Fields = slices.DeleteFunc(slices.Clone(p.Fields), func(f written.Field) bool {
		reference, _ := markup.ParseReference(f.Value)
		w := ts.cited[reference.Key]
		isCited := f.Key == "ref" && w != nil && w.Text == reference.Text
		return isCited && w.isCitedByTitle() && slices.Contains(markup.Links(p.Note), w.Key)
	})
	return p
}

// renderer returns one for the pages from which root leads to the site's root.
func (ts *typesetter) renderer(root string, report func(prose.Problem)) prose.Renderer {
	r := ts.Renderer
	r.Report = report
	r.Link = func(target string) *dom.Node {
		if e := ts.named[norm.NFC.String(target)]; e != nil {
			return dom.E("a", dom.A("href", root+e.path), e.title)
		}
		return nil
	}
	r.Cite = func(reference markup.Reference) *dom.Node {
		switch w := ts.cited[reference.Key]; {
		case w == nil || w.Text == "":
			return prose.Citation(reference)
		case w.isCitedByTitle():
			return dom.E("a", dom.A("href", reference.URL), dom.A("title", reference.Label), dom.E("cite", w.title))
		default:
			return prose.Citation(reference).Add(dom.A("title", prose.AsText(w.title)))
		}
	}
	return r
}

func (ts *typesetter) renderTitle(e *entry, warnings *[]diagnostic.Diagnostic) {
	isRule := e.section == ruleSection || e.section == nonImplicationSection
	if title := prose.TitleOf(e.Prose); title != "" {
		r := ts.renderer("", ts.warner(warnings, e.describe(), e.origin))
		r.Link = func(target string) *dom.Node { return dom.Group(target) } // the other titles are not yet there
		e.title = r.Title(title)
	} else if !isRule {
		e.title = dom.Group(e.Name)
	}
	if !isRule {
		e.titleText = prose.AsText(e.title)
	}
}

func (ts *typesetter) renderStart(b Base) {
	r := ts.renderer("", ts.warner(&ts.Warnings, "the start page", Origin{}))
	ts.readme, ts.title = r.Text(strings.TrimPrefix(b.Readme, "\ufeff")), dom.Group(b.Name)
	if blocks := ts.readme.Children; len(blocks) > 0 && blocks[0].Tag == "h1" {
		ts.title, ts.readme.Children = prose.WithoutLinks(dom.Group(blocks[0].Children)), blocks[1:]
	}
	if b.Title != "" {
		ts.title = r.Title(b.Title)
	}
	prose.LowerHeadings(ts.readme, 2).Walk(func(n *dom.Node) {
		if prose.IsHeading(n) {
			n.Set("id", slug(prose.AsText(n))) // for its table of contents
		}
	})
}
