package query

import (
	"context"
	"io"

	"github.com/kbase/kbase/internal/deductions"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/system/work"
)

// Citing lets each proof of [KB.ExportDeductions] start from earlier deduced traits too, so
// that most have one rule. The document then grows with the traits, and not with their proofs.
func Citing() Option { return func(s *settings) { s.citing = true } }

// ExportDeductions writes one JSON document with the attributes, the rules and the
// examples. It has all known traits of each example and, for each that is not stated,
// the rules and stated traits of a proof. [DeductionsSchema] describes it.
//
// It takes [Citing]. A context is an [ErrInvalid].
func (kb *KB) ExportDeductions(ctx context.Context, w io.Writer, options ...Option) error {
	options = kb.taking(options, "Citing")
	base, err := derive(ctx, kb, options, func(s *session) deductions.Base {
		if s.Examples.Rows() != nil {
			s.Fail(fault.Invalid("%s is a context, so all traits of its objects are stated and none is deduced; export it as it is", s.Title()))
		}
		return deductions.Base{
			Name: s.Header.Name, Revision: s.Header.Revision, Attributes: s.Names(), Details: s.Details(), Rules: s.Theory.Rules(),
			Examples: s.Examples.Names(), Stated: s.Examples.Stated(), Known: s.KnownTraits(), Citing: s.citing,
			Aliases: s.ExampleAliases(), NonImplications: s.NonImplications(),
		}
	})
	if err != nil {
		return err
	}
	limits := kb.db.settings.with(options).limits
	_, err = repeatable(ctx, w, func(ctx context.Context, w io.Writer) ([]string, error) {
		return nil, work.Run(ctx, limits, func(job *work.Job) { deductions.Write(job, w, base) })
	})
	return err
}

// DeductionsSchema returns the JSON Schema of what [KB.ExportDeductions] writes.
func DeductionsSchema() string { return deductions.Schema }
