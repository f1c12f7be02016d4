package proofs

// A conflict is found by halving, as in Junker's QuickXplain (2004). The ways out are
// the minimal transversals of the conflicts, and are searched as repairs are: a node
// branches on a conflict, and conflicts that share no choice bound the size from below.

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/system/work"
)

// Possible reports whether some model satisfies the literals. It does not keep them.
type Possible func(...logic.Literal) bool

// Conflict returns a minimal impossible part of choices, which must be impossible.
func Conflict(possible Possible, choices []logic.Literal) []logic.Literal {
	return possible.conflict(nil, true, choices)
}

// conflict returns a minimal part of doubtful that is impossible together with sure. Unless
// sure has grown, it is known to be possible.
func (possible Possible) conflict(sure []logic.Literal, grown bool, doubtful []logic.Literal) []logic.Literal {
	if grown && !possible(sure...) {
		return nil
	}
	if len(doubtful) <= 1 {
		return slices.Clone(doubtful)
	}
	early, late := doubtful[:len(doubtful)/2], doubtful[len(doubtful)/2:]
	late = possible.conflict(slices.Concat(sure, early), true, late)
	return append(possible.conflict(slices.Concat(sure, late), len(late) > 0, early), late...)
}

// WaysOut returns the minimal parts of choices without which the rest is possible, each
// in ascending order and the smallest first. choices must be impossible and have no repeats.
// With a positive limit it returns at most that many.
func WaysOut(job *work.Job, possible Possible, choices []logic.Literal, limit int) [][]logic.Literal {
	job.Stage("ways out", int64(max(limit, 0)))
	w := &wayFinder{job: job, possible: possible, limit: limit, deeper: true}
	for w.size = 1; w.deeper && !w.full(); w.size++ {
		w.deeper = false
		w.visit(nil, nil, choices, nil)
	}
	slices.SortFunc(w.found, engine.Set.Compare)
	ways := make([][]logic.Literal, len(w.found))
	for i, way := range w.found {
		for _, l := range way {
			ways[i] = append(ways[i], logic.Literal(l))
		}
	}
	return ways
}

type wayFinder struct {
	job      *work.Job
	possible Possible
	limit    int

	size   int          // of the ways wanted
	deeper bool         // a node was left for a later size
	found  []engine.Set // of literals
}

func (w *wayFinder) full() bool { return w.limit > 0 && len(w.found) >= w.limit }

// visit searches below a node. sure has the kept choices, and the opposites of the dropped
// ones. Each choice that is still open is in one of the conflicts, or else in free.
func (w *wayFinder) visit(dropped engine.Set, sure, free []logic.Literal, conflicts [][]logic.Literal) {
	w.job.Check()
	if w.full() || slices.ContainsFunc(w.found, func(way engine.Set) bool { return way.SubsetOf(dropped) }) {
		return
	}
	room := w.size - len(dropped)
	for len(conflicts) <= room && !w.possible(slices.Concat(sure, free)...) {
		conflict := w.possible.conflict(sure, true, free)
		if len(conflict) == 0 {
			return
		}
		conflicts = append(slices.Clip(conflicts), conflict)
		free = slices.DeleteFunc(slices.Clone(free), func(l logic.Literal) bool { return slices.Contains(conflict, l) })
	}
	switch {
	case len(conflicts) > room:
		w.deeper = true
	case len(conflicts) > 0:
		conflict := conflicts[0]
		for i, l := range conflict {
			settled := append(slices.Concat(sure, conflict[:i]), l.Not())
			w.visit(dropped.Union(engine.Set{int32(l)}), settled, slices.Concat(free, conflict[i+1:]), conflicts[1:])
		}
	default:
		w.found = append(w.found, dropped)
		w.job.Advance(1)
	}
}
