package diagram

// Laying out boxes of different sizes. Each layer is a band of its own, in which boxes
// and bends stand side by side and arrows run straight up. Arrows slant only between
// the bands. So no box can lie on another, and no arrow can pass through one.

import (
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

const (
	boxGap    = 14 // between two boxes in a layer
	bendGap   = 10 // between a bend and its neighbour
	portGap   = 12 // between two arrows at one side of a box
	leastRise = 36 // between two layers
	mostRise  = 150
)

// A part is a connected piece of a diagram of implications.
type part struct {
	boxes, arrows []int // their positions in the diagram
	sizes         []point
	edges         [][2]int

	// Set by layout, from the origin.
	frames []box
	routes [][]point
	extent point
}

func (p *part) layout(job *work.Job) {
	g := newGrid(len(p.sizes), p.edges)
	for v := range p.sizes { // a box needs room for its arrows too
		p.sizes[v].x = max(p.sizes[v].x, 2*padding+(max(len(g.above[v]), len(g.below[v]))-1)*portGap*3/4)
	}
	g.layer()
	g.balance(job, p.sizes)
	g, paths := g.withBends()
	g.order(job)
	layers := g.layers()
	sizes := append(slices.Clone(p.sizes), make([]point, len(g.at)-len(p.sizes))...)
	x := g.straighten(job, layers, sizes)
	g.alignBends(layers, paths, sizes, x)
	bands := bandsOf(g, layers, sizes, x)

	p.extent = point{0, bands[len(bands)-1].bottom}
	for v, size := range sizes {
		p.extent.x = max(p.extent.x, x[v]+size.x/2)
	}
	for v, size := range p.sizes {
		band := bands[g.at[v].y]
		p.frames = append(p.frames, box{0, 0, size.x, size.y}.moved(x[v]-size.x/2, (band.top+band.bottom-size.y)/2))
	}
	heads, tails := p.ports(g.below, x), p.ports(g.above, x)
	for _, path := range paths {
		head, tail, last := path[0], path[len(path)-1], len(path)-1
		across := heads[[2]int{head, path[1]}]
		route := []point{{across, p.frames[head].bottom}, {across, bands[g.at[head].y].bottom}}
		for _, bend := range path[1:last] {
			route = append(route, point{x[bend], bands[g.at[bend].y].top}, point{x[bend], bands[g.at[bend].y].bottom})
		}
		across = tails[[2]int{tail, path[last-1]}]
		p.routes = append(p.routes, append(route, point{across, bands[g.at[tail].y].top}, point{across, p.frames[tail].top}))
	}
}

// bandsOf returns the top and bottom of each layer. The further the arrows between two
// layers run across, the more room they get, since flat ones are hard to follow.
func bandsOf(g *grid, layers [][]int, sizes []point, x []int) []box {
	bands, top := make([]box, len(layers)), 0
	for y, layer := range layers {
		height, across := 0, 0
		for _, v := range layer {
			height = max(height, sizes[v].y)
			for _, w := range g.below[v] {
				across = max(across, abs(x[v]-x[w]))
			}
		}
		bands[y] = box{top: top, bottom: top + height}
		top += height + min(leastRise+across/9, mostRise)
	}
	return bands
}

// ports returns, by a box and one of the given neighbours, where the arrow between them
// meets that side of the box. Each leans towards its neighbour, and none crosses another.
func (p *part) ports(neighbours [][]int, x []int) map[[2]int]int {
	ports := map[[2]int]int{}
	for v, frame := range p.frames {
		others := slices.SortedFunc(slices.Values(neighbours[v]), func(u, w int) int { return x[u] - x[w] })
		left, right := frame.left+padding, frame.right-padding
		gap := min(portGap, (right-left)/max(len(others)-1, 1))
		pulls := make([]pull, len(others))
		for i, u := range others {
			wanted := x[u]
			if isBox := u < len(p.frames); isBox { // which leans too, so they meet halfway
				wanted = (x[u] + x[v]) / 2
			}
			pulls[i].add(min(max(wanted, left), right), 1)
			pulls[i].distance = gap
		}
		for i, at := range settle(pulls) {
			ports[[2]int{v, others[i]}] = min(max(at, left+i*gap), right-(len(others)-1-i)*gap)
		}
	}
	return ports
}
