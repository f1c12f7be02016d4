package logic

import "slices"

// Shortest returns the position of the proof with the fewest rules, and among those with
// the fewest lines.
func Shortest(proofs []*Proof) int {
	return slices.Index(proofs, slices.MinFunc(proofs, func(p, q *Proof) int {
		if len(p.Sources) != len(q.Sources) {
			return len(p.Sources) - len(q.Sources)
		}
		return len(p.Steps) - len(q.Steps)
	}))
}

// SharedRules returns the rules that every proof uses, itself or by its dual, ascending.
// Where several examples become impossible at once, a false rule is likely among them.
func (t *Theory) SharedRules(proofs []*Proof) (shared []int32) {
	for i, proof := range proofs {
		var used []int32
		for _, source := range proof.Sources {
			if rule, _ := t.Rule(source); i == 0 || slices.Contains(shared, rule) {
				used = append(used, rule)
			}
		}
		shared = used
	}
	slices.Sort(shared)
	return slices.Compact(shared)
}
