package query

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/engine/bases"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
)

// A Basis names a set of rules that is derived from a knowledge base.
type Basis string

// The bases with few rules.
const (
	BasisGD           Basis = "gd"           // Guigues-Duquenne: the fewest rules, canonical (3.2)
	BasisMinimum      Basis = "minimum"      // as few rules, each as short as it can be (Expansion 11)
	BasisNonredundant Basis = "nonredundant" // stored rules of which none follows from the others (2.2)
)

// The bases that close any set in one pass.
const (
	BasisDirect Basis = "direct" // Σ_cd, one rule a stem (3.3)
	BasisPrime  Basis = "prime"  // the prime implicates, one conclusion a rule (3.4)
	BasisD      Basis = "d"      // the ordered direct D-basis, in firing order (4.3)
)

// The bases with few symbols, and those of special closure systems. One that
// does not exist is refused with [ErrInvalid] and the reason.
const (
	BasisK Basis = "k" // Σ_GD without what single attributes give (4.1.1)

	// BasisOptimum has the fewest symbols (3.2). That can take exponential time, so
	// at the context's deadline the answer is the best found; see [Optimality].
	BasisOptimum Basis = "optimum"

	BasisAcyclic  Basis = "acyclic"  // the one nonredundant base of prime implicates of an acyclic operator (3.5.1)
	BasisCritical Basis = "critical" // the critical circuits of a convex geometry, which need not be a base (4.1.5)

	// These have the new attributes m1, m2, …, one for each set of [KB.Irreducible].
	BasisJNW      Basis = "jnw"      // of a meet-distributive lattice, on the new attributes alone (4.1.6)
	BasisExtended Basis = "extended" // two rules for each old attribute (3.6.3.2)
)

// Optimality says how near a whole basis is to the fewest symbols.
type Optimality struct {
	Proven     bool `json:"proven"`     // no basis is smaller
	LowerBound int  `json:"lowerBound"` // no basis has a smaller [Measures.Size]
}

// Bases returns the bases that [KB.Basis] knows, the commonest first.
func Bases() []Basis {
	all := make([]Basis, len(artifact.Bases))
	for i, b := range artifact.Bases {
		all[i] = Basis(b.Name)
	}
	return all
}

// About describes the basis in one line.
func (b Basis) About() string {
	if known := artifact.BasisNamed(string(b)); known != nil {
		return known.About
	}
	return ""
}

// basis returns how b is had, if the call's options suit it.
func (s *session) basis(b Basis) *artifact.Basis {
	known := artifact.BasisNamed(string(b))
	if known == nil {
		s.Fail(fault.Invalid("unknown basis %q; choose among %v", b, Bases()))
	}
	if s.minSupport > 0 {
		s.Objects("a minimum support")
		if known.OnModels {
			s.Fail(fault.Invalid("basis %s has attributes of its own, so its rules have no support", b))
		}
	}
	return known
}

// filter returns the call's filter, for a search that may stop after limit rules.
func (s *session) filter(limit int) bases.Filter {
	return bases.Filter{MinSupport: max(s.minSupport, 0), MaxPremise: max(s.maxPremise, -1), Limit: limit}
}

// Basis returns a basis of the knowledge base; on a context, with each rule's
// support. It takes [MinSupport], [MaxPremise], [Offset] and [Limit], which prune the search
// where that is sound. Only a whole basis is cached.
//
// An unknown basis, or [MinSupport] on rules, is an [ErrInvalid]. Rules that are not
// Horn are an [ErrNotHorn], unless [Horn] leaves them out.
func (kb *KB) Basis(ctx context.Context, b Basis, options ...Option) (*RuleList, error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn MinSupport MaxPremise"), func(s *session) *RuleList {
		switch basis := s.basis(b); {
		case basis.OnModels:
			return s.listOnModels(basis)
		case b != BasisOptimum:
			return s.ruleList(basis.Rules(s.Deriver, s.filter(s.searchLimit())))
		}
		best := s.BestBasis()
		list := s.ruleList(s.Filtered(best.Base, s.filter(0)))
		list.Optimality = &Optimality{best.Proven(), best.Lower}
		return list
	})
}

// CountBasis returns how many rules [KB.Basis] would. With [NoCache] it keeps no more
// of them than the algorithm needs. It takes the options of [KB.Basis], and fails like
// that.
func (kb *KB) CountBasis(ctx context.Context, b Basis, options ...Option) (int64, error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn MinSupport MaxPremise"), func(s *session) int64 {
		basis := s.basis(b)
		if b == BasisOptimum {
			return s.capped(int64(s.Filtered(s.BestBasis().Base, s.filter(0)).Len()))
		}
		return s.capped(basis.Count(s.Deriver, s.filter(s.pageEnd())))
	})
}

// listOnModels lists a basis that has an attribute for each member of M(F).
func (s *session) listOnModels(b *artifact.Basis) *RuleList {
	rules, table := b.Rules(s.Deriver, s.filter(0)), new(names.Table)
	if b.KeepsAttributes {
		table = names.Of(s.Names().All()...)
	}
	for _, name := range modelNames(table, rules.Attributes()-table.Len()) {
		table.Add([]byte(name))
	}
	return s.pageOfRules(derivedList(table, rules, nil))
}

// modelNames returns m1, m2, …, or mm1, mm2, … and so on if one of those is taken.
func modelNames(taken *names.Table, count int) []string {
	list := make([]string, count)
	for prefix := "m"; ; prefix += "m" {
		for i := range list {
			list[i] = fmt.Sprint(prefix, i+1)
		}
		if !slices.ContainsFunc(list, func(name string) bool { return taken.Lookup(name) >= 0 }) {
			return list
		}
	}
}
