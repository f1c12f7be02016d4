package request

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/kbase/kbase/query"
)

// A Filter picks among the rules of a basis.
type Filter struct {
	MinSupport Support `json:"minSupport,omitzero" about:"Keep the rules whose premise at least this many objects have, or this share of all, such as 5%."`
	MaxPremise *int    `json:"maxPremise,omitempty" about:"Keep the rules with at most this many attributes in their premise."`
}

// Options appends the filter to the options of a call on kb.
func (f Filter) Options(ctx context.Context, kb *query.KB, options ...query.Option) ([]query.Option, error) {
	if f.MaxPremise != nil {
		options = append(options, query.MaxPremise(*f.MaxPremise))
	}
	support, err := f.MinSupport.Option(ctx, kb)
	return append(options, support), err
}

// SaveBasis stores a list that is the named basis of kb.
func (d Destination) SaveBasis(ctx context.Context, db *query.DB, kb *query.KB, basis query.Basis, list *query.RuleList, options ...query.Option) (query.Change, error) {
	message := fmt.Sprintf("basis %s of %s", basis, spelled(kb.Name()))
	return d.Fill(Outlasting(ctx, list), db, message, func(tx *query.Tx) error { return tx.AddList(list) }, options...)
}

// SaveReduction stores what the named operation, clarify or reduce, made of kb.
func (d Destination) SaveReduction(ctx context.Context, db *query.DB, kb *query.KB, operation string, r *query.Reduction, options ...query.Option) (query.Change, error) {
	return d.Fill(ctx, db, operation+" "+spelled(kb.Name()), func(tx *query.Tx) error { return tx.AddReduction(r) }, options...)
}

// Outlasting returns the context in which to go on with a basis. If a deadline ended
// the search for an optimum, the list is its answer, and the deadline holds no further.
func Outlasting(ctx context.Context, list *query.RuleList) context.Context {
	if list.Optimality != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return context.WithoutCancel(ctx)
	}
	return ctx
}

// A Lattice says which closed sets to draw.
type Lattice struct {
	MinSupport Support `json:"minSupport,omitzero" about:"Keep the sets that at least this many objects have, or this share of all, such as 5%."`
	Fit        bool    `json:"fit,omitempty" about:"On a context, raise minSupport as far as the limit demands."`
	Steps      int     `json:"steps,omitempty" about:"How many covers away is near; 1 by default."`
	Upward     bool    `json:"upward,omitempty" about:"Draw larger sets above smaller ones."`
	Around     *string `json:"around,omitempty" about:"Keep the closure of this set, in the rule syntax, and what lies near it."`
}

// Options appends the request to the options of a call on kb, which also say how to
// read the set.
func (r Lattice) Options(ctx context.Context, kb *query.KB, options ...query.Option) ([]query.Option, error) {
	if r.Around != nil {
		set, err := kb.ParseSet(ctx, *r.Around, options...)
		if err != nil {
			return nil, err
		}
		options = append(options, query.Around(set, r.Steps))
	}
	support, err := r.MinSupport.Option(ctx, kb)
	return append(options, support, When(r.Fit, query.Fit()), When(r.Upward, query.Upward())), err
}

// Associations bounds association rules.
type Associations struct {
	MinSupport    *Support `json:"minSupport,omitempty" about:"Keep the rules that this many objects bear out, or this share of all; 10% by default."`
	MinConfidence *Share   `json:"minConfidence,omitempty" about:"Keep the rules that hold for this share of the objects with their premise; 80% by default."`
}

// WithDefaults returns the request with a value in each field.
func (r Associations) WithDefaults() Associations {
	r.MinSupport = cmp.Or(r.MinSupport, &Support{share: Share{"10%", big.NewRat(1, 10)}})
	r.MinConfidence = cmp.Or(r.MinConfidence, &Share{"80%", big.NewRat(8, 10)})
	return r
}

// Run returns the rules, and the least support in objects.
func (r Associations) Run(ctx context.Context, kb *query.KB, options ...query.Option) (list *query.List[query.Association], objects int, err error) {
	r = r.WithDefaults()
	objects, err = r.MinSupport.Objects(ctx, kb)
	if err != nil {
		return nil, 0, err
	}
	objects = max(objects, 1)
	confidence, _ := r.MinConfidence.value.Float64()
	list, err = kb.Associations(ctx, objects, confidence, options...)
	return list, objects, err
}

// An Approximation says how closely sampled rules must give a context's closures.
type Approximation struct {
	Epsilon *float64 `json:"epsilon,omitempty" about:"The share of sets that may be closed wrongly; 0.1 by default."`
	Delta   *float64 `json:"delta,omitempty" about:"The probability of missing that bound; 0.05 by default."`
	Seed    *uint64  `json:"seed,omitempty" about:"The same number gives the same rules; 1 by default."`
}

// WithDefaults returns the request with a value in each field.
func (r Approximation) WithDefaults() Approximation {
	return Approximation{cmp.Or(r.Epsilon, new(0.1)), cmp.Or(r.Delta, new(0.05)), cmp.Or(r.Seed, new(uint64(1)))}
}

// Run samples the rules.
func (r Approximation) Run(ctx context.Context, kb *query.KB, options ...query.Option) (*query.RuleList, error) {
	r = r.WithDefaults()
	return kb.Approximate(ctx, *r.Epsilon, *r.Delta, *r.Seed, options...)
}

// SaveApproximation stores a list that r sampled from kb.
func (d Destination) SaveApproximation(ctx context.Context, db *query.DB, kb *query.KB, r Approximation, list *query.RuleList, options ...query.Option) (query.Change, error) {
	r = r.WithDefaults()
	message := fmt.Sprintf("approximation of %s, epsilon %v, delta %v, seed %d", spelled(kb.Name()), *r.Epsilon, *r.Delta, *r.Seed)
	return d.Fill(ctx, db, message, func(tx *query.Tx) error { return tx.AddList(list) }, options...)
}
