package editor

import (
	"slices"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// withExampleNames returns the sources with each alias of an example, stored or declared in
// any of them, replaced by the name.
func (e *Editor) withExampleNames(sources []Source) []Source {
	declared := map[string]string{}
	for _, s := range slices.Backward(sources) {
		for _, x := range s.Examples {
			for _, alias := range x.Aliases {
				declared[alias] = x.Name
			}
		}
	}
	if len(declared)+e.Base.ExampleAliases.Count == 0 {
		return sources
	}
	sources = slices.Clone(sources)
	for i, s := range sources {
		doc := *s.Document
		doc.Examples, sources[i].Document = slices.Clone(doc.Examples), &doc
		for k := range doc.Examples {
			x := &doc.Examples[k]
			if name := declared[x.Name]; name != "" && len(x.Aliases) == 0 { // loading refuses an alias that has aliases
				x.Name = name
			}
			if stored, found := e.Base.Example(x.Name); found {
				x.Name = string(stored.Name)
			}
		}
	}
	return sources
}

// addExampleAliases gives x further names, which are clean. others has those of the
// examples that are about to be stored with it, and gets the aliases.
func (e *Editor) addExampleAliases(x *written.Example, aliases []string, others *names.Table) error {
	for _, alias := range aliases {
		holder := ""
		if i := others.Lookup(alias); i >= 0 {
			holder = others.Name(i)
		} else if stored, found := e.Base.Example(alias); found {
			holder = string(stored.Name)
		}
		switch holder {
		case x.Name:
		case "":
			x.Aliases = append(x.Aliases, alias)
			others.AddAlias(alias, others.Lookup(x.Name))
		default:
			return fault.New(fault.ErrExists, "%s cannot be an alias of the example %s: %s", fault.Quote(alias), fault.Quote(x.Name), takenByExample(alias, holder))
		}
	}
	return nil
}

func takenByExample(name, holder string) string {
	if name == holder {
		return "there is an example " + fault.Quote(name) + " already"
	}
	return fault.Quote(name) + " is an alias of the example " + fault.Quote(holder) + " already"
}

// AddExampleAliases gives a stored example further names, which are clean.
func (e *Editor) AddExampleAliases(name string, aliases ...string) error {
	stored, err := e.Example(name)
	if err != nil {
		return err
	}
	x := stored.Written()
	if err := e.addExampleAliases(&x, aliases, names.Of(x.Name)); err != nil {
		return err
	}
	e.putExample(x)
	return nil
}

// RemoveExampleAlias removes a stored alias, which is clean.
func (e *Editor) RemoveExampleAlias(alias string) error {
	stored, found := e.Base.Example(alias)
	if !found || string(stored.Name) == alias {
		return fault.Unknown("alias", alias, names.Of(slices.Collect(e.Base.ExampleAliasesWith(""))...))
	}
	return e.removeExampleAliases(stored, []string{alias})
}

func (e *Editor) removeExampleAliases(stored store.Example, aliases []string) error {
	if len(aliases) == 0 {
		return nil
	}
	x := stored.Written()
	has, doomed := names.Of(x.Aliases...), names.Of(aliases...)
	for _, alias := range aliases {
		if has.Lookup(alias) < 0 {
			return fault.New(fault.ErrNotFound, "%s is no alias of the example %s", fault.Quote(alias), fault.Quote(x.Name))
		}
	}
	x.Aliases = slices.DeleteFunc(x.Aliases, func(alias string) bool { return doomed.Lookup(alias) >= 0 })
	e.putExample(x)
	return nil
}
