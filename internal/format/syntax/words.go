package syntax

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/source"
)

// isNameByte marks the bytes that mean nothing special anywhere in a name.
var isNameByte = func() (is [256]bool) {
	for _, b := range "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.=" {
		is[b] = true
	}
	return is
}()

// IsSpace reports whether r is white space, or an invisible mark that editors leave.
func IsSpace(r rune) bool {
	if r < utf8.RuneSelf {
		return r == ' ' || r >= '\t' && r <= '\r'
	}
	return unicode.IsSpace(r) || strings.ContainsRune("\u200b\ufeff\u2060\u200e\u200f", r)
}

// IsNoBreakSpace reports whether r is what word processors put for a space.
func IsNoBreakSpace(r rune) bool { return r == '\u00a0' || r == '\u202f' || r == '\u2007' }

// afterSpace returns the first position from at on that holds no space.
func (p *Parser) afterSpace(at int) int {
	for at < len(p.text) && !isNameByte[p.text[at]] {
		r, size := utf8.DecodeRuneInString(p.text[at:])
		if !IsSpace(r) {
			break
		}
		at += size
	}
	return at
}

func isDigit(c byte) bool   { return c >= '0' && c <= '9' }
func isOpening(c byte) bool { return c == '(' || c == '[' }
func isClosing(c byte) bool { return c == ')' || c == ']' }

// isReserved reports whether r ends an unquoted name wherever it stands.
func isReserved(r rune) bool { return strings.ContainsRune(`,;{}"“”„→⟶↔⟷↛∧∨`, r) }

func isNumber(word string) bool {
	return word != "" && isDigit(word[0]) && strings.Trim(word, "0123456789.") == ""
}

// isConnective reports whether word, between spaces, is more likely logic or
// another tool's punctuation than a name.
func isConnective(word string) bool {
	switch word {
	case "and", "AND", "or", "OR", "not", "NOT", "else", "ELSE", "unless", "¬", "•", "–", "—", "≠", "≤", "≥", "∈", "⊆", "⊂", "∩", "∪", "↠":
		return true
	}
	mayBeSigns := !isNameByte[word[0]] || word[0] == '='
	return mayBeSigns && strings.Trim(word, `&|^/\+*=<>!~-%:`) == "" || strings.HasSuffix(word, ":")
}

// isLabel reports whether word could number a rule: "1.", "a)" or "<5>".
func isLabel(word string) bool {
	switch stem := word[:len(word)-1]; word[len(stem)] {
	case '.':
		return isNumber(stem)
	case ')':
		return stem != "" && !strings.Contains(stem, "(")
	}
	return strings.HasPrefix(word, "<") && strings.HasSuffix(word, ">")
}

func (p *Parser) skip(prefix string) bool {
	found := strings.HasPrefix(p.text[p.at:], prefix)
	if found {
		p.at += len(prefix)
	}
	return found
}

func (p *Parser) skipSpace() { p.at = p.afterSpace(p.at) }

// atEnd reports whether at most a comment is left.
func (p *Parser) atEnd() bool { return p.at == len(p.text) || p.text[p.at] == '#' }

// wordEnd returns where the unquoted word at start ends, and whether it has only ordinary
// characters. Inside braces it may hold spaces.
func (p *Parser) wordEnd(start int, braced bool) (end int, ordinary bool, err *Error) {
	end, ordinary = start, true
	for at := start; at < len(p.text); {
		if isNameByte[p.text[at]] {
			at++
			end = at
			continue
		}
		r, size := utf8.DecodeRuneInString(p.text[at:])
		if r == ',' || r == ' ' && !braced {
			break
		}
		space := IsSpace(r)
		endsWord := isReserved(r) || startsWithOwnArrow(p.text[at:])
		if endsWord || space && !braced {
			break
		}
		if !space && unicode.IsControl(r) {
			return end, false, p.fail(at, "a control character", `in a quoted name, write it as \u and four hexadecimal digits`)
		}
		at += size
		if !space {
			end, ordinary = at, false
		}
	}
	return end, ordinary, nil
}

// IsGraded reports whether word ends as fcaR's "a [0.5]" does.
func IsGraded(word string) bool {
	open := strings.LastIndex(word, " [")
	if open < 0 || word[len(word)-1] != ']' {
		return false
	}
	grade, err := strconv.ParseFloat(word[open+2:len(word)-1], 64)
	return err == nil && grade >= 0 && grade < 1
}

// quoted reads a name in quotes, if one starts at the cursor.
func (p *Parser) quoted() (name string, found bool, err *Error) {
	start := p.at
	switch {
	case start == len(p.text) || isNameByte[p.text[start]]:
	case slices.ContainsFunc([]string{`"`, "“", "„", "”"}, p.skip):
		name, err = p.doubleQuoted(start, p.text[start] != '"')
		return name, true, err
	case p.skip("'") || p.skip("‘"):
		// An apostrophe may also begin a name, as in 'hood.
		if name, end := p.singleQuoted(); len(name) > 0 {
			p.at = end
			name, err = p.clean(name, start)
			return name, true, err
		}
		p.at = start
	}
	return "", false, nil
}

// mayFollowQuote reports whether what stands at a position can come after a quoted name.
func (p *Parser) mayFollowQuote(at int) bool {
	s := spellingAt(p.text[at:])
	return p.spaceAt(at) || strings.IndexByte("})]#:=.", p.text[at]) >= 0 || s != nil && s.kind != tNot
}

// singleQuoted looks for a closing single quote at the end of a word on this side.
func (p *Parser) singleQuoted() (name string, end int) {
	for at := p.at; at < min(len(p.text), p.at+256) && !startsWithOwnArrow(p.text[at:]); {
		r, size := utf8.DecodeRuneInString(p.text[at:])
		if r == '\'' || r == '’' {
			next, _ := utf8.DecodeRuneInString(p.text[at+size:])
			closesBracket := p.depth > 0 && (next == ')' || next == ']')
			if p.spaceAt(at+size) || isReserved(next) || closesBracket || startsWithOwnArrow(p.text[at+size:]) {
				return p.text[p.at:at], at + size
			}
		}
		at += size
	}
	return "", 0
}

func (p *Parser) doubleQuoted(start int, curly bool) (string, *Error) {
	var name strings.Builder
	for p.at < len(p.text) {
		r, size := utf8.DecodeRuneInString(p.text[p.at:])
		p.at += size
		switch {
		case r == '"' || curly && (r == '”' || r == '“'):
			if !p.mayFollowQuote(p.at) {
				return "", p.fail(p.at, "text follows the closing quote", `write a quote inside a name as \"`)
			}
			return p.cleanExact(name.String(), start)
		case r == '\\' && p.at < len(p.text):
			if escaped, length := source.Unescape(p.text[p.at-1:]); length > 0 { // else it stands for itself
				r, p.at = escaped, p.at-1+length
			}
			name.WriteRune(r)
		case IsNoBreakSpace(r):
			name.WriteByte(' ')
		default:
			name.WriteString(p.text[p.at-size : p.at])
		}
	}
	return "", p.fail(start, "this quote is not closed", "")
}

func withOrdinarySpaces(text string) string {
	return strings.Map(func(r rune) rune {
		if IsNoBreakSpace(r) {
			return ' '
		}
		return r
	}, text)
}

// clean returns a name in normal form C, in which a no-break space stands for a space.
func (p *Parser) clean(name string, at int) (string, *Error) {
	if !isASCII(name) && utf8.ValidString(name) {
		name = withOrdinarySpaces(name)
	}
	return p.cleanExact(name, at)
}

func (p *Parser) cleanExact(name string, at int) (string, *Error) {
	if name != "" && len(name) <= names.MaxLength && isASCII(name) {
		return name, nil
	}
	name, err := names.Clean(name)
	if err == nil {
		name, err = names.Clean(name) // normalizing can lengthen it
	}
	if err != nil {
		return "", p.fail(at, err.Error(), "")
	}
	return name, nil
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}
