package syntax

// What the parser tells of its decisions and its doubts.

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/option"
)

// A Remark reports a decision that the text supports or, as a warning, one that it does not.
type Remark = diagnostic.Diagnostic

// Remarks returns those made since the last call. Each kind is made once in a text.
func (p *Parser) Remarks() []Remark {
	remarks := p.remarks
	p.remarks = nil
	return remarks
}

func (p *Parser) note(topic, format string, args ...any) {
	p.remark(diagnostic.Note, topic, format, args)
}
func (p *Parser) warn(topic, format string, args ...any) {
	p.remark(diagnostic.Warning, topic, format, args)
}

func (p *Parser) remark(severity diagnostic.Severity, topic, format string, args []any) {
	if !p.surveying && !slices.Contains(p.topics, topic) {
		p.topics = append(p.topics, topic)
		p.remarks = append(p.remarks, diagnostic.New(severity, strings.Fields(topic)[0], diagnostic.Place{}, format, args...))
	}
}

var meanings = map[kind]string{tAnd: "and", tOr: "or", tXor: "exclusive or", tNot: "not", tTrue: "true", tFalse: "false"}

// review joins the words of names, where the text has that habit, and remarks on the tokens.
func (p *Parser) review() {
	if p.place == inDeclaration {
		return
	}
	if p.evidence == nil {
		p.doubtful = p.doubtful || p.needsSurvey()
		return
	}
	if !p.has(letters) {
		p.reviewRuns()
	} else if !p.Letters {
		p.note("letters", "each letter was read as an attribute, since the schema lists single letters")
	}
	for i := range p.tokens {
		switch t := &p.tokens[i]; {
		case t.kind == tName:
			p.reviewName(t, i)
		case t.kind == tSemicolon:
		case t.habits != 0 || t.kind == tNot && t.foreign && !t.isWord && !hasPrefix(p.spelt(t), "¬"):
			sign := string(p.spelt(t))
			p.note(sign, "%s was read as %q; put a name that has it in quotes", sign, meanings[t.kind])
		}
	}
}

// needsSurvey reports whether the tokens have what a text's habits decide on, or report.
func (p *Parser) needsSurvey() bool {
	hasRun, hasOperator, isForeign, hasHabit := false, false, false, false
	for i := range p.tokens {
		t := &p.tokens[i]
		if t.kind == tNot && t.foreign || t.kind != tName && t.habits != 0 || t.bare && p.isUnreadOperator(i) {
			return true
		}
		hasRun = hasRun || i > 0 && t.kind == tName && p.tokens[i-1].kind == tName && !p.Letters
		hasOperator = hasOperator || t.kind.isJunction() || t.isWord
		isForeign = isForeign || t.foreign
		hasHabit = hasHabit || t.habits != 0
	}
	return hasRun && (hasOperator || p.hasQuotes) || isForeign && hasHabit
}

func (p *Parser) reviewName(t *token, i int) {
	if t.habits&p.habits&indices != 0 {
		p.note("indices", "%s was read as one name with two indices; put a space after a comma that separates names", Excerpt(t.name))
	}
	doubts := t.habits & p.evidence.doubts
	switch name := Excerpt(t.name); {
	case !t.bare:
		p.reviewPhrase(t)
	case doubts&tightSigns != 0:
		for at := range t.name {
			if s := spellingAt(t.name[at:]); s != nil && s.habit&doubts&tightSigns != 0 {
				p.warn("in "+s.text, "%s was read as one name; for %q put spaces around %s, or else put the name in quotes", name, meanings[s.kind], s.text)
				return
			}
		}
	case p.isUnreadOperator(i):
		p.warn("word "+name, `%s was read as a name; write the rule with "and", "or" and "not", or else put commas between names`, name)
	case p.isMeasure(i):
		p.warn("measure", "%s was read as a name; put # before a rule's support or confidence, or else put the name in quotes", name)
	case p.evidence.doubts&letters != 0 && len(name) > 1 && !p.isShown(t.name):
		p.warn("letters", LettersWarning, name, option.Letters)
	case doubts&minus != 0:
		p.warn("minus", `%s was read as a name; write "not" for a negation, or else put the name in quotes`, name)
	case doubts&(trueFalse|oneZero|letterTF) != 0:
		k, _ := constantOf(t.name)
		p.warn("constant "+name, "%s was read as a name; write %s for the truth value, or else put the name in quotes", name, meanings[k])
	case p.evidence.doubts&vee != 0 && strings.EqualFold(name, "v") && !p.isKnown(t.name):
		p.warn("vee", `%s was read as a name; write "or" if it means that, or else put commas between names`, name)
	case p.place == inRule && t.habits&fullStops != 0 && (name == "." || p.isName(bytes.TrimRight(t.name, ".")) && p.isNameElsewhere(t)):
		p.warn("stop", "%q was read as a name with its full stop; remove it if it only ends the rule", name)
	case p.place == inRule && p.hasOperatorInside(t.name) && !p.isShown(t.name):
		p.warn("inside", "%s was read as one name; put spaces around an operator, or else put the name in quotes", name)
	case p.place == inRule && i == 0 && startsWithNumbering(t.name) && !p.isShown(t.name):
		p.warn("numbering", "%s was read as one name; put a space after a rule's number or label, or else put the name in quotes", name)
	case p.place == inRule && bytes.Count(t.name, []byte("(")) != bytes.Count(t.name, []byte(")")) && !p.isShown(t.name):
		p.warn("bracket", "%s was read as a name, though its brackets do not match; mend them, or else put the name in quotes", name)
	}
}

// isUnreadOperator reports whether token i is a word such as "nor", and stands only as
// an operator would.
func (p *Parser) isUnreadOperator(i int) bool {
	if p.tokens[i+1].kind != tName {
		return false
	}
	name := p.tokens[i].name
	isPrefix, found := unreadOperator(name)
	return found && (isPrefix || i > 0 && p.tokens[i-1].kind == tName) && !p.evidence.has(name, apart) && !p.isShown(name)
}

// isMeasure reports whether token i looks like a figure that a miner prints after a
// rule: 0.8, 80% or conf:(0.8), with no comma before it.
func (p *Parser) isMeasure(i int) bool {
	if p.place != inRule || i == 0 || !p.tokens[i-1].kind.endsOperand() || isNumber(p.tokens[i-1].name) {
		return false
	}
	name := p.tokens[i].name
	figure := bytes.TrimSuffix(name, []byte("%"))
	isFigure := isNumber(figure) && (len(figure) < len(name) || bytes.Count(figure, []byte(".")) == 1)
	if end := bytes.IndexAny(name, ":=("); end > 0 {
		isFigure = slices.Contains(measures, strings.ToLower(string(name[:end])))
	}
	isArrow := func(t token) bool { return t.kind.isArrow() }
	return isFigure && !slices.ContainsFunc(p.tokens[i:], isArrow) && !p.isShown(name)
}

var measures = []string{"sup", "supp", "support", "conf", "confidence", "lift"}

// isNameElsewhere reports whether a name without its full stop also occurs so.
func (p *Parser) isNameElsewhere(t *token) bool {
	name := bytes.TrimRight(t.name, ".")
	return p.evidence.has(name, unstopped) || p.isKnown(name)
}

// hasOperatorInside recognizes a=>b, a¬b and PvQ.
func (p *Parser) hasOperatorInside(name []byte) bool {
	for at := 1; at < len(name)-1; at++ {
		s := spellingAt(name[at:])
		if s != nil && (s.strength == loose || s.strength == sure) && at+len(s.text) < len(name) && !isDigit(name[at+len(s.text)]) {
			return true
		}
	}
	left, right, found := bytes.Cut(name, []byte("v"))
	return found && len(left) == 1 && isShort(left) && isShort(right) && (p.isName(left) || p.isName(right) || p.evidence.junctions)
}

// startsWithNumbering recognizes 1.A, 2)B and FD1:A.
func startsWithNumbering(name []byte) bool {
	stem := bytes.TrimLeft(name, "FDRfd")
	rest := bytes.TrimLeft(stem, "0123456789")
	if digits := len(stem) - len(rest); digits == 0 || digits > 2 || len(rest) < 2 {
		return false
	}
	next, _ := utf8.DecodeRune(rest[1:])
	return strings.IndexByte(".):", rest[0]) >= 0 && unicode.IsLetter(next)
}

// reviewPhrase warns if a name with spaces has no quotes, and its words are names too.
func (p *Parser) reviewPhrase(t *token) {
	if bytes.IndexByte(t.name, ' ') < 0 || !isPlain[p.text[t.at]] || p.isBraced(t) {
		return
	}
	words := strings.Fields(string(t.name))
	if !slices.ContainsFunc(words, func(word string) bool { return !p.isKnown([]byte(word)) }) {
		p.warn("phrase", "%q was read as one name, although each of its words is an attribute too; put it in quotes, or put commas between them", Excerpt(t.name))
	} else if !p.isKnown(t.name) && !p.has(phrases) {
		p.note("quoted elsewhere", "%q was read as one name, since the text also has it in quotes or braces", Excerpt(t.name))
	}
}

func (p *Parser) isBraced(t *token) bool {
	return bytes.LastIndexByte(p.text[:t.at], '{') > bytes.LastIndexByte(p.text[:t.at], '}')
}

func (p *Parser) reviewRuns() {
	kept, copied := p.tokens[:0], 0
	for from, to := range runsOf(p.tokens) {
		run := p.tokens[from:to]
		if !p.couldBePhrase(run) {
			continue
		}
		phrase := p.phrase(run[0].at, run[len(run)-1].end)
		name, err := p.clean(phrase, 0)
		if !p.has(phrases) || err != nil {
			if !slices.Contains(p.topics, "run") && p.looksLikePhrase(run, phrase) {
				p.warn("run", "%s was read as %d names; put quotes around a name with spaces, or commas between names", Excerpt(phrase), len(run))
			}
			continue
		}
		p.warn("phrases", "%q was read as one name, since the text has operators between names; put it in quotes to be sure", Excerpt(name))
		joined := token{kind: tName, name: name, at: run[0].at, end: run[len(run)-1].end}
		kept = append(append(kept, p.tokens[copied:from]...), joined)
		copied = to
	}
	p.tokens = append(kept, p.tokens[copied:]...)
}

// looksLikePhrase weighs whether words side by side are meant as one name.
func (p *Parser) looksLikePhrase(run []token, phrase []byte) bool {
	e := p.evidence
	apartElsewhere, onBothSides, isLinked := 0, false, false
	for _, t := range run {
		apartElsewhere += count(e.has(t.name, apart|quoted) || p.isKnown(t.name))
		isLinked = isLinked || slices.Contains(linkWords, strings.ToLower(string(t.name)))
		onBothSides = onBothSides || len(p.tokens) < 64 && !isShort(t.name) &&
			slices.ContainsFunc(p.tokens, func(u token) bool { return u.at != t.at && bytes.Equal(u.name, t.name) })
	}
	first, _ := utf8.DecodeRune(run[0].name)
	second, _ := utf8.DecodeRune(run[1].name)
	isSentence := unicode.IsUpper(first) && unicode.IsLower(second) && !isShort(run[0].name)
	hasDigits := bytes.ContainsAny(run[0].name, "0123456789_=")
	return apartElsewhere < len(run) && !hasDigits &&
		(isLinked || isSentence || onBothSides && apartElsewhere == 0 || apartElsewhere == 0 && (e.commas || e.has(phrase, repeated)))
}

// linkWords are seldom names by themselves.
var linkWords = []string{"the", "an", "of", "is", "are", "has", "have", "in", "it", "if", "no", "non", "with", "id", "name", "date", "number", "code", "type"}

// LettersWarning is what to say of a name that may be several. Its arguments are the name and [option.Letters].
const LettersWarning = "%s was read as one name; if each letter is an attribute, give %v"
