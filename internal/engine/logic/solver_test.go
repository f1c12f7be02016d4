package logic

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/system/work"
)

var _ engine.Operator = (*Solver)(nil)

func TestSolverAgreesWithTheTruthTable(t *testing.T) {
	for seed := range uint64(1200) {
		s := newSample(seed, 7, 16)
		solver := s.Solver(job)
		var given []Literal
		for range 8 {
			given = append(given[:s.rng.IntN(len(given)+1)], s.literals(s.rng.IntN(3))...)
			models := s.models(allSources, given...)
			isModel := func(m engine.Set) bool {
				return slices.ContainsFunc(models, func(n engine.Set) bool { return slices.Equal(m, n) })
			}
			wantHas, wantLacks := s.shared(models)
			model, found := solver.Model(given...)
			has, lacks, possible := solver.Consequences(given...)
			closure, closed := solver.Closure(given...)
			if want := len(models) > 0; found != want || possible != want || closed != want || solver.Possible(given...) != want {
				t.Fatalf("seed %d: %v has %d models in %v", seed, given, len(models), s)
			}
			if possible && (!slices.Equal(has, wantHas) || !slices.Equal(closure, wantHas) || !slices.Equal(lacks, wantLacks)) {
				t.Fatalf("seed %d: %v gives %v, %v and not %v; want %v and not %v in %v", seed, given, has, closure, lacks, wantHas, wantLacks, s)
			}
			if found && (!isModel(model) || s.Horn() && !slices.Equal(model, wantHas)) {
				t.Fatalf("seed %d: %v is no right model of %v in %v", seed, model, given, s)
			}
			least, _ := solver.MinimalModel(given...)
			if found && (!isModel(least) || slices.ContainsFunc(models, func(m engine.Set) bool { return len(m) < len(least) && m.SubsetOf(least) })) {
				t.Fatalf("seed %d: %v is no minimal model of %v in %v", seed, least, given, s)
			}

			goal := s.statement()
			models = s.models(allSources)
			model, found = solver.Counterexample(goal)
			if want := allSatisfy(models, goal); found == want || solver.Follows(goal) != want || found && (goal.Holds(model) || !isModel(model)) {
				t.Fatalf("seed %d: %v follows: %v, but the counterexample is %v in %v", seed, goal, want, model, s)
			}

			rule := s.rule()
			models = s.models(allSources, SideOf(rule.Premise).Literals...)
			wantHas, _ = s.shared(models)
			closure, closed = solver.Close(closure, rule.Premise)
			if closed != (len(models) > 0) || closed && !slices.Equal(closure, wantHas) || solver.Entails(rule) != allSatisfy(models, StatementOf(rule)) {
				t.Fatalf("seed %d: the operator is wrong on %v in %v", seed, rule, s)
			}
		}
	}
}

// satisfiable is the procedure of Davis, Logemann and Loveland, on clauses given as
// the bits of their positive and of their negative literals.
func satisfiable(clauses [][2]uint64, has, lacks uint64) bool {
	var shortest [2]uint64
	for _, c := range clauses {
		if c[0]&has|c[1]&lacks != 0 {
			continue
		}
		left := [2]uint64{c[0] &^ lacks, c[1] &^ has}
		if left[0]|left[1] == 0 {
			return false
		}
		if shortest[0]|shortest[1] == 0 || bits.OnesCount64(left[0]|left[1]) < bits.OnesCount64(shortest[0]|shortest[1]) {
			shortest = left
		}
	}
	open := shortest[0] | shortest[1]
	bit := open & -open
	return open == 0 || satisfiable(clauses, has|bit, lacks) || satisfiable(clauses, has, lacks|bit)
}

func TestLearningKeepsAnswersRight(t *testing.T) {
	const attributes = 50
	hard := 0
	for seed := range uint64(5) {
		rng := rand.New(rand.NewPCG(seed, 2))
		statements := randomClauses(rng, attributes, 200)
		clauses := make([][2]uint64, len(statements))
		for i, s := range statements {
			for _, l := range s.Conclusion.Literals {
				clauses[i][l&1] |= 1 << l.Attribute()
			}
		}
		solver := NewTheory(job, attributes, nil, statements, nil).Solver(job)
		for given := range int32(2) {
			has, lacks, possible := solver.Consequences(Has(given))
			if possible != satisfiable(clauses, 1<<given, 0) {
				t.Fatalf("seed %d: possible is %v", seed, possible)
			}
			for a := int32(2); possible && a < attributes; a++ {
				if has.Has(a) == satisfiable(clauses, 1<<given, 1<<a) || lacks.Has(a) == satisfiable(clauses, 1<<given|1<<a, 0) {
					t.Fatalf("seed %d: wrong about %d", seed, a)
				}
			}
		}
		if solver.order != nil {
			hard++
		}
	}
	if hard == 0 {
		t.Error("no theory was searched as a hard one")
	}
}

func TestForgettingKeepsAnswersRight(t *testing.T) {
	theory := pigeons(7)
	solver := theory.Solver(job)
	if solver.Possible() || solver.remembered == len(solver.learned) {
		t.Errorf("eight pigeons fit in seven holes, or all %d clauses were kept", len(solver.learned))
	}
	rng := rand.New(rand.NewPCG(3, 3))
	planted := engine.Set{}
	statements := slices.DeleteFunc(randomClauses(rng, 200, 1000), func(s Statement) bool {
		return !s.Holds(planted) || !s.Holds(engine.Universe(200))
	})
	model, found := NewTheory(job, 200, nil, statements, nil).Solver(job).Model(Has(0))
	if !found || slices.ContainsFunc(statements, func(s Statement) bool { return !s.Holds(model) }) {
		t.Errorf("no model, or a wrong one: %v", model)
	}
}

func TestSearchCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	err := work.Run(ctx, work.Limits{}, func(job *work.Job) { pigeons(20).Solver(job).Possible() })
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("the search ended with %v", err)
	}
}

func TestKnownTraitsAreWhatAllModelsShare(t *testing.T) {
	for seed := range uint64(600) {
		s := newSample(seed, 7, 12)
		stated := s.examples(6)
		known, impossible := s.Deduce(job, stated)
		if got := s.Impossible(job, stated.Len(), stated.Literals); !slices.Equal(got, impossible) {
			t.Fatalf("seed %d: %v or %v are impossible", seed, got, impossible)
		}
		added := s.statement()
		refuting := known.Refuting(added)
		wanted, unknown := s.literals(1), s.set(1)
		matching := known.Matching(wanted, unknown)
		for e := range stated.Len() {
			models := s.models(allSources, stated.Literals(e)...)
			if slices.Contains(impossible, int32(e)) != (len(models) == 0) {
				t.Fatalf("seed %d: example %d has %d models", seed, e, len(models))
			}
			if len(models) == 0 {
				continue
			}
			has, lacks := s.shared(models)
			want := slices.Concat(SideOf(has).Literals, SideOf(lacks).Not().Literals)
			open := engine.Universe(s.attributes).Minus(has.Union(lacks))
			if !slices.Equal(known.Literals(e), want) || !slices.Equal(known.Unknown(e), open) {
				t.Fatalf("seed %d: %v gives %v, want %v in %v", seed, stated.Literals(e), known.Literals(e), want, s)
			}
			if Pack(s.attributes, want).Satisfies(added.Compact()) && !allSatisfy(models, added) {
				t.Fatalf("seed %d: %v affects example %d", seed, added, e)
			}
			if slices.Contains(refuting, int32(e)) && slices.ContainsFunc(models, added.Holds) {
				t.Fatalf("seed %d: example %d does not refute %v", seed, e, added)
			}
			isFalse := func(c Clause) bool {
				return !slices.ContainsFunc(c, func(l Literal) bool { return !slices.Contains(want, l.Not()) })
			}
			if added.Group == 0 && slices.Contains(refuting, int32(e)) != slices.ContainsFunc(added.Clauses(), isFalse) {
				t.Fatalf("seed %d: wrong whether example %d refutes %v", seed, e, added)
			}
			if slices.Contains(matching, int32(e)) != (slices.Contains(want, wanted[0]) && unknown.SubsetOf(open)) {
				t.Fatalf("seed %d: wrong whether example %d matches", seed, e)
			}
		}
	}
}

// Deduce unpacks what [Theory.Deduce] gives.
func (s *sample) Deduce(job *work.Job, stated *Traits) (*Traits, []int32) {
	rows, impossible := s.Theory.Deduce(job, stated.Len(), stated.Literals)
	return Unpacked(s.attributes, rows), impossible
}

// Among many unused attributes, traits are deduced part by part and packed as lists, and
// a mender has the budget to settle what it otherwise leaves to the solver.
func TestUnusedAttributesChangeNothing(t *testing.T) {
	for seed := range uint64(600) {
		s := newSample(seed, 7, 9)
		wide, stated := TheoryOf(job, 200, s.list, s.duals), s.possibleExamples(4, 3)
		known, _ := s.Deduce(job, stated)
		rows, _ := wide.Deduce(job, stated.Len(), stated.Literals)
		for e, row := range rows {
			want := known.Literals(e)
			slices.Sort(want)
			if got := row.Literals(nil); !slices.Equal(got, want) || row.Len() != len(want) || count(want, row.Knows) != len(want) || row.Knows(Has(199)) {
				t.Fatalf("seed %d: %v gives %v, want %v in %v", seed, stated.Literals(e), got, want, s)
			}
		}
		if !slices.Equal(wide.Redundant(job), s.Redundant(job)) || s.Solver(job).Possible() && !reflect.DeepEqual(wide.Oddities(job), s.Oddities(job)) {
			t.Fatalf("seed %d: lint differs in %v", seed, s)
		}
	}
}

func (s *sample) repairs(goal Statement, limit int) (found []engine.Set) {
	for p := range s.Repairs(job, goal, limit) {
		found = p.Found
	}
	return slices.SortedFunc(slices.Values(found), engine.Set.Compare)
}

func TestRepairsAndRedundantRulesMeetTheirDefinitions(t *testing.T) {
	for seed := range uint64(1200) {
		s := newSample(seed, 5, 9)
		var redundant []int32
		for rule := range int32(s.rules()) {
			if len(s.models(^s.group(rule))) == len(s.models(allSources)) {
				redundant = append(redundant, rule)
			}
		}
		if got := s.Redundant(job); !slices.Equal(got, redundant) {
			t.Fatalf("seed %d: redundant are %v, want %v in %v", seed, got, redundant, s)
		}
		for range 4 {
			goal := s.statement()
			var broken, want []engine.Set
			for i, set := range s.sets {
				if !goal.Holds(set) {
					broken = append(broken, slices.DeleteFunc(engine.Universe(s.rules()), func(r int32) bool { return s.group(r)&s.broken[i] == 0 }))
				}
			}
			slices.SortFunc(broken, engine.Set.Compare)
			for _, rules := range broken {
				if !slices.ContainsFunc(want, func(r engine.Set) bool { return r.SubsetOf(rules) }) {
					want = append(want, rules)
				}
			}
			if got := s.repairs(goal, 0); !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("seed %d: the repairs of %v are %v, want %v in %v", seed, goal, got, want, s)
			}
			sameSize := func(r, s engine.Set) bool { return len(r) == len(s) }
			if got := s.repairs(goal, 2); !slices.EqualFunc(got, want[:min(2, len(want))], sameSize) {
				t.Fatalf("seed %d: two repairs of %v are %v, of %v", seed, goal, got, want)
			}
		}
	}
}

func TestWitnessesForgetTheOldestModels(t *testing.T) {
	w := newWitnesses(3)
	w.add([]Literal{Has(0), Lacks(1)})
	for i := range 64 * witnessWords {
		w.reset()
		w.require(Lacks(2))
		if !w.show(Has(0)) || w.show(Has(1)) {
			t.Fatalf("after %d more, the first model is not the only one that fits", i)
		}
		w.add([]Literal{Has(1), Has(2)})
	}
	w.reset()
	if w.show(Has(0)) || w.show(Lacks(2)) || !w.show(Lacks(0)) {
		t.Error("a forgotten model has left a trace")
	}
}
