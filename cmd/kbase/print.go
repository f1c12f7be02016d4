package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"strings"
	"text/tabwriter"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

// say prints a line of the result. An error in writing shows when out is flushed.
func (a *app) say(format string, args ...any) { fmt.Fprintf(a.out, format+"\n", args...) }

// remark prints a line that is not part of the result, with flags for the options in it.
func (a *app) remark(format string, args ...any) {
	a.out.Flush()
	fmt.Fprintln(a.messages, diagnostic.Textf(format, args...).Word(diagnostic.Flags))
}

func (a *app) warn(format string, args ...any) { a.remark("warning: "+format, args...) }

// table prints rows of cells, divided by tabs, in columns.
func (a *app) table(rows []string) {
	w := tabwriter.NewWriter(a.out, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(w, strings.TrimRight(row, "\t"))
	}
	w.Flush()
}

// name writes a name so that it is safe on a terminal and reads back unchanged.
func name(text string) string { return query.FormatSet([]string{text}) }

// annotated writes a rule with its note or support as a comment.
var annotated = request.Annotated

// A marshaller encodes JSON into one buffer, without escaping < and >.
type marshaller struct {
	buffer  bytes.Buffer
	encoder *json.Encoder
}

func (m *marshaller) marshal(value any) []byte {
	if m.encoder == nil {
		m.encoder = json.NewEncoder(&m.buffer)
		m.encoder.SetEscapeHTML(false)
	}
	m.buffer.Reset()
	if err := m.encoder.Encode(value); err != nil {
		panic(err) // only for a type that JSON cannot hold
	}
	return bytes.TrimSuffix(m.buffer.Bytes(), []byte("\n"))
}

// answer encodes a whole answer, which says how many rules it leaves out.
func (a *app) answer(m *marshaller, value any) []byte {
	return request.WithLeftOut(m.marshal(value), a.leftOut)
}

// printJSON prints a value on one line.
func (a *app) printJSON(value any) error {
	a.out.Write(request.WithWarnings(a.answer(new(marshaller), value), a.warnings))
	return a.out.WriteByte('\n')
}

// print prints value under --json, and otherwise calls forPeople.
func (a *app) print(value any, forPeople func()) error {
	if a.json {
		return a.printJSON(value)
	}
	forPeople()
	return nil
}

// printList streams items: a line each or, under --json, as the field key of an
// object whose other fields are those of the struct rest, if that is not nil.
func printList[T any](ctx context.Context, a *app, key string, items iter.Seq[T], line func(T) string, rest any) error {
	var m marshaller
	if a.json {
		fmt.Fprintf(a.out, "{%q:[", key)
	}
	first := true
	for item := range items {
		var err error
		if a.json {
			if !first {
				a.out.WriteByte(',')
			}
			_, err = a.out.Write(m.marshal(item))
		} else {
			a.out.WriteString(line(item))
			err = a.out.WriteByte('\n')
		}
		if first = false; err != nil {
			return err
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	if ctx.Err() != nil { // a list that was cut short must not look whole
		return context.Cause(ctx)
	}
	a.endList(rest)
	return nil
}

// endList closes a list under --json, and adds the fields of rest.
func (a *app) endList(rest any) {
	if !a.json {
		return
	}
	if rest == nil {
		rest = struct{}{}
	}
	fields := request.WithWarnings(a.answer(new(marshaller), rest), a.warnings)[1:]
	a.say("]%s%s", ","[:min(1, len(fields)-1)], fields)
}

// printCount prints the bare number that --count asks for.
func (a *app) printCount(n int) error {
	a.say("%d", n)
	return nil
}

func (a *app) noteTruncation(truncated bool) {
	if truncated {
		a.remark("There are more than these %d; see --limit.", a.limit)
	}
}

// printed prints a list, in JSON under key, or with --count its length. It takes
// the results of a call as they come.
func printed[T any](ctx context.Context, a *app, key string, line func(T) string) func(*query.List[T], error) error {
	return func(list *query.List[T], err error) error {
		if err != nil {
			return err
		}
		defer a.noteTruncation(list.Truncated)
		if a.count {
			return a.printCount(list.Len())
		}
		return printList(ctx, a, key, list.All(), line, list.Origin)
	}
}

func (a *app) printSets(ctx context.Context) func(*query.List[[]string], error) error {
	return printed(ctx, a, "sets", query.FormatSet)
}
