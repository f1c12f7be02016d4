package query

import (
	"context"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/written"
)

// Traits are attributes that something has, and attributes that it lacks.
type Traits struct {
	Has   []string `json:"has"`
	Lacks []string `json:"lacks"`
}

// TraitsOf sorts literals into those without "not" and those with it.
func TraitsOf(literals []Literal) Traits {
	t := Traits{[]string{}, []string{}}
	for _, l := range literals {
		if l.Not {
			t.Lacks = append(t.Lacks, l.Attribute)
		} else {
			t.Has = append(t.Has, l.Attribute)
		}
	}
	return t
}

func namedTraits(d snapshot.Dictionary, literals []logic.Literal) (t Traits) {
	t.Has, t.Lacks = namedLiterals(d, literals)
	return t
}

// String returns the traits as [KB.ParseLiterals] reads them.
func (t Traits) String() string { return syntax.FormatLiterals(literalsOf(t.Has, t.Lacks)) }

// An Example is a thing known to exist. Its known traits are all that follow from its
// stated ones and the rules. On a context the examples are the objects, and all their
// traits are stated.
type Example struct {
	Name    string   `json:"name"`
	Traits           // the known ones
	Unknown []string `json:"unknown"`
	Stated  Traits   `json:"stated"`

	Notes []TraitNote `json:"notes,omitempty"`

	Aliases     []string `json:"aliases"`
	Description string   `json:"description"`
	Fields      []Field  `json:"fields"`
}

// A TraitNote is the prose that came with some stated traits. One without traits is a part
// of the example's description.
type TraitNote struct {
	Traits
	Note   string  `json:"note"`
	Fields []Field `json:"fields,omitempty"`
}

// exampleAt returns what names the example at a position. It outlives the session.
func (s *session) exampleAt() func(position int32) Example {
	table, examples, stated, known := s.Names(), s.Examples.Names(), s.Examples.Stated(), s.KnownTraits()
	aliases := s.ExampleAliases()
	return func(position int32) Example {
		i := int(position)
		groups := stated(i)
		own := written.OwnProse(groups)
		x := Example{
			Name:    examples.Name(position),
			Traits:  Traits{table.Names(words.Members(nil, known.Has(i))), table.Names(words.Members(nil, known.Lacks(i)))},
			Unknown: table.Names(known.Unknown(i)),
			Stated:  namedTraits(table, snapshot.Traits(groups)),
			Aliases: append([]string{}, aliases[i]...), Description: own.Note, Fields: append([]Field{}, own.Fields...),
		}
		for _, g := range groups {
			if g.Note != "" || len(g.Traits) > 0 && !g.Empty() {
				x.Notes = append(x.Notes, TraitNote{namedTraits(table, g.Traits), g.Note, slices.Clone(g.Fields)})
			}
		}
		return x
	}
}

// example returns the position of an example that must be stored.
func (s *session) example(name string) int32 {
	name, err := fault.CleanName(name)
	s.Must(err)
	position := s.Examples.Names().Lookup(name)
	if position < 0 {
		s.Fail(fault.Unknown("example", name, s.Examples.Names()))
	}
	return position
}

// Example returns the example of that name or alias, with all that is known of it. One
// that is not stored is an [*UnknownError]. It takes only the common options.
func (kb *KB) Example(ctx context.Context, name string, options ...Option) (Example, error) {
	return derive(ctx, kb, kb.taking(options, ""), func(s *session) Example {
		position := s.example(name)
		return s.exampleAt()(position)
	})
}

// Examples returns the examples, in the order in which they were added. It takes
// [Search], which looks at their names, aliases, prose and fields, [Offset] and [Limit].
// A search that cannot be read is an [ErrInvalid].
func (kb *KB) Examples(ctx context.Context, options ...Option) (*List[Example], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Search"), func(s *session) *List[Example] {
		return pageOf(s, s.searchExamples(engine.Universe(s.Examples.Len())), s.exampleAt())
	})
}

// searchExamples keeps those of the positions that the call's search finds.
func (s *session) searchExamples(positions []int32) []int32 {
	for _, w := range s.searchWords() {
		examples, stated := s.Examples.Names(), s.Examples.Stated()
		positions = slices.DeleteFunc(positions, func(i int32) bool {
			for _, g := range stated(int(i)) {
				if w.inProse(g.Prose) {
					return false
				}
			}
			return !w.In(examples.Name(i)) && !slices.ContainsFunc(s.ExampleAliases()[int(i)], w.In)
		})
	}
	return positions
}

// WhyTrait explains whether an example is known to have a trait. The proof comes with
// the stated traits that it uses, of which none can be left out either. If there is
// no proof, the verdict is refuted where the opposite is known, and otherwise open.
//
// It takes only the common options. An unknown example or attribute is an
// [*UnknownError].
func (kb *KB) WhyTrait(ctx context.Context, example string, trait Literal, options ...Option) (Explanation, error) {
	return derive(ctx, kb, kb.taking(options, ""), func(s *session) (e Explanation) {
		position, goal := s.example(example), s.literals([]Literal{trait})[0]
		stated, rules := snapshot.Traits(s.Examples.Stated()(int(position))), s.Theory.Rules()
		rules.Solve(s.Job, func(solver *logic.Solver) {
			model, possible := solver.Model(append(slices.Clip(stated), goal.Not())...)
			switch {
			case !possible:
				e = traitExplanation(s.Names(), rules, rules.Clauses(s.Job).Prover(s.Job).Trait(stated, goal))
				e.Verdict, e.Examples = OutcomeFollows, []string{}
			case solver.Possible(append(slices.Clip(stated), goal)...):
				e = Explanation{Verdict: OutcomeOpen, Examples: []string{}, Counterexample: s.Names().Names(model)}
			default:
				e = Explanation{Verdict: OutcomeRefuted, Examples: []string{s.Examples.Names().Name(position)}, Counterexample: s.Names().Names(model)}
			}
		})
		e.Revision = s.Header.Revision
		return e
	})
}

// literals numbers those whose names must be known.
func (s *session) literals(literals []Literal) []logic.Literal {
	numbered, err := numberLiterals(spell(literals), func(set []string) (engine.Set, error) { return snapshot.Resolve(s.Names(), set) })
	s.Must(err)
	return numbered
}
