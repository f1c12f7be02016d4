package query

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

// AddExample states traits of an example, and adds the attributes that are new. If
// there is an example of that name, it keeps the traits that it has. A bad name is an
// [ErrInvalid], as is an example in a context. A trait with its opposite is an
// [ErrInconsistent].
func (tx *Tx) AddExample(name string, traits ...Literal) error {
	traits = slices.Clone(traits)
	return tx.do(func() error {
		doc, err := exampleDocument(name, traits)
		if err != nil {
			return err
		}
		tx.describe("add example %s", describeExample(name, traits))
		return tx.load(doc)
	})
}

// SetExample replaces the stated traits of a stored example. Those that stay keep their
// notes. One that is not stored is an [*UnknownError]. Otherwise it fails like
// [Tx.AddExample].
func (tx *Tx) SetExample(name string, traits ...Literal) error {
	traits = slices.Clone(traits)
	return tx.doOnStored(func() error {
		doc, err := exampleDocument(name, traits)
		if err != nil {
			return err
		}
		tx.describe("set example %s", describeExample(name, traits))
		return tx.editor.SetExample(doc)
	})
}

func describeExample(name string, traits []Literal) string {
	if len(traits) == 0 {
		return fault.Quote(name)
	}
	return fault.Quote(name) + ": " + syntax.FormatLiterals(spell(traits))
}

func exampleDocument(name string, traits []Literal) (*format.Document, error) {
	name, err := fault.CleanName(name)
	if err != nil {
		return nil, err
	}
	table, example := new(names.Table), format.Example{Name: name}
	example.Traits, err = numberLiterals(spell(traits), func(set []string) (engine.Set, error) { return enter(table, set) })
	if err != nil {
		return nil, err
	}
	return &format.Document{Attributes: table, Rules: new(written.Rules), Examples: []format.Example{example}}, nil
}

// RenameExample gives an example a name that no other has, and mends the links to it.
// If from is not stored, that is an [*UnknownError]; if to is taken, an [ErrExists]. A bad
// name is an [ErrInvalid].
func (tx *Tx) RenameExample(from, to string) error {
	return tx.doOnStored(func() error {
		tx.describe("rename example %s to %s", fault.Quote(from), fault.Quote(to))
		return tx.editor.RenameExample(from, to)
	})
}

// RemoveExamples removes stored examples. One that is not stored is an [*UnknownError].
func (tx *Tx) RemoveExamples(examples ...string) error {
	examples = slices.Clone(examples)
	return tx.doOnStored(func() error {
		for _, name := range examples {
			x, err := tx.editor.Example(name)
			if err != nil {
				return err
			}
			tx.base.RemoveExamples(x.ID)
			tx.describe("remove example %s", fault.Quote(name))
		}
		return nil
	})
}

// AddExampleAliases gives a stored example further names, which work wherever its name is
// read. One that another example has, as its name or as an alias, is an [ErrExists].
func (tx *Tx) AddExampleAliases(example string, aliases ...string) error {
	aliases = slices.Clone(aliases)
	return tx.doOnStored(func() error {
		tx.describe("add example %s aka %s", fault.Quote(example), FormatSet(aliases))
		return eachCleaned(aliases, func(alias string) error { return tx.editor.AddExampleAliases(example, alias) })
	})
}

// RemoveExampleAliases removes aliases of examples. One that is not stored is an [*UnknownError].
func (tx *Tx) RemoveExampleAliases(aliases ...string) error {
	aliases = slices.Clone(aliases)
	return tx.doOnStored(func() error {
		tx.describe("remove example alias %s", FormatSet(aliases))
		return eachCleaned(aliases, tx.editor.RemoveExampleAlias)
	})
}
