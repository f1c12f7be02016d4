package logic

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/system/work"
)

var job = work.Unlimited(2)

// A sample is a small random theory, with its truth table.
type sample struct {
	*Theory
	rng    *rand.Rand
	sets   []engine.Set // all of them
	broken []uint64     // by set: the sources that it breaks
	groups bool
}

// newSample draws a theory of at most that many rules. By the seed it is Horn or
// not, binary or not, and has duals and groups or not.
func newSample(seed uint64, attributes, rules int) *sample {
	s := &sample{rng: rand.New(rand.NewPCG(seed, 13)), groups: seed%7 < 3}
	n := 2 + s.rng.IntN(attributes-1)
	s.Theory = &Theory{attributes: n}
	plain := engine.NewBase(n)
	var statements []Statement
	for range s.rng.IntN(rules + 1) {
		statement := s.statement()
		if statement.Group != 0 {
			statements = append(statements, statement)
		} else if seed%5 == 4 {
			statements = append(statements, Statement{Conclusion: Side{s.literals(2), true}})
		} else if seed%4 == 0 || s.rng.IntN(4) == 0 {
			plain.Add(s.rule())
		} else if seed%4 == 1 {
			statements = append(statements, Statement{Conclusion: Side{s.literals(2 + s.rng.IntN(3)), true}})
		} else if len(statement.Premise.Literals) > 0 || s.rng.IntN(4) == 0 {
			statements = append(statements, statement)
		}
	}
	var duals []Dual
	if seed%3 == 0 {
		t := NewTheory(job, n, plain, statements, nil)
		numbers := engine.Universe(n)
		slices.Reverse(numbers)
		for source := range int32(t.Sources()) {
			if s.rng.IntN(2) == 0 {
				duals = append(duals, Dual{t.Statement(source).Renumbered(numbers), source})
			}
		}
	}
	s.Theory = NewTheory(job, n, plain, statements, duals)
	for bits := range 1 << n {
		set := slices.DeleteFunc(engine.Universe(n), func(a int32) bool { return bits>>a&1 == 0 })
		var broken uint64
		for source := range int32(s.Sources()) {
			if !s.Statement(source).Holds(set) {
				broken |= 1 << source
			}
		}
		s.sets, s.broken = append(s.sets, set), append(s.broken, broken)
	}
	return s
}

func (s *sample) String() string {
	text := fmt.Sprint(s.attributes, " attributes, duals ", s.dualsOf)
	for source := range int32(s.Sources()) {
		text += fmt.Sprint("\n", source, s.Statement(source))
	}
	return text
}

// literals draws at most n, which are seldom opposite.
func (s *sample) literals(n int) []Literal {
	var literals []Literal
	for range n {
		l := Literal(s.rng.IntN(2 * s.attributes))
		if !slices.Contains(literals, l) && (!slices.Contains(literals, l.Not()) || s.rng.IntN(8) == 0) {
			literals = append(literals, l)
		}
	}
	return literals
}

func (s *sample) statement() Statement {
	side := func(sizes ...int) Side {
		return Side{s.literals(sizes[s.rng.IntN(len(sizes))]), s.rng.IntN(3) == 0}
	}
	if s.groups && s.rng.IntN(3) == 0 {
		members := Side{Literals: s.literals(1 + s.rng.IntN(6))}
		if s.rng.IntN(3) > 0 {
			members = SideOf(s.set(3 + s.rng.IntN(5)))
		}
		premise := side(0, 1, 1, 1, 2)
		premise.Any = premise.Any && len(premise.Literals) > 0
		return Statement{Premise: premise, Conclusion: members, Group: Group(1 + s.rng.IntN(2))}
	}
	return Statement{Premise: side(0, 1, 1, 2, 2, 2, 3, 4), Conclusion: side(0, 1, 1, 1, 1, 1, 2, 2, 2, 3), Both: s.rng.IntN(8) == 0}
}

func (s *sample) set(n int) engine.Set {
	var set engine.Set
	for range n {
		set = append(set, s.rng.Int32N(int32(s.attributes)))
	}
	return engine.NewSet(set...)
}

func (s *sample) rule() engine.Rule {
	if s.rng.IntN(6) == 0 {
		return engine.Rule{Premise: s.set(2 + s.rng.IntN(3)), Constraint: true}
	}
	return engine.Rule{Premise: s.set([]int{0, 1, 1, 1, 1, 2, 2, 2, 3, 5}[s.rng.IntN(10)]), Conclusion: s.set(1 + s.rng.IntN(4)/3)}
}

const allSources = ^uint64(0)

// models returns the sets that satisfy the sources and the given literals.
func (s *sample) models(sources uint64, given ...Literal) []engine.Set {
	var models []engine.Set
	for i, set := range s.sets {
		if s.broken[i]&sources == 0 && (Side{Literals: given}).Holds(set) {
			models = append(models, set)
		}
	}
	return models
}

func (s *sample) follows(sources uint64, goal Statement, given ...Literal) bool {
	return allSatisfy(s.models(sources, given...), goal)
}

func allSatisfy(models []engine.Set, goal Statement) bool {
	return !slices.ContainsFunc(models, func(m engine.Set) bool { return !goal.Holds(m) })
}

// shared returns the attributes that all of the models have, and those that none has.
func (s *sample) shared(models []engine.Set) (has, lacks engine.Set) {
	for a := range int32(s.attributes) {
		if allSatisfy(models, fact(Has(a))) {
			has = append(has, a)
		}
		if allSatisfy(models, fact(Lacks(a))) {
			lacks = append(lacks, a)
		}
	}
	return has, lacks
}

// group returns the sources that stand and fall with the given ones.
func (s *sample) group(sources ...int32) uint64 {
	var group uint64
	for _, source := range sources {
		rule, _ := s.Rule(source)
		for other := range int32(s.Sources()) {
			if of, _ := s.Rule(other); of == rule {
				group |= 1 << other
			}
		}
	}
	return group
}

// examples draws the stated traits of some examples, which may be impossible.
func (s *sample) examples(n int) *Traits {
	stated := NewTraits(s.attributes, n)
	for e := range n {
		stated.Put(e, s.literals(s.rng.IntN(4))...)
	}
	return stated
}

// possibleExamples draws the stated traits of at most n examples.
func (s *sample) possibleExamples(n, traits int) *Traits {
	models := s.models(allSources)
	stated := NewTraits(s.attributes, min(n, len(models)))
	for e := range stated.Len() {
		model := models[s.rng.IntN(len(models))]
		for _, a := range s.set(s.rng.IntN(traits + 1)) {
			if model.Has(a) {
				stated.Put(e, Has(a))
			} else {
				stated.Put(e, Lacks(a))
			}
		}
	}
	return stated
}

// randomClauses returns clauses of three literals.
func randomClauses(rng *rand.Rand, attributes, n int) []Statement {
	statements := make([]Statement, n)
	for i := range statements {
		for _, a := range rng.Perm(attributes)[:3] {
			statements[i].Conclusion.Literals = append(statements[i].Conclusion.Literals, Literal(2*a+rng.IntN(2)))
		}
		statements[i].Conclusion.Any = true
	}
	return statements
}

// pigeons returns the rules that put one pigeon more than there are holes each in a
// hole of its own. No rule is spare, and every proof by cases is exponential.
func pigeons(holes int32) *Theory {
	var statements []Statement
	for p := range holes + 1 {
		somewhere := Side{Any: true}
		for h := range holes {
			somewhere.Literals = append(somewhere.Literals, Has(p*holes+h))
			for q := range p {
				statements = append(statements, StatementOf(engine.Rule{Premise: engine.Set{q*holes + h, p*holes + h}, Constraint: true}))
			}
		}
		statements = append(statements, Statement{Conclusion: somewhere})
	}
	return NewTheory(job, int(holes*holes+holes), nil, statements, nil)
}

// NewTheory returns the theory of some plain rules, which may be nil, and other statements.
func NewTheory(job *work.Job, attributes int, plain *engine.Base, others []Statement, duals []Dual) *Theory {
	var all Statements
	for i := 0; plain != nil && i < plain.Len(); i++ {
		all = append(all, StatementOf(plain.Rule(i)))
	}
	return TheoryOf(job, attributes, append(all, others...), duals)
}
