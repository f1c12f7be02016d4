package syntax

// Sets of attributes, as arguments and declarations have them.

import (
	"strings"

	"github.com/kbase/kbase/internal/source"
)

// Set parses a list of names, in which no sign is an operator.
func Set(text string, letters bool) ([]string, error) {
	return (&Parser{Letters: letters}).declared(text)
}

func (p *Parser) declared(text string) ([]string, error) {
	p.start(text, inDeclaration)
	if err := p.set(inDeclaration); err != nil {
		return nil, err
	}
	set := make([]string, len(p.names))
	for i, name := range p.names {
		set[i] = name.Text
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
		if startsNegated(name) && !p.IsKnown(name) {
			p.warn("not", "%s was read as a name, since this set cannot have a negation; put the name in quotes", Excerpt(name))
		}
	}
	return set, nil
}

// Unquote returns the name that text spells, if all of it is in double quotes.
func Unquote(text string) (name string, isQuoted bool) {
	if !strings.HasPrefix(text, `"`) && !strings.HasPrefix(text, "“") {
		return "", false
	}
	p := Parser{text: text}
	name, _, err := p.quoted()
	return name, err == nil && p.at == len(text)
}

// Literals parses a set in which "not a" says that a is lacking, and "?a" that it is
// unknown. The set is a whole text. Each of its lines may separate names in its own way.
func (p *Parser) Literals(text string) ([]Literal, error) {
	p.start(text, inSearch)
	if err := p.set(inSearch); err != nil {
		return nil, err
	}
	literals := make([]Literal, len(p.names))
	for i, name := range p.names {
		literals[i] = Literal{name.Text, name.Not, false}
	}
	for _, i := range p.unknown {
		literals[i].Unknown = true
	}
	return literals, nil
}

// set parses the rest of the line as literals that all hold, and puts them in p.names.
func (p *Parser) set(where place) *Error {
	p.place = where
	if err := p.scan(); err != nil {
		return err
	}
	from, depth := 0, 0
	for i, t := range p.tokens {
		depth += nesting(t.kind)
		endsLine := depth == 0 && p.breaksAt(i)
		if i == from || !endsLine && t.kind != tEnd {
			continue
		}
		switch side, err := p.side(from, i); {
		case err != nil:
			return err
		case side.Join == source.Any && len(side.Names) == 0:
			return p.fail(p.tokens[from].at, "false is not an attribute", `write "false" in quotes for an attribute of that name`)
		case side.Join == source.Any:
			return p.fail(p.tokens[from].at, "a set lists attributes that hold together, so it has no or", "put a name that looks like a formula in quotes")
		}
		from = i + 1
	}
	return nil
}
