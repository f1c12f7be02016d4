package editor

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/prose/markup"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// A Rewording returns what is to be written about an item in the place of its prose.
type Rewording func(written.Prose) written.Prose

// RewordRule changes the prose of a rule or non-implication.
func (e *Editor) RewordRule(r written.Rule, change Rewording) error {
	prose, err := change(r.Prose).Clean()
	if err == nil && !prose.Same(r.Prose) {
		e.Base.SetProse(r.ID, prose)
		if !r.Denied {
			e.Updated++
		}
	}
	return err
}

// RewordAttribute changes the prose of an attribute.
func (e *Editor) RewordAttribute(a int32, change Rewording) error {
	prose, err := change(e.Base.Description(a)).Clean()
	if err == nil {
		e.Base.SetDescription(a, prose)
	}
	return err
}

// RewordExample changes the prose of an example or, given some of its stated traits, theirs.
// Those then stand together, and any traits that shared a line with them keep its prose.
func (e *Editor) RewordExample(x store.Example, traits []logic.Literal, change Rewording) error {
	if err := e.checkStated(x, traits); err != nil {
		return err
	}
	chosen := func(t logic.Literal) bool { return slices.Contains(traits, t) }
	var old written.Prose
	var groups []written.Stated
	at, lines := -1, 0
	for _, g := range x.Stated() {
		if len(g.Traits)+len(traits) > 0 && !slices.ContainsFunc(g.Traits, chosen) {
			groups = append(groups, g)
			continue
		}
		if g.Traits = slices.DeleteFunc(g.Traits, chosen); len(g.Traits) > 0 {
			groups = append(groups, g)
		}
		if old, lines = old.Join(g.Prose), lines+1; at < 0 {
			at = len(groups)
		}
	}
	prose, err := change(old).Clean()
	if err == nil && (!prose.Same(old) || lines > 1) {
		e.restate(x, tidy(slices.Insert(groups, max(at, 0), written.Stated{Traits: traits, Prose: prose})))
	}
	return err
}

// isLinkTarget reports whether a link finds an attribute, an example or a rule by that name.
// It looks in that order.
func (e *Editor) isLinkTarget(name string) bool {
	_, isExample := e.Base.Example(name)
	return e.Base.Attribute(name) >= 0 || isExample || e.Base.FindLabel(name) >= 0
}

// relink mends the links to something that is renamed. If it captures those to another
// item of the new name, there is a warning.
func (e *Editor) relink(from, to string, captures bool) {
	captured := false
	e.Base.Relink(func(target string) string {
		if target == from {
			return to
		}
		captured = captured || captures && target == to
		return target
	})
	if captured {
		e.warn("link-captured", written.Place{}, "the links %s led to another item, and lead to this one from now on", markup.WriteLink(to))
	}
}

// relinkExample is relink for an example, which an attribute of the same name hides from links.
func (e *Editor) relinkExample(x store.Example, to string) {
	from := string(x.Name)
	if from == to || e.Base.Attribute(from) >= 0 {
		return
	}
	if e.Base.Attribute(to) < 0 {
		e.relink(from, to, e.Base.FindLabel(to) >= 0)
		return
	}
	linked := false
	e.Base.Relink(func(target string) string {
		linked = linked || target == from
		return target
	})
	if linked {
		e.warn("link-broken", written.Place{}, "the links %s are broken, since %s would lead to the attribute; give the example the alias %s",
			markup.WriteLink(from), markup.WriteLink(to), fault.Quote(from))
	}
}
