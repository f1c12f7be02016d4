package proofs

// Two searches find the repairs of Horn rules, and nothing in the rules tells which is
// faster. Chaining won by up to 20 times on canonical bases, and the search through
// clauses by 3 times on layered rules and on long lists from π-Base. So they take turns,
// and most of the time goes to the one that has got equally far with less work. Work is
// counted and not timed, so the winner, and its choice under a limit, never vary.

import (
	"iter"
	"sort"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/system/work"
)

// favour is how many times more work the better search may do than the other.
const favour = 7

// A runner is one of the two searches, which is suspended between its reports.
type runner struct {
	next       func() (logic.RepairProgress, bool)
	now        logic.RepairProgress
	milestones []logic.RepairProgress // the first report of each size and number of repairs
}

func behind(p, q logic.RepairProgress) bool {
	return p.Size < q.Size || p.Size == q.Size && len(p.Found) < len(q.Found)
}

// advance reports false once the search has ended.
func (r *runner) advance() bool {
	p, running := r.next()
	if running && (r.milestones == nil || behind(r.now, p)) {
		r.milestones = append(r.milestones, p)
	}
	if running {
		r.now = p
	}
	return running
}

// workFor returns what it took to get as far as p, or what that has taken so far.
func (r *runner) workFor(p logic.RepairProgress) int64 {
	if i := sort.Search(len(r.milestones), func(i int) bool { return !behind(r.milestones[i], p) }); i < len(r.milestones) {
		return r.milestones[i].Work
	}
	return r.now.Work
}

// race returns the repairs of the search that ends first. The rival, if any, starts once
// the first has done headStart work.
func race(job *work.Job, first, rival iter.Seq[logic.RepairProgress], headStart int64) []engine.Set {
	var runners [2]runner
	for i, search := range [...]iter.Seq[logic.RepairProgress]{first, rival} {
		if search != nil {
			next, stop := iter.Pull(search)
			defer stop()
			runners[i].next = next
		}
	}
	for reported := 0; ; {
		r := &runners[0]
		if rival != nil && r.now.Work > headStart {
			r = turn(r, &runners[1])
		}
		if !r.advance() {
			return r.now.Found
		}
		if more := len(r.now.Found) - reported; more > 0 {
			job.Advance(int64(more))
			reported += more
		}
	}
}

// turn returns the runner that goes next: the better one, which needed less work for the
// progress that both have made, unless it has used up its share.
func turn(better, other *runner) *runner {
	shared := better.now
	if behind(other.now, shared) {
		shared = other.now
	}
	if other.milestones != nil && other.workFor(shared) < better.workFor(shared) {
		better, other = other, better
	}
	if other.now.Work*favour < better.now.Work {
		return other
	}
	return better
}
