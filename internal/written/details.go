package written

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
)

// A Detail is what is written of an attribute beside its name. Its note is its description.
type Detail struct {
	Attribute int32
	Aliases   []string
	Dual      int32 // an attribute, or -1
	Prose
	Place
}

// Same reports whether d and other say the same of whichever attributes.
func (d Detail) Same(other Detail) bool {
	return d.Dual == other.Dual && slices.Equal(d.Aliases, other.Aliases) && d.Prose.Same(other.Prose)
}

// An Example is all that is written of a named thing.
type Example struct {
	Name    string
	Aliases []string
	Stated  []Stated
}

// Stated are traits of an example that were written together, with their prose. Without
// traits, that is the prose of the example itself.
type Stated struct {
	Traits []logic.Literal // in the order written
	Prose
}

// OwnProse returns what is written about an example itself.
func OwnProse(stated []Stated) (own Prose) {
	for _, s := range stated {
		if len(s.Traits) == 0 {
			own = own.Join(s.Prose)
		}
	}
	return own
}
