package browsertest

// What happens beside the page: a slow or failing network, and the command.

import (
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
)

// A wire stands between the browser and the server.
type wire struct {
	next http.Handler

	// meddle, if set, gets each request but the stream's. It calls serve to have the server
	// do the work, and the reply goes out when it returns. Without that call a proxy's error
	// page does.
	meddle atomic.Pointer[func(r *http.Request, serve func())]
}

func (w *wire) ServeHTTP(out http.ResponseWriter, r *http.Request) {
	meddle := w.meddle.Load()
	if meddle == nil || strings.HasSuffix(r.URL.Path, "/watch") {
		w.next.ServeHTTP(out, r)
		return
	}
	reply, served := httptest.NewRecorder(), false
	(*meddle)(r, func() {
		served = true
		w.next.ServeHTTP(reply, r)
	})
	if !served {
		out.WriteHeader(http.StatusBadGateway)
		fmt.Fprint(out, "<html><body>Bad Gateway</body></html>")
		return
	}
	maps.Copy(out.Header(), reply.Header())
	out.WriteHeader(reply.Code)
	out.Write(reply.Body.Bytes())
}

func (b tab) meddle(f func(r *http.Request, serve func())) { b.wire.meddle.Store(&f) }

// hold keeps back the replies of the routes that end so, until release is called. It
// returns a tab that does not wait for them.
func (b tab) hold(route string) (hasty tab, release func()) {
	b.wait("settled()")
	released := make(chan struct{})
	b.meddle(func(r *http.Request, serve func()) {
		if serve(); strings.HasSuffix(r.URL.Path, route) {
			<-released
		}
	})
	release = sync.OnceFunc(func() { close(released) })
	b.Cleanup(release)
	b.hasty = true
	return b, release
}

// builtCommand returns the path of kbase, which the first call builds.
var builtCommand func() (string, error)

func prepareCommand() (remove func()) {
	dir, err := os.MkdirTemp("", "kbase")
	if err != nil {
		panic(err)
	}
	builtCommand = sync.OnceValues(func() (string, error) {
		path := filepath.Join(dir, "kbase")
		if out, err := exec.Command("go", "build", "-C", "../..", "-o", path, "./cmd/kbase").CombinedOutput(); err != nil {
			return "", fmt.Errorf("%w: %s", err, out)
		}
		return path, nil
	})
	return func() { os.RemoveAll(dir) }
}

// command runs kbase on the tab's database.
func (b tab) command(args ...string) {
	b.Helper()
	path, err := builtCommand()
	if err != nil {
		b.Fatal(err)
	}
	if out, err := exec.Command(path, append([]string{"--db", b.path}, args...)...).CombinedOutput(); err != nil {
		b.Fatalf("kbase %q: %v\n%s", args, err, out)
	}
}
