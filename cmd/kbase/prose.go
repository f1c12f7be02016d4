package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/query"
)

// The commands that edit prose and fields.

func init() { register(groupEdit, 15, noteCommand, fieldCommand) }

// proseArgument returns a text, or for "-" standard input without its last line break.
func (a *app) proseArgument(text string) (string, error) {
	if text != "-" {
		return text, nil
	}
	read, err := io.ReadAll(a.in)
	return strings.TrimSuffix(strings.TrimPrefix(string(read), "\ufeff"), "\n"), err
}

// setProse replaces that of an item by an argument.
func (a *app) setProse(ctx context.Context, kb *query.KB, item query.Item, arg string) error {
	text, err := a.proseArgument(arg)
	if err != nil {
		return err
	}
	return a.edit(ctx, kb, func(tx *query.Tx) error { return tx.SetProse(item, text) })
}

func noteCommand(a *app) *cobra.Command {
	var byID, byLabel bool
	c := a.withEditing(a.command(spec{
		use: "note ID TEXT",
		about: `Replace the note of a rule or a non-implication, given its id or label

The text is Markdown, and may have several lines. - reads it from standard input.`,
		example:  "kbase note 3 'from the 2024 survey'\nkbase note T52 - < proof.md\nkbase note T52 ''",
		complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		item, err := ruleArgument(ctx, kb, args[0], byID, byLabel)
		if err != nil {
			return err
		}
		err = a.setProse(ctx, kb, item, args[1])
		if unknown, is := errors.AsType[*query.UnknownError](err); is && unknown.What == "label" {
			return fmt.Errorf("%w\n`kbase rules --ids` shows the ids and labels", err)
		}
		return err
	}))
	c.Flags().BoolVar(&byID, "id", false, "take ID for an id, though it is a label too")
	c.Flags().BoolVar(&byLabel, "label", false, "take ID for a label, though it is an id too")
	c.MarkFlagsMutuallyExclusive("id", "label")
	return c
}

// ruleArgument reads the id or the label of a rule. It refuses a number that is the id of
// one rule and the label of another.
func ruleArgument(ctx context.Context, kb *query.KB, arg string, byID, byLabel bool) (query.Item, error) {
	id, err := strconv.ParseInt(arg, 10, 64)
	switch {
	case byID && err != nil:
		return query.Item{}, fmt.Errorf("an id is a number, not %q", arg)
	case byID:
		return query.Item{ID: id}, nil
	case byLabel || err != nil:
		return query.Item{Label: kb.ParseName(ctx, arg)}, nil
	}
	labelled, err := kb.LabelledRule(ctx, arg)
	if err != nil || labelled.ID == id {
		return query.Item{ID: id}, nil
	}
	numbered, err := kb.Rule(ctx, id)
	if err != nil {
		return query.Item{Label: arg}, nil
	}
	return query.Item{}, fmt.Errorf("%s is the id of %v, and the label of %v; give --id or --label", arg, numbered, labelled)
}

func fieldCommand(a *app) *cobra.Command {
	var item query.Item
	var traits string
	var add bool
	c := a.withEditing(a.command(spec{
		use: "field KEY [VALUE…]",
		about: `Replace the fields with one key, of a rule, an attribute, an example or a stated trait

Without a value it removes them. Keys are free: title is shown in place of the name,
ref is a URL or scheme:id followed by any text, and keep exempts the item from lint.`,
		example: `kbase field --attribute T_2 title '$T_2$'
kbase field --label T52 --add ref 'doi:10.1007/978-1-4612-6290-9 Counterexamples in Topology'
kbase field --example reals --traits 'not Compact' keep ''
kbase field --id 3 ref`,
		complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, args []string) (err error) {
		for _, name := range []*string{&item.Label, &item.Attribute, &item.Example} {
			*name = kb.ParseName(ctx, *name)
		}
		if item.Traits, err = a.parseTraits(ctx, kb, traits); err != nil {
			return err
		}
		return a.edit(ctx, kb, func(tx *query.Tx) error {
			if !add {
				return tx.SetField(item, args[0], args[1:]...)
			}
			var fields []query.Field
			for _, value := range args[1:] {
				fields = append(fields, query.Field{Key: args[0], Value: value})
			}
			return tx.AddFields(item, fields...)
		})
	}))
	c.Flags().Int64Var(&item.ID, "id", 0, "of the rule or non-implication with this `id`")
	c.Flags().StringVar(&item.Label, "label", "", "of the rule or non-implication with this `label`")
	c.Flags().StringVar(&item.Attribute, "attribute", "", "of the attribute with this `name`")
	c.Flags().StringVar(&item.Example, "example", "", "of the example with this `name`")
	c.Flags().StringVar(&traits, "traits", "", "with --example, of this `set` of its stated traits")
	c.Flags().BoolVar(&add, "add", false, "keep the fields that have the key already")
	c.MarkFlagsOneRequired("id", "label", "attribute", "example")
	c.MarkFlagsMutuallyExclusive("id", "label", "attribute", "example")
	return c
}

// parseTraits reads the value of a flag that may not have been given.
func (a *app) parseTraits(ctx context.Context, kb *query.KB, text string) ([]query.Literal, error) {
	if text == "" {
		return nil, nil
	}
	return parseSetBy(ctx, a, kb.ParseLiterals, []string{text})
}
