package server

// Revisions as server-sent events. The stream lasts as long as the client wants,
// so it is no piece of work: it takes no place and never becomes a job.

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"net/http"
	"time"

	"github.com/kbase/kbase/query"
)

func watchRoute() *route {
	return on("watch", "GET /kbs/{kb}/watch", events, "Follow the revisions as server-sent events: the present one, and later ones as any process commits them",
		func(c *call, _ *nothing) (revisions, error) { return revisions(c.kb.Watch(c)), nil })
}

// revisions are the output of a route that answers with events.
type revisions iter.Seq2[int64, error]

const (
	// heartbeat is how often an idle stream gets a comment, so that proxies keep it
	// open and a client that has gone is noticed.
	heartbeat = 15 * time.Second

	// eventPatience is how long a client may leave an event unread.
	eventPatience = time.Minute
)

// serveEvents takes a request that has passed the guards through a route of events.
func (h *Handler) serveEvents(w http.ResponseWriter, r *http.Request, route *route) {
	t := &task{route: route, call: call{handler: h}}
	if err := t.prepare(w, r); err != nil {
		errorReply(err).send(w)
		return
	}
	ctx, stop := context.WithCancelCause(r.Context())
	defer stop(nil)
	defer context.AfterFunc(h.open, func() { stop(context.Cause(h.open)) })()
	if r.URL.Query().Has("timeout") {
		defer time.AfterFunc(t.timeout, func() { stop(timedOut(t.timeout)) }).Stop()
	}
	t.Context = ctx
	output, _ := route.run(&t.call, t.input)

	type event struct {
		revision int64
		err      error
	}
	next, ended := make(chan event), make(chan struct{})
	defer close(ended)
	go func() {
		for revision, err := range output.(revisions) {
			select {
			case next <- event{revision, err}:
			case <-ended:
				return
			}
		}
	}()

	// The errors of a source folder pass when its files are mended, so the stream outlasts them.
	isFatal := func(err error) bool { return err != nil && !errors.Is(err, query.ErrSource) }
	e := <-next
	if isFatal(e.err) {
		errorReply(e.err).send(w)
		return
	}
	s := newEventStream(w)
	if r.Method == http.MethodHead {
		return
	}
	err := s.sendEvent(e.revision, e.err)
	for beats := time.Tick(heartbeat); err == nil && !isFatal(e.err); {
		select {
		case <-beats:
			err = s.send(":\n\n")
		case e = <-next:
			err = s.sendEvent(e.revision, e.err)
		}
	}
}

type eventStream struct {
	w          http.ResponseWriter
	connection *http.ResponseController
}

func newEventStream(w http.ResponseWriter) eventStream {
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Accel-Buffering", "no") // nginx would hold the events back until its buffer is full
	s := eventStream{w, http.NewResponseController(w)}
	s.connection.SetReadDeadline(time.Time{}) // the server's would end the request
	return s
}

func (s eventStream) sendEvent(revision int64, err error) error {
	switch {
	case err == nil:
		return s.send("data: {\"revision\":%d}\n\n", revision)
	case errors.Is(err, context.DeadlineExceeded):
		return nil
	}
	return s.send("event: failure\ndata: %s\n", errorReply(err).body)
}

func (s eventStream) send(format string, args ...any) error {
	s.connection.SetWriteDeadline(time.Now().Add(eventPatience))
	defer s.connection.SetWriteDeadline(time.Time{})
	if _, err := fmt.Fprintf(s.w, format, args...); err != nil {
		return err
	}
	return s.connection.Flush()
}
