package counting

// Before the search the formula is made smaller, by passes that keep its count. Most of a
// taxonomy or a feature model is a tree that nothing else mentions, and goes here.
//
// A pass takes linear time. They are repeated only while the formula shrinks by a share of
// its size, so a long path is left to the search, which cuts it in halves.

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/kbase/kbase/internal/engine/digraph"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/system/work"
)

type reducer struct {
	job         *work.Job
	*assignment // nil once the formula proves impossible

	weights []*big.Int // by literal
	origins []int32    // by variable: its number in the original formula
	folds   []fold     // oldest first
	images  []literal  // by literal: what stands for it when the pass is over
}

// Passes are repeated while they remove more than 1/leastShrinkage of the formula.
const leastShrinkage = 32

// reduce returns nil if it finds that f has no model. It uses up f.
func reduce(job *work.Job, f *Formula) *reducer {
	f.settleGroups()
	r := &reducer{job: job, assignment: newAssignment(f), weights: slices.Repeat([]*big.Int{one}, 2*int(f.variables))}
	for v := range f.variables {
		r.origins = append(r.origins, v)
	}
	// round reports whether the passes are worth repeating.
	round := func(passes ...func()) bool {
		before := r.size()
		for _, pass := range passes {
			if job.Check(); r.assignment != nil {
				pass()
			}
		}
		return r.size() < before-before/leastShrinkage
	}
	round(r.findGroups, r.foldUnits)
	for round(r.foldEquivalents, r.findGroups, r.foldTwins) || round(r.probe, r.foldUnits, r.prune) {
	}
	if r.assignment == nil {
		return nil
	}
	return r
}

func (r *reducer) size() int {
	if r.assignment == nil {
		return 0
	}
	return int(r.variables) + len(r.implied.Items) + len(r.clauses.Items) + len(r.groups.Items)
}

func (r *reducer) original(l literal) literal { return logic.Has(r.origins[l.Attribute()]) | l&1 }

// replace says that l is to be replaced by another literal, which stays.
func (r *reducer) replace(l, by literal) {
	if r.images == nil {
		for m := range literal(len(r.values)) {
			r.images = append(r.images, m)
		}
	}
	r.images[l], r.images[l.Not()] = by, by.Not()
}

func (r *reducer) replaced(l literal) bool { return r.images != nil && r.images[l] != l }

// rewrite carries out the replacements, and numbers the variables that stay anew. It
// leaves no variable with a value, which the passes rely on.
func (r *reducer) rewrite() {
	if r.images == nil {
		return
	}
	numbers, kept := make([]int32, r.variables), int32(0)
	for v := range r.variables {
		if !r.replaced(logic.Has(v)) {
			numbers[v], r.origins[kept] = kept, r.origins[v]
			copy(r.weights[2*kept:], r.weights[2*v:2*v+2])
			kept++
		}
	}
	images, f := logic.Renumbered(r.images, numbers), &Formula{variables: kept}
	image := func(literals []literal) []literal {
		f.scratch = f.scratch[:0]
		for _, l := range literals {
			f.scratch = append(f.scratch, images[l])
		}
		return f.scratch
	}
	for p := range r.eachPair {
		f.clause(images[p[0]], images[p[1]])
	}
	for _, c := range r.clauses.All() {
		f.clause(image(c)...)
	}
	for _, g := range r.groups.All() {
		f.group(image(g))
	}
	r.assignment, r.images, r.origins, r.weights = newAssignment(f), nil, r.origins[:kept], r.weights[:2*kept]
	if r.assignment != nil {
		r.foldUnits()
	}
}

// eachPair yields each clause of two literals once.
func (a *assignment) eachPair(yield func([2]literal) bool) {
	for l, implied := range a.implied.All() {
		for _, m := range implied {
			if l := literal(l).Not(); l < m && !yield([2]literal{l, m}) {
				return
			}
		}
	}
}

// foldUnits removes the variables that have a value.
func (r *reducer) foldUnits() {
	r.identify(r.trail)
	r.rewrite()
}

// identify merges literals that hold together into the first.
func (r *reducer) identify(equivalent []literal) {
	r.foldAll(equivalent, both)
	for _, l := range equivalent[1:] {
		r.replace(l, equivalent[0])
	}
}

// foldEquivalents merges the literals on a cycle of implications, such as a feature and
// its mandatory parts.
func (r *reducer) foldEquivalents() {
	arcs, heads := make([][]int32, len(r.values)), make([]int32, len(r.implied.Items))
	for i, l := range r.implied.Items {
		heads[i] = int32(l)
	}
	for l := range arcs {
		arcs[l] = heads[r.implied.Bounds[l]:r.implied.Bounds[l+1]]
	}
	cycles, cycleOf := digraph.Components(r.job, arcs)
	for _, cycle := range cycles {
		if first := literal(cycle[0]); cycleOf[first] == cycleOf[first.Not()] {
			r.assignment = nil
			return
		} else if len(cycle) > 1 && !first.Negative() { // the opposite literals are a cycle too
			equivalent := make([]literal, len(cycle))
			for i, l := range cycle {
				equivalent[i] = literal(l)
			}
			r.identify(equivalent)
		}
	}
	r.rewrite()
}

// foldTwins merges literals that are in the same clauses and groups, and imply the same:
// the formula only asks whether one of them holds. If they are in none and imply one
// literal or nothing, they are a leaf of the tree, and go into that literal or into "always".
func (r *reducer) foldTwins() {
	var twins [][]literal
	var key []byte
	places := map[string]int{}
	for l := never + 1; int(l) < len(r.values); l++ {
		opposite := int32(l.Not())
		if len(r.implied.At(opposite))+len(r.inClauses.At(opposite))+len(r.inGroups.At(opposite)) > 0 {
			continue
		}
		key = appendList(appendList(appendList(key[:0], r.implied.At(int32(l))), r.inClauses.At(int32(l))), r.inGroups.At(int32(l)))
		place, known := places[string(key)]
		if !known {
			place, twins = len(twins), append(twins, nil)
			places[string(key)] = place
		}
		if twins[place] = append(twins[place], l); !l.Negative() && len(key) == 3 {
			l++ // nothing mentions the variable, so its other literal has the same key
		}
	}
	for _, literals := range twins {
		first := int32(literals[0])
		allowed, implied := both|onlyA|onlyB, r.implied.At(first)
		if len(r.inGroups.At(first)) > 0 {
			allowed = onlyA | onlyB
		}
		r.foldAll(literals, allowed)
		parent := always
		if len(implied) > 0 {
			parent = implied[0]
		}
		if leaf := len(r.inClauses.At(first))+len(r.inGroups.At(first)) == 0 && len(implied) <= 1; leaf && !r.replaced(parent) {
			r.fold(parent, literals[0], both|onlyA)
		} else {
			literals = literals[1:]
		}
		for _, l := range literals {
			r.replace(l, never)
		}
	}
	r.rewrite()
}

func appendList[T ~int32](key []byte, list []T) []byte {
	key = binary.AppendUvarint(key, uint64(len(list)))
	for _, item := range list {
		key = binary.AppendUvarint(key, uint64(item))
	}
	return key
}

// allowance is the effort after which a pass that is not linear by itself gives up.
func (a *assignment) allowance() int {
	return 1<<15 + 8*(len(a.implied.Items)+len(a.clauses.Items))
}

// findGroups puts a group in the place of the pairs that spell it out, which are
// quadratic. It looks where DIMACS files have them: among the literals of one clause.
func (r *reducer) findGroups() {
	groups, effort := r.groups, r.allowance()
	seenIn, groupOf := make([]int32, len(r.values)), make([]int32, len(r.values)) // both count from 1
	var members []literal
	for c, clause := range r.clauses.All() {
		// keep drops each member that excludes fewer than that many of the others.
		keep := func(excluded int) {
			for _, l := range clause {
				seenIn[l.Not()] = 0
			}
			for _, l := range members {
				seenIn[l.Not()] = c + 1
			}
			members = slices.DeleteFunc(members, func(l literal) bool {
				implied, n := r.implied.At(int32(l)), 0
				if len(implied) < excluded || groupOf[l] != 0 || effort < 0 {
					return true
				}
				effort -= len(implied)
				for _, m := range implied {
					if seenIn[m] == c+1 {
						n++
					}
				}
				return n < excluded
			})
		}
		members = append(members[:0], clause...)
		keep(len(clause) - 2) // one literal may be the premise
		size := len(members)
		if size < 2 {
			continue
		}
		if keep(size - 1); len(members) == size {
			groups.Add(members)
			for _, l := range members {
				groupOf[l] = groups.Len()
			}
		}
	}
	if groups.Len() == r.groups.Len() {
		return
	}
	f := &Formula{variables: r.variables, units: r.trail, clauses: r.clauses, groups: groups}
	for p := range r.eachPair {
		if g := groupOf[p[0].Not()]; g == 0 || g != groupOf[p[1].Not()] {
			f.pairs = append(f.pairs, p)
		}
	}
	r.assignment = newAssignment(f)
}

// probe finds the literals from which propagation reaches a conflict, and so are false.
func (r *reducer) probe() {
	harmless, limit := make([]bool, len(r.values)), r.effort+r.allowance()
	for l := literal(0); int(l) < len(r.values) && r.effort < limit; l++ {
		if harmless[l] || r.values[l] != free {
			continue
		}
		mark := len(r.trail)
		possible := r.assign(l)
		for _, m := range r.trail[mark:] {
			harmless[m] = harmless[m] || possible
		}
		if r.undo(mark); !possible && !r.assign(l.Not()) {
			r.assignment = nil
			return
		}
	}
}

// prune drops the long clauses that the pairs and groups imply, and shortens others by
// them. Tools that write DIMACS leave thousands of such clauses.
func (r *reducer) prune() {
	f := &Formula{variables: r.variables, groups: r.groups, pairs: slices.Collect(r.eachPair)}
	short, limit := newAssignment(f), 2*r.allowance()
	pruned := *f
	for _, clause := range r.clauses.All() {
		if r.job.Check(); short.effort > limit {
			pruned.clauses.Add(clause)
		} else if needed, implied := short.deny(slices.Clone(clause)); !implied {
			slices.Reverse(needed)
			needed, _ = short.deny(needed)
			pruned.clause(needed...)
		}
	}
	if r.assignment = newAssignment(&pruned); r.assignment != nil {
		r.foldUnits()
	}
}

// deny makes the literals of a clause false in turn, and takes that back. It deletes
// those that were false by then, and stops at a conflict, which means the clause is implied.
func (a *assignment) deny(clause []literal) (needed []literal, implied bool) {
	defer a.undo(len(a.trail))
	needed = clause[:0]
	for _, l := range clause {
		if a.values[l] != no {
			if needed = append(needed, l); !a.assign(l.Not()) {
				return needed, true
			}
		}
	}
	return needed, false
}
