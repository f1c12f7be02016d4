package request

// A difference as people read it: in a terminal, or as Markdown for a pull request.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/query"
)

// A Review is a [query.Difference] in words.
type Review struct {
	Summary  []string // what it means for the examples, in a sentence each
	Text     []string // the lines removed and added, after "- " and "+ ", or "  " if they stay
	Sections []Section
}

// A Section is one list of a review.
type Section struct {
	Title string
	Lines []string
}

// A review shows this much of each list, since nobody reads more. JSON has it all.
const (
	mostLines = 15 // of a section
	mostNames = 8  // in one line
	mostText  = 200
)

// ReviewLimit bounds the lists of a difference that is to be reviewed. It counts what it leaves out.
const ReviewLimit = 100_000

// ReviewOf words a difference. One that is proposed has not happened yet. most bounds each
// section, or is 0 for as much as a person would read.
func ReviewOf(d *query.Difference, proposed bool, most int) Review {
	r := Review{Summary: summarize(d.Summary)}
	for _, rename := range d.Renamed {
		r.Text = append(r.Text, fmt.Sprintf("attribute %s is renamed %s", spelled(rename.From), spelled(rename.To)))
	}
	for _, rename := range d.RenamedExamples {
		r.Text = append(r.Text, fmt.Sprintf("example %s is renamed %s", spelled(rename.From), spelled(rename.To)))
	}
	r.addText(
		textItems(d.RemovedAttributes, ownDetailLines(d.RemovedDetails, d.AddedDetails), slices.Concat(d.RemovedRules, d.RemovedNonImplications), d.RemovedObjects, d.RemovedStated),
		textItems(d.AddedAttributes, ownDetailLines(d.AddedDetails, d.RemovedDetails), slices.Concat(d.AddedRules, d.AddedNonImplications), d.AddedObjects, d.AddedStated))
	impossible, gained, lost := "newly impossible", "newly follows", "no longer follows"
	if proposed {
		impossible, gained, lost = "would become impossible", "would newly follow", "would stop following"
		r.Text = abridged(r.Text, max(most, mostText))
	}
	section := func(title string, lines []string) {
		if len(lines) > 0 {
			r.Sections = append(r.Sections, Section{title, abridged(lines, cmp.Or(most, mostLines))})
		}
	}
	section(impossible, lines(d.Impossible, spelled))
	section(gained, consequences(d.Gained, d.AddedRules))
	section(lost, consequences(d.Lost, d.RemovedRules))
	section("traits gained", traitLines(d.TraitsGained))
	section("traits lost", traitLines(d.TraitsLost))
	section("questions settled", lines(d.QuestionsSettled, func(q query.JudgedRule) string { return fmt.Sprintf("%v  # %s", q.Rule, q.Verdict) }))
	section("questions reopened", lines(d.QuestionsReopened, func(q query.JudgedRule) string {
		if q.Verdict == query.OutcomeFollows {
			return fmt.Sprintf("%v  # followed before", q.Rule)
		}
		return fmt.Sprintf("%v  # was refuted", q.Rule)
	}))
	return r
}

func abridged(lines []string, most int) []string {
	if len(lines) <= most+1 {
		return lines
	}
	return append(lines[:most:most], fmt.Sprintf("… and %d more", len(lines)-most))
}

// consequences words rules that conclude all that they newly can. Most of a long conclusion
// is what the changed rule's own conclusion gave all along, so that part is only counted.
func consequences(rules, changed []query.Rule) []string {
	stated := map[string][]string{}
	for _, r := range changed {
		premise := query.FormatSet(r.Premise)
		stated[premise] = append(stated[premise], r.Conclusion...)
	}
	return lines(rules, func(r query.Rule) string {
		all := r.Conclusion
		if len(all) <= mostNames || r.ConclusionAny {
			return r.String()
		}
		direct := stated[query.FormatSet(r.Premise)]
		r.Conclusion = slices.DeleteFunc(slices.Clone(all), func(name string) bool { return !slices.Contains(direct, name) })
		if len(r.Conclusion) == 0 || len(r.Conclusion) > mostNames {
			r.Conclusion = all[:mostNames/2]
		}
		return fmt.Sprintf("%v  # and %s", r, fault.Counted(len(all)-len(r.Conclusion), "more attribute"))
	})
}

func summarize(s *query.Summary) (sentences []string) {
	if s == nil {
		return nil
	}
	if s.TraitsGained > 0 {
		sentences = append(sentences, fmt.Sprintf("%s gained, in %s", fault.Counted(s.TraitsGained, "trait"), fault.Counted(s.ExamplesGaining, "example")))
	}
	if s.TraitsLost > 0 {
		sentences = append(sentences, fmt.Sprintf("%s lost, in %s", fault.Counted(s.TraitsLost, "trait"), fault.Counted(s.ExamplesLosing, "example")))
	}
	if sentences == nil {
		sentences = append(sentences, "no trait gained or lost")
	}
	if s.QuestionsCompared {
		sentences = append(sentences, fmt.Sprintf("%s settled, %d reopened", fault.Counted(s.QuestionsSettled, "open question"), s.QuestionsReopened))
	}
	if s.QuestionsAdded > 0 {
		sentences = append(sentences, fault.Counted(s.QuestionsAdded, "open question")+" about new attributes")
	}
	return sentences
}

// textItems words one side of the text. An item with prose has several lines.
func textItems(attributes, details []string, rules []query.Rule, objects []query.Object, stated []query.StatedTraits) (text []string) {
	if len(attributes) > 0 {
		text = append(text, "attributes: "+query.FormatSet(attributes))
	}
	text = append(text, details...)
	text = append(text, lines(rules, Whole)...)
	text = append(text, lines(objects, ObjectLine)...)
	text = append(text, lines(stated, func(s query.StatedTraits) string {
		if len(s.Aliases) > 0 {
			return Shown("example "+spelled(s.Example)+" aka "+query.FormatSet(s.Aliases), s.Note, s.Fields)
		}
		return Shown(fmt.Sprintf("example %s: %v", spelled(s.Example), s.Traits), s.Note, s.Fields)
	})...)
	return text
}

// addText lists what is removed and added. Where only the prose of an item changed, it
// shows the item's line and the lines that differ.
func (r *Review) addText(removed, added []string) {
	add := func(sign string, item, but []string) {
		for _, line := range item {
			if !slices.Contains(but, line) {
				r.Text = append(r.Text, sign+line)
			}
		}
	}
	withProse := map[string]int{} // among added, by the first line
	for i, item := range added {
		if head, _, hasProse := strings.Cut(item, "\n"); hasProse {
			withProse[head] = i
		}
	}
	for _, item := range removed {
		old := strings.Split(item, "\n")
		i, stays := withProse[old[0]]
		if !stays {
			add("- ", old, nil)
			continue
		}
		now := strings.Split(added[i], "\n")
		add("  ", old[:1], nil)
		add("- ", old, now)
		add("+ ", now, old)
		added[i] = ""
		delete(withProse, old[0])
	}
	for _, item := range added {
		if item != "" {
			add("+ ", strings.Split(item, "\n"), nil)
		}
	}
}

func lines[T any](items []T, line func(T) string) []string {
	text := make([]string, len(items))
	for i, item := range items {
		text[i] = line(item)
	}
	return text
}

// Annotated writes a rule on one line, with the start of its note or its support as a comment.
func Annotated(r query.Rule) string {
	if r.Note == "" && r.Support != nil {
		return fmt.Sprintf("%v  # support %d", r, *r.Support)
	}
	return Brief(r.String(), r.Note)
}

// Whole writes a rule with all its prose.
func Whole(r query.Rule) string { return Shown(r.String(), r.Note, r.Fields) }

// ObjectLine writes an object with its attributes.
func ObjectLine(o query.Object) string { return spelled(o.Name) + ": " + query.FormatSet(o.Attributes) }

// ownDetailLines returns the lines of details that others do not have too.
func ownDetailLines(details, others []query.Detail) (text []string) {
	shared := map[string]bool{}
	for _, d := range others {
		for _, line := range detailLines(d) {
			shared[line] = true
		}
	}
	for _, d := range details {
		text = append(text, detailLines(d)...)
	}
	return slices.DeleteFunc(text, func(line string) bool { return shared[line] })
}

func detailLines(d query.Detail) (text []string) {
	line := "attribute " + spelled(d.Attribute)
	if len(d.Aliases) > 0 {
		line += " aka " + query.FormatSet(d.Aliases)
	}
	if len(d.Aliases)+len(d.Description)+len(d.Fields) > 0 {
		text = append(text, Shown(line, d.Description, d.Fields))
	}
	if d.Dual != "" {
		text = append(text, fmt.Sprintf("dual: %s = %s", spelled(d.Attribute), spelled(d.Dual)))
	}
	return text
}

// traitLines gives a line to each example or, where that is far shorter, to each trait.
// The longest lines come first, since the last may be left out.
func traitLines(traits []query.ExampleTrait) []string {
	type line struct {
		head    string
		members []string
	}
	group := func(split func(example, trait string) (head, member string)) (all []line) {
		position := map[string]int{}
		for _, t := range traits {
			head, member := split(spelled(t.Example), query.Literal{Attribute: t.Attribute, Not: !t.Has}.String())
			if _, has := position[head]; !has {
				position[head], all = len(all), append(all, line{head: head})
			}
			all[position[head]].members = append(all[position[head]].members, member)
		}
		return all
	}
	all := group(func(example, trait string) (string, string) { return example + ":", trait })
	if len(all) > mostLines {
		if byTrait := group(func(example, trait string) (string, string) { return trait + ", in", example }); len(byTrait) < len(all) {
			all = byTrait
		}
		slices.SortStableFunc(all, func(l, m line) int { return len(m.members) - len(l.members) })
	}
	return lines(all, func(l line) string {
		if more := len(l.members) - mostNames/2; len(l.members) > mostNames {
			return fmt.Sprintf("%s %s and %d more", l.head, strings.Join(l.members[:mostNames/2], ", "), more)
		}
		return l.head + " " + strings.Join(l.members, ", ")
	})
}
