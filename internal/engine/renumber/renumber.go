// Package renumber moves sets and rules from one numbering of the attributes to
// another, in which attribute a is numbers[a].
package renumber

import "github.com/kbase/kbase/engine"

// Set appends the renumbered set to dst[:0].
func Set(dst, set engine.Set, numbers []int32) engine.Set {
	dst = dst[:0]
	for _, a := range set {
		dst = append(dst, numbers[a])
	}
	return engine.NewSet(dst...)
}

// Base returns the renumbered rules on that many attributes. If no number changes,
// they share the memory of b.
func Base(b *engine.Base, numbers []int32, attributes int) *engine.Base {
	if IsIdentity(numbers) && attributes >= b.Attributes() {
		return Widened(b, attributes)
	}
	result := engine.NewBase(attributes)
	result.Grow(b.Len(), b.Size())
	var moved engine.Rule
	for _, r := range b.All() {
		moved = engine.Rule{Premise: Set(moved.Premise, r.Premise, numbers), Conclusion: Set(moved.Conclusion, r.Conclusion, numbers), Constraint: r.Constraint}
		result.Add(moved)
	}
	return result
}

// Widened returns the rules on more attributes. They share the memory of b, so add
// none to them.
func Widened(b *engine.Base, attributes int) *engine.Base {
	wide := *b
	wide.Widen(attributes)
	return &wide
}

// IsIdentity reports whether no number changes.
func IsIdentity(numbers []int32) bool {
	for i, a := range numbers {
		if a != int32(i) {
			return false
		}
	}
	return true
}
