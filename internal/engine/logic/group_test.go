package logic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbase/kbase/engine"
)

// Theories of this size make the solver learn from exclusions, and try literals by flipping.
func TestGroupsAnswerAsTheirClauses(t *testing.T) {
	const attributes = 150
	flipped, possible := 0, 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 5))
		literal := func() Literal { return Literal(rng.IntN(2 * attributes)) }
		var whole, pairwise Statements = randomClauses(rng, attributes, 20+rng.IntN(250)), nil
		for range 3 + rng.IntN(10) {
			s := Statement{Group: Group(1 + rng.IntN(2))}
			for _, a := range rng.Perm(attributes)[:3+rng.IntN(8)*rng.IntN(8)] {
				s.Conclusion.Literals = append(s.Conclusion.Literals, Has(int32(a))|Literal(rng.IntN(40)/39))
			}
			if rng.IntN(2) == 0 {
				s.Premise.Literals = []Literal{literal()}
			}
			whole = append(whole, s)
		}
		for _, s := range whole {
			for _, c := range s.Clauses() {
				pairwise = append(pairwise, Statement{Conclusion: Side{c, true}})
			}
		}
		solver, reference := TheoryOf(job, attributes, whole, nil).Solver(job), TheoryOf(job, attributes, pairwise, nil).Solver(job)
		var given []Literal
		for range 4 {
			has, lacks, found := solver.Consequences(given...)
			if found != reference.Possible(given...) {
				t.Fatalf("seed %d: %v is possible: %v", seed, given, found)
			}
			if !found {
				break
			}
			possible++
			for a := range int32(attributes) {
				if has.Has(a) == reference.Possible(append(given, Lacks(a))...) || lacks.Has(a) == reference.Possible(append(given, Has(a))...) {
					t.Fatalf("seed %d: given %v, wrong about %d", seed, given, a)
				}
			}
			given = append(given, literal())
		}
		if solver.trials.mender != nil {
			flipped++
		}
	}
	if flipped < 10 || possible < 60 {
		t.Errorf("%d theories needed flipping, and %d questions were possible", flipped, possible)
	}
}

// Its pairs would be two hundred million clauses.
func TestALargeGroupCostsItsLength(t *testing.T) {
	const n = 20_000
	members := SideOf(engine.Universe(n))
	group := Statement{Premise: SideOf(engine.Set{n}), Conclusion: members, Group: ExactlyOne}
	theory := TheoryOf(job, n+1, Statements{group, fact(Has(n))}, nil)
	solver := theory.Solver(job)
	if has, lacks, _ := solver.Consequences(); len(has) != 1 || len(lacks) != 0 {
		t.Errorf("no choice forces %d and rules out %d", len(has), len(lacks))
	}
	if has, lacks, _ := solver.Consequences(Has(7)); len(has) != 2 || len(lacks) != n-1 {
		t.Errorf("a choice forces %d and rules out %d", len(has), len(lacks))
	}
	fewer := Statement{Conclusion: Side{Literals: members.Literals[1:]}, Group: AtMostOne}
	if proof := theory.Prover(job).Prove(fewer); proof == nil || !slices.Equal(proof.Sources, []int32{0, 1}) {
		t.Errorf("the proof of a smaller group is %+v", proof)
	}
	if fewer.Group = ExactlyOne; solver.Follows(fewer) {
		t.Error("exactly one of fewer follows")
	}
	if odd := theory.Oddities(job); len(odd.Always) != 1 || len(odd.Impossible)+len(odd.Equivalent)+len(theory.Redundant(job)) != 0 {
		t.Errorf("the oddities are %+v", odd)
	}
	for l, proof := range theory.Prover(job).Traits([]Literal{Has(0)}, members.Not().Literals[1:]) {
		if len(proof.Steps) != 3 {
			t.Fatalf("%d is proved by %+v", l, proof)
		}
	}
}
