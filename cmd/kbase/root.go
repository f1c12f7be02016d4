package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kbase/kbase/internal/sourcecache"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/query"
)

// The groups of commands, in the order of the help.
const (
	groupStart   = "Start here:"
	groupAsk     = "Ask:"
	groupEdit    = "Edit:"
	groupDerive  = "Derive:"
	groupAnalyse = "Analyse and learn:"
	groupKeep    = "Keep the file:"
	groupOther   = "Other ways in:"
)

var groups = []string{groupStart, groupAsk, groupEdit, groupDerive, groupAnalyse, groupKeep, groupOther}

type registration struct {
	group string
	rank  int
	build func(*app) *cobra.Command
}

var registered []registration

// register adds commands to a group, where they are listed by rank and then as given.
func register(group string, rank int, commands ...func(*app) *cobra.Command) {
	for _, build := range commands {
		registered = append(registered, registration{group, rank, build})
	}
}

func init() { cobra.EnableCommandSorting = false }

// lightCommand returns what builds a question that scripts ask many times, or nil.
// Building all the commands takes longer than answering one of these.
func lightCommand(name string) func(*app) *cobra.Command {
	switch name {
	case "entails":
		return entailsCommand
	case "closure":
		return closureCommand
	case "consistent":
		return consistentCommand
	case "status":
		return statusCommand
	}
	return nil
}

// rootFor returns a tree that is ready to run args. If they name a light command, it has no other.
func (a *app) rootFor(args []string) (root *cobra.Command, light bool) {
	args = a.shield(args)
	if i := slices.IndexFunc(args, func(arg string) bool { return lightCommand(arg) != nil }); i >= 0 {
		root = a.emptyRoot()
		root.CompletionOptions.DisableDefaultCmd = true
		root.AddCommand(lightCommand(args[i])(a))
		found, _, _ := root.Find(args) // the word may be a flag's value, or another command's argument
		light = found != root
	}
	if !light {
		root = a.root()
	}
	root.SetArgs(args)
	return root, light
}

// root returns the tree of all commands.
func (a *app) root() *cobra.Command {
	root := a.emptyRoot()
	for _, title := range groups {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
	}
	root.SetHelpCommandGroupID(groupOther)
	root.SetCompletionCommandGroupID(groupOther)
	for _, r := range slices.SortedStableFunc(slices.Values(registered), func(x, y registration) int { return cmp.Compare(x.rank, y.rank) }) {
		c := r.build(a)
		c.GroupID = r.group
		root.AddCommand(c)
	}
	a.addCompletion(root)
	return root
}

func (a *app) emptyRoot() *cobra.Command {
	root := group(spec{
		use: "kbase",
		about: `kbase keeps rules and examples, and tells you what follows from them and why

A rule follows, is refuted by a known example, or is still open. kbase works on one
file, or with --source on a folder of text. It also finds the rules that hold in a
table. "kbase help syntax" shows how rules are written.

Exit status: 0 done or yes, 1 no, 2 error, 3 stopped by --timeout or a size limit.`,
		example: `kbase add 'rain -> wet' 'wet, cold -> ice'
kbase why 'rain, cold -> ice'
kbase --source theorems publish site
kbase --kb animals import animals.csv
kbase --kb animals basis gd`,
	})
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetIn(a.in)
	root.SetOut(a.out)
	root.SetErr(a.messages)
	root.SetFlagErrorFunc(func(c *cobra.Command, err error) error {
		if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() != "" {
			return usage(c, "%v (put -- before a name that starts with a dash)", err)
		}
		if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
			if wanted := wantedBy(invalid.GetFlag().Value); wanted != "" {
				return usage(c, "--%s takes %s, not %q", invalid.GetFlag().Name, wanted, invalid.GetValue())
			}
		}
		return usage(c, "%v", err)
	})
	a.globalFlags(root)
	return root
}

// wantedBy says what a flag of one of pflag's own types takes, since its errors quote
// the parser of the standard library.
func wantedBy(value pflag.Value) string {
	switch value.Type() {
	case "int", "int64", "int64Slice":
		return "a whole number"
	case "uint64":
		return "a whole number from 0 up"
	case "float64":
		return "a number such as 0.05"
	case "bool":
		return "true or false"
	case "duration":
		return "a time with its unit, such as 30s or 5m"
	}
	return ""
}

// A spec describes a command.
type spec struct {
	// use is the name and the arguments, from which their number is checked:
	// [OPTIONAL] and REPEATED… are understood, and a SET or RULE at the end may
	// come as several arguments.
	use      string
	about    string // one line, and after a blank line any more
	example  string
	complete cobra.CompletionFunc // of arguments; nil completes file names
}

func (s spec) command() *cobra.Command {
	short, _, _ := strings.Cut(s.about, "\n")
	return &cobra.Command{
		Use: s.use, Short: short, Long: strings.Replace(s.about, short, short+".", 1),
		Example:           "  " + strings.ReplaceAll(s.example, "\n", "\n  "),
		ValidArgsFunction: s.complete, SuggestionsMinimumDistance: 2,
	}
}

func usage(c *cobra.Command, format string, args ...any) error {
	return fmt.Errorf("%s\nSee `%s --help`", fmt.Sprintf(format, args...), c.CommandPath())
}

// group returns a command that only holds others.
func group(s spec, commands ...*cobra.Command) *cobra.Command {
	c := s.command()
	c.Args = cobra.ArbitraryArgs
	c.RunE = func(c *cobra.Command, args []string) error {
		var known []string
		for _, sub := range c.Commands() {
			known = append(known, sub.Name())
		}
		switch {
		case len(args) == 0 && !c.HasParent():
			return c.Help()
		case len(args) == 0:
			return usage(c, "%s needs one of: %s", c.Name(), strings.Join(known, ", "))
		case len(c.SuggestionsFor(args[0])) > 0:
			return usage(c, "unknown command %q; did you mean %s?", args[0], strings.Join(c.SuggestionsFor(args[0]), " or "))
		case c.HasParent():
			return usage(c, "unknown command %q; %s has: %s", args[0], c.Name(), strings.Join(known, ", "))
		}
		return usage(c, "unknown command %q", args[0])
	}
	c.AddCommand(commands...)
	return c
}

func checkArguments(c *cobra.Command, args []string) error {
	wanted := strings.Fields(c.Use)[1:]
	for i, word := range wanted {
		if i >= len(args) && word[0] != '[' {
			return usage(c, "%s is missing: %s %s", strings.TrimSuffix(word, "…"), c.CommandPath(), strings.Join(wanted, " "))
		}
		if bare := strings.Trim(word, "[]"); strings.HasSuffix(bare, "…") || bare == "SET" || bare == "RULE" {
			return nil
		}
	}
	if len(args) > len(wanted) {
		return usage(c, "unexpected argument %q", args[len(wanted)])
	}
	return nil
}

// bare returns a command that opens no database itself. Its context ends at --timeout.
func (a *app) bare(s spec, run func(ctx context.Context, args []string) error) *cobra.Command {
	c := s.command()
	c.Args = checkArguments
	c.RunE = func(c *cobra.Command, args []string) error {
		if err := a.flags.validate(); err != nil {
			return usage(c, "%v", err)
		}
		work.Claim(int64(a.memory))
		editWithoutEffect := c.Flags().Lookup("dry-run") != nil && !a.DryRun && !a.Effect
		if a.markdown && (a.json || editWithoutEffect) {
			return usage(c, "--markdown does not go with --json, and on an edit needs --dry-run or --effect")
		}
		ctx := sourcecache.Since(c.Context())
		if a.timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeoutCause(ctx, a.timeout, timedOut(a.timeout))
			defer cancel()
		}
		args, err := expandPatterns(s.use, a.unshield(args))
		if err != nil {
			return err
		}
		return run(ctx, args)
	}
	return c
}

// command returns a command on the knowledge base that the flags name; a.db is open.
func (a *app) command(s spec, run func(ctx context.Context, kb *query.KB, args []string) error) *cobra.Command {
	return a.bare(s, func(ctx context.Context, args []string) error {
		db, err := a.database()
		if err != nil {
			return err
		}
		kb := db.KB(a.kb)
		unquoteNames(ctx, kb, s.use, args)
		return run(ctx, kb, args)
	})
}
