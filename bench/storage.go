package main

import (
	"bufio"
	"fmt"
	"os"

	"github.com/kbase/kbase/engine"
)

var _ = register(table{name: "one-off", title: "One question or edit in a new process", run: oneOff})
var _ = register(table{name: "import", title: "Importing a million rules", run: importRules})

// smallQuestion returns a rule that does not follow and has a closure of a few
// attributes, so that the question costs the same work in any base.
func smallQuestion(base *engine.Base) string {
	chainer := engine.NewIndex(base).Chainer()
	for a := range int32(base.Attributes()) {
		if closure, _ := chainer.Close(nil, engine.Set{a}); len(closure) >= 5 && len(closure) <= 10 && !closure.Has(0) {
			return fmt.Sprintf("a%d -> a0", a)
		}
	}
	fail("no closure is small")
	return ""
}

// oneOffs times `entails` and `add` on a sparse workload that is in db.
func (b *bench) oneOffs(db string, w workload) (entails, add result) {
	often := *b
	often.runs *= 5
	ask := b.kbase(db, "entails", smallQuestion(w.rules))
	ask.allowed = []int{1}
	entails = often.measure(ask)
	agree(w.name, entails.stdout[:2], "no")

	edit, added := b.kbase(db, "add", ""), 0
	edit.before = func() {
		added++
		edit.args[len(edit.args)-1] = fmt.Sprintf("a1, a2, a3, a%d -> a0", 4+added%(w.rules.Attributes()-4))
	}
	return entails, often.measure(edit)
}

func oneOff(b *bench) {
	var entails, add [2]result
	for i, rules := range []int{1000, million} {
		w := newWorkload("sparse", rules, 0)
		entails[i], add[i] = b.oneOffs(b.database(b.rulesFile(w.name, w.rules)), w)
	}
	b.header("command", "1,000 rules", "1,000,000 rules", "ratio")
	show := func(name string, r [2]result) {
		b.row(name, r[0].time, r[1].time, over(r[1].time, r[0].time))
	}
	show("`entails`", entails)
	show("`add`", add)
}

// timeImport imports a file into a new database, whose path it returns too.
func (b *bench) timeImport(file string) (r result, db string) {
	db = b.path(stem(file) + ".db")
	c := b.kbase(db, "import", file)
	c.before = func() { check(os.RemoveAll(db)) }
	c.leastRuns = 3 // a first run, on memory that the system has yet to touch, is much slower
	return b.measure(c), db
}

// sqliteImport times sqlite3 on the rules as (rule, side, attribute) rows, which
// it imports and then indexes by attribute.
func (b *bench) sqliteImport(program string, w workload) (result, size) {
	rows := b.generate(w.name+".csv", func(out *bufio.Writer) {
		for i, r := range w.rules.All() {
			for side, set := range []engine.Set{r.Premise, r.Conclusion} {
				for _, a := range set {
					fmt.Fprintf(out, "%d,%d,a%d\n", i, side, a)
				}
			}
		}
	})
	db := b.path(w.name + ".sqlite")
	defer os.Remove(db)
	c := run(program, db, "create table t(rule integer, side integer, attribute text)",
		fmt.Sprintf(".import --csv %q t", rows), "create index i on t(attribute, side)", "select max(rowid) from t")
	c.before = func() { check(os.RemoveAll(db)) }
	r := b.measure(c)
	agree(w.name, w.rules.Size(), r.count())
	return r, fileSize(db)
}

func importRules(b *bench) {
	program, found := b.peer("sqlite3")
	b.header("workload", "kbase", "peak", "file", "file / text", "sqlite3", "its file", "ratio")
	var ratios []speedUp
	for _, shape := range shapes {
		if !b.wants(shape) {
			continue
		}
		w := newWorkload(shape, million, 0)
		text := b.rulesFile(w.name, w.rules)
		ours, db := b.timeImport(text)
		swelling := over(fileSize(db), fileSize(text))
		if !found {
			b.row(shape, ours, ours.peak, fileSize(db), swelling, "", "", "")
			continue
		}
		theirs, theirFile := b.sqliteImport(program, w)
		ratios = append(ratios, against(theirs, ours))
		b.row(shape, ours, ours.peak, fileSize(db), swelling, theirs, theirFile, against(theirs, ours))
	}
	b.speedUps(ratios)
}
