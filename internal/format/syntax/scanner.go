package syntax

// The tokenizer.

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A token is a name, an operator or a bracket.
type token struct {
	name    string
	at, end int
	kind    kind
	family  byte // of its spelling
	bare    bool // a name that has neither quotes nor braces, and that no known name accounts for
	spaced  bool // a space stands before it
	foreign bool // the source syntax does not have it
	isWord  bool // an operator in letters
}

func (p *Parser) spelt(t *token) string { return p.text[t.at:t.end] }

// scan turns the rest of the text into tokens, up to its comment. The last is tEnd.
func (p *Parser) scan() *Error {
	p.tokens, p.depth, p.arrow = p.tokens[:0], 0, own
	if p.place == inRule {
		p.arrow = strongestArrow(p.text[p.at:])
	}
	for {
		before := p.at
		p.skipSpace()
		if strings.Contains(p.text[before:p.at], "\n") && p.last() != tEnd {
			p.tokens = append(p.tokens, token{kind: tNewline, at: before, end: p.at})
		}
		spaced := p.at > before
		if p.place != inRule && p.atEnd() && p.skipLine() {
			continue
		}
		if p.atEnd() || spaced && strings.HasPrefix(p.text[p.at:], "// ") {
			p.emit(tEnd, p.at)
			return p.review()
		}
		first := len(p.tokens)
		if err := p.scanOne(); err != nil {
			return err
		}
		if first < len(p.tokens) {
			p.tokens[first].spaced = spaced
		}
	}
}

// skipLine goes to the next line break, if there is one.
func (p *Parser) skipLine() bool {
	length := strings.IndexByte(p.text[p.at:], '\n')
	p.at += max(0, length)
	return length >= 0
}

// last returns the kind of the last token but for line breaks, and tEnd if there is none.
func (p *Parser) last() kind {
	for i := len(p.tokens) - 1; i >= 0; i-- {
		if p.tokens[i].kind != tNewline {
			return p.tokens[i].kind
		}
	}
	return tEnd
}

// emit makes a token of the text up to end.
func (p *Parser) emit(k kind, end int) *token {
	p.tokens = append(p.tokens, token{kind: k, at: p.at, end: end})
	p.at = end
	return &p.tokens[len(p.tokens)-1]
}

func (p *Parser) emitName(name string, end int, bare bool) *Error {
	name, err := p.clean(name, p.at)
	t := p.emit(tName, end)
	t.name, t.bare = name, bare
	return err
}

func (p *Parser) emitOpen(foreign bool) *Error {
	if p.depth++; p.depth > maxNesting {
		return p.tooDeep(p.at)
	}
	p.emit(tOpen, p.at+1).foreign = foreign
	return nil
}

const longWord = 256 // bytes

func (p *Parser) scanOne() *Error {
	start := p.at
	switch c := p.text[start]; {
	case isNameByte[c]:
	case c == '{':
		return p.scanBrace()
	case isOpening(c) && p.place != inDeclaration:
		if known := p.bracketedNameEnd(); known > 0 {
			return p.emitName(p.phrase(start, known), known, false)
		}
		return p.emitOpen(true)
	case c == '}' || isClosing(c) && p.depth > 0:
		p.depth = max(0, p.depth-1)
		p.emit(tClose, start+1)
		return nil
	default:
		if found, err := p.scanQuoted(); found {
			return err
		}
		if s := spellingAt(p.text[start:]); s != nil && s.strength == own {
			return p.emitSign(s)
		}
	}
	end, ordinary, err := p.longEnd, false, (*Error)(nil)
	if end-start < longWord { // so that a word with many operators is searched once
		end, ordinary, err = p.wordEnd(start, false)
		p.longEnd = end
	}
	switch {
	case err != nil:
		return err
	case end == start || isOpening(p.text[start]):
		return p.unexpected(start)
	}
	if known := p.knownEnd(start, end, ordinary); known > 0 {
		return p.emitName(p.phrase(start, known), known, false)
	}
	if (!ordinary || p.text[start] == '=') && p.place != inDeclaration {
		if s := spellingAt(p.text[start:]); s != nil && p.isOperator(s, end) {
			return p.emitSign(s)
		}
		if p.place == inSearch && p.text[start] == '?' && p.operandAt(start+1) {
			p.emit(tUnknown, start+1)
			return nil
		}
	}
	return p.scanWord(end, ordinary)
}

func (p *Parser) scanQuoted() (found bool, err *Error) {
	start := p.at
	name, found, err := p.quoted()
	if found && err == nil {
		p.tokens = append(p.tokens, token{kind: tName, name: name, at: start, end: p.at})
	}
	return found, err
}

func (p *Parser) emitSign(s *spelling) *Error {
	end := p.at + len(s.text)
	if s.kind == tImplies && strings.HasPrefix(p.text[end:], ">") {
		return p.fail(end, "a multivalued dependency is not an implication", "for a name that starts with >, put a space after the arrow")
	}
	if n := len(p.tokens) - 1; s.kind.isArrow() && n >= 0 && p.tokens[n].end == p.at {
		before := p.tokens[n].name
		if rest := strings.TrimRight(before, `!/\|~=<?`); p.tokens[n].bare && rest != before {
			return p.unknownSign(p.tokens[n].at+len(rest), end)
		}
	}
	t := p.emit(s.kind, end)
	t.family, t.foreign = s.family, s.kind != tComma && s.text != "->" && s.text != "<->"
	return nil
}

func (p *Parser) unknownSign(at, end int) *Error {
	return p.fail(at, fmt.Sprintf("%s does not look like a name, and is no sign that kbase knows", Excerpt(p.text[at:end])),
		"write a rule as a, not b -> c or d, and put quotes around all of a name that has such a sign")
}

// isSpaced reports whether spaces, or the ends of the text, surround a part of it.
func (p *Parser) isSpaced(at, end int) bool {
	before, _ := utf8.DecodeLastRuneInString(p.text[:at])
	return (at == 0 || IsSpace(before)) && p.spaceAt(end)
}

func (p *Parser) spaceAt(at int) bool {
	r, _ := utf8.DecodeRuneInString(p.text[at:])
	return at == len(p.text) || IsSpace(r)
}

// operandAt reports whether a name, a negation or a bracket opens at or after a position.
func (p *Parser) operandAt(at int) bool {
	at = p.afterSpace(at)
	if at == len(p.text) || strings.IndexByte("#)]}", p.text[at]) >= 0 {
		return false
	}
	s := spellingAt(p.text[at:])
	if s == nil || s.kind == tNot {
		return true
	}
	mayOpenName := s.family == '+' || s.kind.isArrow() && s.strength != own // +high, =>3
	return mayOpenName && !p.spaceAt(at+len(s.text))
}

// isOperator reports whether the sign that opens the word from the cursor to end is one.
func (p *Parser) isOperator(s *spelling, end int) bool {
	after, follows := p.at+len(s.text), p.last().endsOperand()
	spaced, leads := p.isSpaced(p.at, after), p.operandAt(after)
	standsAlone := after == end && !follows && !leads // as in "+, - -> x"
	switch {
	case standsAlone && !strings.HasPrefix(p.text[end:], `"`):
		return false
	case s.family == '-':
		return leads && !p.spaceAt(after) && (p.opensGroup(after) || p.isNegated(p.text[p.at:end]))
	case s.kind == tNot:
		return leads && !strings.HasPrefix(p.text[after:], "=")
	case s.kind.isArrow():
		return spaced || p.arrow >= s.strength || p.last() == tClose || p.depth > 0
	case s.strength == sure:
		return true
	}
	opensName := s.isArithmetic() && !spaced && p.isSpaced(p.at, len(p.text)) // as in "a +b"
	return follows && leads && !opensName
}

// opensGroup reports whether what stands at a position cannot continue a name.
func (p *Parser) opensGroup(at int) bool {
	rest := p.text[at:]
	return strings.HasPrefix(rest, "(") || strings.HasPrefix(rest, `"`) || startsNegated(rest) && p.operandAt(at+len(spellingAt(rest).text))
}

// nameEnd returns where the name ends that opens a word.
func (p *Parser) nameEnd(start, end int) int {
	isLetters, isWhole := p.Letters, false
	for at := start + 1; at < end; at++ {
		c := p.text[at]
		switch {
		case isNameByte[c] && c != '=' || !utf8.RuneStart(c):
			continue
		case isClosing(c) && p.depth > 0, c == '(' && (isLetters || p.isOperatorWord(start, at)):
			return at
		case isOpening(c):
			if closed := p.argumentsEnd(at); closed > 0 {
				at = closed - 1
				end, _, _ = p.wordEnd(closed, false)
			}
			continue
		}
		s := spellingAt(p.text[at:])
		if s == nil {
			continue
		}
		splits, could := p.splits(s, start, at)
		if could && !isWhole {
			splits = isLetters || p.isFormula(start, end)
			isWhole = !splits
		}
		if splits {
			return at
		}
		at += len(s.text) - 1
	}
	return end
}

// isOperatorWord recognizes the "not" of not(a), and the "v" of (a)v(b).
func (p *Parser) isOperatorWord(start, end int) bool {
	word := p.text[start:end]
	if p.last().endsOperand() {
		return word == "v" || wordKind(word) != tName
	}
	return wordKind(word) == tNot || wordKind(word) == tIf || wordKind(word) != tName && p.last() != tEnd
}

// splits reports whether a sign inside the word that opens at start is an operator, and
// else whether it could be one.
func (p *Parser) splits(s *spelling, start, at int) (splits, could bool) {
	after := at + len(s.text)
	switch {
	case s.strength == lone:
		return p.arrow >= lone && !(after < len(p.text) && isDigit(p.text[after])), false // x<-5
	case s.kind.isArrow():
		return p.arrow >= s.strength || p.depth > 0 || p.last() == tSemicolon, false
	case s.kind == tNot:
		afterOperator := wordKind(p.text[start:at]) != tName || p.text[start:at] == "v"
		return s.strength == sure && p.operandAt(after) && (p.Letters || afterOperator), false
	case s.strength == sure:
		return !s.kind.isJunction() || p.operandAt(after), false
	case !p.operandAt(after), p.text[at-1] == s.text[0], strings.HasPrefix(p.text[after:], s.text): // C++
		return false, false
	case p.spaceAt(after): // "A+ B+" are names, and "a& b" is not
		return !s.isArithmetic(), false
	}
	isSure := p.opensGroup(after) && !isNumber(p.text[after+1:min(after+2, len(p.text))]) // x^(2)
	return isSure, !isSure
}

// argumentsEnd returns the position after the bracket that closes the one in a name
// such as parent(tom, bob), or 0.
func (p *Parser) argumentsEnd(open int) int {
	const longest = 256
	depth := 0
	for at := open; at < min(len(p.text), open+longest); at++ {
		switch c := p.text[at]; {
		case isOpening(c):
			depth++
		case isClosing(c):
			depth--
		case c < ' ' || strings.IndexByte(`"{}#`, c) >= 0:
			return 0
		case c != ',' && c != '!' && c != '~':
			if s := spellingAt(p.text[at:]); s != nil && s.strength <= loose {
				return 0
			}
		}
		if depth == 0 {
			return at + 1
		}
	}
	return 0
}

// scanWord reads a name, a truth value or an operator in letters from the start of a word.
func (p *Parser) scanWord(end int, ordinary bool) *Error {
	if p.place != inDeclaration && (!ordinary || p.arrow != own) {
		end = p.nameEnd(p.at, end)
	}
	end += p.indexAfter(end)
	word := p.text[p.at:end]
	if p.place == inRule && strings.HasSuffix(word, ".") && p.isFullStop(word, end) {
		return p.scanBeforeStop(end)
	}
	if p.scanOperatorWord(end) {
		return nil
	}
	if strings.HasPrefix(p.text[end:], `"`) {
		return p.unexpected(end)
	}
	if k, always := constantOf(word); always || k != tName && p.place == inRule && p.isTruthValue(word) {
		p.emit(k, end).foreign = !ordinary
		return nil
	}
	if p.Letters && !(isConnective(word) && p.last().endsOperand()) {
		return p.scanLetters(end)
	}
	if !ordinary {
		if err := p.refuseUnread(word); err != nil {
			return err
		}
		word = strings.ReplaceAll(p.phrase(p.at, end), ", ", ",") // as the reader of Prolog spells a term
	}
	return p.emitName(word, end, true)
}

// scanBeforeStop reads a word whose last character ends a rule.
func (p *Parser) scanBeforeStop(end int) *Error {
	whole := p.text
	if word := strings.TrimRight(whole[p.at:end], "."); word != "" {
		p.text = whole[:p.at+len(word)]
		err := p.scanWord(len(p.text), false)
		p.text = whole
		if err != nil {
			return err
		}
	}
	p.emit(tSemicolon, end).family = '.'
	return nil
}

// scanOperatorWord reads "not", "and" and their like where they stand as operators do.
func (p *Parser) scanOperatorWord(end int) bool {
	if p.place == inDeclaration {
		return false
	}
	word, follows := p.text[p.at:end], p.last().endsOperand()
	k := wordKind(word)
	if phrase := p.phraseAt(follows); phrase != nil {
		k, end = phrase.kind, p.at+len(phrase.text)
	}
	isVee := follows && p.place == inRule && isVee(word)
	if k == tName && !isVee {
		return false
	}
	isOwn := word == "not" || word == "or" || k == tGroup
	switch leads := p.operandAt(end) || k != tNot && p.isOddName(end); {
	case !leads, !isOwn && word != "and" && p.IsKnown(word):
		return false
	case isVee && !p.isOr(word), k == tIf && p.arrow < lone:
		return false
	case isVee:
		t := p.emit(tOr, end)
		t.family, t.foreign = 'v', true
		return true
	case k == tImplies && p.last() == tComma && p.arrow >= lone: // "if a, then b"
		p.tokens = p.tokens[:len(p.tokens)-1]
	case k == tAnd && p.last() == tComma && p.spaceAt(end): // "a, b, and c"
		p.at = end
		return true
	case !follows && (k.isJunction() || k.isArrow()):
		return false
	}
	t := p.emit(k, end)
	t.isWord, t.foreign = true, !isOwn
	return true
}

func isVee(word string) bool { return word == "v" || word == "V" }

// phraseAt returns the operator of several words at the cursor, or nil.
func (p *Parser) phraseAt(follows bool) *spelling {
	rest, startsLine := p.text[p.at:], len(p.tokens) > 0 && p.tokens[len(p.tokens)-1].kind == tNewline
	mayBeArrow := p.arrow != own && follows && !startsLine
	for i := range operatorPhrases {
		s := &operatorPhrases[i]
		isAllowed := s.kind == tGroup && p.place == inRule || s.kind.isArrow() && mayBeArrow
		if isAllowed && len(rest) > len(s.text) && rest[len(s.text)] == ' ' && strings.EqualFold(rest[:len(s.text)], s.text) {
			return s
		}
	}
	return nil
}

// isOddName reports whether the word after a position is a known name that starts like an operator.
func (p *Parser) isOddName(at int) bool {
	start := p.afterSpace(at)
	end, _, _ := p.wordEnd(start, false)
	return end > start && p.IsKnown(p.text[start:end])
}

// refuseUnread refuses a word that is logic of a kind that kbase does not read.
func (p *Parser) refuseUnread(word string) *Error {
	switch first, _ := utf8.DecodeRuneInString(word); {
	case p.place != inRule:
	case first == '∀' || first == '∃':
		return p.fail(p.at, "a quantifier needs first-order logic, and kbase holds only propositional rules", "write a rule for each individual, or put the name in quotes")
	case strings.ContainsRune("⊢⊨∴", first) || word == "|-" || word == "|=":
		return p.fail(p.at, string(first)+" asks a question, and is no rule", "store what stands before it, and then ask whether the rest follows")
	case isLogicFunction(word) && strings.HasSuffix(word, ")") && !p.IsShown(word):
		return p.fail(p.at, Excerpt(word)+" calls a function of logic, which kbase does not read",
			"write a -> b, a or b, or at most one of a, b; or put the name in quotes")
	}
	return nil
}

// scanLetters makes each character up to end a name, with its accents and primes.
func (p *Parser) scanLetters(end int) *Error {
	adorns := func(r rune) bool {
		return unicode.IsMark(r) || strings.ContainsRune("'′₀₁₂₃₄₅₆₇₈₉", r)
	}
	for p.at < end {
		first, size := utf8.DecodeRuneInString(p.text[p.at:end])
		next := end - len(strings.TrimLeftFunc(p.text[p.at+size:end], adorns))
		if IsSpace(first) {
			p.at = next
		} else if err := p.emitName(p.text[p.at:next], next, false); err != nil {
			return err
		}
	}
	return nil
}
