package editor

import (
	"errors"
	"slices"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// mostUndeclared is how many names of each kind one error lists.
const mostUndeclared = 50

// CheckDeclared refuses each attribute and example that the edit uses, but that it does not
// declare and that was not stored before. After a sync, only its own declarations count.
func (e *Editor) CheckDeclared(before *store.Base) error {
	var refusals []error
	refuse := func(what string, undeclared []string, declared *names.Table, place func(string) written.Place) {
		for _, name := range undeclared[:min(len(undeclared), mostUndeclared)] {
			err := fault.Unknown(what, name, declared)
			if len(declared.Nearest(name)) == 0 {
				err = fault.New(fault.ErrNotFound, "%w; if it is meant, add the line %s %s", err, what, fault.Quote(name))
			}
			refusals = append(refusals, place(name).Locate(err))
		}
		if more := len(undeclared) - mostUndeclared; more > 0 {
			refusals = append(refusals, fault.New(fault.ErrNotFound, "%s more not declared", fault.Counted(more, what)))
		}
	}

	attributes, examples := names.Of(e.intended...), new(names.Table)
	if !e.synced {
		attributes = names.Of(append(before.AttributeNames().All(), e.intended...)...)
		for x := range before.ExamplesFrom(0) {
			examples.Add(x.Name)
		}
	}
	stored := e.Base.AttributeNames().All()
	if !e.synced {
		stored = stored[max(len(stored)-e.NewAttributes, 0):]
	}
	stored = slices.DeleteFunc(stored, func(name string) bool { return attributes.Lookup(name) >= 0 })
	refuse("attribute", stored, attributes, e.PlaceOfAttribute)

	stating, first := new(names.Table), map[string]written.Place{}
	for _, l := range e.loaded {
		for _, x := range l.Examples {
			if len(x.Traits) == 0 {
				examples.Add([]byte(x.Name))
			} else if _, isFirst := stating.Add([]byte(x.Name)); isFirst {
				first[x.Name] = l.at(x.Place)
			}
		}
	}
	stated := slices.DeleteFunc(stating.All(), func(name string) bool { return examples.Lookup(name) >= 0 })
	refuse("example", stated, examples, func(name string) written.Place { return first[name] })
	return e.withColumns(errors.Join(refusals...))
}
