package query

// The models at the top: M(F) and the maximal ones.

import (
	"context"

	"github.com/kbase/kbase/internal/artifact"
)

// Having keeps the models that have all of the attributes.
func Having(attributes ...string) Option { return func(s *settings) { s.having = attributes } }

// Lacking keeps the models that have none of the attributes.
func Lacking(attributes ...string) Option { return func(s *settings) { s.lacking = attributes } }

// condition returns what the call's models must have and lack.
func (s *session) condition() artifact.Condition {
	return artifact.Condition{Having: s.set(s.having...), Lacking: s.set(s.lacking...)}
}

// Irreducible returns M(F): the models, other than the set of all attributes, that are
// no intersection of larger ones (3.6). It takes [Offset] and [Limit]. Rules that are not Horn are
// an [ErrNotHorn], unless [Horn] leaves them out.
func (kb *KB) Irreducible(ctx context.Context, options ...Option) (*List[[]string], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn"), func(s *session) *List[[]string] {
		m := s.SomeIrreducible(s.searchLimit())
		return s.listOf(m.Len(), m.Intent)
	})
}

// CountIrreducible returns how many sets [KB.Irreducible] would. With [NoCache] it
// keeps no more of them than the algorithm needs. It takes the options of
// [KB.Irreducible], and fails like that.
func (kb *KB) CountIrreducible(ctx context.Context, options ...Option) (int64, error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn"), func(s *session) int64 { return s.capped(s.CountIrreducible(s.pageEnd())) })
}

// Maximal returns the maximal models other than the set of all attributes. It
// takes [Having], [Lacking], [Offset] and [Limit]; lacking one attribute e, they are max(F, e).
//
// An unknown name in [Having] or [Lacking] is an [*UnknownError]. Rules that are not
// Horn are an [ErrNotHorn], unless [Horn] leaves them out.
func (kb *KB) Maximal(ctx context.Context, options ...Option) (*List[[]string], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn Having Lacking"), func(s *session) *List[[]string] {
		return s.setList(s.Maximal(s.condition(), s.searchLimit()))
	})
}

// CountMaximal returns how many sets [KB.Maximal] would. From rules it keeps none. It
// takes the options of [KB.Maximal], and fails like that.
func (kb *KB) CountMaximal(ctx context.Context, options ...Option) (int64, error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn Having Lacking"), func(s *session) int64 { return s.capped(s.CountMaximal(s.condition(), s.pageEnd())) })
}
