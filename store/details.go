package store

import (
	"iter"
	"maps"
	"slices"

	"github.com/kbase/kbase/internal/written"
)

// The details of attributes fill three tables, which write an attribute in three bytes.
var (
	// An alias is its own identity. Its payload is its attribute.
	aliases = &table{
		slot: aliasSlot, role: annotation, format: 2, what: "aliases",
		recode: func(dst *batch, it item, move func(int32) int32) {
			alias, a := it.split()
			dst.append(alias, append24(nil, move(read24(a))))
		},
		salvage: salvageNamed("alias"),
	}

	// A description's identity is its attribute. Its payload is its prose.
	descriptions = &table{
		slot: descriptionSlot, role: annotation, format: 2, what: "descriptions",
		recode: func(dst *batch, it item, move func(int32) int32) {
			a, text := it.split()
			dst.append(append24(nil, move(read24(a))), text)
		},
		derive: func(d *derived, _ int64, it item) {
			_, prose := it.split()
			d.addProse(prose)
		},
		reword:  rewordProse,
		salvage: salvageCounted,
	}

	// A pair of duals is its own identity, the lower attribute first.
	duals = &table{
		slot: dualSlot, role: symmetry, format: 2, what: "pairs of duals",
		recode: func(dst *batch, it item, move func(int32) int32) {
			a, dual := pairOf(it)
			dst.append(pairIdentity(move(a), move(dual)), nil)
		},
		salvage: salvageIdentities,
	}

	detailTables = []*table{aliases, descriptions, duals}
)

func pairIdentity(a, dual int32) []byte { return append24(append24(nil, min(a, dual)), max(a, dual)) }

func pairOf(it item) (a, dual int32) { return read24(it.identity()), read24(it.identity()[3:]) }

// Details returns those of all attributes that have any, in the attributes' order. Each has
// all its aliases, in the order in which they were added.
func (b *Base) Details() []written.Detail {
	found := map[int32]*written.Detail{}
	of := func(a int32) *written.Detail {
		if found[a] == nil {
			found[a] = &written.Detail{Attribute: a, Dual: -1}
		}
		return found[a]
	}
	for alias, a := range b.allAliases() {
		of(a).Aliases = append(of(a).Aliases, string(alias))
	}
	for _, it := range b.scan(descriptions, 0, lastID) {
		a, text := it.split()
		of(read24(a)).Prose = readProse(text)
	}
	for _, it := range b.scan(duals, 0, lastID) {
		a, dual := pairOf(it)
		of(a).Dual, of(dual).Dual = dual, a
	}
	var details []written.Detail
	for _, a := range slices.Sorted(maps.Keys(found)) {
		details = append(details, *found[a])
	}
	return details
}

func (b *Base) allAliases() iter.Seq2[[]byte, int32] {
	return func(yield func([]byte, int32) bool) {
		for _, it := range b.scan(aliases, 0, lastID) {
			if alias, a := it.split(); !yield(alias, read24(a)) {
				return
			}
		}
	}
}

// Alias returns the attribute that has this alias, or -1.
func (b *Base) Alias(alias string) int32 {
	if b.Aliases.Count == 0 {
		return -1
	}
	_, it := b.find(aliases, []byte(alias))
	if it == nil {
		return -1
	}
	_, a := it.split()
	return read24(a)
}

// AliasesWith yields the aliases that start with prefix.
func (b *Base) AliasesWith(prefix string) iter.Seq[string] { return b.namesWith(aliases, prefix) }

// AddAliases gives a aliases that are no name, nor an alias of another.
func (b *Base) AddAliases(a int32, names ...string) {
	list := new(batch)
	for _, name := range names {
		list.append([]byte(name), append24(nil, a))
	}
	b.add(aliases, list)
}

// RemoveAliases removes those of the names that are aliases.
func (b *Base) RemoveAliases(names ...string) {
	ids := make([]int64, len(names))
	for i, name := range names {
		ids[i] = b.Aliases.find(b.nodes, []byte(name))
	}
	slices.Sort(ids)
	b.removeIDs(aliases, slices.Compact(ids))
}

// Description returns that of a, which may be empty.
func (b *Base) Description(a int32) written.Prose {
	_, it := b.find(descriptions, append24(nil, a))
	if it == nil {
		return written.Prose{}
	}
	_, text := it.split()
	return readProse(text)
}

// SetDescription replaces the description of a. An empty one removes it.
func (b *Base) SetDescription(a int32, prose written.Prose) {
	identity, text := append24(nil, a), appendProse(nil, prose)
	switch id, stored := b.find(descriptions, identity); {
	case prose.Empty():
		b.removeIdentity(descriptions, identity)
	case stored == nil:
		b.add(descriptions, one(0, identity, text))
	default:
		b.replace(descriptions, one(id, identity, text))
	}
}

// DualMap returns the dual of each attribute, or -1 where it has none. Without
// any duals it returns nil.
func (b *Base) DualMap() []int32 {
	if b.Duals.Count == 0 {
		return nil
	}
	dualOf := slices.Repeat([]int32{-1}, b.Attributes.Count)
	for _, it := range b.scan(duals, 0, lastID) {
		a, dual := pairOf(it)
		dualOf[a], dualOf[dual] = dual, a
	}
	return dualOf
}

// Dual returns that of a, or -1. The first call reads all pairs.
func (b *Base) Dual(a int32) int32 {
	if b.dualOf == nil {
		b.dualOf = make(map[int32]int32, 2*b.Duals.Count)
		for _, it := range b.scan(duals, 0, lastID) {
			a, dual := pairOf(it)
			b.dualOf[a], b.dualOf[dual] = dual, a
		}
	}
	if dual, paired := b.dualOf[a]; paired {
		return dual
	}
	return -1
}

// AddDual pairs two attributes that have no dual, or one with itself.
func (b *Base) AddDual(a, dual int32) {
	known := b.dualOf
	b.add(duals, one(0, pairIdentity(a, dual), nil))
	if b.dualOf = known; known != nil {
		known[a], known[dual] = dual, a
	}
}

// RemoveDual removes a stored pair of duals.
func (b *Base) RemoveDual(a, dual int32) {
	known := b.dualOf
	b.removeIdentity(duals, pairIdentity(a, dual))
	delete(known, a)
	delete(known, dual)
	b.dualOf = known
}
