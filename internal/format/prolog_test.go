package format

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

// swipl loads a program, types queries at the top level, and returns what they print.
// Any warning fails the test.
func swipl(t *testing.T, program, queries string) string {
	t.Helper()
	if _, err := exec.LookPath("swipl"); err != nil {
		t.Skip("swipl (SWI-Prolog) is not installed")
	}
	folder := t.TempDir()
	for name, text := range map[string]string{"rules.pl": program, "ask.pl": ":- encoding(utf8).\n" + queries} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var messages strings.Builder
	run := exec.CommandContext(t.Context(), "swipl", "-q", "-f", "none", "rules.pl")
	run.Dir, run.Stderr, run.Env = folder, &messages, append(os.Environ(), "LC_ALL=C")
	run.Stdin = strings.NewReader("consult(ask), halt.\n")
	out, err := run.Output()
	if err != nil || messages.Len() > 0 {
		t.Fatalf("%v\n%.2000s", err, messages.String())
	}
	return strings.TrimSpace(string(out))
}

// checkProlog asserts each of the sets in turn, and compares what follows with its closure.
func checkProlog(t *testing.T, d *Document, sets ...engine.Set) {
	t.Helper()
	program, _ := write(t, d, "prolog")
	if back, _, err := readText(t, program, Options{}); err != nil || exactly(back) != exactly(d) {
		t.Fatalf("%v in reading back\n%.2000s", err, program)
	}
	goals := func(set engine.Set) string {
		var all []string
		for _, name := range d.Attributes.Names(set) {
			goal := prologAtom(name)
			if isReservedInProlog(name) {
				goal = prologWrapper + "(" + goal + ")"
			}
			all = append(all, goal)
		}
		return "[" + strings.Join(all, ", ") + "]"
	}
	universe := engine.Universe(d.Attributes.Len())
	var queries, want strings.Builder
	for _, set := range sets {
		fmt.Fprintf(&queries, ":- findall(R, (member(G, %s), assertz(G, R)), Given), abolish_all_tables,\n", goals(set))
		fmt.Fprintf(&queries, "   forall(member(G, %s), (G -> write(1) ; write(0))), nl, maplist(erase, Given).\n", goals(universe))
		closure, consistent := engine.NewIndex(d.Horn()).Chainer().Close(nil, set)
		for _, a := range universe {
			want.WriteString(map[bool]string{false: "0", true: "1"}[!consistent || closure.Has(a)])
		}
		want.WriteString("\n")
	}
	if got := swipl(t, program, queries.String()); got != strings.TrimSpace(want.String()) {
		t.Errorf("SWI-Prolog answers\n%s\nwant\n%s\nfor %v in\n%.3000s", got, want.String(), sets, program)
	}
}

func TestPrologAnswersAsWeDo(t *testing.T) {
	for seed := range 8 {
		rng := oracle.Seeded(seed)
		d := &Document{Attributes: names.Of("a", "statistics", "volatile", "halt", "B c", "main", "é"), Rules: new(written.Rules)}
		for _, r := range oracle.RandomBase(rng, 7).All() {
			if r.Constraint || len(r.Conclusion) > 0 {
				d.Add(written.Rule{Statement: logic.StatementOf(r)})
			}
		}
		sets := []engine.Set{nil}
		for range 20 {
			sets = append(sets, oracle.RandomSet(rng, 7, 3))
		}
		checkProlog(t, d, sets...)
	}
}

// The names are all that mean something to the installed SWI-Prolog, in one cycle.
func TestPrologTakesEveryName(t *testing.T) {
	known := swipl(t, "", ":- forall((current_op(_, _, N) ; predicate_property(system:G, defined), atom(G), N = G ; '$in_library'(N, 0, _)), (write(N), nl)).")
	all := names.Of(append(strings.Split(known, "\n"), awkwardNames...)...)
	for _, name := range []string{"[]", "{}", "[|]", "end_of_file", "begin_of_file", "a tabled", "a. b", "user", prologInconsistent, prologWrapper, prologWrapper + "(halt)"} {
		all.Add([]byte(name))
	}
	n := int32(all.Len())
	d := &Document{Attributes: all, Rules: new(written.Rules)}
	for a := range n {
		d.Add(written.Rule{Statement: logic.StatementOf(engine.Rule{Premise: engine.Set{a}, Conclusion: engine.Set{(a + 1) % n}})})
	}
	checkProlog(t, d, nil, engine.Set{0})
	d.Rules = written.Of(engine.NewBase(all.Len(), engine.Rule{Conclusion: engine.Universe(all.Len())}))
	checkProlog(t, d, nil)
}

func TestPrologOfTheFirstRelease(t *testing.T) {
	checkReadings(t, []reading{{
		text: "% attributes: a, halt, c, volatile\nc :- a, 'halt'. volatile :- a, 'halt'.  % why\na.\nfalse :- c.\n",
		want: "a halt c volatile | a halt > c volatile #why; > a; c > !",
	}})
}
