package query

import (
	"context"
	"slices"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/lint"
)

// A Removal reports what [KB.RemoveRedundant] did.
type Removal struct {
	Change
	Rules  []Rule         `json:"removedRules"`
	Traits []ExampleTrait `json:"removedTraits"`
}

// RemoveRedundant removes redundant rules and stated traits that [KB.Lint] reports, as
// one revision. Since two of them may each be the reason for the other, it removes as
// many as can go together: the models and all known traits stay as they are, and Lint
// then reports none. Of two rules it keeps the earlier.
//
// It takes [OnlyFindings], [SkipFindings] and the options of [KB.Edit], and fails with
// [ErrConflict] if another edit comes between its search and its own.
func (kb *KB) RemoveRedundant(ctx context.Context, options ...Option) (Removal, error) {
	options = kb.taking(options, editing+"OnlyFindings SkipFindings")
	kb, err := kb.Pin(ctx)
	if err != nil {
		return Removal{}, err
	}
	var removal Removal
	var traits *format.Document
	err = kb.run(ctx, options, func(s *session) {
		positions, removable := lint.Removable(s.Deriver, s.lintSelection())
		removal.Rules = mapped(positions, func(position int32) Rule { return storedRule(s.Names(), s.Theory.Rules(), int(position)) })
		removal.Traits, traits = []ExampleTrait{}, &format.Document{Attributes: s.Names()}
		for example := range removable.Len() {
			x := format.Example{Name: s.Examples.Names().Name(int32(example)), Traits: removable.Literals(example)}
			for _, literal := range x.Traits {
				removal.Traits = append(removal.Traits, exampleTrait(s.Names(), x.Name, literal))
			}
			if len(x.Traits) > 0 {
				traits.Examples = append(traits.Examples, x)
			}
		}
	})
	if err != nil {
		return Removal{}, err
	}
	removal.Change, err = kb.Edit(ctx, func(tx *Tx) error {
		return tx.doOnStored(func() error {
			ids := mapped(removal.Rules, func(r Rule) int64 { return r.ID })
			tx.describe("remove %s and %s", fault.Counted(len(ids), "redundant rule"), fault.Counted(len(removal.Traits), "redundant trait"))
			tx.base.RemoveItems(ids...)
			tx.editor.Removed += len(ids)
			return tx.editor.RemoveTraits(traits)
		})
	}, append(slices.Clip(options), keepStored)...)
	if err != nil {
		return Removal{}, err
	}
	return removal, nil
}
