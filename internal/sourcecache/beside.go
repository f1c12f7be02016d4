package sourcecache

import (
	"io"
	"os"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/folder"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// Beside returns the text of a file such as README.md, whose name may be in any case, at
// the top of the folder. It is "" without such a file, and for a nil cache.
func (c *Cache) Beside(name string) (string, error) {
	if c == nil {
		return "", nil
	}
	file, err := c.beside(name)
	return file.Text, err
}

func (c *Cache) beside(name string) (folder.File, error) {
	entries, err := os.ReadDir(c.path)
	i := slices.IndexFunc(entries, func(e os.DirEntry) bool { return strings.EqualFold(e.Name(), name) })
	if i < 0 {
		return folder.File{}, err
	}
	f, err := os.OpenInRoot(c.path, entries[i].Name()) // so that no link gets another file published
	if err != nil {
		return folder.File{}, err
	}
	defer f.Close()
	text, err := io.ReadAll(f)
	return folder.File{Path: entries[i].Name(), Text: string(text)}, err
}

// relinked returns the change, if any, that makes the links of a text follow the renames of
// an edit. An attribute hides an example of the same name from links.
func relinked(file folder.File, edit store.Edit, attributes, examples map[string]string) []folder.Change {
	text := written.Prose{Note: file.Text}.Relinked(func(target string) string {
		if to, found := attributes[target]; found {
			return to
		}
		if to, found := examples[target]; found && edit.Before.Attribute(target) < 0 && edit.After.Attribute(to) < 0 {
			return to
		}
		return target
	}).Note
	if text == file.Text {
		return nil
	}
	return []folder.Change{{Path: file.Path, Before: &file.Text, After: &text}}
}
