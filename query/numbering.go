package query

// Between rules on names and rules on numbers.

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/written"
)

func named(d snapshot.Dictionary, r engine.Rule) Rule {
	return Rule{Premise: d.Names(r.Premise), Conclusion: d.Names(r.Conclusion), Constraint: r.Constraint}
}

// storedRule returns the rule at a position.
func storedRule(d snapshot.Dictionary, stored *snapshot.Rules, position int) Rule {
	return namedRule(d, stored.At(position))
}

// resolveRule numbers a Horn rule whose names must all be known.
func resolveRule(d snapshot.Dictionary, r Rule) (engine.Rule, error) {
	return numberRule(r, func(set []string) (engine.Set, error) { return snapshot.Resolve(d, set) })
}

// resolveStatement is resolveRule for any rule.
func resolveStatement(d snapshot.Dictionary, r Rule) (logic.Statement, error) {
	return numberStatement(r, func(set []string) (engine.Set, error) { return snapshot.Resolve(d, set) })
}

// enter numbers names in a table of their own, adding the new ones.
func enter(table *names.Table, set []string) (engine.Set, error) {
	numbers := make(engine.Set, len(set))
	for i, name := range set {
		clean, err := fault.CleanName(name)
		if err != nil {
			return nil, err
		}
		numbers[i], _ = table.Add([]byte(clean))
	}
	return engine.NewSet(numbers...), nil
}

// enterRule numbers a Horn rule as enter does a set.
func enterRule(table *names.Table, r Rule) (engine.Rule, error) {
	return numberRule(r, func(set []string) (engine.Set, error) { return enter(table, set) })
}

// enterStatement is enterRule for any rule.
func enterStatement(table *names.Table, r Rule) (logic.Statement, error) {
	return numberStatement(r, func(set []string) (engine.Set, error) { return enter(table, set) })
}

// A numbering gives the numbers of names.
type numbering func(set []string) (engine.Set, error)

// numberRule numbers a rule that is one Horn rule, however it is spelled.
func numberRule(r Rule, number numbering) (rule engine.Rule, err error) {
	if !r.isPlain() {
		s, err := numberStatement(r, number)
		if err != nil {
			return rule, err
		}
		if s.Pairs() > 1 {
			return rule, fault.Invalid("a group is not one Horn rule, as it must be here")
		}
		horn, others := s.Split()
		if len(others) > 0 || len(horn) > 1 {
			return rule, fault.Invalid("%v is not one Horn rule, as it must be here", r)
		}
		return append(horn, engine.Rule{})[0], nil
	}
	if err = r.validate(); err == nil {
		rule.Premise, err = number(r.Premise)
	}
	if err == nil {
		rule.Conclusion, err = number(r.Conclusion)
	}
	rule.Constraint = r.Constraint
	return rule, err
}

func numberStatement(r Rule, number numbering) (s logic.Statement, err error) {
	premise, conclusion := r.sides()
	s = logic.Statement{Premise: logic.Side{Any: premise.Any}, Conclusion: logic.Side{Any: conclusion.Any}, Both: r.Both, Group: conclusion.Group}
	if err = r.validate(); err == nil {
		s.Premise.Literals, err = numberLiterals(premise.Literals, number)
	}
	if err == nil {
		s.Conclusion.Literals, err = numberLiterals(conclusion.Literals, number)
	}
	if err == nil {
		err = written.ValidateGroup(s)
	}
	return s, err
}

// numberLiterals keeps their order, and drops repeats.
func numberLiterals(literals []syntax.Literal, number numbering) ([]logic.Literal, error) {
	numbered, seen := make([]logic.Literal, 0, len(literals)), map[logic.Literal]bool{}
	for _, l := range literals {
		set, err := number([]string{l.Name})
		if err != nil {
			return nil, err
		}
		literal := logic.Has(set[0])
		if l.Not {
			literal = literal.Not()
		}
		if !seen[literal] {
			numbered, seen[literal] = append(numbered, literal), true
		}
	}
	return numbered, nil
}

// namedLiterals returns the attributes that literals affirm and deny, in their order
// as attributes.
func namedLiterals(d snapshot.Dictionary, literals []logic.Literal) (has, lacks []string) {
	var sets [2][]int32
	for _, l := range literals {
		sets[l&1] = append(sets[l&1], l.Attribute())
	}
	return d.Names(engine.NewSet(sets[0]...)), d.Names(engine.NewSet(sets[1]...))
}

// namedStatement returns a rule that prints in the order of the literals of s.
func namedStatement(d snapshot.Dictionary, s logic.Statement) Rule {
	r := Rule{Both: s.Both, Group: Group(s.Group.String()), order: new([2][]syntax.Literal)}
	r.Premise, r.PremiseNot = namedLiterals(d, s.Premise.Literals)
	r.Conclusion, r.ConclusionNot = namedLiterals(d, s.Conclusion.Literals)
	r.Constraint = s.Conclusion.Any && len(s.Conclusion.Literals) == 0
	r.PremiseAny = s.Premise.Any && len(s.Premise.Literals) != 1
	r.ConclusionAny = s.Conclusion.Any && len(s.Conclusion.Literals) > 1
	for i, side := range [...]logic.Side{s.Premise, s.Conclusion} {
		for _, l := range side.Literals {
			r.order[i] = append(r.order[i], syntax.Literal{Name: d.Names([]int32{l.Attribute()})[0], Not: l.Negative()})
		}
	}
	if !slices.Equal(r.order[0], literalsOf(r.Premise, r.PremiseNot)) || !slices.Equal(r.order[1], literalsOf(r.Conclusion, r.ConclusionNot)) {
		r.Written = &[2][]Literal{{}, {}}
		for i, side := range r.order {
			for _, l := range side {
				r.Written[i] = append(r.Written[i], Literal{l.Name, l.Not})
			}
		}
	}
	return r
}

// namedRule returns a written rule with its id, label and prose.
func namedRule(d snapshot.Dictionary, s written.Rule) Rule {
	var r Rule
	if plain, isPlain := s.Plain(); isPlain && s.Label == "" && !s.Denied {
		r = named(d, plain)
	} else {
		r = namedStatement(d, s.Statement)
	}
	r.ID, r.Label, r.Note, r.Fields, r.NonImplication = s.ID, s.Label, s.Note, slices.Clone(s.Fields), s.Denied
	return r
}
