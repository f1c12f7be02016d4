package query

// Reading rules and sets from text.

import (
	"context"
	"slices"

	"github.com/kbase/kbase/internal/diagnostic"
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

// AsQuestion has the functions that parse rules take a text that is just a name, such as
// "wet", for the question whether it holds: "-> wet". [KB.EntailsFile] always does.
func AsQuestion() Option { return func(s *settings) { s.reading.Question = true } }

// OnWarning has the functions that parse, and [KB.EntailsFile], call warn for text that
// may have been meant otherwise than it was read. An edit has its warnings in [Change].
func OnWarning(warn func(warning string)) Option { return func(s *settings) { s.onWarning = warn } }

// OnDiagnostic is like [OnWarning], but passes each warning as data.
func OnDiagnostic(hear func(Diagnostic)) Option { return func(s *settings) { s.onDiagnostic = hear } }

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
type parse[T any] func(format.Options) (T, []Diagnostic, error)

func (p parse[T]) run(s settings) (result T, err error) {
	result, remarks, err := p(s.reading)
	if err != nil {
		return result, err
	}
	return result, s.heed(remarks)
}

func parseSettings(options []Option) settings {
	return defaults().with(new(settings).taking(options, parsing+"AsQuestion"))
}

// on runs p with the names of kb. It opens the file only if the text needs them, and then once.
func (p parse[T]) on(ctx context.Context, kb *KB, options []Option) (T, error) {
	s := kb.db.settings.with(kb.taking(options, parsing+"AsQuestion"))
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
func (s *settings) heed(remarks []Diagnostic) error {
	for _, d := range remarks {
		if d.Severity != SeverityWarning {
			continue
		}
		if d = inFile(d, d.File, 0); s.strict {
			return refuseWarning(d)
		}
		if s.onWarning != nil {
			s.onWarning(d.String())
		}
		if s.onDiagnostic != nil {
			s.onDiagnostic(d)
		}
	}
	return nil
}

// checkStrict fails under Strict at the first warning of a list.
func (s *settings) checkStrict(list []Diagnostic) error {
	if i := slices.IndexFunc(list, func(d Diagnostic) bool { return d.Severity == SeverityWarning }); i >= 0 && s.strict {
		return refuseWarning(list[i])
	}
	return nil
}

func refuseWarning(d Diagnostic) error {
	err := fault.Invalid("%v (an error under %v)", d, option.Strict)
	if d.File == "" && d.Line == 0 {
		return err
	}
	located := diagnostic.At(d.Place, err)
	located.Code = d.Code
	return located
}

// ParseSet reads a set of names, written as one side of a rule. It takes [Letters].
func ParseSet(text string, options ...Option) ([]string, error) {
	return parseSet(text).run(parseSettings(options))
}

// ParseSet is like the function [ParseSet], but a name that kb has needs no quotes. It
// takes [Letters]. Text that cannot be read is a [*SyntaxError].
func (kb *KB) ParseSet(ctx context.Context, text string, options ...Option) ([]string, error) {
	return parseSet(text).on(ctx, kb, options)
}

func parseSet(text string) parse[[]string] {
	return func(o format.Options) ([]string, []Diagnostic, error) {
		parser := o.Parser()
		set, err := parser.Names(text)
		return set, parser.Remarks(), err
	}
}

func (kb *KB) parseLiterals(ctx context.Context, text string, options []Option) ([]syntax.Literal, error) {
	return parse[[]syntax.Literal](func(o format.Options) ([]syntax.Literal, []Diagnostic, error) {
		parser := o.Parser()
		literals, err := parser.Literals(text)
		return literals, parser.Remarks(), err
	}).on(ctx, kb, options)
}

// ParseRules reads rules in kbase's syntax, as logic is commonly typed, or as another
// tool prints them. A nested formula gives several. It takes [Letters], [OnWarning] and
// [Strict]. A fault in the text is a [*SyntaxError].
func ParseRules(text string, options ...Option) ([]Rule, error) {
	return parseRules(text).run(parseSettings(options))
}

// ParseRules is like the function [ParseRules], but a name that kb has is always read
// as that name, and needs no quotes. It takes [Letters]. Text that cannot be read is a
// [*SyntaxError].
func (kb *KB) ParseRules(ctx context.Context, text string, options ...Option) ([]Rule, error) {
	return parseRules(text).on(ctx, kb, options)
}

func parseRules(text string) parse[[]Rule] {
	return func(o format.Options) ([]Rule, []Diagnostic, error) {
		doc, err := parseOnlyRules(text, o)
		if err != nil {
			return nil, nil, err
		}
		parts := doc.Rules.Split()
		rules := make([]Rule, 0, parts.Len())
		for _, r := range parts.Scan() {
			rules = append(rules, namedRule(doc.Attributes, *r))
		}
		for _, r := range doc.NonImplications.All() {
			rules = append(rules, namedRule(doc.Attributes, r))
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
	s := parseSettings(options)
	heedsWarnings := s.strict || s.onWarning != nil || s.onDiagnostic != nil
	if premise, conclusion, plain := syntax.PlainRule(text); plain && !s.reading.Letters && !heedsWarnings {
		return Rule{Premise: premise, Conclusion: conclusion}, nil
	}
	return parseRule(text).run(s)
}

// ParseRule is like [KB.ParseRules] for exactly one rule, which may be "a <-> b".
func (kb *KB) ParseRule(ctx context.Context, text string, options ...Option) (Rule, error) {
	return parseRule(text).on(ctx, kb, options)
}

func parseRule(text string) parse[Rule] {
	return func(o format.Options) (Rule, []Diagnostic, error) {
		doc, err := parseOnlyRules(text, o)
		if err != nil {
			return Rule{}, nil, err
		}
		if doc.Rules.Len() == 0 && doc.NonImplications.Len() == 1 {
			doc.Rules, doc.NonImplications = doc.NonImplications, nil
		}
		if doc.Rules.Len() != 1 || doc.NonImplications.Len() > 0 || doc.Rules.At(0).Formula != nil {
			return Rule{}, nil, &SyntaxError{Cause: "expected one rule and found " + fault.Counted(doc.Rules.Split().Len()+doc.NonImplications.Len(), "rule"), Fix: "write it like: a, b -> c"}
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
func (tx *Tx) remark(remarks []Diagnostic, file string, skipped int) {
	for _, d := range remarks {
		d = inFile(d, file, skipped)
		alike := 0
		for _, other := range tx.editor.Diagnostics {
			if other.Message == d.Message && other.Place == d.Place {
				alike += mostRemarks
			} else if other.Severity == d.Severity {
				alike++
			}
		}
		if alike < mostRemarks {
			tx.editor.Diagnostics = append(tx.editor.Diagnostics, d)
		}
	}
}

// inFile moves a diagnostic from a text to the file that has it after so many lines. The
// first line of a text without a file is usually all of it, and is not worth telling.
func inFile(d Diagnostic, file string, skipped int) Diagnostic {
	if d.File, d.Line = file, skipped+max(d.Line, 1); file == "" && d.Line == 1 {
		d.Place = diagnostic.Place{}
	}
	return d
}

// checkStrict fails under Strict if the edit has anything to warn of.
func (tx *Tx) checkStrict() error {
	warnings := tx.change.Diagnostics
	if follow := tx.change.StillFollow; len(follow) > 0 {
		warnings = append(slices.Clip(warnings), diagnostic.New(SeverityWarning, "still-follows", diagnostic.Place{}, "%v still follows from other rules", follow[0]))
	}
	return tx.settings.checkStrict(warnings)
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
