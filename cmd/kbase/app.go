package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/query"
)

// An app is one run of a command.
type app struct {
	flags
	in       io.Reader
	out      *bufio.Writer
	messages io.Writer
	terminal bool // out is one
	progress *progress

	db       *query.DB          // opened when first needed, unless it is set beforehand
	opened   location           // of db
	shielded map[string]bool    // arguments that were given a leading space
	warnings []query.Diagnostic // about arguments; they are printed already, and go into JSON too
	leftOut  int                // rules that --horn has kept out of the answer
}

func newApp(in io.Reader, out, messages io.Writer) *app {
	a := &app{in: in, terminal: isTerminal(out), progress: newProgress(messages), shielded: map[string]bool{}}
	a.out, a.messages = bufio.NewWriterSize(a.progress.before(out), 64<<10), a.progress.before(messages)
	return a
}

func isTerminal(stream any) bool {
	f, isFile := stream.(*os.File)
	return isFile && term.IsTerminal(int(f.Fd()))
}

// run executes a command line and returns its exit status.
func (a *app) run(ctx context.Context, args []string) int {
	root, _ := a.rootFor(args)
	return a.execute(ctx, root)
}

func (a *app) execute(ctx context.Context, root *cobra.Command) int {
	c, err := root.ExecuteContextC(diagnostic.WithDialect(ctx, diagnostic.Flags))
	a.progress.clear()
	if flushed := a.out.Flush(); err == nil || errors.Is(err, errNo) && flushed != nil {
		err = flushed
	}
	if a.leftOut > 0 && (err == nil || errors.Is(err, errNo)) {
		a.remark("# --horn left out %s with a choice between conclusions", fault.Counted(a.leftOut, "rule"))
	}
	return a.finish(ctx, c, err)
}

// shield keeps a rule that starts with a dash, such as "-> cold", from being
// taken for a flag, by putting a space before it.
func (a *app) shield(args []string) []string {
	shielded := make([]string, len(args))
	for i, arg := range args {
		name, _, _ := strings.Cut(arg, "=")
		if shielded[i] = arg; strings.HasPrefix(arg, "-") && strings.ContainsAny(name, " ,>") {
			shielded[i] = " " + arg
			a.shielded[shielded[i]] = true
		}
	}
	return shielded
}

func (a *app) unshield(args []string) []string {
	for i, arg := range args {
		if a.shielded[arg] {
			args[i] = arg[1:]
		}
	}
	return args
}

// database returns the database that the flags name.
func (a *app) database() (db *query.DB, err error) {
	if a.db == nil || a.opened != a.location() {
		a.db, err = a.openDatabase()
		a.opened = a.location()
	}
	return a.db, err
}

// A location is a database or a source.
type location struct{ path, folder string }

func (a *app) location() location { return location{a.path, a.folder()} }

func (a *app) openDatabase(options ...query.Option) (*query.DB, error) {
	options = append(options, query.Wait(a.wait))
	if a.folder() == "" {
		return query.Open(a.path, options...)
	}
	messages := a.messages // the database may outlive this run, in the shell
	warn := func(d query.Diagnostic) { fmt.Fprintln(messages, "warning:", diagnostic.In(diagnostic.Flags, d)) }
	return query.OpenSource(a.folder(), append(options, query.Threads(min(a.threads, 1024)), query.Memory(int64(a.memory)), query.OnDiagnostic(warn))...)
}

// open returns a file that an argument names; "-" is standard input.
func (a *app) open(path string) (file query.File, done func(), err error) {
	if path == "-" {
		return query.File{Name: "standard input", Content: a.in}, func() {}, nil
	}
	if info, err := os.Stat(path); err == nil && info.Mode()&os.ModeNamedPipe != 0 {
		content, done := openPipe(path)
		return query.File{Name: path, Content: content}, done, nil
	}
	f, err := os.Open(path)
	if err != nil {
		return file, nil, err
	}
	return query.File{Name: path, Content: f}, func() { f.Close() }, nil
}

// openAll is open for each of some paths.
func (a *app) openAll(paths []string) (files []query.File, done func(), err error) {
	var closers []func()
	done = func() {
		for _, close := range closers {
			close()
		}
	}
	for _, path := range paths {
		file, close, err := a.open(path)
		if err != nil {
			done()
			return nil, nil, err
		}
		files, closers = append(files, file), append(closers, close)
	}
	return files, done, nil
}

// openPipe opens a named pipe in the background. Opening waits for a writer, and only
// a wait inside Read can be ended by --timeout.
func openPipe(path string) (content io.Reader, done func()) {
	r, w := io.Pipe()
	go func() {
		f, err := os.Open(path)
		if err == nil {
			defer f.Close()
			_, err = io.Copy(w, f)
		}
		w.CloseWithError(err)
	}()
	return r, func() { r.Close() }
}
