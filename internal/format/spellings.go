package format

// Finds values that differ only in how they are spelled, such as York and YORK. They
// are kept apart, since a code may well tell them apart, but the user should know.

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/format/values"
)

// likeness returns the text that all spellings of a value share.
func likeness(text string) string {
	if isOwnLikeness(text) {
		return text
	}
	key := strings.TrimSuffix(strings.ToLower(norm.NFKC.String(trimText(text))), ".")
	if n, ok := values.Number(key); ok && len(key) <= 16 { // longer ones would be rounded
		return strconv.FormatFloat(n, 'f', -1, 64)
	}
	return key
}

// isOwnLikeness recognizes most texts that are their own likeness: 12 and york, but not 012.
func isOwnLikeness(text string) bool {
	if _, isNumber := number(text); isNumber {
		return text[0] != '0' || len(text) == 1
	}
	for i := range len(text) {
		if c := text[i]; (c < 'a' || c > 'z') && (i == 0 || c != '_' && c != '-' && (c < '0' || c > '9')) {
			return false
		}
	}
	return true
}

// respelled yields each of the values that is like an earlier one, with the first such.
func (t *table) respelled(all []int32) iter.Seq2[int32, int32] {
	return func(yield func(value, first int32) bool) {
		if !slices.ContainsFunc(all, func(value int32) bool { return !isOwnLikeness(t.text(value)) }) {
			return
		}
		firsts := make(map[string]int32, len(all))
		for _, value := range all {
			t.s.check()
			key := likeness(t.text(value))
			first, met := firsts[key]
			if !met {
				firsts[key] = value
			} else if !yield(value, first) {
				return
			}
		}
	}
}

// warnOfSpellings names the first two values of c that may be meant as one. Single
// letters are codes, in which case matters.
func (t *table) warnOfSpellings(c *column, all []int32) {
	for value, first := range t.respelled(all) {
		a, b := t.text(first), t.text(value)
		switch {
		case trimText(a) == trimText(b):
			t.s.warn("the column %q has both %q and %q, which were kept apart by the spaces inside their quotes", syntax.Excerpt(c.name), syntax.Excerpt(a), syntax.Excerpt(b))
			return
		case len(likeness(b)) > 1 || t.is(value, isNumeric):
			t.s.warn("the column %q has both %q and %q, which were kept apart", syntax.Excerpt(c.name), syntax.Excerpt(a), syntax.Excerpt(b))
			return
		}
	}
}
