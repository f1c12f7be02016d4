package site

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/digraph"
	"github.com/kbase/kbase/internal/engine/logic"
)

// mostCompared is the number of attributes up to which each is tried with every other.
const mostCompared = 5000

// An order says which attributes imply which.
type order struct {
	implies, impliedBy, excludes []engine.Set // by attribute; empty for an impossible one

	classes   []class
	classOf   []int32 // -1 for an impossible attribute
	hasArrows bool

	lacksExcludes bool // they are left to the script
}

// A class has equivalent attributes, and the classes next to it.
type class struct {
	members      engine.Set
	above, below []int32
}

func (s *Site) findOrder() order {
	n := len(s.attributes)
	o := order{implies: make([]engine.Set, n), impliedBy: make([]engine.Set, n), excludes: make([]engine.Set, n), classOf: slices.Repeat([]int32{-1}, n)}
	// Finding what one attribute rules out takes a look at all others.
	everything := logic.SideOf(engine.Universe(n)).Literals
	mayExclude := !s.context && !s.theory.Solver(s.job).Possible(everything...)
	o.lacksExcludes = mayExclude && n > mostCompared
	solvers := make([]*logic.Solver, s.job.Threads())
	s.job.Stage("attributes", int64(n))
	s.job.Each(n, func(worker, a int) {
		if solvers[worker] == nil {
			solvers[worker] = s.theory.Solver(s.job)
		}
		switch has := logic.Has(int32(a)); {
		case s.context:
			o.implies[a], _ = s.rows.Close(nil, engine.Set{int32(a)})
		case mayExclude && !o.lacksExcludes:
			o.implies[a], o.excludes[a], _ = solvers[worker].Consequences(has)
		default:
			o.implies[a], _ = solvers[worker].Closure(has)
		}
		s.job.Reserve(int64(8*len(o.implies[a]) + 4*len(o.excludes[a])))
		s.job.Advance(1)
	})
	var possible engine.Set
	for a, implied := range o.implies {
		for _, b := range implied {
			o.impliedBy[b] = append(o.impliedBy[b], int32(a))
		}
		o.excludes[a] = slices.DeleteFunc(o.excludes[a], func(b int32) bool { return len(o.implies[b]) == 0 })
		if len(implied) > 0 {
			possible = append(possible, int32(a))
		}
	}
	classes, covers := digraph.Order(s.job, possible, func(a int32) engine.Set { return slices.Clone(o.implies[a]) })
	for c, members := range classes {
		o.classes = append(o.classes, class{members: members})
		for _, a := range members {
			o.classOf[a] = int32(c)
		}
	}
	for _, cover := range covers {
		lower, upper := &o.classes[cover[0]], &o.classes[cover[1]]
		lower.above, upper.below = append(lower.above, int32(cover[1])), append(upper.below, int32(cover[0]))
	}
	o.hasArrows = len(covers) > 0
	return o
}
