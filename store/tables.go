package store

import (
	"iter"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store/internal/tree"
)

// A knowledge base is a list of tables. Undo, copying, renumbering, compaction,
// check and salvage loop over that list, and know of a table only what stands
// here. To add one, give it a slot, a relation in the header and a place in lists.
type table struct {
	slot   slot
	role   role
	format int    // the first file format that has it
	what   string // its items, for messages

	// recode appends the item to dst with each attribute a replaced by move(a). It
	// is nil if items mention no attributes.
	recode func(dst *batch, it item, move func(int32) int32)

	// derive, if set, adds to d what the header counts and indexes of an item.
	derive func(d *derived, id int64, it item)

	// watches, if set, appends the watches of the item's Horn rules.
	watches func(dst engine.Set, it item) engine.Set

	// rule, in a table of rules, decodes one.
	rule func(id int64, it item) written.Rule

	// reword, if set, returns a payload with its prose changed.
	reword func(payload []byte, change func(written.Prose) written.Prose) []byte

	// salvage completes what is left of a damaged table, and notes what is lost.
	salvage func(*remains)
}

// A slot is a table's number in the journal, and so part of the file format.
type slot uint8

const (
	attributeSlot slot = iota
	itemSlot           // plain rules or objects
	statementSlot
	exampleSlot
	aliasSlot
	descriptionSlot
	dualSlot
	nonImplicationSlot
	slots
)

// A role says what a table means for the models.
type role uint8

const (
	universe   role = iota // they are sets of its items
	axioms                 // its items define them
	symmetry               // it changes what every axiom says
	annotation             // they do not depend on it
)

// lists has the tables of each kind, by slot.
var lists = [...][slots]*table{
	Undecided: {attributes, plainRules, statements, examples, aliases, descriptions, duals, nonImplications},
	Rules:     {attributes, plainRules, statements, examples, aliases, descriptions, duals, nonImplications},
	Context:   {attributes, objects, statements, examples, aliases, descriptions, duals, nonImplications},
}

var ruleTables = []*table{plainRules, statements}

// labelledTables hold what an id or a label can stand for.
var labelledTables = []*table{plainRules, statements, nonImplications}

// sharesIDs reports whether t takes its numbers from the counter of the rules or objects.
func (t *table) sharesIDs() bool { return t.role == axioms || t.slot == nonImplicationSlot }

func (h *Header) tables() []*table { return lists[h.Kind][:] }

func (h *Header) table(s slot) *table { return h.tables()[s] }

func (h *Header) relation(t *table) *relation {
	return [slots]*relation{&h.Attributes, &h.Items, &h.Statements, &h.Examples, &h.Aliases, &h.Descriptions, &h.Duals, &h.NonImplications}[t.slot]
}

// content returns the relation of t, or an empty one if another table has its slot.
func (h *Header) content(t *table) *relation {
	if h.table(t.slot) != t {
		return new(relation)
	}
	return h.relation(t)
}

func (h *Header) count(t *table) int { return h.content(t).Count }

func (b *Base) get(t *table, id int64) item { return b.content(t).get(b.nodes, id) }

// find returns the item with that identity and its number, or nil.
func (b *Base) find(t *table, identity []byte) (int64, item) {
	id := b.content(t).find(b.nodes, identity)
	return id, b.get(t, id)
}

func (b *Base) scan(t *table, from, before int64) iter.Seq2[int64, item] {
	return b.content(t).scan(b.nodes, from, before)
}

func (b *Base) collect(t *table, from, before int64) *batch {
	return b.content(t).collect(b.nodes, from, before)
}

// decoded yields items as the type of their table.
func decoded[T, Item any](items iter.Seq2[int64, Item], decode func(int64, Item) T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for id, it := range items {
			if !yield(decode(id, it)) {
				return
			}
		}
	}
}

// only recodes an item of t into b, in the place of all that b held.
func (b *batch) only(t *table, it item, move func(int32) int32) item {
	b.data, b.ends = b.data[:0], b.ends[:0]
	t.recode(b, it, move)
	return b.data
}

// moved replaces each attribute of set in place.
func moved(set engine.Set, move func(int32) int32) engine.Set {
	for i, a := range set {
		set[i] = move(a)
	}
	return engine.NewSet(set...)
}

// An index is a tree by identity whose entries are derived from the items of a
// table, and hold their numbers.
type index struct {
	Root  tree.Ref `msgpack:"root"`
	Count int      `msgpack:"count"`
}

// IsZero keeps an empty index out of the header.
func (x index) IsZero() bool { return x == index{} }

// withPrefix yields the keys that start with prefix, and the numbers that they hold.
func (x index) withPrefix(s *tree.Space, prefix string) iter.Seq2[int64, []byte] {
	return (&relation{ByIdentity: x.Root}).withPrefix(s, []byte(prefix))
}

const (
	labelIndex = iota
	hornIndex
	exampleAliasIndex
	indexCount
)

func (h *Header) indexes() [indexCount]*index {
	return [...]*index{&h.Labels, &h.Horn, &h.ExampleAliases}
}

// trees returns the root of every tree of the knowledge base.
func (h *Header) trees() (roots []*tree.Ref) {
	for _, t := range h.tables() {
		roots = append(roots, &h.relation(t).ByID, &h.relation(t).ByIdentity)
	}
	for _, x := range h.indexes() {
		roots = append(roots, &x.Root)
	}
	return append(roots, &h.Journal)
}

// derived is what some items add to the counts and indexes of a header.
type derived struct {
	constraints, nonHorn int
	hornGroups           int
	pairs                int64
	prose                int // bytes
	links                bool
	format               int // the newest that an item needs, if its table does not tell
	entries              [indexCount]batch
}

// addAll derives from the items of list whose numbers are at least from. Of those
// it skips repeats, which are the ones whose numbers do not ascend.
func (d *derived) addAll(t *table, list *batch, from int64) {
	if t.derive == nil {
		return
	}
	for i, id := range list.ids {
		if id >= from {
			t.derive(d, id, list.item(i))
			from = id + 1
		}
	}
}

// account brings counts and indexes up to date after the items of list, from that
// number on, were stored (sign +1) or removed (-1).
func (b *Base) account(t *table, list *batch, from int64, sign int) {
	if t == duals {
		b.dualOf = nil
	}
	var d derived
	d.addAll(t, list, from)
	b.Constraints += sign * d.constraints
	b.NonHorn += sign * d.nonHorn
	b.HornGroups, b.Pairs = b.HornGroups+sign*d.hornGroups, b.Pairs+int64(sign)*d.pairs
	b.ProseBytes += sign * d.prose
	b.Needs, b.Linkless = max(b.Needs, d.format), b.Linkless && !d.links
	for i, x := range b.indexes() {
		entries := &d.entries[i]
		x.Root = b.nodes.Apply(x.Root, &byIdentity{batch: entries, order: entries.sorted(b.nodes.Poll), remove: sign < 0})
		x.Count += sign * entries.len()
	}
	if t.sharesIDs() {
		b.Items.Next = max(b.Items.Next, b.relation(t).Next)
	}
}
