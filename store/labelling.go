package store

import (
	"slices"

	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

// An Outcome says what became of a rule that was offered to [Base.AddRules].
type Outcome struct {
	ID         int64 // of the stored rule that says it
	Added      bool
	Labelled   bool // it gave its label to a rule that had none
	LabelTaken bool // another rule has its label, so it counts as one without
}

// AddRules stores rules that are their own parts, or non-implications, as if one after the
// other, and returns what became of each. A rule without a label is a repeat if any rule
// says the same. One with a label is a repeat only of the rule with that label, and takes
// the place of a rule that says the same without one, whose prose it keeps too.
func (b *Base) AddRules(offered *written.Rules) []Outcome {
	if packed, all := offered.Unadorned(); all && b.Labels.Count == 0 {
		return b.addPlain(offered, packed)
	}
	count := offered.Len()
	l := labelling{base: b, next: b.Items.Next, firsts: make([]firstRule, 0, count)}
	l.forms.Grow(count)
	outcomes := make([]Outcome, 0, count)
	for _, s := range offered.Scan() {
		b.nodes.Poll()
		outcomes = append(outcomes, l.add(s))
	}
	rules, denied := l.rules, l.denied // copies, so that the rest can be freed
	b.putRules(&rules, statements)
	b.putRules(&denied, nonImplications)
	return outcomes
}

// A labelling decides what to store of a run of rules, so that each tree is
// written once.
type labelling struct {
	base          *Base
	next          int64
	rules, denied ruleBatch

	forms   names.Table // the normal forms met
	firsts  []firstRule // by form
	labels  names.Table // those given here
	holders []holder    // by label
	form    []byte
}

// A firstRule is the earliest that has some normal form.
type firstRule struct {
	id       int64 // or 0 if there is none
	labelled bool
	prose    written.Prose
}

type holder struct {
	id   int64
	form int32
}

func (l *labelling) add(s *written.Rule) Outcome {
	form := l.formOf(s)
	first := &l.firsts[form]
	var o Outcome
	if s.Label != "" {
		switch h, taken := l.holderOf(s.Label); {
		case taken && h.form == form:
			return Outcome{ID: h.id}
		case taken:
			s.Label, o.LabelTaken = "", true
		}
	}
	switch {
	case first.id != 0 && s.Label == "":
		o.ID = first.id
		return o
	case first.id != 0 && !first.labelled:
		s.ID, s.Prose, o.Labelled = first.id, first.prose.Join(s.Prose), true
	default:
		s.ID, o.Added = l.next, true
		l.next++
	}
	if first.id == 0 || o.Labelled {
		*first = firstRule{s.ID, s.Label != "", s.Prose}
	}
	if s.Label != "" {
		l.labels.Add([]byte(s.Label))
		l.holders = append(l.holders, holder{s.ID, form})
	}
	if s.Denied {
		l.denied.append(s)
	} else {
		l.rules.append(s)
	}
	o.ID = s.ID
	return o
}

// formOf numbers the normal form of s. The first time, it looks for a stored rule with it.
func (l *labelling) formOf(s *written.Rule) int32 {
	l.form = AppendClaim(l.form[:0], s)
	form, isNew := l.forms.Add(l.form)
	if !isNew {
		return form
	}
	var first firstRule
	if ids := l.base.FindSame(s); len(ids) > 0 {
		stored, _ := l.base.Rule(ids[0])
		first = firstRule{stored.ID, stored.Label != "", stored.Prose}
	}
	l.firsts = append(l.firsts, first)
	return form
}

func (l *labelling) holderOf(label string) (holder, bool) {
	if i := l.labels.Lookup(label); i >= 0 {
		return l.holders[i], true
	}
	id := l.base.FindLabel(label)
	if id < 0 {
		return holder{}, false
	}
	stored, _ := l.base.Rule(id)
	return holder{id, l.forms.Find(AppendClaim(nil, &stored))}, true
}

// A ruleBatch holds rules with their numbers, each encoded for its table. If a
// number comes as a rule without a label and then as one with, the second counts.
type ruleBatch struct {
	plain, unlabelled, labelled batch
	identity, prose             []byte
}

func (list *ruleBatch) append(s *written.Rule) {
	into := &list.labelled
	list.prose = appendProse(list.prose[:0], s.Prose)
	if s.Label == "" {
		if r, plain := s.Plain(); plain && !s.Denied {
			list.identity = appendRule(list.identity[:0], r)
			list.plain.appendAs(s.ID, list.identity, list.prose)
			return
		}
		into = &list.unlabelled
	}
	list.identity = appendIdentity(list.identity[:0], s)
	into.appendAs(s.ID, list.identity, list.prose)
}

// putRules stores rules under their numbers, in the place of any that have those. All
// but the plain ones go to t.
func (b *Base) putRules(list *ruleBatch, t *table) {
	if list.plain.len()+list.unlabelled.len()+list.labelled.len() == 0 {
		return
	}
	others := list.labelled.ascending()
	labelled := slices.Clip(others.ids)
	stillUnlabelled := func(into, from *batch) *batch {
		for i, id := range from.ids {
			if _, found := slices.BinarySearch(labelled, id); !found {
				into.put(id, from.item(i))
			}
		}
		return into.ascending()
	}
	plain := stillUnlabelled(new(batch), &list.plain)
	others = stillUnlabelled(others, &list.unlabelled)
	b.removeIDs(plainRules, others.ids)
	b.replace(plainRules, plain)
	b.replace(t, others)
}
