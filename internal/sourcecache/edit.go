package sourcecache

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/folder"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/rewrite"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// An Edit is one edit of the database on its way into the files.
type Edit struct {
	cache   *Cache
	turn    *folder.Turn
	state   state
	files   []folder.File
	changes []folder.Change
	after   []folder.File
	written bool
}

// Edit calls edit with the database up to date, and while no other edit can begin.
func (c *Cache) Edit(ctx context.Context, isDry bool, edit func(context.Context, *Edit) error) error {
	if c.home == nil && !isDry {
		return fault.New(store.ErrReadOnly, "the source %s is read-only", c.Dir)
	}
	return c.inTurn(ctx, func(ctx context.Context, turn *folder.Turn) (err error) {
		e := &Edit{cache: c, turn: turn}
		defer setGuarded(c, &c.looked, outcome{})
		if e.files, e.state, err = c.refresh(ctx, turn, nil); err != nil {
			return err
		}
		switch err = edit(ctx, e); {
		case !e.written:
		case err == nil:
			c.saveState(state{Content: folder.Digest(e.after), Stamp: c.stamp(ctx)})
		case !errors.Is(err, store.ErrUnconfirmed) && turn.Write(folder.Reversed(e.changes)) != nil:
			return fault.New(store.ErrUnconfirmed, "the files have the edit, but their cache failed: %v", err)
		}
		return err
	})
}

func errBypassed() error {
	return fault.New(fault.ErrConflict, "the cache was edited without its source; try again")
}

// Plan works out the changes of the files that an edit of the database calls for. New
// items go into the named file, if any. undone is the entry that the edit takes back, or nil.
//
// It reads the changed files back, and refuses the edit unless they say just what it wants.
func (e *Edit) Plan(ctx context.Context, edit store.Edit, into string, undone *store.Entry) error {
	if edit.After.Kind == store.Context {
		return fault.Invalid("a source holds rules and examples, and no context")
	}
	if edit.Before.Text != e.state.Stamp {
		return errBypassed()
	}
	into, err := e.cache.inside(into)
	if err != nil {
		return err
	}
	var failure error
	err = work.Run(ctx, e.cache.limits, func(job *work.Job) {
		wanted, isRestored := editor.Document(edit.After), false
		readme, _ := e.cache.beside(folder.Readme) // one that cannot be read is left alone
		if undone != nil {
			e.changes, isRestored = restore(append(slices.Clip(e.files), readme), undone.Source)
		}
		if !isRestored {
			attributes, examples := renames(edit)
			e.changes = rewrite.Changes(job, e.files, rewrite.Edit{Before: editor.Document(edit.Before), After: wanted, Attributes: attributes, Examples: examples, Into: into})
			e.changes = append(e.changes, relinked(readme, edit, attributes, examples)...)
		}
		isReadme := func(c folder.Change) bool { return c.Path == readme.Path }
		e.after, _ = folder.Apply(e.files, slices.DeleteFunc(slices.Clone(e.changes), isReadme))
		failure = e.readBack(job, edit.After, wanted)
	})
	if undone == nil {
		edit.After.MarkSource(record(e.changes))
	}
	return errors.Join(err, failure)
}

// readBack also gives b the order and the grouping of the files, so that the next sync
// finds nothing to do.
func (e *Edit) readBack(job *work.Job, b *store.Base, wanted *format.Document) error {
	fresh := &editor.Editor{Base: b.Scratch()}
	d, _, err := format.ReadSource(job, e.cache.Dir, e.after)
	if err == nil {
		err = fresh.Load(editor.Source{Document: d})
	}
	if err != nil {
		return fault.Invalid("the files cannot hold this edit, so nothing is stored: %v", err.Error())
	}
	if item := rewrite.Difference(editor.Document(fresh.Base), wanted); item != "" {
		return fault.Invalid("the files cannot hold this edit, so nothing is stored; they would differ in %s", diagnostic.OneLine(diagnostic.Excerpt(item)))
	}
	b.Match(fresh.Base)
	return nil
}

// inside returns the path from the source to a file that is named from there. An absolute
// path, or one that starts with that of the source, will do too.
func (c *Cache) inside(file string) (string, error) {
	if file == "" {
		return "", nil
	}
	from := c.Dir
	if filepath.IsAbs(file) {
		from = c.path
	}
	if way, err := filepath.Rel(from, file); err == nil && filepath.IsLocal(way) {
		file = way
	}
	file = filepath.ToSlash(filepath.Clean(file))
	return file, folder.CheckPath(file)
}

// renames returns the new names of the attributes and examples that have one.
func renames(edit store.Edit) (attributes, examples map[string]string) {
	attributes, examples = map[string]string{}, map[string]string{}
	if edit.After.KeepsNumbers() {
		before, after := edit.Before.AttributeNames(), edit.After.AttributeNames()
		for a := range int32(min(before.Len(), after.Len())) {
			if before.Name(a) != after.Name(a) {
				attributes[before.Name(a)] = after.Name(a)
			}
		}
	}
	names := map[int64]string{}
	for x := range edit.Examples().Removed {
		names[x.ID] = string(x.Name)
	}
	for x := range edit.Examples().Added {
		if old, found := names[x.ID]; found && old != string(x.Name) {
			examples[old] = string(x.Name)
		}
	}
	return attributes, examples
}

// Paths returns those of the files that the plan changes.
func (e *Edit) Paths() (paths []string) {
	for _, c := range e.changes {
		paths = append(paths, filepath.Join(e.cache.Dir, filepath.FromSlash(c.Path)))
	}
	return paths
}

// Write carries out the plan. It is the last step before the commit.
func (e *Edit) Write() error {
	if err := e.turn.Write(e.changes); err != nil {
		return err
	}
	e.written = true
	return nil
}
