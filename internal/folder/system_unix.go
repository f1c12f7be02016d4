//go:build unix

package folder

import (
	"io/fs"
	"os"
	"slices"

	"golang.org/x/sys/unix"
)

// Every question about a source looks at each file, and most changes read them all. Package
// os would take twice as long for either.

func versionOf(dir *os.File, name string) (v version, isRegular bool, err error) {
	var s unix.Stat_t
	for err = unix.EINTR; err == unix.EINTR; {
		err = unix.Fstatat(int(dir.Fd()), name, &s, unix.AT_SYMLINK_NOFOLLOW)
	}
	return version{s.Size, s.Mtim.Nano(), s.Ctim.Nano(), uint64(s.Ino)}, s.Mode&unix.S_IFMT == unix.S_IFREG, err
}

// readFile appends the content of a file to text, which has room for a byte at least.
func readFile(path string, text []byte) ([]byte, error) {
	fd, err := 0, error(unix.EINTR)
	for err == unix.EINTR {
		fd, err = unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC|unix.O_NONBLOCK, 0)
	}
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	defer unix.Close(fd)
	for {
		switch n, err := unix.Read(fd, text[len(text):cap(text)]); {
		case err == unix.EINTR:
		case err != nil:
			return nil, &fs.PathError{Op: "read", Path: path, Err: err}
		case n == 0:
			return text, nil
		default:
			text = slices.Grow(text[:len(text)+n], 1)
		}
	}
}
