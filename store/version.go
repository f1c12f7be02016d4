package store

import (
	"context"
	"encoding/binary"
	"fmt"
	"os"

	"github.com/kbase/kbase/internal/system/atomicfile"
	"github.com/kbase/kbase/store/internal/tree"
)

// Version is the newest file format, which a new file has. This build reads and writes
// all up to it, and leaves an older file in its format for as long as that can hold the
// content, so that earlier releases can share it.
const Version = 3

const oldestVersion = 1

func formatRecord(version int) []byte {
	return tree.Seal(formatKey, binary.BigEndian.AppendUint32(nil, uint32(version)))
}

// format returns the oldest format that has every table which the knowledge base
// has ever used. An empty table counts, since the journal refers to it.
func (h *Header) format() int {
	format := max(oldestVersion, h.Needs)
	for _, t := range h.tables() {
		if !h.relation(t).IsZero() {
			format = max(format, t.format)
		}
	}
	return format
}

// Version returns the file's format, even one that this build cannot read.
func (f *File) Version(ctx context.Context) (version int, err error) {
	err = f.transact(ctx, false, anyVersion, func(tx *Tx) error {
		version = tx.version
		return nil
	})
	return version, err
}

// Version returns the format that the file had when the transaction began.
func (tx *Tx) Version() int { return tx.version }

// Format returns the format that the file has after the commit. Saving a knowledge
// base raises it to what that needs.
func (tx *Tx) Format() int { return max(tx.format, tx.version) }

// Unused reports whether nothing was ever stored in the file.
func (tx *Tx) Unused() bool { return tx.root.Commits == 0 }

// KeepCopy writes the file as it was when the transaction began to a new one, with the
// same permissions.
func (tx *Tx) KeepCopy(path string) error {
	err := atomicfile.Create(path, func(draft *os.File) error {
		if info, err := tx.file.Stat(); err == nil {
			draft.Chmod(info.Mode().Perm()) // some file systems have no permissions
		}
		return tx.copyTo(draft)
	})
	if err != nil {
		return fmt.Errorf("the backup before migrating failed: %w", err)
	}
	return nil
}

// Upgrade calls convert on a file of a format older than target, and commits what
// it saved together with the new format. It returns the old format.
func (f *File) Upgrade(ctx context.Context, target int, convert func(*Tx) error) (version int, err error) {
	err = f.transact(ctx, true, target, func(tx *Tx) error {
		version, tx.format = tx.version, target
		if version == target {
			return nil
		}
		if err := convert(tx); err != nil {
			return err
		}
		return tx.commit()
	})
	return version, err
}
