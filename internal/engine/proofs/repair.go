package proofs

// The repairs are the minimal transversals of the proofs, but proofs can be far
// more than repairs, so they are found as needed, as in Reiter's hitting set tree
// (1987). A node has rules that are removed and rules that are kept. It branches
// on a proof: child i removes the i-th rule and keeps those before it. So no set
// is reached twice, and the kept rules derive the premise of every removed one.
//
// Invariant: a removed rule can still turn out to be needed. For that its
// conclusion must stay underived, so removing it switches on a guard, a rule from
// that conclusion to the target. And the conclusion must lead to the target by
// attributes that the kept rules do not derive. With one premise and conclusion a
// rule, every such node has a repair below it (after Provan and Shier, 1996).
//
// Sizes come in order by iterative deepening. Proofs that share only kept rules
// each need a removal of their own, which bounds the size from below; a child
// inherits them. A node costs a few passes over the rules that bear on the goal.
// Even one smallest repair is NP-hard to find, so no bound on the nodes holds.

import (
	"iter"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/propagation"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
)

// Repairs returns the minimal sets of rules without which, and their duals, goal does
// not follow, in the order of [engine.Set.Compare]. For a goal that does not follow,
// that is the empty set alone; a trivial goal has none.
//
// With a positive limit it returns at most that many, and leaves out none that is
// smaller than one of them.
func Repairs(job *work.Job, rules Rules, goal logic.Statement, limit int) (repairs []engine.Set) {
	job.Stage("repairs", int64(max(limit, 0)))
	if err := logic.CheckPairs(goal.Pairs()); err != nil {
		job.Fail(err)
	}
	var given, wanted engine.Set
	for _, r := range goal.Relaxed() {
		given, wanted = append(given, r.Premise...), append(wanted, r.Conclusion...)
	}
	b, origins := relaxed(job, rules)
	positions, _ := bearing(job, b, given, wanted)
	ungrouped, _ := rules.Ungrouped()
	allHorn := len(positions) == 0 || int(positions[len(positions)-1]) < ungrouped.Len()
	sources := toSources(slices.Clone(positions), origins)
	owners := rulesOf(rules, sources)

	// Chaining removes one Horn rule at a time, so no rule may stand for several.
	horn, others := goal.Split()
	isHornGoal := len(horn) == 1 && len(others) == 0
	if allHorn && isHornGoal && len(owners) == len(sources) {
		part := engine.NewBase(b.Attributes())
		for i, position := range positions {
			part.Add(b.Rule(int(position)))
			if owners[i] = sources[i]; int(sources[i]) >= rules.Len() {
				_, owners[i] = rules.Source(int(sources[i]))
			}
		}
		repairs = hornRepairs(job, part, horn[0], limit)
	} else {
		repairs = race(job, theoryOf(job, rules, withDuals(rules, owners)).Repairs(job, goal, limit), nil, 0)
	}
	for i, repair := range repairs {
		repairs[i] = engine.NewSet(toSources(repair, owners)...)
	}
	slices.SortFunc(repairs, engine.Set.Compare)
	return repairs
}

// hornRepairs returns repairs as positions in b.
func hornRepairs(job *work.Job, b *engine.Base, goal engine.Rule, limit int) []engine.Set {
	// The rival needs a clause for each conclusion. It starts when those are cheap in comparison.
	const mostLiterals, workPerLiteral = 1 << 24, 64
	var literals int64
	for _, r := range b.All() {
		literals += int64(len(r.Premise)+1) * int64(max(len(r.Conclusion), 1))
	}
	if literals > mostLiterals {
		return race(job, chainedRepairs(job, b, goal, limit), nil, 0)
	}
	rival := func(yield func(logic.RepairProgress) bool) {
		logic.TheoryOf(job, b.Attributes(), written.Of(b), nil).Repairs(job, logic.StatementOf(goal), limit)(yield)
	}
	return race(job, chainedRepairs(job, b, goal, limit), rival, workPerLiteral*literals)
}

// chainedRepairs is [logic.Theory.Repairs] for Horn rules.
func chainedRepairs(job *work.Job, b *engine.Base, goal engine.Rule, limit int) iter.Seq[logic.RepairProgress] {
	return func(yield func(logic.RepairProgress) bool) {
		s := newRepairer(job, pose(job, b, goal))
		s.limit, s.yield = limit, yield
		if proofs, possible := s.pack(nil, len(s.positions)); possible && len(proofs) == 0 {
			s.record()
		} else if possible {
			for s.size, s.deeper = len(proofs), true; s.deeper && !s.full(); s.size++ {
				s.deeper = false
				s.branch(proofs)
			}
		}
		s.report()
	}
}

// A repairer's network has the rules that bear on the goal, then a guard for each,
// then the goal's rule. Kept rules are eager, and undecided ones queued.
type repairer struct {
	*network
	positions []int32 // in the caller's base
	makers    propagation.Occurrences

	size    int  // of the repairs wanted now
	deeper  bool // a node was left for a later size
	removed []int32
	limit   int
	found   []engine.Set

	yield   func(logic.RepairProgress) bool
	stopped bool

	leading []bool // scratch for viable
}

func newRepairer(job *work.Job, posed *engine.Base) *repairer {
	target, goal := engine.Set{int32(posed.Attributes() - 1)}, posed.Len()-1
	positions, leading := bearing(job, posed, nil, target)
	s := &repairer{leading: make([]bool, len(leading))}
	b := engine.NewBase(len(leading))
	var conclusion engine.Set
	for _, r := range positions {
		job.Check()
		rule := posed.Rule(int(r))
		conclusion = slices.DeleteFunc(append(conclusion[:0], rule.Conclusion...), func(a int32) bool { return !leading[a] || rule.Premise.Has(a) })
		if int(r) != goal && len(conclusion) > 0 {
			s.positions = append(s.positions, r)
			b.Add(engine.Rule{Premise: rule.Premise, Conclusion: conclusion})
		}
	}
	for r := range s.positions {
		b.Add(engine.Rule{Premise: b.Conclusion(r), Conclusion: target})
	}
	b.Add(posed.Rule(goal))
	s.network, s.makers = newNetwork(job, b), propagation.InConclusions(b)
	for r := range int32(len(s.positions)) {
		s.modes[s.guard(r)] = off
	}
	return s
}

func (s *repairer) guard(r int32) int32 { return r + int32(len(s.positions)) }

func (s *repairer) setGuards(m mode) {
	for _, r := range s.removed {
		s.modes[s.guard(r)] = m
	}
}

func (s *repairer) full() bool { return s.stopped || s.limit > 0 && len(s.found) >= s.limit }

func (s *repairer) report() {
	s.stopped = s.stopped || !s.yield(logic.RepairProgress{Work: s.work, Size: s.size, Found: s.found})
}

// pack adds proofs that share no undecided rule, until there are more than most.
// A proof is listed by its undecided rules; if one has none, no repair is possible.
func (s *repairer) pack(proofs [][]int32, most int) (packed [][]int32, possible bool) {
	for _, proof := range proofs {
		s.set(proof, off)
	}
	for possible = true; possible && len(proofs) <= most; {
		if !s.chainSparingly() {
			break
		}
		proof := slices.DeleteFunc(s.derivation(), func(r int32) bool { return s.modes[r] == eager })
		s.set(proof, off)
		proofs, possible = append(proofs, proof), len(proof) > 0
	}
	for _, proof := range proofs {
		s.set(proof, queued)
	}
	return proofs, possible
}

// chainSparingly chains anew, and exhausts each rule that the kept ones make ready
// before it fires the next. Those rules are often the scarce ones, and a proof
// that takes one of them leaves room for more proofs than one that takes five.
func (s *repairer) chainSparingly() bool {
	s.restart()
	if s.spread() {
		return true
	}
	frontier := slices.Clone(s.ready)
	s.ready = s.ready[:0]
	return slices.ContainsFunc(frontier, func(r int32) bool {
		s.fire(r)
		return s.chain()
	})
}

// branch visits the children of a node, which has at least one proof.
func (s *repairer) branch(proofs [][]int32) {
	proof, others := proofs[0], slices.Clip(proofs[1:])
	tight := len(s.removed)+len(proofs) == s.size
	for rest := proof; len(rest) > 0 && !s.full(); rest = rest[1:] {
		if tight && s.deeper {
			if rest = s.skipLarger(rest, others); len(rest) == 0 {
				break
			}
		}
		r := rest[0]
		s.removed = append(s.removed, r)
		s.modes[r], s.modes[s.guard(r)] = off, eager
		s.visit(others)
		s.modes[r], s.modes[s.guard(r)] = eager, off
		s.removed = s.removed[:len(s.removed)-1]
	}
	s.set(proof, queued)
}

// skipLarger keeps rules from the start of a proof while removing them would
// leave one more proof beside the others, and returns the rest. It finds in one
// pass over the rules what a visit would find in a pass for each.
func (s *repairer) skipLarger(proof []int32, others [][]int32) []int32 {
	used := slices.Concat(slices.Concat(others...), proof)
	s.set(used, off)
	rest := proof
	for s.restart(); len(rest) > 0; rest = rest[1:] {
		if s.chain() {
			rest = nil
			break
		}
		closure, instead := len(s.Trail), append([]int32{s.guard(rest[0])}, rest[1:]...)
		s.switchOn(instead)
		larger := s.chain()
		s.set(instead, off)
		if s.rewind(closure); !larger {
			break
		}
		s.switchOn(rest[:1])
	}
	s.set(used, queued)
	s.set(proof[:len(proof)-len(rest)], eager)
	return rest
}

func (s *repairer) visit(inherited [][]int32) {
	s.report()
	room := s.size - len(s.removed)
	switch proofs, possible := s.pack(inherited, room); {
	case !possible:
	case len(proofs) == 0:
		if room == 0 && s.minimal() {
			s.record()
		}
	case len(proofs) > room:
		s.deeper = s.deeper || s.viable()
	case s.viable():
		s.branch(proofs)
	}
}

// viable reports whether every removed rule may yet be needed.
func (s *repairer) viable() bool {
	s.restart()
	if s.spread() {
		return false
	}
	allLead := func() bool {
		return !slices.ContainsFunc(s.removed, func(r int32) bool {
			return !slices.ContainsFunc(s.base.Conclusion(int(r)), func(a int32) bool { return s.leading[a] })
		})
	}
	// Mark what leads to the target, and ask whether that is enough whenever the work has doubled.
	s.leading[s.target] = true
	marked := []int32{s.target}
	for i := 0; i < len(marked) && (i&(i-1) != 0 || !allLead()); i++ {
		s.job.Check()
		for _, r := range s.makers.Of(marked[i]) {
			s.work++
			if isGuard := int(r) >= len(s.positions) && r != s.goal(); isGuard || s.modes[r] == off {
				continue
			}
			for _, a := range s.base.Premise(int(r)) {
				if !s.leading[a] && !s.Has(a) {
					s.leading[a], marked = true, append(marked, a)
				}
			}
		}
	}
	viable := allLead()
	for _, a := range marked {
		s.leading[a] = false
	}
	return viable
}

// minimal reports whether each removed rule alone brings the target back, once
// chaining without them has ended.
func (s *repairer) minimal() bool {
	s.setGuards(off)
	defer s.setGuards(eager)
	closure := len(s.Trail)
	return !slices.ContainsFunc(s.removed, func(r int32) bool {
		defer s.rewind(closure)
		s.fire(r)
		return !s.chain()
	})
}

func (s *repairer) record() {
	repair := make([]int32, len(s.removed))
	for i, r := range s.removed {
		repair[i] = s.positions[r]
	}
	s.found = append(s.found, engine.NewSet(repair...))
}
