package query

import (
	"slices"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/snapshot"
)

// AddAttributes appends those of the attributes that are new. A bad name is an
// [ErrInvalid].
func (tx *Tx) AddAttributes(attributes ...string) error {
	attributes = slices.Clone(attributes)
	return tx.do(func() error {
		table := new(names.Table)
		_, err := enter(table, attributes)
		if err == nil {
			_, err = tx.editor.AddAttributes(table)
			tx.editor.Intend(table.All()...)
		}
		tx.describe("add attribute %s", FormatSet(attributes))
		return err
	})
}

// RenameAttribute gives an attribute a name that no other has, as its name or as an
// alias. If from is not stored, that is an [*UnknownError]; if to is taken, an
// [ErrExists]. A bad name is an [ErrInvalid].
func (tx *Tx) RenameAttribute(from, to string) error {
	return tx.doOnStored(func() error {
		a, err := tx.editor.Attribute(from)
		if err != nil {
			return err
		}
		to, err := fault.CleanName(to)
		if err != nil {
			return err
		}
		tx.describe("rename %s to %s", fault.Quote(from), fault.Quote(to))
		return tx.editor.RenameAttribute(a, to)
	})
}

// RemoveAttributes removes attributes with their aliases and descriptions, and from a
// context their columns. It refuses one that a rule or an example mentions, or that is
// the dual of another; see [Tx.PurgeAttributes]. It takes time in proportion to the
// whole knowledge base.
//
// That refusal is an [ErrInvalid]. An unknown name is an [*UnknownError].
func (tx *Tx) RemoveAttributes(attributes ...string) error {
	return tx.removeAttributes(attributes, false)
}

// PurgeAttributes is like [Tx.RemoveAttributes], but takes the attributes out of
// examples, pairs of duals and conclusions that are joined by commas. It removes the
// other rules that mention them, and those that conclude nothing else.
//
// An unknown name is an [*UnknownError].
func (tx *Tx) PurgeAttributes(attributes ...string) error {
	return tx.removeAttributes(attributes, true)
}

func (tx *Tx) removeAttributes(attributes []string, purge bool) error {
	attributes = slices.Clone(attributes)
	return tx.doOnStored(func() error {
		set, err := snapshot.Resolve(snapshot.OnFile{Base: tx.base}, attributes)
		if err != nil || len(set) == 0 {
			return err
		}
		tx.describe("remove attribute %s", FormatSet(attributes))
		return tx.editor.RemoveAttributes(set, purge)
	})
}
