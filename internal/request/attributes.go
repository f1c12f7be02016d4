package request

import (
	"cmp"
	"context"
	"slices"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/query"
)

// Attributes are some attributes of a knowledge base.
type Attributes struct {
	Names   []string
	details map[string]query.Detail
}

// FindAttributes returns all attributes in order or, under a search, those that match
// it by name, alias, description or fields, the best match first.
func FindAttributes(ctx context.Context, kb *query.KB, text string) (Attributes, error) {
	search, err := names.ParseSearch(text)
	if err != nil {
		return Attributes{}, fault.Invalid("%w", err)
	}
	all, err := kb.Attributes(ctx)
	if err != nil {
		return Attributes{}, err
	}
	details, err := kb.Details(ctx)
	if err != nil {
		return Attributes{}, err
	}
	found := Attributes{all, map[string]query.Detail{}}
	for _, d := range details {
		found.details[d.Attribute] = d
	}
	if len(search) > 0 {
		found.Names = ranked(search, all, details)
	}
	return found, nil
}

// ranked ranks an attribute by the best of its name and aliases. Those that match only
// with their descriptions come last.
func ranked(search names.Search, all []string, details []query.Detail) []string {
	meant := map[string]string{}
	for _, d := range details {
		for _, alias := range d.Aliases {
			all, meant[alias] = append(all, alias), d.Attribute
		}
	}
	var found names.Table
	for _, name := range search.Ranked(all) {
		found.Add([]byte(cmp.Or(meant[name], name)))
	}
	for _, d := range details {
		values := lines(d.Fields, func(f query.Field) string { return f.Value })
		if search.Matches(slices.Concat([]string{d.Attribute, d.Description}, d.Aliases, values)...) {
			found.Add([]byte(d.Attribute))
		}
	}
	return found.All()
}

// Detail returns what is stored of one attribute, which may be only its name.
func (a Attributes) Detail(name string) query.Detail {
	d := a.details[name]
	d.Attribute = name
	return d
}

// Details returns those of the named attributes that have any.
func (a Attributes) Details(names []string) (details []query.Detail) {
	for _, name := range names {
		if d, has := a.details[name]; has {
			details = append(details, d)
		}
	}
	return details
}
