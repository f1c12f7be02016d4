package query_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/kbase/kbase/query"
)

func TestEveryWayInValidatesARule(t *testing.T) {
	kb := inMemory(t).KB("main")
	_, byGo := kb.Edit(t.Context(), func(tx *query.Tx) error { return tx.Add(query.Rule{PremiseAny: true, Conclusion: []string{"b"}}) })
	_, _, byJSON := kb.Sync(t.Context(), textFile(`{"rules":[{"premise":[],"premiseAny":true,"conclusion":["b"]}]}`))
	for _, err := range []error{byGo, byJSON} {
		if !errors.Is(err, query.ErrInvalid) || !strings.Contains(err.Error(), "joined by or needs a name") {
			t.Errorf("got %v", err)
		}
	}
}

func TestOneLineIsOneItem(t *testing.T) {
	if r, err := query.ParseRule("a <-> b"); err != nil || !r.Both {
		t.Errorf("got %v, %v", r, err)
	}
	for _, text := range []string{"a -> b\nb -> a", "(a | b) & c -> d"} {
		if r, err := query.ParseRule(text); err == nil || len(sure(query.ParseRules(text))) != 2 {
			t.Errorf("%q is the one rule %v", text, r)
		}
	}
}

// Allocations stand for the work, since they do not depend on the load.
func TestColdQuestionsReadOnlyWhatTheyReach(t *testing.T) {
	ctx, path := t.Context(), t.TempDir()+"/k.db"
	var text strings.Builder
	for i := 1; i < 20_000; i++ {
		fmt.Fprintf(&text, "n%d -> n%d  # a note\n", i, i/2)
	}
	sure(openAt(t, path).KB("main").Add(ctx, text.String(), "dual: n8 = n9", "dual: n4 = n5"))
	cold := testing.AllocsPerRun(1, func() {
		if !sure(openAt(t, path).KB("main").Entails(ctx, query.MustParseRule("n18 -> n5"))).Entailed {
			t.Error("the dual is left out")
		}
	})
	if cold > 2000 {
		t.Errorf("a question makes %v allocations", cold)
	}
}

func TestAnEmptiedTableKeepsItsFormat(t *testing.T) {
	path := formatOne(t)
	sure(openAt(t, path).KB("main").Edit(t.Context(), func(tx *query.Tx) error {
		tx.AddText("rain -> snow\nexample x: rain")
		return tx.RemoveExamples("x")
	}))
	if formatOf(t, path) != 2 { // the journal refers to the table of examples
		t.Errorf("the file has format %d", formatOf(t, path))
	}
}
