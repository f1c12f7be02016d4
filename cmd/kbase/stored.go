package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() {
	register(groupAsk, 90, rulesCommand, statusCommand)
	register(groupKeep, 10, listCommand, copyCommand, dropCommand)
}

// A page is what JSON says beside a list of stored rules or objects.
type page struct {
	Total     int   `json:"total"`
	Revision  int64 `json:"revision"`
	Truncated bool  `json:"truncated,omitempty"`
}

func pageOf(origin query.Origin, total int) page {
	return page{total, origin.Revision, origin.Truncated}
}

func rulesCommand(a *app) *cobra.Command {
	var search, label string
	var ids, redundant, denied bool
	c := a.withListing(a.command(spec{
		use: "rules",
		about: `List the stored rules

On a terminal each rule comes after its id, with the start of its note. Elsewhere the
output is a rule file with all prose.`,
		example:  "kbase rules\nkbase rules --search ice\nkbase rules --redundant\nkbase rules --label T52\nkbase rules --non-implications",
		complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		if label != "" {
			return a.showLabelled(ctx, kb, label)
		}
		find := kb.Rules
		if denied {
			find = kb.NonImplications
		}
		if redundant {
			find = kb.RedundantRules
		}
		list, err := find(ctx, a.options(query.Search(search))...)
		if err != nil {
			return err
		}
		defer a.noteTruncation(list.Truncated)
		if status, _ := kb.Status(ctx); status.Kind == query.KindContext {
			a.remark("A context stores no rules; `kbase basis gd` derives them.")
		} else if a.terminal && !denied && !redundant && status.NonImplications > 0 {
			defer a.remark("Besides the rules it has %s; see --non-implications.", fault.Counted(status.NonImplications, "non-implication"))
		}
		if a.count {
			return a.printCount(list.Len())
		}
		line := request.Whole
		if (ids || a.terminal) && list.Len() > 0 {
			width := len(strconv.FormatInt(list.At(list.Len()-1).ID, 10))
			line = func(r query.Rule) string { return fmt.Sprintf("%*d  %s", width, r.ID, annotated(r)) }
		}
		return printList(ctx, a, "rules", list.All(), line, pageOf(list.Origin, list.Total))
	}))
	c.Flags().BoolVar(&ids, "ids", false, "print each rule's id, even into a pipe")
	c.Flags().BoolVar(&redundant, "redundant", false, "keep those that each follow from all the others")
	c.Flags().StringVar(&search, "search", "", "keep those with each word of this `text` in a name, a title, their note or a field")
	c.Flags().StringVar(&label, "label", "", "show only the rule or non-implication with this `label`, with all its prose")
	c.Flags().BoolVar(&denied, "non-implications", false, "list the non-implications instead")
	c.MarkFlagsMutuallyExclusive("label", "redundant", "non-implications")
	c.MarkFlagsMutuallyExclusive("label", "search")
	return c
}

func (a *app) showLabelled(ctx context.Context, kb *query.KB, label string) error {
	rules, origin, err := request.Labelled(ctx, kb, kb.ParseName(ctx, label))
	if err != nil {
		return err
	}
	if a.count {
		return a.printCount(len(rules))
	}
	return printList(ctx, a, "rules", slices.Values(rules), request.Whole, pageOf(origin, len(rules)))
}

func contents(s query.Status) string {
	items := fault.Counted(s.Rules, "rule")
	if s.Dependencies {
		items = "a table's dependencies, as " + fault.Counted(s.Objects, "agree set")
	} else if s.Kind == query.KindContext {
		items = "a context of " + fault.Counted(s.Objects, "object")
	} else if s.Constraints > 0 {
		items += fmt.Sprintf(" (%s)", fault.Counted(s.Constraints, "constraint"))
	}
	if s.NonImplications > 0 {
		items += ", " + fault.Counted(s.NonImplications, "non-implication")
	}
	if s.Examples > 0 {
		items += " and " + fault.Counted(s.Examples, "example")
	}
	return fmt.Sprintf("%s on %s, revision %d", items, fault.Counted(s.Attributes, "attribute"), s.Revision)
}

func statusCommand(a *app) *cobra.Command {
	return a.command(spec{
		use: "status", about: "Sum up the knowledge base", example: "kbase status\nkbase --kb animals --json status", complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		status, err := kb.Status(ctx)
		if err != nil {
			return err
		}
		return a.print(status, func() { a.say("%s: %s", name(status.Name), contents(status)) })
	})
}

type listResult struct {
	KnowledgeBases []query.Status `json:"knowledgeBases"`
}

func listCommand(a *app) *cobra.Command {
	return a.command(spec{
		use: "list", about: "List the knowledge bases in the file", example: "kbase list", complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, _ *query.KB, _ []string) error {
		list, err := a.db.List(ctx)
		if err != nil {
			return err
		}
		if len(list) == 0 {
			// A question about a file that is not there is an error, as everywhere.
			if err := a.db.Check(ctx); err != nil {
				return err
			}
		}
		return a.print(listResult{list}, func() {
			var rows []string
			for _, status := range list {
				rows = append(rows, name(status.Name)+"\t"+contents(status))
			}
			a.table(rows)
		})
	})
}

func copyCommand(a *app) *cobra.Command {
	return a.withEditing(a.command(spec{
		use: "copy FROM TO", about: "Copy a knowledge base, without its history", example: "kbase copy main draft", complete: a.completeKB,
	}, func(ctx context.Context, _ *query.KB, args []string) error {
		return a.report(a.db.Copy(ctx, args[0], args[1], a.options()...))
	}))
}

type dropResult struct {
	Name    string `json:"name"`
	Dropped bool   `json:"dropped"`
}

func dropCommand(a *app) *cobra.Command {
	c := a.command(spec{
		use: "drop NAME", about: "Remove a knowledge base with its history, for good", example: "kbase drop draft", complete: a.completeKB,
	}, func(ctx context.Context, _ *query.KB, args []string) error {
		status, err := a.db.KB(args[0]).Status(ctx)
		if err == nil {
			err = a.db.Drop(ctx, args[0], a.options()...)
		}
		if err != nil {
			return err
		}
		return a.print(dropResult{status.Name, !a.DryRun}, func() {
			verb := "dropped"
			if a.DryRun {
				verb = "dry run, would drop"
			}
			a.say("%s %s: %s", verb, name(status.Name), contents(status))
		})
	})
	c.Flags().BoolVar(&a.DryRun, "dry-run", false, "only say what would go")
	return c
}
