package server

import (
	"errors"
	"slices"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func editRoutes() []*route {
	return []*route{
		on("edit", "POST /kbs/{kb}/edits", writes, "Make edits, all or none, creating the knowledge base if need be", applyEdits),
		on("apply", "POST /kbs/{kb}/apply", writes|heavy|upload, `Add and remove rules by the lines "+ RULE" and "- RULE" of the body, all or none`, applyFile),
		on("undo", "POST /kbs/{kb}/undo", writes, "Take back the last edit, as a new revision; repeated, it walks further back", undo),
		on("create", "PUT /kbs/{kb}", writes, "Create an empty knowledge base", create),
		on("copy", "POST /kbs/{kb}/copy", writes, "Copy a knowledge base, without its history", copyKB),
		on("drop", "DELETE /kbs/{kb}", writes, "Remove a knowledge base and its history, for good", drop),
	}
}

// editing is what every edit takes.
type editing struct {
	request.Edit
	stamped
	strictness
}

func (e editing) isHeavy() bool { return e.DryRun || e.Effect || e.KeepPossible }

func (e editing) options(c *call, more ...query.Option) []query.Option {
	return c.options(e.Options(append(more, query.Limit(defaultLimit), when(e.Strict, query.Strict()))...)...)
}

// withConflict puts the rules that contradict each other into the refusal of an edit.
func withConflict(change query.Change, err error) (query.Change, error) {
	if errors.Is(err, query.ErrInconsistent) {
		p := problemOf(err)
		p.Rules = change.Conflict
		return change, p
	}
	return change, err
}

type editsInput struct {
	Edits   []edit `json:"edits"`
	Letters bool   `json:"letters,omitempty" about:"In text, read each character as a name: AB -> C."`
	editing
}

// applyEdits makes edits that rest on what is stored through a pin, and begins again if
// another edit has overtaken that.
func applyEdits(c *call, in *editsInput) (query.Change, error) {
	if !slices.ContainsFunc(in.Edits, edit.readsStored) {
		return in.apply(c)
	}
	for latest := c.kb; ; c.warnings = nil {
		pinned, err := latest.Pin(c)
		if err != nil {
			return query.Change{}, err
		}
		c.kb = pinned
		change, err := in.apply(c)
		if !errors.Is(err, query.ErrConflict) {
			return change, err
		}
		before, _ := pinned.Stamp(c)
		if now, _ := latest.Stamp(c); now == before {
			return change, err
		}
	}
}

func (in *editsInput) apply(c *call) (query.Change, error) {
	edits := make([]func(*query.Tx) error, len(in.Edits))
	for i, e := range in.Edits {
		var err error
		edits[i], err = e.prepare(c, in.Letters)
		if err != nil {
			return query.Change{}, inItem(err, "edits", i, len(in.Edits))
		}
	}
	return withConflict(c.kb.Edit(c, func(tx *query.Tx) error {
		for i, edit := range edits {
			if err := edit(tx); err != nil {
				return inItem(err, "edits", i, len(in.Edits))
			}
		}
		return nil
	}, in.options(c, when(in.Letters, query.Letters()))...))
}

type applyInput struct {
	uploading
	editing
}

func applyFile(c *call, in *applyInput) (query.Change, error) {
	return withConflict(c.kb.Apply(c, in.file(c), in.options(c, in.letters())...))
}

func undo(c *call, in *editing) (query.Change, error) {
	return withConflict(c.kb.Undo(c, in.options(c)...))
}

type createInput struct {
	Kind query.Kind `json:"kind"`
}

func create(c *call, in *createInput) (query.Change, error) {
	change, err := c.kb.Edit(c, func(tx *query.Tx) error { return tx.Declare(in.Kind) }, c.options(query.IfRevision(0))...)
	if errors.Is(err, query.ErrConflict) {
		return change, refuse(codeExists, "there is a knowledge base %q already", c.kb.Name())
	}
	return change, err
}

type copyInput struct {
	To string `json:"to" about:"The name of the new knowledge base."`
}

func copyKB(c *call, in *copyInput) (query.Change, error) {
	return c.handler.db.Copy(c, c.kb.Name(), in.To, c.options()...)
}

type dropInput struct {
	request.Expectation
	stamped
}

func drop(c *call, in *dropInput) (nothing, error) {
	if in.IfStamp != "" && in.IfRevision == nil { // a pin has no say in a drop
		held, err := c.kb.Status(c)
		if err != nil {
			return nothing{}, err
		}
		in.IfRevision = &held.Revision
	}
	return nothing{}, c.handler.db.Drop(c, c.kb.Name(), in.Option())
}
