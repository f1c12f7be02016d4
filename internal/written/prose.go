package written

import "slices"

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
