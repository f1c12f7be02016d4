package bases

// The frequent rules of a sparse context, such as a shop's baskets. Thousands of
// attributes may be frequent, but few are frequent together with any one of them. So each
// branch of the root gets a search of its own: on the rows that have its attribute, and on
// sets just wide enough for the attributes that are frequent there. It starts from those
// rules of the greater attributes' branches that stay within its own attributes.

import (
	"slices"
	"unsafe"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/incidence"
	"github.com/kbase/kbase/internal/system/work"
)

// A basketSearch is what the cores share. Its table numbers attributes as the projection does.
type basketSearch struct {
	*projection
	table   *incidence.Table
	columns []engine.Set

	rules    listedRules // by the least attribute of the premise
	finished wavefront
}

// listedRules have the context's attributes, less the facts, in any order.
type listedRules [][]listedRule

type listedRule struct{ premise, closure []int32 }

// A basketBranch is the part of a search with one least attribute.
type basketBranch struct {
	*incidence.Table              // the rows that have the attribute
	closed           []int32      // its closure, which the table leaves out
	firstLive        int          // the table's attributes from here on are the greater ones
	known            []listedRule // on the table's attributes

	minSupport, maxPremise, quota int
}

// basketScratch is one core's memory.
type basketScratch struct {
	tally  incidence.Tally
	places []int32 // by the context's attribute: its number in the branch's table, infrequent or inClosure
}

const (
	infrequent = -1
	inClosure  = -2
)

func (p *projection) searchBaskets(job *work.Job) findings {
	table := incidence.NewTable(job, p.context, p.original)
	n := len(p.original)
	s := &basketSearch{p, table, table.Columns(), make(listedRules, n), newWavefront(n)}
	scratch := perWorker(job, func(*work.Job) *basketScratch {
		return &basketScratch{incidence.NewTally(n), slices.Repeat([]int32{infrequent}, p.context.Attributes())}
	})
	descend(job, 0, n, p.limit, func(worker, a, quota int) int {
		s.rules[a] = s.branch(job, scratch(worker), a, quota)
		close(s.finished[a])
		return len(s.rules[a])
	})
	return s.rules
}

// branch returns up to quota rules whose least attribute is a.
func (s *basketSearch) branch(job *work.Job, scratch *basketScratch, a, quota int) (found []listedRule) {
	part, closed := s.table.Part(s.columns[a], s.minSupport, &scratch.tally)
	if len(closed) > 1 {
		found = append(found, listedRule{s.original[a : a+1], closed})
	}
	b := &basketBranch{Table: part, closed: closed, minSupport: s.minSupport, maxPremise: s.maxPremise - len(closed), quota: quota - len(found)}
	b.firstLive, _ = slices.BinarySearchFunc(part.Attributes, a, func(other int32, a int) int { return int(s.renumbered[other]) - a })
	if closed[0] != s.original[a] || b.firstLive == len(part.Attributes) || b.maxPremise <= 0 || b.quota == 0 {
		return found
	}
	if len(part.Attributes) > maxWidth {
		refuseWidth(job, len(part.Attributes))
	}
	s.inherit(job, b, scratch.places)
	return append(found, narrowest(len(part.Attributes)).searchBranch(job, b)...)
}

// inherit gives b the rules that can fire in it.
func (s *basketSearch) inherit(job *work.Job, b *basketBranch, places []int32) {
	for place, a := range b.Attributes {
		places[a] = int32(place)
	}
	for _, a := range b.closed {
		places[a] = inClosure
	}
	outside := func(a int32) bool { return places[a] == infrequent }
	local := func(attributes []int32) (list []int32) {
		for _, a := range attributes {
			if places[a] != inClosure {
				list = append(list, places[a])
			}
		}
		return list
	}
	for _, a := range slices.Concat(b.closed[1:], b.Attributes[b.firstLive:]) {
		s.finished.await(job, int(s.renumbered[a]))
		for _, r := range s.rules[s.renumbered[a]] {
			if slices.ContainsFunc(r.closure, outside) {
				continue
			}
			if premise := local(r.premise); len(premise) > 0 {
				b.known = append(b.known, listedRule{premise, local(r.closure)})
			}
		}
	}
	for _, a := range slices.Concat(b.closed, b.Attributes) {
		places[a] = infrequent
	}
}

// searchBranch returns the rules of b whose premises add to its closure.
func (width[M]) searchBranch(job *work.Job, b *basketBranch) (found []listedRule) {
	n := len(b.Attributes)
	s := &search[M]{attributes: n, all: setOf[M](engine.Universe(n)), minSupport: b.minSupport, maxPremise: b.maxPremise}
	s.root = s.newLevel(job)
	for _, r := range b.known {
		premise := setOf[M](r.premise)
		s.root.waiting[premise.first()] = append(s.root.waiting[premise.first()], implication[M]{premise, setOf[M](r.closure)})
	}
	searcher := &searcher[M]{search: s, job: job, quota: b.quota}
	searcher.level(0).rows = packLive[M](job, b)
	searcher.explore(0, s.root, set[M]{}, setOf[M](engine.Universe(n)[b.firstLive:]))
	whole := func(part set[M]) []int32 {
		list := part.members(nil)
		for i, a := range list {
			list[i] = b.Attributes[a]
		}
		return append(list, b.closed...)
	}
	for _, r := range searcher.found {
		found = append(found, listedRule{whole(r.premise), whole(r.closure)})
	}
	return found
}

// packLive returns the rows of b that have a live attribute, sorted by their greatest
// attributes as far as those are live.
func packLive[M more](job *work.Job, b *basketBranch) []row[M] {
	live := int32(b.firstLive)
	lists := slices.DeleteFunc(b.Rows, func(row engine.Set) bool { return len(row) == 0 || row[len(row)-1] < live })
	greatest := func(row engine.Set, i int) int32 {
		if i > len(row) || row[len(row)-i] < live {
			return -1
		}
		return row[len(row)-i]
	}
	slices.SortFunc(lists, func(r, s engine.Set) int {
		job.Check()
		for i := 1; ; i++ {
			if a, b := greatest(r, i), greatest(s, i); a != b || a < 0 {
				return int(a - b)
			}
		}
	})
	job.Reserve(int64(len(lists)) * int64(unsafe.Sizeof(row[M]{})))
	rows := make([]row[M], len(lists))
	for i, list := range lists {
		rows[i] = row[M]{setOf[M](list), 1}
	}
	return rows
}

func (lists listedRules) count() (n int) {
	for _, list := range lists {
		n += len(list)
	}
	return n
}

func (lists listedRules) unpack(job *work.Job, p *projection) *engine.Base {
	b := engine.NewBase(p.context.Attributes())
	if len(p.evident) > 0 { // under a least support, only the facts
		b.Add(engine.Rule{Conclusion: p.facts})
	}
	for _, list := range lists {
		for _, r := range list {
			job.Check()
			premise := p.facts.Union(r.premise)
			b.Add(engine.Rule{Premise: premise, Conclusion: engine.NewSet(slices.Clone(r.closure)...).Minus(premise)})
		}
	}
	return b.Sorted()
}
