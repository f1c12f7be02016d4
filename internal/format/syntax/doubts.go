package syntax

// Names that are valid as they stand, but were probably meant as something else.

import (
	"iter"
	"math/bits"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/internal/source"
)

// LettersWarning is what to say of a name that may be several. Its arguments are the name and [option.Letters].
const LettersWarning = "%s was read as one name; if each letter is an attribute, give %v"

// A Doubt is about one name. Quotes around the name dispel it, unless InQuotes is set.
type Doubt struct {
	Name     string
	InQuotes bool
	diagnostic.Diagnostic
}

// Doubts yields those about all the names of a text.
func Doubts(all iter.Seq[string]) iter.Seq[Doubt] {
	return func(yield func(Doubt) bool) {
		areLetters := suggestLetters(all)
		for name := range all {
			code, format := doubtAbout(name)
			args := []any{Excerpt(name)}
			if areLetters && len(name) > 1 {
				code, format, args = "letters", LettersWarning, append(args, option.Letters)
			}
			if code != "" && !yield(Doubt{name, code == "escape", diagnostic.New(diagnostic.Warning, code, diagnostic.Place{}, format, args...)}) {
				return
			}
		}
	}
}

func doubtAbout(name string) (code, format string) {
	isOrdinary := !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf || !isNameByte[r] || r == '.' || r == '=' })
	switch left, right, _ := strings.Cut(name, "v"); {
	case len(left) == 1 && isCapitalVariable(left) && isCapitalVariable(right):
		return "inside", "%s was read as one name; put spaces around an operator, or else put the name in quotes"
	case isOrdinary:
	case isShare(name):
		return "measure", measureWarning
	case hasLostBackslash(name):
		return "escape", `%q has a tab or a line break, since a backslash starts an escape in quotes; for TeX, write each backslash twice`
	case hasOperatorInside(name):
		return "inside", "%s was read as one name; put spaces around an operator, or else put the name in quotes"
	case startsWithNumbering(name):
		return "numbering", "%s was read as one name; put a space after a rule's number or label, or else put the name in quotes"
	case strings.Count(name, "(") != strings.Count(name, ")"):
		return "bracket", "%s was read as a name, though its brackets do not match; mend them, or else put the name in quotes"
	case isLogicFunction(name):
		return "function", "%s was read as a name, and says nothing of its arguments; write it with operators, or else put the name in quotes"
	case hasVariable(name):
		return "variable", "%s was read as one name, since kbase has no variables; write a rule for each individual, or else put the name in quotes"
	}
	return "", ""
}

const measureWarning = "%s was read as a name; put # before a rule's support or confidence, or else put the name in quotes"

// isShare recognizes a figure below 1, which is likely a confidence wherever it stands.
func isShare(name string) bool {
	figure := name[strings.LastIndexAny(name, ":=(")+1:]
	return (strings.HasPrefix(figure, "0.") || strings.HasSuffix(figure, "%")) && isMeasure(name)
}

func isCapitalVariable(name string) bool { return isShort(name) && name[0] <= 'Z' }

// hasOperatorInside recognizes a=>b, a¬b, a⊼b and a>(b>c), but not a comparison with a number.
func hasOperatorInside(name string) bool {
	left, right, _ := strings.Cut(name, ">")
	if isShort(left) && isShort(right) || strings.HasPrefix(right, "(") {
		return true
	}
	for at, r := range name {
		size := utf8.RuneLen(r)
		s := spellingAt(name[at:])
		if s != nil {
			size = len(s.text)
		}
		isOperator := (isMathSign(r) || s != nil && s.strength < lone) && !strings.ContainsRune(",!~≠≤≥∈∞−", r)
		if isOperator && at > 0 && at+size < len(name) && !isDigit(name[at+size]) {
			return true
		}
	}
	return false
}

// hasLostBackslash recognizes what became of "\theta", "\neq" and "\rho".
func hasLostBackslash(name string) bool {
	const commands = " theta tau times to top text textbf textit textrm tilde triangle nu neq ne neg not notin nabla rho rightarrow rangle rm "
	for at := 0; at < len(name); at++ {
		escape := strings.IndexByte("\t\n\r", name[at])
		if escape < 0 {
			continue
		}
		rest := name[at+1:]
		letters := rest[:len(rest)-len(strings.TrimLeftFunc(rest, unicode.IsLetter))]
		isTeX := strings.ContainsAny(name, `$\`) || isAmong("tnr"[escape:escape+1]+letters, commands)
		if letters != "" && isTeX {
			return true
		}
	}
	return false
}

// startsWithNumbering recognizes 1.A, 2)B and FD1:A.
func startsWithNumbering(name string) bool {
	stem := strings.TrimLeft(name, "FDRfd")
	rest := strings.TrimLeft(stem, "0123456789")
	if digits := len(stem) - len(rest); digits == 0 || digits > 2 || len(rest) < 2 {
		return false
	}
	next, _ := utf8.DecodeRuneInString(rest[1:])
	return strings.IndexByte(".):", rest[0]) >= 0 && unicode.IsLetter(next)
}

// hasVariable recognizes Cat(x), likes(tom,Y) and p(?who).
func hasVariable(name string) bool {
	function, arguments, _ := strings.Cut(name, "(")
	isVariable := func(argument string) bool {
		isLate := isShort(argument) && strings.ContainsAny(argument[:1], "uvwxyzUVWXYZ")
		return isLate || strings.HasPrefix(argument, "?") || argument == "_"
	}
	return function != "" && slices.ContainsFunc(strings.FieldsFunc(arguments, func(r rune) bool { return strings.ContainsRune("(), ", r) }), isVariable)
}

// suggestLetters reports whether the names look like a textbook's: all are in capitals
// and share letters, or their letters are one or two stretches of the alphabet.
func suggestLetters(all iter.Seq[string]) bool {
	const mostLetters = 8
	var singles, pairs, words, shared uint64 // sets of letters
	ascending := true
	for name := range all {
		set := uint64(0)
		for i, c := range []byte(name) {
			if c|0x20 < 'a' || c|0x20 > 'z' || i == mostLetters {
				return false
			}
			set |= 1 << (c - 'A')
			ascending = ascending && (i == 0 || name[i-1] < c)
		}
		switch {
		case len(name) == 1:
			singles |= set
			continue
		case bits.OnesCount64(set) < len(name):
			return false
		case len(name) == 2:
			shared, pairs = shared|pairs&set, pairs|set
		}
		words |= set
	}
	letters := singles | words
	isUpper, isLower := letters>>26 == 0, letters<<32 == 0
	stretches := bits.OnesCount64(letters &^ (letters << 1))
	isAlphabet := stretches == 1 || ascending && (stretches == 2 || words&singles != 0)
	isOneCase := words != 0 && (isUpper || isLower) && bits.OnesCount64(letters) > 2
	return isUpper && words&singles|shared != 0 || isOneCase && isAlphabet
}

// PlainRule parses a rule without label, note, "not" and "or", if it names nothing twice
// and none of its names could give a warning. That is many times faster than reading a text.
func PlainRule(text string) (premise, conclusion []string, plain bool) {
	const most = 16
	var p source.Parser
	l := p.Line(text)
	isBare := l.Kind == source.Rule && l.Arrow == source.Implies && l.Name.Text+l.Text == ""
	arrow, count := len(l.Premise.Names), len(l.Premise.Names)+len(l.Conclusion.Names)
	areLists := l.Premise.Join == source.All && l.Conclusion.Join == source.All && arrow > 0 && count > arrow
	if !isBare || !areLists || count > most {
		return nil, nil, false
	}
	all := make([]string, 0, count)
	for _, side := range [...][]source.Name{l.Premise.Names, l.Conclusion.Names} {
		for _, name := range side {
			k, _ := constantOf(name.Text)
			if name.Not || k != tName || name.Text[0] == '-' || slices.Contains(all, name.Text) {
				return nil, nil, false
			}
			all = append(all, name.Text)
		}
	}
	for range Doubts(slices.Values(all)) {
		return nil, nil, false
	}
	return all[:arrow:arrow], all[arrow:], true
}
