package query

// What an edit would change in meaning, for DryRun and ReportEffect.

import (
	"errors"
	"io/fs"

	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/store"
)

// comparer reads both sides of an edit. What it returns compares them, and needs no
// transaction.
func (tx *Tx) comparer(e store.Edit) func() (*Difference, error) {
	before, after := snapshot.BothSides(e)
	origins := e.After.Origins(before.Width())
	return func() (*Difference, error) { return difference(tx.ctx, tx.settings, before, after, origins) }
}

// findEffect fills in the effect of a reviewed edit, if that is wanted.
func (tx *Tx) findEffect(e store.Edit) error {
	if !tx.reportEffect {
		return nil
	}
	r := tx.reviewOf(e)
	if r.effect == nil {
		compare := tx.comparer(e)
		err := tx.search(func() (err error) {
			r.effect, err = compare()
			return err
		})
		if err != nil {
			return err
		}
	}
	tx.change.Effect = r.effect
	return nil
}

// runDry makes an edit in memory, and compares the outcome with the original.
func (tx *Tx) runDry(edit func(*Tx) error) (Change, error) {
	view := func(turn func(*store.Tx) error) error {
		began := false
		err := tx.kb.db.data.View(tx.ctx, func(file *store.Tx) error {
			began = true
			return turn(file)
		})
		if !began && errors.Is(err, fs.ErrNotExist) {
			return tx.kb.db.data.File.ViewEmpty(tx.ctx, turn)
		}
		return err
	}
	var compare func() (*Difference, error)
	err := tx.inTurns(view, edit, func(e store.Edit) error {
		compare = tx.comparer(e)
		return nil
	})
	if err == nil {
		tx.change.Effect, err = compare()
	}
	if err != nil {
		return Change{Conflict: tx.change.Conflict}, err
	}
	return tx.change, nil
}
