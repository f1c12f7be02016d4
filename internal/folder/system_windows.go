package folder

import (
	"os"
	"path/filepath"
)

func versionOf(dir *os.File, name string) (v version, isRegular bool, err error) {
	info, err := os.Stat(filepath.Join(dir.Name(), name))
	if err != nil {
		return version{}, false, err
	}
	modified := info.ModTime().UnixNano()
	return version{size: info.Size(), modified: modified, changed: modified}, info.Mode().IsRegular(), nil
}

func readFile(path string, _ []byte) ([]byte, error) { return os.ReadFile(path) }
