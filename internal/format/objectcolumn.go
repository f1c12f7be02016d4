package format

// Finds the column of a table that names the objects.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/option"
)

func isNameWord(header string) bool {
	return slices.Contains([]string{"name", "names", "obj", "object", "objects", "id", "title", "label", "index", "key", "#", "nr", "no.", "nb"}, strings.ToLower(header))
}

// objectColumn takes the column of object names out of the table. It is nil if there is none.
func (t *table) objectColumn() (chosen *column, err error) {
	switch t.s.ObjectColumn {
	case "none":
		return nil, nil
	case "":
		if chosen = t.guessObjects(); chosen == nil {
			if t.s.As != asDependencies {
				t.s.note("no column was taken for object names, so the rows are numbered; choose one with %v", option.Objects.With("COLUMN"))
			}
			return nil, nil
		}
	default:
		if chosen, err = t.find(t.s.ObjectColumn, option.Objects); err != nil {
			return nil, err
		}
	}
	which := fmt.Sprintf("column %d", slices.Index(t.columns, chosen)+1)
	if !chosen.unnamed {
		which += fmt.Sprintf(", %q", syntax.Excerpt(chosen.name))
	}
	if t.s.ObjectColumn == "" {
		t.s.note("object names are from %s; change that with %v or %v", which, option.Objects.With("COLUMN"), option.Objects.With("none"))
	} else {
		t.s.note("object names are from %s", which)
	}
	return chosen, nil
}

func (t *table) guessObjects() *column {
	first := t.columns[0]
	if t.header != nil && first.unnamed {
		return first
	}
	if t.s.As == asDependencies || len(t.columns) == 1 {
		return nil
	}
	marks := isMark
	if t.s.As == asExamples {
		marks |= isMissing
	}
	candidates := slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool {
		_, declared := t.levels[c.index]
		return (declared || t.all(c, marks)) && !isNameWord(c.name) || t.s.Scales[c.name] != ""
	})
	if t.s.As == asExamples && len(candidates) > 0 && (candidates[0] == first || len(candidates) == 1 && candidates[0].isDistinct()) {
		return candidates[0]
	}
	if len(candidates) == 1 && t.allMarks(t.without(candidates[0])) { // a cross table, perhaps with a name repeated
		if c := candidates[0]; 2*len(c.values) >= len(c.cells) && (c == first || c.isDistinct() && !t.all(c, isNumeric)) || isNameWord(c.name) {
			return c
		}
	}
	for _, c := range candidates {
		text := !t.all(c, isNumeric)
		if c.isDistinct() && (c == first && text || c.unnamed && t.header != nil && text) || isNameWord(c.name) && 2*len(c.values) > len(c.cells) && (c == first || text) {
			return c
		}
	}
	return nil
}

func (t *table) without(c *column) []*column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(other *column) bool { return other == c })
}
