package main

import (
	"os/exec"
	"testing"
)

// Each line is typed into the real shell, and its output shows what the tab made of it.
func TestCompletionInRealShells(t *testing.T) {
	for shell, start := range map[string]struct {
		args  []string
		setup string
	}{
		"bash": {[]string{"--norc"}, `source <(kbase completion bash)`},
		"zsh":  {[]string{"-f"}, `autoload compinit; compinit -D -u; source <(kbase completion zsh)`},
		"fish": {[]string{"--no-config", "--private"}, `kbase completion fish | source`},
	} {
		t.Run(shell, func(t *testing.T) {
			if _, err := exec.LookPath(shell); err != nil {
				t.Skip(shell, "is not on PATH")
			}
			t.Parallel()
			dir := t.TempDir()
			user, cmd := startAtTerminal(t, dir, "env", append([]string{"HOME=" + dir, "KBASE_DB=test.db", shell}, start.args...)...)
			user.expect(start.setup+`; kbase add 'rain -> wet' '"black ice" -> cold' 'blue -> "dusk'"'"'s end"'`+"\r", "revision 1")
			for _, step := range []struct{ typed, want string }{
				{"kbase --json why 'rain -> w\t", `"conclusion":["wet"]`},
				{"kbase --json why \"rain -> w\t", `"conclusion":["wet"]`},
				{"kbase --json closure bla\t", `["black ice","cold"]`},
				{"kbase --json closure 'rain, bl\ta\t", `["rain","wet","black ice","cold"]`},
				{"kbase --json closure 'rain, bla\t", `["rain","wet","black ice","cold"]`},
				{"kbase --json closure \"rain, bla\t", `["rain","wet","black ice","cold"]`},
				{"kbase --json closure 'rain, \"black i\t", `["rain","wet","black ice","cold"]`},
				{"kbase --json closure 'rain, du\t", `["rain","wet","dusk's end"]`},
				{"kbase --json models count --with=bla\t", `"count":"9"`},
				{"kbase add 'cold -> blue' '-> ra\t", "revision 2: 2 rules added\r"},
			} {
				user.expect(step.typed+"\r", step.want)
			}
			user.expect("exit\r")
			cmd.Wait()
		})
	}
}
