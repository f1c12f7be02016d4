package editor

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// AddAttributes returns the number in the knowledge base of each name or alias, and
// adds the names that are new.
func (e *Editor) AddAttributes(table *names.Table) ([]int32, error) {
	before := e.Base.Attributes.Count
	numbers := e.Base.AddAttributes(table)
	e.NewAttributes += e.Base.Attributes.Count - before
	return numbers, e.withinLimits()
}

// knownAttributes is like AddAttributes for names that must all be stored.
func (e *Editor) knownAttributes(table *names.Table) ([]int32, error) {
	numbers := e.Base.FindAttributes(table)
	if i := slices.Index(numbers, -1); i >= 0 {
		return nil, snapshot.Unknown(snapshot.OnFile{Base: e.Base}, table.Name(int32(i)))
	}
	return numbers, nil
}

// Attribute returns the number of the stored attribute with that name or alias.
func (e *Editor) Attribute(name string) (int32, error) {
	set, err := snapshot.Resolve(snapshot.OnFile{Base: e.Base}, []string{name})
	if err != nil {
		return 0, err
	}
	return set[0], nil
}

// RenameAttribute gives a a name that no other attribute has. If that is an alias of
// a, it stops being one. Links to the old name get the new one.
func (e *Editor) RenameAttribute(a int32, to string) error {
	if other := e.Base.Attribute(to); other >= 0 && other != a {
		return fault.New(fault.ErrExists, "%s", e.taken(to, other))
	}
	e.relink(e.Base.AttributeName(a), to, e.Base.Attribute(to) < 0 && e.isLinkTarget(to))
	if to != e.Base.AttributeName(a) {
		e.RenamedAttributes++
	}
	e.Base.RemoveAliases(to)
	e.Base.RenameAttribute(a, to)
	return nil
}

// RemoveAttributes removes attributes with their aliases and descriptions, and from
// a context their columns. Unless purge is set, it refuses one that a rule or example
// mentions, or that is the dual of one which stays.
func (e *Editor) RemoveAttributes(set engine.Set, purge bool) error {
	e.Base.CutColumns(set)
	for _, cut := range []func(engine.Set, bool) error{e.cutFromRules, e.cutFromNonImplications, e.cutFromExamples, e.cutFromDuals} {
		if err := cut(set, purge); err != nil {
			return err
		}
	}
	e.Base.RemoveAttributes(set)
	return nil
}

func (e *Editor) spellSet(set engine.Set) string {
	return syntax.FormatSet(snapshot.OnFile{Base: e.Base}.Names(set))
}

// cutFromRules takes the attributes out of conclusions that are joined by commas, groups
// among them, and removes the other rules that mention them.
func (e *Editor) cutFromRules(set engine.Set, purge bool) error {
	about := func(l logic.Literal) bool { return set.Has(l.Attribute()) }
	var ids []int64
	shortened := new(written.Rules)
	for _, r := range e.Base.Rules(store.From(0)).Scan() {
		inPremise := slices.ContainsFunc(r.Premise.Literals, about)
		if !inPremise && !slices.ContainsFunc(r.Conclusion.Literals, about) {
			continue
		}
		ids = append(ids, r.ID)
		r.Conclusion.Literals = slices.DeleteFunc(slices.Clone(r.Conclusion.Literals), about)
		if !inPremise && !r.Both && !r.Conclusion.Any && len(r.Conclusion.Literals) > 0 {
			r.Premise.Literals = slices.Clone(r.Premise.Literals)
			shortened.Add(*r)
		}
	}
	if len(ids) > 0 && !purge {
		first, _ := e.Base.Rule(ids[0])
		return fault.Invalid("%s is still in %s, such as %s; remove the rules first, or force the removal",
			e.spellSet(set), fault.Counted(len(ids), "rule"), e.spell(first))
	}
	e.Base.RemoveItems(ids...)
	e.Removed += len(ids)
	repeated := e.Repeated
	e.warnOfLostProse(&loaded{rules: shortened}, e.addRules(shortened))
	e.Repeated = repeated // the user offered none
	return nil
}

func (e *Editor) cutFromExamples(set engine.Set, purge bool) error {
	about := func(l logic.Literal) bool { return set.Has(l.Attribute()) }
	var stating []store.Example
	for x := range e.Base.ExamplesFrom(0) {
		if slices.ContainsFunc(x.Traits(nil), about) {
			stating = append(stating, x)
		}
	}
	if len(stating) > 0 && !purge {
		return fault.Invalid("%s is still a stated trait of %s, such as %s; remove the traits first, or force the removal",
			e.spellSet(set), fault.Counted(len(stating), "example"), fault.Quote(string(stating[0].Name)))
	}
	e.Base.PutExamples(len(stating), func(i int) written.Example {
		x := stating[i].Written()
		x.Stated = without(x.Stated, about)
		return x
	})
	return nil
}

// cutFromDuals only refuses: the store removes a pair with either of its attributes.
func (e *Editor) cutFromDuals(set engine.Set, purge bool) error {
	duals := e.Base.DualMap()
	for _, a := range set {
		if !purge && duals != nil && duals[a] >= 0 && !set.Has(duals[a]) {
			return fault.Invalid("%s is still the dual of %s; remove that pair first, or force the removal", e.title(a), e.title(duals[a]))
		}
	}
	return nil
}
