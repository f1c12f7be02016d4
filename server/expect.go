package server

// An edit can say what its author saw: a revision, the stamp of a state, or the text of
// the item that it changes. If that no longer holds, the edit is a conflict.

import (
	"slices"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/query"
)

// anyStamp is met by every knowledge base that exists.
const anyStamp = "*"

type stamped struct {
	IfStamp string `json:"ifStamp,omitempty" about:"Fail with a conflict unless the status has this stamp, which also tells a knowledge base from an earlier one of its name. With *, fail only if there is none."`
}

// hold pins the call's knowledge base to the expected state, so that an edit through it
// fails if another comes first.
func (s stamped) hold(c *call) error {
	if s.IfStamp == "" {
		return nil
	}
	pinned, err := c.kb.Pin(c)
	if err != nil || s.IfStamp == anyStamp {
		return err
	}
	stamp, err := pinned.Stamp(c)
	if err == nil && stamp != s.IfStamp {
		return refuse(codeConflict, "%s has been edited meanwhile", fault.Quote(c.kb.Name()))
	}
	c.kb = pinned
	return err
}

// seen is an item as the author of an edit saw it. What is absent is not compared.
type seen struct {
	Text   *string       `json:"text,omitempty" about:"Of a rule."`
	Label  *string       `json:"label,omitempty"`
	Note   *string       `json:"note,omitempty" about:"Or the description."`
	Fields []query.Field `json:"fields,omitempty"`
}

// check compares s with the item that e changes.
func (s seen) check(c *call, e edit) error {
	item := e.Item
	switch e.Op {
	case "remove", "replace", "set-note":
		item = query.Item{ID: e.ID, Label: e.Label}
	case "set-description":
		item = query.Item{Attribute: e.Name}
	case "set-prose", "set-fields":
	default:
		return refuse(codeInvalid, `%s takes no "was"`, e.Op)
	}
	now, err := storedItem(c, item)
	if err != nil {
		return err
	}
	label := now.Label
	now.Label = ""
	switch {
	case s.Text != nil && *s.Text != now.String():
		return refuse(codeConflict, "the rule has been changed meanwhile, to %s", now)
	case s.Label != nil && *s.Label != label:
		return refuse(codeConflict, "the label has been changed meanwhile, to %s", fault.Quote(label))
	case s.Note != nil && *s.Note != now.Note:
		return refuse(codeConflict, "the prose of %v has been changed meanwhile", item)
	case s.Fields != nil && !slices.Equal(s.Fields, now.Fields):
		return refuse(codeConflict, "the fields of %v have been changed meanwhile", item)
	}
	return nil
}

// storedItem returns a rule, or the prose of another item as if it were a rule's.
func storedItem(c *call, item query.Item) (query.Rule, error) {
	switch {
	case item.Attribute != "":
		d, err := c.kb.Attribute(c, item.Attribute)
		return query.Rule{Note: d.Description, Fields: d.Fields}, err
	case item.Example != "":
		x, err := c.kb.Example(c, item.Example)
		if err != nil || len(item.Traits) == 0 {
			return query.Rule{Note: x.Description, Fields: x.Fields}, err
		}
		trait, err := c.kb.Attribute(c, item.Traits[0].Attribute) // which may be an alias
		for _, n := range x.Notes {
			if slices.Contains(slices.Concat(n.Has, n.Lacks), trait.Attribute) {
				return query.Rule{Note: n.Note, Fields: n.Fields}, nil
			}
		}
		return query.Rule{}, err
	case item.ID == 0 && item.Label != "":
		return c.kb.LabelledRule(c, item.Label)
	}
	return c.kb.Rule(c, item.ID)
}
