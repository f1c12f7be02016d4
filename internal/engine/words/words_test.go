package words

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestKernelsAgreeWithTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for length := 1; length < 70; length++ {
		for range 50 {
			const count, guard = 6, 12345
			stride := length + rng.IntN(3)
			columns := make([]uint64, count*stride)
			for range rng.IntN(4) * rng.IntN(20) {
				at, bits := rng.IntN(length), rng.Uint64()
				for range 4 {
					columns[rng.IntN(count)*stride+at] |= bits
				}
			}
			chosen := make([]int32, 1+rng.IntN(4))
			for i := range chosen {
				chosen[i] = rng.Int32N(count)
			}
			got, want := slices.Repeat([]uint64{guard}, length+1), slices.Repeat([]uint64{guard}, length+1)
			if Intersect(got[:length], columns, stride, chosen) != intersectPortable(want[:length], columns, stride, chosen) || !slices.Equal(got, want) {
				t.Fatalf("columns %v of %d words: got %x, want %x", chosen, length, got, want)
			}
			twin, chosen := slices.Clone(columns), append(chosen[1:], rng.Int32N(count))
			if Unite(got[:length], columns, stride, chosen) != unitePortable(got[:length], twin, stride, chosen) || !slices.Equal(columns, twin) {
				t.Fatalf("uniting with columns %v of %d words: got %x, want %x", chosen, length, columns, twin)
			}
		}
	}
}

func TestLongSubsetSeesEveryBit(t *testing.T) {
	for length := range 70 {
		s, full := Fill(make([]uint64, length), 64*length), Fill(make([]uint64, length), 64*length)
		if !LongSubset(s, full) {
			t.Fatalf("%d words are not within themselves", length)
		}
		for i := range 64 * length {
			Cut(s, i)
			if LongSubset(full, s) || !LongSubset(s, full) {
				t.Fatalf("wrong on bit %d of %d words", i, length)
			}
			Put(s, i)
		}
	}
}

func TestTranspose(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, rows := range []int{0, 1, 64, 130} {
		for _, columns := range []int{0, 1, 64, 200} {
			matrix, want := make([]uint64, rows*For(columns)), make([]uint64, columns*For(rows))
			for range rows * columns / 2 {
				row, column := rng.IntN(rows), rng.IntN(columns)
				Put(matrix[row*For(columns):], column)
				Put(want[column*For(rows):], row)
			}
			if !slices.Equal(Transpose(matrix, rows, columns), want) {
				t.Errorf("wrong on %d × %d", rows, columns)
			}
		}
	}
}
