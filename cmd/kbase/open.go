package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() { register(groupAnalyse, 55, openCommand) }

func openCommand(a *app) *cobra.Command {
	var example string
	var scope request.Scope
	c := a.command(spec{
		use: "open [SET]",
		about: `List the open questions, by how much an answer would settle

A rule a -> b is open if it does not follow and no example refutes it. Each comes
with the number of open rules, itself included, that would be settled if it were
added, and if a counterexample were. Those whose lesser number is highest come first.
SET keeps the questions that mention one of its attributes.

With --example it lists that example's unknown traits instead, each with the number
of its other unknown traits that either answer would decide.`,
		example: `kbase open --limit 10
kbase open Metrizable
kbase open --signed --assume 'Compact, T_2'
kbase open --example 'Appert space'`,
		complete: a.completeRule,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		about, err := a.parseSet(ctx, kb, args)
		switch {
		case err != nil:
			return err
		case example != "" && (len(about) > 0 || scope != request.Scope{}):
			return errors.New("give either attributes or --example, which takes neither --signed nor --assume")
		case example != "":
			return printed(ctx, a, "traits", unknownTraitLine)(kb.UnknownTraits(ctx, kb.ParseName(ctx, example), a.options()...))
		}
		options, err := scope.Options(ctx, kb, about, a.options()...)
		switch {
		case err != nil:
			return inArgument(err, scope.Assume)
		case a.count:
			count, err := kb.CountOpenQuestions(ctx, options...)
			if err == nil {
				a.say("%d", count)
			}
			return err
		}
		return printed(ctx, a, "questions", questionLine)(kb.OpenQuestions(ctx, options...))
	})
	c.Flags().StringVar(&example, "example", "", "rank the unknown traits of the example with this `name`")
	c.RegisterFlagCompletionFunc("example", func(c *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		return a.completeExample(c, nil, typed)
	})
	a.scopeFlags(c, &scope)
	return a.withListing(c)
}

func (a *app) scopeFlags(c *cobra.Command, scope *request.Scope) {
	c.Flags().BoolVar(&scope.Signed, "signed", false, "also ask a -> not b and not a -> b")
	a.assumeFlag(c, &scope.Assumption)
}

func (a *app) assumeFlag(c *cobra.Command, r *request.Assumption) {
	c.Flags().StringVar(&r.Assume, "assume", "", "add this `set` to every premise, and leave out the attributes that it decides")
	c.RegisterFlagCompletionFunc("assume", a.completeRule)
}

func questionLine(q query.OpenQuestion) string {
	return fmt.Sprintf("%v  # settles %d if true, %d if false", q.Rule(), q.IfTrue, q.IfFalse)
}

func unknownTraitLine(t query.UnknownTrait) string {
	return fmt.Sprintf("%s  # decides %d more if it has it, %d if not", name(t.Attribute), t.IfHas, t.IfLacks)
}
