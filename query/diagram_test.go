package query_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/query"
)

// checkDiagrams compares some with their definition. known has the known traits of each witness.
func checkDiagrams(t *testing.T, rng *rand.Rand, kb *query.KB, models worlds, known []worlds) {
	for range 6 {
		some := func(most int) []string { return shuffledLetters(rng)[:rng.IntN(2)*rng.IntN(most+1)] }
		among, above, below, assumed := some(6), some(1), some(1), randomTraits(rng, some(2))
		fitting := models.with(assumed)
		implies := func(premise, conclusion []string) bool {
			return fitting.entail(query.Rule{Premise: premise, Conclusion: conclusion})
		}
		decided := fitting.shared()
		if len(assumed.Has)+len(assumed.Lacks) == 0 {
			decided = query.Traits{}
		}
		nodes := [][]string{}
		for _, name := range letters {
			a := []string{name}
			chosen := (len(among) == 0 || slices.Contains(among, name)) && (len(above) == 0 || implies(above, a))
			if !chosen || !implies(a, below) || slices.Contains(decided.Has, name) || slices.Contains(decided.Lacks, name) {
				continue
			}
			if i := slices.IndexFunc(nodes, func(node []string) bool { return implies(a, node) && implies(node, a) }); i >= 0 {
				nodes[i] = append(nodes[i], name)
			} else {
				nodes = append(nodes, a)
			}
		}
		arrows := []query.DiagramArrow{}
		for i, from := range nodes {
			for j, to := range nodes {
				between := func(third []string) bool {
					return third[0] != from[0] && third[0] != to[0] && implies(from, third) && implies(third, to)
				}
				if i == j || !implies(from, to) || slices.ContainsFunc(nodes, between) {
					continue
				}
				arrow := query.DiagramArrow{From: i, To: j, Converse: query.OutcomeOpen}
				for _, ways := range known {
					if len(ways.with(assumed).with(query.Traits{Has: to, Lacks: from})) == len(ways) {
						arrow.Converse = query.OutcomeRefuted
					}
				}
				arrows = append(arrows, arrow)
			}
		}
		var literals []query.Literal
		for i, name := range slices.Concat(assumed.Has, assumed.Lacks) {
			literals = append(literals, query.Literal{Attribute: name, Not: i >= len(assumed.Has)})
		}
		got := sure(kb.Diagram(t.Context(), query.About(among...), query.Above(above...), query.Below(below...), query.Assuming(literals...)))
		if !reflect.DeepEqual(got.Nodes, nodes) || !slices.Equal(got.Arrows, arrows) {
			t.Errorf("among %v, above %v, below %v, assuming %v: %v with %v, want %v with %v", among, above, below, assumed, got.Nodes, got.Arrows, nodes, arrows)
		}
	}
}

func TestDiagramsOfRulesMeetTheirDefinition(t *testing.T) {
	eachRandomBase(t, func(rng *rand.Rand, kb *query.KB, b plainBase) {
		var known []worlds
		for _, x := range b.examples {
			known = append(known, b.models().with(x.Stated))
		}
		checkDiagrams(t, rng, kb, b.models(), known)
	})
}

func TestDiagramsOfContextsMeetTheirDefinition(t *testing.T) {
	for seed := range 25 {
		kb, rng := inMemory(t).KB("main"), oracle.Seeded(seed)
		models, known := worlds{worldOf(letters)}, []worlds{}
		sure(kb.Edit(t.Context(), func(tx *query.Tx) error {
			tx.AddAttributes(letters...)
			for i := range 1 + rng.IntN(5) {
				row := randomTraits(rng, letters).Has
				tx.AddObject(fmt.Sprint(i), row...)
				for _, w := range models {
					models = append(models, w&worldOf(row))
				}
				known = append(known, worlds{worldOf(row)})
			}
			return nil
		}))
		checkDiagrams(t, rng, kb, models, known)
	}
}
