package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/query"
	"github.com/kbase/kbase/server"
)

func init() { register(groupOther, 5, serveCommand) }

const (
	minTokenLength = 16
	transferTime   = 2 * time.Minute // for a request to arrive, and for its answer to leave
	shutdownTime   = 3 * time.Second // for requests under way
)

type serveResult struct {
	URL string `json:"url"`
}

func serveCommand(a *app) *cobra.Command {
	var listen string
	var options server.Options
	var maxBody size
	c := spec{
		use: "serve",
		about: `Serve a page and a JSON API for the database

It prints its URL, and runs until it is interrupted. /openapi.json describes the API.
Other commands keep working on the file, and the server sees their edits.

An address that is not loopback needs a token. Give one behind a proxy too, or the server
is open to all who reach that. Here --timeout limits each request (default 10m), and --kb
is what the page opens first.`,
		example:  "kbase serve\nkbase serve --read-only --listen localhost:0\nKBASE_TOKEN=$(cat token.txt) kbase serve --listen :8440",
		complete: cobra.NoFileCompletions,
	}.command()
	c.Args = checkArguments
	c.RunE = func(c *cobra.Command, _ []string) error {
		options.Token = cmp.Or(options.Token, os.Getenv("KBASE_TOKEN"))
		options.KB, options.MaxBody, options.Timeout = a.kb, int64(maxBody), cmp.Or(a.timeout, 10*time.Minute)
		address, err := listenAddress(listen, options.Token)
		if options.MaxHeavy < 1 {
			err = errors.New("--max-heavy must be at least 1")
		}
		if err = cmp.Or(a.flags.validate(), err); err != nil {
			return usage(c, "%v", err)
		}
		work.Claim(int64(a.memory))
		return a.serve(c.Context(), address, options)
	}
	f := c.Flags()
	f.SortFlags = false
	f.StringVar(&listen, "listen", "127.0.0.1:8440", "the `address` to listen on; port 0 picks a free one")
	f.StringVar(&options.Token, "token", "", "the `secret` that clients must send; or, out of other users' sight, set KBASE_TOKEN")
	f.BoolVar(&options.ReadOnly, "read-only", false, "refuse edits, and never write to the file")
	f.Var(&maxBody, "max-body", "refuse a file or batch over this `size` (default 256M)")
	f.IntVar(&options.MaxHeavy, "max-heavy", 4, "do at most `n` pieces of heavy work at once")
	return c
}

// listenAddress returns the address to listen on, if the token is enough for it.
// It looks up no name, so what it checks is what will be bound.
func listenAddress(listen, token string) (string, error) {
	host, port, err := net.SplitHostPort(listen)
	if err != nil {
		return "", fmt.Errorf("--listen needs a host and a port, such as 127.0.0.1:8440, not %q", listen)
	}
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1"
	}
	switch {
	case strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }):
		return "", errors.New("the token goes in a header, so it must be ASCII without spaces")
	case !net.ParseIP(host).IsLoopback() && len(token) < minTokenLength:
		return "", fmt.Errorf("other machines could reach %s, so it needs a token of at least %d characters: set KBASE_TOKEN or --token", listen, minTokenLength)
	}
	return net.JoinHostPort(host, port), nil
}

// serve runs until ctx ends, and then lets short requests finish.
func (a *app) serve(ctx context.Context, address string, options server.Options) error {
	db, err := a.openDatabase(append(a.resources(), when(a.RequireConsistent, query.RequireConsistent()), when(options.ReadOnly, query.ReadOnly()))...)
	if err != nil {
		return err
	}
	defer db.Close()
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --listen", err)
	}
	defer listener.Close()

	bound := *listener.Addr().(*net.TCPAddr)
	if bound.IP.IsUnspecified() {
		bound.IP = net.IPv4(127, 0, 0, 1)
	}
	url := "http://" + bound.String()
	if err := cmp.Or(a.print(serveResult{url}, func() { a.say("%s", url) }), a.out.Flush()); err != nil {
		return err
	}
	if a.terminal {
		fmt.Fprintf(a.messages, "Serving %s. Open that address in a browser; Ctrl-C stops.\n", cmp.Or(a.folder(), a.path))
	}

	// With a small base in memory, the collector would run every few hundred requests.
	ballast := make([]byte, 16<<20)
	defer runtime.KeepAlive(ballast)

	handler := server.New(db, options)
	defer handler.Close()
	s := &http.Server{
		Handler: handler, ErrorLog: log.New(a.messages, "kbase: ", 0), MaxHeaderBytes: 64 << 10,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: transferTime, WriteTimeout: options.Timeout + 2*transferTime,
	}
	failed := make(chan error, 1)
	go func() { failed <- s.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	handler.Close()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTime)
	defer cancel()
	if s.Shutdown(ctx) != nil {
		return s.Close()
	}
	return nil
}
