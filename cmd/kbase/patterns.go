package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"unicode"
)

// expandPatterns replaces each argument such as *.rules by the files that it matches, if
// a usage line ends in a list of files. Windows leaves that to the program, and so does
// kbase's own shell.
func expandPatterns(use string, args []string) (files []string, err error) {
	if list := strings.TrimSuffix(use, "]"); !strings.HasSuffix(list, "FILE…") && !strings.HasSuffix(list, "PATH…") {
		return args, nil
	}
	for _, arg := range args {
		if _, err := os.Lstat(arg); err == nil || !strings.ContainsAny(arg, "*?") {
			files = append(files, arg)
			continue
		}
		dir, base := filepath.Split(strings.ReplaceAll(arg, "[", "[[]"))
		if runtime.GOOS == "windows" {
			base = inAnyCase(base)
		}
		matches, _ := filepath.Glob(dir + base)
		matches = slices.DeleteFunc(matches, func(path string) bool {
			return strings.HasPrefix(filepath.Base(path), ".") && !strings.HasPrefix(base, ".")
		})
		if len(matches) == 0 {
			return nil, fmt.Errorf("no file matches %s", arg)
		}
		files = append(files, matches...)
	}
	return files, nil
}

func inAnyCase(pattern string) (folded string) {
	for _, r := range pattern {
		if lower, upper := unicode.ToLower(r), unicode.ToUpper(r); lower != upper {
			folded += string([]rune{'[', lower, upper, ']'})
		} else {
			folded += string(r)
		}
	}
	return folded
}
