// Package diagram draws ordered sets: a [Lattice] as a line diagram, and [Implications]
// as boxes and arrows. Layouts use integers and a fixed seed, so they are the same everywhere.
package diagram

import (
	"math"
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

// A Lattice is an ordered set to draw. Lengths are in pixels, and y grows down.
type Lattice struct {
	Nodes []Node

	// Edges join an earlier node to a later one that covers it.
	Edges [][2]int

	// Upward draws later nodes above earlier ones, not below.
	Upward bool

	Width, Height int // set by Layout

	labels []label
}

// A Node is an element with its reduced labels.
type Node struct {
	Attributes []string // inherited by later nodes
	Objects    []string // inherited by earlier nodes
	Note       string   // written with the objects, such as their number
	Tooltip    string

	X, Y int // of the centre, set by Layout
}

const (
	radius   = 7
	margin   = 16
	cellSize = 30 // at least; neighbours in a layer are two cells apart
	rowSize  = 64 // at least
)

// Layout places the nodes and their labels.
func (d *Lattice) Layout(job *work.Job) {
	job.Stage("layout steps", 0)
	g := newGrid(len(d.Nodes), d.Edges)
	g.layer()
	bent, _ := g.withBends()
	bent.order(job)
	g.at = bent.at[:len(g.at)] // lines stay straight, so the bends go
	for _, layer := range g.layers() {
		g.centre(layer)
	}
	g.anneal(job)

	columns, rows := 1, 1
	if len(g.at) > 0 {
		left := slices.MinFunc(g.at, func(p, q point) int { return p.x - q.x }).x
		for _, p := range g.at {
			columns, rows = max(columns, p.x-left), max(rows, p.y)
		}
	}
	// Stretching keeps crossings as they are, and makes room for the labels.
	stretch := func(by point) (cost int) {
		cell := by.x
		// A wide diagram gets tall rows, or its lines would be too flat to follow.
		row := max(rowSize+(cell-cellSize)/2, min(columns*cell*2/3/rows, 5*rowSize)) + by.y
		if d.Upward {
			row = -row
		}
		for i, p := range g.at {
			d.Nodes[i].X, d.Nodes[i].Y = p.x*cell, p.y*row
		}
		return d.placeLabels(job) + (cell-cellSize)*columns*columns/100 + by.y*rows*rows/100
	}
	best, least := point{}, math.MaxInt
	for cell := cellSize; cell < 5*cellSize; cell = cell * 6 / 5 {
		for _, taller := range []int{0, rowSize / 2} {
			if cost := stretch(point{cell, taller}); cost < least {
				best, least = point{cell, taller}, cost
			}
		}
	}
	for stretch(best); best.x < 15*cellSize && d.labelsCollide(); stretch(best) {
		best.x = best.x * 6 / 5
	}
	d.frame()
}

// frame moves the drawing to the origin and measures it.
func (d *Lattice) frame() {
	var all box
	for i := range d.Nodes {
		if i == 0 {
			all = d.disc(0)
		}
		all = all.union(d.disc(i))
	}
	for _, l := range d.labels {
		all = all.union(l.box)
	}
	all = all.grown(margin)
	for i := range d.Nodes {
		d.Nodes[i].X -= all.left
		d.Nodes[i].Y -= all.top
	}
	for i, l := range d.labels {
		d.labels[i].box = l.moved(-all.left, -all.top)
	}
	d.Width, d.Height = all.right-all.left, all.bottom-all.top
}

func (d *Lattice) centre(node int) point { return point{d.Nodes[node].X, d.Nodes[node].Y} }

func (d *Lattice) disc(node int) box {
	p := d.centre(node)
	return box{p.x, p.y, p.x, p.y}.grown(radius)
}
