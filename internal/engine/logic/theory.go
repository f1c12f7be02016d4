package logic

// A theory is the clauses of all its sources, and for each literal the clauses in
// which it occurs. Nearly all clauses that people write have two or three
// literals. An occurrence in such a clause carries the other literals with it, so
// that propagation reads one array and writes nothing, and all goroutines share it.

import (
	"math"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/lists"
	"github.com/kbase/kbase/internal/system/work"
)

// none stands where there is no literal, clause, source or step.
const none = -1

// shortClause is the most literals that an occurrence can stand for.
const shortClause = 3

// A Dual is a statement that holds because the source Of does, and that is removed
// with it.
type Dual struct {
	Statement
	Of int32
}

// A List is the rules of a [Theory].
type List interface {
	Len() int
	Statement(i int) Statement

	// Plain is [Statement.Plain] of rule i, which a list may have at hand.
	Plain(i int) (engine.Rule, bool)
}

// Statements is the simplest [List].
type Statements []Statement

func (l Statements) Len() int                        { return len(l) }
func (l Statements) Statement(i int) Statement       { return l[i] }
func (l Statements) Plain(i int) (engine.Rule, bool) { return l[i].Plain() }

// A Theory is a list of sources: its rules, and then their duals. It never changes,
// so any number of goroutines may use it.
type Theory struct {
	attributes int
	list       List
	ruleCount  int
	duals      []Dual
	dualsOf    map[int32][]int32 // the sources that go with a rule

	firstClause []int32 // by source, and one more
	sourceOf    []int32 // by clause
	clauses     lists.Packed[Literal]
	units       []int32 // the clauses of at most one literal
	long        []int32 // those of more than shortClause

	occurrences lists.Packed[occurrence] // by literal; those in long clauses come last

	exclusions     []numberedExclusion
	exclusionIndex []int32                    // by clause, or nil without any exclusion
	exclusionUses  lists.Packed[exclusionUse] // by literal

	binary       bool // no clause has more than two literals
	horn         bool
	disjunctions lists.Packed[int32] // the clauses that are not Horn, by each attribute that they negate
	positive     []int32             // those of them that can be broken while every attribute is false
}

// An occurrence of a literal in a clause names the clause's other literals. In a
// clause of two the second is none, and in a long one both are.
type occurrence struct {
	clause        int32
	first, second Literal
}

// TheoryOf indexes the sources in time linear in the size of their clauses. It
// keeps its arguments, which must not change afterwards.
func TheoryOf(job *work.Job, attributes int, rules List, duals []Dual) *Theory {
	t := &Theory{attributes: attributes, list: rules, ruleCount: rules.Len(), duals: duals, binary: true}
	t.reserve(job)
	for source := range int32(t.Sources()) {
		job.Check()
		if r, plain := t.plain(source); plain {
			t.addRule(r)
		} else {
			t.addStatement(t.Statement(source))
		}
		t.firstClause = append(t.firstClause, t.clauseCount())
	}
	t.dualsOf = make(map[int32][]int32, len(duals))
	for i, d := range duals {
		t.dualsOf[d.Of] = append(t.dualsOf[d.Of], int32(t.rules()+i))
	}
	t.index(job)
	return t
}

// reserve makes room for the clauses. A rule has a clause for each conclusion, and
// each repeats the premise, so they can be far larger than the rules.
func (t *Theory) reserve(job *work.Job) {
	var clauses, literals int64
	count := func(premise, conclusion int, anyPremise, anyConclusion bool) {
		n, size := int64(1), int64(0)
		if anyPremise {
			n, size = int64(premise), 1
		} else {
			size = int64(premise)
		}
		if anyConclusion {
			size += int64(conclusion)
		} else {
			n, size = n*int64(conclusion), size+1
		}
		clauses += n
		literals += n * size
	}
	for source := range int32(t.Sources()) {
		if r, plain := t.plain(source); plain {
			count(len(r.Premise), len(r.Conclusion), false, r.Constraint)
			continue
		}
		for _, s := range t.Statement(source).directions() {
			s.Conclusion.Any = s.Conclusion.Any || s.Group != 0
			count(len(s.Premise.Literals), len(s.Conclusion.Literals), s.Premise.Any, s.Conclusion.Any)
		}
	}
	if literals+clauses > math.MaxInt32/4 {
		job.Refuse("the rules come to %d literals as clauses, and the limit is %d", literals, math.MaxInt32/4)
	}
	if bytes := 16*literals + 8*clauses; bytes > 1<<20 {
		job.Reserve(bytes)
	}
	t.firstClause = make([]int32, 1, t.Sources()+1)
	t.sourceOf = make([]int32, 0, clauses)
	t.clauses = lists.Packed[Literal]{Bounds: make([]int32, 1, clauses+1), Items: make([]Literal, 0, literals)}
}

func (t *Theory) addRule(r engine.Rule) {
	negate := func(attributes engine.Set) {
		for _, a := range attributes {
			t.clauses.Items = append(t.clauses.Items, Lacks(a))
		}
	}
	if r.Constraint {
		negate(r.Premise)
		t.endClause()
	}
	for _, b := range r.Conclusion {
		if at, trivial := slices.BinarySearch(r.Premise, b); !trivial {
			negate(r.Premise[:at])
			t.clauses.Items = append(t.clauses.Items, Has(b))
			negate(r.Premise[at:])
			t.endClause()
		}
	}
}

func (t *Theory) addStatement(s Statement) {
	clauses, exclusions := s.Compact()
	for _, c := range clauses {
		t.clauses.Items = append(t.clauses.Items, c...)
		t.endClause()
	}
	for _, x := range exclusions {
		t.exclusions = append(t.exclusions, numberedExclusion{x, t.clauseCount()})
		t.endClause()
	}
}

// endClause makes a clause of the literals appended since the last one.
func (t *Theory) endClause() {
	t.clauses.Bounds = append(t.clauses.Bounds, int32(len(t.clauses.Items)))
	t.sourceOf = append(t.sourceOf, int32(len(t.firstClause)-1))
}

func (t *Theory) index(job *work.Job) {
	t.indexExclusions()
	var disjunctions []int32
	for c := range t.clauseCount() {
		if index := t.exclusionAt(c); index != none {
			if t.binary = false; !t.exclusions[index].Horn() {
				t.positive, disjunctions = append(t.positive, c), append(disjunctions, c)
			}
			continue
		}
		clause := t.clauses.At(c)
		t.binary = t.binary && len(clause) <= 2
		if len(clause) <= 1 {
			t.units = append(t.units, c)
		} else if len(clause) > shortClause {
			t.long = append(t.long, c)
		}
		if n := positives(clause); n > 1 {
			if disjunctions = append(disjunctions, c); n == len(clause) {
				t.positive = append(t.positive, c)
			}
		}
	}
	t.occurrences = lists.Gather(2*t.attributes, func(yield func(int32, occurrence) bool) {
		for c := range t.clauseCount() {
			job.Check()
			switch l := t.clauses.At(c); len(l) {
			case 2:
				yield(int32(l[0]), occurrence{c, l[1], none})
				yield(int32(l[1]), occurrence{c, l[0], none})
			case 3:
				yield(int32(l[0]), occurrence{c, l[1], l[2]})
				yield(int32(l[1]), occurrence{c, l[0], l[2]})
				yield(int32(l[2]), occurrence{c, l[0], l[1]})
			}
		}
		for _, c := range t.long {
			for _, l := range t.clauses.At(c) {
				yield(int32(l), occurrence{c, none, none})
			}
		}
	})
	t.horn = len(disjunctions) == 0
	if t.horn {
		return
	}
	t.disjunctions = lists.Gather(t.attributes, func(yield func(int32, int32) bool) {
		for _, c := range disjunctions {
			literals := t.clauses.At(c)
			if index := t.exclusionAt(c); index != none {
				literals = slices.Concat(t.exclusions[index].Unless, t.exclusions[index].Spared)
			}
			for _, l := range literals {
				if l.Negative() {
					yield(l.Attribute(), c)
				}
			}
		}
	})
}

// Attributes returns the size of the universe.
func (t *Theory) Attributes() int { return t.attributes }

// Sources returns the number of sources.
func (t *Theory) Sources() int { return t.rules() + len(t.duals) }

// Horn reports whether no clause has several positive literals.
func (t *Theory) Horn() bool { return t.horn }

// Statement returns what a source says.
func (t *Theory) Statement(source int32) Statement {
	if int(source) < t.rules() {
		return t.list.Statement(int(source))
	}
	return t.duals[int(source)-t.rules()].Statement
}

// plain spares a large base of plain rules a copy of each.
func (t *Theory) plain(source int32) (engine.Rule, bool) {
	if int(source) < t.rules() {
		return t.list.Plain(int(source))
	}
	return engine.Rule{}, false
}

// Rule returns the source itself or, if it is a dual, the source that it goes with.
func (t *Theory) Rule(source int32) (rule int32, dual bool) {
	if int(source) < t.rules() {
		return source, false
	}
	return t.duals[int(source)-t.rules()].Of, true
}

func (t *Theory) rules() int { return t.ruleCount }

func (t *Theory) clauseCount() int32 { return int32(len(t.sourceOf)) }

// said returns what a clause or an exclusion says. Whatever breaks it has the premise.
func (t *Theory) said(c int32) Statement {
	if index := t.exclusionAt(c); index != none {
		return t.exclusions[index].Statement()
	}
	return Statement{Premise: Side{t.clauses.At(c), true}.Not(), Conclusion: Side{Any: true}}
}

// ruleOf returns the rule that a clause stands and falls with.
func (t *Theory) ruleOf(clause int32) int32 {
	rule, _ := t.Rule(t.sourceOf[clause])
	return rule
}

// appendClauses appends the clauses of the sources to dst.
func (t *Theory) appendClauses(dst []int32, sources ...int32) []int32 {
	for _, source := range sources {
		for c := t.firstClause[source]; c < t.firstClause[source+1]; c++ {
			dst = append(dst, c)
		}
	}
	return dst
}

// appendRule appends the clauses of a rule and of its duals to dst.
func (t *Theory) appendRule(dst []int32, rule int32) []int32 {
	dst = t.appendClauses(dst, rule)
	if len(t.duals) > 0 {
		dst = t.appendClauses(dst, t.dualsOf[rule]...)
	}
	return dst
}

// backwards reports whether a source that gives l does so by contraposition.
func (t *Theory) backwards(source int32, l Literal) bool {
	if _, plain := t.plain(source); plain {
		return l.Negative()
	}
	return t.Statement(source).Backwards(l)
}
