package query_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/query"
)

func randomProse(rng *rand.Rand) string {
	parts := []string{"\n", "\n\n", " ", "\t", `\n`, `$x \neq y$`, "#| ", "#@ k: v", "# ", "[[a]]", "[[x1]]", "a -> b", `"`, "é", "e\u0301", "\x1b[2J", "\u00a0", "word"}
	text := "w"
	for range rng.IntN(5) {
		if part := parts[rng.IntN(len(parts))]; rng.IntN(2) == 0 {
			text += part
		} else {
			text = part + text
		}
	}
	return text
}

func exportedAs(t *testing.T, kb *query.KB, format string) string {
	var text strings.Builder
	if warnings := sure(kb.Export(t.Context(), &text, query.Format(format))); len(warnings) > 0 {
		t.Fatal(warnings)
	}
	return text.String()
}

// checkComesBack requires that both whole formats give the same again, in kb and in a new database.
func checkComesBack(t *testing.T, kb *query.KB) {
	t.Helper()
	want := exportedAs(t, kb, "json")
	for _, format := range []string{"rules", "json"} {
		text, fresh := exportedAs(t, kb, format), inMemory(t).KB("main")
		_, _, err := fresh.Sync(t.Context(), textFile(text), query.Strict())
		if err != nil || synced(t, kb, text).Changed || exportedAs(t, fresh, "json") != want {
			t.Fatalf("this does not come back the same (%v):\n%.3000s", err, text)
		}
	}
}

func TestProseIsKeptToTheByteThroughEveryHistory(t *testing.T) {
	for seed := range 6 {
		ctx, rng, db := t.Context(), oracle.Seeded(seed), inMemory(t)
		kb := db.KB("main")
		sure(kb.Add(ctx, "attributes: spare, a, b, c", "a -> b", "T: b -> c or spare", "N: b -/-> a", "c -/-> b", "example x1: a, c", "example x2: not b"))
		items := []query.Item{{ID: 1}, {Label: "N"}, {ID: 4}, {Attribute: "c"}, {Example: "x2"}, {Example: "x2", Traits: []query.Literal{{Attribute: "b", Not: true}}}}
		proseOf := func(i int) string {
			switch item := items[i]; {
			case item.ID != 0:
				return sure(kb.Rule(ctx, item.ID)).Note
			case item.Label != "":
				return sure(kb.LabelledRule(ctx, item.Label)).Note
			case item.Attribute != "":
				return sure(kb.Attribute(ctx, item.Attribute)).Description
			case item.Traits == nil:
				return sure(kb.Example(ctx, item.Example)).Description
			}
			notes := sure(kb.Example(ctx, "x2")).Notes
			return notes[len(notes)-1].Note
		}
		history := []string{exportedAs(t, kb, "json")}
		for step := range 20 {
			i, text, kind := rng.IntN(len(items)), randomProse(rng), rng.IntN(6)
			change := sure(kb.Edit(ctx, func(tx *query.Tx) error {
				switch {
				case step == 10:
					tx.PurgeAttributes("spare") // which renumbers all the others
				case kind == 0:
					tx.AddFields(items[i], query.Field{Key: "ref", Value: strings.ReplaceAll(randomProse(rng), "\n", "")})
				case kind == 1:
					tx.AddExampleAliases("x2", fmt.Sprint("alias ", step))
				case kind == 2:
					tx.AddText(fmt.Sprintf("example x1: a  # reason %d", step%3))
				}
				return tx.SetProse(items[i], text)
			}))
			if got := proseOf(i); got != text {
				t.Fatalf("%v has %q, want %q", items[i], got, text)
			}
			checkComesBack(t, kb)
			if change.Changed {
				history = append(history, exportedAs(t, kb, "json"))
			}
		}
		sure(db.Copy(ctx, "main", "copy"))
		path := filepath.Join(t.TempDir(), "backup.db")
		if _, _, err := db.Compact(ctx); err != nil || db.Backup(ctx, path) != nil {
			t.Fatal(err)
		}
		sure(query.Salvage(ctx, path, path+".saved"))
		for _, other := range []*query.KB{db.KB("copy"), openAt(t, path+".saved").KB("main")} {
			if exportedAs(t, other, "json") != history[len(history)-1] {
				t.Fatalf("%s differs", other.Name())
			}
		}
		for _, want := range slices.Backward(history[:len(history)-1]) {
			sure(kb.Undo(ctx))
			if got := exportedAs(t, kb, "json"); got != want || db.Check(ctx) != nil {
				t.Fatalf("undo gives\n%swant\n%s%v", got, want, db.Check(ctx))
			}
		}
	}
}

func TestProseThatTextCannotHoldIsMadeToFit(t *testing.T) {
	kb := inMemory(t).KB("main")
	sure(kb.Add(t.Context(), "a -> b"))
	sure(kb.Edit(t.Context(), func(tx *query.Tx) error { return tx.SetNote(1, "one\r\ntwo\rthree\x00\xff\r") }))
	if got, want := sure(kb.Rule(t.Context(), 1)).Note, "one\ntwo\nthree\\u0000\ufffd\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	checkComesBack(t, kb)
}

// Damage in a record fails whatever reads it, so it shows what is read.
func TestAQuestionReadsNoProseAndSalvageKeepsTheRest(t *testing.T) {
	ctx, path := t.Context(), filepath.Join(t.TempDir(), "k.db")
	db := openAt(t, path)
	prose := "\n  #| " + strings.Repeat("PROSE ", 400) + "\n  #| more"
	sure(db.KB("main").Add(ctx, "a -> b"+prose, "T: b -> c or d"+prose, "N: b -/-> a"+prose, "attribute a"+prose, "example x aka y"+prose, "example x: c, not d"+prose))
	db.Compact(ctx)
	db.Close()
	os.WriteFile(path, bytes.ReplaceAll(sure(os.ReadFile(path)), []byte("PROSE"), []byte("PROSA")), 0o600)

	kb := openAt(t, path).KB("main")
	for rule, want := range map[string]string{"a -> c or d": "[]", "c -> d": "[x]", "b -> a": "[N]"} {
		if answer, err := kb.Entails(ctx, query.MustParseRule(rule)); err != nil || fmt.Sprint(answer.RefutedBy()) != want {
			t.Errorf("%s: %+v, %v", rule, answer, err)
		}
	}
	if _, err := kb.Rules(ctx); err == nil {
		t.Error("the damage is not noticed")
	}
	losses := sure(query.Salvage(ctx, path, path+".saved"))[0].Lost
	if got := sure(exported(t, openAt(t, path+".saved").KB("main"))); !strings.Contains(got, "T: b -> c or d\nN: b -/-> a\n") || len(losses) != 5 {
		t.Errorf("salvage gives\n%sand tells of %q", got, losses)
	}
}

func TestPiBaseLosesNothingOnTheWayOutAndBack(t *testing.T) {
	archive := tar.NewReader(sure(gzip.NewReader(bytes.NewReader(sure(os.ReadFile(oracle.SharedFile(t, "rules/pibase-source.tar.gz")))))))
	var all strings.Builder
	for header, err := archive.Next(); err == nil; header, err = archive.Next() {
		if strings.HasSuffix(header.Name, ".rules") {
			all.Write(append(sure(io.ReadAll(archive)), '\n'))
		}
	}
	kb := inMemory(t).KB("main")
	if _, _, err := kb.Sync(t.Context(), textFile(all.String()), query.Strict()); err != nil {
		t.Fatal(err)
	}
	prose := func(text string) (lines []string) {
		for line := range strings.Lines(text) {
			if _, rest, found := strings.Cut(line, "#"); found && !strings.HasPrefix(line, "#") {
				lines = append(lines, strings.TrimLeft(rest, "| "))
			}
		}
		return slices.Sorted(slices.Values(lines))
	}
	if in, out := prose(all.String()), prose(exportedAs(t, kb, "rules")); !slices.Equal(in, out) {
		t.Errorf("%d lines of prose went in, and %d came out", len(in), len(out))
	}
	checkComesBack(t, kb)
	if broken := sure(kb.Lint(t.Context(), query.Limit(1))).BrokenLinks; len(broken) > 0 {
		t.Error(broken)
	}
}
