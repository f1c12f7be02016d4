// Package dom holds HTML and MathML as a tree. Text enters it only as text, and is
// escaped on the way out, so nothing that a user wrote can become markup.
package dom

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// A Node is an element. Without a Tag it is its Text followed by its Children.
type Node struct {
	Tag      string
	Attrs    []Attr
	Text     string
	Children []*Node

	isMarkup bool // Text is written as it is
}

// An Attr is an attribute of an element.
type Attr struct{ Name, Value string }

// A returns an attribute.
func A(name, value string) Attr { return Attr{name, value} }

// Class returns the attribute "class".
func Class(names string) Attr { return Attr{"class", names} }

// E returns an element with the content that Add takes.
func E(tag string, content ...any) *Node {
	return (&Node{Tag: tag}).Add(content...)
}

// Group returns content without an element around it.
func Group(content ...any) *Node { return E("", content...) }

// Markup returns a node that is written as it is. It is for a drawing whose writer has
// escaped its text already.
func Markup(markup string) *Node { return &Node{Text: markup, isMarkup: true} }

// Add appends each Attr, string, *Node and []*Node, and returns n. It skips nil.
func (n *Node) Add(content ...any) *Node {
	for _, c := range content {
		switch c := c.(type) {
		case nil:
		case Attr:
			n.Attrs = append(n.Attrs, c)
		case string:
			n.Children = append(n.Children, &Node{Text: c})
		case *Node:
			if c != nil {
				n.Children = append(n.Children, c)
			}
		case []*Node:
			for _, child := range c {
				n.Add(child)
			}
		default:
			panic(fmt.Sprintf("dom: a %T is no content", c))
		}
	}
	return n
}

// Attr returns the value of an attribute, or "".
func (n *Node) Attr(name string) string {
	for _, a := range n.Attrs {
		if a.Name == name {
			return a.Value
		}
	}
	return ""
}

// Set gives an attribute a value, in place of any that it has.
func (n *Node) Set(name, value string) {
	n.Attrs = append(slices.DeleteFunc(n.Attrs, func(a Attr) bool { return a.Name == name }), Attr{name, value})
}

// Walk visits n and all below it, parents first.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, child := range n.Children {
		child.Walk(visit)
	}
}

// Content returns all text in the node.
func (n *Node) Content() string {
	var text strings.Builder
	n.Walk(func(n *Node) { text.WriteString(n.Text) })
	return text.String()
}

// String returns the node as HTML.
func (n *Node) String() string { return string(n.AppendHTML(nil)) }

// AppendHTML appends the node as HTML.
func (n *Node) AppendHTML(out []byte) []byte {
	if n.isMarkup {
		return append(out, n.Text...)
	}
	if n.Tag != "" {
		out = append(append(out, '<'), n.Tag...)
		for _, a := range n.Attrs {
			out = append(append(append(out, ' '), a.Name...), `="`...)
			out = append(appendEscaped(out, a.Value), '"')
		}
		out = append(out, '>')
	}
	out = appendEscaped(out, n.Text)
	for _, child := range n.Children {
		out = child.AppendHTML(out)
	}
	switch n.Tag {
	case "", "br", "hr", "img", "input", "link", "meta":
		return out
	}
	return append(append(append(out, "</"...), n.Tag...), '>')
}

func appendEscaped(out []byte, text string) []byte {
	copied := 0
	for i := range len(text) {
		if text[i] > '>' {
			continue
		}
		if escaped := escapes[text[i]]; escaped != "" {
			out, copied = append(append(out, text[copied:i]...), escaped...), i+1
		}
	}
	return append(out, text[copied:]...)
}

var escapes = [...]string{0: "\ufffd", '"': "&quot;", '&': "&amp;", '<': "&lt;", '>': "&gt;"}

// Tree returns the node as the page's drawProse takes it in JSON: a string, or
// [tag, {attributes}, children...]. A group of several nodes has the tag "".
func (n *Node) Tree() any {
	items := n.appendTrees(nil)
	if len(items) == 1 {
		return items[0]
	}
	return append([]any{"", struct{}{}}, items...)
}

// MarshalJSON writes the node's Tree.
func (n *Node) MarshalJSON() ([]byte, error) { return json.Marshal(n.Tree()) }

func (n *Node) appendTrees(items []any) []any {
	var outer []any
	if n.Tag != "" {
		attrs := make(map[string]string, len(n.Attrs))
		for _, a := range n.Attrs {
			attrs[a.Name] = a.Value
		}
		outer, items = items, []any{n.Tag, attrs}
	}
	if n.Text != "" {
		items = append(items, n.Text)
	}
	for _, child := range n.Children {
		items = child.appendTrees(items)
	}
	if n.Tag != "" {
		return append(outer, items)
	}
	return items
}
