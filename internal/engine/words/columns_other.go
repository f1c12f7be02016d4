//go:build !amd64 || purego

package words

const hasAVX2 = false

func intersectAVX2(dst, columns []uint64, stride int, chosen []int32) bool {
	return intersectPortable(dst, columns, stride, chosen)
}

func subsetAVX2(s, t []uint64) bool { return Subset(s, t) }

func uniteAVX2(s, columns []uint64, stride int, chosen []int32) bool {
	return unitePortable(s, columns, stride, chosen)
}
