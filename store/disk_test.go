package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/store/internal/pages"
)

func mustAdd(t *testing.T, f *File, seed, count int) {
	t.Helper()
	if _, err := addRules(t, f, randomRules(seed, count)); err != nil {
		t.Fatal(err)
	}
}

func checkedMark(t *testing.T, f *File) (m *Mark) {
	t.Helper()
	err := f.View(t.Context(), func(tx *Tx) error {
		m = tx.Mark()
		return tx.Check()
	})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func symlink(t *testing.T, target, link string) {
	os.Symlink(target, link)
	if _, err := os.Readlink(link); err != nil {
		t.Skip("symbolic links cannot be made here")
	}
}

func TestSmallEditsKeepTheFileSmall(t *testing.T) {
	f := tempFile(t)
	for seed := range 12 {
		mustAdd(t, f, seed, 1)
	}
	if info, _ := os.Stat(f.path); info.Size() > 512<<10 {
		t.Errorf("the file has %d bytes", info.Size())
	}
}

func TestFailedFirstEditKeepsTheLink(t *testing.T) {
	directory := t.TempDir()
	link := filepath.Join(directory, "link.db")
	symlink(t, "target.db", link)
	failed := errors.New("failed")
	err := Open(link, locks.Policy{}).Update(t.Context(), true, func(*Tx) error { return failed })
	if left, _ := os.ReadDir(directory); err != failed || len(left) != 1 || left[0].Name() != "link.db" {
		t.Errorf("%v left %v", err, left)
	}
}

func TestPathThatLeadsNowhereIsAnError(t *testing.T) {
	t.Chdir(t.TempDir())
	paths := []string{"", "missing/test.db", "missing/"}
	if runtime.GOOS != "windows" { // which cleans a path before it follows it
		paths = append(paths, "missing/../test.db")
	}
	for _, path := range paths {
		_, err := addRules(t, Open(path, locks.Policy{}), randomRules(1, 1))
		if left, _ := os.ReadDir("."); err == nil || len(left) > 0 {
			t.Errorf("%q: %v left %v", path, err, left)
		}
	}
}

func TestFileWithoutListOfFreePages(t *testing.T) {
	f := tempFile(t)
	mustAdd(t, f, 1, 500)
	db, err := bolt.Open(f.path, 0, &bolt.Options{NoFreelistSync: true})
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(db.Update(func(*bolt.Tx) error { return nil }), db.Close()); err != nil {
		t.Fatal(err)
	}
	checkedMark(t, f)
	mustAdd(t, f, 2, 500)
	checkedMark(t, f)
}

func TestSalvageKeepsTheCommitBesideAnUnreadableHeader(t *testing.T) {
	f, states := tempFile(t), map[int]string{}
	for seed := range 4 {
		mustAdd(t, f, seed, 30)
		_, states[seed+1], _ = stateOf(t, f)
	}
	for page, want := range []int{3, 4} { // the fourth edit is bbolt's sixth commit
		data, _ := os.ReadFile(f.path)
		clear(data[page*pages.Size:][:pages.Size])
		saved := tempFile(t)
		reports, err := OpenImage("torn", data, locks.Policy{}).Salvage(t.Context(), saved.path)
		if err != nil || len(reports) != 1 || !strings.Contains(fmt.Sprint(reports[0].Losses), "one later edit may be missing") {
			t.Fatal(reports, err)
		}
		if revision, state, err := stateOf(t, saved); revision != want || state != states[want] || err != nil {
			t.Errorf("without header page %d, revision %d is saved: %v", page, revision, err)
		}
		saved.View(t.Context(), func(tx *Tx) error {
			if later := tx.Base("main-later"); (later != nil) != (want == 3) || later != nil && later.RuleCount() <= reports[0].Saved {
				t.Errorf("without header page %d, the last edit is not saved once: %v", page, reports)
			}
			return nil
		})
	}
}

func TestMarkNoticesEveryChange(t *testing.T) {
	for name, change := range map[string]func(t *testing.T, path, other string) error{
		"an edit": func(t *testing.T, path, _ string) error {
			_, err := addRules(t, Open(path, locks.Policy{}), randomRules(3, 1))
			return err
		},
		"a compaction": func(t *testing.T, path, _ string) error {
			_, _, err := Open(path, locks.Policy{}).Compact(t.Context())
			return err
		},
		"a restored backup": func(t *testing.T, path, other string) error {
			return Open(other, locks.Policy{}).Backup(t.Context(), path)
		},
		"a copy over it": func(_ *testing.T, path, other string) error {
			data, _ := os.ReadFile(other)
			return os.WriteFile(path, data, 0)
		},
		"a rename over it": func(_ *testing.T, path, other string) error { return os.Rename(other, path) },
		"another directory": func(_ *testing.T, path, other string) error {
			return errors.Join(os.Rename(filepath.Dir(path), filepath.Dir(path)+"-old"), os.Rename(filepath.Dir(other), filepath.Dir(path)))
		},
		"a truncation": func(_ *testing.T, path, _ string) error { return os.Truncate(path, 0) },
		"a removal":    func(_ *testing.T, path, _ string) error { return os.Remove(path) },
	} {
		t.Run(name, func(t *testing.T) {
			f, other := tempFile(t), tempFile(t)
			defer f.Close()
			mustAdd(t, f, 1, 5)
			mustAdd(t, other, 2, 5)
			m := checkedMark(t, f)
			// The first look reads the file, and the second may use a map of it.
			if first, second := f.At(m), f.At(m); !first || !second {
				t.Fatal("the file is not at its own mark")
			}
			if err := change(t, f.path, other.path); err != nil {
				t.Fatal(err)
			}
			if first, second := f.At(m), f.At(m); first || second {
				t.Error("the change went unnoticed")
			}
		})
	}
}

func TestMemoryHoldsWhatAFileHolds(t *testing.T) {
	file, inMemory, saved := tempFile(t), OpenMemory(locks.Policy{}), tempFile(t)
	for _, f := range []*File{file, inMemory} {
		for seed, count := range []int{2000, 1, 40} {
			mustAdd(t, f, seed, count)
		}
		if before, after, err := f.Compact(t.Context()); err != nil || after > before || after == 0 {
			t.Errorf("%s went from %d to %d bytes: %v", f.path, before, after, err)
		}
		mustAdd(t, f, 5, 5)
	}
	if err := inMemory.Backup(t.Context(), saved.path); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(saved.path)
	_, want, _ := stateOf(t, file)
	for _, f := range []*File{inMemory, saved, OpenImage("image", data, locks.Policy{})} {
		if revision, state, err := stateOf(t, f); revision != 4 || state != want || err != nil {
			t.Errorf("%s differs at revision %d: %v", f.path, revision, err)
		}
	}
	if _, err := os.Stat(inMemory.path); err == nil {
		t.Error("the database in memory has a file")
	}
}

// stateOf returns all that the knowledge base holds, with its history.
func stateOf(t *testing.T, f *File) (revision int, state string, err error) {
	err = f.View(t.Context(), func(tx *Tx) error {
		if b := tx.Base("main"); b != nil {
			revision = int(b.Revision)
			text := fmt.Append(nil, b.Trimmed, b.Attributes.Count, b.At(b.Revision-1).Items.Count)
			for _, r := range b.Rules(From(0)).Scan() {
				text = fmt.Append(text, r.ID, r.Statement)
			}
			state = string(text)
		}
		return tx.Check()
	})
	return revision, state, err
}
