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
)

func TestNoMessageBelowTheCommandNamesAFlag(t *testing.T) {
	commandLine := regexp.MustCompile("(^|[\\s\"(`])--[a-z][a-z-]+\\b|`kbase [a-z]")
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
