package presentations

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/engine/models"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/system/work"
)

func read(as string, texts ...string) (d *format.Document, err error) {
	var files []File
	for _, text := range texts {
		files = append(files, File{"in", strings.NewReader(text)})
	}
	err = work.Run(context.Background(), work.Limits{}, func(job *work.Job) { d, _ = Read(job, format.Options{As: as}, files...) })
	return d, err
}

// sizes returns how many models of each size the structure has.
func sizes(t *testing.T, as string, texts ...string) (bySize map[int]int, total int) {
	t.Helper()
	d, err := read(as, texts...)
	if err != nil {
		t.Fatal(err)
	}
	bySize = map[int]int{}
	for model := range models.List(work.Unlimited(1), d.Horn()) {
		bySize[len(model)]++
		total++
	}
	return bySize, total
}

func cayley(elements []string, product func(a, b string) string) string {
	text := "* " + strings.Join(elements, " ")
	for _, a := range elements {
		text += "\n" + a
		for _, b := range elements {
			text += " " + product(a, b)
		}
	}
	return text
}

func symmetricGroup(n int) string {
	words := []string{""}
	for letter := range n {
		var longer []string
		for _, word := range words {
			for at := range len(word) + 1 {
				longer = append(longer, word[:at]+string(rune('a'+letter))+word[at:])
			}
		}
		words = longer
	}
	return cayley(words, func(p, q string) string { return strings.Map(func(c rune) rune { return rune(p[c-'a']) }, q) })
}

func TestKnownFigures(t *testing.T) {
	if _, got := sizes(t, "cayley", symmetricGroup(4)); got != 31 {
		t.Errorf("S4 has %d models, want 30 subgroups and the empty set", got)
	}
	if got, _ := sizes(t, "homomorphisms", symmetricGroup(3), symmetricGroup(3)); got[6] != 10 {
		t.Errorf("S3 has %d endomorphisms, want 10", got[6])
	}
	complete := ""
	for a := range 5 {
		for b := range a {
			complete += fmt.Sprintln(a, b)
		}
	}
	if _, got := sizes(t, "graph", complete); got != 52 {
		t.Errorf("K5 has %d flats, want 52", got)
	}
	if _, got := sizes(t, "semilattice", "p3 >= p5, p1 v p5 >= p4, p6 >= p3, p2 v p3 >= p1"); got != 22 {
		t.Errorf("the presentation of 4.2.1 has %d models, want 22", got)
	}
}

// spellings has, for each structure, its attributes and rules, and ways to write it.
var spellings = []struct {
	as, attributes, rules string
	texts                 []string
}{
	{"cayley", "e a b", "2 → 3, 3 → 2, 23 → 1", []string{
		"* e a b\ne e a b\na a b e\nb b e a",
		"e a b\ne a b\na b e\nb e a",
		"e a b\na b e\nb e a",
		"e a b\nb b e a\ne e a b\na a b e",
		"# Z3\r\n,e,a,b\r\ne,e,a,b\r\na,a,b,e\r\nb,b,e,a\r\n",
		"| · | e | a | b |\n|---|---|---|---|\n| e | e | a | b |\n| a | a | b | e |\n| b | b | e | a |",
		" * | e a b\n---+------\n e | e a b\n a | a b e\n b | b e a",
		`\begin{tabular}{c|ccc}` + "\n" + `$*$ & e & a & b \\ \hline` + "\n" + `e & e & a & b \\` + "\n" + `a & a & b & e \\` + "\n" + `b & b & e & a` + "\n" + `\end{tabular}`,
	}},
	{"cayley", "1 2 3", "2 → 3, 3 → 2, 23 → 1", []string{"1 2 3\n2 3 1\n3 1 2", "[ [ 1, 2, 3 ],\n  [ 2, 3, 1 ], [ 3, 1, 2 ] ]"}},
	{"cayley", "() (1 2)", "2 → 1", []string{"* () (1 2)\n() () (1 2)\n(1 2) (1 2) ()"}},
	{"cayley", "x y", "1 → 2, 2 → 1", []string{"+ x y\nx x x\ny x x\n\n* y x\ny y y\nx y y"}},
	{"homomorphisms", "f(e)=0 f(e)=1", "2 → 1, 12 → false", []string{"* e\ne e\n\n0 1\n1 0"}},
	{"semilattice", "a b c", "12 → 3", []string{
		"a v b >= c", "generators: a, b, c\nrelations: c ≤ a ∨ b", "a+b = a+(b+c)", `$a \wedge b \leq c$`,
	}},
	{"points", "A B C", "13 → 2", []string{
		"A 0 0\nB 0.1 1/3\nC 0.3 1", "A = (0, 0)\nB = (1, 1)\nC = (2e0, 2)", "0 0 A\n-1 0 B\n−2 0 C",
		"y,name,x\n0,A,0\n1,B,1\n2,C,2", "name;x;y\nA;0;0\nB;0,5;1\nC;1;2", ",x,y\nA,0,0\nB,1,1\nC,2,2",
	}},
	{"points", "1 2 3", "13 → 2", []string{"0 0\n1 1\n2 2", "(0,0),\n(1,1),\n(2,2)", "1 0 0\n2 1 1\n3 2 2", "x y\n0 0\n1 1\n2 2"}},
	{"graph", "1-2 1-3 2-3", "12 → 3, 13 → 2, 23 → 1", []string{
		"1 2\n1 3\n2 3", "source,target,weight\n1,2,0.5\n1,3,2\n2,3,1", "1-2, 1-3, 2-3", "[(1, 2), (1, 3), (2, 3)]", "1 -> 2; 1 -> 3; 2 -> 3",
		"// a triangle\ngraph G {\n node [shape=box];\n 1 -- 2 [label=\"a -- b\"];\n 1 -- 3; 2 -- 3\n}",
		"c a triangle\np edge 3 3\ne 1 2\ne 1 3\ne 2 3", "0 1 1\n1 0 1\n1 1 0",
	}},
	{"graph", "loop up down", "∅ → 1, 2 → 3, 3 → 2", []string{"loop: a -- a\nup: a -- b\ndown: b - a"}},
}

func TestSpellings(t *testing.T) {
	for _, s := range spellings {
		for _, text := range s.texts {
			d, err := read(s.as, text)
			if err != nil {
				t.Errorf("%q: %v", text, err)
				continue
			}
			if got := strings.Join(d.Attributes.All(), " "); got != s.attributes {
				t.Errorf("%q has the attributes %s, want %s", text, got, s.attributes)
			} else if !oracle.OfBase(d.Horn()).Equal(oracle.OfBase(oracle.ParseBase(d.Attributes.Len(), s.rules))) {
				t.Errorf("%q gives %s, want %s", text, oracle.ShowBase(d.Horn()), s.rules)
			}
		}
	}
}

func TestFaultsAreLocated(t *testing.T) {
	for _, c := range []struct {
		as, text string
		line     int
		cause    string
	}{
		{"cayley", "# nothing", 0, "empty"},
		{"cayley", "* a b\na a b\nb b c", 3, `"c" is not an element`},
		{"cayley", "* a b c\na a b c\nb b c\nc c a b", 3, "2 products"},
		{"cayley", "* a b c\na a b c\nb b c a", 3, "without a row"},
		{"cayley", "1 1\n1 1", 1, "from 0 or from 1"},
		{"cayley", "* a\na a\n\n* b\nb b", 4, "other elements"},
		{"homomorphisms", "* a\na a", 1, "two tables"},
		{"semilattice", "a v b > c", 1, "cannot say"},
		{"semilattice", "generators: a b\na >= c", 2, "not among the generators"},
		{"semilattice", "a v b >= c\na ∧ b >= c", 2, "both joins and meets"},
		{"semilattice", "a v >= c", 1, "missing"},
		{"points", "A 0 0\nA 1 1", 2, "a second point"},
		{"points", "5 0 0", 1, "only the plane"},
		{"points", "A 1/0 0", 1, "divides by zero"},
		{"points", "A 1e999999999 0", 1, "digits"},
		{"graph", "a b\na b c", 2, "two ends"},
		{"graph", "a: b c", 1, "its neighbours"},
		{"graph", "0 1 1\n0 0 1\n1 1 0", 1, "not symmetric"},
		{"graph", "p edge 2 2\ne 1 2", 1, "announces"},
	} {
		_, err := read(c.as, c.text)
		if fault, ok := errors.AsType[*syntax.Error](err); !ok || fault.Line != c.line || !strings.Contains(fault.Cause, c.cause) {
			t.Errorf("%q: %v; want line %d and %q", c.text, err, c.line, c.cause)
		}
	}
}

func TestMistypedFilesAreReadOrRefused(t *testing.T) {
	rng := oracle.Seeded(1)
	slips := []rune("\n\n  \t,;:|&[]{}()\"-=>#$\\/01ae")
	for _, s := range spellings {
		for _, original := range slices.Repeat(s.texts, 60) {
			text := []rune(original)
			for range 1 + rng.IntN(3) {
				at := rng.IntN(len(text) + 1)
				text = slices.Replace(text, at, min(len(text), at+rng.IntN(3)*rng.IntN(9)), slips[rng.IntN(len(slips))])
			}
			as := Kinds()[rng.IntN(len(Kinds()))]
			for _, as := range []string{s.as, as} {
				d, err := read(as, string(text))
				if _, located := errors.AsType[*syntax.Error](err); !located && (err != nil || d.Horn().Attributes() != d.Attributes.Len()) {
					t.Fatalf("%q as %s: %v", string(text), as, err)
				}
			}
		}
	}
}
