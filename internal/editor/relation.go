package editor

// A table that is imported for its dependencies is stored as the agree sets of its pairs of
// rows. The rows are gone, so further ones cannot be paired with them, and adding the agree
// sets of a second table would give keys that the two together do not have.

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/renumber"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/internal/written"
)

// extendsRelation reports whether s would mix agree sets with other rows. One object that is
// added by name is an agree set, and no row of the table.
func (e *Editor) extendsRelation(s Source) bool {
	if s.Dependencies {
		return e.Base.Dependencies || e.Base.ObjectCount() > 0
	}
	return e.Base.Dependencies && s.File != ""
}

// loadAgain refuses s, unless it has just what is stored, as the same file has.
func (e *Editor) loadAgain(s Source) error {
	name := fault.Quote(e.Base.Name)
	switch {
	case e.holdsExactly(s):
		e.Repeated += s.Rows.Len()
		e.warn("same-dependencies", written.Place{File: s.File}, "it has the dependencies that are stored; if these are further rows, import the whole table, with %v", option.Replace)
		return nil
	case e.Base.Dependencies:
		return fault.Invalid("%s holds the dependencies of a table and not its rows, so no row can be added; import the whole table, with %v", name, option.Replace)
	}
	return fault.Invalid("%s holds objects, to which the dependencies of a table cannot be added; import the whole table with %v, or into a knowledge base of its own", name, option.Replace)
}

func (e *Editor) holdsExactly(s Source) bool {
	numbers := e.Base.FindAttributes(s.Attributes)
	sameSize := len(numbers) == e.Base.Attributes.Count && s.Rows.Len() == e.Base.ObjectCount()
	if !sameSize || s.Objects == nil || slices.Contains(numbers, -1) {
		return false
	}
	var row engine.Set
	for i := range s.Rows.Len() {
		row = renumber.Set(row, s.Rows.Intent(i), numbers)
		if o, found := e.Base.Object(s.Objects.Name(int32(i))); !found || !slices.Equal(o.Row(nil), row) {
			return false
		}
	}
	return true
}
