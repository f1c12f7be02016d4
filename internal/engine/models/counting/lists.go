package counting

import "iter"

// lists packs many lists into one array. The zero value has none.
type lists[T any] struct {
	bounds []int32
	items  []T
}

func (l *lists[T]) len() int32 { return int32(max(len(l.bounds)-1, 0)) }

func (l *lists[T]) at(i int32) []T { return l.items[l.bounds[i]:l.bounds[i+1]] }

func (l *lists[T]) add(list []T) {
	if l.bounds == nil {
		l.bounds = []int32{0}
	}
	l.items = append(l.items, list...)
	l.bounds = append(l.bounds, int32(len(l.items)))
}

func (l *lists[T]) all() iter.Seq2[int32, []T] {
	return func(yield func(int32, []T) bool) {
		for i := int32(0); i < l.len() && yield(i, l.at(i)); i++ {
		}
	}
}

// gather sorts items into n lists, keeping their order. It reads them twice.
func gather[T any](n int, items iter.Seq2[int32, T]) lists[T] {
	bounds := make([]int32, n+2)
	for i := range items {
		bounds[i+2]++
	}
	for i := range n {
		bounds[i+2] += bounds[i+1]
	}
	sorted := make([]T, bounds[n+1])
	for i, item := range items {
		sorted[bounds[i+1]] = item
		bounds[i+1]++
	}
	return lists[T]{bounds[:n+1], sorted}
}
