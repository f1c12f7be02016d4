package folder

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kbase/kbase/internal/fault"
)

type tree = map[string]string

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fill(dir string, files tree) string {
	for name, text := range files {
		path := filepath.Join(dir, name)
		must(0, os.MkdirAll(filepath.Dir(path), 0o777))
		must(0, os.WriteFile(path, []byte(text), 0o666))
	}
	return dir
}

// contents returns all files outside the home, drafts included.
func contents(dir string) tree {
	files := tree{}
	fs.WalkDir(os.DirFS(dir), ".", func(path string, d fs.DirEntry, _ error) error {
		if d.Type().IsRegular() && !strings.HasPrefix(path, HomeName+"/") {
			files[path] = string(must(os.ReadFile(filepath.Join(dir, path))))
		}
		return nil
	})
	return files
}

func turnAt(t *testing.T, dir string) *Turn {
	return must(must(MakeHome(dir, time.Second)).Lock(t.Context()))
}

func link(t *testing.T, target, path string) {
	if err := os.Symlink(target, path); err != nil || runtime.GOOS == "windows" {
		t.Skip("no symbolic links")
	}
}

func TestOrderAndLinks(t *testing.T) {
	dir := fill(t.TempDir(), tree{"b.rules": "", "a/z.rules": "", "a.rules": "", "a-b.rules": "", "a/.git/x.rules": "", "._a.rules": "", "README.md": ""})
	outside := fill(t.TempDir(), tree{"o.rules": "", "sub/p.rules": ""})
	for path, target := range (tree{"0.rules": "b.rules", "a/up": "..", "above": "..", "again": "a", ".#b.rules": "nowhere", "far.rules": outside + "/o.rules", "lib": outside}) {
		link(t, target, filepath.Join(dir, path))
	}
	want := []string{"a-b.rules", "a.rules", "a/z.rules", "b.rules", "far.rules", "lib/sub/p.rules"}
	if got := must(List(dir)).Paths(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	turn := turnAt(t, dir)
	defer turn.End()
	for _, c := range []Change{{"far.rules", new(""), new("x")}, {"lib/new/n.rules", nil, new("x")}, {"../n.rules", nil, new("x")}, {"above/n.rules", nil, new("x")}} {
		if err := turn.Write([]Change{{"b.rules", new(""), new("x")}, c}); err == nil {
			t.Errorf("%s was written", c.Path)
		}
	}
	if got := contents(outside); len(got) != 2 || got["o.rules"] != "" || contents(dir)["b.rules"] != "" {
		t.Errorf("got %v", got)
	}
}

func TestHomeFollowsNoLink(t *testing.T) {
	for _, path := range []string{HomeName, HomeName + "/clock"} {
		dir, outside := t.TempDir(), t.TempDir()
		os.MkdirAll(filepath.Dir(filepath.Join(dir, path)), 0o777)
		link(t, outside, filepath.Join(dir, path))
		if _, err := MakeHome(dir, 0); err == nil || len(contents(outside)) > 0 {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestSaveOfSameSizeAndTimeIsSeen(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("files have no time that cannot be set back")
	}
	dir := fill(t.TempDir(), tree{"a.rules": "x"})
	path, turn := filepath.Join(dir, "a.rules"), turnAt(t, dir)
	defer turn.End()
	modified := must(os.Stat(path)).ModTime()
	for i := range 40 {
		time.Sleep(time.Duration(i%4) * time.Millisecond)
		now, listing := must(turn.Now()), must(List(dir))
		fill(dir, tree{"a.rules": "y"})
		os.Chtimes(path, modified, modified)
		if listing.Precedes(now) && must(List(dir)).Digest() == listing.Digest() {
			t.Fatal("the save went unseen")
		}
	}
}

var (
	before  = tree{"a.rules": "a", "gone.rules": "g", "z/z.rules": "z"}
	after   = tree{"a.rules": "A", "new/n.rules": "N", "z/z.rules": "Z"}
	changes = []Change{{"a.rules", new("a"), new("A")}, {"gone.rules", new("g"), nil}, {"new/n.rules", nil, new("N")}, {"z/z.rules", new("z"), new("Z")}}
)

// interrupted calls act at the pause of that number in f, and reports whether there was one.
// If act panics, f ends as if its process were killed.
func interrupted(at int, act, f func()) (reached bool) {
	defer func() {
		pause = func() {}
		if r := recover(); r != nil && r != errKilled {
			panic(r)
		}
	}()
	pause = func() {
		if at--; at == -1 {
			reached = true
			act()
		}
	}
	f()
	return reached
}

var errKilled = errors.New("killed")

func kill() { panic(errKilled) }

func TestKilledWriteIsWholeOrAbsent(t *testing.T) {
	for at, reached := 0, true; reached; at++ {
		for _, again := range []int{-1, 1, 3} {
			dir := fill(t.TempDir(), before)
			turn := turnAt(t, dir)
			reached = interrupted(at, kill, func() { must(0, turn.Write(changes)) })
			if again >= 0 {
				interrupted(again, kill, func() { must(0, turn.recover()) })
			}
			turn.End()
			files, _, err := ReadWhole(t.Context(), dir, time.Second)
			if got := contents(dir); err != nil || len(files) != 3 || !maps.Equal(got, after) && (!reached || !maps.Equal(got, before)) {
				t.Fatalf("killed at %d and %d: %v, %v", at, again, got, err)
			}
		}
	}
}

func TestSaveIsNeverOverwritten(t *testing.T) {
	for _, c := range changes {
		for at, reached := 0, true; reached; at++ {
			for _, killed := range []bool{false, true} {
				dir := fill(t.TempDir(), before)
				turn := turnAt(t, dir)
				var err error
				reached = interrupted(at, func() {
					fill(dir, tree{c.Path: "saved"})
					if killed {
						kill()
					}
				}, func() { err = turn.Write(changes) })
				turn.End()
				turnAt(t, dir).End()
				got := contents(dir)
				isBeside := func(rest tree) bool {
					rest = maps.Clone(rest)
					rest[c.Path] = "saved"
					return maps.Equal(got, rest)
				}
				isRefused := errors.Is(err, fault.ErrConflict)
				if reached && !(err == nil && isBeside(after) || (isRefused || killed) && isBeside(before)) {
					t.Fatalf("%s saved at %d, killed %v: %v, %v", c.Path, at, killed, got, err)
				}
			}
		}
	}
}

func TestWriteToAnOpenFileIsKept(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs a system that can exchange two files")
	}
	dir := fill(t.TempDir(), before)
	turn, open := turnAt(t, dir), must(os.OpenFile(filepath.Join(dir, "a.rules"), os.O_WRONLY|os.O_APPEND, 0))
	defer turn.End()
	defer open.Close()
	var err error
	interrupted(len(changes)+2, func() { open.WriteString("+") }, func() { err = turn.Write(changes) })
	if got := contents(dir); !errors.Is(err, fault.ErrConflict) || got["a.rules"] != "a+" || len(got) != 3 || got["z/z.rules"] != "z" {
		t.Errorf("got %v, %v", got, err)
	}
}
