package request

import (
	"context"
	"time"

	"github.com/kbase/kbase/query"
)

// A Closure is a [query.Closure] that says why, if its set is impossible.
type Closure struct {
	query.Closure
	Why *query.Explanation `json:"why,omitempty" about:"Of an impossible set, the proof, unless that takes seconds to find."`
}

// proofTime bounds the search for a proof that nobody has asked for, which can take far
// longer than the answer.
const proofTime = 3 * time.Second

// Close returns the closure of some traits.
func Close(ctx context.Context, kb *query.KB, traits query.Traits, options ...query.Option) (Closure, error) {
	closure, err := kb.ClosureOf(ctx, traits, options...)
	if err != nil || closure.Consistent {
		return Closure{Closure: closure}, err
	}
	ctx, cancel := context.WithTimeout(ctx, proofTime)
	defer cancel()
	why, err := kb.Why(ctx, query.Rule{Premise: traits.Has, PremiseNot: traits.Lacks, Constraint: true}, options...)
	if err != nil || why.Argument == nil || why.Revision != closure.Revision {
		return Closure{Closure: closure}, nil
	}
	return Closure{closure, &why}, nil
}
