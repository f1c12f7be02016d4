package syntax

// The lines that start with a keyword, where their names lack quotes or commas.

import (
	"strings"
	"unicode"

	"github.com/kbase/kbase/internal/source"
)

// keywordLine returns the parser of a line that starts with a keyword, which it skips, or nil.
func (p *Parser) keywordLine() (read func(*Parser) *Error) {
	start := p.at
	switch {
	case p.skip("attributes:"):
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

// skipKeyword skips word if a space follows it.
func (p *Parser) skipKeyword(word string) bool {
	end := p.at + len(word)
	return strings.HasPrefix(p.text[p.at:], word) && p.afterSpace(end) > end && p.skip(word)
}

func (p *Parser) addLine(kind source.Kind, name string) {
	p.items = append(p.items, Item{Line: source.Line{Kind: kind, Name: source.Name{Text: name}, Names: p.names}})
	p.names = p.names[len(p.names):]
}

func (p *Parser) declaration() *Error {
	err := p.set(inDeclaration)
	p.addLine(source.Attributes, "")
	return err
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
	p.addLine(source.Traits, name)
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
	p.addLine(source.Attribute, name)
	return p.comment()
}

func (p *Parser) dual() *Error {
	equals, signs := " = ", strings.Count(p.text[p.at:], "=")
	if signs == 1 {
		equals = "="
	}
	var second string
	first, err := p.title(equals, "an attribute")
	if err == nil && p.skip("=") {
		second, err = p.title(equals, "an attribute")
	}
	if err != nil && signs > 0 {
		return err
	}
	if second == "" || !p.atEnd() {
		return p.fail(p.at, "dual: pairs two attributes", "write it as dual: a = b")
	}
	p.names = append(p.names, source.Name{Text: first}, source.Name{Text: second})
	p.addLine(source.Dual, "")
	return nil
}

// title reads one name that goes up to the text end. It needs no quotes for its spaces.
func (p *Parser) title(end, what string) (string, *Error) {
	p.skipSpace()
	code, _, _ := strings.Cut(p.text[p.at:], " #")
	p.text = p.text[:p.at] + withOrdinarySpaces(code) + p.text[p.at+len(code):]
	start := p.at
	if p.atEnd() {
		return "", p.fail(start, what+" is missing", "")
	}
	if name, quoted, err := p.quoted(); quoted {
		p.skipSpace()
		return name, err
	}
	name := strings.ReplaceAll(p.text[start:], "\t", " ")
	for _, stop := range [...]string{" #", end} {
		if at := strings.Index(name[1:], stop); at >= 0 {
			name = name[:1+at]
		}
	}
	if odd := strings.IndexFunc(name, func(r rune) bool { return r == '"' || r == ',' && end != ":" || unicode.IsControl(r) }); odd >= 0 {
		return "", p.unexpected(start + odd)
	}
	if strings.HasSuffix(name, " aka") {
		return "", p.fail(start+len(name), "an alias is missing after aka", "")
	}
	p.at += len(name)
	p.skipSpace()
	return p.clean(strings.TrimFunc(name, IsSpace), start)
}
