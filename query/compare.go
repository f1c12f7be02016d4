package query

import (
	"context"

	"github.com/kbase/kbase/internal/compare"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// pair reads two knowledge bases whole: at one commit, if they share a database.
func pair(ctx context.Context, kbs ...*KB) (sides [2]*snapshot.Snapshot, err error) {
	for i, kb := range kbs {
		if sides[i] != nil || err != nil {
			continue
		}
		err = kb.db.data.View(ctx, func(tx *store.Tx) error {
			for j, other := range kbs {
				if other.db == kb.db {
					b, err := other.source.Seen(tx)
					if err != nil {
						return err
					}
					sides[j] = snapshot.Whole(b)
				}
			}
			return nil
		})
	}
	return sides, err
}

// An Equivalence says whether the same rules follow from two knowledge bases.
type Equivalence struct {
	Equivalent bool   `json:"equivalent"`
	Rule       *Rule  `json:"rule,omitempty"`    // if not, one that tells them apart
	HoldsIn    string `json:"holdsIn,omitempty"` // the knowledge base that Rule follows from
}

// Equivalent compares the models of two knowledge bases, of any kinds and files.
// An attribute that one lacks counts there as with [AllowUnknown]. Comparing
// rules with a context may have to compute the context's Σ_GD.
//
// It takes only the common options, and has the common errors of either knowledge base.
func (kb *KB) Equivalent(ctx context.Context, other *KB, options ...Option) (Equivalence, error) {
	sides, err := pair(ctx, kb, other)
	if err != nil {
		return Equivalence{}, err
	}
	result := Equivalence{Equivalent: true}
	err = work.Run(ctx, kb.db.settings.with(kb.taking(options, "")).limits, func(job *work.Job) {
		y, x, union := compare.Align(job, sides[1], sides[0], nil)
		if r, side := compare.Distinguish(x, y); side != nil {
			result = Equivalence{Rule: new(namedRule(union, written.Rule{Statement: r})), HoldsIn: side.Header.Name}
		}
	})
	if err != nil {
		return Equivalence{}, err
	}
	return result, nil
}
