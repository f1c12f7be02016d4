package logic

// The models one by one, by a binary search: the lowest attribute without a value is
// made false, and later true. A branch is entered only once it is known to have a model,
// so the delay is at most two searches for each attribute. The last model found spares
// the search wherever it lacks the attribute.

import (
	"iter"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/system/work"
)

// Models yields the models that satisfy the given literals, in lectic order: of two
// sets, the one that lacks the lowest attribute in which they differ comes first. A set
// is valid until the next.
func (t *Theory) Models(job *work.Job, given ...Literal) iter.Seq[engine.Set] {
	return func(yield func(engine.Set) bool) {
		w := witnessed{Solver: t.Solver(job), has: make([]bool, t.attributes)}
		// A fork is an attribute that is false and has yet to be tried true.
		type fork struct {
			attribute      int32
			members, level int
		}
		var forks []fork
		model := engine.Set{}
		for from, found := int32(0), w.enter(0, given...); found; {
			for a := from; int(a) < t.attributes; a++ {
				if level := w.level(); w.values[Has(a)] == unset {
					if !w.has[a] && w.assume(Lacks(a)) || w.enter(a, Lacks(a)) {
						forks = append(forks, fork{a, len(model), level})
					} else {
						w.assume(Has(a))
					}
				}
				if w.values[Has(a)] == yes {
					model = append(model, a)
				}
			}
			if !yield(model) {
				return
			}
			for found = false; !found && len(forks) > 0; forks = forks[:len(forks)-1] {
				f := forks[len(forks)-1]
				w.backtrack(f.level)
				found, from, model = w.enter(f.attribute, Has(f.attribute)), f.attribute, model[:f.members]
			}
		}
	}
}

// witnessed is a solver with a model of its assumptions.
type witnessed struct {
	*Solver
	has   []bool  // by attribute without a value: the model has it
	added []int32 // those for which has is set
}

// enter assumes the literals if that leaves a model, and otherwise changes nothing. All
// attributes below from must have values.
func (w *witnessed) enter(from int32, literals ...Literal) bool {
	level := w.level()
	if !w.assume(literals...) || !w.descend(from) && !w.search() {
		w.backtrack(level)
		return false
	}
	for _, a := range w.added {
		w.has[a] = false
	}
	w.added = w.added[:0]
	for _, l := range w.trail[w.levels[level].trail:] {
		if !l.Negative() {
			w.has[l.Attribute()], w.added = true, append(w.added, l.Attribute())
		}
	}
	w.backtrack(level + 1)
	return true
}

// descend makes the attributes false in order, where propagation lets it. That mostly gives
// the very next model, which a search would approach one attribute at a time. After a
// conflict it changes nothing, and reports false.
func (w *witnessed) descend(from int32) bool {
	level := w.level()
	for a := from; int(a) < len(w.has); a++ {
		if w.values[Has(a)] == unset && !w.assume(Lacks(a)) {
			w.backtrack(level)
			return false
		}
	}
	return true
}
