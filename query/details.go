package query

import (
	"cmp"
	"context"
	"math"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// A Detail is what is stored of an attribute beside its name.
type Detail struct {
	Attribute   string   `json:"attribute"`
	Aliases     []string `json:"aliases"`
	Description string   `json:"description,omitempty"`
	Dual        string   `json:"dual,omitempty"`
	Fields      []Field  `json:"fields,omitempty"`
}

// Details returns those of every attribute that has an alias, prose or a dual,
// in the order of the attributes. It has only the common errors.
func (kb *KB) Details(ctx context.Context) ([]Detail, error) {
	details := []Detail{}
	err := kb.source.View(ctx, func(_ *store.Tx, b *store.Base) error {
		for _, d := range b.Details() {
			details = append(details, namedDetail(snapshot.OnFile{Base: b}, d))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return details, nil
}

// Attribute returns all that is stored of the attribute with that name or alias. One
// that is not stored is an [*UnknownError].
func (kb *KB) Attribute(ctx context.Context, name string) (Detail, error) {
	return derive(ctx, kb, nil, func(s *session) Detail {
		stored := written.Detail{Attribute: s.set(name)[0], Dual: -1}
		if i, found := slices.BinarySearchFunc(s.Details(), stored, func(x, y written.Detail) int { return int(x.Attribute - y.Attribute) }); found {
			stored = s.Details()[i]
		}
		return namedDetail(s.Names(), stored)
	})
}

func namedDetail(d snapshot.Dictionary, stored written.Detail) Detail {
	detail := Detail{Attribute: d.Names([]int32{stored.Attribute})[0], Aliases: append([]string{}, stored.Aliases...), Description: stored.Note, Fields: slices.Clone(stored.Fields)}
	if stored.Dual >= 0 {
		detail.Dual = d.Names([]int32{stored.Dual})[0]
	}
	return detail
}

// Complete is like [KB.Completions] for the names alone.
//
// Deprecated: Use [KB.Completions], which also says what each name stands for.
func (kb *KB) Complete(ctx context.Context, prefix string, options ...Option) ([]string, error) {
	completions, err := kb.Completions(ctx, prefix, options...)
	return mapped(completions, func(c Completion) string { return c.Name }), err
}

// A Completion is a name that may be typed for an attribute.
type Completion struct {
	Name        string `json:"name"`      // that of the attribute, or an alias
	Attribute   string `json:"attribute"` // what it stands for
	Description string `json:"description,omitempty"`
}

// Completions returns the attributes and aliases that start with prefix, sorted, without
// reading the others. It takes [Offset] and [Limit]. It has only the common errors.
func (kb *KB) Completions(ctx context.Context, prefix string, options ...Option) ([]Completion, error) {
	prefix = norm.NFC.String(prefix)
	s := kb.db.settings.with(kb.taking(options, paging))
	limit, found := cmp.Or(s.pageEnd(), math.MaxInt), []Completion{}
	err := kb.source.View(ctx, func(_ *store.Tx, b *store.Base) error {
		all := slices.AppendSeq(slices.Collect(firstOf(b.AttributesWith(prefix), limit)), firstOf(b.AliasesWith(prefix), limit))
		slices.Sort(all)
		for _, name := range all[:min(len(all), limit)] {
			c := Completion{Name: name, Attribute: name}
			if b.Aliases.Count+b.Descriptions.Count > 0 {
				a := b.Attribute(name)
				c.Attribute, c.Description = b.AttributeName(a), b.Description(a).Note
			}
			found = append(found, c)
		}
		return nil
	})
	return found[min(s.offset, len(found)):], err
}

// CompleteExample is like [KB.Completions] for the names and aliases of examples or objects.
func (kb *KB) CompleteExample(ctx context.Context, prefix string, options ...Option) ([]string, error) {
	prefix = norm.NFC.String(prefix)
	s := kb.db.settings.with(kb.taking(options, paging))
	limit, found := cmp.Or(s.pageEnd(), math.MaxInt), []string{}
	err := kb.source.View(ctx, func(_ *store.Tx, b *store.Base) error {
		found = slices.AppendSeq(found, firstOf(b.ExamplesWith(prefix), limit))
		found = slices.AppendSeq(found, firstOf(b.ExampleAliasesWith(prefix), limit))
		found = slices.AppendSeq(found, firstOf(b.ObjectsWith(prefix), limit))
		slices.Sort(found)
		found = found[:min(len(found), limit)]
		return nil
	})
	return found[min(s.offset, len(found)):], err
}
