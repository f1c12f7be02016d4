package format

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
)

// tidy returns a name as it was meant: without padding, and with ordinary spaces.
func tidy(name []byte) []byte {
	name = trim(name)
	if !isASCII(name) && bytes.ContainsFunc(name, syntax.IsNoBreakSpace) {
		name = bytes.Map(ordinarySpace, name)
	}
	if isArmoured(name) {
		if unquoted, err := strconv.Unquote(string(name)); err == nil {
			return []byte(unquoted)
		}
	}
	return name
}

func ordinarySpace(r rune) rune {
	if syntax.IsNoBreakSpace(r) {
		return ' '
	}
	return r
}

// Formats without escapes cannot hold a name with a line break, and tidy would
// change one with padding. We write such a name in quotes with \u escapes, a
// spelling that no one else uses, so that it comes back whole.
func isArmoured(name []byte) bool {
	return len(name) >= 8 && name[0] == '"' && name[len(name)-1] == '"' && bytes.Contains(name, []byte(`\u`))
}

func needsArmour(name string) bool {
	return strings.ContainsFunc(name, diagnostic.IsHidden) || string(tidy([]byte(name))) != name || isArmoured([]byte(name))
}

// spell returns name for a format without escapes.
func (w *sink) spell(name string) string {
	if !needsArmour(name) {
		return name
	}
	return w.armour(name, "control characters or padding", func(rune) bool { return false })
}

// armour quotes name and escapes the characters that are unsafe, which what describes.
func (w *sink) armour(name, what string, unsafe func(rune) bool) string {
	escapes := func(r rune) bool {
		return r == '"' || r == '\\' || syntax.IsSpace(r) || diagnostic.IsHidden(r) || unsafe(r)
	}
	armoured := []byte{'"'}
	for _, r := range name {
		if escapes(r) {
			armoured = fmt.Appendf(armoured, `\u%04x`, r)
		} else {
			armoured = utf8.AppendRune(armoured, r)
		}
	}
	armoured = append(armoured, '"')
	if !w.armoured {
		w.armoured = true
		w.warn("this format cannot hold names with %s; they are written like %s, which only kbase reads back", what, syntax.Excerpt(armoured))
	}
	return string(armoured)
}

// objectName returns the name of a row, or its number from 1.
func (d *Document) objectName(object int) string {
	if d.Objects == nil {
		return strconv.Itoa(object + 1)
	}
	return d.Objects.Name(int32(object))
}

// clean returns name in normal form C, or why it cannot be a name.
func (s *input) clean(name []byte) ([]byte, error) {
	s.check()
	if len(name) > 0 && len(name) <= names.MaxLength && isASCII(name) {
		return name, nil
	}
	normal, err := names.Clean(string(name))
	if err == nil {
		normal, err = names.Clean(normal) // normalizing can lengthen it
	}
	if err != nil {
		return nil, s.fail(err.Error(), "")
	}
	return []byte(normal), nil
}

// A roster numbers the objects or the attributes of a context.
type roster struct {
	*names.Table
	s       *input
	noun    string
	limit   int
	copies  map[int32]int // how often a name has been repeated
	renamed int
	example string
}

func (s *input) objectRoster() *roster {
	return &roster{Table: new(names.Table), s: s, noun: "object", limit: names.MaxItems}
}

func (s *input) attributeRoster() *roster {
	return &roster{Table: new(names.Table), s: s, noun: "attribute", limit: names.MaxAttributes}
}

// intern returns the number of name, and whether it is new.
func (r *roster) intern(name []byte) (n int32, added bool, err error) {
	if name, err = r.s.clean(name); err != nil {
		return 0, false, err
	}
	if n, added = r.Add(name); r.Len() > r.limit {
		return 0, false, r.s.exceeds(fmt.Sprintf("there are more than %d %ss", r.limit, r.noun), "")
	}
	return n, added, nil
}

// declare gives name the next number. A name that is taken or empty is changed.
func (r *roster) declare(name []byte) error {
	if len(name) == 0 {
		name = fmt.Appendf(nil, "%s %d", r.noun, r.Len()+1)
	}
	first, added, err := r.intern(name)
	if added || err != nil {
		return err
	}
	if r.copies == nil {
		r.copies = map[int32]int{}
	}
	for !added && err == nil {
		r.copies[first]++
		_, added, err = r.intern(fmt.Appendf(nil, "%s (%d)", name, r.copies[first]+1))
	}
	if r.renamed++; r.renamed == 1 {
		r.example = fmt.Sprintf("the second %q is now %q", syntax.Excerpt(name), syntax.Excerpt(r.Name(int32(r.Len()-1))))
	}
	return err
}

// declareOnce is declare for formats that refer to entries by name, where a repeat
// cannot be told from the original.
func (r *roster) declareOnce(name []byte) error {
	_, added, err := r.intern(name)
	if err == nil && !added {
		return r.s.fail(fmt.Sprintf("the %s %q is listed twice", r.noun, syntax.Excerpt(name)), "rename one of them")
	}
	return err
}

// numberUpTo names the entries that are missing by their numbers from 1.
func (r *roster) numberUpTo(n int) {
	r.s.reserve(min(n-r.Len(), math.MaxInt32/32) * 32)
	r.Grow(n - r.Len())
	var name []byte
	for i := r.Len(); i < n; i++ {
		r.s.check()
		name = strconv.AppendInt(name[:0], int64(i+1), 10)
		r.Add(name)
	}
}

// finish reports the names that were changed, and returns the table.
func (r *roster) finish() *names.Table {
	if r.renamed > 0 {
		r.s.warn("%s renamed, not merged: %s", fault.Counted(r.renamed, "duplicate "+r.noun+" name"), r.example)
	}
	return r.Table
}
