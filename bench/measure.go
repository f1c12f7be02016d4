package main

// Timing whole processes and functions.

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A command is a process to time.
type command struct {
	args      []string
	dir       string        // where it runs, if it leaves files behind
	stdin     string        // a file, if any
	before    func()        // run ahead of each run, untimed
	timeout   time.Duration // ten minutes if 0
	allowed   []int         // exit statuses, besides 0, that are no failure
	leastRuns int           // however long they take
}

// run returns the command of a program and its arguments.
func run(args ...string) command { return command{args: args} }

// A result is one run of a command.
type result struct {
	time           time.Duration
	cpu            time.Duration // in the program and in the system, on all cores
	peak           size          // resident, mapped files included
	stdout, stderr string
	timedOut       bool
}

// answer returns the first word of the output.
func (r result) answer() string { return append(strings.Fields(r.stdout), "")[0] }

// count returns the number with which the output begins.
func (r result) count() int { return must(strconv.Atoi(r.answer())) }

// then returns the figures of r and a later command together, with the later output.
func (r result) then(later result) result {
	later.time, later.cpu, later.peak = r.time+later.time, r.cpu+later.cpu, max(r.peak, later.peak)
	return later
}

// uncached returns a command as a user first runs it: with the default flags, so on all
// cores and with the cost of filling the cache, which is emptied before each run.
func (b *bench) uncached(db string, args ...string) command {
	c := b.kbase(db, args...)
	c.before = func() { b.kbase(db, "cache", "clear").once() }
	return c
}

func (b *bench) firstAnswer(db string, args ...string) result {
	return b.measure(b.uncached(db, args...))
}

// patience is the time after which a measurement is not repeated.
const patience = 2 * time.Second

// measure runs c several times and returns the run of median time.
func (b *bench) measure(c command) result {
	var results []result
	for start := time.Now(); len(results) < min(max(c.leastRuns, 1), b.runs) || len(results) < b.runs && time.Since(start) < patience; {
		results = append(results, c.once())
	}
	slices.SortFunc(results, func(r, s result) int { return cmp.Compare(r.time, s.time) })
	return results[(len(results)-1)/2]
}

// timeOf returns the median time of several calls of f, in this process.
func (b *bench) timeOf(f func()) time.Duration {
	var times []time.Duration
	for start := time.Now(); len(times) == 0 || len(times) < b.runs && time.Since(start) < patience; {
		began := time.Now()
		f()
		times = append(times, time.Since(began))
	}
	return median(times)
}

func median[T cmp.Ordered](values []T) T {
	return slices.Sorted(slices.Values(values))[(len(values)-1)/2]
}

// launcherVariable holds a timeout, and makes this program a launcher. Linux counts
// a parent's memory in the peak of its child, so a fresh process starts each one.
const launcherVariable = "KBASE_BENCH_LAUNCH"

// once runs c, and fails if it does.
func (c command) once() (r result) {
	if c.before != nil {
		c.before()
	}
	var stdout, stderr bytes.Buffer
	launcher := exec.Command(must(os.Executable()), c.args...)
	launcher.Env = append(os.Environ(), launcherVariable+"="+cmp.Or(c.timeout, 10*time.Minute).String())
	launcher.Dir, launcher.Stdout, launcher.Stderr = c.dir, &stdout, &stderr
	if c.stdin != "" {
		f := must(os.Open(c.stdin))
		defer f.Close()
		launcher.Stdin = f
	}
	if err := launcher.Run(); err != nil {
		fail("%s: %v: %s", c.args[0], err, &stderr)
	}
	var status int
	last := bytes.LastIndexByte(stderr.Bytes(), '\n')
	r.stdout, r.stderr = stdout.String(), stderr.String()[:last]
	must(fmt.Sscan(stderr.String()[last+1:], &r.time, &r.cpu, &r.peak, &status, &r.timedOut))
	failed := !r.timedOut && status != 0 && !slices.Contains(c.allowed, status)
	if failed || r.timedOut && c.timeout == 0 {
		fail("%s: exit status %d after %v: %s", strings.Join(c.args, " "), status, r.time, r.stderr)
	}
	return r
}

// launch runs args and adds its figures to standard error as a last line.
func launch(args []string) {
	timeout, _ := time.ParseDuration(os.Getenv(launcherVariable))
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	os.Unsetenv(launcherVariable)
	child := exec.CommandContext(ctx, args[0], args[1:]...)
	child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
	start := time.Now()
	if err := child.Run(); child.ProcessState == nil {
		fmt.Fprint(os.Stderr, err)
		os.Exit(1)
	}
	state := child.ProcessState
	fmt.Fprintf(os.Stderr, "\n%d %d %d %d %t", time.Since(start), state.UserTime()+state.SystemTime(), peakMemory(state), state.ExitCode(), ctx.Err() != nil)
}
