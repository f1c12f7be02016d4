package diagram

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
)

func TestGraphvizDrawsLongLabels(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("dot (Graphviz) is not installed")
	}
	var objects []string
	for i := range 5000 {
		objects = append(objects, fmt.Sprintf(`é\"%d`, i))
	}
	d := &Lattice{
		Nodes: []Node{{Attributes: []string{strings.Repeat("&", 4096), "a\x00\x1bb"}}, {Objects: objects}, {Objects: objects}, {}},
		Edges: [][2]int{{0, 1}, {0, 2}, {1, 3}, {2, 3}},
	}
	var dot, messages strings.Builder
	if err := d.DOT(&dot); err != nil {
		t.Fatal(err)
	}
	run := exec.CommandContext(t.Context(), "dot", "-Tsvg")
	run.Stdin, run.Stderr = strings.NewReader(dot.String()), &messages
	svg, err := run.Output()
	if err != nil || messages.Len() > 0 {
		t.Fatalf("%v: %.300s", err, messages.String())
	}
	if drawn := strings.Count(string(svg), `é\&quot;`); drawn != 2*len(objects) || strings.Contains(string(svg), "\x1b") {
		t.Errorf("%d of %d names were drawn", drawn, 2*len(objects))
	}
}
