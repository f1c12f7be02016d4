package diagram

// A first layout after Sugiyama, Tagawa and Toda: nodes go into layers, and each
// layer is sorted by where its nodes' neighbours are. Lines stay straight, so long
// ones get no dummy nodes. A sweep costs the edges and a sort of each layer.

import (
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

// A grid holds a layout in cells across and layers down.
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

// order sweeps down and up the layers, and centres each.
func (g *grid) order(job *work.Job) {
	var layers [][]int
	for v, p := range g.at {
		for len(layers) <= p.y {
			layers = append(layers, nil)
		}
		layers[p.y] = append(layers[p.y], v)
	}
	mean := make([]int, len(g.at))
	for sweep := range 13 {
		neighbours := [][][]int{g.above, g.below}[sweep%2]
		for _, layer := range layers {
			job.Check()
			for _, v := range layer {
				sum := 0
				for _, u := range neighbours[v] {
					sum += g.at[u].x
				}
				mean[v] = 64 * sum / max(len(neighbours[v]), 1)
			}
			slices.SortStableFunc(layer, func(v, w int) int { return mean[v] - mean[w] })
			for i, v := range layer {
				g.at[v].x = 2*i - len(layer) + 1
			}
		}
		slices.Reverse(layers)
	}
}
