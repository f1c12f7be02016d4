package store

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store/internal/tree"
)

// record makes one revision of "main".
func record(t *testing.T, f *File, edit func(*Base)) (before, after Header) {
	t.Helper()
	err := f.Update(t.Context(), true, func(tx *Tx) error {
		old := tx.Base("main")
		if old == nil {
			old = tx.NewBase("main")
		}
		b := old.Fork()
		b.SetKind(Rules)
		edit(b)
		Edit{old, b}.Record("edit", false, nil)
		tx.Save(b)
		before, after = old.Header, b.Header
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return before, after
}

func viewMain(t *testing.T, f *File, read func(*Base)) {
	t.Helper()
	err := f.View(t.Context(), func(tx *Tx) error {
		read(tx.Base("main"))
		return tx.Check()
	})
	if err != nil {
		t.Fatal(err)
	}
}

func randomSide(rng *rand.Rand, n int, plain bool) (side logic.Side) {
	for _, a := range rng.Perm(n)[:rng.IntN(3)] {
		l := logic.Has(int32(a))
		if !plain && rng.IntN(3) == 0 {
			l = l.Not()
		}
		side.Literals = append(side.Literals, l)
	}
	side.Any = !plain && rng.IntN(3) == 0
	return side
}

func randomStatement(rng *rand.Rand, n int) (s written.Rule) {
	plain := rng.IntN(2) == 0
	s.Statement = logic.Statement{Premise: randomSide(rng, n, plain), Conclusion: randomSide(rng, n, plain), Both: !plain && rng.IntN(4) == 0}
	if rng.IntN(2) == 0 {
		s.Label = fmt.Sprint("T", rng.IntN(60))
	}
	return s
}

// said is the same for rules that differ only in order.
func said(s logic.Statement) string {
	var sides []string
	for _, side := range []logic.Side{s.Premise, s.Conclusion} {
		sides = append(sides, fmt.Sprint(slices.Sorted(slices.Values(side.Literals)), side.Any && len(side.Literals) != 1))
	}
	if s.Both {
		slices.Sort(sides)
	}
	return fmt.Sprint(sides, s.Both)
}

// addPlainly is [Base.AddRules] for one rule, by its definition.
func addPlainly(rules []written.Rule, s written.Rule, next *int64) ([]written.Rule, Outcome) {
	var o Outcome
	if i := slices.IndexFunc(rules, func(r written.Rule) bool { return r.Label == s.Label }); s.Label != "" && i >= 0 {
		if said(rules[i].Statement) == said(s.Statement) {
			return rules, Outcome{ID: rules[i].ID}
		}
		s.Label, o.LabelTaken = "", true
	}
	for i, r := range rules {
		if said(r.Statement) == said(s.Statement) && (s.Label == "" || r.Label == "") {
			o.ID, o.Labelled = r.ID, s.Label != ""
			if o.Labelled {
				rules[i].Label = s.Label
			}
			return rules, o
		}
	}
	s.ID, o.ID, o.Added = *next, *next, true
	*next++
	return append(rules, s), o
}

func describeRules(rules []written.Rule) (text string) {
	for _, s := range rules {
		text += fmt.Sprintln(s.ID, s.Label, said(s.Statement))
	}
	return text
}

func allRules(b *Base) (rules []written.Rule) {
	for _, r := range b.Rules(From(0)).All() {
		rules = append(rules, r)
	}
	return rules
}

// checkClauses verifies that each rule is indexed with exactly its models.
func checkClauses(t *testing.T, b *Base, rules []written.Rule) {
	n := b.Attributes.Count
	var want, got []string
	for _, s := range rules {
		horn, others := s.Split()
		if r, plain := s.Plain(); plain && s.Label == "" {
			horn = []engine.Rule{r}
		}
		for mask := range oracle.Mask(1 << n) {
			set := mask.Set()
			holds := !slices.ContainsFunc(horn, func(r engine.Rule) bool { return !logic.StatementOf(r).Holds(set) }) &&
				!slices.ContainsFunc(others, func(c logic.Clause) bool { return !logic.Side{Literals: c, Any: true}.Holds(set) })
			if holds != s.Holds(set) {
				t.Fatalf("%v is split into %v and %v", s, horn, others)
			}
		}
		for _, r := range horn {
			want = append(want, fmt.Sprint(r))
		}
	}
	var watches []int32
	for _, part := range b.WatchingInParts(3) {
		for r := range part {
			got, watches = append(got, fmt.Sprint(r)), append(watches, r.Watch())
		}
	}
	if b.HornRules() != len(got) || !slices.IsSorted(watches) {
		t.Fatalf("%d rules are counted, and the watches are %v", b.HornRules(), watches)
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Fatalf("the index has %v, want %v", got, want)
	}
}

func TestStatementsAgainstTheirDefinition(t *testing.T) {
	for seed := range 4 {
		f, rng, n := tempFile(t), oracle.Seeded(seed), 3+seed%2
		record(t, f, func(b *Base) { b.AddAttributes(names.Of("a", "b", "c", "d")) })
		var rules []written.Rule
		history, next := []string{"", ""}, int64(1)
		for range 25 {
			var touched []written.Rule
			before, _ := record(t, f, func(b *Base) {
				for len(rules) > 0 && rng.IntN(3) > 0 {
					i := rng.IntN(len(rules))
					b.RemoveItems(rules[i].ID)
					touched, rules = append(touched, rules[i]), slices.Delete(rules, i, i+1)
				}
				var offered []written.Rule
				var want []Outcome
				for range rng.IntN(20) {
					s := randomStatement(rng, n)
					var o Outcome
					rules, o = addPlainly(rules, s, &next)
					offered, want = append(offered, s), append(want, o)
					if o.Added {
						touched = append(touched, s)
					}
				}
				if got := b.AddRules(written.ListOf(offered...)); !slices.Equal(got, want) {
					t.Fatalf("of %v became %v, want %v", offered, got, want)
				}
			})
			history = append(history, describeRules(rules))
			viewMain(t, f, func(b *Base) {
				checkClauses(t, b, rules)
				watches, few := b.Since(&before)
				for _, s := range touched {
					horn, _ := s.Split()
					if _, plain := s.Plain(); !few || !plain && slices.ContainsFunc(horn, func(r engine.Rule) bool { return !slices.Contains(watches, r.Watch()) }) {
						t.Fatalf("%v is not among the watches %v", s, watches)
					}
				}
			})
		}
		if _, _, err := f.Compact(t.Context()); err != nil {
			t.Fatal(err)
		}
		viewMain(t, f, func(b *Base) {
			for revision, want := range history {
				if got := describeRules(allRules(b.At(int64(revision)))); got != want {
					t.Fatalf("revision %d is\n%swant\n%s", revision, got, want)
				}
			}
		})
	}
}

func putExample(b *Base, name string, groups ...written.Stated) {
	b.PutExamples(1, func(int) written.Example { return written.Example{Name: name, Stated: groups} })
}

func TestEachTableMakesStaleOnlyWhatDependsOnIt(t *testing.T) {
	f := tempFile(t)
	record(t, f, func(b *Base) { b.AddAttributes(names.Of("a", "b", "c")) })
	labelled := written.Rule{Statement: logic.StatementOf(engine.Rule{Conclusion: engine.Set{1}}), Label: "T1"}
	for _, c := range []struct {
		want string
		edit func(*Base)
	}{
		{"models text extends", func(b *Base) { putExample(b, "x", written.Stated{Traits: []logic.Literal{2}}) }},
		{"models text traits extends", func(b *Base) { b.AddAliases(0, "first") }},
		{"models text traits extends", func(b *Base) { b.SetDescription(0, written.Prose{Note: "the first"}) }},
		{"extends", func(b *Base) { b.AddRules(written.ListOf(labelled)) }},
		{"models text extends", func(b *Base) { b.RenameExample(0, "y") }},
		{"", func(b *Base) { b.AddDual(0, 1) }},
		{"models text extends", func(b *Base) { b.RemoveExamples(0) }},
		{"", func(b *Base) { b.RemoveItems(1) }},
	} {
		before, after := record(t, f, c.edit)
		var got []string
		for i, origin := range []Origin{before.Origin(false), before.Origin(true), before.OriginWithExamples(false)} {
			if after.Fresh(&Artifact{Origin: origin}) {
				got = append(got, []string{"models", "text", "traits"}[i])
			}
		}
		if after.Extends(&Artifact{Origin: before.OriginWithExamples(false)}) {
			got = append(got, "extends")
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("revision %d keeps %q, want %q", after.Revision, got, c.want)
		}
	}
}

func TestRemovingAttributesRenumbersEveryTable(t *testing.T) {
	f := tempFile(t)
	describe := func(b *Base) string {
		x, _ := b.Example("x")
		return fmt.Sprint(b.AttributeNames().All(), describeRules(allRules(b)), x.Stated(), b.Details(), b.Attribute("last"))
	}
	record(t, f, func(b *Base) {
		b.AddAttributes(names.Of("a", "b", "c", "d", "e", "f"))
		either := logic.Side{Literals: []logic.Literal{logic.Has(4), logic.Has(2)}, Any: true}
		b.AddRules(written.ListOf(written.Rule{Statement: logic.Statement{Conclusion: either}, Label: "T1"}))
		putExample(b, "x", written.Stated{Traits: []logic.Literal{logic.Lacks(4)}, Prose: written.Prose{Note: "one"}}, written.Stated{Traits: []logic.Literal{logic.Has(2)}, Prose: written.Prose{Note: "two"}})
		b.AddAliases(4, "last")
		b.AddAliases(0, "first")
		b.SetDescription(2, written.Prose{Note: "third"})
		b.AddDual(4, 2)
		b.AddDual(0, 1)
	})
	record(t, f, func(b *Base) { b.RemoveAttributes(engine.Set{0, 1, 3, 5}) })
	record(t, f, func(b *Base) { b.Revert(2) })
	viewMain(t, f, func(b *Base) {
		const want = "[c e]1 T1 [[] false [0 2] true] false\n[{[3] {one []}} {[0] {two []}}] [{0 [] 1 {third []} { 0}} {1 [last] 0 { []} { 0}}] 1"
		if got := describe(b.At(2)); got != want || describe(b) != describe(b.At(1)) {
			t.Errorf("got %s, and after undo %s", got, describe(b))
		}
	})
}

func TestDigestIsOfTheTraitsAlone(t *testing.T) {
	a, b, c := logic.Has(0), logic.Lacks(1), logic.Has(1)
	same := digest([]written.Stated{{Traits: []logic.Literal{b}, Prose: written.Prose{Note: "note"}}, {Traits: []logic.Literal{a, b}, Prose: written.Prose{Note: ""}}})
	if !slices.Equal(same, digest([]written.Stated{{Traits: []logic.Literal{a, b}}})) || slices.Equal(same, digest([]written.Stated{{Traits: []logic.Literal{a, c}}})) {
		t.Error("the digest depends on more, or on less")
	}
}

// The index on file gives the closures that the rules and their duals do.
func TestWatchingHasTheDuals(t *testing.T) {
	const n = 5
	for seed := range 300 {
		rng, b := oracle.Seeded(seed), (&Base{nodes: new(tree.Space)}).Scratch()
		b.nodes.Context = t.Context()
		b.AddAttributes(names.Of("a", "b", "c", "d", "e"))
		order := rng.Perm(n)
		b.AddDual(int32(order[0]), int32(order[1]))
		b.AddDual(int32(order[2]), int32(order[2+rng.IntN(2)]))
		dualOf, want := b.DualMap(), engine.NewBase(n)
		for range 6 {
			r := randomStatement(rng, n)
			horn, others := r.Split()
			if len(others) > 0 {
				continue
			}
			b.AddRules(written.ListOf(r))
			if dual, paired := r.Dual(dualOf); paired {
				more, _ := dual.Split()
				horn = append(horn, more...)
			}
			for _, rule := range horn {
				want.Add(rule)
			}
		}
		lazy := engine.LazyIndex(n, func(a int32) iter.Seq[engine.Rule] { return b.Watching(dualOf, a, a+1) })
		for _, index := range []*engine.Index{lazy, engine.CollectIndex(n, b.HornRules(), b.WatchingInParts(2)...)} {
			for mask := range oracle.Mask(1 << n) {
				got := fmt.Sprint(index.Chainer().Close(nil, mask.Set()))
				if closure := fmt.Sprint(engine.NewIndex(want).Chainer().Close(nil, mask.Set())); got != closure {
					t.Fatalf("seed %d: %v closes to %s, want %s", seed, mask.Set(), got, closure)
				}
			}
		}
	}
}
