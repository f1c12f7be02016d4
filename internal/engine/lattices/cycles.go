package lattices

// The classes of 3.5, and D-cycles (Expansion 18).
//
// The implication graph has an arc from each premise of a prime implicate to its
// conclusion. Consensus only shortcuts paths, so any base of prime implicates has
// the same strong components as all of them together (Hammer and Kogan), and is
// component-wise quadratic if and only if they are. By Theorem 4, a is in a stem
// of b exactly when a member of max(F, b) lacks it.

import (
	"iter"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/digraph"
	"github.com/kbase/kbase/internal/engine/sets"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/system/work"
)

// A graph knows a rule for each of its arcs.
type graph struct {
	arcs        [][]int32
	sources     [][]int // for each arc, the number of the rule or row that it came from
	rule        func(from, to int32, source int) engine.Rule
	rules       *engine.Base // the sources, if they are rules
	components  []engine.Set
	componentOf []int32
}

func newGraph(vertices int) *graph {
	return &graph{arcs: make([][]int32, vertices), sources: make([][]int, vertices)}
}

func (g *graph) add(from, to int32, source int) {
	g.arcs[from], g.sources[from] = append(g.arcs[from], to), append(g.sources[from], source)
}

// graphOfRules returns the graph of rules that have one conclusion each.
func graphOfRules(job *work.Job, b *engine.Base) *graph {
	g := newGraph(b.Attributes())
	for i, r := range b.All() {
		for _, a := range r.Premise {
			g.add(a, r.Conclusion[0], i)
		}
	}
	g.rules = b
	g.rule = func(_, _ int32, i int) engine.Rule { return b.Rule(i) }
	g.components, g.componentOf = digraph.Components(job, g.arcs)
	return g
}

// graphOfArrows has an arc from a to another attribute b when, for some i, row i
// of tails has a and row i of up has b.
func graphOfArrows(job *work.Job, tails, up *engine.Context) *graph {
	g, width := newGraph(up.Attributes()), words.For(up.Attributes())
	seen, fresh := make([]uint64, width), make([]uint64, width)
	for to := range int32(up.Attributes()) {
		job.Check()
		clear(seen)
		words.Put(seen, to)
		for i := range words.All(up.Column(to)) {
			words.AndNot(fresh, tails.Row(i), seen)
			words.Or(seen, seen, fresh)
			for from := range words.All(fresh) {
				g.add(int32(from), to, i)
			}
		}
	}
	g.components, g.componentOf = digraph.Components(job, g.arcs)
	return g
}

// complement returns the context of what each row of k lacks.
func complement(k *engine.Context) *engine.Context {
	lacks, row := engine.NewContext(k.Attributes()), make([]uint64, words.For(k.Attributes()))
	for i := range k.Len() {
		words.AndNot(row, words.Fill(row, k.Attributes()), k.Row(i))
		lacks.AddWords(row)
	}
	return lacks
}

// path returns the rules along a shortest path, which must exist.
func (g *graph) path(from, to int32) (rules []engine.Rule) {
	for _, next := range digraph.Path(g.arcs, from, to)[1:] {
		rules = append(rules, g.rule(from, next, g.sources[from][slices.Index(g.arcs[from], next)]))
		from = next
	}
	return rules
}

// cycle returns a witness against law if g has a cycle.
func (g *graph) cycle(law Law) *Witness {
	for _, component := range g.components {
		if len(component) > 1 {
			return &Witness{Law: law, Rules: g.path(component[0], component[0])}
		}
	}
	return nil
}

// findCircles numbers the strong components of the base as it is written.
func (s *system) findCircles() []int32 {
	_, componentOf := digraph.Components(s.job, digraph.OfRules(s.job, s.base))
	return slices.Clone(componentOf[:len(s.all)])
}

// circular reports whether premise → root might lie on a cycle.
func (s *system) circular(premise engine.Set, root int32) bool {
	circle := s.circle()
	return slices.ContainsFunc(premise, func(a int32) bool { return circle[a] == circle[root] })
}

// inGrowingGraph returns the first witness that test finds in the graph of the
// rules so far. It looks whenever their number has doubled, since a rule may cost
// many closures and a few of them often show enough.
func (s *system) inGrowingGraph(rules iter.Seq[engine.Rule], test func(*graph) *Witness) *Witness {
	known, nextLook := engine.NewBase(len(s.all)), 4
	for r := range rules {
		if known.Add(r); known.Len() == nextLook {
			if w := test(graphOfRules(s.job, known)); w != nil {
				return w
			}
			nextLook *= 2
		}
	}
	return test(graphOfRules(s.job, known))
}

// inImplicationGraph runs a test whose witness stays one when arcs are added.
func (s *system) inImplicationGraph(test func(*graph) *Witness) *Witness {
	if s.base != nil {
		return s.inGrowingGraph(s.primes(s.circular), test)
	}
	g := graphOfArrows(s.job, complement(s.rows), s.arrows())
	g.rule = func(from, to int32, row int) engine.Rule { return s.stem(sets.With(s.rows.Intent(row), from), to) }
	return test(g)
}

func (s *system) findCycle() *Witness {
	return s.inImplicationGraph(func(g *graph) *Witness { return g.cycle(Acyclic) })
}

func (s *system) acyclic() bool { return s.cycle() == nil }

func (s *system) quasiAcyclic(g *graph) *Witness {
	for a, heads := range g.arcs {
		for _, b := range heads {
			if a := int32(a); g.componentOf[a] == g.componentOf[b] && !s.gives(engine.Set{a}, b) {
				return &Witness{Law: QuasiAcyclic, Attributes: []int32{a, b}, Rules: append(g.path(a, b), g.path(b, a)...)}
			}
		}
	}
	return nil
}

func (s *system) quadratic(g *graph) *Witness {
	check := func(r engine.Rule) *Witness {
		root := r.Conclusion[0]
		inside := slices.DeleteFunc(slices.Clone(r.Premise), func(a int32) bool { return g.componentOf[a] != g.componentOf[root] })
		if len(inside) < 2 {
			return nil
		}
		rules := slices.Concat([]engine.Rule{r}, g.path(root, inside[0]), g.path(root, inside[1]))
		return &Witness{Law: Quadratic, Attributes: inside[:2], Rules: rules}
	}
	if g.rules != nil {
		for _, r := range g.rules.All() {
			if w := check(r); w != nil {
				return w
			}
		}
		return nil
	}
	// A stem with both a and b lies, but for a, in one member of max(F, root), and
	// but for b in another.
	for _, root := range s.all {
		component := g.components[g.componentOf[root]]
		if len(component) < 3 {
			continue
		}
		maximal := words.Members(nil, s.arrows().Column(root))
		for n, i := range maximal {
			for _, j := range maximal[:n] {
				s.job.Check()
				both := shared(s.rows, int(i), int(j))
				others := sets.Intersection(component, s.rows.Intent(int(j))).Minus(both)
				for _, a := range sets.Intersection(component, s.rows.Intent(int(i))).Minus(both) {
					for _, b := range others {
						if set := sets.With(sets.With(both, a), b); s.gives(set, root) {
							return check(s.stem(set, root))
						}
					}
				}
			}
		}
	}
	return nil
}

// findDCycle takes a standard system. From rules it refines each premise A to a
// minimal join cover of every attribute that A gives jointly. Those covers have
// only some arcs of the D-relation, but a path for each: if p D q by the model m,
// then all that chaining adds to m + q has a cover with q or an earlier addition.
func (s *system) findDCycle() *Witness {
	if s.acyclic() {
		return nil
	}
	if s.base == nil {
		up, down := Arrows(s.job, s.rows)
		g := graphOfArrows(s.job, down, up)
		g.rule = func(from, to int32, row int) engine.Rule {
			return s.minimalCover(sets.With(s.rows.Intent(row), from), to)
		}
		return g.cycle(DCycleFree)
	}
	covers := func(yield func(engine.Rule) bool) {
		for _, r := range s.base.All() {
			for _, root := range s.close(r.Premise).Minus(s.ideal(r.Premise)) {
				if s.circular(r.Premise, root) && !yield(s.minimalCover(r.Premise, root)) {
					return
				}
			}
		}
	}
	return s.inGrowingGraph(covers, func(g *graph) *Witness { return g.cycle(DCycleFree) })
}

// ideal returns what the members of set give one by one.
func (s *system) ideal(set engine.Set) engine.Set {
	var all []int32
	for _, a := range set {
		all = append(all, s.close(engine.Set{a})...)
	}
	return engine.NewSet(all...)
}

// minimalCover returns an order-minimal stem of root (4.3) that lies below set.
func (s *system) minimalCover(set engine.Set, root int32) engine.Rule {
	rest := s.ideal(s.stem(set, root).Premise)
	var cover, settled engine.Set
	for _, a := range highestFirst(rest, s.height()) {
		if settled.Has(a) {
			continue
		}
		if fewer := sets.Without(rest, a); s.gives(fewer, root) {
			rest = fewer
		} else {
			cover, settled = sets.With(cover, a), settled.Union(s.below(a))
		}
	}
	return engine.Rule{Premise: cover, Conclusion: engine.Set{root}}
}
