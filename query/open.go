package query

import (
	"context"
	"errors"
	"io/fs"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/store"
)

// Open returns the database at path. If there is no file, the first edit makes it. A
// relative path stays with the directory that the process is in at this call.
//
// It takes [Wait], and any other option as the default of every call. A file that
// it cannot use is left as it is, and is an [ErrNotDatabase], [ErrVersion] or
// [ErrDamaged]. An empty path is an [ErrInvalid].
func Open(path string, options ...Option) (*DB, error) {
	db, err := unopened(path, options)
	if err != nil {
		return nil, err
	}
	err = db.data.File.Impatient(0).View(context.Background(), func(*store.Tx) error { return nil })
	if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, ErrBusy) {
		return nil, err
	}
	return db, nil
}

// OpenMemory returns a new, empty database that touches no file. It has edits,
// history and caches like any other, and lasts until it is closed. [DB.Backup]
// saves it as a file for [Open] or [OpenFS].
//
// It takes the options of [Open]. The error is always nil.
func OpenMemory(options ...Option) (*DB, error) {
	s := defaults().with(options)
	return s.newDB(store.OpenMemory(s.sharing())), nil
}

// OpenFS returns a read-only database from the file of that name in fsys, such as
// an [embed.FS]. It reads the whole file into memory, once, and uses the artifacts
// that are cached in it. What it derives besides, it keeps in memory.
//
// It takes the options of [Open], and implies [ReadOnly]. It fails like Open, or
// with the error of fsys; a missing file is an [ErrNotFound] too.
func OpenFS(fsys fs.FS, name string, options ...Option) (*DB, error) {
	data, err := fs.ReadFile(fsys, name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fault.New(ErrNotFound, "%w", err)
	}
	if err != nil {
		return nil, err
	}
	s := defaults().with(options).with([]Option{ReadOnly()})
	file := store.OpenImage(name, data, s.sharing())
	if err := file.View(context.Background(), func(*store.Tx) error { return nil }); err != nil {
		return nil, err
	}
	return s.newDB(file), nil
}

// unopened returns a database that Open might refuse.
func unopened(path string, options []Option) (*DB, error) {
	if path == "" {
		return nil, fault.Invalid("the path of a database cannot be empty; OpenMemory gives one without a file")
	}
	s := defaults().with(options)
	return s.newDB(store.Open(path, s.sharing())), nil
}

func (s settings) sharing() locks.Policy { return locks.Policy{Wait: s.wait, ReadOnly: s.readOnly} }

func (s settings) newDB(file *store.File) *DB {
	return &DB{data: snapshot.NewDatabase(file, s.wait), settings: s}
}

// Close frees what db has read and derived, ends every [KB.Watch], and makes later calls
// fail with [ErrClosed]. Edits of a file are durable without it. It returns nil.
func (db *DB) Close() error {
	db.data.Close()
	return nil
}

// Path returns the path of the file. That is ":memory:" after [OpenMemory], and
// the name in the file system after [OpenFS].
func (db *DB) Path() string { return db.data.File.Path() }
