package logic

// A person makes choices one by one, and wants all consequences after each. A new choice
// can only decide attributes that are joined to it by clauses which the earlier
// consequences leave unsatisfied. On a feature model those are few: at most 388 of
// automotive2's 14,010. So a solver remembers its last answers, and tries only those.

import (
	"slices"

	"github.com/kbase/kbase/engine"
)

// An answer is what some choices add to the answers before it.
type answer struct{ chosen, follow []Literal }

// Consequences returns the attributes that every model of the given literals has,
// and those that none has. It is fastest if they extend those of a recent call.
func (s *Solver) Consequences(given ...Literal) (has, lacks engine.Set, possible bool) {
	defer s.backtrack(s.level())
	isFirst, fresh := s.answers == nil, slices.Sorted(slices.Values(given))
	withdrawn := func(a answer) bool {
		return slices.ContainsFunc(a.chosen, func(l Literal) bool { return !sortedHas(fresh, l) })
	}
	if i := slices.IndexFunc(s.answers, withdrawn); i >= 0 {
		s.answers = s.answers[:i]
	}
	for _, a := range s.answers {
		s.assume(a.follow...)
	}
	// One question alone has no use for what follows from no choice, but all later ones have.
	if len(s.answers) == 0 && !isFirst && !s.choose(nil) {
		return nil, nil, false
	}
	fresh = slices.DeleteFunc(fresh, func(l Literal) bool { return len(s.answers) > 0 && s.values[l] == yes })
	if (len(fresh) > 0 || len(s.answers) == 0) && !s.choose(fresh) {
		return nil, nil, false
	}
	return s.attributesOf(engine.Set{}, false), s.attributesOf(engine.Set{}, true), true
}

// choose opens a level with the literals and all that follow, and remembers those. The
// levels below must be those of the remembered answers.
func (s *Solver) choose(literals []Literal) bool {
	known := 0
	if len(s.answers) > 0 {
		known, s.trials.among = len(s.trail), s.joinedTo(literals)
		defer func() { s.trials.among = nil }()
	}
	if !s.assume(literals...) || !s.complete(true) {
		return false
	}
	s.answers = append(s.answers, answer{literals, slices.Clone(s.trail[known:])})
	return true
}

// joinedTo returns the attributes without a value to which unsatisfied clauses lead from the literals.
func (s *Solver) joinedTo(literals []Literal) engine.Set {
	t, joined := s.theory, engine.Set{}
	met, read := make([]bool, t.attributes), map[int32]bool{}
	join := func(literals ...Literal) {
		for _, l := range literals {
			if l != none && s.values[l] == unset && !met[l.Attribute()] {
				met[l.Attribute()], joined = true, append(joined, l.Attribute())
			}
		}
	}
	isTrue := func(l Literal) bool { return l != none && s.values[l] == yes }
	joinOnce := func(c int32, unless, others []Literal) {
		if !read[c] && !slices.ContainsFunc(unless, isTrue) {
			join(unless...)
			join(others...)
		}
		read[c] = true
	}
	join(literals...)
	for i := 0; i < len(joined); i++ {
		s.job.Check()
		for _, l := range [...]Literal{Has(joined[i]), Lacks(joined[i])} {
			for _, o := range t.occurrences.At(int32(l)) {
				if o.first == none {
					joinOnce(o.clause, t.clauses.At(o.clause), nil)
				} else if !isTrue(o.first) && !isTrue(o.second) {
					join(o.first, o.second)
				}
			}
			for _, use := range t.exclusionsWith(l) {
				x := &t.exclusions[use.index]
				joinOnce(x.clause, x.Unless, x.Spared)
			}
		}
	}
	slices.Sort(joined)
	return joined
}

// MinimalModel is like [Solver.Model], but no smaller set is such a model too.
func (s *Solver) MinimalModel(given ...Literal) (engine.Set, bool) {
	model, found := s.Model(given...)
	if !found || s.theory.horn {
		return model, found
	}
	defer s.backtrack(s.level())
	s.assume(append(Literals(nil, engine.Universe(s.theory.attributes).Minus(model)), given...)...)
	for _, a := range slices.Backward(model) {
		switch {
		case s.values[Has(a)] != unset:
		case s.Possible(Lacks(a)):
			s.assume(Lacks(a))
		default:
			s.assume(Has(a))
		}
	}
	return s.attributesOf(engine.Set{}, false), true
}
