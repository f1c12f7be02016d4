package query

import (
	"context"
	"io"
	"slices"
	"sync"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagram"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/implications"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/internal/prose"
	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/kbase/kbase/internal/system/work"
)

// A Diagram shows which attributes imply which.
type Diagram struct {
	Revision int64          `json:"revision"`
	Nodes    [][]string     `json:"nodes"`  // the classes of equivalent attributes, in attribute order
	Arrows   []DiagramArrow `json:"arrows"` // the implications that pass through no third node

	drawing diagram.Implications
	limits  work.Limits
}

// A DiagramArrow says that the node at one position in [Diagram.Nodes] implies another.
type DiagramArrow struct {
	From     int     `json:"from"`
	To       int     `json:"to"`
	Converse Outcome `json:"converse"` // refuted or open
}

// Above makes [KB.Diagram] keep what the attributes together imply.
func Above(attributes ...string) Option {
	attributes = slices.Clone(attributes)
	return func(s *settings) { s.above = attributes }
}

// Below makes [KB.Diagram] keep what implies all of the attributes.
func Below(attributes ...string) Option {
	attributes = slices.Clone(attributes)
	return func(s *settings) { s.below = attributes }
}

// Diagram returns the implications between single attributes: all of them, or those
// given to [About]. It takes [Above], [Below] and [Assuming]. A name that is not stored
// is an [*UnknownError].
func (kb *KB) Diagram(ctx context.Context, options ...Option) (*Diagram, error) {
	return derive(ctx, kb, kb.taking(options, "About Above Below Assuming"), func(s *session) *Diagram {
		selected := implications.Selection{Among: s.set(s.about...), Above: s.set(s.above...), Below: s.set(s.below...), Assumed: s.assumptions()}
		order := implications.Of(s.Deriver, selected)
		d := &Diagram{Revision: s.Header.Revision, limits: s.limits}
		d.Nodes = mapped(order.Classes, func(class engine.Set) []string { return s.Names().Names(class) })
		d.Arrows = mapped(order.Arrows, func(a diagram.Arrow) DiagramArrow {
			if a.Open {
				return DiagramArrow{a.From, a.To, OutcomeOpen}
			}
			return DiagramArrow{a.From, a.To, OutcomeRefuted}
		})
		titles := kb.titlesAsText(s)
		d.drawing = *order.Drawing(func(a int32) diagram.Name {
			return diagram.Name{Name: s.Names().Name(a), Title: titles[a], Marked: selected.Above.Has(a) || selected.Below.Has(a)}
		})
		if len(selected.Assumed) > 0 {
			d.drawing.Caption = "Assuming " + namedTraits(s.Names(), selected.Assumed).String()
		}
		return d
	})
}

// titlesAsText returns the titles of attributes as text, since an image cannot hold a formula.
func (kb *KB) titlesAsText(s *session) map[int32]string {
	titles, renderer := map[int32]string{}, prose.Renderer{Link: func(target string) *dom.Node { return dom.Group(target) }}
	defineMacros := sync.OnceFunc(func() {
		for _, definition := range kb.macros(s) {
			renderer.Macros.Define(definition) // a faulty one shows in the titles that use it
		}
	})
	for _, d := range s.Details() {
		if title := prose.TitleOf(d.Prose); title != "" {
			defineMacros()
			titles[d.Attribute] = prose.AsText(renderer.Title(title))
		}
	}
	return titles
}

// mostBoxes bounds what is laid out. Far fewer can be read.
const mostBoxes = 2000

// Write draws the diagram, with arrows that point up and are dashed where the converse
// is open. The format is "svg" for an image that needs no other file and has no script,
// "dot" for Graphviz, or "mermaid". An image of over 2,000 nodes is an [ErrLimit].
func (d *Diagram) Write(ctx context.Context, w io.Writer, format string) error {
	drawing := d.drawing // Layout fills in a copy, so that goroutines can share d
	switch format {
	case "dot":
		return drawing.DOT(w)
	case "mermaid":
		return drawing.Mermaid(w)
	case "svg":
		if len(drawing.Boxes) > mostBoxes {
			return fault.New(ErrLimit, "a diagram of %d boxes is too large to draw; name some attributes, or give %v, %v or %v",
				len(drawing.Boxes), option.Above, option.Below, option.Assuming)
		}
		if err := work.Run(ctx, d.limits, drawing.Layout); err != nil {
			return err
		}
		return drawing.SVG(w)
	}
	return fault.Invalid("a diagram cannot be drawn as %q; choose svg, dot or mermaid", format)
}
