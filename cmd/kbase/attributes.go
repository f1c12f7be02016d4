package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() { register(groupEdit, 20, attributeCommand, objectCommand) }

type attributeDetails struct {
	Details []query.Detail `json:"details"`
}

func attributeCommand(a *app) *cobra.Command {
	add := a.withEditing(a.command(spec{
		use:      "add NAME…",
		about:    "Add attributes that no rule or object has yet",
		example:  "kbase attribute add fog 'black ice'",
		complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		return a.edit(ctx, kb, func(tx *query.Tx) error { return tx.AddAttributes(args...) })
	}))

	var force bool
	remove := a.withEditing(a.command(spec{
		use:      "remove NAME…",
		about:    "Remove attributes, and from a context their columns",
		example:  "kbase attribute remove fog\nkbase attribute remove --force --dry-run summer",
		complete: a.completeAttribute,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		return a.edit(ctx, kb, func(tx *query.Tx) error {
			if force {
				return tx.PurgeAttributes(args...)
			}
			return tx.RemoveAttributes(args...)
		})
	}))
	remove.Flags().BoolVar(&force, "force", false, "also remove the rules that assume it, and take it out of conclusions, examples and duals")

	rename := a.withEditing(a.command(spec{
		use:      "rename OLD NEW",
		about:    "Rename an attribute",
		example:  "kbase attribute rename wet damp",
		complete: a.completeAttribute,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		return a.edit(ctx, kb, func(tx *query.Tx) error { return tx.RenameAttribute(args[0], args[1]) })
	}))

	var search string
	var long bool
	list := a.withListing(a.command(spec{
		use: "list",
		about: `List the attributes, in order

On a terminal, and under a search, each comes with its aliases, dual and description.`,
		example:  "kbase attribute list\nkbase attribute list --search 'right angle'",
		complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		found, err := request.FindAttributes(ctx, kb, search)
		if err != nil {
			return err
		}
		attributes, line := found.Names, name
		if a.limit > 0 && len(attributes) > a.limit {
			attributes = attributes[:a.limit]
			defer a.noteTruncation(true)
		}
		if a.count {
			return a.printCount(len(attributes))
		}
		if long || a.terminal || search != "" {
			line = func(attribute string) string { return formatDetail(found.Detail(attribute)) }
		}
		var more any
		if details := found.Details(attributes); len(details) > 0 {
			more = attributeDetails{details}
		}
		return printList(ctx, a, "attributes", slices.Values(attributes), line, more)
	}))
	list.Flags().StringVar(&search, "search", "", "keep those with each word of this `text` in their name, an alias, their description or a field")
	list.Flags().BoolVar(&long, "details", false, "print aliases, duals and descriptions, even into a pipe")

	return group(spec{
		use: "attribute",
		about: `Add, remove, rename, describe, show or list attributes

An attribute stays until it is removed by name, because counts, keys and M(F)
depend on which attributes there are. Each argument is one name, as it stands.`,
		example: "kbase attribute list\nkbase attribute rename wet damp",
	}, append([]*cobra.Command{add, remove, rename, list}, detailCommands(a)...)...)
}
