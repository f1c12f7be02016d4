package snapshot

import (
	"context"
	"errors"
	"io/fs"
	"iter"
	"time"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/store"
)

// A version is a revision with the stamp of its text, which tells it from the
// revision of that number in a file that takes this one's place.
type version struct {
	revision int64
	text     uint64
	errors   string // of a folder, in the place of the others
}

// copyTime is how long a file may be unreadable before a watch fails, since a
// program may be copying another over it.
const copyTime = 2 * time.Second

// Watch yields the present revision and then each that it finds in its place, and
// last the error that ends it. A knowledge base that does not exist is at 0.
func (s *Source) Watch(ctx context.Context) iter.Seq2[int64, error] {
	return func(yield func(int64, error) bool) {
		last := version{revision: -1}
		var unreadableSince time.Time
		for {
			now, mark, err := s.version(ctx)
			unreadable := errors.Is(err, store.ErrNotDatabase) || errors.Is(err, store.ErrDamaged)
			if !unreadable {
				unreadableSince = time.Time{}
			} else if unreadableSince.IsZero() {
				unreadableSince = time.Now()
			}
			switch {
			case errors.Is(err, locks.ErrBusy):
			case errors.Is(err, fault.ErrSource):
				if now.errors = err.Error(); now != last && !yield(0, err) {
					return
				}
				last = now
			case unreadable && last.revision >= 0 && time.Since(unreadableSince) < copyTime:
			case err != nil:
				yield(0, err)
				return
			case now != last:
				last = now
				if !yield(now.revision, nil) {
					return
				}
			}
			s.await(ctx, mark)
		}
	}
}

// await returns when there may be a new version. The files of a folder change without a commit.
func (s *Source) await(ctx context.Context, mark *store.Mark) {
	if s.DB.Folder != nil {
		mark = nil
	}
	s.DB.File.Await(ctx, mark)
}

// version returns the latest version, and the mark of its commit unless there is no file.
func (s *Source) version(ctx context.Context) (now version, mark *store.Mark, err error) {
	if s.Invalid != nil {
		return now, nil, s.Invalid
	}
	if s.DB.Folder != nil && !s.DB.closed.Load() {
		if err := s.DB.Folder.Glance(ctx); err != nil {
			return now, nil, err
		}
	}
	err = s.DB.view(ctx, func(tx *store.Tx) error {
		if b := tx.Base(s.Name); b != nil {
			now = version{revision: b.Revision, text: b.Text}
		}
		mark = tx.Mark()
		return nil
	})
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return now, mark, err
}
