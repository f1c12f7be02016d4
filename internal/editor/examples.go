package editor

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/store"
)

// loadExamples adds to each example the traits that it does not state yet. Those of
// one line stay together, with their note.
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
	all, stated := make([][]store.Group, len(lines)), map[logic.Literal]bool{}
	for x := range all {
		e.Base.Poll()
		stored, _ := e.Base.Example(examples.Name(int32(x)))
		groups := stored.Groups()
		clear(stated)
		for _, t := range stored.Traits(nil) {
			stated[t] = true
		}
		for _, line := range lines[x] {
			g := store.Group{Note: OneLine(line.Note)}
			for _, t := range logic.Renumbered(line.Traits, numbers) {
				if stated[t.Not()] {
					return s.at(line.Place).Locate(e.opposed(line.Name, t))
				}
				if !stated[t] {
					stated[t], g.Traits = true, append(g.Traits, t)
				}
			}
			if len(g.Traits) > 0 || len(line.Traits) == 0 && !slices.ContainsFunc(groups, func(old store.Group) bool { return old.Note == g.Note }) {
				groups = append(groups, g)
			}
		}
		all[x] = tidy(groups)
	}
	e.Base.PutExamples(len(all), func(x int) (string, []store.Group) { return examples.Name(int32(x)), all[x] })
	return nil
}

func (e *Editor) opposed(example string, t logic.Literal) error {
	name := syntax.FormatSet([]string{e.Base.AttributeName(t.Attribute())})
	return fault.New(fault.ErrInconsistent, "the example %s would be impossible: it cannot have both %s and not %[2]s", fault.Quote(example), name)
}

// tidy drops the groups that say nothing.
func tidy(groups []store.Group) []store.Group {
	return slices.DeleteFunc(groups, func(g store.Group) bool { return len(g.Traits) == 0 && g.Note == "" })
}

// without returns the groups less some traits. A note goes with the last of its traits.
func without(groups []store.Group, unwanted func(logic.Literal) bool) (kept []store.Group) {
	for _, g := range groups {
		if rest := slices.DeleteFunc(slices.Clone(g.Traits), unwanted); len(rest) > 0 || len(g.Traits) == 0 {
			kept = append(kept, store.Group{Traits: rest, Note: g.Note})
		}
	}
	return kept
}

func (e *Editor) putExample(name string, groups []store.Group) {
	e.Base.PutExamples(1, func(int) (string, []store.Group) { return name, groups })
}

// Example returns the stored example of that name.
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
	known := new(names.Table)
	for x := range e.Base.ExamplesFrom(0) {
		known.Add(x.Name)
	}
	return x, fault.Unknown("example", name, known)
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
	e.putExample(string(x.Name), without(x.Groups(), func(t logic.Literal) bool { return !wanted[t] }))
	return e.Load(Source{Document: doc})
}

// RenameExample gives an example a name that no other has.
func (e *Editor) RenameExample(from, to string) error {
	x, err := e.Example(from)
	if err == nil {
		to, err = fault.CleanName(to)
	}
	if err != nil {
		return err
	}
	if other, taken := e.Base.Example(to); taken && other.ID != x.ID {
		return fault.New(fault.ErrExists, "there is an example %s already", fault.Quote(to))
	}
	e.Base.RenameExample(x.ID, to)
	return nil
}

// RemoveTraits removes the stated traits that a document writes out. A line without
// traits stands for its note, or else for an example of which nothing is stated.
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
	stated, groups := x.Traits(nil), x.Groups()
	slices.Sort(stated)
	for _, t := range traits {
		if _, found := slices.BinarySearch(stated, t); !found {
			return fault.New(fault.ErrNotFound, "the example %s does not state %s", fault.Quote(line.Name), syntax.FormatLiterals(e.spellLiterals([]logic.Literal{t})))
		}
	}
	slices.Sort(traits)
	switch note := slices.IndexFunc(groups, func(g store.Group) bool { return len(g.Traits) == 0 && g.Note == line.Note }); {
	case len(traits) > 0:
		e.putExample(line.Name, without(groups, func(t logic.Literal) bool {
			_, found := slices.BinarySearch(traits, t)
			return found
		}))
	case note >= 0:
		e.putExample(line.Name, slices.Delete(groups, note, note+1))
	case len(stated) == 0:
		e.Base.RemoveExamples(x.ID)
	default:
		return fault.Invalid("name the traits to take from %s, or remove the example by its name", fault.Quote(line.Name))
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
	return string(x.Name) == string(y.Name) && slices.EqualFunc(x.Groups(), y.Groups(), func(g, h store.Group) bool {
		return g.Note == h.Note && slices.Equal(logic.Renumbered(g.Traits, numbers), h.Traits)
	})
}
