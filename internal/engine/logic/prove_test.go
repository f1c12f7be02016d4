package logic

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/kbase/kbase/engine"
)

func subset(s, t []Literal) bool {
	return !slices.ContainsFunc(s, func(l Literal) bool { return !slices.Contains(t, l) })
}

// checkSteps verifies an argument line by line, as a reader would.
func checkSteps(t *Theory, steps []Step, stated []Literal, goal Statement) error {
	open := make([][]int32, len(steps)) // by step: the cases and suppositions that it rests on
	cited := make([]bool, len(steps))
	for i, step := range steps {
		var from [][]Literal
		for _, k := range step.From {
			if int(k) >= i {
				return fmt.Errorf("step %d cites a later one", i)
			}
			cited[k] = true
			from = append(from, steps[k].Literals)
			open[i] = append(open[i], open[k]...)
		}
		valid := false
		switch step.Kind {
		case Given:
			whole := goal.Premise.Any && slices.Equal(step.Literals, goal.Premise.Literals)
			part := len(step.Literals) == 1 && (subset(step.Literals, stated) || !goal.Premise.Any && subset(step.Literals, goal.Premise.Literals))
			valid = whole || part
		case ByRule:
			want := slices.Concat(step.Literals, Side{Literals: slices.Concat(from...)}.Not().Literals)
			slices.Sort(want)
			valid = len(want) == len(step.Literals)+len(from) &&
				slices.ContainsFunc(t.Statement(step.Source).Clauses(), func(c Clause) bool { return slices.Equal(c, want) })
		case Case:
			valid = len(step.Literals) == 1 && subset(step.Literals, from[0])
			open[i] = append(open[i], int32(i))
		case Supposed:
			valid = len(step.Literals) == 1
			open[i] = []int32{int32(i)}
		case ByCases:
			valid = len(from) == 1+len(from[0]) && subset(slices.Concat(from[1:]...), step.Literals)
			open[i] = slices.Clone(open[step.From[0]])
			for n, k := range step.From[1:] {
				rest := slices.DeleteFunc(slices.Clone(open[k]), func(o int32) bool {
					return steps[o].Kind == Case && steps[o].From[0] == step.From[0] && steps[o].Literals[0] == from[0][n]
				})
				valid = valid && len(rest) < len(open[k]) && steps[k].Depth == step.Depth+1
				open[i] = append(open[i], rest...)
			}
		case ByContradiction:
			last := len(from) - 1
			valid = len(from[last]) == 0 && slices.Equal(step.Literals, Side{Literals: slices.Concat(from...)}.Not().Literals)
			open[i] = slices.DeleteFunc(open[i], func(o int32) bool { return slices.Contains(step.From[:last], o) })
		case Clash:
			valid = len(step.Literals) == 0 && from[0][0] == from[1][0].Not()
		}
		if !valid || step.Depth == 0 && len(open[i]) > 0 {
			return fmt.Errorf("step %d is not justified", i)
		}
	}
	conclusions := goal.conclusions()
	for _, conclusion := range conclusions {
		reached := false
		for i, step := range steps {
			if step.Depth == 0 && subset(step.Literals, conclusion) {
				reached, cited[i] = true, true
			}
		}
		if !reached {
			return fmt.Errorf("%v is not reached", conclusion)
		}
	}
	if slices.Contains(cited, false) {
		return errors.New("a step is idle")
	}
	return nil
}

// checkProof verifies that there is a proof exactly if goal follows, and that it is
// right and has nothing to spare.
func (s *sample) checkProof(proof *Proof, stated []Literal, goal Statement) error {
	if (proof != nil) != s.follows(allSources, goal, stated...) {
		return errors.New("wrong whether it follows")
	}
	if proof == nil {
		return nil
	}
	if err := checkSteps(s.Theory, proof.Steps, proof.Stated, goal); err != nil && !proof.TooLong {
		return err
	}
	if goal.Both {
		if err := checkSteps(s.Theory, proof.Converse, proof.Stated, goal.Converse()); err != nil {
			return err
		}
	}
	var fired []int32
	var sources uint64
	for _, step := range slices.Concat(proof.Steps, proof.Converse) {
		if step.Kind == ByRule && !slices.Contains(fired, step.Source) {
			fired = append(fired, step.Source)
			sources |= 1 << step.Source
		}
	}
	if proof.TooLong {
		fired = proof.Sources
		for _, source := range fired {
			sources |= 1 << source
		}
	}
	if !s.follows(sources, goal, proof.Stated...) || !slices.Equal(fired, proof.Sources) || !subset(proof.Stated, stated) || !slices.IsSorted(proof.Stated) {
		return errors.New("the lists are not those of the steps")
	}
	for _, source := range fired {
		if s.follows(sources&^(1<<source), goal, proof.Stated...) || s.follows(s.group(fired...)&^s.group(source), goal, proof.Stated...) {
			return fmt.Errorf("source %d is spare", source)
		}
	}
	for i := range proof.Stated {
		if s.follows(sources, goal, slices.Delete(slices.Clone(proof.Stated), i, i+1)...) {
			return fmt.Errorf("trait %d is spare", proof.Stated[i])
		}
	}
	return nil
}

func TestProofsAreRightAndHaveNothingToSpare(t *testing.T) {
	kinds := map[StepKind]int{}
	for seed := range uint64(1200) {
		s := newSample(seed, 7, 6+int(seed%20))
		p := s.Prover(job)
		check := func(proof *Proof, stated []Literal, goal Statement) {
			if err := s.checkProof(proof, stated, goal); err != nil {
				t.Fatalf("seed %d: %v from %v: %v\n%+v\n%v", seed, goal, stated, err, proof, s)
			}
			if proof != nil {
				for _, step := range proof.Steps {
					kinds[step.Kind]++
				}
			}
		}
		for range 4 {
			goal := s.statement()
			proof := p.Prove(goal)
			check(proof, nil, goal)
			if !reflect.DeepEqual(proof, s.Prover(job).Prove(goal)) {
				t.Fatalf("seed %d: the proof of %v depends on earlier ones", seed, goal)
			}
		}
		stated, l := s.literals(s.rng.IntN(7)), s.literals(1)[0]
		check(p.Contradiction(stated), stated, Statement{Conclusion: Side{Any: true}})
		check(p.Trait(stated, l), stated, fact(l))
		for goal, proof := range p.Traits(stated, s.literals(8)) {
			check(proof, stated, fact(goal))
		}
	}
	if len(kinds) != int(Clash)+1 {
		t.Errorf("some kind of step was never taken: %v", kinds)
	}
}

func TestCitingProvesEachTraitFromEarlierOnes(t *testing.T) {
	for seed := range uint64(600) {
		s := newSample(seed, 7, 12)
		examples := s.possibleExamples(1, 3)
		if examples.Len() == 0 {
			continue
		}
		known := examples.Literals(0)
		goals := slices.DeleteFunc(Literals(s.shared(s.models(allSources, known...))), func(l Literal) bool { return slices.Contains(known, l) })
		want := len(known) + len(goals)
		for l, proof := range s.Prover(job).Citing(slices.Clone(known), goals) {
			var sources uint64
			for _, source := range proof.Sources {
				sources |= 1 << source
			}
			if slices.Contains(known, l) || !subset(proof.Stated, known) || !s.follows(sources, fact(l), proof.Stated...) {
				t.Fatalf("seed %d: after %v, %+v is no proof of %d in %v", seed, known, proof, l, s)
			}
			known = append(known, l)
		}
		if len(known) != want {
			t.Fatalf("seed %d: %v lacks some of %v", seed, known, goals)
		}
	}
}

func TestProofsTakeTheSimplestWay(t *testing.T) {
	a, b, c, d := Has(0), Has(1), Has(2), Has(3)
	rule := func(premise []Literal, oneOf ...Literal) Statement {
		return Statement{Premise: Side{Literals: premise}, Conclusion: Side{oneOf, true}}
	}
	of := func(literals ...Literal) []Literal { return literals }
	for name, test := range map[string]struct {
		rules     []Statement
		goal      Statement
		want      []StepKind
		backwards int
	}{
		"the shorter way": {
			[]Statement{rule(of(a), b), rule(of(b), c), rule(of(c), d), rule(of(b), d)},
			rule(of(a), d), []StepKind{Given, ByRule, ByRule}, 0},
		"a shared step counts once": {
			[]Statement{
				rule(of(a), b), rule(of(b), c), rule(of(c), d), rule(of(c, d), Has(4)),
				rule(of(a), Has(5)), rule(of(Has(5)), Has(6)), rule(of(Has(6)), Has(7)), rule(of(Has(7)), Has(8)), rule(of(Has(8)), Has(4)),
			},
			rule(of(a), Has(4)), []StepKind{Given, ByRule, ByRule, ByRule, ByRule}, 0},
		"a negated conclusion": {[]Statement{rule(of(a), b.Not())}, rule(of(a), b.Not()), []StepKind{Given, ByRule}, 0},
		"backwards":            {[]Statement{rule(of(a), b.Not())}, rule(of(b), a.Not()), []StepKind{Given, ByRule}, 1},
		"cases": {
			[]Statement{rule(of(a), b, c), rule(of(b), d), rule(of(c), d)},
			rule(of(a), d), []StepKind{Given, ByRule, Case, ByRule, Case, ByRule, ByCases}, 0},
		"contradiction": {
			[]Statement{rule(of(a), b), rule(of(a), c), rule(of(b, c))},
			rule(nil, a.Not()), []StepKind{Supposed, ByRule, ByRule, ByRule, ByContradiction}, 0},
	} {
		var got []StepKind
		backwards := 0
		for _, step := range NewTheory(job, 9, nil, test.rules, nil).Prover(job).Prove(test.goal).Steps {
			got = append(got, step.Kind)
			if step.Backwards {
				backwards++
			}
		}
		if !slices.Equal(got, test.want) || backwards != test.backwards {
			t.Errorf("%s: the steps are %v, %d of them backwards", name, got, backwards)
		}
	}
}

func TestAProofOfTooManyCasesListsItsSources(t *testing.T) {
	for holes, tooLong := range map[int32]bool{4: false, 7: true} {
		theory := pigeons(holes)
		proof := theory.Prover(job).Contradiction(nil)
		if proof.TooLong != tooLong || len(proof.Sources) != theory.Sources() {
			t.Fatalf("%d holes: %d steps from %d of %d sources", holes, len(proof.Steps), len(proof.Sources), theory.Sources())
		}
		if err := checkSteps(theory, proof.Steps, nil, Statement{Conclusion: Side{Any: true}}); !tooLong && err != nil {
			t.Errorf("%d holes: %v", holes, err)
		}
	}
}

func TestALongChainIsProved(t *testing.T) {
	const n = 30_000
	chain := engine.NewBase(n + 1)
	for a := range int32(n) {
		chain.Add(engine.Rule{Premise: engine.Set{a}, Conclusion: engine.Set{a + 1}})
	}
	proof := NewTheory(job, n+1, chain, nil, nil).Prover(job).Trait([]Literal{Lacks(n)}, Lacks(0))
	if len(proof.Sources) != n || proof.Sources[0] != n-1 || !proof.Steps[n].Backwards {
		t.Errorf("the proof has %d sources, from %d on", len(proof.Sources), proof.Sources[0])
	}
}
