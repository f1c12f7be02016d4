package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() { register(groupEdit, 30, undoCommand, logCommand, diffCommand) }

func undoCommand(a *app) *cobra.Command {
	return a.withEditing(a.command(spec{
		use: "undo",
		about: `Take back the last edit

The rules, notes, objects and attributes of before come back as a new revision.
Repeated, undo walks further back.`,
		example:  "kbase undo\nkbase undo --dry-run",
		complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		before, _ := kb.Status(ctx)
		change, err := kb.Undo(ctx, a.options()...)
		if before.Kind == query.KindContext && change.Added == 0 && !a.json {
			change.Kind = before.Kind // emptied, it counts as rules, but objects have gone
		}
		if err := a.report(change, err); err != nil || a.json || a.DryRun {
			return err
		}
		if log, _ := kb.Log(ctx, query.Limit(1)); len(log) == 1 && log[0].Revision == change.Revision {
			a.say("%s", log[0].Summary)
		}
		return nil
	}))
}

type logResult struct {
	Entries []query.Entry `json:"entries"`
}

type trimResult struct {
	Forgotten int `json:"forgotten"`
}

func logCommand(a *app) *cobra.Command {
	c := a.withListing(a.command(spec{
		use: "log", about: "List the revisions, newest first", example: "kbase log --limit 10\nkbase log trim 100", complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		log, err := kb.Log(ctx, a.options()...)
		if err != nil {
			return err
		}
		if a.count {
			return a.printCount(len(log))
		}
		return a.print(logResult{log}, func() {
			for _, e := range log {
				a.say("%*d  %s  %s", len(fmt.Sprint(log[0].Revision)), e.Revision, e.Time.Local().Format("2006-01-02 15:04"), e.Summary)
			}
		})
	}))
	c.AddCommand(a.command(spec{
		use: "trim KEEP",
		about: `Forget all but the last KEEP revisions

They can then be neither undone nor compared. compact gives back their space.`,
		example: "kbase log trim 100\nkbase log trim 0", complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		keep, err := strconv.Atoi(args[0])
		if err != nil {
			return fmt.Errorf("%q is no number of revisions", args[0])
		}
		forgotten, err := kb.TrimLog(ctx, keep)
		if err != nil {
			return err
		}
		return a.print(trimResult{forgotten}, func() { a.say("forgot %s", fault.Counted(forgotten, "revision")) })
	}))
	return c
}

func diffCommand(a *app) *cobra.Command {
	c := a.command(spec{
		use: "diff [FROM] [TO]",
		about: `Compare two revisions or two knowledge bases, by text and by meaning

Numbers are revisions; anything else, and anything after "kb:", names a knowledge
base. TO is the present state unless given, and FROM the revision before it.
Where there are examples, it first sums up the traits gained and lost, and the open
questions settled and reopened.`,
		example:  "kbase diff          # the last edit\nkbase diff 3 7\nkbase diff main draft",
		complete: a.completeKB,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		d, err := a.difference(ctx, kb, args)
		if err != nil {
			return err
		}
		return a.print(d, func() { a.printDifference(d) })
	})
	c.Flags().IntVar(&a.limit, "limit", 0, "list at most `n` of each kind of difference")
	c.Flags().BoolVar(&a.markdown, "markdown", false, "print Markdown, for a pull request")
	return searching(c)
}

func (a *app) difference(ctx context.Context, kb *query.KB, args []string) (*query.Difference, error) {
	var revisions []*int64
	var kbs []string
	for _, arg := range args {
		if revision, err := strconv.ParseInt(arg, 10, 64); err == nil {
			revisions = append(revisions, &revision)
		} else {
			kbs = append(kbs, strings.TrimPrefix(arg, "kb:"))
		}
	}
	revisions = append(revisions, nil, nil)
	r := request.Diff{From: revisions[0], To: revisions[1]}
	switch {
	case len(kbs) > 0 && r.From != nil:
		return nil, errors.New("compare either two revisions or two knowledge bases; write kb:7 for one that is called 7")
	case slices.Contains(kbs, ""):
		return nil, errors.New("the name of a knowledge base cannot be empty")
	case len(kbs) > 0:
		kb, r.Other = a.db.KB(kbs[0]), append(kbs, kb.Name())[1]
	}
	return r.Run(ctx, a.db, kb, a.options()...)
}

// printDifference prints one that has happened, or that a dry run proposes.
func (a *app) printDifference(d *query.Difference) {
	if a.markdown {
		a.out.WriteString(request.Markdown(d, a.DryRun, a.limit))
		return
	}
	review := request.ReviewOf(d, a.DryRun, a.limit)
	for _, line := range slices.Concat(review.Summary, review.Text) {
		a.say("%s", line)
	}
	for _, section := range review.Sections {
		a.say("%s:\n  %s", section.Title, strings.Join(section.Lines, "\n  "))
	}
	switch {
	case d.Equivalent && d.Summary != nil:
		a.say("the same rules follow")
	case d.Equivalent:
		a.say("the meaning is the same")
	}
	if d.Truncated {
		a.remark("There is more: each list stops at %d.", a.listLimit())
	}
}
