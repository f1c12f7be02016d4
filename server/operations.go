package server

// The operations of POST edits. Those that change one part of an item, such as tick and
// state, let the edits of several clients add up.

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/fault"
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
	}
}

type edit struct {
	Op          operation     `json:"op"`
	Rule        writtenRule   `json:"rule,omitzero" about:"For add, remove and replace. As text, for the first two, it may be any lines of the rule syntax."`
	ID          int64         `json:"id,omitempty" about:"Of a stored rule: for set-note and replace, and for remove in the place of rule."`
	Label       string        `json:"label,omitempty" about:"For remove and set-note, in the place of rule or id. For replace, that of the new rule."`
	Note        string        `json:"note,omitempty" about:"For set-note, replace and state."`
	Name        string        `json:"name,omitempty" about:"Of the attribute, object or example."`
	To          string        `json:"to,omitempty" about:"The new name, for the operations that rename."`
	Alias       string        `json:"alias,omitempty" about:"For add-alias, and for remove-alias, which needs no name."`
	Description string        `json:"description,omitempty" about:"For set-description."`
	Dual        string        `json:"dual,omitempty" about:"For add-dual."`
	Attributes  writtenSet    `json:"attributes,omitzero" about:"For add-object and set-object."`
	Traits      writtenTraits `json:"traits,omitzero" about:"For add-example and set-example; for new-example, which fails if the name is taken; and for state and retract, which fail if it is not."`
	Attribute   string        `json:"attribute,omitempty" about:"For tick and untick, which set one cell of the object's row."`
	Was         *seen         `json:"was,omitempty" about:"For remove, replace, set-note and set-description: fail with a conflict unless the item was so before this request."`
}

// readsStored reports whether prepare looks at more than the attributes.
func (e edit) readsStored() bool {
	return e.Was != nil || slices.Contains([]operation{"new-example", "state", "retract"}, e.Op)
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
		rule, err := e.Rule.parse(c, letters)
		if rule.Label = cmp.Or(rule.Label, e.Label); rule.Note != "" && e.Note != "" {
			return nil, refuse(codeInvalid, "there is a note after the rule's #, and another beside it; give one")
		}
		rule.Note = cmp.Or(rule.Note, e.Note)
		return func(tx *query.Tx) error { return cmp.Or(tx.RemoveID(e.ID), tx.Add(rule)) }, err
	case "new-example", "state", "retract":
		return e.prepareTraits(c, letters)
	case "add-example", "set-example":
		traits, err := e.Traits.parse(c, letters)
		if e.Op == "add-example" {
			return func(tx *query.Tx) error { return tx.AddExample(e.Name, traits...) }, err
		}
		return func(tx *query.Tx) error { return tx.SetExample(e.Name, traits...) }, err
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
		return func(tx *query.Tx) error { return tx.AddExample(e.Name, traits...) }, nil
	}
	switch {
	case err != nil:
		return nil, err
	case e.Op == "new-example":
		return nil, refuse(codeExists, "there is an example %s already", fault.Quote(stored.Name))
	case len(traits) == 0:
		return nil, refuse(codeInvalid, "name a trait, such as a or not a")
	}
	line := "example " + query.FormatSet([]string{stored.Name}) + ": "
	for i, trait := range traits {
		// Only typed text may bring a new attribute. One that was chosen from a list may have been renamed since.
		if e.Traits.text == nil {
			if _, err := c.kb.Attribute(c, trait.Attribute); err != nil {
				return nil, err
			}
		}
		if i > 0 {
			line += ", "
		}
		line += trait.String()
	}
	if e.Op == "retract" {
		return func(tx *query.Tx) error { return tx.RemoveText(line) }, nil
	}
	if e.Note != "" {
		line += " # " + strings.Join(strings.Fields(e.Note), " ")
	}
	return func(tx *query.Tx) error { return tx.AddText(line) }, nil
}

// storedRule returns the rule that e names by its id, or else by its label.
func (e edit) storedRule(c *call) (query.Rule, error) {
	if e.ID == 0 && e.Label != "" {
		return c.kb.LabelledRule(c, e.Label)
	}
	return c.kb.Rule(c, e.ID)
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

func (e edit) setNote(tx *query.Tx) (err error) {
	if e.Label != "" {
		e.ID, err = tx.FindLabel(e.Label)
	}
	if err != nil {
		return err
	}
	return tx.SetNote(e.ID, e.Note)
}
