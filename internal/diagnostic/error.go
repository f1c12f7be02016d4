package diagnostic

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// An Error says where reading failed, why, and what to do about it.
type Error struct {
	File         string
	Line, Column int    // from 1; the column counts characters
	EndColumn    int    // of the first character after the fault, if that is known
	Code         string // the kind of fault, if it is more than "syntax"
	Cause, Fix   string // worded for a Go program
	Err          error  // what errors.Is finds, if anything

	cause, fix *Text // nil where the text mentions no option
}

// Errorf returns an error without a place.
func Errorf(format string, args ...any) *Error {
	cause := Textf(format, args...)
	return &Error{Cause: cause.String(), cause: cause}
}

// At returns err as an error about a place. [errors.Is] still takes it for err.
func At(p Place, err error) *Error {
	e := Errorf("%v", err)
	e.File, e.Line, e.Column, e.EndColumn, e.Err = p.File, p.Line, p.Column, p.EndColumn, err
	return e
}

// Advise sets what to do about e, and returns e.
func Advise(e *Error, format string, args ...any) *Error {
	e.fix = Textf(format, args...)
	e.Fix = e.fix.String()
	return e
}

// Error returns "file:line:column: cause; fix", without the parts that are empty.
func (e *Error) Error() string { return e.word(Library) }

func (e *Error) Unwrap() error { return e.Err }

// word is Error as a front end words it.
func (e *Error) word(dialect Dialect) string {
	message := In(dialect, e.diagnostic()).String()
	if _, below, found := strings.Cut(e.text(e.cause, e.Cause, dialect), "\n"); found && e.Err != nil {
		for line := range strings.Lines(below) {
			message += "\n" + OneLine(strings.TrimSuffix(line, "\n"))
		}
	}
	return message
}

// text words t, unless the caller has put something else in its field.
func (e *Error) text(t *Text, field string, dialect Dialect) string {
	if t == nil || t.String() != field {
		return field
	}
	return t.Word(dialect)
}

// diagnostic returns e as data. Its arguments are the cause and the fix.
func (e *Error) diagnostic() Diagnostic {
	cause := wordedBy(func(dialect Dialect) string {
		text := e.text(e.cause, e.Cause, dialect)
		if e.Err != nil { // another error may go on over several lines, as with a proof
			text, _, _ = strings.Cut(text, "\n")
		}
		return text
	})
	code, at := cmp.Or(e.Code, "syntax"), Place{e.File, e.Line, e.Column, e.EndColumn}
	if e.Fix == "" {
		return New(Failure, code, at, "%v", cause)
	}
	return New(Failure, code, at, "%v; %v", cause, wordedBy(func(dialect Dialect) string { return e.text(e.fix, e.Fix, dialect) }))
}

type wordedBy func(Dialect) string

func (w wordedBy) Word(dialect Dialect) string { return w(dialect) }

// Wrapf is [fmt.Errorf] for a message that mentions an option.
func Wrapf(format string, args ...any) error {
	return &wrapper{Textf(format, args...), parts(fmt.Errorf(format, args...))}
}

type wrapper struct {
	*Text
	wrapped []error
}

func (w *wrapper) Error() string   { return w.String() }
func (w *wrapper) Unwrap() []error { return w.wrapped }

// WordError returns the message of any error as a front end words it. An error that
// only wraps others, as [fmt.Errorf] and [errors.Join] do, has each of them worded.
func WordError(err error, dialect Dialect) string {
	switch err := err.(type) {
	case *Error:
		return err.word(dialect)
	case Worded:
		return err.Word(dialect)
	}
	message := err.Error()
	for _, part := range parts(err) {
		message = strings.Replace(message, part.Error(), WordError(part, dialect), 1)
	}
	return message
}

// Of returns the errors about places that err is or wraps, as data.
func Of(err error) (list []Diagnostic) {
	if located, ok := err.(*Error); ok {
		return []Diagnostic{located.diagnostic()}
	}
	for _, part := range parts(err) {
		list = append(list, Of(part)...)
	}
	return list
}

// AddColumns makes each error about a whole line point to its start, so that all errors
// have the form that editors follow.
func AddColumns(err error) {
	if located, ok := err.(*Error); ok && located.Line > 0 {
		located.Column = max(located.Column, 1)
	}
	for _, part := range parts(err) {
		AddColumns(part)
	}
}

func parts(err error) []error {
	if several, ok := err.(interface{ Unwrap() []error }); ok {
		return several.Unwrap()
	}
	if only := errors.Unwrap(err); only != nil {
		return []error{only}
	}
	return nil
}
