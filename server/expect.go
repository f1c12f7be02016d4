package server

// An edit can say what its author saw: a revision, the stamp of a state, or the text of
// the item that it changes. If that no longer holds, the edit is a conflict.

import (
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/query"
)

type expecting struct {
	IfRevision *int64 `json:"ifRevision,omitempty" about:"Fail with a conflict unless the knowledge base is at this revision. One that does not exist is at 0."`
}

func (e expecting) option() query.Option {
	if e.IfRevision == nil {
		return nil
	}
	return query.IfRevision(*e.IfRevision)
}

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
	Text  *string `json:"text,omitempty" about:"Of a rule."`
	Label *string `json:"label,omitempty"`
	Note  *string `json:"note,omitempty" about:"Or the description."`
}

// check compares s with the item that e changes.
func (s seen) check(c *call, e edit) error {
	var now query.Rule
	var err error
	switch e.Op {
	case "remove", "replace", "set-note":
		now, err = e.storedRule(c)
	case "set-description":
		var d query.Detail
		d, err = c.kb.Attribute(c, e.Name)
		now.Note = d.Description
	default:
		return refuse(codeInvalid, `%s takes no "was"`, e.Op)
	}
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
		return refuse(codeConflict, "its text has been changed meanwhile, to %s", fault.Quote(now.Note))
	}
	return nil
}
