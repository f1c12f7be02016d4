package main

// Counting models: beside sharpSAT, on contexts, and as the input grows.

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/kbase/kbase/engine"
)

var (
	_ = register(table{name: "count", title: "`models count` of rules", run: countOfRules})
	_ = register(table{name: "count-real", title: "`models count` of real rules that are not Horn", run: countOfRealModels})
	_ = register(table{name: "count-contexts", title: "`models count` of a context", run: countOfContexts})
	_ = register(table{name: "count-growth", title: "`models count` as the input grows", slow: true, run: countGrowth})
)

// peerPatience ends sharpSAT on a formula that is beyond it.
const peerPatience = 15 * time.Second

func (b *bench) countModels(file string) result {
	return b.firstAnswer(b.database(file), "models", "count")
}

// sharpSAT returns the peer's run on a formula, with the count alone as its output.
func (b *bench) sharpSAT(program, file string) result {
	r := b.measure(command{args: []string{program, must(filepath.Abs(file))}, dir: b.dir, timeout: peerPatience})
	_, r.stdout, _ = strings.Cut(r.stdout, "# solutions")
	return r
}

// digits shortens a long number.
func digits(count string) string {
	if len(count) <= 12 {
		return count
	}
	return fmt.Sprintf("%s.%se%d", count[:1], count[1:3], len(count)-1)
}

func countOfRules(b *bench) {
	program, found := b.peer("sharpSAT")
	var files []string
	for _, name := range []string{"h60-100", "h80-80", "h100-100", "h100-200", "h150-150"} {
		if file, found := b.data("counting/" + name + ".cnf"); found {
			files = append(files, file)
		}
	}
	for _, s := range []hornShape{{attributes: 70, rules: 120, premises: 3}, {attributes: 90, rules: 90, premises: 3}} {
		if name := fmt.Sprintf("random%d-%d", s.attributes, s.rules); b.wants(name) {
			files = append(files, b.dimacsFile(name, s.draw()))
		}
	}
	var ratios []speedUp
	b.header("formula", "models", "kbase", "peak", "sharpSAT", "ratio")
	for _, file := range files {
		ours := b.countModels(file)
		row := []any{stem(file), digits(ours.answer()), ours, ours.peak, "", ""}
		if found {
			theirs := b.sharpSAT(program, file)
			ratio := against(theirs, ours)
			if ratios = append(ratios, ratio); theirs.timedOut {
				row[4], row[5] = "over "+showDuration(peerPatience), "over "+ratio.String()
			} else {
				agree(stem(file), ours.answer(), theirs.answer())
				row[4], row[5] = theirs, ratio
			}
		}
		b.row(row...)
	}
	b.speedUps(ratios)
}

// realModels have the first digits of their count, how many it has, and sharpSAT's time.
var realModels = []struct {
	file     string
	leading  string
	digits   int
	sharpSAT units
}{
	{"features/berkeleydb.dimacs", "32", 2, 0.03},
	{"features/pc.dimacs", "3326549945784326553600", 22, 0.04},
	{"features/busybox.dimacs", "206113851935678", 202, 0.04},
	{"features/aaed2000.dimacs", "230482601227824", 134, 6.9},
	{"features/financial.dimacs", "97451212554676", 14, 0.21},
	{"features/automotive1.dimacs", "527853921982131", 211, 0.60},
	{"features/automotive2.dimacs", "470817416507747", 1261, 1.4},
	{"rules/pibase-theorems.rules", "659185299267604", 15, 0.68},
}

func countOfRealModels(b *bench) {
	var ratios []speedUp
	program, err := exec.LookPath("sharpSAT")
	b.header("rules", "models", "import", "`models count`", "peak", "sharpSAT", "ratio")
	for _, m := range realModels {
		file, found := b.data(m.file)
		if !found {
			continue
		}
		imported, db := b.timeImport(file)
		ours := b.firstAnswer(db, "models", "count")
		count := ours.answer()
		agree(m.file, len(count), m.digits)
		agree(m.file, count[:len(m.leading)], m.leading)
		var theirs result
		if err == nil {
			formula := b.path(stem(file) + "-exported.cnf")
			check(os.RemoveAll(formula))
			b.kbase(db, "export", formula, "--format", "dimacs").once()
			theirs = b.sharpSAT(program, formula)
			agree(m.file, count, theirs.answer())
		} else if theirs, found = b.inUnits("sharpSAT", m.sharpSAT); !found {
			b.row(stem(file), digits(count), imported.time, ours, ours.peak, "", "")
			continue
		}
		b.row(stem(file), digits(count), imported.time, ours, ours.peak, theirs, against(theirs, ours))
		if m.sharpSAT >= 0.1 {
			ratios = append(ratios, against(theirs, ours))
		}
	}
	if b.speedUps(ratios); len(ratios) > 0 {
		b.note("That is over the rules that take sharpSAT a tenth of a unit or more. It reads a DIMACS file, and kbase its database.")
	}
}

// dimacsFile writes rules with one conclusion each, or none, as NAME.cnf.
func (b *bench) dimacsFile(name string, base *engine.Base) string {
	return b.generate(name+".cnf", func(out *bufio.Writer) {
		fmt.Fprintf(out, "p cnf %d %d\n", base.Attributes(), base.Len())
		for _, r := range base.All() {
			for _, a := range r.Premise {
				fmt.Fprintf(out, "-%d ", a+1)
			}
			for _, a := range r.Conclusion {
				fmt.Fprintf(out, "%d ", a+1)
			}
			out.WriteString("0\n")
		}
	})
}

func countOfContexts(b *bench) {
	b.header("context", "closed sets", "kbase", "peak")
	for _, name := range publicContexts {
		if file, found := b.data("contexts/" + name + ".cxt"); found {
			ours := b.countModels(file)
			b.row(name, ours.count(), ours, ours.peak)
		}
	}
}

func countGrowth(b *bench) {
	b.header("input", "size", "models", "kbase", "peak")
	for _, family := range []struct {
		name  string
		size  int
		write func(name string, size int) string
	}{
		{"tree", 100_000, func(name string, n int) string { return b.rulesFile(name, treeBase(n)) }},
		{"band", 1000, func(name string, n int) string { return b.rulesFile(name, bandBase(n, 8)) }},
		{"table", 100_000, func(name string, n int) string { return b.contextFile(name, tableContext(n, 12, 4)) }},
	} {
		for _, size := range []int{family.size, 10 * family.size} {
			if name := fmt.Sprintf("count-%s-%d", family.name, size); b.wants(name) {
				ours := b.countModels(family.write(name, size))
				b.row(family.name, size, digits(ours.answer()), ours, ours.peak)
			}
		}
	}
	b.note("The size is in attributes, and for the table in objects. In a band each rule lies within 8 neighbouring attributes.")
}

// treeBase draws a taxonomy: each attribute gives one of those before it.
func treeBase(attributes int) *engine.Base {
	rng, b := rand.New(rand.NewPCG(3, uint64(attributes))), engine.NewBase(attributes)
	for a := int32(1); int(a) < attributes; a++ {
		b.Add(engine.Rule{Premise: engine.Set{a}, Conclusion: engine.Set{rng.Int32N(a)}})
	}
	return b
}

func bandBase(attributes int, width int32) *engine.Base {
	rng, b := rand.New(rand.NewPCG(4, uint64(attributes))), engine.NewBase(attributes)
	for first := range int32(attributes) - width + 1 {
		drawn := drawDistinct(rng, width, 2+int(first%3))
		for i := range drawn {
			drawn[i] += first
		}
		b.Add(engine.Rule{Premise: engine.NewSet(drawn[1:]...), Conclusion: drawn[:1]})
	}
	return b
}
