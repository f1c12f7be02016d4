package query

// All models: their number, a stream of them, rows that describe them, and samples.

import (
	"context"
	"encoding/json"
	"iter"
	"math/big"
	"strconv"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/engine/models"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/system/work"
)

// A ModelCount is the exact number of models.
type ModelCount struct {
	Origin
	Count *big.Int
}

// CountModels counts the models without listing them. It takes [Having], [Lacking]
// and [MinSupport]. Only the count of all models is cached.
//
// An unknown name in [Having] or [Lacking] is an [*UnknownError]. [MinSupport] on rules
// is an [ErrInvalid]. All rules count, unless [Horn] leaves some out.
func (kb *KB) CountModels(ctx context.Context, options ...Option) (ModelCount, error) {
	return derive(ctx, kb, kb.taking(options, "Horn Having Lacking MinSupport"), func(s *session) (c ModelCount) {
		c.Count = s.CountModels(s.frequent())
		c.Origin = s.origin()
		return c
	})
}

// frequent is the call's condition with its minimum support.
func (s *session) frequent() artifact.Condition {
	c := s.condition()
	if s.minSupport > 0 {
		s.Objects("a minimum support")
		c.MinSupport = s.minSupport
	}
	return c
}

// A Stream is a list that is computed as it is read, so it may be longer than any
// memory. It holds no lock, and stays on its revision. Use it on one goroutine.
type Stream struct {
	Origin // Truncated is set by reading to the end

	names     *names.Table
	limits    work.Limits
	from, end int // of the page; end is 0 for none
	items     artifact.Sets
	named     func(numbers []int32) []string
}

// stream returns items up to the call's limit. They outlive the session, so they
// must not use it.
func (s *session) stream(items artifact.Sets, named func([]int32) []string) *Stream {
	return &Stream{s.origin(), s.Names(), s.limits, s.offset, s.pageEnd(), items, named}
}

// Attributes returns all attributes of the knowledge base, in order.
func (l *Stream) Attributes() []string { return l.names.All() }

// All yields the items from the start. If ctx ends or a limit is reached first, the
// last thing that it yields is the error.
func (l *Stream) All(ctx context.Context) iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		for numbers, err := range l.Numbers(ctx) {
			if err != nil {
				yield(nil, err)
			} else if !yield(l.named(numbers), nil) {
				return
			}
		}
	}
}

// MarshalJSON reads the stream to its end, within the memory budget, and writes it like
// a [List]. Its Total is the number of those items.
func (l Stream) MarshalJSON() ([]byte, error) {
	items := [][]string{}
	for item, err := range l.All(context.Background()) {
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return json.Marshal(listJSON[[]string]{l.Origin, len(items), items})
}

// Numbers is [Stream.All] without the cost of names, for millions of items. A set comes as
// ascending positions in [Stream.Attributes]. A row comes as cells of 0, 1, 2, or 2+i for
// its bubble i. An item is valid until the next, and must not be changed.
func (l *Stream) Numbers(ctx context.Context) iter.Seq2[[]int32, error] {
	return func(yield func([]int32, error) bool) {
		err := work.Run(ctx, l.limits, func(job *work.Job) {
			count := 0
			for item := range l.items(job) {
				job.Check()
				count++
				if l.end > 0 && count > l.end {
					l.Truncated = true
					return
				}
				if count > l.from && !yield(item, nil) {
					return
				}
			}
		})
		if err != nil {
			yield(nil, err)
		}
	}
}

// Complement lists what each model lacks instead of the model. Those sets are closed
// under union, as the states of a knowledge space are (1.1.3).
func Complement() Option { return func(s *settings) { s.complement = true } }

// setStream names sets, or under [Complement] what they lack.
func (s *session) setStream(sets artifact.Sets) *Stream {
	if !s.complement {
		return s.stream(sets, s.Names().Names)
	}
	all := engine.Universe(s.Width())
	return s.stream(func(job *work.Job) iter.Seq[engine.Set] {
		return func(yield func(engine.Set) bool) {
			for set := range sets(job) {
				if !yield(all.Minus(set)) {
					return
				}
			}
		}
	}, s.Names().Names)
}

// Models streams the models in lectic order: of two sets, the one that lacks the
// first attribute in which they differ comes first. It takes [Having], [Lacking],
// [MinSupport], [Complement], [Offset] and [Limit].
//
// An unknown name in [Having] or [Lacking] is an [*UnknownError]. [MinSupport] on rules
// is an [ErrInvalid]. All rules count, unless [Horn] leaves some out.
func (kb *KB) Models(ctx context.Context, options ...Option) (*Stream, error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn Having Lacking MinSupport Complement"), func(s *session) *Stream { return s.setStream(s.Models(s.frequent())) })
}

// Sample streams n independent, uniform draws from the models, or none if there is
// no model. A seed gives the same draws from the same rules in one version. It takes
// [Having], [Lacking] and [Complement].
//
// A negative n is an [ErrInvalid]. An unknown name in [Having] or [Lacking] is an
// [*UnknownError]. All rules count, unless [Horn] leaves some out.
func (kb *KB) Sample(ctx context.Context, n int, seed uint64, options ...Option) (*Stream, error) {
	return derive(ctx, kb, kb.taking(options, "Horn Having Lacking Complement"), func(s *session) *Stream {
		if n < 0 {
			s.Fail(fault.Invalid("cannot draw %d models", n))
		}
		draws := s.Sample(s.condition(), seed)
		s.offset, s.limit = 0, 0
		return s.setStream(func(job *work.Job) iter.Seq[engine.Set] { return firstOf(draws(job), n) })
	})
}

func firstOf[T any](items iter.Seq[T], n int) iter.Seq[T] {
	return func(yield func(T) bool) {
		if left := n; left > 0 {
			items(func(item T) bool {
				left--
				return yield(item) && left > 0
			})
		}
	}
}

// PlainRows makes [KB.Rows] use no bubbles, which takes more rows. They are then
// the terms of an orthogonal DNF.
func PlainRows() Option { return func(s *settings) { s.plainRows = true } }

// Rows streams disjoint 012n-rows that hold exactly the models (4.4). A row has a
// cell for each attribute: "0" if its sets lack it, "1" if they have it, "2" if
// either will do. Of the attributes that share a bubble "n1", "n2", … they lack at
// least one. Which rows these are can depend on what is cached.
//
// It takes [Having], [Lacking], [PlainRows], [Offset] and [Limit]. Only all rows of all models
// are cached; the others are found as they are read.
//
// An unknown name in [Having] or [Lacking] is an [*UnknownError]. Rules that are not
// Horn are an [ErrNotHorn], unless [Horn] leaves them out.
func (kb *KB) Rows(ctx context.Context, options ...Option) (*Stream, error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn Having Lacking PlainRows"), func(s *session) *Stream {
		rows := s.rows()
		return s.stream(func(job *work.Job) iter.Seq[engine.Set] {
			return func(yield func(engine.Set) bool) {
				for row := range rows(job) {
					if !yield(engine.Set(row)) {
						return
					}
				}
			}
		}, cellNamer())
	})
}

// cellNamer returns a function that names the cells of a row.
func cellNamer() func([]int32) []string {
	symbols := []string{"0", "1", "2"}
	return func(cells []int32) []string {
		named := make([]string, len(cells))
		for a, cell := range cells {
			for int(cell) >= len(symbols) {
				symbols = append(symbols, "n"+strconv.Itoa(len(symbols)-2))
			}
			named[a] = symbols[cell]
		}
		return named
	}
}

// CountRows returns how many rows [KB.Rows] would. With [NoCache] it keeps none. It
// takes the options of [KB.Rows], and fails like that.
func (kb *KB) CountRows(ctx context.Context, options ...Option) (int64, error) {
	return derive(ctx, kb, kb.taking(options, paging+"Horn Having Lacking PlainRows"), func(s *session) (count int64) {
		if a := artifact.Rows.AtHand(s.Deriver); a != nil && !s.plainRows && s.condition().KeepsAll() {
			return s.capped(int64(a.Count))
		}
		rows := s.rows()
		s.Stage("rows", 0)
		for range rows(s.Job) {
			s.Check()
			s.Advance(1)
			if count++; count == int64(s.pageEnd()) {
				break
			}
		}
		return s.capped(count)
	})
}

// rows gets all that the call's rows need, and returns how to go through them.
func (s *session) rows() func(*work.Job) iter.Seq[models.Row] {
	rows := s.EachRow(s.condition(), s.searchLimit() > 0)
	if !s.plainRows {
		return rows
	}
	return func(job *work.Job) iter.Seq[models.Row] {
		return func(yield func(models.Row) bool) {
			for row := range rows(job) {
				for plain := range row.Plain() {
					if !yield(plain) {
						return
					}
				}
			}
		}
	}
}
