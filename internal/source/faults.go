package source

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
)

// A Fault says where in a line reading failed, and why.
type Fault struct {
	Span
	why *reason
}

// Code names the kind of fault, such as "bare-space".
func (f *Fault) Code() string { return f.why.code }

// A reason is a message, in which %s stands for the text at fault.
type reason struct{ code, cause, fix string }

// notation is the code of the faults that a line in another notation may have.
const notation = "notation"

var (
	notAName           = reason{notation, "%s is not in the source syntax", "put a name that is spelled so in quotes"}
	noArrow            = reason{notation, "a rule needs an arrow", "write it as a, b -> c, and a fact as -> c"}
	otherArrow         = reason{notation, "a sign touches the arrow", "the arrows are ->, <-> and -/->, with spaces around them"}
	secondArrow        = reason{notation, "this line cannot have an arrow here", "give each rule a line of its own"}
	braces             = reason{notation, "braces are not in the source syntax", "put a name that has spaces in quotes"}
	stray              = reason{notation, "%s cannot stand here", "a line holds one item"}
	badLabel           = reason{notation, "%s is no label without quotes", "start a label with a letter, or put it in quotes"}
	mixedSide          = reason{notation, "a side is joined all by commas or all by or, and a group by commas", "write several rules"}
	missingName        = reason{notation, "a name is missing", "an item cannot go on over several lines"}
	bareSpace          = reason{"bare-space", "only a space stands between the names in %s", ""}
	conflictMarker     = reason{"conflict-marker", "this is a conflict marker of a merge", "resolve the conflict, and remove its markers"}
	unclosedQuote      = reason{"quote", "this quote is not closed", ""}
	touchingQuote      = reason{"quote", "text touches a quote", `write a quote inside a name as \"`}
	unknownEscape      = reason{"escape", "this backslash starts no escape", `write a backslash as \\`}
	escapeBeforeLetter = reason{"escape", "%s was read as a tab or a line end, and not as the start of a word", `write a backslash as \\, and a tab before a letter as \u0009`}
	invisible          = reason{"invisible", "the character %+q cannot be seen for what it is", "remove it, or write it as this escape in a quoted name"}
	carriageReturn     = reason{"encoding", "a carriage return stands inside the line", "end lines with LF or CRLF"}
	notUTF8            = reason{"encoding", "this is not valid UTF-8", "save the file as UTF-8"}
	emptyName          = reason{"name", "a name cannot be empty", ""}
	longName           = reason{"name", "a name can have 4096 bytes at most", ""}
	badField           = reason{"field", "a field needs a key and a colon", "write it as #@ key: value"}
	notOnItsOwnLine    = reason{"prose", "%s needs a line of its own, below its item", "for a note, put a space after the #"}
	aliasesAndTraits   = reason{"example", "aliases and traits cannot share a line", "write example x aka y, and below it example x: a, not b"}
	alternativeTraits  = reason{"example", "the traits of an example all hold, so commas join them", ""}
	badDual            = reason{"dual", "dual: pairs two attributes", "write it as dual: a = b, with quotes around a name that has spaces"}
	misplacedGroup     = reason{"group", "a group is a whole rule, or the conclusion after ->", ""}
	badNonImplication  = reason{"non-implication", "a non-implication has no or in its premise, and no comma in its conclusion", "give each case a line of its own"}
)

// A Converter returns a line of another notation in the source syntax, or "" if it cannot
// read it. Several lines are separated by line breaks.
type Converter func(line string) string

// Place returns where a part of the line is, given the line's file and number.
func (l *Line) Place(file string, number int, at Span) diagnostic.Place {
	column := utf8.RuneCountInString(l.Raw[:at.Start]) + 1
	return diagnostic.Place{File: file, Line: number, Column: column, EndColumn: column + utf8.RuneCountInString(l.Raw[at.Start:at.End])}
}

// Diagnose words the fault of a line, which is a warning unless the line is Invalid. The converter may be nil.
func (l *Line) Diagnose(file string, number int, convert Converter) diagnostic.Diagnostic {
	why, text := l.Fault.why, l.Raw[l.Fault.Start:l.Fault.End]
	cause, fix := why.cause, why.fix
	if strings.Contains(cause, "%") {
		cause = fmt.Sprintf(cause, diagnostic.Excerpt(text))
	}
	if why == &bareSpace {
		fix = l.bothSpellings()
	}
	mayBeOr := why == &bareSpace && slices.Contains(strings.Fields(strings.ToLower(text)), "v")
	if convert != nil && (why.code == notation || mayBeOr) {
		switch converted := strings.ReplaceAll(convert(l.Raw), "\n", "   and   "); {
		case converted == "" || len(converted) > longestAdvice:
		case mayBeOr:
			fix += "; if v means or, write " + converted
		default:
			fix = "if that is what you mean, write " + converted
		}
	}
	at, severity := l.Place(file, number, l.Fault.Span), diagnostic.Warning
	if l.Kind == Invalid {
		severity = diagnostic.Failure
	}
	if fix == "" {
		return diagnostic.New(severity, why.code, at, "%s", cause)
	}
	return diagnostic.New(severity, why.code, at, "%s; %s", cause, fix)
}

const longestAdvice = 400

// bothSpellings advises on words that have only spaces between them.
func (l *Line) bothSpellings() string {
	text := l.Raw[l.Fault.Start:l.Fault.End]
	var words []string
	for t := tokenAt(text, 0); t.kind != endToken && t.End <= len(text); t = tokenAt(text, t.End) {
		words = append(words, text[t.Start:t.End])
	}
	one, several := string(AppendQuoted(nil, strings.ReplaceAll(strings.Join(words, " "), `"`, ""))), strings.Join(words, ", ")
	if len(text) > longestAdvice {
		return "put commas between names, and quotes around one that has spaces"
	}
	before, after := strings.TrimLeft(l.Raw[:l.Fault.Start], " \t"), l.Raw[l.Fault.End:]
	var p Parser
	if isRight := p.Line(before+several+after).Kind != Invalid; !isRight && p.Line(before+one+after).Kind != Invalid {
		return "write " + one
	}
	return fmt.Sprintf("write %s for one name, or %s for several", one, several)
}
