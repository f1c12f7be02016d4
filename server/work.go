package server

// The limits on a request's work: its body, its time, and its place among the
// heavy work of others.

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/url"
	"reflect"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/internal/sourcecache"
	"github.com/kbase/kbase/query"
)

// heavyWait is how long heavy work waits for a place before it is refused.
const heavyWait = 2 * time.Second

// A weighed input can make the work of a light route heavy.
type weighed interface{ isHeavy() bool }

// perform takes a request that has passed the guards through its route.
func (h *Handler) perform(w http.ResponseWriter, r *http.Request, route *route) reply {
	t := &task{route: route, call: call{handler: h, name: r.PathValue("name")}}
	if err := t.prepare(w, r); err != nil {
		t.leave()
		return errorReply(err)
	}
	if patience, async := prefersAsync(r); async && route.traits&control == 0 {
		return h.startJob(r, t, patience)
	}
	return t.run(r.Context())
}

// A task is the work for one request.
type task struct {
	call
	route   *route
	input   any
	timeout time.Duration
	placed  bool  // it holds a place for heavy work
	drawn   int64 // from the allowance for bodies
}

func (t *task) prepare(w http.ResponseWriter, r *http.Request) error {
	h := t.handler
	if name := r.PathValue("kb"); name != "" {
		t.kb = h.db.KB(name)
	}
	parameters, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return refuse(codeInvalid, "the query string is malformed: %v", err)
	}
	t.timeout = h.options.Timeout
	if parameters.Has("timeout") {
		wanted, err := parseDuration("timeout", parameters.Get("timeout"))
		if err != nil {
			return err
		}
		t.timeout = min(t.timeout, wanted)
		parameters.Del("timeout")
	}
	if parameters.Has("horn") && t.route.takesHorn() {
		if err := setParameter(reflect.ValueOf(&t.horn).Elem(), parameters.Get("horn")); err != nil {
			return refuse(codeInvalid, "horn cannot be %q: %v", parameters.Get("horn"), err)
		}
		parameters.Del("horn")
	}

	limit := min(h.options.MaxBody, maxLightBody)
	if t.route.traits&heavy != 0 {
		limit = h.options.MaxBody
	}
	pieces, err := t.readBody(w, r, limit)
	if err != nil {
		return err
	}
	if t.route.traits&heavy != 0 {
		if err := t.enter(r.Context()); err != nil {
			return err
		}
	}
	if t.route.traits&upload != 0 {
		t.upload, pieces = pieces, nil
	}
	t.input, err = t.route.decode(parameters, joined(pieces))
	if err != nil {
		return err
	}
	if input, ok := t.input.(interface{ isStrict() bool }); ok {
		t.strict = input.isStrict()
	}
	if input, ok := t.input.(weighed); ok && !t.placed && input.isHeavy() {
		return t.enter(r.Context())
	}
	return nil
}

func parseDuration(name, text string) (time.Duration, error) {
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, refuse(codeInvalid, "%s must be a duration such as 500ms or 30s, not %q", name, text)
	}
	return d, nil
}

// enter takes a place for heavy work.
func (t *task) enter(ctx context.Context) error {
	h := t.handler
	if h.open.Err() != nil {
		return context.Cause(h.open)
	}
	select {
	case h.heavy <- struct{}{}:
		t.placed = true
		return nil
	case <-time.After(min(heavyWait, t.timeout)):
		return refuse(codeBusy, "the server is at its limit of heavy work, %d at once; try again, or cancel a job", cap(h.heavy))
	case <-ctx.Done():
		return ctx.Err()
	}
}

// leave gives back the task's place and the memory of its body.
func (t *task) leave() {
	t.handler.bodies.Add(t.drawn)
	t.upload, t.input = nil, nil
	if t.placed {
		<-t.handler.heavy
	}
}

// timedOut is the cause of a context whose time is up.
type timedOut time.Duration

func (t timedOut) Error() string { return fmt.Sprintf("stopped after %v", time.Duration(t)) }
func (t timedOut) Unwrap() error { return context.DeadlineExceeded }

// run does the work, and gives up its place.
func (t *task) run(ctx context.Context) (r reply) {
	defer t.leave()
	if t.placed {
		var stop context.CancelCauseFunc
		ctx, stop = context.WithCancelCause(ctx)
		defer stop(nil)
		defer context.AfterFunc(t.handler.open, func() { stop(context.Cause(t.handler.open)) })()
	}
	ctx, cancel := context.WithTimeoutCause(ctx, t.timeout, timedOut(t.timeout))
	defer cancel()
	t.Context = diagnostic.WithDialect(sourcecache.Since(ctx), diagnostic.Parameters)

	// In a job, no http.Server stands between a panic and the end of the process.
	defer func() {
		if cause := recover(); cause != nil {
			log.Printf("kbase: panic in %s: %v\n%s", t.route.id, cause, debug.Stack())
			r = errorReply(refuse(codeInternal, "a fault in kbase: %v", cause))
		}
	}()
	output, err := t.route.run(&t.call, t.input)
	if err != nil {
		return errorReply(err)
	}
	switch output := output.(type) {
	case reply:
		return output
	case download:
		r = output.reply()
		if t.leftOut > 0 {
			r.header.Set("Kbase-Left-Out", strconv.Itoa(t.leftOut))
		}
		return r
	case query.Change:
		r = jsonReply(http.StatusOK, request.Warned(output, t.warnings))
	default:
		r = jsonReply(http.StatusOK, output)
		r.body = request.WithWarnings(r.body, t.warnings)
	}
	r.body = request.WithLeftOut(r.body, t.leftOut)
	return r
}
