package compare

// What two sides state of their examples, what they know of them, and which questions
// that leaves open.

import (
	"iter"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// partial returns the names of the examples of a base of rules.
func (s *Side) partial() []string {
	if s.Header.Examples.Count == 0 {
		return nil
	}
	return s.Examples.Names().All()
}

// example returns the position of a partial example, or -1.
func (s *Side) example(name string) int {
	if s.Header.Examples.Count == 0 {
		return -1
	}
	return int(s.Examples.Names().Lookup(name))
}

// A Statement is a line about an example. One without traits declares it.
type Statement struct {
	store.Group
	Aliases []string
}

// OwnStated yields what s states of an example and other does not, or with other
// prose. The traits are on the attributes of the union.
func (s *Side) OwnStated(other *Side) iter.Seq2[string, Statement] {
	return func(yield func(string, Statement) bool) {
		for i, name := range s.partial() {
			s.Check()
			theirs, declared, j := map[logic.Literal][]written.Prose{}, Statement{}, other.example(name)
			if j >= 0 {
				declared = other.declaration(j)
				for _, g := range other.Examples.Stated()(j) {
					for _, l := range logic.Renumbered(g.Traits, other.numbers) {
						theirs[l] = append(theirs[l], g.Prose)
					}
				}
			}
			own, groups := s.declaration(i), s.Examples.Stated()(i)
			isNews := !own.Same(declared.Prose) || !slices.Equal(own.Aliases, declared.Aliases)
			isBlank := own.Empty() && own.Aliases == nil
			if (isNews && !isBlank || j < 0 && len(snapshot.Traits(groups)) == 0) && !yield(name, own) {
				return
			}
			for _, g := range groups {
				g.Traits = slices.DeleteFunc(logic.Renumbered(g.Traits, s.numbers), func(l logic.Literal) bool { return slices.ContainsFunc(theirs[l], g.Same) })
				if len(g.Traits) > 0 && !yield(name, Statement{Group: g}) {
					return
				}
			}
		}
	}
}

func (s *Side) declaration(example int) Statement {
	return Statement{store.Group{Prose: written.OwnProse(s.Examples.Stated()(example))}, s.ExampleAliases()[example]}
}

// known returns the known traits of the partial examples and the non-implications, on
// the side's own attributes.
func (s *Side) known() *logic.Traits {
	if s.traits == nil {
		s.traits = logic.NewTraits(s.Width(), 0)
		if s.Header.Witnesses() > 0 {
			s.traits = artifact.NewDeriver(s.Reader, artifact.Policy{Bypass: true}).Witnesses()
		}
	}
	return s.traits
}

// OwnTraits yields the traits that s knows of an example and other does not, by
// example and then by attribute. They are on the attributes of the union.
func (s *Side) OwnTraits(other *Side) iter.Seq2[string, logic.Literal] {
	return func(yield func(string, logic.Literal) bool) {
		for i, name := range s.partial() {
			s.Check()
			own, j := logic.Renumbered(s.known().Literals(i), s.numbers), other.example(name)
			if j >= 0 {
				theirs := other.known()
				own = slices.DeleteFunc(own, func(l logic.Literal) bool {
					a := other.ownNumbers[l.Attribute()]
					return a >= 0 && theirs.Knows(j, logic.Has(a)|l&1)
				})
			}
			slices.Sort(own)
			for _, l := range own {
				if !yield(name, l) {
					return
				}
			}
		}
	}
}

// mostQuestioned is the number of attributes up to which open questions are compared.
// That takes a bit for each pair of them.
const mostQuestioned = 20_000

// HaveQuestions reports whether open questions can be compared: between two bases of
// rules that are not too wide, of which one has examples.
func HaveQuestions(x, y *Side) bool {
	return x.rows == nil && y.rows == nil && x.Header.Witnesses()+y.Header.Witnesses() > 0 && max(x.Width(), y.Width()) <= mostQuestioned
}

// openRows returns for each of the side's own attributes a those b for which a -> b is open.
func (s *Side) openRows() [][]uint64 {
	if s.open == nil {
		s.Reserve(8 * int64(s.Width()) * int64(words.For(s.Width())))
		s.open = make([][]uint64, s.Width())
		s.Theory.Rules().Clauses(s.Job).OpenRows(s.Job, s.known(), func(a int32, open []uint64) { s.open[a] = slices.Clone(open) })
	}
	return s.open
}

// OwnQuestions yields the rules a -> b that are open in s, and that other has settled.
// They are on the attributes of the union, and both sides have a and b.
func (s *Side) OwnQuestions(other *Side) iter.Seq2[int32, int32] {
	return func(yield func(a, b int32) bool) {
		theirs := other.openRows()
		for a, row := range s.openRows() {
			s.Check()
			from := other.ownNumbers[s.numbers[a]]
			if from < 0 {
				continue
			}
			for b := range words.All(row) {
				to := other.ownNumbers[s.numbers[b]]
				if to >= 0 && !words.Has(theirs[from], to) && !yield(s.numbers[a], s.numbers[b]) {
					return
				}
			}
		}
	}
}

// CountOwnQuestions returns how many rules a -> b are open in s, and mention an attribute
// that other lacks.
func (s *Side) CountOwnQuestions(other *Side) (count int) {
	own := make([]uint64, words.For(s.Width()))
	for a := range s.OwnAttributes(other) {
		words.Put(own, s.ownNumbers[a])
	}
	for a, row := range s.openRows() {
		if words.Has(own, a) {
			count += words.Count(row)
		} else {
			count += words.CountShared(row, own)
		}
	}
	return count
}

// Refutes reports whether an example of s is known to have a and to lack b, which
// are attributes of the union that s has.
func (s *Side) Refutes(a, b int32) bool {
	r := engine.Rule{Premise: engine.Set{s.ownNumbers[a]}, Conclusion: engine.Set{s.ownNumbers[b]}}
	return len(s.known().Refuting(logic.StatementOf(r))) > 0
}

// OwnDetails yields what s says of an attribute, unless other says just the same. They
// are on the attributes of the union.
func (s *Side) OwnDetails(other *Side) iter.Seq[store.Detail] {
	theirs := map[int32]store.Detail{}
	for _, d := range other.details() {
		theirs[d.Attribute] = d
	}
	return slices.Values(slices.DeleteFunc(s.details(), func(d store.Detail) bool {
		o, found := theirs[d.Attribute]
		return found && o.Same(d)
	}))
}

func (s *Side) details() []store.Detail {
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
