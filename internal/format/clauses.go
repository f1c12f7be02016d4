package format

// What is left of a document in a format that holds only clauses.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/written"
)

// clauses returns rules with the models of d. They are plain, or else clauses that are
// not Horn, like "a, b -> c or d". It warns of all that it leaves out.
func (w *sink) clauses(d *Document) *written.Rules { return w.flatten(d, false) }

// hornRules is like clauses, but leaves out those that are not Horn too. It also
// returns the rules packed.
func (w *sink) hornRules(d *Document) (*written.Rules, *engine.Base) {
	rules := w.flatten(d, true)
	packed, _ := rules.Unadorned()
	return rules, packed
}

func (w *sink) flatten(d *Document, onlyHorn bool) *written.Rules {
	flat := new(written.Rules)
	var notHorn []string
	respelt := 0
	add := func(s *written.Rule) {
		if rule, isPlain := s.Plain(); isPlain {
			flat.AddPlain(rule, s.Prose, s.Place)
			return
		}
		all, isWhole := s.Clauses(), true
		for _, c := range all {
			rule, isHorn := c.Horn()
			if !isHorn && onlyHorn {
				isWhole = false
				continue
			}
			clause := logic.StatementOf(rule)
			clause.Conclusion.Any = len(rule.Conclusion) != 1
			flat.Add(written.Rule{Statement: clause, Prose: s.Prose})
		}
		if !isWhole {
			notHorn = append(notHorn, cite(d, s))
		} else if len(all) != 1 || !isClause(s.Statement) {
			respelt++
		}
	}
	if _, asIs := d.Rules.Unadorned(); asIs && len(d.Details) == 0 {
		flat = d.Rules
	} else {
		for _, r := range d.Rules.Scan() {
			add(r)
		}
		for _, dual := range dualRules(d) {
			add(&written.Rule{Statement: dual})
		}
	}
	if len(notHorn) > 0 {
		w.warn("this format holds only Horn clauses, so it lacks all or part of %s: %s", fault.Counted(len(notHorn), "rule"), firstFew(notHorn))
	}
	if respelt > 0 {
		w.warn("%s with not, or, <-> or a group became clauses that say the same", fault.Counted(respelt, "rule"))
	}
	w.warnOfExtras(d)
	return flat
}

// isClause reports whether s is written as "a, b -> c or d".
func isClause(s logic.Statement) bool {
	return !s.Both && !s.Premise.Any && s.Conclusion.Any && !slices.ContainsFunc(slices.Concat(s.Premise.Literals, s.Conclusion.Literals), logic.Literal.Negative)
}

// cite returns the label of s, or else its text.
func cite(d *Document, s *written.Rule) string {
	if s.Label != "" {
		return syntax.Excerpt(s.Label)
	}
	return syntax.Excerpt(syntax.AppendStatement(nil, d.Attributes, "", s.Statement))
}

func firstFew(all []string) string {
	const most = 3
	if len(all) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(all[:most], "; "), len(all)-most)
	}
	return strings.Join(all, "; ")
}

// dualRules returns the rules that hold by duality and are not in d.
func dualRules(d *Document) (rules []logic.Statement) {
	if !slices.ContainsFunc(d.Details, func(detail Detail) bool { return detail.Dual >= 0 }) {
		return nil
	}
	duals := slices.Repeat([]int32{-1}, d.Attributes.Len())
	for _, detail := range d.Details {
		if detail.Dual >= 0 {
			duals[detail.Attribute], duals[detail.Dual] = detail.Dual, detail.Attribute
		}
	}
	said := map[string]bool{}
	for _, s := range d.Rules.Scan() {
		said[fmt.Sprint(s.Statement.Clauses())] = true
	}
	for _, s := range d.Rules.Scan() {
		if dual, paired := s.Dual(duals); paired && !said[fmt.Sprint(dual.Clauses())] {
			rules = append(rules, dual)
		}
	}
	return rules
}

// warnOfExtras counts what d holds besides its clauses.
func (w *sink) warnOfExtras(d *Document) {
	labels, aliases, descriptions, fields, broken := 0, 0, 0, 0, 0
	examples, pairs := map[string]bool{}, map[int32]bool{}
	for _, s := range d.Rules.Scan() {
		labels, fields = labels+min(1, len(s.Label)), fields+len(s.Fields)
		broken += strings.Count(s.Note, "\n")
	}
	for _, e := range d.Examples {
		examples[e.Name] = true
	}
	for _, detail := range d.Details {
		aliases += len(detail.Aliases)
		descriptions += min(1, len(detail.Note))
		fields += len(detail.Fields)
		if detail.Dual >= 0 {
			pairs[min(detail.Attribute, detail.Dual)] = true
		}
	}
	var lost []string
	for _, kind := range [...]struct {
		n    int
		noun string
	}{{labels, "label"}, {len(examples), "example"}, {aliases, "alias"}, {descriptions, "description"},
		{fields, "field"}, {d.NonImplications.Len(), "non-implication"}} {
		if kind.n > 0 {
			lost = append(lost, strings.Replace(fault.Counted(kind.n, kind.noun), "aliass", "aliases", 1))
		}
	}
	if len(lost) > 0 {
		w.warn("left out, since this format has no place for them: %s; the formats rules and json hold everything", strings.Join(lost, ", "))
	}
	if broken > 0 {
		w.warn("a note has one line in this format, so %s cannot be told from a backslash and an n", fault.Counted(broken, "line break"))
	}
	if len(pairs) > 0 {
		w.warn("%s left out; the dual rules are written in their place", fault.Counted(len(pairs), "dual pair"))
	}
}
