// Package folder reads the files of a source, notices when they change, and replaces
// several of them as one step. It knows nothing of what they say.
package folder

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Extension ends the name of each file of a source.
const Extension = ".rules"

// An entry is a file with all that a save changes about it.
type entry struct {
	path string // from the folder, with slashes
	version
}

// A Listing has the files of a folder at one moment, in the order of their paths.
type Listing struct {
	dir     string
	entries []entry
}

// List finds the files of a source. It follows links, and takes a file that several paths
// lead to only once. It skips hidden folders and files, such as an editor's lock.
func List(dir string) (*Listing, error) {
	w := walker{Listing: Listing{dir: dir}}
	err := w.walk("")
	if err == nil && len(w.links) > 0 {
		err = w.followLinks()
	}
	if err != nil {
		return nil, err
	}
	slices.SortFunc(w.entries, func(a, b entry) int { return strings.Compare(a.path, b.path) })
	return &w.Listing, nil
}

type walker struct {
	Listing
	folders []string // those that were walked, each with a slash unless it is the top
	links   []string
	met     map[string]bool // real paths, once a link is followed
}

func (l *Listing) full(path string) string { return filepath.Join(l.dir, filepath.FromSlash(path)) }

func (w *walker) walk(prefix string) error {
	if !w.isNew(prefix) {
		return nil
	}
	d, err := os.Open(w.full(prefix))
	if err != nil {
		return err
	}
	defer d.Close()
	found, err := d.ReadDir(-1)
	if err != nil {
		return err
	}
	w.folders, w.entries = append(w.folders, prefix), slices.Grow(w.entries, len(found))
	for _, e := range found {
		switch path := prefix + e.Name(); {
		case e.Name()[0] == '.':
		case e.IsDir():
			err = w.walk(path + "/")
		case e.Type()&fs.ModeSymlink != 0:
			w.links = append(w.links, path)
		case strings.HasSuffix(path, Extension):
			err = w.add(path, d, e.Name())
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) { // or it has just gone
			return err
		}
	}
	return nil
}

func (w *walker) add(path string, in *os.File, name string) error {
	v, isRegular, err := versionOf(in, name)
	switch {
	case err != nil:
		return &fs.PathError{Op: "stat", Path: w.full(path), Err: err}
	case !isRegular:
		return fmt.Errorf("%s is not a regular file", w.full(path))
	case w.isNew(path):
		w.entries = append(w.entries, entry{path, v})
	}
	return nil
}

// isNew reports whether no path that was taken before leads to the same place.
func (w *walker) isNew(path string) bool {
	if w.met == nil {
		return true
	}
	real, _ := resolve(w.full(path))
	isNew := !w.met[real]
	w.met[real] = true
	return isNew
}

func resolve(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(path)
}

// followLinks comes last, so that a file is known by its own path where it has one.
func (w *walker) followLinks() error {
	top, err := resolve(w.dir)
	if err != nil {
		return err
	}
	w.met = map[string]bool{}
	for _, path := range slices.Concat(w.folders, w.Paths()) {
		w.met[filepath.Join(top, filepath.FromSlash(path))] = true
	}
	for len(w.links) > 0 {
		path := slices.Min(w.links)
		w.links = slices.DeleteFunc(w.links, func(link string) bool { return link == path })
		if err := w.follow(path, top); err != nil {
			return err
		}
	}
	return nil
}

func (w *walker) follow(path, top string) error {
	real, err := resolve(w.full(path))
	if info, _ := os.Stat(real); err == nil && info != nil && info.IsDir() {
		if _, isAbove := within(real, top); isAbove {
			return nil
		}
		return w.walk(path + "/")
	}
	if !strings.HasSuffix(path, Extension) {
		return nil
	}
	if err != nil {
		return fmt.Errorf("the link %s leads to no file", w.full(path))
	}
	d, err := os.Open(filepath.Dir(real))
	if err != nil {
		return err
	}
	defer d.Close()
	return w.add(path, d, filepath.Base(real))
}

// within returns the way from a folder to a path, and whether the path is in that folder.
func within(dir, path string) (string, bool) {
	way, err := filepath.Rel(dir, path)
	return way, err == nil && filepath.IsLocal(way)
}

// Paths returns the path of each file from the folder, with slashes.
func (l *Listing) Paths() []string {
	paths := make([]string, len(l.entries))
	for i, e := range l.entries {
		paths[i] = e.path
	}
	return paths
}

// Digest changes when a file comes, goes or is saved, unless that happens within the
// same tick of the file system's clock as the save before. See [Listing.Precedes].
func (l *Listing) Digest() string {
	all := make([]byte, 0, 64*len(l.entries))
	for _, e := range l.entries {
		all = append(append(all, e.path...), 0)
		for _, n := range [...]int64{e.size, e.modified, e.changed, int64(e.inode)} {
			all = binary.LittleEndian.AppendUint64(all, uint64(n))
		}
	}
	sum := sha256.Sum256(all)
	return hex.EncodeToString(sum[:])
}

// A Tick is a reading of a file system's clock, which may be as coarse as two seconds.
type Tick int64

// Precedes reports whether all files were last changed before a tick. If that tick was read
// before the listing was made, then any later save changes the digest.
func (l *Listing) Precedes(t Tick) bool {
	return !slices.ContainsFunc(l.entries, func(e entry) bool { return e.changed >= int64(t) })
}

// A version tells one state of a file from another.
type version struct {
	size, modified int64
	changed        int64 // unlike modified, no program can set this time back, except on Windows
	inode          uint64
}

// A File is a file of a source, as it was read.
type File struct {
	Path string // from the folder, with slashes
	Text string
}

// Read returns the files of a source and their listing. While another program changes
// several, as git does, it tries again, so as not to mix two states. An earlier listing,
// which may be nil, saves time if it still holds.
func Read(dir string, earlier *Listing) (files []File, listing *Listing, err error) {
	const attempts = 5
	next := earlier
	if next == nil {
		next, err = List(dir)
	}
	for i := 0; i < attempts && next != nil; i++ {
		listing = next
		if files, err = listing.read(); err != nil && !errors.Is(err, fs.ErrNotExist) {
			break
		}
		if next, _ = List(dir); next != nil && slices.Equal(next.entries, listing.entries) {
			break
		}
	}
	return files, listing, err
}

func (l *Listing) read() ([]File, error) {
	files := make([]File, len(l.entries))
	var buffer []byte
	for i, e := range l.entries {
		var err error
		if buffer, err = readFile(l.full(e.path), slices.Grow(buffer[:0], int(e.size)+1)); err != nil {
			return nil, err
		}
		files[i] = File{e.path, string(buffer)}
	}
	return files, nil
}

// Digest changes when a path or a byte does.
func Digest(files []File) string {
	h := sha256.New()
	var buffer []byte
	for _, f := range files {
		buffer = append(fmt.Appendf(buffer[:0], "%s\x00%d\x00", f.Path, len(f.Text)), f.Text...)
		h.Write(buffer)
	}
	return hex.EncodeToString(h.Sum(nil))
}

// AwaitQuiet returns once the files have stood still for a moment, or after a second. An
// editor may empty a file before it writes it, and git changes one file after another.
func AwaitQuiet(ctx context.Context, l *Listing) {
	const moment, attempts = 25 * time.Millisecond, 40
	for i := 0; i < attempts && ctx.Err() == nil; i++ {
		time.Sleep(moment)
		next, err := List(l.dir)
		if err != nil || slices.Equal(next.entries, l.entries) {
			return
		}
		l = next
	}
}
