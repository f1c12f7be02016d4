package query_test

// Rules with "not", "or" and duals, and examples, against the definitions over all sets.

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/query"
)

var letters = strings.Fields("a b c d e f")

// A world is a set of letters, as bits.
type world uint

func worldOf(set []string) (w world) {
	for _, name := range set {
		w |= 1 << (name[0] - 'a')
	}
	return w
}

func (w world) fits(t query.Traits) bool { return w.side(t.Has, t.Lacks, false) }

func (w world) side(has, lacks []string, any bool) bool {
	if any {
		return worldOf(has)&w != 0 || worldOf(lacks)&^w != 0
	}
	return worldOf(has)&^w == 0 && worldOf(lacks)&w == 0
}

func (w world) satisfies(r query.Rule) bool {
	premise, conclusion := w.side(r.Premise, r.PremiseNot, r.PremiseAny), w.side(r.Conclusion, r.ConclusionNot, r.ConclusionAny || r.Constraint)
	if members := bits.OnesCount(uint(worldOf(r.Conclusion)&w | worldOf(r.ConclusionNot)&^w)); r.Group != "" {
		conclusion = members == 1 || members == 0 && r.Group == query.GroupAtMostOne
	}
	return premise == conclusion || conclusion && !r.Both
}

// worlds are the models of something.
type worlds []world

func modelsOf(rules []query.Rule) (models worlds) {
	for w := range world(1 << len(letters)) {
		if !slices.ContainsFunc(rules, func(r query.Rule) bool { return !w.satisfies(r) }) {
			models = append(models, w)
		}
	}
	return models
}

func (ws worlds) entail(r query.Rule) bool {
	return !slices.ContainsFunc(ws, func(w world) bool { return !w.satisfies(r) })
}

func (ws worlds) with(t query.Traits) worlds {
	return slices.DeleteFunc(slices.Clone(ws), func(w world) bool { return !w.fits(t) })
}

// shared returns the traits that all of ws have.
func (ws worlds) shared() query.Traits {
	t := query.Traits{Has: []string{}, Lacks: []string{}}
	for _, name := range letters {
		if len(ws.with(query.Traits{Lacks: []string{name}})) == 0 {
			t.Has = append(t.Has, name)
		} else if len(ws.with(query.Traits{Has: []string{name}})) == 0 {
			t.Lacks = append(t.Lacks, name)
		}
	}
	return t
}

// A plainBase is a knowledge base with examples, kept in the plainest way.
type plainBase struct {
	rules    []query.Rule
	dual     bool // a = b, c = d and e = e
	examples []query.Example
}

func dualOf(r query.Rule) (dual query.Rule, has bool) {
	has = true
	swap := func(set []string) (swapped []string) {
		for _, name := range set {
			swapped, has = append(swapped, "badcef"[name[0]-'a':][:1]), has && name != "f"
		}
		return swapped
	}
	r.Premise, r.PremiseNot, r.Conclusion, r.ConclusionNot = swap(r.Premise), swap(r.PremiseNot), swap(r.Conclusion), swap(r.ConclusionNot)
	return r, has
}

func (b plainBase) modelsOf(rules []query.Rule) worlds {
	all := slices.Clone(rules)
	for _, r := range rules {
		if dual, has := dualOf(r); has && b.dual {
			all = append(all, dual)
		}
	}
	return modelsOf(all)
}

func (b plainBase) models() worlds { return b.modelsOf(b.rules) }

func (b plainBase) without(ids ...int64) worlds {
	return b.modelsOf(slices.DeleteFunc(slices.Clone(b.rules), func(r query.Rule) bool { return slices.Contains(ids, r.ID) }))
}

// known returns a line for each known trait of each example.
func (b plainBase) known() (traits []query.ExampleTrait) {
	models := b.models()
	for _, x := range b.examples {
		known := models.with(x.Stated).shared()
		for _, name := range letters {
			if has := slices.Contains(known.Has, name); has || slices.Contains(known.Lacks, name) {
				traits = append(traits, query.ExampleTrait{Example: x.Name, Attribute: name, Has: has})
			}
		}
	}
	return traits
}

// judge returns the verdict on r. An example refutes it if its known traits leave it no
// way to hold, which for a rule that names each attribute once is what they show.
func (b plainBase) judge(models worlds, r query.Rule) (query.Outcome, []string) {
	refuting := []string{}
	for _, x := range b.examples {
		if !slices.ContainsFunc(modelsOf(nil).with(models.with(x.Stated).shared()), func(w world) bool { return w.satisfies(r) }) {
			refuting = append(refuting, x.Name)
		}
	}
	switch {
	case len(b.examples) == 0:
		return "", nil
	case models.entail(r):
		return query.OutcomeFollows, refuting
	case len(refuting) > 0:
		return query.OutcomeRefuted, refuting
	}
	return query.OutcomeOpen, refuting
}

func (b plainBase) openPairs() (open []string) {
	models := b.models()
	b.examples = append(slices.Clip(b.examples), query.Example{}) // so that there are verdicts
	for _, x := range letters {
		for _, y := range letters {
			r := query.Rule{Premise: []string{x}, Conclusion: []string{y}}
			if verdict, refuting := b.judge(models, r); verdict == query.OutcomeOpen || verdict == query.OutcomeRefuted && slices.Equal(refuting, []string{""}) {
				open = append(open, r.String())
			}
		}
	}
	return open
}

func randomTraits(rng *rand.Rand, from []string) (t query.Traits) {
	for _, name := range from {
		if rng.IntN(3) == 0 {
			t.Lacks = append(t.Lacks, name)
		} else {
			t.Has = append(t.Has, name)
		}
	}
	return t
}

func shuffledLetters(rng *rand.Rand) []string {
	shuffled := slices.Clone(letters)
	rng.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	return shuffled
}

func randomClassicalRule(rng *rand.Rand) query.Rule {
	names, left, right := shuffledLetters(rng), min(rng.IntN(12), 1+rng.IntN(2)), min(rng.IntN(8), 1+rng.IntN(2))
	premise, conclusion := randomTraits(rng, names[:left]), randomTraits(rng, names[left:left+right])
	if rng.IntN(5) == 0 {
		members := query.Traits{Has: names[left : left+2+rng.IntN(3)]}
		if rng.IntN(4) == 0 {
			members = randomTraits(rng, members.Has)
		}
		return query.Rule{
			Premise: premise.Has, PremiseNot: premise.Lacks, PremiseAny: left > 1 && rng.IntN(5) == 0,
			Conclusion: members.Has, ConclusionNot: members.Lacks, Group: []query.Group{query.GroupAtMostOne, query.GroupExactlyOne}[rng.IntN(2)],
		}
	}
	return query.Rule{
		Premise: premise.Has, PremiseNot: premise.Lacks, PremiseAny: left > 1 && rng.IntN(5) == 0,
		Conclusion: conclusion.Has, ConclusionNot: conclusion.Lacks, ConclusionAny: right > 1 && rng.IntN(2) == 0,
		Constraint: right == 0, Both: left*right > 0 && rng.IntN(10) == 0,
	}
}

// randomEdit edits kb, and returns what it must then mean; or nil where it removes or undoes.
func (b plainBase) randomEdit(t *testing.T, rng *rand.Rand, kb *query.KB) (want *plainBase, err error) {
	ctx := t.Context()
	switch choice := rng.IntN(12); {
	case choice == 0:
		if log := sure(kb.Log(ctx)); !log[len(log)-1].Undoable {
			sure(kb.Undo(ctx))
		}
		return nil, nil
	case choice < 3 && len(b.rules) > 0:
		removed := b.rules[rng.IntN(len(b.rules))]
		change := sure(kb.Edit(ctx, func(tx *query.Tx) error { return tx.RemoveID(removed.ID) }))
		if len(change.StillFollow) > 0 && !b.without(removed.ID).entail(removed) {
			t.Errorf("%v is said to follow still", removed)
		}
		return nil, nil
	case choice == 3 && !b.dual:
		b.dual = true
		_, err = kb.Add(ctx, "dual: a = b\ndual: c = d\ndual: e = e")
	case choice < 7:
		x := query.Example{Name: fmt.Sprint("x", rng.IntN(4)), Stated: randomTraits(rng, shuffledLetters(rng)[:1+rng.IntN(2)])}
		_, err = kb.Add(ctx, fmt.Sprintf("example %s: %v", x.Name, x.Stated))
		if i := slices.IndexFunc(b.examples, func(old query.Example) bool { return old.Name == x.Name }); i >= 0 {
			x.Stated = query.Traits{Has: slices.Concat(x.Stated.Has, b.examples[i].Stated.Has), Lacks: slices.Concat(x.Stated.Lacks, b.examples[i].Stated.Lacks)}
			b.examples = slices.Replace(slices.Clone(b.examples), i, i+1, x)
		} else {
			b.examples = append(slices.Clip(b.examples), x)
		}
	default:
		r := randomClassicalRule(rng)
		if rng.IntN(2) == 0 {
			r.Label = fmt.Sprint("T", rng.Uint32())
		}
		b.rules = append(slices.Clip(b.rules), r)
		_, err = kb.Edit(ctx, func(tx *query.Tx) error { return tx.Add(r) })
	}
	return &b, err
}

func readPlainBase(t *testing.T, kb *query.KB) plainBase {
	return plainBase{slices.Collect(sure(kb.Rules(t.Context())).All()), len(sure(kb.Details(t.Context()))) > 0, slices.Collect(sure(kb.Examples(t.Context())).All())}
}

func TestClassicalHistories(t *testing.T) {
	for seed := range 20 {
		db, rng := inMemory(t), oracle.Seeded(seed)
		if seed%10 == 0 {
			db = openAt(t, filepath.Join(t.TempDir(), "test.db"))
		}
		kb := db.KB("main")
		sure(kb.Add(t.Context(), "attributes: a b c d e f"))
		var before plainBase
		for step := 0; step < 25 && !t.Failed(); step++ {
			revision := sure(kb.Status(t.Context())).Revision
			want, err := before.randomEdit(t, rng, kb)
			now := readPlainBase(t, kb)
			if want != nil {
				impossible := slices.ContainsFunc(want.examples, func(x query.Example) bool { return len(want.models().with(x.Stated)) == 0 })
				if impossible {
					want = &before
				}
				if errors.Is(err, query.ErrInconsistent) != impossible || !slices.Equal(now.models(), want.models()) || !slices.Equal(now.known(), want.known()) {
					t.Errorf("an edit gave %v and left %v, not %v", err, now, want)
				}
			}
			now.checkExamples(t, rng, kb)
			for range 4 {
				now.checkQuestion(t, rng, kb)
			}
			now.checkRedundant(t, kb)
			now.checkHornPart(t, kb)
			now.checkDifference(t, before, sure(kb.Diff(t.Context(), revision, sure(kb.Status(t.Context())).Revision)))
			before = now
		}
		if t.Failed() {
			t.Fatalf("seed %d: %+v", seed, before)
		}
	}
}

func (b plainBase) checkExamples(t *testing.T, rng *rand.Rand, kb *query.KB) {
	models, pattern, matching := b.models(), query.Pattern{Traits: randomTraits(rng, shuffledLetters(rng)[:rng.IntN(3)])}, []string{}
	for _, x := range b.examples {
		own := models.with(x.Stated)
		if want := own.shared(); x.Traits.String() != want.String() || len(x.Has)+len(x.Lacks)+len(x.Unknown) != len(letters) {
			t.Errorf("%+v should have the traits %v", x, want)
		}
		if len(own.with(pattern.Traits)) == len(own) {
			matching = append(matching, x.Name)
		}
		trait := query.Literal{Attribute: letters[rng.IntN(len(letters))], Not: rng.IntN(2) == 0}
		goal := func(stated query.Traits) query.Rule {
			wanted := query.TraitsOf([]query.Literal{trait})
			return query.Rule{Premise: stated.Has, PremiseNot: stated.Lacks, Conclusion: wanted.Has, ConclusionNot: wanted.Lacks}
		}
		e := sure(kb.WhyTrait(t.Context(), x.Name, trait))
		if e.Entailed != models.entail(goal(x.Stated)) {
			t.Errorf("why %v of %s: %+v", trait, x.Name, e)
		}
		if !e.Entailed {
			continue
		}
		used := checkSteps(t, e, goal(*e.Stated))
		for _, name := range slices.Concat(e.Stated.Has, e.Stated.Lacks) {
			less := func(set []string) []string {
				return slices.DeleteFunc(slices.Clone(set), func(other string) bool { return other == name })
			}
			if modelsOf(used).entail(goal(query.Traits{Has: less(e.Stated.Has), Lacks: less(e.Stated.Lacks)})) || len(own.with(*e.Stated)) < len(own) {
				t.Errorf("why %v of %s: the trait %s is spare, or not stated", trait, x.Name, name)
			}
		}
	}
	m := sure(kb.FindExamples(t.Context(), pattern))
	if !slices.Equal(m.Examples, matching) || m.Possible != (len(models.with(pattern.Traits)) > 0) || m.Possible != (m.Why == nil) {
		t.Errorf("search %v: %+v, not %v", pattern, m, matching)
	}
}

// checkSteps returns the rules of a proof, after checking that none is missing or spare.
func checkSteps(t *testing.T, e query.Explanation, goal query.Rule) (used []query.Rule) {
	for _, step := range e.Proof {
		if step.Dual {
			step.Rule, _ = dualOf(step.Rule)
		}
		used = append(used, step.Rule)
	}
	if !modelsOf(used).entail(goal) {
		t.Errorf("%v does not follow from its proof:\n%s", goal, e.ProofText())
	}
	for i := range used {
		if modelsOf(slices.Delete(slices.Clone(used), i, i+1)).entail(goal) {
			t.Errorf("%v is spare in the proof of %v:\n%s", used[i], goal, e.ProofText())
		}
	}
	return used
}

func (b plainBase) checkQuestion(t *testing.T, rng *rand.Rand, kb *query.KB) {
	ctx, models, r := t.Context(), b.models(), randomClassicalRule(rng)
	verdict, refuting := b.judge(models, r)
	e := sure(kb.Why(ctx, r))
	for _, a := range []query.Answer{
		sure(kb.Entails(ctx, r)), sure(kb.Entails(ctx, r, query.NoCache())), sure(kb.EntailsAll(ctx, []query.Rule{r}, query.WithVerdicts())).At(0),
		sure(kb.EntailsFile(ctx, query.File{Content: strings.NewReader("L: " + r.String())}, query.WithVerdicts())).At(0),
		{Entailed: e.Entailed, Verdict: e.Verdict, Examples: &e.Examples},
	} {
		if a.Entailed != models.entail(r) || a.Verdict != verdict || !slices.Equal(a.RefutedBy(), refuting) {
			t.Errorf("%v: %+v by %v, not %s by %v", r, a, a.RefutedBy(), verdict, refuting)
		}
	}
	if w := worldOf(e.Counterexample); e.Entailed {
		checkSteps(t, e, r)
	} else if !slices.Contains(models, w) || w.satisfies(r) {
		t.Errorf("%v is no counterexample to %v", e.Counterexample, r)
	}
	b.checkWitness(t, e, r)
	checkChoices(t, rng, kb, models)
	for _, repair := range sure(kb.Repair(ctx, r, query.Limit(3))).Sets {
		var ids []int64
		for _, removed := range repair {
			ids = append(ids, removed.ID)
		}
		if b.without(ids...).entail(r) || !b.without(ids[1:]...).entail(r) {
			t.Errorf("%v is no minimal repair of %v", repair, r)
		}
	}
	given := query.Traits{Has: r.Premise, Lacks: r.PremiseNot}
	closure, fitting := sure(kb.ClosureOf(ctx, given, query.Excluded())), models.with(given)
	if got := (query.Traits{Has: closure.Set, Lacks: closure.Excluded}); closure.Consistent != (len(fitting) > 0) ||
		closure.Consistent != sure(kb.Possible(ctx, given)) || closure.Consistent && got.String() != fitting.shared().String() {
		t.Errorf("%v gives %+v, not %v", given, closure, fitting.shared())
	}
}

func (b plainBase) checkRedundant(t *testing.T, kb *query.KB) {
	var got, want []int64
	for r := range sure(kb.RedundantRules(t.Context())).All() {
		got = append(got, r.ID)
	}
	for _, r := range b.rules {
		if slices.Equal(b.without(r.ID), b.models()) {
			want = append(want, r.ID)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("the rules %v are redundant, not %v", want, got)
	}
}

// checkHornPart holds cached and updated artifacts to the rules that are Horn.
func (b plainBase) checkHornPart(t *testing.T, kb *query.KB) {
	horn := slices.DeleteFunc(slices.Clone(b.rules), func(r query.Rule) bool {
		models := modelsOf([]query.Rule{r})
		return slices.ContainsFunc(models, func(x world) bool {
			return slices.ContainsFunc(models, func(y world) bool { return !slices.Contains(models, x&y) })
		})
	})
	want := b.modelsOf(horn)
	for _, basis := range []query.Basis{query.BasisGD, query.BasisDirect} {
		if got := modelsOf(slices.Collect(sure(kb.Basis(t.Context(), basis, query.Horn())).All())); !slices.Equal(got, want) {
			t.Errorf("the basis %s has the models %v, not %v", basis, got, want)
		}
		if _, err := kb.CountBasis(t.Context(), basis); errors.Is(err, query.ErrNotHorn) != (len(horn) < len(b.rules)) {
			t.Errorf("with %d of %d rules Horn, the basis %s gives %v", len(horn), len(b.rules), basis, err)
		}
	}
	for _, name := range letters {
		r := query.Rule{Premise: []string{name}, Conclusion: []string{"a"}}
		if sure(kb.Entails(t.Context(), r, query.Horn())).Entailed != want.entail(r) {
			t.Errorf("the Horn rules answer %v wrongly", r)
		}
	}
}

func minus[T comparable](all, other []T) []T {
	return slices.DeleteFunc(slices.Clone(all), func(item T) bool { return slices.Contains(other, item) })
}

func (b plainBase) checkDifference(t *testing.T, before plainBase, d *query.Difference) {
	if d.Equivalent != slices.Equal(b.models(), before.models()) {
		t.Errorf("equivalent: %+v", d)
	}
	if want := minus(b.models().impossible(), before.models().impossible()); !slices.Equal(d.Impossible, want) {
		t.Errorf("%v become impossible, not %v", want, d.Impossible)
	}
	for _, side := range []struct {
		here, there plainBase
		rules       []query.Rule
		traits      []query.ExampleTrait
		questions   []query.JudgedRule
	}{{b, before, d.Gained, d.TraitsGained, d.QuestionsReopened}, {before, b, d.Lost, d.TraitsLost, d.QuestionsSettled}} {
		for _, r := range side.rules {
			if !side.here.models().entail(r) || side.there.models().entail(r) {
				t.Errorf("%v does not tell the revisions apart", r)
			}
		}
		if want := minus(side.here.known(), side.there.known()); !slices.Equal(side.traits, want) {
			t.Errorf("the traits %v differ, not %v", want, side.traits)
		}
		var got []string
		for _, q := range side.questions {
			got = append(got, q.Rule.String())
			if side.there.models().entail(q.Rule) != (q.Verdict == query.OutcomeFollows) {
				t.Errorf("%v has the wrong verdict %s", q.Rule, q.Verdict)
			}
		}
		if want := minus(side.here.openPairs(), side.there.openPairs()); d.Summary != nil && !slices.Equal(got, want) {
			t.Errorf("the questions %v differ, not %v", want, got)
		}
	}
}

// Questions with "not", "or" and unknown names, on the models of a context.
func TestClassicalQuestionsOnContexts(t *testing.T) {
	for seed := range 40 {
		kb, rng, ctx := inMemory(t).KB("main"), oracle.Seeded(seed), t.Context()
		models := worlds{1<<len(letters) - 1}
		sure(kb.Edit(ctx, func(tx *query.Tx) error {
			tx.AddAttributes(letters[:5]...) // so f is unknown
			for i := range 1 + rng.IntN(4) {
				row := randomTraits(rng, letters[:5]).Has
				tx.AddObject(fmt.Sprint(i), row...)
				for _, w := range models {
					models = append(models, w&worldOf(row))
				}
			}
			return nil
		}))
		for range 30 {
			r := randomClassicalRule(rng)
			want, e := models.entail(r), sure(kb.Why(ctx, r, query.AllowUnknown()))
			if sure(kb.Entails(ctx, r, query.AllowUnknown())).Entailed != want || e.Entailed != want ||
				sure(kb.EntailsAll(ctx, []query.Rule{r}, query.AllowUnknown())).Entailed[0] != want || !want && worldOf(e.Counterexample).satisfies(r) {
				t.Fatalf("seed %d: %v should give %t: %+v", seed, r, want, e)
			}
		}
	}
}

func TestPiBase(t *testing.T) {
	kb, ctx := inMemory(t).KB("main"), t.Context()
	var files []query.File
	for _, name := range []string{"pibase-theorems", "pibase-spaces"} {
		files = append(files, query.File{Name: name, Content: bytes.NewReader(sure(os.ReadFile(oracle.SharedFile(t, "rules/"+name+".rules"))))})
	}
	if _, _, err := kb.Import(ctx, files); err != nil {
		t.Fatal(err)
	}
	has, lacks := 0, 0
	for x := range sure(kb.Examples(ctx)).All() {
		has, lacks = has+len(x.Has), lacks+len(x.Lacks)
	}
	withoutT1 := sure(kb.Edit(ctx, func(tx *query.Tx) error { return tx.RemoveLabel("T1") }, query.DryRun())).Effect.Summary
	got := fmt.Sprint(has, lacks, withoutT1.TraitsLost, withoutT1.ExamplesLosing,
		len(sure(kb.Entails(ctx, query.MustParseRule("Compact -> T_2"))).RefutedBy()),
		sure(kb.FindExamples(ctx, sure(kb.ParsePattern(ctx, `Compact, Connected, not "Path connected"`)))).Total,
		sure(kb.WhyTrait(ctx, "The Peng-Wu Group", query.Literal{Attribute: "Locally orderable", Not: true})).Entailed,
		sure(kb.RedundantRules(ctx)).Len(), sure(kb.CountBasis(ctx, query.BasisGD, query.Horn())),
		sure(kb.Entails(ctx, query.MustParseRule("Metrizable -> Realcompact"))).Verdict == query.OutcomeOpen)
	if want := "24158 28173 51 13 48 10 true 107 549 true"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
