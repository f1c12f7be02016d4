// Package fault holds the kinds of error that package query offers, so that the
// packages below it can return them.
package fault

import (
	"errors"
	"fmt"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/source"
)

// Package query describes these.
var (
	ErrNotFound     = errors.New("not found")
	ErrExists       = errors.New("exists already")
	ErrInvalid      = errors.New("invalid request")
	ErrConflict     = errors.New("the revision has moved on")
	ErrInconsistent = errors.New("the rules are inconsistent")
	ErrSource       = errors.New("the source has errors")
	ErrNotHorn      = New(ErrInvalid, "some rule is not Horn")
)

// New returns an error that is kind, with a message that need not repeat kind's.
func New(kind error, format string, args ...any) error {
	return &kindError{kind, diagnostic.Wrapf(format, args...)}
}

// Invalid is [New] for an [ErrInvalid].
func Invalid(format string, args ...any) error { return New(ErrInvalid, format, args...) }

type kindError struct{ kind, error error }

func (e *kindError) Error() string   { return e.error.Error() }
func (e *kindError) Unwrap() []error { return []error{e.kind, e.error} }

// An UnknownError reports a name that is not stored. It is an [ErrNotFound].
type UnknownError struct {
	What    string // "attribute", "object" or "knowledge base"
	Name    string
	Nearest []string // what may have been meant
}

func (e *UnknownError) Error() string {
	message := fmt.Sprintf("unknown %s %s", e.What, Quote(e.Name))
	if len(e.Nearest) == 0 {
		return message
	}
	quoted := make([]string, len(e.Nearest))
	for i, name := range e.Nearest {
		quoted[i] = Quote(name)
	}
	return fmt.Sprintf("%s; did you mean %s?", message, strings.Join(quoted, " or "))
}

// Unwrap returns [ErrNotFound].
func (e *UnknownError) Unwrap() error { return ErrNotFound }

// Unknown returns an [*UnknownError] with the nearest of the known names.
func Unknown(what, name string, known *names.Table) error {
	return &UnknownError{what, name, known.Nearest(name)}
}

// CleanName is [names.Clean] with an [ErrInvalid].
func CleanName(name string) (string, error) {
	clean, err := names.Clean(name)
	if err != nil {
		return "", Invalid("%w", err)
	}
	return clean, nil
}

// Quote writes a name as in a rule, but always between quotes.
func Quote(name string) string {
	written := string(source.AppendName(nil, name))
	if strings.HasPrefix(written, `"`) {
		return written
	}
	return `"` + written + `"`
}

// Counted returns "1 rule" or "2 rules".
func Counted[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
