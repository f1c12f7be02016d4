package format

// Logic that was copied from LaTeX, Markdown or HTML.

import (
	"slices"
	"strings"
	"sync"
	"unicode"
)

// texSymbols holds what the commands for operators stand for.
var texSymbols = sync.OnceValue(func() map[string]string {
	symbols := map[string]string{}
	for symbol, commands := range map[string]string{
		" → ": "to rightarrow Rightarrow longrightarrow Longrightarrow implies supset mapsto rarr",
		" ↔ ": "leftrightarrow Leftrightarrow longleftrightarrow Longleftrightarrow iff equiv",
		" ← ": "leftarrow Leftarrow longleftarrow gets impliedby",
		" ∧ ": "land wedge cdot", " ∨ ": "lor vee", " ⊻ ": "oplus veebar", " ¬": "neg lnot sim",
		" ↛ ": "nrightarrow nRightarrow nimplies notimplies",
		" ⊤ ": "top", " ⊥ ": "bot perp", " ∅ ": "emptyset varnothing",
		" ⊢ ": "vdash", " ⊨ ": "models vDash", " ∀": "forall", " ∃": "exists", " ->> ": "twoheadrightarrow",
		" ": "quad qquad left right big Big bigl bigr item par displaystyle",
		"{": "lbrace", "}": "rbrace",
	} {
		for command := range strings.FieldsSeq(commands) {
			symbols[command] = symbol
		}
	}
	return symbols
})

var htmlEntities = sync.OnceValue(func() *strings.Replacer {
	return strings.NewReplacer("&gt;", ">", "&lt;", "<", "&amp;", "&", "&rarr;", "→", "&rArr;", "⇒", "&harr;", "↔", "&hArr;", "⇔",
		"&and;", "∧", "&or;", "∨", "&not;", "¬", "&nbsp;", " ")
})

// withoutMarkup returns a line in Unicode symbols, and the name of the markup that it had.
// knows keeps it from changing a name such as $price.
func withoutMarkup(line string, knows func(string) bool) (stripped, markup string) {
	if !strings.ContainsAny(line, "\\$`&*") || strings.HasPrefix(line, "attribute") {
		return line, ""
	}
	code, comment := cutComment(line)
	switch {
	case strings.Contains(code, `"`):
	case isTeX(code) && !hasKnownWord(code, knows):
		return fromTeX(code) + comment, "LaTeX"
	case (hasBackticks(code) || hasBold(code)) && !hasKnownWord(code, knows):
		if hasBackticks(code) {
			code = strings.ReplaceAll(code, "`", "")
		}
		if hasBold(code) {
			code = strings.ReplaceAll(code, "**", "")
		}
		return code + comment, "Markdown"
	case strings.Contains(code, ";") && htmlEntities().Replace(code) != code:
		return htmlEntities().Replace(code) + comment, "HTML"
	}
	return line, ""
}

func hasBackticks(code string) bool {
	return strings.Count(code, "`") >= 2 && strings.HasSuffix(strings.TrimRight(code, " .,;"), "`")
}

func hasBold(code string) bool {
	return strings.Count(code, "**")%2 == 0 && strings.Contains(" "+code, " **")
}

func hasKnownWord(code string, knows func(string) bool) bool {
	for word := range strings.FieldsFuncSeq(code, func(r rune) bool { return r == ' ' || r == ',' }) {
		if strings.ContainsAny(word, "\\$`*") && knows(word) {
			return true
		}
	}
	return false
}

// isTeX looks for the command of an operator, or for a formula between dollars.
func isTeX(code string) bool {
	if !strings.ContainsAny(code, `\$`) {
		return false
	}
	for _, rest := range strings.Split(code, `\`)[1:] {
		command := texCommand(rest)
		isBracket := rest != "" && strings.IndexByte("{}[]", rest[0]) >= 0
		if texSymbols()[command] != "" || command == "begin" || command == "end" || isBracket {
			return true
		}
	}
	parts := strings.Split(strings.ReplaceAll(strings.TrimRight(code, " .,;"), "$$", "$"), "$")
	endsInMath := len(parts) == 3 && parts[2] == "" && strings.HasSuffix(" "+parts[0], " ")
	return endsInMath || trimText(code) == "$$"
}

func texCommand(rest string) string {
	return rest[:len(rest)-len(strings.TrimLeftFunc(rest, func(r rune) bool { return r < unicode.MaxASCII && unicode.IsLetter(r) }))]
}

// fromTeX drops the braces that only group, and keeps commands such as \alpha as names.
func fromTeX(code string) string {
	var stripped strings.Builder
	var closers []string
	for at := 0; at < len(code); at++ {
		switch c := code[at]; {
		case c == '$':
		case c == '&': // aligns
			stripped.WriteByte(' ')
		case c == '{':
			closers = append(closers, "")
			if at == 0 || code[at-1] != '_' && code[at-1] != '^' {
				stripped.WriteByte('(')
				closers[len(closers)-1] = ")"
			}
		case c == ',' && len(closers) > 0 && closers[len(closers)-1] == "": // P_{1,2}
			stripped.WriteByte('_')
		case c == '}' && len(closers) > 0:
			stripped.WriteString(closers[len(closers)-1])
			closers = closers[:len(closers)-1]
		case c != '\\' || at+1 == len(code):
			stripped.WriteByte(c)
		default:
			symbol, length := texEscape(code[at+1:])
			stripped.WriteString(symbol)
			at += length
		}
	}
	return trimText(stripped.String())
}

// texEscape returns what a backslash and the start of rest stand for, and the length of that start.
func texEscape(rest string) (symbol string, length int) {
	command := texCommand(rest)
	argument, _, closed := strings.Cut(rest[len(command):], "}")
	hasArgument := closed && strings.HasPrefix(argument, "{")
	length = len(command) + len(argument) + 1
	crossed, _ := strings.CutPrefix(strings.TrimLeft(rest[len(command):], " "), `\`)
	switch {
	case command == "" && rest[0] == '\\':
		return " ; ", 1
	case command == "" && strings.IndexByte("{}_&#%", rest[0]) >= 0:
		return rest[:1], 1
	case command == "":
		return " ", 1
	case (command == "not" || command == "centernot") && texSymbols()[texCommand(crossed)] == " → ":
		return " ↛ ", len(rest) - len(crossed) + len(texCommand(crossed))
	case hasArgument && slices.Contains([]string{"begin", "end", "label", "tag"}, command):
		return " ", length
	case hasArgument && (command == "overline" || command == "bar") && !strings.ContainsAny(argument[1:], `\{`):
		return " ¬(" + argument[1:] + ")", length
	case hasArgument && (strings.HasPrefix(command, "text") || strings.HasPrefix(command, "math") || command == "mbox"):
		name := strings.ReplaceAll(argument[1:], `\_`, "_")
		if strings.Contains(trimText(name), " ") {
			name = ` "` + trimText(name) + `" `
		}
		return name, length
	case texSymbols()[command] != "":
		return texSymbols()[command], len(command)
	}
	return `\` + command, len(command)
}
