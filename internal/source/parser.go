package source

import (
	"strings"
	"unicode/utf8"
)

// A Parser reads lines. It remembers nothing of them, and only keeps its memory for the
// next. The zero value is ready.
type Parser struct {
	line  Line
	token token // the next one
	last  token // the one before
	names []Name
	fault Fault
}

// Line parses a line without its line end. The result is valid until the next call. A
// line that is Invalid costs no more than any other, until its fault is worded.
func (p *Parser) Line(text string) *Line {
	p.line, p.names, p.last, p.fault = Line{Raw: text}, p.names[:0], token{}, Fault{}
	p.token = tokenAt(text, 0)
	switch start := p.token.Start; {
	case start == len(text):
	case text[start] == '#':
		p.comment(start)
	case isConflictMarker(text):
		p.fail(Span{0, len(text)}, &conflictMarker)
	default:
		p.item()
		p.line.Code = Span{start, p.last.End}
		p.note()
	}
	if p.line.Fault != nil {
		p.line = Line{Kind: Invalid, Raw: text, Fault: &p.fault}
	} else if p.fault.why != nil {
		p.line.Fault = &p.fault
	}
	return &p.line
}

func isConflictMarker(text string) bool {
	const least = len("<<<<<<<")
	if len(text) < least || strings.IndexByte("<=>|", text[0]) < 0 {
		return false
	}
	rest := strings.TrimLeft(text, text[:1])
	return len(text)-len(rest) >= least && (rest == "" || rest[0] == ' ')
}

// fail keeps the first fault of the line, and goes to its end, where all loops stop.
func (p *Parser) fail(at Span, why *reason) {
	end := len(p.line.Raw)
	if p.line.Fault == nil {
		p.fault = Fault{Span{at.Start, min(at.End, end)}, why}
		p.line.Fault = &p.fault
	}
	p.token = token{Span: Span{end, end}}
}

func (p *Parser) advance() {
	p.last = p.token
	p.token = p.after(p.token)
}

// skipTo goes on at a position, which may lie inside the next token.
func (p *Parser) skipTo(at int) {
	p.token.End = max(at, p.token.Start) // after a fault, the token is at the end
	p.advance()
}

func (p *Parser) spelt(at Span) string { return p.line.Raw[at.Start:at.End] }

func (p *Parser) is(t token, word string) bool {
	return t.End-t.Start == len(word) && t.kind == wordToken && p.spelt(t.Span) == word
}

// skip passes the next token if it is this word.
func (p *Parser) skip(word string) bool {
	found := p.is(p.token, word)
	if found {
		p.advance()
	}
	return found
}

func (p *Parser) after(t token) token { return tokenAt(p.line.Raw, min(t.End, len(p.line.Raw))) }

func (p *Parser) comment(start int) {
	l, rest := &p.line, p.line.Raw[start+1:]
	switch {
	case strings.HasPrefix(rest, "|"):
		l.Kind, l.Text = Prose, strings.TrimPrefix(rest[1:], " ")
	case strings.HasPrefix(rest, "@"):
		key, value, hasColon := strings.Cut(rest[1:], ":")
		l.Kind, l.Key, l.Text = FieldLine, strings.TrimSpace(key), strings.TrimSpace(value)
		if l.Key == "" || !hasColon && strings.ContainsAny(l.Key, " \t") {
			p.fail(Span{start, len(l.Raw)}, &badField)
		}
	default:
		l.Kind, l.Text = Comment, strings.TrimSpace(rest)
	}
	p.checkText(start)
}

// checkText checks the free text from a position to the end of the line. A file whose
// lines end in carriage returns alone would otherwise be one long comment.
func (p *Parser) checkText(start int) {
	text := p.line.Raw[start:]
	if at := strings.IndexByte(text, '\r'); at >= 0 && (p.line.Kind != Prose || at == len(text)-1) {
		p.fail(Span{start + at, start + at + 1}, &carriageReturn)
	} else if !utf8.ValidString(text) {
		p.fail(Span{start, len(p.line.Raw)}, &notUTF8)
	}
}

func (p *Parser) note() {
	start, raw := p.token.Start, p.line.Raw
	switch {
	case p.token.kind != endToken:
		p.unexpected()
	case start == len(raw):
	case strings.HasPrefix(raw[start:], "#|"), strings.HasPrefix(raw[start:], "#@"):
		p.fail(Span{start, start + 2}, &notOnItsOwnLine)
	default:
		p.line.Text = strings.TrimSpace(raw[start+1:])
		p.checkText(start)
	}
}

// item tells the kind of line by its first words. "example", "attribute" and "dual" are
// names or labels wherever they do not stand as keywords.
func (p *Parser) item() {
	switch first := p.line.Raw[p.token.Start]; {
	case first == 'a' && p.skipHeading("attributes"):
		p.line.Kind = Attributes
		if !p.skipEmpty() && p.token.kind != endToken {
			p.line.Names = p.list()
		}
	case first == 'a' && p.skipKeyword("attribute"):
		p.line.Kind, p.line.Name = Attribute, p.name(isWord)
		p.aliases()
	case first == 'e' && p.skipKeyword("example"):
		p.example()
	case first == 'd' && !p.hasClaim() && p.skipHeading("dual"):
		p.dual()
	default:
		p.rule()
	}
}

// skipHeading passes a word and its colon.
func (p *Parser) skipHeading(word string) bool {
	raw, start := p.line.Raw, p.token.Start
	if !strings.HasPrefix(raw[start:], word) {
		return false
	}
	colon := skipBlanks(raw, start+len(word))
	if !strings.HasPrefix(raw[colon:], ":") {
		return false
	}
	p.skipTo(colon + 1)
	return true
}

// skipKeyword passes a word if a name follows it.
func (p *Parser) skipKeyword(word string) bool {
	if !p.is(p.token, word) {
		return false
	}
	next := p.after(p.token)
	return (next.kind == quotedToken || next.kind == wordToken && !p.is(next, "or")) && p.skip(word)
}

func (p *Parser) skipEmpty() bool {
	found := p.token.kind == emptyToken
	if found {
		p.advance()
	}
	return found
}

// hasClaim reports whether the rest of the line has an arrow or a group.
func (p *Parser) hasClaim() bool {
	for t := p.token; t.kind != endToken; t = p.after(t) {
		if join, _ := p.groupAt(t); t.kind == arrowToken || join.IsGroup() {
			return true
		}
	}
	return false
}

func (p *Parser) aliases() {
	if p.skip("aka") {
		p.line.Names = p.list()
	}
}

func (p *Parser) example() {
	if p.token.kind == wordToken { // any colon ends the name, so that "example x:a" states a trait
		if colon := strings.IndexByte(p.spelt(p.token.Span), ':'); colon > 0 {
			p.token.End, p.token.ordinary = p.token.Start+colon, false
		}
	}
	p.line.Kind, p.line.Name = Example, p.name(isWord)
	if !strings.HasPrefix(p.line.Raw[p.token.Start:], ":") {
		p.aliases()
		if p.token.kind == colonToken {
			p.fail(p.token.Span, &aliasesAndTraits)
		}
		return
	}
	p.skipTo(p.token.Start + 1)
	p.line.Kind = Traits
	if start := p.token.Start; p.token.kind != endToken {
		traits := p.side()
		p.line.Names = traits.Names
		if traits.Join != All {
			p.fail(Span{start, p.last.End}, &alternativeTraits)
		}
	}
}

func (p *Parser) dual() {
	p.line.Kind = Dual
	// A name may have "=" in it or be one, so only a single sign does without spaces.
	code := ""
	for t := p.token; t.kind != endToken; t = p.after(t) {
		if t.kind == wordToken {
			code += p.spelt(t.Span)
		}
	}
	isSingle := strings.Count(code, "=") == 1
	if isSingle && p.token.kind == wordToken {
		if sign := strings.IndexByte(p.spelt(p.token.Span), '='); sign > 0 {
			p.token.End = p.token.Start + sign
		}
	}
	p.names = append(p.names, p.name(isWord))
	switch {
	case isSingle && strings.HasPrefix(p.line.Raw[p.token.Start:], "="):
		p.skipTo(p.token.Start + 1)
	case !p.skip("="):
		p.fail(p.token.Span, &badDual)
	}
	p.names = append(p.names, p.name(isWord))
	p.line.Names = p.names
}

func (p *Parser) rule() {
	l := &p.line
	l.Kind = Rule
	p.label()
	if join, _ := p.groupAt(p.token); join.IsGroup() {
		l.Conclusion = p.side()
		if p.token.kind == arrowToken {
			p.fail(p.token.Span, &misplacedGroup)
		}
		return
	}
	start := p.token.Start
	if p.token.kind != arrowToken || p.token.arrow == Equivalent {
		l.Premise = p.side()
	}
	arrow := p.token
	if arrow.kind != arrowToken {
		if arrow.kind == endToken {
			p.fail(Span{start, p.last.End}, &noArrow)
		}
		return
	}
	l.Arrow = arrow.arrow
	p.advance()
	p.checkArrow(arrow.Span)
	l.Conclusion = p.side()
	if l.Arrow != Implies && l.Conclusion.Join.IsGroup() {
		p.fail(arrow.Span, &misplacedGroup)
	} else if l.Arrow == DoesNotImply && !IsNonImplication(l.Premise, l.Conclusion) {
		p.fail(arrow.Span, &badNonImplication)
	}
}

// IsNonImplication reports whether "-/->" can stand between two sides: they must
// describe one thing, which has the premise and lacks the conclusion.
func IsNonImplication(premise, conclusion Side) bool {
	return premise.Join == All && (conclusion.Join == Any || conclusion.Join == All && len(conclusion.Names) == 1)
}

// checkArrow refuses a sign that touches an arrow: "a-->b" is not about the name "a-".
func (p *Parser) checkArrow(at Span) {
	isSign := func(i int) bool {
		return i >= 0 && i < len(p.line.Raw) && p.line.Raw[i] != ' ' && strings.IndexByte("-<>=/+", p.line.Raw[i]) >= 0
	}
	if isSign(at.Start-1) || isSign(at.End) {
		p.fail(at, &otherArrow)
	}
}

func (p *Parser) label() {
	t, raw := p.token, p.line.Raw
	next := skipBlanks(raw, min(t.End, len(raw)))
	if !strings.HasPrefix(raw[next:], ":") || p.after(t).kind != colonToken {
		return
	}
	if t.kind == wordToken && !isLabelWord(p.spelt(t.Span)) {
		p.fail(t.Span, &badLabel)
	}
	p.line.Name = p.name(isLabelWord)
	p.advance()
}

// groupAt returns the group whose words start at a token, or All, and where they end.
func (p *Parser) groupAt(t token) (Join, int) {
	join := ExactlyOne
	if p.is(t, "at") && p.is(p.after(t), "most") {
		join, t = AtMostOne, p.after(t)
	} else if !p.is(t, "exactly") {
		return All, 0
	}
	if one := p.after(t); p.is(one, "one") && p.is(p.after(one), "of") {
		return join, p.after(one).End
	}
	return All, 0
}

func (p *Parser) side() Side {
	switch {
	case p.token.ordinary:
	case p.skipEmpty(), p.skip("true"):
		return Side{}
	case p.skip("false"):
		return Side{Join: Any}
	}
	join, end := p.groupAt(p.token)
	if join.IsGroup() {
		p.skipTo(end)
	}
	for first := len(p.names); ; p.advance() {
		if join != Any {
			p.ordinaryNames()
		}
		p.names = append(p.names, Name{From: p.token.Start})
		name := &p.names[len(p.names)-1]
		name.Not = !p.token.ordinary && p.skip("not")
		name.Span = p.token.Span
		name.Text = p.text(readsAsOperand)
		isOr := p.is(p.token, "or")
		switch {
		case !isOr && p.token.kind != commaToken:
			return Side{p.names[first:len(p.names):len(p.names)], join}
		case isOr && join == All && len(p.names) == first+1:
			join = Any
		case isOr != (join == Any):
			p.fail(p.token.Span, &mixedSide)
		}
	}
}

// ordinaryNames reads the names before the last of "a, b, c". It does what the loop in side
// would, and saves a third of the time of a large import.
func (p *Parser) ordinaryNames() {
	for raw, t := p.line.Raw, &p.token; t.ordinary && t.End < len(raw) && raw[t.End] == ','; *t = tokenAt(raw, t.End+1) {
		p.names = append(p.names, Name{})
		name := &p.names[len(p.names)-1]
		name.Text, name.Span, name.From = raw[t.Start:t.End], t.Span, t.Start
	}
}

// list reads names between commas, which cannot be negated.
func (p *Parser) list() []Name {
	for ; ; p.advance() {
		p.names = append(p.names, p.name(isWord))
		if p.token.kind != commaToken {
			return p.names
		}
	}
}

func (p *Parser) name(isBare func(string) bool) Name {
	at := p.token.Span
	return Name{Text: p.text(isBare), Span: at, From: at.Start}
}

// text passes a name, and returns what it spells.
func (p *Parser) text(isBare func(string) bool) (name string) {
	switch t := &p.token; t.kind {
	case quotedToken:
		name = p.unquote(*t)
	case wordToken:
		if name = p.spelt(t.Span); t.ordinary {
			break
		}
		if name = p.clean(name, t.Span); !isBare(name) {
			p.failWord(t.Span)
		}
	case braceToken, emptyToken:
		p.fail(t.Span, &braces)
	default:
		p.fail(t.Span, &missingName)
	}
	p.advance()
	return name
}

// failWord refuses a word that is no name.
func (p *Parser) failWord(at Span) {
	word := p.spelt(at)
	if i := strings.IndexFunc(word, needsEscape); i >= 0 {
		_, size := utf8.DecodeRuneInString(word[i:])
		why := &invisible
		if word[i] == '\r' {
			why = &carriageReturn
		}
		p.fail(Span{at.Start + i, at.Start + i + size}, why)
	}
	p.fail(at, &notAName)
}

// unexpected refuses the token that follows a complete part of the line.
func (p *Parser) unexpected() {
	isName := func(t token) bool { return t.kind == wordToken || t.kind == quotedToken }
	switch t := p.token; {
	case t.kind == arrowToken:
		p.fail(t.Span, &secondArrow)
	case t.kind == braceToken:
		p.fail(t.Span, &braces)
	case p.last.kind == wordToken && isName(t) && isLogicWord(p.spelt(p.last.Span)), isKeyword(p.spelt(p.last.Span)):
		p.fail(p.last.Span, &notAName)
	case !isName(t) || !isName(p.last):
		p.fail(t.Span, &stray)
	case t.Start == p.last.End:
		p.fail(t.Span, &touchingQuote)
	default:
		words := p.last.Span
		for ; isName(t) && !p.is(t, "or") && !p.is(t, "aka"); t = p.after(t) {
			if t.kind == wordToken && !isOperand(p.spelt(t.Span)) {
				p.failWord(t.Span)
			}
			words.End = t.End
		}
		if words == p.last.Span {
			p.fail(t.Span, &stray)
		}
		p.fail(words, &bareSpace)
	}
}
