package lint

import (
	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
)

// reportDisproved finds the non-implications whose rules follow. Only files can have any.
func (l *linter) reportDisproved() {
	if l.found.Total > 0 || l.Header.NonImplications.Count == 0 {
		return
	}
	list, prover := l.NonImplications(), l.theory.Prover(l.Job)
	witness := func(i int) []logic.Literal { return new(list.At(i)).Witness() }
	for _, i := range listed(l, "contradictions", l.theory.Impossible(l.Job, list.Len(), witness)) {
		c := Contradiction{int32(l.Examples.Len()) + i, prover.Contradiction(witness(int(i))), l.places.Rules[list.ID(int(i))]}
		l.found.Contradictions = append(l.found.Contradictions, c)
	}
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
