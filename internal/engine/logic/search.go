package logic

// When propagation ends, call every attribute without a value false. That least
// assignment satisfies each Horn clause, so only a clause with several positive
// literals can be broken, and only once all that it negates is true. The search
// follows the trail to find such a clause, and decides one of its literals. On a
// Horn theory it has nothing to do.
//
// A conflict is traced back to a clause that would have prevented it, which is
// learned (Marques-Silva and Sakallah, "GRASP", 1996). A theory that gives many
// conflicts is hard, and is from then on searched as Eén and Sörensson describe in
// "An extensible SAT-solver" (2003): attributes of recent conflicts are decided
// first, the search restarts now and then, and clauses of little use are forgotten.

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

const (
	hardAfter    = 32  // conflicts in one search
	firstRestart = 100 // conflicts; later intervals are multiples of it
	leastLearned = 500 // how many learned clauses are always kept
	clauseDecay  = 0.999
)

// A cursor says how far the search for a broken clause has come: to the clause at
// index among those that negate trail[position-1], or for position 0 negate nothing.
type cursor struct{ position, index int }

// A learner holds what is learned from conflicts. Learned clauses are numbered on
// from the theory's.
type learner struct {
	learned      []int32 // their offsets in the arena; none for one that is forgotten
	remembered   int     // how many are not forgotten
	learnedUnits []int32 // those of one literal that level 0 has yet to take in
	clauseBump   float32
	order        *order // nil until the theory proves hard

	// With tracing, each learned clause has the clauses that it was derived from.
	tracing     bool
	antecedents [][]int32

	// Scratch for analyze.
	lemma  []Literal
	used   []int32
	marks  []mark
	marked []int32
}

type mark int8

const (
	unmarked  mark = iota
	implied        // by the literals of the lemma
	unimplied      // so far as is known
)

// clause returns the literals of a clause, or nil if it is forgotten. Of an exclusion it
// returns those that made it give a literal or a conflict.
func (s *Solver) clause(c int32) []Literal {
	if index := s.theory.exclusionAt(c); index != none {
		return s.causes[index]
	}
	if c < s.theory.clauseCount() {
		return s.theory.clauses.At(c)
	}
	if offset := s.learned[c-s.theory.clauseCount()]; offset != none {
		return s.stored(offset)
	}
	return nil
}

// search reports whether the assumptions have a model, after they have propagated
// without a conflict. If so, the positive literals of the trail are one. The caller
// must undo the levels that it adds.
func (s *Solver) search() bool {
	if s.theory.horn {
		return true
	}
	base := s.level()
	conflicts, restarts, restart, growth := 0, 1, firstRestart, firstRestart
	capacity := max(leastLearned, int(s.theory.clauseCount())/3)
	for {
		decision := s.decide()
		if decision == none {
			return true
		}
		for consistent := s.assume(decision); !consistent; consistent = s.learn(base) {
			if s.level() == base {
				return false
			}
			conflicts++
			s.job.Spend(1)
		}
		if conflicts >= hardAfter && s.order == nil {
			s.order = newOrder(s.theory.attributes)
		}
		if conflicts >= restart {
			s.backtrack(base)
			restarts++
			restart = conflicts + firstRestart*luby(restarts)
		}
		if conflicts >= growth {
			growth += growth/2 + firstRestart
			capacity += capacity / 10
		}
		if s.remembered > capacity+len(s.trail) {
			s.forgetHalf()
			capacity = max(capacity, s.remembered*5/4)
		}
	}
}

// decide returns a literal to try, or none if the least assignment is a model.
func (s *Solver) decide() Literal {
	if s.order != nil {
		if l := s.order.next(s.values); l != none {
			return l
		}
	}
	for at := &s.cursor; at.position <= len(s.trail); *at = (cursor{at.position + 1, 0}) {
		clauses := s.theory.positive
		if at.position > 0 {
			l := s.trail[at.position-1]
			if l.Negative() {
				continue
			}
			clauses = s.theory.disjunctions.At(l.Attribute())
		}
		for ; at.index < len(clauses); at.index++ {
			if l := s.mend(clauses[at.index]); l != none {
				return l
			}
		}
	}
	return none
}

// mend returns a literal that would satisfy a clause which the least assignment
// breaks, and none for any other clause.
func (s *Solver) mend(c int32) Literal {
	if s.isOff(c) {
		return none
	}
	if index := s.theory.exclusionAt(c); index != none {
		return s.mendExclusion(s.theory.exclusions[index].Exclusion)
	}
	choice := Literal(none)
	for _, l := range s.theory.clauses.At(c) {
		switch value := s.values[l]; {
		case value == yes, value == unset && l.Negative():
			return none
		case value == unset && choice == none:
			choice = l
		}
	}
	return choice
}

// learn adds a clause that prevents the conflict, returns to the first level from
// base on where it propagates, and reports whether that ends without a conflict.
func (s *Solver) learn(base int) bool {
	lemma := s.analyze()
	back := 0
	for i := 1; i < len(lemma); i++ {
		if level := int(s.origins[lemma[i].Attribute()].level); level > back {
			back = level
			lemma[1], lemma[i] = lemma[i], lemma[1]
		}
	}
	s.backtrack(max(back, base))

	number := s.theory.clauseCount() + int32(len(s.learned))
	if number == math.MaxInt32 || len(s.arena) > math.MaxInt32/2 {
		s.job.Refuse("the search has learned %d clauses, and can hold no more", len(s.learned))
	}
	s.learned = append(s.learned, s.store(number, lemma))
	s.remembered++
	if len(lemma) == 1 {
		s.learnedUnits = append(s.learnedUnits, number)
	}
	if s.tracing {
		s.antecedents = append(s.antecedents, slices.Clone(s.used))
	}
	s.clauseBump = max(s.clauseBump, 1) / clauseDecay
	s.bumpClause(number)
	if s.order != nil {
		s.order.decay()
	}
	s.assign(lemma[0], number)
	return s.propagate()
}

// analyze resolves the conflict with the reasons of the present level, which must
// start with one decision, until one literal of that level is left. It returns the
// clause so derived with that literal first. It is valid until the next call.
func (s *Solver) analyze() []Literal {
	if s.marks == nil {
		s.marks = make([]mark, s.theory.attributes)
	}
	s.lemma, s.used = append(s.lemma[:0], none), s.used[:0]
	var levels uint64 // those of the lemma, modulo 64
	pending, at := 0, len(s.trail)
	for c := s.conflict; ; c = s.origins[s.trail[at].Attribute()].reason {
		s.use(c)
		s.bumpClause(c)
		for _, l := range s.clause(c) {
			a := l.Attribute()
			if s.marks[a] != unmarked {
				continue
			}
			s.mark(a, implied)
			level := s.origins[a].level
			switch int(level) {
			case 0:
				s.use(s.origins[a].reason)
				continue
			case s.level():
				pending++
			default:
				s.lemma = append(s.lemma, l)
				levels |= 1 << (level & 63)
			}
			if s.order != nil {
				s.order.bump(a)
			}
		}
		at--
		for s.marks[s.trail[at].Attribute()] == unmarked {
			at--
		}
		pending--
		if pending == 0 {
			break
		}
	}
	s.lemma[0] = s.trail[at].Not()
	needed := slices.DeleteFunc(s.lemma[1:], func(l Literal) bool { return s.superfluous(l.Attribute(), levels) })
	for _, a := range s.marked {
		s.marks[a] = unmarked
	}
	s.marked = s.marked[:0]
	return s.lemma[:1+len(needed)]
}

func (s *Solver) mark(a int32, m mark) {
	s.marks[a] = m
	s.marked = append(s.marked, a)
}

func (s *Solver) use(c int32) {
	if s.tracing {
		s.used = append(s.used, c)
	}
}

// superfluous reports whether the lemma's other literals give a its value.
func (s *Solver) superfluous(a int32, levels uint64) bool {
	from := s.origins[a]
	if from.level == 0 {
		s.use(from.reason)
		return true
	}
	if from.reason == none || levels&(1<<(from.level&63)) == 0 {
		return false
	}
	for _, l := range s.clause(from.reason) {
		b := l.Attribute()
		if b != a && s.marks[b] == unmarked {
			if s.superfluous(b, levels) {
				s.mark(b, implied)
			} else {
				s.mark(b, unimplied)
			}
		}
		if s.marks[b] == unimplied {
			return false
		}
	}
	s.use(from.reason)
	return true
}

// activity returns how much the clause at an offset took part in recent conflicts.
func (s *Solver) activity(offset int32) float32 {
	return math.Float32frombits(uint32(s.arena[offset+activityField]))
}

func (s *Solver) setActivity(offset int32, activity float32) {
	s.arena[offset+activityField] = Literal(math.Float32bits(activity))
}

func (s *Solver) bumpClause(c int32) {
	const most = 1e20
	if c < s.theory.clauseCount() {
		return
	}
	offset := s.learned[c-s.theory.clauseCount()]
	s.setActivity(offset, s.activity(offset)+s.clauseBump)
	if s.clauseBump > most {
		s.clauseBump /= most
		for _, offset := range s.offsets(s.firstLearned) {
			s.setActivity(offset, s.activity(offset)/most)
		}
	}
}

// offsets lists the clauses of the arena from one on.
func (s *Solver) offsets(from int32) []int32 {
	var offsets []int32
	for ; int(from) < len(s.arena); from += headerSize + int32(s.arena[from+sizeField]) {
		offsets = append(offsets, from)
	}
	return offsets
}

// forgetHalf forgets the less active half of the learned clauses, except those that
// are very short or the reason of a literal.
func (s *Solver) forgetHalf() {
	offsets := s.offsets(s.firstLearned)
	slices.SortFunc(offsets, func(i, j int32) int { return cmp.Compare(s.activity(i), s.activity(j)) })
	for _, offset := range offsets[:len(offsets)/2] {
		l, number := s.stored(offset), int32(s.arena[offset+numberField])
		if len(l) > 2 && (s.values[l[0]] != yes || s.origins[l[0].Attribute()].reason != number) {
			s.learned[number-s.theory.clauseCount()] = none
		}
	}
	s.compact()
}

// forgetAll costs what was learned, however many long clauses the theory has.
func (s *Solver) forgetAll() {
	var watching []Literal
	for _, offset := range s.offsets(s.firstLearned) {
		if l := s.stored(offset); len(l) > 1 {
			watching = append(watching, l[0], l[1])
		}
	}
	slices.Sort(watching)
	for _, l := range slices.Compact(watching) {
		s.watches[l] = slices.DeleteFunc(s.watches[l], func(w watch) bool { return w.offset >= s.firstLearned })
	}
	s.arena, s.learned, s.antecedents, s.remembered = s.arena[:s.firstLearned], s.learned[:0], s.antecedents[:0], 0
}

// compact takes the forgotten clauses out of the arena and the watches.
func (s *Solver) compact() {
	offsets := s.offsets(0)
	s.unwatch(offsets)
	end := s.firstLearned
	s.remembered = 0
	for _, offset := range offsets {
		if offset < s.firstLearned {
			s.watch(offset)
			continue
		}
		if i := int32(s.arena[offset+numberField]) - s.theory.clauseCount(); s.learned[i] != none {
			s.learned[i] = end
			end += int32(copy(s.arena[end:], s.arena[offset:][:headerSize+s.arena[offset+sizeField]]))
			s.watch(s.learned[i])
			s.remembered++
		}
	}
	s.arena = s.arena[:end]
}

// core returns clauses of the theory and assumptions that are enough for the last
// contradiction, before its level is undone. The solver must be tracing.
func (s *Solver) core() (clauses []int32, assumptions []Literal) {
	var queue []int32
	seen, assumed := map[int32]bool{}, map[Literal]bool{}
	reach := func(c int32) {
		if !seen[c] {
			seen[c] = true
			queue = append(queue, c)
		}
	}
	explain := func(l Literal) {
		if reason := s.origins[l.Attribute()].reason; reason != none {
			reach(reason)
		} else if !assumed[l] {
			assumed[l] = true
			assumptions = append(assumptions, l)
		}
	}
	if s.conflict == none {
		assumptions = append(assumptions, s.clash)
		explain(s.clash.Not())
	} else {
		reach(s.conflict)
	}
	for i := 0; i < len(queue); i++ {
		s.job.Check()
		c := queue[i]
		for _, l := range s.clause(c) {
			if s.values[l] == no {
				explain(l.Not())
			}
		}
		if c < s.theory.clauseCount() {
			clauses = append(clauses, c)
			continue
		}
		for _, antecedent := range s.antecedents[c-s.theory.clauseCount()] {
			reach(antecedent)
		}
	}
	return clauses, assumptions
}

// luby returns term i, from 1, of the sequence 1, 1, 2, 1, 1, 2, 4, 1, … of Luby, Sinclair
// and Zuckerman, "Optimal speedup of Las Vegas algorithms" (1993).
func luby(i int) int {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len(uint(i))-1) - 1
	}
	return (i + 1) / 2
}
