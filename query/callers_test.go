package query_test

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/kbase/kbase/query"
)

// What a program may do around its calls.

func TestDatabaseStaysWhereItWasOpened(t *testing.T) {
	ctx, home, elsewhere := t.Context(), filepath.Dir(formatOne(t)), t.TempDir()
	name := sure(os.ReadDir(home))[0].Name()
	t.Chdir(home)
	old, fresh := openAt(t, name), openAt(t, "new.db")
	t.Chdir(elsewhere)
	if _, err := fresh.KB("main").Status(ctx); err == nil || !strings.Contains(err.Error(), "no database new.db") {
		t.Error(err)
	}
	for _, db := range []*query.DB{old, fresh} {
		sure(db.KB("added").Add(ctx, "a -> not b")) // which upgrades the old one
		_, _, err := db.Compact(ctx)
		sure(0, err)
		sure(openAt(t, filepath.Join(home, db.Path())).KB("added").Status(ctx))
	}
	if strays := sure(os.ReadDir(elsewhere)); len(strays) > 0 || len(backupsOf(filepath.Join(home, name))) != 1 {
		t.Errorf("it made %v", strays)
	}
}

type panicking struct{}

func (panicking) Read([]byte) (int, error)  { panic("the caller's") }
func (panicking) Write([]byte) (int, error) { panic("the caller's") }

func TestCallersRecoverTheirOwnPanics(t *testing.T) {
	ctx, kb := t.Context(), openAt(t, filepath.Join(t.TempDir(), "test.db"), query.Wait(0)).KB("main")
	sure(kb.Add(ctx, "a -> b", "example x: a"))
	file := func() query.File {
		return query.File{Name: "f", Content: io.MultiReader(strings.NewReader("\n\n"), panicking{})}
	}
	for name, call := range map[string]func(){
		"Import":           func() { kb.Import(ctx, []query.File{file()}) },
		"a second file":    func() { kb.Sync(ctx, append(textFile("a -> b"), file())) },
		"As":               func() { kb.Import(ctx, []query.File{file()}, query.As("graph")) },
		"Apply":            func() { kb.Apply(ctx, file()) },
		"EntailsFile":      func() { kb.EntailsFile(ctx, file()) },
		"LintFiles":        func() { query.LintFiles(ctx, []query.File{file()}) },
		"Export":           func() { kb.Export(ctx, panicking{}) },
		"ExportDeductions": func() { kb.ExportDeductions(ctx, panicking{}) },
		"Edit":             func() { kb.Edit(ctx, func(*query.Tx) error { panic("the caller's") }) },
	} {
		func() {
			defer func() {
				if p := recover(); p != "the caller's" {
					t.Errorf("%s: recovered %v", name, p)
				}
			}()
			call()
		}()
	}
	sure(kb.Add(ctx, "b -> c")) // no lock is left
}

func TestWatchWaitsOutABusyFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "test.db")
	writer := openAt(t, path).KB("main")
	sure(writer.Add(t.Context(), "a -> b"))
	impatient := openAt(t, path, query.Wait(0)).KB("main")
	sure(writer.Edit(t.Context(), func(tx *query.Tx) error {
		ctx, cancel := context.WithTimeout(t.Context(), 120*time.Millisecond)
		defer cancel()
		watching(ctx, t, impatient)(0, context.DeadlineExceeded) // and not ErrBusy
		return tx.AddText("b -> c")
	}))
	watching(t.Context(), t, impatient)(2, nil)
}
