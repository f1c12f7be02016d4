package format

import (
	"context"
	"io"
	"io/fs"

	"github.com/kbase/kbase/internal/system/work"
)

// interruptible returns a reader that fails as soon as ctx ends, even while r waits for
// input, as an idle pipe does. A read that was under way then goes on in the background,
// and what it gets is lost.
func interruptible(ctx context.Context, r io.Reader) io.Reader {
	if ctx.Done() == nil || !mayWait(r) {
		return cancellable{ctx, r}
	}
	return cancellable{ctx, &waitingReader{ctx: ctx, r: r, buffer: make([]byte, 64<<10), done: make(chan readResult, 1)}}
}

// mayWait reports whether r is anything but a file on disk or a text in memory.
func mayWait(r io.Reader) bool {
	switch r := r.(type) {
	case interface{ Stat() (fs.FileInfo, error) }:
		info, err := r.Stat()
		return err != nil || !info.Mode().IsRegular()
	case interface{ Len() int }:
		return false
	}
	return true
}

// cancellable makes a reader that never waits stop soon after its context ends.
type cancellable struct {
	ctx context.Context
	r   io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if c.ctx.Err() != nil {
		return 0, context.Cause(c.ctx)
	}
	return c.r.Read(p)
}

// A metered reader stops its job if the text taken in so far has spent the memory budget.
// The job's own sampling would notice later, and reading takes memory fast.
type metered struct {
	job *work.Job
	r   io.Reader
}

func (m metered) Read(p []byte) (int, error) {
	m.job.Reserve(0)
	return m.r.Read(p)
}

// A waitingReader reads in another goroutine, and into a buffer of its own, so that it
// can leave a read behind.
type waitingReader struct {
	ctx    context.Context
	r      io.Reader
	buffer []byte
	done   chan readResult
	last   readResult // what is left of it
}

type readResult struct {
	data     []byte
	err      error
	panicked any // which goes on in the goroutine that asked for the read
}

func (w *waitingReader) Read(p []byte) (int, error) {
	if len(w.last.data) == 0 && w.last.err == nil {
		go func() {
			result := readResult{err: io.ErrUnexpectedEOF} // if the reader ends its goroutine
			defer func() {
				result.panicked = recover()
				w.done <- result
			}()
			n, err := w.r.Read(w.buffer)
			result.data, result.err = w.buffer[:n], err
		}()
		select {
		case w.last = <-w.done:
		case <-w.ctx.Done():
			return 0, context.Cause(w.ctx)
		}
	}
	if w.last.panicked != nil {
		panic(w.last.panicked)
	}
	n := copy(p, w.last.data)
	w.last.data = w.last.data[n:]
	if len(w.last.data) > 0 {
		return n, nil
	}
	return n, w.last.err
}
