package server

// Who may call. A server without a token trusts whoever can reach it on loopback,
// and that includes the user's browser, whatever site it shows. Such a site can
// send requests across origins, which checkCaller refuses, or point a name of its
// own at 127.0.0.1 and so become the same origin, which checkHost refuses. A token
// needs neither defence, since a browser never sends it unasked. It is also the only
// defence behind a proxy, whose requests come from loopback whoever made them.

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

// checkHost guards every path of a server that has no token.
func (h *Handler) checkHost(r *http.Request) error {
	switch {
	case h.options.Token != "":
		return nil
	case !isLoopback(r.RemoteAddr):
		return refuse(codeForbidden, "this server has no token, so it serves its own machine alone")
	case !isLoopback(r.Host):
		return refuse(codeForbidden, "this server has no token, so it answers only as localhost or a loopback address, not as %q", r.Host)
	}
	return nil
}

// isLoopback reports whether a host, with or without a port, is surely this machine.
func isLoopback(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	address, err := netip.ParseAddr(name)
	return err == nil && address.IsLoopback() || strings.EqualFold(name, "localhost")
}

// checkCaller guards the API.
func (h *Handler) checkCaller(r *http.Request) error {
	if h.options.Token == "" {
		if !isSameOrigin(r) {
			return refuse(codeForbidden, "a page from another origin may not call this API; behind a proxy, start the server with a token")
		}
		return nil
	}
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	// Digests have one length, so the comparison does not give away the token's.
	got, want := sha256.Sum256([]byte(token)), sha256.Sum256([]byte(h.options.Token))
	if !strings.EqualFold(scheme, "Bearer") || subtle.ConstantTimeCompare(got[:], want[:]) == 0 {
		return refuse(codeUnauthorized, `this server needs its token, in the header "Authorization: Bearer TOKEN"`)
	}
	return nil
}

// isSameOrigin reports whether a request comes from our page, from the address
// bar, or from no browser. Reading is guarded like editing, since it can start
// heavy work.
func isSameOrigin(r *http.Request) bool {
	switch r.Header.Get("Sec-Fetch-Site") {
	case "", "none":
		origin := r.Header.Get("Origin")
		return origin == "" || strings.EqualFold(origin, "http://"+r.Host) || strings.EqualFold(origin, "https://"+r.Host)
	case "same-origin": // also behind a proxy that rewrites Host
		return true
	}
	return false
}
