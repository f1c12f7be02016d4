package query

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/system/work"
)

// A File is text or data to read, with the name that messages call it by.
type File struct {
	Name    string
	Content io.Reader
}

// maxLine is the most bytes in a line of questions or changes.
const maxLine = 64 << 20

// eachLine calls read for each line of a text file, and gives its error the
// file's name and the line's number.
func eachLine(ctx context.Context, file File, reading format.Options, read func(number int, text []byte) error) error {
	text, err := format.Text(ctx, file.Content, reading)
	if err != nil {
		return locate(err, file.Name, 0)
	}
	lines := bufio.NewScanner(text)
	lines.Buffer(make([]byte, 64<<10), maxLine)
	number := 1
	for ; lines.Scan() && lines.Err() == nil; number++ { // after an error the last line is not whole
		if number%1024 == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err := read(number, lines.Bytes()); err != nil {
			return locate(err, file.Name, number)
		}
	}
	if err = lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		err = fault.New(ErrLimit, "the line is longer than the limit of %d MiB", maxLine>>20)
	}
	return locate(err, file.Name, number)
}

// locate makes any error about a line of a file a SyntaxError.
func locate(err error, file string, line int) error {
	stopped := errors.Is(err, work.ErrMemory) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
	if err == nil || stopped || errors.Is(err, ErrDamaged) {
		return err
	}
	located, ok := errors.AsType[*SyntaxError](err)
	if !ok {
		located = diagnostic.At(diagnostic.Place{}, err)
	}
	located.File, located.Line = file, max(line, located.Line)
	return located
}

// Apply makes one edit of a file whose lines are "+ RULE" and "- RULE". In the place
// of a rule may stand any line that [Tx.AddText] and [Tx.RemoveText] take. Apply takes
// [Letters] and the options of [KB.Edit].
//
// A line that cannot be read is a [*SyntaxError], and one that removes what is not
// stored an [ErrNotFound]. Otherwise it fails like [KB.Edit].
func (kb *KB) Apply(ctx context.Context, file File, options ...Option) (change Change, err error) {
	options = kb.taking(options, editing+"Replace Letters LaidOut")
	err = work.Share(ctx, kb.db.settings.with(options).limits, func(ctx context.Context) error {
		change, err = kb.apply(ctx, file, options)
		return err
	})
	return change, err
}

func (kb *KB) apply(ctx context.Context, file File, options []Option) (Change, error) {
	runs, err := readChanges(ctx, file, kb.reading(ctx, options))
	if err != nil {
		return Change{}, err
	}
	return kb.Edit(ctx, inOneCall(func(tx *Tx) error {
		for _, r := range runs {
			tx.remark(r.Remarks, file.Name, r.Skipped)
			if r.add {
				tx.do(func() error { return tx.editor.Load(r.Source) })
				tx.actions++
			} else if err := tx.doOnStored(func() error { return tx.unload(r.Document) }); err != nil {
				return locate(err, file.Name, r.Skipped+1)
			}
			if tx.err != nil {
				return tx.err
			}
		}
		tx.described, tx.actions = []string{fmt.Sprintf("apply %s: %d added, %d removed", file.Name, tx.editor.Added, tx.editor.Removed)}, 1
		return nil
	}), options...)
}

// A changeRun is one line to remove, or consecutive lines to add. Those are added at
// once, which is many times faster.
type changeRun struct {
	editor.Source
	add bool

	text  []byte // with spaces for signs, so that lines and columns stay
	lines int
}

// fewRuns is how many runs may teach their names to the later ones, which then ask each.
const fewRuns = 100

func readChanges(ctx context.Context, file File, reading format.Options) (runs []*changeRun, err error) {
	err = eachLine(ctx, file, reading, func(number int, text []byte) error {
		rest := bytes.TrimLeftFunc(text, syntax.IsSpace)
		if len(rest) == 0 || rest[0] == '#' {
			return nil
		}
		column := utf8.RuneCount(text[:len(text)-len(rest)]) + 1
		if rest[0] != '+' && rest[0] != '-' || bytes.HasPrefix(rest, []byte("->")) {
			return &SyntaxError{Column: column, Cause: "the line says neither to add nor to remove", Fix: `start it with "+ " or "- "`}
		}
		if after := bytes.TrimLeftFunc(rest[1:], syntax.IsSpace); len(after) == 0 || after[0] == '#' {
			return errNoRule()
		}
		add := rest[0] == '+'
		if !add || len(runs) == 0 || !runs[len(runs)-1].add {
			runs = append(runs, &changeRun{Source: editor.Source{File: file.Name, Skipped: number - 1}, add: add, lines: 1})
		}
		r := runs[len(runs)-1]
		r.text = append(r.text, bytes.Repeat([]byte{'\n'}, number-r.Skipped-r.lines)...)
		r.text = append(append(r.text, bytes.Repeat([]byte{' '}, column)...), rest[1:]...)
		r.lines = number - r.Skipped
		return nil
	})
	for i := 0; i < len(runs) && err == nil; i++ {
		r := runs[i]
		r.Document, err = format.ParseRules(string(r.text), reading)
		if located, ok := errors.AsType[*SyntaxError](err); ok {
			located.Line = r.Skipped + max(located.Line, 1)
		}
		if err == nil && r.add && len(runs) <= fewRuns {
			reading.Known.Learn(r.Document)
		}
		err = cmp.Or(locate(err, file.Name, 0), context.Cause(ctx))
	}
	return runs, err
}
