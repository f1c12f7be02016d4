package editor

import (
	"slices"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// declaredAliases returns the name that each alias in several sources stands for. A
// single source has resolved its own.
func declaredAliases(sources []Source) map[string]string {
	if len(sources) < 2 {
		return nil
	}
	aliases := map[string]string{}
	for _, s := range slices.Backward(sources) {
		for _, d := range s.Details {
			for _, alias := range d.Aliases {
				aliases[alias] = s.Attributes.Name(d.Attribute)
			}
		}
	}
	return aliases
}

// addResolving is [Editor.AddAttributes] for names among which are aliases that are
// not stored yet.
func (e *Editor) addResolving(table *names.Table, aliases map[string]string) ([]int32, error) {
	if len(aliases) == 0 {
		return e.AddAttributes(table)
	}
	resolved, places := new(names.Table), make([]int32, table.Len())
	for i, name := range table.All() {
		// An alias may be given to an alias. The bound ends a circle of them.
		for steps := 0; aliases[name] != "" && steps < len(aliases); steps++ {
			name = aliases[name]
		}
		places[i], _ = resolved.Add([]byte(name))
	}
	numbers, err := e.AddAttributes(resolved)
	for i, place := range places {
		places[i] = numbers[place]
	}
	return places, err
}

func (e *Editor) loadDetails(s Source, numbers []int32) error {
	var faults []error
	for _, d := range s.Details {
		a, place := numbers[d.Attribute], s.at(d.Place)
		err := e.AddAliases(a, d.Aliases...)
		e.describe(a, d.Prose, place)
		if err == nil && d.Dual >= 0 {
			err = e.AddDual(a, numbers[d.Dual])
		}
		if err != nil {
			faults = append(faults, place.Locate(err))
		}
	}
	return joined(faults...)
}

// describe gives an attribute the prose of a line. All lines of one edit add up. A
// description that was stored before gives way to another, with a warning.
func (e *Editor) describe(a int32, prose written.Prose, place written.Place) {
	if prose.Empty() {
		return
	}
	stored := e.Base.Description(a)
	if !e.described[a] && stored.Note != "" && !stored.Includes(written.Prose{Note: prose.Note}) {
		if !strings.Contains(prose.Note, stored.Note) {
			e.warn("description-replaced", place, "this replaces the description of %s, which was %s", e.title(a), fault.Quote(stored.Note))
		}
		stored.Note = ""
	}
	if e.described == nil {
		e.described = map[int32]bool{}
	}
	e.described[a] = e.described[a] || prose.Note != ""
	e.Base.SetDescription(a, stored.Join(prose))
}

func (e *Editor) title(a int32) string { return fault.Quote(e.Base.AttributeName(a)) }

// AddAliases gives a further names, which are clean.
func (e *Editor) AddAliases(a int32, aliases ...string) error {
	for _, alias := range aliases {
		if other := e.Base.Attribute(alias); other >= 0 && other != a {
			return fault.New(fault.ErrExists, "%s cannot be an alias of %s: %s", fault.Quote(alias), e.title(a), e.taken(alias, other))
		}
	}
	if len(aliases) > 0 {
		name := e.Base.AttributeName(a)
		e.Base.AddAliases(a, slices.DeleteFunc(slices.Clone(aliases), func(alias string) bool { return alias == name })...)
	}
	return nil
}

// taken says why a name is not free.
func (e *Editor) taken(name string, by int32) string {
	if e.Base.AttributeName(by) == name {
		return "there is an attribute " + fault.Quote(name) + " already"
	}
	return fault.Quote(name) + " is an alias of " + e.title(by) + " already"
}

// RemoveAlias removes a stored alias.
func (e *Editor) RemoveAlias(alias string) error {
	alias, err := fault.CleanName(alias)
	if err != nil {
		return err
	}
	if e.Base.Alias(alias) < 0 {
		return fault.Unknown("alias", alias, names.Of(slices.Collect(e.Base.AliasesWith(""))...))
	}
	e.Base.RemoveAliases(alias)
	return nil
}

// AddDual pairs two attributes that have no other dual, or one with itself.
func (e *Editor) AddDual(a, b int32) error {
	if e.Base.Dual(a) == b {
		return nil
	}
	for _, paired := range [...]int32{a, b} {
		if e.Base.Dual(paired) >= 0 {
			return fault.New(fault.ErrExists, "the dual of %s is %s already; remove that pair first", e.title(paired), e.title(e.Base.Dual(paired)))
		}
	}
	e.Base.AddDual(a, b)
	return nil
}

// RemoveDual leaves a and its dual without one.
func (e *Editor) RemoveDual(a int32) error {
	dual := e.Base.Dual(a)
	if dual < 0 {
		return fault.New(fault.ErrNotFound, "%s has no dual", e.title(a))
	}
	e.Base.RemoveDual(a, dual)
	return nil
}

// RemoveDetails removes the aliases, descriptions and duals that a document writes out.
func (e *Editor) RemoveDetails(doc *format.Document) error {
	numbers, err := e.knownAttributes(doc.Attributes)
	if err != nil {
		return err
	}
	for _, d := range doc.Details {
		if err := e.removeDetail(d, numbers); err != nil {
			return err
		}
	}
	return nil
}

func (e *Editor) removeDetail(d format.Detail, numbers []int32) error {
	a := numbers[d.Attribute]
	if len(d.Aliases) == 0 && d.Empty() && d.Dual < 0 {
		return fault.Invalid("name the aliases or the description to take from %s, or remove the attribute by its name", e.title(a))
	}
	for _, alias := range d.Aliases {
		if e.Base.Alias(alias) != a {
			return fault.New(fault.ErrNotFound, "%s is no alias of %s", fault.Quote(alias), e.title(a))
		}
	}
	e.Base.RemoveAliases(d.Aliases...)
	if !d.Empty() {
		e.Base.SetDescription(a, written.Prose{})
	}
	if d.Dual < 0 {
		return nil
	}
	if e.Base.Dual(a) != numbers[d.Dual] {
		return fault.New(fault.ErrNotFound, "%s is not the dual of %s", e.title(numbers[d.Dual]), e.title(a))
	}
	return e.RemoveDual(a)
}

// CountDetails returns how many attributes have other aliases, another description or
// another dual after an edit. It tells attributes by their names, if they have moved.
// An attribute that the edit created is new, and does not count as changed too.
func CountDetails(edit store.Edit) (changed int) {
	if !edit.TouchesDetails() {
		return 0
	}
	numbers := engine.Universe(edit.Before.Attributes.Count)
	if !edit.After.KeepsNumbers() {
		numbers = edit.After.FindAttributes(edit.Before.AttributeNames())
	}
	old := map[int32]written.Detail{}
	for _, d := range edit.Before.Details() {
		if d.Dual >= 0 {
			d.Dual = numbers[d.Dual]
		}
		old[numbers[d.Attribute]] = d
	}
	existed := make([]bool, edit.After.Attributes.Count)
	for _, number := range numbers {
		if number >= 0 && int(number) < len(existed) {
			existed[number] = true
		}
	}
	for _, d := range edit.After.Details() {
		was, had := old[d.Attribute]
		same := had && was.Same(d)
		if existed[d.Attribute] && !same {
			changed++
		}
		delete(old, d.Attribute)
	}
	delete(old, -1) // these went with their attributes
	return changed + len(old)
}
