package bases

// Σ_GD of a context: what is done before and after the search. Attributes that
// every object has are in every premise but the first, and attributes that none
// has are in one premise each, so the search is spared both kinds. It takes the
// others rarest first, which keeps the branches small and even.

import (
	"cmp"
	"math"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/incidence"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/system/work"
)

// A Filter selects rules of Σ_GD.
type Filter struct {
	MinSupport int // the fewest objects that must have the premise
	MaxPremise int // the most attributes in a premise; negative for no bound
	Limit      int // stop after this many rules, always the same ones; 0 for all
}

// All is the filter that passes every rule.
var All = Filter{MaxPremise: -1}

// GDOfContext returns the rules of k's Guigues-Duquenne basis that pass f, sorted.
func GDOfContext(job *work.Job, k *engine.Context, f Filter) *engine.Base {
	p := project(job, k, f)
	return p.search(job).unpack(job, p)
}

// CountGD returns how many rules [GDOfContext] would.
func CountGD(job *work.Job, k *engine.Context, f Filter) int {
	p := project(job, k, f)
	return len(p.evident) + p.search(job).count()
}

// A projection is a context cut down to the attributes that the search needs.
type projection struct {
	context    *engine.Context
	facts      engine.Set // what every object has
	original   []int32    // by the search's attribute
	renumbered []int32    // the inverse; -1 for an attribute left out

	// evident holds the rules known without a search, by what their premises add to
	// the facts: an attribute that no object has, or -1 for the empty premise.
	evident []int32

	minSupport, maxPremise, limit int // what the filter leaves for the search

	baskets bool // the search is that for frequent rules of a sparse context
}

// void, as original[0], stands for false and the attributes that no object has.
// It is in the closure of the sets without support, and never in a premise.
const void = -1

// first returns the least attribute of the search that can be in a premise.
func (p *projection) first() int {
	if len(p.original) > 0 && p.original[0] == void {
		return 1
	}
	return 0
}

func project(job *work.Job, k *engine.Context, f Filter) *projection {
	p := &projection{context: k, minSupport: f.MinSupport, maxPremise: f.MaxPremise, limit: f.Limit}
	if f.MaxPremise < 0 {
		p.maxPremise = math.MaxInt
	}
	if f.Limit <= 0 {
		p.limit = math.MaxInt
	}
	p.baskets = f.MinSupport > 0 && incidence.WantsLists(k)
	unused := p.chooseAttributes(job)
	if p.maxPremise -= len(p.facts); k.Len() < f.MinSupport {
		p.limit = 0
	}
	if len(p.facts) > 0 || k.Len() == 0 && k.Constrained() {
		p.evident = append(p.evident, -1)
	}
	if p.maxPremise > 0 && f.MinSupport <= 0 && (k.Constrained() || len(p.facts)+1 < k.Attributes()) {
		p.evident = append(p.evident, unused...)
	}
	p.evident = p.evident[:min(len(p.evident), p.limit)]
	if p.limit != math.MaxInt {
		p.limit -= len(p.evident)
	}
	return p
}

// chooseAttributes sorts out the attributes, and returns those that no object has.
func (p *projection) chooseAttributes(job *work.Job) (unused []int32) {
	k := p.context
	support := make([]int, k.Attributes())
	for a := range int32(k.Attributes()) {
		job.Check()
		switch support[a] = k.Support(engine.Set{a}); {
		case support[a] == k.Len():
			p.facts = append(p.facts, a)
		case support[a] == 0:
			unused = append(unused, a)
		case support[a] >= p.minSupport:
			p.original = append(p.original, a)
		}
	}
	slices.SortStableFunc(p.original, func(a, b int32) int { return cmp.Compare(support[a], support[b]) })
	if !p.baskets && (k.Constrained() || len(unused) > 0) {
		p.original = slices.Insert(p.original, 0, void)
	}
	p.renumbered = slices.Repeat([]int32{-1}, k.Attributes())
	for b := p.first(); b < len(p.original); b++ {
		p.renumbered[p.original[b]] = int32(b)
	}
	return unused
}

// findings are the rules that a search found, whatever the width of its sets.
type findings interface {
	count() int
	unpack(*work.Job, *projection) *engine.Base
}

type implications[M more] [][]implication[M]

func (lists implications[M]) count() (n int) {
	for _, list := range lists {
		n += len(list)
	}
	return n
}

// search runs the search on the narrowest sets that will do.
func (p *projection) search(job *work.Job) findings {
	if p.maxPremise <= 0 || p.limit == 0 {
		return implications[[0]uint64]{}
	}
	if p.baskets {
		return p.searchBaskets(job)
	}
	if len(p.original) > maxWidth {
		refuseWidth(job, len(p.original))
	}
	return narrowest(len(p.original)).search(job, p)
}

func refuseWidth(job *work.Job, attributes int) {
	job.Refuse("%d attributes tell objects apart, and the search holds 65,536 at most; a basis can be narrowed by a minimum support", attributes)
}

// unpack returns the evident rules and the found ones on the context's attributes,
// sorted. Conclusions can be long, so each is spelt out only into its place.
func (lists implications[M]) unpack(job *work.Job, p *projection) *engine.Base {
	k := p.context
	premises, closures := engine.NewBase(k.Attributes()), make([]*set[M], len(p.evident), len(p.evident)+lists.count())
	for _, a := range p.evident {
		if a < 0 {
			premises.Add(engine.Rule{})
		} else {
			premises.Add(engine.Rule{Premise: p.facts.Union(engine.Set{a})})
		}
	}
	var list engine.Set
	for _, found := range lists {
		for i := range found {
			job.Check()
			list = p.restore(found[i].premise.members(list[:0]))
			premises.Add(engine.Rule{Premise: engine.NewSet(append(list, p.facts...)...)})
			closures = append(closures, &found[i].closure)
		}
	}
	unsupported := func(i int32) bool {
		if closures[i] == nil {
			return p.evident[i] >= 0 || k.Len() == 0
		}
		return p.first() == 1 && closures[i].first() == 0
	}
	symbols := 0
	for i, closure := range closures {
		switch {
		case unsupported(int32(i)) && k.Constrained():
			symbols += len(premises.Rule(i).Premise) + 1
		case unsupported(int32(i)):
			symbols += k.Attributes()
		case closure != nil:
			symbols += closure.count() + len(p.facts)
		default:
			symbols += len(p.facts)
		}
	}
	b, all := roomyBase(job, k.Attributes(), len(closures), symbols), engine.Universe(k.Attributes())
	bits := make([]uint64, words.For(k.Attributes()))
	for _, i := range byPremise(job, premises) {
		job.Check()
		r := premises.Rule(int(i))
		switch {
		case unsupported(i) && k.Constrained():
			r.Constraint = true
		case unsupported(i) || closures[i] != nil && closures[i].count()+len(p.facts) == len(all):
			list = complement(list[:0], all, r.Premise)
			r.Conclusion = list
		case closures[i] != nil:
			list = p.conclusion(closures[i].members(list[:0]), r.Premise, bits)
			r.Conclusion = list
		default:
			r.Conclusion = p.facts
		}
		b.Add(r)
	}
	return b
}

// restore gives the search's attributes their numbers in the context, in place.
func (p *projection) restore(list []int32) []int32 {
	for i, b := range list {
		list[i] = p.original[b]
	}
	return list
}

// conclusion overwrites a closure of the search with what it adds to premise,
// which it sorts by way of bits.
func (p *projection) conclusion(closure, premise engine.Set, bits []uint64) engine.Set {
	clear(bits)
	for _, a := range p.restore(closure) {
		words.Put(bits, a)
	}
	return beyond(closure, bits, premise)
}

// beyond takes premise out of closure, and appends the rest to dst[:0].
func beyond(dst engine.Set, closure []uint64, premise engine.Set) engine.Set {
	for _, a := range premise {
		words.Cut(closure, a)
	}
	return words.Members(dst[:0], closure)
}

// complement appends to dst the attributes of the universe all that set lacks.
func complement(dst, all, set engine.Set) engine.Set {
	from := int32(0)
	for _, a := range set {
		dst, from = append(dst, all[from:a]...), a+1
	}
	return append(dst, all[from:]...)
}
