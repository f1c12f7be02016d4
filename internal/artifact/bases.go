package artifact

import (
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/bases"
	"github.com/kbase/kbase/internal/engine/incidence"
	"github.com/kbase/kbase/internal/engine/optimum"
	"github.com/kbase/kbase/internal/engine/stems"
	"github.com/kbase/kbase/internal/snapshot"
)

// The bases that other recipes start from.
const (
	GD           Artifact[*engine.Base] = "gd"
	Direct       Artifact[*engine.Base] = "direct"
	D            Artifact[*engine.Base] = "d"
	Minimum      Artifact[*engine.Base] = "minimum"
	Nonredundant Artifact[*engine.Base] = "nonredundant"
	Optimum      Artifact[*engine.Base] = "optimum"
)

// Redundant has the positions of the stored rules that each follow from all the others.
const Redundant Artifact[engine.Set] = "redundant"

// A Basis says how a set of rules with the models of a knowledge base is had.
type Basis struct {
	Name, About string

	// Artifact caches the basis, or what expand makes it from at no cost.
	Artifact Artifact[*engine.Base]
	expand   func(d *Deriver, cached *engine.Base, limit int) *engine.Base
	expanded func(cached *engine.Base) int64 // how many rules that gives

	// search, if set, finds the artifact's rules that pass a filter without the
	// others, and count counts those of the basis without keeping them.
	search func(*Deriver, bases.Filter) *engine.Base
	count  func(*Deriver, bases.Filter) int64

	// OnModels says that the basis has an attribute for each member of M(F): after
	// those of the knowledge base if it KeepsAttributes, or else alone.
	OnModels, KeepsAttributes bool
}

// Bases is the table of bases, the commonest first.
var Bases []*Basis

// BasisNamed returns a basis, or nil.
func BasisNamed(name string) *Basis {
	if i := slices.IndexFunc(Bases, func(b *Basis) bool { return b.Name == name }); i >= 0 {
		return Bases[i]
	}
	return nil
}

// defineBasis enters a basis that is cached under its own name.
func defineBasis(b Basis, r recipe[*engine.Base]) {
	b.Artifact, r.about, r.codec = Artifact[*engine.Base](b.Name), b.About, baseCodec
	b.Artifact.define(r)
	Bases = append(Bases, &b)
}

func init() {
	type rules = recipe[*engine.Base]
	defineBasis(Basis{
		Name: "gd", About: "the Guigues-Duquenne basis: canonical, with the fewest rules",
		search: func(d *Deriver, f bases.Filter) *engine.Base { return d.algorithms.searchGD(f) },
		count:  func(d *Deriver, f bases.Filter) int64 { return d.algorithms.countGD(f) },
	}, rules{build: func(d *Deriver) *engine.Base { return d.algorithms.gd() }, update: updateGD})

	defineBasis(Basis{
		Name: "direct", About: "the canonical direct basis: every minimal premise, with what it gives",
		search: (*Deriver).SearchDirect, count: countStems(stems.Stems),
	}, rules{build: buildDirect, update: updateDirect})

	Bases = append(Bases, &Basis{
		Name: "prime", About: "the prime implicates: the direct basis with one conclusion a rule",
		Artifact: Direct, search: (*Deriver).SearchDirect, count: countStems(stems.Implicates),
		expand: func(d *Deriver, direct *engine.Base, limit int) *engine.Base {
			return stems.Prime(d.Job, direct, limit)
		},
		expanded: stems.CountPrime,
	})

	defineBasis(Basis{Name: "d", About: "the D-basis: closes any set in one pass, in the order given", search: searchD},
		rules{build: func(d *Deriver) *engine.Base { return searchD(d, bases.All) }})
	defineBasis(Basis{Name: "minimum", About: "as few rules as gd, with no attribute to spare"},
		rules{build: buildMinimum})
	defineBasis(Basis{Name: "nonredundant", About: "stored rules of which none follows from the others"},
		rules{ofText: true, build: func(d *Deriver) *engine.Base { return d.algorithms.nonredundant() }})
	defineBasis(Basis{Name: "k", About: "the K-basis: gd without what single attributes give"}, rules{build: buildK})
	defineBasis(Basis{Name: "optimum", About: "a basis with the fewest symbols"}, rules{build: buildOptimum})
	defineBasis(Basis{Name: "acyclic", About: "the one nonredundant basis of prime implicates of acyclic rules"}, rules{build: buildAcyclic})
	defineBasis(Basis{Name: "critical", About: "the critical circuits of a convex geometry"}, rules{build: buildCritical})
	defineBasis(Basis{Name: "jnw", About: "the Janssen-Nourine-Wild basis of a meet-distributive lattice", OnModels: true}, rules{build: buildJNW})
	defineBasis(Basis{Name: "extended", About: "two rules for each attribute, with the help of new attributes", OnModels: true, KeepsAttributes: true},
		rules{build: func(d *Deriver) *engine.Base { return optimum.Extended(d.Job, Irreducible.Get(d)) }})

	Redundant.define(recipe[engine.Set]{about: "which stored rules follow from the others", key: "redundant.2", ofText: true, classical: true, codec: setCodec,
		build: func(d *Deriver) engine.Set { return redundantAmong(d, d.Theory.Rules()) }})
}

// Rules returns the rules of the basis that pass f: all, or at least its limit.
func (b *Basis) Rules(d *Deriver, f bases.Filter) *engine.Base {
	if b.expand != nil {
		return b.expand(d, b.unexpanded(d, f), f.Limit)
	}
	return b.unexpanded(d, f)
}

func (b *Basis) unexpanded(d *Deriver, f bases.Filter) *engine.Base {
	if f != bases.All && b.search != nil && b.Artifact.AtHand(d) == nil {
		if found := b.search(d, f); found != nil {
			d.Computed = true
			return found
		}
	}
	return d.Filtered(b.Artifact.Get(d), f)
}

// Count returns how many rules pass f, or at least its limit. Unless it caches them,
// it keeps no more than the algorithm needs. It does not fill the cache for the prime
// implicates of a context: each root's are counted alone, and to gather them by premise
// takes up to ten times as long.
func (b *Basis) Count(d *Deriver, f bases.Filter) int64 {
	worthCaching := func() bool { return !d.Policy.Bypass && f == bases.All && (b.expand == nil || d.Table() == nil) }
	switch a := b.Artifact.AtHand(d); {
	case a != nil && b.expand == nil && passesAll(f):
		return int64(a.Count)
	case a == nil && b.count != nil && !worthCaching():
		return b.count(d, f)
	case b.expand != nil:
		return b.expanded(b.unexpanded(d, f))
	}
	return int64(b.unexpanded(d, f).Len())
}

func passesAll(f bases.Filter) bool { return f.MaxPremise < 0 && f.MinSupport <= 0 }

// Filtered returns the rules of b that pass f, whatever its limit.
func (d *Deriver) Filtered(b *engine.Base, f bases.Filter) *engine.Base {
	if passesAll(f) {
		return b
	}
	passed := engine.NewBase(b.Attributes())
	for _, r := range b.All() {
		d.Check()
		if (f.MaxPremise < 0 || len(r.Premise) <= f.MaxPremise) && (f.MinSupport <= 0 || d.Examples.Rows().Support(r.Premise) >= f.MinSupport) {
			passed.Add(r)
		}
	}
	return passed
}

// cachedBasis returns some basis with fewer rules than that, if one is at hand.
func (d *Deriver) cachedBasis(rules int) *engine.Base {
	for _, a := range []Artifact[*engine.Base]{Minimum, Nonredundant, D, Direct} {
		if cached := a.AtHand(d); cached != nil && cached.Count < rules {
			if b, read := a.Peek(d); read {
				return b
			}
		}
	}
	return nil
}

// updateGD follows new objects. After new rules, building is as quick.
func updateGD(d *Deriver, gd *engine.Base, added additions) (*engine.Base, bool) {
	if len(added.rows) == 0 {
		return nil, false
	}
	now := incidence.Dense(d.Job, d.Examples.Rows())
	before := engine.NewContext(now.Attributes())
	for object := range now.Len() - len(added.rows) {
		before.AddWords(now.Row(object))
	}
	gd = bases.GDAfterObject(d.Job, gd, before, added.rows...)
	return gd, gd != nil
}

// RedundantRules returns the positions of those that count, and each follow from the others.
func (d *Deriver) RedundantRules() []int32 {
	if rules := d.Counting(); rules != d.Theory.Rules() {
		d.Computed = true
		return redundantAmong(d, rules)
	}
	return slices.Clone(Redundant.Get(d))
}

func redundantAmong(d *Deriver, rules *snapshot.Rules) (positions engine.Set) {
	horn, isHorn := rules.AsHorn()
	if !isHorn {
		return rules.Clauses(d.Job).Redundant(d.Job)
	}
	for _, i := range bases.Redundant(d.Job, horn) {
		positions = append(positions, int32(i))
	}
	return positions
}
