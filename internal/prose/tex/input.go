package tex

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A token is a command with its backslash, or one character. All white space is " ".
type token = string

// maxTokens bounds the growth of a formula by macros, which may call themselves.
const maxTokens = 50_000

func tokenize(source string) []token {
	var tokens []token
	for source != "" {
		r, size := utf8.DecodeRuneInString(source)
		switch {
		case r == '%':
			_, source, _ = strings.Cut(source, "\n")
			continue
		case unicode.IsSpace(r):
			tokens, source = append(tokens, " "), strings.TrimLeftFunc(source, unicode.IsSpace)
			continue
		case r == '\\':
			if n := len(source[1:]) - len(strings.TrimLeftFunc(source[1:], isLetter)); n > 0 {
				tokens, source = append(tokens, source[:1+n]), strings.TrimLeftFunc(source[1+n:], unicode.IsSpace)
				continue
			}
			next, n := utf8.DecodeRuneInString(source[1:])
			if unicode.IsSpace(next) {
				tokens, source = append(tokens, `\ `), source[1+n:]
				continue
			}
			size += n
		}
		tokens, source = append(tokens, source[:size]), source[size:]
	}
	return tokens
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

func isDigit(t token) bool { return len(t) == 1 && '0' <= t[0] && t[0] <= '9' }

func isCommand(t token) bool { return strings.HasPrefix(t, `\`) }

// Macros are the commands that a knowledge base defines. The zero value has none.
type Macros struct{ byName map[token]macro }

type macro struct {
	arguments int
	optional  []token // the default of a first argument in brackets, if not nil
	body      []token
}

// Define adds the definitions of a text: \newcommand, \renewcommand, \providecommand,
// \DeclareMathOperator and \def. Those before an error are kept.
func (m *Macros) Define(source string) (err error) {
	defer catch(&err)
	in := newInput(strings.TrimPrefix(source, "\ufeff"), *m)
	defer func() { *m = in.macros }()
	for t := in.nextRaw(); t != ""; t = in.nextRaw() {
		if !in.define(t) {
			fail(`%s is no definition, such as \newcommand{\Z}{\mathbb{Z}}`, t)
		}
	}
	return nil
}

// An input is the tokens that are left of a formula.
type input struct {
	stack     []token // the next is the last, so that a macro can push its body
	macros    Macros
	ownMacros bool // the map is a copy, which other formulas do not see
	pushed    int
}

func newInput(source string, macros Macros) *input {
	tokens := tokenize(source)
	slices.Reverse(tokens)
	return &input{stack: tokens, macros: macros}
}

func (in *input) push(tokens ...token) {
	if in.pushed += len(tokens) + 1; in.pushed > maxTokens {
		fail("a macro expands without end")
	}
	for _, t := range slices.Backward(tokens) {
		in.stack = append(in.stack, t)
	}
}

// pop returns the next token as it stands, or "" at the end.
func (in *input) pop() token {
	t := in.top()
	if t != "" {
		in.stack = in.stack[:len(in.stack)-1]
	}
	return t
}

func (in *input) top() token {
	if len(in.stack) == 0 {
		return ""
	}
	return in.stack[len(in.stack)-1]
}

func (in *input) skipSpace() {
	for in.top() == " " {
		in.pop()
	}
}

func (in *input) nextRaw() token {
	in.skipSpace()
	return in.pop()
}

// expand replaces the macros at the front of the input, and returns the token that is then first.
func (in *input) expand() token {
	for {
		t := in.top()
		if !isCommand(t) {
			return t
		}
		m, ok := in.macros.byName[t]
		if !ok {
			if m, ok = tables().macros[t]; !ok {
				return t
			}
		}
		in.pop()
		in.call(t, m)
	}
}

func (in *input) call(name token, m macro) {
	arguments := make([][]token, m.arguments)
	for i := range arguments {
		if i > 0 || m.optional == nil {
			arguments[i] = in.rawArgument(name)
		} else if arguments[i] = in.rawOption(); arguments[i] == nil {
			arguments[i] = m.optional
		}
	}
	for i := len(m.body) - 1; i >= 0; i-- {
		if i == 0 || m.body[i-1] != "#" || !isDigit(m.body[i]) {
			in.push(m.body[i])
			continue
		}
		n := int(m.body[i][0] - '1')
		if n < 0 || n >= len(arguments) {
			fail("%s has no argument #%s", name, m.body[i])
		}
		in.push(arguments[n]...)
		i--
	}
}

// peek returns the next token that is neither a space nor a macro.
func (in *input) peek() token {
	for in.expand() == " " {
		in.pop()
	}
	return in.top()
}

func (in *input) next() token {
	in.peek()
	return in.pop()
}

// accept takes the next token if it is t.
func (in *input) accept(t token) bool {
	return in.peek() == t && in.pop() == t
}

// rawArgument returns one token, or those between braces, without expanding them.
func (in *input) rawArgument(command token) []token {
	switch t := in.nextRaw(); t {
	case "", "}":
		fail("%s lacks an argument", command)
	case "{":
		return in.rawUntil("}")
	default:
		return []token{t}
	}
	return nil
}

// rawOption returns the tokens between brackets, or nil if no bracket is next.
func (in *input) rawOption() []token {
	if in.skipSpace(); in.top() != "[" {
		return nil
	}
	in.pop()
	return in.rawUntil("]")
}

func (in *input) rawUntil(closing token) []token {
	tokens := []token{}
	for depth := 0; ; {
		t := in.pop()
		switch {
		case t == "":
			fail("%s is missing", closing)
		case t == closing && depth == 0:
			return tokens
		case t == "{":
			depth++
		case t == "}":
			depth--
		}
		tokens = append(tokens, t)
	}
}

// word returns an argument that is a name or a length.
func (in *input) word(command token) string {
	return strings.TrimSpace(strings.Join(in.rawArgument(command), ""))
}

// define reads a definition if the command starts one.
func (in *input) define(command token) bool {
	if !slices.Contains([]token{`\newcommand`, `\renewcommand`, `\providecommand`, `\DeclareMathOperator`, `\def`}, command) {
		return false
	}
	starred := in.top() == "*" && in.pop() == "*"
	name := in.rawArgument(command)
	if len(name) != 1 || !isCommand(name[0]) {
		fail("%s needs the name of a command", command)
	}
	var m macro
	if count := in.rawOption(); count != nil {
		if len(count) != 1 || !isDigit(count[0]) {
			fail("%s takes at most 9 arguments", name[0])
		}
		m.arguments, m.optional = int(count[0][0]-'0'), in.rawOption()
	}
	for command == `\def` && in.top() == "#" {
		in.pop()
		in.pop()
		m.arguments++
	}
	m.body = in.rawArgument(command)
	if command == `\DeclareMathOperator` {
		opening := []token{`\operatorname`, "{"}
		if starred {
			opening = []token{`\operatorname`, "*", "{"}
		}
		m.body = slices.Concat(opening, m.body, []token{"}"})
	}
	if !in.ownMacros {
		own := map[token]macro{}
		maps.Copy(own, in.macros.byName)
		in.macros, in.ownMacros = Macros{own}, true
	}
	if _, defined := in.macros.byName[name[0]]; !defined || command != `\providecommand` {
		in.macros.byName[name[0]] = m
	}
	return true
}
