package query

import (
	"context"

	"github.com/kbase/kbase/internal/prose"
	"github.com/kbase/kbase/internal/written"
)

// Titles are the fields "title", which are shown in the place of names. They are Markdown.
type Titles struct {
	Attributes map[string]string `json:"attributes"` // by name
	Examples   map[string]string `json:"examples"`
}

// Titles returns those of all attributes and examples that have one. It deduces nothing,
// and has only the common errors.
func (kb *KB) Titles(ctx context.Context) (Titles, error) {
	return derive(ctx, kb, nil, func(s *session) Titles {
		t := Titles{map[string]string{}, map[string]string{}}
		for _, d := range s.Details() {
			if title := prose.TitleOf(d.Prose); title != "" {
				t.Attributes[s.Names().Name(d.Attribute)] = title
			}
		}
		if s.Examples.Rows() != nil {
			return t
		}
		stated := s.Examples.Stated()
		for i, name := range s.Examples.Names().All() {
			if title := prose.TitleOf(written.OwnProse(stated(i))); title != "" {
				t.Examples[name] = title
			}
		}
		return t
	})
}

// Macros returns the definitions of TeX commands that hold in all prose: the file
// macros.tex of a source, and the fields "macro" of all items. It has only the common errors.
func (kb *KB) Macros(ctx context.Context) ([]string, error) {
	return derive(ctx, kb, nil, kb.macros)
}

func (kb *KB) macros(s *session) (definitions []string) {
	if s.Examples.Rows() != nil {
		return nil
	}
	file, err := kb.db.folder.Beside("macros.tex")
	if s.Must(err); file != "" {
		definitions = append(definitions, file)
	}
	take := func(p written.Prose) { definitions = append(definitions, prose.Values(p, "macro")...) }
	for _, d := range s.Details() {
		take(d.Prose)
	}
	stated := s.Examples.Stated()
	for i := range s.Examples.Names().Len() {
		for _, traits := range stated(i) {
			take(traits.Prose)
		}
	}
	for _, list := range []*written.Rules{s.Theory.Rules().Rules, s.NonImplications()} {
		for _, r := range list.Scan() {
			take(r.Prose)
		}
	}
	return definitions
}
