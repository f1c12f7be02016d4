package editor

import (
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// mostWarnings is how many taken labels, or lost notes, of one source are named.
const mostWarnings = 10

func (e *Editor) loadRules(s Source, numbers []int32) error {
	if i, err := s.Rules.Validate(); err != nil {
		return s.at(s.Rules.At(i).Place).Locate(err)
	}
	l := &loaded{Source: s, rules: s.Rules.Renumbered(numbers).Split()}
	e.loaded = append(e.loaded, l)
	outcomes := e.addRules(l.rules)
	l.ids = make([]int64, len(outcomes))
	for i, o := range outcomes {
		if o.Added || o.Labelled {
			l.ids[i] = o.ID
		}
	}
	e.warnOfLabels(l, outcomes)
	e.warnOfLostProse(l, outcomes)
	return nil
}

// addRules is [store.Base.AddRules], counted.
func (e *Editor) addRules(rules *written.Rules) []store.Outcome {
	first := e.Base.Items.Next
	outcomes := e.Base.AddRules(rules)
	denied := rules.Len() > 0 && rules.At(0).Denied
	for _, o := range outcomes {
		switch {
		case denied && (o.Added || o.Labelled): // CountNonImplications finds these
		case o.Added:
			e.Added++
		case o.Labelled && o.ID < first:
			e.Updated++
		default:
			e.Repeated++
		}
		if o.Added && o.LabelTaken {
			e.split(o.ID)
		}
	}
	return outcomes
}

// split stores the parts of a rule in its place, if it has several for want of its label.
func (e *Editor) split(id int64) {
	r, _ := e.Base.Rule(id)
	if parts := written.ListOf(r).Split(); parts.Len() > 1 {
		e.Base.RemoveItems(id)
		e.Added--
		e.addRules(parts)
	}
}

func (e *Editor) warnOfLabels(l *loaded, outcomes []store.Outcome) {
	taken := 0
	for i, o := range outcomes {
		if !o.LabelTaken {
			continue
		}
		if taken++; taken <= mostWarnings {
			r := l.rules.At(i)
			holder, _ := e.Base.Rule(e.Base.FindLabel(r.Label))
			e.warn("label-taken", l.at(r.Place), "the label %s is taken by %s, so %s is stored without it", fault.Quote(r.Label),
				syntax.Excerpt(e.spell(written.Rule{Statement: holder.Statement, Denied: holder.Denied})), syntax.Excerpt(e.spell(written.Rule{Statement: r.Statement, Denied: r.Denied})))
		}
	}
	if taken > mostWarnings {
		e.warn("label-taken", written.Place{File: l.File}, "%s more had a label that is taken", fault.Counted(taken-mostWarnings, "rule"))
	}
}

// warnOfLostProse tells of the rules that were stored already, without this prose.
func (e *Editor) warnOfLostProse(l *loaded, outcomes []store.Outcome) {
	lost := 0
	for i := 0; i < len(outcomes) && l.rules.HasProse(); i++ {
		if outcomes[i].Added || l.rules.Prose(i).Empty() {
			continue
		}
		stored, _ := e.Base.Rule(outcomes[i].ID)
		if stored.Includes(l.rules.Prose(i)) {
			continue
		}
		if lost++; lost <= mostWarnings {
			e.warn("note-not-stored", l.at(l.rules.At(i).Place), "%s is stored already and stays as it is, so the note or fields here are not stored", syntax.Excerpt(e.spell(stored)))
		}
	}
	if lost > mostWarnings {
		e.warn("note-not-stored", written.Place{File: l.File}, "the notes or fields of %s are not stored", fault.Counted(lost-mostWarnings, "more repeated rule"))
	}
}

func (e *Editor) spellLiterals(literals []logic.Literal) []syntax.Literal {
	spelled := make([]syntax.Literal, len(literals))
	for i, l := range literals {
		spelled[i] = syntax.Literal{Name: e.Base.AttributeName(l.Attribute()), Not: l.Negative()}
	}
	return spelled
}

// spell returns a rule on the stored attributes as text.
func (e *Editor) spell(s written.Rule) string {
	side := func(s logic.Side) syntax.Side { return syntax.Side{Literals: e.spellLiterals(s.Literals), Any: s.Any} }
	if s.Denied {
		return syntax.FormatDenial(s.Label, side(s.Premise), side(s.Conclusion))
	}
	conclusion := side(s.Conclusion)
	conclusion.Group = s.Group
	return syntax.FormatStatement(s.Label, side(s.Premise), conclusion, s.Both)
}

// FindRules returns the ids of the stored rules that a document writes out. It is an
// error if one is not stored, or could be any of several.
func (e *Editor) FindRules(doc *format.Document) (ids []int64, err error) {
	numbers, err := e.knownAttributes(doc.Attributes)
	if err != nil {
		return nil, err
	}
	for _, r := range doc.Rules.Renumbered(numbers).All() {
		parts := slices.Collect(r.Parts())
		if r.Both && len(e.Base.FindStatement(parts[0].Statement)) == 0 && len(e.Base.FindStatement(r.Statement)) > 0 {
			parts = []written.Rule{r} // it is stored whole, under a label
		}
		for _, part := range parts {
			id, err := e.findRule(part)
			if err != nil {
				return nil, err
			}
			ids = append(ids, id)
		}
	}
	for _, r := range doc.NonImplications.Renumbered(numbers).All() {
		id, err := e.findRule(r)
		if err != nil {
			return nil, err
		}
		ids = append(ids, id)
	}
	return ids, nil
}

func sayTheSame(x, y *written.Rule) bool {
	return slices.Equal(store.AppendClaim(nil, x), store.AppendClaim(nil, y))
}

func (e *Editor) findRule(r written.Rule) (int64, error) {
	if r.Label != "" {
		id, err := e.FindLabel(r.Label)
		if stored, _ := e.Base.Rule(id); err == nil && !sayTheSame(&stored, &r) {
			err = fault.New(fault.ErrNotFound, "%s is not stored; the rule with that label is %s", e.spell(r), e.spell(stored))
		}
		return id, err
	}
	switch ids := e.Base.FindSame(&r); len(ids) {
	case 0:
		return 0, e.notStored(r)
	case 1:
		return ids[0], nil
	default:
		var labels []string
		for _, id := range ids {
			stored, _ := e.Base.Rule(id)
			labels = append(labels, fault.Quote(stored.Label))
		}
		return 0, fault.Invalid("%s is stored under the labels %s; name one", e.spell(r), syntax.Excerpt(strings.Join(labels, ", ")))
	}
}

func (e *Editor) notStored(r written.Rule) error {
	if r.Denied {
		return fault.New(fault.ErrNotFound, "%s is not stored", e.spell(r))
	}
	if dual, has := r.Dual(e.Base.DualMap()); has {
		if ids := e.Base.FindStatement(dual); len(ids) > 0 {
			stored, _ := e.Base.Rule(ids[0])
			return fault.New(fault.ErrNotFound, "%s is not stored, but is the dual of %s, and goes with that", e.spell(r), e.spell(stored))
		}
	}
	if r.Horn() && logic.Follows(snapshot.NewProbe(e.Base), r.Statement) {
		return fault.New(fault.ErrNotFound, "%s is not stored, but follows from stored rules; repair lists which to remove so that it does not", e.spell(r))
	}
	return fault.New(fault.ErrNotFound, "%s is not stored", e.spell(r))
}

// FindLabelled returns the id of the rule with that label, or else the ids of the rules
// that a formula with that label became.
func (e *Editor) FindLabelled(label string) ([]int64, error) {
	id, err := e.FindLabel(label)
	if err == nil {
		return []int64{id}, nil
	}
	if clean, invalid := fault.CleanName(label); invalid == nil {
		if ids := e.Base.FindParts(clean); len(ids) > 0 {
			return ids, nil
		}
	}
	return nil, err
}

// FindLabel returns the id of the rule with that label.
func (e *Editor) FindLabel(label string) (int64, error) {
	label, err := fault.CleanName(label)
	if err != nil {
		return 0, err
	}
	id := e.Base.FindLabel(label)
	if id < 0 {
		return 0, fault.Unknown("label", label, e.Base.LabelNames())
	}
	return id, nil
}
