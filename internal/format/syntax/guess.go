package syntax

// Every decision on text that can be read in two ways. Each ends in a note if the text
// settles it, and otherwise in a warning that shows how to write either meaning.

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/source"
)

// A weight says how much speaks for the signs in a word being operators.
type weight uint8

const (
	never weight = iota
	possible
	likely
	certain
)

const capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

// abbreviations need no warning.
const abbreviations = " r&d q&a m&a at&t b&b s&p p&l r&b "

// weigh judges a word such as a&b or -a by its parts. inLogic says that it touches a
// bracket or a negation, or has no arrow beside it.
func (p *Parser) weigh(word string, parts []string, inLogic bool) weight {
	e := p.survey()
	named, shared, short := 0, 0, 0
	for _, name := range parts {
		if name = strings.TrimLeft(name, "(¬~!"); !strings.Contains(name, "(") {
			name = strings.TrimRight(name, ")")
		}
		named, shared, short = named+count(p.isName(name)), shared+count(e.uses[name]&repeated != 0), short+count(isShort(name))
	}
	_, families := partsOf(word)
	isCapitals := len(word) <= 5 && strings.Trim(word, capitals+"&+") == ""
	amongWords := e.short == 0 && e.long > 0 && named == 0
	isRare := !e.foreign && 50*len(e.compounds) < e.lines // in a long text, a few words fit by chance
	isNeedless := e.commas && !strings.ContainsAny(families, "|-") && named < len(parts)
	switch {
	case named < len(parts) && slices.ContainsFunc(parts, isNumber), families == "-" && p.isName("+"+word[1:]): // x^2, -5, +high and -high
		return never
	case families == "-":
		return weighMinus(e, named+short+shared > 0)
	case named == 0 && isAmong(word, abbreviations) && (e.long > 0 || e.short+len(e.compounds) == 1):
		return never
	case isRare, isNeedless, isCapitals && amongWords && !inLogic:
		return possible
	case named == len(parts), short == len(parts) && (e.long == 0 || named > 0), inLogic && named+short > 0:
		return certain
	case named+shared > 0, short == len(parts), inLogic, len(families) > 1, strings.ContainsAny(e.signs, families) && len(e.compounds) > 1:
		return likely
	}
	return possible
}

// weighMinus takes a minus for "not" only among other signs of logic.
func weighMinus(e *evidence, isName bool) weight {
	isLogic := e.junctions
	switch {
	case isLogic && isName:
		return certain
	case isLogic && strings.Contains(e.signs, "-"):
		return likely
	case isLogic, isName:
		return possible
	}
	return never
}

// isFormula decides whether the signs inside the word from start to end are operators.
func (p *Parser) isFormula(start, end int) bool {
	if p.surveying || end <= p.formulaEnd {
		return !p.surveying
	}
	word := strings.TrimRight(p.text[start:end], ".")
	if p.depth > 0 {
		word, _, _ = strings.Cut(word, ")")
	}
	for at := 1; at < len(word); at++ { // it ends at an arrow that has no spaces around it
		if s := spellingAt(word[at:]); s != nil && s.kind.isArrow() && p.arrow >= s.strength {
			word = word[:at]
		}
	}
	inFormula := p.place == inRule && (p.depth > 0 || p.arrow == guessed)
	if p.decideOnSigns(word, inFormula || p.last() == tNot || p.last() == tOpen) {
		p.formulaEnd = end
	}
	return p.formulaEnd == end
}

// isNegated decides whether the minus that opens a word means "not".
func (p *Parser) isNegated(word string) bool {
	if p.at < p.formulaEnd {
		return true
	}
	if end := strings.IndexAny(word, ")]&|^+*=<."); end > 1 && !isDigit(word[end-1]) {
		word = word[:end]
	}
	return !p.surveying && p.decideOnSigns(word, false)
}

func (p *Parser) decideOnSigns(word string, inLogic bool) (areOperators bool) {
	parts, families := partsOf(word)
	if families == "" {
		return false
	}
	sign := spellingAt(word[len(parts[0])*count(strings.HasPrefix(word, parts[0])):])
	w, meaning := p.weigh(word, parts, inLogic), meanings[sign.kind]
	switch {
	case w == certain:
		p.note("sign "+sign.text, "%s was read as %q; put a name that has it in quotes", sign.text, meaning)
	case w == likely:
		p.warn("sign "+sign.text, "%s in %s was read as %q; to be sure write %[3]q, or else put the name in quotes", sign.text, Excerpt(word), meaning)
	case w == possible && sign.kind == tNot:
		p.warn("name "+sign.text, `%s was read as a name; write "not" for a negation, or else put the name in quotes`, Excerpt(word))
	case w == possible:
		p.warn("name "+sign.text, "%s was read as one name; for %q put spaces around %s, or else put the name in quotes", Excerpt(word), meaning, sign.text)
	}
	return w >= likely
}

// isOr decides on a v between two operands.
func (p *Parser) isOr(word string) bool {
	e := p.survey()
	before := p.tokens[len(p.tokens)-1].name
	switch {
	case p.surveying, e.namesVee(), strings.EqualFold(before, "u"):
		return false
	case e.runs > 0:
		p.warn("vee", `%s was read as a name; write "or" if it means that, or else put commas between names`, word)
		return false
	case e.foreign, p.arrow == guessed, p.IsKnown(before):
		p.note("vee", `%s was read as "or"; put a name that has it in quotes`, word)
	default:
		p.warn("vee", `%s was read as "or"; write a or b to be sure, or a, %[1]s, b if it is a name`, word)
	}
	return true
}

func (e *evidence) namesVee() bool { return (e.uses["v"]|e.uses["V"])&alone != 0 }

// isTruthValue decides on True, 1 and T, and on their opposites. They must stand only where
// truth values do, and the short ones must be unlike the other names, in a text of logic.
func (p *Parser) isTruthValue(word string) bool {
	isLetter := p.Letters && (word == "T" || word == "F")
	if p.surveying || isLetter || p.IsKnown(word) {
		return false
	}
	if isDigit(word[0]) && p.hasNumbers() {
		return false
	}
	e := p.survey()
	k, _ := constantOf(word)
	isMeant, isPossible := !(e.misfit["True"] || e.misfit["TRUE"] || e.misfit["False"] || e.misfit["FALSE"]), true
	if len(word) == 1 {
		isMeant, isPossible = e.weighShortTruths(word)
	}
	switch {
	case isMeant && len(word) > 1:
		p.note("constant "+word, "%s was read as %q; put a name that has it in quotes", word, meanings[k])
	case isMeant:
		p.warn("constant "+word, `%s was read as %s; write %[2]s to be sure, or "%[1]s" for an attribute`, word, meanings[k])
	case isPossible && !p.IsShown(word):
		p.warn("constant "+word, "%s was read as a name; write true and false for truth values, or else put the name in quotes", word)
	}
	return isMeant
}

func (e *evidence) weighShortTruths(word string) (isMeant, isPossible bool) {
	yes, no := "T", "F"
	if isDigit(word[0]) {
		yes, no = "1", "0"
	}
	if e.misfit[yes] || e.misfit[no] || e.short+e.long+len(e.compounds) == 0 {
		return false, false
	}
	both := e.fits[yes] && e.fits[no]
	if yes == "1" {
		return e.junctions || e.foreign && both, true
	}
	has := func(name string) bool { return e.uses[name]&alone != 0 }
	inSeries := has("S") || has("U") || e.fits[no] && has("E")
	amongCapitals := false
	for name := range e.uses {
		amongCapitals = amongCapitals || name != yes && name != no && strings.Trim(name, capitals) == ""
	}
	isShown := e.bottom && !e.fits[no] || both && e.junctions
	standsOut := !amongCapitals && e.long == 0
	return isShown && !inSeries, isShown || e.bottom || standsOut
}

// hasNumbers reports whether the text has a name that is a number, besides 0 and 1. That
// soon shows in a long text of numbers, which so needs no survey.
func (p *Parser) hasNumbers() bool {
	if p.numbers == nil {
		p.numbers = new(false)
		s := p.surveyor(new(shownNames))
		isOther := func(t token) bool {
			return isNumber(t.name) && strings.Trim(t.name, ".") != "0" && strings.Trim(t.name, ".") != "1"
		}
		for text := range p.Text {
			if *p.numbers = s.surveyLine(text, inRule) && slices.ContainsFunc(s.tokens, isOther); *p.numbers {
				break
			}
		}
	}
	return *p.numbers
}

// Rereads reports whether a line that is valid in the source syntax must be parsed all
// the same, since one of its names means something else here. It may leave a remark.
func (p *Parser) Rereads(l *source.Line) bool {
	if p.Letters {
		return l.Kind.IsItem() && l.Kind != source.Example
	}
	return p.rereads(l, l.Premise, tTrue) || p.rereads(l, l.Conclusion, tFalse) || p.rereads(l, source.Side{Names: l.Names}, tEnd)
}

func (p *Parser) rereads(l *source.Line, side source.Side, constant kind) bool {
	for i := range side.Names {
		name := &side.Names[i]
		if l.Raw[name.Start] == '"' {
			continue
		}
		if (name.Not || side.Join == source.Any) && p.isStoredPhrase(l, side, i) {
			return true
		}
		if len(name.Text) > 1 && name.Text[0] != '-' || l.Kind != source.Rule {
			continue
		}
		p.start(l.Raw, inRule)
		if k, _ := constantOf(name.Text); k == constant && len(side.Names) == 1 && p.isTruthValue(name.Text) {
			return true
		}
		if len(name.Text) > 1 && !isNumber(name.Text[1:]) && !p.IsKnown(name.Text) && p.isNegated(name.Text) {
			return true
		}
	}
	return false
}

// isStoredPhrase reports whether the knowledge base has a name such as "not wet" or
// "wet or dry" that starts at the literal i.
func (p *Parser) isStoredPhrase(l *source.Line, side source.Side, i int) bool {
	if p.Known == nil {
		return false
	}
	name := side.Names[i]
	first, _, _ := strings.Cut(l.Raw[name.From:name.End], " ")
	if p.Opens != nil && !p.Opens(first) {
		return false
	}
	if side.Join == source.Any && i+1 < len(side.Names) && p.Known(l.Raw[name.From:side.Names[i+1].End]) {
		return true
	}
	return name.Not && p.Known(l.Raw[name.From:name.End])
}

// isFullStop decides whether the dot that ends a word ends the rule. It does in a line with
// other signs of logic, and if every line ends so.
func (p *Parser) isFullStop(word string, end int) bool {
	rest := strings.TrimLeft(p.text[end:], " \t")
	isLast := rest == "" || rest[0] == '#' || rest[0] == '\n'
	if word == "." && isLast {
		return p.last().endsOperand()
	}
	arrows, isForeign := 0, p.Letters
	for _, t := range p.tokens[max(0, len(p.tokens)-64):] {
		isOwn := t.kind.isArrow() && startsWithOwnArrow(p.spelt(&t))
		arrows, isForeign = arrows+count(isOwn), isForeign || t.foreign && !isOwn
	}
	if isLast && (isForeign || arrows > 1) {
		return true
	}
	e := p.survey()
	isHabit := e.stopped > 1 && e.stopped == e.lines
	if isLast && !isHabit {
		p.warn("stop", "%q was read as a name with its full stop; remove it if it only ends the rule, or else put the name in quotes", Excerpt(word))
	}
	return isHabit && (isLast || p.spaceAt(end) && arrows > 0)
}

// indexAfter returns the length of the ",2" of P1,2 in a text that has signs for "and" and "or", or 0.
func (p *Parser) indexAfter(end int) int {
	index, found := strings.CutPrefix(p.text[end:], ",")
	after := strings.TrimLeft(index, "0123456789")
	if !found || after == index || p.place != inRule {
		return 0
	}
	word, goesOn := p.text[p.at:end], after != "" && isNameByte[after[0]] && after[0] != '.'
	if goesOn || !isShort(word) || !isDigit(word[len(word)-1]) || !p.survey().junctions {
		return 0
	}
	p.note("indices", "%s was read as one name with two indices; put a space after a comma that separates names", Excerpt(p.text[p.at:len(p.text)-len(after)]))
	return len(p.text) - end - len(after)
}

// review makes the decisions that need all tokens of a line.
func (p *Parser) review() *Error {
	if p.place == inDeclaration || p.surveying {
		return nil
	}
	var plus, caret kind
	for i := range p.tokens {
		switch t := &p.tokens[i]; {
		case t.family == '+' && p.place == inRule:
			if plus == tEnd {
				plus = p.plus()
			}
			t.kind = plus
		case t.family == '^':
			if caret == tEnd {
				caret = p.caret()
			}
			t.kind = caret
		case t.kind == tNot && t.foreign && !t.isWord && !strings.HasPrefix(p.spelt(t), "¬"):
			p.note("sign "+p.spelt(t), `%s was read as "not"; put a name that has it in quotes`, p.spelt(t))
		case t.kind == tName && !t.bare:
			p.reviewPhrase(t)
		case t.kind == tName && p.trailsRule(i) && isMeasure(t.name) && !p.IsShown(t.name):
			if !isNumber(t.name) {
				return p.fail(t.at, Excerpt(t.name)+" seems to be the rule's support or confidence, and kbase holds only rules without exceptions",
					"keep the rules with confidence 1 and put # before their figures, or else put a comma before the name")
			}
			if !isShare(t.name) { // of which Doubts warns
				p.warn("measure", measureWarning, Excerpt(t.name))
			}
		case t.kind == tName && isSign(t.name) && !p.IsKnown(t.name):
			p.warn("name sign", "%s was read as a name; put it in quotes if it is one", Excerpt(t.name))
		}
	}
	return p.reviewRuns()
}

// trailsRule reports whether token i follows a conclusion with no comma before it.
func (p *Parser) trailsRule(i int) bool {
	if p.place != inRule || i == 0 || !p.tokens[i-1].kind.endsOperand() || isNumber(p.tokens[i-1].name) {
		return false
	}
	return !slices.ContainsFunc(p.tokens[i:min(i+16, len(p.tokens))], func(t token) bool { return t.kind.isArrow() })
}

func (p *Parser) lineHas(k kind, families string) bool {
	return slices.ContainsFunc(p.tokens, func(t token) bool { return t.kind == k && t.foreign && strings.IndexByte(families, t.family) >= 0 })
}

// plus decides on +, which is "or" in Boolean algebra and "and" to many others.
func (p *Parser) plus() kind {
	const both = `+ was read as %q, but to others it means %q; write a and b, or a or b`
	switch e := p.survey(); {
	case strings.Contains(e.signs, "*") || p.lineHas(tAnd, "*"):
		p.note("plus", `+ was read as "or", since the text has a product for "and"`)
		return tOr
	case strings.Contains(e.signs, "&"), !strings.Contains(e.signs, "|") && (strings.Contains(e.signs, "^") || !p.hasArrow()):
		p.warn("plus", both, "or", "and")
		return tOr
	case e.tilde || strings.Contains(e.signs, "-"):
		p.warn("plus", both, "and", "or")
	default:
		p.note("sign +", `+ was read as "and"; put a name that has it in quotes`)
	}
	return tAnd
}

func (p *Parser) hasArrow() bool {
	return slices.ContainsFunc(p.tokens, func(t token) bool { return t.kind.isArrow() })
}

// caret decides on ^, which is "and" in textbooks and exclusive or in programs.
func (p *Parser) caret() kind {
	const both = `^ was read as %q, but to others it means %q; write a and b, or a xor b`
	signs := p.survey().signs
	hasAnd, hasBar := strings.ContainsAny(signs, "&+"), strings.Contains(signs, "|")
	switch {
	case p.place != inRule || !hasAnd && !hasBar:
		p.note("sign ^", `^ was read as "and"; put a name that has it in quotes`)
	case hasAnd && (hasBar || p.lineHas(tAnd, "&\x00")):
		p.warn("caret", both, "xor", "and")
		return tXor
	default:
		p.warn("caret", both, "and", "xor")
	}
	return tAnd
}

// isMeasure recognizes a figure that a miner prints after a rule: 0.8, 80% or conf:(0.8).
func isMeasure(word string) bool {
	if end := strings.IndexAny(word, ":=("); end > 0 {
		return isAmong(strings.TrimLeft(word[:end], "<"), " sup supp support conf confidence lift ")
	}
	figure, isPercent := strings.CutSuffix(word, "%")
	return isNumber(figure) && (isPercent || strings.Count(figure, ".") == 1)
}

// isShort reports whether name is one letter, perhaps with digits.
func isShort(name string) bool {
	first, size := utf8.DecodeRuneInString(name)
	isIndex := func(r rune) bool {
		return r >= '0' && r <= '9' || strings.ContainsRune("_'₀₁₂₃₄₅₆₇₈₉", r)
	}
	return unicode.IsLetter(first) && first < 0x2000 && strings.TrimLeftFunc(name[size:], isIndex) == ""
}
