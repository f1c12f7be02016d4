package names

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A Search is the words that a user looks for in names and notes. Neither letter
// case nor accents matter. Without words it matches everything.
type Search []Word

// A Word is one word of a [Search].
type Word string

// ParseSearch splits a text into words.
func ParseSearch(text string) (Search, error) {
	if !utf8.ValidString(text) {
		return nil, errors.New("the text to search for is not valid UTF-8")
	}
	var search Search
	for word := range strings.FieldsSeq(fold(text)) {
		search = append(search, Word(word))
	}
	return search, nil
}

// fold drops case and the accents of Latin, Greek and Cyrillic letters. The page's
// search.js does the same.
func fold(text string) string {
	text = strings.ToLower(text)
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return text
	}
	var bare []byte
	for _, r := range norm.NFD.String(text) {
		if letters, found := baseLetters[r]; found {
			bare = append(bare, letters...)
		} else if r < 0x300 || r > 0x36f {
			bare = utf8.AppendRune(bare, r)
		}
	}
	return norm.NFC.String(string(bare))
}

// baseLetters has those whose stroke or ligature Unicode does not count as an accent.
var baseLetters = map[rune]string{'ł': "l", 'ø': "o", 'đ': "d", 'ı': "i", 'ß': "ss", 'æ': "ae", 'œ': "oe"}

// In reports whether the word is a part of text.
func (w Word) In(text string) bool { return strings.Contains(fold(text), string(w)) }

// Matches reports whether each word is in one of the texts.
func (s Search) Matches(texts ...string) bool {
	for _, word := range s {
		if !slices.ContainsFunc(texts, word.In) {
			return false
		}
	}
	return true
}

// Ranked returns the names that match, in the order that completion wants: the
// very text, then those that start with it, then the others.
func (s Search) Ranked(names []string) []string {
	if len(s) == 0 {
		return names
	}
	text := string(s[0])
	for _, word := range s[1:] {
		text += " " + string(word)
	}
	var equal, starting, others []string
	for _, name := range names {
		switch folded := fold(name); {
		case folded == text:
			equal = append(equal, name)
		case strings.HasPrefix(folded, text):
			starting = append(starting, name)
		case s.Matches(folded):
			others = append(others, name)
		}
	}
	return slices.Concat(equal, starting, others)
}
