package format

// The start of a document as it was understood, in which a person sees a misreading at once.

import (
	"fmt"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/written"
)

const (
	previewLines = 5
	previewWidth = 160 // characters
)

// Preview returns the first few rules and examples in the source syntax, or the first
// objects with their attributes. Long lines are cut.
func (d *Document) Preview() []string {
	lines := []string{}
	add := func(line []byte) {
		if runes := []rune(string(line[:min(len(line), 8*previewWidth)])); len(runes) > previewWidth {
			line = []byte(string(runes[:previewWidth]) + "…")
		}
		lines = append(lines, string(line))
	}
	if d.Dependencies { // its objects are agree sets, which show less than its columns do
		add([]byte("attributes: " + syntax.FormatSet(d.Attributes.All())))
		return lines
	}
	if d.Rows != nil {
		for object := range min(d.Rows.Len(), previewLines) {
			add(syntax.AppendSet(append(source.AppendName(nil, d.objectName(object)), ": "...), d.Attributes, d.Rows.Intent(object)))
		}
		return lines
	}
	room := func() int { return max(2, previewLines-len(lines)) } // so that each kind shows
	for _, list := range []*written.Rules{d.Rules, d.NonImplications} {
		end := len(lines) + room()
		for i := 0; i < list.Len() && len(lines) < end; i++ {
			for part := range list.At(i).Parts() {
				if len(lines) < end {
					add(part.Append(nil, d.Attributes))
				}
			}
		}
	}
	for i, end := 0, len(lines)+room(); i < len(d.Examples) && len(lines) < end; i++ {
		if x := d.Examples[i]; len(x.Traits) > 0 {
			add(syntax.AppendLiterals(fmt.Appendf(nil, "example %s: ", source.AppendQuoted(nil, x.Name)), d.Attributes, x.Traits))
		}
	}
	return lines
}
