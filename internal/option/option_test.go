package option

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/diagnostic"
)

func TestEachReaderGetsItsSpelling(t *testing.T) {
	for _, c := range []struct {
		option Name
		want   [3]string
	}{
		{Letters, [3]string{"query.Letters()", "--letters", "`letters=true`"}},
		{Format, [3]string{"query.Format", "--format", "`format`"}},
		{Format.With("fimi"), [3]string{`query.Format("fimi")`, "--format fimi", "`format=fimi`"}},
		{Delimiter.With(";"), [3]string{`query.Layout.Delimiter = ";"`, `--delimiter ";"`, "`delimiter=%3B`"}},
		{Scale.With("in stock", "boolean"), [3]string{`query.Layout.Scales["in stock"] = "boolean"`, `--scale "in stock"=boolean`, "`scales={\"in stock\":\"boolean\"}`"}},
	} {
		for dialect, want := range c.want {
			if got := c.option.Word(diagnostic.Dialect(dialect)); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	}
}

// No option may be passed to package fmt either, which knows no dialect.
func TestNoMessageBelowTheCommandNamesAFlag(t *testing.T) {
	commandLine := regexp.MustCompile("(^|[\\s\"(`])--[a-z][a-z-]+\\b|`kbase [a-z]")
	formatted := regexp.MustCompile(`fmt\.\w+\("[^"]*"(, [\w.]+)*, option\.[A-Z]`)
	exempt := []string{"cmd", "bench", "examples", "internal/dev", "internal/option", "internal/engine/words/generate", "internal/web/node_modules"}
	root := os.DirFS("../..")
	err := fs.WalkDir(root, ".", func(path string, _ fs.DirEntry, err error) error {
		switch {
		case slices.Contains(exempt, path):
			return fs.SkipDir
		case err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go"):
			return err
		}
		source, err := fs.ReadFile(root, path)
		if found := formatted.Find(source); found != nil {
			t.Errorf("%s: use package diagnostic or fault for %s", path, found)
		}
		var tokens scanner.Scanner
		tokens.Init(token.NewFileSet().AddFile(path, -1, len(source)), source, nil, 0)
		for _, kind, text := tokens.Scan(); kind != token.EOF; _, kind, text = tokens.Scan() {
			if kind == token.STRING && !strings.HasPrefix(text, "`^") && commandLine.MatchString(text) { // a pattern is no message
				t.Errorf("%s: name the option through this package in %s", path, text)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
