package format

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/source"
)

// prologDeclaration starts a comment that keeps the attributes and their order.
const prologDeclaration = "% attributes:"

// A prologReader reads clauses without variables. A ground term such as
// parent(tom, bob) is one name. Clauses that share a line and a body are one rule,
// and a comment after them is its note. It also undoes what [writeProlog] adds.
type prologReader struct {
	s    *input
	b    *Builder
	text []byte
	at   int
	rule prologRule // the last one, while its line lasts

	counted, newlines int // how much of the text has been searched for line breaks, and what was found
}

type prologRule struct {
	premise, conclusion [][]byte
	constraint          bool
	note                []byte
	line                int // 0 for no rule
}

func readProlog(s *input) (*Document, error) {
	text, err := s.rest()
	r := &prologReader{s: s, b: NewBuilder(), text: text}
	for err == nil {
		if err = r.betweenClauses(); err != nil || r.at == len(text) {
			break
		}
		s.check()
		err = r.clause()
	}
	if err == nil {
		err = r.flush()
	}
	if err != nil {
		return nil, s.lineAt(text, r.at).relocate(err)
	}
	return r.b.Finish()
}

func (r *prologReader) flush() error {
	rule := r.rule
	if r.rule = (prologRule{}); rule.line == 0 {
		return nil
	}
	return r.b.Add(source.Item{Line: plainRule(rule.premise, rule.conclusion, rule.constraint), Number: rule.line, Prose: string(rule.note)})
}

func (r *prologReader) betweenClauses() error {
	for r.at < len(r.text) {
		start := r.at
		if more, err := r.skipOne(); !more {
			return err
		}
		layout := r.text[start:r.at]
		var err error
		if list, found := bytes.CutPrefix(layout, []byte(prologDeclaration)); found && r.rule.line == 0 {
			var declared []string
			if declared, err = syntax.Set(string(list), false); err == nil {
				err = r.b.Add(declaration(declared))
			}
		} else if layout[0] == '%' {
			r.rule.note = trim(layout[1:])
		} else if layout[0] == '\n' {
			err = r.flush()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// skipOne skips a space or a comment, if one is next.
func (r *prologReader) skipOne() (skipped bool, err error) {
	rest := r.text[r.at:]
	switch c, size := utf8.DecodeRune(rest); {
	case syntax.IsSpace(c):
		r.at += size
	case c == '%':
		comment, _, _ := bytes.Cut(rest, []byte("\n"))
		r.at += len(comment)
	case bytes.HasPrefix(rest, []byte("/*")):
		comment, _, closed := bytes.Cut(rest[2:], []byte("*/"))
		if !closed {
			return false, r.s.fail("this comment is not closed", "")
		}
		r.at += len(comment) + 4
	default:
		return false, nil
	}
	return true, nil
}

// skip skips layout and then token, if that is next.
func (r *prologReader) skip(token string) bool {
	for more := true; more; more, _ = r.skipOne() {
	}
	found := bytes.HasPrefix(r.text[r.at:], []byte(token))
	if found {
		r.at += len(token)
	}
	return found
}

func (r *prologReader) clause() error {
	if r.skip("?-") {
		return r.s.fail("a query is no rule", "remove it, or write the constraint as :- a, b.")
	}
	r.counted, r.newlines = r.at, r.newlines+bytes.Count(r.text[r.counted:r.at], []byte("\n"))
	rule := prologRule{constraint: true, line: r.s.line + 1 + r.newlines}
	hasBody := r.skip(":-")
	if hasBody && r.skipDirective() {
		return nil
	}
	if !hasBody {
		head, keyword, err := r.goal()
		if err != nil {
			return err
		}
		if rule.constraint = keyword && string(head) != "true"; !keyword {
			rule.conclusion = [][]byte{head}
		}
		hasBody = r.skip(":-")
	}
	idle := false // the body is false, so the clause says nothing
	for more := hasBody; more; more = r.skip(",") {
		r.s.check()
		goal, keyword, err := r.goal()
		switch {
		case err != nil:
			return err
		case !keyword:
			rule.premise = append(rule.premise, goal)
		case string(goal) == prologInconsistent:
			idle = true
		case string(goal) != "true":
			return r.s.fail(fmt.Sprintf("%s can only be a head", goal), fmt.Sprintf("write '%s' in quotes for an attribute of that name", goal))
		}
	}
	if !r.skip(".") && !(r.s.argument && r.at == len(r.text)) {
		return r.unexpected("a comma or a full stop")
	}
	if idle {
		return r.flush()
	}
	if len(rule.conclusion) > 0 && len(r.rule.conclusion) > 0 && slices.EqualFunc(rule.premise, r.rule.premise, bytes.Equal) {
		r.rule.conclusion = append(r.rule.conclusion, rule.conclusion...)
		return nil
	}
	err := r.flush()
	r.rule = rule
	return err
}

// skipDirective skips an instruction to the compiler, which would pass for a constraint.
func (r *prologReader) skipDirective() bool {
	r.skip("")
	rest := r.text[r.at:]
	for _, word := range [...]string{"dynamic", "discontiguous", "table", "multifile", "module", "use_module", "initialization",
		"set_prolog_flag", "ensure_loaded", "style_check", "encoding"} {
		after, found := bytes.CutPrefix(rest, []byte(word))
		if !found || len(after) < 2 || after[0] != '(' && (after[0] != ' ' || after[1] == ',' || after[1] == '.') {
			continue
		}
		quoted := false
		for end := 0; end < len(after); end++ {
			switch c := after[end]; {
			case c == '\'':
				quoted = !quoted
			case c == '\\' && quoted:
				_, size := prologEscape(after[end:])
				end += max(0, size-1)
			case c == '.' && !quoted && (end+1 == len(after) || after[end+1] <= ' '):
				r.at += len(word) + end + 1
				return true
			}
		}
	}
	return false
}

func (r *prologReader) unexpected(wanted string) error {
	rest, _, _ := bytes.Cut(r.text[r.at:], []byte("\n"))
	switch {
	case len(rest) == 0:
		return r.s.fail("the text ends inside a clause", "end each clause with a full stop")
	case rest[0] == ';' || rest[0] == '|':
		return r.s.fail("a disjunction is not a Horn clause", "write a clause for each case")
	}
	return r.s.fail(fmt.Sprintf("expected %s, and found %q", wanted, syntax.Excerpt(rest)), "")
}

// goal reads a head or a goal. keyword is set for true and the spellings of false.
func (r *prologReader) goal() (name []byte, keyword bool, err error) {
	if r.skip(`\+`) || r.skip("not ") || r.skip("not(") {
		return nil, false, r.s.fail("a clause with negation is not a Horn clause", "")
	}
	brackets := 0
	if r.skip(prologWrapper + "(") {
		brackets++
	}
	wrapped := brackets > 0
	for r.skip("(") {
		brackets++
	}
	start := r.at
	if name, err = r.term(nil, 0); err != nil {
		return nil, false, err
	}
	keyword = !wrapped && slices.Contains([]string{"true", "false", "fail", prologInconsistent}, string(r.text[start:r.at]))
	for range brackets {
		if !r.skip(")") {
			return nil, false, r.unexpected("a closing bracket")
		}
	}
	name, err = r.s.clean(name)
	return name, keyword, err
}

// term appends a ground term, without spaces and quotes.
func (r *prologReader) term(dst []byte, depth int) ([]byte, error) {
	dst, err := r.atom(dst)
	if err != nil || r.at == len(r.text) || r.text[r.at] != '(' {
		return dst, err
	}
	if depth == maxDepth {
		return nil, r.s.fail(fmt.Sprintf("the term is nested more than %d deep", maxDepth), "")
	}
	for separator := "("; r.skip(separator); separator = "," {
		if dst, err = r.term(append(dst, separator...), depth+1); err != nil {
			return nil, err
		}
	}
	if !r.skip(")") {
		return nil, r.unexpected("a comma or a closing bracket")
	}
	return append(dst, ')'), nil
}

func (r *prologReader) atom(dst []byte) ([]byte, error) {
	for _, quotes := range [...][2]string{{"'", "'"}, {`"`, `"`}, {"‘", "’"}, {"“", "”"}} {
		if r.skip(quotes[0]) {
			return r.quoted(dst, []byte(quotes[1]))
		}
	}
	word := r.text[r.at:]
	if end := bytes.IndexFunc(word, func(c rune) bool { return c != '_' && !unicode.In(c, unicode.Letter, unicode.Digit, unicode.Mark) }); end >= 0 {
		word = word[:end]
	}
	if len(word) == 0 {
		return nil, r.unexpected("an atom")
	}
	if first, _ := utf8.DecodeRune(word); first == '_' || unicode.IsUpper(first) {
		return nil, r.s.fail(fmt.Sprintf("%s is a variable, and kbase holds only propositional rules", syntax.Excerpt(word)),
			fmt.Sprintf("ground the program first, or write '%s' in quotes if it is a name", syntax.Excerpt(word)))
	}
	r.at += len(word)
	return append(dst, word...), nil
}

func (r *prologReader) quoted(dst, quote []byte) ([]byte, error) {
	for r.at < len(r.text) && r.text[r.at] != '\n' {
		rest := r.text[r.at:]
		if after, found := bytes.CutPrefix(rest, quote); found {
			if r.at += len(quote); !bytes.HasPrefix(after, quote) {
				return dst, nil
			}
			dst, r.at = append(dst, quote...), r.at+len(quote)
			continue
		}
		c, size := utf8.DecodeRune(rest)
		if c = ordinarySpace(c); c == '\\' {
			if c, size = prologEscape(rest); size == 0 {
				return nil, r.unexpected("an escape")
			}
		}
		dst, r.at = utf8.AppendRune(dst, c), r.at+size
	}
	return nil, r.s.fail("this quote is not closed", "")
}

// prologEscape decodes the escape that starts text. size is 0 if there is none.
func prologEscape(text []byte) (c rune, size int) {
	escape := string(text[:min(len(text), 12)])
	if digits, found := strings.CutPrefix(escape, `\x`); found {
		digits, _, closed := strings.Cut(digits, `\`)
		if code, err := strconv.ParseUint(digits, 16, 21); closed && err == nil && utf8.ValidRune(rune(code)) {
			return rune(code), len(digits) + 3
		}
		return 0, 0
	}
	if strings.HasPrefix(escape, `\"`) {
		return '"', 2
	}
	c, _, tail, err := strconv.UnquoteChar(escape, '\'')
	if err != nil {
		return 0, 0
	}
	return c, len(escape) - len(tail)
}
