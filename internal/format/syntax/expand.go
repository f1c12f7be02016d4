package syntax

// From a formula to rules.

import (
	"fmt"
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/system/work"
)

// Expansion invents no attributes, so it can grow exponentially.
const (
	MaxClauses     = 10000   // from one formula, not counting an outermost conjunction
	maxTextClauses = 1 << 20 // that the formulas of a text may add to one each
)

// addFormula appends the item that says what a formula does. One that has the form of a
// rule stays as it was written.
func (p *Parser) addFormula(root, from, to int) *Error {
	if rule, isFlat := p.asWritten(p.nodes[root]); isFlat {
		p.items = append(p.items, Item{Line: rule})
		return nil
	}
	item := Item{Line: source.Line{Kind: source.Rule}}
	for _, t := range p.tokens[from:to] {
		if t.kind == tName {
			item.Names = append(item.Names, source.Name{Text: t.name})
		}
	}
	err := p.addParts(&item, root)
	p.items = append(p.items, item)
	return err
}

func (p *Parser) addParts(item *Item, n int) *Error {
	formula := p.nodes[n]
	if rule, isFlat := p.asWritten(formula); isFlat {
		item.Parts = append(item.Parts, rule)
		return nil
	}
	if formula.kind != tAnd {
		return p.addClauses(item, n)
	}
	for part := formula.first; part != 0; part = p.nodes[part].next {
		if err := p.addParts(item, part); err != nil {
			return err
		}
	}
	return nil
}

func (p *Parser) asWritten(arrow node) (rule source.Line, isFlat bool) {
	if !arrow.kind.isArrow() {
		return rule, false
	}
	premise, isFlat := p.flatten(arrow.first)
	conclusion, isFlatToo := p.flatten(p.nodes[arrow.first].next)
	rule = source.Line{Kind: source.Rule, Premise: premise, Conclusion: conclusion}
	if arrow.kind == tIff {
		rule.Arrow = source.Equivalent
	} else if premise.Join == source.Any && len(premise.Names) == 0 {
		return rule, false
	}
	return rule, isFlat && isFlatToo
}

// side parses the tokens from one position up to another as one side of a rule.
func (p *Parser) side(from, to int) (source.Side, *Error) {
	root, err := p.formula(from, to)
	if err != nil {
		return source.Side{}, err
	}
	side, isFlat := p.flatten(root)
	if !isFlat {
		err = p.fail(p.tokens[from].at, "here names are joined all by commas or all by or", "put a name that looks like a formula in quotes")
	}
	return side, err
}

// flatten appends to p.names the literals of a formula that joins them all by "and" or all by "or".
func (p *Parser) flatten(n int) (side source.Side, isFlat bool) {
	first, junction := len(p.names), tEnd
	isFlat = p.nodes[n].kind.isConstant() || p.addLiterals(n, false, &junction)
	side.Names = p.names[first:len(p.names):len(p.names)]
	if junction == tOr || p.nodes[n].kind == tFalse {
		side.Join = source.Any
	}
	return side, isFlat
}

func (p *Parser) addLiterals(n int, negated bool, junction *kind) bool {
	switch formula := &p.nodes[n]; formula.kind {
	case tName:
		p.names = append(p.names, source.Name{Text: p.tokens[formula.token].name, Not: negated})
		return true
	case tNot:
		return p.addLiterals(formula.first, !negated, junction)
	case tUnknown:
		p.unknown = append(p.unknown, len(p.names))
		return !negated && p.nodes[formula.first].kind == tName && p.addLiterals(formula.first, false, junction)
	case tAnd, tOr:
		k := tOr
		if (formula.kind == tAnd) != negated {
			k = tAnd
		}
		isFlat := *junction == tEnd || *junction == k
		*junction = k
		for part := formula.first; isFlat && part != 0; part = p.nodes[part].next {
			isFlat = p.addLiterals(part, negated, junction)
		}
		return isFlat
	}
	return false
}

// addClauses gives an item a part for each clause of a formula's conjunctive normal form.
func (p *Parser) addClauses(item *Item, n int) *Error {
	e := expansion{p: p}
	e.mention(n)
	clauses := e.clauses(n, false)
	p.expanded += max(0, len(clauses)-1)
	if e.tooLarge || p.expanded > maxTextClauses {
		err := p.fail(p.tokens[p.nodes[n].token].at, fmt.Sprintf("the formula expands to too many rules: the limit is %d, and %d for a whole text", MaxClauses, maxTextClauses),
			"give a part of it a name of its own, as in x <-> a, b")
		err.Err = work.ErrLimit
		return err
	}
	all := make([]source.Name, e.names.Len())
	for a := range all {
		all[a].Text = e.names.Name(int32(a))
	}
	if len(clauses) == 0 { // it always holds
		item.Parts = append(item.Parts, source.Line{Kind: source.Rule, Premise: source.Side{Names: all}})
	}
	for _, c := range clauses {
		rule := source.Line{Kind: source.Rule}
		for _, l := range c {
			side := &rule.Conclusion
			if l.Negative() {
				side = &rule.Premise
			}
			side.Names = append(side.Names, all[l.Attribute()])
		}
		if len(rule.Conclusion.Names) != 1 {
			rule.Conclusion.Join = source.Any
		}
		item.Parts = append(item.Parts, rule)
	}
	if len(clauses) > 1 {
		p.note("expansion", "a nested formula became %d rules that say the same", len(clauses))
	}
	return nil
}

// An expansion distributes "or" over "and".
type expansion struct {
	p        *Parser
	names    names.Table
	steps    int
	tooLarge bool
}

// mention numbers the names of a formula in the order written.
func (e *expansion) mention(n int) {
	if formula := e.p.nodes[n]; formula.kind == tName {
		e.names.Add([]byte(e.p.tokens[formula.token].name))
	}
	for part := e.p.nodes[n].first; part != 0; part = e.p.nodes[part].next {
		e.mention(part)
	}
}

// spend counts work, so that equivalences inside equivalences end too.
func (e *expansion) spend(steps int) bool {
	e.steps += steps
	e.tooLarge = e.tooLarge || e.steps > 400*MaxClauses+100*len(e.p.nodes)
	return !e.tooLarge
}

// clauses returns those of a formula, or of its negation.
func (e *expansion) clauses(n int, negated bool) []logic.Clause {
	if !e.spend(1) {
		return nil
	}
	formula := e.p.nodes[n]
	left := formula.first
	right := e.p.nodes[left].next
	switch formula.kind {
	case tName:
		l := logic.Has(e.names.Lookup(e.p.tokens[formula.token].name))
		if negated {
			l = l.Not()
		}
		return []logic.Clause{{l}}
	case tTrue, tFalse:
		if (formula.kind == tTrue) == negated {
			return []logic.Clause{{}}
		}
		return nil
	case tNot:
		return e.clauses(left, !negated)
	case tImplies:
		if negated {
			return e.both(e.clauses(left, false), e.clauses(right, true))
		}
		return e.either(e.clauses(left, true), e.clauses(right, false))
	case tIff, tXor:
		holds, fails := e.clauses(left, false), e.clauses(left, true)
		for ; right != 0; right = e.p.nodes[right].next {
			yes, no := e.clauses(right, false), e.clauses(right, true)
			if formula.kind == tXor {
				yes, no = no, yes
			}
			holds, fails = e.both(e.either(fails, yes), e.either(holds, no)), e.both(e.either(holds, yes), e.either(fails, no))
		}
		if negated {
			return fails
		}
		return holds
	}
	if (formula.kind == tAnd) != negated {
		var all []logic.Clause
		for part := left; part != 0; part = e.p.nodes[part].next {
			all = append(all, e.clauses(part, negated)...)
		}
		return e.both(all, nil)
	}
	// The single clauses are joined first, which keeps a long one linear.
	all, single := []logic.Clause{{}}, logic.Clause{}
	for part := left; part != 0; part = e.p.nodes[part].next {
		if more := e.clauses(part, negated); len(more) == 1 {
			single = append(single, more[0]...)
		} else {
			all = e.either(all, more)
		}
	}
	return e.either(all, []logic.Clause{single})
}

// both returns the clauses of a and of b, without repeats.
func (e *expansion) both(a, b []logic.Clause) []logic.Clause {
	all := slices.Concat(a, b)
	slices.SortFunc(all, slices.Compare)
	all = slices.CompactFunc(all, slices.Equal)
	e.tooLarge = e.tooLarge || len(all) > MaxClauses
	if !e.spend(len(all)) {
		return nil
	}
	return all
}

// either returns clauses that hold where those of a or those of b do.
func (e *expansion) either(a, b []logic.Clause) (all []logic.Clause) {
	for _, c := range a {
		for _, d := range b {
			if !e.spend(1 + len(c) + len(d)) {
				return nil
			}
			if joined, needed := logic.NewClause(slices.Concat(c, d)...); needed {
				all = append(all, joined)
			}
		}
	}
	return e.both(all, nil)
}
