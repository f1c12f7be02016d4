package editor

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// Document returns all that a knowledge base holds. Loaded into an empty one, it gives
// the same again but for the ids.
func Document(b *store.Base) *format.Document {
	doc := &format.Document{Attributes: b.AttributeNames()}
	if b.Kind == store.Context {
		addObjects(doc, b)
		return doc
	}
	doc.Rules, doc.NonImplications = b.Rules(b.ItemOrder()...), b.ReadNonImplications(b.ItemOrder()...)
	for _, ids := range b.ExampleOrder() {
		addExamples(doc, b, ids)
	}
	addDetails(doc, b)
	return doc
}

func addObjects(doc *format.Document, b *store.Base) {
	doc.Objects, doc.Rows = new(names.Table), engine.NewContext(b.Attributes.Count)
	var row engine.Set
	for _, ids := range b.ItemOrder() {
		for o := range b.Objects(ids.From) {
			if o.ID >= ids.Before {
				break
			}
			row = o.Row(row[:0])
			doc.Objects.Add(o.Name)
			doc.Rows.Add(row)
		}
	}
}

func addExamples(doc *format.Document, b *store.Base, ids store.Range) {
	for x := range b.ExamplesFrom(ids.From) {
		if x.ID >= ids.Before {
			break
		}
		name, aliases, groups := string(x.Name), x.Aliases(), x.Stated()
		if len(groups) == 0 || aliases != nil && len(groups[0].Traits) > 0 {
			groups = slices.Insert(groups, 0, written.Stated{}) // the line that declares it
		}
		for _, g := range groups {
			doc.Examples = append(doc.Examples, format.Example{Name: name, Aliases: aliases, Traits: g.Traits, Prose: g.Prose})
			aliases = nil
		}
	}
}

func addDetails(doc *format.Document, b *store.Base) {
	for _, d := range b.Details() {
		if d.Dual < d.Attribute { // a pair is written once
			d.Dual = -1
		}
		if len(d.Aliases) > 0 || !d.Empty() || d.Dual >= 0 {
			doc.Details = append(doc.Details, d)
		}
	}
}
