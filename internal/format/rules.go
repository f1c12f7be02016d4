package format

import (
	"hash/crc32"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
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
		line = syntax.AppendName(line, d.Attributes.Name(a))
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
	for _, r := range d.Rules.Scan() {
		if err := w.noted(syntax.AppendStatement(w.AvailableBuffer(), d.Attributes, r.Label, r.Statement), r.Note); err != nil {
			return err
		}
	}
	for _, e := range d.Examples {
		line := syntax.AppendQuoted(append(w.AvailableBuffer(), "example "...), e.Name)
		if err := w.noted(syntax.AppendLiterals(append(line, ": "...), d.Attributes, e.Traits), e.Note); err != nil {
			return err
		}
	}
	return nil
}

func (w *sink) detail(attributes *names.Table, d Detail) {
	name := string(syntax.AppendName(nil, attributes.Name(d.Attribute)))
	if len(d.Aliases) > 0 {
		w.noted([]byte("attribute "+name+" aka "+syntax.FormatSet(d.Aliases)), d.Description)
	} else if d.Description != "" {
		w.noted([]byte("attribute "+name), d.Description)
	}
	if d.Dual >= 0 {
		w.noted(syntax.AppendName([]byte("dual: "+name+" = "), attributes.Name(d.Dual)), "")
	}
}

// noted writes a line with its note.
func (w *sink) noted(line []byte, note string) error {
	if note != "" {
		line = append(append(line, "  # "...), syntax.Plain(note)...)
	}
	_, err := w.Write(append(line, '\n'))
	return err
}
