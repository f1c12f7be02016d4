// Package work runs computations that can explode: it cancels them, bounds their
// memory, spreads them over cores and reports their progress.
//
// A stopped job unwinds by a panic that [Run] recovers, as a recursive-descent
// parser does on an error. So an algorithm only calls [Job.Check] now and then,
// returns only values, and can never hand back a partial answer by mistake.
package work

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// ErrLimit is wrapped by every error that reports a size or memory limit.
var ErrLimit = errors.New("limit reached")

// ErrMemory is the [ErrLimit] of work that has outgrown its memory budget.
var ErrMemory = fmt.Errorf("%w: the work needs more than its memory budget", ErrLimit)

// ErrSystemMemory is the [ErrMemory] that a larger budget would not mend.
var ErrSystemMemory = fmt.Errorf("%w, which the system's limit holds", ErrMemory)

// Limits says what a job may use. The zero value means all cores, the default
// memory budget and no progress reports.
type Limits struct {
	Threads  int
	Memory   int64                                 // bytes of heap that the job may add
	Progress func(stage string, done, total int64) // total is 0 if unknown
}

// A Job is one computation. Its methods are safe for concurrent use.
type Job struct {
	ctx     context.Context
	cancel  context.CancelCauseFunc
	alerted atomic.Bool // it has been stopped, or must wait for its turn at the heap
	threads int
	steps   *atomic.Int64 // that are left, in a part that [Job.Within] bounds
	*meter
}

// stop is the panic that unwinds a job.
type stop struct{ err error }

// Run calls f and returns nil, or the reason why the job was stopped.
func Run(ctx context.Context, limits Limits, f func(*Job)) error {
	if limits.Threads <= 0 {
		limits.Threads = runtime.GOMAXPROCS(0)
	}
	if m, shared := ctx.Value(meterKey{}).(*meter); shared {
		return run(ctx, limits.Threads, m, f)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	m := newMeter(limits, cancel)
	defer m.watch()()
	return run(ctx, limits.Threads, m, f)
}

func run(ctx context.Context, threads int, m *meter, f func(*Job)) (err error) {
	j := &Job{threads: threads, meter: m}
	j.ctx, j.cancel = context.WithCancelCause(ctx)
	defer j.cancel(nil)
	j.alerted.Store(ctx.Err() != nil)
	defer m.join(j)()
	defer context.AfterFunc(j.ctx, func() { j.alerted.Store(true) })()
	defer func() {
		switch p := recover().(type) {
		case nil:
		case stop:
			err = p.err
		default:
			panic(p)
		}
	}()
	j.Check()
	f(j)
	return nil
}

// Unlimited returns a job without a budget or a context, for tests and benchmarks, and
// for [Job.Try] to unwind work that has no memory to watch.
func Unlimited(threads int) *Job {
	j := &Job{threads: threads, meter: &meter{account: account{budget: 1 << 62, ceiling: unlimited}}}
	j.ctx, j.cancel = context.WithCancelCause(context.Background())
	return j
}

// Context returns a context that ends when the job is stopped.
func (j *Job) Context() context.Context { return j.ctx }

// Threads returns how many goroutines the job may keep busy.
func (j *Job) Threads() int { return j.threads }

// Check unwinds the job if it has been stopped. It costs one load, so call it in
// every loop that can run for more than a few milliseconds.
func (j *Job) Check() {
	if j.alerted.Load() {
		j.attend()
	}
}

// attend waits while the job is paused, and unwinds it if it has been stopped.
func (j *Job) attend() {
	for resumed := j.pausedUntil(j); resumed != nil && j.ctx.Err() == nil; resumed = j.pausedUntil(j) {
		select {
		case <-resumed:
		case <-j.ctx.Done():
		}
	}
	if j.ctx.Err() != nil {
		j.alerted.Store(true) // for the other workers
		j.unwind()
	}
}

func (j *Job) unwind() { panic(stop{context.Cause(j.ctx)}) }

// Fail stops the job with err and does not return.
func (j *Job) Fail(err error) {
	j.cancel(err)
	j.alerted.Store(true)
	j.unwind()
}

// Refuse stops the job at a size limit and does not return. The message should
// name the limit and what to try instead.
func (j *Job) Refuse(format string, args ...any) {
	j.Fail(fmt.Errorf("%w: %s", ErrLimit, fmt.Sprintf(format, args...)))
}

// Reserve stops the job if that many more bytes would break its budget. Call it
// before one large allocation; gradual growth is noticed without it.
func (j *Job) Reserve(bytes int64) {
	err := errWait
	for err == errWait {
		j.Check()
		err = j.reserve(bytes)
	}
	if err != nil {
		j.Fail(err)
	}
}

// Try runs f as a part of j that may stop, by its own Refuse or Fail or because
// ctx ends, without stopping j. It returns why f stopped, or nil. Derive ctx from
// [Job.Context]. If j itself is stopped, Try returns too, so that the caller can
// keep the best answer so far; the next Check of j unwinds.
func (j *Job) Try(ctx context.Context, f func(*Job)) error {
	err := run(ctx, j.threads, j.meter, f)
	if j.ctx.Err() != nil {
		j.alerted.Store(true)
	}
	return err
}

var errSpent = errors.New("the work has taken its steps")

// Within runs f as a part of j that is given up once it has spent that many steps, and
// reports whether it finished. Unlike a deadline, that does not depend on the load.
func (j *Job) Within(steps int64, f func(*Job)) bool {
	err := j.Try(j.ctx, func(part *Job) {
		part.steps = new(atomic.Int64)
		part.steps.Store(steps)
		f(part)
	})
	if j.Check(); err != nil && err != errSpent {
		j.Fail(err)
	}
	return err == nil
}

// Spend counts steps for [Job.Within]. A step is a conflict of a search, or as much work.
func (j *Job) Spend(steps int64) {
	if j.steps != nil && j.steps.Add(-steps) < 0 {
		j.Fail(errSpent)
	}
}

// Each calls f for every i below n, on up to Threads goroutines, starting them in
// ascending order. worker is below Threads and names the goroutine, for its
// scratch space. A panic in f stops the others and continues in the caller.
func (j *Job) Each(n int, f func(worker, i int)) {
	var next atomic.Int64
	drain := func(worker int) {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			j.Check()
			f(worker, i)
		}
	}
	if j.threads == 1 || n <= 1 {
		drain(0)
		return
	}
	var group sync.WaitGroup
	var first atomic.Pointer[any]
	for worker := range min(j.threads, n) {
		group.Go(func() {
			defer func() {
				if p := recover(); p != nil {
					first.CompareAndSwap(nil, &p)
					j.cancel(errors.New("a worker panicked"))
				}
			}()
			drain(worker)
		})
	}
	group.Wait()
	if p := first.Load(); p != nil {
		panic(*p)
	}
}
