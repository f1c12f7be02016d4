package store

import (
	"context"
	"errors"
	"time"

	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/store/internal/damage"
)

// Errors that this package wraps.
var (
	ErrDamaged     = damage.Err
	ErrNotDatabase = errors.New("not a kbase database")
	ErrVersion     = errors.New("another file format")
	ErrReadOnly    = errors.New("the database is read-only")
	ErrUnconfirmed = errors.New("the outcome is unknown")
)

// Protect calls f, which may use a transaction, and returns the damage that it
// meets as an error. View and Update do so too.
func Protect(f func() error) error { return damage.Catch(f) }

// A File is a database, which need not exist yet. It is safe for concurrent use.
type File struct {
	path     string // as it was given, for messages
	policy   locks.Policy
	medium   medium
	watchers *watchers
}

// A medium is where a database lies: on [disk], in an [image] or in [memory].
type medium interface {
	// turn waits for a turn, which lasts until end is called, and returns a transaction
	// that has not begun. It takes no function to call: that would escape to the heap
	// with all its variables, also in questions that need no turn.
	turn(ctx context.Context, write bool, wait time.Duration) (tx *Tx, end func(), err error)
	// at reports whether the last commit is the marked one, without a turn.
	at(*Mark) bool
	// release frees what is kept between calls.
	release()
}

// Open returns the database at path without touching it.
func Open(path string, policy locks.Policy) *File {
	return &File{path, policy, newDisk(anchored(path)), newWatchers()}
}

// Close frees what f keeps between calls, and ends every [File.Await].
func (f *File) Close() {
	f.watchers.closed.Store(true)
	f.medium.release()
	f.watchers.wake()
}

// Path returns the path that the database was opened by.
func (f *File) Path() string { return f.path }

// Location is like Path, but stays right when the working directory changes.
func (f *File) Location() string {
	if d, onDisk := f.medium.(*disk); onDisk {
		return d.path
	}
	return f.path
}

// Impatient returns the same database with a wait for a turn of at most wait.
func (f *File) Impatient(wait time.Duration) *File {
	impatient := *f
	impatient.policy.Wait = min(wait, f.policy.Wait)
	return &impatient
}

// Name puts the file's path before an error that is about the file.
func (f *File) Name(err error) error {
	if _, named := errors.AsType[*fileError](err); named {
		return err
	}
	for _, kind := range []error{ErrDamaged, ErrNotDatabase, ErrVersion, ErrReadOnly, errUnlinked, locks.ErrBusy, errWrite, ErrUnconfirmed} {
		if errors.Is(err, kind) {
			return &fileError{f.path, err}
		}
	}
	return err
}

type fileError struct {
	path string
	err  error
}

func (e *fileError) Error() string { return e.path + ": " + e.err.Error() }
func (e *fileError) Unwrap() error { return e.err }

// View calls read on the last commit. What it changes is not stored.
func (f *File) View(ctx context.Context, read func(*Tx) error) error {
	return f.transact(ctx, false, Version, read)
}

// Update calls edit and, unless that fails, commits what it saved. With create,
// it makes the file if there is none, and removes it again if nothing is saved.
func (f *File) Update(ctx context.Context, create bool, edit func(*Tx) error) error {
	d, onDisk := f.medium.(*disk)
	if onDisk && create {
		return f.Name(f.createAndUpdate(ctx, edit))
	}
	return f.transact(ctx, true, Version, func(tx *Tx) error {
		if onDisk {
			tx.show = d.showing(tx.Mark())
		}
		tx.show(true)
		defer tx.show(false)
		if err := edit(tx); err != nil || !tx.changed() {
			return err
		}
		defer f.watchers.wake()
		return tx.commit()
	})
}

// anyVersion lets a transaction start on a file of any format.
const anyVersion = 0

func (f *File) transact(ctx context.Context, write bool, version int, body func(*Tx) error) error {
	return f.Name(f.turn(ctx, write, func(tx *Tx) error {
		if err := tx.begin(version); err != nil {
			return err
		}
		return body(tx)
	}))
}

// turn calls body with a transaction that has not begun, and catches the damage that it meets.
func (f *File) turn(ctx context.Context, write bool, body func(*Tx) error) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if write && f.policy.ReadOnly {
		return ErrReadOnly
	}
	tx, end, err := f.medium.turn(ctx, write, f.policy.Wait)
	if err != nil {
		return err
	}
	defer end()
	return damage.Catch(func() error { return body(tx) })
}
