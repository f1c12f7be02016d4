package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/query"
)

func init() {
	register(groupKeep, 20, checkCommand, backupCommand, compactCommand, salvageCommand, migrateCommand)
}

type checkResult struct {
	OK bool `json:"ok"`
}

func checkCommand(a *app) *cobra.Command {
	return a.command(spec{
		use: "check",
		about: `Verify the whole file

It verifies every checksum, the indexes against the rules, the history and the
caches. The exit status is 2 if anything is damaged.`,
		example: "kbase check", complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, _ *query.KB, _ []string) error {
		if err := a.db.Check(ctx); err != nil {
			return err
		}
		return a.print(checkResult{true}, func() { a.say("ok") })
	})
}

type backupResult struct {
	Backup string `json:"backup"`
}

func backupCommand(a *app) *cobra.Command {
	return a.command(spec{
		use: "backup FILE", about: "Write a verified copy of the database, even while it is in use", example: "kbase backup monday.db",
	}, func(ctx context.Context, _ *query.KB, args []string) error {
		if err := a.db.Backup(ctx, args[0]); err != nil {
			return err
		}
		return a.print(backupResult{args[0]}, func() { a.say("backed up to %s", args[0]) })
	})
}

type compactResult struct {
	Before int64 `json:"before"`
	After  int64 `json:"after"`
}

func compactCommand(a *app) *cobra.Command {
	return a.command(spec{
		use: "compact", about: "Give back the file's free space, and drop stale artifacts",
		example: "kbase compact\nkbase log trim 0 && kbase compact", complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, _ *query.KB, _ []string) error {
		before, after, err := a.db.Compact(ctx)
		if err != nil {
			return err
		}
		return a.print(compactResult{before, after}, func() { a.say("compacted from %s to %s", work.Bytes(before), work.Bytes(after)) })
	})
}

type salvageResult struct {
	KnowledgeBases []query.Salvaged `json:"knowledgeBases"`
}

func salvageCommand(a *app) *cobra.Command {
	return a.bare(spec{
		use: "salvage NEW-FILE",
		about: `Save what can be read of a damaged database, and list what is lost

The damaged file stays as it is. A knowledge base that is whole keeps its history;
one that is not starts a new one.`,
		example: "kbase --db damaged.db salvage rescued.db",
	}, func(ctx context.Context, args []string) error {
		if a.folder() != "" {
			return errCacheOnly
		}
		saved, err := query.Salvage(ctx, a.path, args[0], a.options()...)
		if err != nil {
			return err
		}
		return a.print(salvageResult{saved}, func() {
			for _, s := range saved {
				noun := "rule"
				if s.Kind == query.KindContext {
					noun = "object"
				}
				a.say("%s: saved %d of %s, as of revision %d", name(s.Name), s.Saved, fault.Counted(s.Total, noun), s.Revision)
				for _, loss := range s.Lost {
					a.say("  lost: %s", loss)
				}
			}
		})
	})
}

func migrateCommand(a *app) *cobra.Command {
	return a.bare(spec{
		use: "migrate", about: "Bring a file of an older format up to date, after copying it", example: "kbase --db old.db migrate", complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, _ []string) error {
		if a.folder() != "" {
			return errCacheOnly
		}
		m, err := query.Migrate(ctx, a.path, a.options()...)
		if err != nil {
			return err
		}
		return a.print(m, func() {
			outcome := fmt.Sprintf("has the current format %d already", m.To)
			if m.Backup != "" {
				outcome = fmt.Sprintf("went from format %d to %d; the old file is %s", m.From, m.To, m.Backup)
			}
			a.say("%s %s", a.path, outcome)
		})
	})
}
