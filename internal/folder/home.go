package folder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/kbase/kbase/internal/system/locks"
)

// HomeName names the folder in a source in which kbase keeps its own files.
const HomeName = ".kbase"

// A Home is the folder in a source in which kbase keeps its own files.
type Home struct {
	dir  string // of the source, absolute and without links
	wait time.Duration
}

// MakeHome returns the home of a source, and creates it if it is missing. It fails if
// nothing can be written there. Callers wait that long for its lock.
func MakeHome(dir string, wait time.Duration) (*Home, error) {
	real, err := resolve(dir)
	if err != nil {
		return nil, err
	}
	h := &Home{real, wait}
	return h, h.prepare()
}

// prepare also repairs a home that was removed, as by "git clean".
func (h *Home) prepare() error {
	if err := os.Mkdir(h.Path(""), 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	if info, err := os.Lstat(h.Path("")); err != nil || !info.IsDir() {
		return fmt.Errorf("%s is not a folder", h.Path(""))
	}
	// A link could come with a checkout, and would lead our writes out of the source.
	found, err := os.ReadDir(h.Path(""))
	isIgnored := false
	for _, e := range found {
		if !e.Type().IsRegular() {
			return fmt.Errorf("%s is not a regular file", h.Path(e.Name()))
		}
		if e.Name() == ".gitignore" {
			info, _ := e.Info()
			isIgnored = info != nil && info.Size() > 0
		}
	}
	if err == nil && !isIgnored {
		err = os.WriteFile(h.Path(".gitignore"), []byte("*\n"), 0o666)
	}
	if err != nil {
		return err
	}
	lock, err := os.OpenFile(h.Path("lock"), os.O_RDWR|os.O_CREATE, 0o666)
	if err == nil {
		lock.Close()
	}
	return err
}

// Path returns the path of a file in the home.
func (h *Home) Path(name string) string { return filepath.Join(h.dir, HomeName, name) }

// A Turn is the sole right among kbase's processes to change a source and its home.
type Turn struct {
	*Home
	lock *os.File
}

// Lock waits for a turn. It then finishes or takes back any write that was cut short.
func (h *Home) Lock(ctx context.Context) (*Turn, error) {
	if err := h.prepare(); err != nil {
		return nil, err
	}
	lock, _, err := locks.Open(ctx, h.Path("lock"), true, h.wait)
	if err != nil {
		return nil, err
	}
	t := &Turn{h, lock}
	if err := t.recover(); err != nil {
		t.End()
		return nil, err
	}
	return t, nil
}

// End ends the turn.
func (t *Turn) End() { locks.Close(t.lock) }

// Now reads the clock of the source's file system.
func (t *Turn) Now() (Tick, error) {
	home, err := os.Open(t.Path(""))
	if err != nil {
		return 0, err
	}
	defer home.Close()
	if err := os.WriteFile(t.Path("clock"), []byte("\n"), 0o666); err != nil {
		return 0, err
	}
	v, _, err := versionOf(home, "clock")
	return Tick(v.changed), err
}

// IsBeingWritten reports whether a write to the source in dir is under way, or was cut short.
func IsBeingWritten(dir string) bool {
	for _, name := range [...]string{planName, journalName} {
		if _, err := os.Lstat(filepath.Join(dir, HomeName, name)); err == nil {
			return true
		}
	}
	return false
}

// ReadWhole is like [Read] for a caller without a turn. It does not return a source in
// which kbase has written only some of the files of an edit.
func ReadWhole(ctx context.Context, dir string, wait time.Duration) ([]File, *Listing, error) {
	files, listing, err := Read(dir, nil)
	if !IsBeingWritten(dir) {
		return files, listing, err
	}
	home, err := MakeHome(dir, wait)
	var turn *Turn
	if err == nil {
		turn, err = home.Lock(ctx)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("an edit of %s is unfinished: %w", dir, err)
	}
	defer turn.End()
	return Read(dir, nil)
}
