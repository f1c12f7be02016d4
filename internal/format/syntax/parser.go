// Package syntax reads propositional logic as people type it, and prints rules and
// sets in kbase's own notation, which is a part of what it reads.
//
// A line passes four stages: scanner.go makes tokens, lists.go finds the formulas among
// them, formula.go parses each by precedence, and expand.go turns it into rules. The
// usual line, "a, b -> c" with or without a label, takes the short cut of plain.go.
//
// Some characters are operators to one writer and parts of names to another, as in
// "sun&rain" and "R&D". A known name always wins. For the rest, survey.go weighs the
// evidence of the whole text, and remarks.go tells what was decided and what is in doubt.
package syntax

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"
)

// A Parser parses the lines of one text. The zero value is ready.
type Parser struct {
	Letters bool // each unquoted character is a name

	// Known, if set, reports whether a name is in use. Such a name is never taken
	// apart. It is asked only about text that can be read in two ways.
	Known func(name string) bool

	// Opens, if set, saves questions: it returns false if no known name of several
	// words starts with word.
	Opens func(word []byte) bool

	KnownFacts bool // a known name is a fact even in a text whose rules do not have it

	// Of the text.
	evidence  *evidence // nil before a survey
	surveying bool
	habits    habit
	hasQuotes bool
	expanded  int
	remarks   []Remark
	topics    []string

	// Of the line.
	text     []byte
	at       int
	place    place
	arrow    strength // of its surest arrow
	named    bool     // it starts with "F ="
	doubtful bool     // the rest of the text may change how it is read
	depth    int
	scratch  []byte // names that differ from their spelling

	tokens         []token
	arrows, commas []int
	spans          []span
	nodes          []node
	next, limit    int // the tokens left of a formula

	names [][]byte
	marks []mark // of names
	lines []Line
	noted int // the first of the lines that get the comment
}

// A place says what a text may hold besides names.
type place uint8

const (
	inRule        place = iota
	inDeclaration       // nothing, so "!a" is a name
	inSet               // "and" and "not"
	inSearch            // those and "?"
)

// ErrUndecided is returned for a line that cannot be read before [Parser.Survey].
var ErrUndecided = errors.New("the line depends on the rest of its text")

// Parse returns what a line holds. It has line breaks only where it wraps. The result
// shares memory with text and is valid until the next call. An error is
// [ErrUndecided], or an [*Error] with a column.
func (p *Parser) Parse(text []byte) ([]Line, error) {
	if lines := p.shortCut(text, loose); lines != nil {
		return lines, nil
	}
	remarks := len(p.remarks)
	p.reset(text, inRule)
	err := p.anyLine()
	if p.evidence == nil && (p.doubtful || err != nil || len(p.remarks) > remarks) {
		p.topics, p.remarks = p.topics[:len(p.topics)-len(p.remarks)+remarks], p.remarks[:remarks]
		return nil, ErrUndecided
	}
	if err != nil {
		return nil, err
	}
	return p.lines, nil
}

// Line is like [Parser.Parse] for a line that holds one thing at most.
func (p *Parser) Line(text []byte) (*Line, error) {
	lines, err := p.Parse(text)
	switch {
	case err != nil:
		return nil, err
	case len(lines) == 0:
		return &Line{}, nil
	case len(lines) > 1:
		return nil, &Error{Cause: "expected one rule, and found several"}
	}
	return &lines[0], nil
}

// Set parses a list of names, in which no sign is an operator.
func Set(text string, letters bool) ([]string, error) {
	return (&Parser{Letters: letters}).declared(text)
}

func (p *Parser) declared(text string) ([]string, error) {
	p.reset([]byte(text), inDeclaration)
	if err := p.set(inDeclaration); err != nil {
		return nil, err
	}
	set := make([]string, len(p.names))
	for i, name := range p.names {
		set[i] = string(name)
	}
	return set, nil
}

// Names is like [Parser.Literals] where nothing can be negated, so that "!a" is a name.
func (p *Parser) Names(text string) ([]string, error) {
	literals, refusal := p.Literals(text)
	set := make([]string, len(literals))
	for i, l := range literals {
		set[i] = l.Name
		if l.Not || l.Unknown {
			refusal = &Error{Cause: "this set lists attributes that are present, so it cannot have " + FormatLiterals(literals[i:i+1]), Fix: "put a name that starts so in quotes"}
		}
	}
	if refusal == nil {
		return set, nil
	}
	p.remarks, p.topics = nil, nil
	set, err := p.declared(text)
	if err != nil {
		return nil, refusal
	}
	for _, name := range set {
		if s := spellingAt(name); s != nil && s.kind == tNot && s.habit == 0 && !p.isKnown([]byte(name)) {
			p.warn("not", "%s was read as a name, since this set cannot have a negation; put the name in quotes", Excerpt(name))
		}
	}
	return set, nil
}

// Unquote returns the name that text spells, if all of it is in double quotes.
func Unquote(text string) (name string, isQuoted bool) {
	p := Parser{text: []byte(text)}
	if !hasPrefix(p.text, `"`) && !hasPrefix(p.text, "“") {
		return "", false
	}
	spelt, _, err := p.quoted()
	return string(spelt), err == nil && p.at == len(text)
}

// Literals parses a set in which "not a" says that a is lacking, and "?a" that it is
// unknown. The set is a whole text. Each of its lines may separate names in its own way.
func (p *Parser) Literals(text string) ([]Literal, error) {
	p.survey(nil, slices.Values([][]byte{[]byte(text)}), inSearch)
	p.reset([]byte(text), inSearch)
	if err := p.set(inSearch); err != nil {
		return nil, err
	}
	literals := make([]Literal, len(p.names))
	for i, name := range p.names {
		literals[i] = Literal{string(name), p.marks[i] == negative, p.marks[i] == unknown}
	}
	return literals, nil
}

func (p *Parser) reset(text []byte, where place) {
	p.text, p.at, p.place, p.named, p.doubtful, p.depth, p.noted = text, 0, where, false, false, 0, 0
	p.tokens, p.names, p.marks, p.lines, p.scratch = p.tokens[:0], p.names[:0], p.marks[:0], p.lines[:0], p.scratch[:0]
}

func (p *Parser) anyLine() *Error {
	p.skipSpace()
	if p.atEnd() {
		return nil
	}
	if read := p.keywordLine(); read != nil {
		return read(p)
	}
	isQuoted := p.text[p.at] == '"'
	title, err := p.heading()
	if err != nil {
		return err
	}
	first, from := len(p.lines), p.at
	if first > 0 && p.atEnd() {
		return nil
	}
	if err := p.scan(); err != nil {
		return err
	}
	p.review()
	if len(p.tokens) == 1 {
		return p.fail(p.at, "a rule needs an arrow", "write it as a, b -> c")
	}
	listName := title
	if isQuoted && isKnowledge(title) { // in quotes, "given" is a label like any other
		listName = nil
	}
	if err := p.rules(listName); err != nil {
		return p.adviseLabel(err, from)
	}
	if title != nil && !p.named && len(p.spans) == 1 && !isKnowledge(listName) {
		p.giveLabel(title, p.lines[first:])
	}
	return p.comment()
}

// giveLabel labels the rules of a formula.
func (p *Parser) giveLabel(label []byte, lines []Line) {
	rules := 0
	for i := range lines {
		if lines[i].Kind != Mentions {
			lines[i].Kind, lines[i].Label = Statement, label
			rules++
		}
	}
	if rules > 1 {
		p.note("labels", "the formula %s became several rules, which are labelled %[1]s.1 and so on", Excerpt(label))
	}
}

// set parses the rest of the line as literals that all hold, and puts them in p.names.
func (p *Parser) set(where place) *Error {
	p.place = where
	if err := p.scan(); err != nil {
		return err
	}
	p.review()
	from, depth := 0, 0
	for i, t := range p.tokens {
		depth += nesting(t.kind)
		if t.kind == tEnd && i > from || depth == 0 && t.kind == tNewline && p.tokens[i-1].kind.endsOperand() && (p.startsFormula(i+1) || p.tokens[i+1].kind == tEnd) {
			if err := p.addLiteralsOf(from, i); err != nil {
				return err
			}
			from = i + 1
		}
	}
	return nil
}

func (p *Parser) addLiteralsOf(from, to int) *Error {
	root, err := p.formula(from, to)
	if err != nil {
		return err
	}
	switch isAny, isFlat := p.addSide(root); {
	case p.nodes[root].kind == tFalse:
		return p.fail(p.tokens[from].at, "false is not an attribute", `write "false" in quotes for an attribute of that name`)
	case isAny || !isFlat:
		return p.fail(p.tokens[from].at, "a set lists attributes that hold together, so it has no or", "put a name that looks like a formula in quotes")
	}
	return nil
}

// unexpected reports the character at a position.
func (p *Parser) unexpected(at int) *Error {
	if at == len(p.text) {
		return p.fail(at, "the rule is not complete", "")
	}
	r, _ := utf8.DecodeRune(p.text[at:])
	return p.fail(at, fmt.Sprintf("unexpected %c", r), "put a name that has it in quotes, and braces only around a whole side")
}

func (p *Parser) fail(at int, cause, fix string) *Error {
	return &Error{Column: utf8.RuneCount(p.text[:at]) + 1, Cause: cause, Fix: fix}
}
