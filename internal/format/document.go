package format

import (
	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

// A Document is what a file holds. Exactly one of Rules and Rows is set.
type Document struct {
	Attributes *names.Table // in the order first met

	Rules *written.Rules // repeats included

	// These come only with Rules.
	NonImplications *written.Rules // may be nil
	Examples        []Example
	Details         []Detail
	Declared        []bool                  // by attribute, as far as the last one that the text declares
	Remarks         []diagnostic.Diagnostic // on how the text was read; only from [ParseRules]

	Objects *names.Table // may be nil for Write, which then numbers the rows
	Rows    *engine.Context
	Unnamed bool // the file named no objects, so they are numbered from 1

	Dependencies bool // the rows are the agree sets of a table
	FromFolder   bool // it was read from a source folder
}

// An Example states traits of a named thing. The name may come again with more
// traits, which then have their own prose. Without traits it declares the example, and
// has its aliases and its own prose.
type Example struct {
	Name    string
	Aliases []string
	Traits  []logic.Literal // in the order written
	written.Prose
	written.Place
}

// A Detail says more of an attribute than its name. Several may be about one.
type Detail = written.Detail

// NewRules returns a document of rules on the given attributes that holds nothing yet.
func NewRules(attributes *names.Table) *Document {
	return &Document{Attributes: attributes, Rules: new(written.Rules)}
}

// Add appends a rule or a non-implication.
func (d *Document) Add(r written.Rule) {
	if !r.Denied {
		d.Rules.Add(r)
		return
	}
	if d.NonImplications == nil {
		d.NonImplications = new(written.Rules)
	}
	d.NonImplications.Add(r)
}

// DeclaresOnly reports whether a document of rules holds nothing but attributes.
func (d *Document) DeclaresOnly() bool {
	return d.Rules.Len()+d.NonImplications.Len()+len(d.Examples)+len(d.Details) == 0
}

// Horn returns what the Horn rules of d say.
func (d *Document) Horn() *engine.Base {
	horn, _ := d.Rules.Split().Horn(d.Attributes.Len())
	return horn
}
