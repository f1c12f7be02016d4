package query

import (
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/source"
)

// FormatSource returns a text in the source syntax with even spacing and quotes. It keeps
// the order, comments, blank lines and line ends. Messages call the text by name.
//
// Its error joins a [*SyntaxError] for each line that is not in that syntax.
func FormatSource(name, text string) (string, error) {
	f := source.Parse(name, text, format.ToSource)
	if err := source.Err(f.Diagnostics); err != nil {
		return "", err
	}
	return f.Formatted(), nil
}
