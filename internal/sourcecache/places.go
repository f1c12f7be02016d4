package sourcecache

import (
	"context"

	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/folder"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/rewrite"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// Places says where the parts of one revision stand in the files.
type Places struct {
	*editor.Places
	Names *names.Table
	Stamp uint64 // of the revision
}

// located has the places in the files of some content.
type located struct {
	*Places
	content string
}

// Places returns where everything stands in the files as they are now.
func (c *Cache) Places(ctx context.Context) (places *Places, err error) {
	if err := c.Look(ctx); err != nil {
		return nil, err
	}
	if last, now := guarded(c, &c.placed), c.loadState(); last.Places != nil && last.content == now.Content && last.Stamp == now.Stamp {
		return last.Places, nil
	}
	err = c.Edit(ctx, true, func(ctx context.Context, e *Edit) error {
		var stored *format.Document
		err := c.File.View(ctx, func(tx *store.Tx) error {
			if b := tx.Base(Name); b != nil && b.Text == e.state.Stamp {
				stored = editor.Document(b)
				return nil
			}
			return errBypassed()
		})
		if err != nil {
			return err
		}
		return work.Run(ctx, c.limits, func(job *work.Job) {
			places = &Places{rewrite.Locate(job, c.Dir, e.files, stored), stored.Attributes, e.state.Stamp}
			setGuarded(c, &c.placed, located{places, e.state.Content})
		})
	})
	return places, err
}

// Paths returns those of the files, from the folder and with slashes.
func (c *Cache) Paths() []string {
	listing, err := folder.List(c.path)
	if err != nil {
		return []string{}
	}
	return listing.Paths()
}
