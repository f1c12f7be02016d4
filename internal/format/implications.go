package format

import (
	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
)

// writeImplications writes rules by conexp-clj's JSON schema, which allows no other
// keys: no list of attributes, no note and no constraint.
func writeImplications(w *sink, d *Document) error {
	if err := logic.CheckPairs(d.Rules.Pairs()); err != nil {
		return err
	}
	list, rules := w.hornRules(d)
	all := d.Attributes.All()
	quoted, met := make([][]byte, len(all)), make([]bool, len(all))
	for a, name := range all {
		quoted[a] = appendJSON(nil, name)
	}
	w.WriteString(`{"implications":[`)
	for i, rule := range rules.All() {
		if rule.Constraint {
			rule = engine.Rule{Premise: rule.Premise, Conclusion: engine.Universe(len(all)).Minus(rule.Premise)}
		}
		for _, side := range [...]engine.Set{rule.Premise, rule.Conclusion} {
			for _, a := range side {
				met[a] = true
			}
		}
		line := append(append(w.AvailableBuffer(), ","[:min(i, 1)]...), "\n{"...)
		if _, err := w.Write(append(appendJSONRule(line, quoted, rule), '}')); err != nil {
			return err
		}
	}
	w.WriteString("]}\n")
	var lost []string
	for a, name := range all {
		if !met[a] {
			lost = append(lost, name)
		}
	}
	if rules.Constrained() {
		w.warn("conexp-clj has no constraints, so each concludes all attributes: read back, the set of all attributes is a model too")
	}
	if len(lost) > 0 {
		w.warn("conexp-clj's implications have no list of attributes, so they lose those that are in no rule: %s", some(lost))
	}
	if list.HasProse() {
		w.warn("conexp-clj's implications cannot hold notes")
	}
	return nil
}
