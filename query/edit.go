package query

import (
	"context"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/migrate"
	"github.com/kbase/kbase/store"
)

// Edit calls edit and stores all that it did as one revision, or nothing if it
// or any call on tx failed. It creates the file and the knowledge base as needed.
// When it returns, the revision is on disk.
//
// Everyone else waits while edit runs, so it should be short, and must use the
// database through tx alone. It is called once. A long search, as for a model of an
// example, keeps nobody waiting: if another edit is stored meanwhile, what was done on tx
// is done again after that one. Only an edit that has asked tx a question keeps the file.
//
// Edit takes [Replace], [DryRun], [KeepConsistent], [KeepPossible], [Declared], [Strict],
// [IfRevision], [ReadOnly], [ReportEffect], [InFile] and [Message]. [Limit] bounds the
// lists of its effect, and [AllowUnknown], [Excluded] and [Horn] pass to questions on tx.
//
// It returns the error of edit or of a call on tx. Its own are [ErrConflict],
// [ErrReadOnly], [ErrInvalid] under Strict, [ErrInconsistent] under KeepConsistent or
// KeepPossible, and an [*ImpossibleError] if an example or a non-implication would become
// impossible. After any of these nothing is stored. After [ErrUnconfirmed], from a failing
// disk, the edit may be.
func (kb *KB) Edit(ctx context.Context, edit func(tx *Tx) error, options ...Option) (Change, error) {
	if kb.source.Invalid != nil {
		return Change{}, kb.source.Invalid
	}
	tx := &Tx{ctx: ctx, kb: kb, settings: kb.db.settings.with(kb.taking(options, editing+asking+"Replace Letters Excluded"))}
	defer func() { tx.err = fault.New(ErrClosed, "the edit has ended") }()
	run, mayRun := tx.run, !tx.readOnly || tx.dryRun
	switch {
	case kb.db.folder == nil && tx.inFile != "":
		return Change{}, fault.Invalid("only a source has files to put new items in")
	case kb.db.folder != nil && (mayRun || kb.db.folder.IsReadOnly()): // a folder says itself why it is read-only
		run = tx.runOnSource
	case !mayRun:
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
