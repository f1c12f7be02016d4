package store

import "github.com/kbase/kbase/engine"

// The most revisions or rules that [Base.Since] follows, and the most parts that it
// reads of one revision's steps.
const mostChanged, mostParts = 1024, 32

// Since returns the watches of all Horn rules that were added or removed after an
// earlier header of the same rules; -1 stands for the facts. It fails unless the
// edits are few, in the journal, have at most appended to the attributes, and have
// left the aliases alone. It also fails if there are duals.
func (b *Base) Since(old *Header) (watches engine.Set, ok bool) {
	if old.Revision < b.Trimmed || old.Revision >= b.Revision || b.Revision-old.Revision > mostChanged ||
		b.Duals.Count > 0 || old.Kind == Context || b.Kind == Context || b.Entry(old.Revision+1).Text != old.Text {
		return nil, false
	}
	for revision := old.Revision + 1; revision <= b.Revision; revision++ {
		if b.nodes.Get(b.Journal, journalKey(revision, mostParts)) != nil {
			return nil, false
		}
		for _, s := range b.journalSteps(revision) {
			watches, ok = b.watchesOf(watches, s)
			if !ok || len(watches) > mostChanged {
				return nil, false
			}
		}
	}
	return engine.NewSet(watches...), true
}

// watchesOf appends the watches of the rules that s takes back.
func (b *Base) watchesOf(watches engine.Set, s step) (engine.Set, bool) {
	t := b.table(s.Table)
	var changed *batch
	addsAttributes := t == attributes && s.Action == dropRange
	switch {
	case t.role == annotation && t != aliases, s.Action == reorder, addsAttributes:
		return watches, true
	case t.watches == nil:
		return nil, false
	case s.Action == restoreItems:
		changed = unpackBatch(s.Items)
	case s.Before-s.From <= mostChanged:
		changed = b.collect(t, s.From, s.Before) // those that have gone again are in a later step
	default:
		return nil, false
	}
	for i := range changed.len() {
		watches = t.watches(watches, changed.item(i))
	}
	return watches, true
}
