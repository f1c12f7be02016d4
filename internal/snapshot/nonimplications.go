package snapshot

import (
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

func readNonImplications(b *store.Base) *written.Rules { return b.ReadNonImplications(store.From(0)) }

// NonImplications returns the stored ones, in the order of their ids.
func (r *Reader) NonImplications() *written.Rules {
	if r.Header.NonImplications.Count == 0 {
		return new(written.Rules)
	}
	return need(r, &r.denied, readNonImplications)
}

// BareNonImplications is like NonImplications, but they may lack their prose.
func (r *Reader) BareNonImplications() *written.Rules {
	if r.denied.loaded() || !r.Header.HasMuchProse() || r.Header.NonImplications.Count == 0 {
		return r.NonImplications()
	}
	return need(r, &r.bareDenied, (*store.Base).NonImplicationsWithoutProse)
}

// WitnessName names an example or, at the positions after those, cites a non-implication
// by its label or else its text.
func (r *Reader) WitnessName(position int32) string {
	if int(position) < r.Examples.Len() {
		return r.Examples.Names().Name(position)
	}
	denied := r.BareNonImplications().At(int(position) - r.Examples.Len())
	if denied.Label != "" {
		return denied.Label
	}
	return string(denied.Append(nil, r.Names()))
}

// WitnessTraits returns what gives the stated traits at such a position.
func (r *Reader) WitnessTraits() func(position int) []logic.Literal {
	examples, stated, denied := r.Examples.Len(), r.Examples.Stated(), r.BareNonImplications()
	return func(position int) []logic.Literal {
		if position < examples {
			return Traits(stated(position))
		}
		return new(denied.At(position - examples)).Witness()
	}
}
