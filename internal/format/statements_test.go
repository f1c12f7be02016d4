package format

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

const shapes = `attributes: square, rhombus, "right angles", kite, left, right
attribute rhombus aka diamond, "equal sides"  # All four sides are equal.
attribute kite  # Two pairs of equal neighbours.
dual: left = right
E7: square <-> "right angles", rhombus  # by definition
square -> kite
not kite, rhombus -> false
"Lemma 2": kite or left -> not square, right
left -> kite or not rhombus
L: -> left or right
example "a diamond": not square, rhombus  # tilted
example "a diamond": kite
example "nothing known": {}
`

func TestStatementsPrintAsWritten(t *testing.T) {
	for _, format := range []string{"rules", "json"} {
		d, _, err := readText(t, shapes, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if d.Rules.At(1).Line != 6 || d.Rules.At(2).Line != 7 || d.Examples[2].Line != 13 || d.Details[2].Line != 4 {
			t.Errorf("wrong lines: %+v", d)
		}
		between, warnings := write(t, d, format)
		d, report, err := readText(t, between, Options{})
		if err != nil || warnings != "" || len(warningsOf(report)) > 0 {
			t.Fatal(between, err, warnings, report)
		}
		if text, _ := write(t, d, "rules"); text != shapes {
			t.Errorf("through %s:\n%s", format, text)
		}
	}
}

func TestOwnSyntax(t *testing.T) {
	has := Options{Known: &Vocabulary{Lookup: func(name string) bool { return name == "~a" }}}
	checkReadings(t, []reading{
		{text: "¬a, !b -> ~ c", want: "a b c | not a, not b -> not c"},
		{text: "~a -> ~b", want: "~a b | \"~a\" -> not b", o: has},
		{text: "attributes: !a, b\n!a -> b", want: "!a b | !a > b"},
		{text: "a <-> b, c", want: "a b c | a > b c; b c > a"},
		{text: "a or a -> b", want: "a b | a > b"},
		{text: "1: a -> b\nRule 2: b -> a", want: "a b | a > b; b > a"},
		{text: "1. -> a\n2. a -> b\n(3) -> c\n4) -> d\ne) -> f", want: "a b c d f | > a; a > b; > c; > d; > f"},
		{text: "1. -> a", want: "a | > a", said: "the number of a fact"},
		{text: "attributes: 1., a\n1. -> a", want: "1. a | 1. > a"},
		{text: "(3) -> c\nb. -> c", want: "3 c b. | 3 > c; b. > c"},
		{text: "1. a -> b\n(a) -> c\n3. x. -> c", want: "a b c x. | a > b; a > c; x. > c"},
		{text: "{not a, b} -> {a}", want: "a b | not a, b -> a", said: "read as a negation"},
		{text: "\"x y\" -> c\nx y -> d", want: "x_y c d | x_y > c; x_y > d", said: "also has it in quotes"},
		{text: "attributes: \"(ACC)\", \"[x]\", a\n(ACC) -> a\n[x] -> a\n(a, (ACC)) -> [x]", want: "(ACC) [x] a | (ACC) > a; [x] > a; (ACC) a > [x]"},
		{text: "Theorem 3: a -> b", want: `a b | "Theorem 3": a -> b`},
		{text: "GO:1 -> dual:x", want: "GO:1 dual:x | GO:1 > dual:x"},
		{text: "H -> a\nattribute T aka H\nnot H, T -> a", want: "T a | T > a; not T, T -> a"},
		{text: "attribute\u00a0a\u00a0aka\tx\u00a0# n\ndual:\u00a0a\u00a0=\u00a0b\nx -> b", want: "a b | a > b"},
		{text: "attribute a aka x\nattribute b aka x", want: `f:2: "x" is an alias of "a" already`},
		{text: "attribute a aka b\nattribute b aka c", want: `f:2: "b" has aliases`},
		{text: "a -> b, c or d", want: "all by commas or all by or"},
		{text: "a -> b\nexample x a", want: "a colon must follow"},
		{text: "a -> b\ndual: a", want: "pairs two attributes"},
		{text: "a -> b\ndual: a, b", want: "dual: a = b"},
		{text: "attributes: not, or, and, example, attribute, dual, \"T52:\", !a, aka\nnot, or -> and\nexample -> not  # n\nattribute, !a -> or\n-> \"T52:\"\n",
			want: "not or and example attribute dual T52: !a aka | not or > and; example > not #n; attribute !a > or; > T52:"},
	})
}

func TestWritersSayWhatTheyLose(t *testing.T) {
	d, _ := ParseRules(shapes+"left -> false", Options{})
	const extras = "3 labels, 2 examples, 2 aliases, 2 descriptions"
	for format, want := range map[string][]string{
		"dimacs": {"4 rules with not", extras, "1 dual pair"},
		"prolog": {"part of 1 rule: L", "4 rules with not", extras, "1 dual pair"},
		"latex":  nil,
	} {
		_, warnings := write(t, d, format)
		if strings.Count(warnings, "\n") != max(0, len(want)-1) || slices.ContainsFunc(want, func(w string) bool { return !strings.Contains(warnings, w) }) {
			t.Errorf("%s warned:\n%s", format, warnings)
		}
	}
	if text, _ := write(t, d, "prolog"); !strings.Contains(text, "kbase_inconsistent :- right.") {
		t.Errorf("the dual rule is missing:\n%s", text)
	}
}

// modelsOf lists the sets of attributes that satisfy all rules of d, as bit masks.
func modelsOf(d *Document) (models []int) {
	for mask := range 1 << d.Attributes.Len() {
		set := slices.DeleteFunc(engine.Universe(d.Attributes.Len()), func(a int32) bool { return mask>>a&1 == 0 })
		holds := true
		for _, r := range d.Rules.Split().Scan() {
			holds = holds && r.Holds(set)
		}
		if holds {
			models = append(models, mask)
		}
	}
	return models
}

func TestRandomStatementsRoundTrip(t *testing.T) {
	pool := append(slices.Clone(awkwardNames), "not", "or", "and", "aka", "example", "attributes", "dual", "dual:", "T52:", "!a", "~", "¬a", "?a", "=", "Rule 1",
		"R&D", "a+b", "v", "False", "T", "implies", "a==b", "a)", "-", "x'", `\to`, "$a$")
	for seed := range 400 {
		rng := oracle.Seeded(seed)
		rng.Shuffle(len(pool), func(i, j int) { pool[i], pool[j] = pool[j], pool[i] })
		b := NewBuilder()
		b.d.Attributes = names.Of(pool[:4]...)
		side := func() logic.Side {
			var literals []logic.Literal
			for range rng.IntN(4) {
				literals = append(literals, logic.Literal(rng.IntN(8)))
			}
			return logic.Side{Literals: literals, Any: len(literals) > 0 && rng.IntN(2) == 0}
		}
		for i := range 3 {
			s := written.Rule{Statement: written.Tidied(logic.Statement{Premise: side(), Conclusion: side(), Both: rng.IntN(4) == 0})}
			if rng.IntN(2) == 0 {
				s.Label, s.Note = pool[4+i], "a -> note"
			}
			b.d.Add(s)
		}
		d := b.d
		text, _ := write(t, d, "dimacs")
		if back, _, err := readText(t, text, Options{}); err != nil || !slices.Equal(modelsOf(back), modelsOf(d)) {
			t.Fatalf("%s became %s: %v", show(d), text, err)
		}
		d.Examples = []Example{{Name: pool[7], Traits: written.Distinct(side().Literals), Prose: written.Prose{Note: "n"}}}
		d.Details = []Detail{{Attribute: 0, Aliases: pool[8:10], Dual: -1}, {Attribute: 1, Prose: written.Prose{Note: "d"}, Dual: -1}, {Attribute: 2, Dual: 3}}
		want, _ := write(t, d, "json")
		for _, format := range []string{"rules", "json"} {
			text, _ := write(t, d, format)
			back, report, err := readText(t, text, Options{})
			if err != nil || len(warningsOf(report)) > 0 {
				t.Fatalf("%s: %v, %v", text, err, warningsOf(report))
			}
			if got, _ := write(t, back, "json"); got != want {
				t.Fatalf("%s came back as %s", text, got)
			}
		}
	}
}

func TestPublishedBases(t *testing.T) {
	for file, want := range map[string]string{"pibase-theorems": "926 0 0", "pibase-spaces": "0 223 2114", "etp-magmas": "0 940 236273"} {
		text, err := os.ReadFile(oracle.SharedFile(t, "rules/"+file+".rules"))
		if err != nil {
			t.Fatal(err)
		}
		d, report, err := readText(t, string(text), Options{})
		if err != nil || len(warningsOf(report)) > 0 {
			t.Fatal(file, err, report)
		}
		traits := 0
		for _, e := range d.Examples {
			traits += len(e.Traits)
		}
		if got := fmt.Sprint(d.Rules.Len(), len(d.Examples), traits); got != want {
			t.Errorf("%s: %s rules, examples and traits; want %s", file, got, want)
		}
	}
}

// An export by the first release quotes fewer names, and declares them all.
func TestEarlierExportsReadAsBefore(t *testing.T) {
	bare := strings.Fields("not or and example attribute dual T52:x !a ~a ¬a ?a a a&b b f(x y) f(x) False True T F 0 1 v if then ASK TELL R(A) $x$ `a` **b** x. -a " +
		"a==b a⇒b ∀x ⊢ Goal:x aka //x a，b 1.A AB a||b _|_ x=(1 Rule iff i) = == . a≡b ⊕")
	for seed := range 300 {
		rng := oracle.Seeded(seed)
		rng.Shuffle(len(bare), func(i, j int) { bare[i], bare[j] = bare[j], bare[i] })
		all := names.Of(bare[:4]...)
		want := NewRules(all)
		text := "attributes: " + strings.Join(bare[:4], ", ") + "\n"
		for range 6 {
			r := engine.Rule{Premise: oracle.RandomSet(rng, 4, 2), Conclusion: engine.NewSet(rng.Int32N(4), rng.Int32N(4))}
			want.Add(written.Rule{Statement: logic.StatementOf(r)})
			text += strings.TrimSpace(strings.Join(all.Names(r.Premise), ", ")+" -> "+strings.Join(all.Names(r.Conclusion), ", ")) + "\n"
		}
		if d, report, err := readText(t, text, Options{}); err != nil || len(warningsOf(report)) > 0 || show(d) != show(want) {
			t.Errorf("%q: %v, %v", text, err, warningsOf(report))
		}
	}
}
