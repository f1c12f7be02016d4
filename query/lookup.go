package query

import (
	"context"
	"strconv"

	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/store"
)

// Rule returns the stored rule with that id, without reading the others. If there is
// none, that is an [*UnknownError].
func (kb *KB) Rule(ctx context.Context, id int64) (Rule, error) {
	return kb.lookUp(ctx, func(*store.Base) (int64, error) { return id, nil })
}

// LabelledRule is like [KB.Rule] for a label.
func (kb *KB) LabelledRule(ctx context.Context, label string) (Rule, error) {
	return kb.lookUp(ctx, func(b *store.Base) (int64, error) { return (&editor.Editor{Base: b}).FindLabel(label) })
}

func (kb *KB) lookUp(ctx context.Context, find func(*store.Base) (id int64, err error)) (r Rule, err error) {
	err = kb.source.View(ctx, func(_ *store.Tx, b *store.Base) error {
		id, err := find(b)
		if err != nil {
			return err
		}
		stored, found := b.Rule(id)
		if !found {
			return fault.New(&UnknownError{What: "rule", Name: strconv.FormatInt(id, 10)}, "no rule has the id %d", id)
		}
		r = namedRule(snapshot.OnFile{Base: b}, stored)
		return nil
	})
	return r, err
}
