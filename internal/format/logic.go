package format

// The reader of rules that people type. Package syntax has their grammar; here is
// what goes beyond one line: wrapping, headings and questions.

import (
	"bytes"
	"cmp"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/format/syntax"
)

type logicReader struct {
	s        *input
	b        *ruleBuilder
	tools    *notations
	parser   syntax.Parser
	section  section
	surveyed bool
	asking   bool // a question of this section was left out
}

// A section says what the lines under a heading are.
type section uint8

const (
	ofRules section = iota
	ofAttributes
	ofQuestions
	ofOneQuestion // it stands on the line of its heading
)

func (s *input) logicReader() *logicReader {
	b := s.ruleBuilder()
	parser := syntax.Parser{Letters: s.Letters, Known: b.knows, Opens: b.opens, KnownFacts: !s.argument}
	return &logicReader{s: s, b: b, tools: s.notations(b), parser: parser}
}

// readRules surveys a short text at once, and a long one whose start gives cause. It
// streams any other as far as its first doubtful line, which most have not.
func readRules(s *input) (*Document, error) {
	r := s.logicReader()
	if s.whole {
		r.survey(nil, s.head)
	} else if r.parser.WouldRemark(r.firstFormulas()) {
		if err := r.surveyRest(nil); err != nil {
			return nil, err
		}
	}
	for text, ok := s.next(); ok; text, ok = s.next() {
		r.b.line = s.line
		if err := r.line(text); err != nil {
			return nil, r.locate(err)
		}
	}
	if err := r.tools.checkCount(); err != nil {
		return nil, err
	}
	return r.b.Finish()
}

// locate moves an error to the line on which its rule starts.
func (r *logicReader) locate(err error) error {
	if located, ok := errors.AsType[*syntax.Error](err); ok {
		located.Line = r.b.line
	}
	return err
}

func (r *logicReader) survey(line, rest []byte) {
	r.surveyed = true
	r.parser.Survey(r.b.d.Attributes, r.formulas(line, rest))
}

// surveyRest reads the rest of the text into memory, and surveys it with the current line.
func (r *logicReader) surveyRest(line []byte) error {
	rest, err := r.s.rest()
	if err := cmp.Or(err, r.b.flush()); err != nil {
		return err
	}
	r.s.setText(rest)
	r.survey(line, rest)
	return nil
}

func (r *logicReader) firstFormulas() (lines [][]byte) {
	const most = 300
	head := r.s.head[:bytes.LastIndexByte(r.s.head, '\n')+1]
	for line := range r.formulas(head) {
		if len(lines) == most || bytes.HasPrefix(line, []byte("attributes:")) {
			break
		}
		lines = append(lines, line)
	}
	return lines
}

// formulas yields the lines of texts that the grammar may get to see.
func (r *logicReader) formulas(texts ...[]byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		current := r.section
		for _, text := range texts {
			for line := range bytes.Lines(text) {
				if r.s.ctx.Err() != nil {
					return
				}
				line, _ = withoutMarkup(trim(line), r.b.knows)
				line, current = sectioned(line, current)
				if len(line) > 0 && current < ofQuestions && !isComment(line) && !yield(line) {
					return
				}
			}
		}
	}
}

func (r *logicReader) line(raw []byte) error {
	if r.section == ofRules {
		if lines := r.parser.Plain(raw); lines != nil {
			return r.b.add(&lines[0])
		}
	}
	if r.tools.prompt != "" {
		raw = r.tools.unprompted(raw)
	}
	text := trim(raw)
	if len(text) > 0 {
		if found, err := r.tools.line(text); found {
			return err
		}
	}
	text, markup := withoutMarkup(text, r.b.knows)
	if markup != "" {
		r.s.report.Description = "rules in " + markup
	}
	text, r.section = sectioned(text, r.section)
	r.asking = r.asking && r.section == ofQuestions
	switch {
	case len(text) == 0 || isComment(text):
		return nil
	case r.section == ofOneQuestion:
		r.s.leaveOut(r.b.line, "the question %q was left out; ask it afterwards", syntax.Excerpt(text))
		return nil
	case r.section == ofQuestions:
		if !r.asking {
			r.s.leaveOut(r.b.line, "the question %q was left out, as are any others under its heading; ask it afterwards", syntax.Excerpt(text))
		}
		r.asking = true
		return nil
	case bytes.Equal(text, trim(raw)):
		return r.formula(raw, true)
	}
	return r.formula(text, false)
}

// formula reads a line and those that continue it. If asWritten is set, columns in text are the user's.
func (r *logicReader) formula(text []byte, asWritten bool) error {
	var refusal error
	if !r.opensList(text) && !r.continues() {
		lines, err := r.parser.Parse(text)
		if err == syntax.ErrUndecided {
			text = bytes.Clone(text)
			lines, err = r.surveyAndParse(text)
		}
		if err == nil {
			return r.add(lines)
		}
		refusal = withColumn(err, asWritten)
	}
	first := string(text)
	whole, comment, complete := r.gather(first)
	if found, err := r.tools.dependencies(strings.Map(ordinarySpace, whole), trimText(strings.TrimPrefix(comment, " #"))); found {
		return err
	}
	if !complete {
		whole, comment = first, ""
	}
	if refusal != nil && (!complete || r.s.line == r.b.line) {
		return refusal
	}
	lines, err := r.surveyAndParse([]byte(whole + comment))
	if err != nil {
		return withColumn(err, asWritten && r.s.line == r.b.line)
	}
	return r.add(lines)
}

// opensList reports whether a line starts with a square bracket that is no part of a known name.
func (r *logicReader) opensList(text []byte) bool {
	text = trim(text)
	return text[0] == '[' && !r.b.knows(string(text[:bytes.IndexByte(text, ']')+1]))
}

func withColumn(err error, isRight bool) error {
	if located, ok := errors.AsType[*syntax.Error](err); ok && !isRight {
		located.Column = 0
	}
	return err
}

func (r *logicReader) surveyAndParse(text []byte) ([]syntax.Line, error) {
	lines, err := r.parser.Parse(text)
	if err != syntax.ErrUndecided {
		return lines, err
	}
	if err := r.surveyRest(text); err != nil {
		r.s.err = err // it has a line of its own
		return nil, errNoNotation
	}
	return r.parser.Parse(text)
}

func (r *logicReader) add(lines []syntax.Line) error {
	for _, remark := range r.parser.Remarks() {
		remark.Line = r.b.line
		r.s.report.Diagnostics = append(r.s.report.Diagnostics, remark)
	}
	for i := range lines {
		if err := r.b.add(&lines[i]); err != nil {
			return err
		}
	}
	if r.surveyed {
		return r.s.ctx.Err()
	}
	return nil
}

// continues reports whether the next line starts with an operator.
func (r *logicReader) continues() bool {
	next, _ := r.s.in.Peek(min(r.s.in.Buffered(), 64))
	next, _, _ = bytes.Cut(next, []byte("\n"))
	return syntax.Continues(next)
}

// gather joins the lines of a formula or list that wraps, and keeps their last comment.
func (r *logicReader) gather(line string) (text, comment string, complete bool) {
	const longest = 16 << 20
	var all strings.Builder
	for open := 0; all.Len() <= longest; all.WriteByte('\n') {
		code, more := cutComment(line)
		code, comment = strings.TrimRightFunc(code, syntax.IsSpace), cmp.Or(more, comment)
		all.WriteString(code)
		open += opened(code)
		if open <= 0 && code != "" && !syntax.IsUnfinished(code) && !r.continues() {
			return all.String(), comment, true
		}
		next, ok := r.s.next()
		if !ok {
			break
		}
		next, _ = withoutMarkup(r.tools.unprompted(next), r.b.knows)
		line = string(next)
		if isComment(next) {
			line = ""
		}
	}
	return "", "", false
}

// cutComment splits a line before the space and the # of its comment.
func cutComment(line string) (code, comment string) {
	if !strings.Contains(line, "#") {
		return line, ""
	}
	for at, depth := range unquoted(line) {
		if depth <= 0 && line[at] == '#' && (at == 0 || line[at-1] == ' ' || line[at-1] == '\t') {
			return line[:at], " " + line[at:]
		}
	}
	return line, ""
}

// isComment recognizes those of other languages too. "%fat -> rich" is a rule.
func isComment(line []byte) bool {
	rest, found := bytes.CutPrefix(line, []byte("%"))
	if !found {
		rest, found = bytes.CutPrefix(line, []byte("//"))
	}
	return bytes.HasPrefix(line, []byte("#")) || found && (len(rest) == 0 || bytes.IndexByte([]byte(" \t%/"), rest[0]) >= 0 || !hasArrow(string(rest)))
}

// sectioned takes a heading off a line, and returns the rest with its section.
func sectioned(line []byte, current section) ([]byte, section) {
	if current == ofOneQuestion {
		current = ofRules
	}
	word, after, _ := bytes.Cut(line, []byte(" "))
	isKeyword := !startsWithArrow(trim(after)) && !bytes.HasPrefix(after, []byte("or "))
	switch {
	case string(word) == "TELL" && isKeyword:
		return trim(after), ofRules
	case string(word) == "ASK" && isKeyword:
		return questions(trim(after))
	}
	colon := bytes.IndexByte(line, ':')
	if colon > 0 && (colon < 80 || colon == len(line)-1) && !bytes.ContainsAny(line[:colon], `"#`) && !bytes.HasPrefix(line, []byte("example ")) && !hasArrow(string(line)) {
		title, rest := strings.ToLower(string(trim(line[:colon]))), trim(line[colon+1:])
		switch {
		case slices.Contains([]string{"ask", "query", "queries", "goal", "goals", "question", "conclusion", "prove"}, title):
			return questions(rest)
		case string(line[:colon]) == "attributes":
			return line, ofRules
		case slices.Contains([]string{"attributes", "variables", "symbols", "atoms", "propositions"}, title):
			line, current = rest, ofAttributes
		case len(rest) == 0:
			return schemaIn(line), ofRules
		default:
			return line, ofRules
		}
	}
	switch {
	case current != ofAttributes || len(line) == 0 || isComment(line):
		return line, current
	case hasArrow(string(line)):
		return line, ofRules
	}
	return slices.Concat([]byte("attributes: "), line), current
}

// schemaIn returns the R(A, B, C) in a heading such as "Take R(A, B, C) with:", or nil.
func schemaIn(heading []byte) []byte {
	before, rest, _ := bytes.Cut(heading, []byte("("))
	list, _, closed := bytes.Cut(rest, []byte(")"))
	name := before[bytes.LastIndexByte(before, ' ')+1:]
	if !closed || len(name) == 0 || name[0] < 'A' || name[0] > 'Z' || !bytes.Contains(list, []byte(",")) && !bytes.Equal(list, bytes.ToUpper(list)) {
		return nil
	}
	return heading[len(before)-len(name) : len(before)+len(list)+2]
}

// questions returns what follows the heading of questions, and the section that it opens.
func questions(rest []byte) ([]byte, section) {
	if len(rest) > 0 {
		return rest, ofOneQuestion
	}
	return nil, ofQuestions
}

func startsWithArrow(text []byte) bool {
	arrow, _ := syntax.Arrow(string(text))
	return arrow != ""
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
	var texts [][]byte
	for _, line := range content[:min(len(content), most)] {
		text, _ := withoutMarkup([]byte(line), func(string) bool { return false })
		text, _ = sectioned(text, ofRules)
		if last := len(texts) - 1; last >= 0 && (syntax.Continues(text) || syntax.IsUnfinished(string(texts[last]))) {
			texts[last] = slices.Concat(texts[last], []byte(" "), text)
		} else if len(text) > 0 {
			texts = append(texts, text)
		}
	}
	return syntax.IsLogic(texts)
}
