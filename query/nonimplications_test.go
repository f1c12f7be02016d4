package query_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/query"
)

// A witness is an example or a non-implication, by its definition.
type witness struct {
	name   string
	traits query.Traits
	id     int64 // of a non-implication
}

// refutedBy returns the witnesses whose known traits break r, examples first.
func refutedBy(models worlds, witnesses []witness, r query.Rule) (names []string, nonImplications int) {
	shows := func(known query.Traits, has, lacks []string, isAny bool) bool {
		count := len(has) + len(lacks) - len(minus(has, known.Has)) - len(minus(lacks, known.Lacks))
		return isAny && count > 0 || !isAny && count == len(has)+len(lacks)
	}
	for _, isExample := range []bool{true, false} {
		for _, w := range witnesses {
			known := models.with(w.traits).shared()
			if (w.id == 0) == isExample && shows(known, r.Premise, r.PremiseNot, r.PremiseAny) &&
				shows(known, r.ConclusionNot, r.Conclusion, !r.ConclusionAny && !r.Constraint) {
				names, nonImplications = append(names, w.name), nonImplications+int(min(w.id, 1))
			}
		}
	}
	return names, nonImplications
}

// One handle makes all edits and asks between them, so a stale artifact would show.
func TestNonImplicationsAgainstBruteForce(t *testing.T) {
	refused, refuted := 0, 0
	for seed := range 12 {
		ctx, rng, kb := t.Context(), oracle.Seeded(seed), inMemory(t).KB("main")
		sure(kb.Add(ctx, "attributes: a, b, c, d, e, f"))
		var rules []query.Rule
		var witnesses []witness
		for step := range 25 {
			names := shuffledLetters(rng)
			nextRules, next := rules, slices.Clone(witnesses)
			var edit func(*query.Tx) error
			switch kind := rng.IntN(8); {
			case kind < 2:
				r := randomClassicalRule(rng)
				nextRules, edit = append(slices.Clip(rules), r), func(tx *query.Tx) error { return tx.Add(r) }
			case kind == 2:
				w := witness{name: fmt.Sprint("x", step), traits: randomTraits(rng, names[:2])}
				next, edit = append(next, w), func(tx *query.Tx) error { return tx.AddText(fmt.Sprintf("example %s: %v", w.name, w.traits)) }
			case kind == 3 && len(next) > 0:
				i := rng.IntN(len(next))
				gone := next[i]
				next, edit = slices.Delete(next, i, i+1), func(tx *query.Tx) error {
					if gone.id == 0 {
						return tx.RemoveExamples(gone.name)
					}
					return tx.RemoveLabel(gone.name)
				}
			default:
				has, lacks := randomTraits(rng, names[:rng.IntN(3)]), randomTraits(rng, names[3:4+rng.IntN(2)])
				r := query.Rule{Premise: has.Has, PremiseNot: has.Lacks, Conclusion: lacks.Has, ConclusionNot: lacks.Lacks, ConclusionAny: true,
					NonImplication: true, Label: fmt.Sprint("N", step)}
				traits := query.Traits{Has: slices.Concat(has.Has, lacks.Lacks), Lacks: slices.Concat(has.Lacks, lacks.Has)}
				next, edit = append(next, witness{r.Label, traits, 1}), func(tx *query.Tx) error { return tx.Add(r) }
			}
			possible := !slices.ContainsFunc(next, func(w witness) bool { return len(modelsOf(nextRules).with(w.traits)) == 0 })
			_, err := kb.Edit(ctx, edit)
			if _, isRefusal := errors.AsType[*query.ImpossibleError](err); isRefusal == possible || possible && err != nil {
				t.Fatalf("seed %d, step %d: possible is %v, and the edit gives %v", seed, step, possible, err)
			}
			if possible {
				rules, witnesses = nextRules, next
			} else {
				refused++
			}
			if len(witnesses) == 0 {
				continue
			}
			models, open := modelsOf(rules), 0
			for _, a := range letters {
				for _, b := range letters {
					r := query.Rule{Premise: []string{a}, Conclusion: []string{b}}
					if by, _ := refutedBy(models, witnesses, r); by == nil && !models.entail(r) {
						open++
					}
				}
			}
			if got := sure(kb.CountOpenQuestions(ctx)); int(got) != open {
				t.Fatalf("seed %d, step %d: %d questions are open, not %d", seed, step, open, got)
			}
			for range 8 {
				r := randomClassicalRule(rng)
				r.Both, r.Group = false, ""
				by, count := refutedBy(models, witnesses, r)
				got, why := sure(kb.Entails(ctx, r)), sure(kb.Why(ctx, r))
				if got.Entailed != models.entail(r) || !slices.Equal(got.RefutedBy(), by) || got.NonImplications != count ||
					(got.Verdict == query.OutcomeRefuted) != (by != nil) || why.Verdict != got.Verdict || (why.Witness != nil) != (by != nil) {
					t.Fatalf("seed %d, step %d: %v is refuted by %v, and the answer is %+v", seed, step, r, by, got)
				}
				refuted += count
			}
		}
	}
	if refused < 5 || refuted < 100 {
		t.Errorf("only %d edits were refused, and %d non-implications cited", refused, refuted)
	}
}

func TestANonImplicationMayHaveTheNameOfAnExampleAsItsLabel(t *testing.T) {
	kb := inMemory(t).KB("main")
	sure(kb.Add(t.Context(), "N: a -/-> b", "example N: c"))
	if answer := sure(kb.Entails(t.Context(), sure(query.ParseRule("a -> b")))); answer.NonImplications != 1 || len(answer.RefutedBy()) != 1 {
		t.Errorf("%+v", answer)
	}
}
