package format

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

var awkwardNames = []string{"a", "b", "1", "0", "X", "x", ".", "B", "+high", "-high", "=1+1", "@a", "'=b", "'", "eye color", " padded ", "a,b", "a;b", "a\tb", "a\nb",
	`"`, `"a"`, `"\u0041"`, "“a”", "<b>&", "a->b", "a :- b", "false", "true", "halt", "#", "# a", "% b", "\x1b[2J", "\x00", "a\u00a0b", "é", "犬", `\`, "{", "[Lattice]",
	"?", "Total", "sep=;", "attributes:", "p cnf 1 1", "a.", "a:b", "a|b", "object", "attribute", "```", "Var", "p(x)", "\ufffd", "$_^~"}

// exactly shows every name in full.
func exactly(d *Document) string {
	text := fmt.Sprintf("%q", d.Attributes.All())
	if d.Rows == nil {
		for _, r := range d.Rules.Split().All() {
			if _, plain := r.Plain(); plain && r.Label == "" {
				text += fmt.Sprintln(r.Statement, r.Prose)
			}
		}
		return text
	}
	return text + fmt.Sprintf("%q", d.Objects.All()) + fmt.Sprint(oracle.Rows(d.Rows))
}

func namedRows(d *Document) (rows [][]string) {
	for _, row := range oracle.Rows(d.Rows) {
		rows = append(rows, slices.Sorted(slices.Values(d.Attributes.Names(row))))
	}
	return rows
}

func namedSides(d *Document) (sides [][]string) {
	for _, r := range d.Horn().All() {
		for _, side := range []engine.Set{r.Premise, r.Conclusion} {
			sides = append(sides, slices.Sorted(slices.Values(d.Attributes.Names(side))))
		}
	}
	return sides
}

// checkRoundTrips writes d in every format that can hold it, and reads it back.
func checkRoundTrips(t *testing.T, d *Document) {
	t.Helper()
	for _, f := range Formats() {
		if CheckWritable(f.Name, d.Rows != nil) != nil {
			continue
		}
		var file bytes.Buffer
		warnings, err := Write(&file, d, f.Name, WriteOptions{})
		text, told := file.String(), strings.Join(diagnostic.Strings(warnings, diagnostic.Warning), "\n")
		if err != nil || strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && r != '\t' && diagnostic.IsHidden(r) }) {
			t.Fatalf("%s: %v in %q", f.Name, err, text)
		}
		var o Options
		if strings.Contains(told, "give query.Format") {
			o.Format = f.Name
		}
		back, report, err := readText(t, text, o)
		switch {
		case !f.Readable:
			if err == nil {
				t.Fatalf("%s was read as %s", text, report.Format)
			}
		case err != nil:
			t.Fatalf("%s: %v in %q", f.Name, err, text)
		case strings.Contains(told, "lose their names"), strings.Contains(told, "empty conclusion"):
		case f.Name == "implications":
			if rules, plain := d.Rules.Unadorned(); plain && !rules.Constrained() && !slices.EqualFunc(namedSides(back), namedSides(d), slices.Equal) {
				t.Fatalf("%s: %s came back as %s", f.Name, exactly(d), exactly(back))
			}
		case strings.Contains(told, "FIMI cannot"):
			if !slices.EqualFunc(namedRows(back), namedRows(d), slices.Equal) {
				t.Fatalf("%s: %s came back as %s", f.Name, exactly(d), exactly(back))
			}
		case exactly(back) != exactly(d):
			t.Fatalf("%s: %s came back as %s from %q, %+v", f.Name, exactly(d), exactly(back), text, report)
		}
	}
}

func TestRoundTrips(t *testing.T) {
	for seed := range 200 {
		rng := oracle.Seeded(seed)
		pick := func(n int) *names.Table {
			table := new(names.Table)
			for i := 0; table.Len() < n; i++ {
				name := awkwardNames[rng.IntN(len(awkwardNames))]
				if i > 20 {
					name += fmt.Sprint(i)
				}
				table.Add([]byte(name))
			}
			return table
		}
		n := rng.IntN(5)
		if seed%100 == 0 {
			n = 65 + seed*2/3
		}
		rules, note := NewRules(pick(n)), "a note -> % # with marks."
		for _, r := range oracle.RandomBase(rng, n).All() {
			rules.Rules.AddPlain(r, written.Prose{Note: note}, written.Place{})
			note = ""
		}
		checkRoundTrips(t, rules)
		rows := oracle.RandomContext(rng, n)
		if n == 0 {
			rows = engine.NewContext(0, make([]engine.Set, seed%3)...)
		} else if n > 64 {
			rows = engine.NewContext(n, engine.Universe(n), oracle.RandomSet(rng, n, n))
		}
		checkRoundTrips(t, &Document{Attributes: pick(n), Objects: pick(rows.Len()), Rows: rows})
	}
}

func write(t *testing.T, d *Document, format string) (text, warnings string) {
	var file bytes.Buffer
	told, err := Write(&file, d, format, WriteOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return file.String(), strings.Join(diagnostic.Strings(told, diagnostic.Warning), "\n")
}

func TestWhatIsWritten(t *testing.T) {
	rules, _ := ParseRules("a, \"B_%\" -> c, d # why\n-> a\nc -> false", Options{})
	context, _, _ := readText(t, ",a b,+c,d\no,1,1,0\np,0,0,0\n", Options{})
	for _, c := range []struct {
		d                      *Document
		format, text, warnings string
	}{
		{rules, "dimacs", "c var 1 a\nc var 2 B_%\nc var 3 c\nc var 4 d\np cnf 4 4\nc note why\n-1 -2 3 0\nc and\n-1 -2 4 0\n1 0\n-3 0\n", ""},
		{rules, "prolog", prologHeader + `
:- encoding(utf8).
:- style_check(-discontiguous).
% attributes: a, B_%, c, d
:- dynamic a/0, 'B_%'/0, c/0, d/0, kbase_inconsistent/0.
:- table a/0, 'B_%'/0, c/0, d/0, kbase_inconsistent/0.
c :- a, 'B_%'. d :- a, 'B_%'.  % why
a.
kbase_inconsistent :- c.
% Everything follows from a contradiction.
a :- kbase_inconsistent.
'B_%' :- kbase_inconsistent.
c :- kbase_inconsistent.
d :- kbase_inconsistent.
`, ""},
		{rules, "implications", `{"implications":[
{"premise":["a","B_%"],"conclusion":["c","d"]},
{"premise":[],"conclusion":["a"]},
{"premise":["c"],"conclusion":["a","B_%","d"]}]}
`, "has no constraints"},
		{rules, "latex", latexHeader + "\n\\begin{flushleft}\n" + `$\{$a, B\_\%$\}$ $\rightarrow$ $\{$c, d$\}$\quad\emph{why}\par
$\emptyset$ $\rightarrow$ $\{$a$\}$\par
$\{$c$\}$ $\rightarrow$ $\bot$\par
\end{flushleft}
`, ""},
		{context, "cxt", "B\n\n2\n3\n\no\np\na b\n+c\nd\nXX.\n...\n", ""},
		{context, "csv", ",a b,'+c,d\no,1,1,0\np,0,0,0\n", "apostrophe"},
		{context, "fimi", "\"a\\u0020b\" +c\n\n", "no object has: d"},
		{context, "fimi-numbers", "1 2\n\n", "names of objects"},
	} {
		if text, warnings := write(t, c.d, c.format); text != c.text || !strings.Contains(warnings, c.warnings) || c.warnings == "" && warnings != "" {
			t.Errorf("%s: wrote\n%s\nand warned: %s", c.format, text, warnings)
		}
	}
	context.Rows.SetConstrained(true)
	if _, warnings := write(t, context, "cex"); !strings.Contains(warnings, "cannot hold constraints") {
		t.Error(warnings)
	}
	if _, err := Write(new(bytes.Buffer), rules, "cxt", WriteOptions{}); err == nil || !strings.Contains(err.Error(), "rules, json, dimacs") {
		t.Error(err)
	}
}

func TestOtherProgramsSeeText(t *testing.T) {
	all := names.Of(awkwardNames...)
	d := &Document{Attributes: all, Objects: all, Rows: engine.NewContext(all.Len(), make([]engine.Set, all.Len())...)}
	text, _ := write(t, d, "csv")
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) != all.Len()+1 {
		t.Fatal(err)
	}
	for _, cell := range slices.Concat(records...) {
		if strings.IndexAny(cell, "=+-@\t\r") == 0 {
			t.Errorf("%q is a formula", cell)
		}
	}
	var decoded struct{ Objects []string }
	if text, _ = write(t, d, "json"); json.Unmarshal([]byte(text), &decoded) != nil || !slices.Equal(decoded.Objects, awkwardNames) {
		t.Error(text)
	}
}
