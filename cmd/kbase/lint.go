package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() { register(groupAnalyse, 50, lintCommand) }

func lintCommand(a *app) *cobra.Command {
	var fix bool
	var r request.Lint
	var c *cobra.Command
	c = a.bare(spec{
		use: "lint [FILE…]",
		about: `Find what the rules and examples say twice, each with its reason

It reports rules that follow from the others, and stated traits that follow from their
example's others; attributes that are equivalent, impossible, always true or unused;
and examples with the same known traits. The exit status is 1 if it finds anything.
A note that starts with "keep" exempts its line.

With files it needs no database. It then names file and line, and also reports
repeated lines, and any contradiction with its proof.

Two redundant rules or traits may each be the reason for the other. So --fix removes
as many as can go together, as one revision, and all that was known stays known.`,
		example: `kbase lint
kbase lint theorems.rules spaces.rules
kbase lint --fix`,
	}, func(ctx context.Context, args []string) error {
		for _, flag := range []string{"dry-run", "keep-consistent", "if-revision", "message"} {
			if !fix && c.Flags().Changed(flag) {
				return usage(c, "--%s needs --fix", flag)
			}
		}
		switch {
		case len(args) > 0 && fix:
			return errors.New("--fix edits a knowledge base, and not files\nRun `kbase sync FILE…` and then `kbase lint --fix`, which lists what to take out of the files")
		case len(args) > 0:
			return a.lintFiles(ctx, r, args)
		}
		db, err := a.database()
		if err != nil {
			return err
		}
		if fix {
			return a.fixLint(ctx, db.KB(a.kb))
		}
		found, err := db.KB(a.kb).Lint(ctx, a.options()...)
		if err != nil {
			return err
		}
		return a.printFindings(found, found)
	})
	c.Flags().BoolVar(&fix, "fix", false, "remove as many redundant rules and traits as can go together")
	c.Flags().IntVar(&a.limit, "limit", 0, "list at most `n` findings of each kind")
	c.Flags().StringVar(&r.Format, "format", "", "read the files in this `format`, whatever their content suggests")
	c.Flags().StringVar(&r.Encoding, "encoding", "", "the `name` of the files' encoding, such as windows-1251")
	return a.withEditing(c)
}

func (a *app) lintFiles(ctx context.Context, r request.Lint, paths []string) error {
	var files []query.File
	for _, path := range paths {
		file, done, err := a.open(path)
		if err != nil {
			return err
		}
		defer done()
		files = append(files, file)
	}
	linted, err := r.Run(ctx, files, a.options()...)
	for _, reading := range linted.Files {
		for _, warning := range reading.Warnings {
			a.warn("%s: %s", syntax.Plain(reading.File), warning)
		}
	}
	for _, warning := range linted.Warnings {
		a.warn("%s", warning)
	}
	if err != nil {
		return err
	}
	return a.printFindings(linted.Findings, linted)
}

// printFindings prints asJSON under --json, and answers no if there are any.
func (a *app) printFindings(f query.Findings, asJSON any) error {
	err := a.print(asJSON, func() {
		a.sayFindings(f)
		summary := counted(f.Total, "finding")
		if f.Total == 0 {
			summary = "Nothing found"
		}
		if f.Kept > 0 {
			summary += fmt.Sprintf(`, besides %d that a note says to keep`, f.Kept)
		}
		a.say("%s.", summary)
	})
	if f.Truncated {
		a.remark("Not all are listed; see --limit.")
	}
	if err == nil && f.Total > 0 {
		return errNo
	}
	return err
}

// sayFindings prints a line for each, which starts with its place as a compiler's would.
func (a *app) sayFindings(f query.Findings) {
	for i, d := range f.Diagnostics {
		a.say("%s", d)
		if i < len(f.Contradictions) && f.Contradictions[i].Why != nil {
			for line := range strings.Lines(f.Contradictions[i].Why.ProofText()) {
				a.out.WriteString("  " + line)
			}
		}
	}
}

// fixLint lists what is removed as lines that apply would take.
func (a *app) fixLint(ctx context.Context, kb *query.KB) error {
	removal, err := kb.RemoveRedundant(ctx, a.options()...)
	if err != nil {
		return err
	}
	if a.json {
		return a.printJSON(removal)
	}
	for _, r := range removal.Rules {
		a.say("- %s", annotated(r))
	}
	for _, t := range removal.Traits {
		a.say("- example %s: %v", name(t.Example), query.Literal{Attribute: t.Attribute, Not: !t.Has})
	}
	removal.Effect = nil // which would list the same again
	return a.report(removal.Change, nil)
}
