package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

// detailCommands show and edit the aliases, descriptions and duals of attributes.
func detailCommands(a *app) []*cobra.Command {
	editing := func(s spec, edit func(tx *query.Tx, args []string) error) *cobra.Command {
		s.complete = a.completeAttribute
		return a.withEditing(a.command(s, func(ctx context.Context, kb *query.KB, args []string) error {
			return a.edit(ctx, kb, func(tx *query.Tx) error { return edit(tx, args) })
		}))
	}
	return []*cobra.Command{
		editing(spec{
			use: "alias NAME ALIAS…", about: "Give an attribute further names, which work wherever its name does", example: "kbase attribute alias rectangle oblong",
		}, func(tx *query.Tx, args []string) error { return tx.AddAliases(args[0], args[1:]...) }),
		editing(spec{
			use: "unalias ALIAS…", about: "Remove aliases", example: "kbase attribute unalias oblong",
		}, func(tx *query.Tx, args []string) error { return tx.RemoveAliases(args...) }),
		a.withEditing(a.command(spec{
			use: "describe NAME TEXT", about: "Replace the description of an attribute; - reads it from standard input", complete: a.completeAttribute,
			example: "kbase attribute describe rhombus 'All four sides are equal.'\nkbase attribute describe rhombus ''",
		}, func(ctx context.Context, kb *query.KB, args []string) error {
			return a.setProse(ctx, kb, query.Item{Attribute: args[0]}, args[1])
		})),
		a.command(spec{
			use: "show NAME", about: "Show the aliases, dual, fields and description of an attribute", example: "kbase attribute show rhombus", complete: a.completeAttribute,
		}, func(ctx context.Context, kb *query.KB, args []string) error {
			x, err := request.ShowAttribute(ctx, kb, args[0])
			if err != nil {
				return err
			}
			return a.print(x, func() {
				a.say("%s", request.Shown(formatDetail(query.Detail{Attribute: x.Name, Aliases: x.Aliases, Dual: x.Dual}), x.Description, x.Fields))
			})
		}),
		editing(spec{
			use: "pair NAME DUAL",
			about: `Make two attributes each other's dual, or one its own

A rule whose attributes all have a dual also holds with each replaced by its dual.`,
			example: "kbase attribute pair rhombus rectangle\nkbase attribute pair square square",
		}, func(tx *query.Tx, args []string) error { return tx.AddDual(args[0], args[1]) }),
		editing(spec{
			use: "unpair NAME", about: "Leave an attribute, and its dual, without one", example: "kbase attribute unpair rhombus",
		}, func(tx *query.Tx, args []string) error { return tx.RemoveDual(args[0]) }),
	}
}

// formatDetail writes an attribute on one line.
func formatDetail(d query.Detail) string {
	line := name(d.Attribute)
	if len(d.Aliases) > 0 {
		line += " aka " + query.FormatSet(d.Aliases)
	}
	if d.Dual != "" {
		line += " (dual: " + name(d.Dual) + ")"
	}
	return request.Brief(line, d.Description)
}
