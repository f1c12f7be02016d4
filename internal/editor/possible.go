package editor

import (
	"cmp"

	"github.com/kbase/kbase/internal/artifact"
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

func (r *Review) checkExamples(job *work.Job, edit store.Edit) Search {
	b := edit.After
	if b.Examples.Count == 0 || artifact.TraitsAreFresh(&b.Header) {
		return nil
	}
	var suspects []suspect
	changed := edit.Examples().Added
	if !r.Restores && strengthens(edit) {
		changed = b.ExamplesFrom(0)
	}
	for x := range changed {
		suspects = append(suspects, suspect{name: string(x.Name), traits: written.Distinct(x.Traits(nil))})
	}
	// To bring the traits up to date is to read all examples.
	reader := r.after.Within(job, b)
	if isCheap := b.RuleCount()+b.Examples.Count <= smallBase || len(suspects) >= b.Examples.Count/8; isCheap {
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
	if r.impossible != nil {
		job.Stage("proofs", 1)
		r.proof = theory.Prover(job).Contradiction(r.impossible[0].traits)
	}
}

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
// of some examples. Its proof and place are those of the first.
type Refusal struct {
	Examples []string
	Rules    *snapshot.Rules
	Proof    *logic.Proof
	Place    Place

	NonImplications bool // Examples has the citations of those
}

// Refusal returns why a finished review of e's edit forbids it, or nil.
func (e *Editor) Refusal(r *Review) *Refusal {
	if r.impossible == nil {
		return nil
	}
	refusal := &Refusal{Rules: r.after.Reader(nil).Theory.Rules(), Proof: r.proof}
	for _, x := range r.impossible {
		if denied, found := e.Base.Rule(x.id); found {
			x.name, refusal.NonImplications = cmp.Or(denied.Label, e.spell(denied)), true
		}
		refusal.Examples = append(refusal.Examples, x.name)
	}
	// Blame a trait that the edit states, or else the last of its rules in the proof.
	place, found := e.PlaceOfExample(refusal.Examples[0], r.proof.Stated)
	if refusal.NonImplications {
		place, found = e.PlaceOfRule(r.impossible[0].id)
	}
	for i := len(r.proof.Sources) - 1; i >= 0 && !found; i-- {
		_, position := refusal.Rules.Source(int(r.proof.Sources[i]))
		place, found = e.PlaceOfRule(refusal.Rules.ID(int(position)))
	}
	refusal.Place = place
	return refusal
}
