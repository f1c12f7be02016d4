package store

import (
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"os"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/kbase/kbase/store/internal/damage"
	"github.com/kbase/kbase/store/internal/pages"
	"github.com/kbase/kbase/store/internal/tree"
)

var (
	headBucket = []byte("kbase")
	dataBucket = []byte("data")
	formatKey  = []byte("format")
	rootKey    = []byte("root")
)

// catalogBucket holds the table from names of knowledge bases to their headers.
const catalogBucket = 1

type root struct {
	Commits    uint64   `msgpack:"commits"`
	Catalog    tree.Ref `msgpack:"catalog"`
	LastNode   uint64   `msgpack:"lastNode"`
	LastBucket uint64   `msgpack:"lastBucket"`
}

// A Tx is a turn at the file. It and all that is read through it must not be
// used after the function that it was given to returns.
type Tx struct {
	ctx    context.Context
	file   *os.File // on disk
	data   []byte   // on disk or in an image
	memory *memory
	unmap  func()
	show   func(held bool) // tells [File.At] whether this update surely has the turn

	pages      *pages.Reader // nil in memory, and in a file that is being created
	buckets    pages.Bucket
	version    int // the format that the file has; 0 while it is being created
	format     int // the format that what is saved needs
	root       root
	rootRecord []byte
	catalog    *tree.Space

	writes  map[uint64]map[uint64][]byte // by bucket and record; nil deletes
	dropped []uint64                     // buckets
}

// newTx returns a transaction whose commit makes an empty file a database.
func newTx(ctx context.Context, file *os.File) *Tx {
	tx := unbegun(ctx, nil)
	tx.file, tx.root, tx.catalog, tx.format = file, root{LastBucket: catalogBucket}, new(tree.Space), Version
	return tx
}

// unbegun returns a transaction on the bytes of a file, of which none is read yet.
func unbegun(ctx context.Context, data []byte) *Tx {
	return &Tx{ctx: ctx, data: data, unmap: func() {}, show: func(bool) {}}
}

// top returns the bucket that holds the others.
func (tx *Tx) top() (top pages.Bucket, err error) {
	if tx.memory != nil {
		return tx.memory.top.Bucket(), nil
	}
	if tx.pages == nil {
		tx.pages, err = pages.Open(tx.data)
	}
	if err != nil {
		return top, ErrNotDatabase
	}
	return tx.pages.Top(), nil
}

func (tx *Tx) begin(version int) error {
	top, err := tx.top()
	if err != nil {
		return err
	}
	head, hasHead := top.Bucket(headBucket)
	buckets, hasData := top.Bucket(dataBucket)
	format, whole := tree.Unseal(formatKey, head.Get(formatKey))
	switch {
	case whole && len(format) == 4:
	case hasHead && hasData || tree.Signed(tx.data[tx.pages.Root*uint64(tx.pages.PageSize):][:tx.pages.PageSize]):
		damage.Raise("the record of its format is unreadable")
	default:
		return fmt.Errorf("%w: it is another program's bbolt file", ErrNotDatabase)
	}
	tx.version = int(binary.BigEndian.Uint32(format))
	if version == anyVersion {
		return nil
	}
	if tx.version > version {
		return fmt.Errorf("%w: it has format %d, which is newer than format %d of this kbase; upgrade kbase", ErrVersion, tx.version, version)
	}
	tx.rootRecord = head.Get(rootKey)
	body, whole := tree.Unseal(rootKey, tx.rootRecord)
	if !whole || !hasData {
		damage.Raise("its root record is unreadable")
	}
	decode(body, &tx.root)
	tx.buckets = buckets
	tx.catalog = tx.space(catalogBucket, tx.root.LastNode, "the catalog")
	return nil
}

// size returns the bytes that the database takes.
func (tx *Tx) size() int {
	if tx.memory != nil {
		return tx.memory.size
	}
	return len(tx.data)
}

// decode reads a record whose checksum has been verified; msgpack is not safe
// on any other.
func decode(body []byte, into any) {
	if err := msgpack.Unmarshal(body, into); err != nil {
		damage.Raise("a record cannot be decoded: %v", err)
	}
}

func encode(value any) []byte {
	body, err := msgpack.Marshal(value)
	if err != nil {
		panic(err) // only for a type that msgpack does not know
	}
	return body
}

func (tx *Tx) bucket(number uint64) pages.Bucket {
	b, _ := tx.buckets.Bucket(tree.Key(number))
	return b
}

func (tx *Tx) space(bucket, last uint64, owner string) *tree.Space {
	b := tx.bucket(bucket)
	return &tree.Space{Context: tx.ctx, Owner: owner, Last: last, Stored: func(ref tree.Ref) []byte { return b.Get(tree.Key(ref.ID)) }}
}

func (tx *Tx) newBucket() uint64 {
	tx.root.LastBucket++
	return tx.root.LastBucket
}

// Headers returns the headers of all knowledge bases, by name.
func (tx *Tx) Headers() []Header {
	var headers []Header
	for _, value := range tx.catalog.Scan(tx.root.Catalog, nil) {
		headers = append(headers, Header{})
		decode(value, &headers[len(headers)-1])
	}
	return headers
}

// Base returns the named knowledge base as committed or last saved, or nil.
func (tx *Tx) Base(name string) *Base {
	value := tx.catalog.Get(tx.root.Catalog, lookupKey([]byte(name)))
	if value == nil {
		return nil
	}
	b := &Base{tx: tx}
	decode(value, &b.Header)
	b.nodes = tx.space(b.Bucket, b.LastNode, fmt.Sprintf("knowledge base %q", name))
	b.nodes.Dirty = maps.Clone(tx.writes[b.Bucket])
	return b
}

// NewBase returns an empty knowledge base, which exists once it is saved.
func (tx *Tx) NewBase(name string) *Base {
	h := Header{Name: name, Linkless: true, Bucket: tx.newBucket(), Items: relation{Next: 1}, Text: newStamp(), Models: newStamp(), Lineage: newStamp()}
	return &Base{Header: h, tx: tx, nodes: &tree.Space{Context: tx.ctx}}
}

// Save has the commit store b.
func (tx *Tx) Save(b *Base) {
	b.LastNode, b.Saved = b.nodes.Last, tx.root.Commits+1
	tx.format = max(tx.format, b.format())
	header := encode(&b.Header)
	tx.root.Catalog = tx.catalog.Put(tx.root.Catalog, lookupKey([]byte(b.Name)), header)
	if b.nodes.Dirty == nil {
		b.nodes.Dirty = map[uint64][]byte{}
	}
	b.nodes.Dirty[spareHeader] = tree.Seal(tree.Key(spareHeader), header)
	tx.write(b.Bucket, b.nodes.Dirty)
}

// spareHeader numbers a copy of the header among the nodes, for salvage.
const spareHeader = 0

// Drop has the commit remove b with its history and artifacts.
func (tx *Tx) Drop(b *Base) {
	for _, a := range b.Artifacts {
		tx.dropped = append(tx.dropped, a.Bucket)
	}
	tx.dropped = append(tx.dropped, b.Bucket)
	tx.root.Catalog = tx.catalog.Put(tx.root.Catalog, lookupKey([]byte(b.Name)), nil)
}

func (tx *Tx) write(bucket uint64, records map[uint64][]byte) {
	if tx.writes == nil {
		tx.writes = map[uint64]map[uint64][]byte{}
	}
	tx.writes[bucket] = records
}

func (tx *Tx) changed() bool { return len(tx.catalog.Dirty) > 0 }

// ViewEmpty is View for a file that does not exist yet.
func (f *File) ViewEmpty(ctx context.Context, read func(*Tx) error) error {
	return damage.Catch(func() error { return read(newTx(ctx, nil)) })
}
