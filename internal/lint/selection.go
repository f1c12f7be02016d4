package lint

// Which findings are reported: those of some kinds, and those that an earlier state of
// the knowledge base does not have.

import (
	"fmt"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
)

// The kinds of finding, by their keys in JSON.
const (
	contradictions    = "contradictions"
	redundantRules    = "redundantRules"
	redundantTraits   = "redundantTraits"
	equivalent        = "equivalentAttributes"
	impossible        = "impossibleAttributes"
	alwaysTrue        = "alwaysTrueAttributes"
	unused            = "unusedAttributes"
	indistinguishable = "indistinguishableExamples"
	repeats           = "repeats"
	brokenLinks       = "brokenLinks"
)

// Kinds lists them.
var Kinds = []string{
	contradictions, redundantRules, redundantTraits, equivalent, impossible, alwaysTrue, unused, indistinguishable, repeats, brokenLinks,
}

// A Selection says which findings to report. Contradictions are reported whatever its
// kinds, since nothing else can be checked beside them.
type Selection struct {
	Only, Skip []string // kinds; an empty Only stands for all
	Limit      int      // of each kind; 0 for all

	// Against is another state, whose findings are left out. It may be nil.
	Against       *artifact.Deriver
	AgainstPlaces *editor.Places
}

func (s *Selection) validate() error {
	for _, kind := range slices.Concat(s.Only, s.Skip) {
		if !slices.Contains(Kinds, kind) {
			nearest := names.Of(Kinds...).Nearest(kind)
			if len(nearest) == 0 {
				nearest = Kinds
			}
			return fault.New(fault.ErrInvalid, "%w", &fault.UnknownError{What: "kind of finding", Name: kind, Nearest: nearest})
		}
	}
	return nil
}

func (s *Selection) wants(kinds ...string) bool {
	return slices.ContainsFunc(kinds, func(kind string) bool {
		return kind == contradictions || (len(s.Only) == 0 || slices.Contains(s.Only, kind)) && !slices.Contains(s.Skip, kind)
	})
}

// A subject is what a finding is about, whatever its place and reason: one name or
// text, or the names of a class.
type subject []string

// A baseline holds the subjects of another state's findings, by kind and by each member.
type baseline map[[2]string][]subject

func (b baseline) add(kind string, s subject) {
	for _, member := range s {
		b[[2]string{kind, member}] = append(b[[2]string{kind, member}], s)
	}
}

// take reports whether a finding was there already. A class that has shrunk was, and one
// that has grown was not. Each old finding excuses one new one.
func (b baseline) take(kind string, s subject) bool {
	key := [2]string{kind, s[0]}
	at := slices.IndexFunc(b[key], func(old subject) bool {
		return !slices.ContainsFunc(s, func(member string) bool { return !slices.Contains(old, member) })
	})
	if at >= 0 {
		b[key] = slices.Delete(b[key], at, at+1)
	}
	return at >= 0
}

// compareWithOld lints the other state, in the names that this one has.
func (l *linter) compareWithOld() {
	old := newLinter(l.Against, Selection{Only: l.Only, Skip: l.Skip})
	old.places, old.recorded = l.AgainstPlaces, baseline{}
	old.attributeNames, old.exampleNames = renamed(old.Names(), l.Names()), renamed(old.Examples.Names(), l.Examples.Names())
	old.run()
	l.old = old
}

// renamed returns the name that each of old has now. That is found by a name or alias
// which both tables have.
func renamed(old, now *names.Table) []string {
	all, byAlias := old.All(), map[int32]int32{}
	for alias, i := range old.Aliases() {
		if j, found := byAlias[i]; now.Lookup(alias) >= 0 && (!found || now.Lookup(alias) < j) {
			byAlias[i] = now.Lookup(alias)
		}
	}
	for i, name := range all {
		if j := now.Lookup(name); j >= 0 {
			all[i] = now.Name(j)
		} else if j, found := byAlias[int32(i)]; found {
			all[i] = now.Name(j)
		}
	}
	return all
}

// listed counts the findings of a kind that are to be reported, and returns those within the limit.
func listed[T any](l *linter, kind string, findings []T, about func(T) subject) []T {
	switch {
	case !l.wants(kind):
		return nil
	case l.recorded != nil:
		for _, finding := range findings {
			l.recorded.add(kind, about(finding))
		}
		return nil
	case l.old != nil:
		all := len(findings)
		findings = slices.DeleteFunc(slices.Clone(findings), func(finding T) bool { return l.old.recorded.take(kind, about(finding)) })
		l.found.Old += all - len(findings)
	}
	if len(findings) > 0 {
		l.found.Counts[kind] += len(findings)
	}
	l.found.Total += len(findings)
	if l.Limit > 0 && len(findings) > l.Limit {
		l.found.Truncated = true
		return findings[:l.Limit]
	}
	return findings
}

func members(all []string, set engine.Set) (s subject) {
	for _, i := range set {
		s = append(s, all[i])
	}
	return s
}

func (l *linter) aboutTrait(example int, trait logic.Literal) subject {
	return subject{fmt.Sprintf("%q %s", l.exampleNames[example], l.spell(trait))}
}

func (l *linter) spell(literal logic.Literal) string {
	return fmt.Sprintf("%t %q", literal.Negative(), l.attributeNames[literal.Attribute()])
}

// aboutStatement is the same for rules that differ only in their labels and their order of names.
func (l *linter) aboutStatement(s logic.Statement) subject {
	var sides [2]string
	for i, side := range [...]logic.Side{s.Premise, s.Conclusion} {
		var literals []string
		for _, literal := range side.Literals {
			literals = append(literals, l.spell(literal))
		}
		slices.Sort(literals)
		sides[i] = fmt.Sprint(literals, side.Any)
	}
	if s.Both {
		slices.Sort(sides[:])
	}
	return subject{fmt.Sprint(sides, s.Both, s.Group)}
}
