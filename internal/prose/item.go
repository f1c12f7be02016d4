package prose

import (
	"strings"

	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/kbase/kbase/internal/written"
)

// Values returns those of the fields with a key.
func Values(p written.Prose, key string) (values []string) {
	for _, f := range p.Fields {
		if f.Key == key {
			values = append(values, f.Value)
		}
	}
	return values
}

// TitleOf returns the text of an item's title, which is its first, or "".
func TitleOf(p written.Prose) string {
	if titles := Values(p, "title"); len(titles) > 0 {
		return strings.TrimSpace(titles[0])
	}
	return ""
}

// Item renders what stands under an item's title: its note, and then a list of its fields
// and references. The result has no children if there is nothing to show.
func (r Renderer) Item(p written.Prose) *dom.Node {
	all := dom.Group()
	if strings.TrimSpace(p.Note) != "" {
		all.Add(dom.E("div", dom.Class("prose"), LowerHeadings(r.Text(p.Note), 3)))
	}
	list, lastKey := dom.E("dl", dom.Class("fields")), ""
	add := func(key string, value *dom.Node) {
		if key != lastKey {
			list.Add(dom.E("dt", key))
		}
		list.Add(dom.E("dd", value))
		lastKey = key
	}
	titled := false
	for _, f := range p.Fields {
		switch {
		case f.Key == "title" && !titled:
			titled = true
		case f.Key != "ref" && f.Key != "macro" && f.Key != "keep":
			add(f.Key, r.Line(f.Value))
		}
	}
	for _, value := range Values(p, "ref") {
		add("see", r.Reference(value))
	}
	if len(list.Children) > 0 {
		all.Add(list)
	}
	return all
}

// LowerHeadings keeps the headings of rendered prose at a level or below it, and returns it.
func LowerHeadings(n *dom.Node, level int) *dom.Node {
	n.Walk(func(n *dom.Node) {
		if IsHeading(n) {
			n.Tag = "h" + string(max(n.Tag[1], '0'+byte(level)))
		}
	})
	return n
}

// IsHeading reports whether a node is one of h1 to h6.
func IsHeading(n *dom.Node) bool { return len(n.Tag) == 2 && n.Tag[0] == 'h' && n.Tag != "hr" }
