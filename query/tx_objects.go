package query

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/names"
)

// AddObject adds an object to a context, and the attributes that are new. An object of
// that name with other attributes is an [ErrExists]. A bad name is an [ErrInvalid], as
// is an object among rules.
func (tx *Tx) AddObject(name string, attributes ...string) error {
	attributes = slices.Clone(attributes)
	return tx.do(func() (err error) {
		if name, err = fault.CleanName(name); err != nil {
			return err
		}
		table := new(names.Table)
		row, err := enter(table, attributes)
		if err != nil {
			return err
		}
		tx.describe("add object %s", fault.Quote(name))
		return tx.load(&format.Document{Attributes: table, Objects: names.Of(name), Rows: engine.NewContext(table.Len(), row)})
	})
}

// SetObject replaces the attributes of a stored object, adding those that are new. One
// that is not stored is an [*UnknownError]. A bad name is an [ErrInvalid].
func (tx *Tx) SetObject(name string, attributes ...string) error {
	attributes = slices.Clone(attributes)
	return tx.doOnStored(func() error {
		o, err := tx.editor.Object(name)
		if err != nil {
			return err
		}
		table := new(names.Table)
		if _, err := enter(table, attributes); err != nil {
			return err
		}
		row, err := tx.editor.AddAttributes(table)
		if err == nil {
			tx.base.SetRow(o.ID, engine.NewSet(row...))
			tx.describe("set object %s", fault.Quote(name))
		}
		return err
	})
}

// SetCell gives a stored object a stored attribute or takes it away, and leaves the rest
// of its row. An unknown name is an [*UnknownError].
func (tx *Tx) SetCell(object, attribute string, has bool) error {
	return tx.doOnStored(func() error {
		o, err := tx.editor.Object(object)
		if err != nil {
			return err
		}
		a, err := tx.editor.Attribute(attribute)
		if err != nil {
			return err
		}
		row, verb := o.Row(nil).Minus(engine.Set{a}), "lacks"
		if has {
			row, verb = engine.NewSet(append(row, a)...), "has"
		}
		tx.base.SetRow(o.ID, row)
		tx.describe("%s %s %s", fault.Quote(object), verb, fault.Quote(attribute))
		return nil
	})
}

// RenameObject gives an object a name that no other has. It keeps its place. If from is
// not stored, that is an [*UnknownError]; if to is taken, an [ErrExists]. A bad name is
// an [ErrInvalid].
func (tx *Tx) RenameObject(from, to string) error {
	return tx.doOnStored(func() error {
		tx.describe("rename object %s to %s", fault.Quote(from), fault.Quote(to))
		return tx.editor.RenameObject(from, to)
	})
}

// RemoveObjects removes stored objects. One that is not stored is an [*UnknownError].
func (tx *Tx) RemoveObjects(objects ...string) error {
	objects = slices.Clone(objects)
	return tx.doOnStored(func() error {
		for _, name := range objects {
			o, err := tx.editor.Object(name)
			if err != nil {
				return err
			}
			tx.base.RemoveItems(o.ID)
			tx.editor.Removed++
			tx.describe("remove object %s", fault.Quote(name))
		}
		return nil
	})
}
