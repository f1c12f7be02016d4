package syntax

import "strings"

// scanBrace reads a set, in which only commas separate names. If the braces hold
// rules or sets, it reads just the first of them.
func (p *Parser) scanBrace() *Error {
	start := p.at
	isList := p.place == inRule && !p.last().isArrow() && p.holdsRules()
	if isList {
		return p.emitOpen(true)
	}
	p.emit(tOpen, start+1)
	for p.skipSpace(); !strings.HasPrefix(p.text[p.at:], "}"); p.skipSpace() {
		if p.at == len(p.text) || p.text[p.at] == ';' || startsWithOwnArrow(p.text[p.at:]) {
			return p.fail(start, "this { is not closed", "add }, and put a name that has an arrow, a brace or ; in quotes")
		}
		if err := p.scanMember(); err != nil {
			return err
		}
	}
	p.emit(tClose, p.at+1)
	return nil
}

// holdsRules looks into the braces that open at the cursor.
func (p *Parser) holdsRules() bool {
	isLogic, hasArrow := false, false
	for at := p.at + 1; at < len(p.text); at++ {
		switch c := p.text[at]; {
		case c == '{':
			return true
		case c == '"':
			for at++; at < len(p.text) && p.text[at] != '"'; at++ {
				if p.text[at] == '\\' {
					at++
				}
			}
		case c == '}':
			next := spellingAt(p.text[p.afterSpace(at+1):])
			isPremise := next != nil && next.kind.isArrow()
			return isLogic || (hasArrow || p.named) && !isPremise
		default:
			if s := spellingAt(p.text[at:]); s != nil {
				isLogic = isLogic || s.strength == own && s.kind != tComma
				hasArrow = hasArrow || s.kind.isArrow() || s.kind.isJunction() && p.isSpaced(at, at+len(s.text))
			}
		}
	}
	return p.surveying // which sees a wrapped list line by line
}

func (p *Parser) scanMember() *Error {
	start := p.at
	if p.text[start] == ',' {
		p.emit(tComma, start+1)
		return nil
	}
	if found, err := p.scanQuoted(); found {
		return err
	}
	end, _, err := p.wordEnd(start, true)
	if err != nil {
		return err
	}
	word := p.text[start:end]
	if length := p.negationIn(word); length > 0 {
		if strings.HasPrefix(word, "not ") {
			p.warn("braces", "%q was read as a negation; leave out the braces to be sure, or put the name in quotes", Excerpt(word))
		} else if word != "not" && !strings.HasPrefix(word, "¬") {
			p.note("braces", "%q was read as a negation; put a name that starts so in quotes", Excerpt(word))
		}
		p.emit(tNot, start+length)
		return nil
	}
	hasOperator := strings.HasPrefix(word, "not ") || strings.Contains(word, " or ") || strings.Contains(word, " and ")
	switch k, always := constantOf(word); {
	case end == start || strings.HasPrefix(p.text[end:], `"`):
		return p.unexpected(end)
	case IsGraded(word):
		return p.fail(start, Excerpt(word)+" has a fuzzy grade, and kbase holds only crisp rules", "if that is its name, put it in quotes")
	case always:
		p.emit(k, end)
		return nil
	case p.Letters:
		return p.scanLetters(end)
	case p.place != inDeclaration && hasOperator && !p.IsKnown(word):
		p.warn("braces", "%q was read as one name, since only commas separate inside braces; leave out the braces for an operator, or put the name in quotes", Excerpt(word))
	}
	if strings.IndexByte(word, '\n') >= 0 {
		word = p.phrase(start, end)
	}
	return p.emitName(word, end, false)
}

// negationIn returns the length of the negation that opens a member of a set, or 0.
func (p *Parser) negationIn(member string) int {
	if p.place == inDeclaration {
		return 0
	}
	if s := spellingAt(member); startsNegated(member) && p.operandAt(p.at+len(s.text)) && !p.IsKnown(member) {
		return len(s.text)
	}
	rest, found := strings.CutPrefix(member, "not ")
	if found && !p.IsKnown(member) && p.isName(rest) || strings.HasPrefix(p.text[p.at:], `not "`) {
		return len("not")
	}
	return 0
}
