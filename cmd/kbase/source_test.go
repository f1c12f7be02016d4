package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

// A sourceDir is a source on which processes of kbase work.
type sourceDir struct {
	*testing.T
	dir string
}

func (s sourceDir) write(name, text string) {
	if err := os.WriteFile(filepath.Join(s.dir, name), []byte(text), 0o666); err != nil {
		s.Fatal(err)
	}
}

func (s sourceDir) command(args ...string) *exec.Cmd {
	return exec.CommandContext(s.Context(), "kbase", append([]string{"--source", s.dir}, args...)...)
}

func (s sourceDir) output(args ...string) string {
	s.Helper()
	out, err := s.command(args...).CombinedOutput()
	if err != nil {
		s.Fatalf("%v: %v: %s", args, err, out)
	}
	return strings.TrimSpace(string(out))
}

func TestRacingProcessesLoseNoLine(t *testing.T) {
	const writers, each = 3, 5
	s := sourceDir{t, t.TempDir()}
	s.write("a.rules", "a -> b\n")
	var group sync.WaitGroup
	for w := range writers {
		group.Go(func() {
			for i := 0; i < each; {
				out, err := s.command("add", "--file", "a.rules", fmt.Sprintf("a -> w%d_%d", w, i)).CombinedOutput()
				if err == nil {
					i++
				} else if !strings.Contains(string(out), "changed by another program") {
					t.Errorf("%v: %s", err, out)
					return
				}
			}
		})
	}
	for i := range each { // meanwhile, a person saves another file
		s.write("b.rules", fmt.Sprintf("b -> c%d\n", i))
		s.output("entails", fmt.Sprintf("a -> c%d", i))
	}
	group.Wait()
	if got := s.output("rules", "--count"); got != fmt.Sprint(2+writers*each) {
		t.Errorf("got %s rules", got)
	}
}

func TestKilledRenameIsWholeOrAbsent(t *testing.T) {
	const files = 40
	s := sourceDir{t, t.TempDir()}
	for i := range files {
		s.write(fmt.Sprintf("%02d.rules", i), fmt.Sprintf("x -> y%d\n", i))
	}
	has := func(name, text string) bool {
		content, err := os.ReadFile(filepath.Join(s.dir, name))
		return err == nil && strings.HasPrefix(string(content), text)
	}
	from, to := "x", "z"
	for _, last := range []string{".kbase-3.tmp", "00.rules", "20.rules", "39.rules"} {
		rename, ended := s.command("attribute", "rename", from, to), make(chan error, 1)
		if err := rename.Start(); err != nil {
			t.Fatal(err)
		}
		go func() { ended <- rename.Wait() }()
		for len(ended) == 0 && !has(last, to) {
			runtime.Gosched()
		}
		rename.Process.Kill()
		<-ended
		if got := s.output("attribute", "list", "--count"); got != fmt.Sprint(files+1) {
			t.Fatalf("killed at %s, the source has %s attributes", last, got)
		}
		if left, _ := os.ReadDir(s.dir); len(left) != files+1 {
			t.Fatalf("killed at %s, the folder has %d entries", last, len(left))
		}
		if has("00.rules", to) {
			from, to = to, from
		}
	}
}

func TestWatchFollowsGit(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is missing")
	}
	s := sourceDir{t, t.TempDir()}
	git := func(args ...string) string {
		c := exec.Command("git", append([]string{"-C", s.dir, "-c", "user.name=test", "-c", "user.email=test@example.com"}, args...)...)
		c.Env = append(os.Environ(), "GIT_CONFIG_GLOBAL="+os.DevNull)
		out, _ := c.CombinedOutput()
		return string(out)
	}
	commit := func(text string) {
		s.write("a.rules", text)
		git("add", ".")
		git("commit", "-m", text)
	}
	git("init", "-b", "one")
	commit("a -> b\n")
	git("switch", "-c", "two")
	commit("a -> c\n")
	git("switch", "one")
	commit("a -> d\n")

	watch := s.command("watch", "--timeout", "1m")
	out, _ := watch.StdoutPipe()
	watch.Stderr = watch.Stdout
	if err := watch.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { watch.Wait() })
	lines := bufio.NewScanner(out)
	await := func(part string) {
		for lines.Scan() {
			if strings.Contains(lines.Text(), part) {
				return
			}
		}
		t.Fatalf("watch never printed %q", part)
	}
	await("1")
	git("switch", "two")
	await("2")
	s.output("entails", "a -> c")
	if status := git("status", "--porcelain"); status != "" {
		t.Errorf("git sees the cache: %s", status)
	}
	git("merge", "one")
	await("conflict marker")
	if s.command("add", "a -> e").Run() == nil {
		t.Error("an edit went through a conflict")
	}
}

func TestReadOnlyFolderCanBeAsked(t *testing.T) {
	s := sourceDir{t, t.TempDir()}
	s.write("a.rules", "a -> b\n")
	os.Chmod(s.dir, 0o555)
	defer os.Chmod(s.dir, 0o755)
	if os.WriteFile(filepath.Join(s.dir, "probe"), nil, 0o666) == nil { // as root, or on Windows
		s.write(".kbase", "a file where the cache would go")
	}
	s.output("entails", "a -> b")
	if out, _ := s.command("add", "b -> c").CombinedOutput(); !strings.Contains(string(out), "read-only") {
		t.Errorf("got %s", out)
	}
}
