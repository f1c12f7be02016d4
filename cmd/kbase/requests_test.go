package main

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// runIn returns a function that runs commands on a database of its own.
func runIn(t *testing.T) func(input string, args ...string) (status int, output string) {
	path := filepath.Join(t.TempDir(), "test.db")
	return func(input string, args ...string) (int, string) {
		var out bytes.Buffer
		status := newApp(strings.NewReader(input), &out, &out).run(t.Context(), append(args, "--db", path, "--kb", "main"))
		return status, out.String()
	}
}

func TestADryRunOnALongChainSaysLittle(t *testing.T) {
	run := runIn(t)
	var rules, removals strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&rules, "a%d -> a%d\n", i, i+1)
		fmt.Fprintf(&removals, "- a%d -> a%d\n", i, i+1)
	}
	run(rules.String(), "import", "-")
	status, output := run(removals.String(), "apply", "--dry-run", "-")
	if status != exitDone || len(output) > 100<<10 || !strings.Contains(output, "  a9 -> a10\n") {
		t.Errorf("status %d and %d bytes: %.300s", status, len(output), output)
	}
}

func TestASearchMustBeText(t *testing.T) {
	run := runIn(t)
	run("", "add", "a -> b")
	if status, output := run("", "rules", "--search", "caf\xe9"); status != exitError || !strings.Contains(output, "UTF-8") {
		t.Errorf("status %d: %s", status, output)
	}
}

func TestAnInterruptedCommandNamesTheSignal(t *testing.T) {
	for signal, cause := range map[string]error{"Ctrl-C": nil, "SIGTERM": errTerminated} {
		ctx, cancel := context.WithCancelCause(t.Context())
		cancel(cause)
		var out bytes.Buffer
		status := newApp(nil, &out, &out).run(ctx, []string{"add", "a -> b", "--timeout", "1h", "--db", filepath.Join(t.TempDir(), "test.db")})
		if status != exitInterrupted || out.String() != "kbase: interrupted by "+signal+"\n" {
			t.Errorf("%s: status %d: %s", signal, status, &out)
		}
	}
}
