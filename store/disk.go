package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/kbase/kbase/internal/system/atomicfile"
	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/store/internal/pages"
)

// A disk is the medium of a database in a file.
type disk struct {
	path   string
	held   atomic.Pointer[Mark] // the commit on which an update of ours has the turn
	window *window
}

func newDisk(path string) *disk {
	d := &disk{path: path, window: new(window)}
	runtime.AddCleanup(d, (*window).close, d.window)
	return d
}

// anchored returns an absolute path for a relative one, if the working directory has a
// path that this process may use.
func anchored(path string) string {
	if runtime.GOOS == "windows" {
		absolute, _ := filepath.Abs(path)
		return cmp.Or(absolute, path)
	}
	if filepath.IsAbs(path) {
		return path
	}
	directory, err := syscall.Getwd() // os.Getwd may go by a link, which can be swapped
	if err == nil {
		_, err = os.Stat(directory)
	}
	if err != nil {
		return path
	}
	return strings.TrimSuffix(directory, "/") + "/" + path // not cleaned, since "link/.." need not be "."
}

var (
	errUnlinked = errors.New("the file was replaced or removed, and only a mount of it is left, where edits would be lost; " +
		"mount the folder that holds it, not the single file")
	errDirectory = fmt.Errorf("%w: it is a directory", ErrNotDatabase)
	errEmpty     = fmt.Errorf("%w: the file is empty; remove it to start a new one", ErrNotDatabase)
)

func (d *disk) turn(ctx context.Context, write bool, wait time.Duration) (tx *Tx, end func(), err error) {
	file, info, err := locks.Open(ctx, d.path, write, wait)
	if err != nil {
		return nil, nil, d.explain(err, write)
	}
	if err := d.usable(info, write); err != nil {
		locks.Close(file)
		return nil, nil, err
	}
	data, unmap, err := pages.Map(file, int(info.Size()))
	if err != nil {
		locks.Close(file)
		return nil, nil, fmt.Errorf("%s: %w", d.path, err)
	}
	tx = unbegun(ctx, data)
	tx.file, tx.unmap = file, sync.OnceFunc(unmap)
	return tx, func() {
		tx.unmap()
		locks.Close(file)
	}, nil
}

// usable says why an open file is of no use, whatever it holds.
func (d *disk) usable(info fs.FileInfo, write bool) error {
	switch {
	case info.IsDir():
		return errDirectory
	case !info.Mode().IsRegular():
		return fmt.Errorf("%w: it is no regular file", ErrNotDatabase)
	case locks.Unlinked(info):
		return errUnlinked
	case info.Size() == 0:
		return errEmpty
	case info.Size() > math.MaxInt:
		return fmt.Errorf("%s is too large for a 32-bit program", d.path)
	case write && info.Mode().Perm()&0o222 == 0: // the system would let root write
		return ErrReadOnly
	}
	return nil
}

// explain says why the file could not be opened.
func (d *disk) explain(err error, write bool) error {
	if _, failed := errors.AsType[*fs.PathError](err); !failed {
		return err
	}
	switch info, missing := os.Stat(d.path); {
	case missing != nil:
	case info.IsDir():
		return errDirectory
	case write:
		if readable, unreadable := os.Open(d.path); unreadable == nil && !errors.Is(err, fs.ErrNotExist) {
			readable.Close()
			return fmt.Errorf("%w: %w", ErrReadOnly, errors.Unwrap(err))
		}
	}
	return err
}

// creations bounds how often an update makes the file, only to find none.
const creations = 100

// createAndUpdate is Update on a file that may not exist.
func (f *File) createAndUpdate(ctx context.Context, edit func(*Tx) error) error {
	created, stored := false, false
	defer func() {
		if created && !stored {
			f.removeIfUnused(ctx)
		}
	}()
	for attempt := 0; ; attempt++ {
		var started *Tx
		err := f.Update(ctx, false, func(tx *Tx) error {
			started = tx
			return edit(tx)
		})
		if started != nil || !errors.Is(err, fs.ErrNotExist) || attempt == creations {
			stored = err == nil && started.changed()
			return err
		}
		err = atomicfile.Create(f.Location(), func(draft *os.File) error { return newTx(ctx, draft).commit() })
		created = err == nil || errors.Is(err, atomicfile.ErrUnconfirmed)
		switch {
		case err == nil || errors.Is(err, fs.ErrExist):
		case created:
			return fmt.Errorf("%w: its directory could not be synced", errWrite)
		default:
			return err
		}
	}
}

// removeIfUnused removes a file in which nobody has stored anything.
func (f *File) removeIfUnused(ctx context.Context) {
	f.Impatient(time.Second).transact(context.WithoutCancel(ctx), true, Version, func(tx *Tx) error {
		if !tx.Unused() {
			return nil
		}
		tx.unmap()
		return atomicfile.Remove(f.Location())
	})
}

// showing returns the function by which an update on the marked commit says
// whether it surely has the turn.
func (d *disk) showing(mark *Mark) func(held bool) {
	return func(held bool) {
		if held {
			d.held.Store(mark)
		} else {
			d.held.CompareAndSwap(mark, nil)
		}
	}
}

func (d *disk) at(m *Mark) bool {
	// Nobody sees an update before its turn ends, so questions need not wait for the disk.
	if held := d.held.Load(); held != nil {
		return held.equal(m)
	}
	return d.window.shows(d.path, m)
}

func (d *disk) release() { d.window.close() }
