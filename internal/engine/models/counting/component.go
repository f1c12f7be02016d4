package counting

// What is left of a formula under a partial model, as independent components.

import (
	"encoding/binary"
	"slices"

	"github.com/kbase/kbase/internal/engine/lists"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/models/pairwise"
)

// A component is a connected set of free variables, with what can still be broken on
// them. The lists ascend.
type component struct {
	variables, clauses, groups []int32
	pairs                      [][2]literal
	size                       int   // occurrences of its variables
	branch                     int32 // the variable to decide next
}

// A splitter is the scratch space of split.
type splitter struct {
	nodes                   []node     // by variable
	liveClauses, liveGroups [][2]int32 // each with one of its free variables
	livePairs               [][2]literal
	free                    []literal
}

type node struct {
	leader      int32 // in a union-find forest
	part        int32
	occurrences int32
	rivals      int32 // the further members of its groups
}

func leader(nodes []node, v int32) int32 {
	for nodes[v].leader != v {
		nodes[v].leader = nodes[nodes[v].leader].leader
		v = nodes[v].leader
	}
	return v
}

// unite joins the tree of v to that of a leader, and returns the leader of both. The lower
// one leads, so that the largest tree soon keeps its leader and stays flat.
func unite(nodes []node, first, v int32) int32 {
	other := leader(nodes, v)
	nodes[max(first, other)].leader = min(first, other)
	nodes[v].occurrences++
	return min(first, other)
}

// freeOf returns the free literals of a clause or group, or none if one of its literals is
// true. They are valid until the next call.
func (s *Counter) freeOf(literals []literal) []literal {
	found, n := s.free[:len(literals)], 0
	for _, l := range literals {
		value := s.values[l]
		if value == yes {
			return nil
		}
		found[n] = l
		n += int(1 + value)
	}
	return found[:n]
}

// connect joins the free variables of those clauses or groups that can still be broken,
// and appends these to live.
func (s *Counter) connect(live [][2]int32, all *lists.Packed[literal], numbers []int32, groups bool) [][2]int32 {
	nodes := s.nodes
	for _, i := range numbers {
		if literals := s.freeOf(all.At(i)); len(literals) > 1 {
			first := leader(nodes, literals[0].Attribute())
			for _, l := range literals {
				first = unite(nodes, first, l.Attribute())
				if groups { // a member weighs as its pairs would
					nodes[l.Attribute()].rivals += int32(len(literals) - 2)
				}
			}
			live = append(live, [2]int32{i, first})
		}
	}
	return live
}

// split returns the components that c has fallen into, and its free variables that
// nothing binds any more. They use the memory of f.
func (s *Counter) split(f *frame, c *component) (parts []component, idle []int32) {
	nodes, values, pairs := s.nodes, s.values, s.livePairs[:0]
	for _, v := range c.variables {
		nodes[v] = node{leader: v, part: -1}
	}
	for _, p := range c.pairs {
		if values[p[0]]|values[p[1]] == free {
			u, v := p[0].Attribute(), p[1].Attribute()
			unite(nodes, leader(nodes, u), v)
			nodes[u].occurrences++
			pairs = append(pairs, p)
		}
	}
	s.livePairs = pairs
	s.liveClauses = s.connect(s.liveClauses[:0], &s.clauses, c.clauses, false)
	s.liveGroups = s.connect(s.liveGroups[:0], &s.groups, c.groups, true)

	parts, idle = f.parts[:0], f.idle[:0]
	for _, v := range c.variables {
		if nodes[v].occurrences == 0 {
			if values[logic.Has(v)] == free {
				idle = append(idle, v)
			}
			continue
		}
		first := &nodes[leader(nodes, v)]
		if first.part < 0 {
			first.part, parts = int32(len(parts)), slices.Grow(parts, 1)[:len(parts)+1]
			p := &parts[first.part]
			*p = component{variables: p.variables[:0], clauses: p.clauses[:0], groups: p.groups[:0], pairs: p.pairs[:0]}
		}
		p := &parts[first.part]
		p.variables, p.size, nodes[v].part = append(p.variables, v), p.size+int(nodes[v].occurrences), first.part
	}
	for _, pair := range pairs {
		p := &parts[nodes[pair[0].Attribute()].part]
		p.pairs = append(p.pairs, pair)
	}
	for _, live := range s.liveClauses {
		p := &parts[nodes[live[1]].part]
		p.clauses = append(p.clauses, live[0])
	}
	for _, live := range s.liveGroups {
		p := &parts[nodes[live[1]].part]
		p.groups = append(p.groups, live[0])
	}
	for i := range parts {
		parts[i].branch = s.busiest(parts[i].variables)
	}
	f.parts, f.idle = parts, idle
	return parts, idle
}

// variablesPerOccurrence sets what a level of the decomposition is worth: one
// occurrence for so many variables. The larger a component, the more it gains from
// being cut rather than shrunk.
const variablesPerOccurrence = 2

func (s *Counter) busiest(variables []int32) (best int32) {
	most := int64(-1 << 63)
	for _, v := range variables {
		score := variablesPerOccurrence*int64(s.nodes[v].occurrences+s.nodes[v].rivals) - int64(len(variables))*int64(s.standings[v].level)
		if score > most {
			best, most = v, score
		}
	}
	return best
}

// key names what c says. Its variables tell which pairs, groups and untouched clauses it
// has, so only the other clauses are listed.
func (s *Counter) key(c *component) []byte {
	key, last := binary.AppendUvarint(s.keyBuffer[:0], uint64(len(c.variables))), int32(0)
	for _, v := range c.variables {
		key, last = binary.AppendUvarint(key, uint64(v-last)), v
	}
	last = 0
	for _, i := range c.clauses {
		if int(s.open[i]) < len(s.clauses.At(i)) {
			key, last = binary.AppendUvarint(key, uint64(i-last)), i
		}
	}
	s.keyBuffer = key
	return key
}

// problem returns c as clauses on its own variables.
func (s *Counter) problem(c *component) *pairwise.Problem {
	var p pairwise.Problem
	for i, v := range c.variables {
		s.nodes[v].part = int32(i)
		p.Weights = append(p.Weights, s.weights[logic.Has(v)], s.weights[logic.Lacks(v)])
	}
	literals := make([]literal, 0, c.size)
	add := func(clause ...literal) {
		start := len(literals)
		for _, l := range clause {
			literals = append(literals, logic.Has(s.nodes[l.Attribute()].part)|l&1)
		}
		p.Clauses = append(p.Clauses, literals[start:])
	}
	for _, pair := range c.pairs {
		add(pair[:]...)
	}
	for _, i := range c.clauses {
		add(s.freeOf(s.clauses.At(i))...)
	}
	for _, i := range c.groups {
		members := s.freeOf(s.groups.At(i))
		for k, a := range members {
			for _, b := range members[:k] {
				add(a.Not(), b.Not())
			}
		}
	}
	return &p
}
