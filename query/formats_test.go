package query_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/query"
)

// describeSample returns all that a sample file holds, with every earlier state that undo can reach.
func describeSample(t *testing.T, db *query.DB) string {
	var text strings.Builder
	for _, name := range []string{"main", "birds"} {
		kb := db.KB(name)
		for _, e := range sure(kb.Log(t.Context())) {
			fmt.Fprintf(&text, "%s %d: %s\n", name, e.Revision, e.Summary)
		}
		for r := range sure(kb.Rules(t.Context())).All() {
			fmt.Fprintf(&text, "id %d: %v\n", r.ID, r)
		}
		for err := error(nil); err == nil; _, err = kb.Undo(t.Context()) {
			fmt.Fprintf(&text, "\nattributes %q\n", sure(kb.Attributes(t.Context())))
			for r := range sure(kb.Rules(t.Context())).All() {
				fmt.Fprintf(&text, "%v (%s)\n", r, r.Note)
			}
			for o := range sure(kb.Objects(t.Context())).All() {
				fmt.Fprintln(&text, o)
			}
		}
	}
	fmt.Fprintln(&text, sure(db.KB("tree").Status(t.Context())).Rules, sure(db.KB("tree").Closure(t.Context(), []string{"n399"})).Set)
	return text.String()
}

// describeShapes is describeSample for what came with later formats.
func describeShapes(t *testing.T, kb *query.KB) (text string) {
	for r := range sure(kb.Rules(t.Context())).All() {
		text += fmt.Sprintf("id %d: %v\n", r.ID, r)
	}
	for err := error(nil); err == nil; _, err = kb.Undo(t.Context()) {
		text += "\n" + sure(exported(t, kb))
	}
	return text
}

func TestEveryFileFormatOpens(t *testing.T) {
	for format := 1; format <= query.FileFormat; format++ {
		path := filepath.Join(t.TempDir(), "sample.db")
		os.WriteFile(path, sure(os.ReadFile(fmt.Sprintf("../testdata/format-%d.db", format))), 0o600)
		if m := sure(query.Migrate(t.Context(), path)); m.From != format {
			t.Errorf("the sample of format %d has format %d", format, m.From)
		}
		db := openAt(t, path)
		if err := db.Check(t.Context()); err != nil {
			t.Fatal(err)
		}
		for _, kb := range []*query.KB{db.KB("main"), db.KB("birds")} {
			for _, basis := range []query.Basis{"gd", "direct", "d", "k", "minimum", "nonredundant", "optimum", "extended"} {
				cached, computed := sure(kb.Basis(t.Context(), basis)), sure(kb.Basis(t.Context(), basis, query.NoCache()))
				if !cached.Cached || !slices.Equal(listed(cached, nil), listed(computed, nil)) {
					t.Errorf("format %d: the cached basis %s of %s is %v", format, basis, kb.Name(), listed(cached, nil))
				}
			}
			cached, computed := sure(kb.Irreducible(t.Context())), sure(kb.Irreducible(t.Context(), query.NoCache()))
			if !cached.Cached || !slices.EqualFunc(slices.Collect(cached.All()), slices.Collect(computed.All()), slices.Equal) {
				t.Errorf("format %d: the cached M(F) of %s is wrong", format, kb.Name())
			}
			describe := func(options ...query.Option) string {
				rows := sure(kb.Rows(t.Context(), options...))
				text := fmt.Sprint(sure(kb.CountModels(t.Context(), options...)).Count, listed(kb.RedundantRules(t.Context(), options...)))
				for row, err := range rows.All(t.Context()) {
					text += fmt.Sprint(row, err)
				}
				return text
			}
			if cached, computed := describe(), describe(query.NoCache()); cached != computed {
				t.Errorf("format %d: the cached count, redundant rules and rows of %s are %s, not %s", format, kb.Name(), cached, computed)
			}
		}
		if got := describeSample(t, db); got != string(sure(os.ReadFile("../testdata/sample.txt"))) {
			t.Errorf("format %d holds:\n%s", format, got)
		}
		if format < 2 {
			continue
		}
		if got := describeShapes(t, db.KB("shapes")); got != string(sure(os.ReadFile("../testdata/shapes.txt"))) {
			t.Errorf("format %d holds:\n%s", format, got)
		}
		if format < 3 {
			continue
		}
		if a := sure(db.KB("spaces").Entails(t.Context(), query.MustParseRule("normal -> metrizable"))); !slices.Equal(a.RefutedBy(), []string{"N1"}) {
			t.Errorf("format %d gives %+v", format, a)
		}
		if got := describeShapes(t, db.KB("spaces")); got != string(sure(os.ReadFile("../testdata/spaces.txt"))) {
			t.Errorf("format %d holds:\n%s", format, got)
		}
	}
}
