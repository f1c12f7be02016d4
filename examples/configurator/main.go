// Configurator builds a bicycle from the choices on its standard input, one a line. After
// each it says what else is settled, and it explains a choice that cannot be had.
//
//	printf 'belt\nchild_seat\nroad\n' | go run ./examples/configurator
package main

import (
	"bufio"
	"context"
	_ "embed"
	"fmt"
	"io"
	"log"
	"os"
	"slices"

	"github.com/kbase/kbase/query"
)

//go:embed bicycle.rules
var rules string

func main() {
	if err := run(context.Background(), os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, in io.Reader, out io.Writer) error {
	db, err := query.OpenMemory(query.KeepPossible()) // no rule may make an option impossible
	if err != nil {
		return err
	}
	defer db.Close()
	kb := db.KB("bicycle")
	if _, err := kb.Add(ctx, rules); err != nil {
		return err
	}
	reasoner, err := kb.Reasoner(ctx)
	if err != nil {
		return err
	}

	var chosen []query.Literal
	lines := bufio.NewScanner(in)
	for lines.Scan() {
		fmt.Fprintln(out, ">", lines.Text())
		more, err := kb.ParseLiterals(ctx, lines.Text())
		wanted := slices.Concat(chosen, more)
		var settled query.Closure
		if err == nil {
			settled, err = reasoner.ClosureOf(ctx, query.TraitsOf(wanted))
		}
		switch {
		case err != nil: // a typo, with the nearest names
			fmt.Fprintln(out, err)
		case settled.Consistent:
			chosen = wanted
			fmt.Fprintf(out, "with: %s\nwithout: %s\n", query.FormatSet(settled.Set), query.FormatSet(settled.Excluded))
		default:
			if err := refuse(ctx, kb, query.TraitsOf(wanted), out); err != nil {
				return err
			}
		}
	}
	return lines.Err()
}

// refuse tells the customer why the choices conflict, and what to give up.
func refuse(ctx context.Context, kb *query.KB, wanted query.Traits, out io.Writer) error {
	c, err := kb.ExplainChoices(ctx, wanted, query.Limit(3))
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "These do not go together: %v\n", c.Conflict)
	for _, step := range c.Why.Proof {
		fmt.Fprintln(out, " ", step.Note)
	}
	for _, way := range c.Drop {
		fmt.Fprintf(out, "You could give up: %v\n", way)
	}
	return nil
}
