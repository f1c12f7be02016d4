package editor

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

func (e *Editor) loadNonImplications(s Source, numbers []int32) error {
	if s.NonImplications.Len() == 0 {
		return nil
	}
	var faults []error
	for _, r := range s.NonImplications.Renumbered(numbers).All() {
		if _, possible := logic.NewClause(r.Witness()...); !possible && r.Validate() == nil {
			err := fault.New(fault.ErrInconsistent, "the non-implication %s is impossible: its rule holds whatever the attributes mean", e.spell(r))
			faults = append(faults, s.at(r.Place).Locate(err))
		}
	}
	if faults != nil {
		return joined(faults...)
	}
	s.Document = &format.Document{Attributes: s.Attributes, Rules: s.NonImplications}
	return e.loadRules(s, numbers)
}

// cutFromNonImplications removes those that mention the attributes.
func (e *Editor) cutFromNonImplications(set engine.Set, purge bool) error {
	var ids []int64
	for _, r := range e.Base.NonImplicationsWithoutProse().Scan() {
		if slices.ContainsFunc(r.Witness(), func(l logic.Literal) bool { return set.Has(l.Attribute()) }) {
			ids = append(ids, r.ID)
		}
	}
	if len(ids) > 0 && !purge {
		first, _ := e.Base.Rule(ids[0])
		return fault.Invalid("%s is still in %s, such as %s; remove those first, or force the removal",
			e.spellSet(set), fault.Counted(len(ids), "non-implication"), e.spell(first))
	}
	e.Base.RemoveItems(ids...)
	return nil
}

// checkNonImplications finds those whose rules follow after the edit.
func (r *Review) checkNonImplications(job *work.Job, edit store.Edit) Search {
	if edit.After.NonImplications.Count == 0 || r.Restores {
		return nil
	}
	reader, list := r.after.Within(job, edit.After), written.ListOf(slices.Collect(edit.NonImplications().Added)...)
	if strengthens(edit) {
		list = reader.BareNonImplications()
	}
	if list.Len() == 0 {
		return nil
	}
	suspects := make([]suspect, list.Len())
	for i, denied := range list.Scan() {
		suspects[i] = suspect{traits: denied.Witness(), id: denied.ID}
	}
	rules := reader.Theory.Rules()
	return func(job *work.Job) { r.findImpossible(job, rules, suspects) }
}

// CountNonImplications returns how many an edit added, changed and removed.
func CountNonImplications(edit store.Edit) (added, changed, removed int) {
	changes, old := edit.NonImplications(), map[int64]written.Rule{}
	for r := range changes.Removed {
		old[r.ID] = r
	}
	for r := range changes.Added {
		switch was, existed := old[r.ID]; {
		case !existed:
			added++
		case edit.After.KeepsNumbers() || was.Label != r.Label || !was.Same(r.Prose):
			changed++
		}
		delete(old, r.ID)
	}
	return added, changed, len(old)
}
