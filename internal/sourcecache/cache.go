// Package sourcecache keeps a database equal to a source folder, in both directions.
//
// The files are the truth. Before a call, [Cache.Look] compares them with the state that
// the database was made from, and syncs it if they differ. An edit writes the files first
// and commits second, so whatever is cut short, the next look puts right.
package sourcecache

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/folder"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// Name is that of the knowledge base which a source holds.
const Name = "main"

const databaseName, stateName = "cache.db", "state"

// A Cache is a source with its database. It is safe for concurrent use.
type Cache struct {
	Dir  string      // as the user named it, for messages
	File *store.File // in memory if nothing may be written in the folder

	// Sync makes the knowledge base hold what the files say.
	Sync func(context.Context, *format.Document, format.Report) error

	path   string       // of the folder, absolute
	home   *folder.Home // nil if the database is in memory
	limits work.Limits
	wait   time.Duration

	turn chan struct{} // without a home, holds a value in the place of its lock

	mutex  sync.Mutex // guards what follows
	state  state      // without a home
	failed outcome    // of the last files that had errors, which need not be found again
	looked outcome    // of the last look
	placed located
}

// An outcome is what was found in the files at some time.
type outcome struct {
	state
	began time.Time
	err   error
}

// guarded returns the value of a field under the mutex.
func guarded[T any](c *Cache, field *T) T {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return *field
}

func setGuarded[T any](c *Cache, field *T, value T) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	*field = value
}

// A state says what the database was made from.
type state struct {
	Listing string // a digest; empty unless it is sure to change with any save
	Content string // a digest
	Stamp   uint64 // of the revision
}

const stateFormat = "%q %q %d\n"

// Open returns the cache of the source in dir. It reads no file of the source yet.
func Open(dir string, policy locks.Policy, limits work.Limits) (*Cache, error) {
	info, err := os.Stat(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fault.New(errors.Join(fault.ErrNotFound, fs.ErrNotExist), "there is no folder %s; an empty one is an empty source", dir)
	case err != nil:
		return nil, err
	case !info.IsDir():
		return nil, fault.Invalid("%s is a file, and a source is a folder of *%s files", dir, folder.Extension)
	}
	c := &Cache{Dir: dir, limits: limits, wait: policy.Wait, turn: make(chan struct{}, 1)}
	if c.path, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	if !policy.ReadOnly {
		if home, err := folder.MakeHome(c.path, policy.Wait); err == nil {
			c.home, c.File = home, store.Open(home.Path(databaseName), policy)
			return c, nil
		}
	}
	policy.ReadOnly = false
	c.File = store.OpenMemory(policy)
	return c, nil
}

// IsReadOnly reports whether the folder takes no edits.
func (c *Cache) IsReadOnly() bool { return c.home == nil }

type (
	sinceKey  struct{}
	insideKey struct{}
)

// Since returns a context for one command or request. Its calls share one comparison of the
// files with the database, for up to freshFor.
func Since(ctx context.Context) context.Context {
	return context.WithValue(ctx, sinceKey{}, time.Now())
}

// freshFor is how long a look serves a command that goes on, or any number of watchers.
const freshFor = 200 * time.Millisecond

// inTurn calls f while no other call of any process syncs or edits. The turn is nil without
// a home. In the context of f, a look does nothing.
func (c *Cache) inTurn(ctx context.Context, f func(context.Context, *folder.Turn) error) error {
	inside := context.WithValue(ctx, insideKey{}, c)
	if c.home != nil {
		turn, err := c.home.Lock(ctx)
		if err != nil {
			return err
		}
		defer turn.End()
		return f(inside, turn)
	}
	select {
	case c.turn <- struct{}{}:
		defer func() { <-c.turn }()
		return f(inside, nil)
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// Look makes the database say what the files do. Errors in those are a [fault.ErrSource].
func (c *Cache) Look(ctx context.Context) error {
	since := time.Now()
	if start, isShared := ctx.Value(sinceKey{}).(time.Time); isShared {
		since = since.Add(-min(since.Sub(start), freshFor))
	}
	return c.lookSince(ctx, since, false)
}

// Glance is Look for a watcher. It can do with a recent look, and gives an editor or git
// the time to finish.
func (c *Cache) Glance(ctx context.Context) error {
	return c.lookSince(ctx, time.Now().Add(-freshFor), true)
}

func (c *Cache) lookSince(ctx context.Context, since time.Time, isPatient bool) error {
	if ctx.Value(insideKey{}) == c {
		return nil
	}
	if last := guarded(c, &c.looked); last.began.After(since) {
		return last.err
	}
	began := time.Now()
	err := c.look(ctx, isPatient)
	if err == nil || errors.Is(err, fault.ErrSource) {
		setGuarded(c, &c.looked, outcome{began: began, err: err})
	}
	return err
}

func (c *Cache) look(ctx context.Context, isPatient bool) error {
	known, failed := c.loadState(), guarded(c, &c.failed)
	listing, err := folder.List(c.path)
	if err == nil && !folder.IsBeingWritten(c.path) {
		switch digest := listing.Digest(); {
		case digest == failed.Listing:
			return failed.err
		case digest == known.Listing && known.Stamp == c.stamp(ctx):
			return nil
		case isPatient:
			folder.AwaitQuiet(ctx, listing)
		}
	}
	return c.inTurn(ctx, func(ctx context.Context, turn *folder.Turn) error {
		_, _, err := c.refresh(ctx, turn, listing)
		return err
	})
}

// stamp returns that of the revision in the database, or 0 if there is none to be had.
func (c *Cache) stamp(ctx context.Context) uint64 {
	stamp, _ := c.readStamp(ctx)
	return stamp
}

func (c *Cache) readStamp(ctx context.Context) (stamp uint64, err error) {
	err = c.File.View(ctx, func(tx *store.Tx) error {
		if b := tx.Base(Name); b != nil {
			stamp = b.Text
		}
		return nil
	})
	return stamp, err
}

// read returns the files, and the state of a database that is made from them.
func (c *Cache) read(ctx context.Context, turn *folder.Turn, listing *folder.Listing) (files []folder.File, now state, err error) {
	const coarsestClock = 3 * time.Second
	tick := folder.Tick(time.Now().Add(-coarsestClock).UnixNano())
	if turn == nil {
		files, listing, err = folder.ReadWhole(ctx, c.path, c.wait)
	} else if tick, err = turn.Now(); err == nil {
		files, listing, err = folder.Read(c.path, listing)
	}
	if err != nil {
		return nil, state{}, Failure(diagnostic.At(diagnostic.Place{}, err))
	}
	if now.Content = folder.Digest(files); listing.Precedes(tick) {
		now.Listing = listing.Digest()
	}
	return files, now, nil
}

// refresh reads the files, and syncs the database unless it was made from the same.
func (c *Cache) refresh(ctx context.Context, turn *folder.Turn, earlier *folder.Listing) ([]folder.File, state, error) {
	files, now, err := c.read(ctx, turn, earlier)
	if err != nil {
		return nil, now, err
	}
	known, failed := c.loadState(), guarded(c, &c.failed)
	switch now.Stamp = c.stamp(ctx); {
	case now.Content == failed.Content:
		err = failed.err
	case now.Content != known.Content || now.Stamp != known.Stamp:
		if err = c.sync(ctx, files); turn != nil && isUnusable(err) {
			os.Remove(turn.Path(databaseName))
			err = c.sync(ctx, files)
		}
		if err == nil {
			now.Stamp, err = c.readStamp(ctx)
		}
	}
	if errors.Is(err, fault.ErrSource) {
		setGuarded(c, &c.failed, outcome{state: now, err: err})
	} else if err == nil && now != known {
		c.saveState(now)
	}
	return files, now, err
}

func isUnusable(err error) bool {
	return errors.Is(err, store.ErrDamaged) || errors.Is(err, store.ErrNotDatabase) || errors.Is(err, store.ErrVersion)
}

func (c *Cache) sync(ctx context.Context, files []folder.File) error {
	var d *format.Document
	var report format.Report
	var err error
	if stopped := work.Run(ctx, c.limits, func(job *work.Job) { d, report, err = format.ReadSource(job, c.Dir, files) }); stopped != nil {
		return stopped
	}
	if err == nil {
		err = c.Sync(ctx, d, report)
	}
	if len(diagnostic.Of(err)) > 0 || errors.Is(err, fault.ErrInconsistent) {
		return Failure(err)
	}
	return err
}

// Failure returns the errors in the files of a source as one [fault.ErrSource], with a line for each.
func Failure(err error) error {
	diagnostic.AddColumns(err)
	return fault.New(fault.ErrSource, "the source has %s:\n%w", fault.Counted(max(1, len(diagnostic.Of(err))), "error"), err)
}

// loadState ignores errors, as saveState does. The state only saves work: if it is lost or
// torn, the next look syncs.
func (c *Cache) loadState() (s state) {
	if c.home == nil {
		return guarded(c, &c.state)
	}
	if text, err := os.ReadFile(c.home.Path(stateName)); err == nil {
		fmt.Sscanf(string(text), stateFormat, &s.Listing, &s.Content, &s.Stamp)
	}
	return s
}

func (c *Cache) saveState(s state) {
	if c.home == nil {
		setGuarded(c, &c.state, s)
		return
	}
	os.WriteFile(c.home.Path(stateName), fmt.Appendf(nil, stateFormat, s.Listing, s.Content, s.Stamp), 0o666)
}
