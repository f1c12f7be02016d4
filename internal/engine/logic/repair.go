package logic

// A repair is the set of rules that some counterexample breaks, if no counterexample
// breaks fewer of them. A counterexample breaks a clause of every proof. So the
// search takes a proof and branches on the first clause of it that is broken, as in
// Reiter's hitting set tree ("A theory of diagnosis from first principles", 1987).
// In a branch the clauses before that one are kept, its rule is removed, and its
// literals are assumed false, which rules out most removals that would be idle.
//
// Sizes come in order by iterative deepening. Proofs that share no rule which may
// still be removed each need a removal of their own, which bounds the size from
// below; a branch inherits them. Even one smallest repair is NP-hard to find.

import (
	"iter"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/system/work"
)

// A RepairProgress says how far a search for repairs has come.
type RepairProgress struct {
	Work  int64        // done so far, in units of about five nanoseconds
	Size  int          // all smaller repairs are found
	Found []engine.Set // smallest first
}

// Repairs searches the minimal sets of rules without which, and their duals, goal does
// not follow. It reports after each step, and last with all that it has found. For a
// goal that does not follow, that is the empty set alone; a trivial goal has none.
//
// With a positive limit it finds at most that many, and leaves out none that is
// smaller than one of them.
func (t *Theory) Repairs(job *work.Job, goal Statement, limit int) iter.Seq[RepairProgress] {
	return func(yield func(RepairProgress) bool) {
		r := &repairer{theory: t, job: job, limit: limit, solver: t.Solver(job), deriver: newDeriver(job, t), having: map[int32][]int{}, yield: yield}
		if !r.solver.Follows(goal) {
			yield(RepairProgress{Found: []engine.Set{{}}})
			return
		}
		r.solver.tracing = true
		r.solver.switchOff(false)
		r.kept = make([]bool, t.clauseCount())
		r.deriver.off, r.deriver.free = r.solver.off, r.kept
		for clauses := goal.Clauses(); len(clauses) > 0 && !r.full(); {
			r.size++
			clauses = slices.DeleteFunc(clauses, func(c Clause) bool {
				r.assumed, r.deeper = Side{Literals: c}.Not().Literals, false
				r.visit(nil)
				return !r.deeper
			})
		}
		r.report()
	}
}

type repairer struct {
	theory  *Theory
	job     *work.Job
	solver  *Solver
	deriver *deriver

	removed []int32   // rules
	kept    []bool    // by clause: the counterexample satisfies it
	assumed []Literal // of the counterexample

	size   int  // of the repairs wanted
	deeper bool // a branch was left for a later size
	limit  int
	found  []engine.Set
	having map[int32][]int // by rule: the repairs found that have it

	yield   func(RepairProgress) bool
	stopped bool
}

func (r *repairer) full() bool { return r.stopped || r.limit > 0 && len(r.found) >= r.limit }

func (r *repairer) report() {
	r.stopped = r.stopped || !r.yield(RepairProgress{r.deriver.work, r.size, r.found})
}

// visit searches below a node, given some proofs that share no rule. A proof is
// listed by its clauses that are not kept.
func (r *repairer) visit(inherited [][]int32) {
	r.report()
	room := r.size - len(r.removed)
	proofs, possible := r.pack(inherited, room)
	switch {
	case !possible:
	case len(proofs) > room:
		r.deeper = true
	case len(proofs) > 0:
		r.branch(proofs)
	case room == 0:
		for _, rule := range r.removed {
			r.having[rule] = append(r.having[rule], len(r.found))
		}
		r.found = append(r.found, engine.NewSet(slices.Clone(r.removed)...))
	}
}

func (r *repairer) branch(proofs [][]int32) {
	proof, others := proofs[0], slices.Clip(proofs[1:])
	assumed := len(r.assumed)
	for _, c := range proof {
		rule := r.theory.ruleOf(c)
		r.removed = append(r.removed, rule)
		if !r.full() && !r.includesRepair(rule) {
			removable := r.removable(c)
			r.solver.switchOff(true, removable...)
			r.assumed = append(r.assumed, r.theory.said(c).Premise.Literals...)
			r.visit(others)
			r.assumed = r.assumed[:assumed]
			r.solver.switchOff(false, removable...)
		}
		r.removed = r.removed[:len(r.removed)-1]
		r.kept[c] = true
	}
	for _, c := range proof {
		r.kept[c] = false
	}
}

// includesRepair reports whether removing one more rule has completed a known repair.
func (r *repairer) includesRepair(rule int32) bool {
	return slices.ContainsFunc(r.having[rule], func(i int) bool {
		return !slices.ContainsFunc(r.found[i], func(other int32) bool { return !slices.Contains(r.removed, other) })
	})
}

// removable returns the clauses that go with the given ones and are not kept.
func (r *repairer) removable(clauses ...int32) []int32 {
	var all []int32
	for _, c := range clauses {
		all = r.theory.appendRule(all, r.theory.ruleOf(c))
	}
	return slices.DeleteFunc(all, func(c int32) bool { return r.kept[c] })
}

// pack adds proofs that share no rule with the others, until there are more than
// most. If the kept clauses alone are a proof, no repair is possible.
func (r *repairer) pack(proofs [][]int32, most int) (packed [][]int32, possible bool) {
	taken := r.removable(slices.Concat(proofs...)...)
	r.solver.switchOff(true, taken...)
	defer func() { r.solver.switchOff(false, taken...) }()
	for len(proofs) <= most {
		proof, found := r.refute()
		if !found {
			break
		}
		proof = slices.DeleteFunc(proof, func(c int32) bool { return r.kept[c] })
		if len(proof) == 0 {
			return nil, false
		}
		proofs = append(proofs, proof)
		more := r.removable(proof...)
		r.solver.switchOff(true, more...)
		taken = append(taken, more...)
	}
	return proofs, true
}

// refute returns clauses that contradict the assumptions, if those that are on do.
func (r *repairer) refute() (clauses []int32, found bool) {
	r.deriver.restart(r.assumed...)
	r.deriver.run()
	if r.deriver.contradicted {
		clauses, _ = r.deriver.core(none)
		return clauses, true
	}
	defer r.solver.backtrack(0)
	if r.theory.horn || r.solver.assume(r.assumed...) && r.solver.search() {
		return nil, false
	}
	clauses, _ = r.solver.core()
	return clauses, true
}
