package logic

// A solver propagates in whatever order is fastest. A proof should be short, so a
// deriver propagates the cheapest literal first, where a literal costs the number of
// steps that derive it. That is Dijkstra's algorithm as Knuth extends it in "A
// generalization of Dijkstra's algorithm" (1977). Since steps can be shared, the
// cheapest parts need not make the cheapest whole, which is NP-hard to find.

import (
	"slices"

	"github.com/kbase/kbase/internal/system/work"
)

// A deriver does unit propagation, cheapest literal first.
type deriver struct {
	theory *Theory
	job    *work.Job

	values   []int8       // by literal
	derived  []derivation // by attribute, while it has a value
	trail    []Literal
	watchers [][]int32 // by literal: the long clauses that it watches, as indices of those
	watching []Literal // by that index: the exclusive or of the two literals that watch it
	taken    takenList
	offers   []offer // a heap

	// After a contradiction, conflict is the clause that is false. Or it is none, and
	// clash is an assumption that is false.
	contradicted bool
	conflict     int32
	clash        Literal

	off, free []bool // by clause, or nil: it is left out, or costs nothing
	walks     uint64
	work      int64 // as in [RepairProgress]
}

type derivation struct {
	reason int32 // a clause, or none
	cost   uint32
	walk   uint64 // the last that reached it
}

// An offer is a clause that gives a literal, or for none a contradiction.
type offer struct {
	key     uint64 // the cost, then the clause
	literal Literal
}

const (
	// allSpared is offered by an exclusion for all its spared literals at once. It comes
	// after the clauses of its cost, so a derivation that ends there never lists them.
	allSpared    Literal = none - 1
	afterClauses         = 1 << 31

	highestCost = 1 << 30

	// Up to this cost a step that several parts of a derivation share is counted once,
	// which takes a walk through them.
	exactCost = 32
)

func newDeriver(job *work.Job, t *Theory) *deriver {
	d := &deriver{theory: t, job: job, taken: make(takenList, len(t.exclusions))}
	d.values = make([]int8, 2*t.attributes)
	d.derived = make([]derivation, t.attributes)
	if len(t.long) > 0 {
		d.watchers, d.watching = make([][]int32, 2*t.attributes), make([]Literal, len(t.long))
	}
	for i, c := range t.long {
		l := t.clauses.At(c)
		d.watchers[l[0]], d.watchers[l[1]] = append(d.watchers[l[0]], int32(i)), append(d.watchers[l[1]], int32(i))
		d.watching[i] = l[0] ^ l[1]
	}
	return d
}

// restart forgets everything, and assumes the given literals.
func (d *deriver) restart(given ...Literal) {
	d.undo(0)
	for _, c := range d.theory.units {
		d.offerLast(c)
	}
	d.assume(given...)
}

// undo cuts the trail back to a length at which nothing more could be derived.
func (d *deriver) undo(length int) {
	for _, l := range slices.Backward(d.trail[length:]) {
		d.values[l], d.values[l.Not()] = unset, unset
		d.taken.release(d.theory, l.Not())
	}
	d.trail, d.offers, d.contradicted = d.trail[:length], d.offers[:0], false
}

func (d *deriver) assume(literals ...Literal) {
	for _, l := range literals {
		switch {
		case d.contradicted:
		case d.values[l] == no:
			d.contradicted, d.conflict, d.clash = true, none, l
		case d.values[l] == unset:
			d.assign(l, none, 0)
		}
	}
}

// run derives literals until one of goal is true, which it returns. Otherwise it
// returns none, at a contradiction or when nothing more can be derived.
func (d *deriver) run(goal ...Literal) Literal {
	reached := Literal(none)
	for _, l := range goal {
		if d.values[l] == yes && (reached == none || d.cost(l) < d.cost(reached)) {
			reached = l
		}
	}
	for reached == none && !d.contradicted && len(d.offers) > 0 {
		d.job.Check()
		o := d.pop()
		switch clause := int32(o.key % afterClauses); {
		case o.literal == allSpared:
			for _, l := range d.theory.exclusions[d.theory.exclusionAt(clause)].Spared {
				if d.values[l] == unset {
					d.push(offer{o.key - afterClauses, l})
				}
			}
		case o.literal == none:
			d.contradicted, d.conflict = true, clause
		case d.values[o.literal] == no:
			d.offerLast(clause) // as a contradiction, which costs more
		case d.values[o.literal] == unset:
			d.assign(o.literal, clause, uint32(o.key>>32))
			if slices.Contains(goal, o.literal) {
				reached = o.literal
			}
		}
	}
	return reached
}

// cost returns that of l, or of its opposite, whichever is true, and else 0.
func (d *deriver) cost(l Literal) uint64 {
	if d.values[l] == unset {
		return 0
	}
	return uint64(d.derived[l.Attribute()].cost)
}

// put makes l true and offers nothing for it. Alone, it is only for a theory without long clauses.
func (d *deriver) put(l Literal, reason int32, cost uint32) {
	d.values[l], d.values[l.Not()] = yes, no
	d.derived[l.Attribute()] = derivation{reason: reason, cost: cost}
	d.trail = append(d.trail, l)
}

func (d *deriver) assign(l Literal, reason int32, cost uint32) {
	d.put(l, reason, cost)
	occurrences := d.theory.occurrences.At(int32(l.Not()))
	d.work += int64(8 + len(occurrences))
	for _, o := range occurrences {
		if o.first == none {
			d.rewatch(l.Not())
			break
		}
		switch {
		case o.second == none:
			if d.values[o.first] != yes {
				d.offer(o.first, o.clause, uint64(cost))
			}
		case d.values[o.first]+d.values[o.second] < 0:
			d.offerLast(o.clause)
		}
	}
	d.taken.take(d.theory, l.Not())
	for _, use := range d.theory.exclusionsWith(l.Not()) {
		d.offerLast(d.theory.exclusions[use.index].clause)
	}
}

// rewatch finds other watchers for the long clauses that a false literal watches, and
// offers those that have none. Counting false literals instead took three times as long
// on Linux's feature model, which has literals in 10,000 long clauses.
func (d *deriver) rewatch(falsified Literal) {
	d.watchers[falsified] = slices.DeleteFunc(d.watchers[falsified], func(i int32) bool {
		other, c := d.watching[i]^falsified, d.theory.long[i]
		if d.values[other] != unset {
			return false
		}
		for _, l := range d.theory.clauses.At(c) {
			if l != other && d.values[l] != no {
				d.watchers[l], d.watching[i] = append(d.watchers[l], i), other^l
				return true
			}
		}
		d.offerLast(c)
		return false
	})
}

// clause returns the literals of a clause that gives l, or for none a contradiction.
func (d *deriver) clause(c int32, l Literal) []Literal { return d.taken.clause(d.theory, c, l) }

// offerLast offers the one literal of a clause that is not false, if it has one.
func (d *deriver) offerLast(c int32) {
	last, cost, dearest := Literal(none), uint64(0), uint64(0)
	literals := d.theory.clauses.At(c)
	if index := d.theory.exclusionAt(c); index != none {
		x, taken := &d.theory.exclusions[index], d.taken[index]
		open, active := x.exception(d.values)
		if !active || len(taken) == 0 || len(taken) == 1 && open != none {
			return
		}
		if literals = slices.Concat(x.Unless, taken[:min(len(taken), 2)]); len(taken) == 1 {
			last = allSpared
		}
	}
	for _, l := range literals {
		switch d.values[l] {
		case yes:
			return
		case unset:
			last = l
		}
		cost, dearest = cost+d.cost(l), max(dearest, d.cost(l))
	}
	if cost > dearest && cost <= exactCost && d.free == nil {
		d.walks++
		cost = d.countSteps(literals, last)
	}
	d.offer(last, c, cost)
}

// countSteps returns how many steps, not yet walked, make the literals but l false.
func (d *deriver) countSteps(literals []Literal, l Literal) (steps uint64) {
	for _, other := range literals {
		if from := &d.derived[other.Attribute()]; other != l && from.reason != none && from.walk != d.walks {
			from.walk = d.walks
			steps += 1 + d.countSteps(d.clause(from.reason, other.Not()), other.Not())
		}
	}
	return steps
}

func (d *deriver) offer(l Literal, c int32, cost uint64) {
	if d.off != nil && d.off[c] {
		return
	}
	if d.free == nil || !d.free[c] {
		cost++
	}
	o := offer{min(cost, highestCost)<<32 | uint64(c), l}
	if l == allSpared {
		o.key += afterClauses
	}
	d.push(o)
}

func (d *deriver) push(o offer) {
	d.work += 8
	at := len(d.offers)
	d.offers = append(d.offers, o)
	for ; at > 0 && d.offers[(at-1)/2].key > o.key; at = (at - 1) / 2 {
		d.offers[at] = d.offers[(at-1)/2]
	}
	d.offers[at] = o
}

func (d *deriver) pop() offer {
	heap, n := d.offers, len(d.offers)-1
	top, moved := heap[0], heap[n]
	at := 0
	for child := 1; child < n; child = 2*at + 1 {
		if child+1 < n && heap[child+1].key < heap[child].key {
			child++
		}
		if heap[child].key >= moved.key {
			break
		}
		heap[at] = heap[child]
		at = child
	}
	heap[at], d.offers = moved, heap[:n]
	return top
}

// support appends to dst the literals that the true literal l rests on, each after
// those that it is derived from, and l last. For none it does so for the contradiction.
func (d *deriver) support(dst []Literal, l Literal) []Literal {
	d.walks++
	switch {
	case l != none:
		return d.walk(dst, l)
	case d.conflict == none:
		return d.walk(dst, d.clash.Not())
	}
	for _, l := range d.clause(d.conflict, none) {
		dst = d.walk(dst, l.Not())
	}
	return dst
}

func (d *deriver) walk(dst []Literal, l Literal) []Literal {
	from := &d.derived[l.Attribute()]
	if from.walk == d.walks {
		return dst
	}
	from.walk = d.walks
	if from.reason != none {
		for _, other := range d.clause(from.reason, l) {
			if other != l {
				dst = d.walk(dst, other.Not())
			}
		}
	}
	return append(dst, l)
}

// walked reports whether the last call of support listed a literal about a.
func (d *deriver) walked(a int32) bool { return d.derived[a].walk == d.walks }

// core returns the clauses and the assumptions that l, or for none the
// contradiction, rests on.
func (d *deriver) core(l Literal) (clauses []int32, assumptions []Literal) {
	for _, used := range d.support(nil, l) {
		if reason := d.derived[used.Attribute()].reason; reason == none {
			assumptions = append(assumptions, used)
		} else {
			clauses = append(clauses, reason)
		}
	}
	switch {
	case l != none:
	case d.conflict == none:
		assumptions = append(assumptions, d.clash)
	default:
		clauses = append(clauses, d.conflict)
	}
	return clauses, assumptions
}
