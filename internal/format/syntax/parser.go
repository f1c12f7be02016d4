// Package syntax converts propositional logic, as people type it, into lines of the source
// syntax. It gets only the lines that package source does not take.
//
// A line passes four stages: scanner.go makes tokens, lists.go finds the formulas among
// them, formula.go parses each by precedence, and expand.go turns it into rules.
//
// Some characters are operators to one writer and parts of names to another, as in
// "sun&rain" and "R&D". A known name always wins. For the rest, guess.go decides, and asks
// survey.go what the other lines show. A decision that the text does not settle is a warning.
package syntax

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/source"
)

// An Item is a line in the source syntax, with its note in Text.
type Item struct {
	source.Line

	// Parts holds the rules of a nested formula. Line then has only its label, its note,
	// and in Names its attributes in the order written.
	Parts []source.Line
}

// Clone returns a copy that outlives the next call of the parser.
func (item Item) Clone() Item {
	item.Line, item.Parts = *item.Line.Clone(), slices.Clone(item.Parts)
	for i := range item.Parts {
		item.Parts[i] = *item.Parts[i].Clone()
	}
	return item
}

// Spell returns items in the source syntax, each rule on a line and without its note.
func Spell(items []Item) string {
	var lines []string
	for _, item := range items {
		if item.Parts == nil {
			lines = append(lines, string(source.AppendCode(nil, &item.Line)))
		}
		for i, part := range item.Parts {
			if part.Name = item.Name; part.Name.Text != "" && len(item.Parts) > 1 {
				part.Name.Text += fmt.Sprintf(".%d", i+1)
			}
			lines = append(lines, string(source.AppendCode(nil, &part)))
		}
	}
	return strings.Join(lines, "\n")
}

// A Parser parses the lines of one text.
type Parser struct {
	Text    iter.Seq[string] // the lines that may be formulas; without it, the first line parsed is all
	Letters bool             // each unquoted character is a name
	Bare    bool             // the text is known to declare and quote no name, which saves a pass over it
	Use     Use

	// Known, if set, reports whether a name is in use. Such a name is never taken
	// apart. It is asked only about text that can be read in two ways.
	Known func(name string) bool

	// Opens, if set, saves questions: it returns false if no known name of several
	// words starts with word.
	Opens func(word string) bool

	// Of the text. The first three are gathered when a line needs them.
	shown     *shownNames
	evidence  *evidence
	numbers   *bool // see hasNumbers
	surveying bool
	expanded  int
	remarks   []diagnostic.Diagnostic
	topics    []string
	shapes    map[string]*shape // by outline

	// Of the line.
	text       string
	at         int
	place      place
	arrow      strength // of its surest arrow
	named      bool     // it starts with "F ="
	depth      int
	longEnd    int // of the last word
	formulaEnd int // of the last word that was found to be a formula

	outline        []byte // see cutNames
	tokens         []token
	arrows, commas []int
	spans          []span
	nodes          []node
	next, limit    int // the tokens left of a formula

	names   []source.Name
	unknown []int // the positions of the names that have a ? before them
	items   []Item
}

// A Use says what a text is for, which decides what a name on its own can be.
type Use uint8

// The uses.
const (
	InArgument Use = iota // a fact, if a rule of the text has it
	InFile                // or if it is known
	InQuestion            // always the question whether it holds
)

// A place says what a text may hold besides names.
type place uint8

const (
	inRule        place = iota
	inDeclaration       // nothing, so "!a" is a name
	inSet               // "and" and "not"
	inSearch            // those and "?"
)

// Parse returns what a line holds. It has line breaks only where it wraps, and the Line of
// an [*Error] counts those. The result is valid until the next call.
func (p *Parser) Parse(text string) ([]Item, error) {
	p.start(text, inRule)
	if err := p.anyLine(); err != nil {
		return nil, err
	}
	return p.items, nil
}

func (p *Parser) start(text string, where place) {
	if p.Text == nil {
		p.Text = slices.Values([]string{text})
	}
	p.text, p.at, p.place, p.named, p.depth, p.longEnd, p.formulaEnd = text, 0, where, false, 0, 0, 0
	p.tokens, p.names, p.unknown, p.items = p.tokens[:0], p.names[:0], nil, p.items[:0]
	p.skipSpace()
}

// Remarks returns the notes and warnings since the last call. Each kind is made once in a text.
func (p *Parser) Remarks() []diagnostic.Diagnostic {
	remarks := p.remarks
	p.remarks = nil
	return remarks
}

// note reports a decision that the text settles. The first word of its topic is its code.
func (p *Parser) note(topic, format string, args ...any) {
	p.remark(diagnostic.Note, topic, format, args)
}

// warn is like note for a decision that the text does not settle.
func (p *Parser) warn(topic, format string, args ...any) {
	p.remark(diagnostic.Warning, topic, format, args)
}

func (p *Parser) remark(severity diagnostic.Severity, topic, format string, args []any) {
	code, _, _ := strings.Cut(topic, " ")
	if topic += string(severity); !p.surveying && !slices.Contains(p.topics, topic) {
		p.topics = append(p.topics, topic)
		p.remarks = append(p.remarks, diagnostic.New(severity, code, diagnostic.Place{}, format, args...))
	}
}

func (p *Parser) anyLine() *Error {
	if p.atEnd() {
		return nil
	}
	if read := p.keywordLine(); read != nil {
		return read(p)
	}
	isQuoted := p.text[p.at] == '"'
	title, err := p.heading()
	first, from := len(p.items), p.at
	if err != nil || first > 0 && p.atEnd() {
		return err
	}
	if err := p.scan(); err != nil {
		return err
	}
	if len(p.tokens) == 1 {
		return p.fail(p.at, "a rule needs an arrow", "write it as a, b -> c")
	}
	listName := title
	if isQuoted && isKnowledge(title) { // in quotes, "given" is a label like any other
		listName = ""
	}
	if err := p.rules(listName); err != nil {
		return p.adviseLabel(err, from)
	}
	isOneRule := len(p.spans) == 1 && !p.named
	if isOneRule && (!isKnowledge(listName) || len(p.arrows) == 1) {
		p.items[first].Name.Text = title
	}
	return p.comment()
}

// comment makes the rest of the line the note of its last item.
func (p *Parser) comment() *Error {
	if len(p.items) == 0 || !p.skip("#") && !p.skip("//") {
		return nil
	}
	note := strings.TrimSpace(p.text[p.at:])
	if !utf8.ValidString(note) {
		return p.fail(p.at, "the note is not valid UTF-8", "")
	}
	p.items[len(p.items)-1].Text = note
	return nil
}

// unexpected reports the character at a position.
func (p *Parser) unexpected(at int) *Error {
	if at == len(p.text) {
		return p.fail(at, "the rule is not complete", "")
	}
	r, _ := utf8.DecodeRuneInString(p.text[at:])
	return p.fail(at, fmt.Sprintf("unexpected %c", r), "put a name that has it in quotes, and braces only around a whole side")
}

func (p *Parser) fail(at int, cause, fix string) *Error {
	before := p.text[:at]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	return &Error{Line: strings.Count(before, "\n"), Column: column, Cause: cause, Fix: fix}
}
