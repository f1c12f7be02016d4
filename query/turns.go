package query

import (
	"cmp"
	"errors"
	"time"

	"github.com/kbase/kbase/store"
)

// An edit is made and reviewed in one turn at the file, unless the review has to search
// for long. Then the turn ends with nothing stored, the search goes on, and a later turn
// repeats the calls that were made on the Tx. The caller's function, which may have other
// effects, runs once. If the revision still stands, so does what the search found.

// patience returns how long others may be kept waiting for a search. It is more for an
// edit that is dear to repeat, and for one that others keep overtaking.
var patience = func(spent time.Duration, turn int) time.Duration {
	return min(max(500*time.Millisecond<<min(turn, 3), 2*spent), 4*time.Second)
}

// mostRepeated bounds the calls that a Tx keeps in memory to repeat them.
const mostRepeated = 100_000

var errStillSearching = errors.New("the search goes on after the turn")

// inOneCall makes an edit one call on the Tx, so that a later turn runs all of it again.
// It is for this package's own edits, which have no other effects.
func inOneCall(edit func(*Tx) error) func(*Tx) error {
	return func(tx *Tx) error { return tx.do(func() error { return edit(tx) }) }
}

// inTurns makes the edit in a transaction that take begins, and again in others until its
// review is complete. It calls finish in the last.
func (tx *Tx) inTurns(take func(func(*store.Tx) error) error, edit func(*Tx) error, finish func(store.Edit) error) error {
	for turn := 0; ; turn++ {
		err := take(func(file *store.Tx) error {
			start := time.Now()
			e, err := tx.perform(file, edit)
			if err != nil {
				return err
			}
			tx.deadline = time.Now().Add(patience(time.Since(start), turn))
			if tx.change.Changed {
				err = tx.review(e)
			}
			if err = cmp.Or(err, tx.checkStrict()); err != nil {
				return err
			}
			return finish(e)
		})
		if err != errStillSearching {
			return err
		}
		if err := (<-tx.searching)(); err != nil {
			return err
		}
		calls := tx.calls
		edit = func(tx *Tx) error {
			for _, call := range calls {
				tx.do(call)
			}
			return nil
		}
	}
}

// search calls f, which needs no transaction, and waits for it until the turn must end.
func (tx *Tx) search(f func() error) error {
	if tx.unrepeatable {
		return f()
	}
	outcome := make(chan func() error, 1)
	tx.searching = outcome
	go func() {
		defer func() {
			if p := recover(); p != nil {
				outcome <- func() error { panic(p) }
			}
		}()
		err := f()
		outcome <- func() error { return err }
	}()
	if left := time.Until(tx.deadline); left > 0 {
		select {
		case result := <-outcome:
			return result()
		case <-time.After(left):
		}
	}
	return errStillSearching
}
