package lint

import (
	"cmp"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
)

func (l *linter) reportAttributes() {
	exempt := map[int32]bool{}
	for _, d := range l.Details() {
		exempt[d.Attribute] = d.Keeps()
	}
	// report takes the groups of attributes, and what is claimed of each member.
	report := func(kind string, groups []engine.Set, claim func(group engine.Set, i int) logic.Statement) []Oddity {
		if !l.wants(kind) {
			return nil
		}
		oddities := make([]Oddity, len(groups))
		var claims []logic.Statement
		for i, group := range groups {
			oddities[i].Attributes = group
			for k := 0; claim != nil && k < len(group); k++ {
				claims = append(claims, claim(group, k))
			}
		}
		proofs := l.prove(len(claims), func(p *logic.Prover, i int) *logic.Proof { return p.Prove(claims[i]) })
		for i := 0; len(proofs) > 0; i++ {
			oddities[i].Sources, proofs = sourcesOf(proofs[:len(groups[i])]), proofs[len(groups[i]):]
		}
		oddities = unkept(l, oddities, func(o Oddity) bool { return l.keepsOddity(o, exempt) })
		oddities = listed(l, kind, oddities, func(o Oddity) subject { return members(l.attributeNames, o.Attributes) })
		for i, o := range oddities {
			oddities[i].Place = cmp.Or(l.placeOfLast(o.Sources), l.places.Attributes[o.Attributes[0]])
		}
		return oddities
	}
	singly := func(attributes engine.Set) []engine.Set { return slices.Collect(slices.Chunk(attributes, 1)) }
	odd := l.theory.Oddities(l.Job)
	l.found.Equivalent = report(equivalent, odd.Equivalent, func(class engine.Set, i int) logic.Statement {
		return logic.StatementOf(engine.Rule{Premise: engine.Set{class[i]}, Conclusion: engine.Set{class[(i+1)%len(class)]}})
	})
	l.found.Impossible = report(impossible, singly(odd.Impossible), func(a engine.Set, _ int) logic.Statement {
		return logic.StatementOf(engine.Rule{Premise: a, Constraint: true})
	})
	l.found.AlwaysTrue = report(alwaysTrue, singly(odd.Always), func(a engine.Set, _ int) logic.Statement {
		return logic.StatementOf(engine.Rule{Conclusion: a})
	})
	l.found.Unused = report(unused, singly(l.theory.Unused(l.stated).Minus(l.inNonImplications())), nil)
}

// sourcesOf returns those of all proofs, in the order of their first use.
func sourcesOf(proofs []logic.Proof) (sources []int32) {
	met := map[int32]bool{}
	for _, proof := range proofs {
		for _, source := range proof.Sources {
			if !met[source] {
				met[source], sources = true, append(sources, source)
			}
		}
	}
	return sources
}

func (l *linter) keepsOddity(o Oddity, exempt map[int32]bool) bool {
	byRules := len(o.Sources) > 0 && !slices.ContainsFunc(o.Sources, func(source int32) bool { return !l.keepsRule(source) })
	return byRules || excused(o.Attributes, func(a int32) bool { return exempt[a] })
}

// inNonImplications returns the attributes that those mention.
func (l *linter) inNonImplications() engine.Set {
	var attributes []int32
	for _, r := range l.NonImplications().Scan() {
		for _, literal := range r.Witness() {
			attributes = append(attributes, literal.Attribute())
		}
	}
	return engine.NewSet(attributes...)
}
