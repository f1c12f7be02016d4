package editor

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/written"
)

// loaded is a source that the edit has read.
type loaded struct {
	Source
	rules *written.Rules // the parts of its rules, on the stored attributes
	ids   []int64        // of those; 0 for one that was stored already
}

// PlaceOfRule returns where the rule with that id stands, if this edit added or changed it.
func (e *Editor) PlaceOfRule(id int64) (written.Place, bool) {
	for _, l := range e.loaded {
		if i := slices.Index(l.ids, id); i >= 0 {
			return l.at(l.rules.At(i).Place), true
		}
	}
	return written.Place{}, false
}

// PlaceOfExample returns where this edit last states one of the traits of the named example.
func (e *Editor) PlaceOfExample(name string, traits []logic.Literal) (written.Place, bool) {
	for _, l := range slices.Backward(e.loaded) {
		wanted := func(t logic.Literal) bool {
			a := e.Base.Attribute(l.Attributes.Name(t.Attribute()))
			return slices.Contains(traits, logic.Has(a)|t&1)
		}
		for _, x := range slices.Backward(l.Examples) {
			if x.Name == name && slices.ContainsFunc(x.Traits, wanted) {
				return l.at(x.Place), true
			}
		}
	}
	return written.Place{}, false
}

// PlaceOfAttribute returns the first line of this edit that mentions an attribute.
func (e *Editor) PlaceOfAttribute(name string) written.Place {
	for _, l := range e.loaded {
		if a := l.Attributes.Lookup(name); a >= 0 {
			return l.at(l.FirstMention(a))
		}
	}
	return written.Place{}
}
