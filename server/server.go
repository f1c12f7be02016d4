// Package server serves a database over HTTP: a JSON API under /api, its
// description at /openapi.json, and a page for people at /.
//
// A request passes the guards (guard.go), is decoded into the input type of its
// route (input.go), and runs within the limits (work.go), perhaps as a job
// (jobs.go). The description is made from the same table of routes (openapi.go).
package server

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/query"
)

// Options adjust a [Handler]. The zero value serves this machine alone.
type Options struct {
	// Token must come with every call of the API, as "Authorization: Bearer TOKEN".
	// Without one, only clients on a loopback address are served, and only under a
	// loopback name. A proxy on this machine is such a client, for all who reach it.
	Token string

	// ReadOnly refuses edits and changes to the cache. To keep questions from
	// caching what they derive too, open the database with [query.ReadOnly].
	ReadOnly bool

	KB       string        // the knowledge base that the page opens first; "main" if empty
	MaxBody  int64         // the bytes of an imported file or a batch; if 0, 256 MiB or what a small machine can hold
	MaxHeavy int           // how many requests may do heavy work at once; 4 if 0
	Timeout  time.Duration // of the work for one request or job; 10 minutes if 0
}

// A Handler serves one database. Deadlines on connections are for the
// [http.Server], except that a stream of events sets its own.
type Handler struct {
	db      *query.DB
	options Options
	mux     *http.ServeMux
	heavy   chan struct{} // holds one value for each piece of heavy work
	bodies  allowance
	jobs    jobs

	open  context.Context // ends at Close
	close context.CancelCauseFunc
}

// New returns a handler for db, which others may go on using and editing.
func New(db *query.DB, options Options) *Handler {
	options.KB = cmp.Or(options.KB, "main")
	options.MaxBody = cmp.Or(max(options.MaxBody, 0), min(256<<20, work.DefaultMemory()/2))
	options.MaxHeavy = cmp.Or(max(options.MaxHeavy, 0), 4)
	options.Timeout = cmp.Or(max(options.Timeout, 0), 10*time.Minute)
	h := &Handler{db: db, options: options, mux: http.NewServeMux(), heavy: make(chan struct{}, options.MaxHeavy)}
	h.bodies.Store(max(options.MaxBody, min(work.DefaultMemory()/int64(options.MaxHeavy), options.MaxBody)*int64(options.MaxHeavy)))
	h.open, h.close = context.WithCancelCause(context.Background())

	all := routes()
	byPath := map[string]map[string]*route{}
	for _, r := range all {
		if byPath[r.path] == nil {
			byPath[r.path] = map[string]*route{}
		}
		byPath[r.path][r.method] = r
		if r.method == http.MethodGet {
			byPath[r.path][http.MethodHead] = r
		}
	}
	for path, byMethod := range byPath {
		h.mux.HandleFunc(path, func(w http.ResponseWriter, r *http.Request) { h.serveAPI(w, r, byMethod) })
	}
	description := sync.OnceValue(func() reply { return jsonReply(http.StatusOK, describe(all)) })
	h.mux.HandleFunc("GET /openapi.json", func(w http.ResponseWriter, _ *http.Request) { description().send(w) })
	h.mux.HandleFunc("/", servePage)
	return h
}

// ServeHTTP implements [http.Handler].
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("X-Content-Type-Options", "nosniff")
	if err := h.checkHost(r); err != nil {
		errorReply(err).send(w)
		return
	}
	h.mux.ServeHTTP(w, r)
}

// Close stops heavy work, jobs and streams of events, refuses more, and waits for the jobs to end.
// Call it before [http.Server.Shutdown], which then has only short requests to
// wait for. It leaves the database open.
func (h *Handler) Close() error {
	h.close(refuse(codeStopping, "the server is shutting down"))
	h.jobs.wait()
	return nil
}

func (h *Handler) serveAPI(w http.ResponseWriter, r *http.Request, byMethod map[string]*route) {
	route, err := byMethod[r.Method], h.checkCaller(r)
	switch {
	case err != nil:
	case route == nil:
		allowed := strings.Join(slices.Sorted(maps.Keys(byMethod)), ", ")
		w.Header().Set("Allow", allowed)
		err = refuse(codeMethod, "%s takes %s, not %s", r.URL.Path, allowed, r.Method)
	case route.traits&writes != 0 && h.options.ReadOnly:
		err = refuse(codeReadOnly, "this server is read-only")
	case route.traits&events != 0:
		h.serveEvents(w, r, route)
		return
	default:
		h.perform(w, r, route).send(w)
		return
	}
	errorReply(err).send(w)
}

// amount writes a number of bytes for a message.
func amount(bytes int64) string {
	if bytes%(1<<20) == 0 {
		return fmt.Sprintf("%d MiB", bytes>>20)
	}
	return fmt.Sprintf("%d bytes", bytes)
}
