package server

import (
	"cmp"
	"net/http"
	"path"
	"strings"

	"github.com/kbase/kbase/internal/web"
)

// pagePolicy lets the page load its own files and nothing else. It also makes the
// browser refuse innerHTML and its kin, so that no name can become markup.
const pagePolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

// pageTypes is fixed here because a system's own table may call scripts plain text.
var pageTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

// servePage serves the embedded files, which hold no data and so need no token.
func servePage(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), "index.html")
	content, err := web.Files.ReadFile(name)
	if err != nil || r.Method != http.MethodGet && r.Method != http.MethodHead {
		errorReply(refuse(codeNotFound, "there is no route %s %s; /openapi.json lists them", r.Method, r.URL.Path)).send(w)
		return
	}
	reply{status: http.StatusOK, body: content, mediaType: pageTypes[path.Ext(name)], header: http.Header{
		"Content-Security-Policy":      {pagePolicy},
		"Cross-Origin-Resource-Policy": {"same-origin"},
		"Referrer-Policy":              {"no-referrer"},
	}}.send(w)
}
