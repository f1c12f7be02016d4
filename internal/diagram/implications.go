package diagram

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/digraph"
	"github.com/kbase/kbase/internal/system/work"
)

// Implications is a diagram of boxes and arrows without a cycle. Arrows are drawn upward,
// so that what a box implies lies above it.
type Implications struct {
	Boxes   [][]Name // of equivalent attributes
	Arrows  []Arrow
	Caption string

	// Set by Layout.
	frames        []box
	routes        [][]point // by arrow, from head to tail: where it leaves and enters each layer
	width, height int
}

// A Name is one attribute in a box.
type Name struct {
	Name   string
	Title  string // shown in its place, unless empty
	Link   string // an address, or empty
	Marked bool   // it is what the diagram is about
}

// An Arrow joins two boxes. Open says that its converse is, and not refuted.
type Arrow struct {
	From, To int
	Open     bool
}

const (
	textColumn = 132 // the width at which names are broken
	mostNames  = 12  // in a box; the others are counted
	padding    = 7
	nameGap    = 6 // between two names in a box
)

func (n Name) shown() string {
	if n.Title != "" {
		return diagnostic.OneLine(n.Title)
	}
	return diagnostic.OneLine(n.Name)
}

// lines breaks a name between words, into lines of about equal length.
func (n Name) lines() []string {
	words := strings.Fields(shortened(n.shown(), 2*maxRunes))
	broken := func(width int) (lines []string) {
		for _, word := range words {
			if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word) <= width {
				lines[last] += " " + word
			} else {
				lines = append(lines, word)
			}
		}
		return lines
	}
	width, count := textColumn, len(broken(textColumn))
	for count > 1 && width > 0 && len(broken(width-fontSize)) == count {
		width -= fontSize
	}
	return broken(width)
}

// abridged returns the names that a box has room for.
func abridged(names []Name) []Name {
	if len(names) <= mostNames {
		return names
	}
	return append(slices.Clone(names[:mostNames-1]), Name{Title: fmt.Sprintf("and %d more", len(names)-mostNames+1)})
}

func boxSize(names []Name) point {
	size := point{2 * fontSize, -nameGap}
	for _, name := range abridged(names) {
		for _, line := range name.lines() {
			size = point{max(size.x, textWidth(line)), size.y + lineHeight}
		}
		size.y += nameGap
	}
	return point{size.x + 2*padding + 2, size.y + 2*padding}
}

// Layout places the boxes and routes the arrows. Each connected part is laid out alone,
// and the parts are then set in rows, the largest first.
func (d *Implications) Layout(job *work.Job) {
	const partGap = 24
	job.Stage("layout steps", 0)
	d.frames, d.routes = make([]box, len(d.Boxes)), make([][]point, len(d.Arrows))
	parts := d.parts(job)
	width, area := 640, 0
	for _, p := range parts {
		p.layout(job)
		width, area = max(width, p.extent.x), area+(p.extent.x+partGap)*(p.extent.y+partGap)
	}
	width = max(width, squareRoot(area*3/2))
	slices.SortStableFunc(parts, func(p, q *part) int { return q.extent.y - p.extent.y })
	corner := point{margin, margin}
	d.width, d.height = 0, 0
	for _, p := range parts {
		if corner.x+p.extent.x > margin+width {
			corner = point{margin, d.height + partGap}
		}
		for i, v := range p.boxes {
			d.frames[v] = p.frames[i].moved(corner.x, corner.y)
		}
		for i, a := range p.arrows {
			for _, q := range p.routes[i] {
				d.routes[a] = append(d.routes[a], point{corner.x + q.x, corner.y + q.y})
			}
		}
		d.width, d.height = max(d.width, corner.x+p.extent.x), max(d.height, corner.y+p.extent.y)
		corner.x += p.extent.x + partGap
	}
}

// parts returns the connected parts, each with its boxes ordered from the top down.
func (d *Implications) parts(job *work.Job) []*part {
	upward, bothWays := make([][]int32, len(d.Boxes)), make([][]int32, len(d.Boxes))
	for _, a := range d.Arrows {
		upward[a.From] = append(upward[a.From], int32(a.To))
		bothWays[a.From], bothWays[a.To] = append(bothWays[a.From], int32(a.To)), append(bothWays[a.To], int32(a.From))
	}
	connected, partOf := digraph.Components(job, bothWays)
	parts, position := make([]*part, len(connected)), make([]int, len(d.Boxes))
	for i := range parts {
		parts[i] = new(part)
	}
	fromTheTop, _ := digraph.Components(job, upward)
	for _, v := range slices.Concat(fromTheTop...) {
		p := parts[partOf[v]]
		position[v] = len(p.boxes)
		p.boxes, p.sizes = append(p.boxes, int(v)), append(p.sizes, boxSize(d.Boxes[v]))
	}
	for i, a := range d.Arrows {
		p := parts[partOf[a.From]]
		p.arrows, p.edges = append(p.arrows, i), append(p.edges, [2]int{position[a.To], position[a.From]})
	}
	return parts
}
