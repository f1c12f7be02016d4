package store

import (
	"crypto/sha256"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

// An example's identity is its name. Its payload is its digest in eight bytes, and
// then for each group its literals, the length of its prose and the prose. From format 3
// on, a first group without literals may hold aliasesMark and the aliases as texts.
var examples = &table{
	slot: exampleSlot, role: annotation, format: 2, what: "examples",
	recode: func(dst *batch, it item, move func(int32) int32) {
		x := storedExample(0, it).Written()
		for _, g := range x.Stated {
			moveLiterals(g.Traits, move)
		}
		dst.append([]byte(x.Name), appendExample(nil, x))
	},
	derive: func(d *derived, id int64, it item) {
		x := storedExample(id, it)
		for _, alias := range x.Aliases() {
			d.entries[exampleAliasIndex].appendAs(id, []byte(alias), nil)
			d.format = max(d.format, proseFormat)
		}
		for rest := x.groups; len(rest) > 0; {
			var prose []byte
			prose, rest = item(skipLiterals(rest)).split()
			d.addProse(prose)
		}
	},
	reword: func(payload []byte, change func(written.Prose) written.Prose) []byte {
		x := storedExample(0, one(0, nil, payload).item(0)).Written()
		for i := range x.Stated {
			x.Stated[i].Prose = change(x.Stated[i].Prose)
		}
		return appendExample(nil, x)
	},
	salvage: salvageNamed("example"),
}

// An Example is a stored example, valid until the transaction ends.
type Example struct {
	ID     int64 // which gives the order of examples
	Name   []byte
	Digest uint64 // of the set of its stated traits, whatever their order, groups and prose

	aliases, groups []byte
}

func skipLiterals(p []byte) []byte {
	count, n := binary.Uvarint(p)
	for p = p[n:]; count > 0; p = p[1:] {
		count -= uint64(^p[0] >> 7) // the last byte of a number has no high bit
	}
	return p
}

func digest(groups []written.Stated) []byte {
	var traits []logic.Literal
	for _, g := range groups {
		traits = append(traits, g.Traits...)
	}
	slices.Sort(traits)
	sum := sha256.Sum256(appendLiterals(nil, slices.Compact(traits)))
	return sum[:8]
}

func appendExample(dst []byte, x written.Example) []byte {
	dst = append(dst, digest(x.Stated)...)
	if len(x.Aliases) > 0 {
		aliases := []byte{aliasesMark}
		for _, alias := range x.Aliases {
			aliases = appendText(aliases, alias)
		}
		dst = appendText(appendLiterals(dst, nil), aliases)
	}
	for _, g := range x.Stated {
		dst = appendText(appendLiterals(dst, g.Traits), appendProse(nil, g.Prose))
	}
	return dst
}

func storedExample(id int64, it item) Example {
	name, payload := it.split()
	x := Example{ID: id, Name: name, Digest: binary.BigEndian.Uint64(payload), groups: payload[8:]}
	if len(x.groups) > 0 && x.groups[0] == 0 {
		if first, rest := item(x.groups[1:]).split(); isMarked(first, aliasesMark) {
			x.aliases, x.groups = first[1:], rest
		}
	}
	return x
}

// Aliases returns the further names of x, in the order in which they were added.
func (x Example) Aliases() []string { return readTexts(x.aliases) }

// Written returns a copy of all that is stored of x.
func (x Example) Written() written.Example {
	return written.Example{Name: string(x.Name), Aliases: x.Aliases(), Stated: x.Stated()}
}

// Traits appends all stated traits to dst, in the order written.
func (x Example) Traits(dst []logic.Literal) []logic.Literal {
	for rest := x.groups; len(rest) > 0; {
		dst, rest = readLiterals(dst, rest)
		_, rest = item(rest).split()
	}
	return dst
}

// IsBare reports whether x has no prose, and its traits in at most one group.
func (x Example) IsBare() bool {
	if len(x.groups) == 0 {
		return true
	}
	var room [16]logic.Literal
	_, rest := readLiterals(room[:0], x.groups)
	return len(rest) == 1 // the length of no prose
}

// Stated returns the stated traits as they were written.
func (x Example) Stated() (groups []written.Stated) {
	for rest := x.groups; len(rest) > 0; {
		var traits []logic.Literal
		var note []byte
		traits, rest = readLiterals(nil, rest)
		note, rest = item(rest).split()
		groups = append(groups, written.Stated{Traits: traits, Prose: readProse(note)})
	}
	return groups
}

// ExamplesFrom yields the examples from that number on.
func (b *Base) ExamplesFrom(from int64) iter.Seq[Example] {
	return decoded(b.scan(examples, from, lastID), storedExample)
}

// Example returns the example with that name or alias, and whether there is one.
func (b *Base) Example(name string) (Example, bool) {
	id, it := b.find(examples, []byte(name))
	if it == nil && b.ExampleAliases.Count > 0 {
		id = findIn(b.nodes, b.ExampleAliases.Root, []byte(name))
		it = b.get(examples, id)
	}
	if it == nil {
		return Example{}, false
	}
	return storedExample(id, it), true
}

// ExampleNames reads the names of the examples in their order, and their aliases.
func (b *Base) ExampleNames() *names.Table {
	all, table := b.withoutProse(examples), new(names.Table)
	table.Grow(all.len())
	for _, it := range all.all {
		table.Add(it.identity())
	}
	for id, alias := range b.ExampleAliases.withPrefix(b.nodes, "") {
		position, _ := slices.BinarySearch(all.ids, id)
		table.AddAlias(string(alias), int32(position))
	}
	return table
}

// ExampleAliasesWith yields the aliases of examples that start with prefix.
func (b *Base) ExampleAliasesWith(prefix string) iter.Seq[string] {
	return decoded(b.ExampleAliases.withPrefix(b.nodes, prefix), func(_ int64, alias []byte) string { return string(alias) })
}

// ExamplesWith yields the names of examples that start with prefix.
func (b *Base) ExamplesWith(prefix string) iter.Seq[string] { return b.namesWith(examples, prefix) }

// PutExamples stores count examples whose names and aliases all differ. One whose name is known
// takes the place of the stored one.
func (b *Base) PutExamples(count int, example func(i int) written.Example) {
	list := new(batch)
	var payload []byte
	for i := range count {
		b.Poll()
		x := example(i)
		payload = appendExample(payload[:0], x)
		list.append([]byte(x.Name), payload)
	}
	b.put(examples, list)
}

// RenameExample gives a stored example a name that no other has.
func (b *Base) RenameExample(id int64, name string) {
	_, payload := b.get(examples, id).split()
	b.replace(examples, one(id, []byte(name), payload))
}

// RemoveExamples removes the examples with the given numbers, which ascend.
func (b *Base) RemoveExamples(ids ...int64) { b.removeIDs(examples, ids) }
