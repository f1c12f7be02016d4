package format

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/internal/system/work"
)

const (
	headSize   = 1 << 17  // how much of a file detection sees
	headLength = 500      // and how many of its lines
	maxLine    = 64 << 20 // bytes in a line
	maxDepth   = 200      // of nested brackets or terms
)

// An input is one file being read.
type input struct {
	Options
	ctx    context.Context
	job    *work.Job // nil for an argument or a sample, which are short
	name   string
	report Report

	argument bool      // the text was typed, so it cannot have been cut short
	tabular  bool      // the file was read as a table
	archive  io.Reader // set in place of the text for a zip file

	text  *textReader
	in    *bufio.Reader
	head  []byte // the start of the text; valid until the first read
	whole bool   // head is all of it
	line  int    // the number of the line read last
	long  []byte // a line longer than in's buffer
	err   error  // why next returned false, unless the file ended
}

// check stops the reading if it is cancelled or over its memory budget. Taking in the
// text does so by itself, so call it in the loops that come after.
func (s *input) check() {
	if s.job != nil {
		s.job.Check()
	}
}

// reserve is check before an allocation of that many bytes, unless they are few.
func (s *input) reserve(bytes int) {
	if s.job != nil && bytes >= 1<<20 {
		s.job.Reserve(int64(bytes))
	}
}

func (s *input) open(r io.Reader) error {
	raw, err := unpack(interruptible(s.ctx, r))
	if err != nil {
		return err
	}
	start := opening(raw, 16)
	if bytes.HasPrefix(start, []byte("PK\x03\x04")) {
		s.archive = metered{s.job, raw}
		return nil
	}
	if err := refuseBinary(start); err != nil {
		return err
	}
	if s.text, err = decode(raw, s.Encoding); err != nil {
		return err
	}
	s.in = bufio.NewReaderSize(metered{s.job, s.text}, headSize)
	if s.head, err = s.in.Peek(headSize); err != io.EOF {
		return err
	}
	s.whole = true
	s.unfence()
	return nil
}

// setText makes text the whole of what is left to read.
func (s *input) setText(text []byte) {
	s.head, s.whole, s.in = text, true, bufio.NewReaderSize(bytes.NewReader(text), len(text)+1)
}

// unfence removes the Markdown fence around text that was copied from a page.
func (s *input) unfence() {
	fence := []byte("```")
	text := trim(s.head)
	first, last := bytes.IndexByte(text, '\n'), bytes.LastIndexByte(text, '\n')
	if bytes.HasPrefix(text, fence) && first > 0 && bytes.Equal(trim(text[last:]), fence) {
		s.line = 1 + bytes.Count(s.head[:bytes.Index(s.head, fence)], []byte("\n"))
		s.setText(text[first+1 : last+1])
	}
}

// rest returns all the text that is left, for formats that do not go by lines.
func (s *input) rest() ([]byte, error) { return s.readAll(s.in) }

// readAll is io.ReadAll within the memory budget.
func (s *input) readAll(r io.Reader) ([]byte, error) {
	var chunks [][]byte
	for size, total := 512, 0; ; size = min(4*size, 1<<20) {
		chunk := make([]byte, size)
		n, err := 0, error(nil)
		for n < size && err == nil {
			var more int
			more, err = r.Read(chunk[n:])
			n += more
		}
		chunks, total = append(chunks, chunk[:n]), total+n
		if err == io.EOF {
			s.reserve(total)
			return bytes.Join(chunks, nil), nil
		} else if err != nil {
			return nil, err
		}
	}
}

// peekLine returns the first line that is not blank, whatever its length, and leaves it to be read.
func (s *input) peekLine() []byte {
	s.head = bytes.Clone(s.head)
	above := s.line
	line, ok := s.nextFilled()
	if !ok {
		return nil
	}
	blank := strings.Repeat("\n", s.line-above-1)
	if len(s.long) > len(line) { // it was trimmed
		line = bytes.TrimSuffix(s.long, []byte("\n"))
	}
	// The buffer of the long line goes with it, so that the next one cannot overwrite it.
	s.line, s.long = above, nil
	s.in = bufio.NewReaderSize(io.MultiReader(strings.NewReader(blank), bytes.NewReader(line), strings.NewReader("\n"), s.in), headSize)
	return line
}

// lineAt moves the current line to the one that holds text[at], where text is what
// rest returned.
func (s *input) lineAt(text []byte, at int) *input {
	s.line += 1 + bytes.Count(text[:min(at, len(bytes.TrimRight(text, "\n")))], []byte("\n"))
	return s
}

// next returns the next line without its end. It is valid until the next call.
func (s *input) next() (line []byte, ok bool) {
	line, err := s.in.ReadSlice('\n')
	if err == bufio.ErrBufferFull {
		for s.long = append(s.long[:0], line...); err == bufio.ErrBufferFull; s.long = append(s.long, line...) {
			if len(s.long) > maxLine {
				s.line++
				s.err = s.exceeds(fmt.Sprintf("the line is longer than %d MiB", maxLine>>20), "")
				return nil, false
			}
			if len(s.long)+2*headSize > cap(s.long) {
				s.reserve(2 * len(s.long))
				s.long = slices.Grow(s.long, len(s.long)+2*headSize)
			}
			line, err = s.in.ReadSlice('\n')
		}
		line = s.long
		s.reserve(CuttingCost(line))
	}
	switch {
	case err == nil:
		line = line[:len(line)-1]
	case err != io.EOF:
		s.err = err
		return nil, false
	case len(line) == 0:
		return nil, false
	}
	s.line++
	return line, true
}

// CuttingCost estimates the bytes that it takes to cut a long line into names or cells.
// That is done in one step, so the budget has to be asked before.
func CuttingCost[T string | []byte](line T) int {
	const perPiece = 96 // a slice of the line, what a reader makes of it, and room for both to grow
	pieces, inWord := 0, false
	for i := range len(line) {
		switch line[i] {
		case ',', ';', '|', '\t', '&', '(', '[', '{':
			pieces, inWord = pieces+1, false
		case ' ':
			if inWord {
				pieces++
			}
			inWord = false
		default:
			inWord = true
		}
	}
	return min(pieces, math.MaxInt/perPiece) * perPiece
}

// nextFilled returns the next line that is not blank, trimmed.
func (s *input) nextFilled() (line []byte, ok bool) {
	for {
		if line, ok = s.next(); !ok {
			return nil, false
		}
		if line = trim(line); len(line) > 0 {
			return line, true
		}
	}
}

// fail returns an error at the current line.
func (s *input) fail(cause string, fix advice) error { return refusal(s.line, cause, fix) }

// advice is a string, or a [diagnostic.Text] if it mentions an option.
type advice any

// give is the advice "…, give OPTION".
func give(when string, o option.Name) advice { return diagnostic.Textf("%s, give %v", when, o) }

// refusal returns an error about a line, or with 0 about the whole file.
func refusal(line int, cause string, fix advice) *syntax.Error {
	return diagnostic.Advise(&syntax.Error{Line: line, Cause: cause}, "%v", fix)
}

func (s *input) exceeds(cause, fix string) error {
	err := overLimit(cause, fix)
	err.Line = s.line
	return err
}

// explain gives err the file's name. A failure to read outranks the complaint
// about a short file that it has caused.
func (s *input) explain(err error) error {
	if s.err != nil {
		err = s.err
	}
	if located, ok := errors.AsType[*syntax.Error](err); ok {
		located.File = s.name
	}
	if err == nil && s.text != nil && s.text.legacy {
		s.warn("the file is not UTF-8 and was read as Windows-1252; if names look wrong, give %v", option.Encoding)
	}
	return err
}

// some lists the first few of many names for a message.
func some(all []string) string {
	const most = 5
	var shown []string
	for _, name := range all[:min(len(all), most)] {
		shown = append(shown, syntax.Excerpt(name))
	}
	if len(all) > most {
		return fmt.Sprintf("%s and %d more", syntax.FormatSet(shown), len(all)-most)
	}
	return syntax.FormatSet(shown)
}

// note is [Report.Note]. How a file was laid out is no news in an argument.
func (s *input) note(format string, args ...any) {
	if !s.argument {
		s.report.Note(format, args...)
	}
}

func (s *input) warn(format string, args ...any) { s.report.Warn(format, args...) }

// warnAt is warn for one line.
func (s *input) warnAt(line int, format string, args ...any) {
	s.report.add(diagnostic.Warning, codeGuessed, line, format, args)
}

// leaveOut warns that a line, or with 0 some part of the file, was not stored.
func (s *input) leaveOut(line int, format string, args ...any) {
	s.report.add(diagnostic.Warning, codeLeftOut, line, format, args)
}

func trim(text []byte) []byte {
	if n := len(text); n > 0 && text[0]-'!' <= '~'-'!' && text[n-1]-'!' <= '~'-'!' {
		return text
	}
	return bytes.TrimFunc(text, syntax.IsSpace)
}

// number parses a count or an index. It gives up beyond 18 digits.
func number[T string | []byte](text T) (n int, ok bool) {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return 0, false
		}
		n = 10*n + int(text[i]-'0')
	}
	return n, len(text) > 0 && len(text) <= 18
}

func trimText(text string) string { return strings.TrimFunc(text, syntax.IsSpace) }

// relocate moves an error to the current line.
func (s *input) relocate(err error) error {
	if located, ok := errors.AsType[*syntax.Error](err); ok {
		located.Line, located.Column, located.EndColumn = s.line, 0, 0
	}
	return err
}
