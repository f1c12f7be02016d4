package main

// What a configurator asks: all that some choices force and rule out.

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/kbase/kbase/query"
)

var (
	_ = register(table{name: "choices", title: "What choices force and rule out, on feature models", run: choices})
	_ = register(table{name: "groups", title: "One group of many names, whole process", run: groups})
)

// backbones has how many attributes each model forces and rules out, as CadiBack finds.
var backbones = []struct {
	name             string
	forced, excluded int
}{
	{"berkeleydb", 14, 6}, {"pc", 9, 0}, {"busybox", 23, 18}, {"aaed2000", 6, 46},
	{"financial", 22, 0}, {"automotive1", 100, 195}, {"automotive2", 1394, 8}, {"linux", 146, 310},
}

// earlierVariable names an earlier build of kbase to compare with.
const earlierVariable = "KBASE_EARLIER"

func choices(b *bench) {
	ctx := context.Background()
	b.header("model", "`closure --excluded`", "earlier build", "CadiBack", "one more choice, `Reasoner`", "its slowest", "one more choice, `KB`")
	for _, model := range backbones {
		file, found := b.data("features/" + model.name + ".dimacs")
		if !found {
			continue
		}
		db := b.database(file)
		cold := b.measure(b.kbase(db, "closure", "--excluded", "--json"))
		var answer query.Closure
		check(json.Unmarshal([]byte(cold.stdout), &answer))
		agree(model.name, [2]int{len(answer.Set), len(answer.Excluded)}, [2]int{model.forced, model.excluded})

		var earlier, peer any = "", ""
		if program := os.Getenv(earlierVariable); program != "" {
			own := b.path(model.name + "-earlier.db")
			check(os.RemoveAll(own))
			run(program, "--db", own, "import", file).once()
			earlier = b.measure(run(program, "--db", own, "closure", "--excluded", "--json"))
		} else {
			b.note("Skipped: an earlier build, since %s names none.", earlierVariable)
		}
		if program, found := b.peer("cadiback"); found {
			c := run(program, file)
			c.allowed = []int{10}
			peer = b.measure(c)
		}

		kb := must(query.Open(db)).KB("main")
		reasoner := must(kb.Reasoner(ctx))
		byReasoner, last := configure(must(kb.Attributes(ctx)), func(t query.Traits) query.Closure { return must(reasoner.ClosureOf(ctx, t)) })
		byKB, _ := configure(must(kb.Attributes(ctx)), func(t query.Traits) query.Closure { return must(kb.ClosureOf(ctx, t, query.Excluded())) })
		warm, fresh := must(reasoner.ClosureOf(ctx, last)), must(reasoner.Clone().ClosureOf(ctx, last))
		agree(model.name, fmt.Sprint(warm), fmt.Sprint(fresh))
		b.row(model.name, cold, earlier, peer, median(byReasoner), slices.Max(byReasoner), median(byKB))
	}
	b.note("A warm figure is the median over up to 50 random choices, each among the attributes that the earlier ones leave open.")
}

// configure makes random choices, and returns the time of each and all of them.
func configure(attributes []string, ask func(query.Traits) query.Closure) (times []time.Duration, chosen query.Traits) {
	rng := rand.New(rand.NewPCG(1, 1))
	for answer := ask(chosen); len(times) < 50; {
		settled := map[string]bool{}
		for _, name := range slices.Concat(answer.Set, answer.Excluded) {
			settled[name] = true
		}
		if attributes = slices.DeleteFunc(attributes, func(name string) bool { return settled[name] }); len(attributes) == 0 {
			break
		}
		if name := attributes[rng.IntN(len(attributes))]; rng.IntN(4) == 0 {
			chosen.Lacks = append(chosen.Lacks, name)
		} else {
			chosen.Has = append(chosen.Has, name)
		}
		start := time.Now()
		answer = ask(chosen)
		times = append(times, time.Since(start))
		agree("an open choice", answer.Consistent, true)
	}
	return times, chosen
}

func groups(b *bench) {
	b.header("members", "`import`", "`closure --excluded`", "`why`", "`lint`", "`models count`")
	for _, n := range []int{2_000, 20_000, 200_000} {
		name := fmt.Sprint("group-", n)
		if !b.wants(name) {
			continue
		}
		file := b.generate(name+".rules", func(out *bufio.Writer) {
			members := make([]string, n)
			for i := range members {
				members[i] = fmt.Sprint("m", i)
			}
			fmt.Fprintln(out, "exactly one of", strings.Join(members, ", "))
		})
		db := b.path(name + ".db")
		importing := b.kbase(db, "import", file)
		importing.before = func() { check(os.RemoveAll(db)) }
		imported, count := b.measure(importing), b.firstAnswer(db, "models", "count")
		agree(name, count.count(), n)
		b.row(n, imported, b.measure(b.kbase(db, "closure", "--excluded")), b.measure(b.kbase(db, "why", "m1 -> not m2")), b.measure(b.kbase(db, "lint")), count)
	}
}
