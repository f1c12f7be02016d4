package diagram

// Where boxes and bends stand within their layers, once their order is fixed.

import (
	"math"
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

// straighten returns the middle of each node, from 0 on. It moves each layer in turn to
// where its edges are shortest. Later rounds pull harder on edges that are nearly upright,
// so that many become so.
func (g *grid) straighten(job *work.Job, layers [][]int, sizes []point) []int {
	const rounds, fine = 80, 16 // places are in sixteenths of a pixel meanwhile
	x := make([]int, len(g.at))
	isBend := func(v int) bool { return sizes[v].x == 0 }
	for round := range rounds {
		for _, layer := range layers {
			job.Check()
			pulls := make([]pull, len(layer))
			for i, v := range layer {
				pulls[i].add(x[v], 1)
				for _, u := range slices.Concat(g.above[v], g.below[v]) {
					weight := 256
					if isBend(u) && isBend(v) {
						weight *= 3
					}
					if round >= rounds/2 {
						weight = weight * 64 * fine / (abs(x[u]-x[v]) + 8*fine)
					}
					pulls[i].add(x[u], weight)
				}
				if i > 0 {
					gap := boxGap
					if isBend(v) || isBend(layer[i-1]) {
						gap = bendGap
					}
					pulls[i].distance = fine * (gap + (sizes[v].x+sizes[layer[i-1]].x+1)/2)
				}
			}
			for i, at := range settle(pulls) {
				x[layer[i]] = at
			}
		}
		layers = slices.Clone(layers)
		slices.Reverse(layers)
	}
	left := x[0]
	for v := range x {
		left = min(left, x[v]-fine*(sizes[v].x/2))
	}
	for v := range x {
		x[v] = (x[v] - left) / fine
	}
	return x
}

// alignBends puts successive bends of an edge in one line, as far as their neighbours
// leave room, since an edge that sways by a few pixels looks unsteady.
func (g *grid) alignBends(layers, paths [][]int, sizes []point, x []int) {
	room := func(v int) (from, to int) {
		layer := layers[g.at[v].y]
		i := (g.at[v].x + len(layer) - 1) / 2
		from, to = 0, math.MaxInt
		if i > 0 {
			from = x[layer[i-1]] + sizes[layer[i-1]].x/2 + bendGap
		}
		if i+1 < len(layer) {
			to = x[layer[i+1]] - sizes[layer[i+1]].x/2 - bendGap
		}
		return min(from, x[v]), max(to, x[v])
	}
	for _, path := range slices.Concat(paths, paths, paths) { // one edge makes room for the next
		for bends := path[1 : len(path)-1]; len(bends) > 0; {
			from, to, sum, run := 0, math.MaxInt, 0, 0
			for ; run < len(bends); run++ {
				left, right := room(bends[run])
				if left > to || right < from {
					break
				}
				from, to, sum = max(from, left), min(to, right), sum+x[bends[run]]
			}
			for _, v := range bends[:run] {
				x[v] = min(max(sum/run, from), to)
			}
			bends = bends[run:]
		}
	}
}

// A pull is the weighted sum of the places where a point should be.
type pull struct {
	sum, weight int64
	distance    int // at least, from the point before
}

func (p *pull) add(place, weight int) {
	p.sum, p.weight = p.sum+int64(place)*int64(weight), p.weight+int64(weight)
}

// settle returns the places that keep the order and the distances of points, and are
// nearest to their pulls by least squares. Points that would collide are pooled, and
// then move as one.
func settle(pulls []pull) []int {
	type pool struct {
		pull
		first int
	}
	var pools []pool
	places, offset := make([]int, len(pulls)), 0
	for i, p := range pulls {
		offset += p.distance
		places[i] = offset
		next := pool{pull{sum: p.sum - int64(offset)*p.weight, weight: p.weight}, i}
		for len(pools) > 0 {
			last := pools[len(pools)-1]
			if last.sum/last.weight <= next.sum/next.weight {
				break
			}
			next, pools = pool{pull{sum: last.sum + next.sum, weight: last.weight + next.weight}, last.first}, pools[:len(pools)-1]
		}
		pools = append(pools, next)
	}
	end := len(places)
	for _, p := range slices.Backward(pools) {
		for i := p.first; i < end; i++ {
			places[i] += int(p.sum / p.weight)
		}
		end = p.first
	}
	return places
}
