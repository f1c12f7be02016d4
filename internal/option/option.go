// Package option lets a message name an option, without knowing who will read it. The
// option is an argument of the message, and reads query.Format("csv") in a Go program,
// --format csv in the command and `format=csv` in the server.
//
//	s.warn("if each letter is an attribute, give %v", option.Letters)
//	diagnostic.Errorf("this is no table; give %v", option.Format.With("csv"))
package option

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
)

// prefix starts every spelling for the library.
const prefix = "query."

// A spelling has a template for each dialect, with one %s for each value.
type spelling [3]string

// A Name stands for an option, or for an operation that a message recommends. It
// has a spelling for each number of values, from none on.
type Name struct {
	spellings []spelling
	values    []string
}

func define(spellings ...spelling) Name { return Name{spellings: spellings} }

// With names the option with a value, or with a placeholder such as "COLUMN".
func (n Name) With(values ...string) Name { return Name{n.spellings, values} }

// Word spells the option for a front end.
func (n Name) Word(d diagnostic.Dialect) string {
	written := make([]any, len(n.values))
	for i, value := range n.values {
		written[i] = write(d, value)
	}
	return fmt.Sprintf(n.spellings[len(n.values)][d], written...)
}

// write quotes a value as far as the dialect needs.
func write(d diagnostic.Dialect, value string) string {
	switch {
	case d == diagnostic.Library, d == diagnostic.Flags && (value == "" || strings.ContainsAny(value, " \t\"'\\$`;&|<>()*?#")):
		return strconv.Quote(value)
	case d == diagnostic.Parameters && strings.ContainsAny(value, "&#+%;\"\\"):
		return url.QueryEscape(value)
	}
	return value
}
