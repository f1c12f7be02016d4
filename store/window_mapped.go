//go:build linux || darwin

package store

import (
	"bytes"
	"runtime/debug"
	"sync"

	"golang.org/x/sys/unix"

	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/store/internal/pages"
)

// A window looks for a mark in a file with one system call. It keeps the file
// mapped, so that every write to it shows in memory, and asks the system only
// whether the path still leads to that file. It holds no lock on the file.
type window struct {
	mutex sync.RWMutex
	file  identity
	data  []byte
	unmap func()
}

// An identity tells a file from any that takes its place. The inode's number is
// not reused while the file is mapped. The time is for overlay file systems: they
// keep the number when they copy a file to write it, and leave a map on the original.
type identity struct {
	device, inode uint64
	size          int64
	changed       unix.Timespec
}

func identify(stat *unix.Stat_t) identity {
	return identity{uint64(stat.Dev), stat.Ino, stat.Size, stat.Ctim}
}

// shows reports whether the file at path has the mark.
func (w *window) shows(path string, m *Mark) bool {
	var stat unix.Stat_t
	if unix.Stat(path, &stat) != nil || stat.Nlink == 0 {
		w.close()
		return false
	}
	if found, sure := w.look(identify(&stat), m); sure {
		return found
	}
	w.open(path)
	return m.inFile(path)
}

// look compares the mark with the map, if that is of the given file.
func (w *window) look(file identity, m *Mark) (found, sure bool) {
	w.mutex.RLock()
	defer w.mutex.RUnlock()
	if w.data == nil || w.file != file {
		return false, false
	}
	// Another program may cut the file short at any moment.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { recover() }()
	for i, part := range m.parts {
		if m.offsets[i] > len(w.data) || !bytes.HasPrefix(w.data[m.offsets[i]:], part) {
			return false, true
		}
	}
	return true, true
}

// open maps the file at path, if it can, in the place of the last.
func (w *window) open(path string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.drop()
	file, err := locks.Peek(path)
	if err != nil {
		return
	}
	defer file.Close()
	var stat unix.Stat_t
	if unix.Fstat(int(file.Fd()), &stat) != nil {
		return
	}
	if data, unmap, err := pages.Map(file, int(stat.Size)); err == nil {
		w.file, w.data, w.unmap = identify(&stat), data, unmap
	}
}

func (w *window) close() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.drop()
}

func (w *window) drop() {
	if w.data != nil {
		w.unmap()
		w.data = nil
	}
}
