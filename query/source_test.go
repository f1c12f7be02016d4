package query

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/rewrite"
	"github.com/kbase/kbase/store"
)

type tree = map[string]string

func orFail[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func writeTree(dir string, files tree) string {
	for name, text := range files {
		path := filepath.Join(dir, name)
		orFail(0, os.MkdirAll(filepath.Dir(path), 0o777))
		orFail(0, os.WriteFile(path, []byte(text), 0o666))
	}
	return dir
}

func readTree(dir string) tree {
	files := tree{}
	fs.WalkDir(os.DirFS(dir), ".", func(path string, d fs.DirEntry, _ error) error {
		if d.Type().IsRegular() && !strings.HasPrefix(path, ".kbase/") {
			files[path] = string(orFail(os.ReadFile(filepath.Join(dir, path))))
		}
		return nil
	})
	return files
}

func sourceAt(t *testing.T, dir string, options ...Option) *KB {
	db := orFail(OpenSource(dir, options...))
	t.Cleanup(func() { db.Close() })
	return db.KB("main")
}

func factsOf(t *testing.T, kb *KB) (facts []string) {
	t.Helper()
	err := kb.source.View(t.Context(), func(_ *store.Tx, b *store.Base) error {
		facts = slices.Sorted(slices.Values(rewrite.Facts(editor.Document(b))))
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return facts
}

func syncFolder(ctx context.Context, kb *KB, dir string) error {
	f := orFail(os.Open(dir))
	defer f.Close()
	_, _, err := kb.Sync(ctx, []File{{dir, f}})
	return err
}

// An author writes random items on few names, so that they often meet.
type author struct{ *rand.Rand }

func (a author) pick(choices ...string) string { return choices[a.IntN(len(choices))] }

func (a author) attribute() string { return a.pick("a", "b", "c", "d", "e", "f g", "h", "x", "y") }

func (a author) example() string { return a.pick("one", "two", "no 3", "S1") }

func (a author) prose() string {
	return a.pick("", "", "short", "see [[a]], [[x]] and [[one]]", "two\n\nlines ")
}

func (a author) list(separator string, signs ...string) string {
	var names []string
	for range 1 + a.IntN(2) {
		names = append(names, a.pick(signs...)+FormatSet([]string{a.attribute()}))
	}
	return strings.Join(names, separator)
}

func (a author) item() string {
	all, label := a.list(a.pick(", ", ",", " , "), "", "", "", "not "), a.pick("", "", "", "L1: ", "L2: ", "M: ")
	switch a.IntN(14) {
	case 0:
		return "attributes: " + a.list(", ", "")
	case 1, 2:
		return "attribute " + a.pick("a", "b", "c") + a.pick("", " aka x", " aka y, z")
	case 3:
		return "dual: " + a.pick("a = b", "c = c", "d=e")
	case 4:
		return fmt.Sprintf("example %q%s", a.example(), a.pick("", " aka S1", ": {}"))
	case 5, 6, 7:
		return fmt.Sprintf("example %q: %s", a.example(), all)
	case 8:
		return label + a.list(", ", "") + " <-> " + a.list(", ", "")
	case 9:
		return label + all + a.pick(" -/-> ", " -> ") + a.list(" or ", "")
	case 10:
		return label + a.pick("", "h -> ") + "at most one of d, e, " + a.list(", ", "")
	}
	return label + all + a.pick(" -> ", "->") + a.list(", ", "")
}

func (a author) lines(serial int) string {
	item := a.item()
	text := a.pick("", "", "\n", fmt.Sprintf("# comment %d\n", serial)) + a.pick("", "", "\t") + item
	if !strings.HasPrefix(item, "attributes") && !strings.HasPrefix(item, "dual") {
		text += a.pick("", "", "   # note", "\n #@ k: [[a]]", " # first\n  #| [[one]] [[L1]]\n  #|")
	}
	return text + a.pick("\n", "\n", "\r\n")
}

// edit returns a random edit that does the same on any knowledge base with the same content.
func (a author) edit() (string, func(*Tx) error) {
	kind, item, other, prose := a.IntN(16), a.item(), a.item(), a.prose()
	x, y, example, renamed := a.attribute(), a.attribute(), a.example(), a.example()
	label, trait := a.pick("L1", "L2", "M"), Literal{x, a.IntN(2) == 0}
	return fmt.Sprintf("%d %q %q %q %q %q %q %q %s %v", kind, item, other, prose, x, y, example, renamed, label, trait), func(tx *Tx) error {
		switch kind {
		case 0, 1:
			return tx.RemoveText(item)
		case 2:
			tx.RemoveLabel(label)
			return tx.AddText(item)
		case 3:
			return tx.RenameAttribute(x, y)
		case 4:
			return tx.PurgeAttributes(x)
		case 5:
			return tx.RenameExample(example, renamed)
		case 6:
			return tx.RemoveExamples(example)
		case 7:
			return tx.SetExample(example, trait)
		case 8:
			return tx.SetDescription(x, prose)
		case 9:
			id, _ := tx.FindLabel(label)
			return tx.SetNote(id, prose)
		case 10:
			return tx.RemoveAliases(x)
		case 11:
			tx.RenameAttribute(x, y)
			return tx.PurgeAttributes("c")
		case 12:
			tx.AddText(other)
		}
		return tx.AddText(item + map[bool]string{true: "  # added"}[prose == "short"])
	}
}

// TestFolderEqualsCacheAndDatabase makes the same edits on a source and on a database that
// is synced with it. Between them, a person edits the files.
func TestFolderEqualsCacheAndDatabase(t *testing.T) {
	ctx := t.Context()
	for seed := range uint64(5) {
		a, dir := author{rand.New(rand.NewPCG(22, seed))}, t.TempDir()
		kb, twin := sourceAt(t, dir), orFail(OpenMemory()).KB("main")
		orFail(0, syncFolder(ctx, twin, dir))
		var history []tree
		for step := range 60 {
			before, what := readTree(dir), "a save"
			switch choice := a.IntN(10); {
			case step < 14 || choice == 0:
				name := a.pick("a.rules", "a.rules", "L1.rules", "sub/b.rules")
				writeTree(dir, tree{name: before[name] + a.lines(step)})
				if history = nil; syncFolder(ctx, twin, dir) != nil {
					if _, err := kb.Status(ctx); !errors.Is(err, ErrSource) {
						t.Fatalf("seed %d: %v", seed, err)
					}
					writeTree(dir, tree{name: before[name]})
				}
			case choice == 1 && len(history) > 0:
				orFail(kb.Undo(ctx))
				orFail(twin.Undo(ctx))
				if want := history[len(history)-1]; !maps.Equal(readTree(dir), want) {
					t.Fatalf("seed %d: undo gave %q, want %q", seed, readTree(dir), want)
				}
				history, what = history[:len(history)-1], "undo"
			default:
				var edit func(*Tx) error
				what, edit = a.edit()
				change, err := kb.Edit(ctx, edit, InFile(a.pick("", "", "", "new.rules")))
				if _, want := twin.Edit(ctx, edit); (err == nil) != (want == nil) {
					t.Fatalf("seed %d: %s on %q: got %v, want %v", seed, what, before, err, want)
				}
				if change.Changed {
					history = append(history, before)
				} else if !maps.Equal(readTree(dir), before) {
					t.Fatalf("seed %d: %s changed only the files", seed, what)
				}
				comments := func(files tree) int { return strings.Count(fmt.Sprint(files), "# comment") }
				if after := orFail(kb.Status(ctx)); comments(readTree(dir)) != comments(before) || change.Changed && after.Revision != change.Revision {
					t.Fatalf("seed %d: %s made %q of %q", seed, what, readTree(dir), before)
				}
			}
			fresh := factsOf(t, sourceAt(t, dir, ReadOnly()))
			if cached, synced := factsOf(t, kb), factsOf(t, twin); !slices.Equal(cached, fresh) || !slices.Equal(synced, fresh) {
				t.Fatalf("seed %d: %s made %q of %q:\nfresh  %q\ncached %q\nsynced %q", seed, what, readTree(dir), before, fresh, cached, synced)
			}
		}
	}
}

func TestRacingEditorsLoseNothing(t *testing.T) {
	const writers, each = 3, 8
	dir := writeTree(t.TempDir(), tree{"a.rules": "a -> b\n"})
	var group sync.WaitGroup
	for w := range writers {
		kb := sourceAt(t, dir)
		group.Go(func() {
			for i := 0; i < each; {
				if _, err := kb.Add(t.Context(), fmt.Sprintf("a -> w%d_%d", w, i)); err == nil {
					i++
				} else if !errors.Is(err, ErrConflict) {
					t.Error(err)
					return
				}
			}
		})
	}
	group.Wait()
	if got := orFail(sourceAt(t, dir, ReadOnly()).Status(t.Context())).Rules; got != 1+writers*each {
		t.Errorf("got %d rules", got)
	}
}

func TestSaveDuringAnEditIsKept(t *testing.T) {
	dir := writeTree(t.TempDir(), tree{"a.rules": "a -> b\n", "b.rules": "b -> c\n"})
	kb := sourceAt(t, dir)
	_, err := kb.Edit(t.Context(), func(tx *Tx) error {
		writeTree(dir, tree{"b.rules": "b -> d\n"})
		return tx.RenameAttribute("b", "x")
	})
	if want := (tree{"a.rules": "a -> b\n", "b.rules": "b -> d\n"}); !errors.Is(err, ErrConflict) || !maps.Equal(readTree(dir), want) {
		t.Errorf("got %v and %q", err, readTree(dir))
	}
	if facts := factsOf(t, kb); !slices.Contains(facts, "b -> d") || !slices.Contains(facts, "a -> b") {
		t.Errorf("got %q", facts)
	}
}

func TestWatchFollowsTheFiles(t *testing.T) {
	dir := writeTree(t.TempDir(), tree{"a.rules": "a -> b\n"})
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	kb, saves := sourceAt(t, dir), []string{"<<<<<<< HEAD\n", "a -> b\n", "a -> c\n"}
	var got []string
	for revision, err := range kb.Watch(ctx) {
		got = append(got, fmt.Sprint(revision, errors.Is(err, ErrSource)))
		if len(got) > len(saves) {
			break
		}
		if _, refusal := kb.Add(ctx, "a -> b"); errors.Is(refusal, ErrSource) != (err != nil) {
			t.Errorf("under %v an edit gave %v", err, refusal)
		}
		orFail(0, os.Rename(filepath.Join(writeTree(dir, tree{".draft": saves[len(got)-1]}), ".draft"), filepath.Join(dir, "a.rules")))
	}
	if want := []string{"1 false", "0 true", "1 false", "2 false"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPlaces(t *testing.T) {
	dir := writeTree(t.TempDir(), tree{"a.rules": "# rules\nx -> b\n\nexample e: a\nexample e: not c\nattribute a aka x\n", "b.rules": "example f aka g\n"})
	kb := sourceAt(t, dir)
	orFail(kb.Add(t.Context(), "L: a -> d"))
	trait := func(attribute string) Item { return Item{Example: "e", Traits: []Literal{{Attribute: attribute}}} }
	for i, item := range []Item{{ID: 1}, {ID: 2}, {Label: "L"}, {Example: "e"}, trait("c"), {Attribute: "x"}, {Attribute: "b"}} {
		got := orFail(kb.db.PlaceOf(t.Context(), item))
		if want := (Place{filepath.Join(dir, "a.rules"), []int{2, 3, 3, 5, 6, 7, 2}[i]}); got != want {
			t.Errorf("%d: got %v, want %v", i, got, want)
		}
	}
	if got := orFail(kb.db.PlaceOf(t.Context(), Item{Example: "g"})); got != (Place{filepath.Join(dir, "b.rules"), 1}) {
		t.Errorf("the alias of an example is at %v", got)
	}
	for _, item := range []Item{{ID: 3}, {Label: "none"}, trait("none"), {Attribute: "none"}} {
		if _, err := kb.db.PlaceOf(t.Context(), item); !errors.Is(err, ErrNotFound) {
			t.Errorf("%v is not there, and gives %v", item, err)
		}
	}
}

func TestALongReviewOfTheFilesKeepsItsSummary(t *testing.T) {
	EndTurnsAtOnce(t)
	dir := writeTree(t.TempDir(), tree{"a.rules": "a -> b\n"})
	kb := sourceAt(t, dir)
	orFail(kb.Status(t.Context()))
	writeTree(dir, tree{"b.rules": "example x: a\n"})
	if log := orFail(kb.Log(t.Context())); log[0].Summary != "the files changed" {
		t.Errorf("%+v", log)
	}
}
