// Package implications finds the order that a knowledge base puts on single attributes:
// which are equivalent, which imply which, and whether each converse is refuted or open.
package implications

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/diagram"
	"github.com/kbase/kbase/internal/engine/digraph"
	"github.com/kbase/kbase/internal/engine/logic"
)

// A Selection says which attributes to order. An empty set restricts nothing.
type Selection struct {
	Among engine.Set
	Above engine.Set // keep what these together imply
	Below engine.Set // keep what implies all of these

	// Assumed is added to every premise. The attributes that it decides are left out.
	Assumed []logic.Literal
}

// An Order is the classes of equivalent attributes, and the implications between them
// that pass through no third class.
type Order struct {
	Classes []engine.Set
	Arrows  []diagram.Arrow
}

// Of returns the order of the selected attributes. It costs a closure for each.
func Of(d *artifact.Deriver, selected Selection) (order Order) {
	var covers [][2]int
	withClosure(d, selected.Assumed, func(closure closure) {
		kept := selected.attributes(d, closure)
		order.Classes, covers = digraph.Order(d.Job, kept, func(a int32) engine.Set {
			if implied, possible := closure(a); possible {
				return implied
			}
			return slices.Clone(kept)
		})
	})
	// Objects refute all that does not follow, unless none lacks what is assumed to be lacked.
	allRefuted := d.Examples.Rows() != nil && !slices.ContainsFunc(selected.Assumed, logic.Literal.Negative)
	for _, cover := range covers {
		d.Check()
		weaker, stronger := order.Classes[cover[1]][0], order.Classes[cover[0]][0]
		witness := append(slices.Clip(selected.Assumed), logic.Has(weaker), logic.Lacks(stronger))
		open := !allRefuted && len(d.Witnesses().Matching(witness, nil)) == 0
		order.Arrows = append(order.Arrows, diagram.Arrow{From: cover[0], To: cover[1], Open: open})
	}
	return order
}

// A closure returns what some attributes imply under the assumptions, and whether they can be.
type closure func(attributes ...int32) (implied engine.Set, possible bool)

func withClosure(d *artifact.Deriver, assumed []logic.Literal, use func(closure)) {
	if d.Examples.Rows() == nil {
		d.Counting().Solve(d.Job, func(solver *logic.Solver) {
			use(func(attributes ...int32) (engine.Set, bool) {
				return solver.Closure(append(logic.SideOf(attributes).Literals, assumed...)...)
			})
		})
		return
	}
	var has, lacks engine.Set
	for _, l := range assumed {
		if l.Negative() {
			lacks = append(lacks, l.Attribute())
		} else {
			has = append(has, l.Attribute())
		}
	}
	operator := d.Theory.Operator()
	use(func(attributes ...int32) (engine.Set, bool) {
		implied, _ := operator.Close(nil, engine.NewSet(slices.Concat(has, attributes)...))
		return implied, !slices.ContainsFunc(lacks, implied.Has)
	})
}

func (s Selection) attributes(d *artifact.Deriver, closure closure) engine.Set {
	kept := slices.Clone(s.Among)
	if len(kept) == 0 {
		kept = engine.Universe(d.Width())
	}
	if len(s.Above) > 0 {
		if implied, possible := closure(s.Above...); possible {
			kept = slices.DeleteFunc(kept, func(a int32) bool { return !implied.Has(a) })
		}
	}
	if len(s.Below)+len(s.Assumed) == 0 {
		return kept
	}
	forced, _ := closure()
	return slices.DeleteFunc(kept, func(a int32) bool {
		d.Check()
		implied, possible := closure(a)
		if len(s.Assumed) > 0 && (!possible || forced.Has(a)) {
			return true
		}
		return possible && len(s.Below.Minus(implied)) > 0
	})
}

// Drawing returns the order as a diagram that has yet to be laid out.
func (o Order) Drawing(name func(attribute int32) diagram.Name) *diagram.Implications {
	drawing := &diagram.Implications{Boxes: make([][]diagram.Name, len(o.Classes)), Arrows: o.Arrows}
	for i, class := range o.Classes {
		for _, a := range class {
			drawing.Boxes[i] = append(drawing.Boxes[i], name(a))
		}
	}
	return drawing
}
