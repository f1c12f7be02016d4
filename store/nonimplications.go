package store

import "github.com/kbase/kbase/internal/written"

// A non-implication is stored like a statement, and shares the ids and labels of the
// rules. Like an example, it does not change the models.
var nonImplications = &table{
	slot: nonImplicationSlot, role: annotation, format: 3, what: "non-implications",
	recode: recodeStatement, reword: rewordProse,
	derive: func(d *derived, id int64, it item) { deriveWritten(d, id, it) },
	rule:   storedNonImplication,
	salvage: func(r *remains) {
		if len(r.bare) > 0 {
			r.lose("any prose of %d non-implications", len(r.bare))
		}
		salvageIdentities(r)
	},
}

func storedNonImplication(id int64, it item) written.Rule {
	r := storedStatement(id, it)
	r.Denied = true
	return r
}

// ReadNonImplications reads those in some ranges, as [Base.Rules] reads rules.
func (b *Base) ReadNonImplications(ranges ...Range) *written.Rules {
	list := new(written.Rules)
	for _, ids := range ranges {
		for id, it := range b.scan(nonImplications, ids.From, ids.Before) {
			list.Add(storedNonImplication(id, it))
		}
	}
	return list
}

// NonImplicationsWithoutProse reads all from the tree that has no prose.
func (b *Base) NonImplicationsWithoutProse() *written.Rules {
	list := new(written.Rules)
	for id, it := range b.withoutProse(nonImplications).all {
		list.Add(storedNonImplication(id, it))
	}
	return list
}

// NonImplications returns the changes of the non-implications.
func (e Edit) NonImplications() Changes[written.Rule] {
	return changesOf(e, nonImplications, storedNonImplication)
}
