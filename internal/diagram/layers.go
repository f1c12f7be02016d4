package diagram

// Both kinds of diagram start from layers, after Sugiyama, Tagawa and Toda. Nodes go
// into layers so that every edge runs down, an edge gets a bend in each layer that it
// passes, and the layers are ordered to cross few edges (order.go).

import (
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

// A grid holds a layout in cells across and layers down. Its edges lead from an earlier
// node to a later one.
type grid struct {
	edges        [][2]int
	above, below [][]int // each node's neighbours
	at           []point
}

func newGrid(nodes int, edges [][2]int) *grid {
	g := &grid{edges, make([][]int, nodes), make([][]int, nodes), make([]point, nodes)}
	for _, e := range edges {
		g.below[e[0]] = append(g.below[e[0]], e[1])
		g.above[e[1]] = append(g.above[e[1]], e[0])
	}
	return g
}

// layer puts each node midway between the highest and the lowest layer that
// leaves room for the longest chain through it.
func (g *grid) layer() {
	depth, height, last := make([]int, len(g.at)), make([]int, len(g.at)), 0
	for v := range g.at {
		for _, u := range g.above[v] {
			depth[v] = max(depth[v], depth[u]+1)
		}
		last = max(last, depth[v])
	}
	for v := range slices.Backward(g.at) {
		for _, w := range g.below[v] {
			height[v] = max(height[v], height[w]+1)
		}
		g.at[v].y = (depth[v] + last - height[v]) / 2
	}
}

// balance moves nodes to other layers while that shortens the edges, or narrows a layer
// that is too wide for a pleasing shape. A node takes along those that are in its way.
func (g *grid) balance(job *work.Job, sizes []point) {
	const balanceEffort = 30_000_000 // nodes and edges looked at
	area := 0
	for _, size := range sizes {
		area += (size.x + boxGap) * (size.y + 2*leastRise)
	}
	wanted := max(860, squareRoot(2*area))
	least, left := g.layerCost(sizes, wanted), balanceEffort
	for improved := true; improved; {
		improved = false
		for move := 0; move < 2*len(g.at) && left > 0; move++ {
			job.Check()
			step := 1 - 2*(move%2)
			moved := g.shift(nil, move/2, step)
			if cost := g.layerCost(sizes, wanted); cost < least {
				least, improved = cost, true
			} else {
				for _, v := range moved {
					g.at[v].y -= step
				}
			}
			left -= len(g.at) + len(g.edges)
		}
	}
	top := g.top()
	for v := range g.at {
		g.at[v].y -= top
	}
}

func (g *grid) top() int { return slices.MinFunc(g.at, func(p, q point) int { return p.y - q.y }).y }

// shift moves v a layer up or down, and then each neighbour that it has reached. It
// appends all of them to moved.
func (g *grid) shift(moved []int, v, step int) []int {
	g.at[v].y, moved = g.at[v].y+step, append(moved, v)
	for _, w := range [][][]int{g.above, g.below}[(step+1)/2][v] {
		if g.at[w].y == g.at[v].y {
			moved = g.shift(moved, w, step)
		}
	}
	return moved
}

// layerCost weighs the length of the edges against the layers' width beyond what is wanted.
func (g *grid) layerCost(sizes []point, wanted int) (cost int) {
	const lengthCost = 40 // pixels of width that are as bad as one more bend
	top, bottom := g.top(), slices.MaxFunc(g.at, func(p, q point) int { return p.y - q.y }).y
	widths, passing := make([]int, bottom-top+1), make([]int, bottom-top+2)
	for v, p := range g.at {
		widths[p.y-top] += sizes[v].x + boxGap
	}
	for _, e := range g.edges {
		from, to := g.at[e[0]].y-top, g.at[e[1]].y-top
		cost += lengthCost * (to - from)
		passing[from+1]++
		passing[to]--
	}
	bends := 0
	for y, width := range widths {
		bends += passing[y]
		excess := max(width+bends*bendGap-wanted, 0)
		cost += excess + excess*excess/wanted
	}
	return cost
}

// withBends returns a grid with the nodes of g and then the bends, in which every edge
// joins adjacent layers. paths has the nodes along each edge of g.
func (g *grid) withBends() (bent *grid, paths [][]int) {
	at := slices.Clone(g.at)
	var edges [][2]int
	for _, e := range g.edges {
		path := []int{e[0]}
		for y := at[e[0]].y + 1; y < at[e[1]].y; y++ {
			path, at = append(path, len(at)), append(at, point{0, y})
		}
		path = append(path, e[1])
		for i := range path[1:] {
			edges = append(edges, [2]int{path[i], path[i+1]})
		}
		paths = append(paths, path)
	}
	bent = newGrid(len(at), edges)
	bent.at = at
	return bent, paths
}

// layers returns the nodes of each layer, from left to right.
func (g *grid) layers() (layers [][]int) {
	for v, p := range g.at {
		for len(layers) <= p.y {
			layers = append(layers, nil)
		}
		layers[p.y] = append(layers[p.y], v)
	}
	for _, layer := range layers {
		slices.SortStableFunc(layer, func(v, w int) int { return g.at[v].x - g.at[w].x })
	}
	return layers
}

// centre puts the nodes of a layer two cells apart, around the middle.
func (g *grid) centre(layer []int) {
	for i, v := range layer {
		g.at[v].x = 2*i - len(layer) + 1
	}
}
