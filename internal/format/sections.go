package format

// The headings and comments in a text of rules.

import (
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/format/syntax"
)

// A section says what the lines under a heading are.
type section uint8

const (
	ofRules section = iota
	ofFacts
	ofAttributes
	ofQuestions
	ofOneQuestion // it stands on the line of its heading
)

// sectioned takes a heading off a line, and returns the rest with its section.
func sectioned(line string, current section) (string, section) {
	if current == ofOneQuestion {
		current = ofRules
	}
	word, after, _ := strings.Cut(line, " ")
	isKeyword := !startsWithArrow(trimText(after)) && !strings.HasPrefix(after, "or ")
	switch {
	case word == "TELL" && isKeyword:
		return trimText(after), ofRules
	case word == "ASK" && isKeyword:
		return questions(trimText(after))
	}
	colon := strings.IndexByte(line, ':')
	isTitled := colon > 0 && (colon < 80 || colon == len(line)-1) && !strings.ContainsAny(line[:colon], `"#`)
	if isTitled && !strings.HasPrefix(line, "example ") && !hasArrow(line) {
		title, rest := strings.ToLower(trimText(line[:colon])), trimText(line[colon+1:])
		switch {
		case slices.Contains([]string{"ask", "query", "queries", "goal", "goals", "question", "conclusion", "prove"}, title):
			return questions(rest)
		case line[:colon] == "attributes":
			return line, ofRules
		case slices.Contains([]string{"attributes", "variables", "symbols", "atoms", "propositions"}, title):
			line, current = rest, ofAttributes
		case rest == "" && slices.Contains([]string{"facts", "fact", "given", "initial facts", "known facts"}, title):
			return "", ofFacts
		case rest == "":
			return schemaIn(line), ofRules
		default:
			return line, ofRules
		}
	}
	switch {
	case current == ofRules || current == ofQuestions || line == "" || isComment(line):
		return line, current
	case hasArrow(line):
		return line, ofRules
	case current == ofFacts:
		return "Facts: " + strings.TrimPrefix(strings.TrimPrefix(line, "- "), "* "), current
	}
	return "attributes: " + line, current
}

// schemaIn returns the R(A, B, C) in a heading such as "Take R(A, B, C) with:", or "".
func schemaIn(heading string) string {
	before, rest, _ := strings.Cut(heading, "(")
	list, _, closed := strings.Cut(rest, ")")
	name := before[strings.LastIndexByte(before, ' ')+1:]
	isCapital := name != "" && name[0] >= 'A' && name[0] <= 'Z'
	if !closed || !isCapital || !strings.Contains(list, ",") && list != strings.ToUpper(list) {
		return ""
	}
	return heading[len(before)-len(name) : len(before)+len(list)+2]
}

// questions returns what follows the heading of questions, and the section that it opens.
func questions(rest string) (string, section) {
	if len(rest) > 0 {
		return rest, ofOneQuestion
	}
	return "", ofQuestions
}

func startsWithArrow(text string) bool {
	arrow, _ := syntax.Arrow(text)
	return arrow != ""
}

// isComment recognizes those of other languages too. "%fat -> rich" is a rule.
func isComment(line string) bool {
	rest, found := strings.CutPrefix(line, "%")
	if !found {
		rest, found = strings.CutPrefix(line, "//")
	}
	isSetOff := rest == "" || strings.IndexByte(" \t%/", rest[0]) >= 0
	return strings.HasPrefix(line, "#") || found && (isSetOff || !hasArrow(rest))
}

// cutComment splits a line before the space and the # of its comment.
func cutComment(line string) (code, comment string) {
	if !strings.Contains(line, "#") {
		return line, ""
	}
	for at, depth := range unquoted(line) {
		startsWord := at == 0 || line[at-1] == ' ' || line[at-1] == '\t'
		if depth <= 0 && line[at] == '#' && startsWord {
			return line[:at], " " + line[at:]
		}
	}
	return line, ""
}

// looksLikeLogic reports whether the first lines of a text show that it holds rules,
// where counting its arrows would not.
func looksLikeLogic(lines []string) bool {
	content := withoutComments(lines, "#", "%", "//")
	if len(content) == 0 {
		return false
	}
	if strings.HasPrefix(content[0], "attributes:") || content[0] == "TELL" {
		return true
	}
	const most = 50
	var texts []string
	for _, line := range content[:min(len(content), most)] {
		text, _ := withoutMarkup(line, func(string) bool { return false })
		text, _ = sectioned(text, ofRules)
		if last := len(texts) - 1; last >= 0 && (syntax.Continues(text) || syntax.IsUnfinished(texts[last])) {
			texts[last] = texts[last] + " " + text
		} else if len(text) > 0 {
			texts = append(texts, text)
		}
	}
	return syntax.IsLogic(texts)
}
