package server

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/kbase/kbase/internal/web"
	"github.com/kbase/kbase/query"
)

const addRule = `{"edits":[{"op":"add","rule":"a -> b"}]}`

func TestOtherSitesCannotReadOrEdit(t *testing.T) {
	c := newClient(t, Options{})
	for _, headers := range [][]string{
		{"Origin", "http://other.example"},
		{"Origin", "null"},
		{"Origin", "http://127.0.0.1:1"},
		{"Sec-Fetch-Site", "cross-site"},
		{"Sec-Fetch-Site", "same-site"},
		{"Host", "other.example", "Origin", "http://other.example", "Sec-Fetch-Site", "same-origin"},
		{"Host", "localhost.other.example"},
	} {
		c.expect("POST /api/kbs/main/edits", addRule, 403, "forbidden", headers...)
		if r := c.expect("GET /api/kbs", "", 403, "forbidden", headers...); r.Header.Get("Access-Control-Allow-Origin") != "" {
			t.Errorf("%v may read the refusal", headers)
		}
	}
	c.expect("GET /api/kbs", "", 200, "[]", "Origin", c.url)
	c.expect("GET /api/kbs", "", 200, "[]", "Host", "localhost:8440", "Sec-Fetch-Site", "same-origin")

	recorder := httptest.NewRecorder()
	c.handler.ServeHTTP(recorder, httptest.NewRequest("GET", "http://localhost/api/kbs", nil))
	if recorder.Code != 403 {
		t.Errorf("another machine got %d without a token", recorder.Code)
	}
}

func TestToken(t *testing.T) {
	c := newClient(t, Options{Token: "secret"})
	for _, wrong := range []string{"", "Bearer", "Bearer secre", "Basic secret"} {
		c.expect("GET /api/kbs", "", 401, "unauthorized", "Authorization", wrong)
	}
	c.expect("GET /api/kbs", "", 200, "[]", "Authorization", "Bearer secret", "Host", "kbase.example")
	// Over plain HTTP a browser sends no Sec-Fetch-Site, and a proxy has changed Host.
	c.expect("POST /api/kbs/main/edits", addRule, 200, `"added":1`, "Authorization", "Bearer secret", "Origin", "http://kbase.example")
	c.expect("POST /api/kbs/main/edits", addRule, 401, "unauthorized", "Origin", "http://kbase.example")
	c.expect("GET /", "", 200, "<title>kbase")
}

func TestReadOnlyRefusesEveryEdit(t *testing.T) {
	c := newClient(t, Options{ReadOnly: true})
	asks := regexp.MustCompile(`/(entails|batch|closure|consistent|why|repair|search|lint|prose|fmt|test|equivalent|jobs/.*)$`)
	for _, r := range routes() {
		if r.method != "GET" && !asks.MatchString(r.path) {
			c.expect(r.method+" "+strings.NewReplacer("{", "", "}", "").Replace(r.path), "", 403, "read-only")
		}
	}
	if _, err := os.Stat(c.path); err == nil {
		t.Error("the file was made")
	}
}

func TestNamesAreNeverPaths(t *testing.T) {
	c, path := newClient(t, Options{}), filepath.Join(t.TempDir(), "file")
	kb := "/api/kbs/" + url.PathEscape(path)
	c.expect("POST "+kb+"/import?name="+url.QueryEscape(path), "a -> b", 200, `"added":1`)
	c.expect("GET "+kb+"/export", "", 200, "a -> b")
	c.expect("GET /..%2Fserver.go", "", 404, "not-found")
	if _, err := os.Stat(path); err == nil {
		t.Error("a name became a file")
	}
}

func TestMalformedRequests(t *testing.T) {
	c := newClient(t, Options{MaxBody: 100})
	c.expect("POST /api/kbs/main/import", strings.Repeat("a -> b\n", 15), 413, "100 bytes")
	c.expect("POST /api/kbs/main/edits", addRule+"{}", 400, "more follows")
	c.expect("POST /api/kbs/main/edits", `{"edits":3}`, 400, "edits cannot be a JSON number")
	c.expect("POST /api/kbs/main/edits", `{"edits":[{"op":"add"}]}`, 400, "a rule is text")
	c.expect("POST /api/kbs/main/edits?dryRun", addRule, 400, "belongs in the JSON body")
	c.expect("GET /api/kbs/main/rules?limit=-1", "", 400, "negative")
	c.expect("GET /api/kbs/main/rules?limt=1", "", 400, "unknown parameter")
	c.expect("GET /api/kbs/main/rules?timeout=soon", "", 400, "duration")
	c.expect("GET /api/kbs/main/edits", "", 405, "takes POST")
	c.expect("GET /api/kbs", "", 200, "[]")
}

// explode stores rules with 2⁴⁰ keys.
func (c client) explode() (request string) {
	var rules strings.Builder
	for i := range 40 {
		fmt.Fprintf(&rules, "a%d -> b%[1]d\nb%[1]d -> a%[1]d\n", i)
	}
	c.expect("POST /api/kbs/main/import", rules.String(), 200, `"added":80`)
	return "GET /api/kbs/main/keys"
}

func TestHeavyWorkIsLimitedAndCancelled(t *testing.T) {
	c := newClient(t, Options{MaxHeavy: 1})
	endless := c.explode()
	c.expect(endless+"?timeout=20ms", "", 504, "stopped after 20ms")

	location := c.expect(endless, "", 202, `"running":true`, "Prefer", "respond-async").Header.Get("Location")
	for state := (job{}); state.Stage == ""; {
		if state = decode[job](t, c.send("GET "+location+"?wait=20ms", "")); !state.Running {
			t.Fatalf("it ended without progress: %+v", state)
		}
	}
	c.expect("GET "+location+"/result", "", 409, "running")
	c.expect("GET /api/kbs/main/basis/gd?timeout=10ms", "", 503, "busy")
	c.expect("GET /api/kbs/main/export?basis=gd&timeout=10ms", "", 503, "busy")
	c.expect("GET /api/kbs/main/export", "", 200, "a0 -> b0")
	c.expect("POST /api/kbs/main/entails", `{"rule":"a0 -> b0"}`, 200, "true")
	c.expect("POST /api/kbs/main/edits", `{"edits":[{"op":"add-attribute","name":"c"}]}`, 200, `"revision":2`)
	c.expect("DELETE "+location, "", 200, `"running":false`)

	// A client that leaves gives its place back.
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	request, _ := http.NewRequestWithContext(ctx, "GET", c.url+strings.TrimPrefix(endless, "GET "), nil)
	if _, err := http.DefaultClient.Do(request); err == nil {
		t.Error("endless work ended")
	}
	c.expect("GET /api/kbs/main/basis/gd", "", 200, `"total":80`)

	location = c.expect(endless, "", 202, "", "Prefer", "respond-async, wait=0").Header.Get("Location")
	c.handler.Close()
	c.expect("GET "+location+"/result", "", 503, "stopping")
	c.expect(endless, "", 503, "stopping")
}

// Revision n adds a(n-1) -> a(n), so the closure of a0 tells the revision.
func TestAnswersFollowAnotherWriter(t *testing.T) {
	c := newClient(t, Options{})
	db, err := query.Open(c.path)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	const last = 40
	var acknowledged atomic.Int64
	add := func(n int64) {
		if _, err := db.KB("main").Add(t.Context(), fmt.Sprintf("a%d -> a%d", n-1, n)); err != nil {
			t.Error(err)
		}
		acknowledged.Store(n)
	}
	add(1)
	var clients sync.WaitGroup
	for range 4 {
		clients.Go(func() {
			for before := int64(0); before < last && !t.Failed(); {
				before = acknowledged.Load()
				closed := decode[query.Closure](t, c.expect("POST /api/kbs/main/closure", `{"set":"a0"}`, 200, ""))
				if closed.Revision < before || int64(len(closed.Set)) != closed.Revision+1 {
					t.Errorf("after revision %d: %+v", before, closed)
				}
			}
		})
	}
	for n := range int64(last - 1) {
		add(n + 2)
	}
	clients.Wait()
}

func TestPageIsSelfContained(t *testing.T) {
	c, elsewhere := newClient(t, Options{}), regexp.MustCompile(`https?://[^"\s]*`)
	fs.WalkDir(web.Files, ".", func(path string, entry fs.DirEntry, _ error) error {
		if entry.IsDir() {
			return nil
		}
		r := c.expect("GET /"+path, "", 200, "")
		if r.Header.Get("Content-Type") == "" || !strings.Contains(r.Header.Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%s comes with %v", path, r.Header)
		}
		for _, address := range elsewhere.FindAllString(r.text, -1) {
			if !strings.HasPrefix(address, "http://www.w3.org/") { // the namespaces of SVG and MathML
				t.Errorf("%s names %s", path, address)
			}
		}
		return nil
	})
}

func TestStalledUploadsHoldNoPlace(t *testing.T) {
	c := newClient(t, Options{MaxHeavy: 1, MaxBody: 4 << 20})
	c.expect("POST /api/kbs/main/edits", addRule, 200, "")
	allowed := c.handler.bodies.Load()
	comments := strings.Repeat("#"+strings.Repeat(".", 1022)+"\n", 3<<10)

	// The pipe returns from a write once the handler has read it all.
	body, sender := io.Pipe()
	answer, done := httptest.NewRecorder(), make(chan struct{})
	upload := httptest.NewRequest("POST", "http://localhost/api/kbs/main/import?format=rules", body)
	upload.RemoteAddr = "127.0.0.1:1"
	go func() {
		defer close(done)
		c.handler.ServeHTTP(answer, upload)
	}()
	io.WriteString(sender, comments+"b -> c\n")
	c.expect("GET /api/kbs/main/basis/gd", "", 200, `"total":1`)
	c.expect("POST /api/kbs/other/import", "a -> b", 200, `"added":1`)
	if left := c.handler.bodies.Load(); left != allowed-2<<20 {
		t.Errorf("%d of %d bytes are left for bodies", left, allowed)
	}
	sender.Close()
	<-done
	if answer.Code != 200 || c.handler.bodies.Load() != allowed {
		t.Errorf("the upload ended with %s, and left %d of %d bytes", answer.Body, c.handler.bodies.Load(), allowed)
	}

	c.handler.bodies.Store(0)
	c.expect("POST /api/kbs/main/import", comments[:1<<20+1<<10], 503, "busy")
}
