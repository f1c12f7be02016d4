package query

import (
	"context"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/fault"
)

// NonImplications returns the stored non-implications, in the order of their ids. Each
// refutes rules as an example would that has its premise and lacks its conclusion. It takes
// [Search], [Offset] and [Limit]. A search that cannot be read is an [ErrInvalid].
func (kb *KB) NonImplications(ctx context.Context, options ...Option) (*RuleList, error) {
	return derive(ctx, kb, kb.taking(options, paging+"Search"), func(s *session) *RuleList {
		return s.storedList(s.NonImplications(), engine.Universe(s.NonImplications().Len()))
	})
}

// witnessTitle names an example or a non-implication for a message.
func witnessTitle(name string, isNonImplication bool) string {
	if isNonImplication {
		return "the non-implication " + fault.Quote(name)
	}
	return "the example " + fault.Quote(name)
}
