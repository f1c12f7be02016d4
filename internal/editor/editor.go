// Package editor changes a knowledge base by what documents say and by names. It
// checks what the store takes for granted, such as that an alias is no name, and
// keeps count of what it did and of where each rule and example came from.
package editor

import (
	"cmp"
	"errors"
	"iter"
	"slices"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// An Editor makes one edit, on a fork of a knowledge base.
type Editor struct {
	Base *store.Base
	Counts
	Diagnostics []diagnostic.Diagnostic

	loaded    []*loaded
	intended  []string       // attributes that were declared
	described map[int32]bool // attributes that a source has given prose
	synced    bool           // Base holds only what the sources say
	isScratch bool           // Base is compared with the stored one afterwards
	hasFolder bool           // a source is a folder
}

// Counts are of rules or objects, but for those that name attributes.
type Counts struct {
	Added, Removed, Updated, Repeated int
	NewAttributes, RenamedAttributes  int
}

// A Source is a document with the name of its file, if it has one.
type Source struct {
	File    string
	Skipped int // lines of the file before the document
	*format.Document
}

// at returns the place in the file of one in the document.
func (s Source) at(p written.Place) written.Place {
	if p.Line > 0 {
		p.Line += s.Skipped
	}
	p.File = cmp.Or(p.File, s.File)
	return p
}

// Become fixes the kind of a new knowledge base. It fails on one of the other kind.
func (e *Editor) Become(kind store.Kind) error {
	switch title := fault.Quote(e.Base.Name); {
	case e.Base.Kind == store.Undecided || e.Base.Kind == kind:
		e.Base.SetKind(kind)
		return nil
	case kind == store.Rules:
		return fault.Invalid("%s is a context, which holds objects and no rules, examples, aliases, descriptions or duals; put those in another knowledge base", title)
	default:
		return fault.Invalid("%s holds rules and no objects; put a context in another knowledge base", title)
	}
}

// Load adds what the sources hold. An alias that one of them declares works in all.
func (e *Editor) Load(sources ...Source) error {
	aliases := declaredAliases(sources)
	sources = e.withExampleNames(sources)
	for _, s := range sources {
		e.hasFolder = e.hasFolder || s.FromFolder
		if err := e.load(s, aliases); err != nil {
			return e.withColumns(located(err, s.File))
		}
	}
	return nil
}

func (e *Editor) load(s Source, aliases map[string]string) error {
	kind, add := store.Rules, e.loadTheory
	if s.Rows != nil {
		kind, add = store.Context, e.loadObjects
	}
	if err := e.Become(kind); err != nil {
		return err
	}
	if e.extendsRelation(s) {
		return e.loadAgain(s)
	}
	if s.Dependencies {
		e.markRelation(s)
	}
	numbers, err := e.addResolving(s.Attributes, aliases)
	if err != nil {
		return err
	}
	e.intendDeclared(s, numbers)
	if err := add(s, numbers); err != nil {
		return err
	}
	return e.withinLimits()
}

func (e *Editor) loadTheory(s Source, numbers []int32) error {
	return joined(e.loadDetails(s, numbers), e.loadRules(s, numbers), e.loadNonImplications(s, numbers), e.loadExamples(s, numbers))
}

// Sync makes the knowledge base hold exactly what the sources do.
func (e *Editor) Sync(sources ...Source) error {
	target := &Editor{Base: e.Base.Scratch(), isScratch: true}
	if err := target.Load(sources...); err != nil {
		return err
	}
	m := e.Base.Match(target.Base)
	e.synced, e.hasFolder = true, target.hasFolder
	e.Added, e.Removed, e.Updated, e.Repeated = e.Added+m.Added, e.Removed+m.Removed, e.Updated+m.Updated, e.Repeated+m.Kept
	e.NewAttributes += m.NewAttributes
	e.intended = append(e.intended, target.intended...)
	e.Diagnostics = append(e.Diagnostics, target.Diagnostics...)
	for _, l := range target.loaded {
		for i, id := range l.ids {
			l.ids[i] = m.IDs[id]
		}
		e.loaded = append(e.loaded, l)
	}
	return nil
}

// CountChanges counts what was done to Base, other than through e, since it was before.
func (e *Editor) CountChanges(before *store.Base) {
	edit := store.Edit{Before: before, After: e.Base}
	rules, replaced := edit.Rules(), map[int64]bool{}
	for r := range rules.Removed {
		replaced[r.ID] = true
	}
	added := length(edit.Objects().Added)
	for r := range rules.Added {
		if replaced[r.ID] {
			e.Updated++
		} else {
			added++
		}
	}
	e.Added += added
	e.Removed += added + before.RuleCount() + before.ObjectCount() - e.Base.RuleCount() - e.Base.ObjectCount()
	if edit.TouchesNames() && e.Base.KeepsNumbers() && before.Attributes.Count == e.Base.Attributes.Count {
		after := e.Base.AttributeNames()
		for a, name := range before.AttributeNames().All() {
			if name != after.Name(int32(a)) {
				e.RenamedAttributes++
			}
		}
	}
}

func length[T any](items iter.Seq[T]) (n int) {
	for range items {
		n++
	}
	return n
}

func (e *Editor) withinLimits() error {
	b := e.Base
	attributes := b.Attributes.Count
	if attributes > names.MaxAttributes || max(b.RuleCount(), b.ObjectCount(), b.Examples.Count) > names.MaxItems ||
		int64(attributes)*int64(b.Examples.Count) > names.MaxCells {
		return fault.New(work.ErrLimit, "a knowledge base holds at most %d attributes, %d rules, objects or examples, and %d attributes times examples",
			names.MaxAttributes, names.MaxItems, int64(names.MaxCells))
	}
	return nil
}

// warn notes a warning about a line of a source.
func (e *Editor) warn(code string, p written.Place, format string, args ...any) {
	e.Diagnostics = append(e.Diagnostics, diagnostic.New(diagnostic.Warning, code, p.InMessage(), format, args...))
}

// located gives an error the name of its file.
func located(err error, file string) error {
	if len(diagnostic.Of(err)) > 0 {
		return err
	}
	return written.Place{File: file}.Locate(err)
}

// withColumns gives the errors of a source folder the form that all its errors have.
func (e *Editor) withColumns(err error) error {
	if e.hasFolder {
		diagnostic.AddColumns(err)
	}
	return err
}

// joined is [errors.Join], but returns a single error as it is.
func joined(faults ...error) error {
	if faults = slices.DeleteFunc(faults, func(err error) bool { return err == nil }); len(faults) == 1 {
		return faults[0]
	}
	return errors.Join(faults...)
}
