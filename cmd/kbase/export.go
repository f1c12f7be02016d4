package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/internal/system/atomicfile"
	"github.com/kbase/kbase/query"
)

func init() { register(groupKeep, 5, exportCommand) }

func writableFormats(kind string) []string {
	return formatNames(func(f format.Info) bool { return f.Writable && (kind == "" || f.Kind == kind || f.Kind == "both") })
}

func exportCommand(a *app) *cobra.Command {
	var f request.Export
	c := a.command(spec{
		use: "export [FILE]",
		about: `Write the knowledge base, a basis or the irreducible models to a file or standard output

The format is that of --format, or of the file's extension, or else one that loses
nothing: rules or cxt. A warning names whatever a format cannot hold. The file
appears whole or not at all, and is gzipped if its name ends in .gz.

--deductions writes one JSON document from which a website can be built: the rules,
and for each example all that is known of it, with a proof of each trait.`,
		example: `kbase export weather.rules
kbase --kb animals export animals.cex
kbase export --basis gd --format latex
kbase export --irreducible models.csv
kbase export --deductions site/data.json`,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		if len(args) == 0 || args[0] == "-" || args[0] == "/dev/stdout" {
			return a.export(ctx, kb, a.out, f)
		}
		unpacked, packed := strings.CutSuffix(args[0], ".gz")
		if advice, foreign := insteadOfExport(unpacked); foreign && f.Format == "" {
			return fmt.Errorf("export writes no %s files; %s\nTo write another format under that name, give --format", filepath.Ext(unpacked), advice)
		}
		chosen := f
		chosen.Format = cmp.Or(f.Format, format.ForPath(unpacked))
		return a.writeFile(args[0], func(w io.Writer) error {
			if !packed {
				return a.export(ctx, kb, w, chosen)
			}
			packer := gzip.NewWriter(w)
			return cmp.Or(a.export(ctx, kb, packer, chosen), packer.Close())
		})
	})
	flags := c.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.Format, "format", "", fmt.Sprintf("write this `format`\nfor rules: %s\nfor a context: %s",
		strings.Join(writableFormats("rules"), " "), strings.Join(writableFormats("context"), " ")))
	flags.StringVar(&f.Delimiter, "delimiter", "", "the `character` between the cells of CSV, or tab")
	flags.BoolVar(&f.Irreducible, "irreducible", false, "write M(F), the smallest context with the same models")
	flags.BoolVar(&f.Deductions, "deductions", false, "write JSON with all known traits of the examples, and a proof of each")
	flags.BoolVar(&f.Citing, "citing", false, "with --deductions, let a proof cite earlier deduced traits, and not repeat their proofs")
	flags.BoolVar(&f.Schema, "schema", false, "with --deductions, write the JSON Schema of that document instead")
	flags.StringVar((*string)(&f.Basis), "basis", "", "write the derived basis of this `name`, such as gd")
	filterFlags(c, &f.Filter)
	c.RegisterFlagCompletionFunc("format", choices(writableFormats("")...))
	c.RegisterFlagCompletionFunc("basis", func(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
		for _, basis := range query.Bases() {
			names = append(names, string(basis))
		}
		return names, cobra.ShellCompDirectiveNoFileComp
	})
	return c
}

// insteadOfExport says what to do about a name whose ending promises a kind of file that
// export does not write. Endings that promise nothing, such as .txt, get the default format.
func insteadOfExport(path string) (advice string, foreign bool) {
	switch strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")) {
	case "html", "htm", "xhtml":
		return "`kbase publish DIR` makes a website", true
	case "svg", "dot", "gv", "mmd", "png", "jpg", "jpeg":
		return "`kbase diagram` and `kbase lattice` draw pictures", true
	case "pdf", "doc", "docx", "odt", "rtf", "md", "xls", "ods", "yaml", "yml", "toml", "sql", "sqlite", "owl", "rdf", "ttl", "uvl", "zip", "tar":
		return "its formats are " + strings.Join(writableFormats(""), ", "), true
	}
	return "", false
}

func (a *app) export(ctx context.Context, kb *query.KB, w io.Writer, f request.Export) error {
	if f.Format == "" && a.json {
		f.Format = "json"
	}
	warnings, err := f.Run(ctx, kb, w, a.options()...)
	for _, warning := range warnings {
		a.warn("%s", warning)
	}
	return err
}

// writeFile writes a file whole or not at all, and never over a database.
func (a *app) writeFile(path string, fill func(io.Writer) error) error {
	target, err := os.Stat(path)
	database, _ := os.Stat(a.path)
	switch {
	case err != nil:
	case os.SameFile(target, database):
		return fmt.Errorf("%s is the database itself; name another file", path)
	case !target.Mode().IsRegular(): // a pipe or a device must not be replaced
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return cmp.Or(fill(f), f.Close())
	case isDatabase(path):
		return fmt.Errorf("%s is a database; name another file, or remove it first", path)
	}
	return atomicfile.Replace(path, func(draft *os.File) error { return fill(draft) })
}

// isDatabase looks for bbolt's mark after the header of the first page.
func isDatabase(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	var start [20]byte
	io.ReadFull(f, start[:])
	return bytes.HasSuffix(start[:], []byte("\xed\xda\x0c\xed"))
}
