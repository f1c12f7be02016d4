package syntax

// What may stand before a rule: a bullet, a number, a label, a schema, the name of a list.

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/source"
)

// heading reads what stands before the formulas of a line. It returns their label
// or, if p.named is set, the name of their list.
func (p *Parser) heading() (title string, err *Error) {
	counted := false
	for range 2 { // a bullet, and then a number
		counted = p.skipNumbering(counted) || counted
	}
	if counted && p.surveying {
		p.evidence.numbered = true
	}
	title, err = p.label()
	if err != nil {
		return "", err
	}
	p.skipSpace()
	if p.schema() {
		title = ""
	}
	if name := p.listName(); name != "" {
		p.named = true
		if title == "" {
			title = name
		}
	}
	return title, nil
}

// skipNumbering skips a bullet or what counts a rule in a list: "3.", "3)", "(b)", "iv." or
// "Rule 3:". It reports whether it skipped a count, and counted says that one came before.
func (p *Parser) skipNumbering(counted bool) bool {
	rest := p.text[p.at:]
	end := strings.IndexFunc(rest, IsSpace)
	if label, _, found := strings.Cut(rest, ":"); strings.HasPrefix(rest, "Rule ") && found && isNumbering(label) {
		end = len(label) + 1
	}
	if end <= 0 || isNameByte[rest[end-1]] && rest[end-1] != '.' {
		return false
	}
	word, last := rest[:end], rest[end-1]
	stem, isBullet := strings.TrimLeft(word[:end-1], "(["), slices.Contains(bullets, word)
	next := spellingAt(p.text[p.afterSpace(p.at+end):])
	switch {
	case last == ':' && isNumbering(word[:end-1]):
	case isBullet:
		couldBeName := next != nil && next.strength == own && (word == "*" || word == ">")
		if couldBeName || p.afterSpace(p.at+end) == len(p.text) {
			return false
		}
	case !p.isCount(word, stem):
		return false
	case p.operandAt(p.at + end):
		if last != ']' && p.infixWordAt(p.at+end) {
			return false
		}
	case counted || next == nil || next.kind != tImplies || !p.countsFact(word, stem):
		return false
	}
	p.at += end
	p.skipSpace()
	return !isBullet
}

// isCount looks at a word, and at its stem between the punctuation.
func (p *Parser) isCount(word, stem string) bool {
	switch word[len(word)-1] {
	case ']':
		return word[0] == '[' && isNumber(stem)
	case ')', '.':
		isLetter := len(stem) == 1 && unicode.IsLetter(rune(stem[0]))
		isRoman := stem != "" && strings.Trim(stem, "ivx") == ""
		return (isLetter || isRoman || isNumber(strings.TrimLeftFunc(stem, unicode.IsLetter))) && !p.IsKnown(word)
	}
	return false
}

// countsFact reports whether a count before an arrow, as in "2. -> a", numbers a fact. It
// could also be the premise.
func (p *Parser) countsFact(word, stem string) bool {
	isBracketedName := len(word) > len(stem)+1 && p.isName(stem)
	inList := p.survey().numbered
	if p.IsKnown(word) || isBracketedName || !inList && !isNumber(word[:len(word)-1]) {
		return false
	}
	p.note("numbering", "%s was read as the number of a fact; put a name that looks so in quotes", Excerpt(word))
	return true
}

var bullets = []string{"-", "*", ">", "•", "◦", "·", "–", "—", "▪", "●", "‣", "\uf0b7"}

// infixWordAt reports whether "and", "v" or their like is the next word after a position.
func (p *Parser) infixWordAt(at int) bool {
	word, _, _ := strings.Cut(p.text[p.afterSpace(at):], " ")
	k := wordKind(word)
	return k.isJunction() || k.isArrow() || word == "v"
}

// label reads "T52:" or a quoted label, if one opens the rule.
func (p *Parser) label() (string, *Error) {
	start := p.at
	if strings.IndexByte(p.text[start:], ':') < 0 {
		return "", nil
	}
	label, quoted, err := p.quoted()
	if err != nil {
		return "", err
	}
	if !quoted {
		p.at += max(0, strings.IndexFunc(p.text[start:], func(r rune) bool { return r != ' ' && isNotInLabel(r) }))
		label, _ = p.clean(strings.TrimRight(p.text[start:p.at], " "), start)
	}
	first, _ := utf8.DecodeRuneInString(label)
	isLabel := quoted || (unicode.IsLetter(first) || unicode.IsDigit(first)) && !strings.HasPrefix(label, "example ")
	if !isLabel || !p.skip(":") || !p.atLabelEnd() {
		p.at = start
		return "", nil
	}
	if !quoted && isNumbering(label) {
		return "", nil
	}
	return label, nil
}

// atLabelEnd tells the colon after a label from one inside a name, as in GO:0005634.
func (p *Parser) atLabelEnd() bool {
	next, _ := utf8.DecodeRuneInString(p.text[p.at:])
	return IsSpace(next) || next == '"' || next == '{'
}

func isNotInLabel(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !unicode.IsMark(r) && !strings.ContainsRune("_.-'’/", r)
}

// adviseLabel mends the advice of an error in what was probably meant as a label,
// such as "Lemma 2.3(a): ". from is where the formulas were taken to start.
func (p *Parser) adviseLabel(err *Error, from int) *Error {
	label, rest, found := strings.Cut(p.text[from:], ": ")
	isInside := err.Column > 0 && err.Column <= utf8.RuneCountInString(p.text[:from])+utf8.RuneCountInString(label)+1
	isBeforeRule := strongestArrow(label) != own && strongestArrow(rest) == own
	if found && isInside && isBeforeRule && !strings.ContainsAny(label, `"{`) {
		err.Fix = "if it is a label, put it in quotes: " + string(source.AppendQuoted(nil, Excerpt(label))) + ":"
	}
	return err
}

// isNumbering reports whether label only counts rules, as "3" and "Rule 3" do.
func isNumbering(label string) bool {
	digits := strings.TrimLeft(strings.TrimPrefix(label, "Rule"), " ")
	return len(digits) > 0 && len(strings.Trim(digits, "0123456789")) == 0
}

// identifier skips a word of letters and digits, and returns it.
func (p *Parser) identifier() string {
	rest := p.text[p.at:]
	end := strings.IndexFunc(rest, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) && r != '_' && r != '\'' })
	if end < 0 {
		end = len(rest)
	}
	p.at += end
	return rest[:end]
}

// listName reads the "F =" of "F = {a -> b}" and of "F = (a ∨ b) ∧ c".
func (p *Parser) listName() string {
	start := p.at
	if !strings.Contains(p.text[start:], "=") {
		return ""
	}
	wordEnd, _, _ := p.wordEnd(start, false)
	name := p.identifier()
	end := p.at
	p.skipSpace()
	spaced := p.at > end
	isName := name == "" || wordEnd > end && p.IsKnown(p.text[start:wordEnd])
	if !isName && (p.skip(":=") || p.skip("=")) && p.opensList(name, spaced) {
		return name
	}
	p.at = start
	return ""
}

// opensList looks at what follows the name of a list and its equals sign.
func (p *Parser) opensList(name string, spaced bool) bool {
	p.skipSpace()
	rest := strings.TrimRight(p.text[p.at:], ".; \t")
	switch isUsual := name[0] == 'F' && len(name) <= 3 || isKnowledge(name); {
	case rest == "" || rest[0] == '"':
		return false
	case rest[0] == '{', spaced && (p.opensGroup(p.at) || rest[0] == '['):
		return true
	case spaced && isUsual && strings.Contains(rest, ","):
		return strongestArrow(rest) < lone
	}
	return isOpening(rest[0]) && p.argumentsEnd(p.at) == 0 && isClosing(rest[len(rest)-1])
}
