package words

// Kernels for long sets, such as a context's columns. Where the processor has AVX2
// they run in assembly; the portable loops serve elsewhere and for short operands.

//go:generate go run -C generate . -out ../columns_amd64.s

// vectorWords is the shortest operand that the assembly takes.
const vectorWords = 16

// Intersect stores in dst the intersection of the chosen columns, and reports
// whether any bit is left. Column a starts at columns[a*stride]. At least one is
// chosen.
func Intersect(dst, columns []uint64, stride int, chosen []int32) bool {
	if !hasAVX2 || len(dst) < vectorWords {
		return intersectPortable(dst, columns, stride, chosen)
	}
	checkBounds(len(dst), columns, stride, chosen)
	return intersectAVX2(dst, columns, stride, chosen)
}

func intersectPortable(dst, columns []uint64, stride int, chosen []int32) bool {
	copy(dst, columns[int(chosen[0])*stride:])
	for _, a := range chosen[1:] {
		And(dst, dst, columns[int(a)*stride:])
	}
	return !Empty(dst)
}

// Unite adds s to the chosen columns, laid out as for [Intersect], and reports
// whether any of them gains.
func Unite(s, columns []uint64, stride int, chosen []int32) bool {
	if !hasAVX2 || len(s) < vectorWords {
		return unitePortable(s, columns, stride, chosen)
	}
	checkBounds(len(s), columns, stride, chosen)
	return uniteAVX2(s, columns, stride, chosen)
}

func unitePortable(s, columns []uint64, stride int, chosen []int32) (gained bool) {
	for _, a := range chosen {
		if column := columns[int(a)*stride:][:len(s)]; !Subset(s, column) {
			Or(column, column, s)
			gained = true
		}
	}
	return gained
}

// checkBounds panics where the assembly, which checks nothing, would go astray.
func checkBounds(length int, columns []uint64, stride int, chosen []int32) {
	greatest := uint32(chosen[0])
	for _, a := range chosen[1:] {
		greatest = max(greatest, uint32(a))
	}
	_ = columns[int(greatest)*stride+length-1]
}

// LongSubset is [Subset] for sets that may have dozens of words.
func LongSubset(s, t []uint64) bool {
	if !hasAVX2 || len(s) < vectorWords {
		return Subset(s, t)
	}
	return subsetAVX2(s, t[:len(s)])
}
