package sourcecache

import (
	"io"
	"os"
	"slices"
	"strings"
)

// Beside returns the text of a file such as README.md, whose name may be in any case, at
// the top of the folder. It is "" without such a file, and for a nil cache.
func (c *Cache) Beside(name string) (string, error) {
	if c == nil {
		return "", nil
	}
	entries, err := os.ReadDir(c.path)
	i := slices.IndexFunc(entries, func(e os.DirEntry) bool { return strings.EqualFold(e.Name(), name) })
	if i < 0 {
		return "", err
	}
	f, err := os.OpenInRoot(c.path, entries[i].Name()) // so that no link gets another file published
	if err != nil {
		return "", err
	}
	defer f.Close()
	text, err := io.ReadAll(f)
	return string(text), err
}
