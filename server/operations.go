package server

// The operations of POST edits. Those that change one part of an item, such as tick and
// state, let the edits of several clients add up.

import (
	"cmp"
	"errors"
	"slices"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

type operation string

func operations() []operation {
	return []operation{
		"add", "remove", "replace", "set-note",
		"add-attribute", "rename-attribute", "remove-attribute", "purge-attribute",
		"add-alias", "remove-alias", "set-description", "add-dual", "remove-dual",
		"add-object", "set-object", "rename-object", "remove-object", "tick", "untick",
		"add-example", "set-example", "rename-example", "remove-example", "new-example", "state", "retract",
		"add-example-alias", "remove-example-alias", "set-prose", "set-fields", "set-field", "add-fields",
	}
}

type edit struct {
	Op          operation     `json:"op"`
	Rule        writtenRule   `json:"rule,omitzero" about:"For add, remove and replace. As text, for the first two, it may be any lines of the rule syntax."`
	ID          int64         `json:"id,omitempty" about:"Of a stored rule: for set-note and replace, and for remove in the place of rule."`
	Label       string        `json:"label,omitempty" about:"For remove and set-note, in the place of rule or id. For replace, that of the new rule."`
	Note        string        `json:"note,omitempty" about:"For set-note, set-prose, replace and state: Markdown, kept to the byte."`
	Name        string        `json:"name,omitempty" about:"Of the attribute, object or example."`
	To          string        `json:"to,omitempty" about:"The new name, for the operations that rename."`
	Alias       string        `json:"alias,omitempty" about:"For add-alias and add-example-alias, and for the two that remove one, which need no name."`
	Description string        `json:"description,omitempty" about:"For set-description."`
	Dual        string        `json:"dual,omitempty" about:"For add-dual."`
	Attributes  writtenSet    `json:"attributes,omitzero" about:"For add-object and set-object."`
	Traits      writtenTraits `json:"traits,omitzero" about:"For add-example and set-example; for new-example, which fails if the name is taken; and for state and retract, which fail if it is not."`
	Attribute   string        `json:"attribute,omitempty" about:"For tick and untick, which set one cell of the object's row."`
	Item        query.Item    `json:"item,omitzero" about:"For set-prose, set-fields, set-field and add-fields."`
	Fields      []query.Field `json:"fields,omitempty" about:"For set-fields and add-fields. For replace, if the new rule is not to have those of the old."`
	Key         string        `json:"key,omitempty" about:"For set-field."`
	Values      []string      `json:"values,omitempty" about:"For set-field. Without any, the fields with the key are removed."`
	Was         *seen         `json:"was,omitempty" about:"For remove, replace, set-note, set-description, set-prose and set-fields: fail with a conflict unless the item was so before this request."`
}

// readsStored reports whether prepare looks at more than the attributes.
func (e edit) readsStored() bool {
	return e.Was != nil || slices.Contains([]operation{"new-example", "state", "retract", "replace"}, e.Op)
}

// prepare returns what an edit does. Reading it may need the attributes from the
// file, so this comes before the transaction.
func (e edit) prepare(c *call, letters bool) (func(*query.Tx) error, error) {
	if e.Was != nil {
		if err := e.Was.check(c, e); err != nil {
			return nil, err
		}
	}
	switch e.Op {
	case "replace":
		rule, err := e.Rule.parseToStore(c, letters)
		if rule.Label = cmp.Or(rule.Label, e.Label); rule.Note != "" && e.Note != "" {
			return nil, refuse(codeInvalid, "there is a note after the rule's #, and another beside it; give one")
		}
		rule.Note = cmp.Or(rule.Note, e.Note)
		if old, missing := c.kb.Rule(c, e.ID); e.Fields == nil && missing == nil {
			e.Fields = old.Fields
		}
		if rule.Fields == nil {
			rule.Fields = e.Fields
		}
		return func(tx *query.Tx) error { return cmp.Or(tx.RemoveID(e.ID), tx.Add(rule)) }, err
	case "new-example", "state", "retract":
		return e.prepareTraits(c, letters)
	case "add-example", "set-example":
		traits, err := e.Traits.parse(c, letters)
		change := (*query.Tx).SetExample
		if e.Op == "add-example" {
			change = (*query.Tx).AddExample
		}
		return func(tx *query.Tx) error { return cmp.Or(change(tx, e.Name, traits...), e.noteTraits(tx, traits)) }, err
	case "add-object", "set-object":
		attributes, err := e.Attributes.parse(c, letters)
		if e.Op == "add-object" {
			return func(tx *query.Tx) error { return tx.AddObject(e.Name, attributes...) }, err
		}
		return func(tx *query.Tx) error { return tx.SetObject(e.Name, attributes...) }, err
	}
	return e.apply, nil
}

func (e edit) prepareTraits(c *call, letters bool) (func(*query.Tx) error, error) {
	traits, err := e.Traits.parse(c, letters)
	if err != nil {
		return nil, err
	}
	stored, err := c.kb.Example(c, e.Name)
	if _, unknown := errors.AsType[*query.UnknownError](err); e.Op == "new-example" && unknown {
		return func(tx *query.Tx) error { return cmp.Or(tx.AddExample(e.Name, traits...), e.noteTraits(tx, traits)) }, nil
	}
	switch {
	case err != nil:
		return nil, err
	case e.Op == "new-example":
		return nil, refuse(codeExists, "there is an example %s already", fault.Quote(stored.Name))
	case len(traits) == 0:
		return nil, refuse(codeInvalid, "name a trait, such as a or not a")
	}
	line := request.TraitsLine(stored.Name, traits)
	for _, trait := range traits {
		// Only typed text may bring a new attribute. One that was chosen from a list may have been renamed since.
		if e.Traits.text == nil {
			if _, err := c.kb.Attribute(c, trait.Attribute); err != nil {
				return nil, err
			}
		}
	}
	if e.Op == "retract" {
		return func(tx *query.Tx) error { return tx.RemoveText(line) }, nil
	}
	return func(tx *query.Tx) error {
		return cmp.Or(tx.AddText(request.WithProse(line, e.Note, nil)), e.noteTraits(tx, traits))
	}, nil
}

// noteTraits keeps a comment that was typed after the traits.
func (e edit) noteTraits(tx *query.Tx, traits []query.Literal) error {
	if e.Traits.text == nil {
		return nil
	}
	return request.NoteTraits(tx, e.Name, traits, *e.Traits.text)
}

func (e edit) apply(tx *query.Tx) error {
	switch e.Op {
	case "add":
		return e.Rule.edit(tx.AddText, tx.Add)
	case "remove":
		return e.remove(tx)
	case "set-note":
		return e.setNote(tx)
	case "add-attribute":
		return tx.AddAttributes(e.Name)
	case "rename-attribute":
		return tx.RenameAttribute(e.Name, e.To)
	case "remove-attribute":
		return tx.RemoveAttributes(e.Name)
	case "purge-attribute":
		return tx.PurgeAttributes(e.Name)
	case "add-alias":
		return tx.AddAliases(e.Name, e.Alias)
	case "remove-alias":
		return tx.RemoveAliases(e.Alias)
	case "set-description":
		return tx.SetDescription(e.Name, e.Description)
	case "add-dual":
		return tx.AddDual(e.Name, e.Dual)
	case "remove-dual":
		return tx.RemoveDual(e.Name)
	case "tick", "untick":
		return tx.SetCell(e.Name, e.Attribute, e.Op == "tick")
	case "rename-object":
		return tx.RenameObject(e.Name, e.To)
	case "remove-object":
		return tx.RemoveObjects(e.Name)
	case "rename-example":
		return tx.RenameExample(e.Name, e.To)
	case "remove-example":
		return tx.RemoveExamples(e.Name)
	case "add-example-alias":
		return tx.AddExampleAliases(e.Name, e.Alias)
	case "remove-example-alias":
		return tx.RemoveExampleAliases(e.Alias)
	case "set-prose":
		return tx.SetProse(e.Item, e.Note)
	case "set-fields":
		return tx.SetFields(e.Item, e.Fields...)
	case "set-field":
		return tx.SetField(e.Item, e.Key, e.Values...)
	case "add-fields":
		return tx.AddFields(e.Item, e.Fields...)
	}
	return refuse(codeInvalid, "unknown op %q; choose among %v", e.Op, operations())
}

func (e edit) remove(tx *query.Tx) error {
	switch {
	case e.ID != 0:
		return tx.RemoveID(e.ID)
	case e.Label != "":
		return tx.RemoveLabel(e.Label)
	}
	return e.Rule.edit(tx.RemoveText, tx.Remove)
}

func (e edit) setNote(tx *query.Tx) error {
	if e.Label != "" {
		return tx.SetProse(query.Item{Label: e.Label}, e.Note)
	}
	return tx.SetNote(e.ID, e.Note)
}
