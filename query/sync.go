package query

import (
	"fmt"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/rewrite"
	"github.com/kbase/kbase/store"
)

// warnOfLosses warns if a sync takes away what other edits have added since the last.
func (tx *Tx) warnOfLosses(e store.Edit) {
	const mostNamed = 5
	last := e.Before.LastSync()
	if last == e.Before.Revision || !e.TakesAway() {
		return
	}
	facts := func(b *store.Base) []string { return rewrite.Facts(editor.Document(b)) }
	lost := rewrite.Without(facts(e.Before), facts(e.Before.At(last)), facts(e.After))
	if len(lost) == 0 {
		return
	}
	var named []string
	for _, fact := range lost[:min(len(lost), mostNamed)] {
		named = append(named, diagnostic.Excerpt(fact))
	}
	if len(lost) > mostNamed {
		named = append(named, fmt.Sprintf("and %d more", len(lost)-mostNamed))
	}
	tx.editor.Diagnostics = append(tx.editor.Diagnostics, diagnostic.New(SeverityWarning, "not-in-files", diagnostic.Place{},
		"the files lack what was added by other means since the last sync, so it is removed: %s; undo brings it back", strings.Join(named, "; ")))
}

// markSync notes the revision that a sync leaves, even if it is the one that it found.
func (tx *Tx) markSync(e store.Edit) {
	switch {
	case !tx.isSync || tx.files != nil:
	case tx.change.Changed:
		e.After.Synced = e.After.Revision
	case !tx.isNew && e.Before.Synced != e.Before.Revision:
		e.Before.Synced = e.Before.Revision
		tx.file.Save(e.Before)
	}
}
