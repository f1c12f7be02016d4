package format

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/written"
)

// A dimacsReader reads a formula in conjunctive normal form. Three kinds of comment hold what DIMACS
// cannot: "c var 3 NAME", "c note TEXT" before a rule, and "c and" before a clause
// that adds a conclusion to the rule before.
type dimacsReader struct {
	s *input
	d *Document

	variables, claimed int // by the p line
	hasHeader          bool
	counting           bool // a warning has named what only a model counter reads
	clauses, mentions  int
	named, numbered    map[int][]byte // from "c var 3 NAME", and from other tools' "c 3 NAME"

	clause    engine.Rule // the one being read
	open      bool
	rule      engine.Rule // the last one, until no clause can add to it
	ruleNote  string
	ruleLine  int
	waiting   bool
	continues bool
	note      string
}

func readDIMACS(s *input) (*Document, error) {
	r := &dimacsReader{s: s, d: NewRules(nil), named: map[int][]byte{}, numbered: map[int][]byte{}}
	// SATLIB's files end with a line of % and a stray 0.
	for line, ok := s.nextFilled(); ok && line[0] != '%'; line, ok = s.nextFilled() {
		var err error
		switch line[0] {
		case 'c', 'C':
			err = r.comment(trim(line[1:]))
		case 'p', 'P':
			err = r.header(bytes.FieldsFunc(bytes.ToLower(line), syntax.IsSpace))
		default:
			err = r.literals(line)
		}
		if err != nil {
			return nil, err
		}
	}
	switch {
	case !r.hasHeader:
		return nil, s.fail("the line p cnf VARIABLES CLAUSES is missing", "")
	case r.open:
		return nil, s.fail("the last clause does not end in 0", "the file may be cut short")
	case r.clauses != r.claimed:
		return nil, s.fail(fmt.Sprintf("the header counts %s, but the file has %d", fault.Counted(r.claimed, "clause"), r.clauses), cutShort)
	case r.variables > freeNames+4*(r.mentions+len(r.named)):
		return nil, s.exceeds(fmt.Sprintf("the header claims %d variables, far more than the clauses use", r.variables), "correct it")
	}
	r.flush()
	if _, isHorn := r.d.Rules.Unadorned(); isHorn {
		s.report.Description = "a DIMACS Horn formula"
	}
	r.d.Declared = slices.Repeat([]bool{true}, r.variables)
	return r.d, r.nameVariables()
}

func (r *dimacsReader) header(fields [][]byte) error {
	ok := !r.hasHeader && len(fields) == 4 && string(fields[1]) == "cnf"
	if ok {
		r.variables, ok = number(fields[2])
	}
	if ok {
		r.claimed, ok = number(fields[3])
	}
	if r.hasHeader = true; !ok {
		return r.s.fail("expected one line p cnf VARIABLES CLAUSES", "")
	}
	if r.variables > names.MaxAttributes || r.claimed > names.MaxItems {
		return r.s.fail(fmt.Sprintf("the header claims %s and %s", fault.Counted(r.variables, "variable"), fault.Counted(r.claimed, "clause")),
			fmt.Sprintf("the limits are %d and %d", names.MaxAttributes, names.MaxItems))
	}
	return nil
}

func (r *dimacsReader) comment(text []byte) error {
	word, rest, _ := bytes.Cut(text, []byte(" "))
	switch string(word) {
	case "and":
		r.continues = len(rest) == 0
	case "note":
		r.note = string(trim(rest))
	case "var":
		index, name, _ := bytes.Cut(rest, []byte(" "))
		v, ok := number(index)
		if set, err := syntax.Set(string(name), false); ok && err == nil && len(set) == 1 {
			if r.named[v] != nil {
				return r.s.fail(fmt.Sprintf("variable %d is named twice", v), "")
			}
			r.named[v] = []byte(set[0])
		} else if ok {
			r.numbered[v] = bytes.Clone(tidy(bytes.TrimLeft(name, "=: ")))
		}
	default:
		if kind := string(word); kind == "ind" || kind == "p" && (bytes.HasPrefix(rest, []byte("show ")) || bytes.HasPrefix(rest, []byte("weight "))) {
			if !r.counting {
				r.s.leaveOut(r.s.line, "the weights or the projection for a model counter were left out, so all variables count alike")
			}
			r.counting = true
		}
		word, rest = bytes.TrimRight(word, "$:"), bytes.TrimLeft(rest, "=: ") // $ marks a variable that a converter has added
		if v, ok := number(word); ok && v > 0 && len(rest) > 0 {
			r.numbered[v] = bytes.Clone(tidy(rest))
		}
	}
	return nil
}

func (r *dimacsReader) literals(line []byte) error {
	if !r.hasHeader {
		return r.s.fail("a clause comes before the line p cnf VARIABLES CLAUSES", "")
	}
	for literal := range bytes.FieldsFuncSeq(line, syntax.IsSpace) {
		digits, negative := bytes.CutPrefix(literal, []byte("-"))
		v, ok := number(digits)
		switch {
		case !ok:
			return r.s.fail(fmt.Sprintf("%q is not a literal", syntax.Excerpt(literal)), "")
		case v > r.variables:
			return r.s.fail(fmt.Sprintf("variable %d is beyond the %d that the header counts", v, r.variables), "")
		case int64(r.mentions+r.clauses) >= math.MaxUint32-1:
			return r.s.exceeds("there are more than 2³² literals", "")
		case v == 0:
			r.endClause()
			continue
		case negative:
			r.clause.Premise = append(r.clause.Premise, int32(v-1))
		default:
			r.clause.Conclusion = append(r.clause.Conclusion, int32(v-1))
		}
		r.open = true
		r.mentions++
	}
	return nil
}

func (r *dimacsReader) endClause() {
	c := &r.clause
	c.Premise, c.Conclusion, c.Constraint = engine.NewSet(c.Premise...), engine.NewSet(c.Conclusion...), len(c.Conclusion) == 0
	switch {
	case len(c.Conclusion) > 1:
		r.flush()
		s := logic.StatementOf(*c)
		s.Conclusion.Any = true
		r.d.Add(written.Rule{Statement: s, Prose: written.Prose{Note: r.note}, Place: written.Place{Line: r.s.line}})
	case r.continues && r.waiting && !c.Constraint && !r.rule.Constraint && c.Premise.Compare(r.rule.Premise) == 0:
		r.rule.Conclusion = append(r.rule.Conclusion, c.Conclusion...)
		r.ruleNote = cmp.Or(r.note, r.ruleNote)
	default:
		r.flush()
		r.rule, r.clause, r.waiting = r.clause, r.rule, true
		r.ruleNote, r.ruleLine = r.note, r.s.line
	}
	r.clause = engine.Rule{Premise: r.clause.Premise[:0], Conclusion: r.clause.Conclusion[:0]}
	r.open, r.continues, r.note = false, false, ""
	r.clauses++
}

func (r *dimacsReader) flush() {
	if r.waiting {
		r.rule.Conclusion = engine.NewSet(r.rule.Conclusion...)
		r.d.Rules.AddPlain(r.rule, written.Prose{Note: r.ruleNote}, written.Place{Line: r.ruleLine})
		r.waiting = false
	}
}

// numberedNames returns the names in comments "c 3 NAME". Those must name every variable,
// or else be several and have one word each, since "c 3 clauses" names nothing.
func (r *dimacsReader) numberedNames() map[int][]byte {
	isType := func(word []byte) bool { return hasWord("bool nonbool boolean tristate string int hex", string(word)) }
	typed, spaced := 0, 0
	for v, text := range r.numbered {
		if words := bytes.Fields(text); v > r.variables {
			delete(r.numbered, v)
		} else if len(words) > 1 && isType(words[1]) {
			typed++
		} else if len(words) > 1 {
			spaced++
		}
	}
	for v, text := range r.numbered {
		if typed > spaced { // as eCos and Kconfig's converters write them
			r.numbered[v] = bytes.Fields(text)[0]
		}
	}
	switch n := len(r.numbered); {
	case n < 2:
		return nil
	case n < r.variables && spaced > typed:
		r.s.warn("comments such as c 1 NAME were not taken for names, since some variables have none; to name one, write c var 1 NAME")
		return nil
	}
	return r.numbered
}

func (r *dimacsReader) nameVariables() error {
	if len(r.named) == 0 {
		r.named = r.numberedNames()
	}
	attributes := r.s.attributeRoster()
	for v := 1; v <= r.variables; v++ {
		name := r.named[v]
		if name == nil {
			name = strconv.AppendInt(nil, int64(v), 10)
		}
		if err := attributes.declare(name); err != nil {
			return err
		}
	}
	r.d.Attributes = attributes.finish()
	return nil
}

func writeDIMACS(w *sink, d *Document) error {
	if err := logic.CheckPairs(d.Rules.Pairs()); err != nil {
		return err
	}
	rules := w.clauses(d)
	for a, name := range d.Attributes.All() {
		line := append(strconv.AppendInt(append(w.AvailableBuffer(), "c var "...), int64(a+1), 10), ' ')
		w.Write(append(source.AppendName(line, name), '\n'))
	}
	fmt.Fprintf(w, "p cnf %d %d\n", d.Attributes.Len(), w.countClauses(rules))
	var body []byte
	for i := range rules.Len() {
		rule, isHorn := rules.Plain(i)
		if !isHorn {
			w.dimacsClause(rules.At(i))
			continue
		}
		if note := rules.Prose(i).Note; note != "" && clauses(rule) > 0 {
			fmt.Fprintf(w, "c note %s\n", diagnostic.OneLine(note))
		}
		body = body[:0]
		for _, a := range rule.Premise {
			body = append(strconv.AppendInt(body, -int64(a+1), 10), ' ')
		}
		for k := range clauses(rule) {
			line := w.AvailableBuffer()
			if k > 0 {
				line = append(line, "c and\n"...)
			}
			if line = append(line, body...); !rule.Constraint {
				line = append(strconv.AppendInt(line, int64(rule.Conclusion[k]+1), 10), ' ')
			}
			if _, err := w.Write(append(line, "0\n"...)); err != nil {
				return err
			}
		}
	}
	return nil
}

// dimacsClause writes a statement "a, b -> c or d".
func (w *sink) dimacsClause(s written.Rule) {
	if s.Note != "" {
		fmt.Fprintf(w, "c note %s\n", diagnostic.OneLine(s.Note))
	}
	for _, l := range s.Premise.Literals {
		fmt.Fprintf(w, "-%d ", l.Attribute()+1)
	}
	for _, l := range s.Conclusion.Literals {
		fmt.Fprintf(w, "%d ", l.Attribute()+1)
	}
	w.WriteString("0\n")
}

// clauses returns how many clauses say what rule does.
func clauses(rule engine.Rule) int {
	if rule.Constraint {
		return 1
	}
	return len(rule.Conclusion)
}

// countClauses adds up the clauses, and warns of the rules that have none.
func (w *sink) countClauses(rules *written.Rules) (total int) {
	lost := 0
	for i := range rules.Len() {
		if rule, isHorn := rules.Plain(i); !isHorn {
			total++
		} else if total += clauses(rule); clauses(rule) == 0 {
			lost++
		}
	}
	if lost > 0 {
		w.warn("%s with an empty conclusion left out, since no clause says nothing", fault.Counted(lost, "rule"))
	}
	return total
}
