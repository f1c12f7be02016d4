package query

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/source"
)

// An Argument is a proof as a list of lines, each of which follows from earlier ones.
type Argument struct {
	Lines    []Inference `json:"lines"`
	Converse []Inference `json:"converse,omitempty"` // of a rule with "<->", the way back

	// Contradiction says that Lines ends in one: what is given is impossible, and so
	// gives everything.
	Contradiction bool `json:"contradiction,omitempty"`

	// TooLong says that the lines are left out, since there are too many cases to read.
	TooLong bool `json:"tooLong,omitempty"`
}

// An Inference is one line of an [Argument].
type Inference struct {
	// Literals is what the line shows: that one of them holds. Most lines have one, and
	// a contradiction has none.
	Literals []Literal     `json:"literals"`
	Kind     InferenceKind `json:"kind"`
	From     []int         `json:"from"` // the indices of earlier lines

	Step      *int `json:"step,omitempty"`      // of the kind "rule", its index in [Explanation.Proof]
	Backwards bool `json:"backwards,omitempty"` // that rule is used by contraposition
	Depth     int  `json:"depth,omitempty"`     // how many cases and suppositions are open
}

// An InferenceKind says how a line is justified.
type InferenceKind string

// The kinds of inference.
const (
	InferenceGiven         InferenceKind = "given"         // a part of the premise, or a stated trait
	InferenceRule          InferenceKind = "rule"          // by a stored rule
	InferenceCase          InferenceKind = "case"          // it opens a case of the line From[0]
	InferenceCases         InferenceKind = "cases"         // From is the line that is split, then the end of each case
	InferenceSupposed      InferenceKind = "supposed"      // for the sake of contradiction
	InferenceContradiction InferenceKind = "contradiction" // From is what was supposed, then the contradiction
	InferenceClash         InferenceKind = "clash"         // the two lines From are opposite
)

var inferenceKinds = [...]InferenceKind{
	logic.Given: InferenceGiven, logic.ByRule: InferenceRule, logic.Case: InferenceCase, logic.ByCases: InferenceCases,
	logic.Supposed: InferenceSupposed, logic.ByContradiction: InferenceContradiction, logic.Clash: InferenceClash,
}

// explanationOf names a proof from the clauses of rules.
func explanationOf(d snapshot.Dictionary, rules *snapshot.Rules, proof *logic.Proof) Explanation {
	e := Explanation{Entailed: true, Proof: make([]Step, len(proof.Sources))}
	stepOf := make(map[int32]int, len(proof.Sources))
	givenBy := map[string]int{} // the first step that concludes a name, from 1; -1 if it is assumed
	for _, step := range proof.Steps {
		if step.Kind == logic.Given && len(step.Literals) == 1 && !step.Literals[0].Negative() {
			givenBy[d.Names([]int32{step.Literals[0].Attribute()})[0]] = -1
		}
	}
	for i, source := range proof.Sources {
		step := stepBy(d, rules, source)
		for _, name := range step.used().Premise {
			step.From = append(step.From, max(givenBy[name], 0)-1)
		}
		for _, name := range step.used().Conclusion {
			givenBy[name] = cmp.Or(givenBy[name], i+1)
		}
		e.Proof[i], stepOf[source] = step, i
	}
	lines := func(steps []logic.Step) []Inference {
		named := make([]Inference, len(steps))
		for i, step := range steps {
			named[i] = inferenceOf(d, step)
			if step.Kind == logic.ByRule {
				named[i].Step = new(stepOf[step.Source])
			}
		}
		return named
	}
	e.Argument = &Argument{lines(proof.Steps), lines(proof.Converse), proof.Contradiction, proof.TooLong}
	return e
}

// traitExplanation is explanationOf for a proof from stated traits.
func traitExplanation(d snapshot.Dictionary, rules *snapshot.Rules, proof *logic.Proof) Explanation {
	e := explanationOf(d, rules, proof)
	e.Stated = new(namedTraits(d, proof.Stated))
	return e
}

// stepBy returns the stored rule behind a source of the clauses of rules.
func stepBy(d snapshot.Dictionary, rules *snapshot.Rules, source int32) Step {
	s, rule := rules.Source(int(source))
	step := Step{Rule: storedRule(d, rules, int(rule)), From: []int{}}
	if rule != source {
		step.Dual, step.As = true, new(namedStatement(d, s))
	}
	return step
}

func inferenceOf(d snapshot.Dictionary, step logic.Step) Inference {
	line := Inference{Literals: []Literal{}, Kind: inferenceKinds[step.Kind], From: []int{}, Backwards: step.Backwards, Depth: step.Depth}
	for _, l := range step.Literals {
		line.Literals = append(line.Literals, Literal{d.Names([]int32{l.Attribute()})[0], l.Negative()})
	}
	for _, from := range step.From {
		line.From = append(line.From, int(from))
	}
	return line
}

// used returns what the step says.
func (s *Step) used() Rule {
	if s.As != nil {
		return *s.As
	}
	return s.Rule
}

// Citation returns how a proof cites the step: by its label, or else by its id in brackets.
func (s Step) Citation() string {
	cited := fmt.Sprintf("[%d]", s.ID)
	if s.Label != "" {
		cited = string(source.AppendLabel(nil, s.Label))
	}
	if s.Dual {
		return "the dual of " + cited
	}
	return cited
}

// ProofText writes the proof for people: its argument in numbered lines or, if that is
// too long, its rules. Each line ends in a line break.
func (e Explanation) ProofText() string { return e.proofText(false) }

// ProofTextWithNotes is like [Explanation.ProofText], with each rule's note under its first use.
func (e Explanation) ProofTextWithNotes() string { return e.proofText(true) }

func (e Explanation) proofText(withNotes bool) string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	rules, noted := mapped(e.Proof, Step.brief), make([]bool, len(e.Proof))
	note := func(step int, indent string) {
		if withNotes && !noted[step] {
			for line := range strings.Lines(e.Proof[step].Note) {
				fmt.Fprintln(w, indent+strings.TrimSpace("# "+diagnostic.OneLine(strings.TrimRight(line, "\r\n"))))
			}
		}
		noted[step] = true
	}
	if e.Argument == nil || e.Argument.TooLong {
		for i, step := range e.Proof {
			fmt.Fprintf(w, "%s: %s\n", step.Citation(), rules[i])
			note(i, "  ")
		}
		w.Flush()
		return text.String()
	}
	for half, lines := range [...][]Inference{e.Argument.Lines, e.Argument.Converse} {
		if half > 0 && len(lines) > 0 {
			fmt.Fprintln(w, "and conversely:")
		}
		for i, line := range lines {
			fmt.Fprintf(w, "%*d. %s%s\t%s\n", len(fmt.Sprint(len(lines))), i+1, strings.Repeat("│ ", line.Depth), line.claim(), e.justification(line, rules))
			if line.Step != nil {
				note(*line.Step, "\t")
			}
		}
	}
	w.Flush()
	return text.String()
}

// mostMembers is how many members of a group, or cases of a line, the text of a proof names.
const mostMembers = 12

// brief returns what the step says, without its label and with at most the start of a group.
func (s Step) brief() string {
	used := s.used()
	used.Label = ""
	premise, conclusion := used.sides()
	if more := len(conclusion.Literals) - mostMembers; used.Group != "" && more > 1 {
		conclusion.Literals = conclusion.Literals[:mostMembers]
		return fmt.Sprintf("%s and %d more", syntax.FormatStatement("", premise, conclusion, false), more)
	}
	return used.String()
}

func (line Inference) claim() string {
	if len(line.Literals) == 0 {
		return "a contradiction"
	}
	if more := len(line.Literals) - mostMembers; more > 1 {
		return fmt.Sprintf("%s or one of %d more", strings.Join(mapped(line.Literals[:mostMembers], Literal.String), " or "), more)
	}
	return strings.Join(mapped(line.Literals, Literal.String), " or ")
}

func (e Explanation) justification(line Inference, rules []string) string {
	last := len(line.From) - 1
	switch line.Kind {
	case InferenceGiven:
		if e.Stated != nil {
			return "stated"
		}
		return "assumed"
	case InferenceCase:
		return "a case of " + lineNumbers(line.From)
	case InferenceCases:
		return fmt.Sprintf("in each case of %s, by %s", lineNumbers(line.From[:1]), lineNumbers(line.From[1:]))
	case InferenceSupposed:
		return "supposed, for a contradiction"
	case InferenceContradiction:
		return fmt.Sprintf("since supposing %s leads to %s", lineNumbers(line.From[:last]), lineNumbers(line.From[last:]))
	case InferenceClash:
		return "between " + lineNumbers(line.From)
	}
	from, how := "", ""
	if len(line.From) > 0 {
		from = "from " + lineNumbers(line.From) + " "
	}
	if line.Backwards {
		how = " backwards"
	}
	return fmt.Sprintf("%sby %s%s: %s", from, e.Proof[*line.Step].Citation(), how, rules[*line.Step])
}

// lineNumbers returns "1", "1 and 2" or "1, 2 and 3" for indices from 0.
func lineNumbers(indices []int) string {
	var text strings.Builder
	for i, index := range slices.Sorted(slices.Values(indices)) {
		switch {
		case i == 0:
		case i == len(indices)-1:
			text.WriteString(" and ")
		default:
			text.WriteString(", ")
		}
		fmt.Fprint(&text, index+1)
	}
	return text.String()
}
