package snapshot

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/store"
)

// A Numbering numbers the names in questions. If unknown names are allowed, each gets
// the next number after those of the stored attributes, and keeps it. So a Numbering is
// a [Dictionary] of both. What such a number means is for package planner to say.
type Numbering struct {
	Dictionary
	width   int32
	allowed bool
	unknown *names.Table // nil until there is one
}

// NewNumbering returns a numbering that starts with the width names of d.
func NewNumbering(d Dictionary, width int, allowUnknown bool) *Numbering {
	return &Numbering{Dictionary: d, width: int32(width), allowed: allowUnknown}
}

// Resolve numbers a set of names that must all be in d.
func Resolve(d Dictionary, set []string) (engine.Set, error) {
	return (&Numbering{Dictionary: d}).Set(set)
}

// Set returns the numbers of names.
func (n *Numbering) Set(set []string) (engine.Set, error) {
	numbers := make(engine.Set, len(set))
	for i, name := range set {
		if numbers[i] = n.Lookup(name); numbers[i] >= 0 {
			continue
		}
		clean, err := fault.CleanName(name)
		if err == nil && clean != name {
			name, numbers[i] = clean, n.Lookup(clean)
		}
		switch {
		case numbers[i] >= 0:
		case !n.allowed:
			return nil, Unknown(n.Dictionary, name)
		case err != nil:
			return nil, err
		default:
			numbers[i] = n.enter(name)
		}
	}
	return engine.NewSet(numbers...), nil
}

// enter returns the number of an unknown name.
func (n *Numbering) enter(name string) int32 {
	if n.unknown == nil {
		n.unknown = new(names.Table)
	}
	i, _ := n.unknown.Add([]byte(name))
	return n.width + i
}

// Known returns the stored attributes of a set.
func (n *Numbering) Known(set engine.Set) engine.Set {
	end, _ := slices.BinarySearch(set, n.width)
	return set[:end:end]
}

// Names returns the names of ascending numbers.
func (n *Numbering) Names(numbers []int32) []string {
	known := n.Known(numbers)
	found := n.Dictionary.Names(known)
	for _, a := range numbers[len(known):] {
		found = append(found, n.unknown.Name(a-n.width))
	}
	return found
}

// Attributes returns how many there are with the unknown ones.
func (n *Numbering) Attributes() int {
	if n.unknown == nil {
		return int(n.width)
	}
	return int(n.width) + n.unknown.Len()
}

// NumberAll numbers many names as a [Numbering] that allows unknown ones does, without
// loading the names of all attributes.
func (r *Reader) NumberAll(wanted *names.Table) (numbers []int32) {
	if r.NamesLoaded() {
		numbers = make([]int32, wanted.Len())
		for i := range numbers {
			numbers[i] = r.Names().Lookup(wanted.Name(int32(i)))
		}
	} else {
		r.Visit(func(b *store.Base) { numbers = b.FindAttributes(wanted) })
	}
	n := NewNumbering(nil, r.Width(), true)
	for i, a := range numbers {
		if a < 0 {
			numbers[i] = n.enter(wanted.Name(int32(i)))
		}
	}
	return numbers
}
