package lint

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/written"
)

// reportContradictions reports whether there are any, new or not. Only files can have an
// impossible example or non-implication.
func (l *linter) reportContradictions() bool {
	prover := l.theory.Prover(l.Job)
	if proof := prover.Contradiction(nil); proof != nil {
		whole := []Contradiction{{-1, proof, l.placeOfLast(proof.Sources)}}
		l.found.Contradictions = listed(l, contradictions, whole, func(Contradiction) subject { return subject{""} })
		return true
	}
	examples, denied, stated := int32(l.Examples.Len()), l.NonImplications(), l.WitnessTraits()
	all := l.theory.Impossible(l.Job, int(examples)+denied.Len(), stated)
	witnesses := listed(l, contradictions, all, func(witness int32) subject {
		if witness >= examples {
			return l.aboutStatement(denied.Statement(int(witness - examples)))
		}
		return subject{l.exampleNames[witness]}
	})
	var proofs []*logic.Proof
	for _, witness := range witnesses {
		proofs = append(proofs, prover.Contradiction(stated(int(witness))))
	}
	blamed := l.blamedRule(proofs)
	for i, witness := range witnesses {
		c := Contradiction{witness, proofs[i], blamed}
		switch {
		case blamed != written.Place{}:
		case witness >= examples:
			c.Place = l.places.Rules[denied.ID(int(witness-examples))]
		default:
			for _, trait := range stated(int(witness)) {
				if slices.Contains(c.Proof.Stated, trait) {
					c.Place = l.places.Traits[l.exampleNames[witness]][trait]
				}
			}
		}
		l.found.Contradictions = append(l.found.Contradictions, c)
	}
	if len(proofs) > 0 {
		shortest := logic.Shortest(proofs)
		l.found.Contradictions = slices.Insert(slices.Delete(slices.Clone(l.found.Contradictions), shortest, shortest+1), 0, l.found.Contradictions[shortest])
	}
	return len(all) > 0
}

// blamedRule returns the place of a rule that all the proofs need, if it is likelier to be
// wrong than the examples: because the other state lacks it, or because they are several.
func (l *linter) blamedRule(proofs []*logic.Proof) written.Place {
	shared := l.theory.SharedRules(proofs)
	if l.old != nil {
		known := map[string]bool{}
		for _, r := range l.old.rules.Scan() {
			known[l.old.aboutStatement(r.Statement)[0]] = true
		}
		shared = slices.DeleteFunc(shared, func(rule int32) bool { return known[l.aboutStatement(l.rules.Statement(int(rule)))[0]] })
	} else if len(proofs) < 2 {
		shared = nil
	}
	return l.placeOfLast(shared)
}
