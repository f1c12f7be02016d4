package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/presentations"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() {
	register(groupStart, 10, importCommand)
	register(groupEdit, 15, syncCommand)
}

// formatNames lists the formats that pass a test.
func formatNames(keep func(format.Info) bool) (names []string) {
	for _, f := range format.Formats() {
		if keep(f) {
			names = append(names, f.Name)
		}
	}
	return names
}

func importCommand(a *app) *cobra.Command {
	var r request.Import
	c := a.fileCommand(spec{
		use: "import FILE…",
		about: `Add the rules or objects in files

The content tells the format: rules as kbase, textbooks, fcaR, ConExp, conexp-clj,
FCA4J, Desbordante or Metanome write them, Prolog, DIMACS, JSON, CSV, ARFF, a
workbook, a table that a database shell printed, or a context of another FCA tool.
Files may be gzipped, and - is standard input.
The report says what each was taken for; the flags settle what the content cannot.

A table of crosses is a context as it stands. In a table of values each value
becomes an attribute, such as colour=red, unless --scale says otherwise.`,
		example: `kbase import weather.rules
kbase --kb animals import animals.xlsx
kbase import cars.csv --objects model --scale price=ordinal --scale size=ordinal:small,big
kbase import --as dependencies orders.csv
kbase import --as examples spaces.csv`,
	}, &r, (*request.Import).Run)
	c.Flags().BoolVar(&r.Replace, "replace", false, "take the place of all that is stored")
	return a.withEditing(c)
}

func syncCommand(a *app) *cobra.Command {
	return a.withEditing(a.fileCommand(spec{
		use: "sync FILE…",
		about: `Make the knowledge base hold exactly what the files say

It reads files as import does, and stores only the difference, as one revision. So
unchanged rules keep their ids, the same files again change nothing, and cached
artifacts stay fresh if the meaning stays. All that the files lack is removed.`,
		example: "kbase sync theorems.rules spaces.rules\nkbase sync --dry-run theorems.rules spaces.rules",
	}, new(request.Import), (*request.Import).Sync))
}

// An editByFiles is a method of a request that reads files.
type editByFiles func(*request.Import, context.Context, *query.KB, []query.File, ...query.Option) (request.Imported, error)

// fileCommand returns a command that edits by the files it is given, with the flags that say how to read them.
func (a *app) fileCommand(s spec, r *request.Import, edit editByFiles) *cobra.Command {
	var scales []string
	c := a.command(s, func(ctx context.Context, kb *query.KB, args []string) error {
		files, done, err := a.openAll(args)
		if err != nil {
			return err
		}
		defer done()
		r.Scales = parseScales(scales)
		imported, err := edit(r, ctx, kb, files, a.options()...)
		for i, reading := range imported.Files {
			if !a.terminal || i >= previewedFiles {
				reading.Preview = nil
			}
			a.printReading(reading, err == nil)
		}
		if err != nil || !a.json {
			return a.report(imported.Change, err)
		}
		defer a.warnOf(imported.Change)
		return a.printJSON(imported)
	})
	readable, structures := formatNames(func(f format.Info) bool { return f.Readable }), append(format.Kinds(), presentations.Kinds()...)
	f := c.Flags()
	f.SortFlags = false
	f.StringVar(&r.Format, "format", "", "read this `format`, whatever the content suggests:\n"+strings.Join(readable, " "))
	f.StringVar(&r.As, "as", "", "import the `structure` that the file stands for:\n"+strings.Join(structures, " "))
	f.BoolVar(&r.Complement, "complement", false, "give each object the attributes that it lacks, as for a knowledge space")
	f.StringVar(&r.Objects, "objects", "", "take the objects' names from this `column`: a name, a number or none")
	f.StringVar(&r.Items, "items", "", "read each row as one item of its object, and take the item from this `column`")
	f.StringArrayVar(&scales, "scale", nil, "scale one column, or without COLUMN= the rest, by `[COLUMN=]SCALE`:\nnominal ordinal[:LOW,…,HIGH] interordinal[:LOW,…,HIGH] boolean skip;\nin place of LOW,…,HIGH: decimal-point decimal-comma day-first month-first")
	f.StringVar(&r.Header, "header", "", "whether the table has a header: yes, no, or the number of its `line`")
	f.StringVar(&r.Delimiter, "delimiter", "", "the `character` between cells, or tab or space")
	f.StringVar(&r.Sheet, "sheet", "", "the `name` or number of a workbook's sheet, or the number of a context in a .cex file")
	f.StringVar(&r.Encoding, "encoding", "", "the `name` of the text's encoding, such as windows-1251")
	c.RegisterFlagCompletionFunc("format", choices(readable...))
	c.RegisterFlagCompletionFunc("as", choices(structures...))
	return c
}

// parseScales reads each [COLUMN=]SCALE. A column's name and an order may both hold
// an equals sign, so the scale starts at the first one that a scale's name follows.
func parseScales(flags []string) map[string]string {
	scales := map[string]string{}
	for _, flag := range flags {
		at := strings.LastIndex(flag, "=")
		for _, ordered := range []string{"=ordinal:", "=interordinal:"} {
			if found := strings.Index("="+flag, ordered); found >= 0 {
				at = found - 1
			}
		}
		if at < 0 {
			scales["*"] = flag
		} else {
			scales[flag[:at]] = flag[at+1:]
		}
	}
	return scales
}

// previewedFiles is how many files of an import show their start at a terminal.
const previewedFiles = 3

// printReading says how a file was read. If the import failed, that may explain why.
// It is no part of a report in Markdown.
func (a *app) printReading(r query.Reading, imported bool) {
	file, amount := diagnostic.OneLine(r.File), fault.Counted(r.Rules, "rule")
	if r.Kind == query.KindContext {
		amount = fault.Counted(r.Objects, "object")
	}
	if r.NonImplications > 0 {
		amount += ", " + fault.Counted(r.NonImplications, "non-implication")
	}
	if r.Examples > 0 {
		amount += ", " + fault.Counted(r.Examples, "example")
	}
	text := fmt.Sprintf("%s: read as %s: %s, %s", file, r.Description, amount, fault.Counted(r.Attributes, "attribute"))
	text = strings.Join(append([]string{text}, r.Notes...), "\n  ")
	switch text = strings.Join(append([]string{text}, r.Preview...), "\n    │ "); {
	case !imported || a.markdown:
		a.remark("%s", text)
	case !a.json:
		a.say("%s", text)
	}
	for _, warning := range r.Warnings {
		a.warn("%s: %s", file, warning)
	}
}
