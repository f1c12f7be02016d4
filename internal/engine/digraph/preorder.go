package digraph

// The order of a transitive relation, from what each vertex reaches. A vertex reaches
// more than any that it reaches without being reached back. So among those that it
// reaches, taken in that order, one is a cover unless an earlier cover reaches it. That
// costs the reach of each cover.

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/system/work"
)

// Order returns the classes of the vertices that reach each other, and the pairs of classes
// of which the first reaches the second through no third. Both ascend. reach returns all that
// a vertex reaches, itself included, in a set that Order may change; it may have other
// vertices than the given ones.
func Order(job *work.Job, vertices engine.Set, reach func(v int32) engine.Set) (classes []engine.Set, covers [][2]int) {
	job.Stage("attributes", int64(len(vertices)))
	if len(vertices) == 0 {
		return nil, nil
	}
	const absent, unplaced = -2, -1
	classOf := slices.Repeat([]int{absent}, int(vertices[len(vertices)-1])+1)
	for _, v := range vertices {
		classOf[v] = unplaced
	}
	var reaches []engine.Set // by class
	for _, v := range vertices {
		job.Check()
		job.Advance(1)
		reached := slices.DeleteFunc(reach(v), func(w int32) bool { return int(w) >= len(classOf) || classOf[w] == absent })
		same := slices.IndexFunc(reached, func(w int32) bool { return w < v && len(reaches[classOf[w]]) == len(reached) })
		if same >= 0 {
			classOf[v] = classOf[reached[same]]
		} else {
			classOf[v], classes, reaches = len(classes), append(classes, nil), append(reaches, slices.Clone(reached))
		}
		classes[classOf[v]] = append(classes[classOf[v]], v)
	}
	passed := slices.Repeat([]int{-1}, len(classes)) // by the covers of which class
	for from, reached := range reaches {
		job.Check()
		var candidates []int
		for _, w := range reached {
			if to := classOf[w]; to != from && classes[to][0] == w {
				candidates = append(candidates, to)
			}
		}
		slices.SortFunc(candidates, func(c, d int) int { return len(reaches[d]) - len(reaches[c]) })
		for _, to := range candidates {
			if passed[to] == from {
				continue
			}
			covers = append(covers, [2]int{from, to})
			for _, w := range reaches[to] {
				passed[classOf[w]] = from
			}
		}
	}
	slices.SortFunc(covers, func(p, q [2]int) int { return slices.Compare(p[:], q[:]) })
	return classes, covers
}
