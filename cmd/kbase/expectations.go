package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/query"
)

func init() { register(groupAnalyse, 52, testCommand) }

func testCommand(a *app) *cobra.Command {
	return a.withAnnotations(a.command(spec{
		use: "test FILE…",
		about: `Check what must follow, and what must not

Each line "a -> b" of the files must follow, and each "a -/-> b" must not. The exit status
is 1 if any fails. In a source folder, do not end such a file's name in .rules.`,
		example: "kbase test expected.txt\nkbase --source . test tests/*.txt --annotations",
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		files, done, err := a.openAll(args)
		if err != nil {
			return err
		}
		defer done()
		results, err := kb.Test(ctx, files, a.options()...)
		if err != nil {
			return err
		}
		err = a.print(results, func() {
			for _, d := range results.Diagnostics {
				a.sayDiagnostic(d, "")
			}
			a.say("%d passed, %d failed.", results.Passed, len(results.Failed))
		})
		if err == nil && len(results.Failed) > 0 {
			return errNo
		}
		return err
	}))
}
