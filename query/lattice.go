package query

import (
	"cmp"
	"context"
	"io"
	"math/big"
	"sort"
	"strconv"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/diagram"
	"github.com/kbase/kbase/internal/engine/lattices"
	"github.com/kbase/kbase/internal/fault"
)

// readableLattice is the most closed sets that [KB.Lattice] draws unless told otherwise.
const readableLattice = 200

// A Lattice is the closed sets of a knowledge base, or a part of them, laid out
// as a line diagram. Lengths are in pixels, and y grows downward.
type Lattice struct {
	Revision int64       `json:"revision"`
	Nodes    []ClosedSet `json:"nodes"`  // by size, then in attribute order
	Covers   [][2]int    `json:"covers"` // positions in Nodes of a set and of a larger one with none between
	Labels   []Label     `json:"labels"`
	Width    int         `json:"width"`
	Height   int         `json:"height"`

	// MinSupport is the least support that a set needed to be in this part.
	MinSupport int `json:"minSupport,omitempty"`

	drawing *diagram.Lattice
}

// A ClosedSet is a node of a [Lattice]. Its own attributes and objects are its
// reduced labels: those that it does not get from a neighbour in the diagram.
type ClosedSet struct {
	Attributes    []string `json:"attributes"`
	OwnAttributes []string `json:"ownAttributes"`

	// Inconsistent marks the set of all attributes where it is no model. It stands
	// for false, and makes the models a lattice.
	Inconsistent bool `json:"inconsistent,omitempty"`

	// On a context, the objects that have the set. On rules these are nil.
	Objects    []string `json:"objects,omitzero"`
	OwnObjects []string `json:"ownObjects,omitzero"`

	X int `json:"x"`
	Y int `json:"y"`
}

// A Label is one line of text in a diagram, placed for a font of 13 pixels.
type Label struct {
	Node    int    `json:"node"`
	Text    string `json:"text"`
	X       int    `json:"x"`
	Y       int    `json:"y"`       // of the baseline
	Anchor  string `json:"anchor"`  // the part of the text that is at X: "start", "middle" or "end"
	Objects bool   `json:"objects"` // it names or counts objects, or says false
}

// Fit makes [KB.Lattice] on a context raise [MinSupport] as far as [Limit] demands.
func Fit() Option { return func(s *settings) { s.fit = true } }

// Around makes [KB.Lattice] keep the closure of set, and the larger and smaller
// sets that at most steps covers lead to; steps is at least 1.
func Around(set []string, steps int) Option {
	return func(s *settings) { s.around, s.steps = set, max(steps, 1) }
}

// Upward makes [KB.Lattice] draw larger sets above smaller ones. The default is
// below, as in Formal Concept Analysis.
func Upward() Option { return func(s *settings) { s.upward = true } }

// Lattice returns the closed sets with their covers (4.1.1). It takes [Around],
// [Upward] and, on a context, [MinSupport] and [Fit]. With more closed sets than
// [Limit], or than 200 without one, it fails with [ErrLimit] and says what would fit.
//
// An unknown name in Around is an [*UnknownError]. [MinSupport] on rules is an
// [ErrInvalid]. Rules that are not Horn are an [ErrNotHorn], unless [Horn] leaves them
// out.
func (kb *KB) Lattice(ctx context.Context, options ...Option) (*Lattice, error) {
	return derive(ctx, kb, kb.taking(options, "Horn Limit Around Upward MinSupport Fit"), func(s *session) *Lattice {
		found := s.partOfLattice(readableLattice)
		l := &Lattice{Revision: s.Header.Revision, Nodes: make([]ClosedSet, len(found.Sets)), Covers: append([][2]int{}, found.Covers...), Labels: []Label{}}
		for i, own := range found.OwnAttributes() {
			s.Check()
			l.Nodes[i] = ClosedSet{Attributes: s.Names().Names(found.Sets[i]), OwnAttributes: s.Names().Names(own)}
			l.Nodes[i].Inconsistent = len(found.Sets[i]) == s.Width() && s.Theory.Rules().Horn().Constrained()
		}
		if rows := s.Examples.Rows(); rows != nil {
			all, own := found.Objects(s.Job, rows)
			for i := range l.Nodes {
				s.Check()
				l.Nodes[i].Objects, l.Nodes[i].OwnObjects = s.Examples.Names().Names(all[i]), s.Examples.Names().Names(own[i])
			}
		}
		l.drawing = &diagram.Lattice{Edges: found.Covers, Upward: s.upward}
		for _, node := range l.Nodes {
			l.drawing.Nodes = append(l.drawing.Nodes, node.labelled(s.minSupport > 0 || s.steps > 0))
		}
		l.drawing.Layout(s.Job)
		for i, node := range l.drawing.Nodes {
			l.Nodes[i].X, l.Nodes[i].Y = node.X, node.Y
		}
		for _, text := range l.drawing.Texts() {
			l.Labels = append(l.Labels, Label(text))
		}
		l.Width, l.Height, l.MinSupport = l.drawing.Width, l.drawing.Height, s.minSupport
		return l
	})
}

// CountLattice returns how many closed sets [KB.Lattice] would, and takes its options.
// It refuses none for their number unless [Limit] is given with [Around] or [Fit].
// Where constraints rule out the set of all attributes, they are one more than the models.
//
// It fails like [KB.Lattice].
func (kb *KB) CountLattice(ctx context.Context, options ...Option) (ModelCount, error) {
	return derive(ctx, kb, kb.taking(options, "Horn Limit Around Upward MinSupport Fit"), func(s *session) (c ModelCount) {
		switch {
		case s.fit:
			c.Count, s.Computed = big.NewInt(int64(len(s.partOfLattice(readableLattice).Sets))), true
		case s.steps > 0:
			c.Count, s.Computed = big.NewInt(int64(len(s.partOfLattice(0).Sets))), true
		default:
			s.having, s.lacking = nil, nil
			c.Count = s.CountModels(s.frequent())
			if s.Header.Constraints > 0 && s.Theory.Rules().Horn().Constrained() {
				c.Count.Add(c.Count, big.NewInt(1))
			}
		}
		c.Origin = s.origin()
		return c
	})
}

// partOfLattice returns the closed sets that the call asks for. limit is the default
// of the most that they may be, or 0 for any number.
func (s *session) partOfLattice(limit int) *lattices.Lattice {
	part := lattices.Part{MinSupport: s.minSupport, Around: s.set(s.around...), Steps: s.steps, Limit: cmp.Or(s.limit, limit)}
	if part.MinSupport > 0 {
		s.Objects("a minimum support")
	}
	found, rows := s.Lattice(part), s.Examples.Rows()
	if found == nil && s.fit && rows != nil {
		part.MinSupport = s.fittingSupport(rows, part)
		found, s.minSupport = s.Lattice(part), part.MinSupport
	}
	switch {
	case found != nil:
	case part.Steps > 0:
		s.Refuse("more than %s lie within %s of that set", fault.Counted(part.Limit, "closed set"), fault.Counted(part.Steps, "step"))
	case rows != nil:
		s.Refuse("the lattice has more than %s; the part with a support of at least %d would fit", fault.Counted(part.Limit, "closed set"), s.fittingSupport(rows, part))
	default:
		s.Refuse("the lattice has more than %s", fault.Counted(part.Limit, "closed set"))
	}
	return found
}

// fittingSupport returns the least support at which part is within its limit.
func (s *session) fittingSupport(k *engine.Context, part lattices.Part) int {
	return sort.Search(k.Len(), func(support int) bool {
		part.MinSupport = support
		return lattices.OfContext(s.Job, k, part) != nil
	})
}

// labelled returns the node to draw. In a part of a lattice most objects belong to
// sets that are left out, so there their number says more than their names.
func (c ClosedSet) labelled(part bool) diagram.Node {
	node := diagram.Node{Attributes: mapped(c.OwnAttributes, diagnostic.OneLine), Objects: mapped(c.OwnObjects, diagnostic.OneLine), Tooltip: FormatSet(c.Attributes)}
	if c.Inconsistent {
		node.Note, node.Tooltip = "false", "inconsistent"
	}
	if c.Objects != nil {
		node.Tooltip += " (" + fault.Counted(len(c.Objects), "object") + ")"
		if part {
			node.Objects, node.Note = nil, strconv.Itoa(len(c.Objects))
		}
	}
	return node
}

// WriteSVG writes the line diagram as an image that needs no other file and has
// no script. A part of a context's lattice shows how many objects have each set,
// in the place of their names.
func (l *Lattice) WriteSVG(w io.Writer) error { return l.drawing.SVG(w) }

// WriteDOT writes the line diagram for Graphviz.
func (l *Lattice) WriteDOT(w io.Writer) error { return l.drawing.DOT(w) }
