package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/engine/agreesets"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/option"
)

// dependencies returns the context whose rules are the table's functional
// dependencies (1.1.1). Each object is named after two rows that agree on just its attributes.
func (t *table) dependencies(labels *column) (*Document, error) {
	_, columns, err := t.chosenScales(labels)
	if err != nil {
		return nil, err
	}
	attributes, objects := t.s.attributeRoster(), t.s.objectRoster()
	relation, gaps := make([][]int32, len(columns)), false
	for i, c := range columns {
		if err := attributes.declare([]byte(c.name)); err != nil {
			return nil, err
		}
		relation[i], gaps = c.cells, gaps || slices.Contains(c.values, 0)
		t.warnOfSpellings(c, c.values)
	}
	t.warnOfRepeats(relation)
	d := &Document{Attributes: attributes.finish(), Dependencies: true}
	var witnesses [][2]int32
	d.Rows, witnesses = agreesets.Irreducible(t.s.job, relation)
	for _, pair := range witnesses {
		if err := objects.declare(fmt.Appendf(nil, "rows %d and %d", pair[0]+1, pair[1]+1)); err != nil {
			return nil, err
		}
	}
	d.Objects = objects.finish()
	t.s.report.Description = "a relation of " + fault.Counted(len(t.body), "row")
	t.s.note("the objects are agree sets, so the rules that hold are the table's functional dependencies")
	switch {
	case len(t.body) == 0:
		t.s.warn("the table has no row, so every dependency holds")
	case len(columns) == 1 && strings.ContainsAny(columns[0].name, " \t:"):
		t.s.warn("the table was read as one column; if it has more, give %v", option.Delimiter)
	}
	if t.typed && t.padded > 0 {
		t.s.warn("spaces were trimmed from the ends of %s", fault.Counted(t.padded, "text"))
	}
	if gaps {
		t.s.note("empty cells count as equal to each other")
	}
	return d, nil
}

// warnOfRepeats warns of rows that are equal in all columns. A relation is a set, so
// its keys tell only its different rows apart.
func (t *table) warnOfRepeats(relation [][]int32) {
	hashes := make([]uint64, len(t.body))
	for _, cells := range relation {
		t.s.check()
		for i, value := range cells {
			hash := (hashes[i] ^ uint64(value)) * 0x9e3779b97f4a7c15
			hashes[i] = hash ^ hash>>29
		}
	}
	firsts := make(map[uint64]int32, len(hashes))
	repeats, example := 0, [2]int32{}
	for i := range int32(len(hashes)) {
		t.s.check()
		first, met := firsts[hashes[i]]
		if !met {
			firsts[hashes[i]] = i
		} else if !slices.ContainsFunc(relation, func(cells []int32) bool { return cells[i] != cells[first] }) {
			repeats++
			example = cmp.Or(example, [2]int32{i, first})
		}
	}
	repeated := "is a duplicate of"
	if len(relation) < len(t.columns) {
		repeated = "repeats, in the columns that were read,"
	}
	if repeats > 0 {
		t.s.warn("%s counted once, so no key is unique in the file: line %d %s line %d",
			fault.Counted(repeats, "repeated row"), t.body[example[0]].line, repeated, t.body[example[1]].line)
	}
}
