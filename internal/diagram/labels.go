package diagram

// Labels go, one after another, to the place around their node where they hide
// least. That costs the size of the diagram for each label and place.

import (
	"fmt"
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

const (
	lineWidth = 130 // names share a line up to here
	maxLines  = 4
	maxSearch = 1000 // nodes; in a larger diagram every label takes its first place
)

// A label is a block of text beside a node.
type label struct {
	box
	lines   []string
	shapes  [][]string // the ways to break it into lines
	node    int
	align   int // the text lies left of the node (-1), in line with it, or right (1)
	objects bool
}

// A Text is one line of a label.
type Text struct {
	Node    int
	Text    string
	X, Y    int    // on the baseline
	Anchor  string // the part of the text that is at X: "start", "middle" or "end"
	Objects bool
}

// Texts returns the labels of a diagram that has been laid out.
func (d *Lattice) Texts() (texts []Text) {
	for _, l := range d.labels {
		x, anchor := []int{l.right, (l.left + l.right) / 2, l.left}[l.align+1], []string{"end", "middle", "start"}[l.align+1]
		for i, line := range l.lines {
			texts = append(texts, Text{l.node, line, x, l.top + i*lineHeight + fontSize - 1, anchor, l.objects})
		}
	}
	return texts
}

// places lists where a label may go, best first: to which side of its node, and
// whether beyond it (1), level with it, or on the wrong side (-1).
var places = []point{{0, 1}, {1, 1}, {-1, 1}, {1, 0}, {-1, 0}, {1, -1}, {-1, -1}}

// What it costs a label to hide something. Each line of text, and each step down
// places, costs one.
const (
	hideLineCost = 32
	doubtCost    = 12   // lying so near another node that it might be that one's
	hideTextCost = 1000 // or a node
)

// placeLabels returns the cost of the places that it found.
func (d *Lattice) placeLabels(job *work.Job) (total int) {
	d.labels = d.labels[:0]
	for v, node := range d.Nodes {
		for _, l := range []label{
			{shapes: shapes(node.Attributes, ""), node: v},
			{shapes: shapes(node.Objects, node.Note), node: v, objects: true},
		} {
			if len(l.shapes[0]) > 0 {
				d.labels = append(d.labels, d.put(l, l.shapes[0], places[0]))
			}
		}
	}
	if len(d.Nodes) > maxSearch {
		return 0
	}
	for round := range 2 {
		total = 0
		for i := range d.labels {
			job.Check()
			known := max(i, round*len(d.labels)) // the second round knows where later labels went
			best, least := d.labels[i], -1
			for rank, place := range places {
				for _, lines := range best.shapes {
					l := d.put(best, lines, place)
					if cost := rank + len(lines) + d.hidden(l, d.labels[:known]); least < 0 || cost < least {
						best, least = l, cost
					}
				}
			}
			d.labels[i], total = best, total+least
		}
	}
	return total
}

// labelsCollide reports whether one lies on another, in a diagram small enough to avoid it.
func (d *Lattice) labelsCollide() bool {
	if len(d.Nodes) > maxSearch {
		return false
	}
	for i, l := range d.labels {
		if slices.ContainsFunc(d.labels[:i], func(other label) bool { return l.overlaps(other.box) }) {
			return true
		}
	}
	return false
}

// put returns l at a place. Attributes belong on the side of the earlier nodes.
func (d *Lattice) put(l label, lines []string, place point) label {
	l.lines = lines
	width, height := 0, len(l.lines)*lineHeight
	for _, line := range l.lines {
		width = max(width, textWidth(line))
	}
	if l.objects == d.Upward {
		place.y = -place.y
	}
	gap := radius + 3
	if place.x != 0 && place.y != 0 {
		gap = radius + 1
	}
	p := d.centre(l.node)
	l.box = box{0, 0, width, height}.moved(p.x-width/2+place.x*(gap+width/2), p.y-height/2+place.y*(gap+height/2))
	l.align = place.x
	return l
}

// hidden returns the cost of what l would hide.
func (d *Lattice) hidden(l label, placed []label) (cost int) {
	for v := range d.Nodes {
		switch {
		case v == l.node:
		case l.overlaps(d.disc(v).grown(2)):
			cost += hideTextCost
		case l.overlaps(d.disc(v).grown(2 * radius)):
			cost += doubtCost
		}
	}
	for _, other := range placed {
		if (other.node != l.node || other.objects != l.objects) && l.overlaps(other.grown(2)) {
			cost += hideTextCost
		}
	}
	lines := 0
	for _, e := range d.Edges {
		if l.cutBy(d.centre(e[0]), d.centre(e[1])) {
			lines += hideLineCost
		}
	}
	return cost + min(lines, hideTextCost/2)
}

// shapes returns a wide label and, for a few names, one with a name a line.
func shapes(names []string, note string) [][]string {
	if len(names) < 2 || len(names) > maxLines {
		return [][]string{wrap(names, note, lineWidth)}
	}
	return [][]string{wrap(names, note, lineWidth), wrap(names, note, 0)}
}

// wrap breaks a list of names into a few lines, and counts those that do not fit.
// A note gets a line of its own.
func wrap(names []string, note string, width int) (lines []string) {
	for i, name := range names {
		name = shortened(name, maxRunes)
		last := len(lines) - 1
		if last >= 0 && textWidth(lines[last]+", "+name) <= width {
			lines[last] += ", " + name
			continue
		}
		if last >= 0 {
			lines[last] += ","
		}
		if len(lines) == maxLines-1 && i < len(names)-1 {
			lines = append(lines, fmt.Sprintf("and %d more", len(names)-i))
			break
		}
		lines = append(lines, name)
	}
	if note != "" {
		lines = append(lines, note)
	}
	return lines
}
