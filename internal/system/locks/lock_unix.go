//go:build unix

package locks

import (
	"os"
	"syscall"
)

// O_NONBLOCK keeps a named pipe from hanging the open.
func open(path string, write bool) (*os.File, error) {
	access := os.O_RDONLY
	if write {
		access = os.O_RDWR
	}
	return os.OpenFile(path, access|syscall.O_NONBLOCK, 0)
}

// Peek opens the file at path for reading without a turn.
func Peek(path string) (*os.File, error) { return open(path, false) }

// tryLock takes the lock that bbolt takes, so bbolt finds that it has it already.
func tryLock(f *os.File, exclusive bool) (bool, error) {
	how := syscall.LOCK_SH
	if exclusive {
		how = syscall.LOCK_EX
	}
	err := syscall.Flock(int(f.Fd()), how|syscall.LOCK_NB)
	if err == syscall.EWOULDBLOCK || err == syscall.EINTR {
		return false, nil
	}
	return err == nil, os.NewSyscallError("flock", err)
}

func unlock(f *os.File) { syscall.Flock(int(f.Fd()), syscall.LOCK_UN) }

// Unlinked reports whether no directory has the file any more. A path still leads to it
// if it is mounted there by itself, as by "docker run -v".
func Unlinked(info os.FileInfo) bool {
	stat, known := info.Sys().(*syscall.Stat_t)
	return known && stat.Nlink == 0
}
