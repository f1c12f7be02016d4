package logic

// The answer to an open question x -> y settles others too, and no theory has to be
// built to count them:
//
//   - If it is false, there is an example with all that follows from "x, not y". That
//     refutes each open pair which it has.
//   - By contraposition, just then x -> y would follow if the other question were a
//     rule. So the same pass counts, for each question, the open ones that it would prove.
//   - As a rule, x -> y also teaches the examples: see lessons.go.
//
// A rule that brings its dual with it is two clauses, which can do more together than
// apart: see rank_duals.go.

import (
	"cmp"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/system/work"
)

// A Question is an open rule between two literals. IfTrue counts the open questions,
// itself included, that it would settle as a rule; IfFalse those that a counterexample would.
type Question struct {
	Premise, Conclusion Literal
	IfTrue, IfFalse     int
}

// compareGains puts first the question whose poorer answer settles more, and among
// equals that whose richer answer does.
func compareGains(yes1, no1, yes2, no2 int) int {
	return cmp.Or(cmp.Compare(min(yes2, no2), min(yes1, no1)), cmp.Compare(max(yes2, no2), max(yes1, no1)))
}

// mostQuestions bounds those that are ranked. Ranking costs up to the square of their number.
const mostQuestions = 5_000_000

// Open returns the open questions of a scope, the most telling first.
func (t *Theory) Open(job *work.Job, known *Traits, scope Scope) []Question {
	r := newRanker(job, t, known, scope)
	if len(r.questions) == 0 {
		return nil
	}
	r.pairWithDuals()
	if t.binary && r.duals == nil {
		r.countByProducts()
	} else {
		r.countByCounterexamples()
	}
	r.countLessons()
	slices.SortStableFunc(r.questions, func(p, q Question) int { return compareGains(p.IfTrue, p.IfFalse, q.IfTrue, q.IfFalse) })
	return r.questions
}

// A pairSet holds pairs of literals, each in the row of one of them.
type pairSet struct {
	rows    []literalSet // by literal; nil if empty
	first   literalSet   // the literals that have a row
	second  literalSet   // those that stand in one
	columns int          // the words of a row that come before any of these
}

func newPairSet(attributes int, rows []literalSet) pairSet {
	p := pairSet{rows: rows, first: newLiteralSet(attributes), second: newLiteralSet(attributes)}
	for x, row := range rows {
		if row != nil {
			p.first.put(Literal(x))
			words.Or(p.second, p.second, row)
		}
	}
	p.columns = max(slices.IndexFunc(p.second, func(word uint64) bool { return word != 0 }), 0)
	return p
}

// eachRow calls f with each of the literals that has a row.
func (p *pairSet) eachRow(literals literalSet, f func(x Literal)) {
	for i, word := range literals {
		for word &= p.first[i]; word != 0; word &= word - 1 {
			f(literals.literal(64*i + bits.TrailingZeros64(word)))
		}
	}
}

// countWithin returns how many pairs have both their literals among traits.
func (p *pairSet) countWithin(traits literalSet) (count int) {
	p.eachRow(traits, func(x Literal) { count += words.CountShared(p.rows[x][p.columns:], traits[p.columns:]) })
	return count
}

// A ranker counts what answers settle.
type ranker struct {
	job    *work.Job
	theory *Theory
	known  *Traits
	Scope

	open   pairSet
	listed pairSet    // the open pairs that the scope is about
	among  engine.Set // the attributes that are assumed or occur in an open pair, which may be few of all

	questions []Question // those of listed, by row and then by bit
	before    [][]int32  // by row and word of listed: how many questions come before it
	duals     []Clause   // by question: what its dual adds to it, if anything
}

func newRanker(job *work.Job, t *Theory, known *Traits, scope Scope) *ranker {
	open, listed, list := make([]literalSet, 2*t.attributes), make([]literalSet, 2*t.attributes), scope.listing(t.attributes)
	var count atomic.Int64
	t.openPairs(job, known, scope, func(x Literal, partners literalSet) {
		if words.Empty(partners) {
			return
		}
		open[x] = slices.Clone(partners)
		if list(partners, x, partners); !words.Empty(partners) {
			listed[x] = slices.Clone(partners)
		}
		if count.Add(int64(words.Count(partners))) > mostQuestions {
			job.Refuse("more than %d questions are open, which is too many to rank; count them, or ask about some attributes", mostQuestions)
		}
	})
	job.Reserve(64 * count.Load())
	r := &ranker{job: job, theory: t, known: known, Scope: scope, before: make([][]int32, len(listed))}
	r.open, r.listed = newPairSet(t.attributes, open), newPairSet(t.attributes, listed)
	for l := range r.open.first.all() {
		r.among = append(r.among, l.Attribute())
	}
	for _, l := range slices.AppendSeq(slices.Clone(scope.Assumed), r.open.second.all()) {
		r.among = append(r.among, l.Attribute())
	}
	r.among = engine.NewSet(r.among...)
	for x, row := range listed {
		count := len(r.questions)
		for _, word := range row {
			r.before[x] = append(r.before[x], int32(count))
			count += bits.OnesCount64(word)
		}
		for partner := range row.all() {
			r.questions = append(r.questions, Question{Premise: Literal(x), Conclusion: partner.Not()})
		}
	}
	return r
}

func (r *ranker) newSet(literals ...Literal) literalSet {
	return newLiteralSet(r.theory.attributes, literals...)
}

// deducer returns a solver that holds the assumptions.
func (r *ranker) deducer() *Solver {
	s := r.theory.deducer(r.job, r.among)
	s.deduce(r.Assumed...)
	return s
}

// question returns the position of the listed pair of x and a bit of its row.
func (r *ranker) question(x Literal, bit int) int {
	earlier := r.listed.rows[x][bit/64] & (1<<(bit%64) - 1)
	return int(r.before[x][bit/64]) + bits.OnesCount64(earlier)
}

// countByProducts sets IfFalse, and IfTrue to the number of questions proved, where no
// clause has more than two literals. There a literal rules out a pair only by ruling out
// one of the two. A clause proves a question if each of its literals rules out the pair.
func (r *ranker) countByProducts() {
	r.job.Stage("counterexamples", int64(len(r.questions)))
	tallies, everything := make([]*tally, r.job.Threads()), r.newSet()
	words.Or(everything, r.open.first, r.open.second)
	each(r.job, len(r.questions), r.deducer, func(s *Solver, worker, i int) {
		if tallies[worker] == nil {
			tallies[worker] = r.newTally()
		}
		q, proved, base := &r.questions[i], tallies[worker], s.level()
		ruledOutBy := func(l Literal) literalSet {
			defer s.backtrack(base)
			if !s.deduce(l) {
				return everything
			}
			return r.opposites(s.above(base))
		}
		first, second := ruledOutBy(q.Premise.Not()), ruledOutBy(q.Conclusion)
		proved.addBothWays(first, second)
		words.And(proved.scratch, first, second)
		proved.addBothWays(proved.scratch, everything)
		s.deduce(q.Premise, q.Conclusion.Not())
		q.IfTrue, q.IfFalse = proved.count(), r.open.countWithin(r.newSet(s.trail...))
		s.backtrack(base)
	})
}

func (r *ranker) opposites(literals []Literal) literalSet {
	set := r.newSet()
	for _, l := range literals {
		set.put(l.Not())
	}
	return set
}

// countByCounterexamples is countByProducts for any theory.
func (r *ranker) countByCounterexamples() {
	provable := r.provable()
	r.job.Stage("counterexamples", int64(len(provable)))
	proved, scratch := make([][]int32, r.job.Threads()), make([]literalSet, r.job.Threads())
	each(r.job, len(provable), r.deducer, func(s *Solver, worker, i int) {
		defer s.backtrack(s.level())
		if proved[worker] == nil {
			proved[worker], scratch[worker] = make([]int32, len(r.questions)), r.newSet()
		}
		x, partner, traits, counts := provable[i][0], provable[i][1], scratch[worker], proved[worker]
		s.deduce(x, partner)
		clear(traits)
		traits.put(s.trail...)
		if row := r.listed.rows[x]; row != nil && row.has(partner) {
			r.questions[r.question(x, row.bit(partner))].IfFalse = r.open.countWithin(traits)
		}
		r.eachQuestionWithin(traits, func(q int) {
			if r.duals == nil || r.duals[q] == nil {
				counts[q]++
			}
		})
		if r.duals != nil {
			for _, q := range r.provingWithDuals(s) {
				counts[q]++
			}
		}
	})
	for _, counts := range proved {
		for q, n := range counts {
			r.questions[q].IfTrue += int(n)
		}
	}
}

// eachQuestionWithin calls f with the position of each listed question that traits refute.
func (r *ranker) eachQuestionWithin(traits literalSet, f func(q int)) {
	r.listed.eachRow(traits, func(x Literal) {
		row, before := r.listed.rows[x], r.before[x]
		for i := r.listed.columns; i < len(row); i++ {
			for refuted := row[i] & traits[i]; refuted != 0; refuted &= refuted - 1 {
				f(int(before[i]) + bits.OnesCount64(row[i]&(refuted&-refuted-1)))
			}
		}
	})
}

// provable returns the open pairs whose questions a listed one might prove. Whatever
// follows from "u or v" follows from u alone. So where all listed questions mention one of
// a few attributes, they prove only what a literal of one of these does, with its dual.
func (r *ranker) provable() (pairs [][2]Literal) {
	rows := r.open.rows
	if len(r.About) > 0 {
		var given [][]Literal
		for _, l := range r.clauseLiterals() {
			if r.About.Has(l.Attribute()) {
				given = append(given, r.withDual(l))
			}
		}
		rows = r.followingFromAny(given)
	}
	for x, row := range rows {
		if len(pairs) > mostQuestions {
			r.job.Refuse("the answers would bear on more than %d open questions, which is too many to rank; they can still be counted", mostQuestions)
		}
		for partner := range row.all() {
			pairs = append(pairs, [2]Literal{Literal(x), partner})
		}
	}
	return pairs
}

// clauseLiterals returns those that would stand in the clauses of the listed questions.
func (r *ranker) clauseLiterals() (literals []Literal) {
	occurring := r.newSet()
	words.Or(occurring, r.listed.first, r.listed.second)
	for l := range occurring.all() {
		literals = append(literals, l.Not())
	}
	return literals
}

// followingFromAny returns the rows of the open pairs that one of the lists rules out.
func (r *ranker) followingFromAny(given [][]Literal) []literalSet {
	rows, premises := make([]literalSet, len(r.open.rows)), slices.Collect(r.open.first.all())
	r.job.Stage("attributes", int64(len(premises)))
	each(r.job, len(premises), r.deducer, func(s *Solver, _, i int) {
		x, excluded, base := premises[i], r.newSet(), s.level()
		for _, literals := range given {
			if s.deduce(append(slices.Clip(literals), x)...) {
				words.Or(excluded, excluded, r.opposites(s.trail))
			} else {
				copy(excluded, r.open.rows[x])
			}
			s.backtrack(base)
		}
		words.And(excluded, excluded, r.open.rows[x])
		rows[x] = excluded
	})
	return rows
}
