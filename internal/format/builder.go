package format

import (
	"fmt"
	"math"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/written"
)

// A Builder makes a document of items in the source syntax, which is what every reader of
// rules converts its text to. It numbers the names of plain rules in batches, so that the
// cache misses of a large table overlap.
type Builder struct {
	File string // of the items that are added next; may be empty

	// Parallel lets another goroutine number a batch while the next is gathered.
	Parallel bool

	d       *Document
	aliases map[string]int32

	next, previous batch      // of plain rules
	numbering      chan error // gets the outcome of the previous batch, while that is under way
}

// A batch holds plain rules whose names have no numbers yet.
type batch struct {
	text    []byte
	names   [][]byte
	rules   []pendingRule
	numbers []int32
}

type pendingRule struct {
	premise, conclusion int
	constraint          bool
	note                string
	place               written.Place
}

const batchNames = 1 << 13

// NewBuilder returns a builder of an empty document.
func NewBuilder() *Builder { return &Builder{d: NewRules(new(names.Table))} }

func isPlainRule(item source.Item) bool {
	if item.Kind != source.Rule || item.Arrow != source.Implies || item.Name.Text != "" || len(item.Fields) > 0 {
		return false
	}
	premise, conclusion := item.Premise, item.Conclusion
	isConstraint := conclusion.Join == source.Any && len(conclusion.Names) == 0
	if premise.Join != source.All || conclusion.Join != source.All && !isConstraint {
		return false
	}
	isNegated := func(n source.Name) bool { return n.Not }
	return !slices.ContainsFunc(premise.Names, isNegated) && !slices.ContainsFunc(conclusion.Names, isNegated)
}

// Add takes an item whose names are in normal form C. Its number is 0 in a format without lines.
func (b *Builder) Add(item source.Item) error {
	if !isPlainRule(item) {
		return b.addOther(item)
	}
	next := &b.next
	for _, side := range [...][]source.Name{item.Premise.Names, item.Conclusion.Names} {
		for i := range side {
			start := len(next.text)
			next.text = append(next.text, side[i].Text...)
			next.names = append(next.names, next.text[start:])
		}
	}
	next.rules = append(next.rules, pendingRule{len(item.Premise.Names), len(item.Conclusion.Names), item.Conclusion.Join == source.Any, item.Prose, b.place(item)})
	switch {
	case len(next.names)+len(next.rules) < batchNames:
		return nil
	case !b.Parallel:
		return b.flush()
	}
	if err := b.wait(); err != nil {
		return err
	}
	outcome := make(chan error, 1)
	b.next, b.previous, b.numbering = b.previous, b.next, outcome
	go func() { outcome <- b.previous.addTo(b.d) }()
	return nil
}

func (b *Builder) wait() (err error) {
	if b.numbering != nil {
		err, b.numbering = <-b.numbering, nil
	}
	return err
}

// flush must come before any other use of the document.
func (b *Builder) flush() error {
	if err := b.wait(); err != nil || len(b.next.rules) == 0 {
		return err
	}
	return b.next.addTo(b.d)
}

// addTo empties the batch into a document.
func (b *batch) addTo(d *Document) error {
	b.numbers = d.Attributes.AddAll(b.numbers[:0], b.names)
	rules := d.Rules.Len() + len(b.rules)
	if d.Attributes.Len() > names.MaxAttributes || rules > names.MaxItems || int64(d.Rules.Size()+rules+len(b.names)) > math.MaxUint32 {
		return overLimit(fmt.Sprintf("a knowledge base holds at most %d attributes and %d rules, with 2³² names in all",
			names.MaxAttributes, names.MaxItems), "")
	}
	rest := b.numbers
	for _, r := range b.rules {
		end := r.premise + r.conclusion
		d.Rules.AddPlain(engine.Rule{
			Premise:    engine.NewSet(rest[:r.premise]...),
			Conclusion: engine.NewSet(rest[r.premise:end]...),
			Constraint: r.constraint,
		}, written.Prose{Note: r.note}, r.place)
		rest = rest[end:]
	}
	b.text, b.names, b.rules = b.text[:0], b.names[:0], b.rules[:0]
	return nil
}

func (b *Builder) addOther(item source.Item) error {
	if err := b.flush(); err != nil {
		return err
	}
	d := b.d
	switch item.Kind {
	case source.Rule:
		r := RuleOf(item.Line, adding(d.Attributes))
		r.Prose, r.Place = ProseOf(item), b.place(item)
		d.Add(r)
	case source.Example:
		x := Example{Name: item.Name.Text, Prose: ProseOf(item), Place: b.place(item)}
		for _, alias := range item.Names {
			x.Aliases = append(x.Aliases, alias.Text)
		}
		d.Examples = append(d.Examples, x)
	case source.Traits:
		d.Examples = append(d.Examples, Example{Name: item.Name.Text, Traits: written.Distinct(b.literals(item.Names)), Prose: ProseOf(item), Place: b.place(item)})
	case source.Attributes:
		for _, name := range item.Names {
			b.declare(name)
		}
	case source.Dual:
		d.Details = append(d.Details, Detail{Attribute: b.declare(item.Names[0]), Dual: b.declare(item.Names[1]), Place: b.place(item)})
	case source.Attribute:
		return b.addDetail(item)
	}
	return nil
}

// addFormula adds one rule that has several parts. The item has its label and prose, and
// in Names its attributes in the order written.
func (b *Builder) addFormula(item source.Item, parts []source.Line) error {
	if err := b.flush(); err != nil {
		return err
	}
	b.literals(item.Names)
	r := written.Rule{Label: item.Name.Text, Prose: ProseOf(item), Place: b.place(item)}
	for i := range parts {
		r.Formula = append(r.Formula, b.statement(&parts[i]))
	}
	if len(parts) == 1 {
		r.Statement, r.Formula = r.Formula[0], nil
	}
	b.d.Add(r)
	return nil
}

func (b *Builder) place(item source.Item) written.Place {
	return written.Place{File: b.File, Line: item.Number}
}

func (b *Builder) fail(item source.Item, cause, fix string) error {
	return &diagnostic.Error{File: b.File, Line: item.Number, Cause: cause, Fix: fix}
}

func (b *Builder) statement(l *source.Line) logic.Statement { return Statement(b.d.Attributes, l) }

func (b *Builder) literals(list []source.Name) []logic.Literal {
	return literalsOf(list, adding(b.d.Attributes))
}

// Statement returns what a rule says, and adds its new names to a table.
func Statement(table *names.Table, l *source.Line) logic.Statement {
	return RuleOf(l, adding(table)).Statement
}

// adding returns what numbers names by a table, and adds those that are new.
func adding(table *names.Table) func(string) int32 {
	return func(name string) int32 {
		a, _ := table.Add([]byte(name))
		return a
	}
}

func (b *Builder) declare(name source.Name) int32 {
	d := b.d
	a, _ := d.Attributes.Add([]byte(name.Text))
	d.Declared = append(d.Declared, make([]bool, d.Attributes.Len()-len(d.Declared))...)
	d.Declared[a] = true
	return a
}

func (b *Builder) addDetail(item source.Item) error {
	a := b.declare(item.Name)
	detail := Detail{Attribute: a, Prose: ProseOf(item), Dual: -1, Place: b.place(item)}
	if b.aliases == nil {
		b.aliases = map[string]int32{}
	}
	listed := map[string]bool{item.Name.Text: true}
	for _, name := range item.Names {
		alias := name.Text
		if other, taken := b.aliases[alias]; taken && other != a {
			return b.fail(item, fmt.Sprintf("%q is an alias of %q already", syntax.Excerpt(alias), syntax.Excerpt(b.d.Attributes.Name(other))), "")
		}
		if !listed[alias] {
			b.aliases[alias], listed[alias] = a, true
			detail.Aliases = append(detail.Aliases, alias)
		}
	}
	b.d.Details = append(b.d.Details, detail)
	return nil
}

// Finish returns the document.
func (b *Builder) Finish() (*Document, error) {
	if err := b.flush(); err != nil {
		return nil, err
	}
	return b.d, b.resolveAliases()
}

// resolveAliases replaces each alias by its attribute, wherever in the text it is declared.
func (b *Builder) resolveAliases() error {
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
			return &syntax.Error{File: detail.File, Line: detail.Line, Fix: "give all aliases to one name", Cause: fmt.Sprintf("%q has aliases, and is itself an alias of %q",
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
	b.d.Rules, b.d.NonImplications = old.Rules.Renumbered(numbers), old.NonImplications.Renumbered(numbers)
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

// plainRule returns the line of a rule between clean names.
func plainRule(premise, conclusion [][]byte, isConstraint bool) *source.Line {
	l := &source.Line{Kind: source.Rule, Premise: source.Side{Names: namesOf(premise)}, Conclusion: source.Side{Names: namesOf(conclusion)}}
	if isConstraint {
		l.Conclusion.Join = source.Any
	}
	return l
}

// declaration returns the item that declares clean names.
func declaration[T string | []byte](attributes []T) source.Item {
	return source.Item{Line: &source.Line{Kind: source.Attributes, Names: namesOf(attributes)}}
}

func namesOf[T string | []byte](texts []T) []source.Name {
	list := make([]source.Name, len(texts))
	for i, text := range texts {
		list[i].Text = string(text)
	}
	return list
}
