package main

// How a command that fails ends: its message, its advice and its exit status.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/query"
	"github.com/kbase/kbase/store"
)

// Exit statuses.
const (
	exitDone        = 0
	exitNo          = 1
	exitError       = 2
	exitStopped     = 3
	exitInterrupted = 130
)

// errNo ends a command that has answered no.
var errNo = errors.New("no")

// errReported ends a command that has printed its errors itself.
var errReported = errors.New("failed")

// errTerminated is the cause of a context that SIGTERM ended, and not Ctrl-C.
var errTerminated = fmt.Errorf("%w by SIGTERM", context.Canceled)

type timedOut time.Duration

func (t timedOut) Error() string {
	return fmt.Sprintf("stopped by --timeout after %v", time.Duration(t))
}
func (t timedOut) Unwrap() error { return context.DeadlineExceeded }

// interruption says which signal ended ctx.
func interruption(ctx context.Context) string {
	if errors.Is(context.Cause(ctx), errTerminated) {
		return "kbase: interrupted by SIGTERM"
	}
	return "kbase: interrupted by Ctrl-C"
}

// finish reports how c ended, and returns the exit status.
func (a *app) finish(ctx context.Context, c *cobra.Command, err error) int {
	_, named := errors.AsType[timedOut](err)
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, errNo):
		return exitNo
	case errors.Is(err, errReported):
		return exitError
	case ctx.Err() != nil:
		fmt.Fprintln(a.messages, interruption(ctx))
		return exitInterrupted
	case errors.Is(err, context.DeadlineExceeded) && !named && a.timeout > 0:
		err = timedOut(a.timeout)
	}
	fmt.Fprintf(a.messages, "kbase: %s\n", diagnostic.WordError(err, diagnostic.Flags))
	if a.annotations {
		for _, d := range diagnostic.Of(err) {
			a.sayDiagnostic(diagnostic.In(diagnostic.Flags, d), "")
		}
		a.out.Flush()
	}
	if advice := a.advice(c, err); advice != "" {
		fmt.Fprintln(a.messages, advice)
	}
	_, badInput := errors.AsType[*query.SyntaxError](err)
	if errors.Is(err, context.DeadlineExceeded) || errors.Is(err, work.ErrMemory) || errors.Is(err, query.ErrLimit) && !badInput {
		return exitStopped
	}
	return exitError
}

// advice returns the flag or command that deals with an error, if there is one.
func (a *app) advice(c *cobra.Command, err error) string {
	unknown, _ := errors.AsType[*query.UnknownError](err)
	raise := func(limit string) string {
		ways := a.waysToAskForLess(c, errors.Is(err, work.ErrMemory))
		if len(ways) == 0 {
			return "Raise " + limit + "."
		}
		return "Raise " + limit + ", or ask for less: " + strings.Join(ways, ", or ") + "."
	}
	switch {
	case errors.Is(err, work.ErrSystemMemory):
		return raise("the system's limit")
	case errors.Is(err, work.ErrMemory):
		return raise("--memory")
	case errors.Is(err, context.DeadlineExceeded) && len(a.waysToAskForLess(c, false)) > 0:
		return raise("--timeout")
	case errors.Is(err, query.ErrBusy):
		return "Try again, or wait longer with --wait."
	case errors.Is(err, query.ErrDamaged) && a.folder() != "":
		return "Only the cache is damaged. Remove the folder .kbase in the source, and it is made anew."
	case errors.Is(err, query.ErrDamaged) && !onlyCaches(err):
		return "Restore a backup, or save what can be read with `kbase salvage NEW-FILE`."
	case unknown != nil && unknown.What == "knowledge base":
		return "`kbase list` shows the knowledge bases, and --kb chooses one."
	}
	return ""
}

// stopsEarly is the annotation of a command whose search ends at --limit.
const stopsEarly = "stops early"

// searching marks a command whose --limit saves work, and does not just cut the output.
func searching(c *cobra.Command) *cobra.Command {
	c.Annotations = map[string]string{stopsEarly: "yes"}
	return c
}

// waysToAskForLess lists the flags of c that make its work smaller.
func (a *app) waysToAskForLess(c *cobra.Command, memory bool) (ways []string) {
	switch {
	case c.Annotations[stopsEarly] == "":
	case a.limit == 0:
		ways = append(ways, "--limit N stops at the first N")
	case a.limit > 1:
		ways = append(ways, "a lower --limit")
	}
	if c.Flags().Lookup("max-premise") != nil {
		ways = append(ways, "--max-premise N")
	}
	if c.Flags().Lookup("min-support") != nil {
		ways = append(ways, "on a context a higher --min-support")
	}
	if memory && c.Annotations[stopsEarly] != "" && c.Flags().Lookup("count") != nil && !(a.count && a.noCache) {
		ways = append(ways, "--count with --no-cache")
	}
	return ways
}

// onlyCaches reports whether all the damage that err lists is to cached artifacts.
func onlyCaches(err error) bool {
	switch err := err.(type) {
	case *store.CacheError:
		return true
	case interface{ Unwrap() []error }:
		return !slices.ContainsFunc(err.Unwrap(), func(part error) bool { return !onlyCaches(part) })
	case interface{ Unwrap() error }:
		return onlyCaches(err.Unwrap())
	}
	return false
}
