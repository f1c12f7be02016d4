package query

import (
	"context"

	"github.com/kbase/kbase/internal/engine/lattices"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

// A Reduction is a knowledge base with the same lattice as another, on fewer
// attributes and objects. Store it with [Tx.AddReduction].
type Reduction struct {
	Revision   int64      `json:"revision"`
	Attributes Selection  `json:"attributes"`
	Objects    *Selection `json:"objects,omitempty"` // nil on rules

	content format.Document
}

// A Selection says which attributes or objects a [Reduction] keeps.
type Selection struct {
	Kept    []string     `json:"kept"`
	Dropped []Substitute `json:"dropped"`
}

// A Substitute gives the kept attributes that together are equivalent to a dropped
// one, or the kept objects that have in common just what a dropped one has.
type Substitute struct {
	Name   string   `json:"name"`
	Equals []string `json:"equals"`
}

// Clarify keeps the first of equivalent attributes, and of objects with the same
// attributes (Expansion 14). It changes nothing that is stored. It takes [Horn],
// without which rules that are not Horn are an [ErrNotHorn].
func (kb *KB) Clarify(ctx context.Context, options ...Option) (*Reduction, error) {
	return derive(ctx, kb, kb.taking(options, "Horn"), func(s *session) *Reduction { return s.reduction(lattices.Clarify(s.Job, s.Theory.Operator()), false) })
}

// Reduce is like [KB.Clarify], but also drops the attributes and objects that
// several others, or none, stand for. That leaves the standard closure system (4.1.1).
func (kb *KB) Reduce(ctx context.Context, options ...Option) (*Reduction, error) {
	return derive(ctx, kb, kb.taking(options, "Horn"), func(s *session) *Reduction { return s.reduction(lattices.Reduce(s.Job, s.Theory.Operator()), true) })
}

func (s *session) reduction(attributes *lattices.Reduction, irreducibleOnly bool) *Reduction {
	r := &Reduction{Revision: s.Header.Revision, Attributes: selection(s.Names(), attributes)}
	r.content.Attributes = names.Of(r.Attributes.Kept...)
	if s.Examples.Rows() == nil {
		r.content.Rules = written.Of(attributes.Base(s.Theory.Rules().Horn()))
		return r
	}
	objects, rows := lattices.ReduceObjects(s.Job, attributes.Context(s.Job, s.Examples.Rows()), irreducibleOnly)
	r.Objects = new(selection(s.Examples.Names(), objects))
	r.content.Objects, r.content.Rows = names.Of(r.Objects.Kept...), rows
	return r
}

func selection(all *names.Table, r *lattices.Reduction) Selection {
	chosen := Selection{Kept: all.Names(r.Kept), Dropped: []Substitute{}}
	for i, equals := range r.Equals {
		if !r.Kept.Has(int32(i)) {
			chosen.Dropped = append(chosen.Dropped, Substitute{all.Name(int32(i)), all.Names(r.Lift(equals))})
		}
	}
	return chosen
}

// AddReduction adds the attributes of r, with its rules or objects. A knowledge base of
// the other kind is an [ErrInvalid], and an object whose name is taken an [ErrExists].
func (tx *Tx) AddReduction(r *Reduction) error {
	return tx.do(func() error { return tx.load(&r.content) })
}
