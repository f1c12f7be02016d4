package logic

import (
	"slices"

	"github.com/kbase/kbase/engine"
)

// Split returns what s says as Horn rules, one for each premise, and the clauses
// that are not Horn. It leaves out what always holds. A group is written out in pairs.
func (s Statement) Split() (horn []engine.Rule, others []Clause) {
	if r, plain := s.Plain(); plain {
		r.Conclusion = r.Conclusion.Minus(r.Premise)
		if r.Constraint || len(r.Conclusion) > 0 {
			horn = append(horn, r)
		}
		return horn, nil
	}
	var single []engine.Rule
	for _, c := range s.Clauses() {
		if r, isHorn := c.Horn(); isHorn {
			single = append(single, r)
		} else {
			others = append(others, c)
		}
	}
	slices.SortStableFunc(single, func(x, y engine.Rule) int { return slices.Compare(x.Premise, y.Premise) })
	for _, r := range single {
		last := len(horn) - 1
		switch {
		case last < 0 || !slices.Equal(horn[last].Premise, r.Premise):
			horn = append(horn, r)
		case r.Constraint:
			horn[last] = r
		case !horn[last].Constraint:
			horn[last].Conclusion = append(horn[last].Conclusion, r.Conclusion...)
		}
	}
	for i := range horn {
		slices.Sort(horn[i].Conclusion)
	}
	return horn, others
}

// Relaxed returns rules that say at least what s does, with "and" in the place of "or".
func (s Statement) Relaxed() (rules []engine.Rule) {
	if r, plain := s.Plain(); plain {
		return []engine.Rule{r}
	}
	clauses, exclusions := s.Compact()
	for _, c := range clauses {
		r, _ := c.Horn()
		rules = append(rules, r)
	}
	for _, x := range exclusions {
		rules = append(rules, x.relaxed()...)
	}
	return rules
}

// Backwards reports whether s gives l by contraposition.
func (s Statement) Backwards(l Literal) bool {
	if s.Group != 0 {
		return slices.Contains(s.Premise.Literals, l.Not())
	}
	return !slices.Contains(s.Conclusion.Literals, l) && !(s.Both && slices.Contains(s.Premise.Literals, l))
}
