package models

// One step of the implication n-algorithm (4.4.1): a rule imposed on finished rows.
//
// The premise meets a row in its 2s and in parts of bubbles. Part by part, one son
// gets a bubble on the part, and the row goes on with the part all 1. When the
// whole premise is 1, so must the conclusion be. A row has at most one son more than
// the premise has attributes, and rows that satisfy the rule are copied unopened.

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/system/work"
)

// RowsAfterRule returns disjoint rows for the sets of rows that satisfy r. They
// are, as a rule, other and somewhat more rows than [AllRows] finds.
func RowsAfterRule(job *work.Job, rows *Rows, r engine.Rule) *Rows {
	n := rows.attributes
	r.Conclusion = r.Conclusion.Minus(r.Premise)
	job.Reserve(2 * int64(len(rows.packed)+8*rows.Len()))
	m := imposer{
		sons: &Rows{n, make([]int, 0, rows.Len()*3/2), make([]byte, 0, len(rows.packed)*3/2)},
		row:  make(Row, n), son: make(Row, n), numbers: make([]int32, n+4),
	}
	for i := range rows.Len() {
		job.Check()
		if packed := rows.bytes(i); !triviallySatisfies(packed, r) {
			rows.unpack(m.row, i)
			m.impose(r)
		} else {
			m.sons.starts = append(m.sons.starts, len(m.sons.packed))
			m.sons.packed = append(m.sons.packed, packed...)
		}
	}
	return m.sons
}

func triviallySatisfies(packed []byte, r engine.Rule) bool {
	return slices.ContainsFunc(r.Premise, func(a int32) bool { return packedCell(packed, a) == absent }) ||
		!r.Constraint && !slices.ContainsFunc(r.Conclusion, func(a int32) bool { return packedCell(packed, a) != present })
}

type imposer struct {
	sons          *Rows
	row, son      Row
	part, numbers []int32
}

// impose adds the sons of the row, whose premise has no 0.
func (m *imposer) impose(r engine.Rule) {
	row := m.row
	if slices.ContainsFunc(r.Premise, func(a int32) bool { return row[a] > either && row.within(row[a], r.Premise) }) {
		m.sons.Add(row)
		return
	}
	for _, a := range r.Premise {
		cell := row[a]
		if cell == present {
			continue
		}
		m.part = slices.DeleteFunc(append(m.part[:0], r.Premise...), func(b int32) bool { return row[b] != cell })
		copy(m.son, row)
		m.son.blow(m.part)
		m.add(m.son)
		row.require(m.part)
	}
	if !r.Constraint && row.require(r.Conclusion) {
		m.add(row)
	}
}

func (m *imposer) add(r Row) {
	r.renumber(m.numbers)
	m.sons.Add(r)
}

// within reports whether set has all attributes of a bubble.
func (r Row) within(bubble int32, set engine.Set) bool {
	for a, cell := range r {
		if cell == bubble && !set.Has(int32(a)) {
			return false
		}
	}
	return true
}

// blow puts a bubble on part, whose cells are all 2 or all in one bubble. The
// rest of that bubble is then free.
func (r Row) blow(part []int32) {
	if old := r[part[0]]; old > either {
		for a, cell := range r {
			if cell == old {
				r[a] = either
			}
		}
	}
	if len(part) == 1 {
		r[part[0]] = absent
	} else {
		r.fill(part, int32(len(r))+3) // a number that no bubble has
	}
}

// require keeps the sets that have the attributes, and reports whether there are any.
func (r Row) require(attributes []int32) bool {
	for _, a := range attributes {
		cell := r[a]
		if cell == absent {
			return false
		}
		if r[a] = present; cell > either {
			if first := slices.Index(r, cell); !slices.Contains(r[first+1:], cell) {
				r[first] = absent
			}
		}
	}
	return true
}
