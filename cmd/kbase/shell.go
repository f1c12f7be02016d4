package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kbase/kbase/query"
)

func init() { register(groupOther, 20, shellCommand) }

const shellHelp = `  rain, cold -> ice?    ask whether a rule follows
  rain, cold?           print the closure of a set
  add rain -> wet       any command; one rule needs no quotes
  use NAME              turn to another knowledge base
  help [COMMAND]        list the commands, or explain one
  exit                  leave; so do quit and Ctrl-D`

func shellCommand(a *app) *cobra.Command {
	var c *cobra.Command
	c = a.bare(spec{
		use: "shell",
		about: `Run commands at a prompt, with the database kept in memory

` + shellHelp + `

Tab completes commands, flags and names. Ctrl-C stops the running command. Flags
given to the shell are the defaults of each command. The history is kept in
~/.kbase_history, or in the file that KBASE_HISTORY names.

Piped input is run line by line, and the exit status is 2 if any line failed.`,
		example:  "kbase shell\necho 'rain, cold -> ice?' | kbase --json shell",
		complete: cobra.NoFileCompletions,
	}, func(context.Context, []string) error {
		db, err := a.database()
		if err != nil {
			return err
		}
		releaseSignals()
		s := newShell(db, a.kb)
		s.opened = a.opened
		c.Flags().Visit(func(f *pflag.Flag) { s.defaults = append(s.defaults, "--"+f.Name+"="+f.Value.String()) })
		if isTerminal(os.Stdin) && a.terminal {
			return s.converse()
		}
		return s.follow(bufio.NewReader(os.Stdin))
	})
	return c
}

// A shell runs commands on one open database.
type shell struct {
	db       *query.DB
	opened   location
	kb       string
	defaults []string       // flags that go before those of each command
	commands *cobra.Command // to look commands and flags up in; never run
	app      *app           // of the running command
}

func newShell(db *query.DB, kb string) *shell {
	s := &shell{db: db, kb: kb, commands: newApp(nil, io.Discard, io.Discard).root(), app: new(app)}
	s.commands.InitDefaultHelpCmd()
	s.commands.InitDefaultCompletionCmd()
	return s
}

// call runs a command as a process of its own would, but on the warm database.
func (s *shell) call(ctx context.Context, in io.Reader, out, messages io.Writer, args ...string) int {
	// Cobra never lets go of a flag that has a completion, and so of its app.
	// Using one app again keeps that from piling up.
	*s.app = *newApp(in, out, messages)
	s.app.db, s.app.opened = s.db, s.opened
	return s.app.run(ctx, args)
}

func (s *shell) withDefaults(args []string) []string {
	return slices.Concat(s.defaults, []string{"--kb=" + s.kb}, args)
}

// follow runs each line of input. A command that reads input takes the next lines.
func (s *shell) follow(input *bufio.Reader) (failure error) {
	for number := 1; ; number++ {
		line, err := input.ReadString('\n')
		if err != nil && err != io.EOF {
			return err
		}
		if number == 1 {
			line = strings.TrimPrefix(line, "\ufeff")
		}
		failed, leave := s.execute(line, input)
		if failed {
			failure = errReported
		}
		if leave || err == io.EOF {
			return failure
		}
	}
}

// execute runs one line.
func (s *shell) execute(line string, in io.Reader) (failed, leave bool) {
	args, err := s.arguments(line)
	switch {
	case err != nil || len(args) == 0:
	case args[0] == "exit" || args[0] == "quit":
		return false, true
	case args[0] == "use" && len(args) == 2:
		s.kb = args[1]
		if _, err := s.db.KB(s.kb).Status(context.Background()); errors.Is(err, query.ErrNotFound) {
			fmt.Fprintf(os.Stderr, "%s does not exist yet; importing or adding creates it\n", name(s.kb))
		}
	case args[0] == "use":
		err = errors.New("use takes one name; `list` shows the knowledge bases")
	case s.find(args).Name() == "shell":
		err = errors.New("this is the shell already")
	default:
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
		defer stop()
		failed = s.call(ctx, in, os.Stdout, os.Stderr, s.withDefaults(args)...) > exitNo
		if len(args) == 1 && args[0] == "help" {
			fmt.Println("\nIn this shell:\n" + shellHelp)
		}
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "kbase:", err)
	}
	return failed || err != nil, false
}

// find returns the command that args name, or the root.
func (s *shell) find(args []string) *cobra.Command {
	c, _, _ := s.commands.Find(args)
	return c
}
