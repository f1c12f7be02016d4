package compare

import (
	"iter"
	"maps"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/snapshot"
)

// Which attribute or example of one side is which of the other. A rename changes no
// meaning, so each kind of evidence is tried, the surest first.

// A pairing gives the items of one side their positions in the other.
type pairing struct {
	to    []int32 // -1 for none yet
	taken []bool
}

func newPairing(from, to int) pairing {
	return pairing{slices.Repeat([]int32{-1}, from), make([]bool, to)}
}

// pair pairs two items, if both exist and are free.
func (p pairing) pair(i, j int32) {
	if i >= 0 && j >= 0 && p.to[i] < 0 && !p.taken[j] {
		p.to[i], p.taken[j] = j, true
	}
}

// byNames pairs items with the same name, and then those of which one has the other's
// name as an alias. In one history an alias that both have counts too, as an id does.
func (p pairing) byNames(x, y *names.Table, oneHistory bool) {
	for i, paired := range p.to {
		if paired < 0 {
			p.pair(int32(i), named(y, x.Name(int32(i))))
		}
	}
	for i, paired := range p.to {
		if paired < 0 {
			p.pair(int32(i), y.Lookup(x.Name(int32(i))))
		}
	}
	if !slices.Contains(p.to, -1) {
		return
	}
	aliases := slices.Sorted(maps.Keys(maps.Collect(x.Aliases())))
	for _, alias := range aliases {
		p.pair(x.Lookup(alias), named(y, alias))
	}
	for i := 0; oneHistory && i < len(aliases); i++ {
		p.pair(x.Lookup(aliases[i]), y.Lookup(aliases[i]))
	}
}

// named returns the item with that name, which no alias will do for, or -1.
func named(table *names.Table, name string) int32 {
	if i := table.Lookup(name); i >= 0 && table.Name(i) == name {
		return i
	}
	return -1
}

// matchAttributes returns the number in y of each attribute of x, or -1. None that is
// left has the name of one in y, so that both fit one table.
func matchAttributes(x, y *names.Table, origins []int32) []int32 {
	if x == y {
		return engine.Universe(x.Len())
	}
	match := func(trusted func(a, b int32) bool) []int32 {
		p := newPairing(x.Len(), y.Len())
		for b, a := range origins {
			if a >= 0 && trusted(a, int32(b)) {
				p.pair(a, int32(b))
			}
		}
		p.byNames(x, y, origins != nil)
		return p.to
	}
	numbers := match(func(_, _ int32) bool { return true })
	for a, b := range numbers {
		if b < 0 && named(y, x.Name(int32(a))) >= 0 { // it was removed, and another took its name
			return match(func(a, b int32) bool { return named(y, x.Name(a)) < 0 && named(x, y.Name(b)) < 0 })
		}
	}
	return numbers
}

func matchExamples(x, y *Side, oneHistory bool) {
	p := newPairing(x.Header.Examples.Count, y.Header.Examples.Count)
	if later := y.ExampleIDs(); oneHistory {
		j := 0
		for i, id := range x.ExampleIDs() {
			for j < len(later) && later[j] < id {
				j++
			}
			if j < len(later) && later[j] == id {
				p.pair(int32(i), int32(j))
			}
		}
	}
	if len(p.to) > 0 && len(p.taken) > 0 {
		p.byNames(x.Examples.Names(), y.Examples.Names(), oneHistory)
	}
	if oneHistory {
		p.byTraits(x, y)
	}
	x.exampleTwins, y.exampleTwins = p.to, Inverse(p.to, len(p.taken))
	y.exampleName = y.Examples.Names().Name
	x.exampleName = func(i int32) string {
		if p.to[i] >= 0 {
			return y.exampleName(p.to[i])
		}
		return x.Examples.Names().Name(i)
	}
}

// mostLikened bounds the pairs of examples whose stated traits are compared.
const mostLikened = 100_000

// byTraits pairs an example that has gone with one that has come, as when a file retitles
// it. They must share two thirds of their stated traits, and more than with any other.
func (p pairing) byTraits(x, y *Side) {
	gone := slices.DeleteFunc(engine.Universe(len(p.to)), func(i int32) bool { return p.to[i] >= 0 })
	come := slices.DeleteFunc(engine.Universe(len(p.taken)), func(j int32) bool { return p.taken[j] })
	if pairs := int64(len(gone)) * int64(len(come)); pairs == 0 || pairs > mostLikened {
		return
	}
	type nearest struct {
		index    int // -1 after a tie
		likeness float64
	}
	offer := func(n *nearest, index int, likeness float64) {
		if likeness > n.likeness {
			*n = nearest{index, likeness}
		} else if likeness == n.likeness {
			n.index = -1
		}
	}
	toGone, toCome, traits := make([]nearest, len(gone)), make([]nearest, len(come)), make([]engine.Set, len(come))
	for j, example := range come {
		traits[j] = y.traitSet(int(example))
	}
	for i, example := range gone {
		old := x.traitSet(int(example))
		for j, now := range traits {
			x.Check()
			all := len(old.Union(now))
			likeness := float64(len(old)+len(now)-all) / float64(max(all, 1))
			offer(&toGone[i], j, likeness)
			offer(&toCome[j], i, likeness)
		}
	}
	for i, n := range toGone {
		if n.likeness >= 2.0/3 && n.index >= 0 && toCome[n.index].index == i {
			p.pair(gone[i], come[n.index])
		}
	}
}

// traitSet returns the stated traits of an example as a set of numbers.
func (s *Side) traitSet(example int) (set engine.Set) {
	for _, l := range snapshot.Traits(s.stated(example)) {
		set = append(set, int32(l))
	}
	return engine.NewSet(set...)
}

// RenamedExamples yields the examples of s that have another name later, with that name.
func (s *Side) RenamedExamples() iter.Seq2[string, string] {
	return func(yield func(from, to string) bool) {
		for i := range int32(len(s.exampleTwins)) {
			if name, now := s.Examples.Names().Name(i), s.exampleName(i); name != now && !yield(name, now) {
				return
			}
		}
	}
}
