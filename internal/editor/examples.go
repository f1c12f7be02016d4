package editor

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// loadExamples adds to each example what it does not state yet. The traits of one line
// stay together, with their prose.
func (e *Editor) loadExamples(s Source, numbers []int32) error {
	if len(s.Examples) == 0 {
		return nil
	}
	examples := new(names.Table)
	var lines [][]*format.Example
	for i := range s.Examples {
		x, isNew := examples.Add([]byte(s.Examples[i].Name))
		if isNew {
			lines = append(lines, nil)
		}
		lines[x] = append(lines[x], &s.Examples[i])
	}
	all, stated := make([]written.Example, len(lines)), map[logic.Literal]bool{}
	var faults []error
	for i := range all {
		e.Base.Poll()
		x, name := &all[i], examples.Name(int32(i))
		stored, found := e.Base.Example(name)
		if found && string(stored.Name) != name {
			err := fault.New(fault.ErrExists, "%s; give all aliases to one name", takenByExample(name, string(stored.Name)))
			faults = append(faults, s.at(lines[i][0].Place).Locate(err))
			continue
		}
		*x = stored.Written()
		x.Name = name
		clear(stated)
		for _, t := range stored.Traits(nil) {
			stated[t] = true
		}
		for _, line := range lines[i] {
			err := e.addExampleAliases(x, line.Aliases, examples)
			if err == nil {
				err = e.state(x, written.Stated{Traits: written.Distinct(logic.Renumbered(line.Traits, numbers)), Prose: line.Prose}, stated)
			}
			if err != nil {
				faults = append(faults, s.at(line.Place).Locate(err))
			}
		}
	}
	if faults != nil {
		return joined(faults...)
	}
	e.Base.PutExamples(len(all), func(i int) written.Example { return all[i] })
	return nil
}

// state adds a line to x, whose traits so far are in stated. A trait that is stated again
// with other prose keeps both.
func (e *Editor) state(x *written.Example, line written.Stated, stated map[logic.Literal]bool) error {
	if len(line.Traits) == 0 {
		if !written.OwnProse(x.Stated).Includes(line.Prose) {
			x.Stated = append(x.Stated, line)
		}
		return nil
	}
	added, again := written.Stated{Prose: line.Prose}, map[logic.Literal]bool{}
	for _, t := range line.Traits {
		if stated[t.Not()] {
			return e.opposed(x.Name, t)
		}
		hasProse := func(g written.Stated) bool { return g.Includes(line.Prose) && slices.Contains(g.Traits, t) }
		if stated[t] && (line.Empty() || slices.ContainsFunc(x.Stated, hasProse)) {
			continue
		}
		if stated[t] {
			again[t] = true
		}
		stated[t], added.Traits = true, append(added.Traits, t)
	}
	if len(again) > 0 { // a trait without prose moves to the line that has some
		for i, g := range x.Stated {
			if g.Empty() {
				x.Stated[i].Traits = slices.DeleteFunc(g.Traits, func(t logic.Literal) bool { return again[t] })
			}
		}
		x.Stated = tidy(x.Stated)
	}
	if len(added.Traits) > 0 {
		x.Stated = append(x.Stated, added)
	}
	return nil
}

func (e *Editor) opposed(example string, t logic.Literal) error {
	name := syntax.FormatSet([]string{e.Base.AttributeName(t.Attribute())})
	return fault.New(fault.ErrInconsistent, "the example %s would be impossible: it cannot have both %s and not %[2]s", fault.Quote(example), name)
}

// tidy drops the groups that say nothing.
func tidy(groups []written.Stated) []written.Stated {
	return slices.DeleteFunc(groups, func(g written.Stated) bool { return len(g.Traits) == 0 && g.Empty() })
}

// without returns the groups less some traits. A note goes with the last of its traits.
func without(groups []written.Stated, unwanted func(logic.Literal) bool) (kept []written.Stated) {
	for _, g := range groups {
		if rest := slices.DeleteFunc(slices.Clone(g.Traits), unwanted); len(rest) > 0 || len(g.Traits) == 0 {
			kept = append(kept, written.Stated{Traits: rest, Prose: g.Prose})
		}
	}
	return kept
}

func (e *Editor) putExample(x written.Example) {
	e.Base.PutExamples(1, func(int) written.Example { return x })
}

// restate replaces the groups of a stored example.
func (e *Editor) restate(x store.Example, groups []written.Stated) {
	e.putExample(written.Example{Name: string(x.Name), Aliases: x.Aliases(), Stated: groups})
}

// Example returns the stored example with that name or alias.
func (e *Editor) Example(name string) (store.Example, error) {
	name, err := fault.CleanName(name)
	if err == nil {
		err = e.Become(store.Rules)
	}
	if err != nil {
		return store.Example{}, err
	}
	x, found := e.Base.Example(name)
	if found {
		return x, nil
	}
	return x, fault.Unknown("example", name, e.Base.ExampleNames())
}

// SetExample makes the only example of doc, which must be stored, state exactly
// the traits there. Those that it states already keep their places and notes.
func (e *Editor) SetExample(doc *format.Document) error {
	x, err := e.Example(doc.Examples[0].Name)
	if err != nil {
		return err
	}
	numbers, err := e.AddAttributes(doc.Attributes)
	if err != nil {
		return err
	}
	wanted := map[logic.Literal]bool{}
	for _, t := range logic.Renumbered(doc.Examples[0].Traits, numbers) {
		wanted[t] = true
	}
	e.restate(x, without(x.Stated(), func(t logic.Literal) bool { return !wanted[t] }))
	return e.Load(Source{Document: doc})
}

// RenameExample gives an example a name that no other has. If that is an alias of its own,
// it stops being one. Links to the old name get the new one.
func (e *Editor) RenameExample(from, to string) error {
	x, err := e.Example(from)
	if err == nil {
		to, err = fault.CleanName(to)
	}
	if err != nil {
		return err
	}
	if other, taken := e.Base.Example(to); taken && other.ID != x.ID {
		return fault.New(fault.ErrExists, "%s", takenByExample(to, string(other.Name)))
	}
	if slices.Contains(x.Aliases(), to) {
		if err := e.RemoveExampleAlias(to); err != nil {
			return err
		}
	}
	e.relinkExample(x, to)
	e.Base.RenameExample(x.ID, to)
	return nil
}

// RemoveTraits removes the stated traits that a document writes out. A line without
// traits stands for its aliases, or its prose, or else for an example of which nothing is stated.
func (e *Editor) RemoveTraits(doc *format.Document) error {
	numbers, err := e.knownAttributes(doc.Attributes)
	if err != nil {
		return err
	}
	for _, line := range doc.Examples {
		if err := e.removeTraits(line, logic.Renumbered(line.Traits, numbers)); err != nil {
			return err
		}
	}
	return nil
}

func (e *Editor) removeTraits(line format.Example, traits []logic.Literal) error {
	x, err := e.Example(line.Name)
	if err != nil {
		return err
	}
	if len(line.Aliases) > 0 {
		return e.removeExampleAliases(x, line.Aliases)
	}
	if err := e.checkStated(x, traits); err != nil {
		return err
	}
	groups := x.Stated()
	slices.Sort(traits)
	switch note := slices.IndexFunc(groups, func(g written.Stated) bool { return len(g.Traits) == 0 && g.Same(line.Prose) }); {
	case len(traits) > 0:
		e.restate(x, without(groups, func(t logic.Literal) bool {
			_, found := slices.BinarySearch(traits, t)
			return found
		}))
	case note >= 0:
		e.restate(x, slices.Delete(groups, note, note+1))
	case len(x.Traits(nil)) == 0:
		e.Base.RemoveExamples(x.ID)
	default:
		return fault.Invalid("name the traits to take from %s, or remove the example by its name", fault.Quote(line.Name))
	}
	return nil
}

// checkStated fails unless x states all the traits.
func (e *Editor) checkStated(x store.Example, traits []logic.Literal) error {
	stated := x.Traits(nil)
	slices.Sort(stated)
	for _, t := range traits {
		if _, found := slices.BinarySearch(stated, t); !found {
			return fault.New(fault.ErrNotFound, "the example %s does not state %s", fault.Quote(string(x.Name)), syntax.FormatLiterals(e.spellLiterals([]logic.Literal{t})))
		}
	}
	return nil
}

// CountExamples returns how many examples an edit added, changed and removed.
func CountExamples(edit store.Edit) (added, changed, removed int) {
	changes, old := edit.Examples(), map[int64]store.Example{}
	for x := range changes.Removed {
		old[x.ID] = x
	}
	var numbers []int32 // after the edit, of each attribute before it, if they have moved
	if len(old) > 0 && !edit.After.KeepsNumbers() {
		numbers = edit.After.FindAttributes(edit.Before.AttributeNames())
	}
	for x := range changes.Added {
		switch was, existed := old[x.ID]; {
		case !existed:
			added++
		case numbers == nil || !sameExample(was, x, numbers):
			changed++
		}
		delete(old, x.ID)
	}
	return added, changed, len(old)
}

func sameExample(x, y store.Example, numbers []int32) bool {
	return string(x.Name) == string(y.Name) && slices.Equal(x.Aliases(), y.Aliases()) && slices.EqualFunc(x.Stated(), y.Stated(), func(g, h written.Stated) bool {
		return g.Same(h.Prose) && slices.Equal(logic.Renumbered(g.Traits, numbers), h.Traits)
	})
}
