package snapshot

import (
	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// A ContextTheory has as its models the intersections of the stored rows, and the
// set of all attributes. Its objects are also the [Examples].
type ContextTheory struct{ r *Reader }

// Len implements [Theory] and [Examples].
func (t ContextTheory) Len() int { return t.r.Header.ObjectCount() }

// Operator implements [Theory].
func (t ContextTheory) Operator() engine.Operator { return t.Rows() }

// Rules implements [Theory].
func (t ContextTheory) Rules() *Rules { return withDuals(new(written.Rules), t.r.Width(), nil) }

// Names implements [Examples].
func (t ContextTheory) Names() *names.Table { return need(t.r, &t.r.objects, ReadObjects) }

// Rows implements [Examples].
func (t ContextTheory) Rows() *engine.Context { return need(t.r, &t.r.rows, readRows) }

// Stated implements [Examples]. Of an object every trait is stated.
func (t ContextTheory) Stated() func(example int) []written.Stated {
	rows := t.Rows()
	return func(object int) []written.Stated {
		traits := make([]logic.Literal, rows.Attributes())
		for a := range traits {
			traits[a] = logic.Lacks(int32(a))
		}
		for _, a := range rows.Intent(object) {
			traits[a] = logic.Has(a)
		}
		return []written.Stated{{Traits: traits}}
	}
}

// Loaded reports whether the rows are in memory.
func (t ContextTheory) Loaded() bool { return t.r.rows.loaded() }

func (t ContextTheory) readAll(b *store.Base) {
	t.r.rows.load(b, readRows)
	t.r.objects.load(b, ReadObjects)
}

// narrowWords is the width up to which lists would save no memory to speak of.
const narrowWords = 4

func readRows(b *store.Base) *engine.Context {
	k, row := engine.NewContext(b.Attributes.Count), make([]uint64, words.For(b.Attributes.Count))
	k.Grow(b.Items.Count)
	var list engine.Set
	for o := range b.Objects(0) {
		// Bits are quicker to copy, but only a list lets the context turn sparse.
		if len(row) <= o.Size()+narrowWords {
			o.Bits(row)
			k.AddWords(row)
		} else {
			list = o.Row(list[:0])
			k.Add(list)
		}
	}
	return k
}

// ReadObjects reads the names of the objects of b.
func ReadObjects(b *store.Base) *names.Table {
	objects := new(names.Table)
	objects.Grow(b.Items.Count)
	for o := range b.Objects(0) {
		objects.Add(o.Name)
	}
	return objects
}
