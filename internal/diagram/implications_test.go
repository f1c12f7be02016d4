package diagram

import (
	"encoding/xml"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/system/work"
)

func randomImplications(seed uint64) *Implications {
	rng, d := rand.New(rand.NewPCG(seed, 5)), new(Implications)
	for v := range rng.IntN(25) {
		var names []Name
		for range 1 + rng.IntN(2)*rng.IntN(3)*rng.IntN(9) {
			names = append(names, Name{Name: fmt.Sprint(strings.Repeat("word ", rng.IntN(8)), v)})
		}
		d.Boxes = append(d.Boxes, names)
	}
	rank := rng.Perm(len(d.Boxes))
	for from := range rank {
		for to := range rank {
			if rank[from] < rank[to] && rng.IntN(len(rank)) < 3 {
				d.Arrows = append(d.Arrows, Arrow{from, to, rng.IntN(2) == 0})
			}
		}
	}
	return d
}

func TestNothingLiesOnABox(t *testing.T) {
	for seed := range uint64(40) {
		d, again := randomImplications(seed), randomImplications(seed)
		d.Layout(work.Unlimited(2))
		if again.Layout(work.Unlimited(1)); !reflect.DeepEqual(d, again) {
			t.Fatalf("seed %d: the layout depends on the threads", seed)
		}
		page := box{0, 0, d.width, d.height}.grown(1)
		for v, frame := range d.frames {
			if page.union(frame) != page || slices.ContainsFunc(d.frames[:v], frame.overlaps) {
				t.Fatalf("seed %d: box %d is off the page or on another", seed, v)
			}
		}
		for i, a := range d.Arrows {
			route := d.routes[i]
			head, tail, to, from := route[0], route[len(route)-1], d.frames[a.To], d.frames[a.From]
			meets := func(p point, b box, y int) bool { return p.y == y && b.left < p.x && p.x < b.right }
			if !meets(head, to, to.bottom) || !meets(tail, from, from.top) || head.y >= tail.y {
				t.Fatalf("seed %d: arrow %v runs along %v, from %v to %v", seed, a, route, from, to)
			}
			for j, q := range route[1:] {
				swept := box{q.x, q.y, q.x, q.y}.union(box{route[j].x, route[j].y, route[j].x, route[j].y})
				if page.union(swept) != page || slices.ContainsFunc(d.frames, swept.overlaps) {
					t.Fatalf("seed %d: arrow %v leaves the page or passes through a box", seed, a)
				}
			}
		}
	}
}

func TestATreeIsDrawnWithoutCrossings(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var edges [][2]int
	for v := 1; v < 60; v++ {
		edges = append(edges, [2]int{rng.IntN(v), v})
	}
	g := newGrid(60, edges)
	g.layer()
	g, _ = g.withBends()
	g.order(work.Unlimited(1))
	for i, e := range g.edges {
		for _, f := range g.edges[:i] {
			if cross(g.at[e[0]], g.at[e[1]], g.at[f[0]], g.at[f[1]]) {
				t.Errorf("%v crosses %v", e, f)
			}
		}
	}
}

func TestNamesInBoxesAreText(t *testing.T) {
	const name = `</text><a\"#1;`
	d := &Implications{Boxes: [][]Name{{{Name: name, Link: name}}, {{Name: "b", Title: name}}}, Arrows: []Arrow{{0, 1, true}}, Caption: name}
	d.Layout(work.Unlimited(1))
	var svg, dot, mermaid strings.Builder
	if d.SVG(&svg) != nil || d.DOT(&dot) != nil || d.Mermaid(&mermaid) != nil {
		t.Fatal("writing failed")
	}
	if got := countText(t, svg.String(), name); got != 3 {
		t.Errorf("the name is text %d times, want 3, in\n%s", got, &svg)
	}
	if want := `n1["#60;/text#62;#60;a#92;#34;#35;1#59;"]` + "\n    n0 -.-> n1\n"; !strings.Contains(mermaid.String(), want) {
		t.Errorf("no %s in\n%s", want, &mermaid)
	}
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("dot (Graphviz) is not installed")
	}
	run := exec.CommandContext(t.Context(), "dot", "-Tsvg")
	run.Stdin = strings.NewReader(dot.String())
	drawn, err := run.Output()
	if err != nil || countText(t, string(drawn), name) != 3 {
		t.Errorf("Graphviz: %v\n%s", err, drawn)
	}
}

// countText returns how many elements of an image hold just that text.
func countText(t *testing.T, svg, text string) (found int) {
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return found
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok && string(data) == text {
			found++
		}
	}
}
