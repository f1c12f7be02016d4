package planner

// What a question means that has attributes beyond the universe, as a snapshot.Numbering
// gives them. No rule mentions such an attribute and no object has it. So under rules it
// is free, and in a context the only model that has it is the set of all attributes.

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
)

// Follows reports whether every model satisfies s. If s has an unknown attribute,
// Rows must be there.
func (a Answerer) Follows(s logic.Statement) bool {
	beyond := func(l logic.Literal) bool { return int(l.Attribute()) >= a.Attributes() }
	if !slices.ContainsFunc(s.Premise.Literals, beyond) && !slices.ContainsFunc(s.Conclusion.Literals, beyond) {
		return logic.Follows(a.Operator, s)
	}
	for c := range s.AllClauses() {
		known, _ := slices.BinarySearch(c, logic.Has(int32(a.Attributes())))
		if !a.holdsOfUnknown(c[:known], c[known:]) && !c[:known].Follows(a.Operator) {
			return false
		}
	}
	return true
}

// holdsOfUnknown reports whether a clause holds because of its unknown attributes.
func (a Answerer) holdsOfUnknown(known, unknown logic.Clause) bool {
	if a.Rows == nil || len(unknown) == 0 {
		return false
	}
	if slices.ContainsFunc(unknown, logic.Literal.Negative) {
		return slices.ContainsFunc(slices.Concat(known, unknown), func(l logic.Literal) bool { return !l.Negative() })
	}
	r, _ := known.Horn()
	return a.Rows.Support(r.Premise) == 0
}

// Impossibility returns the rule that the premise of s is impossible.
func Impossibility(s logic.Statement) logic.Statement {
	return logic.Statement{Premise: s.Premise, Conclusion: logic.Side{Any: true}}
}

// Closure returns what all models have that have in and lack out, and whether there
// are any. Where there are Rows, it counts the objects among them too.
func (a Answerer) Closure(n *snapshot.Numbering, in, out engine.Set) (closure engine.Set, possible bool, support int) {
	known := n.Known(in)
	closure, possible = logic.Close(a.Operator, known, n.Known(out))
	closure = append(closure, in[len(known):]...)
	switch {
	case a.Rows == nil:
	case len(known) < len(in), n.Attributes() > a.Attributes() && a.Rows.Support(in) == 0:
		closure = engine.Universe(n.Attributes())
	default:
		support = supportWithout(a.Rows, in, n.Known(out))
	}
	return closure, possible && !slices.ContainsFunc(out, closure.Has), support
}

// Excluded returns the attributes that no model has which has in and lacks out, where some
// model does. The operator must know no constraint. It costs a closure for each attribute.
func (a Answerer) Excluded(job *work.Job, n *snapshot.Numbering, in, out engine.Set) (excluded engine.Set) {
	for attribute := int32(0); len(out) > 0 && int(attribute) < a.Attributes(); attribute++ {
		job.Check()
		if _, possible, _ := a.Closure(n, in.Union(engine.Set{attribute}), out); !possible {
			excluded = append(excluded, attribute)
		}
	}
	return excluded.Union(out)
}

// supportWithout counts the objects that have all of in and nothing of out.
func supportWithout(rows *engine.Context, in, out engine.Set) int {
	if len(out) == 0 {
		return rows.Support(in)
	}
	extent := rows.Extent(in)
	for i := range out {
		extent.InPlaceDifference(rows.Extent(out[i : i+1]))
	}
	return int(extent.Count())
}

// A Guard is an operator that takes every number from Attributes() on for an unknown
// attribute, and may refuse to conclude anything from an impossible premise.
type Guard struct {
	engine.Operator
	Rows              *engine.Context // of a context, and nil for rules
	RequireConsistent bool
}

// split returns the known and the unknown attributes of a set.
func (g Guard) split(set engine.Set) (known, unknown engine.Set) {
	i, _ := slices.BinarySearch(set, int32(g.Attributes()))
	return set[:i], set[i:]
}

// Known returns a rule of known attributes that has the same answer as r.
func (g Guard) Known(r engine.Rule) engine.Rule {
	premise, assumed := g.split(r.Premise)
	conclusion, goals := g.split(r.Conclusion)
	// A context entails the empty rule and no constraint.
	switch {
	case g.Rows != nil && len(assumed) > 0:
		return engine.Rule{Constraint: r.Constraint}
	case goals.SubsetOf(assumed):
		return engine.Rule{Premise: premise, Conclusion: conclusion, Constraint: r.Constraint}
	case g.Rows != nil && g.Rows.Support(premise) == 0:
		return engine.Rule{}
	}
	return engine.Rule{Premise: premise, Constraint: true}
}

// Possible reports whether some model has all of set.
func (g Guard) Possible(set engine.Set) bool {
	known, _ := g.split(set)
	return !g.Operator.Entails(engine.Rule{Premise: known, Constraint: true})
}

// Entails implements [engine.Operator]. A constraint asks whether its premise is
// impossible, so it always gets the true answer.
func (g Guard) Entails(r engine.Rule) bool {
	return g.Operator.Entails(g.Known(r)) && (!g.RequireConsistent || r.Constraint || g.Possible(r.Premise))
}

// Close implements [engine.Operator].
func (g Guard) Close(dst, set engine.Set) (closure engine.Set, consistent bool) {
	known, unknown := g.split(set)
	if g.Rows != nil && len(unknown) > 0 { // no object has the set
		known = engine.Universe(g.Attributes())
	}
	closure, consistent = g.Operator.Close(dst, known)
	if consistent {
		closure = append(closure, unknown...)
	}
	return closure, consistent
}
