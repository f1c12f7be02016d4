package format

// The notations in which other tools print rules. Their names are raw text, so they
// are told by how a line starts, and do not pass through the grammar.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
)

type notations struct {
	s *input
	r *logicReader

	prompt        string // what knitr puts before each line of R's output
	commas        bool   // the file separates names in square brackets by commas
	report        bool   // the file is FDTool's
	claimed, read int    // fcaR's headers count their rules
	counted       bool

	declared   int         // how many attributes the file had before its first unquoted list
	dependents names.Table // the right sides of dependencies, each one name
	prepared   bool
	guessed    bool
	used       bool // the text is some tool's, whose names are what they are
}

// newNotations looks ahead for what a single line cannot show.
func newNotations(r *logicReader, lines []string) *notations {
	n := &notations{s: r.s, r: r}
	n.prompt = promptOf(lines)
	for _, line := range lines {
		n.report = n.report || strings.HasPrefix(line, "Functional Dependencies:")
		if left, right, found := strings.Cut(line, "->"); found && line[0] == '[' {
			n.commas = n.commas || strings.Contains(left, ",")
			n.dependents.Add(tidy([]byte(right)))
		}
	}
	return n
}

// promptOf recognizes fcaR's output as knitr shows it, which our syntax would take for comments.
func promptOf(lines []string) string {
	prompt := ""
	for _, line := range lines {
		for _, p := range [...]string{"#>", "##"} {
			rest, found := strings.CutPrefix(line, p)
			rule, labelled := cutRuleLabel(trimText(rest))
			if _, counted := fcaRCount(trimText(rest)); found && (labelled && strings.HasPrefix(rule, "{") || counted) {
				prompt = p
			}
		}
	}
	if prompt == "##" && slices.ContainsFunc(withoutComments(lines, "#"), hasArrow) {
		return ""
	}
	return prompt
}

func (n *notations) unprompted(line string) string {
	return strings.TrimPrefix(trimText(line), n.prompt)
}

// cutRuleLabel removes fcaR's "Rule 12:".
func cutRuleLabel(text string) (string, bool) {
	label, rest, _ := strings.Cut(text, ":")
	index, found := strings.CutPrefix(label, "Rule")
	if _, ok := number(trimText(index)); found && ok {
		return trimText(rest), true
	}
	return text, false
}

func fcaRCount(text string) (int, bool) {
	rest, found := strings.CutPrefix(text, "Implication set with ")
	digits, _, _ := strings.Cut(rest, " ")
	n, ok := number(digits)
	return n, found && ok
}

func (n *notations) checkCount() error {
	if n.counted && n.claimed != n.read && !n.s.argument {
		return n.s.fail(fmt.Sprintf("the header counts %s, but there are %d", fault.Counted(n.claimed, "implication"), n.read),
			"the text is cut short; to read a part, leave the header out")
	}
	return nil
}

func (n *notations) describe(tool string) {
	n.s.report.Description, n.used = "rules in the notation of "+tool, true
}

// line reads a line that one of the tools has printed, and those that continue it.
func (n *notations) line(raw string) (found bool, err error) {
	if first := raw[0]; !n.report && n.prompt == "" && strings.IndexByte("0123456789<RI", first) < 0 {
		return false, nil
	}
	text := ordinarySpaces(raw)
	if rest, found := cutSupport(text); found {
		return true, n.supported(rest)
	}
	if rule, found := cutRuleLabel(text); found {
		n.read++
		if n.prompt != "" || n.counted || strings.HasPrefix(rule, "{") {
			return true, n.fcaR(rule)
		}
	}
	return n.heading(text)
}

var errNoNotation = errors.New("no notation fits")

// heading reports whether text is a line that tools print around their rules.
func (n *notations) heading(text string) (bool, error) {
	if claimed, ok := fcaRCount(text); ok {
		n.claimed, n.counted = n.claimed+claimed, true
		return true, nil
	}
	if !n.report && n.prompt == "" || hasArrow(text) {
		return false, nil
	}
	label, rest, labelled := strings.Cut(text, ":")
	switch {
	case label == "attributes":
		return false, nil
	case n.report && trimText(label) == "Columns":
		n.describe("FDTool")
		columns, err := n.clean(strings.Split(rest, ","))
		n.r.add(syntax.Item{Line: *declaration(columns).Line})
		return true, err
	case n.report: // its keys and statistics
		return labelled || strings.HasPrefix(text, "{"), nil
	}
	return strings.Contains(text, "$"), nil // the R code that printed the rules
}

// fcaR reads "{a, b} -> {c}", which may wrap anywhere.
func (n *notations) fcaR(text string) error {
	const longest = 16 << 20
	n.describe("fcaR")
	var all strings.Builder
	for open, arrowSeen := 0, false; ; {
		all.WriteString(text + " ")
		open, arrowSeen = open+opened(text), arrowSeen || hasArrow(text)
		if open <= 0 && arrowSeen && text != "" && !strings.HasSuffix(text, ">") {
			break
		}
		next, ok := n.r.next()
		text = trimText(ordinarySpaces(n.unprompted(next)))
		if _, labelled := cutRuleLabel(text); !ok || labelled || all.Len() > longest {
			return refusal(n.r.number, "the rule is not complete", "the text may be cut short")
		}
	}
	left, _, right := cutArrow(all.String())
	sides, err := both(n.fcaRSet, trimText(left), strings.TrimRight(trimText(right), ";"))
	if err == errNoNotation {
		return n.s.fail("expected {a, b} -> {c} after the rule's number", "")
	}
	n.implication(sides, "")
	return err
}

// dependencies reads "[a b] -> c" and lists of such, unless text has something else.
func (n *notations) dependencies(text, note string) (found bool, err error) {
	if list, isList := inside(strings.TrimRight(text, ".;"), "[]"); isList {
		text = list
	}
	var rules []string
	start := 0
	for at, depth := range unquoted(text) {
		leadsToList := (text[at] == ',' || text[at] == '\n') && strings.HasPrefix(trimText(text[at+1:]), "[")
		if depth == 0 && (text[at] == ';' || leadsToList) {
			rules, start = append(rules, text[start:at]), at+1
		}
	}
	rules = slices.DeleteFunc(append(rules, text[start:]), func(rule string) bool { return trimText(rule) == "" })
	if len(rules) == 0 || slices.ContainsFunc(rules, func(rule string) bool { return !isDependency(rule) }) {
		return false, nil
	}
	for i, rule := range rules {
		left, arrow, right := cutArrow(strings.ReplaceAll(rule, "\n", " "))
		list, _ := inside(trimText(left), "[]")
		sides, err := n.dependency(list, trimText(right), strings.HasSuffix(left, "]") || arrow == "==>")
		if err == errNoNotation {
			return false, nil
		}
		kept := ""
		if i == len(rules)-1 {
			kept = note
		}
		if err != nil {
			return true, err
		}
		n.implication(sides, kept)
	}
	return true, nil
}

func isDependency(rule string) bool {
	left, _, right := cutArrow(rule)
	_, bracketed := inside(trimText(left), "[]")
	right = trimText(right)
	if !bracketed || right == "" || hasArrow(left) || hasArrow(right) {
		return false
	}
	isLogic := strings.ContainsAny(rule, "∧∨¬") || strings.Contains(left, " & ") || strings.Contains(left, " | ")
	return !isLogic && right[0] != '>' && !strings.HasPrefix(right, "not ")
}

func (n *notations) implication(sides [2]side, note string) {
	rule := plainRule(sides[0].names, sides[1].names, sides[1].isFalse)
	rule.Text = note
	n.r.add(syntax.Item{Line: *rule})
}

// cutSupport removes the "3 < 5 >" of ConExp, or the "<5>" of FCA4J.
func cutSupport(text string) (rest string, found bool) {
	rest, opened := strings.CutPrefix(strings.TrimLeft(text, "0123456789 \t"), "<")
	support, rest, closed := strings.Cut(rest, ">")
	_, isNumber := number(trimText(support))
	return trimText(rest), opened && closed && isNumber
}

// supported reads what follows a rule's support.
func (n *notations) supported(text string) error {
	left, right, isConExp := strings.Cut(text, "==>")
	if before, after, found := strings.Cut(text, "=["); found && !isConExp && strings.Contains(after, "%]=>") {
		confidence, after, _ := strings.Cut(after, "%]=>")
		if confidence != "100" {
			return n.s.fail(fmt.Sprintf("this association rule holds for %s%% of the objects, so it is no implication", syntax.Excerpt(confidence)),
				"keep only the rules that hold for 100%")
		}
		left, right, isConExp = before, after, true
		if rest, found := cutSupport(trimText(right)); found {
			right = rest
		}
	}
	read := n.conExpSide
	if isConExp {
		n.describe("ConExp")
		var closed bool
		if right, closed = strings.CutSuffix(right, ";"); !closed && !n.s.argument {
			return n.s.fail("the rule does not end in a semicolon", "the text may be cut short")
		}
	} else {
		n.describe("FCA4J")
		var found bool
		if left, right, found = strings.Cut(text, "=>"); !found || trimText(right) == "" {
			return n.s.fail("expected a premise, => and a conclusion after the support", "")
		}
		read = n.commaList
	}
	sides, err := both(read, trimText(left), trimText(right))
	n.implication(sides, "")
	return err
}
