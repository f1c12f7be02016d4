package format

// Reads a table or a context as examples, of which only some traits may be known.

import (
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/format/values"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/internal/written"
)

// examplesOf returns a document of named examples, still without their traits.
func examplesOf(objects, attributes *names.Table) *Document {
	d := &Document{Attributes: attributes, Rules: new(written.Rules), Examples: make([]Example, objects.Len())}
	for i := range d.Examples {
		d.Examples[i].Name = objects.Name(int32(i))
	}
	return d
}

// markUnknowns lets the usual words for a missing value stand beside the question mark.
func (g *grid) markUnknowns() {
	for value := range int32(g.values.Len()) {
		if g.kinds[value] == 0 && values.IsMissing(g.text(value)) {
			g.kinds[value] = isMissing
		}
	}
}

// examples makes an example of each row, and an attribute of each column.
func (t *table) examples(objects *column) (*Document, error) {
	_, columns, err := t.chosenScales(objects)
	if err != nil {
		return nil, err
	}
	attributes := t.s.attributeRoster()
	for _, c := range columns {
		if at := slices.IndexFunc(c.values, func(value int32) bool { return !t.is(value, isMark|isMissing) }); at >= 0 {
			return nil, t.badValue(c, c.values[at], "is neither yes, no nor unknown",
				diagnostic.Textf("write yes, no or ?, or leave the column out with %v", option.Scale.With(c.name, "skip")))
		}
		if err := attributes.declare([]byte(c.name)); err != nil {
			return nil, err
		}
	}
	t.weighTicks(columns)
	t.weighDenials(columns)
	objectNames, err := t.objectNames(objects)
	if err != nil {
		return nil, err
	}
	d := examplesOf(objectNames, attributes.finish())
	var traits []logic.Literal
	for i, row := range t.body {
		t.s.check()
		traits = traits[:0]
		for a, c := range columns {
			switch value := c.cells[i]; {
			case t.is(value, isMissing):
			case t.is(value, isCross):
				traits = append(traits, logic.Has(int32(a)))
			default:
				traits = append(traits, logic.Lacks(int32(a)))
			}
		}
		d.Examples[i].Traits, d.Examples[i].Line = slices.Clone(traits), row.line
	}
	t.s.report.Description = "a table of examples"
	return d, nil
}

// weighDenials looks at how the table says no. Beside a clearer no, a dash or a dot
// is likelier to mean unknown, and unknown claims less.
func (t *table) weighDenials(columns []*column) {
	var word int32
	var dashes []int32
	gaps := false
	for _, c := range columns {
		for _, value := range c.values {
			switch {
			case !t.is(value, isNoCross):
			case value == 0:
				gaps = true
			case !strings.Contains("-–.", t.text(value)):
				word = value
			case !slices.Contains(dashes, value):
				dashes = append(dashes, value)
			}
		}
	}
	switch {
	case word != 0 && len(dashes) > 0:
		t.s.warn("the table has both %q and %q, so the second was read as unknown; if both mean no, write them alike", syntax.Excerpt(t.text(word)), t.text(dashes[0]))
		for _, value := range dashes {
			t.kinds[value] = isMissing
		}
	case word == 0 && len(dashes) == 0 && gaps:
		t.s.note("no cell says no, and an empty cell is unknown")
	}
}

// burmeisterExamples reads the rest of a Burmeister file, whose rows may hold question marks.
func (s *input) burmeisterExamples(objects, attributes *names.Table) (*Document, error) {
	d := examplesOf(objects, attributes)
	var traits []logic.Literal
	err := s.eachCrossRow(objects.Len(), attributes.Len(), true, func(object int, cells []cellMark) {
		traits = traits[:0]
		for a, cell := range cells {
			switch cell {
			case crossed:
				traits = append(traits, logic.Has(int32(a)))
			case uncrossed:
				traits = append(traits, logic.Lacks(int32(a)))
			}
		}
		d.Examples[object].Traits, d.Examples[object].Line = slices.Clone(traits), s.line
	})
	if err != nil {
		return nil, err
	}
	s.report.Description = "examples in a Burmeister file"
	return d, s.endOfRows(objects.Len())
}

// completeExamples makes examples of the objects of a context, which leaves nothing unknown.
func (s *input) completeExamples(context *Document) *Document {
	d := examplesOf(context.Objects, context.Attributes)
	for object := range d.Examples {
		s.check()
		traits := make([]logic.Literal, d.Attributes.Len())
		for a := range traits {
			traits[a] = logic.Lacks(int32(a))
		}
		for _, a := range context.Rows.Intent(object) {
			traits[a] = logic.Has(a)
		}
		d.Examples[object].Traits = traits
	}
	s.note("this format has no unknown cells, so each example lacks all that it is not given")
	return d
}
