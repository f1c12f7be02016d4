package store

import (
	"context"
	"encoding/binary"
	"sync/atomic"
	"time"

	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/store/internal/pages"
	"github.com/kbase/kbase/store/internal/tree"
)

// memory is the medium of a database without a file. It has the buckets and
// records that a file has, in maps.
type memory struct {
	turns locks.Turns
	top   *pages.Loose
	size  int // of the numbered records
	mark  atomic.Pointer[Mark]
}

// OpenMemory returns a new, empty database that touches no file.
func OpenMemory(policy locks.Policy) *File {
	m := &memory{turns: locks.NewTurns()}
	tx := newTx(context.Background(), nil)
	m.replace(tx)
	return &File{":memory:", policy, m, newWatchers()}
}

func (m *memory) turn(ctx context.Context, write bool, wait time.Duration) (tx *Tx, end func(), err error) {
	end, err = m.turns.Take(ctx, write, wait)
	tx = unbegun(ctx, nil)
	tx.memory = m
	return tx, end, err
}

func (m *memory) at(mark *Mark) bool { return m.mark.Load() == mark }

func (m *memory) release() {}

// replace makes what tx has saved all that there is.
func (m *memory) replace(tx *Tx) {
	m.top, m.size = pages.NewLoose(), 0
	tx.memory = m
	tx.commit() // cannot fail in memory
}

func (m *memory) commit(tx *Tx) {
	head, data := m.top.Within(headBucket), m.top.Within(dataBucket)
	for number, records := range tx.writes {
		values := data.Within(tree.Key(number)).Values
		for id, record := range records {
			key := string(tree.Key(id))
			m.size += len(record) - len(values[key])
			if record != nil {
				values[key] = record
			} else {
				delete(values, key)
			}
		}
	}
	for _, number := range tx.dropped {
		for _, record := range data.Within(tree.Key(number)).Values {
			m.size -= len(record)
		}
		delete(data.Buckets, string(tree.Key(number)))
	}
	head.Values[string(formatKey)], head.Values[string(rootKey)] = tx.headRecords()
	m.mark.Store(new(Mark))
}

// records returns every numbered record, as the writes of a transaction.
func (m *memory) records() map[uint64]map[uint64][]byte {
	number := func(key string) uint64 { return binary.BigEndian.Uint64([]byte(key)) }
	all := map[uint64]map[uint64][]byte{}
	for name, bucket := range m.top.Buckets[string(dataBucket)].Buckets {
		records := make(map[uint64][]byte, len(bucket.Values))
		for key, record := range bucket.Values {
			records[number(key)] = record
		}
		all[number(name)] = records
	}
	return all
}

// An image is the medium of a database whose file has been read into memory.
// Nothing writes to it, so it needs no turns.
type image []byte

// OpenImage returns the read-only database whose file has those bytes.
func OpenImage(name string, data []byte, policy locks.Policy) *File {
	policy.ReadOnly = true
	return &File{name, policy, image(data), newWatchers()}
}

func (i image) turn(ctx context.Context, _ bool, _ time.Duration) (tx *Tx, end func(), err error) {
	return unbegun(ctx, i), func() {}, nil
}

func (image) at(*Mark) bool { return true }

func (image) release() {}
