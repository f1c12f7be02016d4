package format

import (
	"fmt"
	"math"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

// A ruleBuilder collects rules by name. It numbers the names of plain rules in
// batches, so that the cache misses of a large table overlap.
type ruleBuilder struct {
	s    *source
	d    *Document
	line int // of what is added next; a reader sets it always or never

	text    []byte // the names of the pending lines
	names   [][]byte
	pending []pendingLine
	numbers []int32

	formula []logic.Statement // the rules so far of one that has more

	aliases map[string]int32
	openers openers // of the declared names and the aliases
}

type pendingLine struct {
	premise, conclusion int
	line                int
	note                string
	constraint          bool
}

const batchNames = 1024

func (s *source) ruleBuilder() *ruleBuilder {
	return &ruleBuilder{s: s, d: NewRules(new(names.Table))}
}

// add takes a line whose names are clean.
func (b *ruleBuilder) add(line *syntax.Line) error {
	if line.Kind != syntax.Rule || line.More || b.formula != nil {
		return b.addOther(line)
	}
	for _, side := range [...][][]byte{line.Premise, line.Conclusion} {
		for _, name := range side {
			b.text = append(b.text, name...)
			b.names = append(b.names, b.text[len(b.text)-len(name):])
		}
	}
	b.pending = append(b.pending, pendingLine{len(line.Premise), len(line.Conclusion), b.line, string(line.Note), line.Constraint})
	if len(b.names)+len(b.pending) < batchNames {
		return nil
	}
	return b.flush()
}

func (b *ruleBuilder) flush() error {
	b.numbers = b.d.Attributes.AddAll(b.numbers[:0], b.names)
	rules := b.d.Rules.Len() + len(b.pending)
	if b.d.Attributes.Len() > names.MaxAttributes || rules > names.MaxItems || int64(b.d.Rules.Size()+rules+len(b.names)) > math.MaxUint32 {
		return b.s.exceeds(fmt.Sprintf("a knowledge base holds at most %d attributes and %d rules, with 2³² names in all",
			names.MaxAttributes, names.MaxItems), "")
	}
	rest := b.numbers
	for _, line := range b.pending {
		end := line.premise + line.conclusion
		b.d.Rules.AddPlain(engine.Rule{
			Premise:    engine.NewSet(rest[:line.premise]...),
			Conclusion: engine.NewSet(rest[line.premise:end]...),
			Constraint: line.constraint,
		}, written.Prose{Note: line.note}, written.Place{Line: line.line})
		rest = rest[end:]
	}
	b.text, b.names, b.pending = b.text[:0], b.names[:0], b.pending[:0]
	return nil
}

func (b *ruleBuilder) addOther(line *syntax.Line) error {
	if line.Kind == syntax.Blank {
		return nil
	}
	if err := b.flush(); err != nil {
		return err
	}
	d := b.d
	b.numbers = d.Attributes.AddAll(b.numbers[:0], line.Premise)
	if line.Kind != syntax.Attribute {
		b.numbers = d.Attributes.AddAll(b.numbers, line.Conclusion)
	}
	switch line.Kind {
	case syntax.Rule, syntax.Statement:
		b.addStatement(line)
		return nil
	case syntax.Mentions:
		return nil
	case syntax.Example:
		d.Examples = append(d.Examples, Example{string(line.Label), written.Distinct(line.Literals(0, b.numbers)), string(line.Note), b.place()})
		return nil
	case syntax.Dual:
		d.Details = append(d.Details, Detail{Attribute: b.numbers[0], Dual: b.numbers[1], Place: b.place()})
	case syntax.Attribute:
		if err := b.addDetail(b.numbers[0], line); err != nil {
			return err
		}
	}
	b.d.Declared = append(b.d.Declared, make([]bool, d.Attributes.Len()-len(b.d.Declared))...)
	for _, a := range b.numbers {
		b.d.Declared[a] = true
		b.openers.add(d.Attributes.Name(a))
	}
	return nil
}

// addStatement adds a rule whose names are in b.numbers, or keeps it for its formula.
func (b *ruleBuilder) addStatement(line *syntax.Line) {
	s := written.Tidied(line.Statement(b.numbers))
	if line.More {
		b.formula = append(b.formula, s)
		return
	}
	r := written.Rule{Statement: s, Label: string(line.Label), Prose: written.Prose{Note: string(line.Note)}, Place: b.place()}
	if b.formula != nil {
		r.Statement, r.Formula, b.formula = logic.Statement{}, append(b.formula, s), nil
	}
	b.d.Add(r)
}

func (b *ruleBuilder) place() written.Place { return written.Place{Line: b.line} }

// declare adds clean names to the attributes.
func (b *ruleBuilder) declare(attributes []string) error {
	line := syntax.Line{Kind: syntax.Attributes}
	for _, name := range attributes {
		line.Premise = append(line.Premise, []byte(name))
	}
	return b.add(&line)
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

func (b *ruleBuilder) finish() (*Document, error) {
	if err := b.flush(); err != nil {
		return nil, err
	}
	return b.d, b.resolveAliases()
}

func (b *ruleBuilder) addDetail(a int32, line *syntax.Line) error {
	detail := Detail{Attribute: a, Description: string(line.Note), Dual: -1, Place: b.place()}
	if b.aliases == nil {
		b.aliases = map[string]int32{}
	}
	for _, name := range line.Conclusion {
		alias := string(name)
		if other, taken := b.aliases[alias]; taken && other != a {
			return b.s.fail(fmt.Sprintf("%q is an alias of %q already", syntax.Excerpt(alias), syntax.Excerpt(b.d.Attributes.Name(other))), "")
		}
		if alias != b.d.Attributes.Name(a) && !slices.Contains(detail.Aliases, alias) {
			b.aliases[alias] = a
			b.openers.add(alias)
			detail.Aliases = append(detail.Aliases, alias)
		}
	}
	b.d.Details = append(b.d.Details, detail)
	return nil
}

// resolveAliases replaces each alias by its attribute, wherever in the text it is declared.
func (b *ruleBuilder) resolveAliases() error {
	old := *b.d
	meant := map[int32]int32{}
	for alias, a := range b.aliases {
		if used := old.Attributes.Lookup(alias); used >= 0 {
			meant[used] = a
		}
	}
	if len(meant) == 0 {
		return nil
	}
	for _, detail := range old.Details {
		if a, isAlias := meant[detail.Attribute]; isAlias && len(detail.Aliases) > 0 {
			return &syntax.Error{Line: detail.Line, Fix: "give all aliases to one name", Cause: fmt.Sprintf("%q has aliases, and is itself an alias of %q",
				syntax.Excerpt(old.Attributes.Name(detail.Attribute)), syntax.Excerpt(old.Attributes.Name(a)))}
		}
	}
	*b.d = Document{Attributes: new(names.Table), Examples: old.Examples, Details: old.Details, Remarks: old.Remarks}
	numbers := make([]int32, old.Attributes.Len())
	for used := range int32(len(numbers)) {
		a, isAlias := meant[used]
		if !isAlias {
			a = used
		}
		numbers[used], _ = b.d.Attributes.Add([]byte(old.Attributes.Name(a)))
	}
	b.d.Declared = make([]bool, b.d.Attributes.Len())
	for a, isDeclared := range old.Declared {
		b.d.Declared[numbers[a]] = b.d.Declared[numbers[a]] || isDeclared
	}
	b.d.Rules = old.Rules.Renumbered(numbers)
	for i, e := range old.Examples {
		b.d.Examples[i].Traits = written.Distinct(logic.Renumbered(e.Traits, numbers))
	}
	for i, detail := range old.Details {
		b.d.Details[i].Attribute = numbers[detail.Attribute]
		if detail.Dual >= 0 {
			b.d.Details[i].Dual = numbers[detail.Dual]
		}
	}
	return nil
}
