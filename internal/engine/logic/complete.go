package logic

// Propagation does not find every literal that follows, even from Horn rules: from
// a -> b, a -> c and b, c -> false it does not get "not a". A literal follows if its
// opposite is in no model, so each literal without a value has to be tried.
//
// One model settles the trials of all its literals. So trials are made together:
// as many are assumed, one on top of the other, as propagation allows. Only one
// that fails in company is tried alone. A round costs about one propagation through
// the theory, and on real bases a few rounds settle thousands of trials.
//
// Literals that exclude each other, as a group's members do, would take a round each.
// So once a round settles few, each is tried by flipping it in one model (mend.go).
//
// Where no clause has more than two literals, a literal that fails among assumptions
// is either refuted by propagation or fails without them too. So there the trials
// are made once, for all questions.

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/system/work"
)

// trials is scratch for complete.
type trials struct {
	among     engine.Set // the attributes whose literals are tried; nil for all
	grounded  bool       // the theory is binary, and level 1 holds all that follows from it
	witnesses *witnesses // or nil
	mender    *mender    // made when first needed

	wanted    []bool    // by literal: no model so far has it
	literals  []Literal // those wanted when the round began; the negative ones come first
	negatives int
	alone     []Literal
}

// deducer returns a solver for many calls of deduce, which need only be complete
// among the given attributes, or for nil all.
func (t *Theory) deducer(job *work.Job, among engine.Set) *Solver {
	s := t.Solver(job)
	if t.binary {
		s.trials.grounded = s.assume() && s.complete(t.mayExclude())
		s.impossible = !s.trials.grounded
	} else {
		s.trials.witnesses = newWitnesses(t.attributes)
	}
	s.trials.among = among
	return s
}

// mayExclude reports whether some clause has no positive literal. Otherwise the set of all
// attributes is a model, and the theory alone rules out none.
func (t *Theory) mayExclude() bool {
	for c := range t.clauseCount() {
		if !slices.ContainsFunc(t.clauses.At(c), func(l Literal) bool { return !l.Negative() }) {
			return true
		}
	}
	return len(t.exclusions) > 0
}

// deduce opens a level with the literals and all that follow, and reports whether
// they have a model. Either way the caller must undo the level.
func (s *Solver) deduce(literals ...Literal) bool {
	return s.assume(literals...) && (s.trials.grounded || s.complete(true))
}

// complete adds to the present level every positive literal that follows and, if
// asked, every negative one. It reports false if the assumptions have no model.
func (s *Solver) complete(negative bool) bool {
	if s.theory.horn && !negative {
		return true
	}
	base := s.level()
	if !s.search() {
		return false
	}
	s.listTrials(base, negative)
	s.backtrack(base)
	s.recallWitnesses()
	for before, flipped := 0, false; s.dropSettledTrials(); {
		const many = 32
		left := len(s.trials.literals)
		if isSlow := before > 0 && left > before/2; isSlow && left >= many && !flipped {
			s.tryByFlipping(base)
			flipped = true
			continue
		}
		before = left
		for _, l := range s.tryTogether(base) {
			if s.trials.wanted[l] && s.values[l] == unset {
				s.tryAlone(base, l)
			}
		}
	}
	return true
}

// listTrials wants the opposite of each literal of the model on the trail.
func (s *Solver) listTrials(base int, negative bool) {
	t := &s.trials
	if t.wanted == nil {
		t.wanted = make([]bool, len(s.values))
	}
	for _, l := range s.above(base) {
		if !l.Negative() && (t.among == nil || t.among.Has(l.Attribute())) {
			t.literals = append(t.literals, l.Not())
		}
	}
	if negative {
		if t.among == nil {
			t.among = engine.Universe(s.theory.attributes)
		}
		for _, a := range t.among {
			if value := s.values[Has(a)]; value == unset || value == no && int(s.origins[a].level) > base {
				t.literals = append(t.literals, Has(a))
			}
		}
	}
	for _, l := range t.literals {
		t.wanted[l] = true
	}
}

// recallWitnesses settles the trials that earlier models do.
func (s *Solver) recallWitnesses() {
	t := &s.trials
	if t.witnesses == nil || len(t.literals) == 0 {
		return
	}
	t.witnesses.reset()
	for _, l := range s.trail {
		if s.origins[l.Attribute()].reason == none {
			t.witnesses.require(l)
		}
	}
	for _, l := range t.literals {
		t.wanted[l] = !t.witnesses.show(l)
	}
}

// above returns the literals of the levels above base.
func (s *Solver) above(base int) []Literal {
	if s.level() == base {
		return nil
	}
	return s.trail[s.levels[base].trail:]
}

// dropSettledTrials reports whether any are left.
func (s *Solver) dropSettledTrials() bool {
	t := &s.trials
	t.negatives = 0
	t.literals = slices.DeleteFunc(t.literals, func(l Literal) bool {
		t.wanted[l] = t.wanted[l] && s.values[l] == unset
		if t.wanted[l] && l.Negative() {
			t.negatives++
		}
		return !t.wanted[l]
	})
	return len(t.literals) > 0
}

// settleTrials stops wanting the literals of the model on the trail.
func (s *Solver) settleTrials(base int) {
	t := &s.trials
	if t.witnesses != nil {
		t.witnesses.add(s.trail)
	}
	for _, l := range s.above(base) {
		t.wanted[l] = false
	}
	for _, l := range t.literals[:t.negatives] {
		t.wanted[l] = t.wanted[l] && s.values[l] == no
	}
}

// tryTogether makes one round, and returns the literals to try alone.
func (s *Solver) tryTogether(base int) []Literal {
	defer s.backtrack(base)
	t := &s.trials
	t.alone = t.alone[:0]
	for _, l := range t.literals {
		if s.values[l] != unset || s.assume(l) {
			continue
		}
		t.alone = append(t.alone, l)
		// Ruling out the cause spares the trials that would fail for it too.
		cause := s.analyze()[0]
		s.backtrack(s.level() - 1)
		if !s.assume(cause) {
			return t.literals
		}
	}
	if !s.search() {
		return t.literals
	}
	s.settleTrials(base)
	return t.alone
}

// tryByFlipping settles the trials that have a model near some other. It gives up when
// too many are not found there.
func (s *Solver) tryByFlipping(base int) {
	t := &s.trials
	if t.mender == nil {
		t.mender = newMender(s, nil)
	}
	m := t.mender
	s.search()
	m.copyLeast(s.values)
	s.backtrack(base)
	clear(m.held)
	for _, l := range s.trail {
		m.held[l.Attribute()] = true
	}
	for i, patience := 0, 8; i < len(t.literals) && patience > 0; i++ {
		l := t.literals[i]
		if !t.wanted[l] {
			continue
		}
		found, sure := m.try(nil, l)
		if t.wanted[l] = !found; found {
			patience++
		} else if !sure {
			patience -= 4
		}
		for _, flipped := range m.flips {
			t.wanted[flipped] = false
		}
		m.undo(0)
	}
}

func (s *Solver) tryAlone(base int, l Literal) {
	cause := l.Not()
	if !s.assume(l) {
		cause = s.analyze()[0]
	} else if s.search() {
		s.settleTrials(base)
		s.backtrack(base)
		return
	}
	s.backtrack(base)
	s.assert(cause, l.Not())
}
