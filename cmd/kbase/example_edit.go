package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func exampleEditCommands(a *app) []*cobra.Command {
	withTraits := func(s spec, change func(tx *query.Tx, name string, traits ...query.Literal) error) *cobra.Command {
		s.complete = a.completeExample
		return a.withEditing(a.command(s, func(ctx context.Context, kb *query.KB, args []string) error {
			traits, err := parseSetBy(ctx, a, kb.ParseLiterals, args[1:])
			if err != nil {
				return err
			}
			return a.edit(ctx, kb, func(tx *query.Tx) error {
				return cmp.Or(change(tx, args[0], traits...), request.NoteTraits(tx, args[0], traits, strings.Join(args[1:], "\n")))
			})
		}))
	}
	add := withTraits(spec{
		use: "add NAME [SET]",
		about: `State traits of an example, new or stored

A comment after # is kept as their note.`,
		example: "kbase example add kite 'orthodiagonal, not rhombus'\nkbase example add square 'rhombus  # by definition'",
	}, (*query.Tx).AddExample)
	set := withTraits(spec{
		use: "set NAME [SET]", about: "Replace the stated traits of an example", example: "kbase example set kite 'orthodiagonal, not rectangle'",
	}, (*query.Tx).SetExample)

	remove := a.withEditing(a.command(spec{
		use: "remove NAME…",
		about: `Remove examples

To remove only some stated traits, write them as a line of the rule syntax:
kbase remove 'example kite: not rhombus'`,
		example: "kbase example remove kite", complete: a.completeExample,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		return a.edit(ctx, kb, func(tx *query.Tx) error { return tx.RemoveExamples(args...) })
	}))
	rename := a.withEditing(a.command(spec{
		use: "rename OLD NEW", about: "Rename an example", example: "kbase example rename kite 'a proper kite'", complete: a.completeExample,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		return a.edit(ctx, kb, func(tx *query.Tx) error { return tx.RenameExample(args[0], args[1]) })
	}))
	alias := a.withEditing(a.command(spec{
		use: "alias NAME ALIAS…", about: "Give an example further names, which work wherever its name does", example: "kbase example alias square S1", complete: a.completeExample,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		return a.edit(ctx, kb, func(tx *query.Tx) error { return tx.AddExampleAliases(args[0], args[1:]...) })
	}))
	unalias := a.withEditing(a.command(spec{
		use: "unalias ALIAS…", about: "Remove aliases of examples", example: "kbase example unalias S1", complete: a.completeExample,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		return a.edit(ctx, kb, func(tx *query.Tx) error { return tx.RemoveExampleAliases(args...) })
	}))
	return []*cobra.Command{add, set, remove, rename, alias, unalias, exampleDescribeCommand(a)}
}

func exampleDescribeCommand(a *app) *cobra.Command {
	var traits string
	c := a.withEditing(a.command(spec{
		use: "describe NAME TEXT", about: "Replace the description of an example, or the note of stated traits; - reads it from standard input",
		example:  "kbase example describe kite - < kite.md\nkbase example describe kite --traits 'not rhombus' 'Its sides differ.'",
		complete: a.completeExample,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		literals, err := a.parseTraits(ctx, kb, traits)
		if err != nil {
			return err
		}
		return a.setProse(ctx, kb, query.Item{Example: args[0], Traits: literals}, args[1])
	}))
	c.Flags().StringVar(&traits, "traits", "", "replace the note of this `set` of its stated traits")
	return c
}
