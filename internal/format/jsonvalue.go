package format

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
)

// A value is a part of a valid JSON text. Unlike a decoded tree it takes no memory,
// shows repeated keys, and knows its line: it ends where the text's capacity does.
type value []byte

// jsonText returns the rest of the text, which must be JSON values.
func (s *input) jsonText() ([]byte, error) {
	text, err := s.rest()
	if err != nil {
		return nil, err
	}
	text = text[:len(text):len(text)]
	if len(text) < 64<<20 && json.Valid(text) { // which takes no memory, but cannot be stopped
		return text, nil
	}
	s.reserve(2 * len(text)) // for the decoder's buffer
	decoder := json.NewDecoder(cancellable{s.ctx, bytes.NewReader(text)})
	for err == nil {
		err = decoder.Decode(&discard{})
	}
	if bad, ok := errors.AsType[*json.SyntaxError](err); ok {
		start := int(decoder.InputOffset())
		if again, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text[start:], &discard{})); ok {
			start += max(0, int(again.Offset)-1)
		}
		return nil, s.lineAt(text, start).fail("bad JSON: "+bad.Error(), "JSON has no comments, no comma after a last item, and only straight double quotes")
	} else if err == io.ErrUnexpectedEOF {
		return nil, s.lineAt(text, len(text)).fail("the JSON ends inside a value", "the file is cut short")
	} else if err != io.EOF {
		return nil, err
	}
	return text, nil
}

// firstValues returns the first n values, or as many as there are.
func firstValues(all iter.Seq[value], n int) (first []value) {
	for v := range all {
		first = append(first, v)
		if len(first) == n {
			break
		}
	}
	return first
}

type discard struct{}

func (*discard) UnmarshalJSON([]byte) error { return nil }

// sequence yields the values, keys among them, that stand side by side in text.
func sequence(text []byte) iter.Seq[value] {
	return func(yield func(value) bool) {
		for at := 0; at < len(text); {
			if c := text[at]; c <= ' ' || c == ',' || c == ':' {
				at++
				continue
			}
			end := at + valueLength(text[at:])
			if !yield(text[at:end]) {
				return
			}
			at = end
		}
	}
}

func valueLength(text []byte) int {
	if c := text[0]; c != '"' && c != '[' && c != '{' {
		if end := bytes.IndexAny(text, ", \t\r\n\"[{"); end >= 0 {
			return end
		}
		return len(text)
	}
	for at, depth := 0, 0; ; at++ {
		switch text[at] {
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case '"':
			for at++; text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		}
		if depth == 0 {
			return at + 1
		}
	}
}

func (v value) is(opening byte) bool { return len(v) > 0 && v[0] == opening }

// A jsonReader interprets values. It keeps its first error, after which every list
// is empty, so that the code for a dialect reads straight on.
type jsonReader struct {
	s    *input
	text []byte
	err  error

	leftOut []string // the unknown members that a warning has named

	passed, newlines int // how much of the text lineOf has been through, and what it found
}

// lineOf returns the line of a value. It is quick for values in the order of the text.
func (r *jsonReader) lineOf(v value) int {
	at := 0
	if v != nil {
		at = len(r.text) - cap(v)
	}
	if at < r.passed {
		r.passed, r.newlines = 0, 0
	}
	r.passed, r.newlines = at, r.newlines+bytes.Count(r.text[r.passed:at], []byte("\n"))
	return r.s.line + 1 + r.newlines
}

func (r *jsonReader) fail(at value, format string, args ...any) {
	r.check(at, r.s.fail(fmt.Sprintf(format, args...), ""))
}

// check keeps err, placed at the line of a value.
func (r *jsonReader) check(at value, err error) {
	if r.err != nil || err == nil {
		return
	}
	if located, ok := errors.AsType[*syntax.Error](err); ok {
		located.Line = r.s.lineAt(r.text, len(r.text)-cap(at)).line
	}
	r.err = err
}

// list yields the elements of an array. A missing one is empty.
func (r *jsonReader) list(v value) iter.Seq[value] {
	return func(yield func(value) bool) {
		if !v.is('[') {
			if v != nil && string(v) != "null" {
				r.fail(v, "expected a list, and found %s", syntax.Excerpt([]byte(v)))
			}
			return
		}
		for element := range sequence(v[1 : len(v)-1]) {
			r.s.check()
			if r.err != nil || !yield(element) {
				return
			}
		}
	}
}

// entries yields the keys of an object with their values.
func (r *jsonReader) entries(v value) iter.Seq2[value, value] {
	return func(yield func(key, member value) bool) {
		if !v.is('{') {
			r.fail(v, "expected a JSON object, and found %s", syntax.Excerpt([]byte(v)))
			return
		}
		var key value
		for part := range sequence(v[1 : len(v)-1]) {
			r.s.check()
			switch {
			case key == nil:
				key = part
			case r.err != nil || !yield(key, part):
				return
			default:
				key = nil
			}
		}
	}
}

// members returns the members of an object by their keys in lower case.
func (r *jsonReader) members(v value) map[string]value {
	members := map[string]value{}
	for key, member := range r.entries(v) {
		name := strings.ToLower(string(r.scalar(key)))
		if members[name] != nil {
			r.fail(key, "the key %s is repeated", syntax.Excerpt([]byte(key)))
		}
		members[name] = member
	}
	return members
}

// need returns the member of v with that key, which must be there.
func (r *jsonReader) need(v value, members map[string]value, key string) value {
	if members[key] == nil {
		r.fail(v, "%s has no %q", syntax.Excerpt([]byte(v)), key)
	}
	return members[key]
}

// scalar returns the text of a string, or the spelling of anything else.
func (r *jsonReader) scalar(v value) []byte {
	if !v.is('"') {
		return v
	}
	if bytes.IndexByte(v, '\\') < 0 {
		return v[1 : len(v)-1]
	}
	var text string
	r.check(v, json.Unmarshal(v, &text))
	return []byte(text)
}

// name returns a clean name. conexp-clj writes numbers too, and the attributes of a
// scaled context as pairs, which become "size=3".
func (r *jsonReader) name(v value) []byte {
	text := r.scalar(v)
	if v.is('[') {
		var parts [][]byte
		for part := range r.list(v) {
			parts = append(parts, r.scalar(part))
		}
		text = bytes.Join(parts, []byte("="))
	} else if v.is('{') || string(v) == "null" {
		r.fail(v, "expected a name, and found %s", syntax.Excerpt([]byte(v)))
	}
	if v.is('"') && !isASCII(v) && bytes.IndexByte(v, '\\') < 0 { // we escape the spaces that we mean
		text = bytes.Map(ordinarySpace, text)
	}
	name, err := r.s.clean(text)
	r.check(v, err)
	return name
}

// index returns a number below limit.
func (r *jsonReader) index(v value, limit int) int32 {
	n, ok := number([]byte(v))
	if !ok || n >= limit {
		r.fail(v, "%s is not the index of one of the %s, which count from 0", syntax.Excerpt([]byte(v)), fault.Counted(limit, "attribute"))
	}
	return int32(n)
}

// appendJSON appends text as a string that is safe on a terminal too.
func appendJSON(dst []byte, text string) []byte {
	dst = append(dst, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case diagnostic.IsHidden(r) || syntax.IsNoBreakSpace(r):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = append(dst, string(r)...)
		}
	}
	return append(dst, '"')
}
