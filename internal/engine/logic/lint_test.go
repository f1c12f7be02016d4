package logic

import (
	"reflect"
	"slices"
	"testing"

	"github.com/kbase/kbase/engine"
)

func TestRemovableRulesKeepTheModels(t *testing.T) {
	for seed := range uint64(500) {
		s := newSample(seed, 5, 10)
		candidates := slices.DeleteFunc(s.Redundant(job), func(int32) bool { return s.rng.IntN(5) == 0 })
		removed, models := s.Removable(job, candidates), len(s.models(allSources))
		if len(s.models(^s.group(removed...))) != models || !engine.Set(removed).SubsetOf(candidates) {
			t.Fatalf("seed %d: %v cannot be removed from %v", seed, removed, s)
		}
		for _, rule := range engine.Set(candidates).Minus(removed) {
			if len(s.models(^s.group(removed...)&^s.group(rule))) == models {
				t.Fatalf("seed %d: %d can be removed with %v from %v", seed, rule, removed, s)
			}
		}
	}
}

func TestRedundantRulesAreProvedFromTheOthers(t *testing.T) {
	for seed := range uint64(300) {
		s := newSample(seed, 5, 10)
		p := s.Prover(job)
		if seed%2 == 0 && len(s.duals) == 0 { // facts about other attributes change only how proofs are sought
			var statements Statements
			for rule := range int32(s.rules()) {
				statements = append(statements, s.Statement(rule))
			}
			for a := range int32(manyFacts) {
				statements = append(statements, fact(Has(int32(s.attributes)+a)))
			}
			p = TheoryOf(job, s.attributes+manyFacts, statements, nil).Prover(job)
		}
		for rule := range int32(s.rules()) {
			proof, goal := p.Redundancy(rule), s.Statement(rule)
			if (proof != nil) != s.follows(^s.group(rule), goal) {
				t.Fatalf("seed %d: wrong whether %d follows in %v", seed, rule, s)
			}
			if proof == nil {
				continue
			}
			if err := s.checkProof(proof, nil, goal); err != nil || s.group(proof.Sources...)&s.group(rule) != 0 {
				t.Fatalf("seed %d: %d is proved by %v: %v", seed, rule, proof.Sources, err)
			}
		}
	}
}

func TestRedundantTraitsMeetTheirDefinition(t *testing.T) {
	for seed := range uint64(500) {
		s := newSample(seed, 7, 9)
		stated := s.possibleExamples(3, 9)
		redundant := s.RedundantTraits(job, stated)
		removable := s.RemovableTraits(job, stated, redundant)
		for e := range stated.Len() {
			all := stated.Literals(e)
			left := slices.DeleteFunc(slices.Clone(all), func(l Literal) bool { return removable.Knows(e, l) })
			for _, l := range all {
				followsFrom := func(literals []Literal) bool {
					return s.follows(allSources, fact(l), slices.DeleteFunc(slices.Clone(literals), func(m Literal) bool { return m == l })...)
				}
				if redundant.Knows(e, l) != followsFrom(all) || removable.Knows(e, l) != followsFrom(left) {
					t.Fatalf("seed %d: wrong about %v of %v, with %v left, in %v", seed, l, all, left, s)
				}
			}
		}
	}
}

func TestOdditiesMeetTheirDefinitions(t *testing.T) {
	for seed := range uint64(800) {
		s := newSample(seed, 6, 9)
		models := s.models(allSources)
		if len(models) == 0 {
			continue
		}
		var want Oddities
		want.Always, want.Impossible = s.shared(models)
		for left := engine.Universe(s.attributes).Minus(want.Always.Union(want.Impossible)); len(left) > 0; {
			class := slices.DeleteFunc(slices.Clone(left), func(b int32) bool {
				return !allSatisfy(models, implication(left[0], b)) || !allSatisfy(models, implication(b, left[0]))
			})
			if len(class) > 1 {
				want.Equivalent = append(want.Equivalent, class)
			}
			left = left.Minus(class)
		}
		if got := s.Oddities(job); !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: %+v, want %+v in %v", seed, got, want, s)
		}
	}
}

func TestUnusedAttributesAndExamplesAlike(t *testing.T) {
	traits := NewTraits(5, 5)
	for e, l := range []Literal{Lacks(3), Has(3), Has(0), Has(3), Lacks(3)} {
		traits.Put(e, l)
	}
	theory := NewTheory(job, 5, nil, []Statement{implication(1, 1)}, nil)
	if unused := theory.Unused(traits); !slices.Equal(unused, engine.Set{2, 4}) {
		t.Errorf("unused are %v", unused)
	}
	if alike := traits.Alike(); !reflect.DeepEqual(alike, []engine.Set{{0, 4}, {1, 3}}) {
		t.Errorf("alike are %v", alike)
	}
}
