package diagram

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
)

// DOT writes a diagram that has been laid out for Graphviz. Each node is a box with
// its attributes over its objects. dot lays it out anew; neato -n keeps the places.
func (d *Lattice) DOT(w io.Writer) error {
	out := bufio.NewWriter(w)
	direction := "TB"
	if d.Upward {
		direction = "BT"
	}
	fmt.Fprintf(out, `digraph lattice {
	rankdir=%s
	node [shape=box, style=rounded, fontname=Helvetica, fontsize=11, width=0.15, height=0.15, margin=0.06]
	edge [dir=none]
`, direction)
	for v, node := range d.Nodes {
		fmt.Fprintf(out, "\t%d [label=%s, pos=\"%d,%d\"]\n", v, dotString(dotLabel(node)), node.X, d.Height-node.Y)
	}
	for _, e := range d.Edges {
		fmt.Fprintf(out, "\t%d -> %d\n", e[0], e[1])
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

// Graphviz expands both backslashes and HTML entities in a label.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "&", "&amp;")

// dotLabel lists all names of a node. Many make a block about as high as it is wide,
// since dot fails on a node that is more than 65,535 points across.
func dotLabel(node Node) string {
	const leastWidth = 100 // bytes
	var lines []string
	for i, names := range [...][]string{node.Attributes, node.Objects} {
		if len(names) == 0 {
			continue
		}
		size := 0
		for _, name := range names {
			size += len(name) + len(", ")
		}
		list := wrapAll(names, max(leastWidth, int(math.Sqrt(float64(2*size)))))
		if i == 1 {
			list = "[" + list + "]"
		}
		lines = append(lines, list)
	}
	return strings.Trim(strings.Join(append(lines, node.Note), "\n"), "\n")
}

// wrapAll is like wrap, but leaves nothing out.
func wrapAll(names []string, width int) string {
	var text strings.Builder
	start := 0 // of the last line
	for i, name := range names {
		switch {
		case i == 0:
		case text.Len()-start+len(name) > width:
			text.WriteString(",\n")
			start = text.Len()
		default:
			text.WriteString(", ")
		}
		text.WriteString(diagnostic.OneLine(name))
	}
	return text.String()
}

// dotString quotes text. Graphviz reads at most 16,384 bytes between two quotes, and
// joins strings with a plus between them.
func dotString(text string) string {
	const most = 16000 / len("&amp;") // bytes before escaping
	var parts []string
	for len(text) > most {
		end := most
		for !utf8.RuneStart(text[end]) {
			end--
		}
		parts, text = append(parts, dotEscaper.Replace(text[:end])), text[end:]
	}
	return `"` + strings.Join(append(parts, dotEscaper.Replace(text)), "\" +\n\t\t\"") + `"`
}
