package logic

// What the examples learn from a new rule x -> y, and which open questions they then refute.
//
// An example that has x gains all that follows from y, and one that has "not y" all that
// follows from "not x". Any other gains what those two share. So the refuted pairs make
// up three products of sets, which cost the same however many examples there are.
//
// Where a clause has three literals or more, an example's traits and one more literal can
// give what neither does alone. Finding those cases costs a deduction for each example and
// each literal that it does not know, and they are then counted one by one.

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/words"
)

// lessons holds what the examples would gain from each literal that stands in the clause
// of a listed question.
type lessons struct {
	*ranker
	traits       []literalSet // of the examples that fit the assumptions
	all          literalSet   // their union, or nil without any
	consequences []literalSet // by literal: what it adds to the assumptions, or nil if it cannot be
	withOpposite []literalSet // by literal: the union of the examples that have its opposite, or nil
	prospects    [][]prospect // by literal, in the order of the examples
}

// A prospect is what would be known of an example if it had one more literal, where that
// is more than its traits and the literal's consequences, and refutes some question.
type prospect struct {
	example int
	traits  literalSet
}

// countLessons adds to IfTrue the questions that the examples would refute.
func (r *ranker) countLessons() {
	if r.known.Len() == 0 {
		return
	}
	l := r.newLessons()
	r.job.Stage("questions", int64(len(r.questions)))
	tallies := make([]*tally, r.job.Threads())
	newSolver := func() *Solver { return r.theory.deducer(r.job, r.among) }
	each(r.job, len(r.questions), newSolver, func(s *Solver, worker, i int) {
		if tallies[worker] == nil {
			tallies[worker] = r.newTally()
		}
		q, refuted := &r.questions[i], tallies[worker]
		if r.duals != nil && r.duals[i] != nil {
			r.teachWithDual(s, refuted, r.clause(*q), r.duals[i])
		} else if l.all != nil {
			l.teach(refuted, q.Premise.Not(), q.Conclusion)
		}
		q.IfTrue += refuted.count()
	})
}

func (r *ranker) newLessons() *lessons {
	n, wanted, examples := len(r.open.rows), r.clauseLiterals(), r.known.Matching(r.Assumed, nil)
	r.job.Reserve(8 * int64(len(r.open.first)) * int64(2*len(wanted)+len(examples)))
	l := &lessons{ranker: r, consequences: make([]literalSet, n), withOpposite: make([]literalSet, n), prospects: make([][]prospect, n)}
	opposites := r.newSet()
	words.Or(opposites, r.listed.first, r.listed.second)
	for _, e := range examples {
		r.job.Check()
		traits, relevant := r.newSet(r.known.Literals(int(e))...), r.newSet()
		l.traits, l.all = append(l.traits, traits), union(l.all, traits)
		words.And(relevant, traits, opposites)
		for trait := range relevant.all() {
			l.withOpposite[trait.Not()] = union(l.withOpposite[trait.Not()], traits)
		}
	}
	r.job.Stage("attributes", int64(len(wanted)))
	each(r.job, len(wanted), r.deducer, func(s *Solver, _, i int) {
		base := s.level()
		defer s.backtrack(base)
		if s.deduce(wanted[i]) {
			l.consequences[wanted[i]] = r.newSet(s.above(base)...)
		}
	})
	if !r.theory.binary {
		l.findProspects(wanted)
	}
	return l
}

// union adds more to set, which may be nil.
func union(set, more literalSet) literalSet {
	if set == nil {
		return slices.Clone(more)
	}
	words.Or(set, set, more)
	return set
}

func (l *lessons) findProspects(wanted []Literal) {
	l.job.Stage("examples", int64(len(l.traits)))
	found := make([]map[Literal]literalSet, len(l.traits))
	each(l.job, len(l.traits), l.deducer, func(s *Solver, _, e int) {
		defer s.backtrack(s.level())
		s.assume(slices.Collect(l.traits[e].all())...)
		base := s.level()
		found[e] = map[Literal]literalSet{}
		for _, more := range wanted {
			if s.values[more] != unset {
				continue
			}
			s.deduce(more)
			unforeseen := func(gained Literal) bool { return !l.consequences[more].has(gained) }
			if slices.ContainsFunc(s.above(base), unforeseen) {
				if then := l.newSet(s.trail...); l.open.countWithin(then) > 0 {
					found[e][more] = then
				}
			}
			s.backtrack(base)
		}
	})
	for e, byLiteral := range found {
		for more, traits := range byLiteral {
			l.prospects[more] = append(l.prospects[more], prospect{e, traits})
		}
	}
}

// teach adds what the examples refute once they satisfy the clause "u or v".
func (l *lessons) teach(refuted *tally, u, v Literal) {
	if l.consequences[u] != nil && l.consequences[v] != nil {
		words.And(refuted.scratch, l.consequences[u], l.consequences[v])
		refuted.addGains(refuted.scratch, l.all)
	}
	for _, sides := range [...][2]Literal{{u, v}, {v, u}} {
		this, other := sides[0], sides[1]
		if l.withOpposite[other] != nil {
			refuted.addGains(l.consequences[this], l.withOpposite[other])
		}
		for _, p := range l.prospects[this] {
			switch traits := l.traits[p.example]; {
			case traits.has(other.Not()):
				refuted.add(p.traits, p.traits)
			case !traits.has(other):
				l.prospect(refuted.scratch, p.example, other)
				words.And(refuted.scratch, refuted.scratch, p.traits)
				refuted.add(refuted.scratch, refuted.scratch)
			}
		}
	}
}

// prospect sets dst to what an example would have with a literal that it does not know.
func (l *lessons) prospect(dst literalSet, example int, more Literal) {
	at, found := slices.BinarySearchFunc(l.prospects[more], example, func(p prospect, e int) int { return p.example - e })
	if found {
		copy(dst, l.prospects[more][at].traits)
	} else {
		words.Or(dst, l.traits[example], l.consequences[more])
	}
}

// A tally counts the open pairs in a union of products.
type tally struct {
	open             *pairSet
	rows             []literalSet // by literal
	touched, scratch literalSet
}

func (r *ranker) newTally() *tally {
	return &tally{open: &r.open, rows: make([]literalSet, len(r.open.rows)), touched: r.newSet(), scratch: r.newSet()}
}

// add adds the pairs that are filed under one of first, and have one of second.
func (t *tally) add(first, second literalSet) {
	if !words.Meets(second, t.open.second) {
		return
	}
	from := t.open.columns
	t.open.eachRow(first, func(x Literal) {
		if t.rows[x] == nil {
			t.rows[x] = make(literalSet, len(second))
		}
		words.Or(t.rows[x][from:], t.rows[x][from:], second[from:])
	})
	words.Or(t.touched, t.touched, first)
}

// addGains adds the pairs that examples with these traits get by gaining more.
func (t *tally) addGains(gains, traits literalSet) {
	t.add(gains, gains)
	t.addBothWays(gains, traits)
}

func (t *tally) addBothWays(some, others literalSet) {
	t.add(some, others)
	t.add(others, some)
}

// count returns the number of open pairs that were added, and empties t.
func (t *tally) count() (count int) {
	from := t.open.columns
	t.open.eachRow(t.touched, func(x Literal) {
		count += words.CountShared(t.rows[x][from:], t.open.rows[x][from:])
		clear(t.rows[x][from:])
	})
	clear(t.touched)
	return count
}
