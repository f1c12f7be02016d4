package query_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/query"
)

// A smallWorld is a knowledge base on a, b, c and d, with its models as bits. It
// never stores x or y, but they are in its models as unknown attributes would be.
type smallWorld struct {
	edits  []func(*query.Tx) error
	models [][]uint // after each edit
}

var smallNames = strings.Fields("a b c d x y")

func smallSet(bits uint) (set []string) {
	for i, name := range smallNames {
		if bits>>i&1 == 1 {
			set = append(set, name)
		}
	}
	return set
}

// newSmallWorld makes Horn rules, rules with "or", or a context.
func newSmallWorld(rng *rand.Rand, sort int) (w smallWorld) {
	const all = 63
	models := []uint{all}
	for m := uint(0); sort < 2 && m < all; m++ {
		models = append(models, m)
	}
	for i := range 5 {
		in, out := rng.UintN(16)&rng.UintN(16), uint(1)<<rng.IntN(5)&15
		if sort == 1 && i%2 == 1 {
			out |= 1 << rng.IntN(4)
		}
		rule := query.Rule{Premise: smallSet(in), Conclusion: smallSet(out), Constraint: out == 0, ConclusionAny: out&(out-1) != 0}
		change := func(tx *query.Tx) error { return tx.Add(rule) }
		if sort < 2 {
			models = slices.DeleteFunc(slices.Clone(models), func(m uint) bool { return m&in == in && m&out == 0 })
		} else {
			change = func(tx *query.Tx) error { return tx.AddObject(fmt.Sprint(i), smallSet(15&^in)...) }
			for _, m := range models {
				models = append(models, m&15&^in)
			}
		}
		w.edits, w.models = append(w.edits, change), append(w.models, models)
	}
	return w
}

func (w smallWorld) fill(tx *query.Tx, after func(models []uint)) error {
	for i, edit := range w.edits {
		edit(tx)
		tx.AddAttributes(smallNames[:4]...)
		after(w.models[i])
	}
	return nil
}

// A smallQuestion has its answers by definition.
type smallQuestion struct {
	query.Rule
	possible, entailed bool
	closure            []string
}

func newSmallQuestion(rng *rand.Rand, models []uint) (q smallQuestion) {
	in, goal, shared := rng.UintN(64)&rng.UintN(64)&(15|rng.UintN(64)), uint(1)<<rng.IntN(6), uint(63)
	for _, m := range models {
		if m&in == in {
			q.possible, shared = true, shared&m
		}
	}
	q.Rule, q.entailed = query.Rule{Premise: smallSet(in), Conclusion: smallSet(goal)}, shared&goal != 0
	if q.possible {
		q.closure = smallSet(shared & (15 | in))
	}
	return q
}

// check requires the answer of a call under RequireConsistent.
func (q smallQuestion) check(t *testing.T, call string, right bool, err error) {
	t.Helper()
	if q.possible && (err != nil || !right) || !q.possible && !errors.Is(err, query.ErrInconsistent) {
		t.Fatalf("%s of %+v: right %v, %v", call, q, right, err)
	}
}

func (q smallQuestion) isClosure(set []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(set)), q.closure)
}

func TestQuestionsRefuseExactlyTheImpossiblePremises(t *testing.T) {
	ctx, options, impossible := t.Context(), []query.Option{query.RequireConsistent(), query.AllowUnknown()}, 0
	var worlds []smallWorld
	for seed := range 12 {
		worlds = append(worlds, newSmallWorld(oracle.Seeded(seed), seed%3))
	}
	inEachWay(t, func(db *query.DB) {
		for i, w := range worlds {
			sure(db.KB(fmt.Sprint(i)).Edit(ctx, func(tx *query.Tx) error { return w.fill(tx, func([]uint) {}) }))
		}
	}, func(t *testing.T, db *query.DB) {
		for i, w := range worlds {
			kb, rng := db.KB(fmt.Sprint(i)), oracle.Seeded(i)
			strict, lenient := sure(kb.Reasoner(ctx, options...)), sure(kb.Reasoner(ctx, query.AllowUnknown()))
			for range 30 {
				q := newSmallQuestion(rng, w.models[len(w.models)-1])
				answer, err := kb.Entails(ctx, q.Rule, options...)
				q.check(t, "Entails", answer.Entailed == q.entailed, err)
				answers, err := kb.EntailsAll(ctx, []query.Rule{q.Rule}, options...)
				q.check(t, "EntailsAll", err == nil && answers.Entailed[0] == q.entailed, err)
				closure, err := kb.Closure(ctx, q.Premise, options...)
				q.check(t, "Closure", q.isClosure(closure.Set), err)
				why, err := kb.Why(ctx, q.Rule, options...)
				q.check(t, "Why", why.Entailed == q.entailed, err)
				conflict := query.Rule{Premise: q.Premise, Constraint: true}
				if why := sure(kb.Why(ctx, conflict, options...)); why.Entailed == q.possible {
					t.Fatalf("Why of %v: %+v", conflict, why)
				}
				numbered, err := strict.Rule(q.Rule)
				q.check(t, "Reasoner.Rule", err == nil && strict.Entails(numbered) == q.entailed, err)

				// A clone understands the numbers that the original gave to unknown names.
				ofSets := engine.Rule{Premise: sure(strict.Set(q.Premise...)), Conclusion: sure(strict.Set(q.Conclusion...))}
				closed, possible := strict.Clone().Close(nil, ofSets.Premise)
				if strict.Entails(ofSets) != (q.possible && q.entailed) || possible != q.possible || !q.isClosure(strict.Clone().Names(closed)) {
					t.Fatalf("a reasoner on sets gets %+v wrong", q)
				}
				if sure(kb.Consistent(ctx, q.Premise, options...)) != q.possible || lenient.Entails(sure(lenient.Rule(q.Rule))) != q.entailed {
					t.Fatalf("without the need for consistency, %+v is wrong", q)
				}
				if !q.possible {
					impossible++
				}
			}
		}
	})
	if impossible < 100 {
		t.Errorf("only %d premises were impossible", impossible)
	}
}

func TestEditAnswersOnItsOwnState(t *testing.T) {
	for seed := range 30 {
		rng, kb := oracle.Seeded(seed), inMemory(t, query.RequireConsistent(), query.AllowUnknown()).KB("main")
		w := newSmallWorld(rng, seed%3)
		// Half of the edits start from stored rules, and from artifacts that they make stale.
		if seed%2 == 1 {
			sure(kb.Edit(t.Context(), w.edits[0]))
			sure(0, kb.BuildArtifact(t.Context(), "direct"))
			w.edits[0] = func(*query.Tx) error { return nil }
		}
		edit := func(tx *query.Tx) error {
			return w.fill(tx, func(models []uint) {
				for range 6 {
					q := newSmallQuestion(rng, models)
					answer, err := tx.Entails(q.Rule, query.Using(query.MethodDirect))
					q.check(t, "Entails", answer.Entailed == q.entailed, err)
					closure, err := tx.Closure(q.Premise)
					q.check(t, "Closure", q.isClosure(closure.Set), err)
					if sure(tx.Consistent(q.Premise)) != q.possible {
						t.Fatalf("Consistent of %+v", q)
					}
				}
			})
		}
		dry, stored := sure(kb.Edit(t.Context(), edit, query.DryRun())), sure(kb.Edit(t.Context(), edit, query.ReportEffect()))
		if !reflect.DeepEqual(dry.Effect, stored.Effect) || stored.Revision != sure(kb.Status(t.Context())).Revision || stored.Revision == dry.Revision {
			t.Fatalf("the dry run says %+v, and the edit %+v", dry.Effect, stored.Effect)
		}
	}
}

func TestFailedQuestionDoesNotFailTheEdit(t *testing.T) {
	var ended *query.Tx
	change := sure(inMemory(t).KB("main").Edit(t.Context(), func(tx *query.Tx) error {
		ended = tx
		if _, err := tx.Closure([]string{"a"}); !errors.Is(err, query.ErrNotFound) {
			t.Error(err)
		}
		return tx.AddText("a -> b")
	}))
	if _, err := ended.Closure(nil); change.Added != 1 || !errors.Is(err, query.ErrClosed) {
		t.Error(change, err)
	}
}
