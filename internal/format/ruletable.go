package format

// Tables with a rule in each row, as pandas saves those of caspailleur and mlxtend.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/format/values"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/internal/source"
)

var (
	premiseWords    = []string{"premise", "antecedent", "lhs", "determinant", "if"}
	conclusionWords = []string{"conclusion", "consequent", "rhs", "dependent", "dependant", "then"}
)

// isCalled reports whether name is one of the words, or its plural.
func isCalled(name string, words []string) bool {
	name = strings.ToLower(name)
	return slices.Contains(words, name) || slices.Contains(words, strings.TrimSuffix(name, "s"))
}

func isRuleHeader(row []string) bool {
	return isCalled(row[0], premiseWords) && isCalled(row[1], conclusionWords)
}

// columnCalled returns the first column that has one of the words for its name, or nil.
func (t *table) columnCalled(words ...string) *column {
	at := slices.IndexFunc(t.columns, func(c *column) bool { return isCalled(c.name, words) })
	if at < 0 {
		return nil
	}
	return t.columns[at]
}

// ruleColumns returns the columns of premises and conclusions, if the table has them.
func (t *table) ruleColumns() (sides [2]*column, found bool) {
	if t.s.wantsTable() {
		return sides, false
	}
	sides = [2]*column{t.columnCalled(premiseWords...), t.columnCalled(conclusionWords...)}
	if sides[0] == nil || sides[1] == nil || t.allMarks(sides[:]) {
		t.suspectRules()
		return sides, false
	}
	for _, c := range sides {
		for _, value := range c.values {
			t.s.check()
			if _, ok := setInCell(t.text(value)); !ok {
				t.s.warn("the columns %q and %q were read as values, since %q is no set; for rules, write each premise and conclusion like {a b, c}",
					sides[0].name, sides[1].name, syntax.Excerpt(t.text(value)))
				return sides, false
			}
		}
	}
	return sides, true
}

// suspectRules warns of a column of whole rules, as R's arules saves them.
func (t *table) suspectRules() {
	c := t.columnCalled("rule", "implication", "fd")
	if c != nil && len(c.values) > 0 && !slices.ContainsFunc(c.values, func(value int32) bool { return !hasArrow(t.text(value)) }) {
		t.s.warn("the column %q seems to hold rules, and was read as values; for the rules, save that column alone as text", c.name)
	}
}

// setInCell reads {'a', 'b'}, frozenset({'a'}), [a b, c] or a, b. Without brackets, a
// name with spaces could be several names or a sentence, so it is refused.
func setInCell(text string) (set []string, ok bool) {
	if strings.HasPrefix(text, "frozenset(") || strings.HasPrefix(text, "set(") {
		text = text[strings.IndexByte(text, '('):]
	}
	bracketed := false
	for len(text) > 1 && slices.Contains([]string{"{}", "[]", "()"}, text[:1]+text[len(text)-1:]) {
		text, bracketed = trimText(text[1:len(text)-1]), true
	}
	for text != "" {
		name, rest, _ := strings.Cut(text, ",")
		name = trimText(name)
		if text[0] == '\'' || text[0] == '"' {
			if name, rest, ok = cutQuoted(text); !ok {
				return nil, false
			}
			if rest, ok = strings.CutPrefix(trimText(rest), ","); !ok && rest != "" {
				return nil, false
			}
		} else if !bracketed && strings.ContainsAny(name, " \t&|;∧∨¬{}[]") {
			return nil, false
		}
		if name == "" {
			return nil, false
		}
		set, text = append(set, name), trimText(rest)
	}
	return set, true
}

func (t *table) rules(sides [2]*column) (*Document, error) {
	b, confidence := NewBuilder(), t.columnCalled("confidence", "conf")
	for i, row := range t.body {
		t.s.check()
		t.s.line = row.line
		if sides[0].cells[i] == 0 && sides[1].cells[i] == 0 {
			return nil, t.s.fail("the row has neither a premise nor a conclusion", "remove it")
		}
		if confidence != nil {
			if err := t.s.checkConfidence(t.text(confidence.cells[i])); err != nil {
				return nil, err
			}
		}
		var sets [2][][]byte
		for side, c := range sides {
			set, _ := setInCell(t.text(c.cells[i]))
			for _, name := range set {
				clean, err := t.s.clean([]byte(name))
				if err != nil {
					return nil, err
				}
				sets[side] = append(sets[side], clean)
			}
		}
		if err := b.Add(source.Item{Line: plainRule(sets[0], sets[1], false), Number: row.line}); err != nil {
			return nil, err
		}
	}
	t.s.report.Description = "a table of rules"
	t.s.note("each row is a rule from %q to %q; for a table of values, give %v", sides[0].name, sides[1].name, option.Scale.With("nominal"))
	return b.Finish()
}

// isCertain reports whether a confidence is 1 or 100%.
func isCertain(confidence string) bool {
	n, _ := values.Number(strings.TrimSuffix(confidence, "%"))
	return n == 100 || n == 1 && !strings.HasSuffix(confidence, "%")
}

// checkConfidence refuses an association rule that has exceptions.
func (s *input) checkConfidence(confidence string) error {
	if isCertain(confidence) {
		return nil
	}
	return s.fail(fmt.Sprintf("a rule with the confidence %q has exceptions, so it is no implication", syntax.Excerpt(confidence)), "keep only the rules with confidence 1")
}
