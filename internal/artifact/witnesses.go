package artifact

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/snapshot"
)

// A non-implication refutes rules as a nameless example would, which has its premise and
// lacks its conclusion. The examples and those together are the witnesses.

// nonImplicationTraits has the known traits of the things that the non-implications say exist.
const nonImplicationTraits Artifact[*Deductions] = "non-implications"

func init() {
	nonImplicationTraits.define(recipe[*Deductions]{
		about: "the known traits of the non-implications", ofExamples: true, classical: true, codec: traitsCodec,
		build: func(d *Deriver) *Deductions {
			list := d.BareNonImplications()
			witness := func(i int) []logic.Literal { return new(list.At(i)).Witness() }
			rows, _ := d.In(snapshot.View{}).Reasoning().Clauses(d.Job).Deduce(d.Job, list.Len(), witness)
			return &Deductions{attributes: d.Width(), Rows: rows, digests: make([]uint64, len(rows))}
		},
	})
}

// Witnesses returns the known traits of the examples, and after those of the
// non-implications. [snapshot.Reader.WitnessName] names them.
func (d *Deriver) Witnesses() *logic.Traits {
	if d.Header.NonImplications.Count == 0 {
		return d.KnownTraits()
	}
	if d.Examples.Len() == 0 {
		return nonImplicationTraits.Get(d).Known(d.Job)
	}
	if d.witnesses == nil {
		d.witnesses = &Deductions{attributes: d.Width(), Rows: slices.Concat(Traits.Get(d).Rows, nonImplicationTraits.Get(d).Rows)}
	}
	return d.witnesses.Known(d.Job)
}

// Refuting returns the positions of the witnesses whose known traits break s.
func (d *Deriver) Refuting(s logic.Statement) []int32 {
	found := d.KnownTraits().Refuting(s)
	if d.Header.NonImplications.Count > 0 {
		for _, i := range nonImplicationTraits.Get(d).Known(d.Job).Refuting(s) {
			found = append(found, int32(d.Examples.Len())+i)
		}
	}
	return found
}
