// Package snapshot reads one revision of a knowledge base, a part at a time.
//
// A [Snapshot] never changes, so questions share it without a lock. A [Reader] is
// one call's access to it: it offers the [Theory], which defines the models, and the
// [Examples], which witness and refute. The file is locked only while a part is read.
package snapshot

import (
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// A Snapshot is a knowledge base at one commit, with what has been read of it.
type Snapshot struct {
	Header store.Header
	*content

	mark      *store.Mark
	artifacts sync.Map // by name, each *Artifact that is true of this revision
}

// A content holds the parts of one revision, each read when first needed.
type content struct {
	attributes         *part[names.Table] // shared by revisions with the same names
	rules              *part[Rules]       // and by those with the same theory
	bareRules          *part[Rules]       // likewise
	examples           part[statedExamples]
	exampleNames       part[names.Table]
	denied, bareDenied part[written.Rules]
	details            part[[]written.Detail]
	index              part[engine.Index]
	rows               part[engine.Context]
	objects            part[names.Table]

	probed atomic.Int64 // what questions have spent by not loading the index

	// Plan is the planner's, and is cleared when the cached artifacts change.
	Plan atomic.Pointer[any]
}

type part[T any] struct {
	loading sync.Mutex
	value   atomic.Pointer[T]
}

func (p *part[T]) loaded() bool { return p.value.Load() != nil }

func (p *part[T]) load(b *store.Base, read func(*store.Base) *T) *T {
	p.loading.Lock()
	defer p.loading.Unlock()
	if !p.loaded() {
		p.value.Store(read(b))
	}
	return p.value.Load()
}

// Of returns a snapshot of which only the header has been read.
func Of(header store.Header) *Snapshot {
	return &Snapshot{Header: header, content: &content{attributes: new(part[names.Table]), rules: new(part[Rules]), bareRules: new(part[Rules])}}
}

// Whole reads all of b, for use after its transaction.
func Whole(b *store.Base) *Snapshot {
	s := Of(b.Header)
	s.readAll(b)
	return s
}

// BothSides is [Whole] for the two sides of an edit. They share what it has left alone.
func BothSides(e store.Edit) (before, after *Snapshot) {
	before, after = Whole(e.Before), Of(e.After.Header)
	if !e.TouchesNames() {
		after.attributes = before.attributes
	}
	if !e.TouchesTheory() {
		after.rules = before.rules
	}
	if !e.TouchesExamples() {
		after.examples.value.Store(before.examples.value.Load())
		after.exampleNames.value.Store(before.exampleNames.value.Load())
	}
	after.readAll(e.After)
	return before, after
}

// readAll reads the parts from which all else can be computed.
func (s *Snapshot) readAll(b *store.Base) error {
	s.attributes.load(b, (*store.Base).AttributeNames)
	s.examples.load(b, readExamples)
	s.exampleNames.load(b, (*store.Base).ExampleNames)
	s.denied.load(b, readNonImplications)
	s.details.load(b, readDetails)
	s.Reader(nil).Theory.readAll(b)
	return nil
}

// Width returns the number of attributes.
func (s *Snapshot) Width() int { return s.Header.Attributes.Count }

// NamesLoaded reports whether the names of the attributes are in memory.
func (s *Snapshot) NamesLoaded() bool { return s.attributes.loaded() }

// An Artifact is something derived, in memory.
type Artifact struct {
	store.Artifact
	Value any
	Index atomic.Value // of a basis, once questions have been put to it
}

// Keep holds an artifact in memory for as long as it is true.
func (s *Snapshot) Keep(a *Artifact) { s.artifacts.Store(a.Name, a) }

// Kept returns the artifact of that name if it is in memory, or else nil.
func (s *Snapshot) Kept(name string) *Artifact {
	value, _ := s.artifacts.Load(name)
	a, _ := value.(*Artifact)
	return a
}

// inherit takes over what is still true of an earlier snapshot.
func (s *Snapshot) inherit(last *Snapshot, b *store.Base) {
	if s.Header.Text == last.Header.Text {
		s.content = last.content
		if !slices.Equal(s.Header.Artifacts, last.Header.Artifacts) {
			s.Plan.Store(nil)
		}
	} else {
		s.catchUp(last, b)
	}
	for _, value := range last.artifacts.Range {
		a := value.(*Artifact)
		cleared := last.Header.Fresh(last.Header.Artifact(a.Name)) && s.Header.Artifact(a.Name) == nil
		if s.Header.Fresh(&a.Artifact) && !cleared {
			s.Keep(a)
		}
	}
}

// catchUp brings the names and the index of an earlier revision up to date, if few
// edits lie between. So a warm process stays warm while rules change.
func (s *Snapshot) catchUp(last *Snapshot, b *store.Base) {
	table, index := last.attributes.value.Load(), last.index.value.Load()
	if s.Header.TheoryStamp() == last.Header.TheoryStamp() {
		s.rules, s.bareRules = last.rules, last.bareRules
	}
	if !indexedOnFile(&s.Header) || !indexedOnFile(&last.Header) {
		index = nil
	}
	if s.Header.SameNames(&last.Header) {
		s.attributes, table = last.attributes, nil
	}
	if index == nil {
		s.probed.Store(last.probed.Load())
	}
	if table == nil && index == nil {
		return
	}
	watches, few := b.Since(&last.Header)
	if !few {
		return
	}
	if index != nil {
		s.index.value.Store(index.Revised(b.Attributes.Count, watches, func(a int32) iter.Seq[engine.Rule] { return b.Watching(nil, a, a+1) }))
	}
	if table != nil && b.Attributes.Count < 2*table.Len() {
		table = table.Clone()
		for a := table.Len(); a < b.Attributes.Count; a++ {
			table.Add([]byte(b.AttributeName(int32(a))))
		}
		s.attributes.value.Store(table)
	}
}
