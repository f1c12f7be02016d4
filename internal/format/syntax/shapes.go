package syntax

// The lines of a large file differ in little but their names. So what the parser made of
// one line is kept, and serves each later one that has other ordinary names in the same places.

import (
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/source"
)

// A shape is what the lines with one text between their names parse to.
type shape struct {
	tokens []token
	rule   source.Line
}

func endsOrdinary(r rune) bool { return r > 'z' || !isNameByte[r] || r == '=' || r == '.' }

// isOrdinary reports whether a word of letters and digits is a name wherever it stands.
func isOrdinary(word string) bool {
	const keywords = " v u else unless only exactly at most one of example attribute attributes aka dual rule tell ask "
	if len(word) > len("attributes") || len(word) > 1 && isDigit(word[len(word)-1]) {
		return len(word) < longWord
	}
	k, _ := constantOf(word)
	return k == tName && len(word) < longWord && wordKind(word) == tName && !isAmong(word, keywords)
}

// cutNames puts the ordinary names of the line in p.names, and the rest of it in p.outline.
func (p *Parser) cutNames() {
	text, outline, list := p.text, p.outline[:0], p.names[:0]
	for at := 0; at < len(text); {
		start := at
		for at < len(text) && !endsOrdinary(rune(text[at])) {
			at++
		}
		if at > start && isOrdinary(text[start:at]) {
			outline, list = append(outline, 0), append(list, source.Name{Text: text[start:at], Span: source.Span{Start: start, End: at}})
		} else {
			at = max(at, start+1)
			outline = append(append(outline, 1), text[start:at]...)
		}
	}
	p.outline, p.names = outline, list
}

// Learn keeps the shape of the line just parsed, if that has one arrow between lists of ordinary
// names, and each sign stands apart from them. No decision on such signs looks at the names.
func (p *Parser) Learn() {
	const mostShapes = 1 << 10
	arrows, junctions := 0, 0
	for _, t := range p.tokens[:max(0, len(p.tokens)-1)] {
		spelt := p.spelt(&t)
		isBrace := spelt == "{" && !t.foreign || spelt == "}"
		isSign := t.kind == tImplies || t.kind == tAnd || t.kind == tOr && t.family != 'v'
		isApart := startsWithOwnArrow(spelt) || isSign && p.isSpaced(t.at, t.end) && !p.opens(spelt)
		switch {
		case t.kind == tName && isOrdinary(spelt) && !strings.ContainsFunc(spelt, endsOrdinary), spelt == ",", isBrace:
		case isSign && isApart:
			arrows, junctions = arrows+count(t.kind == tImplies), junctions+count(t.kind != tImplies)
		default:
			return
		}
	}
	isFlat := p.surveying || len(p.items) == 1 && p.items[0].Parts == nil
	isWhole := arrows == 1 && p.place == inRule && p.tokens[0].at == 0 && p.at == len(p.text)
	mayBeList := junctions > 0 && strings.Contains(p.text, ",")
	if !isFlat || !isWhole || mayBeList || len(p.shapes) == mostShapes {
		return
	}
	p.names = nil // which the item keeps
	p.cutNames()
	s := &shape{tokens: slices.Clone(p.tokens)}
	if !p.surveying {
		s.rule = p.items[0].Line
	}
	if p.shapes == nil {
		p.shapes = map[string]*shape{}
	}
	p.shapes[string(p.outline)] = s
}

// Recall is [Parser.Parse] for a line of a shape that was learnt. For any other it returns nil.
func (p *Parser) Recall(text string) []Item {
	if p.shapes == nil || p.Letters {
		return nil
	}
	p.start(text, inRule)
	p.cutNames()
	s, needsReview := p.shapes[string(p.outline)], p.surveying
	if s == nil {
		return nil
	}
	for i, name := range p.names {
		if p.spaceAt(name.End) && p.opens(name.Text) {
			return nil
		}
		if i > 0 && p.afterSpace(p.names[i-1].End) == name.Start {
			needsReview = needsReview || isLong(name.Text) || isLong(p.names[i-1].Text)
		}
	}
	if needsReview && !p.reviewAs(s) {
		return nil
	}
	rule, arrow := s.rule, len(s.rule.Premise.Names)
	rule.Premise.Names, rule.Conclusion.Names = p.names[:arrow], p.names[arrow:]
	p.items = append(p.items, Item{Line: rule})
	return p.items
}

// reviewAs gives the line the tokens of its shape, and reports whether words side by side stay apart.
func (p *Parser) reviewAs(s *shape) bool {
	shift, rest := 0, p.names
	for _, t := range s.tokens {
		if t.at += shift; t.kind == tName {
			shift, t.name, rest = rest[0].End-t.end, rest[0].Text, rest[1:]
		}
		t.end += shift
		p.tokens = append(p.tokens, t)
	}
	return p.surveying || p.reviewRuns() == nil && len(p.tokens) == len(s.tokens)
}
