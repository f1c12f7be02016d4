package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/lint"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() { register(groupAnalyse, 50, lintCommand) }

func lintCommand(a *app) *cobra.Command {
	var fix bool
	var r request.Lint
	var kinds request.Kinds
	var against string
	var c *cobra.Command
	c = a.bare(spec{
		use: "lint [PATH…]",
		about: `Find what the rules and examples say twice, each with its reason

It reports rules that follow from the others, and stated traits that follow from their
example's others; attributes that are equivalent, impossible, always true or unused;
and examples with the same known traits. The exit status is 1 if it finds anything.
A note that starts with "keep" exempts its line.

With files or a folder it needs no database. It then names file and line, and also reports
repeated lines, and any contradiction with its proof.

Two redundant rules or traits may each be the reason for the other. So --fix removes
as many as can go together, as one revision, and all that was known stays known.`,
		example: `kbase lint
kbase lint theorems.rules spaces.rules
kbase lint . --against ../before --declared --annotations
kbase lint --fix --only redundantTraits`,
	}, func(ctx context.Context, args []string) error {
		for _, flag := range []string{"dry-run", "keep-consistent", "keep-possible", "if-revision", "message"} {
			if !fix && c.Flags().Changed(flag) {
				return usage(c, "--%s needs --fix", flag)
			}
		}
		switch {
		case len(args) > 0 && fix:
			return errors.New("--fix edits a knowledge base, and not files\nFor a folder of rules, run `kbase --source DIR lint --fix`")
		case against != "" && fix:
			return usage(c, "--fix cannot be limited by --against; give --only or --skip")
		case a.annotations && a.json:
			return usage(c, "--annotations and --json exclude each other")
		}
		options := kinds.Options(a.options()...)
		if against != "" {
			other, done, err := a.open(against)
			if err != nil {
				return err
			}
			defer done()
			options = append(options, query.Against(other))
		}
		needsFiles := !fix && (a.Declared || a.annotations)
		if len(args) == 0 && a.folder() != "" && needsFiles {
			args = []string{a.folder()}
		}
		if len(args) > 0 {
			return a.lintFiles(ctx, r, args, options)
		}
		db, err := a.database()
		if err != nil {
			return err
		}
		if fix {
			return a.fixLint(ctx, db.KB(a.kb), options)
		}
		found, err := db.KB(a.kb).Lint(ctx, options...)
		if errors.Is(err, query.ErrSource) && errors.Is(err, query.ErrInconsistent) { // no cache can hold that, but it is a finding
			return a.lintFiles(ctx, r, []string{a.folder()}, options)
		}
		if err != nil {
			return err
		}
		return a.printFindings(found, found)
	})
	c.Flags().StringVar(&kinds.Only, "only", "", "look for these `kinds` of finding alone, as --json names them")
	c.Flags().StringVar(&kinds.Skip, "skip", "", "do not look for these `kinds`")
	c.Flags().StringVar(&against, "against", "", "leave out the findings that the source or file at this `path` has too")
	c.RegisterFlagCompletionFunc("only", choices(lint.Kinds...))
	c.RegisterFlagCompletionFunc("skip", choices(lint.Kinds...))
	c.Flags().BoolVar(&fix, "fix", false, "remove as many redundant rules and traits as can go together")
	c.Flags().IntVar(&a.limit, "limit", 0, "list at most `n` findings of each kind")
	c.Flags().StringVar(&r.Format, "format", "", "read the files in this `format`, whatever their content suggests")
	c.Flags().StringVar(&r.Encoding, "encoding", "", "the `name` of the files' encoding, such as windows-1251")
	return a.withAnnotations(a.withEditing(c))
}

func (a *app) lintFiles(ctx context.Context, r request.Lint, paths []string, options []query.Option) error {
	files, done, err := a.openAll(paths)
	if err != nil {
		return err
	}
	defer done()
	linted, err := r.Run(ctx, files, options...)
	for _, reading := range linted.Files {
		for _, warning := range reading.Warnings {
			a.warn("%s: %s", diagnostic.OneLine(reading.File), warning)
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
		summary := fault.Counted(f.Total, "finding")
		if f.Total == 0 {
			summary = "Nothing found"
		}
		if f.Kept > 0 {
			summary += fmt.Sprintf(`, besides %d that a note says to keep`, f.Kept)
		}
		if f.Old > 0 {
			summary += fmt.Sprintf(", besides %d that the other has too", f.Old)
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

// sayFindings prints a line for each, and for contradictions one proof for each line that is blamed.
func (a *app) sayFindings(f query.Findings) {
	if !a.annotations { // the warnings come last, and are on standard error already
		f.Diagnostics = f.Diagnostics[:len(f.Diagnostics)-len(f.Warnings)]
	}
	for i, d := range f.Diagnostics {
		proof := ""
		if i < len(f.Contradictions) && f.Contradictions[i].Why != nil && (i == 0 || d.Place != f.Diagnostics[0].Place) {
			proof = f.Contradictions[i].Why.ProofText()
		}
		a.sayDiagnostic(d, proof)
	}
}

// fixLint lists what is removed as lines that apply would take.
func (a *app) fixLint(ctx context.Context, kb *query.KB, options []query.Option) error {
	removal, err := kb.RemoveRedundant(ctx, options...)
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
