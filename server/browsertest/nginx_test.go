package browsertest

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/kbase/kbase/server"
)

// nginx starts Debian's nginx on loopback, with locations that pass to the tab's server, and returns its port.
func (b tab) nginx(locations string) (port int) {
	program, err := exec.LookPath("nginx")
	if err != nil {
		if program, err = exec.LookPath("/usr/sbin/nginx"); err != nil {
			b.Skip("nginx is not installed")
		}
	}
	free, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		b.Fatal(err)
	}
	address := free.Addr().(*net.TCPAddr)
	free.Close()
	var temporary strings.Builder
	for _, kind := range []string{"client_body", "proxy", "fastcgi", "uwsgi", "scgi"} {
		fmt.Fprintf(&temporary, "%s_temp_path %[1]s;\n", kind)
	}
	config := b.file("nginx.conf", fmt.Sprintf("daemon off; master_process off; pid nginx.pid; events {}\nhttp { access_log off; %s server { listen %s; %s } }",
		&temporary, address, strings.ReplaceAll(locations, "http://127.0.0.1:8440", b.url)))
	process := exec.Command(program, "-p", filepath.Dir(config), "-c", config, "-e", "error.log")
	process.Stderr = os.Stderr
	if err := process.Start(); err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() {
		process.Process.Signal(syscall.SIGTERM)
		process.Wait()
	})
	for start := time.Now(); time.Since(start) < 20*time.Second; time.Sleep(10 * time.Millisecond) {
		if connection, err := net.Dial("tcp", address.String()); err == nil {
			connection.Close()
			return address.Port
		}
	}
	b.Fatal("nginx does not listen")
	return 0
}

func TestBehindNginx(t *testing.T) {
	const token = "sixteen-characters"
	b := newTab(t, server.Options{Token: token})
	b.store("main", weather)
	documented := regexp.MustCompile("(?s)```nginx\n(.*?)```").FindStringSubmatch(b.read("../../docs/server.md"))[1]
	port := b.nginx(documented + "location /bare/ { proxy_pass http://127.0.0.1:8440/; }")

	for _, prefix := range []string{"/kbase", "/bare"} {
		api := fmt.Sprintf("http://127.0.0.1:%d%s/api/", port, prefix)
		get := func(address, prefer string) *http.Response {
			request, _ := http.NewRequestWithContext(t.Context(), "GET", address, nil)
			request.Header = http.Header{"Authorization": {"Bearer " + token}, "Prefer": {prefer}}
			answer, err := (&http.Client{Timeout: 10 * time.Second}).Do(request)
			if err != nil {
				t.Fatal(err)
			}
			t.Cleanup(func() { answer.Body.Close() })
			return answer
		}
		if _, err := get(api+"kbs/main/watch", "").Body.Read(make([]byte, 1)); err != nil {
			t.Errorf("under %s no event comes: %v", prefix, err)
		}
		job, err := get(api+"kbs/main/basis/gd", "respond-async, wait=0").Location()
		if err != nil || get(job.String(), "").StatusCode != http.StatusOK {
			t.Errorf("under %s the job is not at %v: %v", prefix, job, err)
		}
	}

	// Each window would hold one of the browser's six connections, if it kept its stream.
	b.url = fmt.Sprintf("http://%s:%d/bare", plainHost, port)
	b.open("/main/rules")
	b.click("Token")
	b.press(token + "\r")
	b.sees("freezing")
	b.wait(`(window.others = Array.from({ length: 5 }, () => open(location.href, "", "popup"))).every(Boolean)`)
	b.wait(`others.every((other) => !other.document.hidden && other.document.body?.innerText.includes("freezing"))`)
	b.click("A new rule")
	b.press("snow -> cold\r")
	b.sees("Added snow -> cold.")
	b.command("add", "hail -> ice")
	b.wait(`[window, ...others].every(({ document }) => document.body.innerText.includes("hail"))`)
	b.wait(`others.forEach((other) => other.close()), true`)

	b.drop("large.rules", strings.Repeat("a -> b\n", 160_000))
	b.sees("A proxy in front of kbase refuses a file this large")
}
