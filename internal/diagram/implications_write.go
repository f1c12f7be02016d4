package diagram

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
)

// These are attributes of the image, so a page that includes it can override them by the classes.
const (
	refutedLook = `class="refuted" stroke="#6b7480"`
	openLook    = `class="open" stroke="#c2570c" stroke-dasharray="5 3"`
	openColour  = "#c2570c"
	headLength  = 7
)

// SVG writes a diagram that has been laid out. The image has no script or style sheet,
// and names occur only as escaped text.
func (d *Implications) SVG(w io.Writer) error {
	out, legend := bufio.NewWriter(w), d.legend()
	width, height := d.width+margin, d.height+margin+len(legend)*(lineHeight+4)
	for _, entry := range legend {
		width = max(width, 2*margin+sampleWidth+textWidth(entry.text))
	}
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" class="implications" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="group" aria-label="Diagram of implications" font-family="%s" font-size="%d">
<rect class="ground" width="%[1]d" height="%[2]d" fill="white"/>
<g class="arrows" fill="none" stroke-width="1.2" stroke-linejoin="round">
`, width, height, fontFamily, fontSize)
	for i, a := range d.Arrows {
		converse := map[bool]string{false: "refuted", true: "open"}[a.Open]
		title := fmt.Sprintf("%s → %s; the converse is %s", d.Boxes[a.From][0].shown(), d.Boxes[a.To][0].shown(), converse)
		fmt.Fprintf(out, `<g %s data-from="%d" data-to="%d"><title>%s</title>%s</g>`+"\n", a.look(), a.From, a.To, escape(title), arrowPaths(d.routes[i]))
	}
	fmt.Fprintln(out, "</g>\n"+`<g class="boxes" text-anchor="middle" fill="#1c2430">`)
	for v := range d.Boxes {
		d.writeBox(out, v)
	}
	fmt.Fprintln(out, "</g>\n"+`<g class="legend" fill="#4b5563">`)
	for i, entry := range legend {
		x, y := margin, d.height+margin+(i+1)*(lineHeight+4)-margin/2
		if entry.sample != nil {
			fmt.Fprintf(out, `<g %s fill="none" stroke-width="1.2"><path d="M%d %dh28"/><path d="m%d %d 6 3-6 3" stroke-dasharray="none"/></g>`, entry.sample.look(), x, y-4, x+22, y-7)
			x += sampleWidth
		}
		fmt.Fprintf(out, `<text x="%d" y="%d">%s</text>`+"\n", x, y, escape(entry.text))
	}
	fmt.Fprintln(out, "</g>\n</svg>")
	return out.Flush()
}

func (a Arrow) look() string {
	if a.Open {
		return openLook
	}
	return refutedLook
}

const sampleWidth = 36

type legendEntry struct {
	sample *Arrow
	text   string
}

func (d *Implications) legend() (legend []legendEntry) {
	if d.Caption != "" {
		legend = append(legend, legendEntry{nil, shortened(Name{Title: d.Caption}.shown(), 2*maxRunes)})
	}
	for _, entry := range []legendEntry{{&Arrow{}, "the converse is refuted"}, {&Arrow{Open: true}, "the converse is open"}} {
		if slices.ContainsFunc(d.Arrows, func(a Arrow) bool { return a.Open == entry.sample.Open }) {
			legend = append(legend, entry)
		}
	}
	return legend
}

// arrowPaths returns the line along a route, and the head at its start.
func arrowPaths(route []point) string {
	var line strings.Builder
	head := route[0]
	fmt.Fprintf(&line, "M%d %d", head.x, head.y+1)
	for i := 1; i < len(route)-1; i += 2 {
		p, q := route[i], route[i+1]
		if i == 1 {
			p.y = max(p.y, head.y+headLength)
		}
		pull := (q.y - p.y) / 3
		fmt.Fprintf(&line, "V%dC%d %d %d %d %d %d", p.y, p.x, p.y+pull, q.x, q.y-pull, q.x, q.y)
	}
	return fmt.Sprintf(`<path d="%sV%d"/><path d="m%d %d 3-%d 3 %[5]d" stroke-dasharray="none"/>`,
		&line, route[len(route)-1].y, head.x-3, head.y+1+headLength, headLength)
}

func (d *Implications) writeBox(out io.Writer, v int) {
	frame, class, look := d.frames[v], "box", `fill="#f3f6fa" stroke="#8b97a8"`
	if slices.ContainsFunc(d.Boxes[v], func(n Name) bool { return n.Marked }) {
		class, look = "box marked", `fill="#dce9f9" stroke="`+attributeColour+`" stroke-width="2"`
	}
	fmt.Fprintf(out, `<g class="%s" data-node="%d"><rect x="%d" y="%d" width="%d" height="%d" rx="5" %s/>`,
		class, v, frame.left, frame.top, frame.right-frame.left, frame.bottom-frame.top, look)
	y := frame.top + padding
	for i, name := range abridged(d.Boxes[v]) {
		if i > 0 {
			fmt.Fprintf(out, `<path class="between" d="M%d %dH%d" stroke="#d3dae4"/>`, frame.left+padding, y-nameGap/2, frame.right-padding)
		}
		text := fmt.Sprintf(`<text data-name="%s">`, escape(name.Name))
		for _, line := range name.lines() {
			text += fmt.Sprintf(`<tspan x="%d" y="%d">%s</tspan>`, (frame.left+frame.right)/2, y+fontSize-1, escape(line))
			y += lineHeight
		}
		if text += "</text>"; name.Link != "" {
			text = `<a href="` + escape(name.Link) + `">` + text + "</a>"
		}
		fmt.Fprint(out, text)
		y += nameGap
	}
	fmt.Fprintln(out, "</g>")
}

func shownNames(names []Name) []string {
	shown := make([]string, len(names))
	for i, name := range names {
		shown[i] = name.shown()
	}
	return shown
}

// DOT writes the diagram for Graphviz, which lays it out by itself.
func (d *Implications) DOT(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "digraph implications {\n\trankdir=BT\n\tnode [shape=box, style=rounded, fontname=Helvetica, fontsize=11, height=0.3]")
	if d.Caption != "" {
		fmt.Fprintf(out, "\tlabel=%s\n", dotString(Name{Title: d.Caption}.shown()))
	}
	for v, names := range d.Boxes {
		label := strings.Join(shownNames(names), "\n")
		if len(names) > mostNames {
			label = dotLabel(Node{Attributes: shownNames(names)})
		}
		fmt.Fprintf(out, "\t%d [label=%s", v, dotString(label))
		if slices.ContainsFunc(names, func(n Name) bool { return n.Title != "" }) {
			var untitled []string
			for _, name := range names {
				untitled = append(untitled, Name{Name: name.Name}.shown())
			}
			fmt.Fprintf(out, ", tooltip=%s", dotString(strings.Join(untitled, "\n")))
		}
		fmt.Fprintln(out, "]")
	}
	for _, a := range d.Arrows {
		fmt.Fprintf(out, "\t%d -> %d", a.From, a.To)
		if a.Open {
			fmt.Fprintf(out, " [style=dashed, color=%q]", openColour)
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

// Mermaid writes the diagram as a flowchart, which GitHub draws in a Markdown file.
func (d *Implications) Mermaid(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "flowchart BT")
	for v, names := range d.Boxes {
		lines := shownNames(names)
		for i := range lines {
			lines[i] = mermaidText(lines[i])
		}
		fmt.Fprintf(out, "    n%d[\"%s\"]\n", v, strings.Join(lines, "<br>"))
	}
	for _, a := range d.Arrows {
		fmt.Fprintf(out, "    n%d %s n%d\n", a.From, map[bool]string{false: "-->", true: "-.->"}[a.Open], a.To)
	}
	if d.Caption != "" {
		fmt.Fprintf(out, "    caption[\"%s\"]\n    style caption fill:none,stroke:none\n", mermaidText(Name{Title: d.Caption}.shown()))
	}
	return out.Flush()
}

// mermaidText writes as entities the signs that Mermaid would read as HTML, Markdown,
// TeX, an icon or a directive.
func mermaidText(text string) string {
	var escaped strings.Builder
	for _, r := range text {
		if strings.ContainsRune("\"#$%&*:;<>\\_`", r) {
			fmt.Fprintf(&escaped, "#%d;", r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}
