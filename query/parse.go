package query

// Reading rules and sets from text.

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/store"
)

// Strict turns warnings into errors: those of an edit, which then stores nothing, and
// those about text that can be read in two ways. The error is an [ErrInvalid].
func Strict() Option { return func(s *settings) { s.strict = true } }

// OnWarning has the functions that parse, and [KB.EntailsFile], call warn for text that
// may have been meant otherwise than it was read. An edit has its warnings in [Change].
func OnWarning(warn func(warning string)) Option { return func(s *settings) { s.onWarning = warn } }

// Vocabulary returns an option by which the functions that parse know the names of kb,
// as its methods do. Calls that share it, on one goroutine, read those names once.
func (kb *KB) Vocabulary(ctx context.Context) Option {
	known := kb.vocabulary(ctx)
	return func(s *settings) { s.reading.Known = known }
}

func (kb *KB) vocabulary(ctx context.Context) *format.Vocabulary {
	// Without a knowledge base there are no names. Any other failure shows in the call that follows.
	return &format.Vocabulary{
		Lookup: func(name string) (has bool) {
			kb.source.View(ctx, func(_ *store.Tx, b *store.Base) error {
				has = b.Attribute(name) >= 0
				return nil
			})
			return has
		},
		Load: func() *names.Table {
			known, _ := derive(ctx, kb, nil, (*session).Names)
			return known
		},
	}
}

func vocabularyOf(b *store.Base) *format.Vocabulary {
	return &format.Vocabulary{Lookup: func(name string) bool { return b.Attribute(name) >= 0 }}
}

// A parse reads a text, and remarks on it.
type parse[T any] func(format.Options) (T, []syntax.Remark, error)

func (p parse[T]) run(s settings) (result T, err error) {
	result, remarks, err := p(s.reading)
	if err != nil {
		return result, err
	}
	return result, s.heed(remarks)
}

// on runs p with the names of kb. It opens the file only if the text needs them, and then once.
func (p parse[T]) on(ctx context.Context, kb *KB, options []Option) (T, error) {
	s := kb.db.settings.with(options)
	if s.reading.Known != nil {
		return p.run(s)
	}
	asked := false
	s.reading.Known = &format.Vocabulary{Load: func() *names.Table {
		asked = true
		return nil
	}}
	result, remarks, err := p(s.reading)
	if asked {
		kb.source.View(ctx, func(_ *store.Tx, b *store.Base) error {
			s.reading.Known = vocabularyOf(b)
			result, remarks, err = p(s.reading)
			return nil
		})
	}
	if err != nil {
		return result, err
	}
	return result, s.heed(remarks)
}

// heed passes warnings on or, under Strict, fails at the first.
func (s *settings) heed(remarks []syntax.Remark) error {
	for _, r := range remarks {
		switch {
		case !r.IsWarning:
		case s.strict:
			return refuseWarning(r.Text)
		case s.onWarning != nil:
			s.onWarning(r.Text)
		}
	}
	return nil
}

func refuseWarning(warning string) error {
	return fault.Invalid("%s (an error under %v)", warning, option.Strict)
}

// ParseSet reads a set of names, written as one side of a rule. It takes [Letters].
func ParseSet(text string, options ...Option) ([]string, error) {
	return parseSet(text).run(defaults().with(options))
}

// ParseSet is like the function [ParseSet], but a name that kb has needs no quotes. It
// takes [Letters]. Text that cannot be read is a [*SyntaxError].
func (kb *KB) ParseSet(ctx context.Context, text string, options ...Option) ([]string, error) {
	return parseSet(text).on(ctx, kb, options)
}

func parseSet(text string) parse[[]string] {
	return func(o format.Options) ([]string, []syntax.Remark, error) {
		parser := o.Parser()
		set, err := parser.Names(text)
		return set, parser.Remarks(), err
	}
}

func (kb *KB) parseLiterals(ctx context.Context, text string, options []Option) ([]syntax.Literal, error) {
	return parse[[]syntax.Literal](func(o format.Options) ([]syntax.Literal, []syntax.Remark, error) {
		parser := o.Parser()
		literals, err := parser.Literals(text)
		return literals, parser.Remarks(), err
	}).on(ctx, kb, options)
}

// ParseRules reads rules in kbase's syntax, as logic is commonly typed, or as another
// tool prints them. A nested formula gives several. It takes [Letters], [OnWarning] and
// [Strict]. A fault in the text is a [*SyntaxError].
func ParseRules(text string, options ...Option) ([]Rule, error) {
	return parseRules(text).run(defaults().with(options))
}

// ParseRules is like the function [ParseRules], but a name that kb has is always read
// as that name, and needs no quotes. It takes [Letters]. Text that cannot be read is a
// [*SyntaxError].
func (kb *KB) ParseRules(ctx context.Context, text string, options ...Option) ([]Rule, error) {
	return parseRules(text).on(ctx, kb, options)
}

func parseRules(text string) parse[[]Rule] {
	return func(o format.Options) ([]Rule, []syntax.Remark, error) {
		doc, err := parseOnlyRules(text, o)
		if err != nil {
			return nil, nil, err
		}
		parts := doc.Rules.Split()
		rules := make([]Rule, 0, parts.Len())
		for _, r := range parts.Scan() {
			rules = append(rules, namedRule(doc.Attributes, *r))
		}
		return rules, doc.Remarks, nil
	}
}

func parseOnlyRules(text string, o format.Options) (*format.Document, error) {
	doc, err := format.ParseRules(text, o)
	if err == nil && len(doc.Examples)+len(doc.Details) > 0 {
		return nil, &SyntaxError{Cause: "expected only rules, and found an example or a detail of an attribute"}
	}
	return doc, err
}

// ParseRule is like [ParseRules] for exactly one rule, which may be "a <-> b".
func ParseRule(text string, options ...Option) (Rule, error) {
	if premise, conclusion, plain := syntax.PlainRule(text); plain && !defaults().with(options).reading.Letters {
		return Rule{Premise: premise, Conclusion: conclusion}, nil
	}
	return parseRule(text).run(defaults().with(options))
}

// ParseRule is like [KB.ParseRules] for exactly one rule, which may be "a <-> b".
func (kb *KB) ParseRule(ctx context.Context, text string, options ...Option) (Rule, error) {
	return parseRule(text).on(ctx, kb, options)
}

func parseRule(text string) parse[Rule] {
	return func(o format.Options) (Rule, []syntax.Remark, error) {
		doc, err := parseOnlyRules(text, o)
		if err != nil {
			return Rule{}, nil, err
		}
		if doc.Rules.Len() != 1 || doc.Rules.At(0).Formula != nil {
			return Rule{}, nil, &SyntaxError{Cause: "expected one rule and found " + fault.Counted(doc.Rules.Split().Len(), "rule"), Fix: "write it like: a, b -> c"}
		}
		return namedRule(doc.Attributes, doc.Rules.At(0)), doc.Remarks, nil
	}
}

// MustParseRule is like [ParseRule], but panics on an error. It is for constants.
func MustParseRule(text string) Rule {
	r, err := ParseRule(text)
	if err != nil {
		panic(err)
	}
	return r
}

// mostRemarks bounds the warnings, and the notes, about the many texts of one call.
const mostRemarks = 20

// remark keeps what was said of a text that the edit read. It is in file, after so many lines.
func (tx *Tx) remark(remarks []syntax.Remark, file string, skipped int) {
	for _, r := range remarks {
		list := &tx.change.Notes
		if r.IsWarning {
			list = &tx.editor.Warnings
		}
		text := placed(r, file, skipped)
		if len(*list) < mostRemarks && !slices.Contains(*list, text) {
			*list = append(*list, text)
		}
	}
}

func placed(r syntax.Remark, file string, skipped int) string {
	if file == "" {
		return r.Text
	}
	return fmt.Sprintf("%s: line %d: %s", syntax.Plain(file), skipped+max(r.Line, 1), r.Text)
}

// checkStrict fails under Strict if the edit has anything to warn of.
func (tx *Tx) checkStrict() error {
	switch c := &tx.change; {
	case !tx.strict:
	case len(c.Warnings) > 0:
		return refuseWarning(c.Warnings[0])
	case len(c.StillFollow) > 0:
		return refuseWarning(fmt.Sprintf("%v still follows from other rules", c.StillFollow[0]))
	}
	return nil
}

// ParseName reads one name of an attribute, object, example or rule. That is text as
// it stands, unless it is in double quotes and nothing in kb is named so with them.
func (kb *KB) ParseName(ctx context.Context, text string) string {
	name, isQuoted := syntax.Unquote(text)
	if !isQuoted {
		return text
	}
	kb.source.View(ctx, func(_ *store.Tx, b *store.Base) error {
		_, isObject := b.Object(text)
		_, isExample := b.Example(text)
		if isObject || isExample || b.Attribute(text) >= 0 || b.FindLabel(text) > 0 {
			name = text
		}
		return nil
	})
	return name
}
