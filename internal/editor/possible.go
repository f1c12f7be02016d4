package editor

import (
	"cmp"
	"iter"
	"slices"

	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// An edit needs to know only that each example stays possible. Where it is cheap, it
// deduces their traits on the way, and otherwise leaves that to the first question.

// smallBase is how many rules and examples can be read in the time that a commit takes.
const smallBase = 4000

// A suspect is an example or a non-implication that an edit may have made impossible.
type suspect struct {
	name   string
	traits []logic.Literal
	id     int64 // of a non-implication, which has no name
}

func suspectsAmong(examples iter.Seq[store.Example]) (suspects []suspect) {
	var traits []logic.Literal
	for x := range examples {
		from := len(traits)
		traits = x.Traits(traits)
		suspects = append(suspects, suspect{name: string(x.Name), traits: written.Distinct(slices.Clip(traits[from:]))})
	}
	return suspects
}

func (r *Review) checkExamples(job *work.Job, edit store.Edit) Search {
	b := edit.After
	if b.Examples.Count == 0 || artifact.TraitsAreFresh(&b.Header) {
		return nil
	}
	suspects := suspectsAmong(edit.Examples().Added)
	// To bring the traits up to date is to read and store those of all examples.
	isCheap := b.RuleCount()+b.Examples.Count <= smallBase || len(suspects) >= b.Examples.Count/8
	if !r.Restores && len(suspects) < b.Examples.Count && strengthens(edit) {
		suspects, isCheap = suspectsAmong(b.ExamplesFrom(0)), isCheap || b.Examples.Count <= smallBase
	}
	reader := r.after.Within(job, b)
	if isCheap {
		r.traits = artifact.NewTraitsUpkeep(artifact.NewDeriver(reader, r.Cache))
	}
	if r.Restores {
		suspects = nil
	}
	if r.traits == nil && suspects == nil {
		return nil
	}
	rules := reader.Theory.Rules()
	return func(job *work.Job) {
		allPossible := false
		if r.traits != nil {
			job.Within(quickSearch, func(job *work.Job) { allPossible = r.traits.Deduce(r.after.Reader(job)) })
		}
		if allPossible {
			return
		}
		r.traits = nil
		r.findImpossible(job, rules, suspects)
	}
}

func (r *Review) findImpossible(job *work.Job, rules *snapshot.Rules, suspects []suspect) {
	theory := rules.Clauses(job)
	for _, i := range theory.Impossible(job, len(suspects), func(i int) []logic.Literal { return suspects[i].traits }) {
		r.impossible = append(r.impossible, suspects[i])
	}
	if r.impossible == nil {
		return
	}
	proved, prover := r.impossible[:min(len(r.impossible), mostProofs)], theory.Prover(job)
	job.Stage("proofs", int64(len(proved)))
	r.proofs = []*logic.Proof{prover.Contradiction(proved[0].traits)}
	job.Within(quickSearch, func(job *work.Job) { // the others only serve to choose a short one
		prover := theory.Prover(job)
		for _, x := range proved[1:] {
			r.proofs = append(r.proofs, prover.Contradiction(x.traits))
		}
	})
	r.shared = theory.SharedRules(r.proofs)
}

// mostProofs is among how many impossible examples the one with the shortest proof is sought.
const mostProofs = 250

// strengthens reports whether an edit may have taken models away.
func strengthens(edit store.Edit) bool {
	if !edit.TouchesTheory() {
		return false
	}
	if !edit.After.KeepsNumbers() || edit.ChangesDuals() {
		return true
	}
	for r := range edit.Rules().Added {
		if len(edit.Before.FindStatement(r.Statement)) == 0 {
			return true
		}
	}
	return false
}

// A Refusal is of an edit after which no model would have the stated traits
// of some examples. The first has the shortest proof, which is given.
type Refusal struct {
	Examples []string
	Rules    *snapshot.Rules
	Proof    *logic.Proof
	Place    diagnostic.Place

	NonImplications bool // Examples has the citations of those
}

// Refusal returns why a finished review of e's edit forbids it, or nil.
func (e *Editor) Refusal(r *Review, before *store.Base) *Refusal {
	if r.impossible == nil {
		return nil
	}
	shown := logic.Shortest(r.proofs)
	refusal := &Refusal{Rules: r.after.Reader(nil).Theory.Rules(), Proof: r.proofs[shown]}
	for _, x := range slices.Concat(r.impossible[shown:shown+1], r.impossible[:shown], r.impossible[shown+1:]) {
		if denied, found := e.Base.Rule(x.id); found {
			x.name, refusal.NonImplications = cmp.Or(denied.Label, e.spell(denied)), true
		}
		refusal.Examples = append(refusal.Examples, x.name)
	}

	// Blame only what the edit brings. Several examples at once speak against a rule that all
	// their proofs need, and a single one against its own line.
	var rules []int32
	for _, source := range refusal.Proof.Sources {
		_, position := refusal.Rules.Source(int(source))
		rules = append(rules, position)
	}
	place, found := written.Place{}, false
	if len(r.proofs) > 1 {
		place, found = e.placeOfLastRule(refusal.Rules, r.shared, before)
	}
	if !found {
		place, found = e.placeOfWitness(r.impossible[shown], refusal.Proof.Stated, before)
	}
	if !found {
		place, _ = e.placeOfLastRule(refusal.Rules, rules, before)
	}
	if refusal.Place = place.InMessage(); e.hasFolder && place.Line > 0 {
		refusal.Place.Column = 1
	}
	return refusal
}

// placeOfLastRule returns that of the last of some rules that the edit added, or gave
// another meaning. One that only got other prose is not to blame.
func (e *Editor) placeOfLastRule(rules *snapshot.Rules, positions []int32, before *store.Base) (written.Place, bool) {
	for _, position := range slices.Backward(positions) {
		id := rules.ID(int(position))
		if old, existed := before.Rule(id); existed && e.Base.KeepsNumbers() && slices.Contains(e.Base.FindStatement(old.Statement), id) {
			continue
		}
		if place, found := e.PlaceOfRule(id); found {
			return place, true
		}
	}
	return written.Place{}, false
}

// placeOfWitness returns where the edit newly states one of the traits that a proof uses.
func (e *Editor) placeOfWitness(x suspect, used []logic.Literal, before *store.Base) (written.Place, bool) {
	if x.name == "" {
		return e.PlaceOfRule(x.id)
	}
	if old, existed := before.Example(x.name); existed {
		stated := old.Traits(nil)
		used = slices.DeleteFunc(slices.Clone(used), func(l logic.Literal) bool {
			a := before.Attribute(e.Base.AttributeName(l.Attribute()))
			return a >= 0 && slices.Contains(stated, logic.Has(a)|l&1)
		})
	}
	if len(used) == 0 {
		return written.Place{}, false
	}
	return e.PlaceOfExample(x.name, used)
}
