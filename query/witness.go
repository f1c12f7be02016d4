package query

import "github.com/kbase/kbase/internal/engine/logic"

// A Refutation is the example or non-implication that refutes a rule by the fewest stored rules.
type Refutation struct {
	Example        string `json:"example"`
	NonImplication bool   `json:"nonImplication,omitempty"` // Example cites one

	// Premise proves from its stated traits that it has the rule's premise, and Against
	// that it breaks the conclusion. For "<->" the sides may be the other way round.
	Premise TraitProof `json:"premise"`
	Against TraitProof `json:"against"`
}

// A TraitProof proves some traits of a [Refutation]. Its fields are as in an [Explanation].
type TraitProof struct {
	Traits   Traits    `json:"traits"`
	Proof    []Step    `json:"proof"`
	Argument *Argument `json:"argument"`
	Stated   *Traits   `json:"stated"`
}

// Explanation returns the proof alone.
func (p TraitProof) Explanation() Explanation {
	return Explanation{Entailed: true, Proof: p.Proof, Argument: p.Argument, Stated: p.Stated}
}

// witness returns the best of those that refute goal, or nil if none does.
func (s *session) witness(goal logic.Statement) *Refutation {
	known, rules, stated := s.Witnesses(), s.Theory.Rules(), s.WitnessTraits()
	var best struct {
		example int32
		traits  [2][]logic.Literal
		proofs  [2]*logic.Proof
	}
	length := func(proofs [2]*logic.Proof) int { return len(proofs[0].Sources) + len(proofs[1].Sources) }
	prover := rules.Clauses(s.Job).Prover(s.Job)
	for _, example := range known.Refuting(goal) {
		premise, against := known.Breach(int(example), goal)
		traits := stated(int(example))
		proofs := [...]*logic.Proof{prover.From(traits, premise), prover.From(traits, against)}
		if best.proofs[0] == nil || length(proofs) < length(best.proofs) {
			best.example, best.traits, best.proofs = example, [...][]logic.Literal{premise, against}, proofs
		}
		if length(best.proofs) == 0 {
			break
		}
	}
	if best.proofs[0] == nil {
		return nil
	}
	proved := func(side int) TraitProof {
		why := traitExplanation(s.Names(), rules, best.proofs[side])
		return TraitProof{namedTraits(s.Names(), best.traits[side]), why.Proof, why.Argument, why.Stated}
	}
	return &Refutation{Example: s.WitnessName(best.example), NonImplication: int(best.example) >= s.Examples.Len(), Premise: proved(0), Against: proved(1)}
}
