package logic

import (
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

// An Unknown is an attribute of which an example is not known to have or lack it,
// with the number of its other such attributes that either answer would decide.
type Unknown struct {
	Attribute      int32
	IfHas, IfLacks int
}

// Unknowns returns those of a possible example, the most telling first.
func (t *Theory) Unknowns(job *work.Job, known *Traits, example int) []Unknown {
	attributes := known.Unknown(example)
	job.Stage("unknown traits", int64(len(attributes)))
	unknowns := make([]Unknown, len(attributes))
	informed := func() *Solver {
		s := t.deducer(job, attributes)
		s.assume(known.Literals(example)...)
		return s
	}
	each(job, len(attributes), informed, func(s *Solver, _, i int) {
		decides := func(l Literal) int {
			base := s.level()
			defer s.backtrack(base)
			s.deduce(l)
			return len(s.above(base)) - 1
		}
		a := attributes[i]
		unknowns[i] = Unknown{a, decides(Has(a)), decides(Lacks(a))}
	})
	slices.SortStableFunc(unknowns, func(u, v Unknown) int { return compareGains(u.IfHas, u.IfLacks, v.IfHas, v.IfLacks) })
	return unknowns
}
