package query_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/query"
)

func ExampleKB_ExplainChoices() {
	db, remove := scratchDB()
	defer remove()
	ctx, kb := context.Background(), db.KB("cars")
	kb.Add(ctx, "Tow: towbar -> diesel  # only the diesel can pull a trailer", "Zone: city -> not diesel")

	c, _ := kb.ExplainChoices(ctx, query.Traits{Has: []string{"towbar", "city"}})
	fmt.Println(c.Conflict, "; drop one of", c.Drop)
	fmt.Print(c.Why.ProofTextWithNotes())
	// Output:
	// towbar, city ; drop one of [towbar city]
	// 1. towbar           assumed
	// 2. city             assumed
	// 3. diesel           from 1 by Tow: towbar -> diesel
	//                     # only the diesel can pull a trailer
	// 4. a contradiction  from 2 and 3 by Zone: city -> not diesel
}

// partsOf returns all parts of some literals, by the bits of their positions.
func partsOf(literals []query.Literal) (parts []query.Traits) {
	for bits := range 1 << len(literals) {
		var part []query.Literal
		for i, l := range literals {
			if bits>>i&1 == 1 {
				part = append(part, l)
			}
		}
		parts = append(parts, query.TraitsOf(part))
	}
	return parts
}

// checkChoices holds random choices to their definitions. The attributes of kb are the letters.
func checkChoices(t *testing.T, rng *rand.Rand, kb *query.KB, models worlds) {
	var literals []query.Literal
	for _, l := range oracle.RandomSet(rng, 2*len(letters), rng.IntN(6)) {
		literals = append(literals, query.Literal{Attribute: letters[l/2], Not: l%2 == 1})
	}
	ctx, parts := t.Context(), partsOf(literals)
	all := len(parts) - 1
	choices, reasoner := parts[all], sure(kb.Reasoner(ctx))
	for _, part := range []query.Traits{parts[all/2], choices, parts[all/4]} {
		closure, fitting := sure(reasoner.ClosureOf(ctx, part)), models.with(part)
		if got := (query.Traits{Has: closure.Set, Lacks: closure.Excluded}); closure.Consistent != (len(fitting) > 0) || closure.Consistent && !reflect.DeepEqual(got, fitting.shared()) {
			t.Errorf("a reasoner says that %v gives %+v, not %v", part, closure, fitting.shared())
		}
	}
	if r := randomClassicalRule(rng); sure(reasoner.Follows(ctx, r)) != models.entail(r) {
		t.Errorf("a reasoner is wrong about %v", r)
	}

	c, fitting := sure(kb.ExplainChoices(ctx, choices)), models.with(choices)
	if model := worldOf(c.Model); len(fitting) > 0 {
		if !c.Consistent || !slices.Contains(fitting, model) || slices.ContainsFunc(fitting, func(w world) bool { return w != model && w&^model == 0 }) {
			t.Errorf("%+v has no least model of %v", c, choices)
		}
		return
	}
	possible := func(part int) bool { return len(models.with(parts[part])) > 0 }
	minimal := func(holds func(int) bool) (found []string) {
		for part := range parts {
			least := holds(part)
			for bit := 1; bit <= part; bit *= 2 {
				least = least && (part&bit == 0 || !holds(part&^bit))
			}
			if least {
				found = append(found, parts[part].String())
			}
		}
		return slices.Sorted(slices.Values(found))
	}
	var drop []string
	for _, way := range c.Drop {
		drop = append(drop, way.String())
	}
	slices.Sort(drop)
	if c.Consistent || !slices.Contains(minimal(func(part int) bool { return !possible(part) }), c.Conflict.String()) ||
		!slices.Equal(drop, minimal(func(part int) bool { return possible(all &^ part) })) {
		t.Errorf("%v gives the conflict %v and the ways out %v", choices, c.Conflict, c.Drop)
	}
	if c.Why != nil {
		checkSteps(t, *c.Why, query.Rule{Premise: c.Conflict.Has, PremiseNot: c.Conflict.Lacks, Constraint: true})
	}
}

func TestChoicesOnAContext(t *testing.T) {
	db, _ := query.OpenMemory()
	defer db.Close()
	for seed := range 20 {
		rng, kb := oracle.Seeded(seed), db.KB(fmt.Sprint(seed))
		models := worlds{1<<len(letters) - 1}
		sure(kb.Edit(t.Context(), func(tx *query.Tx) error {
			tx.AddAttributes(letters...)
			for object := range 4 {
				row := slices.DeleteFunc(slices.Clone(letters), func(string) bool { return rng.IntN(3) == 0 })
				tx.AddObject(fmt.Sprint(object), row...)
				for _, w := range models {
					models = append(models, w&worldOf(row))
				}
			}
			return nil
		}))
		for range 10 {
			checkChoices(t, rng, kb, models)
		}
	}
}

// checkWitness requires that the witness is shown to refute r, from what is stated of it.
func (b plainBase) checkWitness(t *testing.T, e query.Explanation, r query.Rule) {
	w := e.Witness
	if (w != nil) != (e.Verdict == query.OutcomeRefuted) || w != nil && !slices.Contains(e.Examples, w.Example) {
		t.Fatalf("%v is %s by %v, and the witness is %+v", r, e.Verdict, e.Examples, w)
	}
	if w == nil {
		return
	}
	if slices.ContainsFunc(modelsOf(nil).with(w.Premise.Traits).with(w.Against.Traits), func(x world) bool { return x.satisfies(r) }) {
		t.Errorf("%v and %v do not break %v", w.Premise.Traits, w.Against.Traits, r)
	}
	stated := b.examples[slices.IndexFunc(b.examples, func(x query.Example) bool { return x.Name == w.Example })].Stated
	for _, s := range []query.TraitProof{w.Premise, w.Against} {
		if own := modelsOf(nil).with(stated); len(own.with(*s.Stated)) < len(own) {
			t.Errorf("%v is not stated of %s", s.Stated, w.Example)
		}
		checkSteps(t, s.Explanation(), query.Rule{Premise: s.Stated.Has, PremiseNot: s.Stated.Lacks, Conclusion: s.Traits.Has, ConclusionNot: s.Traits.Lacks})
	}
}

func (ws worlds) impossible() []string {
	return slices.DeleteFunc(slices.Clone(letters), func(name string) bool { return len(ws.with(query.Traits{Has: []string{name}})) > 0 })
}

func TestKeepPossibleRefusesExactlyTheEditsThatExclude(t *testing.T) {
	refusals := 0
	for seed := range 10 {
		rng, kb := oracle.Seeded(seed), inMemory(t).KB("main")
		sure(kb.Add(t.Context(), "attributes: a, b, c, d, e, f"))
		var rules []query.Rule
		for step := range 12 {
			r, guard := randomClassicalRule(rng), query.KeepPossible()
			want := minus(modelsOf(append(rules, r)).impossible(), modelsOf(rules).impossible())
			if step == 6 { // what is impossible already refuses no later edit
				guard, want = nil, nil
			}
			_, err := kb.Edit(t.Context(), func(tx *query.Tx) error { return tx.Add(r) }, guard)
			if refusal, refused := errors.AsType[*query.ExcludedError](err); refused && slices.Equal(refusal.Attributes, want) {
				checkSteps(t, refusal.Why, query.Rule{Premise: want[:1], Constraint: true})
				refusals++
			} else if rules = append(rules, r); err != nil || len(want) > 0 {
				t.Fatalf("the last of %v makes %v impossible, and gives %v", rules, want, err)
			}
		}
		if stored := slices.Collect(sure(kb.Rules(t.Context())).All()); !slices.Equal(modelsOf(stored), modelsOf(rules)) {
			t.Fatalf("%v are stored, not %v", stored, rules)
		}
	}
	if refusals < 10 {
		t.Errorf("only %d edits were refused", refusals)
	}
}

// Its one line is longer than the part of a file that tells its format.
func TestALargeGroupIsOneRule(t *testing.T) {
	members := make([]string, 20_000)
	for i := range members {
		members[i] = fmt.Sprint("m", i)
	}
	ctx, kb, text := t.Context(), inMemory(t).KB("main"), "at most one of "+strings.Join(members, ", ")
	if _, _, err := kb.Import(ctx, []query.File{{Content: strings.NewReader(text + "\n")}}); err != nil {
		t.Fatal(err)
	}
	if rules := sure(kb.Rules(ctx)); rules.Len() != 1 || rules.At(0).String() != text {
		t.Fatalf("%d rules are stored, or another one", rules.Len())
	}
	if closure := sure(kb.Closure(ctx, members[:1], query.Excluded())); !slices.Equal(closure.Excluded, members[1:]) {
		t.Errorf("one member rules out %d", len(closure.Excluded))
	}
	if _, err := kb.Basis(ctx, query.BasisGD); !errors.Is(err, query.ErrLimit) {
		t.Errorf("a basis of all pairs gives %v", err)
	}
}
