package request

import (
	"context"

	"github.com/kbase/kbase/query"
)

// A Lint says how to read the files to lint.
type Lint struct {
	Format   string `json:"format,omitempty" about:"One that /api/server lists; by default told by content."`
	Encoding string `json:"encoding,omitempty" about:"Such as windows-1251."`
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
