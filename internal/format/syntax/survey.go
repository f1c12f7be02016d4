package syntax

// What the other lines of a text show. A line that can be read in one way only never asks.

import (
	"iter"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/source"
)

// A use says how a text uses a name.
type use uint8

const (
	declared use = 1 << iota
	quoted       // or in braces
	alone        // as a word of its own
	apart        // and with no other word beside it
	ruled        // in a formula with an operator, perhaps as a part of a word
	part         // of a word such as a&b
	repeated     // as a part of several such words, or as a run of words more than once
)

// shownNames holds the names that a text declares or quotes.
type shownNames struct {
	uses    map[string]use
	openers map[string]bool // the first words of those with spaces
}

// surveyor returns a parser that takes every doubtful word for a name, and remarks on nothing.
func (p *Parser) surveyor(shown *shownNames) *Parser {
	return &Parser{Text: p.Text, Letters: p.Letters, Known: p.Known, Opens: p.Opens, shown: shown, evidence: new(evidence), surveying: true}
}

// surveyLine reads what stands before the formulas of a line, and scans those.
func (p *Parser) surveyLine(text string, where place) (hasTokens bool) {
	if p.start(text, where); where == inRule {
		if read := p.keywordLine(); read != nil {
			return read(p) == nil && p.items[0].Kind == source.Traits
		}
		if _, err := p.heading(); err != nil {
			return false
		}
	}
	return p.scan() == nil
}

func (p *Parser) shownNames() *shownNames {
	if p.shown != nil {
		return p.shown
	}
	p.shown = &shownNames{map[string]use{}, map[string]bool{}}
	if p.Bare || p.place == inSearch {
		return p.shown
	}
	mark := func(name string, u use) {
		p.shown.uses[name] |= u
		if first, _, isPhrase := strings.Cut(name, " "); isPhrase {
			p.shown.openers[first] = true
		}
	}
	s := p.surveyor(new(shownNames))
	for text := range p.Text {
		if !strings.ContainsAny(text, `"'{(`) && !strings.Contains(text, "“") && !strings.Contains(text, "ttribute") {
			continue
		}
		hasTokens := s.surveyLine(text, inRule)
		for _, item := range s.items {
			if item.Kind == source.Attribute {
				mark(item.Name.Text, declared)
			}
			for i := 0; i < len(item.Names) && item.Kind != source.Traits; i++ {
				mark(item.Names[i].Text, declared)
			}
		}
		for i := 0; hasTokens && i < len(s.tokens); i++ {
			if t := s.tokens[i]; t.kind == tName && !t.bare && !p.Letters {
				mark(t.name, quoted)
			}
		}
	}
	return p.shown
}

// The evidence of a text.
type evidence struct {
	uses map[string]use

	lines, stopped int    // those with a formula, and those of them that end in a full stop
	signs          string // the families of the guessed signs that are operators somewhere
	foreign        bool   // it has a sign that the source syntax lacks
	junctions      bool   // it has a sign for "and" or "or"
	tilde          bool   // it has a sign for "not"
	commas         bool   // it joins a premise by commas
	bottom         bool   // it has ⊥
	numbered       bool   // a rule has a number such as "3." before it
	terms          bool   // a rule has a name such as f(x)
	short, long    int    // names of one letter, perhaps with digits, and the others
	vees, runs     int    // v between two operands; other words side by side
	phrases        bool   // "and" or "or" stands between groups of words

	compounds    map[string]bool // words with signs that may be operators
	fits, misfit map[string]bool // possible truth values that stand as such, and that do not
	facts        []string        // names that stand alone as a formula
}

// survey returns the evidence of the text.
func (p *Parser) survey() *evidence {
	if p.evidence != nil {
		return p.evidence
	}
	where := inRule
	if p.place == inSearch {
		where = inSearch
	}
	e := &evidence{uses: map[string]use{}, compounds: map[string]bool{}, fits: map[string]bool{}, misfit: map[string]bool{}}
	s := p.surveyor(p.shownNames())
	for text := range p.Text {
		if s.Recall(text) != nil {
			e.addLine(s)
		} else if s.surveyLine(text, where) {
			e.addLine(s)
			s.Learn()
		}
	}
	e.numbered, p.evidence = s.evidence.numbered, e
	e.junctions = e.junctions || e.vees > 0 && e.runs == 0 && !e.namesVee()
	for _, areNegations := range [...]bool{false, true} { // those count only among junctions
		signs, junctions := e.signs, e.junctions
		for word := range e.compounds {
			parts, families := partsOf(word)
			if (families == "-") != areNegations {
				continue
			}
			w := p.weigh(word, parts, false)
			if junctions = junctions || w >= likely; w == certain {
				signs = withFamilies(signs, families)
			}
		}
		e.signs, e.junctions = signs, junctions
	}
	return e
}

func withFamilies(signs, more string) string {
	for _, family := range more {
		if !strings.ContainsRune(signs, family) {
			signs += string(family)
		}
	}
	return signs
}

func (e *evidence) addLine(p *Parser) {
	from := 0
	for i, t := range p.tokens {
		if t.kind == tSemicolon || t.kind == tEnd {
			e.addFormula(p, p.tokens[from:i])
			from = i + 1
		}
	}
	if n := len(p.tokens); n > 1 && p.place == inRule {
		e.lines++
		e.stopped += count(strings.HasSuffix(p.spelt(&p.tokens[n-2]), "."))
	}
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func (e *evidence) addFormula(p *Parser, tokens []token) {
	arrow := slices.IndexFunc(tokens, func(t token) bool { return t.kind.isArrow() })
	isSign := func(t token) bool { return t.foreign && !t.isWord && t.kind != tOpen }
	isRule := arrow >= 0 || slices.ContainsFunc(tokens, isSign) || len(tokens) > 2 && isVee(tokens[1].name)
	kindAt := func(i int) kind {
		if i < 0 || i >= len(tokens) {
			return tEnd
		}
		return tokens[i].kind
	}
	for i, t := range tokens {
		before, after := kindAt(i-1), kindAt(i+1)
		switch {
		case t.kind != tName:
			e.addOperator(t)
			e.commas = e.commas || t.kind == tComma && i < arrow
		case t.bare && isVee(t.name) && before.endsOperand() && after.startsOperand():
			e.vees++
		default:
			name := e.addName(t, before, after, isRule)
			if !isRule && len(tokens) == 1 {
				e.facts = append(e.facts, name)
			}
		}
	}
	for from, to := range runsOf(tokens) {
		run := tokens[from:to]
		if isAlternating(run) {
			continue
		}
		if e.runs++; p.couldBePhrase(run) {
			e.markPart(p.phrase(run[0].at, run[len(run)-1].end))
			joins := func(i int) bool { return kindAt(i).isJunction() || kindAt(i).isArrow() && tokens[i].isWord }
			e.phrases = e.phrases || joins(from-1) || joins(to) || kindAt(from-1) == tIf
		}
	}
}

func (e *evidence) addOperator(t token) {
	if !t.foreign {
		return
	}
	e.foreign = true
	e.junctions = e.junctions || t.kind.isJunction()
	e.tilde = e.tilde || t.kind == tNot
	e.bottom = e.bottom || t.kind == tFalse
	switch {
	case t.family != 0:
		e.signs = withFamilies(e.signs, string(t.family))
	case t.kind == tAnd:
		e.signs = withFamilies(e.signs, "&")
	case t.kind == tOr:
		e.signs = withFamilies(e.signs, "|")
	}
}

// addName records a name between two tokens, and returns it without a full stop.
func (e *evidence) addName(t token, before, after kind, isRule bool) string {
	name, u := t.name, alone
	if t.bare && after == tEnd {
		name = strings.TrimRight(name, ".")
	}
	if before != tName && after != tName {
		u |= apart
	}
	if isRule {
		u |= ruled
		e.terms = e.terms || strings.IndexByte(name, '(') > 0
	}
	had := e.uses[name]
	if had&u != u {
		e.uses[name] = had | u
	}
	k, _ := constantOf(name)
	parts, families := partsOf(name)
	switch {
	case t.bare && k != tName:
		e.addConstant(name, k, before, after)
	case had&alone != 0:
	case t.bare && families != "":
		e.compounds[name] = true
		for _, name := range parts {
			e.markPart(name)
			e.uses[name] |= ruled
		}
	case isShort(name):
		e.short++
	default:
		e.long++
	}
	return name
}

func (e *evidence) markPart(name string) {
	if e.uses[name]&part != 0 {
		e.uses[name] |= repeated
	}
	e.uses[name] |= part
}

// addConstant checks that a truth value stands where people write one: true as a whole
// premise, and false as a whole conclusion. The words may also stand inside a formula.
func (e *evidence) addConstant(name string, k kind, before, after kind) {
	isPremise, isConclusion := after == tImplies || before == tImplied, before == tImplies || after == tImplied
	isJoined := before.endsOperand() || after.startsOperand() || before.isJunction() || after.isJunction()
	isInPlace := k == tTrue && isPremise || k == tFalse && isConclusion
	switch {
	case isInPlace && !isJoined:
		e.fits[name] = true
	case len(name) == 1, !isJoined && before != tIff && after != tIff:
		e.misfit[name] = true
	}
}

// partsOf splits a word at its guessed signs, and returns their families too.
func partsOf(word string) (parts []string, families string) {
	start := 0
	for at := 0; at < len(word); at++ {
		if isNameByte[word[at]] {
			continue
		}
		s := spellingAt(word[at:])
		if s == nil || s.family == 0 || s.family == '-' && at != start {
			continue
		}
		if at > start || s.family == '-' {
			if strings.Trim(word[at:], s.text) == "" { // C++
				break
			}
			parts, families = append(parts, word[start:at]), withFamilies(families, string(s.family))
			start = at + len(s.text)
		}
	}
	if families == "" {
		return nil, ""
	}
	return slices.DeleteFunc(append(parts, word[start:]), func(name string) bool { return name == "" }), families
}

// runsOf yields the ranges of tokens in which two or more names stand side by side.
func runsOf(tokens []token) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for from := 0; from < len(tokens); from++ {
			to := from
			for to < len(tokens) && tokens[to].kind == tName && (to == from || tokens[to].spaced) {
				to++
			}
			if to > from+1 && !yield(from, to) {
				return
			}
			from = max(from, to-1)
		}
	}
}

// isAlternating reports whether every second word of a run is v, as in "p v q v r".
func isAlternating(run []token) bool {
	for i := 1; i < len(run); i++ {
		if isVee(run[i].name) == isVee(run[i-1].name) || strings.EqualFold(run[i-1].name, "u") {
			return false
		}
	}
	return true
}

// IsLogic reports whether the first lines of a text are formulas, examples or details
// of attributes, and not the rows of a table that happen to have signs.
func IsLogic(lines []string) bool {
	p := Parser{Text: slices.Values(lines)}
	read, sure := 0, 0
	for _, text := range lines {
		items, err := p.Parse(text)
		switch {
		case strings.HasPrefix(text, "example ") && strings.Contains(text, ":"), strings.ContainsAny(text, "∧∨"),
			strings.HasPrefix(text, "IF ") && strings.Contains(text, " THEN "):
			read++
			sure++
		case err == nil && len(items) > 0:
			read++
			sure += count(!strings.Contains(text, "\t") && p.isSurelyLogic(items[0]))
		}
	}
	return sure > 0 && 4*read > 3*len(lines)
}

// isSurelyLogic reports whether the line just parsed is unlike a row of values.
func (p *Parser) isSurelyLogic(first Item) bool {
	if first.Kind == source.Dual || first.Kind == source.Attribute {
		return len(first.Names)+len(first.Text) > 0
	}
	if p.hasArrow() {
		return true
	}
	depth, operator, sign, bracket := 0, false, false, false
	for _, t := range p.tokens {
		depth += nesting(t.kind)
		isDelimiter, isTight := t.kind == tComma || t.kind == tSemicolon && t.family == 0, !t.spaced && !p.spaceAt(t.end)
		if depth == 0 && isDelimiter && isTight {
			return false
		}
		isPlainSign := isASCII(p.spelt(&t)) && (!t.spaced || t.end <= t.at+1)
		isSpelled := t.isWord || t.family == 'v' || !isPlainSign
		operator = operator || t.kind == tNot || t.kind == tGroup
		operator = operator || t.kind.isJunction() && isSpelled
		sign, bracket = sign || t.kind.isJunction(), bracket || t.kind == tOpen
	}
	return operator || sign && bracket
}
