// Package pairwise counts the models of tangled clauses on up to some hundred
// variables, by branch and reduce on a weighted graph.
//
// By inclusion and exclusion, the sets that satisfy a clause are all sets less those
// that break it. So a long clause becomes a node that weighs 1 when out and -1 when
// in, and being in makes all of its literals false.
// Then every condition is between two nodes, and the count is the value of a network.
// The search can branch on a clause as well as on a variable, and a node with two
// neighbours can be summed out for good.
//
// The search reduces (reduce.go), splits into connected parts, sums out those that
// are narrow (eliminate.go) and branches on the others (branch.go). It runs once for
// every 63 bits of the count, modulo a word (ring.go). It keeps nothing but its path.
package pairwise

import (
	"math/big"
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/system/work"
)

var (
	// maxCells is the most table cells that are cheaper than one more branching.
	maxCells = 12000

	// A problem is cut into shares for the goroutines if it has this many more
	// occurrences than variables and clauses.
	minSharedCycles = 130

	// maxUnshared is the number of nodes up to which a part takes microseconds.
	maxUnshared = 40
)

// sharesPerThread is generous because the shares are very uneven.
const sharesPerThread = 8

// A Counter keeps its memory from one problem to the next. It is for one goroutine,
// and starts others itself.
type Counter struct {
	job     *work.Job
	digits  []*digit
	workers []*worker
}

// NewCounter returns a counter that works within job.
func NewCounter(job *work.Job) *Counter {
	return &Counter{job: job, workers: make([]*worker, job.Threads())}
}

// A Problem is a list of clauses of two or more literals. Its count is the sum, over its
// models, of the product of the weights of their literals.
type Problem struct {
	Weights []*big.Int // by literal
	Clauses []logic.Clause
}

// Count returns the count of p.
func (c *Counter) Count(p *Problem) *big.Int {
	bound, cycles := big.NewInt(1), -len(p.Weights)/2
	var total big.Int
	for l := 0; l < len(p.Weights); l += 2 {
		bound.Mul(bound, total.Add(p.Weights[l], p.Weights[l+1]))
	}
	for _, clause := range p.Clauses {
		cycles += len(clause) - 1
	}
	digits, shares := c.digitsFor(bound), 1
	if len(c.workers) > 1 && cycles >= minSharedCycles {
		for digits*shares < sharesPerThread*len(c.workers) {
			shares *= 2
		}
	}
	sums := make([]residue, digits*shares)
	c.job.Each(len(sums), func(thread, i int) {
		if c.workers[thread] == nil {
			c.workers[thread] = &worker{job: c.job}
		}
		w := c.workers[thread]
		w.start(c.digits[i/shares].ring, p)
		sums[i] = w.product(0, share{i % shares, shares})
	})
	count := new(big.Int)
	for i, d := range c.digits[:digits] {
		var sum residue
		for _, x := range sums[i*shares:][:shares] {
			sum = d.plus(sum, x)
		}
		d.include(count, sum)
	}
	return count
}

// digitsFor returns how many digits tell the numbers up to bound apart.
func (c *Counter) digitsFor(bound *big.Int) int {
	for i := 0; ; i++ {
		if i == len(c.digits) {
			c.digits = append(c.digits, nextDigit(c.digits))
		}
		if i > 0 && c.digits[i].earlier.Cmp(bound) > 0 {
			return i
		}
	}
}

// A share is one of a power of two of terms that add up to the value of a network.
// The bits of its index say which way to go at the next branchings.
type share struct{ index, of int }

var whole = share{0, 1}

type worker struct {
	job *work.Job
	reducer
	chooser
	eliminator eliminator
	parts      [][]network // by depth
}

// start loads the network whose value is the count of p.
func (w *worker) start(r ring, p *Problem) {
	w.ring = r
	w.load(&network{})
	for v := range int32(len(p.Weights) / 2) {
		w.add(pair{r.of(p.Weights[logic.Lacks(v)]), r.of(p.Weights[logic.Has(v)])})
	}
	either := func(a, b logic.Literal) {
		table := [2]pair{{r.one, r.one}, {r.one, r.one}}
		table[a&1][b&1] = 0
		w.connect(a.Attribute(), b.Attribute(), table)
	}
	for _, clause := range p.Clauses {
		if len(clause) == 2 {
			either(clause[0], clause[1])
			continue
		}
		broken := w.add(pair{r.one, residue(r.modulus) - r.one})
		for _, l := range clause {
			either(logic.Lacks(broken), l.Not())
		}
	}
}

// product returns a share of the value of the loaded network.
func (w *worker) product(depth int, s share) residue {
	w.job.Check()
	if w.reduce(); w.factor == 0 {
		return 0
	}
	if depth == len(w.parts) {
		w.parts = append(w.parts, nil)
	}
	product, parts := w.factor, w.split(w.parts[depth][:0])
	w.parts[depth] = parts
	// Every share repeats the parts that are not shared, so those must be small.
	large := func(g network) bool { return len(g.weights) > maxUnshared }
	shared := slices.IndexFunc(parts, large)
	if shared < 0 || slices.ContainsFunc(parts[shared+1:], large) {
		if s.index > 0 {
			return 0
		}
		s = whole
	}
	for i := range parts {
		if i == shared {
			product = w.times(product, w.value(depth, &parts[i], s))
		} else {
			product = w.times(product, w.value(depth, &parts[i], whole))
		}
	}
	return product
}

// value returns a share of the value of a reduced, connected network.
func (w *worker) value(depth int, g *network, s share) residue {
	if s == whole && w.eliminator.plan(g, maxCells) {
		return w.eliminator.sum(w.ring, g)
	}
	w.job.Advance(1)
	x := w.choose(g)
	branch := func(value int, s share) residue {
		w.load(g)
		w.fix(x, value)
		return w.product(depth+1, s)
	}
	if s == whole {
		return w.plus(branch(0, whole), branch(1, whole))
	}
	return branch(s.index%2, share{s.index / 2, s.of / 2})
}
