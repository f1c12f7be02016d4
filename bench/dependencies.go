package main

// Discovering the functional dependencies of a table.

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
)

var _ = register(table{name: "dependencies", title: "`import --as dependencies`, then `basis prime --count`", run: discoverDependencies})

// publicTables have the number of their minimal dependencies and the time to find
// them, both by Desbordante's port of FDHits on one thread, near the better of its two modes.
var publicTables = []struct {
	name         string
	dependencies int
	fdhits       units
}{
	{"adult", 78, 1.0},
	{"letter", 61, 0.9},
	{"ncvoter", 758, 0.1},
	{"hepatitis", 8250, 0.1},
	{"horse", 128_727, 2.3},
	{"flight", 982_631, 10},
	{"plista", 178_152, 5.2},
	{"mushroom", 3584, 0.6},
	{"krkp", 7177, 0.7},
	{"kdd", 56_161, 3.7},
}

// importRelation times the import of a table into a new database.
func (b *bench) importRelation(file string) (r result, db string) {
	db = b.path(stem(file) + "-dependencies.db")
	c := b.kbase(db, "import", "--as", "dependencies", file)
	c.before = func() { check(os.RemoveAll(db)) }
	return b.measure(c), db
}

func discoverDependencies(b *bench) {
	var ratios []speedUp
	b.header("table", "dependencies", "import", "count", "peak", "FDHits", "ratio")
	for _, t := range publicTables {
		file, found := b.data("tables/" + t.name + ".csv")
		if !found {
			continue
		}
		imported, db := b.importRelation(file)
		counted := b.firstAnswer(db, "basis", "prime", "--count")
		agree(t.name, counted.count(), t.dependencies)
		ours := imported.then(counted)
		row := []any{t.name, counted.count(), imported, counted, ours.peak, "", ""}
		theirs, found := b.runOrEstimate("FDHits", t.fdhits, t.dependencies, func(fdhits string) []command {
			return []command{run(fdhits, file, "union"), run(fdhits, file, "per_target")}
		})
		if found {
			row[5], row[6] = theirs, against(theirs, ours)
			if t.fdhits >= 0.5 {
				ratios = append(ratios, against(theirs, ours))
			}
		}
		b.row(row...)
	}
	b.speedUps(ratios)
	if len(ratios) > 0 {
		b.note("That is over the tables that take FDHits half a unit or more.")
	}
}

var _ = register(table{name: "dependencies-random", title: "`import --as dependencies` of 100,000 rows by 15 random columns", run: importRelations})

func importRelations(b *bench) {
	b.header("values in a column", "agree sets kept", "kbase", "peak")
	for _, values := range []int{2, 3, 5, 10, 30, 100, 1000} {
		name := fmt.Sprint("relation-", values)
		if !b.wants(name) {
			continue
		}
		file := b.generate(name+".csv", func(out *bufio.Writer) {
			rng := rand.New(rand.NewPCG(1, 1))
			out.WriteString("A,B,C,D,E,F,G,H,I,J,K,L,M,N,O\n")
			for range 100000 {
				for range 14 {
					fmt.Fprintf(out, "v%d,", rng.IntN(values))
				}
				fmt.Fprintf(out, "v%d\n", rng.IntN(values))
			}
		})
		r, db := b.importRelation(file)
		b.row(values, b.kbase(db, "object", "list", "--count").once().count(), r, r.peak)
	}
}
