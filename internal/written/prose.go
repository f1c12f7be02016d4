package written

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/prose/markup"
)

// Prose is what is written about an item, for people.
type Prose struct {
	Note   string // raw text, which may have several lines
	Fields []Field
}

// A Field is a named value of an item. Keys may repeat.
type Field struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// Empty reports whether nothing is written.
func (p Prose) Empty() bool { return p.Note == "" && len(p.Fields) == 0 }

// Same reports whether p and q are equal to the byte.
func (p Prose) Same(q Prose) bool { return p.Note == q.Note && slices.Equal(p.Fields, q.Fields) }

// Includes reports whether p has all fields of q, and its note as whole paragraphs.
func (p Prose) Includes(q Prose) bool { return p.Join(q).Same(p) }

// Join returns p with what it lacks of q: its note as further paragraphs, and its fields.
func (p Prose) Join(q Prose) Prose {
	const gap = "\n\n"
	switch {
	case p.Empty():
		return q
	case p.Note == "":
		p.Note = q.Note
	case q.Note != "" && !strings.Contains(gap+p.Note+gap, gap+q.Note+gap):
		p.Note += gap + q.Note
	}
	own := p.Fields
	for _, f := range q.Fields {
		if !slices.Contains(own, f) {
			p.Fields = append(slices.Clip(p.Fields), f)
		}
	}
	return p
}

// Field returns the first value with that key, and whether there is one.
func (p Prose) Field(key string) (value string, has bool) {
	for _, f := range p.Fields {
		if f.Key == key {
			return f.Value, true
		}
	}
	return "", false
}

// Keeps reports whether p exempts its item from lint: it has a field keep, or that is
// the first word of its note.
func (p Prose) Keeps() bool {
	word := strings.TrimSpace(p.Note)
	if end := strings.IndexFunc(word, endsWord); end >= 0 {
		word = word[:end]
	}
	_, hasField := p.Field("keep")
	return hasField || strings.EqualFold(word, "keep")
}

func endsWord(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_", r)
}

// maxProse bounds the prose of one item that does not come from a file, in bytes.
const maxProse = 1 << 20

// Clean returns p as text can hold it, or says why it cannot. Line ends become "\n", a
// zero byte is spelled out, a blank note becomes none, and fields lose the space around
// them. All else stays.
func (p Prose) Clean() (Prose, error) {
	clean := Prose{}
	if strings.TrimSpace(p.Note) != "" {
		clean.Note = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x00", `\u0000`).Replace(strings.ToValidUTF8(p.Note, "\ufffd"))
	}
	size := len(p.Note)
	for _, f := range p.Fields {
		f = Field{strings.TrimSpace(f.Key), strings.TrimSpace(f.Value)}
		switch {
		case f.Key == "" || strings.ContainsAny(f.Key, ":\r\n\x00"):
			return p, fault.Invalid("%s cannot be the key of a field, which is some text without a colon or a line break", fault.Quote(f.Key))
		case strings.ContainsAny(f.Value, "\r\n\x00") || !utf8.ValidString(f.Key+f.Value):
			return p, fault.Invalid("the field %s must be one line of text in UTF-8", fault.Quote(f.Key))
		}
		clean.Fields, size = append(clean.Fields, f), size+len(f.Key)+len(f.Value)
	}
	if size > maxProse {
		return p, fault.Invalid("a note has %d bytes with its fields; the limit is %d", size, maxProse)
	}
	return clean, nil
}

// Links returns the targets of the links in the note and the fields, in normal form C.
func (p Prose) Links() (targets []string) {
	p.Relinked(func(target string) string {
		targets = append(targets, target)
		return target
	})
	return targets
}

// Relinked returns p with the target of each link, in normal form C, replaced by what
// rename makes of it. A link that keeps its target keeps its bytes.
func (p Prose) Relinked(rename func(target string) string) Prose {
	relink := func(target string) string {
		normal := norm.NFC.String(target)
		if to := rename(normal); to != normal {
			return to
		}
		return target
	}
	p.Note, p.Fields = markup.Relink(p.Note, relink), slices.Clone(p.Fields)
	for i, f := range p.Fields {
		if f.Key != "macro" { // that is TeX
			p.Fields[i].Value = markup.Relink(f.Value, relink)
		}
	}
	return p
}
