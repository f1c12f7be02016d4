package request

// A difference as people read it: in a terminal, or as Markdown for a pull request.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/query"
)

// A Review is a [query.Difference] in words.
type Review struct {
	Summary  []string // what it means for the examples, in a sentence each
	Text     []string // the lines removed and added, after "- " and "+ "
	Sections []Section
}

// A Section is one list of a review.
type Section struct {
	Title string
	Lines []string
}

// ReviewOf words a difference. One that is proposed has not happened yet.
func ReviewOf(d *query.Difference, proposed bool) Review {
	r := Review{Summary: summarize(d.Summary)}
	for _, rename := range d.Renamed {
		r.Text = append(r.Text, fmt.Sprintf("attribute %s is renamed %s", written(rename.From), written(rename.To)))
	}
	r.addText("- ", d.RemovedAttributes, ownDetailLines(d.RemovedDetails, d.AddedDetails), slices.Concat(d.RemovedRules, d.RemovedNonImplications), d.RemovedObjects, d.RemovedStated)
	r.addText("+ ", d.AddedAttributes, ownDetailLines(d.AddedDetails, d.RemovedDetails), slices.Concat(d.AddedRules, d.AddedNonImplications), d.AddedObjects, d.AddedStated)
	gained, lost := "newly follows", "no longer follows"
	if proposed {
		gained, lost = "would newly follow", "would stop following"
	}
	r.addSection(gained, lines(d.Gained, query.Rule.String))
	r.addSection(lost, lines(d.Lost, query.Rule.String))
	r.addSection("traits gained", byExample(d.TraitsGained))
	r.addSection("traits lost", byExample(d.TraitsLost))
	r.addSection("questions settled", lines(d.QuestionsSettled, func(q query.JudgedRule) string { return fmt.Sprintf("%v  # %s", q.Rule, q.Verdict) }))
	r.addSection("questions reopened", lines(d.QuestionsReopened, func(q query.JudgedRule) string {
		if q.Verdict == query.OutcomeFollows {
			return fmt.Sprintf("%v  # followed before", q.Rule)
		}
		return fmt.Sprintf("%v  # was refuted", q.Rule)
	}))
	return r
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
	return sentences
}

func (r *Review) addText(sign string, attributes, details []string, rules []query.Rule, objects []query.Object, stated []query.StatedTraits) {
	var text []string
	if len(attributes) > 0 {
		text = append(text, "attributes: "+query.FormatSet(attributes))
	}
	text = append(text, details...)
	text = append(text, lines(rules, Whole)...)
	text = append(text, lines(objects, ObjectLine)...)
	text = append(text, lines(stated, func(s query.StatedTraits) string {
		if len(s.Aliases) > 0 {
			return Shown("example "+written(s.Example)+" aka "+query.FormatSet(s.Aliases), s.Note, s.Fields)
		}
		return Shown(fmt.Sprintf("example %s: %v", written(s.Example), s.Traits), s.Note, s.Fields)
	})...)
	for _, item := range text {
		r.Text = append(r.Text, lines(strings.Split(item, "\n"), func(line string) string { return sign + line })...)
	}
}

func (r *Review) addSection(title string, lines []string) {
	if len(lines) > 0 {
		r.Sections = append(r.Sections, Section{title, lines})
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
func ObjectLine(o query.Object) string { return written(o.Name) + ": " + query.FormatSet(o.Attributes) }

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
	line := "attribute " + written(d.Attribute)
	if len(d.Aliases) > 0 {
		line += " aka " + query.FormatSet(d.Aliases)
	}
	if len(d.Aliases)+len(d.Description)+len(d.Fields) > 0 {
		text = append(text, Shown(line, d.Description, d.Fields))
	}
	if d.Dual != "" {
		text = append(text, fmt.Sprintf("dual: %s = %s", written(d.Attribute), written(d.Dual)))
	}
	return text
}

// byExample gives a line to each run of traits of one example.
func byExample(traits []query.ExampleTrait) (text []string) {
	var run []string
	for i, t := range traits {
		run = append(run, query.Literal{Attribute: t.Attribute, Not: !t.Has}.String())
		if i+1 == len(traits) || traits[i+1].Example != t.Example {
			text, run = append(text, written(t.Example)+": "+strings.Join(run, ", ")), nil
		}
	}
	return text
}

// Markdown writes a difference for a pull request. Names stand only in code blocks,
// where none can be taken for markup.
func Markdown(d *query.Difference, proposed bool) string {
	r := ReviewOf(d, proposed)
	var text strings.Builder
	meaning := "The same rules follow as before."
	if !d.Equivalent {
		meaning = "What follows from the rules changes."
	}
	fmt.Fprintf(&text, "**%s**\n", meaning)
	if len(r.Summary) > 0 {
		fmt.Fprintf(&text, "\n- %s\n", strings.Join(r.Summary, "\n- "))
	}
	if len(r.Text) > 0 {
		fmt.Fprintf(&text, "\n%s", codeBlock("diff", r.Text))
	}
	for _, s := range r.Sections {
		fmt.Fprintf(&text, "\n### %s%s\n\n%s", strings.ToUpper(s.Title[:1]), s.Title[1:], codeBlock("text", s.Lines))
	}
	if d.Truncated {
		text.WriteString("\nSome lists are cut short.\n")
	}
	return text.String()
}

func codeBlock(language string, lines []string) string {
	body, fence := strings.Join(lines, "\n"), "```"
	for strings.Contains(body, fence) {
		fence += "`"
	}
	return fmt.Sprintf("%s%s\n%s\n%[1]s\n", fence, language, body)
}
