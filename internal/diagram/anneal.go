package diagram

// Improving a layout by threshold accepting (Dueck and Scheuer): a random move
// stands unless it adds more flaws than a threshold that falls to zero. Every line
// keeps running downward and no two nodes share a cell. A move costs the node's
// degree times the size of the diagram, and the total effort is fixed.

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

// What each flaw costs.
const (
	grazeCost     = 400 // a line through a node that it does not end at
	crowdCost     = 300 // two nodes in adjacent cells
	crossingCost  = 40
	directionCost = 16 // each different direction, since parallel lines read best
	plumbCost     = 6  // a vertical line, which runs through labels and shears squares
	slantCost     = 2  // times the square of the cells that a line runs across
	dropCost      = 8  // times the square of the layers that it runs down
)

const (
	effort       = 40_000_000 // pairs of lines compared, about
	movesPerNode = 1000
	attempts     = 4
)

type annealer struct {
	*grid
	lines      [1 << 12]int32 // how many run each way; far-fetched directions share a slot
	directions int            // slots in use
	known      []int          // each node's cost, or 0 if the layout has changed since
}

func (g *grid) anneal(job *work.Job) {
	if len(g.edges) == 0 {
		return
	}
	nodes, edges := len(g.at), len(g.edges)
	affordable := effort / (1 + 2*edges/nodes) / (edges + nodes)
	moves := min(affordable, movesPerNode*nodes)
	if moves < 4*nodes {
		return
	}
	// With few moves a node, a hot start would only wreck the first layout.
	heat := min(4*crossingCost, moves/nodes)
	results, flaws := make([][]point, min(attempts, 2*affordable/moves)), make([]int, attempts)
	job.Each(len(results), func(_, attempt int) {
		a := &annealer{grid: &grid{g.edges, g.above, g.below, slices.Clone(g.at)}, known: make([]int, nodes)}
		for v := range a.at {
			for _, w := range a.below[v] {
				a.count(v, w, 1)
			}
		}
		rng := rand.New(rand.NewPCG(uint64(attempt), 0))
		for left := moves; left > 0; left-- {
			job.Check()
			flaws[attempt] += a.try(rng, int(int64(heat)*int64(left)/int64(moves)))
		}
		results[attempt] = a.at
		job.Advance(int64(moves))
	})
	g.at = results[slices.Index(flaws, slices.Min(flaws[:len(results)]))]
}

// try moves a random node, or swaps it with the one in its way, unless that costs
// more than threshold. It returns the change in cost.
func (a *annealer) try(rng *rand.Rand, threshold int) int {
	v := rng.IntN(len(a.at))
	from := a.at[v]
	reach := 2 << rng.IntN(3)
	to := point{from.x + rng.IntN(2*reach+1) - reach, from.y}
	if rng.IntN(4) == 0 && len(a.above[v]) > 0 && len(a.below[v]) > 0 {
		to.y += 2*rng.IntN(2) - 1
	}
	w := slices.Index(a.at, to)
	if w == v || to.y != from.y && (w >= 0 || !a.fits(v, to.y)) {
		return 0
	}
	if a.known[v] == 0 {
		a.known[v] = a.cost(v, math.MaxInt)
	}
	a.put(v, to)
	last, before := v, a.known[v]
	if w >= 0 {
		before += a.cost(w, math.MaxInt) - a.cost(v, math.MaxInt)
		a.put(w, from)
		last = w
	}
	if change := a.cost(last, before+threshold) - before; change <= threshold {
		clear(a.known)
		return change
	}
	if w >= 0 {
		a.put(w, to)
	}
	a.put(v, from)
	return 0
}

// fits reports whether v's lines would all run downward with v in layer y.
func (a *annealer) fits(v, y int) bool {
	return !slices.ContainsFunc(a.above[v], func(u int) bool { return a.at[u].y >= y }) &&
		!slices.ContainsFunc(a.below[v], func(w int) bool { return a.at[w].y <= y })
}

func (a *annealer) put(v int, to point) {
	for _, step := range [2]int{-1, 1} {
		for _, u := range a.above[v] {
			a.count(u, v, step)
		}
		for _, w := range a.below[v] {
			a.count(v, w, step)
		}
		a.at[v] = to
	}
}

func (a *annealer) count(upper, lower, step int) {
	if len(a.below[lower]) == 0 && len(a.above[lower]) > 3 || len(a.above[upper]) == 0 && len(a.below[upper]) > 3 {
		return // a fan at either end looks better centred than parallel to anything
	}
	p, q := a.at[upper], a.at[lower]
	lines := &a.lines[((q.x-p.x)*16+q.y-p.y)&(len(a.lines)-1)]
	if *lines == 0 {
		a.directions++
	}
	if *lines += int32(step); *lines == 0 {
		a.directions--
	}
}

// cost sums the flaws that depend on where v is. It may stop once past bound.
func (a *annealer) cost(v, bound int) int {
	cost, p := directionCost*a.directions, a.at[v]
	for w, q := range a.at {
		if q.y == p.y && abs(q.x-p.x) < 2 && w != v {
			cost += crowdCost
		}
	}
	for _, e := range a.edges {
		cost += graze(a.at[e[0]], a.at[e[1]], p)
	}
	for _, u := range a.above[v] {
		if cost <= bound {
			cost += a.lineCost(a.at[u], p)
		}
	}
	for _, w := range a.below[v] {
		if cost <= bound {
			cost += a.lineCost(p, a.at[w])
		}
	}
	return cost
}

// lineCost sums the flaws of the line from p down to q.
func (a *annealer) lineCost(p, q point) int {
	across, down := q.x-p.x, q.y-p.y
	cost := slantCost*across*across/down + dropCost*down*down
	if across == 0 {
		cost += plumbCost
	}
	for _, e := range a.edges {
		if r, s := a.at[e[0]], a.at[e[1]]; r.y < q.y && s.y > p.y && cross(p, q, r, s) {
			cost += crossingCost
		}
	}
	if down > 1 {
		for _, r := range a.at {
			cost += graze(p, q, r)
		}
	}
	return cost
}

// graze returns the cost of the line from p down to q passing r too closely: within
// a cell sideways or, if the line is flat, within a quarter of a layer.
func graze(p, q, r point) int {
	if p.y < r.y && r.y < q.y {
		if miss := abs(side(p, q, r)); miss < q.y-p.y || 4*miss <= abs(q.x-p.x) {
			return grazeCost
		}
	}
	return 0
}
