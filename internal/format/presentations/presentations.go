// Package presentations reads algebraic and geometric structures as people write
// them, and gives the rules of their closure systems. The mathematics is in
// internal/engine/algebra.
//
// A fault in a file stops the job with a *syntax.Error.
package presentations

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
)

// A File is one input, with the name that stands for it in messages.
type File struct {
	Name    string
	Content io.Reader
}

type kind struct {
	name string
	read func(*reader) *engine.Base
}

func kinds() []kind {
	return []kind{
		{"cayley", (*reader).subalgebras},
		{"homomorphisms", (*reader).homomorphisms},
		{"semilattice", (*reader).semilattice},
		{"points", (*reader).convexSets},
		{"graph", (*reader).flats},
	}
}

// Kinds lists what [Read] can take files for.
func Kinds() []string {
	var all []string
	for _, k := range kinds() {
		all = append(all, k.name)
	}
	return all
}

// Read reads the files, of which there is at least one, as one structure of the
// kind o.As.
func Read(job *work.Job, o format.Options, files ...File) (*format.Document, format.Report) {
	at := slices.Index(Kinds(), o.As)
	if at < 0 {
		job.Fail(fmt.Errorf("cannot read a file as %q; the structures are %s", o.As, strings.Join(Kinds(), ", ")))
	}
	r := &reader{job: job, attributes: new(names.Table), report: format.Report{Format: o.As}}
	for _, f := range files {
		r.load(f, o)
	}
	rules := kinds()[at].read(r)
	return &format.Document{Attributes: r.attributes, Rules: written.Of(rules)}, r.report
}

type reader struct {
	job        *work.Job
	lines      []line // those that are not blank
	attributes *names.Table
	report     format.Report
}

// A line is trimmed and without its comment.
type line struct {
	file   string
	number int
	text   string
	opens  bool // it starts a file or follows a blank line
}

// maxFile is in bytes. The rules of a larger structure would pass their own limit.
const maxFile = 32 << 20

func (r *reader) load(f File, o format.Options) {
	var content []byte
	text, err := format.Text(r.job.Context(), f.Content, o)
	if err == nil {
		content, err = io.ReadAll(io.LimitReader(text, maxFile+1))
	}
	if located, ok := errors.AsType[*syntax.Error](err); ok {
		located.File = f.Name
	}
	if err != nil {
		r.job.Fail(err)
	}
	if len(content) > maxFile {
		r.job.Refuse("%s has more than %d MiB", f.Name, maxFile>>20)
	}
	l, before := line{file: f.Name, opens: true}, len(r.lines)
	for raw := range strings.Lines(string(content)) {
		r.job.Check()
		if len(raw) > 1<<16 {
			r.job.Reserve(int64(format.CuttingCost(raw)))
		}
		l.number++
		if l.text = strings.TrimFunc(withoutComment(raw), syntax.IsSpace); l.text != "" {
			r.lines = append(r.lines, l)
			l.opens = false
		} else if !strings.Contains(raw, "#") {
			l.opens = true
		}
	}
	if len(r.lines) == before {
		r.fail(line{file: f.Name}, "the file is empty", "")
	}
}

func (r *reader) fail(at line, cause string, fix any) {
	r.job.Fail(diagnostic.Advise(&syntax.Error{File: at.file, Line: at.number, Cause: cause}, "%v", fix))
}

// clean returns text as a name.
func (r *reader) clean(at line, text string) string {
	r.job.Check()
	name, err := names.Clean(text)
	if err != nil {
		r.fail(at, err.Error(), "")
	}
	return name
}

// intern returns the number of a name in a table, and whether it is new.
func (r *reader) intern(table *names.Table, at line, text string) (number int32, added bool) {
	return table.Add([]byte(r.clean(at, text)))
}

// declare adds an attribute, which must be new.
func (r *reader) declare(at line, noun, name string) {
	if _, added := r.intern(r.attributes, at, name); !added {
		r.fail(at, fmt.Sprintf("a second %s is called %s", noun, show(name)), "give each its own name")
	}
}

func (r *reader) note(format string, args ...any) {
	r.report.Note(format, args...)
}

func (r *reader) warn(format string, args ...any) {
	r.report.Warn(format, args...)
}

// show quotes text from a file for a message.
func show(text string) string { return fmt.Sprintf("%q", syntax.Excerpt(text)) }
