package artifact

// The known traits of examples: all that follows from their stated traits.

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/store"
)

// Traits has the known traits of the stored examples, in their order.
const Traits Artifact[*Deductions] = "traits"

// Deductions are known traits, with what tells whether they still stand.
type Deductions struct {
	Known   *logic.Traits
	digests []uint64 // of the stated traits that each row was deduced from

	// Impossible lists examples that no model fits. An edit that makes one is refused,
	// so a stored artifact has none.
	Impossible []int32

	deduced int // how many examples the last build or update had to deduce
}

func init() {
	Traits.define(recipe[*Deductions]{
		about: "the known traits of the examples", ofExamples: true, classical: true, codec: traitsCodec,
		build: func(d *Deriver) *Deductions { return deduce(d, &Deductions{Known: logic.NewTraits(0, 0)}, nil) },
		update: func(d *Deriver, old *Deductions, added additions) (*Deductions, bool) {
			return deduce(d, old, added.rules), true
		},
		// Unlike other updates, this one follows new attributes too.
		alwaysUpdates: func(h *store.Header, a *store.Artifact) bool {
			return h.SameTheory(a) || a != nil && a.Lineage == h.Lineage
		},
	})
}

// KnownTraits returns those of the examples, or of the objects of a context.
func (d *Deriver) KnownTraits() *logic.Traits { return d.algorithms.knownTraits() }

// deduce takes from old the rows of examples whose stated traits it knows, and deduces
// the others, and those that added rules can affect.
func deduce(d *Deriver, old *Deductions, added *snapshot.Rules) *Deductions {
	now := &Deductions{digests: d.algorithms.digests()}
	rowOf := make(map[uint64]int32, len(old.digests))
	for row, digest := range old.digests {
		rowOf[digest] = int32(row)
	}
	for _, row := range old.Known.Affected(clausesOf(added)) {
		delete(rowOf, old.digests[row])
	}
	from, again := make([]int32, len(now.digests)), []int32(nil)
	for example, digest := range now.digests {
		row, stands := rowOf[digest]
		if !stands {
			row, again = -1, append(again, int32(example))
		}
		from[example] = row
	}
	d.Reserve(32 * int64(len(from)) * int64(words.For(d.Width())))
	now.Known, now.deduced = old.Known.Select(d.Width(), from), len(again)
	if len(again) > 0 {
		stated, groups := logic.NewTraits(d.Width(), len(from)), d.Examples.Stated()
		for _, example := range again {
			stated.Put(int(example), snapshot.Traits(groups(int(example)))...)
		}
		now.Impossible = d.Theory.Rules().Clauses(d.Job).DeduceAgain(d.Job, stated, now.Known, again)
	}
	return now
}

func clausesOf(rules *snapshot.Rules) (clauses []logic.Clause, exclusions []logic.Exclusion) {
	if rules == nil {
		return nil, nil
	}
	for _, s := range rules.Said() {
		c, x := s.Compact()
		clauses, exclusions = append(clauses, c...), append(exclusions, x...)
	}
	return clauses, exclusions
}

// traitsOfRows returns the traits of objects, which lack all that they do not have.
func traitsOfRows(d *Deriver, rows *engine.Context) *logic.Traits {
	d.Reserve(16 * int64(rows.Len()) * int64(words.For(d.Width())))
	known := logic.NewTraits(d.Width(), rows.Len())
	for object := range rows.Len() {
		d.Check()
		copy(known.Has(object), rows.Row(object))
		words.AndNot(known.Lacks(object), words.Fill(known.Lacks(object), d.Width()), known.Has(object))
	}
	return known
}

// Traits are written as the numbers of attributes and examples, and then as words
// the digests and the rows.
var traitsCodec = codec[*Deductions]{
	encode: func(x *Deductions) []byte {
		data := appendNumbers(nil, x.Known.Attributes(), x.Known.Len())
		data = slices.Grow(data, 8*(len(x.digests)+len(x.Known.Words())))
		for _, list := range [][]uint64{x.digests, x.Known.Words()} {
			for _, word := range list {
				data = binary.LittleEndian.AppendUint64(data, word)
			}
		}
		return data
	},
	decode: func(data []byte) (*Deductions, error) {
		d := decoder(data)
		attributes, examples := d.number(), d.number()
		list := make([]uint64, len(d)/8)
		for i := range list {
			list[i] = binary.LittleEndian.Uint64(d[8*i:])
		}
		known, whole := logic.TraitsOf(attributes, examples, list[examples:])
		if !whole {
			return nil, errors.New("the traits have the wrong size")
		}
		return &Deductions{Known: known, digests: list[:examples]}, nil
	},
	measure: func(x *Deductions) (int, int) {
		has, lacks := x.Known.Count()
		return has + lacks, has + lacks
	},
}
