package browsertest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/kbase/kbase/query"
	"github.com/kbase/kbase/server"
)

func TestASourceFolderAndAnEditor(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "weather.rules")
	save := func(text string) {
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	const good, broken = "# The weather\nW1: rain -> wet  # of course\n\nW2: ice -> cold\n", "W1: rain -> wet\nblack ice -> cold\n"
	save(good)
	b := serve(t, query.OpenSource, dir, server.Options{})
	holds := func(want string) {
		if got := b.read(path); got != want {
			t.Helper()
			t.Errorf("the file has\n%s\nwant\n%s", got, want)
		}
	}
	b.open("/main/rule?label=W1")
	b.sees("Written in " + path + ":2")
	b.click("Edit")
	b.press(", mud\r")
	b.sees("Written to " + path)
	holds("# The weather\nW1: rain -> wet, mud  # of course\n\nW2: ice -> cold\n")
	b.click("Undo")
	b.sees("Undone")
	holds(good)

	b.visit("/main/rules")
	b.sees("ice → cold")
	b.press("hail -> ")
	save(broken)
	b.sees("The files have an error")
	b.sees("weather.rules:2:")
	b.screenshot("source-errors")
	b.press("ice\r")
	b.wait(`document.querySelector(".entry [role=alert]")`)
	holds(broken)
	save(good + "snow -> cold\n")
	b.sees("snow → cold")
	b.typed("hail -> ice")
	b.click("File for new rules")
	b.press("more/hail.rules")
	b.click("Add")
	b.sees("Written to " + filepath.Join(dir, "more", "hail.rules"))

	// A page that opens on errors waits for them to go.
	save(broken)
	b.open("/main/rules")
	b.sees("The files have an error")
	save(good)
	b.sees("hail → ice")
}
