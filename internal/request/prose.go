package request

import (
	"cmp"
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/query"
)

// An Attribute is all that is stored of one, with no member left out for being empty.
type Attribute struct {
	Name        string        `json:"name"`
	Aliases     []string      `json:"aliases"`
	Description string        `json:"description"`
	Fields      []query.Field `json:"fields"`
	Dual        string        `json:"dual,omitempty"`
}

// ShowAttribute returns the attribute with that name or alias.
func ShowAttribute(ctx context.Context, kb *query.KB, name string) (Attribute, error) {
	d, err := kb.Attribute(ctx, name)
	return Attribute{d.Attribute, d.Aliases, d.Description, append([]query.Field{}, d.Fields...), d.Dual}, err
}

// Labelled returns the rule or non-implication with a label, or else the rules that a
// nested formula with that label became.
func Labelled(ctx context.Context, kb *query.KB, label string) (rules []query.Rule, origin query.Origin, err error) {
	if kb, err = kb.Pin(ctx); err != nil {
		return nil, origin, err
	}
	r, unknown := kb.LabelledRule(ctx, label)
	if unknown == nil {
		status, err := kb.Status(ctx)
		return []query.Rule{r}, query.Origin{Revision: status.Revision}, err
	}
	all, err := kb.Rules(ctx)
	if err != nil {
		return nil, origin, err
	}
	for r := range all.All() {
		if written.IsPartOf(r.Label, label) {
			rules = append(rules, r)
		}
	}
	if rules == nil {
		return nil, origin, unknown
	}
	return rules, all.Origin, nil
}

// WithProse returns a line of the rule syntax with its note and fields, which may take
// further lines.
func WithProse(line, note string, fields []query.Field) string {
	item := source.Item{Prose: note}
	for _, f := range fields {
		item.Fields = append(item.Fields, source.Field(f))
	}
	return strings.TrimSuffix(string(source.AppendAbout([]byte(line), item)), "\n")
}

// Shown is like [WithProse], but safe for a terminal.
func Shown(line, note string, fields []query.Field) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return utf8.RuneError
		}
		return r
	}, WithProse(line, note, fields))
}

// Brief returns a line with the first line of its note as a comment.
func Brief(line, note string) string {
	first, _, more := strings.Cut(strings.TrimSpace(note), "\n")
	switch {
	case first == "":
		return line
	case more:
		first += " …"
	}
	return line + "  # " + diagnostic.OneLine(first)
}

// NoteTraits gives stated traits the comments in the text that they were read from.
func NoteTraits(tx *query.Tx, example string, traits []query.Literal, text string) error {
	for _, trait := range traits { // a # within a name starts no comment
		if strings.Contains(trait.Attribute, "#") {
			text = strings.Replace(text, trait.Attribute, "name", 1)
		}
	}
	var comments []string
	for line := range strings.Lines(text) {
		if _, comment, _ := strings.Cut(" "+strings.ReplaceAll(line, "\t#", " #"), " #"); strings.TrimSpace(comment) != "" {
			comments = append(comments, strings.TrimSpace(comment))
		}
	}
	if comments == nil {
		return nil
	}
	return tx.AddText(WithProse(TraitsLine(example, traits), strings.Join(comments, "\n"), nil))
}

// TraitsLine writes traits of an example in the rule syntax.
func TraitsLine(example string, traits []query.Literal) string {
	return "example " + query.FormatSet([]string{example}) + ": " + cmp.Or(strings.Join(lines(traits, query.Literal.String), ", "), "{}")
}
