package query

import (
	"context"

	"github.com/kbase/kbase/engine"
)

// Stems returns the minimal consistent sets that give an attribute without having it
// (3.3). It takes [Offset] and [Limit]. An unknown name is an [*UnknownError]. Rules that are not
// Horn are an [ErrNotHorn], unless [Horn] leaves them out.
func (kb *KB) Stems(ctx context.Context, attribute string, options ...Option) (*List[[]string], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn"), func(s *session) *List[[]string] {
		return s.setList(s.Stems(s.set(attribute)[0], s.searchLimit()))
	})
}

// Keys returns the minimal sets that give all attributes (3.3); with constraints, those
// are the minimal inconsistent sets. It takes [Offset] and [Limit]. Rules that are not Horn are an
// [ErrNotHorn], unless [Horn] leaves them out.
func (kb *KB) Keys(ctx context.Context, options ...Option) (*List[[]string], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn"), func(s *session) *List[[]string] {
		return s.setList(s.Keys(engine.Universe(s.Width()), s.searchLimit()))
	})
}

// KeysOf is like [KB.Keys] for the minimal sets with the closure of set. An unknown
// name is an [*UnknownError]. With [RequireConsistent], an impossible set is an
// [ErrInconsistent].
func (kb *KB) KeysOf(ctx context.Context, set []string, options ...Option) (*List[[]string], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn RequireConsistent"), func(s *session) *List[[]string] {
		s.checkPremise(Rule{Premise: set})
		return s.setList(s.Keys(s.set(set...), s.searchLimit()))
	})
}
