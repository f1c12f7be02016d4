package query

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/presentations"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/system/work"
)

// Format reads or writes the named format, whatever the content suggests.
func Format(name string) Option { return func(s *settings) { s.reading.Format = name } }

// As imports what a file stands for. "dependencies" makes of a table a context whose
// rules are its functional dependencies (1.1.1). "examples" makes an example of each
// row of a table whose cells are yes, no or unknown. "cayley", "homomorphisms",
// "semilattice", "points" and "graph" make rules of a structure.
func As(structure string) Option { return func(s *settings) { s.reading.As = structure } }

// A Layout settles what the content of a file cannot. Its empty fields are detected.
type Layout struct {
	Encoding  string // such as "windows-1251"
	Delimiter string // a punctuation mark, "tab" or "space"; also for export
	Sheet     string // the name or number of a workbook's sheet, or the number of a context in a .cex file
	Header    string // "yes", "no", or the number of the line that names a table's columns
	Objects   string // the name or number of the column with the objects' names, or "none"
	Items     string // in a table with a row for each item of a basket, the column of the items

	// Scales says how columns become attributes: "nominal", "ordinal",
	// "interordinal", "boolean" or "skip". An order may follow, as in
	// "ordinal:small,big", or the way to read numbers and dates: "decimal-point",
	// "decimal-comma", "day-first" or "month-first". The key is a column's name or
	// number, or "*" for the rest.
	Scales map[string]string

	// Complement gives each object the attributes that it lacks in the file. So a
	// knowledge space becomes a closure system (1.1.3).
	Complement bool
}

// LaidOut reads files by the given layout.
func LaidOut(l Layout) Option {
	scales := maps.Clone(l.Scales)
	return func(s *settings) {
		r := &s.reading
		r.ItemColumn = l.Items
		r.Encoding, r.Delimiter, r.Sheet, r.Header, r.ObjectColumn, r.Scales, r.Complement = l.Encoding, l.Delimiter, l.Sheet, l.Header, l.Objects, scales, l.Complement
	}
}

// A Reading says how one file was read.
type Reading struct {
	File        string   `json:"file"`
	Format      string   `json:"format"`
	Description string   `json:"description"` // what the file was taken for
	Kind        Kind     `json:"kind"`
	Attributes  int      `json:"attributes"`
	Rules       int      `json:"rules"` // repeats included
	Objects     int      `json:"objects"`
	Examples    int      `json:"examples"`
	Notes       []string `json:"notes"`    // what was decided
	Warnings    []string `json:"warnings"` // what was changed, left out or guessed

	NonImplications int `json:"nonImplications,omitempty"`

	Diagnostics []Diagnostic `json:"diagnostics"` // the notes and warnings as data

	// Preview is for people: the first few rules and examples in the source syntax, or the
	// first objects with their attributes. With [DryRun] it shows before anything is stored.
	Preview []string `json:"preview"`
}

func readingOf(ctx context.Context, file string, doc *format.Document, report format.Report) Reading {
	said := diagnostic.All(report.Diagnostics, diagnostic.DialectOf(ctx))
	r := Reading{
		File: file, Format: report.Format, Description: report.Description, Kind: KindRules, Attributes: doc.Attributes.Len(),
		Notes: diagnostic.Strings(said, SeverityNote), Warnings: diagnostic.Strings(said, SeverityWarning), Diagnostics: said, Preview: doc.Preview(),
	}
	for i := range said {
		said[i].File = cmp.Or(said[i].File, file)
	}
	if doc.Rows != nil {
		r.Kind, r.Objects = KindContext, doc.Rows.Len()
	} else {
		r.Rules, r.NonImplications, r.Examples = doc.Rules.Split().Len(), doc.NonImplications.Len(), countExamples(doc)
	}
	return r
}

func countExamples(doc *format.Document) int {
	var examples names.Table
	for _, x := range doc.Examples {
		examples.Add([]byte(x.Name))
	}
	count := examples.Len()
	for _, x := range doc.Examples {
		for _, alias := range x.Aliases {
			if alias != x.Name && examples.Lookup(alias) >= 0 { // a line names it so
				count--
			}
		}
	}
	return count
}

// Import adds all that files hold, as one edit. It tells their formats
// from their content, and reads them all before it takes its turn. It takes [Format],
// [As], [LaidOut], [Letters] and the options of [KB.Edit].
//
// An [*os.File] of a folder stands for the source in it, whose errors are an [ErrSource].
// A file that cannot be read is a [*SyntaxError], and one that is too large an
// [ErrLimit]. Otherwise it fails like [KB.Edit].
func (kb *KB) Import(ctx context.Context, files []File, options ...Option) (Change, []Reading, error) {
	return kb.editByFiles(ctx, files, "import", (*editor.Editor).Load, kb.taking(options, editing+reading+"Replace"))
}

// Sync is like [KB.Import], but afterwards the knowledge base holds exactly what the
// files say. They are read without the stored names, and a line whose reading rests on
// other lines gets a warning. Its revision has only the difference, so the same files
// again change nothing, and artifacts stay fresh if the models stay.
//
// A rule keeps its id if it keeps its label, or else if it says the same. What is
// stored keeps its order. A new attribute comes last, and [KB.Export] writes a new
// rule, object or example after the one that precedes it in the files.
func (kb *KB) Sync(ctx context.Context, files []File, options ...Option) (Change, []Reading, error) {
	options = kb.taking(options, editing+reading)
	if len(files) == 0 {
		return Change{}, nil, fault.Invalid("there is no file to take the content from")
	}
	return kb.editByFiles(ctx, files, "sync", (*editor.Editor).Sync, append(slices.Clip(options), keepStored, onlyFilesCount))
}

// keepStored overrides [Replace] in an edit that builds on what is stored.
func keepStored(s *settings) { s.replace = false }

// onlyFilesCount reads files without the stored names, so that they mean the same in any database.
func onlyFilesCount(s *settings) { s.reading.Kept = true }

func (kb *KB) editByFiles(ctx context.Context, files []File, verb string, edit func(*editor.Editor, ...editor.Source) error, options []Option) (change Change, readings []Reading, err error) {
	err = work.Share(ctx, kb.db.settings.with(options).limits, func(ctx context.Context) error {
		var docs []*format.Document
		docs, readings, err = readFiles(ctx, files, kb.reading(ctx, options))
		if err != nil {
			return err
		}
		for _, r := range readings {
			if err := new(kb.db.settings.with(options)).checkStrict(r.Diagnostics); err != nil {
				return err
			}
		}
		change, err = kb.Edit(ctx, inOneCall(func(tx *Tx) error {
			tx.isSync = verb == "sync"
			sources := make([]editor.Source, len(docs))
			for i, doc := range docs {
				sources[i] = editor.Source{File: readings[i].File, Document: doc}
				tx.describe("%s %s", verb, readings[i].File)
			}
			return edit(tx.editor, sources...)
		}), options...)
		return err
	})
	return change, readings, err
}

func readFiles(ctx context.Context, files []File, o format.Options) (docs []*format.Document, readings []Reading, err error) {
	structures := presentations.Kinds()
	if slices.Contains(structures, o.As) && len(files) > 0 {
		var parts []presentations.File
		var all []string
		for _, file := range files {
			parts, all = append(parts, presentations.File(file)), append(all, file.Name)
		}
		var doc *format.Document
		var report format.Report
		if err := work.RunAside(ctx, o.Limits, func(job *work.Job) { doc, report = presentations.Read(job, o, parts...) }); err != nil {
			return nil, nil, err
		}
		return []*format.Document{doc}, []Reading{readingOf(ctx, strings.Join(all, ", "), doc, report)}, nil
	}
	if o.As != "" && !slices.Contains(format.Kinds(), o.As) {
		return nil, nil, fault.Invalid("cannot import a file as %q; choose %s", o.As, strings.Join(append(format.Kinds(), structures...), ", "))
	}
	files, o.OneOfSeveral = slices.Clone(files), len(files) > 1
	for i := 1; i < len(files); i++ {
		if _, isFolder := folderOf(files[i]); isFolder {
			continue
		}
		files[i].Content, err = o.Known.Foresee(ctx, files[i].Content, o.Letters)
		if err != nil {
			return nil, nil, locate(err, files[i].Name, 0)
		}
	}
	for _, file := range files {
		doc, report, err := readFile(ctx, file, o)
		if errors.Is(err, ErrLimit) || errors.Is(err, ErrSource) { // if it is the memory budget, the file is not at fault
			return nil, nil, err
		} else if err != nil {
			return nil, nil, locate(err, file.Name, 0)
		}
		docs, readings = append(docs, doc), append(readings, readingOf(ctx, file.Name, doc, report))
		o.Known.Learn(doc)
	}
	return docs, readings, nil
}

// reading returns the options for parsers. They can ask for the attributes of kb,
// which are read only if one does.
func (kb *KB) reading(ctx context.Context, options []Option) format.Options {
	s := kb.db.settings.with(options)
	s.reading.Limits = s.limits
	s.reading.Known = kb.vocabulary(ctx)
	if s.reading.Kept {
		s.reading.Known = new(format.Vocabulary)
	}
	return s.reading
}
