package compare

// What two sides state of their examples and attributes.

import (
	"iter"
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/written"
)

// An ExampleLine states traits of an example or, without any, declares it.
type ExampleLine struct {
	written.Stated
	Aliases []string
}

// OwnStated yields what s states of an example and other does not, or with other
// prose. The traits are on the attributes of the union.
func (s *Side) OwnStated(other *Side) iter.Seq2[string, ExampleLine] {
	return func(yield func(string, ExampleLine) bool) {
		for i, twin := range s.exampleTwins {
			j := int(twin)
			if s.Check(); s.sameExamples || j >= 0 && s.statesAlike(i, other, j) {
				continue
			}
			name, theirs, declared := s.exampleName(int32(i)), map[logic.Literal][]written.Prose{}, ExampleLine{}
			if j >= 0 {
				declared = other.declaration(j)
				for _, g := range other.stated(j) {
					for _, l := range g.Traits {
						theirs[l] = append(theirs[l], g.Prose)
					}
				}
			}
			own, groups := s.declaration(i), s.stated(i)
			differs := !own.Same(declared.Prose) || !slices.Equal(own.Aliases, declared.Aliases)
			isBlank := own.Empty() && own.Aliases == nil
			isNewAndBare := j < 0 && len(snapshot.Traits(groups)) == 0 // no other line would show it
			if (differs && !isBlank || isNewAndBare) && !yield(name, own) {
				return
			}
			for _, g := range groups {
				g.Traits = slices.DeleteFunc(slices.Clone(g.Traits), func(l logic.Literal) bool { return slices.ContainsFunc(theirs[l], g.Same) })
				if len(g.Traits) > 0 && !yield(name, ExampleLine{Stated: g}) {
					return
				}
			}
		}
	}
}

// statesAlike reports whether two examples are written in just the same way.
func (s *Side) statesAlike(i int, other *Side, j int) bool {
	if !slices.Equal(s.ExampleAliases()[i], other.ExampleAliases()[j]) {
		return false
	}
	_, bare := s.BareTraits(i)
	if _, bareToo := other.BareTraits(j); bare && bareToo {
		return slices.Equal(s.witness(i), other.witness(j))
	}
	return slices.EqualFunc(s.stated(i), other.stated(j), func(g, h written.Stated) bool { return slices.Equal(g.Traits, h.Traits) && g.Same(h.Prose) })
}

func (s *Side) declaration(example int) ExampleLine {
	return ExampleLine{written.Stated{Prose: written.OwnProse(s.Examples.Stated()(example))}, s.ExampleAliases()[example]}
}

// OwnDetails yields what s says of an attribute, unless other says just the same. They
// are on the attributes of the union.
func (s *Side) OwnDetails(other *Side) iter.Seq[written.Detail] {
	theirs := map[int32]written.Detail{}
	for _, d := range other.details() {
		theirs[d.Attribute] = d
	}
	return slices.Values(slices.DeleteFunc(s.details(), func(d written.Detail) bool {
		o, found := theirs[d.Attribute]
		return found && o.Same(d)
	}))
}

func (s *Side) details() []written.Detail {
	details := slices.Clone(s.Details())
	for i := range details {
		d := &details[i]
		d.Attribute = s.numbers[d.Attribute]
		if d.Dual >= 0 {
			d.Dual = s.numbers[d.Dual]
		}
	}
	return details
}
