package lattices

// Classes of closure operators: topological (4.1.2), matroid (4.1.4), convex
// geometry (4.1.5), and the separation axioms (Expansion 14).

import (
	"iter"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/sets"
	"github.com/kbase/kbase/internal/engine/words"
)

// findWideStem looks for a stem of several attributes. Two members of max(F, e)
// hold one between them.
func (s *system) findWideStem() *Witness {
	if s.base != nil {
		for r := range s.primes(func(premise engine.Set, _ int32) bool { return len(premise) > 1 }) {
			if len(r.Premise) > 1 {
				return &Witness{Law: Topological, Rules: []engine.Rule{r}}
			}
		}
		return nil
	}
	for _, e := range s.all {
		if maximal := words.Members(nil, s.arrows().Column(e)); len(maximal) > 1 {
			union := s.rows.Intent(int(maximal[0])).Union(s.rows.Intent(int(maximal[1])))
			return &Witness{Law: Topological, Rules: []engine.Rule{s.stem(union, e)}}
		}
	}
	return nil
}

// findPreorder returns the graph of a topological system's prime implicates. Its strong
// components are the classes of equivalent attributes, other than facts. Knowing them
// saves a closure for each attribute, which is quadratic on a long chain or cycle.
func (s *system) findPreorder() *graph {
	if s.base == nil || s.topological() != nil {
		return nil
	}
	return graphOfRules(s.job, engine.NewBase(len(s.all), slices.Collect(s.primes(nil))...))
}

// reversible reports whether set + y gives x as well.
func (s *system) reversible(at step) bool {
	if g := s.preorder(); g != nil {
		return g.componentOf[at.x] == g.componentOf[at.y]
	}
	return s.gives(sets.With(at.set, at.y), at.x)
}

func (s *system) matroid() *Witness {
	exchange := func(at step) *Witness {
		if s.reversible(at) {
			return nil
		}
		return at.witness(Exchange)
	}
	if s.base != nil && s.topological() == nil {
		return firstWitness(s.probes(), exchange)
	}
	return s.search(func(rows *engine.Context) iter.Seq[step] { return s.leaps(rows, false) }, exchange)
}

func (s *system) convex() *Witness {
	if s.acyclic() {
		return nil
	}
	return s.search(s.coverSteps, func(at step) *Witness {
		if !s.reversible(at) {
			return nil
		}
		return at.witness(AntiExchange)
	})
}

func (at step) witness(law Law) *Witness {
	return &Witness{Law: law, Sets: []engine.Set{at.set}, Attributes: []int32{at.x, at.y}}
}

// coverSteps yields, for each row whose upper cover adds several attributes, a
// lowest of them with each other. If X + x and X + y have one closure, so do they
// for a maximal model above X that lacks x, so a convex geometry has no such step.
func (s *system) coverSteps(rows *engine.Context) iter.Seq[step] {
	return func(yield func(step) bool) {
		for i := range rows.Len() {
			model := rows.Intent(i)
			added := highestFirst(s.up(model), s.height())
			for _, y := range added[:len(added)-1] {
				if !yield(step{model, added[len(added)-1], y}) {
					return
				}
			}
		}
	}
}

// leaps yields steps at which set + y does not give x, so that x leaps over a
// closed set. With lowest, it yields those where set has everything below x.
//
// If there is a leap, there is one from the meet of two rows: a maximal one with
// set + y and without x, and one with set and without y. So only such meets are
// tried, each once, at a closure an attribute.
func (s *system) leaps(rows *engine.Context, lowest bool) iter.Seq[step] {
	return func(yield func(step) bool) {
		open := complement(rows) // for each row, the attributes that may be x
		if lowest {
			open = s.downArrows(rows)
		}
		tried := map[string]bool{}
		for i := range rows.Len() {
			up := words.Of(len(s.all), s.up(rows.Intent(i)))
			words.And(up, up, open.Row(i))
			for j := range rows.Len() {
				if s.job.Check(); j == i || !words.Meets(up, open.Row(j)) {
					continue
				}
				set := shared(rows, i, j)
				if tried[key(set)] {
					continue
				}
				tried[key(set)] = true
				if at, found := s.leap(set, lowest); found && !yield(at) {
					return
				}
			}
		}
	}
}

func (s *system) leap(set engine.Set, lowest bool) (at step, found bool) {
	others, sizes := s.all.Minus(set), make([]int, len(s.all))
	for _, a := range others {
		sizes[a] = len(s.close(sets.With(set, a)))
	}
	for _, x := range others {
		if sizes[x] == len(set)+1 || lowest && !s.below(x).SubsetOf(set) {
			continue
		}
		for _, y := range s.close(sets.With(set, x)).Minus(set) {
			if sizes[y] < sizes[x] {
				return step{set, x, y}, true
			}
		}
	}
	return step{}, false
}

// downArrows returns for each row the attributes that it lacks although it has
// everything below them.
func (s *system) downArrows(rows *engine.Context) *engine.Context {
	columns := engine.NewContext(rows.Len())
	for _, a := range s.all {
		column := rows.Extent(s.below(a)).Words()
		words.AndNot(column, column, rows.Column(a))
		columns.AddWords(column)
	}
	return Transpose(columns)
}

// inseparable returns attributes among which are all that break T½, and so all that break T0.
func (s *system) inseparable() engine.Set {
	facts := s.close(nil)
	if g := s.preorder(); g != nil {
		return slices.DeleteFunc(slices.Clone(s.all), func(a int32) bool { return len(g.components[g.componentOf[a]]) == 1 && !facts.Has(a) })
	}
	if s.acyclic() {
		return facts
	}
	return s.all
}

func (s *system) t0() *Witness {
	facts, g := s.close(nil), s.preorder()
	for _, a := range s.inseparable() {
		for _, b := range s.below(a) {
			switch {
			case facts.Has(a), g != nil && g.componentOf[a] == g.componentOf[b], g == nil && s.height()[a] == s.height()[b]:
				return &Witness{Law: T0, Attributes: []int32{a, b}}
			}
		}
	}
	return nil
}

func (s *system) tHalf() *Witness {
	for _, a := range s.inseparable() {
		if below := s.below(a); s.gives(below, a) {
			return &Witness{Law: THalf, Sets: []engine.Set{below}, Attributes: []int32{a}}
		}
	}
	return nil
}

func (s *system) t1() *Witness {
	for _, a := range s.all {
		if below := s.below(a); len(below) > 0 {
			return &Witness{Law: T1, Attributes: []int32{a, below[0]}}
		}
	}
	return nil
}
