package lattices

// What the tests of classes share: a base of prime implicates, from rules, and the
// meet-irreducible models with their arrows.

import (
	"iter"
	"slices"
	"sync"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/models"
	"github.com/kbase/kbase/internal/engine/propagation"
	"github.com/kbase/kbase/internal/engine/sets"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/system/work"
)

// A system is a closure system under test. Its functions compute once.
type system struct {
	*space
	base     *engine.Base          // nil if it was given by rows
	shrinker *propagation.Shrinker // on base

	rows     *engine.Context // members of M(F)
	complete bool            // all of them
	limit    *int            // the most that may be listed, which rises in the last round

	height      func() []int
	arrows      func() *engine.Context
	circle      func() []int32 // each attribute's strong component in the graph of base
	cycle       func() *Witness
	topological func() *Witness
	preorder    func() *graph    // nil unless it has rules and is topological
	givers      func() [][]int32 // by attribute: the premises of the rules with one premise that conclude it
	dCycle      func() *Witness
	kappas      func() (*engine.Context, *Witness)
}

func newSystem(space *space) *system {
	s := &system{space: space, rows: engine.NewContext(len(space.all))}
	s.height = sync.OnceValue(s.heights)
	s.arrows = sync.OnceValue(func() *engine.Context { return upArrows(s.job, s.rows) })
	s.circle = sync.OnceValue(s.findCircles)
	s.cycle = sync.OnceValue(s.findCycle)
	s.topological = sync.OnceValue(s.findWideStem)
	s.preorder = sync.OnceValue(s.findPreorder)
	s.givers = sync.OnceValue(s.findGivers)
	s.dCycle = sync.OnceValue(s.findDCycle)
	s.kappas = sync.OnceValues(s.findKappas)
	return s
}

func systemOfBase(job *work.Job, b *engine.Base, limit *int) *system {
	s := newSystem(spaceOfBase(job, b))
	s.base, s.shrinker, s.limit = b, propagation.NewShrinker(job, b), limit
	return s
}

func systemOfRows(job *work.Job, irreducible *engine.Context) *system {
	s := newSystem(newSpace(job, irreducible))
	s.rows, s.complete = irreducible, true
	return s
}

func (s *system) reduced(r *Reduction) *system {
	if s.base != nil {
		return systemOfBase(s.job, r.Base(s.base), s.limit)
	}
	return systemOfRows(s.job, r.Context(s.job, s.rows))
}

// unconstrained returns a base in which inconsistent sets give all attributes. They
// do so by way of one of them, which keeps the size linear.
func (s *system) unconstrained() *engine.Base {
	b := engine.NewBase(len(s.all))
	key := s.needed(s.all, engine.Rule{Constraint: true})
	for _, r := range s.base.All() {
		if r.Constraint {
			r = engine.Rule{Premise: r.Premise, Conclusion: key}
		}
		b.Add(r)
	}
	b.Add(engine.Rule{Premise: key, Conclusion: s.all})
	return b
}

func (s *system) inconsistent(set engine.Set) bool {
	s.job.Check()
	return s.op.Entails(engine.Rule{Premise: set, Constraint: true})
}

// stem returns a prime implicate for root within set, which gives it.
func (s *system) stem(set engine.Set, root int32) engine.Rule {
	r := engine.Rule{Conclusion: engine.Set{root}}
	r.Premise = s.needed(set, r)
	return r
}

// needed returns a minimal subset of set that gives the conclusion of goal, as set does.
func (s *system) needed(set engine.Set, goal engine.Rule) engine.Set {
	if s.base != nil && len(set) >= propagation.Long {
		return s.shrinker.Needed(goal, set)
	}
	return shrink(set, func(rest engine.Set) bool {
		s.job.Check()
		goal.Premise = rest
		return s.op.Entails(goal)
	})
}

// primes yields a prime implicate for each conclusion of the base that is wanted,
// if that is not nil. It leaves out constraints, and the rules that they subsume.
func (s *system) primes(wanted func(premise engine.Set, root int32) bool) iter.Seq[engine.Rule] {
	return func(yield func(engine.Rule) bool) {
		for _, r := range s.base.All() {
			for _, root := range r.Conclusion {
				if r.Premise.Has(root) || wanted != nil && !wanted(r.Premise, root) {
					continue
				}
				prime := s.stem(r.Premise, root)
				if !(s.base.Constrained() && s.inconsistent(prime.Premise)) && !yield(prime) {
					return
				}
			}
		}
	}
}

// A step is a closed set and two attributes outside it, where set + x gives y.
type step struct {
	set  engine.Set
	x, y int32
}

// probes yields the steps that the rules themselves suggest. They prove nothing,
// but they refute most classes on most bases.
func (s *system) probes() iter.Seq[step] {
	return func(yield func(step) bool) {
		if s.base == nil {
			return
		}
		for r := range s.primes(nil) {
			for _, x := range r.Premise {
				if !yield(step{s.close(sets.Without(r.Premise, x)), x, r.Conclusion[0]}) {
					return
				}
			}
		}
	}
}

// firstWitness returns the first witness that a law finds at one of the steps.
func firstWitness(steps iter.Seq[step], law func(step) *Witness) *Witness {
	for at := range steps {
		if w := law(at); w != nil {
			return w
		}
	}
	return nil
}

// search checks a law at the probes, and then at the steps that come from ever
// more of M(F). On all of M(F) those must include a failure if there is one.
func (s *system) search(steps func(*engine.Context) iter.Seq[step], law func(step) *Witness) *Witness {
	if w := firstWitness(s.probes(), law); w != nil {
		return w
	}
	for {
		if w := firstWitness(steps(s.rows), law); w != nil || s.complete {
			return w
		}
		if *s.limit == 0 || s.rows.Len() > *s.limit {
			return undecided
		}
		wanted := min(max(8*s.rows.Len(), 64), *s.limit) + 1
		s.rows = models.SomeIrreducible(s.job, s.base, wanted)
		if s.complete = s.rows.Len() < wanted; s.complete && s.rows.Len() < s.base.Len() {
			s.op = s.rows // the smaller of the two answers faster
		}
	}
}

// up returns what the only upper cover of a meet-irreducible model adds to it: the
// attributes a with a ↑ model.
func (s *system) up(model engine.Set) engine.Set {
	added := s.all.Minus(model)
	// The lowest attributes add least, so after them few others are left to try.
	for _, a := range slices.Backward(highestFirst(added, s.height())) {
		if added.Has(a) && len(added) > 1 {
			added = sets.Intersection(added, s.close(sets.With(model, a)))
		}
	}
	return added
}

// below returns the closure of a without a. In a standard system it is closed, and
// the only lower cover of that closure.
func (s *system) below(a int32) engine.Set { return sets.Without(s.close(engine.Set{a}), a) }

func (s *system) findGivers() [][]int32 {
	givers := make([][]int32, len(s.all))
	for i := 0; s.base != nil && i < s.base.Len(); i++ {
		if r := s.base.Rule(i); len(r.Premise) == 1 {
			for _, a := range r.Conclusion {
				givers[a] = append(givers[a], r.Premise[0])
			}
		}
	}
	return givers
}

// above returns a and the attributes from which rules with one premise lead to it. Each
// gives a, which on a long chain would otherwise take a closure apiece to find out.
func (s *system) above(a int32) engine.Set {
	found, met := []int32{a}, make([]bool, len(s.all))
	met[a] = true
	for i := 0; i < len(found); i++ {
		for _, b := range s.givers()[found[i]] {
			if !met[b] {
				found, met[b] = append(found, b), true
			}
		}
	}
	return engine.NewSet(found...)
}

// separate returns a maximal model that contains set and lacks a, which set does
// not give.
func (s *system) separate(set engine.Set, a int32) engine.Set {
	possible := s.all.Minus(s.above(a))
	return possible.Minus(shrink(possible.Minus(set), func(out engine.Set) bool { return !s.gives(possible.Minus(out), a) }))
}

// shared returns the attributes that two rows of k have.
func shared(k *engine.Context, i, j int) engine.Set {
	both := slices.Clone(k.Row(i))
	words.And(both, both, k.Row(j))
	return words.Members(nil, both)
}
