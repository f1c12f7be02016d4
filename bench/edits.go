package main

// Shapes on which an edit or lint should cost what it changes or reads.

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

// edited times an edit of a fresh copy of db, and returns that copy too.
func (b *bench) edited(db string, args ...string) (result, string) {
	scratch := strings.TrimSuffix(db, ".db") + "-edited.db"
	c := b.kbase(scratch, args...)
	c.before = func() {
		f := must(os.Create(scratch))
		must(f.Write(must(os.ReadFile(db))))
		check(f.Sync()) // or the edit would wait for the copy to reach the disk
		check(f.Close())
	}
	return b.measure(c), scratch
}

// growWide has n rules and n examples that each know two of 2n attributes.
func growWide(b *bench, s series, n int) {
	const input = "1,000 rules and as many examples of one trait"
	db := b.database(b.generate(fmt.Sprintf("wide-%d.rules", n), func(out *bufio.Writer) {
		for i := range n {
			fmt.Fprintf(out, "p%d -> q%[1]d\nexample e%[1]d: p%[1]d\n", i)
		}
	}))
	r, _ := b.edited(db, "example", "add", "new", "p1")
	s.record(b, "`example add`", input, r)
	r, _ = b.edited(db, "note", "1", "a note")
	s.record(b, "`note`", input, r)
	r, added := b.edited(db, "add", "q0 -> p1")
	s.record(b, "`add`", input, r)
	s.record(b, "`diff`", input, b.derive(added, `"traitsGained":2`, "diff", "--json"))
	r, _ = b.edited(added, "undo")
	s.record(b, "`undo`", input, r)
	b.note("The file with %s examples has %v.", showCount(n), fileSize(added))
}

// growHard edits a file while another edit of it searches in vain: with twelve holes for
// thirteen pigeons, showing that no model has "hard" takes minutes.
func growHard(b *bench, s series, n int) {
	const holes = 12
	db := b.database(b.generate(fmt.Sprintf("hard-%d.rules", n), func(out *bufio.Writer) {
		for i := range n {
			fmt.Fprintf(out, "a%d -> b%[1]d\n", i)
		}
		for p := range holes + 1 {
			var places []string
			for h := range holes {
				places = append(places, fmt.Sprintf("p%dh%d", p, h))
				for q := range p {
					fmt.Fprintf(out, "p%dh%d, p%dh%[2]d -> false\n", p, h, q)
				}
			}
			fmt.Fprintf(out, "hard -> %s\n", strings.Join(places, " or "))
		}
	}))
	ctx, stop := context.WithCancel(context.Background())
	args := b.kbase(db, "add", "example g: hard").args
	searching := exec.CommandContext(ctx, args[0], args[1:]...)
	check(searching.Start())
	defer searching.Wait()
	defer stop()
	time.Sleep(time.Second) // until its first turn has ended
	c := b.kbase(db, "note", "1", "a note", "--wait", "1s")
	c.before = func() { b.kbase(db, "note", "1", "another").once() }
	s.record(b, "`note`, while another edit searches", "1,000 rules and pigeons", b.measure(c))
}

// growLines adds the lines that write gives, and removes them again by apply.
func (b *bench) growLines(s series, name, input string, n int, write func(out *bufio.Writer, sign string)) {
	imported, db := b.timeImport(b.generate(fmt.Sprintf("%s-%d.rules", name, n), func(out *bufio.Writer) { write(out, "") }))
	s.record(b, "`import`", input, imported)
	removed, _ := b.edited(db, "apply", b.generate(fmt.Sprintf("%s-%d.changes", name, n), func(out *bufio.Writer) { write(out, "- ") }))
	s.record(b, "`apply` that removes them", input, removed)
}

func growAliases(b *bench, s series, n int) {
	b.growLines(s, "aliases", "10,000 aliases on one line", n, func(out *bufio.Writer, sign string) {
		fmt.Fprintf(out, "%sattribute a aka x0", sign)
		for i := 1; i < n; i++ {
			fmt.Fprintf(out, ", x%d", i)
		}
		fmt.Fprintln(out)
	})
}

func growDuals(b *bench, s series, n int) {
	b.growLines(s, "duals", "1,000 pairs of duals", n, func(out *bufio.Writer, sign string) {
		for i := range n {
			fmt.Fprintf(out, "%sdual: a%d = b%[2]d\n", sign, i)
		}
	})
}

func growLint(b *bench, s series, n int) {
	s.record(b, "`lint`", "2,000 rules, a chain", b.derive(b.unaryDatabase("path", n, func(a int32) int32 { return a - 1 }), `"total":0`, "lint", "--json"))
}

var _ = register(table{name: "lint-features", title: "`lint` on large feature models", run: func(b *bench) {
	b.header("model", "command", "kbase", "units", "peak")
	unit, found := b.unit()
	for _, model := range []struct {
		name      string
		redundant int
	}{{"linux", 28_527}, {"automotive2", 13_183}} {
		file, there := b.data("features/" + model.name + ".dimacs")
		if !found || !there {
			continue
		}
		db := b.database(file)
		for _, args := range [][]string{{"lint"}, {"lint", "--json"}} {
			c := b.uncached(db, args...)
			c.allowed = []int{1}
			r := b.measure(c)
			agree(model.name, strings.Count(r.stdout, "redundant rule: "), model.redundant)
			b.row(model.name, "`"+strings.Join(args, " ")+"`", r, fmt.Sprintf("%.1f", float64(over(r.time, unit))), r.peak)
		}
	}
}})
