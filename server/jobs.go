package server

// A request with the header "Prefer: respond-async" (RFC 7240) that is not done at
// once becomes a job, which goes on without its client, reports progress and can
// be cancelled. Its result is the very response that the request would have had.

import (
	"context"
	"crypto/rand"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/kbase/kbase/query"
)

const (
	defaultPatience = 150 * time.Millisecond // before a request becomes a job
	maxJobs         = 64                     // running or kept; the oldest result makes way
	resultLifetime  = 10 * time.Minute
)

func jobRoutes() []*route {
	return []*route{
		on("listJobs", "GET /jobs", control, "List the jobs, oldest first", listJobs),
		on("getJob", "GET /jobs/{name}", control, "Show a job's progress", getJob),
		on("getJobResult", "GET /jobs/{name}/result", control, "Get the response that a job's request would have had", getJobResult),
		on("deleteJob", "DELETE /jobs/{name}", control, "Cancel a job if it is running, and forget it", deleteJob),
	}
}

// A job is the state of work that a client follows.
type job struct {
	ID      string  `json:"id"`
	Request string  `json:"request" about:"Its method and path."`
	Running bool    `json:"running"`
	Stage   string  `json:"stage" about:"What done counts, as a plural noun; empty before the first report."`
	Done    int64   `json:"done"`
	Total   int64   `json:"total" about:"0 if unknown."`
	Seconds float64 `json:"seconds"`
	Status  int     `json:"status,omitempty" about:"The HTTP status of its result, once it has ended."`
}

// A worker does a job.
type worker struct {
	started time.Time
	cancel  context.CancelFunc
	ended   chan struct{}

	mutex  sync.Mutex
	job    job
	result reply
	expiry *time.Timer
}

func (w *worker) report(stage string, done, total int64) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.job.Stage, w.job.Done, w.job.Total = stage, done, total
}

func (w *worker) state() job {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.job.Running {
		w.job.Seconds = time.Since(w.started).Round(time.Millisecond).Seconds()
	}
	return w.job
}

// await reports whether the job has ended within the given time.
func (w *worker) await(ctx context.Context, patience time.Duration) bool {
	select {
	case <-w.ended:
		return true
	case <-time.After(patience):
	case <-ctx.Done():
	}
	return false
}

// jobs holds the workers of a handler, oldest first.
type jobs struct {
	mutex   sync.Mutex
	workers []*worker
}

func (j *jobs) all() []*worker {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return slices.Clone(j.workers)
}

func (j *jobs) add(w *worker) error {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if len(j.workers) == maxJobs {
		oldest := slices.IndexFunc(j.workers, func(w *worker) bool { return !w.state().Running })
		if oldest < 0 {
			return refuse(codeBusy, "%d jobs are running; try again, or cancel one", maxJobs)
		}
		j.workers[oldest].expiry.Stop()
		j.workers = slices.Delete(j.workers, oldest, oldest+1)
	}
	j.workers = append(j.workers, w)
	return nil
}

func (j *jobs) find(id string) (*worker, error) {
	for _, w := range j.all() {
		if w.job.ID == id {
			return w, nil
		}
	}
	return nil, refuse(codeNotFound, "there is no job %q; it was cancelled, or its result has expired", id)
}

// forget cancels a job, waits for its end, and drops its result.
func (j *jobs) forget(w *worker) {
	w.cancel()
	<-w.ended
	w.expiry.Stop()
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.workers = slices.DeleteFunc(j.workers, func(other *worker) bool { return other == w })
}

func (j *jobs) wait() {
	for _, w := range j.all() {
		<-w.ended
	}
}

// prefersAsync reads the Prefer header, whose "wait" is in seconds.
func prefersAsync(r *http.Request) (patience time.Duration, async bool) {
	patience = defaultPatience
	for _, header := range r.Header.Values("Prefer") {
		for preference := range strings.SplitSeq(strings.ToLower(header), ",") {
			name, value, _ := strings.Cut(strings.TrimSpace(preference), "=")
			if seconds, err := strconv.ParseUint(value, 10, 16); name == "wait" && err == nil {
				patience = time.Duration(seconds) * time.Second
			}
			async = async || name == "respond-async"
		}
	}
	return patience, async
}

// startJob runs a task as a job. It returns the result if that comes soon enough,
// and otherwise the job.
func (h *Handler) startJob(r *http.Request, t *task, patience time.Duration) reply {
	ctx, cancel := context.WithCancel(h.open)
	w := &worker{
		started: time.Now(), cancel: cancel, ended: make(chan struct{}),
		job: job{ID: rand.Text(), Request: r.Method + " " + r.URL.EscapedPath(), Running: true},
	}
	if err := h.jobs.add(w); err != nil {
		cancel()
		t.leave()
		return errorReply(err)
	}
	t.progress = query.Progress(w.report)
	go func() {
		defer close(w.ended)
		defer cancel()
		result := t.run(ctx)
		final := w.state()
		w.mutex.Lock()
		defer w.mutex.Unlock()
		w.result, w.job.Seconds, w.job.Running, w.job.Status = result, final.Seconds, false, result.status
		w.expiry = time.AfterFunc(resultLifetime, func() { h.jobs.forget(w) })
	}()

	// A client that leaves before it has the job's id could never cancel it.
	if patience > 0 && w.await(r.Context(), patience) || r.Context().Err() != nil {
		h.jobs.forget(w)
		return w.result
	}
	accepted := jsonReply(http.StatusAccepted, w.state())
	accepted.header = http.Header{"Location": {apiRoot(r) + "jobs/" + w.job.ID}, "Preference-Applied": {"respond-async"}}
	return accepted
}

// apiRoot returns the address of /api/ for the client of r. A proxy or a program that
// mounts the handler may have taken a prefix off the path, so then the address is
// relative. A direct client gets a path that it can also append to the server's URL.
func apiRoot(r *http.Request) string {
	forwarded := slices.ContainsFunc([]string{"Forwarded", "Via", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Prefix", "X-Forwarded-Proto", "X-Real-Ip"},
		func(name string) bool { return r.Header.Get(name) != "" })
	mounted := r.RequestURI != "" && !strings.HasPrefix(r.RequestURI, "/api/")
	bareNginx := !r.ProtoAtLeast(1, 1) // which adds no header unless it is told to, but speaks HTTP/1.0
	if !forwarded && !mounted && !bareNginx {
		return "/api/"
	}
	return strings.Repeat("../", strings.Count(strings.TrimPrefix(r.URL.EscapedPath(), "/api/"), "/"))
}

type jobList struct {
	Jobs []job `json:"jobs"`
}

func listJobs(c *call, _ *nothing) (jobList, error) {
	list := jobList{[]job{}}
	for _, w := range c.handler.jobs.all() {
		list.Jobs = append(list.Jobs, w.state())
	}
	return list, nil
}

type jobInput struct {
	Wait string `json:"wait,omitempty" about:"First wait up to this long for the job to end, such as 2s."`
}

func (in *jobInput) worker(c *call) (*worker, error) {
	w, err := c.handler.jobs.find(c.name)
	if err != nil || in.Wait == "" {
		return w, err
	}
	patience, err := parseDuration("wait", in.Wait)
	w.await(c, patience)
	return w, err
}

func getJob(c *call, in *jobInput) (job, error) {
	w, err := in.worker(c)
	if err != nil {
		return job{}, err
	}
	return w.state(), nil
}

func getJobResult(c *call, in *jobInput) (reply, error) {
	w, err := in.worker(c)
	if err != nil {
		return reply{}, err
	}
	if w.state().Running {
		return reply{}, refuse(codeRunning, "the job is still running")
	}
	return w.result, nil
}

func deleteJob(c *call, _ *nothing) (job, error) {
	w, err := c.handler.jobs.find(c.name)
	if err != nil {
		return job{}, err
	}
	c.handler.jobs.forget(w)
	return w.state(), nil
}
