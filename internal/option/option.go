// Package option lets a message name an option, without knowing who will read it. The
// option is an argument of the message, and reads query.Format("csv") in a Go program,
// --format csv in the command and `format=csv` in the server.
//
//	s.warn("if each letter is an attribute, give %v", option.Letters)
//	diagnostic.Errorf("this is no table").Advise("give %v", option.Format.With("csv"))
package option

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
)

type Dialect diagnostic.Dialect

const (
	library    Dialect = iota
	Flags              // of the command
	Parameters         // of the server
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

var defined []Name

func define(spellings ...spelling) Name {
	defined = append(defined, Name{spellings: spellings})
	return Name{spellings: spellings}
}

// With names the option with a value, or with a placeholder such as "COLUMN".
func (n Name) With(values ...string) Name { return Name{n.spellings, values} }

// Word spells the option for a front end.
func (n Name) Word(d diagnostic.Dialect) string {
	return n.spellings[len(n.values)].fill(Dialect(d), n.values)
}

func (s spelling) fill(d Dialect, values []string) string {
	written := make([]any, len(values))
	for i, value := range values {
		written[i] = d.write(value)
	}
	return fmt.Sprintf(s[d], written...)
}

// write quotes a value as far as the dialect needs.
func (d Dialect) write(value string) string {
	switch {
	case d == library, d == Flags && (value == "" || strings.ContainsAny(value, " \t\"'\\$`;&|<>()*?#")):
		return strconv.Quote(value)
	case d == Parameters && strings.ContainsAny(value, "&#+%;\"\\"):
		return url.QueryEscape(value)
	}
	return value
}

// match reads the values back from a text that starts with the library's spelling.
func (s spelling) match(text string) (values []string, rest string, found bool) {
	for i, literal := range strings.Split(s[library], "%s") {
		if i > 0 {
			quoted, err := strconv.QuotedPrefix(text)
			if err != nil {
				return nil, "", false
			}
			value, _ := strconv.Unquote(quoted)
			values, text = append(values, value), text[len(quoted):]
		}
		text, found = strings.CutPrefix(text, literal)
		if !found {
			return nil, "", false
		}
	}
	return values, text, true
}

// Translate returns a message with each option in it spelled for the dialect.
func (d Dialect) Translate(message string) string {
	var translated strings.Builder
	for {
		at := strings.Index(message, prefix)
		if at < 0 {
			return translated.String() + message
		}
		written, rest := d.translateFirst(message[at:])
		translated.WriteString(message[:at] + written)
		message = rest
	}
}

// translateFirst spells the longest mention that text starts with.
func (d Dialect) translateFirst(text string) (written, rest string) {
	written, rest = prefix, text[len(prefix):]
	for _, name := range defined {
		for _, s := range name.spellings {
			values, after, found := s.match(text)
			if found && len(after) < len(rest) {
				written, rest = s.fill(d, values), after
			}
		}
	}
	return written, rest
}

// TranslateAll translates each message of the lists in place.
func (d Dialect) TranslateAll(lists ...[]string) {
	for _, messages := range lists {
		for i, message := range messages {
			messages[i] = d.Translate(message)
		}
	}
}
