package main

// Reading the arguments that are rules, sets and names.

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

// parseSetBy reads a SET from arguments, with one of the methods of a knowledge base.
func parseSetBy[T any](ctx context.Context, a *app, parse func(context.Context, string, ...query.Option) (T, error), args []string) (T, error) {
	// A line break keeps arguments apart, unless the shell has split one list: rain, cold
	separator := "\n"
	if slices.ContainsFunc(args, func(arg string) bool { return strings.HasSuffix(arg, ",") || strings.HasPrefix(arg, ",") }) {
		separator = " "
	}
	set, err := parse(ctx, strings.Join(args, separator), a.options()...)
	return set, inArgument(err, strings.Join(args, " "))
}

func (a *app) parseSet(ctx context.Context, kb *query.KB, args []string) ([]string, error) {
	if len(args) == 0 {
		return nil, nil
	}
	return parseSetBy(ctx, a, kb.ParseSet, args)
}

// parseRule reads one RULE from arguments.
func (a *app) parseRule(ctx context.Context, kb *query.KB, args []string) (query.Rule, error) {
	text := strings.Join(args, " ")
	r, err := request.ParseRule(ctx, kb, text, a.options()...)
	return r, inArgument(err, text)
}

// parseRules is like parseRule for a formula that may stand for several rules.
func (a *app) parseRules(ctx context.Context, kb *query.KB, args []string) ([]query.Rule, error) {
	text := strings.Join(args, " ")
	rules, err := request.ParseRules(ctx, kb, text, a.options()...)
	return rules, inArgument(err, text)
}

// inArgument names the argument in a syntax error, where a file would stand.
func inArgument(err error, text string) error {
	if located, ok := errors.AsType[*query.SyntaxError](err); ok {
		if runes := []rune(text); len(runes) > 60 {
			text = string(runes[:60]) + "…"
		}
		located.File, located.Line = "in "+strconv.Quote(text), max(located.Line, 1)
	}
	return err
}

// unquoteNames takes the quotes off each argument that a command's usage line calls a name.
func unquoteNames(ctx context.Context, kb *query.KB, use string, args []string) {
	wanted := strings.Fields(use)[1:]
	for i := 0; i < len(args) && len(wanted) > 0; i++ {
		if slices.Contains([]string{"NAME", "OLD", "NEW", "ALIAS", "DUAL"}, strings.Trim(wanted[min(i, len(wanted)-1)], "[]…")) {
			args[i] = kb.ParseName(ctx, args[i])
		}
	}
}

// hear takes a warning about an argument.
func (a *app) hear(d query.Diagnostic) {
	if d = diagnostic.In(diagnostic.Flags, d); request.Hear(&a.warnings, d) {
		a.warn("%s", d.String())
	}
}
