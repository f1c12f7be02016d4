package counting

// Which variables to decide first, so that components fall apart soon and come up
// again: those in the central bags of a tree decomposition, after Korhonen and
// Järvisalo's SharpSAT-TD.
//
// The graph has the variables, the long clauses and the groups as nodes.
// Eliminating a node of least degree again and again gives the bags. That stops at
// maxWidth neighbours, which keeps the cost near linear; what is left is one bag.

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/lists"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/system/work"
)

// maxWidth is the size of a bag beyond which separating is hopeless.
var maxWidth = 48

// A standing is the place of a node in the decomposition.
type standing struct {
	level   int32 // how many bags lie between it and the centre
	width   int32 // the size of the largest bag that has it
	tangled bool  // it had more than two neighbours when it was eliminated
}

type decomposition struct {
	job       *work.Job
	graph     [][]int32 // as given
	bags      [][]int32 // by node: its neighbours when it was eliminated
	tree      [][]int32
	standings []standing
	cut       []bool
	sizes     []int32
	parents   []int32
	queue     []int32
}

// incidences returns the graph: first the variables, then the long clauses and groups.
func (s *Counter) incidences() (graph [][]int32) {
	graph = make([][]int32, s.variables)
	join := func(x, y int32) { graph[x], graph[y] = append(graph[x], y), append(graph[y], x) }
	for _, p := range s.all.pairs {
		if s.values[p[0]]|s.values[p[1]] == free {
			join(p[0].Attribute(), p[1].Attribute())
		}
	}
	for _, all := range []*lists.Packed[literal]{&s.clauses, &s.groups} {
		for _, literals := range all.All() {
			s.job.Check()
			graph = append(graph, nil)
			for _, l := range s.freeOf(literals) {
				join(int32(len(graph)-1), l.Attribute())
			}
		}
	}
	return graph
}

// findStandings gives every variable its standing.
func (s *Counter) findStandings() {
	graph, variables := s.incidences(), int(s.variables)
	n := len(graph)
	d := decomposition{
		job: s.job, graph: graph, bags: make([][]int32, n), tree: make([][]int32, n),
		standings: make([]standing, n), cut: make([]bool, n), sizes: make([]int32, n), parents: make([]int32, n),
	}
	order := d.eliminate()
	d.link(order)
	d.level(order)
	// The search cannot branch on a clause or group, so its variables stand in for it.
	// Those of a clause come a level later. Those of a group of n need not, since together
	// they have only n + 1 cases.
	for x := variables; x < n; x++ {
		level := d.standings[x].level
		if x < variables+int(s.clauses.Len()) {
			level++
		}
		for _, v := range graph[x] {
			d.standings[v].level = min(d.standings[v].level, level)
		}
	}
	s.standings = d.standings[:variables]
	s.putTreesFirst()
}

// putTreesFirst has the search go down the tree of a long group before all else, if
// elimination has left some of it over. That takes one case for each member, where the
// attributes that the members imply would take exponentially many.
func (s *Counter) putTreesFirst() {
	trees := s.trees
	if len(s.given.trees) > 0 {
		numbers := make([]int32, s.given.variables) // 0 for a variable that was folded
		for v, origin := range s.origins {
			numbers[origin] = int32(v)
		}
		for _, tree := range s.given.trees {
			for i := range tree {
				tree[i].variable = numbers[tree[i].variable]
			}
			trees = append(trees, tree)
		}
	}
	for _, tree := range trees {
		if slices.ContainsFunc(tree[1:], func(at span) bool { return at.variable > 0 && s.standings[at.variable].level <= 0 }) {
			for _, at := range tree {
				s.standings[at.variable].level = min(s.standings[at.variable].level, -at.members)
			}
		}
	}
}

// eliminate fills in the bags, and returns the nodes that have one, in order.
func (d *decomposition) eliminate() (order []int32) {
	// Lists of neighbours keep the nodes that are gone, so that a hub costs nothing
	// until its turn.
	neighbours, degrees := d.bags, make([]int, len(d.graph))
	edges := newEdgeSet(len(d.graph))
	join := func(x, y int32) {
		if edges.add(min(x, y), max(x, y)) {
			neighbours[x], neighbours[y] = append(neighbours[x], y), append(neighbours[y], x)
			degrees[x]++
			degrees[y]++
		}
	}
	waiting, least := make([][]int32, maxWidth+1), 0 // by degree, some out of date
	file := func(x int32) {
		if degree := degrees[x]; degree <= maxWidth {
			waiting[degree], least = append(waiting[degree], x), min(least, degree)
		}
	}
	for x, around := range d.graph {
		d.job.Check()
		for _, y := range around {
			if y > int32(x) {
				join(int32(x), y)
			}
		}
		file(int32(x))
	}
	gone := func(x int32) bool { return degrees[x] < 0 }
	for effort := maxEffort + 8*edges.len; least <= maxWidth && effort > 0; {
		if len(waiting[least]) == 0 {
			least++
			continue
		}
		x := waiting[least][0]
		if waiting[least] = waiting[least][1:]; degrees[x] != least {
			continue
		}
		d.job.Check()
		bag := slices.DeleteFunc(neighbours[x], gone)
		order, d.bags[x], degrees[x] = append(order, x), bag, -1
		effort -= len(bag) * len(bag) / 2
		for i, y := range bag {
			for _, z := range bag[i+1:] {
				join(y, z)
			}
			degrees[y]--
			file(y)
		}
	}
	return order
}

// An edgeSet is a matrix of bits if the graph is small, which is ten times as fast as a map.
type edgeSet struct {
	matrix []uint64
	sparse map[[2]int32]struct{}
	len    int
}

var maxMatrix = 1 << 13

func newEdgeSet(nodes int) *edgeSet {
	if nodes > maxMatrix {
		return &edgeSet{sparse: make(map[[2]int32]struct{}, nodes)}
	}
	return &edgeSet{matrix: make([]uint64, words.For(nodes*(nodes+1)/2))}
}

// add reports whether the edge from x to the higher y is new.
func (e *edgeSet) add(x, y int32) bool {
	before := e.len
	if e.sparse != nil {
		e.sparse[[2]int32{x, y}] = struct{}{}
		e.len = len(e.sparse)
	} else if bit := y*(y+1)/2 + x; !words.Has(e.matrix, bit) {
		words.Put(e.matrix, bit)
		e.len++
	}
	return e.len > before
}

// maxEffort is how many edges elimination may try to add beyond a multiple of those
// given.
const maxEffort = 1 << 21

// link joins each bag to that of its member that was eliminated first.
func (d *decomposition) link(order []int32) {
	places := make([]int, len(d.graph))
	for x := range places {
		places[x], d.cut[x] = len(order), true
		d.standings[x] = standing{width: int32(maxWidth), tangled: true}
	}
	for i, x := range order {
		places[x], d.cut[x] = i, false
		d.standings[x] = standing{level: -1, width: int32(len(d.bags[x])), tangled: len(d.bags[x]) > 2}
	}
	for _, x := range order {
		bag := d.bags[x]
		for _, y := range bag {
			d.standings[y].width = max(d.standings[y].width, int32(len(bag)))
		}
		if len(bag) > 0 {
			y := slices.MinFunc(bag, func(y, z int32) int { return places[y] - places[z] })
			d.tree[x], d.tree[y] = append(d.tree[x], y), append(d.tree[y], x)
		}
	}
}

// level cuts the tree bag by bag. Cutting a piece at its centre keeps the search
// shallow, but gives the halves one more boundary, whose values multiply their
// variants. So a piece that is short for its width is cut from the edge.
func (d *decomposition) level(order []int32) {
	type piece struct {
		edge, level int32
		bounded     bool
	}
	for _, root := range slices.Backward(order) {
		if d.cut[root] {
			continue
		}
		bounded := len(d.bags[root]) > 0
		d.centre(root)
		for pieces := []piece{{root, 1, bounded}}; len(pieces) > 0; pieces = pieces[1:] {
			d.job.Check()
			p := pieces[0]
			x := p.edge
			if !p.bounded || int(d.sizes[x])>>len(d.bags[x]) > 1 {
				x = d.centre(x)
				d.measure(x)
			}
			d.cut[x] = true
			for _, y := range append(d.bags[x], x) {
				if d.standings[y].level < 0 {
					d.standings[y].level = p.level
				}
			}
			for _, y := range d.tree[x] {
				if !d.cut[y] {
					pieces = append(pieces, piece{y, p.level + 1, true})
				}
			}
		}
	}
}

// measure finds the sizes of the subtrees of the piece that hangs from root.
func (d *decomposition) measure(root int32) {
	d.queue, d.parents[root] = append(d.queue[:0], root), -1
	for i := 0; i < len(d.queue); i++ {
		x := d.queue[i]
		d.sizes[x] = 1
		for _, y := range d.tree[x] {
			if !d.cut[y] && y != d.parents[x] {
				d.queue, d.parents[y] = append(d.queue, y), x
			}
		}
	}
	for _, x := range slices.Backward(d.queue[1:]) {
		d.sizes[d.parents[x]] += d.sizes[x]
	}
}

// centre returns the bag that cuts a piece into parts of at most half its size.
func (d *decomposition) centre(root int32) int32 {
	d.measure(root)
	centre := root
	for _, x := range d.queue {
		if d.sizes[x] > d.sizes[root]/2 {
			centre = x
		}
	}
	return centre
}
