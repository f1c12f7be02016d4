package logic

// A question x -> y between two literals is open if it does not follow and no example
// is known to have x and "not y". So it is kept as that pair, which a counterexample
// would have. The pair has no order, since a rule and its contrapositive are one
// question. Finding all open pairs costs one deduction for each literal.

import (
	"iter"
	"slices"
	"sync/atomic"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/lists"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/system/work"
)

// A Scope says which questions are asked. Its zero value asks every a -> b.
type Scope struct {
	// Signed also asks a -> not b and not a -> b, with a before b.
	Signed bool

	// Assumed is added to every premise. The attributes that it decides are left out.
	Assumed []Literal

	// About, unless it is empty, lists only the questions that mention one of these.
	// The others still count where an answer settles them.
	About engine.Set

	// Skipped are left out of the list too.
	Skipped []Statement

	// Duals has the dual of each attribute or -1, and is nil without any.
	Duals []int32

	premises []uint64 // if not nil, the only attributes that are asked as premises
}

// A literalSet is a row of bits for the positive literals, and then one for the negative.
type literalSet []uint64

func newLiteralSet(attributes int, literals ...Literal) literalSet {
	set := make(literalSet, 2*words.For(attributes))
	set.put(literals...)
	return set
}

func (s literalSet) positive() []uint64 { return s[:len(s)/2] }
func (s literalSet) negative() []uint64 { return s[len(s)/2:] }

func (s literalSet) bit(l Literal) int { return int(l.Attribute()) + int(l&1)*32*len(s) }

// literal is the inverse of bit.
func (s literalSet) literal(bit int) Literal {
	if half := 32 * len(s); bit >= half {
		return Lacks(int32(bit - half))
	}
	return Has(int32(bit))
}

func (s literalSet) has(l Literal) bool { return words.Has(s, s.bit(l)) }

func (s literalSet) put(literals ...Literal) {
	for _, l := range literals {
		words.Put(s, s.bit(l))
	}
}

func (s literalSet) all() iter.Seq[Literal] {
	return func(yield func(Literal) bool) {
		for bit := range words.All(s) {
			if !yield(s.literal(bit)) {
				return
			}
		}
	}
}

// OpenRows returns for each of the premises a the bits of those b for which a -> b is
// open. known holds the known traits of possible examples.
func (t *Theory) OpenRows(job *work.Job, known []PackedTraits, premises engine.Set) [][]uint64 {
	scope, rows := Scope{premises: words.Of(t.attributes, premises)}, make([][]uint64, len(premises))
	known = slices.DeleteFunc(slices.Clone(known), func(p PackedTraits) bool { return !p.hasAnyOf(scope.premises) })
	job.Reserve(8 * int64(len(scope.premises)) * int64(2*len(known)+len(premises)))
	t.openPairs(job, Unpacked(t.attributes, known), scope, func(x Literal, partners literalSet) {
		i, _ := slices.BinarySearch(premises, x.Attribute())
		rows[i] = slices.Clone(partners.negative())
	})
	return rows
}

// OpenColumns is like [Theory.OpenRows] for conclusions b, and the bits of the premises.
func (t *Theory) OpenColumns(job *work.Job, known []PackedTraits, conclusions engine.Set) (columns [][]uint64) {
	s := t.Solver(job)
	for _, b := range conclusions {
		_, excluded, possible := s.Consequences(Lacks(b))
		settled, open := words.Of(t.attributes, excluded), make([]uint64, words.For(t.attributes))
		for _, p := range known {
			if p.Knows(Lacks(b)) {
				p.AddHas(settled)
			}
		}
		if possible {
			words.AndNot(open, words.Fill(open, t.attributes), settled)
		}
		columns = append(columns, open)
	}
	return columns
}

// openPairs calls f, from several goroutines, with each premise and the opposites of the
// conclusions that are open for it. It ignores About and Skipped.
func (t *Theory) openPairs(job *work.Job, known *Traits, scope Scope, f func(x Literal, partners literalSet)) {
	asked := t.undecided(job, scope.Assumed)
	var premises []Literal
	for a := range words.All(asked) {
		if scope.premises != nil && !words.Has(scope.premises, a) {
			continue
		}
		premises = append(premises, Has(int32(a)))
		if scope.Signed {
			premises = append(premises, Lacks(int32(a)))
		}
	}
	examples := known.Matching(scope.Assumed, nil)
	owners := lists.Gather(2*t.attributes, func(yield func(int32, int32) bool) {
		for _, e := range examples {
			job.Check()
			for a := range words.All(known.Has(int(e))) {
				yield(int32(Has(int32(a))), e)
			}
			if scope.Signed {
				for a := range words.All(known.Lacks(int(e))) {
					yield(int32(Lacks(int32(a))), e)
				}
			}
		}
	})
	// Without signs only positive consequences matter, which are far cheaper to find.
	newSolver, deduce := t.solvers(job), func(s *Solver, l ...Literal) bool { return s.assume(l...) && s.complete(false) }
	if scope.Signed {
		newSolver, deduce = t.deducers(job, nil), (*Solver).deduce
	}
	job.Stage("attributes", int64(len(premises)))
	rows := make([]literalSet, job.Threads())
	each(job, len(premises), newSolver, func(s *Solver, worker, i int) {
		defer s.backtrack(s.level())
		if rows[worker] == nil {
			rows[worker] = newLiteralSet(t.attributes)
		}
		x, open := premises[i], rows[worker]
		scope.partners(open, x, asked)
		for _, e := range owners.At(int32(x)) {
			words.AndNot(open.negative(), open.negative(), known.Lacks(int(e)))
			if scope.Signed {
				words.AndNot(open.positive(), open.positive(), known.Has(int(e)))
			}
		}
		if !words.Empty(open) && deduce(s, append(slices.Clip(scope.Assumed), x)...) {
			for _, l := range s.trail {
				words.Cut(open, open.bit(l.Not()))
			}
		} else {
			clear(open)
		}
		f(x, open)
	})
}

// undecided returns the bits of the attributes that assumptions leave undecided, or of
// all attributes if there is no assumption.
func (t *Theory) undecided(job *work.Job, assumed []Literal) []uint64 {
	undecided := make([]uint64, words.For(t.attributes))
	if len(assumed) == 0 {
		return words.Fill(undecided, t.attributes)
	}
	if has, lacks, possible := t.Solver(job).Consequences(assumed...); possible {
		words.AndNot(undecided, words.Fill(undecided, t.attributes), words.Of(t.attributes, append(has, lacks...)))
	}
	return undecided
}

// partners sets dst to the literals whose pair with x is filed under x: a pair of two
// signs goes under its positive literal, and any other under its first.
func (scope Scope) partners(dst literalSet, x Literal, asked []uint64) {
	clear(dst)
	a, sameSign := x.Attribute(), dst.negative()
	if !x.Negative() {
		copy(dst.negative(), asked)
		words.Cut(dst.negative(), a)
		sameSign = dst.positive()
	}
	if scope.Signed {
		copy(sameSign[a/64:], asked[a/64:])
		sameSign[a/64] &= ^uint64(1) << (a % 64)
	}
}

// listing returns a function that sets dst to those partners of x whose questions are listed.
func (scope Scope) listing(attributes int) func(dst literalSet, x Literal, partners literalSet) {
	about := newLiteralSet(attributes)
	for _, a := range scope.About {
		about.put(Has(a), Lacks(a))
	}
	skipped := map[Literal][]Literal{}
	for _, s := range scope.Skipped {
		if clauses := s.Clauses(); len(clauses) == 1 {
			rest := slices.DeleteFunc(clauses[0], func(l Literal) bool { return slices.Contains(scope.Assumed, l.Not()) })
			if len(rest) == 2 {
				x, y := rest[0].Not(), rest[1].Not()
				skipped[x], skipped[y] = append(skipped[x], y), append(skipped[y], x)
			}
		}
	}
	return func(dst literalSet, x Literal, partners literalSet) {
		if len(scope.About) == 0 || about.has(x) {
			copy(dst, partners)
		} else {
			words.And(dst, partners, about)
		}
		for _, y := range skipped[x] {
			words.Cut(dst, dst.bit(y))
		}
	}
}

// CountOpen returns how many questions [Theory.Open] would.
func (t *Theory) CountOpen(job *work.Job, known *Traits, scope Scope) int64 {
	var count atomic.Int64
	list := scope.listing(t.attributes)
	t.openPairs(job, known, scope, func(x Literal, partners literalSet) {
		list(partners, x, partners)
		count.Add(int64(words.Count(partners)))
	})
	return count.Load()
}
