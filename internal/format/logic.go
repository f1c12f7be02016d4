package format

// The reader of rules as text. A line in the source syntax means what package source says.
// Any other is converted, by package syntax or as the printout of a tool. Here is what goes
// beyond one line: wrapping, headings and questions.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/source"
)

type logicReader struct {
	s      *input
	b      *Builder
	tools  *notations
	parser syntax.Parser
	items  source.Reader // gathers the prose and the fields of each item

	text, rest string // all of the text, and what is left of it
	number     int    // of the line on which the present item starts
	converted  []syntax.Item
	at         int  // the line of those
	hasProse   bool // else no item need wait for the lines below it
	section    section
	asking     bool // a question of this section was left out
	reliant    int  // lines whose reading rests on others
	doubted    bool // a warning has named a confidence
	err        error
}

func readRules(s *input) (*Document, error) {
	head := s.headLines()
	raw, err := s.rest()
	if err != nil {
		return nil, err
	}
	return s.readText(unsafe.String(unsafe.SliceData(raw), len(raw)), head) // nothing else has raw
}

// readText reads a whole text, of which head has the first lines that are not blank.
func (s *input) readText(text string, head []string) (*Document, error) {
	r := &logicReader{s: s, b: NewBuilder(), text: text, rest: text}
	r.b.Parallel = s.job != nil && s.job.Threads() > 1
	r.parser, r.tools = *s.Parser(), newNotations(r, head)
	r.hasProse = strings.Contains(text, "#|") || strings.Contains(text, "#@")
	r.parser.Bare = !slices.ContainsFunc([]string{`"`, "“", "'", "{", "(", ":", `\`, "ttribute"}, func(sign string) bool { return strings.Contains(text, sign) })
	r.parser.Text, r.items.Visit = r.formulas, r.visit
	if !s.argument {
		r.parser.Use = syntax.InFile
	}
	for line, ok := r.next(); ok && r.err == nil; line, ok = r.next() {
		r.number = s.line
		if err := r.line(line); err != nil {
			return nil, r.locate(err)
		}
	}
	r.items.Close()
	if err := cmp.Or(r.err, s.err, r.tools.checkCount()); err != nil {
		return nil, err
	}
	for _, d := range r.items.Diagnostics[:min(len(r.items.Diagnostics), mostAlike)] {
		s.leaveOut(d.Line, "%v", d)
	}
	d, err := r.b.Finish()
	if err == nil {
		r.doubtNames(d)
	}
	return d, err
}

// mostAlike bounds the warnings of one kind about a text.
const mostAlike = 20

// next returns the next line without its end.
func (r *logicReader) next() (line string, ok bool) {
	if r.rest == "" {
		return "", false
	}
	line, r.rest, _ = strings.Cut(r.rest, "\n")
	if r.s.line++; r.s.line%1024 == 0 {
		r.s.check()
	}
	if len(line) > maxLine {
		r.s.err, r.rest = r.s.exceeds(fmt.Sprintf("the line is longer than %d MiB", maxLine>>20), ""), ""
	} else if len(line) > headSize {
		r.s.reserve(CuttingCost(line))
	}
	return line, r.s.err == nil
}

// locate moves an error from its formula to its line of the text.
func (r *logicReader) locate(err error) error {
	if located, ok := errors.AsType[*syntax.Error](err); ok && located.Line == 0 {
		located.Line = r.number
	}
	return err
}

// formulas yields the lines of the text that package syntax may get to see.
func (r *logicReader) formulas(yield func(string) bool) {
	current := ofRules
	for line := range strings.Lines(r.text) {
		r.s.check()
		line, _ = withoutMarkup(trimText(line), r.s.Known.has)
		line, current = sectioned(line, current)
		if line != "" && current < ofQuestions && !isComment(line) && !yield(line) {
			return
		}
	}
}

// add takes what a line was converted to. A stand-in goes to r.items, so that prose below
// the line reaches the last of them.
func (r *logicReader) add(items ...syntax.Item) {
	if !r.hasProse || len(items) == 0 {
		for i := range items {
			r.at = r.number
			r.keep(source.Item{Line: &items[i].Line, Number: r.number, Prose: items[i].Text}, items[i].Parts)
		}
		return
	}
	if r.at == r.number {
		r.converted = append(r.converted, items...)
		return
	}
	standIn := "attributes:"
	if items[len(items)-1].Kind.TakesProse() {
		standIn = "-> {}"
	}
	r.items.Take(r.items.Parse(standIn), r.number) // which visits the item before
	r.converted, r.at = append(r.converted[:0], items...), r.number
	for i := range r.converted { // the parser reuses its memory
		r.converted[i] = r.converted[i].Clone()
	}
}

func (r *logicReader) visit(item source.Item) {
	if item.Number != r.at {
		r.keep(item, nil)
		return
	}
	for i, c := range r.converted {
		one := source.Item{Line: &c.Line, Number: item.Number, Prose: c.Text}
		if i == len(r.converted)-1 {
			one.Prose, one.Fields = c.Text+"\n"[:min(len(c.Text), len(item.Prose), 1)]+item.Prose, item.Fields
		}
		r.keep(one, c.Parts)
	}
}

func (r *logicReader) keep(item source.Item, parts []source.Line) {
	if item.Text != "" && item.Kind == source.Rule {
		r.doubtConfidence(item)
	}
	if parts == nil {
		r.err = cmp.Or(r.err, r.b.Add(item))
	} else {
		r.err = cmp.Or(r.err, r.b.addFormula(item, parts))
	}
}

func (r *logicReader) line(raw string) error {
	if r.tools.prompt != "" {
		raw = r.tools.unprompted(raw)
	}
	if r.section == ofRules {
		if items := r.parser.Recall(raw); items != nil && !r.continues() {
			r.passRemarks()
			r.add(items...)
			return nil
		}
	}
	if r.section < ofQuestions && r.readsAsSource(raw) {
		return nil
	}
	text := trimText(raw)
	if text != "" {
		if found, err := r.tools.line(text); found {
			return err
		}
	}
	if strings.HasPrefix(text, "#@") {
		r.s.leaveOut(r.number, "this was taken for a comment; write a field as #@ key: value")
	}
	text, markup := withoutMarkup(text, r.knows)
	if markup != "" {
		r.s.report.Description = "rules in " + markup
	}
	unheaded := text
	text, r.section = sectioned(text, r.section)
	r.asking = r.asking && r.section == ofQuestions
	switch {
	case text == "" || isComment(text):
	case r.section == ofOneQuestion:
		r.s.leaveOut(r.number, "the question %q was left out; ask it afterwards", syntax.Excerpt(text))
	case r.section == ofQuestions && !r.asking:
		r.s.leaveOut(r.number, "the question %q was left out, as are any others under its heading; ask it afterwards", syntax.Excerpt(text))
		r.asking = true
	case r.section == ofQuestions:
	case text == trimText(raw):
		return r.formula(raw, true, false)
	default:
		return r.formula(text, false, strings.HasSuffix(text, unheaded) && text != unheaded)
	}
	return nil
}

// readsAsSource takes a line that is valid in the source syntax.
func (r *logicReader) readsAsSource(raw string) bool {
	l := r.items.Parse(raw)
	if l.Kind == source.Invalid {
		return false
	}
	if l.Kind.IsItem() {
		rereads := r.parser.Rereads(l)
		if r.passRemarks(); rereads || r.continues() {
			return false
		}
		if r.section == ofAttributes || l.Name.Text != "" {
			r.section = ofRules
		}
	}
	if r.hasProse {
		r.items.Take(l, r.number)
	} else if l.Kind.IsItem() {
		r.keep(source.Item{Line: l, Number: r.number, Prose: l.Text}, nil)
	}
	return true
}

func (r *logicReader) passRemarks() {
	for _, remark := range r.parser.Remarks() {
		remark.Line = r.number
		r.s.report.Diagnostics = append(r.s.report.Diagnostics, remark)
	}
}

// knows reports whether the text declares name, or the knowledge base has it.
func (r *logicReader) knows(name string) bool { return r.parser.IsKnown(name) }

// formula reads a line and those that continue it. If asWritten is set, columns in text are
// the user's, and if isHeaded is set, text has got its start from a heading.
func (r *logicReader) formula(text string, asWritten, isHeaded bool) error {
	var refusal error
	if !r.opensList(text) && !r.continues() {
		if refusal = r.convert(text, asWritten, isHeaded); refusal == nil {
			if asWritten && !r.s.Kept && !r.s.argument { // what is kept is checked line by line
				r.parser.Learn()
			}
			return nil
		}
	}
	whole, comment, complete := r.gather(text)
	if found, err := r.tools.dependencies(ordinarySpaces(whole), trimText(strings.TrimPrefix(comment, " #"))); found {
		return err
	}
	if !complete {
		whole, comment = text, ""
	}
	if refusal != nil && (!complete || r.s.line == r.number) {
		return refusal
	}
	return r.convert(whole+comment, asWritten, isHeaded)
}

func (r *logicReader) convert(text string, asWritten, isHeaded bool) error {
	items, err := r.parser.Parse(text)
	if located, ok := errors.AsType[*syntax.Error](err); ok {
		if !asWritten || located.Line > 0 {
			located.Column = 0
		}
		located.Line += r.number
		return located
	}
	r.passRemarks()
	if r.s.Kept && r.reliant < mostAlike {
		alone, err := (&syntax.Parser{Letters: r.s.Letters}).Parse(text)
		if spelt := syntax.Spell(items); isHeaded || err != nil || syntax.Spell(alone) != spelt {
			r.reliant++
			r.s.report.add(diagnostic.Warning, "rests-on-others", r.number, "how this line is read rests on other lines; write it as %s",
				[]any{strings.ReplaceAll(spelt, "\n", "   and   ")})
		}
	}
	r.add(items...)
	return nil
}

// opensList reports whether a line starts with a square bracket that is no part of a known name.
func (r *logicReader) opensList(text string) bool {
	text = trimText(text)
	return text[0] == '[' && !r.knows(text[:strings.IndexByte(text, ']')+1])
}

// continues reports whether the next line starts with an operator, and is no line of its own.
func (r *logicReader) continues() bool {
	next, _, _ := strings.Cut(r.rest[:min(len(r.rest), 64)], "\n")
	if !syntax.Continues(next) {
		return false
	}
	next, _, _ = strings.Cut(r.rest, "\n")
	return new(source.Parser).Line(next).Kind == source.Invalid
}

// ToSource returns a line of another notation in the source syntax, or "" if it cannot be
// read alone. It is a [source.Converter].
func ToSource(line string) string {
	text, _ := withoutMarkup(trimText(line), func(string) bool { return false })
	items, err := new(syntax.Parser).Parse(text)
	if err != nil {
		return ""
	}
	return syntax.Spell(items)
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
		next, ok := r.next()
		if !ok {
			break
		}
		if line, _ = withoutMarkup(r.tools.unprompted(next), r.knows); isComment(line) {
			line = ""
		}
	}
	return "", "", false
}

// IsPlain reports whether a rule in the source syntax is an implication or a constraint between names.
func IsPlain(l *source.Line) bool {
	bare := source.Line{Kind: l.Kind, Arrow: l.Arrow, Premise: l.Premise, Conclusion: l.Conclusion}
	return isPlainRule(source.Item{Line: &bare})
}
