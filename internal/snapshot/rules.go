package snapshot

import (
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// Rules are the stored rules of a knowledge base, in the order of their ids, with all
// that is derived from them for reasoning. The rules and then their duals are the
// sources, as in a [logic.Theory].
type Rules struct {
	*written.Rules
	Duals []logic.Dual

	attributes int
	dualOf     []int32 // by attribute; nil without duals

	// Other forms, each made when first needed.
	horn     atomic.Pointer[hornRules]
	paired   atomic.Pointer[engine.Base]
	onlyHorn atomic.Pointer[Rules]
	clauses  atomic.Pointer[logic.Theory]

	// One solver is kept for good, since it remembers the last choices that it was asked.
	solver  atomic.Pointer[logic.Solver]
	solvers sync.Pool
}

type hornRules struct {
	base    *engine.Base
	origins []int32
}

// ReadRules reads all rules of b.
func ReadRules(b *store.Base) *Rules { return ReadRulesFrom(b, 0) }

// ReadRulesFrom reads the rules of b from an id on.
func ReadRulesFrom(b *store.Base, id int64) *Rules {
	return withDuals(b.Rules(store.From(id)), b.Attributes.Count, b.DualMap())
}

// withDuals finds the dual of each rule whose attributes all have one, unless that
// is the rule itself.
func withDuals(list *written.Rules, attributes int, dualOf []int32) *Rules {
	r := &Rules{Rules: list, attributes: attributes, dualOf: dualOf}
	if dualOf == nil {
		return r
	}
	var own, other []byte
	for position, s := range list.Scan() {
		dual, paired := s.Dual(dualOf)
		if !paired {
			continue
		}
		own, other = store.AppendNormalForm(own[:0], s.Statement), store.AppendNormalForm(other[:0], dual)
		if !slices.Equal(own, other) {
			r.Duals = append(r.Duals, logic.Dual{Statement: dual, Of: int32(position)})
		}
	}
	return r
}

// DualOf returns the dual of each attribute or -1, and nil without any. Do not change it.
func (r *Rules) DualOf() []int32 { return r.dualOf }

// Sources returns the number of rules and duals.
func (r *Rules) Sources() int { return r.Len() + len(r.Duals) }

// Source returns what a rule or dual says, and the position of the rule.
func (r *Rules) Source(source int) (s logic.Statement, rule int32) {
	if source < r.Len() {
		return r.Statement(source), int32(source)
	}
	dual := r.Duals[source-r.Len()]
	return dual.Statement, dual.Of
}

// Said yields what each rule and each dual says, with the position of the rule. Each
// is valid until the next.
func (r *Rules) Said() iter.Seq2[int, logic.Statement] {
	return func(yield func(int, logic.Statement) bool) {
		for position, s := range r.Scan() {
			if !yield(position, s.Statement) {
				return
			}
		}
		for _, d := range r.Duals {
			if !yield(int(d.Of), d.Statement) {
				return
			}
		}
	}
}

// Horn returns what the Horn rules say, however they are spelled, duals included. It
// leaves out each rule that has a clause which is not Horn. It writes groups out in
// pairs, so [Reader.NeedHorn] must come first.
func (r *Rules) Horn() *engine.Base {
	horn, _ := r.Ungrouped()
	if !r.HasGroups() {
		return horn
	}
	return once(&r.paired, func() *engine.Base {
		all := engine.NewBase(r.attributes)
		for _, rule := range horn.All() {
			all.Add(rule)
		}
		for _, s := range r.Said() {
			if s.Group != 0 && s.Horn() {
				pairs, _ := s.Split()
				for _, rule := range pairs {
					all.Add(rule)
				}
			}
		}
		return all
	})
}

// Ungrouped is like [Rules.Horn] without the groups. It also returns the source of each
// rule, or nil if each comes from the stored rule at its own position.
func (r *Rules) Ungrouped() (horn *engine.Base, origins []int32) {
	return r.hornRules().base, r.hornRules().origins
}

// AsHorn returns the rules as Horn rules at the same positions, if each says exactly one
// and none has a dual. The algorithms for Horn rules can then cite stored ones.
func (r *Rules) AsHorn() (*engine.Base, bool) { return r.Horn(), r.hornRules().origins == nil }

func (r *Rules) hornRules() *hornRules {
	return once(&r.horn, func() *hornRules {
		own, origins := r.Rules.Horn(r.attributes)
		if len(r.Duals) == 0 {
			return &hornRules{own, origins}
		}
		if origins == nil {
			origins = engine.Universe(r.Len())
		}
		all := engine.NewBase(r.attributes)
		all.Grow(own.Len(), own.Size())
		for _, rule := range own.All() {
			all.Add(rule)
		}
		for i, d := range r.Duals {
			if d.Group == 0 && d.Horn() {
				horn, _ := d.Split()
				for _, rule := range horn {
					all.Add(rule)
					origins = append(origins, int32(r.Len()+i))
				}
			}
		}
		return &hornRules{all, origins}
	})
}

// withoutChoices returns the rules without those that Horn leaves out.
func (r *Rules) withoutChoices() *Rules {
	return once(&r.onlyHorn, func() *Rules {
		kept := new(written.Rules)
		for _, rule := range r.All() {
			if rule.Horn() {
				kept.Add(rule)
			}
		}
		return withDuals(kept, r.attributes, r.dualOf)
	})
}

// Widened returns the rules on at least that many attributes.
func (r *Rules) Widened(attributes int) *Rules {
	if attributes <= r.attributes {
		return r
	}
	return &Rules{Rules: r.Rules, Duals: r.Duals, attributes: attributes}
}

// Renumbered returns the rules on that many attributes, with each a replaced by numbers[a].
func (r *Rules) Renumbered(numbers []int32, attributes int) *Rules {
	moved := &Rules{Rules: r.Rules.Renumbered(numbers), attributes: attributes}
	for _, d := range r.Duals {
		moved.Duals = append(moved.Duals, logic.Dual{Statement: d.Renumbered(numbers), Of: d.Of})
	}
	return moved
}

// Clauses returns all rules, Horn or not, indexed for a solver.
func (r *Rules) Clauses(job *work.Job) *logic.Theory {
	return once(&r.clauses, func() *logic.Theory { return logic.TheoryOf(job, r.attributes, r.Rules, r.Duals) })
}

// Solve calls ask with a solver, which keeps what it learns for later calls.
func (r *Rules) Solve(job *work.Job, ask func(*logic.Solver)) {
	solver := r.solver.Swap(nil)
	if solver == nil {
		solver, _ = r.solvers.Get().(*logic.Solver)
	}
	if solver == nil {
		solver = r.Clauses(job).Solver(job)
	}
	solver.SetJob(job)
	ask(solver)
	if !r.solver.CompareAndSwap(nil, solver) { // not deferred: one that was stopped is unfit for use
		r.solvers.Put(solver)
	}
}

// once returns the value of p, which it makes if there is none. It takes no lock,
// since a job that is stopped unwinds through it.
func once[T any](p *atomic.Pointer[T], make func() *T) *T {
	if p.Load() == nil {
		p.CompareAndSwap(nil, make())
	}
	return p.Load()
}
