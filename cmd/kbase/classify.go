package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/query"
)

func init() { register(groupAnalyse, 10, classifyCommand, latticeCommand, structureCommand) }

// classifyDetails follows the classes in JSON, each of which is true, false or "unknown".
type classifyDetails struct {
	Witnesses map[string]*query.Witness `json:"witnesses"` // of each class that is false
	Unknown   map[string]string         `json:"unknown"`   // what stopped each that is unknown
}

func classifyCommand(a *app) *cobra.Command {
	c := a.command(spec{
		use: "classify",
		about: `Say whether the models are acyclic, a matroid, distributive, modular and so on

Each "no" comes with a witness, in which a set stands for its closure, ∧ for what
two closures share and ∨ for the closure of both. A class is "unknown" if --limit,
--timeout or --memory stops its test; the other answers are still given.`,
		example:  "kbase classify\nkbase classify --json --timeout 10s",
		complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		verdicts, err := kb.Classify(ctx, a.options()...)
		if err != nil {
			return err
		}
		details := classifyDetails{map[string]*query.Witness{}, map[string]string{}}
		var rows []string
		var fields []byte
		for _, v := range verdicts {
			answer, value := "yes", "true"
			if v.Witness != nil {
				answer, value, details.Witnesses[v.Class] = "no\t"+v.Witness.String(), "false", v.Witness
			} else if v.Unknown != nil {
				why := diagnostic.WordError(v.Unknown, diagnostic.Flags)
				answer, value, details.Unknown[v.Class] = "unknown\t"+why, `"unknown"`, why
			}
			rows, fields = append(rows, v.Class+"\t"+answer), fmt.Appendf(fields, "%q:%s,", v.Class, value)
		}
		if a.json {
			a.say("{%s%s", fields, a.answer(new(marshaller), details)[1:])
		} else {
			a.table(rows)
		}
		return nil
	})
	c.Flags().IntVar(&a.limit, "limit", 0, "on rules, give up on a class after `n` irreducible models (default 10000)")
	return c
}
