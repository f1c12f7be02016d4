package format

import (
	"fmt"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/incidence"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
)

// A context takes memory for its crosses, and most files list those. But an ordinal
// scale or a complement makes many crosses of few entries. To keep memory linear in the
// file, such a context may take freeBits bits and bitsPerEntry more for each entry read.
// Likewise a header may claim freeNames names that nothing mentions.
const (
	freeBits     = 1 << 30
	bitsPerEntry = 1024
	freeNames    = 1 << 20
)

// checkCrosses refuses a context that is out of proportion to the entries that make it,
// both as a bit matrix and as lists of its crosses.
func checkCrosses(height, width int, crosses int64, entries int, fix advice) error {
	if min(int64(height)*int64(width), 32*crosses) > min(names.MaxCells, freeBits+bitsPerEntry*int64(entries)) {
		return overLimit(fmt.Sprintf("%s by %s with %d crosses are more than a file of this size may make",
			fault.Counted(height, "object"), fault.Counted(width, "attribute"), crosses), fix)
	}
	return nil
}

// checkMatrix refuses to write out more cells than a reader of matrices accepts.
func checkMatrix(rows *engine.Context) error {
	if int64(rows.Len())*int64(rows.Attributes()) > names.MaxCells {
		return overLimit(fmt.Sprintf("this format writes every cell, and %s by %s make more than %d",
			fault.Counted(rows.Len(), "object"), fault.Counted(rows.Attributes(), "attribute"), int64(names.MaxCells)),
			"choose json or fimi, which list only the crosses")
	}
	return nil
}

// A contextBuilder collects crosses while the size of the context is not yet known.
type contextBuilder struct {
	objects, attributes *roster
	crosses             [][2]int32 // object, attribute
}

func (s *input) contextBuilder() *contextBuilder {
	return &contextBuilder{objects: s.objectRoster(), attributes: s.attributeRoster()}
}

// give records that object has the named attribute, which may be new.
func (b *contextBuilder) give(object int, attribute []byte) error {
	a, _, err := b.attributes.intern(attribute)
	b.cross(object, a)
	return err
}

func (b *contextBuilder) cross(object int, attribute int32) {
	b.crosses = append(b.crosses, [2]int32{int32(object), attribute})
}

func (b *contextBuilder) finish() (*Document, error) {
	// A counting sort by object. Filling moves each start to the row's end.
	starts := make([]int, b.objects.Len()+1)
	for _, cross := range b.crosses {
		starts[cross[0]+1]++
	}
	for object := range b.objects.Len() {
		starts[object+1] += starts[object]
	}
	sorted := make([]int32, len(b.crosses))
	for _, cross := range b.crosses {
		sorted[starts[cross[0]]] = cross[1]
		starts[cross[0]]++
	}
	rows, start := engine.NewContext(b.attributes.Len()), 0
	rows.Grow(b.objects.Len())
	scratch := make([]uint64, words.For(b.attributes.Len()))
	for _, end := range starts[:b.objects.Len()] {
		b.objects.s.check()
		rows.Add(asSet(sorted[start:end], scratch))
		start = end
	}
	return &Document{Attributes: b.attributes.finish(), Objects: b.objects.finish(), Rows: rows}, nil
}

// asSet sorts members in place and drops repeats. Where the attributes are few, passing
// them through the bits of scratch is quicker than comparing them.
func asSet(members []int32, scratch []uint64) engine.Set {
	if len(scratch) > 4*len(members) {
		return engine.NewSet(members...)
	}
	clear(scratch)
	for _, a := range members {
		words.Put(scratch, a)
	}
	return words.Members(members[:0], scratch)
}

// finishUnnamed is finish for that many objects without names.
func (b *contextBuilder) finishUnnamed(height int) (*Document, error) {
	if height > names.MaxItems {
		return nil, overLimit(fmt.Sprintf("there are more than %d objects", names.MaxItems), "")
	}
	b.objects.numberUpTo(height)
	d, err := b.finish()
	if err == nil {
		d.Unnamed = true
	}
	return d, err
}

// numbered returns rows with objects and attributes named by their numbers from 1.
func (s *input) numbered(rows *engine.Context) *Document {
	objects, attributes := s.objectRoster(), s.attributeRoster()
	objects.numberUpTo(rows.Len())
	attributes.numberUpTo(rows.Attributes())
	return &Document{Attributes: attributes.Table, Objects: objects.Table, Rows: rows, Unnamed: true}
}

// complement returns rows with every cell flipped. It turns a family closed under
// union into a closure system (1.1.3).
func complement(rows *engine.Context) (*engine.Context, error) {
	height, width := rows.Len(), rows.Attributes()
	if rows.Sparse() {
		crosses := incidence.Crosses(rows)
		if err := checkCrosses(height, width, int64(height)*int64(width)-int64(crosses), crosses, "leave out rare attributes"); err != nil {
			return nil, err
		}
	}
	flipped, row := engine.NewContext(width), make([]uint64, words.For(width))
	flipped.Grow(height)
	for object := range height {
		words.AndNot(row, words.Fill(row, width), rows.Row(object))
		flipped.AddWords(row)
	}
	return flipped, nil
}
