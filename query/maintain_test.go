package query_test

// Open questions, lint and the export of deductions, against the definitions over all sets.

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/query"
)

// eachRandomBase calls check on knowledge bases that random edits have made, and that have a model.
func eachRandomBase(t *testing.T, check func(rng *rand.Rand, kb *query.KB, b plainBase)) {
	for seed := range 25 {
		kb, rng := inMemory(t).KB("main"), oracle.Seeded(seed)
		sure(kb.Add(t.Context(), "attributes: a b c d e f"))
		var b plainBase
		for range 6 + seed%12 {
			b.randomEdit(t, rng, kb)
			b = readPlainBase(t, kb)
		}
		if len(b.models()) > 0 {
			check(rng, kb, b)
		}
		if t.Failed() {
			t.Fatalf("seed %d: %+v", seed, b)
		}
	}
}

func TestOpenQuestionsAreRankedByWhatAnswersSettle(t *testing.T) {
	eachRandomBase(t, func(rng *rand.Rand, kb *query.KB, b plainBase) {
		ctx, want := t.Context(), b.openPairs()
		questions := slices.Collect(sure(kb.OpenQuestions(ctx)).All())
		var got []string
		for _, q := range questions {
			got = append(got, q.Rule().String())
		}
		slices.Sort(got)
		if !slices.Equal(got, want) || sure(kb.CountOpenQuestions(ctx)) != int64(len(want)) {
			t.Errorf("open are %v, want %v", got, want)
		}
		if len(questions) == 0 {
			return
		}
		q := questions[rng.IntN(len(questions))]
		refuted := b
		refuted.examples = append(slices.Clip(b.examples), query.Example{Name: "new", Stated: query.Traits{Has: q.Premise, Lacks: q.Conclusion}})
		if settled := len(want) - len(refuted.openPairs()); settled != q.IfFalse {
			t.Errorf("%+v: a counterexample settles %d", q, settled)
		}
	})
}

func TestLintFindsWhatFollowsAndFixKeepsTheMeaning(t *testing.T) {
	found := 0
	eachRandomBase(t, func(_ *rand.Rand, kb *query.KB, b plainBase) {
		ctx, models := t.Context(), b.models()
		var want, got []string
		for _, r := range b.rules {
			if len(b.without(r.ID)) == len(models) {
				want = append(want, r.String())
			}
		}
		for _, x := range b.examples {
			for _, name := range slices.Concat(x.Stated.Has, x.Stated.Lacks) {
				drop := func(set []string) []string {
					return slices.DeleteFunc(slices.Clone(set), func(other string) bool { return other == name })
				}
				if len(models.with(query.Traits{Has: drop(x.Stated.Has), Lacks: drop(x.Stated.Lacks)})) == len(models.with(x.Stated)) {
					want = append(want, x.Name+" "+name)
				}
			}
		}
		findings := sure(kb.Lint(ctx))
		for _, r := range findings.RedundantRules {
			got = append(got, r.String())
			if !modelsOfSteps(r.Reason.Rules).entail(r.Rule) {
				t.Errorf("%v does not follow from %v", r.Rule, r.Reason)
			}
		}
		for _, trait := range findings.RedundantTraits {
			got = append(got, trait.Example+" "+trait.Attribute)
			if slices.ContainsFunc(modelsOfSteps(trait.Reason.Rules).with(*trait.Reason.Stated), func(w world) bool { return worldHas(w, trait.Attribute) != trait.Has }) {
				t.Errorf("%+v does not follow from its reason", trait)
			}
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Errorf("redundant are %v, want %v", got, want)
		}
		found += len(got)

		removal := sure(kb.RemoveRedundant(ctx))
		after, left := readPlainBase(t, kb), sure(kb.Lint(ctx))
		if !slices.Equal(after.models(), models) || !slices.Equal(after.known(), b.known()) || len(left.RedundantRules)+len(left.RedundantTraits) > 0 || removal.Changed != (len(want) > 0) {
			t.Errorf("%+v left %+v", removal, after)
		}
	})
	if found == 0 {
		t.Error("nothing was redundant")
	}
}

func modelsOfSteps(steps []query.Step) worlds {
	var rules []query.Rule
	for _, step := range steps {
		if step.Dual {
			step.Rule = *step.As
		}
		rules = append(rules, step.Rule)
	}
	return modelsOf(rules)
}

type deducedTrait struct {
	Attribute   int
	Has         bool
	Rules, From []int
}

type deductionsDocument struct {
	Attributes []struct{ Name string }
	Rules      []struct{ Text string }
	Examples   []struct {
		Name            string
		Stated, Deduced []deducedTrait
		Unknown         []int
	}
}

// strictSchema returns that of the deductions, closed to fields that it does not describe.
func strictSchema(t *testing.T) *jsonschema.Schema {
	text := strings.ReplaceAll(query.DeductionsSchema(), `"type": "object",`, `"type": "object", "additionalProperties": false,`)
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("deductions.json", sure(jsonschema.UnmarshalJSON(strings.NewReader(text)))); err != nil {
		t.Fatal(err)
	}
	return compiler.MustCompile("deductions.json")
}

func TestDeductionsHaveAProofOfEachKnownTrait(t *testing.T) {
	schema := strictSchema(t)
	eachRandomBase(t, func(_ *rand.Rand, kb *query.KB, b plainBase) {
		sure(kb.Add(t.Context(), "attribute a aka first  # the \"first\""))
		var file bytes.Buffer
		var doc deductionsDocument
		sure(0, kb.ExportDeductions(t.Context(), &file))
		sure(0, json.Unmarshal(file.Bytes(), &doc))
		if err := schema.Validate(sure(jsonschema.UnmarshalJSON(&file))); err != nil {
			t.Error(err)
		}
		var known []query.ExampleTrait
		for _, x := range doc.Examples {
			traits := slices.Concat(x.Stated, x.Deduced)
			slices.SortFunc(traits, func(s, t deducedTrait) int { return s.Attribute - t.Attribute })
			for _, trait := range traits {
				known = append(known, query.ExampleTrait{Example: x.Name, Attribute: doc.Attributes[trait.Attribute].Name, Has: trait.Has})
			}
			for _, trait := range x.Deduced {
				var rules []query.Rule
				for _, i := range trait.Rules {
					rules = append(rules, query.MustParseRule(doc.Rules[i].Text))
				}
				breaks := func(w world) bool {
					differs := func(s deducedTrait) bool { return worldHas(w, letters[s.Attribute]) != s.Has }
					return differs(trait) && !slices.ContainsFunc(x.Stated, func(s deducedTrait) bool { return slices.Contains(trait.From, s.Attribute) && differs(s) })
				}
				if slices.ContainsFunc(modelsOf(rules), breaks) {
					t.Errorf("%s: %+v is no proof", x.Name, trait)
				}
			}
			if len(traits)+len(x.Unknown) != len(letters) {
				t.Errorf("%+v does not place each attribute", x)
			}
		}
		if !slices.Equal(known, b.known()) {
			t.Errorf("known are %v, want %v", known, b.known())
		}
	})
}

func TestExploringOpenQuestionsFindsTheTruth(t *testing.T) {
	for seed := range 8 {
		kb, rng, ctx := inMemory(t).KB("main"), oracle.Seeded(seed), t.Context()
		truth := worlds{world(rng.UintN(64)), world(rng.UintN(64)), world(rng.UintN(64))}
		sure(kb.Add(ctx, "attributes: a b c d e f", "a -> a or b"))
		x := kb.Explore("main")
		for answers := 0; ; answers++ {
			question, open, err := x.Next(ctx)
			if err != nil || answers > len(letters)*len(letters) {
				t.Fatalf("seed %d: after %d answers: %v", seed, answers, err)
			}
			if !open {
				break
			}
			if i := slices.IndexFunc(truth, func(w world) bool { return !w.satisfies(question) }); i >= 0 {
				sure(x.Refute(ctx, question, fmt.Sprint(i), []query.Literal{{Attribute: "f", Not: !worldHas(truth[i], "f")}}))
			} else {
				sure(x.Accept(ctx, question))
			}
		}
		for _, a := range letters {
			for _, b := range letters {
				r := query.Rule{Premise: []string{a}, Conclusion: []string{b}}
				if answer := sure(kb.Entails(ctx, r)); answer.Entailed != truth.entail(r) || !answer.Entailed && len(answer.RefutedBy()) == 0 {
					t.Errorf("seed %d: %v ends as %+v", seed, r, answer)
				}
			}
		}
	}
}

func TestMaintainingPiBase(t *testing.T) {
	kb, ctx := inMemory(t).KB("main"), t.Context()
	var files []query.File
	for _, name := range []string{"pibase-theorems", "pibase-spaces"} {
		files = append(files, query.File{Name: name, Content: bytes.NewReader(sure(os.ReadFile(oracle.SharedFile(t, "rules/"+name+".rules"))))})
	}
	if _, _, err := kb.Import(ctx, files); err != nil {
		t.Fatal(err)
	}
	ranks := map[string][2]int{}
	for q := range sure(kb.OpenQuestions(ctx)).All() {
		ranks[q.Rule().String()] = [2]int{q.IfTrue, q.IfFalse}
	}
	findings := sure(kb.Lint(ctx))
	got := fmt.Sprint(len(ranks), ranks["Metrizable -> Realcompact"], ranks[`"Locally pseudometrizable" -> "Cozero complemented"`],
		len(findings.RedundantRules), len(findings.RedundantTraits))
	if want := "1281 [12 156] [8 1] 107 202"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	effect := sure(kb.RemoveRedundant(ctx, query.DryRun())).Effect
	if effect.Summary.TraitsLost != 0 {
		t.Errorf("removing what is redundant loses %d traits", effect.Summary.TraitsLost)
	}
}

func worldHas(w world, name string) bool { return w&worldOf([]string{name}) != 0 }

func TestDeductionsHoldAllThatIsWritten(t *testing.T) {
	kb := inMemory(t).KB("main")
	sure(kb.Add(t.Context(), "attribute a\n#@ title: A", "G: a -> at most one of b, c, d\n#@ ref: doi:1", "N: b -/-> a",
		"example x aka y\n#@ title: X", "example x: a, b\n#@ ref: doi:2"))
	var out bytes.Buffer
	if err := kb.ExportDeductions(t.Context(), &out, query.Citing()); err != nil {
		t.Fatal(err)
	}
	if err := strictSchema(t).Validate(sure(jsonschema.UnmarshalJSON(bytes.NewReader(out.Bytes())))); err != nil {
		t.Error(err)
	}
	for _, want := range []string{`"value":"A"`, `"group":"at most one"`, "doi:1", `"text":"b -/-> a"`, `"aliases":["y"]`, `"value":"X"`, "doi:2"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("the document lacks %s:\n%s", want, &out)
		}
	}
}
