package sourcecache

// What undo needs to restore every byte. It lies in the journal, with its revision.

import (
	"crypto/sha256"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/kbase/kbase/internal/folder"
)

// A reversal turns the text of a file after an edit into that before. It leaves out the
// start and the end that both have.
type reversal struct {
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
	reversals := make([]reversal, len(changes))
	for i, c := range changes {
		before, after := textOf(c.Before), textOf(c.After)
		r := reversal{Path: c.Path, Sum: sha256.Sum256([]byte(after)), Created: c.Before == nil, Removed: c.After == nil}
		common := min(len(before), len(after))
		for r.Start < common && before[r.Start] == after[r.Start] {
			r.Start++
		}
		for r.Start+r.End < common && before[len(before)-1-r.End] == after[len(after)-1-r.End] {
			r.End++
		}
		r.Middle = before[r.Start : len(before)-r.End]
		reversals[i] = r
	}
	encoded, _ := msgpack.Marshal(reversals)
	return encoded
}

// restore returns the changes that take a recorded edit back. It reports false if any of
// its files is not as the edit left it, as after a new comment.
func restore(files []folder.File, record []byte) (changes []folder.Change, ok bool) {
	var reversals []reversal
	if msgpack.Unmarshal(record, &reversals) != nil {
		return nil, false
	}
	for _, r := range reversals {
		c := folder.Change{Path: r.Path}
		if i := slices.IndexFunc(files, func(f folder.File) bool { return f.Path == r.Path }); i >= 0 {
			c.Before = &files[i].Text
		}
		text := textOf(c.Before)
		if r.Removed != (c.Before == nil) || sha256.Sum256([]byte(text)) != r.Sum {
			return nil, false
		}
		if !r.Created {
			c.After = new(text[:r.Start] + r.Middle + text[len(text)-r.End:])
		}
		changes = append(changes, c)
	}
	return changes, true
}
