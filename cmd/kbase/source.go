package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/folder"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/query"
)

func init() {
	register(groupEdit, 16, fmtCommand)
	register(groupOther, 30, syntaxTopic)
}

var errCacheOnly = errors.New("the database of a source is only a cache, which is made anew if you remove the folder .kbase")

// syntaxTopic has nothing to run, so cobra shows its text as help.
func syntaxTopic(*app) *cobra.Command {
	c := &cobra.Command{Use: "syntax", Short: "The grammar of source files", Long: strings.TrimSuffix(source.Grammar, "\n")}
	// A template would link text/template, and with it every method of every type.
	c.SetHelpFunc(func(c *cobra.Command, _ []string) { fmt.Fprintln(c.OutOrStdout(), c.Long) })
	return c
}

type fmtResult struct {
	Changed []string `json:"changed"`
}

func fmtCommand(a *app) *cobra.Command {
	var check bool
	var c *cobra.Command
	c = a.bare(spec{
		use: "fmt [PATH…]",
		about: `Even out the spacing and quotes of source files

It keeps the order, comments, blank lines and line ends, and prints the name of each
file that it changes. A file with an error is left as it is. A PATH is a file, a
folder, or - for standard input and output; by default it is the --source.`,
		example: "kbase fmt theorems.rules\nkbase fmt --check .",
	}, func(ctx context.Context, paths []string) error {
		if len(paths) == 0 && a.folder() == "" {
			return usage(c, "PATH is missing: kbase fmt PATH…")
		} else if len(paths) == 0 {
			paths = []string{a.folder()}
		}
		f := formatter{app: a, check: check, fmtResult: fmtResult{[]string{}}}
		for _, path := range paths {
			f.fail(f.path(ctx, path))
		}
		err := a.print(f.fmtResult, func() {
			for _, path := range f.Changed {
				a.say("%s", diagnostic.OneLine(path))
			}
		})
		switch {
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case f.failed:
			return errReported
		case err == nil && check && len(f.Changed) > 0:
			return errNo
		}
		return err
	})
	c.Flags().BoolVar(&check, "check", false, "write nothing, and exit with 1 if a file would change")
	return c
}

// A formatter is one run of fmt, which goes on after a file that it cannot format.
type formatter struct {
	*app
	fmtResult
	check, failed bool
}

func (f *formatter) fail(err error) {
	if err != nil {
		f.failed = true
		f.remark("%s", diagnostic.WordError(err, diagnostic.Flags))
	}
}

func (f *formatter) path(ctx context.Context, path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		files, _, err := folder.ReadWhole(ctx, path, f.wait)
		for _, file := range files {
			if ctx.Err() == nil {
				f.fail(f.file(path, file))
			}
		}
		return err
	} else if err == nil && !info.Mode().IsRegular() {
		return errors.New(path + " is not a regular file")
	}
	file, done, err := f.open(path)
	if err != nil {
		return err
	}
	text, err := io.ReadAll(file.Content)
	done()
	if err != nil {
		return err
	}
	if path == "-" && !f.check {
		formatted, err := query.FormatSource(file.Name, string(text))
		f.out.WriteString(formatted)
		return err
	}
	return f.file("", folder.File{Path: file.Name, Text: string(text)})
}

func (f *formatter) file(dir string, file folder.File) error {
	name := filepath.Join(dir, filepath.FromSlash(file.Path))
	formatted, err := query.FormatSource(name, file.Text)
	if err != nil || formatted == file.Text {
		return err
	}
	if !f.check {
		err = folder.Rewrite(dir, folder.Change{Path: file.Path, Before: &file.Text, After: &formatted})
	}
	if err == nil {
		f.Changed = append(f.Changed, name)
	}
	return err
}
