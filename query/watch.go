package query

import (
	"context"
	"iter"
)

// Watch yields the present revision of the knowledge base, and then later ones as
// any process commits them. One that does not exist, yet or any more, is at 0.
//
// It always yields the latest revision, so it skips those that were overtaken before
// it looked, or while the body of the loop ran. If the file is replaced, as by an
// older copy, it yields the revision that is there then, whatever its number.
//
// An edit through this [DB] is noticed at once, and any other within 50 ms. In
// between, Watch holds no lock, and all watchers of a DB together make one system
// call every 50 ms.
//
// The sequence ends only after an error: that of ctx, [ErrClosed], [ErrInvalid] for
// a bad name, or what [Open] would return for a file that stays unreadable for two
// seconds. It waits out a busy file.
//
// On a source, a save is noticed within about 300 ms. An [ErrSource] does not end the
// sequence: it is yielded whenever the errors change, and the revision once they are gone.
func (kb *KB) Watch(ctx context.Context) iter.Seq2[int64, error] { return kb.source.Watch(ctx) }
