package artifact

// The known traits of examples: all that follows from their stated traits.

import (
	"cmp"
	"encoding/binary"
	"errors"
	"sync/atomic"
	"time"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// Traits has the known traits of the stored examples, in their order.
const Traits Artifact[*Deductions] = "traits"

// Deductions are known traits, with what tells whether they still stand.
type Deductions struct {
	attributes int
	Rows       []logic.PackedTraits
	digests    []uint64 // of the stated traits that each row was deduced from

	// Impossible lists examples that no model fits. An edit that makes one is refused,
	// so a stored artifact has none.
	Impossible []int32

	deduced int // how many examples the last build or update had to deduce
	known   atomic.Pointer[logic.Traits]
}

// Known returns the traits as bits, which take attributes times examples.
func (x *Deductions) Known(job *work.Job) *logic.Traits {
	if x.known.Load() == nil {
		job.Reserve(16 * int64(len(x.Rows)) * int64(words.For(x.attributes)))
		x.known.Store(logic.Unpacked(x.attributes, x.Rows))
	}
	return x.known.Load()
}

// traitsKey names the encoding with packed rows. Under "traits" all rows were bits.
const traitsKey = "traits.2"

func init() {
	Traits.define(recipe[*Deductions]{
		about: "the known traits of the examples", key: traitsKey, ofExamples: true, classical: true, codec: traitsCodec,
		build: func(d *Deriver) *Deductions { return deduce(d, new(Deductions), nil) },
		update: func(d *Deriver, old *Deductions, added additions) (*Deductions, bool) {
			return deduce(d, old, added.rules), true
		},
		alwaysUpdates: updatesTraits,
	})
}

// updatesTraits reports whether a can be brought up to date. Unlike other updates, that
// follows new attributes too.
func updatesTraits(h *store.Header, a *store.Artifact) bool {
	return h.SameTheory(a) || a != nil && a.Lineage == h.Lineage
}

// TraitsAreFresh reports whether the file has the known traits of that state.
func TraitsAreFresh(h *store.Header) bool { return h.Fresh(h.Artifact(traitsKey)) }

// A TraitsUpkeep brings the known traits up to date for an edit. It reads, deduces and
// stores in three steps, so that the second needs no transaction.
type TraitsUpkeep struct {
	traits *Deductions
	added  *snapshot.Rules
	effort time.Duration
}

// NewTraitsUpkeep reads what it needs. It returns nil if d may store nothing.
func NewTraitsUpkeep(d *Deriver) *TraitsUpkeep {
	if d.Policy.Bypass || d.Policy.ReadOnly {
		return nil
	}
	d.Theory.Rules()
	d.Examples.Stated()
	u := &TraitsUpkeep{traits: new(Deductions)}
	d.ViewLatest(func(b *store.Base) error { // a damaged artifact is built again
		if a := b.Artifact(traitsKey); updatesTraits(&b.Header, a) {
			if old, err := traitsCodec.decode(b.ReadArtifact(a)); err == nil {
				u.traits, u.added, u.effort = old, addedSince(b, a).rules, a.Effort
			}
		}
		return nil
	})
	return u
}

// Deduce reports whether all examples are possible.
func (u *TraitsUpkeep) Deduce(r *snapshot.Reader) bool {
	start := time.Now()
	u.traits = deduce(NewDeriver(r, Policy{Bypass: true}), u.traits, u.added)
	u.effort = cmp.Or(u.effort, time.Since(start))
	return len(u.traits.Impossible) == 0
}

// Store saves what was deduced.
func (u *TraitsUpkeep) Store(d *Deriver) { Traits.offer(d, u.traits, u.effort) }

// KnownTraits returns those of the examples, or of the objects of a context.
func (d *Deriver) KnownTraits() *logic.Traits { return d.algorithms.knownTraits() }

// deduce takes from old the rows of examples whose stated traits it knows, and deduces
// the others, and those that added rules can affect.
func deduce(d *Deriver, old *Deductions, added *snapshot.Rules) *Deductions {
	now := &Deductions{attributes: d.Width(), digests: d.algorithms.digests()}
	standing := make(map[uint64]logic.PackedTraits, len(old.Rows))
	clauses, exclusions := clausesOf(added)
	for i, row := range old.Rows {
		if d.Check(); row.Satisfies(clauses, exclusions) {
			standing[old.digests[i]] = row
		}
	}
	now.Rows = make([]logic.PackedTraits, len(now.digests))
	var again []int32
	for example, digest := range now.digests {
		if now.Rows[example] = standing[digest]; now.Rows[example] == nil {
			again = append(again, int32(example))
		}
	}
	if now.deduced = len(again); len(again) == 0 {
		return now
	}
	groups := d.Examples.Stated()
	rows, impossible := d.Theory.Rules().Clauses(d.Job).Deduce(d.Job, len(again), func(i int) []logic.Literal { return snapshot.Traits(groups(int(again[i]))) })
	for i, example := range again {
		now.Rows[example] = rows[i]
	}
	for _, i := range impossible {
		now.Impossible = append(now.Impossible, again[i])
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

// Traits are written as the digest, length and row of each example, and last the number
// of attributes. So what an edit appends leaves the chunks before it as they are.
var traitsCodec = codec[*Deductions]{
	encode: func(x *Deductions) (data []byte) {
		size := 4
		for _, row := range x.Rows {
			size += 12 + len(row)
		}
		data = make([]byte, 0, size)
		for i, row := range x.Rows {
			data = binary.LittleEndian.AppendUint64(data, x.digests[i])
			data = append(binary.AppendUvarint(data, uint64(len(row))), row...)
		}
		return binary.LittleEndian.AppendUint32(data, uint32(x.attributes))
	},
	decode: func(data []byte) (*Deductions, error) {
		x := new(Deductions)
		for len(data) > 8 {
			length, n := binary.Uvarint(data[8:])
			if n <= 0 || length == 0 || length > uint64(len(data)-8-n) {
				break
			}
			x.digests, x.Rows = append(x.digests, binary.LittleEndian.Uint64(data)), append(x.Rows, data[8+n:][:length])
			data = data[8+n+int(length):]
		}
		if len(data) != 4 {
			return nil, errors.New("the traits have the wrong size")
		}
		x.attributes = int(binary.LittleEndian.Uint32(data))
		return x, nil
	},
	measure: func(x *Deductions) (count, size int) {
		for _, row := range x.Rows {
			count += row.Len()
		}
		return count, count
	},
}
