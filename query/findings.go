package query

import (
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/prose/markup"
)

// Findings are what [KB.Lint] reports. Each list is in the order of the knowledge base.
type Findings struct {
	// Where there are contradictions, nothing else is looked for.
	Contradictions []Contradiction `json:"contradictions"`

	RedundantRules  []RedundantRule  `json:"redundantRules"`
	RedundantTraits []RedundantTrait `json:"redundantTraits"`

	EquivalentAttributes []AttributeFinding `json:"equivalentAttributes"` // they imply each other
	ImpossibleAttributes []AttributeFinding `json:"impossibleAttributes"` // no model has it
	AlwaysTrueAttributes []AttributeFinding `json:"alwaysTrueAttributes"` // every model has it
	UnusedAttributes     []AttributeFinding `json:"unusedAttributes"`     // no rule and no stated trait mentions it

	IndistinguishableExamples []ExampleFinding `json:"indistinguishableExamples"` // they have the same known traits

	BrokenLinks []BrokenLink `json:"brokenLinks"`

	// Repeats are rules and traits that files write once more. Only [LintFiles] finds them.
	Repeats []Repeat `json:"repeats"`

	// Counts says how many findings there are of each kind that has any, before [Limit]. The
	// keys are those of the lists in JSON.
	Counts map[string]int `json:"counts"`

	Total     int  `json:"total"`         // before [Limit]
	Kept      int  `json:"kept"`          // how many more are exempt by "keep"
	Old       int  `json:"old,omitempty"` // how many more are left out by [Against]
	Truncated bool `json:"truncated,omitempty"`

	// Diagnostics has each finding in words, in the order of the lists above, and then the
	// warnings. The code of a finding is the JSON key of its list.
	Diagnostics []Diagnostic `json:"diagnostics"`

	Warnings []string `json:"warnings,omitempty"` // of files, as in a [Change]
	Revision int64    `json:"revision,omitempty"`
}

// A Place is where a file says something. Findings have one only from [LintFiles].
type Place struct {
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
}

// A Reason is what a finding follows from: stored rules, and for a trait the other
// stated traits of its example.
type Reason struct {
	Rules  []Step  `json:"rules"`
	Stated *Traits `json:"stated,omitempty"`
}

// A Contradiction says that the rules have no model or, in files, that an example or a
// non-implication is impossible.
type Contradiction struct {
	Message string       `json:"message"`
	Example string       `json:"example,omitempty"`
	Why     *Explanation `json:"why,omitempty"` // nil if a trait is stated together with its opposite
	Place
}

// A RedundantRule follows from the other rules.
type RedundantRule struct {
	Rule
	Reason Reason `json:"reason"`
	Place
}

// A RedundantTrait is stated, but follows from the other stated traits of its example.
type RedundantTrait struct {
	ExampleTrait
	Reason Reason `json:"reason"`
	Place
}

// An AttributeFinding is about one attribute, or about several that are equivalent.
type AttributeFinding struct {
	Attributes []string `json:"attributes"`
	Reason     Reason   `json:"reason"`
	Place
}

// An ExampleFinding is about several examples. Its place is that of the last.
type ExampleFinding struct {
	Examples []string `json:"examples"`
	Place
}

// A BrokenLink is a [[link]] that leads to no attribute, example, label or reference.
type BrokenLink struct {
	Target string `json:"target"`
	In     string `json:"in"` // the item whose prose has it, in the rule syntax
	Place
}

// A Repeat is a rule or a stated trait that an earlier line has too.
type Repeat struct {
	Text string `json:"text"` // in the rule syntax
	Place
}

// describe fills in f.Diagnostics from the lists.
func (f *Findings) describe() {
	f.Diagnostics = []Diagnostic{}
	severity, citedRules := SeverityError, citer()
	say := func(code string, p Place, format string, args ...any) {
		f.Diagnostics = append(f.Diagnostics, diagnostic.New(severity, code, p.inMessage(), format, args...))
	}
	for _, c := range f.Contradictions {
		say("contradictions", c.Place, "contradiction: %s", c.Message)
	}
	severity = SeverityWarning
	for _, r := range f.RedundantRules {
		if len(r.Reason.Rules) == 0 {
			say("redundantRules", r.Place, "redundant rule: %s holds without any rule", r.Rule.String())
		} else {
			say("redundantRules", r.Place, "redundant rule: %s follows from %s", r.Rule.String(), citedRules(r.Reason))
		}
	}
	for _, t := range f.RedundantTraits {
		example, trait := FormatSet([]string{t.Example}), Literal{Attribute: t.Attribute, Not: !t.Has}.String()
		if stated := t.Reason.Stated; len(stated.Has)+len(stated.Lacks) > 0 {
			say("redundantTraits", t.Place, "redundant trait of %s: %s follows from %s by %s", example, trait, stated.String(), citedRules(t.Reason))
		} else {
			say("redundantTraits", t.Place, "redundant trait of %s: %s follows by %s", example, trait, citedRules(t.Reason))
		}
	}
	for _, kind := range []struct {
		findings   []AttributeFinding
		code, what string
	}{
		{f.EquivalentAttributes, "equivalentAttributes", "equivalent attributes"},
		{f.ImpossibleAttributes, "impossibleAttributes", "impossible attribute"},
		{f.AlwaysTrueAttributes, "alwaysTrueAttributes", "attribute that is always true"},
	} {
		for _, x := range kind.findings {
			say(kind.code, x.Place, kind.what+": %s by %s", FormatSet(x.Attributes), citedRules(x.Reason))
		}
	}
	for _, x := range f.UnusedAttributes {
		say("unusedAttributes", x.Place, "unused attribute: %s is in no rule and no stated trait", FormatSet(x.Attributes))
	}
	for _, x := range f.IndistinguishableExamples {
		say("indistinguishableExamples", x.Place, "indistinguishable examples: %s have the same known traits", FormatSet(x.Examples))
	}
	for _, x := range f.BrokenLinks {
		say("brokenLinks", x.Place, "broken link: %s in the prose of %s", markup.WriteLink(x.Target), x.In)
	}
	for _, r := range f.Repeats {
		say("repeats", r.Place, "repeat: %s is on an earlier line too", r.Text)
	}
}

// citer returns a function that names the rules of a reason by their labels, or else
// writes them out. Many reasons share theirs, so it writes each once.
func citer() func(Reason) string {
	texts := map[int64]string{} // by id
	return func(reason Reason) string {
		return strings.Join(mapped(reason.Rules, func(step Step) string {
			if step.Label != "" {
				return step.Citation()
			}
			if texts[step.ID] == "" {
				texts[step.ID] = "(" + step.Rule.String() + ")"
			}
			if step.Dual {
				return "the dual of " + texts[step.ID]
			}
			return texts[step.ID]
		}), ", ")
	}
}
