package main

// Mining closed sets beside LCM, and the memory that sparse contexts take.

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
)

var (
	_ = register(table{name: "mining", title: "Closed sets, whole process", run: mineClosedSets})
	_ = register(table{name: "mining-rules", title: "Rules of retail at support 50, beside LCM's closed sets alone", run: mineRules})
	_ = register(table{name: "sparse", title: "Sparse contexts, whole process", run: sparseContexts})
)

type miningJob struct {
	file, verb          string
	support, closedSets int
	lcm                 units
}

var frequentInRetail = miningJob{"baskets/retail.dat", "count", 50, 16_677, 1.3}

// miningJobs have their number of closed sets and the time to find them, both by LCM 5.3
// on one thread.
var miningJobs = []miningJob{
	{"baskets/retail.dat", "count", 1, 2_183_308, 40},
	frequentInRetail,
	{"baskets/T10I4D100K.dat", "count", 100, 26_807, 1.9},
	{"contexts/mushroom.cxt", "list", 1, 238_709, 2.3},
	{"contexts/chess-first600.cxt", "list", 1, 4_183_795, 14},
}

func mineClosedSets(b *bench) {
	var ratios []speedUp
	b.header("context", "command", "closed sets", "kbase", "peak", "LCM", "ratio")
	for _, job := range miningJobs {
		file, found := b.data(job.file)
		if !found {
			continue
		}
		db, line, want := b.database(file), "models "+job.verb, job.closedSets
		if job.support > 1 {
			line += fmt.Sprint(" --min-support ", job.support)
		} else {
			want++ // the set of all attributes, which no object has
		}
		c := b.uncached(db, strings.Fields(line)...)
		if job.verb == "list" {
			c = countingLines(c)
		}
		ours := b.measure(c)
		agree(job.file, ours.count(), want)
		row := []any{stem(file), "`" + line + "`", ours.count(), ours, ours.peak, "", ""}
		if theirs, found := b.lcm(job, db); found {
			row[5], row[6] = theirs, against(theirs, ours)
			ratios = append(ratios, against(theirs, ours))
		}
		b.row(row...)
	}
	b.speedUps(ratios)
}

// lcm times LCM on the context in db.
func (b *bench) lcm(job miningJob, db string) (result, bool) {
	return b.runOrEstimate("LCM", job.lcm, job.closedSets, func(lcm string) []command {
		baskets, support := b.path("lcm.dat"), fmt.Sprint(job.support)
		check(os.RemoveAll(baskets))
		b.kbase(db, "export", baskets, "--format", "fimi").once()
		if job.verb == "list" {
			return []command{countingLines(run(lcm, "C_", baskets, support, "-"))}
		}
		return []command{run(lcm, "C", baskets, support)}
	})
}

// countingLines pipes the output of c into wc, so that it is written but not kept.
func countingLines(c command) command {
	c.args = append([]string{"sh", "-c", `"$@" | wc -l`, "sh"}, c.args...)
	return c
}

func mineRules(b *bench) {
	file, found := b.data(frequentInRetail.file)
	if !found {
		return
	}
	db := b.database(file)
	b.header("command", "rules", "kbase", "peak", "LCM", "kbase over LCM")
	// These are the numbers that the definitions give on LCM's frequent sets.
	for _, job := range []struct {
		command string
		rules   int
	}{
		{"basis gd", 66},
		{"associations", 1881},
		{"associations --min-confidence 0", 37_068},
	} {
		ours := b.firstAnswer(db, append(strings.Fields(job.command), "--min-support", "50")...)
		rules := strings.Count(ours.stdout, "->")
		agree(job.command, rules, job.rules)
		row := []any{"`" + job.command + "`", rules, ours, ours.peak, "", ""}
		if theirs, found := b.lcm(frequentInRetail, db); found {
			row[4], row[5] = theirs, against(ours, theirs)
		}
		b.row(row...)
	}
}

func sparseContexts(b *bench) {
	b.header("input", "command", "time", "peak")
	for _, input := range []struct {
		name, file string
		objects    int
		line       func(rng *rand.Rand, object int) string
		header     string
		flags      []string
		rule       string // one that holds
	}{
		{
			name: "200,000 rows with a column of distinct values", file: "distinct.csv", objects: 200_000,
			header: "serial,size,colour\n", flags: []string{"--objects", "none"}, rule: "serial=s7 -> size=v7",
			line: func(rng *rand.Rand, object int) string {
				return fmt.Sprintf("s%d,v%d,c%d\n", object, object%10, rng.IntN(10))
			},
		},
		{
			name: "100,000 baskets of 50,000 items", file: "baskets.dat", objects: 100_000, rule: "7 -> 25007",
			line: func(rng *rand.Rand, object int) string {
				items := fmt.Sprint(object%25_000, 25_000+object%25_000, " ")
				for _, item := range drawDistinct(rng, 25_000, 8) {
					items += fmt.Sprint(25_000+item, " ")
				}
				return items + "\n"
			},
		},
	} {
		if !b.wants(input.file) {
			continue
		}
		file := b.generate(input.file, func(out *bufio.Writer) {
			rng := rand.New(rand.NewPCG(5, 0))
			out.WriteString(input.header)
			for object := range input.objects {
				out.WriteString(input.line(rng, object))
			}
		})
		db := b.path(input.file + ".db")
		row := func(name string, c command) result {
			r := b.measure(c)
			b.row(input.name, "`"+name+"`", r, r.peak)
			return r
		}
		importing := b.kbase(db, append([]string{"import", file}, input.flags...)...)
		importing.before = func() { check(os.RemoveAll(db)) }
		row("import", importing)
		premise, conclusion, _ := strings.Cut(input.rule, " -> ")
		agree("closure", strings.Contains(row("closure", b.kbase(db, "closure", premise)).stdout, conclusion), true)
		row("why", b.kbase(db, "why", input.rule)) // which fails unless the rule holds
		agree("export", row("export --format fimi", countingLines(b.kbase(db, "export", "--format", "fimi"))).count(), input.objects)
		row("models count --min-support 2", b.kbase(db, "models", "count", "--min-support", "2"))
	}
}
