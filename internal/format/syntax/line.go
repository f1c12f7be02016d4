package syntax

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/engine/logic"
)

// Kind says what a line holds.
type Kind uint8

// The kinds of line.
const (
	Blank      Kind = iota // nothing, or only a comment
	Attributes             // a declaration; its names are in Premise
	Rule                   // a rule without a label, "not", "or" and "<->"
	Statement              // any other rule
	Example                // its name is in Label, and its traits are in Premise
	Attribute              // its name is in Premise, its aliases in Conclusion, and its description in Note
	Mentions               // the names of a formula whose rules follow, in the order written; they are in Premise
	Dual                   // one attribute is in Premise, and the other in Conclusion
)

// A Line is one parsed line. Its names are in normal form C, as written: in their
// order and with their repeats.
type Line struct {
	Kind                Kind
	Premise, Conclusion [][]byte
	Constraint          bool
	Note                []byte // the comment at its end

	Label                     []byte
	PremiseAny, ConclusionAny bool // the side is joined by "or"
	Both                      bool // the arrow is "<->"
	More                      bool // the next line with a rule comes from the same formula
	marks                     []mark
}

// A mark is what stands before a name.
type mark uint8

const (
	positive mark = iota
	negative
	unknown
)

// Negated reports whether "not" stands before a name. The names of Conclusion
// are counted after those of Premise.
func (l *Line) Negated(i int) bool { return i < len(l.marks) && l.marks[i] == negative }

// Literals returns the names of a side as literals, given the number of each. Its
// first name is counted as for Negated.
func (l *Line) Literals(first int, numbers []int32) []logic.Literal {
	literals := make([]logic.Literal, len(numbers))
	for i, a := range numbers {
		literals[i] = logic.Has(a)
		if l.Negated(first + i) {
			literals[i] = logic.Lacks(a)
		}
	}
	return literals
}

// Statement returns a rule with its repeats, given the numbers of the names on both sides.
func (l *Line) Statement(numbers []int32) logic.Statement {
	arrow := len(l.Premise)
	return logic.Statement{
		Premise:    logic.Side{Literals: l.Literals(0, numbers[:arrow]), Any: l.PremiseAny},
		Conclusion: logic.Side{Literals: l.Literals(arrow, numbers[arrow:]), Any: l.ConclusionAny || l.Constraint},
		Both:       l.Both,
	}
}

// Negate puts "not" before a name, which is counted as for Negated.
func (l *Line) Negate(i int) {
	for len(l.marks) <= i {
		l.marks = append(l.marks, positive)
	}
	l.marks[i] = negative
}

const declaration = "attributes:"

// keywordLine returns the parser of a line that starts with a keyword, which it skips, or nil.
func (p *Parser) keywordLine() (read func(*Parser) *Error) {
	start := p.at
	switch {
	case p.skip(declaration):
		return (*Parser).declaration
	case p.skip("Attributes:"):
		read = (*Parser).declaration
	case p.skipKeyword("example"):
		read = (*Parser).example
	case p.skipKeyword("attribute"):
		read = (*Parser).attribute
	case p.skip("dual:"):
		read = (*Parser).dual
	}
	// These words are ordinary names too, and an arrow shows that they are meant so.
	if read == nil || strongestArrow(p.text[p.at:]) == own {
		p.at = start
		return nil
	}
	return read
}

func (p *Parser) declaration() *Error {
	err := p.set(inDeclaration)
	p.lines = append(p.lines, Line{Kind: Attributes, Premise: p.names})
	return err
}

// skipKeyword skips word if a space follows it.
func (p *Parser) skipKeyword(word string) bool {
	if !hasPrefix(p.text[p.at:], word) {
		return false
	}
	next, _ := utf8.DecodeRune(p.text[p.at+len(word):])
	return IsSpace(next) && p.skip(word)
}

func (p *Parser) example() *Error {
	name, err := p.title(":", "the name of an example")
	if err != nil {
		return err
	}
	if !p.skip(":") {
		return p.fail(p.at, "a colon must follow the name of an example", `write it as example "the reals": a, not b`)
	}
	if err := p.set(inSet); err != nil {
		return err
	}
	p.lines = append(p.lines, Line{Kind: Example, Label: name, Premise: p.names, marks: p.marks})
	return p.comment()
}

func (p *Parser) attribute() *Error {
	name, err := p.title(" aka ", "the name of an attribute")
	if err == nil && p.skipKeyword("aka") {
		err = p.set(inDeclaration)
	}
	if err != nil {
		return err
	}
	if !p.atEnd() {
		return p.fail(p.at, "only aka and a description can follow the name of an attribute", "write it as attribute a aka b, c  # what it means")
	}
	p.lines = append(p.lines, Line{Kind: Attribute, Premise: [][]byte{name}, Conclusion: p.names})
	return p.comment()
}

func (p *Parser) dual() *Error {
	equals, signs := " = ", bytes.Count(p.text[p.at:], []byte("="))
	if signs == 1 {
		equals = "="
	}
	var second []byte
	first, err := p.title(equals, "an attribute")
	if err == nil && p.skip("=") {
		second, err = p.title(equals, "an attribute")
	}
	if err != nil && signs > 0 {
		return err
	}
	if second == nil || !p.atEnd() {
		return p.fail(p.at, "dual: pairs two attributes", "write it as dual: a = b")
	}
	p.lines = append(p.lines, Line{Kind: Dual, Premise: [][]byte{first}, Conclusion: [][]byte{second}})
	return nil
}

// title reads one name that goes up to the text end. It needs no quotes for its spaces.
func (p *Parser) title(end, what string) ([]byte, *Error) {
	p.skipSpace()
	p.evenSpaces()
	start := p.at
	if p.atEnd() {
		return nil, p.fail(start, what+" is missing", "")
	}
	if name, quoted, err := p.quoted(); quoted {
		p.skipSpace()
		return name, err
	}
	name := p.text[start:]
	if bytes.IndexByte(name, '\t') >= 0 {
		name = bytes.ReplaceAll(name, []byte("\t"), []byte(" "))
	}
	for _, stop := range [...]string{" #", end} {
		if at := bytes.Index(name[1:], []byte(stop)); at >= 0 {
			name = name[:1+at]
		}
	}
	if odd := bytes.IndexFunc(name, func(r rune) bool { return r == '"' || r == ',' && end != ":" || unicode.IsControl(r) }); odd >= 0 {
		return nil, p.unexpected(start + odd)
	}
	if bytes.HasSuffix(name, []byte(" aka")) {
		return nil, p.fail(start+len(name), "an alias is missing after aka", "")
	}
	p.at += len(name)
	p.skipSpace()
	return p.clean(bytes.TrimFunc(name, IsSpace), start)
}

// evenSpaces replaces the no-break spaces between the cursor and the comment.
func (p *Parser) evenSpaces() {
	code, _, _ := bytes.Cut(p.text[p.at:], []byte(" #"))
	if !isASCII(code) && bytes.ContainsFunc(code, IsNoBreakSpace) {
		p.text = slices.Concat(p.text[:p.at], withOrdinarySpaces(code), p.text[p.at+len(code):])
	}
}

// comment makes the rest of the line the note of the last formula's rules.
func (p *Parser) comment() *Error {
	if !p.skip("#") && !p.skip("//") {
		return nil
	}
	note := bytes.TrimSpace(p.text[p.at:])
	if !utf8.Valid(note) {
		return p.fail(p.at, "the note is not valid UTF-8", "")
	}
	for i := p.noted; i < len(p.lines); i++ {
		p.lines[i].Note = note
	}
	return nil
}
