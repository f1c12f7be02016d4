package query

import (
	"context"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/engine/bases"
	"github.com/kbase/kbase/internal/engine/lattices"
	"github.com/kbase/kbase/internal/fault"
)

// Quasiclosure returns the least quasiclosed set that contains set (3.1): what
// follows from it by the rules whose premises have a smaller closure.
//
// It takes [Horn] and [RequireConsistent]. An unknown name is an [*UnknownError]. Rules
// that are not Horn are otherwise an [ErrNotHorn], and with RequireConsistent an
// impossible set is an [ErrInconsistent].
func (kb *KB) Quasiclosure(ctx context.Context, set []string, options ...Option) ([]string, error) {
	return derive(ctx, kb, kb.taking(options, "Horn RequireConsistent"), func(s *session) []string {
		s.checkPremise(Rule{Premise: set})
		given := s.set(set...)
		quasiclosure, _ := bases.Quasiclosure(s.Job, artifact.GD.Get(s.Deriver), given)
		return s.Names().Names(quasiclosure)
	})
}

// A Family is a kind of set that [KB.Sets] lists. An inconsistent set counts as
// giving all attributes.
type Family string

// The families.
const (
	FamilyEssential          Family = "essential"           // closures of pseudo-closed sets: the core (3.2)
	FamilyIndependent        Family = "independent"         // no member follows from the others (3.3.1)
	FamilyFree               Family = "free"                // independent and closed (3.3.1)
	FamilyMaximalIndependent Family = "maximal-independent" // the facets (3.3.2)
)

// Sets returns a family of sets. It takes [Offset] and [Limit]. An unknown family is an
// [ErrInvalid]. Rules that are not Horn are an [ErrNotHorn], unless [Horn] leaves them
// out.
func (kb *KB) Sets(ctx context.Context, family Family, options ...Option) (*List[[]string], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn"), func(s *session) *List[[]string] {
		var sets []engine.Set
		switch family {
		case FamilyEssential:
			return s.setList(lattices.Essential(s.Job, artifact.GD.Get(s.Deriver)))
		case FamilyMaximalIndependent:
			sets = lattices.Facets(s.Job, s.Width(), s.Circuits(0), s.searchLimit())
		case FamilyIndependent, FamilyFree:
			for set := range lattices.Independent(s.Job, s.Theory.Operator(), family == FamilyFree) {
				if sets = append(sets, set); len(sets) == s.searchLimit() {
					break
				}
			}
		default:
			s.Fail(fault.Invalid("unknown family of sets %s", fault.Quote(string(family))))
		}
		s.Computed = true
		return s.setList(sets)
	})
}

// A Circuit is a minimal set that is not independent. Its roots are the members
// that follow from the others.
type Circuit struct {
	Attributes []string `json:"attributes"`
	Roots      []string `json:"roots"`
}

// Circuits returns the circuits (Expansion 5). It takes [Offset] and [Limit]. Rules that are not
// Horn are an [ErrNotHorn], unless [Horn] leaves them out.
func (kb *KB) Circuits(ctx context.Context, options ...Option) (*List[Circuit], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn"), func(s *session) *List[Circuit] {
		circuits, table := s.Circuits(s.searchLimit()), s.Names()
		return newList(s, len(circuits), func(i int) Circuit {
			return Circuit{table.Names(circuits[i].Set), table.Names(circuits[i].Roots)}
		})
	})
}

// StrongStems returns the rules that Σ_GD and Σ_cd share: their premises are the
// minimal sets that are no models (Expansion 6). It takes [Offset] and [Limit]. Rules that are not
// Horn are an [ErrNotHorn], unless [Horn] leaves them out.
func (kb *KB) StrongStems(ctx context.Context, options ...Option) (*RuleList, error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn"), func(s *session) *RuleList {
		s.Computed = true
		return s.ruleList(lattices.StrongStems(s.Job, s.Theory.Operator(), artifact.GD.Get(s.Deriver)))
	})
}

// ClosureMinimalStems returns, as rules, the stems of each attribute whose closures are
// minimal among those of its stems (3.3). It takes [Offset] and [Limit]. Rules that are not Horn are
// an [ErrNotHorn], unless [Horn] leaves them out.
func (kb *KB) ClosureMinimalStems(ctx context.Context, options ...Option) (*RuleList, error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn"), func(s *session) *RuleList {
		s.Computed = true
		return s.ruleList(lattices.ClosureMinimalStems(s.Job, s.Theory.Operator(), artifact.Direct.Get(s.Deriver)))
	})
}

// An Arc is a pair of attributes in a relation.
type Arc struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// ImplicationGraph returns an arc from each premise of a prime implicate to its
// conclusion (3.5). It takes [Offset] and [Limit]. Rules that are not Horn are an [ErrNotHorn],
// unless [Horn] leaves them out.
func (kb *KB) ImplicationGraph(ctx context.Context, options ...Option) (*List[Arc], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn"), func(s *session) *List[Arc] {
		return s.arcs(lattices.Graph(s.Job, artifact.Direct.Get(s.Deriver)))
	})
}

// DRelation returns an arc from p to q if q is in a minimal join cover of p (Expansion
// 18), among the attributes that [KB.Reduce] keeps. It takes [Offset] and [Limit]. Rules that are
// not Horn are an [ErrNotHorn], unless [Horn] leaves them out.
func (kb *KB) DRelation(ctx context.Context, options ...Option) (*List[Arc], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn"), func(s *session) *List[Arc] {
		return s.arcs(lattices.DRelation(s.Job, artifact.Irreducible.Get(s.Deriver)))
	})
}

func (s *session) arcs(heads []engine.Set) *List[Arc] {
	var pairs [][2]int32
	for from, set := range heads {
		for _, to := range set {
			pairs = append(pairs, [2]int32{int32(from), to})
		}
	}
	s.Computed = true
	table := s.Names()
	return newList(s, len(pairs), func(i int) Arc { return Arc{table.Name(pairs[i][0]), table.Name(pairs[i][1])} })
}

// An ArrowRow is an object of a context, or a member of M(F) of rules, with the
// attributes that it lacks and has an arrow to. In Ganter and Wille's notation
// for contexts, Up is ↙ and Down is ↗.
type ArrowRow struct {
	Object     string   `json:"object,omitempty"`
	Attributes []string `json:"attributes"`
	Up         []string `json:"up"`   // every larger model has these
	Down       []string `json:"down"` // the row has all that these give, their equivalents aside
}

// Arrows returns the arrow relations (Expansion 12). It takes [Offset] and [Limit]. Rules that are
// not Horn are an [ErrNotHorn], unless [Horn] leaves them out.
func (kb *KB) Arrows(ctx context.Context, options ...Option) (*List[ArrowRow], error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn"), func(s *session) *List[ArrowRow] {
		k := s.Table()
		if k == nil {
			k = artifact.Irreducible.Get(s.Deriver)
		}
		up, down := lattices.Arrows(s.Job, k)
		table, object := s.Names(), func(int32) string { return "" }
		s.Computed = true
		if s.Examples.Rows() != nil {
			object = s.Examples.Names().Name
		}
		return newList(s, k.Len(), func(i int) ArrowRow {
			return ArrowRow{object(int32(i)), table.Names(k.Intent(i)), table.Names(up.Intent(i)), table.Names(down.Intent(i))}
		})
	})
}
