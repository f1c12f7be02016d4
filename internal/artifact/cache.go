package artifact

// How an artifact is had: from memory, from the file, by an update or by a build.

import (
	"strings"
	"time"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/store"
)

func (r *recipe[T]) obtain(d *Deriver, compute bool) *snapshot.Artifact {
	r.admit(d)
	if kept := d.inMemory(r.key); kept != nil {
		return kept
	}
	value, effort, fresh, ok := r.recall(d)
	if !ok {
		d.unreadable = append(d.unreadable, r.key)
		if !compute {
			return nil
		}
		start := time.Now()
		value = r.build(d)
		effort = time.Since(start)
	}
	kept := r.keep(d, value, effort)
	if !fresh {
		d.Computed = true
		r.save(d, kept)
	}
	return kept
}

// keep holds a value in memory. effort is what its last full build took.
func (r *recipe[T]) keep(d *Deriver, value T, effort time.Duration) *snapshot.Artifact {
	kept := &snapshot.Artifact{Value: value}
	kept.Name, kept.Origin, kept.Built, kept.Effort = r.key, r.origin(&d.Header), d.Header.Revision, effort
	kept.Count, kept.Size = r.codec.measure(value)
	d.got[r.key] = kept
	if !d.Policy.Bypass {
		d.Keep(kept)
	}
	return kept
}

// recall reads an artifact from the file and, if it is stale, tries to update it.
// Any failure to read only means that it must be built.
func (r *recipe[T]) recall(d *Deriver) (value T, effort time.Duration, fresh, ok bool) {
	usable := func(h *store.Header, a *store.Artifact) bool {
		if r.alwaysUpdates != nil {
			return r.alwaysUpdates(h, a)
		}
		return h.Fresh(a) || r.update != nil && worthUpdating(h, a)
	}
	expected := d.onFile(r.key)
	if !usable(&d.Header, expected) {
		return value, 0, false, false
	}
	var data []byte
	var added additions
	err := d.ViewLatest(func(b *store.Base) error {
		a := b.Artifact(r.key)
		fresh = b.Fresh(a)
		// After an edit only an artifact that is fresh at both revisions will do.
		sameRevision := b.Text == d.Header.Text
		if !usable(&b.Header, a) || r.origin(&b.Header).Stamp != r.origin(&d.Header).Stamp || !sameRevision && !(fresh && d.Header.Fresh(expected)) {
			return snapshot.ErrMoved
		}
		data, effort = b.ReadArtifact(a), a.Effort
		if !fresh {
			added = addedSince(b, a)
		}
		return nil
	})
	d.Check()
	if err == nil {
		value, err = r.codec.decode(data)
	}
	if err != nil || fresh {
		return value, effort, err == nil, err == nil
	}
	value, ok = r.tryUpdate(d, value, added, effort)
	return value, effort, false, ok
}

func addedSince(b *store.Base, a *store.Artifact) additions {
	from := a.NextItem
	if b.SameTheory(a) { // whatever was appended changed no model
		from = b.Items.Next
	}
	added := additions{rules: snapshot.ReadRulesFrom(b, from)}
	for o := range b.Objects(from) {
		added.rows = append(added.rows, o.Row(nil))
	}
	return added
}

// cacheWait is how long a question waits to store what it has computed.
const cacheWait = 2 * time.Second

// save stores an artifact if its stamp still stands. A question is answered
// whether or not that works, so a failure is only noted.
func (r *recipe[T]) save(d *Deriver, kept *snapshot.Artifact) {
	if d.Policy.Bypass {
		return
	}
	if d.Policy.ReadOnly {
		d.unsaved = store.ErrReadOnly
		return
	}
	data := r.codec.encode(kept.Value.(T))
	err := d.AmendLatest(cacheWait, func(b *store.Base) error {
		if !b.Fresh(&kept.Artifact) {
			return fault.New(fault.ErrConflict, "%s was edited while %s was built; build it again", d.Title(), r.key)
		}
		a := kept.Artifact
		a.Origin = b.Renewed(a.Origin)
		if former, _, renamed := strings.Cut(r.key, "."); renamed {
			b.DropArtifact(former) // in the encoding of an earlier release
		}
		b.PutArtifact(a, data)
		return nil
	})
	if err != nil {
		d.unsaved = err
	}
}
