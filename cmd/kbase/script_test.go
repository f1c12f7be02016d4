package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/kbase/kbase/internal/dev/oracle"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"kbase": main}) }

// TestScripts runs testdata/script. Beside testscript's own commands there are:
//
//	exits N PROGRAM ARG…   run a program, which must end with status N
//	shared NAME            set $FILE to a public data set, or skip the script
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			samples, err := filepath.Abs("../../testdata")
			env.Setenv("SAMPLES", samples)
			env.Values["t"] = env.T()
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				status := 0
				if exit, failed := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); failed {
					status = exit.ExitCode()
				}
				if strconv.Itoa(status) != args[0] {
					ts.Fatalf("exit status %d, want %s", status, args[0])
				}
			},
			"shared": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Setenv("FILE", oracle.SharedFile(ts.Value("t").(testing.TB), args[0]))
			},
		},
	})
}
