package request

import (
	"context"
	"strings"

	"github.com/kbase/kbase/query"
)

// A Lint says how to read the files to lint.
type Lint struct {
	Format   string `json:"format,omitempty" about:"One that /api/server lists; by default told by content."`
	Encoding string `json:"encoding,omitempty" about:"Such as windows-1251."`
}

// Kinds picks among the kinds of finding.
type Kinds struct {
	Only string `json:"only,omitempty" about:"Look for these kinds of finding alone: keys of the result, between commas."`
	Skip string `json:"skip,omitempty" about:"Do not look for these kinds."`
}

// Options appends the request to the options of a call.
func (r Kinds) Options(options ...query.Option) []query.Option {
	list := func(kinds string) []string { return strings.Fields(strings.ReplaceAll(kinds, ",", " ")) }
	return append(options, query.OnlyFindings(list(r.Only)...), query.SkipFindings(list(r.Skip)...))
}

// Linted is the outcome of linting files.
type Linted struct {
	query.Findings
	Files []query.Reading `json:"files"`
}

// Run lints the files. Their readings come with an error too, which they may explain.
func (r Lint) Run(ctx context.Context, files []query.File, options ...query.Option) (Linted, error) {
	found, readings, err := query.LintFiles(ctx, files, append(options, query.Format(r.Format), query.LaidOut(query.Layout{Encoding: r.Encoding}))...)
	return Linted{found, readings}, err
}
