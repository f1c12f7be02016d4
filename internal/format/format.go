// Package format reads and writes users' files: one source file a format, behind
// the registry in this one.
//
// A file passes three stages. text.go unpacks it and decodes it to UTF-8 with LF
// line ends, detect.go tells its format from its first lines, and that format's
// reader streams the rest into a builder. A reader refuses what it cannot be sure
// of, and records in the [Report] whatever it had to decide.
package format

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/internal/system/work"
)

// Options settle what a file's content cannot. The zero value detects everything.
type Options struct {
	Format     string // a name from [Formats]
	Letters    bool   // in rules, each character is a name
	Complement bool   // every object gets the attributes that it lacks
	As         string // "dependencies" reads a table as its agree sets, and "examples" as examples
	Encoding   string
	Delimiter  string

	Header       string            // "yes", "no" or a line number: whether and where a table names its columns
	ObjectColumn string            // a column's name or number from 1, or "none"
	ItemColumn   string            // likewise, of the attributes in a table that has a row for each
	Scales       map[string]string // by column name or number, or "*": nominal, ordinal[:ORDER], interordinal[:ORDER], boolean or skip
	Sheet        string            // the name or number of a workbook's sheet, or of a context in a .cex file

	Known        *Vocabulary // the names that the knowledge base has already
	Kept         bool        // the file is to be read again after edits, so a line should mean the same on its own
	Question     bool        // the text asks, so a bare name is the question whether it holds
	OneOfSeveral bool        // the file is read together with others

	Limits work.Limits // of the reading, and of the search for agree sets
}

// A Report tells people how a file was read.
type Report struct {
	Format      string
	Description string // what the file was taken for

	// Notes say what was decided, and warnings what was changed, left out or guessed.
	// Their places name no file.
	Diagnostics []diagnostic.Diagnostic
}

// The codes of the diagnostics of readers and writers, beside those of package syntax.
const (
	codeDecided    = "decided"
	codeGuessed    = "guessed"
	codeLeftOut    = "left-out"
	codeNotWritten = "not-written"
)

// Note records a decision that cannot change an answer.
func (r *Report) Note(format string, args ...any) {
	r.add(diagnostic.Note, codeDecided, 0, format, args)
}

// Warn records a guess.
func (r *Report) Warn(format string, args ...any) {
	r.add(diagnostic.Warning, codeGuessed, 0, format, args)
}

func (r *Report) add(severity diagnostic.Severity, code string, line int, format string, args []any) {
	r.Diagnostics = append(r.Diagnostics, diagnostic.New(severity, code, diagnostic.Place{Line: line}, format, args...))
}

// WriteOptions adjust [Write].
type WriteOptions struct {
	Delimiter string // of CSV, as in [Options]; a comma if empty
}

// Info describes a format.
type Info struct {
	Name               string
	Kind               string // "rules", "context" or "both"
	Readable, Writable bool
	Summary            string
}

type entry struct {
	name, kind, summary string
	aliases             []string // other names and file extensions
	read                func(*input) (*Document, error)
	write               func(*sink, *Document) error
}

func registry() []entry {
	return []entry{
		{"rules", "rules", "rules", []string{"textbook", "fcar", "conexp", "fca4j", "desbordante"}, readRules, writeRules},
		{"json", "both", "JSON", nil, readJSON, writeJSON},
		{"dimacs", "rules", "a DIMACS formula", []string{"cnf"}, readDIMACS, writeDIMACS},
		{"prolog", "rules", "Prolog clauses", []string{"pl", "pro", "dl", "datalog"}, readProlog, writeProlog},
		{"latex", "rules", "LaTeX", []string{"tex"}, nil, writeLaTeX},
		{"implications", "rules", "conexp-clj's rules in JSON", nil, readJSON, writeImplications},
		{"clojure", "rules", "rules in the notation of conexp-clj", []string{"clj"}, readClojure, nil},
		{"metanome", "rules", "a Metanome result", nil, readMetanome, nil},
		{"cxt", "context", "a Burmeister context", []string{"ctx", "burmeister"}, readBurmeister, writeBurmeister},
		{"cex", "context", "a ConExp context", []string{"xml"}, readConExp, writeConExp},
		{"csv", "context", "a table", []string{"table"}, readCSV, writeCSV},
		{"tsv", "context", "a table with tabs", nil, readCSV, writeTSV},
		{"pairs", "context", "pairs of object and attribute", nil, readCSV, nil},
		{"baskets", "context", "baskets", nil, readCSV, nil},
		{"xlsx", "context", "a spreadsheet", nil, readWorkbook, nil},
		{"arff", "context", "a table in ARFF", nil, readARFF, nil},
		{"fimi", "context", "FIMI transactions", []string{"dat", "fcalgs"}, readFIMI, writeFIMI},
		{"fimi-numbers", "context", "FIMI transactions of numbers", nil, readFIMI, writeNumberedFIMI},
		{"slf", "context", "a Galicia context", []string{"galicia"}, readGalicia, nil},
		{"rcf", "context", "a relation of a Galicia context family", nil, readGaliciaFamily, nil},
		{"colibri", "context", "a Colibri context", []string{"con", "bri"}, readColibri, nil},
		{"oal", "context", "an object-attribute list", nil, readAttributeLists, nil},
		{"states", "context", "a knowledge structure", []string{"srbt", "kst"}, readStates, nil},
	}
}

func lookup(name string) (entry, error) {
	var known []string
	name = strings.ToLower(name)
	for _, e := range registry() {
		if e.name == name || slices.Contains(e.aliases, name) {
			return e, nil
		}
		known = append(known, e.name)
	}
	return entry{}, fmt.Errorf("unknown format %q; the formats are %s", name, strings.Join(known, ", "))
}

// Formats lists the formats.
func Formats() []Info {
	var all []Info
	for _, e := range registry() {
		all = append(all, Info{e.name, e.kind, e.read != nil, e.write != nil, e.summary})
	}
	return all
}

// ForPath returns the format that a file's extension suggests, or "".
func ForPath(path string) string {
	e, _ := lookup(strings.TrimPrefix(filepath.Ext(path), "."))
	return e.name
}

// Read reads a file, which name stands for in messages. A fault in the file is
// reported as a *syntax.Error.
func Read(ctx context.Context, name string, r io.Reader, o Options) (*Document, Report, error) {
	s := &input{name: name, Options: o}
	var d *Document
	var fault error
	err := work.RunAside(ctx, o.Limits, func(job *work.Job) {
		s.ctx, s.job = job.Context(), job
		d, fault = s.read(r)
		if s.ctx.Err() != nil { // which outranks the complaint that it has caused
			job.Fail(context.Cause(s.ctx))
		}
	})
	if err != nil {
		return nil, Report{}, err
	}
	return d, s.report, s.explain(fault)
}

func (s *input) read(r io.Reader) (*Document, error) {
	if err := s.Options.validate(); err != nil {
		return nil, err
	}
	if err := s.open(r); err != nil {
		return nil, err
	}
	e, err := s.choose()
	if err != nil {
		return nil, err
	}
	s.report.Format, s.report.Description = e.name, e.summary
	lines := s.headLines()
	d, err := e.read(s)
	switch {
	case err != nil && s.Format == "":
		return nil, suspect(err, lines)
	case err != nil:
		return nil, err
	case !s.tabular && (s.As == asDependencies || s.As == asExamples && d.Rows == nil && len(d.Examples) == 0):
		return nil, s.notTable(s.report.Description)
	case !s.tabular && s.describesTable():
		s.warn("%v, %v and %v apply only to tables, and were not used", option.Header, option.Objects, option.Scale)
	}
	s.warnIfEmpty(d, len(lines) == 0 && s.archive == nil)
	if s.As == asExamples && d.Rows != nil {
		return s.completeExamples(d), nil
	}
	if !s.Complement {
		return d, nil
	}
	if d.Rows == nil {
		return nil, diagnostic.Errorf("%v needs a context, and this file holds rules", option.Complement)
	}
	if d.Rows, err = complement(d.Rows); err != nil {
		return nil, err
	}
	s.note("each object has the attributes that it lacks in the file")
	return d, nil
}

// warnIfEmpty keeps a file that was taken for the wrong thing from passing in silence.
func (s *input) warnIfEmpty(d *Document, blank bool) {
	switch {
	case blank:
		s.warn("the file is empty")
	case s.As == asDependencies: // a relation may have rows and no agree set
	case s.OneOfSeveral && len(d.Declared) > 0: // it declares the names of the others
	case d.Rows != nil && d.Rows.Len() == 0:
		s.warn("the file was taken for %s, and has no object", s.report.Description)
	case d.Rows == nil && d.DeclaresOnly():
		s.warn("the file was taken for %s, and has no rule and no example", s.report.Description)
	}
}

// What a table can stand for, other than a context.
const (
	asDependencies = "dependencies"
	asExamples     = "examples"
)

// Kinds lists the values that [Options.As] takes.
func Kinds() []string { return []string{asDependencies, asExamples} }

func (o Options) validate() error {
	if o.As != "" && !slices.Contains(Kinds(), o.As) {
		return fmt.Errorf("a file cannot be read as %q", o.As)
	}
	if line, isNumber := number(o.Header); o.Header != "" && o.Header != "yes" && o.Header != "no" && (!isNumber || line == 0) {
		return diagnostic.Wrapf("%v takes yes, no or a line number, not %q", option.Header, o.Header)
	}
	if o.As != "" && (len(o.Scales) > 0 && !onlySkips(o.Scales) || o.Complement) {
		return diagnostic.Wrapf("%v reads the values as they are, so it takes no %v, and no %v but skip", option.As.With(o.As), option.Complement, option.Scale)
	}
	return nil
}

// ParseRules reads rules given as an argument, in any notation.
func ParseRules(text string, o Options) (*Document, error) {
	s := &input{ctx: context.Background(), Options: Options{Letters: o.Letters, Known: o.Known, Question: o.Question && !strings.Contains(trimText(text), "\n")}, argument: true}
	text = strings.ReplaceAll(text, "\r\n", "\n")
	var d *Document
	var err error
	if isSource([]string{text}) {
		d, err = s.readText(text, nil)
	} else {
		s.setText([]byte(text))
		e, _ := lookup(s.notation(s.headLines()))
		d, err = e.read(s)
	}
	if err == nil && d.Rules == nil {
		err = &syntax.Error{Cause: "expected rules, and found a context"}
	}
	if err != nil {
		return nil, s.explain(err)
	}
	d.Remarks = s.report.Diagnostics
	return d, s.explain(nil)
}

// A sink is where a writer puts its text and its warnings.
type sink struct {
	*bufio.Writer
	WriteOptions
	warnings []diagnostic.Diagnostic
	armoured bool // spell has warned
	guarded  bool // cell has
}

func (w *sink) warn(format string, args ...any) {
	w.warnings = append(w.warnings, diagnostic.New(diagnostic.Warning, codeNotWritten, diagnostic.Place{}, format, args...))
}

// CheckWritable returns why the named format cannot hold a context, or rules, or nil.
func CheckWritable(format string, isContext bool) error {
	kind, noun := "rules", "rules"
	if isContext {
		kind, noun = "context", "a context"
	}
	var fit []string
	for _, e := range registry() {
		if e.write != nil && (e.kind == "both" || e.kind == kind) {
			fit = append(fit, e.name)
		}
	}
	e, err := lookup(format)
	if err != nil || !slices.Contains(fit, e.name) {
		return fmt.Errorf("cannot write %s as %q; the formats for that are %s", noun, format, strings.Join(fit, ", "))
	}
	return nil
}

// Write writes d in the named format, and warns of all that the format cannot hold.
func Write(w io.Writer, d *Document, format string, o WriteOptions) (warnings []diagnostic.Diagnostic, err error) {
	if err := CheckWritable(format, d.Rows != nil); err != nil {
		return nil, err
	}
	e, _ := lookup(format)
	split := *d
	split.Rules, d = d.Rules.Split(), &split
	start := &recorder{w: w}
	out := &sink{Writer: bufio.NewWriterSize(start, 1<<16), WriteOptions: o}
	if d.Rows != nil && d.Rows.Constrained() {
		out.warn("a context cannot hold constraints: read back, the set of all attributes is a model too")
	}
	if err := cmp.Or(e.write(out, d), out.Flush()); err != nil {
		return nil, err
	}
	family := cmp.Or(map[string]string{"tsv": "csv", "fimi-numbers": "fimi", "implications": "json"}[e.name], e.name)
	if e.read != nil && start.detected() != family {
		out.warn("the content does not show its format; to read it back, give %v", option.Format.With(e.name))
	}
	return out.warnings, nil
}

// A recorder keeps as much of what is written as detection would see.
type recorder struct {
	w    io.Writer
	head []byte
}

func (r *recorder) Write(p []byte) (int, error) {
	r.head = append(r.head, p[:min(len(p), headSize-len(r.head))]...)
	return r.w.Write(p)
}

func (r *recorder) detected() string {
	s := input{head: r.head, whole: len(r.head) < headSize}
	name, err := s.detect()
	if err != nil {
		return ""
	}
	return name
}
