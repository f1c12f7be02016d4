package rewrite

import (
	"maps"
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// formOf is the same for rules that the store takes for one, labels aside.
func formOf(r written.Rule) string {
	kind := []byte("+")
	if r.Denied {
		kind[0] = '-'
	}
	return string(store.AppendNormalForm(kind, r.Statement))
}

// A wantedRule is one that the files are to have.
type wantedRule struct {
	written.Rule
	form      string
	oldProse  written.Prose
	sameProse bool // as before the edit
	hasLine   bool
}

// wantedRules has the rules and non-implications after the edit.
type wantedRules struct {
	all     []*wantedRule
	byLabel map[string]*wantedRule
	byForm  map[string][]*wantedRule
	holders map[string]string // by label, the form of the rule that had it before the edit
}

func (r *rewriter) wantedRules() *wantedRules {
	w := &wantedRules{byLabel: map[string]*wantedRule{}, byForm: map[string][]*wantedRule{}, holders: map[string]string{}}
	for _, list := range [...]*written.Rules{r.After.Rules, r.After.NonImplications} {
		for _, rule := range list.All() {
			x := &wantedRule{Rule: rule, form: formOf(rule)}
			w.all, w.byForm[x.form] = append(w.all, x), append(w.byForm[x.form], x)
			if rule.Label != "" {
				w.byLabel[rule.Label] = x
			}
		}
	}
	for _, list := range [...]*written.Rules{r.Before.Rules, r.Before.NonImplications} {
		for _, old := range list.All() {
			form := formOf(old.Renumbered(r.numbers))
			w.holders[old.Label] = form
			for _, x := range w.byForm[form] {
				if x.Label == old.Label {
					x.oldProse, x.sameProse = old.Prose, x.Prose.Same(old.Prose)
				}
			}
		}
	}
	return w
}

// unwritten returns a rule of that form which has no line yet, and gives it one.
func (w *wantedRules) unwritten(form string, labelled bool) *wantedRule {
	for _, x := range w.byForm[form] {
		if !x.hasLine && (x.Label != "") == labelled {
			x.hasLine = true
			return x
		}
	}
	return nil
}

// A ruleLine is a rule of the files.
type ruleLine struct {
	spot
	parts      []written.Rule // as they are stored
	wanted     []*wantedRule  // for each part the rule that it is to be, or nil
	isShadowed bool           // another line has its label, so it is stored without
}

func (r *rewriter) rules() {
	w, lines := r.matchRules()
	r.matchReplacement(w, lines)
	for _, l := range lines {
		r.reviseRule(l, w)
	}
	r.insertRules(slices.DeleteFunc(w.all, func(x *wantedRule) bool { return x.hasLine }), lines)
}

// matchRules gives each rule the line that is most surely its own.
func (r *rewriter) matchRules() (*wantedRules, []*ruleLine) {
	w := r.wantedRules()
	lines := r.ruleLines(maps.Clone(w.holders))
	for _, find := range [...]func(part written.Rule) *wantedRule{
		func(part written.Rule) *wantedRule { return w.byLabel[part.Label] },
		func(part written.Rule) *wantedRule {
			if part.Label != "" {
				return nil
			}
			return w.unwritten(formOf(part), false)
		},
		func(part written.Rule) *wantedRule { return w.unwritten(formOf(r.shortened(part)), false) },
		func(part written.Rule) *wantedRule { return w.unwritten(formOf(part), true) },
	} {
		r.job.Check()
		for _, l := range lines {
			for i, part := range l.parts {
				if l.wanted[i] == nil {
					if l.wanted[i] = find(part); l.wanted[i] != nil {
						l.wanted[i].hasLine = true
					}
				}
			}
		}
	}
	return w, lines
}

// matchReplacement takes an edit that removes one rule and adds one on some of the same
// attributes for a correction, which stays on its line.
func (r *rewriter) matchReplacement(w *wantedRules, lines []*ruleLine) {
	gone := slices.DeleteFunc(slices.Clone(lines), func(l *ruleLine) bool {
		return len(l.parts) > 1 || l.wanted[0] != nil || l.parts[0].Label == "" && len(w.byForm[formOf(l.parts[0])]) > 0
	})
	added := slices.DeleteFunc(slices.Clone(w.all), func(x *wantedRule) bool { return x.hasLine })
	if len(gone) != 1 || len(added) != 1 || r.Into != "" || gone[0].ownsFile() {
		return
	}
	old, x := gone[0].parts[0], added[0]
	for _, l := range slices.Concat(old.Premise.Literals, old.Conclusion.Literals) {
		isAbout := func(m logic.Literal) bool { return m.Attribute() == l.Attribute() }
		if slices.ContainsFunc(x.Premise.Literals, isAbout) || slices.ContainsFunc(x.Conclusion.Literals, isAbout) {
			gone[0].wanted[0], x.hasLine = x, true
			return
		}
	}
}

func (r *rewriter) ruleLines(holders map[string]string) (lines []*ruleLine) {
	for _, s := range r.items(source.Rule) {
		rule := format.RuleOf(s.Line, r.number)
		l := &ruleLine{spot: s, isShadowed: rule.Label != "" && holders[rule.Label] != formOf(rule)}
		if l.isShadowed {
			rule.Label = ""
		}
		delete(holders, rule.Label)
		l.parts = slices.Collect(rule.Parts())
		l.wanted = make([]*wantedRule, len(l.parts))
		lines = append(lines, l)
	}
	return lines
}

// shortened returns a rule without the conclusions whose attributes have gone.
func (r *rewriter) shortened(rule written.Rule) written.Rule {
	rule.Conclusion.Literals = slices.DeleteFunc(slices.Clone(rule.Conclusion.Literals), func(l logic.Literal) bool { return !r.stays(l.Attribute()) })
	return rule
}

// A version is what a part of a line is to become.
type version struct {
	written.Rule
	isSame bool // it says what it did
}

func (r *rewriter) reviseRule(l *ruleLine, w *wantedRules) {
	var versions []version
	for i, part := range l.parts {
		x, form := l.wanted[i], formOf(part)
		part.Prose = format.ProseOf(*l.Item)
		if x != nil {
			v := version{x.Rule, x.form == form}
			if x.sameProse {
				v.Prose = part.Prose
			}
			versions = append(versions, v)
		} else if others := w.byForm[form]; len(others) > 0 && part.Label == "" { // it repeats a rule that stays
			// A copy of prose that has changed goes. Other prose is nowhere else, so it stays.
			if slices.ContainsFunc(others, func(x *wantedRule) bool { return !x.sameProse && x.oldProse.Includes(part.Prose) }) {
				part.Prose = written.Prose{}
			}
			versions = append(versions, version{part, true})
		}
	}
	if len(versions) == 0 {
		r.delete(l.spot)
		return
	}
	first := versions[0]
	needsOwnLine := func(v version) bool {
		return !v.isSame || !v.Prose.Same(first.Prose) || len(versions) > 1 && v.Label != ""
	}
	if len(versions) == len(l.parts) && !slices.ContainsFunc(versions, needsOwnLine) {
		next := *l.Line
		next.Premise.Names, next.Conclusion.Names = r.mentions(l.Premise.Names), r.mentions(l.Conclusion.Names)
		if holder := w.byLabel[l.Name.Text]; !l.isShadowed || holder == nil || holder.form != w.holders[l.Name.Text] || first.Label != "" {
			next.Name.Text = first.Label
		}
		r.revise(l.spot, &next, first.Prose)
		return
	}
	r.revise(l.spot, r.respelled(l.Line, first.Rule), first.Prose)
	for _, v := range versions[1:] {
		r.insertAt(l.after(), r.respelled(l.Line, v.Rule), v.Prose)
	}
}

// respelled returns the line of a rule that has the names of an old line wherever they fit.
func (r *rewriter) respelled(old *source.Line, rule written.Rule) *source.Line {
	next := format.SetRule(new(source.Line), r.names, &rule)
	_, isPlain := rule.Plain()
	reuse := func(names, old []source.Name, literals []logic.Literal) {
		positions := map[logic.Literal]int{}
		for i, l := range literals {
			positions[l] = i
		}
		for _, name := range slices.Backward(old) {
			if i, found := positions[r.literal(name)]; found {
				names[i] = r.mention(name)
			}
		}
		if isPlain && rule.Label == "" { // the store keeps no order of its names
			slices.SortStableFunc(names, func(a, b source.Name) int { return a.Start - b.Start })
		}
	}
	reuse(next.Premise.Names, old.Premise.Names, rule.Premise.Literals)
	reuse(next.Conclusion.Names, old.Conclusion.Names, rule.Conclusion.Literals)
	return next
}

func (r *rewriter) insertRules(rules []*wantedRule, lines []*ruleLine) {
	if len(rules) == 0 {
		return
	}
	neighbours := r.neighbours(lines)
	for i := 0; i < len(rules); i++ {
		r.job.Check()
		rule := rules[i].Rule
		if i+1 < len(rules) && isConverse(rule, rules[i+1].Rule) {
			rule.Both, i = true, i+1
		}
		r.insert(neighbours.placeFor(rule), format.SetRule(new(source.Line), r.names, &rule), rule.Prose)
	}
}

// isConverse reports whether two rules are what the store makes of one "a <-> b".
func isConverse(a, b written.Rule) bool {
	if a.Both || a.Denied || b.Label != "" {
		return false
	}
	a.Both = true
	parts := slices.Collect(a.Parts())
	return len(parts) == 2 && a.Prose.Same(b.Prose) && formOf(parts[1]) == formOf(b)
}
