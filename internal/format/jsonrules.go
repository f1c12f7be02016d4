package format

// Rules, examples and details of attributes in JSON.

import (
	"bytes"
	"iter"
	"slices"
	"strconv"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/written"
)

// rules reads a list of rules, and what the object around it holds besides.
func (r *jsonReader) rules(description string, top map[string]value, rules iter.Seq[value]) *Document {
	r.s.report.Description = description
	b := r.s.ruleBuilder()
	counted := 0 // the bytes of the text whose lines b.line has passed
	add := func(v value, line *syntax.Line) {
		at := len(r.text) - cap(v)
		if b.line == 0 || at < counted {
			b.line, counted = r.s.line+1, 0
		}
		b.line, counted = b.line+bytes.Count(r.text[counted:at], []byte("\n")), at
		r.check(v, r.s.ctx.Err())
		if r.err == nil {
			r.check(v, b.add(line))
		}
	}
	add(top["attributes"], &syntax.Line{Kind: syntax.Attributes, Premise: r.names(top["attributes"])})
	for v := range r.list(top["details"]) {
		detail := r.members(v)
		name := [][]byte{r.name(r.need(v, detail, "attribute"))}
		if detail["aliases"] != nil || detail["description"] != nil {
			add(v, &syntax.Line{Kind: syntax.Attribute, Premise: name, Conclusion: r.names(detail["aliases"]), Note: r.freeText(detail["description"])})
		}
		if detail["dual"] != nil {
			add(v, &syntax.Line{Kind: syntax.Dual, Premise: name, Conclusion: [][]byte{r.name(detail["dual"])}})
		}
	}
	for v := range rules {
		if r.err != nil {
			return nil
		}
		add(v, r.rule(v))
	}
	for v := range r.list(top["examples"]) {
		add(v, r.example(v))
	}
	if r.err != nil {
		return nil
	}
	d, err := b.finish()
	r.err = err
	return d
}

func (r *jsonReader) rule(v value) *syntax.Line {
	rule := r.members(v)
	line := &syntax.Line{
		Kind: syntax.Rule, Constraint: r.flag(rule, "constraint"), Note: r.freeText(rule["note"]),
		PremiseAny: r.flag(rule, "premiseany"), ConclusionAny: r.flag(rule, "conclusionany"), Both: r.flag(rule, "both"),
	}
	if rule["premisenot"] == nil {
		r.need(v, rule, "premise")
	}
	if !line.Constraint && rule["conclusionnot"] == nil {
		r.need(v, rule, "conclusion")
	}
	line.Premise = r.literals(line, rule["premise"], rule["premisenot"], rule["premisenotat"])
	line.Conclusion = r.literals(line, rule["conclusion"], rule["conclusionnot"], rule["conclusionnotat"])
	if line.Constraint && len(line.Conclusion) > 0 {
		r.fail(v, "a constraint has no conclusion")
	}
	if len(r.freeText(rule["label"])) > 0 {
		line.Label = r.name(rule["label"])
	}
	if line.Label != nil || line.PremiseAny || line.ConclusionAny || line.Both || rule["premisenot"] != nil || rule["conclusionnot"] != nil {
		line.Kind = syntax.Statement
	}
	return line
}

// example reads stated traits. "example list" prints them apart from those deduced.
func (r *jsonReader) example(v value) *syntax.Line {
	example := r.members(v)
	line := &syntax.Line{Kind: syntax.Example, Label: r.name(r.need(v, example, "name")), Note: r.freeText(example["note"])}
	if example["stated"] != nil {
		example = r.members(example["stated"])
	}
	line.Premise = r.literals(line, example["has"], example["lacks"], example["lacksat"])
	return line
}

// literals returns the names of the next side of line, and negates those that are in
// the list negated. They come last, unless positions says where they stand.
func (r *jsonReader) literals(line *syntax.Line, plain, negated, positions value) [][]byte {
	rest := r.names(plain)
	if negated == nil {
		return rest
	}
	var all [][]byte
	at := slices.Collect(r.list(positions))
	for i, name := range r.names(negated) {
		before := len(rest)
		if i < len(at) {
			position, ok := number([]byte(at[i]))
			before = position - len(all)
			if !ok || before < 0 || before > len(rest) {
				r.fail(positions, "%s are not ascending positions among the names", syntax.Excerpt([]byte(positions)))
				return nil
			}
		}
		all, rest = append(append(all, rest[:before]...), name), rest[before:]
		line.Negate(len(line.Premise) + len(all) - 1)
	}
	return append(all, rest...)
}

func (r *jsonReader) flag(members map[string]value, key string) bool {
	v := members[key]
	if v != nil && string(v) != "true" && string(v) != "false" {
		r.fail(v, "%s is true or false, not %s", key, syntax.Excerpt([]byte(v)))
	}
	return string(v) == "true"
}

// freeText returns the text of a string, and nothing for any other value.
func (r *jsonReader) freeText(v value) []byte {
	if !v.is('"') {
		return nil
	}
	return r.scalar(v)
}

// jsonRules writes a rule, an example or a detail a line. quoted holds the attributes as JSON strings.
func (w *sink) jsonRules(d *Document, quoted [][]byte) error {
	separator := ""
	next := func(list string) []byte {
		line := w.AvailableBuffer()
		if separator == "" && list != "" {
			line = append(line, `],"`+list+`":[`...)
		}
		line = append(append(line, separator...), "\n{"...)
		separator = ","
		return line
	}
	w.WriteString(`,"rules":[`)
	for _, r := range d.Rules.Scan() {
		if _, err := w.Write(append(appendJSONStatement(next(""), quoted, r), '}')); err != nil {
			return err
		}
	}
	separator = ""
	for _, e := range d.Examples {
		line := appendJSON(append(next("examples"), `"name":`...), e.Name)
		line = appendJSONLiterals(append(line, ','), quoted, "has", "lacks", e.Traits)
		if _, err := w.Write(append(appendJSONText(line, "note", e.Note), '}')); err != nil {
			return err
		}
	}
	separator = ""
	for _, detail := range d.Details {
		line := append(append(next("details"), `"attribute":`...), quoted[detail.Attribute]...)
		if len(detail.Aliases) > 0 {
			line = append(line, `,"aliases":[`...)
			for i, alias := range detail.Aliases {
				line = appendJSON(append(line, ","[:min(i, 1)]...), alias)
			}
			line = append(line, ']')
		}
		if detail.Dual >= 0 {
			line = append(append(line, `,"dual":`...), quoted[detail.Dual]...)
		}
		w.Write(append(appendJSONText(line, "description", detail.Description), '}'))
	}
	w.WriteString("]}\n")
	return nil
}

func appendJSONSet(dst []byte, quoted [][]byte, set []int32) []byte {
	dst = append(dst, '[')
	for i, a := range set {
		dst = append(append(dst, ","[:min(i, 1)]...), quoted[a]...)
	}
	return append(dst, ']')
}

func appendJSONRule(dst []byte, quoted [][]byte, r engine.Rule) []byte {
	dst = appendJSONSet(append(dst, `"premise":`...), quoted, r.Premise)
	dst = appendJSONSet(append(dst, `,"conclusion":`...), quoted, r.Conclusion)
	return appendJSONFlag(dst, "constraint", r.Constraint)
}

func appendJSONStatement(dst []byte, quoted [][]byte, s *written.Rule) []byte {
	isConstraint := s.Conclusion.Any && len(s.Conclusion.Literals) == 0
	dst = appendJSONLiterals(dst, quoted, "premise", "premiseNot", s.Premise.Literals)
	dst = appendJSONFlag(dst, "premiseAny", s.Premise.Any)
	dst = appendJSONLiterals(append(dst, ','), quoted, "conclusion", "conclusionNot", s.Conclusion.Literals)
	dst = appendJSONFlag(dst, "conclusionAny", s.Conclusion.Any && !isConstraint)
	dst = appendJSONFlag(dst, "constraint", isConstraint)
	dst = appendJSONFlag(dst, "both", s.Both)
	return appendJSONText(appendJSONText(dst, "label", s.Label), "note", s.Note)
}

// appendJSONLiterals appends the members that [jsonReader.literals] reads.
func appendJSONLiterals(dst []byte, quoted [][]byte, key, negatedKey string, literals []logic.Literal) []byte {
	plain, negated := make([]int32, 0, 16), []int32(nil)
	var positions []byte
	mixed := false
	for i, l := range literals {
		if l.Negative() {
			negated = append(negated, l.Attribute())
			positions = strconv.AppendInt(append(positions, ','), int64(i), 10)
		} else {
			plain = append(plain, l.Attribute())
			mixed = len(negated) > 0
		}
	}
	dst = appendJSONSet(append(append(append(dst, '"'), key...), `":`...), quoted, plain)
	if len(negated) > 0 {
		dst = appendJSONSet(append(dst, `,"`+negatedKey+`":`...), quoted, negated)
	}
	if mixed {
		dst = append(append(append(dst, `,"`+negatedKey+`At":[`...), positions[1:]...), ']')
	}
	return dst
}

func appendJSONFlag(dst []byte, key string, set bool) []byte {
	if !set {
		return dst
	}
	return append(dst, `,"`+key+`":true`...)
}

func appendJSONText(dst []byte, key, text string) []byte {
	if text == "" {
		return dst
	}
	return appendJSON(append(dst, `,"`+key+`":`...), text)
}
