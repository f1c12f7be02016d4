package format

import (
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/source"
)

// A ruleBuilder passes the lines of package syntax to a [Builder].
type ruleBuilder struct {
	*Builder
	s       *input
	line    int
	parts   []source.Line
	order   []source.Name
	openers openers // of the declared names and the aliases
}

func (s *input) ruleBuilder() *ruleBuilder { return &ruleBuilder{Builder: NewBuilder(), s: s} }

func (b *ruleBuilder) add(line *syntax.Line) error {
	if line.Kind == syntax.Rule && !line.More && b.parts == nil && b.order == nil {
		return b.addPlain(line)
	}
	left, right := namesOf(line.Premise), namesOf(line.Conclusion)
	for i := range left {
		left[i].Not = line.Negated(i)
	}
	for i := range right {
		right[i].Not = line.Negated(len(left) + i)
	}
	l := &source.Line{Name: source.Name{Text: string(line.Label)}, Names: left}
	item := source.Item{Line: l, Number: b.line, Prose: string(line.Note)}
	switch line.Kind {
	case syntax.Blank:
		return nil
	case syntax.Mentions:
		b.order = append(b.order, left...)
		return nil
	case syntax.Example:
		l.Kind = source.Traits
		return b.Add(item)
	case syntax.Attributes:
		l.Kind = source.Attributes
	case syntax.Dual:
		l.Kind, l.Names = source.Dual, append(left, right...)
	case syntax.Attribute:
		l.Kind, l.Name, l.Names = source.Attribute, left[0], right
	default:
		l.Kind, l.Premise.Names, l.Conclusion.Names = source.Rule, left, right
		if line.PremiseAny {
			l.Premise.Join = source.Any
		}
		if line.ConclusionAny || line.Constraint {
			l.Conclusion.Join = source.Any
		}
		if line.Both {
			l.Arrow = source.Equivalent
		}
		if !line.More && b.parts == nil && b.order == nil {
			return b.Add(item)
		}
		if b.parts, b.order = append(b.parts, *l), append(append(b.order, left...), right...); line.More {
			return nil
		}
		parts := b.parts
		l.Names, b.parts, b.order = b.order, nil, nil
		return b.addFormula(item, parts)
	}
	for _, name := range append(left, right...) {
		b.openers.add(name.Text)
	}
	return b.Add(item)
}

func (b *ruleBuilder) addPlain(line *syntax.Line) error {
	for _, side := range [...][][]byte{line.Premise, line.Conclusion} {
		for _, name := range side {
			b.text = append(b.text, name...)
			b.names = append(b.names, b.text[len(b.text)-len(name):])
		}
	}
	b.pending = append(b.pending, pendingRule{len(line.Premise), len(line.Conclusion), line.Constraint, string(line.Note), b.place(source.Item{Number: b.line})})
	if len(b.names)+len(b.pending) < batchNames {
		return nil
	}
	return b.flush()
}

// knows reports whether the text has declared name so far, or the knowledge base has it.
func (b *ruleBuilder) knows(name string) bool {
	if a := b.d.Attributes.Lookup(name); a >= 0 && int(a) < len(b.d.Declared) && b.d.Declared[a] {
		return true
	}
	_, isAlias := b.aliases[name]
	return isAlias || b.s.Known.has(name)
}

// opens reports whether a name that b knows may start with word and a space.
func (b *ruleBuilder) opens(word []byte) bool { return b.openers.has(word) || b.s.Known.opens(word) }
