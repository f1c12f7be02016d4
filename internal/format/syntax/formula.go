package syntax

// The precedence parser. From the loosest to the tightest, the operators are: an arrow,
// a comma, or, xor, and, a mere space, not. Arrows do not chain.

import (
	"fmt"
	"strings"
)

// A node is a part of a formula. Nodes refer to each other by position in Parser.nodes.
type node struct {
	kind        kind // tAnd stands for commas and spaces too
	token       int  // its name, or its first operator
	first, next int  // its first operand, and the next one of its parent; 0 for none
	level       int  // of its operator; 0 for a name, and in brackets
}

const (
	arrowLevel = 1 + iota
	commaLevel
	orLevel
	xorLevel
	andLevel
	spaceLevel
	notLevel

	maxNesting = 200
)

// levelOf returns how tightly a token binds when it follows an operand, and 0 if it ends the formula.
func levelOf(k kind) int {
	switch {
	case k == tComma:
		return commaLevel
	case k.isArrow():
		return arrowLevel
	case k == tOr:
		return orLevel
	case k == tXor:
		return xorLevel
	case k == tAnd:
		return andLevel
	case k.startsOperand():
		return spaceLevel
	}
	return 0
}

// formula parses the tokens from one position up to another.
func (p *Parser) formula(from, to int) (int, *Error) {
	p.nodes, p.next, p.limit, p.depth = append(p.nodes[:0], node{}), from, to, 0
	root, err := p.expression(arrowLevel)
	if err == nil && p.peek() != tEnd {
		err = p.unexpected(p.position())
	}
	return root, err
}

func (p *Parser) peek() kind {
	for p.next < p.limit && p.tokens[p.next].kind == tNewline {
		p.next++
	}
	if p.next == p.limit {
		return tEnd
	}
	return p.tokens[p.next].kind
}

func (p *Parser) position() int { return p.tokens[p.next].at }

func (p *Parser) newNode(n node) int {
	p.nodes = append(p.nodes, n)
	return len(p.nodes) - 1
}

// expression parses operands that are joined by operators of at least the given level.
func (p *Parser) expression(least int) (int, *Error) {
	if least == arrowLevel && p.peek() == tIf {
		p.next++
	}
	p.peek()
	from := p.next
	left, err := p.operand(least)
	for err == nil {
		level := levelOf(p.peek())
		switch {
		case level < least:
			return left, nil
		case level == arrowLevel:
			return p.implication(left)
		}
		left, err = p.list(left, level, from)
	}
	return 0, err
}

// list parses the further operands of one operator. Its first starts at the token from.
func (p *Parser) list(first, level, from int) (int, *Error) {
	k := p.peek()
	if level == commaLevel || level == spaceLevel {
		k = tAnd
	}
	list := p.newNode(node{kind: k, token: p.next, first: first, level: level})
	for last := first; levelOf(p.peek()) == level; {
		if level != spaceLevel {
			p.next++
		}
		operand, err := p.expression(level + 1)
		if err != nil {
			return 0, err
		}
		p.nodes[last].next, last = operand, operand
	}
	for n := first; n != 0; n = p.nodes[n].next {
		if err := p.checkOperand(&p.nodes[n], level, from, n == first); err != nil {
			return 0, err
		}
	}
	return list, nil
}

// checkOperand refuses what people read in different ways.
func (p *Parser) checkOperand(n *node, level, from int, isFirst bool) *Error {
	t := &p.tokens[n.token]
	isOddWord := t.bare && (isConnective(t.name) || isFirst && isLabel(t.name))
	switch {
	case n.kind.isConstant() && t.kind == n.kind && (level == commaLevel || level == spaceLevel):
		return p.fail(t.at, fmt.Sprintf("%s must be a whole side", p.spelt(t)), fmt.Sprintf(`write "%s" in quotes for an attribute of that name`, p.spelt(t)))
	case level == commaLevel && (n.level == orLevel || n.level == xorLevel):
		return p.fail(t.at, "a side is joined all by commas or all by or", "put the part with or in parentheses")
	case level == commaLevel && n.level == spaceLevel && !p.Letters:
		return p.ambiguous(from)
	case level != spaceLevel:
	case isOddWord || !isFirst && t.isWord:
		return p.fail(t.at, fmt.Sprintf("%s does not look like a name", Excerpt(p.spelt(t))),
			"a side is a list of attributes that hold together: separate them by commas, and put odd names in quotes")
	case t.isWord && n.level == notLevel:
		return p.fail(t.at, "it is not clear how many words "+p.spelt(t)+" negates", "separate names by commas, and put a name with spaces in quotes")
	case p.Letters:
	case n.level == 0 && n.kind != tName, !isFirst && n.kind == tName && p.tokens[n.token-1].kind == tOpen:
		return p.fail(t.at, "an operator is missing beside these brackets", "put a name that has brackets in quotes")
	}
	return nil
}

// ambiguous refuses a side that mixes commas and spaces, and shows both readings.
func (p *Parser) ambiguous(from int) *Error {
	var apart, joined []Literal
	negated, continues := false, false
	for _, t := range p.tokens[from:p.next] {
		if t.kind == tName {
			apart = append(apart, Literal{Name: t.name, Not: negated})
			if continues {
				joined[len(joined)-1].Name += " " + t.name
			} else {
				joined = append(joined, apart[len(apart)-1])
			}
		}
		negated, continues = t.kind == tNot, t.kind == tName
	}
	start := p.tokens[from].at
	written := strings.TrimSpace(p.text[start:p.position()])
	return p.fail(start, fmt.Sprintf("%s mixes commas and spaces, so it is ambiguous", Excerpt(written)),
		fmt.Sprintf("write either %s or %s", Excerpt(FormatLiterals(joined)), Excerpt(FormatLiterals(apart))))
}

func (p *Parser) implication(left int) (int, *Error) {
	k, arrow := p.peek(), p.next
	t := &p.tokens[arrow]
	if p.place != inRule {
		return 0, p.fail(t.at, "an arrow in a set of attributes", "put a name that has one in quotes")
	}
	if k == tDenies {
		return 0, p.fail(t.at, "a non-implication cannot be a part of a formula", "give it a line of its own")
	}
	p.next++
	if next := p.peek(); next == tEnd || next == tClose {
		return 0, p.fail(p.position(), "nothing follows the arrow", "write a conclusion, false for a constraint, or {} for none")
	}
	right, err := p.expression(commaLevel)
	switch {
	case err != nil:
		return 0, err
	case p.spelt(t) == "==" && (p.depth > 0 || p.peek().isArrow() || isNumber(p.tokens[arrow+1].name)):
		return 0, p.fail(t.at, "== may compare a value here, or mean an equivalence", "write <-> for an equivalence, and put a comparison in quotes")
	case p.peek().isArrow():
		return 0, p.fail(p.position(), "a second arrow", "write one rule a line, or put the inner rule in parentheses")
	case k == tImplied:
		k, left, right = tImplies, right, left
	}
	p.nodes[left].next = right
	return p.newNode(node{kind: k, token: arrow, first: left, level: arrowLevel}), nil
}

// operand parses a name, a truth value, a negation or a formula in brackets.
func (p *Parser) operand(least int) (int, *Error) {
	k, at := p.peek(), p.next
	switch {
	case k == tName || k.isConstant():
		p.next++
		return p.newNode(node{kind: k, token: at}), nil
	case k == tImplies && least == arrowLevel: // a fact
		return p.newNode(node{kind: tTrue, token: at}), nil
	case k == tImplied && least == arrowLevel: // a goal clause
		return p.newNode(node{kind: tFalse, token: at}), nil
	case !k.startsOperand():
		return 0, p.missing()
	case p.depth == maxNesting:
		return 0, p.tooDeep(p.position())
	}
	p.next++
	p.depth++
	defer func() { p.depth-- }()
	if k == tOpen {
		return p.bracketed(at)
	}
	operand, err := p.operand(notLevel)
	return p.newNode(node{kind: k, token: at, first: operand, level: notLevel}), err
}

func (p *Parser) tooDeep(at int) *Error {
	return p.fail(at, fmt.Sprintf("the formula is nested more than %d deep", maxNesting), "")
}

func (p *Parser) bracketed(open int) (inner int, err *Error) {
	if p.peek() == tClose {
		inner = p.newNode(node{kind: tTrue, token: open})
	} else if inner, err = p.expression(arrowLevel); err != nil {
		return 0, err
	}
	opening := p.text[p.tokens[open].at]
	if p.peek() != tClose || p.text[p.position()] != ")]}"[strings.IndexByte("([{", opening)] {
		return 0, p.fail(p.tokens[open].at, fmt.Sprintf("this %c is not closed", opening), "put a name that has a bracket in quotes")
	}
	p.next++
	p.nodes[inner].level = 0
	return inner, nil
}

// missing reports that no operand stands at the cursor.
func (p *Parser) missing() *Error {
	k, before := p.peek(), p.next-1
	endsSide := k == tEnd || k.isArrow() || k == tClose
	for before >= 0 && p.tokens[before].kind == tNewline {
		before--
	}
	switch {
	case k == tComma:
		return p.fail(p.position(), "a name is missing before this comma", "")
	case before >= 0 && p.tokens[before].kind == tComma:
		return p.fail(p.position(), "a name is missing after the last comma", "")
	case before >= 0 && p.tokens[before].kind.isArrow() && k.isArrow():
		return p.fail(p.position(), "a second arrow", "write one rule a line")
	case k == tGroup:
		return p.misplacedGroup(p.next)
	case before >= 0 && !p.tokens[before].kind.endsOperand() && endsSide:
		return p.fail(p.position(), fmt.Sprintf("a name is missing after %s", strings.TrimSpace(p.spelt(&p.tokens[before]))), "")
	}
	return p.unexpected(p.position())
}

func (p *Parser) misplacedGroup(token int) *Error {
	return p.fail(p.tokens[token].at, "a group is a whole rule or a whole conclusion, and commas join its members", "")
}
