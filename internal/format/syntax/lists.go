package syntax

// Several rules and facts on a line: "a -> b; c", "F = {A -> B, B -> C}".

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/source"
)

// A span is the tokens of one formula.
type span struct {
	from, to int
	listed   bool // commas or braces show that it is a formula of its own
}

// rules parses the tokens as a list of formulas. title is the name that the line gives them.
func (p *Parser) rules(title string) *Error {
	from, to := 0, len(p.tokens)-1
	for to > from && p.tokens[to-1].kind == tSemicolon {
		to--
	}
	enclosed := p.encloses(from, to)
	if enclosed && p.isClauseSet(from+1, to-1) {
		p.readAsClauses(from+1, to-1)
	}
	enclosed = enclosed && p.tokens[from].foreign
	if enclosed {
		from, to = from+1, to-1
	}
	p.spans = p.spans[:0]
	depth, start := 0, from
	for i := from; i <= to; i++ {
		k := p.tokens[i].kind
		if i == to || depth == 0 && (k == tSemicolon || p.breaksAt(i)) {
			if err := p.split(start, i, enclosed, title); err != nil {
				return err
			}
			start = i + 1
		}
		depth += nesting(k)
	}
	if len(p.spans) == 0 && !enclosed {
		return p.unexpected(p.tokens[0].at)
	}
	for _, s := range p.spans {
		if err := p.rule(s, title); err != nil {
			return err
		}
	}
	return nil
}

// breaksAt reports whether token i is a line break that no operator bridges.
func (p *Parser) breaksAt(i int) bool {
	if p.tokens[i].kind != tNewline || !p.tokens[i-1].kind.endsOperand() {
		return false
	}
	next := p.tokens[i+1].kind
	return next.startsOperand() || next == tIf || next == tEnd
}

func nesting(k kind) int {
	switch k {
	case tOpen:
		return 1
	case tClose:
		return -1
	}
	return 0
}

// encloses reports whether a pair of brackets surrounds all these tokens.
func (p *Parser) encloses(from, to int) bool {
	depth := 0
	for i := from; i < to; i++ {
		depth += nesting(p.tokens[i].kind)
		if depth <= 0 {
			return i > from && i == to-1 && (p.text[p.tokens[from].at] == '{') == (p.text[p.tokens[i].at] == '}')
		}
	}
	return false
}

// isClauseSet recognizes the inside of {{¬a, b}, {a}}.
func (p *Parser) isClauseSet(from, to int) bool {
	depth := 0
	for _, t := range p.tokens[from:to] {
		isBrace := t.kind == tOpen && p.text[t.at] == '{'
		fits := isBrace || t.kind == tComma || t.kind == tNewline
		if depth > 0 {
			fits = t.kind != tOpen && !t.kind.isArrow() && !t.kind.isJunction()
		}
		if !fits {
			return false
		}
		depth += nesting(t.kind)
	}
	return slices.ContainsFunc(p.tokens[from:to], func(t token) bool { return t.kind == tNot })
}

func (p *Parser) readAsClauses(from, to int) {
	depth := 0
	for i := from; i < to; i++ {
		t := &p.tokens[i]
		depth += nesting(t.kind)
		switch {
		case t.kind == tComma && depth > 0:
			t.kind, t.foreign = tOr, true
		case t.kind == tOpen && p.tokens[i+1].kind == tClose: // the empty clause
			t.kind, p.tokens[i+1].kind = tFalse, tNewline
			depth--
		}
	}
	p.note("clauses", "each inner set was read as a clause, of whose members one holds")
}

// split finds the formulas between two semicolons. A comma may join names or
// separate formulas.
func (p *Parser) split(from, to int, enclosed bool, title string) *Error {
	p.arrows, p.commas = p.arrows[:0], p.commas[:0]
	depth, hasAnd, hasSigns, hasGroup, isEmpty := 0, false, false, false, true
	for i := from; i < to; i++ {
		t := &p.tokens[i]
		depth += nesting(t.kind)
		hasAnd = hasAnd || t.kind == tAnd
		hasSigns = hasSigns || t.foreign && (t.kind == tNot || t.kind.isJunction())
		hasGroup = hasGroup || t.kind == tGroup
		isEmpty = isEmpty && t.kind == tNewline
		if depth == 0 && t.kind.isArrow() {
			p.arrows = append(p.arrows, i)
		} else if depth == 0 && t.kind == tComma {
			p.commas = append(p.commas, i)
		}
	}
	if isEmpty {
		return nil
	}
	several := len(p.arrows) > 1
	mayBeList := len(p.commas) > 0 && !hasGroup
	if !mayBeList || !enclosed && !several && !hasSigns {
		p.spans = append(p.spans, span{from, to, enclosed && isKnowledge(title)})
		return nil
	}
	repeats := p.repeatsName(from, to, hasAnd)
	isSetOfFormulas := enclosed && (hasSigns || repeats || isKnowledge(title))
	switch { // in which cases no comma stands for "and"
	case isSetOfFormulas, hasAnd && (enclosed || several || repeats):
		return p.splitAtCommas(from, to)
	case hasSigns && len(p.arrows) == 0:
		if !isKnowledge(title) && !p.named && p.Use != InQuestion {
			p.warn("commas list", `the formulas between these commas were read as facts that all hold; put -> before them to be sure, or write "or" in a clause`)
		}
		return p.splitAtCommas(from, to)
	}
	for i := 1; i < len(p.arrows); i++ {
		comma, err := p.boundary(p.arrows[i-1], p.arrows[i])
		if err != nil {
			return err
		}
		if comma > 0 {
			p.doubtCommas(comma, title)
			p.spans = append(p.spans, span{from: from, to: comma})
			from = comma + 1
		}
	}
	p.spans = append(p.spans, span{from: from, to: to})
	return nil
}

func (p *Parser) splitAtCommas(from, to int) *Error {
	spaced := slices.ContainsFunc(p.commas, p.isSpacedComma)
	for _, comma := range p.commas {
		if !spaced || p.isSpacedComma(comma) {
			p.spans = append(p.spans, span{from, comma, true})
			from = comma + 1
		}
	}
	if from < to && (p.tokens[from].kind != tNewline || from+1 < to) {
		p.spans = append(p.spans, span{from, to, true})
	}
	return nil
}

func (p *Parser) isSpacedComma(i int) bool { return p.spaceAt(p.tokens[i].end) }

// isKnowledge reports whether title names a list of formulas, not of dependencies.
func isKnowledge(title string) bool {
	return isAmong(title, " kb γ δ fact facts given premise premises axioms assumptions ")
}

// repeatsName reports whether the first premise would name something twice, as in "p, p -> q",
// or, if afterArrow is set, whether the end repeats a name, as in "p & q -> r, p".
func (p *Parser) repeatsName(from, to int, afterArrow bool) bool {
	const most = 64
	tokens := p.tokens[from:min(to, from+most)]
	for i, t := range tokens {
		inPremise := len(p.arrows) == 0 || from+i < p.arrows[0]
		isAppended := len(p.arrows) == 1 && i > 0 && tokens[i-1].kind == tComma
		counts := inPremise || isAppended && afterArrow
		if t.kind == tName && counts && slices.ContainsFunc(tokens[:i], func(u token) bool { return u.name == t.name }) {
			return true
		}
	}
	return false
}

// boundary returns the comma that ends a rule between two arrows, or 0 if there is none.
func (p *Parser) boundary(left, right int) (int, *Error) {
	from, _ := slices.BinarySearch(p.commas, left)
	to, _ := slices.BinarySearch(p.commas, right)
	commas, found, spaced := p.commas[from:to], 0, 0
	for _, comma := range slices.Backward(commas) {
		if p.tokens[comma+1].kind == tNewline || p.tokens[comma+1].kind == tIf {
			return comma, nil
		}
		if p.isSpacedComma(comma) || len(commas) == 1 {
			found = comma
			spaced++
		}
	}
	if len(commas) > 0 && spaced != 1 {
		between := strings.TrimSpace(p.text[p.tokens[left].end:p.tokens[right].at])
		return 0, p.fail(p.tokens[left].end, fmt.Sprintf("in %q, it is not clear where one rule ends and the next begins", Excerpt(between)), "put a semicolon between rules")
	}
	return found, nil
}

// doubtCommas warns if a comma like the one between two rules stands before the first
// arrow or after the last, where it may set off a fact.
func (p *Parser) doubtCommas(boundary int, title string) {
	if strings.HasPrefix(title, "F") || p.Letters || p.tokens[boundary+1].kind == tNewline {
		return
	}
	for _, comma := range [...]int{p.commas[0], p.commas[len(p.commas)-1]} {
		if (comma < p.arrows[0] || comma > p.arrows[len(p.arrows)-1]) && p.isSpacedComma(comma) == p.isSpacedComma(boundary) {
			p.warn("commas", "commas separate both rules and names, and %q was read as part of a side; put semicolons between rules and facts",
				Excerpt(p.text[p.tokens[max(0, comma-1)].at:p.tokens[comma+1].end]))
		}
	}
}

// rule parses one formula, and appends its rules.
func (p *Parser) rule(s span, title string) *Error {
	depth := 0
	for i := s.from; i < s.to; i++ {
		if k := p.tokens[i].kind; depth == 0 && (k == tDenies || k == tGroup) {
			return p.flatRule(s, i)
		}
		depth += nesting(p.tokens[i].kind)
	}
	root, err := p.formula(s.from, s.to)
	if err != nil {
		return err
	}
	formula := p.nodes[root]
	if premise := p.nodes[formula.first]; formula.kind == tImplies && premise.kind == tFalse {
		t := &p.tokens[premise.token]
		return p.fail(t.at, "false can only be a conclusion", fmt.Sprintf(`write "%s" in quotes for an attribute of that name`, p.spelt(t)))
	}
	if i := slices.IndexFunc(p.tokens[s.from:s.to], func(t token) bool { return t.kind == tIf }); i >= 0 && formula.kind != tImplies && i <= 1 {
		return p.fail(p.tokens[s.from+i].at, "this if has no then", "")
	}
	if !formula.kind.isArrow() {
		if err := p.checkBare(s, title); err != nil {
			return err
		}
	}
	return p.addFormula(root, s.from, s.to)
}

// flatRule parses a non-implication or a rule with a group, whose sides cannot be nested.
// The crossed arrow or the words of the group are at the given token.
func (p *Parser) flatRule(s span, at int) (err *Error) {
	rule, isGroup, premiseEnd := source.Line{Kind: source.Rule, Arrow: source.DoesNotImply}, p.tokens[at].kind == tGroup, at
	if isGroup {
		if rule.Arrow = source.Implies; at > s.from && p.tokens[at-1].kind != tImplies {
			return p.misplacedGroup(at)
		}
		premiseEnd--
	}
	if premiseEnd > s.from {
		rule.Premise, err = p.side(s.from, premiseEnd)
	}
	if err == nil {
		rule.Conclusion, err = p.side(at+1, s.to)
	}
	switch {
	case err != nil:
		return err
	case !isGroup && !source.IsNonImplication(rule.Premise, rule.Conclusion):
		return p.fail(p.tokens[at].at, "a non-implication has no or in its premise, and no comma in its conclusion", "give each case a line of its own")
	case isGroup && (rule.Conclusion.Join == source.Any || len(rule.Conclusion.Names) == 0):
		return p.misplacedGroup(at)
	case isGroup && p.text[p.tokens[at].at]|0x20 == 'e':
		rule.Conclusion.Join = source.ExactlyOne
	case isGroup:
		rule.Conclusion.Join = source.AtMostOne
	}
	p.items = append(p.items, Item{Line: rule})
	return nil
}

// checkBare refuses a formula without an arrow, unless the text shows that it is meant
// as one. It could as well be a heading, a list of attributes or a rule cut short.
func (p *Parser) checkBare(s span, title string) *Error {
	var unruled *token
	hasSign, hasWord, isList, isFormal, names := false, false, false, true, 0
	for i := s.from; i < s.to; i++ {
		switch t := &p.tokens[i]; {
		case t.kind.isArrow():
			return nil
		case t.kind == tNot || t.kind.isJunction():
			hasSign, hasWord = hasSign || !t.isWord, hasWord || t.isWord
		case t.kind == tComma || t.kind == tOpen && p.text[t.at] == '{':
			isList = true
		case t.kind == tName:
			if names++; !hasSign && !p.isRuled(t.name) {
				unruled, isFormal = t, isFormal && (!t.bare || isShort(t.name))
			}
		}
	}
	first, single := &p.tokens[s.from], names == 1 && !hasWord && !isList
	isSet, isQuestion := isList && p.text[first.at] == '{', p.Use == InQuestion && names == 1 && len(p.spans) == 1
	isHeaded := title != "" && !isKnowledge(title) && !p.named && !isDigit(title[len(title)-1]) // as in "Key: a"
	written := Excerpt(strings.TrimSpace(p.text[first.at:p.tokens[s.to].at]))
	refusal := func() *Error {
		fix := "write a rule as a, b -> c and a fact as -> c, and put # before a remark"
		if isList {
			fix = "write a rule as a, b -> c, facts as -> a, b, and a list of the attributes as attributes: a, b"
		} else if hasWord {
			fix = "write a fact or a clause as -> " + written
		}
		return p.fail(p.tokens[s.to].at, fmt.Sprintf("a rule needs an arrow, and %q has none", written), fix)
	}
	switch {
	case isHeaded && !hasSign:
		return refusal()
	case s.listed || isKnowledge(title):
	case isQuestion, hasSign && !isSet, hasWord && !isList && isFormal:
		return nil
	case !single:
		return refusal()
	case p.survey().junctions && isShort(first.name):
	case !p.hasFacts() && !(p.survey().terms && strings.Contains(first.name, "(")):
		return refusal()
	case unruled != nil && len(p.spans) == 1 && p.tokens[s.to].kind != tSemicolon:
		p.warn("fact", "%s stands alone and in no rule, and was read as a fact; write -> before a fact, and # before a heading", Excerpt(p.spelt(unruled)))
	}
	if !hasSign {
		p.note("fact", "a name without an arrow, such as %s, was read as a fact", written)
	}
	return nil
}

// hasFacts reports whether a name that stands alone in the text is in a rule too.
func (p *Parser) hasFacts() bool {
	e := p.survey()
	at := slices.IndexFunc(e.facts, func(name string) bool { return e.uses[name]&ruled != 0 || p.Use == InFile && p.IsKnown(name) })
	if at >= 0 {
		e.facts = e.facts[at:] // so that the next search ends at once
	}
	return at >= 0
}
