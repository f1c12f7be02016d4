package main

import (
	"fmt"
	"os"
	"path/filepath"
	"time"
)

var _ = register(table{name: "source", title: "A question through `--source`, on π-Base as 1,395 files", run: sourceFolder})

var _ = register(table{name: "source-import", title: "Importing a million rules in the source syntax", run: sourceImport})

func sourceImport(b *bench) {
	file, dir := b.rulesFile("million", newWorkload("sparse", 1_000_000, 0).rules), b.path("million")
	check(os.RemoveAll(dir))
	check(os.Mkdir(dir, 0o777))
	check(os.Link(file, filepath.Join(dir, "main.rules")))
	b.header("from", "time", "CPU time", "memory")
	var rules []int
	for _, input := range [...][2]string{{"a file", file}, {"a folder", dir}} {
		r, db := b.timeImport(input[1])
		rules = append(rules, b.kbase(db, "rules", "--count").once().count())
		b.row(input[0], r.time, r.cpu, r.peak)
	}
	agree("the rules of the folder", rules[1], rules[0])
}

func sourceFolder(b *bench) {
	archive, found := b.data("rules/pibase-source.tar.gz")
	tar, hasTar := b.peer("tar")
	unit, hasUnit := b.unit()
	if !found || !hasTar || !hasUnit {
		return
	}
	dir := b.path("pibase-source")
	check(os.RemoveAll(dir))
	run(tar, "-xzf", archive, "-C", b.path("")).once()
	const question = "Compact, T_2 -> T_4"
	onDatabase := b.kbase(b.database(dir), "entails", question)
	onSource := run(b.program, "--source", dir, "entails", question)
	timed := func(before func()) result {
		c := onSource
		c.before = before
		r := b.measure(c)
		agree(question, r.answer(), "yes")
		return r
	}
	edits := 0
	edit := func(file string, text func() string) func() {
		path := filepath.Join(dir, file)
		old := string(must(os.ReadFile(path)))
		return func() {
			edits++
			check(os.WriteFile(path, []byte(old+text()), 0o666))
		}
	}
	fromNothing := timed(func() { check(os.RemoveAll(filepath.Join(dir, ".kbase"))) })
	const runs = 51 // each is a few milliseconds
	var plain, unchanged []time.Duration
	for range runs {
		plain, unchanged = append(plain, onDatabase.once().time), append(unchanged, onSource.once().time)
	}
	b.header("the folder", "time", "units", "against a database")
	show := func(name string, t time.Duration) {
		b.row(name, t, significant(float64(t)/float64(unit)), over(t, median(plain)))
	}
	show("is unchanged", median(unchanged))
	show("has other prose in one file", timed(edit("properties/P16.rules", func() string { return fmt.Sprintf("  #| Edit %d.\n", edits) })).time)
	show("has another rule in one file", timed(edit("theorems/T1.rules", func() string {
		return fmt.Sprintf("Metrizable%s -> Realcompact\n", [...]string{"", ", Connected"}[edits%2])
	})).time)
	show("has no cache", fromNothing.time)
	add := run(b.program, "--source", dir, "add", "Compact, Connected -> Pseudocompact")
	add.once()
	add.before = func() { run(b.program, "--source", dir, "undo").once() }
	show("is edited by `add`", b.measure(add).time)
	b.note("A unit is the time of lincbo.c on mushroom, which is %s in this run.", showDuration(unit))
}
