package format

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

// checkRead requires of any text either an error that is safe to print, or a sound document.
func checkRead(t *testing.T, text string, o Options) {
	d, _, err := readText(t, text, o)
	if err != nil {
		if message := err.Error(); diagnostic.OneLine(message) != message {
			t.Fatalf("the error %q is not safe on a terminal", message)
		}
		return
	}
	all := d.Attributes.All()
	if d.Rows != nil {
		if all = append(all, d.Objects.All()...); d.Rows.Len() != d.Objects.Len() || d.Rows.Attributes() != d.Attributes.Len() {
			t.Fatalf("the names do not fit the rows: %s", exactly(d))
		}
	} else if !namesFit(d) {
		t.Fatalf("the names do not fit the rules: %s", exactly(d))
	}
	for _, name := range all {
		if clean, err := names.Clean(name); err != nil || clean != name {
			t.Fatalf("the name %q is not clean", name)
		}
	}
	if len(all) < 1000 {
		show(d) // panics on an attribute that is not there
	}
}

// fuzzFormat fuzzes one reader, from the given seeds and the pets in that format.
func fuzzFormat(f *testing.F, format string, seeds ...string) {
	for name, text := range petFiles {
		if strings.HasPrefix(name, format) {
			f.Add(text)
		}
	}
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) { checkRead(t, text, Options{Format: format}) })
}

var ruleSeeds = []string{"a, \"b c\" -> d # e\n", "F = {A→B, C<->D; E ← F}", "#> Implication set with 1 implications.\n#> Rule 1: {a,\n#> b} -> {c}",
	"1 < 5 > a b =[100%]=> < 5 > c;\n<2> a, b => c\n1< 5 > [a] ==> [b];", "FDs:\n[a b] -> c\n[x, y]->z", "Columns : A\nFunctional Dependencies:\n(1) a & b => c"}

func FuzzDetect(f *testing.F) {
	fuzzFormat(f, "", append(ruleSeeds, "1 2\n3\n", "3\n1\n010\n", "a :- b.", "p cnf 1 1\n1 0")...)
}
func FuzzRules(f *testing.F)         { fuzzFormat(f, "rules", ruleSeeds...) }
func FuzzBurmeister(f *testing.F)    { fuzzFormat(f, "cxt", "A\n1\n1\nX\n") }
func FuzzGalicia(f *testing.F)       { fuzzFormat(f, "slf") }
func FuzzGaliciaFamily(f *testing.F) { fuzzFormat(f, "rcf", "[Binary Relation]\nr\no | p\na\n1\n0\n") }
func FuzzARFF(f *testing.F)          { fuzzFormat(f, "arff", arffPets+"dog,1,?,0\n{0 'a b', 3 1}, {2}\n") }
func FuzzConExp(f *testing.F)        { fuzzFormat(f, "cex") }
func FuzzColibri(f *testing.F)       { fuzzFormat(f, "colibri") }
func FuzzLists(f *testing.F)         { fuzzFormat(f, "oal") }
func FuzzFIMI(f *testing.F)          { fuzzFormat(f, "fimi", "# a\n1 2\n\n\"a\\u0020\" b") }
func FuzzStates(f *testing.F)        { fuzzFormat(f, "states", "#SRBT v2.0 basis\n2\n1\n21\n") }
func FuzzClojure(f *testing.F)       { fuzzFormat(f, "clojure", `#{(#{"a\"" :b [c 1]} ⟶ #{})} ; d`) }

func FuzzJSON(f *testing.F) {
	fuzzFormat(f, "json", `{"rules":[{"premise":["a\n"],"conclusion":[],"constraint":true,"note":"n"}]}`, `{"sets":[[1]]}`,
		`[[true,null],[0,1]]`, `[{"a":1},{"b":"x"}]`, `{"columns":["a"],"index":[1],"data":[["x"]]}`)
}

func FuzzDIMACS(f *testing.F) {
	fuzzFormat(f, "dimacs", "c var 1 a\nc 2 b\np cnf 3 2\nc note n\n-1 2 0\nc and\n-1 3 0\n")
}

func FuzzProlog(f *testing.F) {
	fuzzFormat(f, "prolog", "% attributes: a\n:- dynamic a/0.\nf(a, 'b\\x41\\') :- c, true. % n\n/* */ :- a.")
}

func FuzzMetanome(f *testing.F) {
	fuzzFormat(f, "metanome", "# TABLES\nt\t1\n# COLUMN\n1.a\t1\n1.b\t2\n# RESULTS\n1->2\n")
}

func FuzzTable(f *testing.F) {
	options := []Options{{}, {As: "dependencies"}, {As: "examples"}, {Header: "no"}, {Header: "2"}, {ObjectColumn: "2"}, {Format: "pairs"},
		{Scales: map[string]string{"*": "interordinal"}}, {Scales: map[string]string{"2": "ordinal:a,b"}}}
	for name, text := range petFiles {
		if strings.HasPrefix(name, "csv") || strings.HasPrefix(name, "pairs") {
			f.Add(text, uint8(len(text)))
		}
	}
	for i, text := range []string{psqlTowns, mysqlTowns, fcaRPets, "a  b\n-- --\n1  x y\n", " |a b\n-+---\no|x .\n", "lhs,rhs\n{a},{'b'}\n", "n;v\na;1.250\nb;1/2/24 9:30\n"} {
		f.Add(text, uint8(i))
	}
	f.Add("Title\n\nn,v,w\na,1,\"x\ny\"\nb,2.5,?\nTotal,3,\n", uint8(0))
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		o := options[int(choice)%len(options)]
		if o.Format == "" {
			o.Format = "csv"
		}
		checkRead(t, text, o)
	})
}

func FuzzWorkbook(f *testing.F) {
	f.Add(petStrings, petSheet)
	f.Fuzz(func(t *testing.T, shared, sheet string) { checkRead(t, workbookOf(shared, sheet), Options{}) })
}

func FuzzText(f *testing.F) {
	f.Add("\ufeffé\r\r\na\rb")
	f.Add("caf\xe9\n")
	f.Fuzz(func(t *testing.T, file string) {
		decode := func(r io.Reader) []byte {
			r, err := Text(t.Context(), r, Options{Encoding: []string{"utf-8", "cp1252"}[len(file)%2]})
			if err != nil {
				return nil
			}
			text, _ := io.ReadAll(r)
			return text
		}
		text := decode(strings.NewReader(file))
		if !utf8.Valid(text) || bytes.ContainsAny(text, "\r\x00") || !bytes.Equal(text, decode(iotest.OneByteReader(strings.NewReader(file)))) {
			t.Fatalf("decoded as %q", text)
		}
	})
}

func FuzzRoundTrip(f *testing.F) {
	for i, name := range awkwardNames {
		f.Add(name, awkwardNames[len(awkwardNames)-1-i], uint8(i))
	}
	f.Fuzz(func(t *testing.T, a, b string, crosses uint8) {
		all := new(names.Table)
		for _, name := range []string{a, b} {
			if name, err := names.Clean(name); err == nil && len(name) <= names.MaxLength {
				all.Add([]byte(name))
			}
		}
		n := all.Len()
		rows := engine.NewContext(n)
		for i := range n {
			rows.AddWords([]uint64{uint64(crosses>>(2*i)) & (1<<n - 1)})
		}
		checkRoundTrips(t, &Document{Attributes: all, Objects: all, Rows: rows})
		rules := engine.NewBase(n, engine.Rule{Premise: engine.Universe(n), Constraint: true}, engine.Rule{Conclusion: engine.Universe(n)})
		checkRoundTrips(t, &Document{Attributes: all, Rules: written.Of(rules)})
	})
}

func namesFit(d *Document) bool {
	for _, r := range d.Rules.Split().Scan() {
		if slices.ContainsFunc(slices.Concat(r.Premise.Literals, r.Conclusion.Literals), func(l logic.Literal) bool { return int(l.Attribute()) >= d.Attributes.Len() }) {
			return false
		}
	}
	return true
}
