package snapshot

import (
	"cmp"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/store"
)

// A Dictionary translates between the names and numbers of attributes. It is a
// [*names.Table] or an [OnFile].
type Dictionary interface {
	Lookup(name string) int32 // -1 if unknown
	Names(numbers []int32) []string
}

// OnFile is the dictionary that reads single names during a transaction.
type OnFile struct {
	Base *store.Base
	kept *part[names.Table] // where to keep all names for later calls, or nil
}

// all reads all names.
func (f OnFile) all() *names.Table {
	return cmp.Or(f.kept, new(part[names.Table])).load(f.Base, (*store.Base).AttributeNames)
}

// Lookup implements [Dictionary].
func (f OnFile) Lookup(name string) int32 { return f.Base.Attribute(name) }

// Names implements [Dictionary].
func (f OnFile) Names(numbers []int32) []string {
	if len(numbers) > 16+f.Base.Attributes.Count/32 {
		return f.all().Names(numbers)
	}
	found := make([]string, len(numbers))
	for i, a := range numbers {
		found[i] = f.Base.AttributeName(a)
	}
	return found
}

// Unknown returns the error for an attribute that d lacks.
func Unknown(d Dictionary, name string) error {
	if f, lazy := d.(OnFile); lazy {
		d = f.all()
	}
	return fault.Unknown("attribute", name, d.(*names.Table))
}
