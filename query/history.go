package query

import (
	"context"
	"slices"
	"time"

	"github.com/kbase/kbase/internal/compare"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/store"
)

// An Entry is a revision in the log.
type Entry struct {
	Revision int64     `json:"revision"`
	Time     time.Time `json:"time"`
	Summary  string    `json:"summary"`
	Undoes   int64     `json:"undoes,omitempty"`   // the revision that it took back
	Undoable bool      `json:"undoable,omitempty"` // [KB.Undo] would take back this one
}

// Log returns the revisions, newest first. It takes [Offset] and [Limit]. It has only
// the common errors.
func (kb *KB) Log(ctx context.Context, options ...Option) ([]Entry, error) {
	s, log := kb.db.settings.with(kb.taking(options, paging)), []Entry{}
	err := kb.source.View(ctx, func(_ *store.Tx, b *store.Base) error {
		for revision := b.Revision - int64(s.offset); revision > b.Trimmed && (s.limit == 0 || len(log) < s.limit); revision-- {
			e := b.Entry(revision)
			log = append(log, Entry{revision, time.UnixMilli(e.Time).UTC(), e.Summary, e.Undoes, revision == b.Undoable})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return log, nil
}

// Undo restores all of the knowledge base as it was before the last edit, as a new
// revision. Repeated, it walks further back. It takes the
// options of [KB.Edit].
//
// If nothing is left to undo, or the log was trimmed, that is an [ErrNotFound].
// Otherwise it fails like [KB.Edit].
func (kb *KB) Undo(ctx context.Context, options ...Option) (Change, error) {
	options = kb.taking(options, editing)
	return kb.Edit(ctx, func(tx *Tx) error {
		return tx.doOnStored(func() error {
			b := tx.base
			switch {
			case b.Undoable == 0 && tx.files != nil:
				return fault.New(ErrNotFound, "nothing is left to undo: what was changed in the files themselves is for an editor or git to take back")
			case b.Undoable == 0:
				return fault.New(ErrNotFound, "%s has nothing left to undo", fault.Quote(kb.source.Name))
			case b.Undoable <= b.Trimmed:
				return fault.New(ErrNotFound, "revision %d cannot be undone, because the log was trimmed", b.Undoable)
			}
			before := b.Fork()
			tx.undone = b.Entry(b.Undoable)
			b.Revert(b.Undoable)
			tx.editor.CountChanges(before)
			tx.describe("undo %d: %s", tx.undone.Revision, tx.undone.Summary)
			return nil
		})
	}, append(slices.Clip(options), keepStored)...)
}

// TrimLog forgets all but the last keep revisions, which frees the space of what
// they removed. It returns how many it forgot, and is no revision itself.
//
// A negative keep is an [ErrInvalid]. It honours the options of Open as an edit does:
// with [DryRun] it only counts, and it fails with [ErrReadOnly] or [ErrConflict].
func (kb *KB) TrimLog(ctx context.Context, keep int) (forgotten int, err error) {
	if keep < 0 {
		return 0, fault.Invalid("cannot keep %d revisions", keep)
	}
	s := &kb.db.settings
	trim := func(b *store.Base) error {
		forgotten = int(max(b.Revision-int64(keep)-b.Trimmed, 0))
		b.Trim(b.Revision - int64(keep))
		return kb.expect(s, b)
	}
	if s.dryRun {
		err = kb.source.View(ctx, func(_ *store.Tx, b *store.Base) error { return trim(b) })
	} else {
		err = kb.source.Amend(ctx, trim)
	}
	if err != nil {
		return 0, err
	}
	return forgotten, nil
}

// Diff compares two revisions, by text and by meaning. Revision 0 is the empty
// knowledge base. It takes [Limit]. A revision that is not in the log is an
// [ErrNotFound].
func (kb *KB) Diff(ctx context.Context, from, to int64, options ...Option) (*Difference, error) {
	var before, after *snapshot.Snapshot
	var origins []int32
	err := kb.source.View(ctx, func(_ *store.Tx, b *store.Base) error {
		for _, revision := range []int64{from, to} {
			if revision < b.Trimmed || revision > b.Revision {
				return fault.New(ErrNotFound, "there is no revision %d; the log of %s has %d to %d", revision, fault.Quote(kb.source.Name), b.Trimmed, b.Revision)
			}
		}
		newer := b.At(max(from, to))
		older := newer.At(min(from, to))
		before, after = snapshot.BothSides(store.Edit{Before: newer, After: older})
		if origins = older.Origins(newer.Attributes.Count); from <= to {
			before, after, origins = after, before, compare.Inverse(origins, newer.Attributes.Count)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return difference(ctx, kb.db.settings.with(kb.taking(options, "Limit")), before, after, origins)
}
