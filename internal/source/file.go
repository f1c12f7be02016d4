package source

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
)

const byteOrderMark = "\ufeff"

// lines yields each line of a text and its line end.
func lines(text string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for line := range strings.Lines(text) {
			length := len(line)
			if line[length-1] == '\n' {
				length = len(strings.TrimSuffix(line[:length-1], "\r"))
			}
			if !yield(line[:length], line[length:]) {
				return
			}
		}
	}
}

// A Reader gathers the lines of one text into items, and reports what is wrong with them.
type Reader struct {
	File    string
	Convert Converter  // may be nil
	Visit   func(Item) // the item's line is valid only during the call

	Diagnostics []diagnostic.Diagnostic

	parsers  [2]Parser // one holds the line of the open item
	free     int
	item     Item
	prose    []string
	number   int
	disabled int // the line of a comment below the open item that looks like an item
}

// Line takes the next line, and returns it parsed. The result is valid until the next call.
func (r *Reader) Line(text string) *Line { return r.Take(r.Parse(text), r.number+1) }

// Parse is the first half of Line, for a caller that leaves some lines out.
func (r *Reader) Parse(text string) *Line { return r.parsers[r.free].Line(text) }

// Take is the second half: it takes the line that Parse has just returned, with its number.
func (r *Reader) Take(l *Line, number int) *Line {
	r.number = number
	text := l.Raw
	switch l.Kind {
	case Blank:
	case Comment:
		if r.item.Line != nil && r.parsers[r.free].Line(l.Text).Kind.IsItem() {
			r.disabled = r.number
		}
		return r.parsers[r.free].Line(text)
	case Prose, FieldLine:
		r.attach(l)
	default:
		r.Close()
		r.item, r.free = Item{Line: l, Number: r.number, Last: r.number}, 1-r.free
		if l.Kind == Invalid {
			r.Diagnostics = append(r.Diagnostics, l.Diagnose(r.File, r.number, r.Convert))
		}
	}
	return l
}

func (r *Reader) attach(l *Line) {
	report := func(severity diagnostic.Severity, format string, args ...any) {
		start := skipBlanks(l.Raw, 0)
		r.Diagnostics = append(r.Diagnostics, diagnostic.New(severity, "prose", l.Place(r.File, r.number, Span{start, start + 2}), format, args...))
	}
	switch {
	case r.item.Line != nil && r.item.Kind == Invalid: // that has been reported
	case r.item.Line == nil || !r.item.Kind.TakesProse():
		report(diagnostic.Failure, "prose and fields need a rule, an attribute or an example above them; for a comment, put a space after the #")
		r.Close()
		r.item.Line = &Line{Kind: Invalid}
	case r.disabled > 0:
		report(diagnostic.Warning, "this belongs to the item on line %d, since line %d is a comment; to leave it out too, put # and a space before it", r.item.Number, r.disabled)
	}
	r.item.Last, r.disabled = r.number, 0
	if l.Kind == Prose {
		r.prose = append(r.prose, l.Text)
	} else {
		r.item.Fields = append(r.item.Fields, Field{l.Key, l.Text})
	}
}

// Close visits the item that is still open. Call it after the last line.
func (r *Reader) Close() {
	if l := r.item.Line; l != nil && l.Kind.IsItem() {
		if l.Kind.TakesProse() {
			r.item.Prose = l.Text
		}
		if len(r.prose) > 0 {
			if l.Text != "" {
				r.item.Prose += "\n"
			}
			r.item.Prose += strings.Join(r.prose, "\n")
		}
		r.Visit(r.item)
	}
	r.item, r.prose, r.disabled = Item{}, r.prose[:0], 0
}

// Scan visits the items of a text, and returns its errors and warnings. It goes on after
// an error. An item's line is valid only during the call, but its strings stay so.
func Scan(file, text string, convert Converter, visit func(Item)) []diagnostic.Diagnostic {
	if d, found := otherEncoding(file, text); found {
		return d
	}
	r := Reader{File: file, Convert: convert, Visit: visit}
	for line := range lines(strings.TrimPrefix(text, byteOrderMark)) {
		if l := r.Line(line); l.Kind != Invalid && l.Fault != nil {
			r.Diagnostics = append(r.Diagnostics, l.Diagnose(file, r.number, nil))
		}
	}
	r.Close()
	return r.Diagnostics
}

// otherEncoding gives one error for a text in which every line would have one.
func otherEncoding(file, text string) ([]diagnostic.Diagnostic, bool) {
	if !strings.HasPrefix(text, "\xff\xfe") && !strings.HasPrefix(text, "\xfe\xff") {
		return nil, false
	}
	at := diagnostic.Place{File: file, Line: 1, Column: 1}
	return []diagnostic.Diagnostic{diagnostic.New(diagnostic.Failure, "encoding", at, "the file is in UTF-16; save it as UTF-8")}, true
}

// A File is a text with all that was read from it, errors included.
type File struct {
	Path        string
	Mark        string // its byte order mark, if it has one
	Lines       []*Line
	Items       []Item
	Diagnostics []diagnostic.Diagnostic
}

// Parse returns the tree of a text. The converter may be nil.
func Parse(path, text string, convert Converter) *File {
	rest := strings.TrimPrefix(text, byteOrderMark)
	f := &File{Path: path, Mark: text[:len(text)-len(rest)]}
	r := Reader{File: path, Convert: convert, Visit: func(item Item) {
		item.Line = f.Lines[item.Number-1]
		f.Items = append(f.Items, item)
	}}
	for line, end := range lines(rest) {
		l := r.Line(line).Clone()
		l.End = end
		f.Lines = append(f.Lines, l)
	}
	r.Close()
	f.Diagnostics = r.Diagnostics
	if d, found := otherEncoding(path, text); found {
		f.Items, f.Diagnostics = nil, d
	}
	return f
}

// Clone returns a copy that outlives the next call of the parser.
func (l *Line) Clone() *Line {
	c := *l
	c.Names, c.Premise.Names, c.Conclusion.Names = slices.Clone(l.Names), slices.Clone(l.Premise.Names), slices.Clone(l.Conclusion.Names)
	if l.Fault != nil {
		c.Fault = new(*l.Fault)
	}
	return &c
}

// String returns the text of the file, byte for byte.
func (f *File) String() string {
	var text strings.Builder
	text.WriteString(f.Mark)
	for _, l := range f.Lines {
		text.WriteString(l.Raw)
		text.WriteString(l.End)
	}
	return text.String()
}

// Formatted returns the text with even spacing and quotes. It keeps the order, comments,
// blank lines and line ends, and leaves a line with an error as it is.
func (f *File) Formatted() string {
	text := []byte(f.Mark)
	for _, l := range f.Lines {
		if l.Kind != Blank || l.End != "" {
			text = append(appendLine(text, l), cmp.Or(l.End, f.lineEnd())...)
		}
	}
	return string(text)
}

// lineEnd returns the line end that new lines get.
func (f *File) lineEnd() string {
	if len(f.Lines) > 0 && f.Lines[0].End != "" {
		return f.Lines[0].End
	}
	return "\n"
}

// Err joins the errors among diagnostics. It returns nil if there are none.
func Err(diagnostics []diagnostic.Diagnostic) error {
	var all []error
	for _, d := range diagnostics {
		if d.Severity == diagnostic.Failure {
			all = append(all, diagnostic.ErrorOf(d))
		}
	}
	return errors.Join(all...)
}
