package logic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbase/kbase/engine"
)

func TestClausesSayWhatTheStatementDoes(t *testing.T) {
	const attributes = 4
	rng := rand.New(rand.NewPCG(1, 1))
	side := func() Side {
		s := Side{Any: rng.IntN(3) == 0}
		for _, l := range rng.Perm(2 * attributes)[:rng.IntN(4)] {
			s.Literals = append(s.Literals, Literal(l))
		}
		return s
	}
	for range 2000 {
		s := Statement{Premise: side(), Conclusion: side(), Both: rng.IntN(4) == 0}
		if rng.IntN(3) == 0 {
			members := slices.Compact(slices.Sorted(slices.Values(append(s.Conclusion.Literals, side().Literals...))))
			s = Statement{Premise: s.Premise, Conclusion: Side{Literals: members}, Group: Group(1 + rng.IntN(2))}
		}
		if _, others := s.Split(); s.Horn() != (len(others) == 0) {
			t.Fatalf("%+v is Horn: %v", s, s.Horn())
		}
		rule, plain := s.Plain()
		for bits := range 1 << attributes {
			set := slices.DeleteFunc(engine.Universe(attributes), func(a int32) bool { return bits>>a&1 == 0 })
			broken := slices.ContainsFunc(s.Clauses(), func(c Clause) bool { return !Side{c, true}.Holds(set) })
			if broken == s.Holds(set) {
				t.Fatalf("%+v and its clauses %v differ on %v", s, s.Clauses(), set)
			}
			if plain && StatementOf(rule).Holds(set) != s.Holds(set) {
				t.Fatalf("%+v and its rule %v differ on %v", s, rule, set)
			}
		}
	}
}
