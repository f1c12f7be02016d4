package query

import (
	"fmt"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/store"
)

// A Change reports an edit.
type Change struct {
	Changed  bool  `json:"changed"`
	Revision int64 `json:"revision"` // after the edit; after a dry run, still the old one
	Kind     Kind  `json:"kind"`

	Added         int `json:"added"`    // rules or objects
	Removed       int `json:"removed"`  // rules or objects
	Repeated      int `json:"repeated"` // those to add that were there already
	Updated       int `json:"updated"`  // those that kept their ids or names, but got a label or other prose, or were changed by [KB.Sync]
	NewAttributes int `json:"newAttributes"`

	AttributesChanged int `json:"attributesChanged"` // in their aliases, descriptions or duals
	AttributesRemoved int `json:"attributesRemoved"`
	AttributesRenamed int `json:"attributesRenamed,omitempty"`

	ExamplesAdded   int `json:"examplesAdded"`
	ExamplesChanged int `json:"examplesChanged"`
	ExamplesRemoved int `json:"examplesRemoved"`

	NonImplicationsAdded   int `json:"nonImplicationsAdded,omitempty"`
	NonImplicationsChanged int `json:"nonImplicationsChanged,omitempty"`
	NonImplicationsRemoved int `json:"nonImplicationsRemoved,omitempty"`

	// NewNames are those of the new attributes, if there are at most ten.
	NewNames []string `json:"newNames"`

	// Notes say how text was read where it showed what it meant, as that & is "and".
	// Warnings say what may have been meant otherwise, or was not stored as it was
	// written, such as a label that is taken. Those of a file are in its [Reading].
	Notes    []string `json:"notes"`
	Warnings []string `json:"warnings"`

	// Diagnostics are the notes and warnings as data.
	Diagnostics []Diagnostic `json:"diagnostics"`

	// Migration is set if the edit stored what the file's format could not hold. The
	// file then has a newer format, which earlier releases of kbase refuse.
	Migration *Migration `json:"migration,omitempty"`

	// StillFollow has removed rules that the remaining ones give. Only the first
	// hundred that [Tx.Remove] and [Tx.RemoveID] removed are tried.
	StillFollow []Rule `json:"stillFollow"`

	// Conflict, if the edit took the last model away, has stored rules that
	// contradict each other, in firing order. It also comes with [ErrInconsistent].
	Conflict []Rule `json:"conflict"`

	// Written has the paths of the files of a source that the edit changed, made or deleted,
	// or that a [DryRun] would.
	Written []string `json:"written,omitempty"`

	// Effect is what a [DryRun] would change, or under [ReportEffect] what the edit did.
	Effect *Difference `json:"effect,omitempty"`
}

// count fills in what tx.change says of the edit by text.
func (tx *Tx) count(e store.Edit) {
	c, counts := &tx.change, tx.editor.Counts
	if c.Changed {
		c.NewNames = tx.editor.ReviewNames(e.Before)
	}
	c.Diagnostics = diagnostic.All(tx.editor.Diagnostics, diagnostic.DialectOf(tx.ctx))
	c.Notes, c.Warnings = diagnostic.Strings(c.Diagnostics, SeverityNote), diagnostic.Strings(c.Diagnostics, SeverityWarning)
	if !c.Changed {
		c.Repeated = counts.Repeated + counts.Added + counts.Updated
		return
	}
	c.Added, c.Removed, c.Repeated, c.Updated, c.NewAttributes = counts.Added, counts.Removed, counts.Repeated, counts.Updated, counts.NewAttributes
	c.AttributesChanged, c.AttributesRemoved = editor.CountDetails(e), max(e.Before.Attributes.Count+c.NewAttributes-e.After.Attributes.Count, 0)
	c.AttributesRenamed = counts.RenamedAttributes
	c.ExamplesAdded, c.ExamplesChanged, c.ExamplesRemoved = editor.CountExamples(e)
	c.NonImplicationsAdded, c.NonImplicationsChanged, c.NonImplicationsRemoved = editor.CountNonImplications(e)
}

// describe adds to the edit's summary in the log.
func (tx *Tx) describe(format string, args ...any) {
	tx.actions++
	if tx.actions <= 3 {
		tx.described = append(tx.described, fmt.Sprintf(format, args...))
	}
}

func (tx *Tx) summary() string {
	const longest = 400
	summary := strings.Join(tx.described, "; ")
	if more := tx.actions - len(tx.described); more > 0 {
		summary += fmt.Sprintf("; and %d more", more)
	}
	if len(summary) > longest {
		summary = strings.ToValidUTF8(summary[:longest], "") + "…"
	}
	if tx.message != "" {
		summary = tx.message
	}
	return diagnostic.OneLine(summary)
}
