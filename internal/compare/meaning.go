package compare

import (
	"iter"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/bases"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/store"
)

// Distinguish returns a rule that holds on just one side, and that side; or nil if
// the same rules follow from both.
func Distinguish(x, y *Side) (logic.Statement, *Side) {
	if x.rows != nil && y.rows == nil {
		x, y = y, x // the cheap direction first
	}
	for range 2 {
		for r := range x.Beyond(y) {
			return r, x
		}
		x, y = y, x
	}
	return logic.Statement{}, nil
}

// The first rules of a difference conclude all that they newly can, within these
// bounds. A closure for each of a million would take quadratic time and memory, and
// one of a long chain says less than the rule that starts it.
const (
	mostClosed    = 100    // rules
	mostConcluded = 10_000 // attributes, in all of them
)

// Beyond yields rules that hold in s and not in other: none if there is none.
func (s *Side) Beyond(other *Side) iter.Seq[logic.Statement] {
	return func(yield func(logic.Statement) bool) {
		for r := range s.hornBeyond(other) {
			if !yield(logic.StatementOf(r)) {
				return
			}
		}
		if s.Header.NonHorn+s.Header.HornGroups == 0 {
			return
		}
		var seen names.Table
		for source := range s.rules.Sources() {
			if s.Check(); s.shares(source) {
				continue
			}
			r, _ := s.rules.Source(source)
			_, isNew := seen.Add(store.AppendNormalForm(nil, r))
			isLeftOver := r.Group != 0 || !r.Horn() // by hornBeyond
			if isNew && isLeftOver && !logic.Follows(other.operator(), r) && !yield(r) {
				return
			}
		}
	}
}

// hornBeyond is Beyond for the Horn rules of s that are no groups.
func (s *Side) hornBeyond(other *Side) iter.Seq[engine.Rule] {
	return func(yield func(engine.Rule) bool) {
		var closed, seen names.Table // premises, and rules
		closures, room := 0, mostConcluded
		for r := range s.candidates(other) {
			premise := appendSet(nil, r.Premise)
			if closed.Find(premise) >= 0 {
				continue
			}
			r.Conclusion = r.Conclusion.Minus(r.Premise)
			if closures < mostClosed {
				closures++
				if whole := s.surplus(other, r.Premise); len(whole.Conclusion) <= room {
					closed.Add(premise)
					r, room = whole, room-len(whole.Conclusion)
				}
			}
			if _, isNew := seen.Add(ruleKey(nil, r)); isNew && !yield(r) {
				return
			}
		}
	}
}

// candidates is like hornBeyond, but its rules may repeat and conclude little.
func (s *Side) candidates(other *Side) iter.Seq[engine.Rule] {
	return func(yield func(engine.Rule) bool) {
		if s.rows != nil && other.rows != nil {
			// All rules of s hold in other exactly when other's rows are closed in s.
			var closure engine.Set
			for i := range other.rows.Len() {
				s.Check()
				row := other.rows.Intent(i)
				closure, _ = s.operator().Close(closure, row)
				if len(closure) > len(row) && !yield(s.shrink(row, closure.Minus(row)[0])) {
					return
				}
			}
			return
		}
		rules, origins := s.rules.Ungrouped()
		if s.rows != nil {
			rules = bases.GDOfContext(s.Job, s.rows, bases.All)
		}
		for source, r := range rules.All() {
			if s.Check(); origins != nil {
				source = int(origins[source])
			}
			isShared := s.rows == nil && s.shares(source)
			if !isShared && !other.operator().Entails(r) && !yield(r) {
				return
			}
		}
	}
}

// shrink returns the rule to goal from a minimal part of set.
func (s *Side) shrink(set engine.Set, goal int32) engine.Rule {
	for i := len(set) - 1; i >= 0; i-- {
		if less := slices.Delete(slices.Clone(set), i, i+1); s.operator().Entails(engine.Rule{Premise: less, Conclusion: engine.Set{goal}}) {
			set = less
		}
	}
	return engine.Rule{Premise: set, Conclusion: engine.Set{goal}}
}

// surplus returns the rule from premise to all that s concludes and other does not.
func (s *Side) surplus(other *Side, premise engine.Set) engine.Rule {
	here, consistent := s.operator().Close(nil, premise)
	there, _ := other.operator().Close(nil, premise)
	return engine.Rule{Premise: premise, Conclusion: here.Minus(there), Constraint: !consistent}
}
