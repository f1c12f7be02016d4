package logic

import (
	"math/rand/v2"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/digraph"
	"github.com/kbase/kbase/internal/system/work"
)

// Two attributes are equivalent unless some model tells them apart, and so are an
// attribute and a constant. So all start in two classes, by one model, and each further
// model splits the classes by what it flips (Paige and Tarjan, "Three partition refinement
// algorithms", 1987). One class is finished before the next, and its members are tried in
// random order. On a chain that is quicksort, where a closure for each would be quadratic.

// Oddities lists the attributes that say less than an attribute could.
type Oddities struct {
	Always     engine.Set   // every model has them
	Impossible engine.Set   // no model has them
	Equivalent []engine.Set // of the others, the classes of those that imply each other
}

// Oddities returns those of a theory that has a model.
func (t *Theory) Oddities(job *work.Job) (odd Oddities) {
	cycles := t.cycles(job)
	job.Stage("attributes", int64(len(cycles)))
	s := t.Solver(job)
	model, _ := s.Model()
	p := partition{mender: newMender(s, model), classOf: make([]*class, t.attributes), settled: make([]bool, t.attributes)}
	for _, l := range s.trail {
		p.held[l.Attribute()] = true // the theory alone gives it
	}
	always, never := &class{constant: true}, &class{constant: true}
	for _, cycle := range cycles {
		if a := cycle[0]; p.model[Has(a)] {
			p.put(a, always)
		} else {
			p.put(a, never)
		}
	}
	p.unfinished = []*class{always, never}
	p.refine()

	members := map[*class]engine.Set{}
	for _, cycle := range cycles {
		c := p.classOf[cycle[0]]
		members[c] = append(members[c], cycle...)
	}
	for c, set := range members {
		switch slices.Sort(set); {
		case c == always:
			odd.Always = set
		case c == never:
			odd.Impossible = set
		case len(set) > 1:
			odd.Equivalent = append(odd.Equivalent, set)
		}
	}
	slices.SortFunc(odd.Equivalent, byFirst)
	return odd
}

// cycles returns the classes of attributes that clauses a -> b make equivalent. One
// member can stand for each, which spares going round a long cycle for every other.
func (t *Theory) cycles(job *work.Job) []engine.Set {
	arcs := make([][]int32, t.attributes)
	for a := range int32(t.attributes) {
		for _, o := range t.occurrences.At(int32(Lacks(a))) {
			if o.first != none && o.second == none && !o.first.Negative() {
				arcs[a] = append(arcs[a], o.first.Attribute())
			}
		}
	}
	cycles, _ := digraph.Components(job, arcs)
	return cycles
}

// A class is attributes that all models so far agree on.
type class struct {
	constant bool    // no model so far has flipped them
	proven   []int32 // to be equivalent, to each other or to the constant
	untried  []int32 // not yet compared; it may also list some that have left the class
	flipped  *class  // during a split: the new class of the members that the model flipped
}

type partition struct {
	*mender
	classOf    []*class // by attribute; nil for one that another stands for
	settled    []bool   // by attribute: it is among the proven of its class
	unfinished []*class
}

func (p *partition) put(a int32, c *class) {
	if p.classOf[a] = c; p.settled[a] {
		c.proven = append(c.proven, a)
	} else {
		c.untried = append(c.untried, a)
	}
}

func (p *partition) refine() {
	rng := rand.New(rand.NewPCG(0, 0))
	for len(p.unfinished) > 0 {
		c := p.unfinished[len(p.unfinished)-1]
		if len(c.untried) == 0 {
			p.unfinished = p.unfinished[:len(p.unfinished)-1]
			continue
		}
		i := rng.IntN(len(c.untried))
		a := c.untried[i]
		if p.classOf[a] == c {
			if flips, differs := p.separate(a, c); differs {
				p.split(flips)
				continue
			}
			p.settled[a], p.held[a] = true, c.constant
			p.put(a, c)
			p.solver.job.Advance(1)
		}
		c.untried[i] = c.untried[len(c.untried)-1]
		c.untried = c.untried[:len(c.untried)-1]
	}
}

// separate goes to a model that tells a from what is proven of its class, if there is one.
func (p *partition) separate(a int32, c *class) (flips []Literal, found bool) {
	flip := p.literal(a).Not()
	switch {
	case c.constant:
		return p.move(flip)
	case len(c.proven) == 0:
		return nil, false
	}
	stay := p.literal(c.proven[0])
	if flips, found = p.move(flip, stay); found {
		return flips, true
	}
	return p.move(flip.Not(), stay.Not())
}

// split moves the flipped members of each unfinished class to a new one.
func (p *partition) split(flips []Literal) {
	var parents []*class
	for _, l := range flips {
		a, c := l.Attribute(), p.classOf[l.Attribute()]
		if c == nil || len(c.untried) == 0 {
			continue
		}
		if c.flipped == nil {
			c.flipped, parents = new(class), append(parents, c)
		}
		if p.put(a, c.flipped); p.settled[a] {
			c.proven = nil // they all flip together
		}
	}
	for _, c := range slices.Backward(parents) {
		p.unfinished, c.flipped = append(p.unfinished, c.flipped), nil
	}
}
