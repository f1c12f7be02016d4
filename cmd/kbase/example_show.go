package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/query"
)

func exampleShowCommand(a *app) *cobra.Command {
	return a.command(spec{
		use: "show NAME",
		about: `Show the stated, deduced and unknown traits of an example

To see why it has a trait, use why --example.`,
		example: "kbase example show kite", complete: a.completeExample,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		x, err := kb.Example(ctx, args[0], a.options()...)
		if err != nil {
			return err
		}
		return a.print(x, func() { a.printExample(x) })
	})
}

func (a *app) printExample(x query.Example) {
	title := name(x.Name)
	if len(x.Aliases) > 0 {
		title += " aka " + query.FormatSet(x.Aliases)
	}
	a.say("%s: %s", title, tally(x))
	a.sayProse("note:", x.Description, x.Fields)
	for _, part := range []struct {
		title string
		set   []string
	}{
		{"stated to have", x.Stated.Has}, {"stated to lack", x.Stated.Lacks},
		{"deduced to have", without(x.Has, x.Stated.Has)}, {"deduced to lack", without(x.Lacks, x.Stated.Lacks)},
		{"unknown", x.Unknown},
	} {
		if len(part.set) > 0 {
			a.say("%s: %s", part.title, query.FormatSet(part.set))
		}
	}
	for _, n := range x.Notes {
		switch len(n.Has) + len(n.Lacks) {
		case 0: // it is in the description
		case len(x.Stated.Has) + len(x.Stated.Lacks):
			a.sayProse("note:", n.Note, n.Fields)
		default:
			a.sayProse(fmt.Sprintf("note on %v:", n.Traits), n.Note, n.Fields)
		}
	}
}

// sayProse prints a short note after its heading, and any other prose below it.
func (a *app) sayProse(heading, note string, fields []query.Field) {
	if len(fields) > 0 || !source.FitsInNote(note) {
		a.say("%s", request.Shown(heading, note, fields))
	} else if note != "" {
		a.say("%s %s", heading, note)
	}
}

// tally counts the traits of an example.
func tally(x query.Example) string {
	return fmt.Sprintf("has %d, lacks %d, %d unknown; %d stated", len(x.Has), len(x.Lacks), len(x.Unknown), len(x.Stated.Has)+len(x.Stated.Lacks))
}

func exampleListCommand(a *app) *cobra.Command {
	var search string
	c := a.withListing(a.command(spec{
		use: "list",
		about: `List the examples

For people it counts the traits of each, and with --json it names them all.`,
		example: "kbase example list\nkbase example list --search kite --json", complete: cobra.NoFileCompletions,
	}, func(ctx context.Context, kb *query.KB, _ []string) error {
		list, err := kb.Examples(ctx, a.options(query.Search(search))...)
		if err != nil {
			return err
		}
		defer a.noteTruncation(list.Truncated)
		if a.count {
			return a.printCount(list.Len())
		}
		line := func(x query.Example) string { return name(x.Name) + "  # " + tally(x) }
		return printList(ctx, a, "examples", list.All(), line, examplePage{pageOf(list.Origin, list.Total), list.Cached})
	}))
	c.Flags().StringVar(&search, "search", "", "keep those with each word of this `text` in their name, an alias, prose or a field")
	return c
}

type examplePage struct {
	page
	Cached bool `json:"cached"`
}

// namedAtFirst is how many of the examples that refute a rule are named to people.
const namedAtFirst = 5

// verdictText words a verdict other than "follows".
func verdictText(verdict query.Outcome, refuting []string, nonImplications int) string {
	if verdict == query.OutcomeOpen {
		return "open: it does not follow, and no known example refutes it"
	}
	by := fault.Counted(len(refuting)-nonImplications, "example")
	if nonImplications > 0 {
		by = strings.TrimPrefix(by+" and "+fault.Counted(nonImplications, "non-implication"), "0 examples and ")
	}
	text := fmt.Sprintf("refuted by %s: %s", by, query.FormatSet(refuting[:min(len(refuting), namedAtFirst)]))
	if more := len(refuting) - namedAtFirst; more > 0 {
		text += fmt.Sprintf(" and %d more", more)
	}
	return text
}

// citations lists the rules of a proof by label or id, or counts them if they are many or
// none has a label.
func citations(proof []query.Step) string {
	if len(proof) > 8 || !slices.ContainsFunc(proof, func(s query.Step) bool { return s.Label != "" }) {
		return fault.Counted(len(proof), "stored rule")
	}
	cited := make([]string, len(proof))
	for i, step := range proof {
		cited[i] = step.Citation()
	}
	return strings.Join(cited, ", ")
}
