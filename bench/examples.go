package main

// Knowledge bases with negation and examples: π-Base, and the laws of magmas.

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"time"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/syntax"
)

// A realBase is a public theory with its examples.
type realBase struct{ name, rules, examples string }

var (
	piBase = realBase{"π-Base", "rules/pibase-theorems.rules", "rules/pibase-spaces.rules"}
	magmas = realBase{"magmas", "rules/etp.rules", "rules/etp-magmas.rules"}
)

// The recorded times of π-Base's own engine, with its data already loaded.
const (
	piBaseDeduces units = 1.5
	piBaseChecks  units = 10 // whether stated traits are redundant
)

// importReal imports a base into a new database.
func (b *bench) importReal(base realBase) (db string, found bool) {
	rules, found := b.data(base.rules)
	if !found {
		return "", false
	}
	examples, found := b.findData(base.examples)
	if !found {
		return "", false
	}
	return b.database(rules, examples), true
}

// timeOnReal adds a row for a command on an empty cache, beside π-Base's engine
// unless theirs is 0, and returns what it printed.
func (b *bench) timeOnReal(base realBase, db string, theirs units, args ...string) result {
	c := b.uncached(db, args...)
	c.allowed = []int{1}
	r := b.measure(c)
	row := []any{base.name, "`" + strings.Join(args, " ") + "`", r, "", r.peak, "", ""}
	if unit, found := b.unit(); found {
		row[3] = fmt.Sprintf("%.2f", float64(over(r.time, unit)))
	}
	if estimate, found := b.inUnits("π-Base's engine", theirs); found && theirs > 0 {
		row[5], row[6] = estimate, against(estimate, r)
	}
	b.row(row...)
	return r
}

func (b *bench) realHeader() {
	b.header("base", "command", "kbase", "units", "peak", "π-Base's engine", "ratio")
}

var _ = register(table{name: "traits", title: "Deducing the traits of all examples", run: deduceTraits})

func deduceTraits(b *bench) {
	b.realHeader()
	if db, found := b.importReal(piBase); found {
		r := b.timeOnReal(piBase, db, piBaseDeduces, "example", "list", "--json")
		agree(piBase.name, strings.Count(r.stdout, `"unknown":[]`), 39)
	}
	if db, found := b.importReal(magmas); found {
		r := b.timeOnReal(magmas, db, 0, "example", "list", "--json")
		agree(magmas.name, strings.Count(r.stdout, `"unknown":`), 940)
	}
}

var _ = register(table{name: "maintaining", title: "`lint`, `open` and the export of all deductions", run: maintain})

func maintain(b *bench) {
	b.realHeader()
	if db, found := b.importReal(piBase); found {
		r := b.timeOnReal(piBase, db, piBaseChecks, "lint", "--json")
		agree("redundant traits", strings.Count(r.stdout, `"example":`), 202)
		r = b.timeOnReal(piBase, db, 0, "export", "--deductions")
		agree("known traits", strings.Count(r.stdout, `"has":`), 24_158+28_173)
		r = b.timeOnReal(piBase, db, 0, "open", "--json")
		agree("open questions", strings.Count(r.stdout, `"ifTrue":`), 1281)
	}
	if db, found := b.importReal(magmas); found {
		agree(magmas.name, b.timeOnReal(magmas, db, 0, "open", "--count").count(), 2565)
		agree(magmas.name, strings.Count(b.timeOnReal(magmas, db, 0, "open", "--json").stdout, `"ifTrue":`), 2565)
	}
}

var _ = register(table{name: "traits-edit", title: "An edit of π-Base, and then a question", run: editAndAsk})

func editAndAsk(b *bench) {
	db, found := b.importReal(piBase)
	horn, foundHorn := b.findData("rules/pibase.rules")
	if !found || !foundHorn {
		return
	}
	// Each run starts from a file whose caches are fresh.
	timeOf := func(db string, edit ...string) time.Duration {
		question := []string{"entails", "Compact -> T_2"}
		scratch := b.path("edited.db")
		ask, change := b.kbase(scratch, question...), b.kbase(scratch, edit...)
		warm := b.kbase(db, question...)
		ask.allowed, warm.allowed = []int{1}, []int{1}
		warm.once()
		var times []time.Duration
		for range b.runs {
			check(os.WriteFile(scratch, must(os.ReadFile(db)), 0o666))
			times = append(times, change.once().time+ask.once().time)
		}
		return median(times)
	}
	const rule = "Metrizable -> Realcompact"
	plain := timeOf(b.database(horn), "add", rule)
	withRule := timeOf(db, "add", rule)
	withTrait := timeOf(db, "example", "add", "a new space", "Metrizable, not Realcompact")
	b.header("edit, then `entails`", "both processes", "ratio")
	b.row("a rule, on the Horn theorems alone", plain, "")
	b.row("a rule, with all theorems and spaces", withRule, over(withRule, plain))
	b.row("an example, with all theorems and spaces", withTrait, over(withTrait, plain))
}

var _ = register(table{name: "traits-growth", title: "Many examples on π-Base's theorems", run: manyExamples})

// randomSpaces writes examples that each state most of the traits of a real space.
func randomSpaces(out *bufio.Writer, spaces *format.Document, n int) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range n {
		var traits []logic.Literal
		for _, l := range spaces.Examples[rng.IntN(len(spaces.Examples))].Traits {
			if len(traits) == 0 || rng.IntN(5) > 0 {
				traits = append(traits, l)
			}
		}
		fmt.Fprintf(out, "example s%d: %s\n", i, syntax.AppendLiterals(nil, spaces.Attributes, traits))
	}
}

func manyExamples(b *bench) {
	rules, found := b.data(piBase.rules)
	file, foundSpaces := b.findData(piBase.examples)
	if !found || !foundSpaces {
		return
	}
	spaces := load(file)
	b.header("examples", "deducing all", "each", "peak")
	for _, n := range []int{1000, 10_000, 100_000} {
		examples := b.generate(fmt.Sprintf("spaces-%d.rules", n), func(out *bufio.Writer) { randomSpaces(out, spaces, n) })
		r := b.measure(b.kbase(b.database(rules, examples), "search", "Compact", "--count", "--no-cache"))
		b.row(n, r.time, r.time/time.Duration(n), r.peak)
	}
}
