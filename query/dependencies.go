package query

import (
	"context"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/engine/dependencies"
	"github.com/kbase/kbase/internal/fault"
)

// needDependencies stops the session if its rules cannot be those of a table.
func (s *session) needDependencies() {
	s.NeedHorn()
	if n := s.Header.Constraints; n > 0 && s.Theory.Rules().Horn().Constrained() {
		s.Fail(fault.Invalid("%s has %s, and no functional dependency concludes false", s.Title(), fault.Counted(n, "constraint")))
	}
}

// Armstrong returns a table whose functional dependencies are exactly the rules
// that follow (3.6.2.2). It has one record more than [KB.Irreducible] has sets. It
// takes [Offset] and [Limit], and refuses constraints with [ErrInvalid].
//
// Rules that are not Horn are an [ErrNotHorn], unless [Horn] leaves them out.
func (kb *KB) Armstrong(ctx context.Context, options ...Option) (*List[[]int], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn"), func(s *session) *List[[]int] {
		s.needDependencies()
		irreducible := artifact.Irreducible.Get(s.Deriver)
		return newList(s, irreducible.Len()+1, func(i int) []int { return dependencies.Armstrong(irreducible, i) })
	})
}

// A NormalForm is a degree of freedom from redundancy in a table.
type NormalForm string

// The normal forms, each of which includes those before it.
const (
	Form1NF  NormalForm = "1NF"  // every table
	Form2NF  NormalForm = "2NF"  // a proper part of a key gives only attributes that are in some key
	Form3NF  NormalForm = "3NF"  // so does every set that contains no key
	FormBCNF NormalForm = "BCNF" // Boyce-Codd: a set that contains no key gives nothing
)

// A Normalization judges the table that has all attributes, and splits it.
type Normalization struct {
	Revision int64      `json:"revision"`
	Form     NormalForm `json:"form"`             // the highest that it has
	Breach   *Rule      `json:"breach,omitempty"` // a dependency that breaks the next form
	Key      []string   `json:"key,omitempty"`    // in 1NF, a key of which the premise of Breach is a part

	Decompositions []Decomposition `json:"decompositions"`
}

// A Decomposition is a set of tables whose join is exactly the original table.
type Decomposition struct {
	Form   NormalForm `json:"form"` // that each table has at least
	Tables []Table    `json:"tables"`
	Lost   []Rule     `json:"lost"` // see [KB.Normalize]
}

// A Table is a part of a [Decomposition].
type Table struct {
	Attributes []string `json:"attributes"`
	Key        []string `json:"key"` // one of its minimal keys
}

// Normalize reads the rules as functional dependencies, and finds the highest
// normal form. If to is [Form3NF] it adds a decomposition into that form, and if
// [FormBCNF] one into each. It refuses constraints with [ErrInvalid].
//
// A decomposition lists as lost the stored rules that only a join of its tables can
// enforce, each with just the conclusions at fault. A context stores no rules, so there
// they are those of [BasisMinimum].
//
// It takes [Horn], without which rules that are not Horn are an [ErrNotHorn].
func (kb *KB) Normalize(ctx context.Context, to NormalForm, options ...Option) (Normalization, error) {
	if to != Form1NF && to != Form3NF && to != FormBCNF {
		return Normalization{}, fault.Invalid("cannot normalize to %q; choose 3NF or BCNF, or 1NF for no decomposition", to)
	}
	return derive(ctx, kb, kb.taking(options, "Horn"), func(s *session) Normalization {
		s.needDependencies()
		b := artifact.Minimum.Get(s.Deriver)
		verdict := dependencies.Highest(s.Job, b)
		n := Normalization{Revision: s.Header.Revision, Form: NormalForm(verdict.Form.String()), Decompositions: []Decomposition{}}
		if n.Form != FormBCNF {
			n.Breach = new(named(s.Names(), verdict.Breach))
		}
		if n.Form == Form1NF {
			n.Key = s.Names().Names(verdict.Key)
		}
		if to == Form1NF {
			return n
		}
		tables := dependencies.Synthesize(s.Job, b, func() *engine.Base { return artifact.GD.Get(s.Deriver) })
		n.Decompositions = append(n.Decompositions, s.decomposition(Form3NF, tables, engine.NewBase(0)))
		if to == FormBCNF {
			tables = dependencies.BoyceCodd(s.Job, b, tables)
			written := s.Theory.Rules().Horn()
			if written.Len() == 0 {
				written = b
			}
			n.Decompositions = append(n.Decompositions, s.decomposition(FormBCNF, tables, dependencies.Lost(s.Job, written, tables)))
		}
		return n
	})
}

func (s *session) decomposition(form NormalForm, tables []dependencies.Table, lost *engine.Base) Decomposition {
	d := Decomposition{form, make([]Table, len(tables)), make([]Rule, lost.Len())}
	for i, t := range tables {
		d.Tables[i] = Table{s.Names().Names(t.Attributes), s.Names().Names(t.Key)}
	}
	for i, r := range lost.All() {
		d.Lost[i] = named(s.Names(), r)
	}
	return d
}
