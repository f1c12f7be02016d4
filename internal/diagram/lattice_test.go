package diagram

import (
	"fmt"
	"math/bits"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/system/work"
)

// cube returns the Boolean lattice on n atoms, with labels on atoms and coatoms.
func cube(n int) *Lattice {
	d := &Lattice{Nodes: make([]Node, 1<<n)}
	for v := range d.Nodes {
		if bits.OnesCount(uint(v)) == 1 {
			d.Nodes[v].Attributes = []string{fmt.Sprint("a long attribute ", v)}
			d.Nodes[len(d.Nodes)-1-v].Objects = []string{"first", "second"}
		}
		for a := range n {
			if v>>a&1 == 0 {
				d.Edges = append(d.Edges, [2]int{v, v | 1<<a})
			}
		}
	}
	return d
}

func crossings(d *Lattice) (count int) {
	for i, e := range d.Edges {
		for _, f := range d.Edges[:i] {
			if cross(d.centre(e[0]), d.centre(e[1]), d.centre(f[0]), d.centre(f[1])) {
				count++
			}
		}
	}
	return count
}

func TestLayoutsAreReadable(t *testing.T) {
	upward := cube(3)
	upward.Upward = true
	for name, c := range map[string]struct {
		*Lattice
		crossings int
	}{
		"nothing":  {&Lattice{}, 0},
		"point":    {cube(0), 0},
		"pentagon": {&Lattice{Nodes: make([]Node, 5), Edges: [][2]int{{0, 1}, {0, 2}, {1, 3}, {2, 4}, {3, 4}}}, 0},
		"shuffled grid": {&Lattice{Nodes: make([]Node, 9), Edges: [][2]int{
			{0, 1}, {0, 2}, {1, 3}, {2, 3}, {1, 5}, {2, 4}, {3, 6}, {3, 7}, {4, 6}, {5, 7}, {6, 8}, {7, 8}}}, 0},
		"cube":      {upward, 2},
		"hypercube": {cube(4), 24},
	} {
		d := c.Lattice
		d.Layout(work.Unlimited(2))
		if got := crossings(d); got > c.crossings {
			t.Errorf("%s: %d crossings, want at most %d", name, got, c.crossings)
		}
		var boxes []box
		for v := range d.Nodes {
			boxes = append(boxes, d.disc(v))
			for _, e := range d.Edges {
				p, q := d.centre(e[0]), d.centre(e[1])
				if p.y == q.y || p.y > q.y != d.Upward || v != e[0] && v != e[1] && d.disc(v).cutBy(p, q) {
					t.Errorf("%s: line %v runs the wrong way or through node %d", name, e, v)
				}
			}
		}
		for _, l := range d.labels {
			boxes = append(boxes, l.box)
		}
		for i, b := range boxes {
			if page := (box{0, 0, d.Width, d.Height}); page.union(b) != page || slices.ContainsFunc(boxes[:i], b.overlaps) {
				t.Errorf("%s: %v is off the page or hides something", name, b)
			}
		}
	}
}

func TestLayoutIsTheSameOnAnyThreads(t *testing.T) {
	one, several := cube(3), cube(3)
	one.Layout(work.Unlimited(1))
	several.Layout(work.Unlimited(3))
	if !reflect.DeepEqual(one, several) {
		t.Errorf("%+v\ndiffers from\n%+v", one, several)
	}
}

func TestLargeLayoutKeepsNodesApart(t *testing.T) {
	d := cube(11)
	d.Layout(work.Unlimited(2))
	taken := map[point]bool{}
	for v := range d.Nodes {
		taken[d.centre(v)] = true
	}
	if len(taken) != len(d.Nodes) {
		t.Errorf("%d nodes in %d places", len(d.Nodes), len(taken))
	}
}

func TestNamesAreText(t *testing.T) {
	const name = `</text><b a="\">&lt;`
	d := &Lattice{Nodes: []Node{{Attributes: []string{name}, Objects: []string{name}, Tooltip: name}}}
	d.Layout(work.Unlimited(1))
	var svg, dot strings.Builder
	if d.SVG(&svg) != nil || d.DOT(&dot) != nil {
		t.Fatal("writing failed")
	}
	if found := countText(t, svg.String(), name); found != 3 {
		t.Errorf("the name is text %d times, want 3, in\n%s", found, &svg)
	}
	const escaped = `</text><b a=\"\\\">&amp;lt;`
	if want := `label="` + escaped + `\n[` + escaped + `]"`; !strings.Contains(dot.String(), want) {
		t.Errorf("no %s in\n%s", want, &dot)
	}
}

func TestLongListsAreCounted(t *testing.T) {
	got := wrap([]string{strings.Repeat("é", 70), "b", "c", "d", "e"}, "note", 0)
	if want := []string{strings.Repeat("é", 59) + "…,", "b,", "c,", "and 2 more", "note"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
