package query

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/migrate"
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
	Updated       int `json:"updated"`  // those that kept their ids or names, but got a label or were changed by [KB.Sync]
	NewAttributes int `json:"newAttributes"`

	AttributesChanged int `json:"attributesChanged"` // in their aliases, descriptions or duals
	AttributesRemoved int `json:"attributesRemoved"`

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

	// Written has the paths of the files of a source that the edit changed, made or deleted.
	Written []string `json:"written,omitempty"`

	// Effect is what a [DryRun] would change, or under [ReportEffect] what the edit did.
	Effect *Difference `json:"effect,omitempty"`
}

// Edit calls edit and stores all that it did as one revision, or nothing if it
// or any call on tx failed. It creates the file and the knowledge base as needed.
// When it returns, the revision is on disk.
//
// Everyone else waits while edit runs, so it should be short, and must use the
// database through tx alone. It is called once. A long search, as for a model of an
// example, keeps nobody waiting: if another edit is stored meanwhile, what was done on tx
// is done again after that one. Only an edit that has asked tx a question keeps the file.
//
// Edit takes [Replace], [DryRun], [KeepConsistent], [KeepPossible],
// [Strict], [IfRevision], [ReadOnly], [ReportEffect] and [Message]. [Limit] bounds the
// lists of its effect, and [AllowUnknown], [Excluded] and [Horn] pass to questions on tx.
//
// It returns the error of edit or of a call on tx. Its own are [ErrConflict],
// [ErrReadOnly], [ErrInvalid] under Strict, [ErrInconsistent] under KeepConsistent or KeepPossible, and
// an [*ImpossibleError] if an example would become impossible. After any of these
// nothing is stored. After [ErrUnconfirmed], from a failing disk, the edit may be.
func (kb *KB) Edit(ctx context.Context, edit func(tx *Tx) error, options ...Option) (Change, error) {
	if kb.source.Invalid != nil {
		return Change{}, kb.source.Invalid
	}
	tx := &Tx{ctx: ctx, kb: kb, settings: kb.db.settings.with(kb.taking(options, editing+asking+"Replace Letters Excluded"))}
	defer func() { tx.err = fault.New(ErrClosed, "the edit has ended") }()
	run := tx.run
	switch {
	case kb.db.folder == nil && tx.inFile != "":
		return Change{}, fault.Invalid("only a source has files to put new items in")
	case kb.db.folder != nil && (!tx.readOnly || tx.dryRun || kb.db.folder.IsReadOnly()):
		run = tx.runOnSource
	case tx.readOnly && !tx.dryRun:
		return Change{}, kb.db.errReadOnly()
	}
	change, err := run(edit)
	if err == nil && !tx.dryRun && kb.db.settings.replace {
		_, again := kb.db.edited.Swap(kb.Name(), true)
		if again && tx.replace && change.Removed > 0 && !defaults().with(options).replace {
			d := diagnostic.New(SeverityWarning, "replaced-again", diagnostic.Place{}, "the edit took the place of all that was stored, since Replace was given to Open")
			change.Warnings, change.Diagnostics = append(change.Warnings, d.String()), append(change.Diagnostics, d)
		}
	}
	return change, err
}

func (tx *Tx) run(edit func(*Tx) error) (Change, error) {
	if tx.dryRun {
		return tx.runDry(edit)
	}
	ctx, kb := tx.ctx, tx.kb
	update := func(turn func(*store.Tx) error) error { return kb.db.data.Update(ctx, true, turn) }
	err := tx.inTurns(update, edit, func(e store.Edit) error {
		if err := tx.findEffect(e); err != nil {
			return err
		}
		if tx.markSync(e); !tx.change.Changed {
			return nil
		}
		tx.change.Revision = e.After.Revision
		tx.file.Save(e.After)
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		report, err := migrate.AsNeeded(ctx, kb.db.data.File, tx.file)
		tx.change.Migration = (*Migration)(report)
		if err == nil && tx.files != nil {
			err = tx.files.Write()
		}
		return err
	})
	if err != nil {
		return Change{Conflict: tx.change.Conflict}, err
	}
	return tx.change, nil
}

// Add is [Tx.AddText] for each text, in one edit. It has the options given to [Open],
// and fails like [Tx.AddText] and like [KB.Edit].
func (kb *KB) Add(ctx context.Context, rules ...string) (Change, error) {
	var keep Option
	if _, edited := kb.db.edited.Load(kb.Name()); edited {
		keep = keepStored
	}
	return kb.Edit(ctx, func(tx *Tx) error {
		for _, text := range rules {
			tx.AddText(text)
		}
		return nil
	}, keep)
}

// expect refuses a change of b unless that is at the revision which the caller has in mind.
func (kb *KB) expect(s *settings, b *store.Base) error {
	if s.ifRevision >= 0 && b.Revision != s.ifRevision {
		return fault.New(ErrConflict, "%s is at revision %d, not %d", fault.Quote(b.Name), b.Revision, s.ifRevision)
	}
	return kb.source.Editable(b)
}

// perform runs edit on a fork of the knowledge base, records it there, and fills in tx.change.
func (tx *Tx) perform(file *store.Tx, edit func(*Tx) error) (store.Edit, error) {
	before := tx.kb.source.Find(file)
	isNew := before == nil
	if isNew {
		before = file.NewBase(tx.kb.source.Name)
	}
	if err := tx.kb.expect(&tx.settings, before); err != nil {
		return store.Edit{}, err
	}
	tx.attempt = attempt{file: file, base: before.Fork(), isNew: isNew}
	tx.editor = &editor.Editor{Base: tx.base}
	tx.change = Change{Revision: before.Revision, NewNames: []string{}, StillFollow: []Rule{}, Conflict: []Rule{}}
	if tx.replace && !isNew {
		tx.editor.Removed = before.RuleCount() + before.ObjectCount()
		tx.base.Clear()
		tx.describe("clear")
	}
	err := edit(tx)
	if err == nil {
		err = tx.err
	}
	if err == nil && tx.declared {
		err = tx.editor.CheckDeclared(before)
	}
	if err != nil {
		return store.Edit{}, err
	}
	e := store.Edit{Before: before, After: tx.base}
	tx.change.Changed, tx.change.Kind = e.Changed() && !(tx.replace && e.SameContent()), kindOf(&tx.base.Header)
	if tx.isSync && tx.change.Changed && tx.files == nil {
		tx.warnOfLosses(e)
	}
	if tx.count(e); !tx.change.Changed {
		return e, nil
	}
	if tx.files != nil {
		if err := tx.files.Plan(tx.ctx, e, tx.inFile, tx.undone); err != nil {
			return store.Edit{}, err
		}
	}
	e.Record(tx.summary(), editor.KeepsModels(tx.ctx, tx.limits, e), tx.undone)
	if tx.isFromFiles { // to take that back would destroy what a person has typed
		e.After.Undoable = 0
	}
	return e, nil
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
	c.ExamplesAdded, c.ExamplesChanged, c.ExamplesRemoved = editor.CountExamples(e)
	c.NonImplicationsAdded, c.NonImplicationsChanged, c.NonImplicationsRemoved = editor.CountNonImplications(e)
}

// comparer reads both sides of an edit. What it returns compares them, and needs no
// transaction.
func (tx *Tx) comparer(e store.Edit) func() (*Difference, error) {
	before, after := snapshot.BothSides(e)
	origins := e.After.Origins(before.Width())
	return func() (*Difference, error) { return difference(tx.ctx, tx.settings, before, after, origins) }
}

// findEffect fills in the effect of a reviewed edit, if that is wanted.
func (tx *Tx) findEffect(e store.Edit) error {
	if !tx.reportEffect {
		return nil
	}
	r := tx.reviewOf(e)
	if r.effect == nil {
		compare := tx.comparer(e)
		err := tx.search(func() (err error) {
			r.effect, err = compare()
			return err
		})
		if err != nil {
			return err
		}
	}
	tx.change.Effect = r.effect
	return nil
}

// runDry makes an edit in memory, and compares the outcome with the original.
func (tx *Tx) runDry(edit func(*Tx) error) (Change, error) {
	view := func(turn func(*store.Tx) error) error {
		began := false
		err := tx.kb.db.data.View(tx.ctx, func(file *store.Tx) error {
			began = true
			return turn(file)
		})
		if !began && errors.Is(err, fs.ErrNotExist) {
			return tx.kb.db.data.File.ViewEmpty(tx.ctx, turn)
		}
		return err
	}
	var compare func() (*Difference, error)
	err := tx.inTurns(view, edit, func(e store.Edit) error {
		compare = tx.comparer(e)
		return nil
	})
	if err == nil {
		tx.change.Effect, err = compare()
	}
	if err != nil {
		return Change{Conflict: tx.change.Conflict}, err
	}
	return tx.change, nil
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
