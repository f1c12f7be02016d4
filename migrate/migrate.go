// Package migrate brings a database from an older file format to a newer one.
// Programs reach it through query.Migrate, and through an edit that stores what
// the older format cannot hold. It is no part of kbase's API.
//
// A new format raises store.Version, appends its step to steps, and adds a file
// of that format to testdata, where a test opens every one.
package migrate

import (
	"context"
	"fmt"
	"os"

	"github.com/kbase/kbase/store"
)

// A step converts a knowledge base to the next format. It can read and edit its
// tables and artifacts, and what it does is no revision.
type step func(*store.Base) error

// steps[i] leads from format i+1 to i+2.
var steps = [store.Version - 1]step{
	// Format 2 adds tables, which start empty.
	func(*store.Base) error { return nil },
	// Format 3 adds a table, and encodings that no earlier item has.
	func(*store.Base) error { return nil },
}

// A Report says what was done. Backup is the path of the file as it was.
type Report struct {
	From, To int
	Backup   string
}

// Run copies the file and then takes all the steps that it needs in one transaction.
func Run(ctx context.Context, file *store.File) (from int, backup string, err error) {
	return run(ctx, file, steps[:])
}

func run(ctx context.Context, file *store.File, steps []step) (from int, backup string, err error) {
	target := len(steps) + 1
	from, err = file.Version(ctx)
	if err != nil || from == target {
		return from, "", err // a current file need not be writable
	}
	from, err = file.Upgrade(ctx, target, func(tx *store.Tx) (err error) {
		backup, err = convert(ctx, file, tx, steps)
		return err
	})
	return from, backup, err
}

// AsNeeded upgrades the file within tx, if what was saved there needs a newer
// format. So the upgrade and the edit that calls for it are one commit, and no
// other writer comes between them. It returns nil if the format stays, or if the
// file is new.
func AsNeeded(ctx context.Context, file *store.File, tx *store.Tx) (*Report, error) {
	if tx.Format() == tx.Version() || tx.Unused() {
		return nil, nil
	}
	backup, err := convert(ctx, file, tx, steps[:])
	if err != nil {
		return nil, err
	}
	return &Report{tx.Version(), tx.Format(), backup}, nil
}

// convert takes the steps up to the format of tx, and copies the file as it was.
func convert(ctx context.Context, file *store.File, tx *store.Tx, steps []step) (backup string, err error) {
	for _, h := range tx.Headers() {
		b := tx.Base(h.Name)
		for version := tx.Version(); version < tx.Format(); version++ {
			if err := steps[version-1](b); err != nil {
				return "", fmt.Errorf("from format %d to %d: %w", version, version+1, err)
			}
		}
		tx.Save(b)
	}
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	backup = freePath(fmt.Sprintf("%s.format-%d", file.Location(), tx.Version()))
	return file.Path() + backup[len(file.Location()):], tx.KeepCopy(backup)
}

// freePath returns a path for a backup that overwrites no earlier one.
func freePath(stem string) string {
	path := stem + ".bak"
	for n := 2; ; n++ {
		if _, err := os.Lstat(path); err != nil {
			return path
		}
		path = fmt.Sprintf("%s.%d.bak", stem, n)
	}
}
