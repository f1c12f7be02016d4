package store

import (
	"bytes"
	"errors"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/store/internal/damage"
	"github.com/kbase/kbase/store/internal/pages"
	"github.com/kbase/kbase/store/internal/tree"
)

// A CacheError is damage to a cached artifact, which loses nothing that was stored.
type CacheError struct {
	Artifact string
	Err      error
}

func (e *CacheError) Error() string { return e.Word(diagnostic.Library) }

// Word is Error as the command or the server words it.
func (e *CacheError) Word(dialect diagnostic.Dialect) string {
	return diagnostic.Textf("%v (%v mends that)", e.Err, option.ClearArtifacts.With(e.Artifact)).Word(dialect)
}

func (e *CacheError) Unwrap() error { return e.Err }

// Check reads the whole file and returns all the damage that it finds.
func (tx *Tx) Check() error {
	in := tx.inspectHead()
	in.Whole(tx.buckets)
	in.Whole(tx.bucket(catalogBucket))
	var found []error
	for _, h := range tx.Headers() {
		b := tx.Base(h.Name)
		found = append(found, damage.Of(func() { b.check(in) }))
		for _, a := range b.Artifacts {
			if err := damage.Of(func() { b.ReadArtifact(&a); in.Whole(tx.bucket(a.Bucket)) }); err != nil {
				found = append(found, &CacheError{a.Name, err})
			}
		}
	}
	return errors.Join(found...)
}

func (b *Base) check(in *pages.Inspection) {
	bucket := b.tx.bucket(b.Bucket)
	var d derived
	for _, t := range b.tables() {
		b.checkTable(t, &d)
	}
	b.checkDerived(&d)
	if b.Attributes.Next != int64(b.Attributes.Count) || max(b.Statements.Next, b.NonImplications.Next) > b.Items.Next || d.prose != b.ProseBytes {
		damage.Raise("the counters of %q disagree with its tables", b.Name)
	}
	if max(b.format(), d.format) > b.tx.version {
		damage.Raise("%q holds more than a file of format %d can", b.Name, b.tx.version)
	}
	for revision := b.Trimmed + 1; revision <= b.Revision; revision++ {
		b.Entry(revision)
		b.journalSteps(revision)
	}
	if spare, _ := tree.Unseal(tree.Key(spareHeader), bucket.Get(tree.Key(spareHeader))); spare == nil {
		damage.Raise("the spare header of %q fails its checksum", b.Name)
	}
	in.Whole(bucket)
}

// checkTable verifies the items of t and their index, and adds to d what is
// derived from them.
func (b *Base) checkTable(t *table, d *derived) {
	r, all := b.relation(t), b.collect(t, 0, lastID)
	if !b.lists(r.ByIdentity, all) || all.len() != r.Count || r.Count > 0 && all.ids[r.Count-1] >= r.Next {
		damage.Raise("the index of %q disagrees with its %s", b.Name, t.what)
	}
	d.addAll(t, all, 0)
	if t.recode == nil {
		return
	}
	known := func(a int32) int32 {
		if int(a) >= b.Attributes.Count {
			damage.Raise("one of the %s of %q has an unknown attribute", t.what, b.Name)
		}
		return a
	}
	var again batch
	for i, id := range all.ids {
		if !bytes.Equal(again.only(t, all.item(i), known), all.item(i)) {
			damage.Raise("number %d of the %s of %q is malformed", id, t.what, b.Name)
		}
	}
}

func (b *Base) checkDerived(d *derived) {
	for i, x := range b.indexes() {
		if !b.lists(x.Root, &d.entries[i]) || x.Count != d.entries[i].len() {
			damage.Raise("an index of %q disagrees with its rules", b.Name)
		}
	}
	if d.constraints != b.Constraints {
		damage.Raise("%q has %d constraints, not %d", b.Name, d.constraints, b.Constraints)
	}
	if d.hornGroups != b.HornGroups || d.pairs != b.Pairs {
		damage.Raise("%q has %d Horn groups with %d pairs, not %d with %d", b.Name, d.hornGroups, d.pairs, b.HornGroups, b.Pairs)
	}
	if d.nonHorn != b.NonHorn {
		damage.Raise("%q has %d rules that are not Horn, not %d", b.Name, d.nonHorn, b.NonHorn)
	}
}

// lists reports whether a tree by identity has exactly the items of all.
func (b *Base) lists(root tree.Ref, all *batch) bool {
	want, i := &byIdentity{batch: all, order: all.sorted(b.nodes.Poll)}, 0
	for key, value := range b.nodes.Scan(root, nil) {
		if i == want.Len() || !bytes.Equal(key, want.Key(i)) || !bytes.Equal(value, want.Value(i)) {
			return false
		}
		i++
	}
	return i == want.Len()
}
