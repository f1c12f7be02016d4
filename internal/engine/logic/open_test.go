package logic

import (
	"slices"
	"testing"

	"github.com/kbase/kbase/engine"
)

func implication(a, b int32) Statement {
	return StatementOf(engine.Rule{Premise: engine.Set{a}, Conclusion: engine.Set{b}})
}

func satisfying(models []engine.Set, s Statement) []engine.Set {
	return slices.DeleteFunc(slices.Clone(models), func(m engine.Set) bool { return !s.Holds(m) })
}

// rule returns what a question says under the scope's assumptions.
func (scope Scope) rule(q Question) Statement {
	return Statement{Premise: Side{Literals: append(slices.Clone(scope.Assumed), q.Premise)}, Conclusion: Side{Literals: []Literal{q.Conclusion}}}
}

// asked lists the questions of a scope, open or not.
func (s *sample) asked(scope Scope) (questions []Question) {
	has, lacks := s.shared(s.models(allSources, scope.Assumed...))
	decided := func(l Literal) bool {
		return len(scope.Assumed) > 0 && (has.Has(l.Attribute()) || lacks.Has(l.Attribute()))
	}
	for x := range Literal(2 * s.attributes) {
		for _, sign := range []func(int32) Literal{Lacks, Has} {
			for b := range int32(s.attributes) {
				y := sign(b)
				plain := !x.Negative() && !y.Negative() && x != y
				signed := scope.Signed && x.Negative() != y.Negative() && x.Attribute() < b
				if (plain || signed) && !decided(x) && !decided(y) {
					questions = append(questions, Question{Premise: x, Conclusion: y})
				}
			}
		}
	}
	return questions
}

// stillOpen keeps the questions that are open, given the models and the examples' stated traits.
func stillOpen(questions []Question, scope Scope, models []engine.Set, examples [][]Literal) []Question {
	var fitting [][]engine.Set
	for _, stated := range examples {
		fitting = append(fitting, satisfying(models, Statement{Conclusion: Side{Literals: stated}}))
	}
	return slices.DeleteFunc(slices.Clone(questions), func(q Question) bool {
		rule := scope.rule(q)
		refutes := func(models []engine.Set) bool { return len(models) > 0 && !slices.ContainsFunc(models, rule.Holds) }
		return allSatisfy(models, rule) || slices.ContainsFunc(fitting, refutes)
	})
}

// ranked is the definition of [Theory.Open], for a scope that is about all attributes.
func (s *sample) ranked(scope Scope, examples [][]Literal) []Question {
	models := s.models(allSources)
	open := stillOpen(s.asked(scope), scope, models, examples)
	for i := range open {
		q, rule := &open[i], scope.rule(open[i])
		then := satisfying(models, rule)
		if dual, paired := rule.Dual(scope.Duals); paired {
			then = satisfying(then, dual)
		}
		q.IfTrue = len(open) - len(stillOpen(open, scope, then, examples))
		q.IfFalse = len(open) - len(stillOpen(open, scope, models, append(examples, append(rule.Premise.Literals, q.Conclusion.Not()))))
	}
	slices.SortStableFunc(open, func(p, q Question) int { return compareGains(p.IfTrue, p.IfFalse, q.IfTrue, q.IfFalse) })
	return open
}

func (s *sample) scope() Scope {
	scope := Scope{Signed: s.rng.IntN(2) == 0, Assumed: s.literals(s.rng.IntN(5) / 2)}
	if s.rng.IntN(3) == 0 {
		scope.Duals = engine.Universe(s.attributes)
		slices.Reverse(scope.Duals[:s.attributes-s.rng.IntN(2)])
		if a := s.rng.IntN(2 * s.attributes); a < s.attributes {
			scope.Duals[scope.Duals[a]], scope.Duals[a] = none, none
		}
	}
	return scope
}

func TestOpenQuestionsAndRanksMeetTheirDefinitions(t *testing.T) {
	for seed := range uint64(900) {
		s := newSample(seed, 6, 7)
		stated, scope := s.possibleExamples(int(seed%7), 4), s.scope()
		var examples [][]Literal
		for e := range stated.Len() {
			examples = append(examples, stated.Literals(e))
		}
		want := s.ranked(scope, examples)
		known, _ := s.Deduce(job, stated)
		for _, about := range []engine.Set{nil, s.set(2)} {
			scope.About = about
			if about != nil && len(want) > 0 {
				skipped := s.rng.IntN(len(want))
				scope.Skipped, want = []Statement{scope.rule(want[skipped])}, slices.Delete(want, skipped, skipped+1)
			}
			want = slices.DeleteFunc(want, func(q Question) bool {
				return about != nil && !about.Has(q.Premise.Attribute()) && !about.Has(q.Conclusion.Attribute())
			})
			if got := s.Open(job, known, scope); !slices.Equal(got, want) || s.CountOpen(job, known, scope) != int64(len(want)) {
				t.Fatalf("seed %d, %+v: %v, want %v with %v in %v", seed, scope, got, want, examples, s)
			}
		}
		for e, literals := range examples {
			decided := func(more ...Literal) int {
				has, lacks := s.shared(s.models(allSources, slices.Concat(literals, more)...))
				return len(has) + len(lacks)
			}
			unknowns := s.Unknowns(job, known, e)
			for _, u := range unknowns {
				if u.IfHas != decided(Has(u.Attribute))-decided()-1 || u.IfLacks != decided(Lacks(u.Attribute))-decided()-1 {
					t.Fatalf("seed %d: %+v is wrong for %v in %v", seed, u, literals, s)
				}
			}
			if len(unknowns) != s.attributes-decided() {
				t.Fatalf("seed %d: the unknown traits of %v are not %v", seed, literals, unknowns)
			}
		}
	}
}
