package request

import (
	"context"
	"slices"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/query"
)

// ParseRules reads the rules in a question, which must have one or more, as p <-> q has two.
func ParseRules(ctx context.Context, kb *query.KB, text string, options ...query.Option) ([]query.Rule, error) {
	if rule, plain := plainRule(text, options); plain {
		return []query.Rule{rule}, nil
	}
	rules, err := kb.ParseRules(ctx, text, append(options, query.AsQuestion())...)
	if err == nil && len(rules) == 0 {
		_, err = query.ParseRule(text, options...)
	}
	return rules, err
}

// ParseRule is [query.KB.ParseRule] for a question, and faster on a plain rule.
func ParseRule(ctx context.Context, kb *query.KB, text string, options ...query.Option) (query.Rule, error) {
	if rule, plain := plainRule(text, options); plain {
		return rule, nil
	}
	return kb.ParseRule(ctx, text, append(options, query.AsQuestion())...)
}

// plainRule reads a rule of the usual form many times faster than a knowledge base does.
// It gives no warning about a name, since a question refuses any that is not stored.
func plainRule(text string, options []query.Option) (query.Rule, bool) {
	if _, _, plain := syntax.PlainRule(text); !plain {
		return query.Rule{}, false
	}
	rule, err := query.ParseRule(text, append(slices.Clip(options), query.OnWarning(nil), query.OnDiagnostic(nil))...)
	return rule, err == nil
}

// Entails asks whether all of some rules follow. If not, the index is that of one that
// fails, and the examples that refute any of them refute the whole.
func Entails(ctx context.Context, kb *query.KB, rules []query.Rule, options ...query.Option) (answer query.Answer, index int, err error) {
	if len(rules) == 1 {
		answer, err = kb.Entails(ctx, rules[0], options...)
		return answer, 0, err
	}
	answers, err := kb.EntailsAll(ctx, rules, append(options, query.WithVerdicts())...)
	if err != nil {
		return query.Answer{}, 0, err
	}
	answer, index = Conjunction(answers, 0, len(rules))
	return answer, index, nil
}

// Conjunction is like Entails for the answers from start up to, and without, end.
func Conjunction(answers query.Answers, start, end int) (answer query.Answer, index int) {
	answer, index = answers.At(start), start
	var refuting names.Table
	for i := start; i < end; i++ {
		next := answers.At(i)
		if answer.Entailed && !next.Entailed || answer.Verdict == query.OutcomeOpen && next.Verdict == query.OutcomeRefuted {
			answer, index = next, i
		}
		for _, name := range next.RefutedBy() {
			refuting.Add([]byte(name))
		}
	}
	if refuting.Len() > 0 {
		answer.Examples = new(refuting.All())
	}
	return answer, index
}
