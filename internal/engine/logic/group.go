package logic

// "At most one of" n members is n(n-1)/2 clauses, so a group is kept whole, as an
// exclusion.

import (
	"fmt"
	"iter"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/system/work"
)

// A Group says how many literals of a conclusion hold. The zero value is no group.
type Group uint8

// The kinds of group.
const (
	AtMostOne Group = 1 + iota
	ExactlyOne
)

// String returns "at most one", "exactly one", or nothing for no group.
func (g Group) String() string { return [...]string{"", "at most one", "exactly one"}[g] }

// GroupNamed is the inverse of [Group.String].
func GroupNamed(name string) (Group, bool) {
	i := slices.IndexFunc([]Group{0, AtMostOne, ExactlyOne}, func(g Group) bool { return g.String() == name })
	return Group(max(i, 0)), i >= 0
}

// admits reports whether the group holds if that many members do.
func (g Group) admits(members int) bool { return members == 1 || members == 0 && g == AtMostOne }

// An Exclusion holds if a literal of Unless does, or all but at most one of Spared. So
// Spared has the opposites of a group's members. It has three or more, and no attribute
// occurs twice in the two lists.
type Exclusion struct{ Unless, Spared []Literal }

// Horn reports whether all clauses of x are.
func (x Exclusion) Horn() bool { return positives(x.Unless)+min(positives(x.Spared), 2) <= 1 }

func positives(literals []Literal) (count int) {
	for _, l := range literals {
		count += int(^l & 1)
	}
	return count
}

// Statement returns x as a group.
func (x Exclusion) Statement() Statement {
	return Statement{Premise: Side{x.Unless, true}.Not(), Conclusion: Side{x.Spared, true}.Not(), Group: AtMostOne}
}

// clauses yields one for each pair of members.
func (x Exclusion) clauses(yield func(Clause) bool) bool {
	for i, l := range x.Spared {
		for _, other := range x.Spared[i+1:] {
			if c, _ := NewClause(append(slices.Clip(x.Unless), l, other)...); !yield(c) {
				return false
			}
		}
	}
	return true
}

// Compact returns what s says in about its own size: clauses and, of a group, exclusions.
func (s Statement) Compact() (clauses []Clause, exclusions []Exclusion) {
	if s.Group == 0 {
		return s.Clauses(), nil
	}
	if s.Group == ExactlyOne {
		clauses = Statement{Premise: s.Premise, Conclusion: Side{s.Conclusion.Literals, true}}.Clauses()
	}
	members := slices.Sorted(slices.Values(s.Conclusion.Literals))
	for _, literals := range s.Premise.Not().clauses() {
		unless, needed := NewClause(slices.Clone(literals)...)
		if !needed {
			continue
		}
		// A member is sure to hold if the premise has it, and so is one of two opposite members.
		sure, spared := 0, []Literal(nil)
		for _, l := range members {
			switch {
			case sortedHas(unless, l.Not()):
				sure++
			case sortedHas(unless, l):
			case sortedHas(members, l.Not()):
				sure += int(l & 1)
			default:
				spared = append(spared, l.Not())
			}
		}
		add := func(more ...Literal) {
			c, _ := NewClause(slices.Concat([]Literal(unless), more)...)
			clauses = append(clauses, c)
		}
		switch {
		case sure > 1:
			add()
		case sure == 1:
			for _, l := range spared {
				add(l)
			}
		case len(spared) == 2:
			add(spared...)
		case len(spared) > 2:
			exclusions = append(exclusions, Exclusion{unless, spared})
		}
	}
	return clauses, exclusions
}

func sortedHas(literals []Literal, l Literal) bool {
	_, has := slices.BinarySearch(literals, l)
	return has
}

// AllClauses yields those of [Statement.Clauses] without holding them, in another order
// and perhaps with repeats.
func (s Statement) AllClauses() iter.Seq[Clause] {
	return func(yield func(Clause) bool) {
		clauses, exclusions := s.Compact()
		for _, c := range clauses {
			if !yield(c) {
				return
			}
		}
		for _, x := range exclusions {
			if !x.clauses(yield) {
				return
			}
		}
	}
}

// IsConstraint reports whether some clause of s has no positive literal.
func (s Statement) IsConstraint() bool {
	clauses, exclusions := s.Compact()
	return slices.ContainsFunc(clauses, func(c Clause) bool { return positives(c) == 0 }) ||
		slices.ContainsFunc(exclusions, func(x Exclusion) bool { return positives(x.Unless) == 0 && positives(x.Spared) <= len(x.Spared)-2 })
}

// Horn reports whether all clauses of s are, without writing out those of a group.
func (s Statement) Horn() bool {
	if _, plain := s.Plain(); plain {
		return true
	}
	clauses, exclusions := s.Compact()
	return !slices.ContainsFunc(clauses, func(c Clause) bool { return positives(c) > 1 }) &&
		!slices.ContainsFunc(exclusions, func(x Exclusion) bool { return !x.Horn() })
}

// mostPairs bounds the clauses into which groups are written out.
const mostPairs = 5_000_000

// Pairs returns at least the number of clauses that keep a group's members apart, and 0
// for any other statement.
func (s Statement) Pairs() int64 {
	if n := int64(len(s.Conclusion.Literals)); s.Group != 0 {
		return int64(len(s.Premise.cases())) * n * (n - 1) / 2
	}
	return 0
}

// CheckPairs refuses to write out too many pairs.
func CheckPairs(pairs int64) error {
	if pairs > mostPairs {
		return fmt.Errorf("%w: this needs a clause for each pair of a group's members, which would be %d, and the limit is %d", work.ErrLimit, pairs, mostPairs)
	}
	return nil
}

// conclusions returns lists of literals, of each of which s concludes one.
func (s Statement) conclusions() (lists [][]Literal) {
	if s.Group == 0 {
		return s.Conclusion.clauses()
	}
	members := s.Conclusion.Literals
	if s.Group == ExactlyOne {
		lists = append(lists, members)
	}
	for i, l := range members {
		for _, other := range members[i+1:] {
			lists = append(lists, []Literal{l.Not(), other.Not()})
		}
	}
	return lists
}

// relaxed is [Statement.Relaxed] for an exclusion. It returns a rule for each member and not
// for each pair, so its rules derive more than the clauses do, which Relaxed allows.
func (x Exclusion) relaxed() []engine.Rule {
	all, _ := Clause(x.Unless).Horn()
	rules := []engine.Rule{{Premise: all.Premise, Constraint: true}}
	for _, l := range x.Spared {
		if l.Negative() {
			rules = append(rules, engine.Rule{Premise: all.Premise.Union(engine.Set{l.Attribute()}), Constraint: true})
		} else {
			all.Conclusion = append(all.Conclusion, l.Attribute())
		}
	}
	return append(rules, engine.Rule{Premise: all.Premise, Conclusion: engine.NewSet(all.Conclusion...)})
}

// Literals returns the total length of the clauses of s.
func (s Statement) Literals() (total int) {
	clauses, exclusions := s.Compact()
	for _, c := range clauses {
		total += len(c)
	}
	for _, x := range exclusions {
		total += len(x.Spared) * (len(x.Spared) - 1) / 2 * (len(x.Unless) + 2)
	}
	return total
}
