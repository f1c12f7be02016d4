package snapshot

import (
	"context"
	"errors"
	"time"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// A Theory defines the models. It is a [RuleTheory] or a [ContextTheory].
type Theory interface {
	// Len returns the number of stored Horn rules or objects, by which costs are judged.
	Len() int

	// Operator returns the closure operator of the Horn rules or the objects, for one goroutine.
	Operator() engine.Operator

	// Rules returns the stored rules, of which a context has none.
	Rules() *Rules

	readAll(*store.Base)
}

// Examples are the named things that witness and refute. The objects of a context
// are its examples as well as its theory.
type Examples interface {
	Len() int
	Names() *names.Table

	// Rows returns the attributes of each example, or nil unless they are objects.
	Rows() *engine.Context

	// Stated returns what gives the stated traits of an example, in the groups in which
	// they were written. It outlives the job.
	Stated() func(example int) []written.Stated
}

// A Reader is one job's access to a snapshot. Its methods return no errors: they
// stop the job. Use them on the job's own goroutine.
type Reader struct {
	*work.Job
	*Snapshot
	Theory   Theory
	Examples Examples
	Source   *Source // nil if the snapshot is whole, or within a transaction

	view   View
	viewed bool // something has depended on the view
	within *store.Base
}

// Reader returns a reader of a snapshot that has all that will be asked of it.
func (s *Snapshot) Reader(job *work.Job) *Reader {
	r := &Reader{Job: job, Snapshot: s}
	if s.Header.Kind == store.Context {
		r.Theory, r.Examples = ContextTheory{r}, ContextTheory{r}
	} else {
		r.Theory, r.Examples = RuleTheory{r}, PartialExamples{r}
	}
	return r
}

// Within returns a reader of b, for use during its transaction.
func Within(job *work.Job, b *store.Base) *Reader { return Of(b.Header).Within(job, b) }

// Within is like the function [Within], and keeps what it reads in s, which must be of b.
func (s *Snapshot) Within(job *work.Job, b *store.Base) *Reader {
	r := s.Reader(job)
	r.within = b
	return r
}

// ErrMoved says that an edit came between two reads of one snapshot.
var ErrMoved = errors.New("the knowledge base was edited meanwhile")

// Read calls f in a job on the latest revision. If an edit overtakes it, it calls f
// once more, this time with the revision read whole beforehand. So f must get every
// part that it needs before it has any outside effect.
func (s *Source) Read(ctx context.Context, limits work.Limits, f func(*Reader)) error {
	now, err := s.Latest(ctx)
	for err == nil {
		err = work.Run(ctx, limits, func(job *work.Job) {
			r := now.Reader(job)
			r.Source = s
			f(r)
		})
		if err != ErrMoved {
			break
		}
		now, err = s.take(ctx, (*Snapshot).readAll)
	}
	return err
}

// Must stops the job unless err is nil.
func (r *Reader) Must(err error) {
	if err != nil {
		r.Fail(err)
	}
}

// Title returns the name of the knowledge base, quoted for a message.
func (r *Reader) Title() string { return fault.Quote(r.Header.Name) }

// ViewLatest calls read with the knowledge base as it is now, which may be at a later
// revision than the reader's.
func (r *Reader) ViewLatest(read func(*store.Base) error) error {
	if r.within != nil {
		return store.Protect(func() error { return read(r.within) })
	}
	return r.Source.view(r.Context(), func(_ *store.Tx, b *store.Base) error { return read(b) })
}

// AmendLatest is like ViewLatest, but stores what change does, without a revision. It
// waits that long for others. Within a transaction, that stores it or not.
func (r *Reader) AmendLatest(wait time.Duration, change func(*store.Base) error) error {
	if r.within != nil {
		return change(r.within)
	}
	return r.Source.DB.File.Impatient(wait).Update(r.Context(), false, func(tx *store.Tx) error {
		b, err := r.Source.In(tx)
		if err == nil {
			err = change(b)
		}
		if err == nil {
			tx.Save(b)
		}
		return err
	})
}

// Visit calls read in a transaction at the reader's revision.
func (r *Reader) Visit(read func(*store.Base)) {
	err := r.ViewLatest(func(b *store.Base) error {
		if b.Text != r.Header.Text {
			return ErrMoved
		}
		read(b)
		return nil
	})
	if errors.Is(err, fault.ErrNotFound) {
		err = ErrMoved
	}
	r.Must(err)
}

func need[T any](r *Reader, p *part[T], read func(*store.Base) *T) *T {
	if !p.loaded() {
		r.Visit(func(b *store.Base) { p.load(b, read) })
	}
	return p.value.Load()
}

// Names returns the names of the attributes.
func (r *Reader) Names() *names.Table {
	return need(r, r.attributes, (*store.Base).AttributeNames)
}

// Objects returns the rows of a context. On rules it stops the job, saying what
// needs them.
func (r *Reader) Objects(purpose string) *engine.Context {
	rows := r.Examples.Rows()
	if rows == nil {
		r.Fail(fault.Invalid("%s needs a context, but %s holds rules", purpose, r.Title()))
	}
	return rows
}

// Details returns the aliases, descriptions and duals of the attributes that have any.
func (r *Reader) Details() []written.Detail {
	if r.Header.Aliases.Count+r.Header.Descriptions.Count+r.Header.Duals.Count == 0 {
		return nil
	}
	return *need(r, &r.details, readDetails)
}

func readDetails(b *store.Base) *[]written.Detail { return new(b.Details()) }
