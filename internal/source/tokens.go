package source

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/names"
)

type tokenKind uint8

const (
	endToken tokenKind = iota // of the line, or before its note
	wordToken
	quotedToken
	commaToken
	colonToken
	arrowToken
	emptyToken // {}
	braceToken
)

type token struct {
	Span
	kind  tokenKind
	arrow Arrow

	ordinary bool // a word that is a name wherever it stands, as nearly all are
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func skipBlanks(text string, at int) int {
	for at < len(text) && isBlank(text[at]) {
		at++
	}
	return at
}

// arrowAt returns the arrow that text starts with, and its length or 0.
func arrowAt(text string) (Arrow, int) {
	switch {
	case strings.HasPrefix(text, "->"):
		return Implies, len("->")
	case strings.HasPrefix(text, "<->"):
		return Equivalent, len("<->")
	case strings.HasPrefix(text, "-/->"):
		return DoesNotImply, len("-/->")
	}
	return 0, 0
}

// tokenAt returns the first token from a position on.
func tokenAt(text string, at int) token {
	at = skipBlanks(text, at)
	t := token{Span: Span{at, at + 1}}
	if at == len(text) {
		t.End = at
		return t
	}
	switch text[at] {
	case '#':
		t.End = at
		return t
	case ',':
		t.kind = commaToken
		return t
	case '"':
		t.kind, t.End = quotedToken, quoteEnd(text, at)
		return t
	case '{', '}':
		t.kind = braceToken
		if closing := skipBlanks(text, at+1); text[at] == '{' && strings.HasPrefix(text[closing:], "}") {
			t.kind, t.End = emptyToken, closing+1
		}
		return t
	case '-', '<':
		if arrow, length := arrowAt(text[at:]); length > 0 {
			t.kind, t.arrow, t.End = arrowToken, arrow, at+length
			return t
		}
	}
	simple := at
	for simple < len(text) && isSimple[text[simple]] {
		simple++
	}
	t.kind, t.End = wordToken, wordEnd(text, max(simple, at+1))
	t.ordinary = t.End == simple && isOrdinary(text[at:simple])
	if text[t.End-1] == ':' || text[at] == ':' && at > 0 && text[at-1] == '"' {
		if text[at] == ':' {
			t.kind, t.End = colonToken, at+1
		} else {
			t.End-- // a colon inside a word, as in GO:0005634, is a part of it
		}
	}
	return t
}

// isOrdinary reports whether a word of simple bytes is a name.
func isOrdinary(word string) bool {
	last := word[len(word)-1]
	if last == '.' || len(word) > names.MaxLength {
		return false
	}
	return last <= '9' || len(word) > len("false") || !isKeyword(word) && !isTruthValue(word)
}

func wordEnd(text string, at int) int {
	for ; at < len(text); at++ {
		switch text[at] {
		case ' ', '\t', ',', '"', '{', '}':
			return at
		case '-', '<':
			if _, length := arrowAt(text[at:]); length > 0 {
				return at
			}
		}
	}
	return at
}

// quoteEnd returns the position after the closing quote, or one past the end if there is none.
func quoteEnd(text string, at int) int {
	for at++; at < len(text); at++ {
		switch text[at] {
		case '"':
			return at + 1
		case '\\':
			at++
		}
	}
	return len(text) + 1
}

// unquote returns the name that a quoted token spells.
func (p *Parser) unquote(t token) string {
	raw := p.line.Raw
	if t.End > len(raw) {
		p.fail(Span{t.Start, len(raw)}, &unclosedQuote)
		return ""
	}
	spelt := raw[t.Start+1 : t.End-1]
	if !strings.ContainsFunc(spelt, func(r rune) bool { return r < ' ' || r > '~' || r == '\\' }) {
		return p.clean(spelt, t.Span)
	}
	var name []byte
	for at := t.Start + 1; at < t.End-1; {
		r, size := utf8.DecodeRuneInString(raw[at:])
		switch {
		case r == '\\':
			if r, size = Unescape(raw[at : t.End-1]); size == 0 {
				p.fail(Span{at, at + 1}, &unknownEscape)
				return ""
			}
			if size == len(`\t`) && looksLikeTeX(r, raw[at+size:]) && p.fault.why == nil {
				p.fault = Fault{Span{at, at + size}, &escapeBeforeLetter}
			}
		case r == utf8.RuneError && size == 1:
			p.fail(Span{at, at + 1}, &notUTF8)
		case needsEscape(r):
			p.fail(Span{at, at + size}, &invisible)
		}
		name, at = utf8.AppendRune(name, r), at+size
	}
	return p.clean(string(name), t.Span)
}

// looksLikeTeX reports whether the short escape of r would make one word with the text
// after it, as in \theta, \neq and \rho.
func looksLikeTeX(r rune, after string) bool {
	return r < ' ' && after != "" && after[0]|0x20 >= 'a' && after[0]|0x20 <= 'z'
}

const escapeLetters, escapeValues = `"\nrt`, "\"\\\n\r\t"

// Unescape returns what the escape at the start of text stands for, and its length or 0.
func Unescape(text string) (rune, int) {
	if i := strings.IndexByte(escapeLetters, text[1]); i >= 0 {
		return rune(escapeValues[i]), 2
	}
	length := len(`\u0000`)
	if text[1] == 'U' {
		length = len(`\U00000000`)
	}
	if text[1]|0x20 != 'u' || len(text) < length {
		return 0, 0
	}
	code, err := strconv.ParseUint(text[2:length], 16, 21)
	if err != nil || code > unicode.MaxRune || utf16.IsSurrogate(rune(code)) {
		return 0, 0
	}
	return rune(code), length
}

// needsEscape reports whether r cannot be seen for what it is. Word processors put the
// no-break spaces for ordinary ones.
func needsEscape(r rune) bool {
	return diagnostic.IsHidden(r) || r == '\u00a0' || r == '\u202f' || r == '\u2007'
}

// clean returns a name in normal form C.
func (p *Parser) clean(name string, at Span) string {
	var bits byte
	for i := range len(name) {
		bits |= name[i]
	}
	if bits >= utf8.RuneSelf {
		if !utf8.ValidString(name) {
			p.fail(at, &notUTF8)
		}
		name = norm.NFC.String(name)
	}
	if name == "" {
		p.fail(at, &emptyName)
	} else if len(name) > names.MaxLength {
		p.fail(at, &longName)
	}
	return name
}
