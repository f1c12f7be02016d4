package main

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func init() { register(groupAnalyse, 57, diagramCommand) }

var diagramFormats = []string{"text", "svg", "dot", "mermaid", "json"}

func diagramCommand(a *app) *cobra.Command {
	var format string
	var r request.Diagram
	var c *cobra.Command
	c = a.command(spec{
		use: "diagram [SET]",
		about: `List or draw which attributes imply which

Equivalent attributes share a box, and only the arrows that pass through no third box
are shown. An arrow is dashed if its converse is open, and solid if that is refuted.
SET names the attributes to show; without it, all are.`,
		example:  "kbase diagram\nkbase diagram T_0 T_1 T_2 Regular Normal --format svg > separation.svg\nkbase diagram --above Metrizable --format mermaid\nkbase diagram --assume 'Compact, T_2' --below Separable",
		complete: a.completeRule,
	}, func(ctx context.Context, kb *query.KB, args []string) error {
		switch {
		case !slices.Contains(diagramFormats, format):
			return usage(c, "unknown format %q; a diagram comes as: %s", format, strings.Join(diagramFormats, ", "))
		case a.json && c.Flags().Changed("format") && format != "json":
			return usage(c, "--json and --format %s exclude each other", format)
		}
		among, err := a.parseSet(ctx, kb, args)
		if err != nil {
			return err
		}
		d, err := r.Get(ctx, kb, among, a.options()...)
		switch {
		case err != nil:
			return err
		case a.json || format == "json":
			return a.printJSON(d)
		case format == "text":
			a.sayDiagram(d)
		default:
			err = d.Write(ctx, a.out, format)
		}
		if err == nil && len(d.Nodes) > request.ReadableBoxes {
			a.remark("A diagram of %d boxes is hard to read. Name the attributes to show, or narrow it with --above, --below or --assume.", len(d.Nodes))
		}
		return err
	})
	c.Flags().StringVar(&format, "format", "text", "print in this `format`: text, svg, dot, mermaid or json")
	c.Flags().StringVar(&r.Above, "above", "", "keep what this attribute or `set` implies")
	c.Flags().StringVar(&r.Below, "below", "", "keep what implies this attribute or `set`")
	a.assumeFlag(c, &r.Assumption)
	c.RegisterFlagCompletionFunc("format", choices(diagramFormats...))
	c.RegisterFlagCompletionFunc("above", a.completeRule)
	c.RegisterFlagCompletionFunc("below", a.completeRule)
	return c
}

// sayDiagram prints a diagram as rules, in which a box's first attribute stands for it.
func (a *app) sayDiagram(d *query.Diagram) {
	var alone []string
	joined := make([]bool, len(d.Nodes))
	for _, arrow := range d.Arrows {
		joined[arrow.From], joined[arrow.To] = true, true
	}
	for i, node := range d.Nodes {
		for _, same := range node[1:] {
			a.say("%v", query.Rule{Premise: node[:1], Conclusion: []string{same}, Both: true})
		}
		if len(node) == 1 && !joined[i] {
			alone = append(alone, node[0])
		}
	}
	for _, arrow := range d.Arrows {
		a.say("%v  # the converse is %s", query.Rule{Premise: d.Nodes[arrow.From][:1], Conclusion: d.Nodes[arrow.To][:1]}, arrow.Converse)
	}
	if len(alone) > 0 {
		a.say("attributes: %s  # without any arrow", query.FormatSet(alone))
	}
}
