package query

import (
	"context"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/lint"
	"github.com/kbase/kbase/internal/names"
)

// Lint finds what a knowledge base of rules says twice, or could say more simply.
//
// An item is exempt if it has a field "keep", or a note whose first word is "keep". An
// attribute also is if all rules of the finding's reason are, and an example if any of its
// traits is. It takes [OnlyFindings], [SkipFindings], [Against] and [Limit], which bounds
// each list. A context is an [ErrInvalid].
func (kb *KB) Lint(ctx context.Context, options ...Option) (Findings, error) {
	options = kb.taking(options, linting)
	other, err := loadOther(ctx, kb.db.settings.with(options))
	if err != nil {
		return Findings{}, err
	}
	places := kb.placesFor(ctx)
	return derive(ctx, kb, options, func(s *session) Findings { return s.lint(places(s), other) })
}

// OnlyFindings makes lint look for these kinds alone, which are the JSON keys of the lists
// of [Findings]. A contradiction is always reported, since it hides all else.
func OnlyFindings(kinds ...string) Option {
	kinds = slices.Clone(kinds)
	return func(s *settings) { s.onlyFindings = kinds }
}

// SkipFindings is like [OnlyFindings], and names the kinds to leave out.
func SkipFindings(kinds ...string) Option {
	kinds = slices.Clone(kinds)
	return func(s *settings) { s.skipFindings = kinds }
}

// Against makes lint leave out the findings that these files have too, wherever they stand
// and for whatever reason. It reads them, so it serves one call.
func Against(files ...File) Option {
	files = slices.Clone(files)
	return func(s *settings) { s.against = files }
}

func (s *settings) lintSelection() lint.Selection {
	return lint.Selection{Only: s.onlyFindings, Skip: s.skipFindings, Limit: s.limit}
}

func (s *session) lint(places *editor.Places, other *loadedFiles) Findings {
	selection := s.lintSelection()
	if other != nil {
		selection.Against, selection.AgainstPlaces = other.deriver(s.Job), other.places
	}
	found := s.findings(lint.Run(s.Deriver, places, selection), places)
	found.Revision = s.Header.Revision
	found.describe()
	return found
}

// findings names what lint has found.
func (s *session) findings(found lint.Findings, places *editor.Places) Findings {
	table, rules, examples := s.Names(), s.Theory.Rules(), s.Examples.Names()
	steps := map[int32]Step{} // by source, since long reasons share most of theirs
	reason := func(sources []int32) Reason {
		s.Check()
		return Reason{Rules: mapped(sources, func(source int32) Step {
			if _, named := steps[source]; !named {
				steps[source] = stepBy(table, rules, source)
			}
			return steps[source]
		})}
	}
	oddity := func(o lint.Oddity) AttributeFinding {
		return AttributeFinding{table.Names(o.Attributes), reason(o.Sources), Place(o.Place)}
	}
	return Findings{
		Contradictions: mapped(found.Contradictions, func(c lint.Contradiction) Contradiction {
			if c.Example < 0 {
				return Contradiction{"the rules contradict each other", "", new(explanationOf(table, rules, c.Proof)), Place(c.Place)}
			}
			name := s.WitnessName(c.Example)
			return Contradiction{witnessTitle(name, int(c.Example) >= examples.Len()) + " is impossible", name, new(traitExplanation(table, rules, c.Proof)), Place(c.Place)}
		}),
		RedundantRules: mapped(found.Rules, func(r lint.Rule) RedundantRule {
			rule := storedRule(table, rules, int(r.Position))
			return RedundantRule{rule, reason(r.Sources), Place(places.Rules[rule.ID])}
		}),
		RedundantTraits: mapped(found.Traits, func(t lint.Trait) RedundantTrait {
			name, why := examples.Name(int32(t.Example)), reason(t.Reason.Sources)
			why.Stated = new(namedTraits(table, t.Reason.Stated))
			return RedundantTrait{exampleTrait(table, name, t.Literal), why, Place(places.Traits[name][t.Literal])}
		}),
		EquivalentAttributes: mapped(found.Equivalent, oddity),
		ImpossibleAttributes: mapped(found.Impossible, oddity),
		AlwaysTrueAttributes: mapped(found.AlwaysTrue, oddity),
		UnusedAttributes:     mapped(found.Unused, oddity),
		IndistinguishableExamples: mapped(found.Indistinguishable, func(class engine.Set) ExampleFinding {
			return ExampleFinding{examples.Names(class), Place(places.Examples[examples.Name(class[len(class)-1])])}
		}),
		BrokenLinks: mapped(found.BrokenLinks, func(b lint.BrokenLink) BrokenLink { return BrokenLink{b.Target, b.In, Place(b.Place)} }),
		Repeats:     mapped(found.Repeats, func(r editor.Repeat) Repeat { return Repeat{r.Text, Place(r.Place)} }),
		Counts:      found.Counts, Total: found.Total, Kept: found.Kept, Old: found.Old, Truncated: found.Truncated,
	}
}

func exampleTrait(table *names.Table, example string, l logic.Literal) ExampleTrait {
	return ExampleTrait{example, table.Name(l.Attribute()), !l.Negative()}
}
