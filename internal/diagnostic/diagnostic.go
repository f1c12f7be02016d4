// Package diagnostic holds messages as data: a code, a severity, a place, and a format
// with its arguments. An argument may be spelled differently by each front end, as an
// option is, so the command and the server word a message for themselves.
package diagnostic

import (
	"fmt"
	"strconv"
)

// A Severity says how much a diagnostic matters.
type Severity string

// The severities.
const (
	Failure Severity = "error"   // nothing was done
	Warning Severity = "warning" // the outcome may differ from what was meant
	Note    Severity = "note"    // a decision that cannot change an answer
)

// A Place is where something was written. Any part may be missing.
type Place struct {
	File      string `json:"file,omitempty"`
	Line      int    `json:"line,omitempty"`      // from 1
	Column    int    `json:"column,omitempty"`    // in characters, from 1
	EndColumn int    `json:"endColumn,omitempty"` // of the first character after it
}

// String returns "file:line:column", or without a file "line 2, column 5", or less.
func (p Place) String() string {
	file, line, column := OneLine(p.File), strconv.Itoa(p.Line), strconv.Itoa(p.Column)
	switch {
	case file != "" && p.Line == 0:
		return file
	case file != "" && p.Column == 0:
		return file + ":" + line
	case file != "":
		return file + ":" + line + ":" + column
	case p.Line > 0 && p.Column > 0:
		return "line " + line + ", column " + column
	case p.Line > 0:
		return "line " + line
	case p.Column > 0:
		return "column " + column
	}
	return ""
}

// before puts the place before a message, as a compiler does.
func (p Place) before(message string) string {
	if place := p.String(); place != "" {
		return place + ": " + message
	}
	return message
}

// A Diagnostic is one message about a text, an edit or a knowledge base. Package query
// exports it and [Error], so what only kbase needs of them is a function and no method.
type Diagnostic struct {
	Code     string   `json:"code"` // the kind of message, such as "label-taken"
	Severity Severity `json:"severity"`
	Place
	Message   string   `json:"message"`   // for people, on one line, without the place
	Arguments []string `json:"arguments"` // the names, numbers and options that Message mentions

	text *Text
}

// New returns a diagnostic that is worded for a Go program.
func New(severity Severity, code string, at Place, format string, args ...any) Diagnostic {
	return In(Library, Diagnostic{Code: code, Severity: severity, Place: at, text: Textf(format, args...)})
}

// In returns d as a front end words it.
func In(dialect Dialect, d Diagnostic) Diagnostic {
	if d.text == nil {
		return d
	}
	d.Message, d.Arguments = OneLine(d.text.Word(dialect)), []string{}
	for _, arg := range d.text.worded(dialect) {
		d.Arguments = append(d.Arguments, fmt.Sprint(arg))
	}
	return d
}

// String returns the place and the message.
func (d Diagnostic) String() string { return d.Place.before(d.Message) }

// ErrorOf returns d as an error.
func ErrorOf(d Diagnostic) *Error {
	return &Error{File: d.File, Line: d.Line, Column: d.Column, EndColumn: d.EndColumn, Code: d.Code, Cause: d.Message, cause: d.text}
}

// All returns a list as a front end words it. It is never nil.
func All(list []Diagnostic, dialect Dialect) []Diagnostic {
	worded := make([]Diagnostic, len(list))
	for i, d := range list {
		worded[i] = In(dialect, d)
	}
	return worded
}

// Strings returns the place and message of each diagnostic of a severity. It is never nil.
func Strings(list []Diagnostic, severity Severity) []string {
	texts := []string{}
	for _, d := range list {
		if d.Severity == severity {
			texts = append(texts, d.String())
		}
	}
	return texts
}
