package compare

import (
	"bytes"
	"iter"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/snapshot"
)

// What two sides know of their examples, and which questions that leaves open. Whether
// a -> b is open can differ only if a is linked to a rule that differs, if an example
// that differs has a, or if b holds everywhere on one side. Only those a are asked.

// knowledge is that of one side, on the attributes of both. Its witnesses are the
// examples, and then the non-implications.
type knowledge struct {
	theory  *logic.Theory
	known   []logic.PackedTraits // by witness; nil if both sides are sure to know the same
	differs []int32              // the witnesses of which the other side knows more or less

	unshared []logic.Literal // those of the rules that only one side has
	premises engine.Set
	open     [][]uint64 // for each of the premises
}

// witness returns what is stated of one.
func (s *Side) witness(i int) []logic.Literal {
	if i < len(s.exampleTwins) {
		if traits, bare := s.BareTraits(i); bare && s.unmoved {
			return traits
		}
		return snapshot.Traits(s.stated(i))
	}
	return new(s.denied.At(i - len(s.exampleTwins))).Witness()
}

// witnessTwin returns the position of a witness in other, or -1.
func (s *Side) witnessTwin(i int, other *Side) int {
	if i < len(s.exampleTwins) {
		return int(s.exampleTwins[i])
	}
	if twin := s.deniedTwins[i-len(s.exampleTwins)]; twin >= 0 {
		return len(other.exampleTwins) + int(twin)
	}
	return -1
}

// restated returns the witnesses of s that other lacks, or states with other traits.
func (s *Side) restated(other *Side) []int32 {
	return slices.DeleteFunc(engine.Universe(s.Header.Witnesses()), func(i int32) bool {
		j := s.witnessTwin(int(i), other)
		return s.sameExamples && int(i) < len(s.exampleTwins) || j >= 0 && slices.Equal(s.witness(int(i)), other.witness(j))
	})
}

// deduce fills in the knowledge of both sides, unless they have it.
func deduce(x, y *Side) {
	if x.knowledge != nil {
		return
	}
	x.knowledge, y.knowledge = new(knowledge), new(knowledge)
	if x.Header.Witnesses()+y.Header.Witnesses() == 0 {
		return
	}
	sameRules := true
	for _, s := range []*Side{x, y} {
		for source := range s.rules.Sources() {
			if !s.shares(source) {
				r, _ := s.rules.Source(source)
				x.unshared, sameRules = append(append(x.unshared, r.Premise.Literals...), r.Conclusion.Literals...), false
			}
		}
	}
	y.unshared = x.unshared
	again := engine.Universe(x.Header.Witnesses())
	if sameRules {
		if again = x.restated(y); len(again) == 0 && x.Header.Witnesses() == y.Header.Witnesses() {
			return
		}
	}
	y.theory = y.rules.Clauses(y.Job)
	if x.theory = y.theory; !sameRules {
		x.theory = x.rules.Clauses(x.Job)
	}
	y.known, _ = y.theory.Deduce(y.Job, y.Header.Witnesses(), y.witness)
	deduced, _ := x.theory.Deduce(x.Job, len(again), func(i int) []logic.Literal { return x.witness(int(again[i])) })
	x.known = make([]logic.PackedTraits, x.Header.Witnesses())
	for i := range x.known {
		if len(again) > 0 && int(again[0]) == i {
			x.known[i], again, deduced = deduced[0], again[1:], deduced[1:]
		} else {
			x.known[i] = y.known[x.witnessTwin(i, y)]
		}
	}
	x.differs, y.differs = x.differing(y), y.differing(x)
}

func (s *Side) differing(other *Side) []int32 {
	return slices.DeleteFunc(engine.Universe(len(s.known)), func(i int32) bool {
		j := s.witnessTwin(int(i), other)
		return j >= 0 && bytes.Equal(s.known[i], other.known[j])
	})
}

// OwnTraits yields the traits that s knows of an example and other does not, by
// example and then by attribute. They are on the attributes of the union.
func (s *Side) OwnTraits(other *Side) iter.Seq2[string, logic.Literal] {
	return func(yield func(string, logic.Literal) bool) {
		deduce(s, other)
		for _, i := range s.differs {
			if s.Check(); int(i) >= len(s.exampleTwins) {
				return
			}
			name, own := s.exampleName(i), s.known[i].Literals(nil)
			if j := s.exampleTwins[i]; j >= 0 {
				own = slices.DeleteFunc(own, other.known[j].Knows)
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

// inBoth reports whether an attribute of the union is one of both sides.
func inBoth(x, y *Side, a int32) bool { return x.ownNumbers[a] >= 0 && y.ownNumbers[a] >= 0 }

// findOpen fills in the open questions that may differ, unless both sides have them.
func findOpen(x, y *Side) {
	if deduce(x, y); x.theory == nil || x.open != nil {
		return
	}
	asked := make([]uint64, words.For(len(x.ownNumbers)))
	if x.theory != y.theory {
		asked = words.Of(len(x.ownNumbers), x.theory.Parts().Reach(x.unshared))
		always, possible := x.theory.Solver(x.Job).Closure()
		if there, alsoPossible := y.theory.Solver(y.Job).Closure(); possible != alsoPossible || !slices.Equal(always, there) {
			words.Fill(asked, len(x.ownNumbers))
		}
	}
	for _, s := range []*Side{x, y} {
		for _, i := range s.differs {
			s.Check()
			s.known[i].AddHas(asked)
		}
	}
	x.premises = slices.DeleteFunc(words.Members(engine.Set{}, asked), func(a int32) bool { return !inBoth(x, y, a) })
	y.premises = x.premises
	x.open, y.open = x.theory.OpenRows(x.Job, x.known, x.premises), y.theory.OpenRows(y.Job, y.known, y.premises)
}

// OwnQuestions yields the rules a -> b that are open in s, and that other has settled.
// They are on the attributes of the union, and both sides have a and b.
func (s *Side) OwnQuestions(other *Side) iter.Seq2[int32, int32] {
	return func(yield func(a, b int32) bool) {
		findOpen(s, other)
		settled := make([]uint64, words.For(len(s.ownNumbers)))
		for i, a := range s.premises {
			s.Check()
			words.AndNot(settled, s.open[i], other.open[i])
			for b := range words.All(settled) {
				if inBoth(s, other, int32(b)) && !yield(a, int32(b)) {
					return
				}
			}
		}
	}
}

// fewColumns is how many conclusions are cheaper to ask about than all premises.
const fewColumns = 64

// CountOwnQuestions returns how many rules a -> b are open in s, and mention an attribute
// that other lacks.
func (s *Side) CountOwnQuestions(other *Side) (count int) {
	own := engine.NewSet(slices.Collect(s.OwnAttributes(other))...)
	if len(own) == 0 {
		return 0
	}
	if deduce(s, other); s.theory == nil {
		theory := s.rules.Clauses(s.Job)
		known, _ := theory.Deduce(s.Job, s.Header.Witnesses(), s.witness)
		return s.countOpen(theory, known, own)
	}
	return s.countOpen(s.theory, s.known, own)
}

func (s *Side) countOpen(theory *logic.Theory, known []logic.PackedTraits, own engine.Set) (count int) {
	all, width := engine.NewSet(slices.Clone(s.numbers)...), len(s.ownNumbers)
	add := func(rows [][]uint64, among engine.Set) {
		wanted := words.Of(width, among)
		for _, row := range rows {
			count += words.CountShared(row, wanted)
		}
	}
	add(theory.OpenRows(s.Job, known, own), all)
	if shared := all.Minus(own); len(own) <= fewColumns {
		add(theory.OpenColumns(s.Job, known, own), shared)
	} else {
		add(theory.OpenRows(s.Job, known, shared), own)
	}
	return count
}

// Refutes reports whether a witness of s is known to have a and to lack b, for a
// question that [Side.OwnQuestions] has yielded.
func (s *Side) Refutes(a, b int32) bool {
	return slices.ContainsFunc(s.known, func(p logic.PackedTraits) bool { return p.Knows(logic.Has(a)) && p.Knows(logic.Lacks(b)) })
}
