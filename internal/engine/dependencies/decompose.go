package dependencies

// Decompositions whose join gives the table back.
//
// Synthesis (Bernstein; Biskup, Dayal and Bernstein) makes one table of each
// essential set, from its keys and a minimal rest, and one of a key of the whole
// if none has one. No attribute of a rest follows from less than a key, so each
// table is in third normal form. It takes polynomial time and keeps every rule.
//
// The Boyce-Codd decomposition splits those tables further, so it loses a rule
// only where one of them is not in that form. Its test is exact, so it never
// splits in vain, and exponential at worst.

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/optimum"
	"github.com/kbase/kbase/internal/engine/sets"
	"github.com/kbase/kbase/internal/system/work"
)

// A Table is a part of a decomposition, with one of its minimal keys.
type Table struct{ Attributes, Key engine.Set }

// Synthesize returns tables in third normal form, sorted, given a minimum base. It asks
// for Σ_GD unless that base is of a simple kind.
func Synthesize(job *work.Job, minimum *engine.Base, gd func() *engine.Base) []Table {
	essentials, found := optimum.EssentialsOfMinimum(job, minimum)
	if !found {
		essentials = optimum.Essentials(job, gd())
	}
	s := newSchema(job, minimum)
	var tables []Table
	for _, e := range essentials {
		table := slices.Concat(e.Keys...)
		tables = append(tables, Table{e.Rest.Union(engine.NewSet(table...)), e.Keys[0]})
	}
	given := s.underived(s.all)
	if !slices.ContainsFunc(tables, func(t Table) bool { return given.SubsetOf(t.Key) && s.gives(t.Key, s.all) }) {
		key := s.key(s.all)
		tables = append(tables, Table{key, key})
	}
	return maximal(job, minimum.Attributes(), tables)
}

// BoyceCodd splits tables until each is in Boyce-Codd normal form under b.
func BoyceCodd(job *work.Job, b *engine.Base, tables []Table) []Table {
	job.Stage("tables split", int64(len(tables)))
	parts, schemas := make([][]Table, len(tables)), make([]*schema, job.Threads())
	job.Each(len(tables), func(worker, i int) {
		if schemas[worker] == nil {
			schemas[worker] = newSchema(job, b)
		}
		parts[i] = schemas[worker].split(tables[i])
		job.Advance(1)
	})
	return maximal(job, b.Attributes(), slices.Concat(parts...))
}

// split moves what a set gives, if that is neither nothing nor all of t, to a
// table of its own, and goes on with both halves.
func (s *schema) split(t Table) []Table {
	// A set that is no key fires only rules whose premises are none.
	partial := map[int32]bool{}
	isPartial := func(r int32) bool {
		if _, asked := partial[r]; !asked {
			partial[r] = !s.gives(s.base.Premise(int(r)), t.Key)
		}
		return partial[r]
	}
	for _, a := range t.Attributes {
		if !slices.ContainsFunc(s.gave.Of(a), isPartial) {
			continue
		}
		q := &question{table: sets.Without(t.Attributes, a), wanted: engine.Set{a}, unwanted: t.Key}
		if set, found := s.answer(q, nil, q.table); found {
			premise := s.needed(nil, set, q.wanted)
			moved := s.closeIn(t.Attributes, premise)
			rest := t.Attributes.Minus(moved).Union(premise)
			return append(s.split(Table{moved, premise}), s.split(Table{rest, s.key(rest)})...)
		}
	}
	return []Table{t}
}

// holders lists, for each attribute, the tables that have it.
func holders(attributes int, tables []Table) [][]int {
	lists := make([][]int, attributes)
	for i, t := range tables {
		for _, a := range t.Attributes {
			lists[a] = append(lists[a], i)
		}
	}
	return lists
}

// candidates returns a short list that has every table that contains set, which
// is not empty.
func candidates(holders [][]int, set engine.Set) []int {
	return holders[slices.MinFunc(set, func(a, b int32) int { return len(holders[a]) - len(holders[b]) })]
}

// maximal sorts tables and drops those that another contains.
func maximal(job *work.Job, attributes int, tables []Table) (kept []Table) {
	slices.SortStableFunc(tables, func(t, u Table) int { return t.Attributes.Compare(u.Attributes) })
	lists := holders(attributes, tables)
	for i, t := range tables {
		job.Check()
		contains := func(later int) bool { return later > i && t.Attributes.SubsetOf(tables[later].Attributes) }
		if i == len(tables)-1 || len(t.Attributes) > 0 && !slices.ContainsFunc(candidates(lists, t.Attributes), contains) {
			kept = append(kept, t)
		}
	}
	return kept
}
