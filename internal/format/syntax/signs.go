package syntax

// The spellings of the operators.

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A kind says what a token is.
type kind uint8

const (
	tEnd kind = iota
	tName
	tTrue
	tFalse
	tClose
	tOpen
	tNot
	tUnknown // the ? of a search
	tIf
	tAnd
	tOr
	tXor
	tComma
	tImplies // also "then"
	tImplied // the arrow points to the left
	tIff
	tDenies // the arrow is crossed
	tGroup  // "exactly one of" and "at most one of"
	tSemicolon
	tNewline
)

func (k kind) endsOperand() bool   { return k >= tName && k <= tClose }
func (k kind) startsOperand() bool { return k >= tName && k <= tUnknown && k != tClose }
func (k kind) isArrow() bool       { return k >= tImplies && k <= tDenies }
func (k kind) isJunction() bool    { return k >= tAnd && k <= tXor }
func (k kind) isConstant() bool    { return k == tTrue || k == tFalse }

var meanings = map[kind]string{tAnd: "and", tOr: "or", tXor: "xor", tNot: "not", tTrue: "true", tFalse: "false"}

// A strength says where a spelling is an operator although no spaces surround it.
type strength uint8

const (
	own     strength = iota // everywhere
	sure                    // everywhere but in a known name
	loose                   // in a line without an arrow of the first strength
	lone                    // in a line without any other arrow
	guessed                 // where guess.go finds it so
)

type spelling struct {
	text     string
	kind     kind
	strength strength
	family   byte // for a sign that names have too, its look-alike in ASCII
}

var spellings = func() (byFirst [256][]spelling) {
	add := func(k kind, s strength, texts string) {
		for text := range strings.FieldsSeq(texts) {
			entry := spelling{text, k, s, 0}
			if s == guessed {
				entry.family = texts[0]
			}
			list := byFirst[text[0]]
			at, _ := slices.BinarySearchFunc(list, len(text), func(other spelling, length int) int { return length - len(other.text) })
			byFirst[text[0]] = slices.Insert(list, at, entry) // the longest first
		}
	}
	add(tComma, own, ",")
	add(tSemicolon, own, ";")
	add(tImplies, own, "-> --> → ⟶")
	add(tIff, own, "<-> <--> ↔ ⟷")
	add(tDenies, own, "-/-> ↛ →\u0338")
	add(tAnd, own, "∧")
	add(tOr, own, "∨")

	add(tComma, sure, "， 、")
	add(tSemicolon, sure, "；")
	add(tAnd, sure, `&& /\ ⋀ ＆`)
	add(tOr, sure, `|| \/ ⋁`)
	add(tXor, sure, "⊻")
	add(tNot, sure, "¬ ￢ ! ~ ∼ ˜")

	// The dashes and U+F0E0 are what word processors make of ->.
	add(tImplies, loose, "=> ==> ⇒ ⟹ ⊃ –> —> −> \uf0e0 ➔ ➜ ➝ ➞ ⇾ ↦")
	add(tIff, loose, "<=> <==> ⇔ ⟺ ≡")
	add(tDenies, loose, "=/=> ⇏ ⇒\u0338 ⟹\u0338")
	add(tImplied, loose, "← ⟵ ⇐ ⟸")
	add(tImplied, lone, "<- <-- <==")
	add(tIff, lone, "==")

	add(tAnd, guessed, "&")
	add(tAnd, guessed, "^ ˄ ʌ")
	add(tAnd, guessed, "+")
	add(tAnd, guessed, "* · ⋅ ∙")
	add(tOr, guessed, "|")
	add(tXor, guessed, "⊕")
	add(tNot, guessed, "- −")
	return byFirst
}()

// spellingAt returns the operator that text starts with, or nil.
func spellingAt(text string) *spelling {
	if text == "" {
		return nil
	}
	list := spellings[text[0]]
	for i := range list {
		if strings.HasPrefix(text, list[i].text) {
			return &list[i]
		}
	}
	return nil
}

// isArithmetic reports whether s also ends names, as in A+ and p*.
func (s *spelling) isArithmetic() bool { return s.family == '+' || s.family == '*' }

// startsNegated reports whether text starts with a sign that always means "not".
func startsNegated(text string) bool {
	s := spellingAt(text)
	return s != nil && s.kind == tNot && s.strength == sure
}

func startsWithOwnArrow(text string) bool {
	s := spellingAt(text)
	return s != nil && s.strength == own && s.kind.isArrow()
}

// Arrow returns the arrow that text starts with, or "", and whether it says that its left side implies its right.
func Arrow(text string) (arrow string, forward bool) {
	s := spellingAt(text)
	if s == nil || !s.kind.isArrow() {
		return "", false
	}
	if s.strength == lone && (s.text == "==" || !strings.HasPrefix(text[len(s.text):], " ")) {
		return "", false
	}
	return s.text, s.kind == tImplies
}

// Continues reports whether a line belongs to the one before, because it starts with
// "and", "or" or "then".
func Continues(line string) bool {
	letters := 0
	for letters < len(line) && line[letters]|0x20 >= 'a' && line[letters]|0x20 <= 'z' {
		letters++
	}
	if letters > 0 && !strings.HasPrefix(line[letters:], " ") { // as most lines of a large file do
		return false
	}
	p := Parser{text: strings.TrimLeft(line, " \t")}
	if s := spellingAt(p.text); s != nil {
		isApart := s.strength == own || p.spaceAt(len(s.text))
		return s.kind.isJunction() && !s.isArithmetic() && isApart && p.operandAt(len(s.text))
	}
	word, _, _ := strings.Cut(p.text, " ")
	k := wordKind(word)
	return (k.isJunction() || k == tImplies) && p.operandAt(len(word))
}

// IsUnfinished reports whether a line ends in a comma, "and", "or" or "then".
func IsUnfinished(line string) bool {
	word := line[strings.LastIndexByte(line, ' ')+1:]
	if k := wordKind(word); k.isJunction() || k == tImplies {
		return len(word) < len(line)
	}
	_, size := utf8.DecodeLastRuneInString(word)
	if s := spellingAt(word); s != nil && s.text == word {
		size = len(word)
	}
	s := spellingAt(word[len(word)-size:])
	return s != nil && (s.kind == tComma || s.kind.isJunction() && !s.isArithmetic())
}

// strongestArrow returns the strength of the surest arrow outside quotes and before
// the comment, and guessed if there is none.
func strongestArrow(text string) strength {
	best, quoted := guessed, false
	for at := 0; at < len(text) && best != own; at++ {
		switch c := text[at]; {
		case isNameByte[c] && c != '=' || c == ' ':
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			at++
		case quoted:
		case c == '#' && (at == 0 || text[at-1] == ' ' || text[at-1] == '\t'):
			return best
		default:
			if s := spellingAt(text[at:]); s != nil && s.kind.isArrow() {
				best = min(best, s.strength)
			}
		}
	}
	return best
}

// wordKind returns the operator that word spells in any case, and tName for any other word.
func wordKind(word string) kind {
	var lower [len("implies")]byte
	if len(word) > len(lower) {
		return tName
	}
	for i := range len(word) {
		lower[i] = word[i] | 0x20
	}
	switch string(lower[:len(word)]) {
	case "not":
		return tNot
	case "and":
		return tAnd
	case "or":
		return tOr
	case "xor":
		return tXor
	case "if":
		return tIf
	case "then", "implies":
		return tImplies
	case "iff":
		return tIff
	}
	return tName
}

// operatorPhrases are the operators of several words.
var operatorPhrases = [...]spelling{
	{text: "if and only if", kind: tIff}, {text: "only if", kind: tImplies}, {text: "if", kind: tImplied},
	{text: "exactly one of", kind: tGroup}, {text: "at most one of", kind: tGroup},
}

// isAmong reports whether word, in any case, is one of those between the spaces of a list.
func isAmong(word, list string) bool {
	return len(word) < 32 && word != "" && strings.Contains(list, " "+strings.ToLower(word)+" ")
}

// The words of logic that the grammar does not have, by where they stand.
const (
	unreadPrefixes  = " neither either both never no nicht kein non pas "
	unreadInfixes   = " nand nor xnor but without except requires excludes und oder et ou "
	unreadFunctions = " implies imp impl equivalent equiv iff ite and or not xor nand nor xnor all any none atmost atleast exactly" +
		" atmostone atleastone exactlyone oneof onehot amo mutex exclusive alternative requires excludes conflicts "
)

// isLogicFunction recognizes the start of atmostone(a, b) and of At_Most_One(a, b).
func isLogicFunction(word string) bool {
	function, _, isCall := strings.Cut(word, "(")
	return isCall && isAmong(strings.ReplaceAll(strings.ReplaceAll(function, "_", ""), "-", ""), unreadFunctions)
}

// isSign reports whether word has nothing of a name: no letter, no digit and no pictograph.
func isSign(word string) bool {
	return !strings.ContainsFunc(word, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.Is(unicode.So, r) && !isMathSign(r)
	})
}

// isMathSign covers the blocks of arrows and of mathematical operators.
func isMathSign(r rune) bool {
	return r >= 0x2190 && r < 0x2300 || r >= 0x2794 && r < 0x2b00
}

// constantOf returns the truth value that word may spell, and whether it always does.
func constantOf(word string) (k kind, always bool) {
	switch word {
	case "true", "⊤", "∅":
		return tTrue, true
	case "false", "⊥":
		return tFalse, true
	case "True", "TRUE", "1", "T":
		return tTrue, false
	case "False", "FALSE", "0", "F":
		return tFalse, false
	}
	return tName, false
}
