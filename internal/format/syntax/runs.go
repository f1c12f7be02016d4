package syntax

// Words that have only spaces between them: several names, one name, or something else.

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// reviewRuns looks at names that have only spaces between them. They are several, unless the
// text has "and" or "or" between such groups.
func (p *Parser) reviewRuns() *Error {
	kept, copied := p.tokens[:0], 0
	for from, to := range runsOf(p.tokens) {
		run := p.tokens[from:to]
		if err := p.reviewWords(run, p.tokens[to].kind); err != nil {
			return err
		}
		if p.Letters || !p.couldBePhrase(run) {
			continue
		}
		phrase := p.phrase(run[0].at, run[len(run)-1].end)
		name, err := p.clean(phrase, 0)
		if !p.survey().phrases || err != nil {
			if p.looksLikePhrase(run, phrase) {
				p.warn("run", "%s was read as %d names; put quotes around a name with spaces, or commas between names", Excerpt(phrase), len(run))
			}
			continue
		}
		p.warn("phrases", "%q was read as one name, since the text has operators between names; put it in quotes to be sure", Excerpt(name))
		joined := token{kind: tName, name: name, at: run[0].at, end: run[len(run)-1].end}
		kept, copied = append(append(kept, p.tokens[copied:from]...), joined), to
	}
	p.tokens = append(kept, p.tokens[copied:]...)
	return nil
}

// reviewWords looks in a run for what is more likely a sign or a remark than a name.
func (p *Parser) reviewWords(run []token, next kind) *Error {
	endsRule := p.place == inRule && (next == tEnd || next == tSemicolon)
	for i, t := range run {
		isLast := i == len(run)-1
		isUnread := !isLast && (isAmong(t.name, unreadPrefixes) || i > 0 && isAmong(t.name, unreadInfixes))
		switch {
		case !t.bare:
			isRemark := isLast && endsRule && run[i-1].bare && !isNameByte[p.text[t.at]]
			if isRemark && !p.IsKnown(t.name) {
				p.warn("remark", "%q was read as one more attribute of the conclusion; put # before a remark, or a comma before a name", Excerpt(t.name))
			}
		case isConnective(t.name) && isSign(t.name), isTeXOperator(t.name), isSign(t.name) && !p.IsKnown(t.name):
			return p.unknownSign(t.at, t.end)
		case isUnread && p.survey().uses[t.name]&apart == 0 && !p.IsShown(t.name):
			p.warn("word "+t.name, `%s was read as a name; write the rule with "and", "or" and "not", or else put commas between names`, Excerpt(t.name))
		}
	}
	return nil
}

// isTeXOperator recognizes a command that fromTeX has left, unless it is a Greek letter.
func isTeXOperator(word string) bool {
	const greek = " alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
	command, found := strings.CutPrefix(word, `\`)
	command, _, _ = strings.Cut(command, "_")
	return found && !isAmong(strings.TrimPrefix(command, "var"), greek)
}

func isLong(name string) bool { return !isShort(name) && !isNumber(name) }

// couldBePhrase reports whether names side by side could be the words of one name.
func (p *Parser) couldBePhrase(run []token) bool {
	return slices.ContainsFunc(run, func(t token) bool { return isLong(t.name) }) &&
		!slices.ContainsFunc(run, func(t token) bool { return !t.bare || isConnective(t.name) }) && !isLabel(run[0].name) &&
		slices.ContainsFunc(run, func(t token) bool { return !p.IsKnown(t.name) })
}

// looksLikePhrase weighs whether words side by side are meant as one name.
func (p *Parser) looksLikePhrase(run []token, phrase string) bool {
	const linkWords = " the an of is are has have in it if by to for on see with id name date number code type "
	e := p.survey()
	apartElsewhere, onBothSides, isLinked := 0, false, false
	for _, t := range run {
		apartElsewhere += count(e.uses[t.name]&apart != 0 || p.IsShown(t.name))
		isLinked = isLinked || isAmong(t.name, linkWords)
		isTwice := func(u token) bool { return u.at != t.at && u.name == t.name }
		onBothSides = onBothSides || !isShort(t.name) && slices.ContainsFunc(p.tokens[:min(len(p.tokens), 64)], isTwice)
	}
	if apartElsewhere == len(run) || strings.ContainsAny(run[0].name, "0123456789_=") && !isLinked {
		return false
	}
	first, _ := utf8.DecodeRuneInString(run[0].name)
	second, _ := utf8.DecodeRuneInString(run[1].name)
	isSentence := unicode.IsUpper(first) && unicode.IsLower(second) && !isShort(run[0].name)
	staysTogether := apartElsewhere == 0 && (onBothSides || e.uses[phrase]&repeated != 0)
	return isLinked || isSentence || e.commas || staysTogether
}

// reviewPhrase warns if a name with spaces has no quotes, and its words are names too.
func (p *Parser) reviewPhrase(t *token) {
	before := p.text[:t.at]
	if !strings.Contains(t.name, " ") || !isNameByte[p.text[t.at]] || strings.LastIndexByte(before, '{') > strings.LastIndexByte(before, '}') {
		return
	}
	if !slices.ContainsFunc(strings.Fields(t.name), func(word string) bool { return !p.IsKnown(word) }) {
		p.warn("phrase", "%q was read as one name, although each of its words is an attribute too; put it in quotes, or put commas between them", Excerpt(t.name))
	} else if !p.IsKnown(t.name) {
		p.note("phrase", "%q was read as one name, since the text also has it in quotes or braces", Excerpt(t.name))
	}
}
