package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// A terminal is the user's end of a pseudo-terminal.
type terminal struct {
	*os.File
	t      *testing.T
	unread []byte
}

// startShell runs kbase's shell at a terminal, in dir.
func startShell(t *testing.T, dir string) (*terminal, *exec.Cmd) {
	return startAtTerminal(t, dir, "kbase", "--db", "test.db", "--kb", "main", "shell")
}

func startAtTerminal(t *testing.T, dir, program string, args ...string) (*terminal, *exec.Cmd) {
	user, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	t.Cleanup(func() { user.Close() })
	var number int
	raw, _ := user.SyscallConn()
	raw.Control(func(fd uintptr) {
		unix.IoctlSetPointerInt(int(fd), unix.TIOCSPTLCK, 0)
		unix.IoctlSetWinsize(int(fd), unix.TIOCSWINSZ, &unix.Winsize{Row: 24, Col: 200})
		number, _ = unix.IoctlGetInt(int(fd), unix.TIOCGPTN)
	})
	tty, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer tty.Close()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "TERM=xterm", "KBASE_HISTORY=history")
	cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = tty, tty, tty, &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	user.SetDeadline(time.Now().Add(15 * time.Second))
	return &terminal{File: user, t: t}, cmd
}

// expect types keys, and reads up to each of the texts in turn.
func (u *terminal) expect(keys string, texts ...string) {
	u.t.Helper()
	u.WriteString(keys)
	for _, text := range texts {
		for buffer := make([]byte, 4096); !bytes.Contains(u.unread, []byte(text)); {
			n, err := u.Read(buffer)
			if u.unread = append(u.unread, buffer[:n]...); err != nil {
				u.t.Fatalf("after %q, no %q in %q: %v", keys, text, u.unread, err)
			}
		}
		_, u.unread, _ = bytes.Cut(u.unread, []byte(text))
	}
}

// awaitLineMode waits until the editor has let go of the terminal, before which
// Ctrl-D would not end the input.
func (u *terminal) awaitLineMode() {
	raw, _ := u.SyscallConn()
	for editing := true; editing; time.Sleep(time.Millisecond) {
		editing = false
		raw.Control(func(fd uintptr) {
			mode, err := unix.IoctlGetTermios(int(fd), unix.TCGETS)
			editing = err == nil && mode.Lflag&unix.ICANON == 0
		})
	}
}

func TestShellAtTerminal(t *testing.T) {
	dir, pairs := t.TempDir(), ""
	for i := range 60 { // 2⁶⁰ keys
		pairs += fmt.Sprintf("a%d -> b%[1]d\nb%[1]d -> a%[1]d\n", i)
	}
	if err := os.WriteFile(dir+"/pairs.rules", []byte(pairs), 0o644); err != nil {
		t.Fatal(err)
	}
	u, cmd := startShell(t, dir)
	u.expect("", "main> ")
	u.expect("add rain -> wet\r", "1 rule added", "main> ")
	u.expect("half a line", "line")
	u.expect("\x03", "^C", "main> ")
	u.expect("rai\t -> we\t?\r", "\nyes", "main> ")
	u.expect("use pairs\r", "does not exist yet", "pairs> ")
	u.expect("import pai\t\r", "120 rules added", "pairs> ")
	u.expect("keys --count\r", "\r\n", " keys, ")
	u.expect("\x03", "interrupted", "pairs> ")
	u.expect("import -\r", "\r\n")
	u.awaitLineMode()
	u.expect("x -> y\n\x04", "1 rule added", "pairs> ")
	u.expect("exit\r")
	if err := cmd.Wait(); err != nil {
		t.Fatal(err)
	}

	u, cmd = startShell(t, dir)
	u.expect("", "main> ")
	u.expect(strings.Repeat("\x10", 6)+"\r", "rain -> wet?", "\nyes", "main> ")
	u.expect("exit\r")
	if err := cmd.Wait(); err != nil {
		t.Fatal(err)
	}
}
