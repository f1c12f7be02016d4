package syntax

import (
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/source"
)

// parse reads text as a whole text of one line, and spells it in the source syntax.
func parse(text string, letters bool) (string, error) {
	items, err := (&Parser{Letters: letters}).Parse(text)
	if len(items) > 0 && items[0].Text != "" {
		return Spell(items) + " # " + items[0].Text, err
	}
	return Spell(items), err
}

func TestLines(t *testing.T) {
	for text, want := range map[string]string{
		"  # a -> b":                     "",
		`attributes: a "b c"  # order`:   `attributes: a, "b c"`,
		"a b->c d # why ":                "a, b -> c, d # why",
		"ice summer -> false":            "ice, summer -> false",
		`a → "false"`:                    `a -> "false"`,
		"true → cold":                    "-> cold",
		"{ } → {}":                       "-> {}",
		"∅ ⟶ ⊥":                          "-> false",
		"{black\u00a0ice , rain}→{ice}":  `"black ice", rain -> ice`,
		"+high,-high --> x-":             "+high, -high -> x-",
		"“black ice”\u00a0-> 'wet road'": `"black ice" -> "wet road"`,
		"'hood -> boys'":                 `"'hood" -> boys'`,
		"cafe\u0301 -> f(x)":             "café -> f(x)",
		`"\sigma\u0041\"" -> a=>5`:       `"\\sigmaA\"" -> "a=>5"`,
		"and, or -> not":                 `"and", "or" -> "not"`,
		"N: a ∧ b ↛ c ∨ ¬d":              "N: a, b -/-> c or not d",
		"a=/=>b; c ⇏ d":                  "a -/-> b\nc -/-> d",
		"a & ~b => exactly one of x, !y": "a, not b -> exactly one of x, not y",
		"1. At most one of a, b":         "at most one of a, b",
		"example the reals: a & ~b":      `example "the reals": a, not b`,
		"dual: has sums = has products":  `dual: "has sums" = "has products"`,
	} {
		if got, err := parse(text, false); err != nil || got != want {
			t.Errorf("%s: got %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestLetters(t *testing.T) {
	for text, want := range map[string]string{
		"AB -> C":            "A, B -> C",
		`AB, C D' -> "ice"`:  "A, B, C, D' -> ice",
		"{A B}E\u0301 -> C":  "A, B, É -> C",
		"E\u0301F₁ -> false": "É, F₁ -> false",
	} {
		if got, err := parse(text, true); err != nil || got != want {
			t.Errorf("%s: got %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"black ice, rain -> ice":         `either "black ice", rain or black, ice, rain`,
		"a, b":                           "column 5: a rule needs an arrow",
		"a ->":                           "nothing follows",
		"a -> b -> c":                    "column 8: a second arrow",
		"a -> b,":                        "missing after",
		"a,,b -> c":                      "missing before",
		"false -> a":                     "only be a conclusion",
		"a -> b, false":                  "whole side",
		`"a -> b`:                        "not closed",
		`"" -> b`:                        "cannot be empty",
		`"a"b -> c`:                      "follows the closing quote",
		"{a -> b":                        "not closed",
		"{a [0.5]} -> {b}":               "fuzzy",
		"Lemma 2.3(a): a, b -> c":        `put it in quotes: "Lemma 2.3(a)":`,
		"a !=> b":                        "!=> does not look like a name",
		"a|->b":                          "|-> does not look like a name",
		"a ⇝ b -> c":                     "no sign that kbase knows",
		"a ∨ b ↛ c":                      "no or in its premise",
		"(a ↛ b) ∧ c":                    "a line of its own",
		"a ∧ exactly one of b, c":        "a whole rule or a whole conclusion",
		"a -> AtMostOne(b, c)":           "calls a function of logic",
		strings.Repeat("(", 40000) + "a": "column 201: the formula is nested",
		strings.Repeat("~", 40000) + "a": "nested",
		strings.Repeat("~(", 40000) + "a" + strings.Repeat(")", 40000): "nested",
		"a ->> b":                           "multivalued",
		"a\x1b -> b":                        "control character",
		"a\xff -> b":                        "not valid UTF-8",
		strings.Repeat("a", 5000) + " -> b": "the limit is 4096",
	} {
		if _, err := parse(text, false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v; want %s", Excerpt(text), err, want)
		}
	}
}

func TestSet(t *testing.T) {
	for text, want := range map[string][]string{"": {}, "{}": {}, "a b": {"a", "b"}, `{a b, "c,"}`: {"a b", "c,"}, "a -> b": nil, "false": nil} {
		if got, err := Set(text, false); (err != nil) != (want == nil) || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", text, got, err)
		}
	}
}

func TestErrorPlace(t *testing.T) {
	err := Error{File: "f\x1b", Line: 2, Column: 3, Cause: "bad", Fix: "mend it"}
	if got := err.Error(); got != `f\u001b:2:3: bad; mend it` {
		t.Error(got)
	}
}

func FuzzNameSurvives(f *testing.F) {
	for _, name := range []string{"false", "true", "attributes:", "attributes:x", "a->b", "#x", "+high", "-high", `a"b`, `\n`, "a\nb", " a",
		"a\u00a0b", "\x1b[2J", "⊥", "a<", "-", ">", "'a'", "“a”", "[a]", "1.", "and", "a;", "\u202e", "\u0301", "a [0.5]"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		name, err := names.Clean(name)
		if err != nil || len(name) > names.MaxLength {
			return
		}
		text := AppendRule(nil, names.Of(name, name+"2"), engine.Rule{Premise: engine.Set{0}, Conclusion: engine.Set{0}})
		line, err := parse(string(text), false)
		if err != nil || line != string(text) || string(text) != FormatRule([]string{name}, []string{name}, false) {
			t.Fatalf("%q printed as %s and read as %v, %v", name, text, line, err)
		}
		if set, err := Set(FormatSet([]string{name, name}), false); !slices.Equal(set, []string{name, name}) {
			t.Fatalf("%q in a set: %q, %v", name, set, err)
		}
		if diagnostic.OneLine(string(text)) != string(text) {
			t.Fatalf("%q is not safe on a terminal", text)
		}
	})
}

func FuzzLine(f *testing.F) {
	for _, seed := range []string{"a, b -> c", "a b -> c d", `"a b",é-c→{d e, f}  # n`, "a->false", "a, b => c", "1 2 ==> 3 #SUP: 4", "{a,b} ⇒ falsehood",
		"T-1.a: a, b -> c", `T: "a b" -> false`, "Rule3: a -> b", "3: a -> b", "KB: a -> b", "attributes: a -> b", "dual: a -> b", "_: a -> b",
		`{a b, "c\u0041"} → 'd' # e`, "1. L: F = {~a&b => (c v d), e; if f then g.}", "R(A, B), F = {AB -> A}", "{{¬a, b}, {}}"} {
		f.Add(seed, false)
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, text string, letters bool) {
		(&Parser{Letters: letters, Known: func(name string) bool { return len(name)%2 == 0 }}).Literals(text)
		items, _ := (&Parser{Letters: letters}).Parse(text)
		var strict source.Parser
		for line := range strings.SplitSeq(Spell(items), "\n") {
			if strict.Line(line).Kind == source.Invalid {
				t.Fatalf("%q became %q, which is not in the source syntax", text, line)
			}
		}
	})
}
