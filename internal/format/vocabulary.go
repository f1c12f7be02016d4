package format

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/source"
)

// A Vocabulary is the attributes and aliases of a knowledge base. Readers ask it only
// about text that can be read in two ways. It looks names up one by one for a short
// text, and loads them all for a long one. It serves one goroutine; nil has no names.
type Vocabulary struct {
	Lookup func(name string) bool // may be nil
	Load   func() *names.Table    // may be nil, and may return nil

	questions int
	loaded    bool
	tables    []*names.Table
	scanned   int // the tables whose openers are known
	openers   openers
}

// Learn adds the names of a document, for those that are read after it.
func (v *Vocabulary) Learn(d *Document) {
	aliases := new(names.Table)
	for _, detail := range d.Details {
		for _, alias := range detail.Aliases {
			aliases.Add([]byte(alias))
		}
	}
	v.tables = append(v.tables, d.Attributes, aliases)
}

// Foresee adds the names that a file declares, for the files that are read before it. So
// the order of files does not change how a name is read. It looks at the start of r, and
// returns a reader of all of it.
func (v *Vocabulary) Foresee(ctx context.Context, r io.Reader, letters bool) (io.Reader, error) {
	const most = 4 << 20
	r = interruptible(ctx, r)
	head, err := io.ReadAll(io.LimitReader(r, most))
	if err != nil {
		return nil, err
	}
	declared := new(names.Table)
	for text := range strings.Lines(string(head)) {
		isCut := len(head) == most && text[len(text)-1] != '\n'
		if text = trimText(text); isCut || !strings.HasPrefix(text, "attribute") {
			continue
		}
		items, _ := (&syntax.Parser{Letters: letters, Text: slices.Values([]string{})}).Parse(text)
		if len(items) == 1 && (items[0].Kind == source.Attributes || items[0].Kind == source.Attribute) {
			for _, name := range append(items[0].Names, items[0].Name) {
				declared.Add([]byte(name.Text))
			}
		}
	}
	v.tables = append(v.tables, declared)
	if len(head) < most {
		return bytes.NewReader(head), nil
	}
	return io.MultiReader(bytes.NewReader(head), r), nil
}

// isLoaded counts a question, and reports whether the tables answer it.
func (v *Vocabulary) isLoaded() bool {
	const mostLookups = 100
	v.questions++
	if !v.loaded && (v.Lookup == nil || v.Load != nil && v.questions > mostLookups) {
		v.loaded = true
		if v.Load != nil {
			v.tables = append(v.tables, v.Load())
		}
		v.tables = slices.DeleteFunc(v.tables, func(t *names.Table) bool { return t == nil })
	}
	return v.loaded
}

func (v *Vocabulary) has(name string) bool {
	return v != nil && (!v.isLoaded() && v.Lookup(name) || slices.ContainsFunc(v.tables, func(t *names.Table) bool { return t.Lookup(name) >= 0 }))
}

// opens returns false only if no name starts with word and a space.
func (v *Vocabulary) opens(word string) bool {
	if v == nil || !v.isLoaded() {
		return v != nil
	}
	for _, table := range v.tables[v.scanned:] {
		for a := range int32(table.Len()) {
			v.openers.add(table.Name(a))
		}
		for alias := range table.Aliases() {
			v.openers.add(alias)
		}
	}
	v.scanned = len(v.tables)
	return v.openers[word]
}

// Parser returns a parser that reads as the options say.
func (o Options) Parser() *syntax.Parser {
	p := &syntax.Parser{Letters: o.Letters}
	if o.Known != nil {
		p.Known, p.Opens = o.Known.has, o.Known.opens
	}
	if o.Question {
		p.Use = syntax.InQuestion
	}
	return p
}

// openers holds the first words of names that have spaces.
type openers map[string]bool

func (o *openers) add(name string) {
	if first, _, found := strings.Cut(name, " "); found {
		if *o == nil {
			*o = openers{}
		}
		(*o)[first] = true
	}
}
