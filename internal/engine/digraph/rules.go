package digraph

import (
	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/system/work"
)

// OfRules returns the graph from premises through rules to conclusions. On n attributes
// rule i is vertex n+i, so that the graph is no larger than the rules.
func OfRules(job *work.Job, b *engine.Base) (arcs [][]int32) {
	n := b.Attributes()
	arcs = make([][]int32, n+b.Len())
	for i, r := range b.All() {
		job.Check()
		for _, a := range r.Premise {
			arcs[a] = append(arcs[a], int32(n+i))
		}
		arcs[n+i] = r.Conclusion
	}
	return arcs
}
