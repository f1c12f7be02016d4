package query

import (
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/store"
)

// AddText stores all that a text in the rule syntax says: rules, declared attributes,
// examples, aliases, descriptions and duals. It also reads the other notations that
// [ParseRules] does. A text that says nothing is an error.
//
// Text that cannot be read is a [*SyntaxError]. On a context it is an [ErrInvalid].
func (tx *Tx) AddText(text string) error {
	return tx.do(func() error {
		doc, err := tx.parse(text)
		if err != nil {
			return err
		}
		if doc.DeclaresOnly() {
			return tx.AddAttributes(doc.Attributes.All()...)
		}
		for _, r := range doc.Rules.Split().All() {
			tx.describe("add %v", lazily(func() []byte { return syntax.AppendStatement(nil, doc.Attributes, r.Label, r.Statement) }))
		}
		tx.describeExtras("add", doc)
		return tx.load(doc)
	})
}

// RemoveText is the reverse of [Tx.AddText], except that attributes stay. It is an
// [ErrNotFound] if any rule, stated trait, alias or dual in the text is not stored.
func (tx *Tx) RemoveText(text string) error {
	return tx.doOnStored(func() error {
		doc, err := tx.parse(text)
		if err != nil {
			return err
		}
		return tx.unload(doc)
	})
}

func (tx *Tx) parse(text string) (*format.Document, error) {
	reading := tx.reading
	reading.Known = vocabularyOf(tx.base)
	reading.Known.Load = tx.base.AttributeNames
	doc, err := format.ParseRules(text, reading)
	if err != nil {
		return nil, err
	}
	if doc.DeclaresOnly() && doc.Attributes.Len() == 0 {
		return nil, errNoRule()
	}
	tx.remark(doc.Remarks, "", 0)
	return doc, nil
}

func errNoRule() error {
	return &SyntaxError{Cause: "there is no rule", Fix: "write one like: a, b -> c"}
}

// load adds what a document holds.
func (tx *Tx) load(doc *format.Document) error { return tx.editor.Load(editor.Source{Document: doc}) }

// unload removes what a document of rules holds, but for its attributes.
func (tx *Tx) unload(doc *format.Document) error {
	if err := tx.editor.Become(store.Rules); err != nil {
		return err
	}
	if doc.DeclaresOnly() && doc.Attributes.Len() > 0 {
		return errNoRule()
	}
	ids, err := tx.editor.FindRules(doc)
	if err != nil {
		return err
	}
	if err := tx.removeRules(ids); err != nil {
		return err
	}
	tx.describeExtras("remove", doc)
	if err := tx.editor.RemoveTraits(doc); err != nil {
		return err
	}
	return tx.editor.RemoveDetails(doc)
}

// describeExtras describes the examples and details of a document for the log.
func (tx *Tx) describeExtras(verb string, doc *format.Document) {
	name := func(a int32) []byte { return source.AppendName(nil, doc.Attributes.Name(a)) }
	for _, r := range doc.NonImplications.All() {
		if verb == "add" { // a removal is described with those of rules
			tx.describe("add %s", r.Append(nil, doc.Attributes))
		}
	}
	for _, x := range doc.Examples {
		tx.describe("%s example %s: %v", verb, fault.Quote(x.Name), lazily(func() []byte { return syntax.AppendLiterals(nil, doc.Attributes, x.Traits) }))
	}
	for _, d := range doc.Details {
		switch {
		case d.Dual >= 0:
			tx.describe("%s dual: %s = %s", verb, name(d.Attribute), name(d.Dual))
		case len(d.Aliases) > 0:
			tx.describe("%s attribute %s aka %s", verb, name(d.Attribute), FormatSet(d.Aliases))
		case !d.Empty():
			tx.describe("%s the description of %s", verb, name(d.Attribute))
		default:
			tx.describe("%s attribute %s", verb, name(d.Attribute))
		}
	}
}

// lazily is a text that is written only if the log has room for it.
type lazily func() []byte

func (text lazily) String() string { return string(text()) }
