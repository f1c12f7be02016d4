package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/kbase/kbase/internal/system/atomicfile"
	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/store/internal/damage"
	"github.com/kbase/kbase/store/internal/tree"
)

// Backup verifies the last commit and copies it to path, in the place of any
// earlier database there.
func (f *File) Backup(ctx context.Context, path string) error {
	if err := f.mayReplace(ctx, path); err != nil {
		return err
	}
	fill := func(draft *os.File) error {
		if err := f.View(ctx, func(tx *Tx) error { return tx.copyTo(draft) }); err != nil {
			return err
		}
		// Verifying the copy, not the original, keeps no writer waiting.
		return f.Name(Open(draft.Name(), f.policy).turn(ctx, false, func(tx *Tx) error {
			if err := tx.begin(Version); err != nil {
				return err
			}
			return tx.Check()
		}))
	}
	// Others may be using the file at path, as when a backup is restored.
	return atomicfile.ReplaceGuarded(path, fill, func(draft string) (func(), error) {
		old, _, err := locks.Open(ctx, path, true, f.policy.Wait)
		if errors.Is(err, fs.ErrPermission) {
			old, _, err = locks.Open(ctx, path, false, f.policy.Wait)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		done, err := locks.HandOver(old, path, draft)
		if err != nil {
			locks.Close(old)
			return nil, err
		}
		return func() {
			done()
			locks.Close(old)
		}, nil
	})
}

// mayReplace says why a backup must not take the place of what is at path.
func (f *File) mayReplace(ctx context.Context, path string) error {
	target, err := os.Stat(path)
	if err != nil {
		return nil
	}
	if d, onDisk := f.medium.(*disk); onDisk {
		if source, err := os.Stat(d.path); err == nil && os.SameFile(source, target) {
			return fmt.Errorf("%s is the database itself; name another file", path)
		}
	}
	if _, err := Open(path, f.policy).Version(ctx); err != nil && !errors.Is(err, errEmpty) {
		return fmt.Errorf("a backup replaces only an earlier one: %w", err)
	}
	return nil
}

func (tx *Tx) copyTo(draft *os.File) error {
	if tx.memory != nil {
		saved := newTx(tx.ctx, draft)
		saved.root, saved.writes, saved.format = tx.root, tx.memory.records(), tx.version
		return saved.commit()
	}
	_, err := draft.Write(tx.data[:tx.pages.Used()])
	return err
}

// Compact rewrites the database without free pages and stale artifacts, and returns
// its size before and after. Whoever waits for a turn gets it at the new file.
func (f *File) Compact(ctx context.Context) (before, after int64, err error) {
	err = f.transact(ctx, true, Version, func(old *Tx) error {
		before = int64(old.size())
		tx := newTx(ctx, nil)
		tx.root.Commits, tx.format = old.root.Commits, old.version
		for _, h := range old.Headers() {
			tx.Save(tx.repack(old.Base(h.Name)))
		}
		old.unmap()
		if old.memory != nil {
			old.memory.replace(tx)
			after = int64(old.memory.size)
			return nil
		}
		fill := func(draft *os.File) error {
			tx.file = draft
			return tx.commit()
		}
		return atomicfile.ReplaceGuarded(f.Location(), fill, func(draft string) (func(), error) {
			if info, err := os.Stat(draft); err == nil {
				after = info.Size()
			}
			return locks.HandOver(old.file, f.Location(), draft)
		})
	})
	return before, after, err
}

// repack returns a copy of another file's knowledge base with full nodes.
func (tx *Tx) repack(old *Base) *Base {
	b := &Base{Header: old.Header, tx: tx, nodes: &tree.Space{Context: tx.ctx}}
	b.Bucket, b.Artifacts = tx.newBucket(), nil
	for _, root := range b.trees() {
		*root = b.nodes.Build(old.nodes.Scan(*root, nil))
	}
	for _, a := range old.Artifacts {
		if old.Fresh(&a) {
			damage.Of(func() { b.PutArtifact(a, old.ReadArtifact(&a)) }) // a damaged one is left behind
		}
	}
	return b
}
