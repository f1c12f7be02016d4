package snapshot

import (
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/store"
)

// A View is the part of the rules that a call reasons with. The zero value has all.
type View struct {
	Horn bool // only the Horn rules
}

// On returns the view that has the same rules at h, and is zero if it leaves out none.
func (v View) On(h *store.Header) View { return View{Horn: v.Horn && h.NonHorn > 0} }

// In returns a reader of the same snapshot with another view.
func (r *Reader) In(v View) *Reader {
	if v = v.On(&r.Header); v == r.view {
		return r
	}
	other := r.Snapshot.Reader(r.Job)
	other.Source, other.within, other.view = r.Source, r.within, v
	return other
}

// View returns the reader's view, as [View.On] gives it.
func (r *Reader) View() View { return r.view }

// Counting returns the rules of the reader's view.
func (r *Reader) Counting() *Rules { return r.viewOf(r.Theory.Rules()) }

// Reasoning is like Counting, but the rules may lack their prose. It is for answers that
// cite no rule, which then cost the same however much is written about them.
func (r *Reader) Reasoning() *Rules {
	if r.rules.loaded() || !r.Header.HasMuchProse() {
		return r.Counting()
	}
	return r.viewOf(need(r, r.bareRules, func(b *store.Base) *Rules {
		return withDuals(b.RulesWithoutProse(), b.Attributes.Count, b.DualMap())
	}))
}

func (r *Reader) viewOf(all *Rules) *Rules {
	if r.leavesOut() {
		return all.withoutChoices()
	}
	return all
}

// HasChoices reports whether some rule that counts is not Horn.
func (r *Reader) HasChoices() bool { return r.Header.NonHorn > 0 && !r.leavesOut() }

func (r *Reader) leavesOut() bool {
	r.viewed = true
	return r.view.Horn
}

// LeftOut returns how many rules the view has kept out of the reader's work so far.
func (r *Reader) LeftOut() int {
	if r.viewed && r.view.Horn {
		return r.Header.NonHorn
	}
	return 0
}

// NeedsSearch reports whether questions are for a solver. They also are with Horn
// groups, which chaining could only take in pairs.
func (r *Reader) NeedsSearch() bool { return r.HasChoices() || r.Header.HornGroups > 0 }

// NeedHorn stops the job if some rule that counts is not Horn, or [Rules.Horn] would be too
// large. All that reads only the Horn rules calls it, so that nothing can leave out the
// others in silence.
func (r *Reader) NeedHorn() {
	if r.HasChoices() {
		r.Fail(NotHorn(&r.Header))
	}
	r.Must(logic.CheckPairs(r.Header.Pairs))
}

// NotHorn returns the refusal of a knowledge base that has rules which are not Horn.
func NotHorn(h *store.Header) error {
	these := "these"
	if h.NonHorn == 1 {
		these = "it"
	}
	return fault.New(fault.ErrNotHorn, "this needs Horn rules, and %s has %s with a choice between conclusions; %v leaves %s out",
		fault.Quote(h.Name), fault.Counted(h.NonHorn, "rule"), option.Horn, these)
}
