package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/query"
)

func init() { register(groupEdit, 35, watchCommand) }

type watchResult struct {
	Revision int64 `json:"revision"`
}

func watchCommand(a *app) *cobra.Command {
	c := a.command(spec{
		use: "watch",
		about: `Print the revision, and each later one as any process commits it

It prints a line for each, until it is stopped. Of edits in quick succession it may
print only the last. A knowledge base that does not exist is at revision 0.
With --source it follows the files, and prints their errors to standard error.`,
		example: `kbase watch
kbase watch | while read -r revision; do kbase export policy.rules; done
kbase watch --limit 2    # wait for the next edit`,
		complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		printed := 0
		for revision, err := range kb.Watch(ctx) {
			if errors.Is(err, query.ErrSource) {
				a.remark("%s", diagnostic.WordError(err, diagnostic.Flags))
				continue
			} else if err != nil {
				return err
			}
			a.print(watchResult{revision}, func() { a.say("%d", revision) })
			printed++
			if err := a.out.Flush(); err != nil || printed == a.limit {
				return err
			}
		}
		return nil
	})
	c.Flags().IntVar(&a.limit, "limit", 0, "stop after `n` lines")
	return c
}
