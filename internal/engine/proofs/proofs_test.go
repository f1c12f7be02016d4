package proofs

import (
	"context"
	"errors"
	"iter"
	"slices"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
)

var job = work.Unlimited(1)

// questions yields small bases with goals, of which about half follow.
func questions(count int) iter.Seq2[*engine.Base, engine.Rule] {
	return func(yield func(*engine.Base, engine.Rule) bool) {
		rng := oracle.Seeded(1)
		for b := range oracle.Bases(count, 5) {
			if b.Len() <= 10 && !yield(b, oracle.RandomRule(rng, b.Attributes(), true)) {
				return
			}
		}
		// Short premises and a far goal make many proofs that overlap.
		for range count {
			n := 4 + rng.IntN(4)
			b := engine.NewBase(n)
			for range 10 {
				r := engine.Rule{Premise: oracle.RandomSet(rng, n, 1+rng.IntN(4)/3), Constraint: rng.IntN(20) == 0}
				if !r.Constraint {
					r.Conclusion = oracle.RandomSet(rng, n, 1+rng.IntN(3))
				}
				b.Add(r)
			}
			if !yield(b, engine.Rule{Premise: b.Rule(0).Premise, Conclusion: oracle.RandomSet(rng, n, 1+rng.IntN(3))}) {
				return
			}
		}
	}
}

// follows chains naively on the rules whose positions pass the test.
func follows(b *engine.Base, goal engine.Rule, use func(int) bool) bool {
	for set, before := oracle.MaskOf(goal.Premise), ^oracle.Mask(0); ; {
		if set == before {
			return oracle.Satisfies(set, goal)
		}
		before = set
		for i, r := range b.All() {
			if use(i) && oracle.MaskOf(r.Premise).In(set) {
				if r.Constraint {
					return true
				}
				set |= oracle.MaskOf(r.Conclusion)
			}
		}
	}
}

func show(b *engine.Base, goal engine.Rule) string {
	return oracle.ShowBase(b) + " ⊢ " + oracle.ShowBase(engine.NewBase(b.Attributes(), goal))
}

// plain is a base as [Rules].
type plain struct{ *engine.Base }

func (b plain) Sources() int                       { return b.Len() }
func (b plain) Ungrouped() (*engine.Base, []int32) { return b.Base, nil }
func (b plain) Source(i int) (logic.Statement, int32) {
	return logic.StatementOf(b.Rule(i)), int32(i)
}

func repairs(job *work.Job, b *engine.Base, goal engine.Rule, limit int) []engine.Set {
	return Repairs(job, plain{b}, logic.StatementOf(goal), limit)
}

// sound reports whether every attribute comes from where the proof says.
func sound(b *engine.Base, goal engine.Rule, p *logic.Proof) bool {
	var reached []int32
	for i, step := range p.Steps {
		r := engine.Rule{Conclusion: goal.Premise}
		if step.Kind == logic.ByRule {
			r = b.Rule(int(step.Source))
		}
		if !slices.EqualFunc(step.From, r.Premise, func(from, a int32) bool { return int(from) < i && reached[from] == a }) {
			return false
		}
		if r.Constraint {
			return p.Contradiction && i == len(p.Steps)-1
		}
		if reached = append(reached, step.Literals[0].Attribute()); !r.Conclusion.Has(reached[i]) {
			return false
		}
	}
	return !p.Contradiction && !goal.Constraint && goal.Conclusion.SubsetOf(engine.NewSet(reached...))
}

func TestProofsAreSoundWithNoRuleToSpare(t *testing.T) {
	for b, goal := range questions(5000) {
		proof, counterexample := Prove(job, plain{b}, logic.StatementOf(goal))
		system := oracle.OfBase(b)
		if system.Entails(goal) != (proof != nil) {
			t.Fatalf("%s: proof %v", show(b, goal), proof)
		}
		if proof == nil {
			if want, _ := system.Close(oracle.MaskOf(goal.Premise)); !slices.Equal(counterexample, want.Set()) {
				t.Fatalf("%s: counterexample %v, want %v", show(b, goal), counterexample, want.Set())
			}
			continue
		}
		if !sound(b, goal, proof) {
			t.Fatalf("%s: %v is no proof", show(b, goal), proof)
		}
		for spare := range proof.Sources {
			rest := slices.Delete(slices.Clone(proof.Sources), spare, spare+1)
			if follows(b, goal, func(i int) bool { return slices.Contains(rest, int32(i)) }) {
				t.Fatalf("%s: step %d of %v is spare", show(b, goal), spare, proof)
			}
		}
	}
}

func TestProofsAreShort(t *testing.T) {
	for rules, want := range map[string]int{
		"1 → 2, 2 → 3, 3 → 4, 4 → 9, 1 → 4":                           2,
		"1 → 2, 1 → 3, 1 → 4, 1 → 5, 2345 → 9, 1 → 6, 6 → 7, 7 → 9":   3, // the smallest tree
		"1 → 2345, 2345 → 9, 1 → 6, 6 → 7, 7 → 9":                     2, // the shallowest
		"1 → 2, 1 → 3, 3 → 24, 24 → 9":                                3, // 1 → 2 is spare
		"1 → 2, 2 → 3, 3 → 4, 4 → false, 2 → 9":                       2,
		"1 → 2, 2 → 3, 3 → 4, 4 → 9, 2 → false, ∅ → 5, 5 → 6, 6 → 78": 2,
	} {
		proof, _ := Prove(job, plain{oracle.ParseBase(9, rules)}, logic.StatementOf(engine.Rule{Premise: oracle.ParseSet("1"), Conclusion: oracle.ParseSet("9")}))
		if len(proof.Sources) != want {
			t.Errorf("%s: %v, want %d steps", rules, proof, want)
		}
	}
}

func TestRepairsAreTheMinimalRemovals(t *testing.T) {
	for b, goal := range questions(1200) {
		want := oracle.Sets(oracle.Minimal(oracle.System{N: b.Len()}.Where(func(removed oracle.Mask) bool {
			return !follows(b, goal, func(i int) bool { return removed>>i&1 == 0 })
		})))
		if got := repairs(job, b, goal, 0); !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%s: repairs %v, want %v", show(b, goal), got, want)
		}
		// With no head start, either search may win, and the other is stopped halfway.
		rival := logic.TheoryOf(job, b.Attributes(), written.Of(b), nil).Repairs(job, logic.StatementOf(goal), 0)
		raced := race(job, rival, chainedRepairs(job, b, goal, 0), 0)
		if slices.SortFunc(raced, engine.Set.Compare); !slices.EqualFunc(raced, want, slices.Equal) {
			t.Fatalf("%s: a race finds %v, want %v", show(b, goal), raced, want)
		}
		got := repairs(job, b, goal, 2)
		if !slices.EqualFunc(got, want[:min(2, len(want))], func(s, smallest engine.Set) bool {
			return len(s) == len(smallest) && slices.ContainsFunc(want, func(w engine.Set) bool { return slices.Equal(s, w) })
		}) {
			t.Fatalf("%s: the first two repairs are %v, of %v", show(b, goal), got, want)
		}
	}
}

func imply(a int32, conclusion ...int32) engine.Rule {
	return engine.Rule{Premise: engine.Set{a}, Conclusion: conclusion}
}

// Testing each rule afresh would take minutes here.
func TestLongProof(t *testing.T) {
	const n = 100_000
	b := engine.NewBase(n + 2)
	for a := range int32(n) {
		b.Add(imply(a+1, a, a+2))
	}
	goal := imply(1, n+1)
	if proof, _ := Prove(job, plain{b}, logic.StatementOf(goal)); len(proof.Sources) != n || !sound(b, goal, proof) {
		t.Errorf("%d steps, want a proof of %d", len(proof.Sources), n)
	}
	if got, want := repairs(job, b, goal, 2), []engine.Set{{0}, {1}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("repairs %v, want %v", got, want)
	}
}

// A chain of 40 diamonds has 2⁴⁰ proofs, and four repairs a diamond.
func TestFewRepairsOfManyProofs(t *testing.T) {
	b := engine.NewBase(121)
	for a := int32(0); a < 120; a += 3 {
		for _, r := range []engine.Rule{imply(a, a+1), imply(a, a+2), imply(a+1, a+3), imply(a+2, a+3)} {
			b.Add(r)
		}
	}
	if got := len(repairs(job, b, imply(0, 120), 0)); got != 160 {
		t.Errorf("%d repairs, want 160", got)
	}
}

// 60 separate ways have 2⁶⁰ repairs.
func TestManyRepairsAreLimitedOrCancelled(t *testing.T) {
	b := engine.NewBase(62)
	for a := range int32(60) {
		b.Add(imply(60, a))
		b.Add(imply(a, 61))
	}
	if got := repairs(job, b, imply(60, 61), 5); len(got) != 5 || len(got[4]) != 60 {
		t.Errorf("repairs %v, want 5 of 60 rules", got)
	}
	ctx, cancel := context.WithCancel(context.Background())
	err := work.Run(ctx, work.Limits{}, func(job *work.Job) {
		go cancel()
		repairs(job, b, imply(60, 61), 0)
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, want a cancellation", err)
	}
}
