package query

import (
	"slices"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/store"
)

// editDetails runs an edit of the details of stored attributes, which only rules have.
func (tx *Tx) editDetails(attributes []string, edit func(numbers []int32) error) error {
	attributes = slices.Clone(attributes)
	return tx.doOnStored(func() (err error) {
		if err := tx.editor.Become(store.Rules); err != nil {
			return err
		}
		numbers := make([]int32, len(attributes))
		for i, name := range attributes {
			numbers[i], err = tx.editor.Attribute(name)
			if err != nil {
				return err
			}
		}
		return edit(numbers)
	})
}

// AddAliases gives a stored attribute further names, which work wherever its name is
// read. One that another attribute has, as its name or as an alias, is an [ErrExists].
func (tx *Tx) AddAliases(attribute string, aliases ...string) error {
	aliases = slices.Clone(aliases)
	return tx.editDetails([]string{attribute}, func(a []int32) error {
		tx.describe("add attribute %s aka %s", FormatSet([]string{attribute}), FormatSet(aliases))
		return eachCleaned(aliases, func(alias string) error { return tx.editor.AddAliases(a[0], alias) })
	})
}

// eachCleaned calls edit with each name in its normal form, until one is bad or edit fails.
func eachCleaned(names []string, edit func(name string) error) error {
	for _, name := range names {
		name, err := fault.CleanName(name)
		if err == nil {
			err = edit(name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// RemoveAliases removes stored aliases. One that is not stored is an [*UnknownError].
func (tx *Tx) RemoveAliases(aliases ...string) error {
	aliases = slices.Clone(aliases)
	return tx.editDetails(nil, func([]int32) error {
		for _, alias := range aliases {
			if err := tx.editor.RemoveAlias(alias); err != nil {
				return err
			}
		}
		tx.describe("remove alias %s", FormatSet(aliases))
		return nil
	})
}

// SetDescription is [Tx.SetProse] for an attribute.
func (tx *Tx) SetDescription(attribute, description string) error {
	if _, err := fault.CleanName(attribute); err != nil {
		return tx.do(func() error { return err })
	}
	return tx.SetProse(Item{Attribute: attribute}, description)
}

// AddDual makes two stored attributes each other's dual, or one its own. A rule whose
// attributes all have a dual also holds with each replaced by its dual. It is an
// [ErrExists] if either has another dual.
func (tx *Tx) AddDual(attribute, dual string) error {
	return tx.editDetails([]string{attribute, dual}, func(pair []int32) error {
		tx.describe("add dual: %s = %s", FormatSet([]string{attribute}), FormatSet([]string{dual}))
		return tx.editor.AddDual(pair[0], pair[1])
	})
}

// RemoveDual leaves an attribute, and its dual, without one. An unknown name is an
// [*UnknownError]. An attribute without a dual is an [ErrNotFound].
func (tx *Tx) RemoveDual(attribute string) error {
	return tx.editDetails([]string{attribute}, func(a []int32) error {
		tx.describe("remove the dual of %s", fault.Quote(attribute))
		return tx.editor.RemoveDual(a[0])
	})
}
