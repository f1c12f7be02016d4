package diagram

import (
	"bufio"
	"fmt"
	"io"
)

const (
	attributeColour = "#1f5fa8"
	objectColour    = "#222222"
)

// SVG writes a diagram that has been laid out. The image has no script, style
// sheet or link, and names occur only as escaped text.
func (d *Lattice) SVG(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img" aria-label="Line diagram">
<rect width="%[1]d" height="%[2]d" fill="white"/>
<g stroke="#7a828c" stroke-width="1.1">
`, d.Width, d.Height)
	for _, e := range d.Edges {
		p, q := d.centre(e[0]), d.centre(e[1])
		fmt.Fprintf(out, `<line x1="%d" y1="%d" x2="%d" y2="%d"/>`+"\n", p.x, p.y, q.x, q.y)
	}
	fmt.Fprintf(out, "</g>\n"+`<g fill="white" stroke="%s" stroke-width="1.2">`+"\n", objectColour)
	for _, node := range d.Nodes {
		fmt.Fprintf(out, `<g><title>%s</title><circle cx="%d" cy="%d" r="%d"/>`, escape(node.Tooltip), node.X, node.Y, radius)
		if len(node.Attributes) > 0 {
			half(out, node, !d.Upward, attributeColour)
		}
		if len(node.Objects) > 0 {
			half(out, node, d.Upward, objectColour)
		}
		fmt.Fprintln(out, "</g>")
	}
	// A white outline keeps text legible where it lies on a line.
	fmt.Fprintf(out, "</g>\n"+`<g font-family="%s" font-size="%d" stroke="white" stroke-width="4" stroke-linejoin="round" paint-order="stroke">`+"\n", fontFamily, fontSize)
	for _, t := range d.Texts() {
		look := `fill="` + attributeColour + `"`
		if t.Objects {
			look = `fill="` + objectColour + `" font-style="italic"`
		}
		fmt.Fprintf(out, `<text x="%d" y="%d" text-anchor="%s" %s>%s</text>`+"\n", t.X, t.Y, t.Anchor, look, escape(t.Text))
	}
	fmt.Fprintln(out, "</g>\n</svg>")
	return out.Flush()
}

// half fills the upper or the lower half of a node's disc.
func half(out io.Writer, node Node, upper bool, colour string) {
	sweep := 0
	if upper {
		sweep = 1
	}
	fmt.Fprintf(out, `<path d="M%d %da%d %[3]d 0 0 %d %d 0z" fill="%s"/>`, node.X-radius, node.Y, radius, sweep, 2*radius, colour)
}
