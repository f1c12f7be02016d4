package server

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"
)

func TestAJobIsFoundUnderAPrefix(t *testing.T) {
	c := newClient(t, Options{})
	c.expect("POST /api/kbs/a%2Fb/edits", addRule, 200, "")
	direct, _ := url.Parse(c.url)
	for name, handler := range map[string]http.Handler{"mounted": c.handler, "proxied": httputil.NewSingleHostReverseProxy(direct)} {
		s := httptest.NewServer(http.StripPrefix("/sub/path", handler))
		defer s.Close()
		front := client{T: t, url: s.URL}
		for _, route := range []string{"kbs", "kbs/a%2Fb/basis/gd"} {
			job, err := front.expect("GET /sub/path/api/"+route, "", 202, "", "Prefer", "respond-async, wait=0").Location()
			if err != nil || !strings.HasPrefix(job.Path, "/sub/path/api/jobs/") {
				t.Fatalf("%s, the job of %s is at %v: %v", name, route, job, err)
			}
			front.expect("GET "+job.Path+"/result?wait=1m", "", 200, "")
		}
	}
}

func TestHeadIsGetWithoutTheBody(t *testing.T) {
	c := newClient(t, Options{})
	c.expect("POST /api/kbs/main/edits", addRule, 200, "")
	for _, path := range []string{"/", "/openapi.json", "/api/kbs", "/api/kbs/main/export"} {
		if head, get := c.expect("HEAD "+path, "", 200, ""), c.send("GET "+path, ""); head.ContentLength != get.ContentLength {
			t.Errorf("%s has %d bytes, and HEAD says %d", path, get.ContentLength, head.ContentLength)
		}
	}
	if r := c.expect("HEAD /api/kbs/main/watch", "", 200, ""); r.Header.Get("X-Accel-Buffering") != "no" {
		t.Errorf("the stream comes with %v", r.Header)
	}
	c.expect("HEAD /api/kbs/main/edits", "", 405, "")
}

func TestABodyIsRequiredIfNoneIsRefused(t *testing.T) {
	d := readDescription(newClient(t, Options{}))
	for _, r := range routes() {
		if r.takesJSON() {
			_, err := r.decode(nil, nil)
			if required := d.at("paths", r.path, strings.ToLower(r.method), "requestBody")["required"]; required != (err != nil) {
				t.Errorf("%s: required is %v, and no body gives %v", r.id, required, err)
			}
		}
	}
}
