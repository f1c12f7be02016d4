package store

import (
	"bytes"
	"hash/crc32"
	"slices"
	"time"

	"github.com/kbase/kbase/store/internal/damage"
	"github.com/kbase/kbase/store/internal/tree"
)

// An Artifact describes cached bytes, which lie in chunks in a bucket of their own.
type Artifact struct {
	Name   string `msgpack:"name"`
	Origin `msgpack:"origin,noinline"`
	Count  int           `msgpack:"count"`   // of its rules, sets or rows
	Size   int           `msgpack:"size"`    // of its attribute occurrences
	Effort time.Duration `msgpack:"effort"`  // of its last build from nothing
	Built  int64         `msgpack:"builtAt"` // revision

	Bucket uint64 `msgpack:"bucket"`
	Bytes  int    `msgpack:"bytes"`
	Sum    uint32 `msgpack:"sum"`
}

// Artifact returns the named artifact, fresh or not, or nil.
func (h *Header) Artifact(name string) *Artifact {
	for i := range h.Artifacts {
		if h.Artifacts[i].Name == name {
			return &h.Artifacts[i]
		}
	}
	return nil
}

const chunkSize = 64<<10 - 64

// ReadArtifact returns a copy of a's bytes.
func (b *Base) ReadArtifact(a *Artifact) []byte {
	bucket := b.tx.bucket(a.Bucket)
	data := make([]byte, 0, min(a.Bytes, b.tx.size()))
	for id := uint64(1); len(data) < a.Bytes; id++ {
		chunk, whole := tree.Unseal(tree.Key(id), bucket.Get(tree.Key(id)))
		if !whole {
			break
		}
		data = append(data, chunk...)
	}
	if len(data) != a.Bytes || crc32.ChecksumIEEE(data) != a.Sum {
		damage.Raise("the cached artifact %s of %q fails its checksum", a.Name, b.Name)
	}
	return data
}

// PutArtifact stores data as a, in the place of any artifact of its name. If that has
// some of the same chunks, only the others are written.
func (b *Base) PutArtifact(a Artifact, data []byte) {
	var old []byte
	if last := b.Artifact(a.Name); last != nil && last.Bytes > chunkSize && b.tx.writes[last.Bucket] == nil {
		damage.Of(func() { old, a.Bucket = b.ReadArtifact(last), last.Bucket })
	}
	if old == nil {
		b.DropArtifact(a.Name)
		a.Bucket = b.tx.newBucket()
		b.Artifacts = append(b.Artifacts, a)
	}
	records := map[uint64][]byte{}
	for at := 0; at < max(len(data), len(old)); at += chunkSize {
		chunk := func(all []byte) []byte { return all[min(at, len(all)):min(at+chunkSize, len(all))] }
		switch id := uint64(at/chunkSize + 1); {
		case at >= len(data):
			records[id] = nil
		case !bytes.Equal(chunk(data), chunk(old)):
			records[id] = tree.Seal(tree.Key(id), chunk(data))
		}
	}
	b.tx.write(a.Bucket, records)
	a.Bytes, a.Sum = len(data), crc32.ChecksumIEEE(data)
	*b.Artifact(a.Name) = a
}

// DropArtifact removes the named artifact, if there is one.
func (b *Base) DropArtifact(name string) {
	if a := b.Artifact(name); a != nil {
		b.tx.dropped = append(b.tx.dropped, a.Bucket)
		b.Artifacts = slices.DeleteFunc(b.Artifacts, func(a Artifact) bool { return a.Name == name })
	}
}
