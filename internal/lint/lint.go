// Package lint finds what a knowledge base of rules says twice, or could say more simply.
// It works on numbers, and cites rules as the sources of a [logic.Theory].
package lint

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/written"
)

// Findings are what is wrong or needless, each list in the order of the knowledge base.
type Findings struct {
	// Where there are contradictions, nothing else is looked for.
	Contradictions []Contradiction

	Rules  []Rule
	Traits []Trait

	Equivalent, Impossible, AlwaysTrue, Unused []Oddity

	Indistinguishable []engine.Set // classes of examples
	Repeats           []editor.Repeat
	BrokenLinks       []BrokenLink

	Counts    map[string]int // by kind, before the limit
	Total     int            // before the limit
	Kept      int            // how many more are exempt
	Old       int            // how many more the other state has too
	Truncated bool
}

// A Contradiction proves that an example is impossible or, if that is -1, that the
// rules have no model. The positions after the examples are those of non-implications.
type Contradiction struct {
	Example int32
	Proof   *logic.Proof
	Place   written.Place
}

// A Rule follows from the others.
type Rule struct {
	Position int32
	Sources  []int32
}

// A Trait is stated of the example at a position, but follows from its others.
type Trait struct {
	Example int
	Literal logic.Literal
	Reason  logic.Proof // without its steps
}

// An Oddity is attributes, with the sources that show what is odd about them.
type Oddity struct {
	Attributes engine.Set
	Sources    []int32
	Place      written.Place
}

type linter struct {
	*artifact.Deriver
	rules  *snapshot.Rules
	theory *logic.Theory
	groups func(example int) []written.Stated
	stated *logic.Traits

	Selection
	attributeNames, exampleNames []string // as the newer state calls them, so that subjects compare
	old                          *linter  // of the state in Against
	recorded                     baseline // an old linter puts its findings here, and not in found

	places *editor.Places
	found  Findings
}

func newLinter(d *artifact.Deriver, selection Selection) *linter {
	d.Must(selection.validate())
	if d.Examples.Rows() != nil {
		d.Fail(fault.Invalid("%s is a context, and lint is for rules; reduce finds what a context can do without", d.Title()))
	}
	l := &linter{Deriver: d, rules: d.Theory.Rules(), theory: d.Theory.Rules().Clauses(d.Job), groups: d.Examples.Stated()}
	l.Selection, l.found.Counts = selection, map[string]int{}
	l.stated = logic.NewTraits(d.Width(), d.Examples.Len())
	for example := range d.Examples.Len() {
		l.stated.Put(example, snapshot.Traits(l.groups(example))...)
	}
	return l
}

// Run makes the selected checks.
func Run(d *artifact.Deriver, places *editor.Places, selection Selection) Findings {
	l := newLinter(d, selection)
	l.places, l.attributeNames, l.exampleNames = places, d.Names().All(), d.Examples.Names().All()
	if l.Against != nil {
		l.compareWithOld()
	}
	l.run()
	return l.found
}

func (l *linter) run() {
	if l.reportContradictions() {
		return
	}
	if l.wants(redundantRules) {
		l.reportRules()
	}
	if l.wants(redundantTraits) {
		l.reportTraits()
	}
	if l.wants(equivalent, impossible, alwaysTrue, unused) {
		l.reportAttributes()
	}
	if l.wants(indistinguishable) {
		l.reportExamples()
	}
	if l.wants(brokenLinks) {
		l.reportLinks()
	}
	l.found.Repeats = listed(l, repeats, l.places.Repeats, func(r editor.Repeat) subject { return subject{r.Text} })
}

// Removable returns as many of the redundant rules and traits as can go together: the
// positions of the rules, and the traits of each example.
func Removable(d *artifact.Deriver, selection Selection) (rules []int32, traits *logic.Traits) {
	l := newLinter(d, selection)
	if !l.theory.Solver(d.Job).Possible() {
		d.Fail(fault.New(fault.ErrInconsistent, "the rules of %s contradict each other, so that everything follows; mend that first", d.Title()))
	}
	if l.wants(redundantRules) {
		rules = l.theory.Removable(d.Job, l.redundantRules())
	}
	traits = logic.NewTraits(d.Width(), l.stated.Len())
	if l.wants(redundantTraits) {
		for _, t := range l.redundantTraits() {
			traits.Put(t.Example, t.Literal)
		}
		traits = l.theory.RemovableTraits(d.Job, l.stated, traits)
	}
	return rules, traits
}

// unkept counts the findings that are exempt, and returns the others.
func unkept[T any](l *linter, findings []T, kept func(T) bool) []T {
	all := len(findings)
	findings = slices.DeleteFunc(findings, kept)
	l.found.Kept += all - len(findings)
	return findings
}

func (l *linter) keepsRule(source int32) bool {
	rule, _ := l.theory.Rule(source)
	return l.rules.Prose(int(rule)).Keeps()
}

// redundantRules returns the positions of those that are not exempt, by id.
func (l *linter) redundantRules() []int32 {
	return unkept(l, slices.Clone(artifact.Redundant.Get(l.Deriver)), l.keepsRule)
}

// redundantTraits returns those that are not exempt, in the order written, without reasons.
func (l *linter) redundantTraits() (traits []Trait) {
	redundant := l.theory.RedundantTraits(l.Job, l.stated)
	for example := range redundant.Len() {
		for _, g := range l.groups(example) {
			for _, literal := range g.Traits {
				switch {
				case !redundant.Knows(example, literal):
				case g.Keeps():
					l.found.Kept++
				default:
					traits = append(traits, Trait{Example: example, Literal: literal})
				}
			}
		}
	}
	return traits
}

// prove returns n proofs without their steps, made on all cores.
func (l *linter) prove(n int, prove func(p *logic.Prover, i int) *logic.Proof) []logic.Proof {
	l.Stage("reasons", int64(n))
	proofs, provers := make([]logic.Proof, n), make([]*logic.Prover, l.Threads())
	l.Each(n, func(worker, i int) {
		if provers[worker] == nil {
			provers[worker] = l.theory.Prover(l.Job)
		}
		proof := prove(provers[worker], i)
		proofs[i] = logic.Proof{Sources: proof.Sources, Stated: proof.Stated}
		l.Advance(1)
	})
	return proofs
}

// placeOfLast returns the place of the latest rule among the sources.
func (l *linter) placeOfLast(sources []int32) written.Place {
	var id int64
	for _, source := range sources {
		rule, _ := l.theory.Rule(source)
		id = max(id, l.rules.ID(int(rule)))
	}
	return l.places.Rules[id]
}

func (l *linter) reportRules() {
	positions := listed(l, redundantRules, l.redundantRules(), func(rule int32) subject { return l.aboutStatement(l.rules.Statement(int(rule))) })
	for i, proof := range l.prove(len(positions), func(p *logic.Prover, i int) *logic.Proof { return p.Redundancy(positions[i]) }) {
		l.found.Rules = append(l.found.Rules, Rule{positions[i], proof.Sources})
	}
}

func (l *linter) reportTraits() {
	traits := listed(l, redundantTraits, l.redundantTraits(), func(t Trait) subject { return l.aboutTrait(t.Example, t.Literal) })
	proofs := l.prove(len(traits), func(p *logic.Prover, i int) *logic.Proof {
		stated := snapshot.Traits(l.groups(traits[i].Example))
		at := slices.Index(stated, traits[i].Literal)
		return p.Trait(slices.Concat(stated[:at], stated[at+1:]), stated[at])
	})
	for i := range traits {
		traits[i].Reason = proofs[i]
	}
	l.found.Traits = traits
}

func (l *linter) reportExamples() {
	exempt := func(example int32) bool {
		return slices.ContainsFunc(l.groups(int(example)), func(g written.Stated) bool { return g.Keeps() })
	}
	classes := unkept(l, l.KnownTraits().Alike(), func(class engine.Set) bool { return excused(class, exempt) })
	l.found.Indistinguishable = listed(l, indistinguishable, classes, func(class engine.Set) subject { return members(l.exampleNames, class) })
}

// excused reports whether a finding lapses without its exempt members. That a class is
// alike is a finding only while two members are left.
func excused(members engine.Set, exempt func(int32) bool) bool {
	return len(slices.DeleteFunc(slices.Clone(members), exempt)) < min(len(members), 2)
}
