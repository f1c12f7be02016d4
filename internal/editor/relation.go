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

// extendsRelation reports whether s would add rows to a table of dependencies. One object
// that is added by name is an agree set, and no row of the table.
func (e *Editor) extendsRelation(s Source) bool {
	return e.Base.Dependencies && (s.Dependencies || s.File != "")
}

// markRelation notes that the base is a table of dependencies, unless it has other objects.
func (e *Editor) markRelation(s Source) {
	if e.Base.ObjectCount() == 0 {
		e.Base.MarkDependencies()
		return
	}
	e.warn("mixed-dependencies", written.Place{File: s.File}, "%s holds other objects too, so its rules are not the dependencies of this table; for those, import it with %v", fault.Quote(e.Base.Name), option.Replace)
}

// loadAgain refuses s, unless it has just what is stored, as the same file has.
func (e *Editor) loadAgain(s Source) error {
	if !e.holdsExactly(s) {
		return fault.Invalid("%s holds the dependencies of a table and not its rows, so no row can be added; import the whole table, with %v", fault.Quote(e.Base.Name), option.Replace)
	}
	e.Repeated += s.Rows.Len()
	e.warn("same-dependencies", written.Place{File: s.File}, "it has the dependencies that are stored; if these are further rows, import the whole table, with %v", option.Replace)
	return nil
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
