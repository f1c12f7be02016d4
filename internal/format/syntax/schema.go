package syntax

// The schema of a relation, as exercises on functional dependencies state it.

import (
	"strings"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/source"
)

// schema reads "R(A, B, C)" or "R = {A, B, C}" as a declaration, if the line ends
// there or goes on with a list of rules.
func (p *Parser) schema() bool {
	start := p.at
	if !strings.ContainsAny(p.text[start:], "({") {
		return false
	}
	attributes, isSure := p.schemaNames()
	if attributes == nil || !p.endsSchema() || p.survey().terms { // a fact, such as man(socrates)
		p.at = start
		return false
	}
	written := Excerpt(strings.TrimRight(p.text[start:p.at], " ,;"))
	if isSure || p.at < len(p.text) {
		p.note("schema", "%s was read as a schema, which declares attributes", written)
	} else {
		p.warn("schema", "%s was read as a schema, which declares attributes and says nothing else; to be sure, write attributes: %s", written, Excerpt(FormatSet(attributes)))
	}
	if !p.Letters && !p.surveying && p.showsLetters(attributes) {
		p.Letters, p.shown, p.evidence = true, nil, nil
		p.note("letters", "from here on each letter was read as an attribute, since the schema lists single letters")
	}
	if p.Letters {
		attributes = strings.Split(strings.ReplaceAll(strings.Join(attributes, ""), " ", ""), "")
	}
	for _, name := range attributes {
		p.names = append(p.names, source.Name{Text: name})
	}
	p.addLine(source.Attributes, "")
	return true
}

// schemaNames also reports whether a keyword, an equals sign or a name such as R1 shows
// that this is no call of a function.
func (p *Parser) schemaNames() (attributes []string, isSure bool) {
	name := p.identifier()
	p.skipSpace()
	if isAmong(name, " relation schema table let ") && !p.opensGroup(p.at) {
		name, isSure = p.identifier(), true
		p.skipSpace()
	}
	if name == "" {
		return nil, false
	}
	hasEquals := p.skip("=")
	p.skipSpace()
	isOpen := p.skip("(") || (hasEquals || len(name) == 1) && p.skip("{")
	end := strings.IndexAny(p.text[p.at:], ")}")
	isLogic := wordKind(name) != tName || isKnowledge(name) || isLogicFunction(name+"(")
	if isLogic || !isOpen || end < 0 {
		return nil, false
	}
	list := p.text[p.at : p.at+end]
	p.at += end + 1
	items := strings.FieldsFunc(list, IsSpace)
	if strings.Contains(list, ",") {
		items = strings.FieldsFunc(list, func(r rune) bool { return r == ',' })
	}
	isOdd := func(r rune) bool { return r != ' ' && r != '#' && isNotInLabel(r) }
	for _, item := range items {
		name, err := p.clean(strings.Trim(strings.TrimFunc(item, IsSpace), `"*`), 0) // a star marks a key
		isFormula := strings.Contains(name, " v ") || strings.Contains(name, " or ") || wordKind(name) != tName
		if err != nil || isFormula || strings.ContainsFunc(name, isOdd) {
			return nil, false
		}
		attributes = append(attributes, name)
	}
	return attributes, isSure || hasEquals || isShort(name)
}

func (p *Parser) endsSchema() bool {
	p.skipSpace()
	for _, link := range [...]string{".", ",", ";", "and ", "with ", "where "} {
		p.skip(link)
		p.skipSpace()
	}
	end := p.at
	follows := p.atEnd() || p.text[p.at] == '{' || p.listName() != ""
	p.at = end
	return follows
}

// showsLetters reports whether a schema lists single letters, and the rules have words
// that are made of just those.
func (p *Parser) showsLetters(schema []string) (found bool) {
	alphabet := strings.Join(schema, "")
	isWord := len(schema) == 1 && len(alphabet) > 2 && strings.ToUpper(alphabet) == alphabet // R(ABC)
	if !isWord && (len(alphabet) < 2 || utf8.RuneCountInString(alphabet) != len(schema)) {
		return false
	}
	shown := p.shownNames().uses
	for name, u := range p.survey().uses {
		if u&ruled == 0 || u&alone == 0 {
			continue
		}
		isLong := utf8.RuneCountInString(name) > 1
		isOwn := func(letter rune) bool {
			return strings.ContainsRune(alphabet, letter) || shown[string(letter)]&declared != 0
		}
		if strings.TrimFunc(name, isOwn) != "" || shown[name]&quoted != 0 && isLong && isWord {
			return false
		}
		found = found || isWord || isLong
	}
	return found
}
