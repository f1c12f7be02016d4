package format

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/source"
)

// A clojureReader reads rules as conexp-clj prints them, (#{"a b" c} ⟶ #{:d}), inside
// any lists, vectors and sets.
type clojureReader struct {
	s    *input
	text []byte
	at   int
}

func readClojure(s *input) (*Document, error) {
	text, err := s.rest()
	if err != nil {
		return nil, err
	}
	r, b := &clojureReader{s: s, text: text}, NewBuilder()
	if err := r.rules(b); err != nil {
		return nil, s.lineAt(text, r.at).relocate(err)
	}
	return b.Finish()
}

func (r *clojureReader) rules(b *Builder) error {
	depth := 0
	for r.skipSpace(); r.at < len(r.text); r.skipSpace() {
		rest := r.text[r.at:]
		switch {
		case bytes.HasPrefix(rest, []byte("#{(")):
			r.at, depth = r.at+2, depth+1
		case rest[0] == '(' || rest[0] == '[':
			r.at, depth = r.at+1, depth+1
		case rest[0] == ')' || rest[0] == ']' || rest[0] == '}':
			r.at, depth = r.at+1, max(0, depth-1)
		default:
			if err := r.rule(b); err != nil {
				return err
			}
		}
	}
	if depth > 0 && !r.s.argument {
		return r.s.fail("a bracket is still open at the end", "the text may be cut short")
	}
	return nil
}

// skipSpace skips commas and comments too, as Clojure does.
func (r *clojureReader) skipSpace() {
	for r.at < len(r.text) {
		c, size := utf8.DecodeRune(r.text[r.at:])
		if c == ';' {
			comment, _, _ := bytes.Cut(r.text[r.at:], []byte("\n"))
			size = len(comment)
		} else if c != ',' && !syntax.IsSpace(c) {
			return
		}
		r.at += size
	}
}

func (r *clojureReader) expected(what string) error {
	rest, _, _ := bytes.Cut(r.text[r.at:], []byte("\n"))
	if len(rest) == 0 {
		return r.s.fail("the text ends inside a rule", "it may be cut short")
	}
	return r.s.fail(fmt.Sprintf("expected %s, and found %q", what, syntax.Excerpt(rest)), "")
}

func (r *clojureReader) rule(b *Builder) error {
	premise, err := r.set()
	if err != nil {
		return err
	}
	r.skipSpace()
	arrow, isForward := syntax.Arrow(string(r.text[r.at:min(len(r.text), r.at+8)]))
	if !isForward {
		return r.expected("an arrow")
	}
	r.at += len(arrow)
	conclusion, err := r.set()
	if err != nil {
		return err
	}
	if err := r.s.ctx.Err(); err != nil {
		return err
	}
	return b.Add(source.Item{Line: plainRule(premise, conclusion, false)})
}

func (r *clojureReader) set() (set [][]byte, err error) {
	if r.skipSpace(); !bytes.HasPrefix(r.text[r.at:], []byte("#{")) {
		return nil, r.expected("a set such as #{a b}")
	}
	r.at += 2
	for r.skipSpace(); r.at == len(r.text) || r.text[r.at] != '}'; r.skipSpace() {
		name, err := r.element()
		if err == nil {
			name, err = r.s.clean(name)
		}
		if err != nil {
			return nil, err
		}
		set = append(set, name)
	}
	r.at++
	return set, nil
}

// element reads a string, a symbol, a keyword, or a vector, which is one name as printed.
func (r *clojureReader) element() ([]byte, error) {
	rest := r.text[r.at:]
	for _, quotes := range [...][2]string{{`"`, `"`}, {"“", "”"}} {
		if body, found := bytes.CutPrefix(rest, []byte(quotes[0])); found {
			for end := 0; end < len(body) && body[end] != '\n'; end++ {
				if body[end] == '\\' {
					end++
				} else if bytes.HasPrefix(body[end:], []byte(quotes[1])) {
					name, err := strconv.Unquote(`"` + strings.Map(ordinarySpace, string(body[:end])) + `"`)
					if err != nil {
						break
					}
					r.at += len(quotes[0]) + end + len(quotes[1])
					return []byte(name), nil
				}
			}
			return nil, r.expected("a whole string")
		}
	}
	depth := 0
	end := bytes.IndexFunc(rest, func(c rune) bool {
		if c == '[' {
			depth++
		} else if c == ']' {
			depth--
		}
		return depth == 0 && (strings.ContainsRune(",{}()", c) || syntax.IsSpace(c))
	})
	if end <= 0 {
		return nil, r.expected("a name or }")
	}
	r.at += end
	return bytes.TrimPrefix(rest[:end], []byte(":")), nil
}

// isClojure reports whether line has a set of Clojure's before an arrow.
func isClojure(line string) bool {
	_, after, found := strings.Cut(line, "#{")
	for found && strings.ContainsAny(line[:1], "([#") {
		if _, after, found = strings.Cut(after, "}"); found {
			after = strings.TrimLeftFunc(after, syntax.IsSpace)
			arrow, _ := syntax.Arrow(after)
			if rest := strings.TrimLeftFunc(after[len(arrow):], syntax.IsSpace); arrow != "" && (strings.HasPrefix(rest, "#{") || rest == "") {
				return true
			}
		}
	}
	return false
}
