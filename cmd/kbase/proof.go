package main

import (
	"fmt"
	"slices"

	"github.com/kbase/kbase/query"
)

// deepestTree is how many levels a tree may have. The indentation of a deeper one
// would leave no room for its text.
const deepestTree = 20

// A proofStyle is what the flags ask of a proof.
type proofStyle struct{ steps, notes bool }

// printProof prints the proof of goal, or of an example's trait, in the form that suits it.
func (a *app) printProof(e query.Explanation, goal query.Rule, style proofStyle) {
	assumes := slices.ContainsFunc(e.Argument.Lines, func(line query.Inference) bool { return line.Kind == query.InferenceGiven })
	switch {
	case len(e.Proof) == 0 && e.Stated != nil:
		a.say("yes: it is stated")
		return
	case len(e.Proof) == 0:
		a.say("yes: it holds whatever the rules say")
		return
	case e.Argument.Contradiction && !assumes && !(goal.Constraint && len(goal.Premise)+len(goal.PremiseNot) > 0):
		a.say("yes: the rules are inconsistent, so everything follows. By %s:", citations(e.Proof))
	case e.Argument.Contradiction && !goal.Constraint:
		a.say("yes: the premise is inconsistent, so everything follows from it. By %s:", citations(e.Proof))
	default:
		a.say("yes, by %s:", citations(e.Proof))
	}
	if e.Stated == nil && style == (proofStyle{}) && isPlain(goal) && suitsTree(e) {
		a.table(drawTree(e, goal))
	} else {
		a.printStyled(e, style)
	}
}

func (a *app) printStyled(e query.Explanation, style proofStyle) {
	if !style.steps {
		a.printLines(e, style.notes)
		return
	}
	for _, step := range e.Proof {
		a.say("%s", cited(step))
	}
}

// printLines prints a proof in numbered lines.
func (a *app) printLines(e query.Explanation, withNotes bool) {
	if withNotes {
		a.out.WriteString(e.ProofTextWithNotes())
	} else {
		a.out.WriteString(e.ProofText())
	}
	if e.Argument.TooLong {
		a.remark("The proof from these rules has too many cases to print.")
	}
}

// printWitness prints how an example gets the traits that refute a rule.
func (a *app) printWitness(w *query.Refutation, style proofStyle) {
	for _, part := range [...]query.TraitProof{w.Premise, w.Against} {
		switch {
		case len(part.Traits.Has)+len(part.Traits.Lacks) == 0:
		case len(part.Proof) == 0:
			a.say("%s: %v, as stated", name(w.Example), part.Traits)
		default:
			a.say("%s: %v, by %s:", name(w.Example), part.Traits, citations(part.Proof))
			a.printStyled(part.Explanation(), style)
		}
	}
}

// cited writes a step with its citation, and the first line of its note.
func cited(step query.Step) string {
	used := step.Rule
	if step.As != nil {
		used = *step.As
	}
	used.Note = step.Note
	if used.Label = ""; step.Label == "" && !step.Dual {
		return step.Citation() + " " + annotated(used)
	}
	return step.Citation() + ": " + annotated(used)
}

// suitsTree reports whether a proof only chains forward through plain rules, and not far.
func suitsTree(e query.Explanation) bool {
	depths := make([]int, len(e.Argument.Lines))
	for i, line := range e.Argument.Lines {
		for _, from := range line.From {
			depths[i] = max(depths[i], depths[from]+1)
		}
		if line.Backwards || line.Depth > 0 || depths[i] > deepestTree {
			return false
		}
	}
	return !e.Argument.TooLong && !slices.ContainsFunc(e.Proof, func(s query.Step) bool { return s.Dual || !isPlain(s.Rule) })
}

// drawTree returns a row for each use of a line, with each rule's subtree once.
func drawTree(e query.Explanation, goal query.Rule) (rows []string) {
	lines, drawn := e.Argument.Lines, make([]bool, len(e.Proof))
	var draw func(line query.Inference, branch, indent string)
	draw = func(line query.Inference, branch, indent string) {
		what := branch + "false"
		if len(line.Literals) > 0 {
			what = branch + line.Literals[0].String()
		}
		switch {
		case line.Step == nil:
			rows = append(rows, what+"\tassumed")
			return
		case drawn[*line.Step]:
			rows = append(rows, fmt.Sprintf("%s\tby %s, as above", what, e.Proof[*line.Step].Citation()))
			return
		}
		drawn[*line.Step] = true
		rows = append(rows, what+"\tby "+cited(e.Proof[*line.Step]))
		for i, from := range line.From {
			if i < len(line.From)-1 {
				draw(lines[from], indent+"├─ ", indent+"│  ")
			} else {
				draw(lines[from], indent+"└─ ", indent+"   ")
			}
		}
	}
	if e.Argument.Contradiction {
		draw(lines[len(lines)-1], "", "")
		return rows
	}
	lineOf := map[string]query.Inference{}
	for _, line := range lines {
		lineOf[line.Literals[0].Attribute] = line
	}
	for _, attribute := range without(goal.Conclusion, goal.Premise) {
		draw(lineOf[attribute], "", "")
	}
	return rows
}
