package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() {
	register(groupStart, 20, addCommand)
	register(groupEdit, 10, removeCommand, applyCommand)
}

func addCommand(a *app) *cobra.Command {
	return a.withEditing(a.command(spec{
		use: "add RULE…",
		about: `Store rules, and any other line of the rule syntax

A rule is PREMISE -> CONCLUSION, each a set of names between commas or spaces.
One without a premise is a fact; one that concludes false is a constraint. Put a
name with spaces in double quotes. A comment after # is kept as the rule's note.
A rule may have a label, and may use not, or and <->.`,
		example: `kbase add 'rain -> wet' 'wet, cold -> ice, "black ice"'
kbase add '-> cold' 'ice, summer -> false  # not at sea level'
kbase add 'T7: ice -> not summer' 'example January: cold, not rain'
kbase add 'attribute wet aka damp  # Water lies on the ground.'
kbase add 'N4: wet -/-> rain  # Dew.'
kbase add --letters 'AB -> C'`,
		complete: a.completeRule,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		return a.edit(ctx, kb, func(tx *query.Tx) error {
			for _, arg := range args {
				if err := tx.AddText(arg); err != nil {
					return inArgument(err, arg)
				}
			}
			return nil
		})
	}))
}

func removeCommand(a *app) *cobra.Command {
	var ids []int64
	var labels []string
	c := a.withEditing(a.command(spec{
		use: "remove [RULE…]",
		about: `Remove stored rules, non-implications, stated traits, aliases or duals

Removing a rule that is not stored is an error. To make a rule stop following,
whether it is stored or not, see repair.`,
		example: `kbase remove 'rain -> wet'
kbase remove --id 3 --id 4 --label T7
kbase remove 'example January: not rain'`,
		complete: a.completeRule,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		if len(args)+len(ids)+len(labels) == 0 {
			return errors.New("name the rules to remove, or give --id or --label; `kbase rules --ids` shows all three")
		}
		for i, label := range labels {
			labels[i] = kb.ParseName(ctx, label)
		}
		return a.edit(ctx, kb, func(tx *query.Tx) error {
			tx.RemoveID(ids...)
			err := tx.RemoveLabel(labels...)
			for i := 0; i < len(args) && err == nil; i++ {
				err = inArgument(tx.RemoveText(args[i]), args[i])
			}
			return err
		})
	}))
	c.Flags().StringArrayVar(&labels, "label", nil, "remove the rule with this `label`")
	c.Flags().Int64SliceVar(&ids, "id", nil, "remove the rule with this `id`")
	c.Flags().Lookup("id").DefValue = ""
	return c
}

func applyCommand(a *app) *cobra.Command {
	return a.withEditing(a.command(spec{
		use:   "apply FILE",
		about: "Add and remove rules by a file of \"+ RULE\" and \"- RULE\" lines, all or nothing",
		example: `kbase apply changes.txt
printf -- '- rain -> wet\n+ rain, outside -> wet\n' | kbase apply --dry-run -`,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		file, done, err := a.open(args[0])
		if err != nil {
			return err
		}
		defer done()
		return a.report(kb.Apply(ctx, file, a.options()...))
	}))
}

// edit makes an edit as the flags say, and reports it.
func (a *app) edit(ctx context.Context, kb *query.KB, edit func(*query.Tx) error, more ...query.Option) error {
	return a.report(kb.Edit(ctx, edit, a.options(more...)...))
}

// report prints the outcome of an edit.
func (a *app) report(change query.Change, err error) error {
	if errors.Is(err, query.ErrInconsistent) && len(change.Conflict) > 0 {
		return fmt.Errorf("%w. These rules conflict:%s", err, indented(change.Conflict))
	}
	if err != nil {
		return err
	}
	defer a.warnOf(change)
	change, a.warnings = request.Warned(change, a.warnings), nil
	return a.print(change, func() {
		if !a.markdown {
			a.say("%s", a.summary(change))
		}
		if change.Effect != nil && (change.Changed || a.markdown) {
			a.printDifference(change.Effect)
		}
	})
}

func (a *app) warnOf(change query.Change) {
	for _, note := range change.Notes {
		a.remark("note: %s", note)
	}
	for _, warning := range change.Warnings {
		a.warn("%s", warning)
	}
	if m := change.Migration; m != nil {
		a.remark("To hold this, %s went from file format %d to %d, which earlier releases of kbase cannot open. The old file is %s.", a.path, m.From, m.To, m.Backup)
	}
	for _, r := range change.StillFollow {
		a.warn("%v still follows from other rules; `kbase repair` lists what else to remove", r)
	}
	if len(change.Conflict) > 0 {
		a.warn("with this edit the rules are inconsistent, so everything follows. These conflict:%s", indented(change.Conflict))
	}
}

// indented lists stored rules, each on a new line after its id.
func indented(rules []query.Rule) string {
	var text strings.Builder
	for _, r := range rules {
		fmt.Fprintf(&text, "\n  [%d] %s", r.ID, annotated(r))
	}
	return text.String()
}

func (a *app) summary(c query.Change) string {
	noun := "rule"
	if c.Kind == query.KindContext {
		noun = "object"
	}
	var parts []string
	for _, part := range []struct {
		n            int
		noun, format string
	}{
		{c.Added, noun, "%s added"}, {c.Updated, noun, "%s changed"}, {c.Removed, noun, "%s removed"}, {c.Repeated, noun, "%s already stored"},
		{c.NonImplicationsAdded, "non-implication", "%s added"}, {c.NonImplicationsChanged, "non-implication", "%s changed"},
		{c.NonImplicationsRemoved, "non-implication", "%s removed"},
		{c.ExamplesAdded, "example", "%s added"}, {c.ExamplesChanged, "example", "%s changed"}, {c.ExamplesRemoved, "example", "%s removed"},
		{c.AttributesRenamed, "attribute", "%s renamed"}, {c.AttributesChanged, "attribute", "%s changed"},
		{c.AttributesRemoved, "attribute", "%s removed"}, {c.NewAttributes, "new attribute", "%s"},
	} {
		if part.n > 0 {
			parts = append(parts, fmt.Sprintf(part.format, fault.Counted(part.n, part.noun)))
		}
	}
	counts := strings.Join(parts, ", ")
	if len(c.NewNames) > 0 {
		counts += " (" + query.FormatSet(c.NewNames) + ")"
	}
	if len(c.Written) == 1 {
		counts += ", in " + diagnostic.OneLine(c.Written[0])
	} else if len(c.Written) > 1 {
		counts += ", in " + fault.Counted(len(c.Written), "file")
	}
	if counts != "" {
		counts = ": " + strings.TrimPrefix(counts, ", ")
	}
	switch {
	case !c.Changed:
		return "nothing changed" + counts
	case a.DryRun:
		return "dry run, nothing stored" + counts
	}
	return fmt.Sprintf("revision %d%s", c.Revision, counts)
}
