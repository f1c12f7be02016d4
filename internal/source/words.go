package source

// Which names need quotes. The parser refuses without quotes what the printer quotes, so
// that a sign of another notation never ends up inside a name.

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
)

// isSimple marks the bytes that mean nothing special anywhere in a name.
var isSimple = func() (simple [256]bool) {
	for _, b := range []byte("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.") {
		simple[b] = true
	}
	return simple
}()

func isAllSimple(name string) bool {
	for i := range len(name) {
		if !isSimple[name[i]] {
			return false
		}
	}
	return true
}

func isKeyword(word string) bool {
	return word == "not" || word == "or" || word == "true" || word == "false"
}

// isWord reports whether a name can do without quotes where a line only lists names.
func isWord(name string) bool {
	if name == "" || isAllSimple(name) || isAllSimple(strings.ReplaceAll(name, "=", "")) {
		return name != "" && !isKeyword(name)
	}
	first, _ := utf8.DecodeRuneInString(name)
	switch {
	case strings.ContainsRune(`#'‘([<%!~¬?`, first), strings.HasPrefix(name, "attributes:"), strings.HasSuffix(name, ":"):
		return false
	case len(name) == utf8.RuneLen(first) && strings.ContainsRune("⊤∅⊥•–—≠≤≥∈⊆⊂∩∪↛↠", first):
		return false
	case first != '=' && strings.Trim(name, `&|^/\+*=<>!~-%:`) == "":
		return false
	}
	return !containsOneOf(name, "->", "=>", "<-", ":-") && !strings.ContainsFunc(name, endsWord)
}

func endsWord(r rune) bool {
	return unicode.IsSpace(r) || diagnostic.IsHidden(r) || strings.ContainsRune(`\,;{}"“”„→⟶↔⟷∧∨`, r)
}

// isOperand reports whether a name can do without quotes in a rule or among traits, where
// a reader may also take it for a formula.
func isOperand(name string) bool {
	if isAllSimple(name) {
		return name != "" && name[len(name)-1] != '.' && !isLogicWord(name)
	}
	first, _ := utf8.DecodeRuneInString(name)
	function, _, _ := strings.Cut(name, "(")
	switch {
	case !isWord(name), !isBalanced(name), isLogicWord(function) && !isTruthValue(function):
		return false
	case strings.ContainsRune("∀∃⊢⊨∴", first), strings.HasPrefix(name, "//"), strings.HasSuffix(name, "."):
		return false
	case strings.Contains(strings.TrimRight(name[1:], "+"), "+"): // +a and C++ are names
		return false
	}
	return !strings.ContainsAny(name, "$`*&^|!~，、；⋀＆⋁⊻¬￢⇒⟹⊃\uf0e0➔➜➝➞⇾↦⇔⟺≡←⟵⇐⟸˄ʌ·⋅∙⊕∼˜") && !containsOneOf(name, "==", "=(", "–>", "—>", "−>")
}

// readsAsOperand also takes words such as "and" and "then". Where one stands as an
// operator, the line has a bare space and is refused for that.
func readsAsOperand(name string) bool {
	return isOperand(name) || isLogicWord(name) && !isKeyword(name) && !isTruthValue(name)
}

func isTruthValue(word string) bool {
	switch word {
	case "true", "True", "TRUE", "false", "False", "FALSE":
		return true
	}
	return false
}

func isLogicWord(word string) bool {
	var lower [len("implies")]byte
	if len(word) > len(lower) {
		return false
	}
	for i := range len(word) {
		lower[i] = word[i] | 0x20
	}
	switch string(lower[:len(word)]) {
	case "not", "and", "or", "xor", "if", "then", "implies", "iff":
		return true
	}
	return isTruthValue(word)
}

func isBalanced(name string) bool {
	depth := 0
	for i := 0; i < len(name) && depth >= 0; i++ {
		switch name[i] {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
		}
	}
	return depth == 0
}

// isLabelWord reports whether a label can do without quotes. It starts with a letter,
// since numbering such as "3:" is no label.
func isLabelWord(label string) bool {
	for i, r := range label {
		isInner := unicode.IsNumber(r) || unicode.IsMark(r) || strings.ContainsRune("_.-'’/", r)
		if !unicode.IsLetter(r) && (i == 0 || !isInner) {
			return false
		}
	}
	number, isCounted := strings.CutPrefix(label, "Rule")
	isNumbering := isCounted && number != "" && strings.Trim(number, "0123456789") == ""
	return label != "" && !isNumbering
}

func containsOneOf(text string, parts ...string) bool {
	for _, part := range parts {
		if strings.Contains(text, part) {
			return true
		}
	}
	return false
}
