package query

import (
	"context"
	"slices"
	"sync"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/site"
	"github.com/kbase/kbase/internal/sourcecache"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
)

// A Site has what a website shows besides the knowledge base. All of it may be empty. The
// defaults of a source are its files README.md and macros.tex.
type Site struct {
	Title  string // by default the first heading of Readme
	Readme string // Markdown, for the start page
	Macros string // definitions such as \newcommand, for all formulas
}

// A Publication says what [KB.Publish] wrote.
type Publication struct {
	Pages    int   `json:"pages"`
	Files    int   `json:"files"`
	Bytes    int64 `json:"bytes"`
	Removed  int   `json:"removed"` // files of an earlier site that this one lacks
	Revision int64 `json:"revision"`

	// Diagnostics are warnings of the formulas and links that are shown as their source.
	Diagnostics []Diagnostic `json:"diagnostics"`
}

// Publish writes one revision as a website that needs no server and no network, and whose
// start is index.html in dir. Equal knowledge bases give equal files. It takes [Strict],
// with which a warning is an error and nothing is written.
//
// In a folder that it has published to before, it replaces and removes only its own
// files. Any other folder that is not empty is an [ErrInvalid], and so is [DryRun].
func (kb *KB) Publish(ctx context.Context, dir string, about Site, options ...Option) (p Publication, err error) {
	options = kb.taking(options, "Strict")
	settings := kb.db.settings.with(options)
	if settings.dryRun {
		return p, fault.Invalid("publishing has no dry run")
	}
	if about.Readme == "" {
		about.Readme, err = kb.db.folder.Beside("README.md")
	}
	if about.Macros == "" && err == nil {
		about.Macros, err = kb.db.folder.Beside("macros.tex")
	}
	if err != nil {
		return p, err
	}
	base, err := derive(ctx, kb, options, func(s *session) site.Base {
		p.Revision = s.Header.Revision
		return s.published(about)
	})
	if err != nil {
		return Publication{}, err
	}
	base.Locate = kb.locator(ctx)
	err = work.Run(ctx, settings.limits, func(job *work.Job) {
		s := site.New(job, base)
		p.Diagnostics = append([]Diagnostic{}, s.Warnings...)
		if err := settings.checkStrict(p.Diagnostics); err != nil {
			job.Fail(err)
		}
		result := s.Write(dir)
		p.Pages, p.Files, p.Bytes, p.Removed = result.Pages, result.Files, result.Bytes, result.Removed
	})
	if err != nil {
		return Publication{}, err
	}
	return p, nil
}

// locator returns what finds the place of a warning. It reads those of a source only then.
func (kb *KB) locator(ctx context.Context) func(site.Origin) diagnostic.Place {
	read := sync.OnceValues(func() (*sourcecache.Places, error) {
		if kb.db.folder == nil {
			return nil, errNoSource()
		}
		return kb.db.folder.Places(ctx)
	})
	return func(o site.Origin) diagnostic.Place {
		places, err := read()
		if err != nil {
			return diagnostic.Place{}
		}
		item := Item{ID: o.Rule, Attribute: o.Attribute, Example: o.Example}
		if o.Example != "" && o.Attribute != "" {
			item = Item{Example: o.Example, Traits: []Literal{{Attribute: o.Attribute}}}
		}
		return placeIn(places, item).inMessage()
	}
}

// published reads all of a revision, so that the site is written without the file.
func (s *session) published(about Site) site.Base {
	b := site.Base{Title: about.Title, Name: s.Header.Name, Readme: about.Readme, Macros: about.Macros, Context: s.Examples.Rows() != nil}
	if b.Name == "main" {
		b.Name = "Knowledge base"
	}
	for _, name := range s.Names().All() {
		b.Attributes = append(b.Attributes, site.Item{Name: name})
	}
	for _, d := range s.Details() {
		b.Attributes[d.Attribute].Aliases, b.Attributes[d.Attribute].Prose = d.Aliases, d.Prose
		if d.Dual >= 0 {
			if b.Duals == nil {
				b.Duals = slices.Repeat([]int32{-1}, len(b.Attributes))
			}
			b.Duals[d.Attribute] = d.Dual
		}
	}
	for _, r := range s.Theory.Rules().All() {
		b.Rules = append(b.Rules, r)
	}
	for _, r := range s.NonImplications().All() {
		b.NonImplications = append(b.NonImplications, r)
	}
	stated, aliases := s.Examples.Stated(), s.ExampleAliases()
	for i, name := range s.Examples.Names().All() {
		groups := stated(i)
		b.Examples = append(b.Examples, site.Example{Item: site.Item{Name: name, Aliases: aliases[i], Prose: written.OwnProse(groups)}, Stated: groups})
	}
	return b
}
