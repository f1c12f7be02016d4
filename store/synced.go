package store

import (
	"slices"
	"strings"
)

// LastSync returns the revision at which b last held just what some files said, or else
// the earliest in its journal. An import into an empty knowledge base counts too.
func (b *Base) LastSync() int64 {
	// Releases that do not know Synced drop it, and only the summaries can tell then.
	for revision := b.Revision; revision > b.Trimmed && b.Synced == 0; revision-- {
		if summary := b.Entry(revision).Summary; strings.HasPrefix(summary, "sync ") || revision == 1 && strings.HasPrefix(summary, "import ") {
			return revision
		}
	}
	return max(b.Synced, b.Trimmed)
}

// TakesAway reports whether the edit may have removed or changed anything.
func (e Edit) TakesAway() bool {
	return slices.ContainsFunc(e.After.steps, func(s step) bool { return s.Action != dropRange && s.Action != reorder })
}

// MarkSource keeps with the edits of b what takes them back in the files of a source.
func (b *Base) MarkSource(record []byte) { b.source = record }
