package format

import (
	"hash/crc32"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/written"
)

// declarations writes the attributes on lines that start with opening. In a long list
// some names, picked by their checksums, end their lines early. So if a name comes or
// goes, the lines soon break as before, and few of them change.
func (w *sink) declarations(opening string, d *Document) {
	const lineWidth, leastWidth, longList = 100, 50, 40
	var line []byte
	for a := range int32(d.Attributes.Len()) {
		if len(line) == 0 {
			line = append(append(line, opening...), ' ')
		} else {
			line = append(line, ", "...)
		}
		start := len(line)
		line = source.AppendName(line, d.Attributes.Name(a))
		early := d.Attributes.Len() > longList && len(line) >= leastWidth && crc32.ChecksumIEEE(line[start:])%4 == 0
		if early || len(line) >= lineWidth || int(a) == d.Attributes.Len()-1 {
			w.Write(append(line, '\n'))
			line = line[:0]
		}
	}
	if d.Attributes.Len() == 0 {
		w.WriteString(opening + "\n")
	}
}

// writeRules gives each rule, example and detail a line that depends on no other, so
// that an edit changes few lines.
func writeRules(w *sink, d *Document) error {
	w.declarations("attributes:", d)
	for _, detail := range d.Details {
		w.detail(d.Attributes, detail)
	}
	for _, list := range []*written.Rules{d.Rules, d.NonImplications} {
		for i := range list.Len() {
			line := w.AvailableBuffer()
			if plain, isPlain := list.Plain(i); isPlain && list.Label(i) == "" { // a quarter faster
				line = syntax.AppendRule(line, d.Attributes, plain)
			} else {
				line = new(list.At(i)).Append(line, d.Attributes)
			}
			if err := w.item(line, list.Prose(i)); err != nil {
				return err
			}
		}
	}
	for _, e := range d.Examples {
		line := source.AppendQuoted(append(w.AvailableBuffer(), "example "...), e.Name)
		if len(e.Aliases) > 0 {
			line = append(append(line, " aka "...), syntax.FormatSet(e.Aliases)...)
		} else if len(e.Traits) > 0 || len(e.Fields) == 0 && source.FitsInNote(e.Note) { // earlier releases read only this form
			line = syntax.AppendLiterals(append(line, ": "...), d.Attributes, e.Traits)
		}
		if err := w.item(line, e.Prose); err != nil {
			return err
		}
	}
	return nil
}

func (w *sink) detail(attributes *names.Table, d Detail) {
	name := string(source.AppendName(nil, attributes.Name(d.Attribute)))
	if len(d.Aliases) > 0 {
		w.item([]byte("attribute "+name+" aka "+syntax.FormatSet(d.Aliases)), d.Prose)
	} else if !d.Empty() {
		w.item([]byte("attribute "+name), d.Prose)
	}
	if d.Dual >= 0 {
		w.item(source.AppendName([]byte("dual: "+name+" = "), attributes.Name(d.Dual)), written.Prose{})
	}
}

// item writes a line with its prose and fields.
func (w *sink) item(line []byte, prose written.Prose) error {
	_, err := w.Write(source.AppendAbout(line, ItemOf(nil, prose)))
	return err
}
