package snapshot

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// PartialExamples are those of a base of rules. Only some of their traits are stated.
type PartialExamples struct{ r *Reader }

// statedExamples are the stored examples, in the order of their ids.
type statedExamples struct {
	ids     []int64
	digests []uint64
	traits  []logic.Literal
	ends    []int                    // of each example's traits
	noted   map[int][]written.Stated // by position, for those with prose
	aliases map[int][]string
}

func readExamples(b *store.Base) *statedExamples {
	x := &statedExamples{noted: map[int][]written.Stated{}, aliases: map[int][]string{}}
	x.ids, x.digests, x.ends = make([]int64, 0, b.Examples.Count), make([]uint64, 0, b.Examples.Count), make([]int, 0, b.Examples.Count)
	for e := range b.ExamplesFrom(0) {
		if x.traits = e.Traits(x.traits); !e.IsBare() {
			x.noted[len(x.ends)] = e.Stated()
		}
		if aliases := e.Aliases(); aliases != nil {
			x.aliases[len(x.ends)] = aliases
		}
		x.ids, x.digests, x.ends = append(x.ids, e.ID), append(x.digests, e.Digest), append(x.ends, len(x.traits))
	}
	return x
}

func (x PartialExamples) all() *statedExamples {
	if x.Len() == 0 {
		return new(statedExamples)
	}
	return need(x.r, &x.r.examples, readExamples)
}

// Len implements [Examples].
func (x PartialExamples) Len() int { return x.r.Header.Examples.Count }

// Names implements [Examples].
func (x PartialExamples) Names() *names.Table {
	if x.Len() == 0 {
		return new(names.Table)
	}
	return need(x.r, &x.r.exampleNames, (*store.Base).ExampleNames)
}

// ExampleAliases returns those of the examples that have any, by position.
func (r *Reader) ExampleAliases() map[int][]string {
	if r.Header.ExampleAliases.Count == 0 {
		return nil
	}
	return PartialExamples{r}.all().aliases
}

// SharesExamples reports whether [BothSides] has given both snapshots the same examples.
func (s *Snapshot) SharesExamples(other *Snapshot) bool {
	return s.examples.value.Load() == other.examples.value.Load()
}

// ExampleIDs returns the ascending ids of the partial examples. None is ever given to another.
func (r *Reader) ExampleIDs() []int64 {
	if r.Header.Examples.Count == 0 {
		return nil
	}
	return PartialExamples{r}.all().ids
}

// Rows implements [Examples].
func (x PartialExamples) Rows() *engine.Context { return nil }

// Stated implements [Examples].
func (x PartialExamples) Stated() func(example int) []written.Stated {
	all := x.all()
	return func(example int) []written.Stated {
		if groups, noted := all.noted[example]; noted {
			return groups
		}
		start := 0
		if example > 0 {
			start = all.ends[example-1]
		}
		return []written.Stated{{Traits: all.traits[start:all.ends[example]:all.ends[example]]}}
	}
}

// BareTraits returns the stated traits of a partial example without allocating, unless
// it has prose or several groups.
func (r *Reader) BareTraits(example int) (traits []logic.Literal, bare bool) {
	all, start := PartialExamples{r}.all(), 0
	if example > 0 {
		start = all.ends[example-1]
	}
	return slices.Clip(all.traits[start:all.ends[example]]), all.noted[example] == nil
}

// Digests returns a digest of the stated traits of each example.
func (x PartialExamples) Digests() []uint64 { return x.all().digests }

// Traits returns the traits of groups in one list.
func Traits(groups []written.Stated) []logic.Literal {
	if len(groups) == 1 {
		return groups[0].Traits
	}
	var all []logic.Literal
	for _, g := range groups {
		all = append(all, g.Traits...)
	}
	return written.Distinct(all) // a trait is in two groups if it has two notes
}
