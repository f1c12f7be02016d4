package locks

import (
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// Both locks are on bytes far past the end of the file, beside bbolt's own.
const (
	turnByte      = 0xFFFFFFF0
	turnstileByte = 0xFFFFFFF1
)

// open differs from [os.OpenFile] in that the file can be renamed while it is open.
func open(path string, write bool) (*os.File, error) {
	access := uint32(windows.GENERIC_READ)
	if write {
		access |= windows.GENERIC_WRITE
	}
	return createFile(path, access, shareAll, windows.OPEN_EXISTING, windows.FILE_ATTRIBUTE_NORMAL)
}

const shareAll = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE

func createFile(path string, access, share, disposition, flags uint32) (*os.File, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	handle, err := windows.CreateFile(name, access, share, nil, disposition, flags, 0)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return os.NewFile(uintptr(handle), path), nil
}

// Peek opens the file at path for reading without a turn. Close it soon.
func Peek(path string) (*os.File, error) {
	if marked(path) { // a stream of peeks would keep the file from being replaced
		return nil, ErrBusy
	}
	return open(path, false)
}

func lockByte(f *os.File, at uint32, exclusive bool) (bool, error) {
	flags := uint32(windows.LOCKFILE_FAIL_IMMEDIATELY)
	if exclusive {
		flags |= windows.LOCKFILE_EXCLUSIVE_LOCK
	}
	err := windows.LockFileEx(windows.Handle(f.Fd()), flags, 0, 1, 0, &windows.Overlapped{Offset: at, OffsetHigh: 0xFFFFFFFF})
	if err == windows.ERROR_LOCK_VIOLATION {
		return false, nil
	}
	return err == nil, os.NewSyscallError("LockFileEx", err)
}

func unlockByte(f *os.File, at uint32) {
	windows.UnlockFileEx(windows.Handle(f.Fd()), 0, 1, 0, &windows.Overlapped{Offset: at, OffsetHigh: 0xFFFFFFFF})
}

func tryLock(f *os.File, exclusive bool) (bool, error) { return lockByte(f, turnByte, exclusive) }
func unlock(f *os.File)                                { unlockByte(f, turnByte) }

type byteTurnstile struct{ f *os.File }

func newTurnstile(f *os.File) turnstile { return byteTurnstile{f} }

func (byteTurnstile) absent() bool { return false }

func (t byteTurnstile) enter(write bool) bool {
	entered, err := lockByte(t.f, turnstileByte, write)
	return entered || err != nil
}

func (t byteTurnstile) leave() { unlockByte(t.f, turnstileByte) }

// Unlinked is never true where a single file cannot be mounted.
func Unlinked(os.FileInfo) bool { return false }
