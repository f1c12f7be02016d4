package snapshot

import (
	"context"
	"errors"
	"io/fs"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/store"
)

// A Database is a file, with the last snapshot taken of each knowledge base in it.
// It is safe for concurrent use.
type Database struct {
	File   *store.File
	Folder Folder // nil unless the file is the cache of one

	wait       time.Duration
	closed     atomic.Bool
	last       sync.Map      // a *Snapshot by name of knowledge base
	refreshing chan struct{} // holds a value while a call looks for a new revision
}

// A Folder brings its cache up to date. See package sourcecache.
type Folder interface {
	Look(context.Context) error
	Glance(context.Context) error // like Look, for a caller that polls
}

// Look brings the cache of a folder up to date, and does nothing for any other database.
func (db *Database) Look(ctx context.Context) error {
	if db.Folder == nil || db.closed.Load() {
		return nil
	}
	return db.Folder.Look(ctx)
}

// look is [Database.Look], unless s is pinned and so reads no later change.
func (s *Source) look(ctx context.Context) error {
	if s.pinned != nil {
		return nil
	}
	return s.DB.Look(ctx)
}

// NewDatabase returns the database in file, whose callers wait that long for a lock.
func NewDatabase(file *store.File, wait time.Duration) *Database {
	return &Database{File: file, wait: wait, refreshing: make(chan struct{}, 1)}
}

// Close frees the snapshots, and makes later calls fail with [fs.ErrClosed].
func (db *Database) Close() {
	db.closed.Store(true)
	db.last.Clear()
	db.File.Close()
}

// Use calls use with the file unless db is closed, and explains a missing file.
func (db *Database) Use(use func(*store.File) error) error {
	if db.closed.Load() {
		return fs.ErrClosed
	}
	err := use(db.File)
	if missing, ok := errors.AsType[*fs.PathError](err); ok && missing.Path == db.File.Location() && errors.Is(err, fs.ErrNotExist) {
		return fault.New(errors.Join(fault.ErrNotFound, fs.ErrNotExist), "there is no database %s; importing or adding creates it", db.File.Path())
	}
	return err
}

// View calls read in a transaction on the file, which must exist.
func (db *Database) View(ctx context.Context, read func(*store.Tx) error) error {
	if err := db.Look(ctx); err != nil {
		return err
	}
	return db.view(ctx, read)
}

func (db *Database) view(ctx context.Context, read func(*store.Tx) error) error {
	return db.Use(func(f *store.File) error { return f.View(ctx, read) })
}

// Update is [store.File.Update].
func (db *Database) Update(ctx context.Context, create bool, edit func(*store.Tx) error) error {
	if create && !db.closed.Load() {
		return db.File.Update(ctx, true, edit)
	}
	return db.Use(func(f *store.File) error { return f.Update(ctx, false, edit) })
}

// A Source is a knowledge base in a database, which need not exist.
type Source struct {
	DB      *Database
	Name    string
	Invalid error // why Name cannot be a name, if so

	pinned *Snapshot // if not nil, what is read in the place of the latest commit
}

// Source returns the knowledge base of that name.
func (db *Database) Source(name string) Source {
	clean, err := names.Clean(name)
	if err != nil {
		return Source{DB: db, Name: name, Invalid: fault.Invalid("the name of the knowledge base: %w", err)}
	}
	return Source{DB: db, Name: clean}
}

// In returns the knowledge base as tx sees it.
func (s *Source) In(tx *store.Tx) (*store.Base, error) {
	if b := s.Find(tx); b != nil {
		return b, nil
	}
	return nil, s.Missing(tx)
}

// Pin returns a source that goes on reading the revision which s reads now.
func (s *Source) Pin(ctx context.Context) (pinned Source, err error) {
	pinned = *s
	pinned.pinned, err = s.Latest(ctx)
	return pinned, err
}

// Seen is [Source.In] for a reader. It gives a pinned revision, and must not be saved.
func (s *Source) Seen(tx *store.Tx) (*store.Base, error) {
	if s.pinned == nil {
		return s.In(tx)
	}
	if b := s.Find(tx); b != nil {
		if old := b.Back(&s.pinned.Header); old != nil {
			return old, nil
		}
	}
	return nil, fault.New(fault.ErrConflict, "revision %d of %s was pinned, and its log no longer has it", s.pinned.Header.Revision, fault.Quote(s.Name))
}

// Editable refuses a change of b unless that is what s reads.
func (s *Source) Editable(b *store.Base) error {
	if s.pinned != nil && b.Text != s.pinned.Header.Text {
		return fault.New(fault.ErrConflict, "%s has been edited since revision %d was read; try again", fault.Quote(s.Name), s.pinned.Header.Revision)
	}
	return nil
}

// Find is [Source.In] for a caller that expects none to be there. It returns nil then.
func (s *Source) Find(tx *store.Tx) *store.Base {
	if s.Invalid != nil {
		return nil
	}
	return tx.Base(s.Name)
}

// Missing says why Find found nothing. It reads the whole catalog, for the nearest names.
func (s *Source) Missing(tx *store.Tx) error {
	if s.Invalid != nil {
		return s.Invalid
	}
	known := new(names.Table)
	for _, h := range tx.Headers() {
		known.Add([]byte(h.Name))
	}
	if known.Len() <= 3 {
		return &fault.UnknownError{What: "knowledge base", Name: s.Name, Nearest: known.All()}
	}
	return fault.Unknown("knowledge base", s.Name, known)
}

// View calls read with the knowledge base in a transaction.
func (s *Source) View(ctx context.Context, read func(*store.Tx, *store.Base) error) error {
	if err := s.look(ctx); err != nil {
		return err
	}
	return s.view(ctx, read)
}

// view is View without [Database.Look], for a call that has done that already.
func (s *Source) view(ctx context.Context, read func(*store.Tx, *store.Base) error) error {
	return s.DB.view(ctx, func(tx *store.Tx) error {
		b, err := s.Seen(tx)
		if err != nil {
			return err
		}
		return read(tx, b)
	})
}

// Amend is like View, but saves what change does without making it a revision.
func (s *Source) Amend(ctx context.Context, change func(*store.Base) error) error {
	if err := s.look(ctx); err != nil {
		return err
	}
	return s.DB.Update(ctx, false, func(tx *store.Tx) error {
		b, err := s.In(tx)
		if err == nil {
			err = change(b)
		}
		if err == nil {
			tx.Save(b)
		}
		return err
	})
}

// Last returns the snapshot that was taken last, which may be outdated, or nil.
func (s *Source) Last() *Snapshot {
	if s.pinned != nil {
		return s.pinned
	}
	value, _ := s.DB.last.Load(s.Name)
	last, _ := value.(*Snapshot)
	return last
}

// Forget frees the last snapshot.
func (s *Source) Forget() { s.DB.last.Delete(s.Name) }

// refreshWait is how long a call waits for another to read the new revision.
const refreshWait = 100 * time.Millisecond

// Latest returns a snapshot of the latest commit, whichever process wrote it, or else
// the pinned one.
func (s *Source) Latest(ctx context.Context) (*Snapshot, error) { return s.Refreshed(ctx, s.Last()) }

// Refreshed is Latest for a caller that has the result of [Source.Last] already.
func (s *Source) Refreshed(ctx context.Context, last *Snapshot) (*Snapshot, error) {
	if err := s.look(ctx); err != nil {
		return nil, err
	}
	if last == nil || ctx.Err() != nil || s.DB.closed.Load() {
		return s.take(ctx, nil)
	}
	if s.pinned != nil || s.DB.File.At(last.mark) {
		return last, nil
	}
	// After an edit all questions come here at once, and one can read for the others.
	select {
	case s.DB.refreshing <- struct{}{}:
		if next := s.Last(); next != nil && next != last {
			<-s.DB.refreshing
			return s.Latest(ctx)
		}
		defer func() { <-s.DB.refreshing }()
	case <-time.After(min(refreshWait, s.DB.wait)):
	case <-ctx.Done():
	}
	return s.take(ctx, nil)
}

// take takes a new snapshot. If prepare is not nil, it calls it in the same
// transaction, so that it can read parts of exactly that revision.
func (s *Source) take(ctx context.Context, prepare func(*Snapshot, *store.Base) error) (now *Snapshot, err error) {
	err = s.view(ctx, func(tx *store.Tx, b *store.Base) error {
		if now = s.pinned; now == nil {
			now = Of(b.Header)
			now.mark = tx.Mark()
			if last := s.Last(); last != nil {
				now.inherit(last, b)
			}
			s.DB.last.Store(s.Name, now)
		}
		if prepare != nil {
			return prepare(now, b)
		}
		return nil
	})
	return now, err
}
