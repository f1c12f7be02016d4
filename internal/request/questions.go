package request

import (
	"context"
	"slices"

	"github.com/kbase/kbase/query"
)

// An Assumption restricts open questions or a diagram to the things that satisfy it.
type Assumption struct {
	Assume string `json:"assume,omitempty" about:"Add this set, which may have not, to every premise, and leave out the attributes that it decides."`
}

// Options appends the request to the options of a call on kb, which also say how to read the set.
func (r Assumption) Options(ctx context.Context, kb *query.KB, options ...query.Option) ([]query.Option, error) {
	if r.Assume == "" {
		return options, nil
	}
	assumed, err := kb.ParseLiterals(ctx, r.Assume, options...)
	return append(slices.Clip(options), query.Assuming(assumed...)), err
}

// A Scope says which open questions are asked.
type Scope struct {
	Signed bool `json:"signed,omitempty" about:"Also ask a -> not b and not a -> b."`
	Assumption
}

// Options is like [Assumption.Options]. The questions mention one of about, unless that is empty.
func (r Scope) Options(ctx context.Context, kb *query.KB, about []string, options ...query.Option) ([]query.Option, error) {
	return r.Assumption.Options(ctx, kb, append(slices.Clip(options), query.About(about...), When(r.Signed, query.Signed()))...)
}

// A Diagram says which attributes to draw.
type Diagram struct {
	Above string `json:"above,omitempty" about:"Keep what this attribute or set implies."`
	Below string `json:"below,omitempty" about:"Keep what implies this attribute or set."`
	Assumption
}

// ReadableBoxes is the size beyond which a diagram says how to narrow it.
const ReadableBoxes = 120

// Get returns the diagram of some attributes, or for none of all.
func (r Diagram) Get(ctx context.Context, kb *query.KB, among []string, options ...query.Option) (*query.Diagram, error) {
	above, err := kb.ParseSet(ctx, r.Above, options...)
	if err != nil {
		return nil, err
	}
	below, err := kb.ParseSet(ctx, r.Below, options...)
	if err != nil {
		return nil, err
	}
	options, err = r.Options(ctx, kb, options...)
	if err != nil {
		return nil, err
	}
	return kb.Diagram(ctx, append(options, query.About(among...), query.Above(above...), query.Below(below...))...)
}
