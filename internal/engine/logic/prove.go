package logic

// A proof is made in three stages. First some sources are found that are enough:
// those of the cheapest direct derivation, or else of the cheapest contradiction
// from the opposite of the goal, or else those that the solver's search used. Then
// the spare ones are dropped (excerpt.go). Last, the argument is written out from
// what is left (argue.go).
//
// Most traits need the first stage only. A derivation by propagation has one clause
// for each of its attributes, so without any of them the goal is not derived; and
// since the clauses are Horn once each derived literal is called positive, it then
// does not follow. Something can be spare only through other clauses of the same rules.

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

// A Proof derives a goal from the theory. Without any one of its sources, of their
// rules or of its stated traits, the rest do not give the goal.
type Proof struct {
	Steps    []Step
	Converse []Step // for a goal that goes both ways, the way back; its From counts anew

	Sources []int32   // in the order of their first use
	Stated  []Literal // the stated traits that are used, in ascending order

	// Contradiction says that Steps ends in one: the premise or the stated traits are
	// impossible, and so give everything.
	Contradiction bool

	// TooLong says that the steps are left out, because there are too many cases to read.
	TooLong bool
}

// A Step is one line of a proof.
type Step struct {
	Kind StepKind

	// Literals is what the step establishes: that one of them holds. Most steps have
	// one, and a contradiction has none.
	Literals []Literal

	Source    int32   // of a step ByRule, and otherwise -1
	Backwards bool    // the source is used by contraposition
	From      []int32 // earlier steps
	Depth     int     // how many cases and suppositions are open, the step's own included
}

// A StepKind says how a step is justified.
type StepKind uint8

// The kinds of steps.
const (
	Given           StepKind = iota // a part of the premise, or a stated trait
	ByRule                          // by Source, from the steps From
	Case                            // opens a case of the step From[0]
	ByCases                         // From is the step that is split, then the last step of each case
	Supposed                        // the opposite of a goal, for the sake of contradiction
	ByContradiction                 // From is the steps Supposed, then the contradiction
	Clash                           // a contradiction: the two steps From are opposite
)

// A Prover finds short proofs. Use one for each goroutine, and discard it if its
// job is stopped.
type Prover struct {
	theory  *Theory
	job     *work.Job
	deriver *deriver
	facts   *deriver // with all that propagation gives from the theory alone; made when first needed
	solver  *Solver  // made when first needed

	// Scratch for direct.
	proof   Proof
	support []Literal
	from    []int32
	stepOf  []int32 // by attribute
	others  []int32
	outside []Literal
}

// Prover returns a new prover on t.
func (t *Theory) Prover(job *work.Job) *Prover {
	return &Prover{theory: t, job: job, deriver: newDeriver(job, t)}
}

// Prove returns a proof of goal, or nil if it does not follow.
func (p *Prover) Prove(goal Statement) *Proof { return p.prove(nil, goal) }

// Redundancy returns a proof of a rule from the other rules and their duals, or nil
// if it does not follow from them.
func (p *Prover) Redundancy(rule int32) *Proof {
	if proof := p.byFacts(rule); proof != nil {
		return proof
	}
	clauses := p.theory.appendRule(nil, rule)
	p.searcher().switchOff(true, clauses...)
	defer p.solver.switchOff(false, clauses...)
	p.deriver.off = p.solver.off
	return p.Prove(p.theory.Statement(rule))
}

// manyFacts is from how many on it costs more to derive them for each proof than the
// shorter proofs that a few then get are worth. Feature models have hundreds.
const manyFacts = 100

// byFacts is Redundancy for a rule each of whose clauses has a literal that the other
// rules give outright. It may return nil.
func (p *Prover) byFacts(rule int32) *Proof {
	t := p.theory
	if p.facts == nil {
		p.facts = newDeriver(p.job, t)
		p.facts.restart()
		p.facts.run()
	}
	if len(p.facts.trail) < manyFacts || p.facts.contradicted {
		return nil
	}
	var found evidence
	for _, c := range t.appendClauses(nil, rule) {
		cheapest := p.facts.run(t.clauses.At(c)...)
		if cheapest == none || t.exclusionAt(c) != none {
			return nil
		}
		found.add(p.facts.core(cheapest))
	}
	if slices.ContainsFunc(found.clauses, func(c int32) bool { return t.ruleOf(c) == rule }) {
		return nil
	}
	return p.finish(found, nil, t.Statement(rule))
}

// Contradiction returns a proof that no model has the stated traits, or nil if one has.
func (p *Prover) Contradiction(stated []Literal) *Proof {
	return p.prove(stated, Statement{Conclusion: Side{Any: true}})
}

// Trait returns a proof of goal from stated traits, or nil if it does not follow.
func (p *Prover) Trait(stated []Literal, goal Literal) *Proof {
	if proof := p.nearestTrait(stated, goal); proof != nil {
		return proof
	}
	p.deriver.restart(stated...)
	if p.deriver.run(goal) == goal {
		if p.direct(goal) != nil {
			proof := p.proof
			p.proof, p.support, p.from = Proof{}, nil, nil // the caller keeps their memory
			return &proof
		}
	}
	return p.proveOn(stated, goal)
}

// From is like Trait for several goals, which must all follow.
func (p *Prover) From(stated, goals []Literal) *Proof {
	if len(goals) == 1 {
		return p.Trait(stated, goals[0])
	}
	return p.prove(stated, Statement{Conclusion: Side{Literals: goals}})
}

// nearestTrait is Trait for many stated traits and a binary theory, and may return nil.
// A direct proof is there a path from one trait, which is found sooner from the goal.
func (p *Prover) nearestTrait(stated []Literal, goal Literal) *Proof {
	const many = 4
	if !p.theory.binary || len(stated) < many {
		return nil
	}
	d := p.deriver
	d.restart()
	for _, l := range stated {
		if d.values[l] == unset {
			d.put(l, none, 0)
		}
	}
	d.assume(goal.Not())
	d.run()
	if !d.contradicted {
		return nil
	}
	clauses, assumptions := d.core(none)
	if len(assumptions) < 2 {
		return nil
	}
	return p.finish(evidence{clauses, assumptions}, stated, fact(goal))
}

func fact(l Literal) Statement { return Statement{Conclusion: Side{Literals: []Literal{l}}} }

// Traits yields for each of goals a proof as Trait gives it, but shares the work.
// A proof is valid until the next, and the prover must not be used in between.
func (p *Prover) Traits(stated, goals []Literal) iter.Seq2[Literal, *Proof] {
	return func(yield func(Literal, *Proof) bool) {
		d := p.deriver
		d.restart(stated...)
		d.run()
		for _, goal := range goals {
			p.job.Check()
			var proof *Proof
			if d.values[goal] == yes {
				proof = p.direct(goal)
			}
			if proof == nil {
				proof = p.proveOn(stated, goal)
			}
			if !yield(goal, proof) {
				return
			}
		}
	}
}

// Citing is like Traits for all literals that follow, which must be the goals. But its
// proofs count earlier goals as stated, so most have one step. It picks their order, and
// a proof has its steps only if it is not direct.
func (p *Prover) Citing(stated, goals []Literal) iter.Seq2[Literal, *Proof] {
	return func(yield func(Literal, *Proof) bool) {
		// Along a chain that only an indirect proof can start, a random goal settles half of the rest.
		goals := slices.Clone(goals)
		rand.New(rand.NewPCG(0, 0)).Shuffle(len(goals), func(i, j int) { goals[i], goals[j] = goals[j], goals[i] })
		d, proof := p.deriver, new(Proof)
		for d.restart(stated...); ; d.assume(goals[0]) {
			from := len(d.trail)
			d.run()
			for _, l := range d.trail[from:] {
				reason := d.derived[l.Attribute()].reason
				proof.Sources, proof.Stated = append(proof.Sources[:0], p.theory.sourceOf[reason]), proof.Stated[:0]
				for _, other := range d.clause(reason, l) {
					if other != l {
						proof.Stated = append(proof.Stated, other.Not())
					}
				}
				if d.derived[l.Attribute()] = (derivation{reason: none}); !yield(l, proof) {
					return
				}
			}
			for len(goals) > 0 && d.values[goals[0]] == yes {
				goals = goals[1:]
			}
			if len(goals) == 0 || !yield(goals[0], p.proveOn(slices.Clip(d.trail), goals[0])) {
				return
			}
		}
	}
}

// proveOn is Trait for a deriver that has started from the stated traits.
func (p *Prover) proveOn(stated []Literal, goal Literal) *Proof {
	var found evidence
	if !p.collect(&found, stated, []Literal{goal}) {
		return nil
	}
	return p.finish(found, stated, fact(goal))
}

// evidence is clauses and assumptions that are enough for a goal, with repeats.
type evidence struct {
	clauses     []int32
	assumptions []Literal
}

func (e *evidence) add(clauses []int32, assumptions []Literal) {
	e.clauses = append(e.clauses, clauses...)
	e.assumptions = append(e.assumptions, assumptions...)
}

func (p *Prover) prove(stated []Literal, goal Statement) *Proof {
	var found evidence
	if goal.Pairs() > mostPairsArgued {
		s := p.searcher()
		s.renew()
		defer s.backtrack(0)
		if s.falsify(goal, func() { found.add(s.core()) }) {
			return nil
		}
		return p.finish(found, nil, goal)
	}
	for _, direction := range goal.directions() {
		for _, premise := range direction.Premise.cases() {
			given := slices.Concat(stated, premise)
			p.deriver.restart(given...)
			for _, conclusion := range direction.conclusions() {
				if !p.collect(&found, given, conclusion) {
					return nil
				}
			}
		}
	}
	return p.finish(found, stated, goal)
}

// collect adds evidence that one literal of goal holds, or reports that there is none.
// The deriver has started from the given literals.
func (p *Prover) collect(found *evidence, given, goal []Literal) bool {
	d := p.deriver
	if reached := d.run(goal...); reached != none || d.contradicted {
		found.add(d.core(reached))
		return true
	}
	denial := Side{Literals: goal}.Not().Literals
	defer d.undo(len(d.trail))
	d.assume(denial...)
	d.run()
	if d.contradicted {
		found.add(d.core(none))
		return true
	}
	if p.theory.horn {
		return false
	}
	s := p.searcher()
	s.renew() // or the proof would depend on which others this prover has made
	defer s.backtrack(0)
	if s.assume(slices.Concat(given, denial)...) && s.search() {
		return false
	}
	found.add(s.core())
	return true
}

func (p *Prover) searcher() *Solver {
	if p.solver == nil {
		p.solver = p.theory.Solver(p.job)
		p.solver.tracing = true
	}
	return p.solver
}

// finish makes a proof of what is needed of the evidence.
func (p *Prover) finish(found evidence, stated []Literal, goal Statement) *Proof {
	var sources []int32
	for _, c := range found.clauses {
		sources = append(sources, p.theory.sourceOf[c])
	}
	slices.Sort(found.assumptions)
	used := slices.DeleteFunc(slices.Compact(found.assumptions), func(l Literal) bool { return !slices.Contains(stated, l) })
	return newExcerpt(p.job, p.theory, sources, used, goal).prove()
}

// direct returns the derivation of a true literal as a proof, or nil if it may have
// something to spare.
func (p *Prover) direct(goal Literal) *Proof {
	t, d := p.theory, p.deriver
	if p.stepOf == nil {
		p.stepOf = make([]int32, t.attributes)
	}
	p.support = d.support(p.support[:0], goal)
	proof := &p.proof
	*proof = Proof{Steps: proof.Steps[:0], Sources: proof.Sources[:0], Stated: proof.Stated[:0]}
	p.from, p.others = p.from[:0], p.others[:0]
	var spared []Literal // of the one exclusion that is used
	for i, l := range p.support {
		p.stepOf[l.Attribute()] = int32(i)
		step := Step{Kind: Given, Literals: p.support[i : i+1], Source: none}
		reason := d.derived[l.Attribute()].reason
		if reason == none {
			proof.Stated = append(proof.Stated, l)
			proof.Steps = append(proof.Steps, step)
			continue
		}
		start := len(p.from)
		for _, other := range d.clause(reason, l) {
			if other != l {
				p.from = append(p.from, p.stepOf[other.Attribute()])
			}
		}
		step.Kind, step.Source, step.From = ByRule, t.sourceOf[reason], p.from[start:]
		step.Backwards = t.backwards(step.Source, l)
		proof.Steps = append(proof.Steps, step)

		if spared == nil && p.excludesAlone(reason) {
			spared = t.exclusions[t.exclusionAt(reason)].Spared
			proof.Sources = append(proof.Sources, step.Source)
			continue
		}
		before := len(p.others)
		p.others = t.appendRule(p.others, t.ruleOf(reason))
		if len(p.others) == before+1 && t.exclusionAt(reason) == none {
			p.others = p.others[:before]
		} else if slices.Contains(proof.Sources, step.Source) {
			continue
		}
		proof.Sources = append(proof.Sources, step.Source)
	}
	if !p.othersAreIdle(spared) {
		return nil
	}
	slices.Sort(proof.Stated)
	return proof
}

// excludesAlone reports whether c is an exclusion that says no more of the derivation's
// attributes than its one step does, and neither does the rest of its rule. That is so
// if just two members are mentioned, since a third can be the one that holds.
func (p *Prover) excludesAlone(c int32) bool {
	t, index := p.theory, p.theory.exclusionAt(c)
	if index == none {
		return false
	}
	source, spared := t.sourceOf[c], t.exclusions[index].Spared
	isMember := func(l Literal) bool { return mentions(spared, l) }
	rule, dual := t.Rule(source)
	s := t.Statement(source)
	isSimple := !dual && len(t.dualsOf[rule]) == 0 && !s.Premise.Any && len(s.Conclusion.Literals) == len(spared)
	return isSimple && count(p.support, isMember) == 2
}

// mentions reports whether ascending literals have l or its opposite.
func mentions(literals []Literal, l Literal) bool {
	return sortedHas(literals, l) || sortedHas(literals, l.Not())
}

// othersAreIdle reports whether the clauses of the derivation's rules that it does
// not use can be satisfied on attributes that it does not mention, other than members.
func (p *Prover) othersAreIdle(members []Literal) bool {
	t, d := p.theory, p.deriver
	p.outside = p.outside[:0]
	for _, c := range p.others {
		if t.exclusionAt(c) != none {
			return false
		}
		clause := t.clauses.At(c)
		used := func(l Literal) bool { return d.walked(l.Attribute()) && d.derived[l.Attribute()].reason == c }
		if slices.ContainsFunc(clause, used) {
			continue
		}
		i := slices.IndexFunc(clause, func(l Literal) bool {
			return !d.walked(l.Attribute()) && !slices.Contains(p.outside, l.Not()) && !mentions(members, l)
		})
		if i < 0 {
			return false
		}
		p.outside = append(p.outside, clause[i])
	}
	return true
}
