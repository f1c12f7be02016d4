package logic

// Unit propagation: when all literals of a clause but one are false, that one is
// true. The trail lists the true literals in the order in which they became so,
// and is cut into levels, each of which starts with assumptions or a decision.
// Undoing a level costs what making it did, so a question costs what it touches.
//
// Short clauses are read from the theory. Longer ones, and those that the search
// learns, are kept by each solver and watched by two of their literals that are
// not false, as in Moskewicz et al., "Chaff: engineering an efficient SAT solver"
// (2001).

import (
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

// The values of a literal.
const (
	unset int8 = 0
	yes   int8 = 1
	no    int8 = -1
)

// A Solver answers questions on a theory, completely. Use one for each goroutine,
// and discard it if its job is stopped.
type Solver struct {
	theory *Theory
	job    *work.Job

	values     []int8   // by literal
	origins    []origin // by attribute, while it has a value
	trail      []Literal
	propagated int     // how much of the trail
	levels     []level // all but level 0, which holds what the theory alone gives
	cursor     cursor

	// After a contradiction, conflict is the clause that is false. Or it is none, and
	// clash is an assumption that is false.
	conflict int32
	clash    Literal

	stale      bool // level 0 must be made anew
	impossible bool // level 0 has a conflict

	// Clauses may be switched off. Level 0 is stale if it rests on the state of one.
	off, pivotal []bool

	// By exclusion: its Unless, and then the spared literals that were false when it last
	// gave something. That stands for the clause that it used.
	causes [][]Literal

	watched
	learner
	trials  trials
	answers []answer // of Consequences; nil before the first
}

type origin struct {
	level  int32
	reason int32 // a clause, or none
}

// A level remembers the state to which undoing it returns.
type level struct {
	trail  int
	cursor cursor
}

// Solver returns a new solver on t.
func (t *Theory) Solver(job *work.Job) *Solver {
	s := &Solver{theory: t, job: job}
	s.values = make([]int8, 2*t.attributes)
	s.origins = make([]origin, t.attributes)
	for _, x := range t.exclusions {
		s.causes = append(s.causes, slices.Clone(x.Unless))
	}
	s.renew()
	return s
}

// renew undoes all that earlier questions have left, on level 0.
func (s *Solver) renew() {
	s.unwatch(s.offsets(0))
	s.arena, s.stale = s.arena[:0], true
	s.learner = learner{tracing: s.tracing, marks: s.marks}
	for _, c := range s.theory.long {
		s.store(c, s.theory.clauses.At(c))
	}
	s.firstLearned = int32(len(s.arena))
}

// SetJob makes further questions a part of job.
func (s *Solver) SetJob(job *work.Job) { s.job = job }

func (s *Solver) level() int { return len(s.levels) }

func (s *Solver) assign(l Literal, reason int32) {
	s.values[l], s.values[l.Not()] = yes, no
	s.origins[l.Attribute()] = origin{int32(len(s.levels)), reason}
	s.trail = append(s.trail, l)
}

// assume opens a level on which the literals hold, and reports whether propagation
// ends without a contradiction. Either way the caller must undo the level.
func (s *Solver) assume(literals ...Literal) bool {
	s.job.Check()
	if s.level() == 0 {
		s.prepare()
	}
	s.levels = append(s.levels, level{len(s.trail), s.cursor})
	return !s.impossible && s.assert(literals...)
}

// assert is assume on the present level.
func (s *Solver) assert(literals ...Literal) bool {
	for _, l := range literals {
		switch s.values[l] {
		case no:
			s.conflict, s.clash = none, l
			return false
		case unset:
			s.assign(l, none)
		}
	}
	return s.propagate()
}

// backtrack undoes the levels above the given one.
func (s *Solver) backtrack(to int) {
	if to < s.level() {
		s.unassign(s.levels[to].trail)
		s.cursor = s.levels[to].cursor
		s.levels = s.levels[:to]
	}
}

func (s *Solver) unassign(from int) {
	for _, l := range s.trail[from:] {
		s.values[l], s.values[l.Not()] = unset, unset
	}
	if s.order != nil {
		s.order.restore(s.trail[from:])
	}
	s.trail = s.trail[:from]
	s.propagated = from
}

// prepare brings level 0 up to date with the clauses of one literal.
func (s *Solver) prepare() {
	units := s.learnedUnits
	if s.stale {
		s.unassign(0)
		s.forgetAll()
		clear(s.pivotal)
		s.stale, s.impossible, s.cursor = false, false, cursor{}
		units = s.theory.units
	}
	s.learnedUnits = s.learnedUnits[:0]
	if s.impossible || len(units) == 0 {
		return
	}
	for _, c := range units {
		l := Literal(none)
		if clause := s.clause(c); len(clause) > 0 {
			l = clause[0]
		}
		if (l == none || s.values[l] != yes) && !s.force(l, c) {
			s.impossible = true
			return
		}
	}
	s.impossible = !s.propagate()
}

// force makes l true because the rest of a clause is false. It reports false if
// l is false too, or none.
func (s *Solver) force(l Literal, clause int32) bool {
	if int(clause) < len(s.off) {
		if s.level() == 0 {
			s.pivotal[clause] = true
		}
		if s.off[clause] {
			return true
		}
	}
	if l == none || s.values[l] == no {
		s.conflict = clause
		return false
	}
	s.assign(l, clause)
	return true
}

// switchOff leaves clauses out of the theory, or takes them in again. Call it on
// level 0 only.
func (s *Solver) switchOff(off bool, clauses ...int32) {
	if s.off == nil {
		s.off, s.pivotal = make([]bool, s.theory.clauseCount()), make([]bool, s.theory.clauseCount())
		s.stale = true
	}
	for _, c := range clauses {
		s.stale = s.stale || s.pivotal[c] || len(s.learned) > 0
		s.off[c] = off
	}
	s.answers = nil
}

func (s *Solver) isOff(c int32) bool { return s.off != nil && s.off[c] }

// propagate reports false if it meets a clause that is false.
func (s *Solver) propagate() bool {
	values, occurrences := s.values, &s.theory.occurrences
	for s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].Not()
		s.propagated++
		for _, o := range occurrences.At(int32(falsified)) {
			if o.first == none {
				break
			}
			l, value := o.first, values[o.first]
			if o.second != none {
				other := values[o.second]
				if value+other >= 0 {
					continue
				}
				if other == unset {
					l = o.second
				}
			} else if value == yes {
				continue
			}
			if !s.force(l, o.clause) {
				return false
			}
		}
		if s.watches != nil && len(s.watches[falsified]) > 0 && !s.rewatch(falsified) {
			return false
		}
		for _, use := range s.theory.exclusionsWith(falsified) {
			if !s.exclude(use.index) {
				return false
			}
		}
	}
	return true
}

// watched holds a solver's own clauses. Each lies in the arena as a header and its
// literals, of which the first two watch it.
type watched struct {
	arena        []Literal
	firstLearned int32     // the offset at which the theory's long clauses end
	watches      [][]watch // by literal
}

// The fields of a header.
const (
	sizeField = iota
	numberField
	activityField
	headerSize
)

type watch struct {
	offset  int32
	blocker Literal // a literal of the clause; while it is true, the clause need not be read
}

// store adds the clause with that number to the arena, and returns its offset.
func (s *Solver) store(number int32, literals []Literal) int32 {
	offset := int32(len(s.arena))
	s.arena = append(s.arena, Literal(len(literals)), Literal(number), 0)
	s.arena = append(s.arena, literals...)
	s.watch(offset)
	return offset
}

func (w *watched) stored(offset int32) []Literal {
	return w.arena[offset+headerSize:][:w.arena[offset+sizeField]]
}

func (s *Solver) watch(offset int32) {
	if s.watches == nil {
		s.watches = make([][]watch, len(s.values))
	}
	if l := s.stored(offset); len(l) > 1 {
		s.watches[l[0]] = append(s.watches[l[0]], watch{offset, l[1]})
		s.watches[l[1]] = append(s.watches[l[1]], watch{offset, l[0]})
	}
}

// unwatch empties the lists in which the clauses at the offsets are watched.
func (w *watched) unwatch(offsets []int32) {
	for _, offset := range offsets {
		if l := w.stored(offset); len(l) > 1 {
			w.watches[l[0]], w.watches[l[1]] = w.watches[l[0]][:0], w.watches[l[1]][:0]
		}
	}
}

// rewatch finds other watches for the clauses that a false literal watches.
func (s *Solver) rewatch(falsified Literal) bool {
	values, watches := s.values, s.watches[falsified]
	kept := 0
next:
	for i, w := range watches {
		if values[w.blocker] != yes {
			l := s.stored(w.offset)
			w.blocker = l[0] ^ l[1] ^ falsified
			if values[w.blocker] != yes {
				l[0], l[1] = w.blocker, falsified
				for k := 2; k < len(l); k++ {
					if other := l[k]; values[other] != no {
						l[1], l[k] = other, falsified
						s.watches[other] = append(s.watches[other], w)
						continue next
					}
				}
				if !s.force(w.blocker, int32(s.arena[w.offset+numberField])) {
					s.watches[falsified] = append(watches[:kept], watches[i:]...)
					return false
				}
			}
		}
		watches[kept] = w
		kept++
	}
	s.watches[falsified] = watches[:kept]
	return true
}
