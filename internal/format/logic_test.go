package format

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/names"
)

// A typed text gives rules as we export them, between semicolons, or else words of an
// error after "!". doubt are words of its warning; without them it must have none.
type typed struct{ text, want, doubt string }

func checkTyped(t *testing.T, o Options, texts []typed) {
	t.Helper()
	for _, c := range texts {
		d, report, err := readText(t, c.text, o)
		if cause, refused := strings.CutPrefix(c.want, "!"); refused || err != nil {
			if !refused || err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%q: %v; want %s", c.text, err, c.want)
			}
			continue
		}
		if d.Rules == nil {
			t.Errorf("%q was read as %s", c.text, report.Description)
			continue
		}
		text, _ := write(t, d, "rules")
		lines := slices.DeleteFunc(strings.Split(strings.TrimSpace(text), "\n"), func(line string) bool { return strings.HasPrefix(line, "attributes:") })
		warnings := strings.Join(warningsOf(report), "\n")
		if got := strings.Join(lines, "; "); got != c.want || !strings.Contains(warnings, c.doubt) || c.doubt == "" && warnings != "" {
			t.Errorf("%q:\n got %s (%s)\nwant %s (%s)", c.text, got, warnings, c.want, c.doubt)
		}
	}
}

func TestOperators(t *testing.T) {
	checkTyped(t, Options{}, []typed{
		{"a && b => c", "a, b -> c", ""},
		{"a&&b||c => d", "a, b -> d; c -> d", ""},
		{`a /\ b -> c \/ d`, "a, b -> c or d", ""},
		{`a/\b -> c`, "a, b -> c", ""},
		{"a AND b IMPLIES NOT c", "a, b -> not c", ""},
		{"a & b ⊃ c", "a, b -> c", ""},
		{"a iff b", "a -> b; b -> a", ""},
		{"a if and only if b and c", "a -> b, c; b, c -> a", ""},
		{"a only if b\nc if d", "a -> b; d -> c", ""},
		{"a ≡ ¬b", "a <-> not b", ""},
		{"a<=>b", "a -> b; b -> a", ""},
		{"a<-b&c\nb<-d", "b, c -> a; d -> b", ""},
		{"a <- b & c.\nb.\nc.", "b, c -> a; -> b; -> c", ""},
		{"if a and b then c", "a, b -> c", ""},
		{"If a, then b.", "a -> b", ""},
		{"R1: IF a\n  AND b\n  THEN c\nR2: IF c THEN d OR e", "R1: a, b -> c; R2: c -> d or e", ""},
		{"a, b, and c -> d", "a, b, c -> d", ""},
		{"a xor b -> c", "b -> a or c; a -> b or c", ""},
		{"not(a and b) -> c", "not a or not b -> c", ""},
		{"~(a|b) => c", "not a, not b -> c", ""},
		{"¬¬a → b", "a -> b", ""},
		{"a → (b → c)", "a, b -> c", ""},
		{"(a → b) → c", "-> a or c; b -> c", ""},
		{"a ∨ b ∧ c → d", "a -> d; b, c -> d", ""},
		{"[a ∧ (b ∨ c)] → d", "a, b -> d; a, c -> d", ""},
		{"(a <=> (c => ~d)) & b & (b => a); c; ~f || g;", "-> a or c; -> a or d; a, c, d -> false; -> b; b -> a; -> c; f -> g", ""},
		{"L: a -> (b -> c) & d", "L.1: a, b -> c; L.2: a -> d", ""},
		{"a ∨ ¬a", "a -> {}", ""},
		{"F = (¬A ∨ B) ∧ D ∧ ¬B.", "A -> B; -> D; B -> false", ""},
		{"(¬a ∨ b)\n∧ (¬b ∨ c) ∧\n a", "a -> b; b -> c; -> a", ""},
		{"{{¬A, B}, {A}, {¬B}}", "A -> B; -> A; B -> false", ""},
		{"(a | !b) & (b | !c)", "b -> a; c -> b", ""},
		{"A，B→C；C→D", "A, B -> C; C -> D", ""},
		{"parent(tom, bob) & male(tom) -> father(tom)\nmale(tom)", `"parent(tom,bob)", male(tom) -> father(tom); -> male(tom)`, ""},
		{`"black ice"&cold => "slow down"`, `"black ice", cold -> "slow down"`, ""},
		{"NOT a OR b\na", "a -> b; -> a", ""},
		{"-A v B\nA", "A -> B; -> A", ""},
		{"R1: ¬P1,1\nR2: B1,1 ⇔ (P1,2 ∨ P2,1)", `R1: "P1,1" -> false; R2: "B1,1" <-> "P1,2" or "P2,1"`, ""},
		{"a -> b // why", "a -> b  # why", ""},
		{"{not a, b} -> {c}\na -> c", "not a, b -> c; a -> c", "read as a negation"},

		{"a -> b -> c", "!a second arrow", ""},
		{"a & -> b", "!&", ""},
		{"(a & b -> c", "!not closed", ""},
		{"a -> b\ncolor == red -> stop", "!may compare", ""},
		{"age > 30 & rich -> old", "!> does not look like a name", ""},
		{"∀x P(x) → Q(x)", "!quantifier", ""},
		{"p → q, p ⊢ q", "!asks a question", ""},
		{"it is not wet -> dry", "!not does not look", ""},
		{"not black ice -> dry", "!how many words", ""},
		{"a -> b\nif a", "!has no then", ""},
		{"if a then b else c", "!else", ""},
		{"a (b) -> c", "!an operator is missing", ""},
		{strings.Repeat("(", 1000) + "a ∧ b" + strings.Repeat(")", 1000), "!nested", ""},
	})
}

func TestEvidence(t *testing.T) {
	checkTyped(t, Options{}, []typed{
		{"=> sun\nsun&rain => bow", "-> sun; sun, rain -> bow", "to be sure"},
		{"=> sun\n=> rain\nsun&rain => bow", "-> sun; -> rain; sun, rain -> bow", ""},
		{"sun&rain -> bow\nrain&cold -> ice", "sun, rain -> bow; rain, cold -> ice", "to be sure"},
		{"P&Q -> R", "P, Q -> R", ""},
		{"sun&rain -> bow", `"sun&rain" -> bow`, `for "and" put spaces around &`},
		{"R&D -> budget\nC++ -> compiled\n+high -> -low", `"R&D" -> budget; C++ -> compiled; +high -> -low`, ""},
		{"R&D & sales -> budget", `"R&D", sales -> budget`, ""},
		{"attributes: a&b\na&b -> a\na&c -> b", `"a&b" -> a; a, c -> b`, ""},
		{"a&b -> a\nattributes: a&b", `"a&b" -> a`, ""},
		{"\"a&b\" -> a\na&b -> b", `"a&b" -> a; "a&b" -> b`, ""},
		{"rock&roll, loud -> rock", `"rock&roll", loud -> rock`, "one name"},
		{"x^2 -> x\nA+ B+ -> CD4+", `"x^2" -> x; A+, B+ -> CD4+`, ""},
		{"A + B -> C", "A, B -> C", ""},
		{"A*B + C -> D", "A, B -> D; C -> D", ""},
		{"p v q -> r\n(p v r) -> s", "p or q -> r; p or r -> s", ""},
		{"u v w -> x", "u, v, w -> x", ""},
		{"a v b -> c\nv -> a", "a, v, b -> c; v -> a", ""},
		{"(AvB) ∧ C → D", "AvB, C -> D", "AvB was read as one name"},
		{"-p ∨ q\np", "p -> q; -> p", ""},
		{"p -> -q\nq -> r", "p -> -q; q -> r", `write "not"`},
		{"a -> b=>c", `a -> "b=>c"`, "one name"},
		{"size>=3 => x<-5", `size>=3 -> "x<-5"`, ""},
		{"TRUE -> a\na -> FALSE", "-> a; a -> false", ""},
		{"sunny -> True\nrainy -> False", `sunny -> "True"; rainy -> "False"`, "true and false"},
		{"attributes: False\na -> False", `a -> "False"`, ""},
		{"(A -> B) ∧ ( 1 -> D) ∧ (B -> 0)", "A -> B; -> D; B -> false", "1 was read as true"},
		{"1 -> P\nP -> 0", "1 -> P; P -> 0", "true and false"},
		{"1 -> 2\n2 -> 0", "1 -> 2; 2 -> 0", ""},
		{"T → p\np ∧ q → F", "-> p; p, q -> false", "F was read as false"},
		{"T -> A\nA -> F", "T -> A; A -> F", ""},
		{"S → P\nT → P\nP → ⊥", "S -> P; T -> P; P -> false", "true and false"},
		{"a -> b.\nb -> c.", "a -> b; b -> c", ""},
		{"a -> Inc.\nb -> c", `a -> "Inc."; b -> c`, "full stop"},
		{"1.A->B\n2.B->C", "1.A -> B; 2.B -> C", "put a space after"},
		{"{not wet} -> {dry}", `"not wet" -> dry`, "inside braces"},
		{"a, b) -> c", `a, "b)" -> c`, "brackets do not match"},
		{"a nand b -> c", "a, nand, b -> c", "nand was read as a name"},
		{"neither a nor b -> c", "neither, a, nor, b -> c", "neither was read as a name"},
		{"a ODER b -> c", "a, ODER, b -> c", "ODER was read as a name"},
		{"nand nor xnor -> gate\nnor -> gate\nnand, xnor -> gate", "nand, nor, xnor -> gate; nor -> gate; nand, xnor -> gate", ""},
		{"{milk,bread} => {butter} 0.4 0.8", "milk, bread -> butter, 0.4, 0.8", "put # before"},
		{"milk -> bread\t80%", "!confidence", ""},
		{"milk -> bread conf:(0.8)", "!confidence", ""},
		{"1.1 1.2 -> 2.1 2.2\nv 1.5 -> w, 2.5", "1.1, 1.2 -> 2.1, 2.2; v, 1.5 -> w, 2.5", ""},

		{"wet cold -> ice\nice summer -> false", "wet, cold -> ice; ice, summer -> false", ""},
		{"Compact -> Countably compact", "Compact -> Countably, compact", "put quotes"},
		{"student id -> student name", "student, id -> student, name", "put quotes"},
		{"black ice -> slow\nwet, cold -> black ice", "black, ice -> slow; wet, cold -> black, ice", "put quotes"},
		{"cold -> black ice\n\"black ice\" -> slow", `cold -> "black ice"; "black ice" -> slow`, ""},
		{"IF has fur AND gives milk THEN mammal\nmammal -> has fur", `"has fur", "gives milk" -> mammal; mammal -> "has fur"`, "one name"},
		{"AB -> C", "AB -> C", "Letters"},
		{"ab -> cd\ncd -> e", "ab -> cd; cd -> e", "Letters"},
		{"ID -> SSN\nCPU -> GPU", "ID -> SSN; CPU -> GPU", ""},
		{"cat -> pet\na -> cat", "cat -> pet; a -> cat", ""},
		{"\"AB\" -> C\nC -> A", "AB -> C; C -> A", ""},
	})
	stored := names.Of("Countably compact", "Compact", "sun", "R&D", "Cardinality >= 3", "not wet", "black and white", "v", "T", "wet road", "wet", "road")
	checkTyped(t, Options{Known: &Vocabulary{Load: func() *names.Table { return stored }}}, []typed{
		{"Countably compact -> P", `"Countably compact" -> P`, ""},
		{"Compact, not Countably  compact -> Cardinality >= 3", `Compact, not "Countably compact" -> "Cardinality >= 3"`, ""},
		{"black and white and (R&D or ¬R&D) -> sun", `"black and white" -> "R&D" or sun; "black and white", "R&D" -> sun`, ""},
		{"sun&rain -> bow", "sun, rain -> bow", "to be sure"},
		{"a v b -> c", "a, v, b -> c", ""},
		{"T → p\np → ⊥", "T -> p; p -> false", ""},
		{"not wet -> \"not wet\"", `not wet -> "not wet"`, ""},
		{"not wet -> sun", "not wet -> sun", "though an attribute has that name"},
		{`not "wet" -> sun`, "not wet -> sun", ""},
		{"wet road -> sun", `"wet road" -> sun`, "each of its words"},
		{"example x: Countably compact, !sun", `example "x": "Countably compact", not sun`, ""},
	})
}

func TestWritersWhoDisagreeGetAWarning(t *testing.T) {
	checkTyped(t, Options{}, []typed{
		{"a + ~b -> c", "a, not b -> c", `+ was read as "and", but to others it means "or"`},
		{"T1: a + b -> c\nT2: x -> ~y", "T1: a, b -> c; T2: x -> not y", "to others"},
		{"a + ~b\nb -> c", "b -> a; b -> c", `+ was read as "or"`},
		{"a & b + c -> d", "a, b -> d; c -> d", `+ was read as "or"`},
		{"a*b + ~c -> d", "a, b -> d; -> c or d", ""},
		{"(a ^ b) & (b | c)", "-> a or b; a, b -> false; -> b or c", `^ was read as "xor"`},
		{"a ^ b | c -> d", "a, b -> d; c -> d", `^ was read as "and"`},
		{"a ^ b v c -> d", "a, b -> d; c -> d", ""},
		{"a + b => c\nd ^ e => f\na | d => !f", "a, b -> c; e -> d or f; d -> e or f; a or d -> not f", `^ was read as "xor"`},
		{"a, (!b & c)", "-> a; b -> false; -> c", "facts that all hold"},
		{"p v q -> r", "p or q -> r", "if it is a name"},
		{"x ∧ R&D -> budget", `x, "R&D" -> budget`, ""},
		{"p+r -> 0", "p, r -> false", "0 was read as false"},
		{"(1) b\n(2) c v d", "-> b; -> c or d", ""},
		{"A&C -> wet", `"A&C" -> wet`, "one name"},
	})
}

func TestNothingOfALineIsTakenForANameInSilence(t *testing.T) {
	checkTyped(t, Options{}, []typed{
		{"a => b\nc !=> d", "!f:2:3: !=> does not look like a name", ""},
		{"a -> b\nc -> d \\subseteq e", "!no sign that kbase knows", ""},
		{"a⊼b -> c", "a⊼b -> c", "one name"},
		{"a -> b\nExactlyOne(a, b)", "!calls a function of logic", ""},
		{"a -> b\nclash(a, b)", "a -> b", "says nothing else"},
		{"Cat(x) -> Pet(x)", "Cat(x) -> Pet(x)", "no variables"},
		{"likes(tom, Y) -> glad(tom)", `"likes(tom,Y)" -> glad(tom)`, "no variables"},
		{`oak -> tree "by definition"`, `oak -> tree, "by definition"`, "before a remark"},
		{"oak -> tree by definition", "oak -> tree, by, definition", "3 names"},
		{`"$\theta$" -> a`, `"$\u0009heta$" -> a`, "backslash twice"},
		{"1 ==> 2 #SUP: 4 #CONF: 1.0\n2 ==> 4 #SUP: 3 #CONF: 0.6", "!f:2: a rule with the confidence 0.6", ""},
		{"a -> b  # confidence=80%", "a -> b  # confidence=80%", "without exceptions"},
		{"given: a & b => c", "given: a, b -> c", ""},
		{"a, b -> c\nFacts:\n- a, b\nd", "a, b -> c; -> a; -> b; -> d", ""},
		{"IF a & b\nTHEN c\n\nIF c\nTHEN d = e", "!f:5: = does not look", ""},
		{`"5\"", "a:-b" -> c`, `"5\"", "a:-b" -> c`, ""},
		{`"5\"" "a:-b" => c`, `"5\"", "a:-b" -> c`, ""},
	})
}

func TestKeptFilesWarnOfLinesThatRestOnOthers(t *testing.T) {
	checkTyped(t, Options{Kept: true}, []typed{
		{"a & b => c\n~c -> d", "a, b -> c; not c -> d", ""},
		{"\"black ice\" -> cold\nblack ice -> slow", `"black ice" -> cold; "black ice" -> slow`, `line 2: how this line is read rests on other lines; write it as "black ice" -> slow`},
		{"a -> b.\nb -> c.", "a -> b; b -> c", "write it as b -> c"},
		{"a -> b\na", "a -> b; -> a", "write it as -> a"},
		{"R(A, B, C)\nAB -> C", "A, B -> C", "write it as A, B -> C"},
		{"p v q -> r\nv -> p", "p, v, q -> r; v -> p", "write it as p, v, q -> r"},
		{"1 -> a\na & b -> 0", "-> a; a, b -> false", "write it as -> a"},
	})
}

func TestListsAndHeadings(t *testing.T) {
	checkTyped(t, Options{}, []typed{
		{"KB = {P, P→Q, Q→R}", "-> P; P -> Q; Q -> R", ""},
		{"{p, q, p ∧ q → r}", "-> p; -> q; p, q -> r", ""},
		{"p, q, p∧q→r", "-> p; -> q; p, q -> r", ""},
		{"Γ = {\n a\n a → b,\n ¬b\n}", "-> a; a -> b; b -> false", ""},
		{"p -> q, q -> r, s", "p -> q; q -> r, s", "semicolons"},
		{"F = {A, B -> C, C -> D}", "A, B -> C; C -> D", ""},
		{"P & Q -> R, P, Q", "P, Q -> R; -> P; -> Q", ""},
		{"L ∧ M ⇒ P\nA", "L, M -> P; -> A", ""},
		{"F = A->B, B->C", "A -> B; B -> C", ""},
		{"Take a relation R(A,B,C) with these dependencies:\nAB -> C", "A, B -> C", ""},
		{"> **a** -> **b**", "a -> b", ""},
		{"**a** -> `b`", "a -> b", ""},
		{"FDs: A -> B, B -> C", "A -> B; B -> C", ""},
		{"A -> B,\nB -> C", "A -> B; B -> C", ""},
		{"Rules:\n* a -> b\n(ii) b -> c\n[3] c -> d\nFacts:\n- a", "a -> b; b -> c; c -> d; -> a", ""},
		{"Facts: a, x\na -> b", "-> a; -> x; a -> b", ""},
		{"Exercise\na -> b\na", "-> Exercise; a -> b; -> a", "stands alone"},
		{"Exercise\na -> b", "!a rule needs an arrow", ""},
		{"A, B, C\nA -> B\nB -> C", "!a rule needs an arrow", ""},
		{"a -> b\nKey: a", "!a rule needs an arrow", ""},
		{"a -> b\ncats and dogs", "!a rule needs an arrow", ""},
		{"a -> b\nGoal: b\nb -> c", "a -> b; b -> c", `"b" was left out`},
		{"TELL\na => b; a; z;\nASK\nb", "a -> b; -> a; -> z", `"b" was left out`},
		{"Variables:\na\nb\na -> b", "a -> b", ""},
		{"R(A,B,C,D), F = {AB->C, C->D}", "A, B -> C; C -> D", ""},
		{"R = (A, B, C)\nAB -> C", "A, B -> C", ""},
		{"Relation R(ABC)\nA -> BC", "A -> B, C", ""},
		{"Orders(Order ID, Order Date)\nOrder ID -> Order Date", `"Order ID" -> "Order Date"`, "says nothing else"},
		{"$$R(A,B,C)$$\n1. $$f_1: \\{A,B\\} \\to \\{C\\}$$", "f_1: A, B -> C", ""},
		{`$(\neg P_{1} \lor \text{wet road}) \wedge P_1$`, `P_1 -> "wet road"; -> P_1`, ""},
		{"A B &\\to C \\\\\nC &\\rightarrow \\bot", "A, B -> C; C -> false", ""},
		{"- `a -> b`\n- `b -> c`", "a -> b; b -> c", ""},
		{"a &amp; b -&gt; c", "a, b -> c", ""},
	})
}

// The | in each text stands for one plain rule, or for more than a survey sees at once.
func TestLongTextsAreReadAsShortOnes(t *testing.T) {
	const lines = 15000
	for _, text := range []string{
		"-> sun\n|sun&rain -> bow", "\"black ice\" -> a\n|black ice -> b", "cold -> black ice\n|\"black ice\" -> a\nOrder ID -> Order Date", "m\n|m ∧ n → k",
		"a -> b\n|a ∧\n b -> c", "Order ID -> Order Date\n|", "1 -> p\n|p ∧ q -> 0",
		"|a nor b -> c", "a -> b 0.8\n|", "|1 => p\np => 0", "1 2 ==> 0\n|3 4 ==> 5",
	} {
		short, told, err := readText(t, strings.Replace(text, "|", "x1 -> x2\n", 1), Options{})
		long, toldToo, errToo := readText(t, strings.Replace(text, "|", strings.Repeat("x1 -> x2\n", lines), 1), Options{})
		switch {
		case err != nil || errToo != nil:
			t.Errorf("%q: %v and %v", text, err, errToo)
		case len(warningsOf(told)) == len(warningsOf(toldToo)) && slices.Equal(short.Attributes.All(), long.Attributes.All()):
		case len(warningsOf(toldToo)) == 0:
			t.Errorf("%q: %q, %v and %q", text, short.Attributes.All(), warningsOf(told), long.Attributes.All())
		}
	}
	if _, _, err := readText(t, strings.Repeat("x1 -> x2\n", lines)+"~a -> b\nc ->", Options{}); !strings.Contains(fmt.Sprint(err), "f:15002:5:") {
		t.Error(err)
	}
}

func TestTablesWithSignsAreNoLogic(t *testing.T) {
	for _, text := range []string{"name,size\na,~5\nb,~6\nc,~7\nd,~1\n", "a,!b\nc,!d\n", "a ~b c\nb c\n", "name|tag\na|x\nb|y\n", "salt and pepper\nfish and chips\n"} {
		if d, _, err := readText(t, text, Options{}); err == nil && d.Rules != nil || strings.Contains(fmt.Sprint(err), "arrow") {
			t.Errorf("%q was taken for rules: %v", text, err)
		}
	}
}

func TestExpansionHasALimit(t *testing.T) {
	var products, chain []string
	for i := range 40 {
		products, chain = append(products, fmt.Sprintf("(a%d ∧ b%[1]d)", i)), append(chain, fmt.Sprintf("(a%d ↔ ", i%3))
	}
	for _, text := range []string{strings.Join(products, " ∨ "), strings.Join(chain, "") + "z" + strings.Repeat(")", 40)} {
		if _, _, err := readText(t, text, Options{}); err == nil || !strings.Contains(err.Error(), "the limit is 10000") {
			t.Error(err)
		}
	}
}

// randomFormula returns a formula on four attributes with its truth table and the level
// of its outermost operator. It has only the parentheses that precedence needs.
func randomFormula(rng *rand.Rand, signs []string, depth int) (text string, table uint16, level int) {
	operand := func(least int) (string, uint16) {
		text, table, level := randomFormula(rng, signs, depth-1)
		if level < least || rng.IntN(8) == 0 {
			text = "(" + text + ")"
		}
		return text, table
	}
	operator := rng.IntN(6)
	if depth == 0 || operator == 5 {
		a := rng.IntN(4)
		return "pqrs"[a : a+1], [...]uint16{0xaaaa, 0xcccc, 0xf0f0, 0xff00}[a], 5
	}
	level = [...]int{4, 3, 2, 1, 1}[operator]
	left, a := operand(max(level, 2))
	if operator == 0 {
		return signs[0] + left, ^a, level
	}
	right, b := operand(max(level, 2))
	return left + signs[operator] + right, [...]uint16{0, a & b, a | b, ^a | b, ^(a ^ b)}[operator], level
}

func TestFormulasKeepTheirMeaning(t *testing.T) {
	notations := [][]string{
		{"¬", "∧", "∨", "→", "↔"}, {"~", "&", "|", "=>", "<=>"}, {"!", " && ", " || ", " -> ", " <-> "}, {"~", "^", " v ", "->", "<->"},
		{"not ", " and ", " or ", " implies ", " iff "}, {`\neg `, ` \land `, ` \lor `, ` \to `, ` \iff `}, {"~", `/\`, `\/`, "==>", "<==>"},
	}
	for seed := range 3000 {
		rng := oracle.Seeded(seed)
		formula, want, level := randomFormula(rng, notations[seed%len(notations)], 4)
		if level == 5 {
			continue
		}
		d, report, err := readText(t, "attributes: p, q, r, s\n"+formula, Options{})
		if err != nil || len(warningsOf(report)) > 0 || d.Attributes.Len() != 4 {
			t.Fatalf("%s: %v, %v", formula, err, warningsOf(report))
		}
		var table uint16
		for _, model := range modelsOf(d) {
			table |= 1 << model
		}
		if table != want {
			t.Fatalf("%s was read as %s", formula, show(d))
		}
	}
}
