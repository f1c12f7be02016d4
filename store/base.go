package store

import (
	"slices"

	"github.com/kbase/kbase/store/internal/tree"
)

// A Kind says what a knowledge base holds.
type Kind uint8

// A knowledge base that has had only attributes is Undecided, and acts as Rules.
const (
	Undecided Kind = iota
	Rules
	Context
)

// A Header is all that is known of a knowledge base without reading its tables.
type Header struct {
	Name     string `msgpack:"name"`
	Kind     Kind   `msgpack:"kind"`
	Revision int64  `msgpack:"revision"`

	// Dependencies marks a context that was made of a table's agree sets. The first
	// release ignores the mark, and drops it when it writes the header.
	Dependencies bool `msgpack:"dependencies,omitempty"`

	Bucket   uint64 `msgpack:"bucket"`
	LastNode uint64 `msgpack:"lastNode"`
	Saved    uint64 `msgpack:"saved"` // the file's commit that wrote this header

	Attributes   relation `msgpack:"attributes"`           // numbered from 0 without gaps
	Items        relation `msgpack:"items"`                // plain rules or objects, from 1; no number is given twice
	Statements   relation `msgpack:"statements,omitempty"` // all other rules, numbered by Items.Next too
	Examples     relation `msgpack:"examples,omitempty"`
	Aliases      relation `msgpack:"aliases,omitempty"`
	Descriptions relation `msgpack:"descriptions,omitempty"`
	Duals        relation `msgpack:"duals,omitempty"` // pairs

	NonImplications relation `msgpack:"nonImplications,omitempty"` // numbered by Items.Next too

	// What is derived from the rules.
	Labels      index `msgpack:"labels,omitempty"`
	Horn        index `msgpack:"horn,omitempty"`    // the Horn part of the statements, by watch
	Constraints int   `msgpack:"constraints"`       // rules with a clause that has no positive literal
	NonHorn     int   `msgpack:"nonHorn,omitempty"` // statements with a clause that is not Horn

	HornGroups int   `msgpack:"hornGroups,omitempty"` // groups that are Horn; the index Horn lacks them
	Pairs      int64 `msgpack:"pairs,omitempty"`      // of their members

	ExampleAliases index `msgpack:"exampleAliases,omitempty"`
	ProseBytes     int   `msgpack:"prose,omitempty"` // of the prose that needs format 3
	Needs          int   `msgpack:"needs,omitempty"` // the newest format that an item ever needed, if its table does not tell

	// Linkless says that no prose ever had a link. Earlier releases drop the mark when
	// they write the header, so it is never there wrongly.
	Linkless bool `msgpack:"linkless,omitempty"`

	Journal  tree.Ref `msgpack:"journal"`
	Trimmed  int64    `msgpack:"trimmed"`  // the journal has the revisions after this
	Undoable int64    `msgpack:"undoable"` // the revision that undo takes back, or 0

	Synced int64 `msgpack:"synced,omitempty"` // see [Base.LastSync]

	// Stamps are random, so that equal ones mean the same even across files.
	Text    uint64 `msgpack:"text"`    // changes with every revision
	Models  uint64 `msgpack:"models"`  // changes whenever the models may have
	Lineage uint64 `msgpack:"lineage"` // stays while edits only append rules or objects

	Artifacts []Artifact `msgpack:"artifacts"`
}

// RuleCount returns the number of rules: plain ones and statements.
func (h *Header) RuleCount() int { return h.count(plainRules) + h.count(statements) }

// ObjectCount returns the number of objects.
func (h *Header) ObjectCount() int { return h.count(objects) }

// Witnesses returns the number of the examples and non-implications, which can refute a rule.
func (h *Header) Witnesses() int { return h.Examples.Count + h.NonImplications.Count }

// HornRules returns how many rules [Base.Watching] has to yield.
func (h *Header) HornRules() int { return h.count(plainRules) + h.Horn.Count }

// A Base is one state of a knowledge base within a transaction. Edits change
// it in memory; [Base.Record] and [Tx.Save] make them last.
type Base struct {
	Header
	tx     *Tx
	nodes  *tree.Space
	steps  []step // what takes back the edits so far, in the order of the edits
	answer int    // for the entry of those edits
	source []byte // likewise

	dualOf map[int32]int32 // see [Base.Dual]; any other change of the pairs drops it
}

// Fork returns a copy of b for editing.
func (b *Base) Fork() *Base {
	fork := &Base{Header: b.Header, tx: b.tx, nodes: b.nodes.Fork()}
	fork.Artifacts = append([]Artifact(nil), b.Artifacts...)
	return fork
}

// SetKind changes the kind of a knowledge base without items.
func (b *Base) SetKind(kind Kind) {
	if kind != b.Kind {
		b.setKind(kind, false)
	}
}

// MarkDependencies makes a knowledge base without items a context of agree sets.
func (b *Base) MarkDependencies() { b.setKind(Context, true) }

func (b *Base) setKind(kind Kind, dependencies bool) {
	if kind != b.Kind || dependencies != b.Dependencies {
		b.steps = append(b.steps, step{Action: setKind, From: int64(b.Kind), Dependencies: b.Dependencies})
		b.Kind, b.Dependencies = kind, dependencies
	}
}

// RemoveItems removes the rules, non-implications or objects with the given numbers, which ascend.
func (b *Base) RemoveItems(ids ...int64) {
	b.removeIDs(b.table(itemSlot), ids)
	b.removeIDs(statements, ids)
	b.removeIDs(nonImplications, ids)
}

// Clear empties all tables.
func (b *Base) Clear() {
	for _, t := range slices.Backward(b.tables()) {
		b.drop(t, 0, lastID)
		b.setOrder(t, "")
	}
	b.Attributes.Next = 0
	b.SetKind(Undecided)
}

// CopyFrom fills an empty knowledge base with the content of another.
func (b *Base) CopyFrom(other *Base) {
	b.setKind(other.Kind, other.Dependencies)
	for _, t := range other.tables() {
		b.restore(t, other.collect(t, 0, lastID))
		b.copyNumbering(other, t)
	}
}

// Poll unwinds the transaction if its context has ended. Reading and writing records
// does so too, so call it in a long loop that does neither.
func (b *Base) Poll() { b.nodes.Poll() }

// copyNumbering takes over the counter and the order of a table whose items b has got.
func (b *Base) copyNumbering(other *Base, t *table) {
	b.relation(t).Next = max(b.relation(t).Next, other.relation(t).Next)
	b.setOrder(t, other.relation(t).Order)
}
