package syntax

// Names that are known win over every other reading.

import (
	"strings"

	"github.com/kbase/kbase/internal/names"
)

// IsKnown reports whether the knowledge base has name, or the text declares it.
func (p *Parser) IsKnown(name string) bool {
	if !isASCII(name) {
		name, _ = p.clean(name, 0)
	}
	return name != "" && (p.shownNames().uses[name]&declared != 0 || p.Known != nil && p.Known(name))
}

// IsShown reports whether name is known, or the text has it in quotes elsewhere.
func (p *Parser) IsShown(name string) bool {
	return p.shownNames().uses[name]&quoted != 0 && !startsNegated(name) || p.IsKnown(name)
}

// isName reports whether name is shown, or the text has it as a word.
func (p *Parser) isName(name string) bool { return p.IsShown(name) || p.survey().uses[name]&alone != 0 }

func (p *Parser) isRuled(name string) bool {
	return p.IsKnown(name) || p.survey().uses[name]&ruled != 0
}

// opens reports whether a shown name of several words may start with word.
func (p *Parser) opens(word string) bool {
	return p.shownNames().openers[word] || p.Known != nil && (p.Opens == nil || p.Opens(word))
}

// knownEnd returns where the longest shown name ends that starts with the word from
// start to end, or 0. It asks only if the text could be read in another way.
func (p *Parser) knownEnd(start, end int, ordinary bool) (known int) {
	const mostWords = 16
	if p.Letters || end-start > names.MaxLength+maxNesting {
		return 0
	}
	try := func(end int) { // also without a full stop or the brackets that close after it
		for ; end > max(start, known); end-- {
			if p.IsShown(p.phrase(start, end)) {
				known = end
			}
			if c := p.text[end-1]; !(c == '.' && p.place == inRule) && !(isClosing(c) && p.depth > 0) {
				return
			}
		}
	}
	word := p.text[start:end]
	_, isConstant := constantOf(word)
	isOperator := isConnective(word) && p.last().endsOperand()
	hasEquals := p.arrow != own && strings.Contains(word, "=")
	isDoubtful := strings.HasSuffix(word, ".") || !ordinary && hasSigns(word) || hasEquals
	if isDoubtful && !isConstant && !isOperator {
		try(end)
	}
	for words := 1; words < mostWords; words++ {
		next := p.afterSpace(end)
		if next == end || next == len(p.text) || p.text[next] == '#' {
			break
		}
		isApart := strings.Contains(p.text[end:next], "\n") && (p.place == inRule || words == 1 && p.IsKnown(word))
		end, _, _ = p.wordEnd(next, false)
		if end == next || isApart || words == 1 && !p.opens(word) {
			break
		}
		switch phrase := p.phrase(start, end); {
		case !p.isPrinted(phrase):
			try(end)
		case p.Known != nil && p.Known(phrase) && p.shownNames().uses[phrase] == 0:
			p.warn("printed", "%s was read as logic, though an attribute has that name; quote the whole name to mean the attribute, or its parts to mean the logic", Excerpt(phrase))
		}
	}
	return known
}

// bracketedNameEnd is knownEnd where a bracket opens, as it does in the name "(ACC)".
func (p *Parser) bracketedNameEnd() int {
	const longest = 256 // so that nested brackets do not take quadratic time
	whole := p.text
	p.text = whole[:min(len(whole), p.at+longest)]
	end, _, err := p.wordEnd(p.at, false)
	p.text = whole
	if err != nil || end == p.at+longest {
		return 0
	}
	return p.knownEnd(p.at, end, false)
}

// hasSigns reports whether anything in word could be an operator or a bracket.
func hasSigns(word string) bool {
	for at := range len(word) {
		if s := spellingAt(word[at:]); s != nil && (s.family != '-' || at == 0) {
			return true
		}
	}
	return strings.ContainsAny(word, "()[]?") || strings.IndexByte(word, "∀"[0]) >= 0
}

// isPrinted reports whether phrase is what kbase prints for "not" or "or" before known
// names. Then it means that, even if an attribute has the same spelling.
func (p *Parser) isPrinted(phrase string) bool {
	if !strings.HasPrefix(phrase, "not ") && !strings.Contains(phrase, " or ") {
		return false
	}
	if !p.IsKnown(phrase) {
		return true
	}
	for part := range strings.SplitSeq(phrase, " or ") {
		part = strings.TrimPrefix(part, "not ")
		if strings.IndexByte(part, ' ') >= 0 || !p.IsKnown(part) {
			return false
		}
	}
	return true
}

// phrase returns a part of the text with one ordinary space between its words.
func (p *Parser) phrase(start, end int) string {
	text := p.text[start:end]
	if !strings.ContainsFunc(text, func(r rune) bool { return r != ' ' && IsSpace(r) }) && !strings.Contains(text, "  ") {
		return text
	}
	return strings.Join(strings.FieldsFunc(text, IsSpace), " ")
}
