// Package lists keeps many short lists in one array, which spares an allocation and a
// slice header for each.
package lists

import "iter"

// Packed holds numbered lists. The zero value has none.
type Packed[T any] struct {
	Bounds []int32 // list i is Items[Bounds[i]:Bounds[i+1]]
	Items  []T
}

// Len returns the number of lists.
func (l *Packed[T]) Len() int32 { return int32(max(len(l.Bounds)-1, 0)) }

// At returns list i, which shares its memory with l.
func (l *Packed[T]) At(i int32) []T { return l.Items[l.Bounds[i]:l.Bounds[i+1]] }

// Add appends a copy of a list.
func (l *Packed[T]) Add(list []T) {
	if l.Bounds == nil {
		l.Bounds = []int32{0}
	}
	l.Items = append(l.Items, list...)
	l.Bounds = append(l.Bounds, int32(len(l.Items)))
}

// All yields the lists with their numbers.
func (l *Packed[T]) All() iter.Seq2[int32, []T] {
	return func(yield func(int32, []T) bool) {
		for i := int32(0); i < l.Len() && yield(i, l.At(i)); i++ {
		}
	}
}

// Gather sorts items into n lists, keeping their order. It reads them twice.
func Gather[T any](n int, items iter.Seq2[int32, T]) Packed[T] {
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
	return Packed[T]{bounds[:n+1], sorted}
}
