package store

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	bolt "go.etcd.io/bbolt"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/internal/system/atomicfile"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store/internal/damage"
	"github.com/kbase/kbase/store/internal/pages"
	"github.com/kbase/kbase/store/internal/tree"
)

var errWrite = errors.New("the change could not be written, and is not stored")

// beforeCommit is where tests make writes fail.
var beforeCommit = func(*os.File) {}

// commit hands what was saved to bbolt, in one of its transactions.
func (tx *Tx) commit() error {
	if tx.changed() {
		tx.root.Commits++
		tx.root.LastNode = tx.catalog.Last
		tx.write(catalogBucket, tx.catalog.Dirty)
	}
	if tx.memory != nil {
		tx.memory.commit(tx)
		return nil
	}
	if tx.pages != nil {
		tx.inspect()
	}
	growth := 0
	for _, records := range tx.writes {
		for _, record := range records {
			growth += len(record) + len(record)/8
		}
	}
	// bbolt copies the records into pages, and cannot be stopped.
	if err := work.Reserve(tx.ctx, int64(growth)); err != nil {
		return err
	}
	return tx.bolt(growth, func(btx *bolt.Tx) error {
		head, err := btx.CreateBucketIfNotExists(headBucket)
		if err != nil {
			return err
		}
		data, err := btx.CreateBucketIfNotExists(dataBucket)
		if err != nil {
			return err
		}
		for _, number := range tx.dropped {
			if err := data.DeleteBucket(tree.Key(number)); err != nil {
				return err
			}
		}
		for _, number := range slices.Sorted(maps.Keys(tx.writes)) {
			if err := putRecords(data, number, tx.writes[number]); err != nil {
				return err
			}
		}
		format, root := tx.headRecords()
		return errors.Join(head.Put(formatKey, format), head.Put(rootKey, root))
	})
}

func (tx *Tx) headRecords() (format, root []byte) {
	return formatRecord(tx.Format()), tree.Seal(rootKey, encode(&tx.root))
}

func putRecords(data *bolt.Bucket, number uint64, records map[uint64][]byte) error {
	b, err := data.CreateBucketIfNotExists(tree.Key(number))
	if err != nil {
		return err
	}
	b.FillPercent = 1 // new records always go at the end
	for _, id := range slices.Sorted(maps.Keys(records)) {
		if record := records[id]; record != nil {
			err = b.Put(tree.Key(id), record)
		} else {
			err = b.Delete(tree.Key(id))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// inspect verifies the pages that bbolt will touch.
func (tx *Tx) inspect() {
	in := tx.inspectHead()
	// bbolt would free a damaged bucket's pages by its damaged links. It stays,
	// unreferenced, until compaction.
	tx.dropped = slices.DeleteFunc(tx.dropped, func(number uint64) bool {
		delete(tx.writes, number)
		in.Path(tx.buckets, tree.Key(number))
		b, found := tx.buckets.Bucket(tree.Key(number))
		return !found || damage.Of(func() { in.Whole(b) }) != nil
	})
	for number, records := range tx.writes {
		in.Path(tx.buckets, tree.Key(number))
		b := tx.bucket(number)
		for id := range records {
			in.Path(b, tree.Key(id))
		}
	}
}

func (tx *Tx) inspectHead() *pages.Inspection {
	if tx.memory != nil {
		return new(pages.Inspection) // it will meet no page
	}
	in := tx.pages.Inspect()
	in.Whole(tx.pages.Top())
	head, _ := tx.pages.Top().Bucket(headBucket)
	in.Whole(head)
	return in
}

// firstTxID is bbolt's number for the commit that fills a draft.
const firstTxID = 2

// bolt runs update in a bbolt transaction on the file, which ends the turn.
// growth estimates the bytes that it adds.
func (tx *Tx) bolt(growth int, update func(*bolt.Tx) error) (err error) {
	draft, used := tx.pages == nil, 0
	if !draft {
		used = tx.pages.Used()
	}
	tx.unmap()
	// Whoever renamed the draft may have died before the new name was on disk.
	if !draft && tx.pages.TxID <= firstTxID {
		if err := atomicfile.SyncName(tx.file.Name()); err != nil {
			return fmt.Errorf("%w: %w", errWrite, err)
		}
	}
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("%w: bbolt failed on its pages: %v", ErrDamaged, p)
		}
	}()
	tx.show(false) // a failed Open closes the file, and so ends the turn
	db, err := bolt.Open(tx.file.Name(), 0, &bolt.Options{
		OpenFile: func(string, int, os.FileMode) (*os.File, error) { return tx.file, nil },
		Timeout:  time.Second,
		PageSize: pages.Size,
		// Each growth of the map makes bbolt copy all that the transaction holds.
		// On Windows it resizes the file to the map, so this must not start from the file's size.
		InitialMmapSize: used + growth,
		NoSync:          draft, // it is synced when it is whole
	})
	if err != nil {
		return fmt.Errorf("%w: %w", errWrite, err)
	}
	defer db.Close()
	tx.show(true)
	defer tx.show(false)
	db.AllocSize = min(used/16, 1<<20) &^ (pages.Size - 1)
	beforeCommit(tx.file)
	var number int
	err = db.Update(func(btx *bolt.Tx) error {
		number = btx.ID()
		return update(btx)
	})
	switch {
	case err == nil:
		return nil
	case draft || !tx.reachedHeader(uint64(number)):
		return fmt.Errorf("%w: %w", errWrite, err)
	}
	return diagnostic.Wrapf("%w: the disk failed while it confirmed the change (%w); once it works, %v shows whether the change is stored", ErrUnconfirmed, err, option.Log)
}

// reachedHeader reports whether the failed commit of that number may have written
// its header page. That makes it visible, whether or not the sync after it worked.
func (tx *Tx) reachedHeader(number uint64) bool {
	header, offset := make([]byte, pages.MetaSize), int64(number%2)*int64(tx.pages.PageSize)
	if _, err := tx.file.ReadAt(header, offset); err != nil {
		return true
	}
	if meta, valid := pages.ParseMeta(header); valid && meta.TxID < number {
		return false
	}
	// After a failed sync Linux shows the page, but never tries to store it again.
	tx.file.WriteAt(header, offset)
	return true
}
