package logic

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/lists"
)

// Parts are the connected components of a theory: two attributes are in one part if a
// chain of rules links them. What holds in one part says nothing of another.
type Parts struct {
	of      []int32 // by attribute: the least attribute of its part
	members lists.Packed[int32]
}

// Parts returns those of t.
func (t *Theory) Parts() Parts {
	of := engine.Universe(t.attributes)
	root := func(a int32) int32 {
		for ; of[a] != a; a = of[a] {
			of[a] = of[of[a]]
		}
		return a
	}
	link := func(literals []Literal) {
		for _, l := range literals {
			a, b := root(literals[0].Attribute()), root(l.Attribute())
			of[max(a, b)] = min(a, b)
		}
	}
	for c := range t.clauseCount() {
		link(t.clauses.At(c))
	}
	for _, x := range t.exclusions {
		link(slices.Concat(x.Unless, x.Spared))
	}
	for a := range of {
		of[a] = of[of[a]]
	}
	return Parts{of, lists.Gather(t.attributes, func(yield func(int32, int32) bool) {
		for a, part := range of {
			yield(part, int32(a))
		}
	})}
}

// touched returns the parts of some literals.
func (p Parts) touched(literals []Literal) engine.Set {
	parts := make([]int32, len(literals))
	for i, l := range literals {
		parts[i] = p.of[l.Attribute()]
	}
	return engine.NewSet(parts...)
}

// Reach returns the attributes in the parts of some literals. It is never nil.
func (p Parts) Reach(literals []Literal) engine.Set {
	attributes := []int32{}
	for _, part := range p.touched(literals) {
		attributes = append(attributes, p.members.At(part)...)
	}
	slices.Sort(attributes)
	return attributes
}

// size returns the length of what Reach would.
func (p Parts) size(literals []Literal) (n int) {
	for _, part := range p.touched(literals) {
		n += len(p.members.At(part))
	}
	return n
}
