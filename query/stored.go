package query

import (
	"context"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

// Attributes returns the attributes in the order in which they were first met. It has
// only the common errors.
func (kb *KB) Attributes(ctx context.Context) ([]string, error) {
	return derive(ctx, kb, nil, func(s *session) []string { return s.Names().All() })
}

// Rules returns the stored rules, in the order of their ids. A context has none. It
// takes [Search], [Offset], [Limit] and [Horn]. A search that cannot be read is an
// [ErrInvalid].
func (kb *KB) Rules(ctx context.Context, options ...Option) (*RuleList, error) {
	return derive(ctx, kb, kb.taking(options, paging+"Search Horn"), func(s *session) *RuleList {
		return s.storedList(s.Counting().Rules, engine.Universe(s.Counting().Len()))
	})
}

// RedundantRules is like [KB.Rules] for the rules that each follow from all the
// others. Any one of them can go; for a set that can, see [BasisNonredundant].
func (kb *KB) RedundantRules(ctx context.Context, options ...Option) (*RuleList, error) {
	return derive(ctx, kb, kb.taking(options, paging+"Search Horn"), func(s *session) *RuleList {
		return s.storedList(s.Counting().Rules, s.RedundantRules())
	})
}

// storedList returns a page of the stored rules at the given positions.
func (s *session) storedList(stored *written.Rules, positions []int32) *RuleList {
	for _, w := range s.searchWords() {
		positions = slices.DeleteFunc(positions, func(i int32) bool {
			r := stored.At(int(i))
			named := func(l logic.Literal) bool { return w.names(l.Attribute()) }
			return !slices.ContainsFunc(r.Premise.Literals, named) && !slices.ContainsFunc(r.Conclusion.Literals, named) && !w.inProse(r.Prose) && !w.In(r.Label)
		})
	}
	table := s.Names()
	page := pageOf(s, positions, func(position int32) Rule { return namedRule(table, stored.At(int(position))) })
	return &RuleList{List: *page, rules: stored, picks: positions}
}

// Objects returns the objects of a context, in the order in which they were added.
// Rules have none. It takes [Search], [Offset] and [Limit]. A search that cannot be
// read is an [ErrInvalid].
func (kb *KB) Objects(ctx context.Context, options ...Option) (*List[Object], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Search"), func(s *session) *List[Object] {
		if s.Examples.Rows() == nil {
			return newList[Object](s, 0, nil)
		}
		table, objects, rows := s.Names(), s.Examples.Names(), s.Examples.Rows()
		positions, row := engine.Universe(rows.Len()), engine.Set{}
		for _, w := range s.searchWords() {
			positions = slices.DeleteFunc(positions, func(i int32) bool {
				row = rows.AppendIntent(row[:0], int(i))
				return !slices.ContainsFunc(row, func(a int32) bool { return words.Has(w.attributes, a) }) && !w.In(objects.Name(i))
			})
		}
		return pageOf(s, positions, func(i int32) Object { return Object{objects.Name(i), table.Names(rows.Intent(int(i)))} })
	})
}

// pageOf lists the call's page of the stored items at some positions, which it keeps.
func pageOf[T any](s *session, positions []int32, at func(position int32) T) *List[T] {
	return newList(s, len(positions), func(i int) T { return at(positions[i]) })
}

// A searchWord is a word to look for, with the attributes whose names, aliases or titles have it.
type searchWord struct {
	names.Word
	attributes []uint64
}

func (w searchWord) names(a int32) bool { return words.Has(w.attributes, a) }

func (w searchWord) inProse(p written.Prose) bool {
	return w.In(p.Note) || slices.ContainsFunc(p.Fields, func(f Field) bool { return w.In(f.Value) })
}

func (s *session) searchWords() (found []searchWord) {
	search, err := names.ParseSearch(s.search)
	if err != nil {
		s.Fail(fault.Invalid("%w", err))
	}
	for _, word := range search {
		w, table := searchWord{word, make([]uint64, words.For(s.Width()))}, s.Names()
		for a := range int32(table.Len()) {
			if w.In(table.Name(a)) {
				words.Put(w.attributes, a)
			}
		}
		for alias, a := range table.Aliases() {
			if w.In(alias) {
				words.Put(w.attributes, a)
			}
		}
		for _, d := range s.Details() {
			if title, _ := d.Field("title"); title != "" && w.In(title) {
				words.Put(w.attributes, d.Attribute)
			}
		}
		found = append(found, w)
	}
	return found
}
