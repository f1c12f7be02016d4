package query

import (
	"cmp"
	"context"
	"io"

	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// Export writes the knowledge base in the [Format] given, or else in one that loses
// nothing. It warns of all that the format cannot hold. It takes [LaidOut] too.
//
// An unknown format, or one that cannot hold this kind of knowledge base, is an
// [ErrInvalid]. An error of w is returned too.
func (kb *KB) Export(ctx context.Context, w io.Writer, options ...Option) (warnings []string, err error) {
	o := kb.db.settings.with(kb.taking(options, "Format LaidOut")).reading
	var doc *format.Document
	err = kb.source.View(ctx, func(_ *store.Tx, b *store.Base) error {
		if err := checkExport(o, b.Kind == store.Context); err != nil {
			return err
		}
		doc = editor.Document(b)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return write(ctx, w, doc, o)
}

// ExportIrreducible is like [KB.Export] for M(F): a context with the same models, and
// with numbers for objects. Rules that are not Horn are an [ErrNotHorn], unless [Horn]
// leaves them out.
func (kb *KB) ExportIrreducible(ctx context.Context, w io.Writer, options ...Option) (warnings []string, err error) {
	return kb.export(ctx, w, kb.taking(options, "Format LaidOut Horn"), func(s *session) *format.Document {
		s.Must(checkExport(s.reading, true))
		return &format.Document{Attributes: s.Names(), Rows: artifact.Irreducible.Get(s.Deriver)}
	})
}

// ExportBasis is like [KB.Export] for what [KB.Basis] returns, and takes its options
// too. It also fails like [KB.Basis].
func (kb *KB) ExportBasis(ctx context.Context, w io.Writer, basis Basis, options ...Option) (warnings []string, err error) {
	options = kb.taking(options, paging+"Format LaidOut Horn MinSupport MaxPremise")
	o := kb.db.settings.with(options).reading
	if err := checkExport(o, false); err != nil {
		return nil, err
	}
	list, err := kb.Basis(ctx, basis, options...)
	if err != nil {
		return nil, err
	}
	warnings, err = write(ctx, w, list.document(), o)
	if list.Len() > 0 && list.At(0).Support != nil {
		warnings = append(warnings, "this format does not hold the supports of the rules")
	}
	if list.Truncated {
		warnings = append(warnings, "the basis has more rules than the limit let through")
	}
	return warnings, err
}

func (kb *KB) export(ctx context.Context, w io.Writer, options []Option, document func(*session) *format.Document) ([]string, error) {
	doc, err := derive(ctx, kb, options, document)
	if err != nil {
		return nil, err
	}
	return write(ctx, w, doc, kb.db.settings.with(options).reading)
}

// checkExport refuses a format before anything is computed for it.
func checkExport(o format.Options, isContext bool) error {
	if o.Format == "" {
		return nil
	}
	err := format.CheckWritable(o.Format, isContext)
	switch {
	case err == nil:
		return nil
	case format.CheckWritable(o.Format, !isContext) != nil:
		return fault.Invalid("%v", err)
	case isContext:
		return fault.Invalid("%v. For its rules, export a basis: %v", err, option.ExportBasis.With(string(BasisGD)))
	}
	return fault.Invalid("%v. For a context with the same models, export M(F): %v", err, option.ExportIrreducible)
}

func write(ctx context.Context, w io.Writer, doc *format.Document, o format.Options) ([]string, error) {
	lossless := "rules"
	if doc.Rows != nil {
		lossless = "cxt"
	}
	return repeatable(ctx, w, func(ctx context.Context, w io.Writer) (warnings []string, err error) {
		var lost []Diagnostic
		stopped := work.Unlimited(1).Try(ctx, func(job *work.Job) {
			lost, err = format.Write(stopping{job, w}, doc, cmp.Or(o.Format, lossless), format.WriteOptions{Delimiter: o.Delimiter})
		})
		return append(warnings, diagnostic.Strings(diagnostic.All(lost, diagnostic.DialectOf(ctx)), SeverityWarning)...), cmp.Or(stopped, err)
	})
}

// repeatable calls to, which writes from immutable data, and lets a [format.Replay] call it again.
func repeatable(ctx context.Context, w io.Writer, to func(context.Context, io.Writer) ([]string, error)) ([]string, error) {
	warnings, err := to(ctx, w)
	if replay, ok := w.(*format.Replay); ok {
		replay.Repeat(func(w io.Writer) error {
			_, err := to(context.Background(), w)
			return err
		})
	}
	return warnings, err
}

// A stopping writer unwinds its job once that is stopped or a write fails. Behind a
// buffer, a format would otherwise go on to the end of the file.
type stopping struct {
	job *work.Job
	w   io.Writer
}

func (s stopping) Write(p []byte) (int, error) {
	s.job.Check()
	n, err := s.w.Write(p)
	if err != nil {
		s.job.Fail(err)
	}
	return n, nil
}
