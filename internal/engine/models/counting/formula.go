package counting

// What is counted: clauses, and groups of literals of which at most one holds. All else
// is said with helper variables. Each of those is defined by the others, so they do not
// change the number of models.

import (
	"math/bits"
	"slices"

	"github.com/kbase/kbase/internal/engine/lists"
	"github.com/kbase/kbase/internal/engine/logic"
)

// A literal is about a variable. Variable 0 is always true, attribute a is variable
// a + 1, and the helpers follow.
type literal = logic.Literal

const always, never literal = 0, 1

// A Formula collects what the models must satisfy.
type Formula struct {
	attributes, variables int32

	impossible bool
	units      []literal
	pairs      [][2]literal          // the clauses of two literals
	clauses    lists.Packed[literal] // the longer ones
	groups     lists.Packed[literal]
	excused    []excusedGroup // until settleGroups

	helpers map[[2]literal]literal // by the two literals of which each says that one holds
	trees   [][]span               // of the long groups

	unless, then, scratch []literal
}

// An excusedGroup is a group with a premise. Its excuse holds exactly if the premise fails.
type excusedGroup struct {
	excuse  literal
	members []literal
	exact   bool // one of them must hold
}

// A span is a variable of a group's tree, and how many members lie below it.
type span struct{ variable, members int32 }

// NewFormula returns a formula that every set of so many attributes satisfies.
func NewFormula(attributes int) *Formula {
	return &Formula{attributes: int32(attributes), variables: int32(attributes) + 1}
}

func ofAttribute(l logic.Literal) literal { return l + 2 }

// Add asks for what s says, at a cost in proportion to its length.
func (f *Formula) Add(s logic.Statement) {
	f.imply(s)
	if s.Both {
		f.imply(s.Converse())
	}
}

// maxRepeats is how many literals the clauses of a statement may repeat before a helper
// stands for its premise.
var maxRepeats = 16

func (f *Formula) imply(s logic.Statement) {
	unless, then := f.unless[:0], f.then[:0]
	for _, l := range s.Premise.Literals {
		unless = append(unless, ofAttribute(l).Not())
	}
	for _, l := range s.Conclusion.Literals {
		then = append(then, ofAttribute(l))
	}
	f.unless, f.then = unless, then
	repeats := (len(unless) - 1) * (len(then) - 1)
	switch {
	case s.Premise.Any && (repeats > maxRepeats || s.Group != 0):
		for i := range unless {
			unless[i] = unless[i].Not()
		}
		f.conclude(s, []literal{f.anyOf(unless).Not()}, then)
	case s.Premise.Any:
		for i := range unless {
			f.conclude(s, unless[i:i+1], then)
		}
	case !s.Conclusion.Any && s.Group == 0 && repeats > maxRepeats:
		f.conclude(s, []literal{f.anyOf(unless)}, then)
	default:
		f.conclude(s, unless, then)
	}
}

// conclude adds that the conclusion of s holds, or else one of unless. then has the
// conclusion's literals in the formula's numbering.
func (f *Formula) conclude(s logic.Statement, unless, then []literal) {
	either := func(then ...literal) {
		f.scratch = append(append(f.scratch[:0], unless...), then...)
		f.clause(f.scratch...)
	}
	switch {
	case s.Group != 0:
		f.excused = append(f.excused, excusedGroup{f.anyOf(unless), slices.Clone(then), s.Group == logic.ExactlyOne})
	case s.Conclusion.Any:
		either(then...)
	default:
		for _, l := range then {
			either(l)
		}
	}
}

// settleGroups drops the excuse of each group that holds anyway where it is excused, as
// when its members all imply its premise. Each other one becomes a tree of helpers.
func (f *Formula) settleGroups() {
	if len(f.excused) == 0 {
		return
	}
	a := newAssignment(f)
	if a == nil {
		return
	}
	limit, mark := a.allowance(), len(a.trail)
	possible := func(l literal) bool { return a.values[l] != no }
	unexcused := make([]bool, len(f.excused))
	for i, g := range f.excused {
		unexcused[i] = g.excuse == never || a.effort < limit && !(a.assign(g.excuse) && slices.ContainsFunc(g.members, possible))
		a.undo(mark)
	}
	for i, g := range f.excused {
		if unexcused[i] {
			f.group(slices.Clone(g.members))
		} else {
			g.members = []literal{f.groupTree(g.members, g.excuse)}
		}
		if g.exact {
			f.clause(append(g.members, g.excuse)...)
		}
	}
}

// clause adds a clause, whose literals it may reorder.
func (f *Formula) clause(literals ...literal) {
	c, needed := logic.NewClause(literals...)
	if !needed || len(c) > 0 && c[0] == always {
		return
	}
	if len(c) > 0 && c[0] == never {
		c = c[1:]
	}
	switch len(c) {
	case 0:
		f.impossible = true
	case 1:
		f.units = append(f.units, c[0])
	case 2:
		f.pairs = append(f.pairs, [2]literal(c))
	default:
		f.clauses.Add(c)
	}
}

// group adds a group, whose members it may overwrite. One that comes twice counts twice.
func (f *Formula) group(members []literal) {
	slices.Sort(members)
	kept := members[:0]
	for i, l := range members {
		next := never
		if i+1 < len(members) {
			next = members[i+1]
		}
		switch {
		case l == never:
		case l == always || l == next.Not(): // one of the members holds for sure
			if l != always {
				i++
			}
			for _, other := range slices.Concat(kept, members[i+1:]) {
				f.clause(other.Not())
			}
			return
		case l == next:
			f.clause(l.Not())
		default:
			kept = append(kept, l)
		}
	}
	if len(kept) == 2 {
		f.clause(kept[0].Not(), kept[1].Not())
	} else if len(kept) > 2 {
		f.groups.Add(kept)
	}
}

// anyOf returns a literal that holds exactly if one of the literals does.
func (f *Formula) anyOf(literals []literal) literal {
	switch len(literals) {
	case 0:
		return never
	case 1:
		return literals[0]
	}
	helper := logic.Has(f.variables)
	f.variables++
	for _, l := range literals {
		f.clause(l.Not(), helper)
	}
	f.clause(append(slices.Clone(literals), helper.Not())...)
	return helper
}

// pairOff is anyOf by a binary tree of helpers. It sorts the literals, and calls joined
// with the two branches of each fork and the number of literals below it. It forks at the
// highest bit in which the literals differ, so that lists with nearly the same literals,
// such as a group and the clause that asks for one of its members, share their helpers.
func (f *Formula) pairOff(literals []literal, joined func(a, b literal, below int)) literal {
	if f.helpers == nil {
		f.helpers = map[[2]literal]literal{}
	}
	var tree func([]literal) literal
	tree = func(part []literal) literal {
		if len(part) == 1 {
			return part[0]
		}
		first, last, middle := part[0], part[len(part)-1], 1
		if first != last {
			low := bits.Len32(uint32(first^last)) - 1
			middle, _ = slices.BinarySearch(part, last>>low<<low)
		}
		fork := [2]literal{tree(part[:middle]), tree(part[middle:])}
		joined(fork[0], fork[1], len(part))
		if f.helpers[fork] == 0 {
			f.helpers[fork] = f.anyOf(fork[:])
		}
		return f.helpers[fork]
	}
	if slices.Sort(literals); len(literals) == 0 {
		return never
	}
	return tree(literals)
}

// groupTree adds a group as a tree of helpers, and returns the root.
func (f *Formula) groupTree(members []literal, excuse literal) literal {
	tree := []span{{excuse.Attribute(), int32(len(members)) + 1}}
	root := f.pairOff(members, func(a, b literal, below int) {
		f.clause(excuse, a.Not(), b.Not())
		tree = append(tree, span{a.Attribute(), int32(below)}, span{b.Attribute(), int32(below)})
	})
	if len(members) > maxList/8 {
		f.trees = append(f.trees, tree)
	}
	return root
}

// maxList is the length of a clause or group beyond which the search gets a tree of
// helpers, which it can cut in halves. Deciding the literals one by one is quadratic.
var maxList = 128

// shorten replaces the long clauses and groups by trees.
func (f *Formula) shorten() {
	clauses, groups := f.clauses, f.groups
	f.clauses, f.groups = lists.Packed[literal]{}, lists.Packed[literal]{}
	for _, members := range groups.All() {
		if len(members) <= maxList {
			f.groups.Add(members)
		} else {
			f.groupTree(members, never)
		}
	}
	for _, c := range clauses.All() {
		if len(c) <= maxList {
			f.clauses.Add(c)
		} else {
			f.clause(f.pairOff(c, func(_, _ literal, _ int) {}))
		}
	}
}
