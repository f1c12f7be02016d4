package query

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
)

// A Rule is the implication Premise -> Conclusion or, if Constraint is set,
// Premise -> false. A rule with an empty premise is a fact. The other fields of its
// sides let it use "not", "or" and "<->", which have their classical meanings.
type Rule struct {
	Premise    []string `json:"premise"`
	Conclusion []string `json:"conclusion"`
	Constraint bool     `json:"constraint,omitempty"`

	PremiseNot    []string `json:"premiseNot,omitempty"`    // the attributes of the premise that stand after "not"
	ConclusionNot []string `json:"conclusionNot,omitempty"` // and those of the conclusion
	PremiseAny    bool     `json:"premiseAny,omitempty"`    // the premise is joined by "or", not by commas
	ConclusionAny bool     `json:"conclusionAny,omitempty"` // the conclusion is
	Both          bool     `json:"both,omitempty"`          // the arrow is "<->"

	// Group says how many literals of the conclusion hold. It goes with none of
	// Constraint, ConclusionAny and Both.
	Group Group `json:"group,omitempty"`

	// NonImplication makes the arrow "-/->": something has the premise and lacks the
	// conclusion. It can be stored and removed, but not asked.
	NonImplication bool `json:"nonImplication,omitempty"`

	Label   string  `json:"label,omitempty"` // by which it is cited; unique in its knowledge base
	ID      int64   `json:"id,omitempty"`    // of a stored rule; never given to another
	Note    string  `json:"note,omitempty"`  // Markdown, kept to the byte
	Fields  []Field `json:"fields,omitempty"`
	Support *int    `json:"support,omitempty"` // of a rule derived from a context: the objects with its premise

	// Text is the rule as [Rule.String] prints it, without its label. The server fills it
	// in for its clients. It is ignored in a rule that is passed in.
	Text string `json:"text,omitempty"`

	// Written has the premise and the conclusion of a stored rule in the order in which
	// they were written, if that is not the order of the fields above. It is for display,
	// and is ignored in a rule that is passed in.
	Written *[2][]Literal `json:"written,omitempty"`

	order *[2][]syntax.Literal // in which each side was written, if that is known
}

// A Group is the kind of a rule that offers a choice. The empty one is no group.
type Group string

// The kinds of group.
const (
	GroupExactlyOne Group = "exactly one"
	GroupAtMostOne  Group = "at most one"
)

// String returns the rule with its label, and without its note, as [ParseRule] reads it.
func (r Rule) String() string {
	if r.isPlain() && r.Label == "" && r.order == nil {
		return syntax.FormatRule(r.Premise, r.Conclusion, r.Constraint)
	}
	premise, conclusion := r.sides()
	if r.NonImplication {
		return syntax.FormatDenial(r.Label, premise, conclusion)
	}
	return syntax.FormatStatement(r.Label, premise, conclusion, r.Both)
}

// isPlain reports whether r is written without "not", "or", "<->" and a group.
func (r *Rule) isPlain() bool {
	return len(r.PremiseNot)+len(r.ConclusionNot) == 0 && !r.PremiseAny && !r.ConclusionAny && !r.Both && !r.NonImplication && r.Group == ""
}

// sides returns the literals of r, in the order in which they were written.
func (r *Rule) sides() (premise, conclusion syntax.Side) {
	premise = syntax.Side{Literals: literalsOf(r.Premise, r.PremiseNot), Any: r.PremiseAny}
	conclusion = syntax.Side{Literals: literalsOf(r.Conclusion, r.ConclusionNot), Any: r.ConclusionAny || r.Constraint}
	conclusion.Group, _ = logic.GroupNamed(string(r.Group))
	if r.order != nil {
		sortLike(premise.Literals, r.order[0])
		sortLike(conclusion.Literals, r.order[1])
	}
	return premise, conclusion
}

func literalsOf(has, lacks []string) []syntax.Literal {
	literals := make([]syntax.Literal, 0, len(has)+len(lacks))
	for _, name := range has {
		literals = append(literals, syntax.Literal{Name: name})
	}
	for _, name := range lacks {
		literals = append(literals, syntax.Literal{Name: name, Not: true})
	}
	return literals
}

// sortLike sorts literals as they stand in order. Those that do not come last.
func sortLike(literals, order []syntax.Literal) {
	if len(order) <= 32 { // where a map takes longer than the rest of printing a rule
		placed := 0
		for _, l := range order {
			if i := slices.Index(literals[placed:], l); i >= 0 {
				copy(literals[placed+1:], literals[placed:placed+i])
				literals[placed] = l
				placed++
			}
		}
		return
	}
	fromEnd := make(map[syntax.Literal]int, len(order))
	for i, l := range order {
		fromEnd[l] = len(order) - i
	}
	slices.SortStableFunc(literals, func(x, y syntax.Literal) int { return fromEnd[y] - fromEnd[x] })
}

// FormatSet returns a set of names as [ParseSet] reads it.
func FormatSet(set []string) string { return syntax.FormatSet(set) }

func (r *Rule) validate() error {
	if _, known := logic.GroupNamed(string(r.Group)); !known {
		return fault.Invalid("a group is %q or %q, not %s", GroupExactlyOne, GroupAtMostOne, fault.Quote(string(r.Group)))
	}
	if r.NonImplication {
		return fault.Invalid("%s is a non-implication, where a rule is needed; write it with -> to learn whether that follows", r.String())
	}
	if r.Constraint && len(r.Conclusion)+len(r.ConclusionNot) > 0 {
		return fault.Invalid("a constraint concludes false, so it cannot conclude %s", syntax.FormatLiterals(literalsOf(r.Conclusion, r.ConclusionNot)))
	}
	return nil
}
