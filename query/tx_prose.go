package query

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// A Field is a named value of a rule, an attribute, an example or a stated trait. Keys are
// free and may repeat. A "title" is shown in the place of a name, a "ref" is a reference,
// and "keep" exempts the item from [KB.Lint].
type Field = written.Field

// An Item names something that can have prose and fields. Exactly one of ID, Label,
// Attribute and Example is set.
type Item struct {
	ID        int64  `json:"id,omitempty"`    // of a rule or a non-implication
	Label     string `json:"label,omitempty"` // likewise
	Attribute string `json:"attribute,omitempty"`
	Example   string `json:"example,omitempty"`

	// Traits, if there are any, are stated of Example, and are meant in its place.
	Traits []Literal `json:"traits,omitempty"`
}

// String names the item for a message.
func (i Item) String() string {
	switch {
	case i.Attribute != "":
		return "attribute " + FormatSet([]string{i.Attribute})
	case i.Example != "":
		return "example " + describeExample(i.Example, i.Traits)
	case i.Label != "":
		return "rule " + fault.Quote(i.Label)
	}
	return fmt.Sprint("rule ", i.ID)
}

func (i Item) validate() error {
	named := 0
	for _, isSet := range [...]bool{i.ID != 0, i.Label != "", i.Attribute != "", i.Example != ""} {
		if isSet {
			named++
		}
	}
	if named > 1 || len(i.Traits) > 0 && i.Example == "" {
		return fault.Invalid("name one rule, attribute or example, and traits only with their example")
	}
	return nil
}

// SetProse replaces the note or description of an item, and keeps its fields. The text is
// Markdown, and is kept to the byte but for its line ends, which become "\n". A blank
// one removes it.
//
// An item that is not stored is an [ErrNotFound]. More than a mebibyte is an [ErrInvalid].
func (tx *Tx) SetProse(item Item, text string) error {
	summary := "note on %v"
	if item.Attribute != "" || item.Example != "" && len(item.Traits) == 0 {
		summary = "describe %v"
	}
	return tx.reword(summary, item, func(p written.Prose) written.Prose { return written.Prose{Note: text, Fields: p.Fields} })
}

// SetFields replaces all fields of an item. A key with a colon, and a line break in a key or
// a value, is an [ErrInvalid]. Otherwise it fails like [Tx.SetProse].
func (tx *Tx) SetFields(item Item, fields ...Field) error {
	fields = slices.Clone(fields)
	return tx.reword("set the fields of %v", item, func(p written.Prose) written.Prose { return written.Prose{Note: p.Note, Fields: fields} })
}

// SetField is like [Tx.SetFields] for the fields with one key. Without values it removes them.
func (tx *Tx) SetField(item Item, key string, values ...string) error {
	values = slices.Clone(values)
	hasKey := func(f Field) bool { return f.Key == strings.TrimSpace(key) }
	return tx.reword("set a field of %v", item, func(p written.Prose) written.Prose {
		at, others := slices.IndexFunc(p.Fields, hasKey), slices.DeleteFunc(slices.Clone(p.Fields), hasKey)
		if at < 0 {
			at = len(others)
		}
		p.Fields = slices.Insert(others, at, mapped(values, func(value string) Field { return Field{Key: key, Value: value} })...)
		return p
	})
}

// AddFields is like [Tx.SetFields], but appends those that the item does not have yet.
func (tx *Tx) AddFields(item Item, fields ...Field) error {
	fields = slices.Clone(fields)
	return tx.reword("add a field to %v", item, func(p written.Prose) written.Prose { return p.Join(written.Prose{Fields: fields}) })
}

func (tx *Tx) reword(summary string, item Item, change editor.Rewording) error {
	item.Traits = slices.Clone(item.Traits)
	return tx.doOnStored(func() error {
		if err := item.validate(); err != nil {
			return err
		}
		tx.describe(summary, item)
		switch {
		case item.Attribute != "":
			return tx.rewordAttribute(item.Attribute, change)
		case item.Example != "":
			return tx.rewordExample(item, change)
		}
		return tx.rewordRules(item, change)
	})
}

func (tx *Tx) rewordAttribute(name string, change editor.Rewording) error {
	if err := tx.editor.Become(store.Rules); err != nil {
		return err
	}
	a, err := tx.editor.Attribute(name)
	if err != nil {
		return err
	}
	return tx.editor.RewordAttribute(a, change)
}

func (tx *Tx) rewordExample(item Item, change editor.Rewording) error {
	x, err := tx.editor.Example(item.Example)
	if err != nil {
		return err
	}
	traits, err := numberLiterals(spell(item.Traits), func(set []string) (engine.Set, error) { return snapshot.Resolve(snapshot.OnFile{Base: tx.base}, set) })
	if err != nil {
		return err
	}
	return tx.editor.RewordExample(x, traits, change)
}

func (tx *Tx) rewordRules(item Item, change editor.Rewording) (err error) {
	ids := []int64{item.ID}
	if item.Label != "" {
		ids, err = tx.editor.FindLabelled(item.Label)
	}
	for i := 0; i < len(ids) && err == nil; i++ {
		var r written.Rule
		if r, err = tx.storedRule(ids[i]); err == nil {
			err = tx.editor.RewordRule(r, change)
		}
	}
	return err
}
