package site

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/written"
)

// enter sorts the items of a base, and numbers the attributes in that order.
func (s *Site) enter(b Base) {
	for a, item := range b.Attributes {
		s.attributes = append(s.attributes, &entry{Item: item, section: attributeSection, origin: Origin{Attribute: item.Name}, number: a})
	}
	numbers := make([]int32, len(b.Attributes))
	for a, old := range sortEntries(s.attributes, func(e *entry) string { return e.Name }) {
		numbers[old] = int32(a)
	}
	if b.Duals != nil {
		s.duals = slices.Repeat([]int32{-1}, len(numbers))
		for old, dual := range b.Duals {
			if dual >= 0 {
				s.duals[numbers[old]] = numbers[dual]
			}
		}
	}

	for _, x := range b.Examples {
		e := &entry{Item: x.Item, section: exampleSection, origin: Origin{Example: x.Name}}
		if b.Context {
			e.section = objectSection
		}
		for _, traits := range x.Stated {
			if len(traits.Traits) > 0 {
				e.stated = append(e.stated, written.Stated{Traits: slices.Sorted(slices.Values(logic.Renumbered(traits.Traits, numbers))), Prose: traits.Prose})
			}
		}
		slices.SortStableFunc(e.stated, func(x, y written.Stated) int { return slices.Compare(x.Traits, y.Traits) })
		s.examples = append(s.examples, e)
	}
	sortEntries(s.examples, func(e *entry) string { return e.Name })

	s.rules = s.ruleEntries(b.Rules, ruleSection, numbers)
	s.nonImplications = s.ruleEntries(b.NonImplications, nonImplicationSection, numbers)
}

// ruleEntries returns the labelled rules, and then the others. The Name of each is its label.
func (s *Site) ruleEntries(rules []written.Rule, in *section, numbers []int32) []*entry {
	entries := make([]*entry, len(rules))
	for i, r := range rules {
		e := &entry{Item: Item{Name: r.Label, Prose: r.Prose}, section: in, origin: Origin{Rule: r.ID}, Statement: r.Statement.Renumbered(numbers)}
		if _, plain := r.Statement.Plain(); plain && r.Label == "" {
			// These are stored in the order of the attributes, which depends on past edits.
			slices.Sort(e.Premise.Literals)
			slices.Sort(e.Conclusion.Literals)
		}
		e.titleText = s.ruleInWords(e)
		entries[i] = e
	}
	sortEntries(entries, func(e *entry) string { return cmp.Or(e.Name, "\U0010ffff"+e.titleText) })
	for _, e := range entries {
		for _, l := range slices.Concat(e.Premise.Literals, e.Conclusion.Literals) {
			if a := s.attributes[l.Attribute()]; len(a.mentions) == 0 || a.mentions[len(a.mentions)-1] != e {
				a.mentions = append(a.mentions, e)
			}
		}
	}
	return entries
}

// sortEntries sorts and numbers entries, and returns the numbers that they had.
func sortEntries(entries []*entry, name func(*entry) string) (old []int) {
	keys := make(map[*entry]string, len(entries))
	for _, e := range entries {
		keys[e] = sortKey(name(e))
	}
	slices.SortStableFunc(entries, func(x, y *entry) int { return cmp.Compare(keys[x], keys[y]) })
	for i, e := range entries {
		old, e.number = append(old, e.number), i
	}
	return old
}

// sortKey orders names as a dictionary does, and T2 before T10.
func sortKey(name string) string {
	var key strings.Builder
	for rest := folded(name); rest != ""; {
		digits := len(rest) - len(strings.TrimLeft(rest, "0123456789"))
		if digits > 0 {
			fmt.Fprintf(&key, "%03d", digits)
		}
		key.WriteString(rest[:max(digits, 1)])
		rest = rest[max(digits, 1):]
	}
	return key.String() + "\x00" + name
}
