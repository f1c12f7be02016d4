// Package source reads and prints the source syntax, in which knowledge bases are kept
// as text. What a line says depends on that line alone, and nothing is guessed.
//
// A [Parser] reads one [Line]. An [Item] is a line with the prose and fields below it.
// [Scan] streams the items of a text, and [Parse] keeps all its lines as a [File], from
// which every byte comes back. grammar.txt has the grammar.
package source

import _ "embed"

// Grammar describes the syntax for people.
//
//go:embed grammar.txt
var Grammar string

// A Kind says what a line holds.
type Kind uint8

// The kinds of line. Those from Attributes on open an item.
const (
	Blank      Kind = iota
	Comment         // # text
	Prose           // #| text
	FieldLine       // #@ key: value
	Invalid         // see Line.Fault
	Attributes      // attributes: Names
	Attribute       // attribute Name aka Names
	Dual            // dual: Names[0] = Names[1]
	Example         // example Name aka Names
	Traits          // example Name: Names
	Rule            // Name: Premise Arrow Conclusion
)

// IsItem reports whether a line of this kind says something about a knowledge base.
func (k Kind) IsItem() bool { return k >= Attributes }

// TakesProse reports whether an item of this kind can have a note, prose and fields.
func (k Kind) TakesProse() bool { return k.IsItem() && k != Attributes && k != Dual }

// A Span is a part of a line, in bytes.
type Span struct{ Start, End int }

// A Name is the name of an attribute or an example, or a label.
type Name struct {
	Text string // without quotes and escapes, in normal form C
	Span        // of its spelling, quotes included
	From int    // where its "not" starts, or else Start
	Not  bool

	spelling string // if not empty, what the printer writes for it
}

// A Join says how the names of a side are joined.
type Join uint8

// The joins. The last two make a group.
const (
	All        Join = iota // commas; without names, "{}"
	Any                    // "or"; without names, "false"
	AtMostOne              // "at most one of"
	ExactlyOne             // "exactly one of"
)

// IsGroup reports whether j makes a group.
func (j Join) IsGroup() bool { return j >= AtMostOne }

// A Side is a premise or a conclusion. Its names are as written, repeats included.
type Side struct {
	Names []Name
	Join  Join
}

// An Arrow says what a rule claims.
type Arrow uint8

// The arrows. A group that stands alone has Implies and an empty premise.
const (
	Implies      Arrow = iota // ->
	Equivalent                // <->
	DoesNotImply              // -/->
)

func (a Arrow) String() string { return [...]string{"->", "<->", "-/->"}[a] }

// A Line is one line of a source. One that is built to be printed needs no Raw and no spans.
type Line struct {
	Kind  Kind
	Arrow Arrow
	Raw   string // as written, without its line end
	End   string // "\n", "\r\n", or "" on a last line; set by Scan and Parse

	Name                Name   // a rule's label, if any, or what the line is about
	Names               []Name // declared attributes, aliases, a dual pair, or traits
	Premise, Conclusion Side

	Code Span   // the item, without the space around it and its note
	Key  string // of a field
	Text string // the note after an item, the text of prose, or the value of a field

	Fault *Fault // why the line is Invalid; on any other, what may have been meant otherwise
}

// A Field is a key with a value, such as a title or a reference.
type Field struct{ Key, Value string }

// An Item is a line that says something, with the prose and fields that stand below it.
type Item struct {
	*Line
	Number, Last int    // of its first and last line, from 1
	Prose        string // its note and its prose, with line breaks between
	Fields       []Field
}
