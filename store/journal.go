package store

import (
	"bytes"
	"slices"
	"time"

	"github.com/kbase/kbase/store/internal/damage"
)

// An Entry describes a revision. In the journal it is part 0 under the revision's
// number, and the steps that take the revision back fill the parts after it.
type Entry struct {
	Revision int64  `msgpack:"revision"`
	Time     int64  `msgpack:"time"` // Unix milliseconds
	Summary  string `msgpack:"summary"`
	Undoes   int64  `msgpack:"undoes,omitempty"`

	// Answer numbers an answer of an exploration, and is 0 for any other edit. It is
	// nil in an entry that the first release wrote.
	Answer *int `msgpack:"answer"`

	// Source takes the edit back in the files, if this is the cache of a source folder.
	Source []byte `msgpack:"source,omitempty"`

	// What the header had before.
	Undoable int64  `msgpack:"undoable"`
	Models   uint64 `msgpack:"models"`
	Text     uint64 `msgpack:"text"`
}

const partSize = 1900

func journalKey(revision int64, part int) []byte {
	return appendID(appendID(nil, revision), int64(part))
}

// journalChanges puts each value under its key.
type journalChanges struct{ keys, values [][]byte }

func (c *journalChanges) Len() int           { return len(c.keys) }
func (c *journalChanges) Key(i int) []byte   { return c.keys[i] }
func (c *journalChanges) Value(i int) []byte { return c.values[i] }

// Record makes the edit a new revision of e.After. sameModels must be true only
// if it is certain; unless it is, an edit that touches the theory makes artifacts
// stale here. undone is the entry that the edit takes back, or nil.
func (e Edit) Record(summary string, sameModels bool, undone *Entry) {
	b := e.After
	entry := Entry{Revision: b.Revision + 1, Time: time.Now().UnixMilli(), Summary: summary, Undoable: b.Undoable, Models: b.Models, Text: b.Text}
	entry.Answer, entry.Source = new(b.answer), b.source
	b.advance(b.touches)
	b.Undoable = b.Revision
	if undone != nil {
		entry.Undoes, b.Undoable = undone.Revision, undone.Undoable
	}
	switch {
	case sameModels || !e.TouchesTheory():
	case undone != nil:
		b.Models = undone.Models // so artifacts from before that edit are fresh again
	default:
		b.Models = newStamp()
	}
	if !e.additive() {
		b.Lineage = newStamp()
	}
	for i := range b.Artifacts {
		if a := &b.Artifacts[i]; b.SameTheory(a) {
			a.Lineage, a.NextItem, a.Attributes = b.Lineage, b.Items.Next, b.Attributes.Count
		}
	}

	parts := &journalChanges{values: [][]byte{encode(&entry)}}
	parts.values = slices.AppendSeq(parts.values, slices.Chunk(encode(b.steps), partSize))
	for part := range parts.values {
		parts.keys = append(parts.keys, journalKey(b.Revision, part))
	}
	b.Journal = b.nodes.Apply(b.Journal, parts)
}

// MarkAnswer makes the edits of b the answer of that number, from 1, in an exploration.
func (b *Base) MarkAnswer(number int) { b.answer = number }

// Entry returns the entry of a revision after Trimmed.
func (b *Base) Entry(revision int64) *Entry {
	value := b.nodes.Get(b.Journal, journalKey(revision, 0))
	if value == nil {
		damage.Raise("revision %d is missing from the journal of %q", revision, b.Name)
	}
	entry := new(Entry)
	decode(value, entry)
	return entry
}

// Revert takes back a revision after Trimmed. b must be as that revision left it.
func (b *Base) Revert(revision int64) {
	for _, s := range slices.Backward(b.journalSteps(revision)) {
		b.perform(s)
	}
	b.Attributes.Next = int64(b.Attributes.Count)
}

func (b *Base) journalSteps(revision int64) (steps []step) {
	var packed []byte
	for key, part := range b.nodes.Scan(b.Journal, journalKey(revision, 1)) {
		if idOf(key) != revision {
			break
		}
		packed = append(packed, part...)
	}
	decode(packed, &steps)
	return steps
}

// At returns a fork of b as it was at a revision from Trimmed on.
func (b *Base) At(revision int64) *Base {
	old := b.Fork()
	for ; old.Revision > revision; old.Revision-- {
		old.Revert(old.Revision)
	}
	old.Text, old.Models, old.Lineage, old.Artifacts = newStamp(), newStamp(), newStamp(), nil
	old.stampTables(func(t *table) bool { return !old.relation(t).IsZero() })
	return old
}

// Back returns b as it was when it had an earlier header, under that header's stamp of
// the text. It returns nil if the journal does not lead there.
func (b *Base) Back(earlier *Header) *Base {
	switch {
	case b.Text == earlier.Text:
		return b
	case earlier.Revision < b.Trimmed || earlier.Revision >= b.Revision || b.Entry(earlier.Revision+1).Text != earlier.Text:
		return nil
	}
	old := b.At(earlier.Revision)
	old.Text, old.Undoable = earlier.Text, earlier.Undoable
	return old
}

// Trim forgets how to take back the revisions up to and with the given one.
func (b *Base) Trim(revision int64) {
	gone := new(journalChanges)
	for key := range b.nodes.Scan(b.Journal, nil) {
		if idOf(key) > revision {
			break
		}
		gone.keys, gone.values = append(gone.keys, bytes.Clone(key)), append(gone.values, nil)
	}
	b.Journal, b.Trimmed = b.nodes.Apply(b.Journal, gone), max(b.Trimmed, revision)
}
