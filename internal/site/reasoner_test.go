package site_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/query"
)

// An exam is a site's data, with questions for its script.
type exam struct {
	Data      string   `json:"data"`
	Questions []string `json:"questions"`

	kb   *query.KB
	text string
}

type answer struct {
	query.Explanation
	Consequences *query.Traits
	Error        string
}

func newExam(t *testing.T, kb *query.KB, text string, questions ...string) exam {
	return exam{publish(t, kb, query.Site{})["assets/data.js"], questions, kb, text}
}

func askScript(t *testing.T, exams ...exam) (answers [][]answer) {
	if _, err := exec.LookPath("node"); err != nil {
		t.Skip("node is not on PATH")
	}
	input, _ := json.Marshal(exams)
	node := exec.Command("node", "testdata/ask.mjs")
	node.Stdin, node.Stderr = bytes.NewReader(input), os.Stderr
	output, err := node.Output()
	check(t, err)
	check(t, json.Unmarshal(output, &answers))
	return answers
}

// compareWithEngine holds the script to the library, and counts its verdicts and kinds of inference.
func compareWithEngine(t *testing.T, exams []exam, extra func(query.Rule, answer) error) map[string]int {
	seen := map[string]int{}
	for i, answers := range askScript(t, exams...) {
		e := exams[i]
		for j, got := range answers {
			goal, err := e.kb.ParseRule(t.Context(), strings.ReplaceAll(e.Questions[j], "alias", "a")) // as proofs name it
			check(t, err)
			want, err := e.kb.Why(t.Context(), goal)
			check(t, err)
			refuting := want.Examples
			if want.Object != "" {
				refuting = want.Objects
			}
			switch follows := got.Verdict == query.OutcomeFollows; {
			case got.Error != "" || follows != want.Entailed || !sameSet(got.Examples, refuting):
				err = fmt.Errorf("the script says %+v, and the library %+v", got, want)
			case got.Argument != nil:
				err = checkArgument(goal, got.Explanation)
				for _, line := range got.Argument.Lines {
					seen[string(line.Kind)]++
				}
			}
			if err == nil && got.Consequences != nil {
				closure, _ := e.kb.ClosureOf(t.Context(), query.Traits{Has: goal.Premise, Lacks: goal.PremiseNot}, query.Excluded())
				if !sameSet(got.Consequences.Has, closure.Set) || !sameSet(got.Consequences.Lacks, closure.Excluded) {
					err = fmt.Errorf("the premise gives %v, and by the library %+v", got.Consequences, closure)
				}
			}
			if err == nil && extra != nil {
				err = extra(goal, got)
			}
			if err != nil {
				t.Fatalf("%s\n? %s\n%v", e.text, e.Questions[j], err)
			}
			seen[string(got.Verdict)]++
		}
	}
	return seen
}

func sameSet(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// A world says which attributes something has.
type world map[string]bool

func (w world) count(has, lacks []string) (n int) {
	for i, name := range slices.Concat(has, lacks) {
		if w[name] == (i < len(has)) {
			n++
		}
	}
	return n
}

func (w world) obeys(r query.Rule) bool {
	side := func(has, lacks []string, any bool) bool {
		return any && w.count(has, lacks) > 0 || !any && w.count(has, lacks) == len(has)+len(lacks)
	}
	left, right := side(r.Premise, r.PremiseNot, r.PremiseAny), side(r.Conclusion, r.ConclusionNot, r.ConclusionAny || r.Constraint)
	if n := w.count(r.Conclusion, r.ConclusionNot); r.Group != "" {
		right = n == 1 || n == 0 && r.Group == "at most one"
	}
	return left == right || right && !r.Both
}

// entails tries every world on the attributes of the rules.
func entails(rules []query.Rule, goal query.Rule) bool {
	var names []string
	for _, r := range append(rules[:len(rules):len(rules)], goal) {
		names = slices.Concat(names, r.Premise, r.PremiseNot, r.Conclusion, r.ConclusionNot)
	}
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	w := world{}
	for bits := range 1 << len(names) {
		for i, name := range names {
			w[name] = bits>>i&1 == 1
		}
		if !w.obeys(goal) && !slices.ContainsFunc(rules, func(r query.Rule) bool { return !w.obeys(r) }) {
			return false
		}
	}
	return true
}

func used(step query.Step) query.Rule {
	if step.As != nil {
		return *step.As
	}
	return step.Rule
}

func claim(line query.Inference) query.Rule {
	traits := query.TraitsOf(line.Literals)
	return query.Rule{Conclusion: traits.Has, ConclusionNot: traits.Lacks, ConclusionAny: true}
}

func checkArgument(goal query.Rule, e query.Explanation) error {
	forth := goal
	forth.Both = false
	if err := checkLines(forth, e.Proof, e.Argument.Lines); err != nil || !goal.Both {
		return err
	}
	back := query.Rule{Premise: goal.Conclusion, PremiseNot: goal.ConclusionNot, PremiseAny: goal.ConclusionAny || goal.Constraint,
		Conclusion: goal.Premise, ConclusionNot: goal.PremiseNot, ConclusionAny: goal.PremiseAny}
	return checkLines(back, e.Proof, e.Argument.Converse)
}

// checkLines checks each line against those that it cites, and the last ones against the goal.
func checkLines(goal query.Rule, proof []query.Step, lines []query.Inference) error {
	var shown []query.Rule
	for i, line := range lines {
		var from []query.Rule
		for _, j := range line.From {
			from = append(from, claim(lines[j]))
			isClosed := slices.ContainsFunc(lines[j:i+1], func(l query.Inference) bool { return l.Depth < lines[j].Depth })
			if isClosed && line.Kind != query.InferenceContradiction && line.Kind != query.InferenceCases {
				return fmt.Errorf("line %d cites the closed line %d", i, j)
			}
		}
		valid := true
		switch line.Kind {
		case query.InferenceGiven:
			given := claim(line)
			given.Premise, given.PremiseNot, given.PremiseAny = goal.Premise, goal.PremiseNot, goal.PremiseAny
			valid = entails(nil, given)
		case query.InferenceRule:
			valid = entails(append(from, used(proof[*line.Step])), claim(line))
		case query.InferenceClash:
			valid = entails(from, claim(line))
		case query.InferenceContradiction:
			last := len(from) - 1
			valid = len(lines[line.From[last]].Literals) == 0 && len(line.Literals) == last && lines[line.From[last]].Depth == line.Depth+1 &&
				entails(append(from[:last], claim(line)), query.Rule{Constraint: true})
		case query.InferenceCases:
			valid = len(from) == 1+len(lines[line.From[0]].Literals) &&
				!slices.ContainsFunc(from[1:], func(end query.Rule) bool { return !entails([]query.Rule{end}, claim(line)) })
		default:
			valid = line.Depth > 0
		}
		if !valid {
			return fmt.Errorf("line %d of %+v does not hold", i, lines)
		}
		if line.Depth == 0 && len(lines) < 12 {
			shown = append(shown, claim(line))
		}
	}
	if len(lines) < 12 && !entails(shown, goal) {
		return fmt.Errorf("%+v does not reach the goal", lines)
	}
	return nil
}

func randomList(rng *rand.Rand, names []string, size int, join string) string {
	var literals []string
	for _, i := range rng.Perm(len(names))[:size] {
		literals = append(literals, []string{"", "", "not "}[rng.IntN(3)]+names[i])
	}
	return strings.Join(literals, join)
}

func randomRule(rng *rand.Rand, names []string, groups bool) string {
	side := func(least int) string {
		return randomList(rng, names, least+rng.IntN(3-least), []string{", ", " or "}[rng.IntN(2)])
	}
	switch rng.IntN(12) {
	case 0:
		return randomList(rng, names, 2+rng.IntN(2), ", ") + " -> false"
	case 1:
		return side(1) + " <-> " + side(1)
	case 2:
		if groups {
			return side(0) + " -> " + []string{"exactly", "at most"}[rng.IntN(2)] + " one of " + randomList(rng, names, 2+rng.IntN(3), ", ")
		}
	case 3:
		return side(0) + " -> " + side(1)
	case 4, 5, 6, 7:
		return randomList(rng, names, 2, ", ") + " -> " + randomList(rng, names, 1+rng.IntN(2), " or ")
	}
	return side(1) + " -> " + side(1)
}

func TestScriptAgreesWithEngine(t *testing.T) {
	names := []string{"a", "b", `"black ice"`, "d", "e", "f"}
	asked := append([]string{"alias"}, names[1:]...)
	var exams []exam
	for seed := range 45 {
		rng := oracle.Seeded(seed)
		text := "attributes: " + strings.Join(names, ", ") + "\nattribute a aka alias\n"
		if seed%3 == 0 {
			text += "dual: a = b\ndual: d = d\ndual: e = f\n"
		}
		kb := load(t, text)
		add := func(line string) {
			if _, err := kb.Add(t.Context(), line); err == nil { // or it makes an example impossible
				text += line + "\n"
			}
		}
		for i := range 2 + rng.IntN(9) {
			add(fmt.Sprintf("R%d: %s", i, randomRule(rng, names, true)))
		}
		for i := range rng.IntN(5) {
			add(fmt.Sprintf("example x%d: %s", i, randomList(rng, names, 1+rng.IntN(4), ", ")))
			add(fmt.Sprintf("N%d: %s -/-> %s", i, randomList(rng, names, 2, ", "), randomList(rng, names, 1, "")))
		}
		e := newExam(t, kb, text)
		for range 50 {
			e.Questions = append(e.Questions, randomRule(rng, asked, true))
		}
		exams = append(exams, e)
	}
	seen := compareWithEngine(t, exams, func(goal query.Rule, got answer) error {
		for i := range got.Proof {
			var others []query.Rule
			for _, step := range slices.Concat(got.Proof[:i], got.Proof[i+1:]) {
				others = append(others, used(step))
			}
			if entails(others, goal) {
				return fmt.Errorf("%s is spare", got.Proof[i].Label)
			}
		}
		return nil
	})
	for _, kind := range strings.Fields("follows refuted open given rule case cases supposed contradiction clash") {
		if seen[kind] == 0 {
			t.Errorf("no answer has %q", kind)
		}
	}
}

// Random clauses of three, at the density at which half of such bases have a model, need deep search.
func TestScriptSearches(t *testing.T) {
	var names []string
	for a := range 30 {
		names = append(names, fmt.Sprint("p", a))
	}
	var exams []exam
	for seed := range 3 {
		rng := oracle.Seeded(seed)
		text := "attributes: " + strings.Join(names, ", ") + "\n"
		for range 125 {
			text += "-> " + randomList(rng, names, 3, " or ") + "\n"
		}
		e := newExam(t, load(t, text), text)
		for range 30 {
			e.Questions = append(e.Questions, randomList(rng, names, 2, ", ")+" -> "+randomList(rng, names, 1, ""))
		}
		exams = append(exams, e)
	}
	if seen := compareWithEngine(t, exams, nil); seen["follows"] < 10 || seen["open"] < 10 || seen["contradiction"] < 50 {
		t.Errorf("too few hard questions: %v", seen)
	}
}

func TestScriptAgreesOnContexts(t *testing.T) {
	names := strings.Fields("a b c d e")
	var exams []exam
	for seed := range 15 {
		rng := oracle.Seeded(seed)
		text := "name,a,b,c,d,e\n"
		for i := range 2 + rng.IntN(4) {
			text += fmt.Sprintf("x%d,%d,%d,%d,%d,%d\n", i, rng.IntN(2), rng.IntN(2), rng.IntN(2), rng.IntN(2), rng.IntN(2))
		}
		e := newExam(t, load(t, text, query.Format("csv")), text)
		for range 40 {
			e.Questions = append(e.Questions, randomRule(rng, names, false))
		}
		exams = append(exams, e)
	}
	if seen := compareWithEngine(t, exams, nil); min(seen["follows"], seen["refuted"], seen["open"]) < 10 {
		t.Errorf("too few of some verdict: %v", seen)
	}
}

func TestScriptStopsOnAHardQuestion(t *testing.T) {
	const holes = 11
	text := "attributes: easy\n"
	for pigeon := range holes + 1 {
		var places []string
		for hole := range holes {
			places = append(places, fmt.Sprintf("p%d_%d", pigeon, hole))
			for other := range pigeon {
				text += fmt.Sprintf("p%d_%d, p%d_%d -> false\n", pigeon, hole, other, hole)
			}
		}
		text += "h1, h2, h3 -> " + strings.Join(places, " or ") + "\n"
	}
	answers := askScript(t, newExam(t, load(t, text), "", "h1, h2, h3 -> easy", "p0_0 -> not p1_0"))[0]
	if !strings.HasPrefix(answers[0].Error, "TooHard") || answers[1].Verdict != query.OutcomeFollows {
		t.Errorf("got %+v", answers)
	}
}

func TestScriptReadsWhatPeopleType(t *testing.T) {
	kb := load(t, "attribute T_2 aka Hausdorff\nLindelöf, \"Path connected\" -> not T_2\nattributes: ab, AB\n")
	wanted := map[string]string{
		"lindelof, path connected => ~t2":           "follows",
		`hausdorff→¬ "Lindelöf" or !Path Connected`: "follows",
		"ab -> AB":            "open",
		"Ab -> T_2":           "Did you mean “AB” or “ab”?",
		"Lindlöf -> T_2":      "Did you mean “Lindelöf”?",
		"ab + AB -> T_2":      "Put commas between names.",
		"ab, AB or T_2 -> ab": "all by commas or all by",
		`"ab -> AB`:           "are not closed.",
		"ab -> AB -> ab":      "one arrow",
		"ab, -> AB":           "A name is missing.",
	}
	questions := slices.Sorted(maps.Keys(wanted))
	for i, got := range askScript(t, newExam(t, kb, "", questions...))[0] {
		if want := wanted[questions[i]]; !strings.Contains(string(got.Verdict)+got.Error, want) {
			t.Errorf("%s: got %s%s, want %s", questions[i], got.Verdict, got.Error, want)
		}
	}
}
