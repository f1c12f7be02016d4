package diagram

// Ordering the layers of a grid whose edges join adjacent layers. Sweeps sort each layer
// by where its nodes' neighbours are, and then let neighbours trade places while that
// saves crossings. That ends in a local optimum, so several starts are tried, as many as
// a fixed effort allows.

import (
	"math/rand/v2"
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

const (
	sweeps      = 16
	orderEffort = 16_000 // edges, summed over the starts
	mostStarts  = 32
)

func (g *grid) order(job *work.Job) {
	starts := min(max(orderEffort/(len(g.edges)+1), 1), mostStarts)
	results, crossings := make([][]point, starts), make([]int, starts)
	job.Each(starts, func(_, start int) {
		attempt := &grid{g.edges, g.above, g.below, slices.Clone(g.at)}
		layers, rng := attempt.layers(), rand.New(rand.NewPCG(uint64(start), 1))
		for _, layer := range layers {
			if start > 0 {
				rng.Shuffle(len(layer), func(i, j int) { layer[i], layer[j] = layer[j], layer[i] })
			}
			attempt.centre(layer)
		}
		for sweep := range sweeps {
			attempt.sweep(job, layers, [][][]int{g.above, g.below}[sweep%2])
			if sweep >= sweeps/4 {
				attempt.trade(job, layers, sweep%4 < 2)
			}
			if count := attempt.crossings(layers); sweep == 0 || count < crossings[start] {
				results[start], crossings[start] = slices.Clone(attempt.at), count
			}
			slices.Reverse(layers)
		}
	})
	g.at = results[slices.Index(crossings, slices.Min(crossings))]
}

// sweep sorts each layer by the mean place of some neighbours. A node without any stays.
func (g *grid) sweep(job *work.Job, layers, neighbours [][]int) {
	mean := make([]int, len(g.at))
	for _, layer := range layers {
		job.Check()
		var moving []int
		for _, v := range layer {
			if len(neighbours[v]) == 0 {
				continue
			}
			for _, u := range neighbours[v] {
				mean[v] += 64 * g.at[u].x
			}
			mean[v], moving = mean[v]/len(neighbours[v]), append(moving, v)
		}
		slices.SortStableFunc(moving, func(v, w int) int { return mean[v] - mean[w] })
		for i, v := range layer {
			if len(neighbours[v]) > 0 {
				layer[i], moving = moving[0], moving[1:]
			}
		}
		g.centre(layer)
	}
}

// trade swaps neighbours in a layer where that saves crossings. With evenly it also does
// where it makes no difference, which lets a crossing travel to where it can be undone.
func (g *grid) trade(job *work.Job, layers [][]int, evenly bool) {
	const mostRounds = 12
	for round, saved := 0, true; saved && round < mostRounds; round++ {
		saved = false
		for _, layer := range layers {
			job.Check()
			for i := 1; i < len(layer); i++ {
				v, w := layer[i-1], layer[i]
				if now, swapped := g.crossingsOf(v, w); swapped < now || evenly && swapped == now && now > 0 {
					layer[i-1], layer[i], g.at[v], g.at[w] = w, v, g.at[w], g.at[v]
					saved = saved || swapped < now
				}
			}
		}
	}
}

// crossingsOf counts those between the edges of v and w with v on the left, and on the right.
func (g *grid) crossingsOf(v, w int) (left, right int) {
	for _, neighbours := range [...][][]int{g.above, g.below} {
		for _, p := range neighbours[v] {
			for _, q := range neighbours[w] {
				if g.at[p].x > g.at[q].x {
					left++
				} else if p != q {
					right++
				}
			}
		}
	}
	return left, right
}

// crossings counts them as the inversions among the lower ends of each layer's edges.
func (g *grid) crossings(layers [][]int) (count int) {
	var ends []int // ascending
	for _, layer := range layers {
		ends = ends[:0]
		for _, v := range layer {
			for _, w := range g.below[v] {
				notFurther, _ := slices.BinarySearch(ends, g.at[w].x+1)
				count += len(ends) - notFurther
			}
			for _, w := range g.below[v] {
				at, _ := slices.BinarySearch(ends, g.at[w].x+1)
				ends = slices.Insert(ends, at, g.at[w].x)
			}
		}
	}
	return count
}
