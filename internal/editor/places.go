package editor

import (
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/written"
)

// A Place is where something was written. Either part may be missing.
type Place struct {
	File string
	Line int
}

// known reports whether p is worth telling. The first line of a text without a
// name is usually all of it.
func (p Place) known() bool { return p.File != "" || p.Line > 1 }

// String returns "file:line", or less, or nothing.
func (p Place) String() string {
	if !p.known() {
		return ""
	}
	return strings.TrimSuffix((&syntax.Error{File: p.File, Line: p.Line}).Error(), ": ")
}

// Locate returns err as one about p, which [errors.Is] still takes for err.
func (p Place) Locate(err error) error {
	if err == nil || !p.known() {
		return err
	}
	return &syntax.Error{File: p.File, Line: p.Line, Cause: err.Error(), Err: err}
}

// loaded is a source that the edit has read.
type loaded struct {
	Source
	rules *written.Rules // the parts of its rules, on the stored attributes
	ids   []int64        // of those; 0 for one that was stored already
}

// PlaceOfRule returns where the rule with that id stands, if this edit added or changed it.
func (e *Editor) PlaceOfRule(id int64) (Place, bool) {
	for _, l := range e.loaded {
		if i := slices.Index(l.ids, id); i >= 0 {
			return l.at(l.rules.At(i).Place), true
		}
	}
	return Place{}, false
}

// PlaceOfExample returns where this edit last states one of the traits of the named
// example. If traits is empty, any line about the example will do.
func (e *Editor) PlaceOfExample(name string, traits []logic.Literal) (Place, bool) {
	for _, l := range slices.Backward(e.loaded) {
		wanted := func(t logic.Literal) bool {
			a := e.Base.Attribute(l.Attributes.Name(t.Attribute()))
			return slices.Contains(traits, logic.Has(a)|t&1)
		}
		for _, x := range slices.Backward(l.Examples) {
			if x.Name == name && (len(traits) == 0 || slices.ContainsFunc(x.Traits, wanted)) {
				return l.at(x.Place), true
			}
		}
	}
	return Place{}, false
}
