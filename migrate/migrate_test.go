package migrate

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	_ "github.com/kbase/kbase/internal/dev/oracle" // for "make windows"
	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

func formatOne(t *testing.T) (*store.File, []byte) {
	data, err := os.ReadFile("../testdata/format-1.db")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "old.db")
	os.WriteFile(path, data, 0o600)
	return store.Open(path, locks.Policy{}), data
}

// mark returns a step that leaves a trace of itself in a table, after those before it.
func mark(letter string) step {
	return func(b *store.Base) error {
		if r, found := b.Rule(2); found {
			b.SetProse(r.ID, written.Prose{Note: r.Note + letter})
		}
		return nil
	}
}

// trace returns what the steps have left, in a file of a format that this build may not read.
func trace(t *testing.T, file *store.File) (steps string) {
	looked := errors.New("only looking")
	_, err := file.Upgrade(t.Context(), 99, func(tx *store.Tx) error {
		r, _ := tx.Base("main").Rule(2)
		steps = string(r.Note)
		return errors.Join(looked, tx.Check())
	})
	if err.Error() != looked.Error() {
		t.Fatal(err)
	}
	return steps
}

func TestStepsRunInOrderAfterABackup(t *testing.T) {
	file, original := formatOne(t)
	steps := []step{mark("a"), mark("b"), mark("c")}
	from, backup, err := run(t.Context(), file, steps[:2])
	if copied, _ := os.ReadFile(backup); err != nil || from != 1 || len(copied) == 0 || !bytes.HasPrefix(original, copied) || trace(t, file) != "ab" {
		t.Fatalf("from %d, backup %q, steps %q: %v", from, backup, trace(t, file), err)
	}
	if from, _, err = run(t.Context(), file, steps); err != nil || from != 3 || trace(t, file) != "abc" {
		t.Fatalf("from %d, steps %q: %v", from, trace(t, file), err)
	}
	if from, backup, err = run(t.Context(), file, steps); err != nil || from != 4 || backup != "" {
		t.Fatalf("a current file: from %d, backup %q: %v", from, backup, err)
	}
	if _, _, err = run(t.Context(), file, steps[:1]); !errors.Is(err, store.ErrVersion) {
		t.Fatalf("a newer file: %v", err)
	}
}

func TestFailedStepChangesNothing(t *testing.T) {
	file, original := formatOne(t)
	failed := errors.New("cannot convert")
	_, _, err := run(t.Context(), file, []step{mark("a"), func(*store.Base) error { return failed }})
	if now, _ := os.ReadFile(file.Path()); !errors.Is(err, failed) || !bytes.Equal(now, original) {
		t.Fatal(err)
	}
}

func TestNoBackupIsOverwritten(t *testing.T) {
	file, original := formatOne(t)
	backups := map[string]bool{}
	for range 3 {
		os.WriteFile(file.Path(), original, 0o600)
		_, backup, err := Run(t.Context(), file)
		if err != nil || backups[backup] {
			t.Fatalf("backup %q: %v", backup, err)
		}
		backups[backup] = true
	}
}
