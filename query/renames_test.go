package query_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/kbase/kbase/query"
)

func TestARenameChangesNoMeaning(t *testing.T) {
	const start = "attribute wet aka P1\nrain -> wet\nwet -> slippery\nattributes: spare, last\n" +
		"example road aka S1: rain, not last\nexample desert: not slippery, spare\n"
	lines := func(text string) string { // an example gets its aliases on a line of their own
		return regexp.MustCompile(`(example \w+)( aka \w+):`).ReplaceAllString(text, "$1$2\n$1:")
	}
	sync := func(replacements ...string) func(*query.KB) {
		return func(kb *query.KB) { synced(t, kb, lines(strings.NewReplacer(replacements...).Replace(start))) }
	}
	edit := func(calls func(*query.Tx)) func(*query.KB) {
		return func(kb *query.KB) {
			sure(kb.Edit(t.Context(), func(tx *query.Tx) error {
				calls(tx)
				return nil
			}))
		}
	}
	for _, c := range []struct {
		want   string // the renames, and then the traits gained and lost
		change func(*query.KB)
	}{
		{"[{wet damp}] [] [] []", sync("wet aka P1", "damp aka wet")},
		{"[{wet damp}] [] [] []", sync("wet", "damp")},
		{"[{wet P1}] [] [] []", sync("wet aka P1", "P1", "wet", "P1")},
		{"[{wet damp}] [] [] [{desert spare true}]", sync("wet aka P1", "damp aka wet", "spare, ", "", ", spare", "")},
		{"[] [{road street}] [] []", sync("road aka S1", "street")},
		{"[] [{road street}] [{street spare true}] []", sync("road aka S1: rain", "street: spare, rain")},
		{"[] [{road street}] [] [{street last false}]", sync("road aka S1: rain, not last", "street aka S1: rain")},
		{"[] [{desert dune}] [] [{dune spare true}]", sync("desert: not slippery, spare", "dune aka desert: not slippery")},
		{"[] [] [{dune spare true}] [{desert wet false} {desert rain false} {desert slippery false} {desert spare true}]", sync("desert: not slippery, spare", "dune: spare")},
		{"[] [{road street}] [] []", edit(func(tx *query.Tx) { tx.RenameExample("road", "street") })},
		{"[{rain slippery} {slippery rain}] [] [] []", edit(func(tx *query.Tx) {
			tx.RenameAttribute("rain", "x")
			tx.RenameAttribute("slippery", "rain")
			tx.RenameAttribute("x", "slippery")
		})},
		{"[{last end}] [] [] [{desert spare true}]", edit(func(tx *query.Tx) {
			tx.RenameAttribute("last", "end")
			tx.PurgeAttributes("spare")
		})},
	} {
		kb := inMemory(t).KB("main")
		synced(t, kb, lines(start))
		c.change(kb)
		d, back := sure(kb.Diff(t.Context(), 1, 2)), sure(kb.Diff(t.Context(), 2, 1))
		if got := fmt.Sprint(d.Renamed, d.RenamedExamples, d.TraitsGained, d.TraitsLost); got != c.want || !d.Equivalent || len(d.AddedRules)+len(d.RemovedRules) > 0 {
			t.Errorf("got %s, want %s, in %+v", got, c.want, d)
		}
		undoing := sure(kb.Undo(t.Context(), query.DryRun())).Effect
		if !reflect.DeepEqual(undoing, back) || len(back.TraitsGained) != len(d.TraitsLost) || len(back.Renamed) != len(d.Renamed) || !back.Equivalent {
			t.Errorf("the way back from %s is %+v, or %+v", c.want, back, undoing)
		}
	}
}

// Ids that two knowledge bases give by chance say nothing.
func TestOnlyANameAsAnAliasJoinsTwoKnowledgeBases(t *testing.T) {
	db := inMemory(t)
	synced(t, db.KB("main"), "attribute wet aka P1\nwet -> slippery")
	for text, want := range map[string]bool{"attribute damp aka wet\ndamp -> slippery": true, "attribute icy aka P1\nicy -> slippery": false} {
		synced(t, db.KB("other"), text)
		if got := sure(db.KB("main").Equivalent(t.Context(), db.KB("other"))); got.Equivalent != want {
			t.Error(text, got)
		}
	}
}

func TestQuestionsAboutNewAttributesAreCounted(t *testing.T) {
	eachRandomBase(t, func(rng *rand.Rand, kb *query.KB, _ plainBase) {
		old, added := sure(kb.Attributes(t.Context())), []string{"new"}
		for i := range []int{0, 1, 70}[rng.IntN(3)] { // a few are counted in another way than many
			added = append(added, fmt.Sprint("new", i))
		}
		text := []string{"%s -> new", "new -> %s", "example fresh: not new, %s", "attributes: %s"}[rng.IntN(4)]
		change, err := kb.Edit(t.Context(), func(tx *query.Tx) error {
			tx.AddAttributes(added...)
			return tx.AddText(fmt.Sprintf(text, old[rng.IntN(len(old))]))
		}, query.ReportEffect())
		if err != nil || change.Effect.Summary == nil {
			return
		}
		if got, want := change.Effect.Summary.QuestionsAdded, sure(kb.CountOpenQuestions(t.Context(), query.About(added...))); int64(got) != want {
			t.Errorf("%d questions are added by %s, want %d", got, text, want)
		}
	})
}
