package format

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format/foreign"
	"github.com/kbase/kbase/internal/format/printed"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/internal/source"
)

// choose returns the format that the options name or the content shows.
func (s *input) choose() (e entry, err error) {
	name := s.Format
	if s.archive != nil && name == "" {
		name = "xlsx"
	}
	if name == "" {
		if name, err = s.detect(); err != nil {
			return e, err
		}
	} else if name == "conexp" && strings.HasPrefix(trimText(string(s.head)), "<?xml") {
		name = "cex"
	}
	if e, err = lookup(name); err != nil {
		return e, err
	}
	if e.name == "rules" && s.Format != "" && s.archive == nil {
		e, _ = lookup(s.notation(s.headLines()))
	}
	isTable := slices.Contains([]string{"csv", "tsv", "pairs", "baskets", "xlsx"}, e.name)
	mayBeTable := isTable || e.name == "arff" || e.name == "json"
	switch {
	case e.read == nil:
		return e, fmt.Errorf("the format %s is only written", e.name)
	case s.archive != nil && isTable:
		return lookup("xlsx")
	case s.archive != nil:
		return e, &syntax.Error{Cause: "this is a zip file or a workbook, not " + e.summary}
	case e.name == "xlsx":
		return e, diagnostic.Advise(diagnostic.Errorf("this is text, not a workbook"), "leave out %v", option.Format)
	case s.As != "" && s.whole && len(trim(s.head)) == 0:
		return e, &syntax.Error{Cause: "the file is empty"}
	case !mayBeTable && s.As == asDependencies, e.kind == "rules" && s.As == asExamples:
		return e, s.notTable(e.summary)
	}
	return e, nil
}

func (s *input) notTable(what string) error {
	return diagnostic.Advise(diagnostic.Errorf("%v needs a table, and this file looks like %s", option.As.With(s.As), what), "if it is a table, give %v", option.Format.With("csv"))
}

func (o Options) wantsTable() bool { return o.As != "" || o.describesTable() }

func (o Options) describesTable() bool {
	return o.Header != "" || o.ObjectColumn+o.ItemColumn != "" || len(o.Scales) > 0
}

// headLines returns the first lines that are not blank, trimmed.
func (s *input) headLines() (lines []string) {
	for line := range strings.Lines(string(s.head)) {
		if len(lines) == headLength || !s.whole && len(lines) > 0 && !strings.HasSuffix(line, "\n") {
			break
		}
		if line = trimText(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

func withoutComments(lines []string, marks ...string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool {
		return slices.ContainsFunc(marks, func(mark string) bool { return strings.HasPrefix(line, mark) })
	})
}

// detect goes from the formats that announce themselves to those that any text could be.
func (s *input) detect() (string, error) {
	lines := s.headLines()
	if len(lines) == 0 || isSource(lines) {
		return "rules", nil
	}
	if s.hasMarkdownTable() {
		return "csv", nil
	}
	if len(withoutComments(lines, "%")) == 0 && bytes.Contains(bytes.ToLower(s.head), []byte("\n@relation")) {
		return "arff", nil // after more comments than lines has
	}
	if name, err := signature(lines); name != "" || err != nil {
		return name, err
	}
	if s.hasTallCells(lines) {
		return "csv", nil
	}
	if name := s.notation(lines); name != "rules" {
		return name, nil
	}
	content := withoutComments(lines, "#", "%", "//")
	arrowed := 0
	for _, line := range content {
		if hasArrow(line) {
			arrowed++
		}
	}
	if 2*arrowed <= len(content) && s.printout() != nil {
		return "csv", nil
	}
	table := s.sampleTable()
	isCommented := len(content) == 0 && !table.crosses || promptOf(lines) != ""
	if isCommented || !s.wantsTable() && looksLikeLogic(lines) || s.startsWithLongRule() {
		return "rules", nil
	}
	if arrowed == 0 && !table.crosses && s.Delimiter == "" {
		if err := s.refuseLogic(lines, content, table.delimiter); err != nil {
			return "", err
		}
	}
	list := listFormat(content)
	isStates := s.As == asExamples && isMatrix(content)
	isAskedFor := s.wantsTable() && (list == "" || table.delimiter != 0) && !isStates
	isUnlikeTable := list == "colibri" || !table.regular || table.delimiter == ';'
	switch {
	case len(content) == 0 || table.crosses && arrowed < len(content):
		return "csv", nil
	case s.wantsTable() && table.regular && !hasArrow(content[0]):
		return "csv", nil
	case arrowed > 0 && !(2*arrowed < len(content) && (table.regular || list != "")):
		return "rules", nil
	case isAskedFor || s.Delimiter != "":
		return "csv", nil
	case list != "" && (isUnlikeTable || isTypedList(content)):
		return list, s.listEvidence(list, lines, content)
	case table.delimiter != 0:
		return "csv", s.tableEvidence(lines, content, table)
	case isMatrix(content):
		return "states", nil
	}
	return s.detectWords(lines, content)
}

// isSource reports whether all lines are in the source syntax, and one says something.
func isSource(lines []string) (found bool) {
	var p source.Parser
	for _, line := range lines {
		kind := p.Line(line).Kind
		if kind == source.Invalid || strings.Contains(line, "\n") {
			return false
		}
		found = found || kind.IsItem()
	}
	return found
}

// startsWithLongRule looks for an arrow, or a group, in a first line that is longer than the head.
func (s *input) startsWithLongRule() bool {
	if s.whole || s.in == nil || bytes.IndexByte(trim(s.head), '\n') >= 0 || s.head[len(s.head)-1] == '\n' {
		return false
	}
	line := s.peekLine()
	if bytes.Contains(line, []byte("one of ")) && isSource([]string{trimText(string(line))}) {
		return true
	}
	return bytes.ContainsFunc(line, func(r rune) bool { return r == '>' || r == '<' || r >= utf8.RuneSelf }) && hasArrow(string(line))
}

// signature recognizes the formats whose first lines give them away.
func signature(lines []string) (string, error) {
	first, opening := lines[0], lines[0]
	if content := withoutComments(lines, "%", "#"); len(content) > 0 {
		opening = content[0]
	}
	isNumber := func(i int) bool {
		_, ok := number(lines[min(i, len(lines)-1)])
		return ok
	}
	hasCounts := isNumber(1) && isNumber(2)
	mayBeContext := len(lines) == 1 || isNumber(1) || isNumber(2) || strings.Trim(lines[len(lines)-1], "Xx.?") == ""
	opensTag := len(first) > 2 && first[0] == '<' && unicode.IsLetter(rune(first[1]))
	switch {
	case first == "B" && mayBeContext, first == "b" && hasCounts,
		first == "A" && len(lines) > 3 && hasCounts && strings.Trim(lines[3], "Xx.") == "":
		return "cxt", nil
	case strings.EqualFold(first, "[Lattice]"):
		return "slf", nil
	case strings.EqualFold(opening, "[Relational Context]"), strings.EqualFold(opening, "[Binary Relation]"):
		return "rcf", nil
	case isARFF(opening):
		return "arff", nil
	case isJSONMatrix(lines):
		return "json", nil
	case strings.HasPrefix(first, "#SRBT"):
		return "states", nil
	case first == `""`: // our table without attributes
		return "csv", nil
	case strings.HasPrefix(first, "<?xml"), strings.HasPrefix(first, "<!"), strings.HasPrefix(first, "<ConceptualSystem"),
		opensTag && strings.HasSuffix(first, ">") && !strings.Contains(first, ","):
		return "cex", nil
	}
	if slices.ContainsFunc(lines[:min(len(lines), 3)], printed.StartsRecord) {
		return "", &syntax.Error{Cause: "the file is a table that is printed one record at a time", Fix: "print it in columns, or save it as CSV"}
	}
	if slices.Contains(lines, "features") && foreign.Name(lines) == foreign.Features {
		return "", seemsToBe(foreign.Features, "")
	}
	if strings.HasPrefix(strings.Join(strings.Fields(first), " "), "lhs rhs ") && len(lines) > 1 && hasArrow(lines[1]) {
		return "", refusal(0, "the file is what inspect of R's arules prints, which kbase does not read", `save the rules with write.csv(DATAFRAME(rules), "rules.csv")`)
	}
	if isTPTP(opening) {
		return "", &syntax.Error{Cause: "the file is in TPTP, which kbase does not read", Fix: "write the formula of each axiom on a line of its own"}
	}
	for _, other := range [...]struct{ start, name string }{
		{latexHeader, "LaTeX"}, {`\begin{`, "LaTeX"}, {`\documentclass`, "LaTeX"},
		{"conexp-clj simple", "conexp-clj's simple format"}, {"FORMAL_CONTEXT", "ConScript"},
	} {
		if strings.HasPrefix(first, other.start) || strings.HasPrefix(opening, other.start) {
			return "", &syntax.Error{Cause: "the file is in " + other.name + ", which kbase does not read", Fix: "save it as .cxt, CSV or plain rules"}
		}
	}
	return "", nil
}

// isTPTP recognizes the start of "fof(name, axiom, formula).".
func isTPTP(line string) bool {
	language, rest, _ := strings.Cut(line, "(")
	_, rest, _ = strings.Cut(rest, ",")
	role, _, _ := strings.Cut(rest, ",")
	return slices.Contains([]string{"fof", "cnf", "tff", "thf"}, language) &&
		slices.Contains([]string{"axiom", "hypothesis", "definition", "lemma", "conjecture", "negated_conjecture", "plain", "type"}, trimText(role))
}

// notation returns the reader for text that holds rules. All notations that go by
// lines share the one called "rules".
func (s *input) notation(lines []string) string {
	content := withoutComments(lines, "#", "%", "//", ";")
	switch {
	case len(lines) == 0, isSource(lines):
		return "rules"
	case isJSON(content):
		return "json"
	case isDIMACS(lines):
		return "dimacs"
	case (lines[0] == "# TABLES" || lines[0] == "# COLUMN") && slices.Contains(lines, "# COLUMN"):
		return "metanome"
	case s.isProlog(lines):
		return "prolog"
	}
	for _, line := range withoutComments(lines, ";", "# ") {
		if isClojure(line) {
			return "clojure"
		} else if line[0] != '#' && hasArrow(line) {
			break
		}
	}
	return "rules"
}

// isJSON looks for a key, which tells {"a": 1} from the set {"a", "b"}.
func isJSON(lines []string) bool {
	start := strings.Join(lines[:min(len(lines), 8)], "")
	rest := strings.TrimLeftFunc(start, func(r rune) bool { return r == '[' || r == '{' || syntax.IsSpace(r) })
	opened := start[:len(start)-len(rest)]
	if len(opened) > maxDepth || opened != "" && strings.Trim(rest, "]}") == "" && len(lines) <= 8 {
		return true
	}
	for _, quotes := range [...][2]string{{`"`, `"`}, {"“", "”"}, {"'", "'"}} {
		if key, found := strings.CutPrefix(rest, quotes[0]); found && strings.Contains(opened, "{") {
			_, after, _ := strings.Cut(key, quotes[1])
			return strings.HasPrefix(trimText(after), ":")
		}
	}
	return false
}

func isDIMACS(lines []string) bool {
	for _, line := range lines {
		if fields := strings.Fields(strings.ToLower(line[:min(len(line), 32)])); len(fields) > 1 && fields[0] == "p" {
			return strings.HasSuffix(fields[1], "cnf") && !hasArrow(line)
		} else if line[0] != 'c' {
			return false
		}
	}
	// The p line is beyond the head, after the names.
	return len(lines) > 1 && (strings.HasPrefix(lines[0], "c var 1 ") && strings.HasPrefix(lines[1], "c var 2 ") ||
		strings.HasPrefix(lines[0], "c 1 ") && strings.HasPrefix(lines[1], "c 2 "))
}

func (s *input) isProlog(lines []string) bool {
	if lines[0] == prologHeader || strings.HasPrefix(lines[0], prologDeclaration) {
		return true
	}
	necks, arrowed, stops := 0, 0, 0
	content := withoutComments(lines, "%", "#", "/*", "*")
	for _, line := range content {
		code, _, _ := strings.Cut(line, " %")
		head, hasNeck := code, false
		for at := range unquoted(code) {
			if hasNeck = strings.HasPrefix(code[at:], ":-"); hasNeck {
				head = code[:at]
				break
			}
		}
		if hasNeck && (!hasArrow(head) || strings.HasPrefix(head, "'")) {
			necks++
		} else if hasArrow(code) && code[0] != '\'' {
			arrowed++
		}
		isCrosses := strings.Trim(code, "Xx.") == "" && code != "x."
		if strings.HasSuffix(trimText(code), ".") && (hasNeck || necks > 0 || !isCrosses) {
			stops++
		}
	}
	if necks > 0 {
		return necks > arrowed && (stops > 0 || s.argument || slices.ContainsFunc(content, func(line string) bool { return strings.Contains(" "+line, " :- ") }))
	}
	areFacts := stops > 0 && stops == len(content) && arrowed == 0
	return areFacts && len(splitOutside(content[0], ',')) == 1 && !looksLikeLogic(lines)
}
