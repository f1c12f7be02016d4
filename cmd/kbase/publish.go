package main

import (
	"context"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/query"
)

func init() { register(groupOther, 10, publishCommand) }

func publishCommand(a *app) *cobra.Command {
	var about query.Site
	var readme, macros string
	c := a.command(spec{
		use: "publish DIR",
		about: `Write a website that needs no server and no network

Every attribute, example and rule gets a page, and readers can search and ask in their
browser. DIR/index.html is the start. DIR must be new, empty or an earlier site, whose
pages that have gone are removed. With --source, the folder's README.md and macros.tex
are used unless others are named.

A formula or link that cannot be rendered is shown as it was written, with a warning.`,
		example: "kbase --source . publish site\nkbase publish site --title 'Quadrilaterals' --strict",
	}, func(ctx context.Context, kb *query.KB, args []string) (err error) {
		if about.Readme, err = a.textOf(readme); err != nil {
			return err
		}
		if about.Macros, err = a.textOf(macros); err != nil {
			return err
		}
		p, err := kb.Publish(ctx, args[0], about, a.options()...)
		if err != nil {
			return err
		}
		for _, d := range p.Diagnostics {
			a.warn("%s", d.String())
		}
		return a.print(p, func() {
			a.say("Published %s; the start is %s.", fault.Counted(p.Pages, "page"), filepath.Join(args[0], "index.html"))
		})
	})
	c.Flags().StringVar(&about.Title, "title", "", "call the site by this `text`, and not by the README's first heading")
	c.Flags().StringVar(&readme, "readme", "", "take the start page's text from this Markdown `file`")
	c.Flags().StringVar(&macros, "macros", "", "take definitions of TeX commands from this `file`")
	return c
}

// textOf returns the content of a file, or nothing if none is named.
func (a *app) textOf(path string) (string, error) {
	if path == "" {
		return "", nil
	}
	file, done, err := a.open(path)
	if err != nil {
		return "", err
	}
	defer done()
	text, err := io.ReadAll(file.Content)
	return string(text), err
}
