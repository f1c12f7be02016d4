package query_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/query"
	"github.com/kbase/kbase/store"
)

// formatOne returns the path of a copy of the sample of format 1.
func formatOne(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "old.db")
	os.WriteFile(path, sure(os.ReadFile("../testdata/format-1.db")), 0o600)
	return path
}

func formatOf(t *testing.T, path string) int {
	return sure(store.Open(path, locks.Policy{Wait: time.Minute}).Version(t.Context()))
}

func backupsOf(path string) []string { return sure(filepath.Glob(path + ".format-*.bak")) }

func TestFormatOneStaysUntilSomethingNewIsStored(t *testing.T) {
	ctx, path := t.Context(), formatOne(t)
	db := openAt(t, path)
	kb := db.KB("main")
	sure(kb.Add(ctx, "p <-> q"))
	sure(kb.Add(ctx, "attributes: r"))
	sure(kb.Basis(ctx, query.BasisGD))
	sure(kb.Undo(ctx))
	_, _, synced := kb.Sync(ctx, textFile("q -> r\n"+sure(exported(t, kb))))
	sure(db.Copy(ctx, "main", "copy"))
	_, _, compacted := db.Compact(ctx)
	label := func(tx *query.Tx) error { return tx.AddText("T1: p -> q") }
	dry := sure(kb.Edit(ctx, label, query.DryRun()))
	_, refused := kb.Add(ctx, "T1: p -> q", "example x: p, not p")
	if err := errors.Join(synced, compacted); err != nil || refused == nil || dry.Migration != nil || formatOf(t, path) != 1 || backupsOf(path) != nil {
		t.Fatalf("format %d, backups %v: %v", formatOf(t, path), backupsOf(path), err)
	}

	old := sure(os.ReadFile(path))
	m := sure(kb.Edit(ctx, label)).Migration
	if m == nil || m.From != 1 || m.To != 2 || formatOf(t, path) != 2 || !bytes.HasPrefix(old, sure(os.ReadFile(m.Backup))) {
		t.Fatalf("the migration is %+v", m)
	}
	if mode := sure(os.Stat(m.Backup)).Mode(); mode != sure(os.Stat(path)).Mode() {
		t.Errorf("the backup has the mode %v", mode)
	}
	if err := errors.Join(db.Check(ctx), openAt(t, m.Backup).Check(ctx)); err != nil {
		t.Error(err)
	}
	sure(kb.Undo(ctx))
	db.Compact(ctx)
	if m := sure(kb.Edit(ctx, label)).Migration; m != nil || !sure(db.KB("birds").Basis(ctx, query.BasisGD)).Cached {
		t.Errorf("a second migration %+v, or a cache is lost", m)
	}
}

func TestAFileGoesOnlyToTheFormatThatItNeeds(t *testing.T) {
	text := func(text string) func(*query.Tx) error { return func(tx *query.Tx) error { return tx.AddText(text) } }
	for i, c := range []struct {
		want int
		edit func(*query.Tx) error
	}{
		{1, text("a -> b  # [[a]]")}, {2, text("T: a -> b")}, {2, text("a -> not b")}, {2, text("example x: a  # why")},
		{2, text("attribute a aka b")}, {2, text("attribute a  # about")}, {2, text("dual: a = b")},
		{3, func(tx *query.Tx) error { return tx.SetNote(1, "two\nlines") }},
		{3, func(tx *query.Tx) error { return tx.SetField(query.Item{Attribute: "rain"}, "title", "Rain") }},
		{3, func(tx *query.Tx) error { return errors.Join(tx.AddExample("x"), tx.AddExampleAliases("x", "y")) }},
		{3, func(tx *query.Tx) error {
			return tx.Add(query.Rule{Premise: []string{"a"}, Conclusion: []string{"b"}, NonImplication: true})
		}},
	} {
		old, fresh := formatOne(t), filepath.Join(t.TempDir(), "new.db")
		sure(openAt(t, old).KB("main").Edit(t.Context(), c.edit))
		sure(openAt(t, fresh).KB("main").Add(t.Context(), "rain -> wet"))
		change := sure(openAt(t, fresh).KB("main").Edit(t.Context(), c.edit))
		if formatOf(t, old) != c.want || formatOf(t, fresh) != store.Version || change.Migration != nil || backupsOf(fresh) != nil {
			t.Errorf("edit %d gives the formats %d and %d, and %+v", i, formatOf(t, old), formatOf(t, fresh), change.Migration)
		}
	}
}

func TestRacingWritersUpgradeOnce(t *testing.T) {
	path := formatOne(t)
	var writers sync.WaitGroup
	var notices atomic.Int32
	for i := range 8 {
		c := startChild(t, path)
		writers.Go(func() {
			if c.serve(fmt.Sprint([]string{"add ", "label "}[i%2], i)) == "true" && i%2 == 1 {
				notices.Add(1)
			}
		})
	}
	writers.Wait()
	if status := sure(openAt(t, path).KB("main").Status(t.Context())); status.Rules != 6+8 || status.Examples != 4 || notices.Load() != 1 || len(backupsOf(path)) != 1 {
		t.Errorf("%d notices, backups %v and %+v", notices.Load(), backupsOf(path), status)
	}
}

func TestKilledUpgradeLeavesOneFormatOrTheOther(t *testing.T) {
	t.Parallel()
	rng, longest := oracle.Seeded(1), time.Duration(0)
	for round := range 30 {
		path := formatOne(t)
		c := startChild(t, path)
		c.serve("count")
		if start := time.Now(); round == 0 { // the kills are spread over the time that an upgrade takes
			c.serve("label 1")
			longest = time.Since(start)
		} else {
			fmt.Fprintln(c.requests, "label 1")
			time.Sleep(time.Duration(rng.Int64N(int64(longest))))
		}
		c.Process.Kill()
		acknowledged := c.answers.Scan() || round == 0

		db := openAt(t, path)
		status, format := sure(db.KB("main").Status(t.Context())), formatOf(t, path)
		if err := db.Check(t.Context()); err != nil || status.Rules != 5+format || status.Examples != format-1 || acknowledged && format == 1 {
			t.Fatalf("format %d has %+v: %v", format, status, err)
		}
		if format == 2 && len(backupsOf(path)) != 1 {
			t.Fatal("the file was upgraded without a backup")
		}
		for _, backup := range backupsOf(path) {
			if err := openAt(t, backup).Check(t.Context()); err != nil || formatOf(t, backup) != 1 {
				t.Fatalf("the backup has format %d: %v", formatOf(t, backup), err)
			}
		}
		if serve(db, "label 2") != fmt.Sprint(format == 1) {
			t.Fatalf("the next edit does not take format %d for what it is", format)
		}
	}
}
