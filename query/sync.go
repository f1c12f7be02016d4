package query

import (
	"fmt"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/names"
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
	facts := func(b *store.Base) []string { return rewrite.Facts(namedAsIn(e.After, editor.Document(b))) }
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

// namedAsIn returns d with the names that b has for its attributes and examples, since one
// whose old name has become an alias is not lost.
func namedAsIn(b *store.Base, d *format.Document) *format.Document {
	attributes := d.Attributes.All()
	for i, a := range b.FindAttributes(d.Attributes) {
		if a >= 0 {
			attributes[i] = b.AttributeName(a)
		}
	}
	if renamed := names.Of(attributes...); renamed.Len() == len(attributes) { // unless two have become one
		d.Attributes = renamed
	}
	for i, x := range d.Examples {
		if stored, found := b.Example(x.Name); found {
			d.Examples[i].Name = string(stored.Name)
		}
	}
	return d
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
