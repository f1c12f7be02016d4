package format

// Rules, examples and details of attributes in JSON.

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/written"
)

// rules reads a list of rules, and what the object around it holds besides.
func (r *jsonReader) rules(description string, top map[string]value, rules iter.Seq[value]) *Document {
	r.s.report.Description = description
	b := NewBuilder()
	add := func(v value, item source.Item) {
		item.Number = r.lineOf(v)
		if r.check(v, r.s.ctx.Err()); r.err == nil {
			r.check(v, b.Add(item))
		}
	}
	r.allow(top, topMembers)
	add(top["attributes"], declaration(r.names(top["attributes"])))
	for v := range r.list(top["details"]) {
		detail := r.members(v)
		r.allow(detail, detailMembers)
		name := source.Name{Text: string(r.name(r.need(v, detail, "attribute")))}
		if detail["aliases"] != nil || detail["description"] != nil || detail["fields"] != nil {
			line := &source.Line{Kind: source.Attribute, Name: name, Names: namesOf(r.names(detail["aliases"]))}
			add(v, r.item(line, detail, "description"))
		}
		if detail["dual"] != nil {
			add(v, source.Item{Line: &source.Line{Kind: source.Dual, Names: []source.Name{name, {Text: string(r.name(detail["dual"]))}}}})
		}
	}
	for v := range rules {
		if r.err != nil {
			return nil
		}
		add(v, r.rule(v))
	}
	for v := range r.list(top["nonimplications"]) {
		item := r.rule(v)
		if item.Arrow == source.Equivalent {
			r.fail(v, "a non-implication has one direction")
		}
		item.Arrow = source.DoesNotImply
		add(v, item)
	}
	for v := range r.list(top["examples"]) {
		for _, item := range r.example(v) {
			add(v, item)
		}
	}
	return r.finish(b.Finish)
}

// The members that each kind of object may have, in lower case. Those after the bar are
// what kbase's commands print beside the content, and say nothing more.
const (
	topMembers     = "attributes details rules implications nonimplications examples | cached revision truncated total proven lowerbound minsupport measures warnings diagnostics next offset"
	detailMembers  = "attribute aliases description fields dual"
	exampleMembers = "name aliases note description fields has lacks lacksat stated notes | unknown"
	ruleMembers    = "label note fields nonimplication premise premisenot premisenotat premiseany conclusion conclusionnot conclusionnotat conclusionany constraint both group confidence" +
		" | id text written support cases verdict"
)

// allow looks at the members of an object that are not known. One that could be a part of
// what the object says is refused, and any other is left out with a warning.
func (r *jsonReader) allow(members map[string]value, known string) {
	var unknown []string
	for key, v := range members {
		if !hasWord(known, key) && len(bytes.Trim(v, `[]{}" `)) > 0 && string(v) != "null" {
			unknown = append(unknown, key)
		}
	}
	slices.Sort(unknown)
	for _, key := range unknown {
		v := members[key]
		isStructured := v.is('[') || v.is('{') || v.is('t')
		isLogical := mentions(key, []string{"premise", "conclusion", "constraint", "fact", "unless", "except", "negat"})
		switch {
		case isLogical, isStructured && known != topMembers:
			meaningful, _, _ := strings.Cut(known, " |")
			r.check(v, r.s.fail(fmt.Sprintf("kbase does not know the member %q, and cannot leave it out without changing what is said", syntax.Excerpt(key)),
				"remove it, or say it with these, in any case: "+strings.ReplaceAll(meaningful, " ", ", ")))
		case !slices.Contains(r.leftOut, key) && len(r.leftOut) < 10:
			r.leftOut = append(r.leftOut, key)
			r.s.leaveOut(r.lineOf(v), "kbase does not know the member %q, so it was left out", syntax.Excerpt(key))
		}
	}
}

func hasWord(list, word string) bool {
	for other := range strings.SplitSeq(list, " ") {
		if other == word {
			return true
		}
	}
	return false
}

func (r *jsonReader) rule(v value) source.Item {
	rule := r.members(v)
	r.allow(rule, ruleMembers)
	isConstraint := r.flag(rule, "constraint")
	if rule["premisenot"] == nil {
		r.need(v, rule, "premise")
	}
	if !isConstraint && rule["conclusionnot"] == nil {
		r.need(v, rule, "conclusion")
	}
	if confidence := rule["confidence"]; confidence != nil {
		r.check(confidence, r.s.checkConfidence(string(r.scalar(confidence))))
	}
	line := &source.Line{Kind: source.Rule, Premise: r.side(rule, "premise"), Conclusion: r.side(rule, "conclusion")}
	if isConstraint && len(line.Conclusion.Names) > 0 {
		r.fail(v, "a constraint has no conclusion")
	} else if isConstraint {
		line.Conclusion.Join = source.Any
	}
	if r.flag(rule, "both") {
		line.Arrow = source.Equivalent
	}
	if r.flag(rule, "nonimplication") {
		if line.Arrow == source.Equivalent {
			r.fail(v, "a non-implication has one direction")
		}
		line.Arrow = source.DoesNotImply
	}
	if v := rule["group"]; v != nil && string(v) != "null" {
		group, known := logic.GroupNamed(r.freeText(v))
		switch {
		case !known || !v.is('"'):
			r.fail(v, `group is "exactly one" or "at most one", not %s`, syntax.Excerpt([]byte(v)))
		case group != 0 && line.Conclusion.Join == source.Any:
			r.fail(v, "a group goes with neither conclusionAny nor constraint")
		case group == logic.AtMostOne:
			line.Conclusion.Join = source.AtMostOne
		case group == logic.ExactlyOne:
			line.Conclusion.Join = source.ExactlyOne
		}
	}
	if r.freeText(rule["label"]) != "" {
		line.Name.Text = string(r.name(rule["label"]))
	}
	return r.item(line, rule, "note")
}

// item returns a line with the fields of an object, and the prose that it has under a key.
func (r *jsonReader) item(line *source.Line, members map[string]value, key string) source.Item {
	prose := written.Prose{Note: r.freeText(members[key])}
	for v := range r.list(members["fields"]) {
		field := r.members(v)
		r.allow(field, "key value")
		prose.Fields = append(prose.Fields, written.Field{Key: string(r.scalar(r.need(v, field, "key"))), Value: string(r.scalar(r.need(v, field, "value")))})
	}
	prose, err := prose.Clean()
	if err != nil && members["fields"] != nil {
		r.fail(members["fields"], "%v", err)
	} else if err != nil {
		r.fail(members[key], "%v", err)
	}
	return ItemOf(line, prose)
}

func (r *jsonReader) side(rule map[string]value, key string) source.Side {
	side := source.Side{Names: r.literals(rule[key], rule[key+"not"], rule[key+"notat"])}
	if r.flag(rule, key+"any") {
		side.Join = source.Any
	}
	return side
}

// example reads stated traits, or a declaration. "example list" prints all of an example in
// one object, with the stated traits apart from those deduced.
func (r *jsonReader) example(v value) (items []source.Item) {
	example := r.members(v)
	r.allow(example, exampleMembers)
	name := source.Name{Text: string(r.name(r.need(v, example, "name")))}
	traits := func(members map[string]value) *source.Line {
		return &source.Line{Kind: source.Traits, Name: name, Names: r.literals(members["has"], members["lacks"], members["lacksat"])}
	}
	declaration := &source.Line{Kind: source.Example, Name: name, Names: namesOf(r.names(example["aliases"]))}
	stated := example
	if example["stated"] != nil {
		stated = r.members(example["stated"])
	}
	if example["description"] != nil { // the fields are then the example's own too
		items = append(items, r.item(declaration, example, "description"))
		delete(example, "fields")
	} else if len(declaration.Names) > 0 {
		items = append(items, source.Item{Line: declaration})
	}
	items = append(items, r.item(traits(stated), example, "note"))
	for v := range r.list(example["notes"]) {
		note := r.members(v)
		items = append(items, r.item(traits(note), note, "note"))
	}
	return items
}

// literals returns the names of two lists, of which the second are negated. Those come
// last, unless positions says where they stand.
func (r *jsonReader) literals(positive, negated, positions value) []source.Name {
	rest := namesOf(r.names(positive))
	if negated == nil {
		return rest
	}
	var all []source.Name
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
		all, rest = append(append(all, rest[:before]...), source.Name{Text: string(name), Not: true}), rest[before:]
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
func (r *jsonReader) freeText(v value) string {
	if !v.is('"') {
		return ""
	}
	return string(r.scalar(v))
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
	for i := range d.Rules.Len() {
		line := next("")
		if plain, isPlain := d.Rules.Plain(i); isPlain && d.Rules.Label(i) == "" { // a quarter faster
			line = appendJSONProse(appendJSONRule(line, quoted, plain), "note", d.Rules.Prose(i))
		} else {
			line = appendJSONStatement(line, quoted, new(d.Rules.At(i)))
		}
		if _, err := w.Write(append(line, '}')); err != nil {
			return err
		}
	}
	separator = ""
	for _, r := range d.NonImplications.Scan() {
		if _, err := w.Write(append(appendJSONStatement(next("nonImplications"), quoted, r), '}')); err != nil {
			return err
		}
	}
	separator = ""
	for _, e := range d.Examples {
		line := appendJSONAliases(appendJSON(append(next("examples"), `"name":`...), e.Name), e.Aliases)
		line = appendJSONLiterals(append(line, ','), quoted, "has", "lacks", e.Traits)
		if _, err := w.Write(append(appendJSONProse(line, "note", e.Prose), '}')); err != nil {
			return err
		}
	}
	separator = ""
	for _, detail := range d.Details {
		line := append(append(next("details"), `"attribute":`...), quoted[detail.Attribute]...)
		line = appendJSONAliases(line, detail.Aliases)
		if detail.Dual >= 0 {
			line = append(append(line, `,"dual":`...), quoted[detail.Dual]...)
		}
		w.Write(append(appendJSONProse(line, "description", detail.Prose), '}'))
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
	dst = appendJSONText(appendJSONFlag(dst, "both", s.Both), "group", s.Group.String())
	return appendJSONProse(appendJSONText(dst, "label", s.Label), "note", s.Prose)
}

// appendJSONLiterals appends the members that [jsonReader.literals] reads.
func appendJSONLiterals(dst []byte, quoted [][]byte, key, negatedKey string, literals []logic.Literal) []byte {
	positive, negated := make([]int32, 0, 16), []int32(nil)
	var positions []byte
	mixed := false
	for i, l := range literals {
		if l.Negative() {
			negated = append(negated, l.Attribute())
			positions = strconv.AppendInt(append(positions, ','), int64(i), 10)
		} else {
			positive = append(positive, l.Attribute())
			mixed = len(negated) > 0
		}
	}
	dst = appendJSONSet(append(append(append(dst, '"'), key...), `":`...), quoted, positive)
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

func appendJSONAliases(dst []byte, aliases []string) []byte {
	if len(aliases) == 0 {
		return dst
	}
	dst = append(dst, `,"aliases":[`...)
	for i, alias := range aliases {
		dst = appendJSON(append(dst, ","[:min(i, 1)]...), alias)
	}
	return append(dst, ']')
}

func appendJSONProse(dst []byte, key string, p written.Prose) []byte {
	if dst = appendJSONText(dst, key, p.Note); len(p.Fields) == 0 {
		return dst
	}
	dst = append(dst, `,"fields":[`...)
	for i, f := range p.Fields {
		dst = appendJSON(append(append(dst, ","[:min(i, 1)]...), `{"key":`...), f.Key)
		dst = append(appendJSON(append(dst, `,"value":`...), f.Value), '}')
	}
	return append(dst, ']')
}
