package main

// Open questions and the diagram.

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"strings"
)

var _ = register(table{name: "questions", title: "Open questions and the diagram", run: openQuestions})

func openQuestions(b *bench) {
	b.realHeader()
	if db, found := b.importReal(piBase); found {
		agree("signed questions", strings.Count(b.timeOnReal(piBase, db, 0, "open", "--signed", "--json").stdout, `"ifTrue":`), 2206)
		agree("assumed questions", b.timeOnReal(piBase, db, 0, "open", "--assume", "Compact, T_2", "--count").count(), 2026)
		agree("boxes", strings.Count(b.timeOnReal(piBase, db, 0, "diagram", "--format", "svg").stdout, "data-node="), 245)
	}
	db := b.database(b.generate("principles.rules", principles))
	open := b.kbase(db, "open", "--count").once().count()
	b.timeOnReal(realBase{name: fmt.Sprintf("generated, %s open", showCount(open))}, db, 0, "open", "--limit", "10")
}

// principles writes a base in which most questions are open, as in a catalogue of the
// weak forms of an axiom: 431 attributes, 1,500 implications and 1,500 non-implications.
func principles(out *bufio.Writer) {
	const attributes, each = 431, 1500
	rng, implied := rand.New(rand.NewPCG(1, 1)), make([]map[int]bool, attributes)
	for a, left := 0, each; a < attributes; a++ {
		implied[a] = map[int]bool{a: true}
		for _, b := range rng.Perm(min(a, attributes/4))[:min(a, left/(attributes-a))] {
			fmt.Fprintf(out, "f%d -> f%d\n", a, b)
			for c := range implied[b] {
				implied[a][c] = true
			}
			left--
		}
	}
	written := map[[2]int]bool{}
	for len(written) < each {
		if a, b := rng.IntN(attributes), rng.IntN(attributes); !implied[a][b] && !written[[2]int{a, b}] {
			written[[2]int{a, b}] = true
			fmt.Fprintf(out, "f%d -/-> f%d\n", a, b)
		}
	}
}
