package sourcecache

// What undo needs to restore every byte. It lies in the journal, with its revision.

import (
	"crypto/sha256"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/kbase/kbase/internal/folder"
)

// A way leads from the text of a file after an edit to that before. It leaves out the start
// and the end that both have.
type way struct {
	Path             string
	Sum              [sha256.Size]byte // of the text after
	Start, End       int
	Middle           string
	Created, Removed bool
}

func textOf(file *string) string {
	if file == nil {
		return ""
	}
	return *file
}

func record(changes []folder.Change) []byte {
	ways := make([]way, len(changes))
	for i, c := range changes {
		before, after := textOf(c.Before), textOf(c.After)
		w := way{Path: c.Path, Sum: sha256.Sum256([]byte(after)), Created: c.Before == nil, Removed: c.After == nil}
		common := min(len(before), len(after))
		for w.Start < common && before[w.Start] == after[w.Start] {
			w.Start++
		}
		for w.Start+w.End < common && before[len(before)-1-w.End] == after[len(after)-1-w.End] {
			w.End++
		}
		w.Middle = before[w.Start : len(before)-w.End]
		ways[i] = w
	}
	encoded, _ := msgpack.Marshal(ways)
	return encoded
}

// restore returns the changes that take a recorded edit back. It reports false if any of
// its files is not as the edit left it, as after a new comment.
func restore(files []folder.File, record []byte) (changes []folder.Change, ok bool) {
	var ways []way
	if msgpack.Unmarshal(record, &ways) != nil {
		return nil, false
	}
	for _, w := range ways {
		c := folder.Change{Path: w.Path}
		if i := slices.IndexFunc(files, func(f folder.File) bool { return f.Path == w.Path }); i >= 0 {
			c.Before = &files[i].Text
		}
		text := textOf(c.Before)
		if w.Removed != (c.Before == nil) || sha256.Sum256([]byte(text)) != w.Sum {
			return nil, false
		}
		if !w.Created {
			c.After = new(text[:w.Start] + w.Middle + text[len(text)-w.End:])
		}
		changes = append(changes, c)
	}
	return changes, true
}
