package query

// The refusal of impossible premises.

import (
	"strings"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/planner"
)

// RequireConsistent makes a question fail with [ErrInconsistent] if no model has its
// premise or set. Without it such a premise entails everything, which is right as
// logic, but makes a policy permit everything.
//
// The calls that ask whether a set is possible still give their answer:
// [KB.Consistent], [KB.Possible], [Tx.Consistent] and [KB.FindExamples]. So do [KB.Why]
// and [KB.Repair] for a rule that concludes false, which explain such a conflict.
func RequireConsistent() Option { return func(s *settings) { s.requireConsistent = true } }

func errImpossible(r *Rule) error {
	if len(r.Premise)+len(r.PremiseNot) == 0 && !r.PremiseAny {
		return fault.New(ErrInconsistent, "the rules contradict each other, so everything would follow")
	}
	constraint := Rule{Premise: r.Premise, PremiseNot: r.PremiseNot, PremiseAny: r.PremiseAny, Constraint: true}
	return fault.New(ErrInconsistent, "the premise is impossible, so everything would follow from it: %s",
		strings.TrimSuffix(constraint.String(), " -> false"))
}

// checkPremise stops the session if r has an impossible premise, and must not.
func (s *session) checkPremise(r Rule) {
	if !s.requireConsistent {
		return
	}
	s.planner().Ask(s.allowUnknown, func(a planner.Answerer) error {
		_, err := s.entails(a, &r)
		return err
	})
}
