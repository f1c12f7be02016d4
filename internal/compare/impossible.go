package compare

import "github.com/kbase/kbase/engine"

// OwnImpossible returns the attributes of s that none of its models has, although other
// lacks them or has a model with each. Their numbers are those of the union.
func (s *Side) OwnImpossible(other *Side) engine.Set {
	impossible := s.impossible()
	if len(impossible) == 0 {
		return nil
	}
	return impossible.Minus(other.impossible())
}

func (s *Side) impossible() engine.Set {
	if s.Header.Constraints == 0 { // the set of all attributes is a model
		return nil
	}
	_, excluded, possible := s.rules.Clauses(s.Job).Solver(s.Job).Consequences()
	if !possible {
		return engine.NewSet(append(engine.Set{}, s.numbers...)...)
	}
	return excluded
}
