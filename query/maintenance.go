package query

import (
	"context"
	"errors"
	"io/fs"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/migrate"
	"github.com/kbase/kbase/store"
)

// Check reads the whole file. It verifies every checksum, the indexes against what they
// index, the journal and the caches, and returns all damage found. Damage is an
// [ErrDamaged], and a missing file an [ErrNotFound].
func (db *DB) Check(ctx context.Context) error {
	return db.data.View(ctx, func(tx *store.Tx) error { return tx.Check() })
}

// Backup writes a verified copy of the last commit to path, while others go on
// using the file. It replaces an earlier backup, but no other kind of file.
//
// If path is the database or some other kind of file, it fails and leaves that alone.
// Damage is an [ErrDamaged]. After an Open with [DryRun] it is an [ErrInvalid].
func (db *DB) Backup(ctx context.Context, path string) error {
	if db.settings.dryRun {
		return errNoDryRun("a backup")
	}
	if err := db.data.Look(ctx); err != nil {
		return err
	}
	return db.data.Use(func(f *store.File) error { return f.Backup(ctx, path) })
}

// Compact rewrites the file without its free space and stale artifacts, and returns its
// size in bytes before and after. Others wait, and lose nothing. After an Open with
// [ReadOnly] it is an [ErrReadOnly], and with [DryRun] an [ErrInvalid].
func (db *DB) Compact(ctx context.Context) (before, after int64, err error) {
	if err := db.mayWrite(db.settings, "compacting"); err != nil {
		return 0, 0, err
	}
	if err := db.data.Look(ctx); err != nil {
		return 0, 0, err
	}
	err = db.data.Use(func(f *store.File) error {
		before, after, err = f.Compact(ctx)
		return err
	})
	return before, after, err
}

// mayWrite refuses a change that has no dry run, if the options forbid changes.
func (db *DB) mayWrite(s settings, change string) error {
	switch {
	case s.readOnly:
		return db.errReadOnly()
	case s.dryRun:
		return errNoDryRun(change)
	}
	return nil
}

func errNoDryRun(change string) error {
	return fault.Invalid("%s has no dry run, so nothing is done", change)
}

func (db *DB) errReadOnly() error { return db.data.File.Name(ErrReadOnly) }

// A Migration reports what [Migrate] did.
type Migration struct {
	From   int    `json:"from"`
	To     int    `json:"to"`
	Backup string `json:"backup,omitempty"` // the file as it was; empty if it had the current format
}

// Migrate brings the file at path to [FileFormat] in one transaction, after
// copying it. It takes [Wait]. It fails like [Open], with [ErrNotFound] if there is no
// file, with [ErrReadOnly] under [ReadOnly], and with [ErrInvalid] under [DryRun].
func Migrate(ctx context.Context, path string, options ...Option) (Migration, error) {
	m := Migration{To: FileFormat}
	db, err := unopened(path, new(settings).taking(options, "Wait"))
	if err == nil {
		err = db.mayWrite(db.settings, "migrating")
	}
	if err != nil {
		return m, err
	}
	err = db.data.Use(func(f *store.File) (err error) {
		m.From, m.Backup, err = migrate.Run(ctx, f)
		return err
	})
	return m, err
}

// A Salvaged says what [Salvage] saved of one knowledge base.
type Salvaged struct {
	Name     string   `json:"name"`
	Kind     Kind     `json:"kind"`
	Revision int64    `json:"revision"` // that was read
	Saved    int      `json:"saved"`    // rules or objects
	Total    int      `json:"total"`    // that it had
	Lost     []string `json:"lost"`     // for people
}

// Salvage writes all that can be read of a damaged file to a new one. A knowledge
// base that is whole keeps its history. It leaves the damaged file as it is.
//
// It takes [Wait]. It fails with [ErrExists] if there is a file at to, with [ErrDamaged]
// or [ErrNotDatabase] if nothing can be saved, and with [ErrInvalid] under [DryRun].
func Salvage(ctx context.Context, damaged, to string, options ...Option) ([]Salvaged, error) {
	db, err := unopened(damaged, new(settings).taking(options, "Wait"))
	if err != nil {
		return nil, err
	}
	if db.settings.dryRun {
		return nil, errNoDryRun("salvaging")
	}
	var found []store.Salvaged
	err = db.data.Use(func(f *store.File) (err error) {
		found, err = f.Salvage(ctx, to)
		return err
	})
	if errors.Is(err, fs.ErrExist) {
		return nil, fault.New(ErrExists, "%s exists; salvage needs a new file", to)
	}
	if err != nil {
		return nil, err
	}
	saved := make([]Salvaged, len(found))
	for i, s := range found {
		saved[i] = Salvaged{s.Name, kindOf(&store.Header{Kind: s.Kind}), s.Revision, s.Saved, s.Total, append([]string{}, s.Losses...)}
	}
	return saved, nil
}
