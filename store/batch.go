package store

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
)

// A batch is a list of items, packed, so that a bulk edit allocates little.
type batch struct {
	data []byte
	ends []int
	ids  []int64
}

func (b *batch) len() int { return len(b.ends) }

func (b *batch) item(i int) item {
	if i == 0 {
		return b.data[:b.ends[0]]
	}
	return b.data[b.ends[i-1]:b.ends[i]]
}

// all yields the items with their numbers.
func (b *batch) all(yield func(int64, item) bool) {
	for i := 0; i < b.len() && yield(b.ids[i], b.item(i)); i++ {
	}
}

func (b *batch) append(identity, payload []byte) {
	b.data = append(append(binary.AppendUvarint(b.data, uint64(len(identity))), identity...), payload...)
	b.ends = append(b.ends, len(b.data))
}

func (b *batch) put(id int64, it item) {
	b.data = append(b.data, it...)
	b.ends, b.ids = append(b.ends, len(b.data)), append(b.ids, id)
}

// appendAs is append for an item whose number is known.
func (b *batch) appendAs(id int64, identity, payload []byte) {
	b.append(identity, payload)
	b.ids = append(b.ids, id)
}

func one(id int64, identity, payload []byte) *batch {
	b := new(batch)
	b.appendAs(id, identity, payload)
	return b
}

// ascending returns the items in the order of their numbers.
func (b *batch) ascending() *batch {
	if slices.IsSorted(b.ids) {
		return b
	}
	places := make([]int, b.len())
	for i := range places {
		places[i] = i
	}
	slices.SortFunc(places, func(i, j int) int { return cmp.Compare(b.ids[i], b.ids[j]) })
	sorted := new(batch)
	for _, i := range places {
		sorted.put(b.ids[i], b.item(i))
	}
	return sorted
}

// A sortKey carries the start of an item's lookup key, which for most rules is
// all of it, so that sorting and filing seldom reach back into the batch.
type sortKey struct {
	start  [16]byte
	place  uint32
	length uint8
}

func (b *batch) appendKey(dst []byte, k sortKey) []byte {
	if int(k.length) <= len(k.start) {
		return append(dst, k.start[:k.length]...)
	}
	return append(dst, b.key(k)...)
}

func (b *batch) key(k sortKey) []byte { return lookupKey(b.item(int(k.place)).identity()) }

func (b *batch) compare(x, y sortKey) int {
	for at := 0; at < len(x.start); at += 8 {
		if c := cmp.Compare(binary.BigEndian.Uint64(x.start[at:]), binary.BigEndian.Uint64(y.start[at:])); c != 0 {
			return c
		}
	}
	if int(min(x.length, y.length)) <= len(x.start) {
		return cmp.Compare(x.length, y.length)
	}
	return bytes.Compare(b.key(x), b.key(y))
}

// sorted returns the items in the order of their lookup keys, and then of their places.
func (b *batch) sorted(poll func()) []sortKey {
	keys := make([]sortKey, b.len())
	for i := range keys {
		key := lookupKey(b.item(i).identity())
		copy(keys[i].start[:], key)
		keys[i].place, keys[i].length = uint32(i), uint8(len(key))
	}
	b.radixSort(keys, 0, poll)
	return keys
}

func (b *batch) order(x, y sortKey) int {
	return cmp.Or(b.compare(x, y), cmp.Compare(x.place, y.place))
}

func (b *batch) insertionSort(keys []sortKey) {
	for i := 1; i < len(keys); i++ {
		k, j := keys[i], i
		for head := binary.BigEndian.Uint64(k.start[:]); j > 0; j-- {
			if other := binary.BigEndian.Uint64(keys[j-1].start[:]); other < head || other == head && b.order(keys[j-1], k) < 0 {
				break
			}
			keys[j] = keys[j-1]
		}
		keys[j] = k
	}
}

// radixSort sorts keys that agree before byte depth, in place (American flag
// sort), so that a bulk load takes linear time.
func (b *batch) radixSort(keys []sortKey, depth int, poll func()) {
	if len(keys) < 32 {
		b.insertionSort(keys)
		return
	}
	if depth == len(sortKey{}.start) {
		slices.SortFunc(keys, b.order)
		return
	}
	poll()
	var next, ends [256]int
	for i := range keys {
		ends[keys[i].start[depth]]++
	}
	for digit := 1; digit < 256; digit++ {
		next[digit] = ends[digit-1]
		ends[digit] += next[digit]
	}
	// Sweeping, not following cycles, keeps the swaps independent of each other.
	for unsorted := true; unsorted; {
		unsorted = false
		for digit := range next {
			for i := next[digit]; i < ends[digit]; i++ {
				home := &next[keys[i].start[depth]]
				keys[i], keys[*home] = keys[*home], keys[i]
				*home++
			}
			unsorted = unsorted || next[digit] < ends[digit]
		}
	}
	start := 0
	for _, end := range ends {
		if end-start > 1 {
			b.radixSort(keys[start:end], depth+1, poll)
		}
		start = end
	}
}

// pack returns the items for the journal: each after the rise of its number and
// its length.
func (b *batch) pack() []byte {
	packed, previous := make([]byte, 0, len(b.data)+2*b.len()), int64(0)
	for i, id := range b.ids {
		packed = binary.AppendUvarint(binary.AppendUvarint(packed, uint64(id-previous)), uint64(len(b.item(i))))
		packed, previous = append(packed, b.item(i)...), id
	}
	return packed
}

func unpackBatch(packed []byte) *batch {
	b := new(batch)
	for id := int64(0); len(packed) > 0; {
		rise, n := binary.Uvarint(packed)
		length, m := binary.Uvarint(packed[n:])
		id += int64(rise)
		b.put(id, packed[n+m:][:length])
		packed = packed[n+m+int(length):]
	}
	return b
}
