package main

import (
	"fmt"
	"time"

	"github.com/kbase/kbase/engine"
)

var _ = register(table{name: "prime", title: "`basis prime --count` of a context", run: primeOfContexts})
var _ = register(table{name: "prime-growth", title: "Growth of `basis prime --count` and `basis direct`", run: primeGrowth})
var _ = register(table{name: "dbasis", title: "The D-basis and Σ_cd, built in full", run: dBasis})

func primeOfContexts(b *bench) {
	program, found := b.yardstick("mmcs")
	defer b.note("Contexts that take mmcs.c under 0.1 s are checked, but not shown.")
	var ratios []speedUp
	b.header("context", "prime implicates", "kbase", "peak", "mmcs.c", "ratio")
	for _, name := range publicContexts {
		file, there := b.data("contexts/" + name + ".cxt")
		if !there {
			continue
		}
		ours := b.firstAnswer(b.database(file), "basis", "prime", "--count")
		if !found {
			b.row(name, ours.count(), ours, ours.peak, "", "")
			continue
		}
		theirs := b.measure(run(program, file))
		agree(name, ours.count(), theirs.count())
		if theirs.time >= 100*time.Millisecond {
			ratios = append(ratios, against(theirs, ours))
			b.row(name, ours.count(), ours, ours.peak, theirs, against(theirs, ours))
		}
	}
	b.speedUps(ratios)
}

func primeGrowth(b *bench) {
	b.header("input", "prime implicates", "counting them", "peak", "stems", "building Σ_cd", "peak")
	measure := func(file string) {
		db := b.database(file)
		counted := b.firstAnswer(db, "basis", "prime", "--count")
		built := b.build(db, "direct")
		b.row(stem(file), counted.count(), counted.time, counted.peak, b.kbase(db, "basis", "direct", "--count").once().count(), built.time, built.peak)
	}
	for _, objects := range []int{10_000, 100_000, million} {
		if name := fmt.Sprintf("table-%d", objects); b.wants(name) {
			measure(b.contextFile(name, tableContext(objects, 9, 5)))
		}
	}
	for _, rules := range []int{100_000, million} {
		if name := fmt.Sprintf("tree-%d", rules); b.wants(name) {
			measure(b.rulesFile(name, taxonomy(rules)))
		}
	}
	b.note("A table is a context of that many objects; a tree has that many rules, each from a kind to its parent.")
}

// taxonomy returns a tree of rules in which each attribute has eight children.
func taxonomy(rules int) *engine.Base {
	base := engine.NewBase(rules + 1)
	for a := range int32(rules) {
		base.Add(engine.Rule{Premise: engine.Set{a + 1}, Conclusion: engine.Set{a / 8}})
	}
	return base
}

// build times computing and storing an artifact, from an empty cache.
func (b *bench) build(db, artifact string) result {
	return b.firstAnswer(db, "cache", "build", artifact)
}

func dBasis(b *bench) {
	b.header("input", "rules of the D-basis", "`cache build d`", "rules of Σ_cd", "`cache build direct`")
	for _, name := range []string{
		"contexts/spect.cxt", "contexts/flare.cxt", "contexts/breast-w.cxt", "contexts/mushroom.cxt",
		"rules/wordnet-nouns.rules", "rules/etp.rules",
	} {
		file, found := b.data(name)
		if !found {
			continue
		}
		db, cells := b.database(file), []any{stem(file)}
		for _, artifact := range []string{"d", "direct"} {
			built := b.build(db, artifact)
			cells = append(cells, b.kbase(db, "basis", artifact, "--count").once().count(), built)
		}
		b.row(cells...)
	}
}
