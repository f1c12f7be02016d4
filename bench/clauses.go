package main

// Rules that are not Horn, where a question is one of satisfiability.

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"
)

var _ = register(table{name: "clauses", title: "`consistent` on random clauses that are not Horn", run: randomClauses})

// writeClauses writes random clauses of three literals, in DIMACS, until that many
// are not Horn. About as many again are Horn.
func writeClauses(out *bufio.Writer, attributes, nonHorn int, seed uint64) {
	rng := rand.New(rand.NewPCG(seed, 3))
	var clauses []string
	for nonHorn > 0 {
		clause, positives := "", 0
		for _, a := range rng.Perm(attributes)[:3] {
			positive := rng.IntN(2)
			positives += positive
			clause += fmt.Sprint((2*positive-1)*(a+1), " ")
		}
		nonHorn -= positives / 2
		clauses = append(clauses, clause+"0")
	}
	fmt.Fprintf(out, "p cnf %d %d\n%s\n", attributes, len(clauses), strings.Join(clauses, "\n"))
}

func randomClauses(b *bench) {
	const formulas, timeout = 3, 5 * time.Second
	minisat, found := b.peer("minisat")
	if !found {
		return
	}
	mean := func(sum result) result { return result{time: sum.time / formulas, cpu: sum.cpu / formulas} }
	b.header("not Horn", "attributes", "satisfiable", "kbase", "MiniSat", "ratio")
	for _, size := range []struct{ nonHorn, attributes int }{{500, 235}, {1000, 1000}, {1000, 570}, {1000, 300}, {10_000, 10_000}, {10_000, 6600}, {10_000, 500}} {
		name := fmt.Sprintf("clauses-%d-%d", size.nonHorn, size.attributes)
		if !b.wants(name) {
			continue
		}
		var ours, theirs result
		satisfiable, stopped := 0, false
		for seed := range uint64(formulas) {
			file := b.generate(fmt.Sprintf("%s-%d.cnf", name, seed), func(out *bufio.Writer) { writeClauses(out, size.attributes, size.nonHorn, seed) })
			kbase, peer := b.uncached(b.database(file), "consistent", "--json"), run(minisat, "-verb=0", file)
			kbase.allowed, peer.allowed = []int{1}, []int{10, 20}
			kbase.timeout, peer.timeout = timeout, timeout
			r, s := b.measure(kbase), b.measure(peer)
			ours, theirs = ours.then(r), theirs.then(s)
			if r.timedOut || s.timedOut {
				stopped = true
				continue
			}
			consistent := strings.Contains(r.stdout, `"consistent":true`)
			agree(name, consistent, !strings.Contains(s.stdout, "UNSATISFIABLE"))
			if consistent {
				satisfiable++
			}
		}
		b.row(size.nonHorn, size.attributes, fmt.Sprint(satisfiable, " of ", formulas), mean(ours), mean(theirs), against(theirs, ours))
		if stopped {
			b.note("On %s a run was stopped after %v, and counts as that long.", name, timeout)
		}
	}
	b.note("Times are means of %d formulas, each with about as many Horn clauses again. Random formulas are hardest at 4.26 clauses an attribute, as in the first row. MiniSat reads a DIMACS file, and kbase its database.", formulas)
}
