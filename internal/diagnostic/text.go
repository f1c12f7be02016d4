package diagnostic

import (
	"context"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Dialect is the way in which one front end spells options.
type Dialect int

// The dialects.
const (
	Library    Dialect = iota // query.Format("csv")
	Flags                     // --format csv
	Parameters                // `format=csv`
)

// A Worded value reads differently in each dialect.
type Worded interface{ Word(Dialect) string }

// A Text is a format with its arguments, which are put together only once the dialect
// is known. It can be an argument of another.
type Text struct {
	format string
	args   []any
}

// Textf returns a text. As in [fmt.Errorf], %w may stand for an error.
func Textf(format string, args ...any) *Text {
	t := &Text{strings.ReplaceAll(format, "%w", "%v"), make([]any, len(args))}
	for i, arg := range args {
		if borrowed, ok := arg.([]byte); ok { // a reader's buffer is soon overwritten
			arg = string(borrowed)
		}
		t.args[i] = arg
	}
	return t
}

// Word puts the text together.
func (t *Text) Word(dialect Dialect) string { return fmt.Sprintf(t.format, t.worded(dialect)...) }

func (t *Text) String() string { return t.Word(Library) }

func (t *Text) worded(dialect Dialect) []any {
	args := make([]any, len(t.args))
	for i, arg := range t.args {
		switch arg := arg.(type) {
		case error:
			args[i] = WordError(arg, dialect)
		case Diagnostic: // without its place
			args[i] = In(dialect, arg).Message
		case Worded:
			args[i] = arg.Word(dialect)
		default:
			args[i] = arg
		}
	}
	return args
}

// IsHidden reports whether r could steer a terminal, break a line, reorder the
// text around it or not show at all.
func IsHidden(r rune) bool {
	switch {
	case r < 0x2000:
		return unicode.IsControl(r) || r == '\u061c'
	case r >= '\u2028' && r <= '\u202e', r >= '\u2060' && r <= '\u2069':
		return true
	}
	return strings.ContainsRune("\u200b\u200e\u200f\ufeff\ufffe\uffff", r)
}

// OneLine makes free text safe for a terminal, on one line.
func OneLine(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, IsHidden) {
		return text
	}
	var escaped []byte
	for _, r := range text {
		switch at := strings.IndexRune("\n\t\r", r); {
		case at >= 0:
			escaped = append(escaped, '\\', "ntr"[at])
		case IsHidden(r):
			escaped = fmt.Appendf(escaped, `\u%04x`, r)
		default:
			escaped = utf8.AppendRune(escaped, r)
		}
	}
	return string(escaped)
}

// Excerpt shortens text from a user's file for a message.
func Excerpt[T string | []byte](text T) string {
	const most = 60
	if len(text) <= most {
		return string(text)
	}
	return strings.ToValidUTF8(string(text[:most]), "") + "…"
}

type dialectKey struct{}

// WithDialect returns a context under which the library words its results for a front end.
func WithDialect(ctx context.Context, dialect Dialect) context.Context {
	return context.WithValue(ctx, dialectKey{}, dialect)
}

// DialectOf returns the dialect of a context, which is Library unless one was set.
func DialectOf(ctx context.Context) Dialect {
	dialect, _ := ctx.Value(dialectKey{}).(Dialect)
	return dialect
}
