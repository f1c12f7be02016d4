package request

import (
	"context"
	"io"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/query"
)

// An Import says how to read files.
type Import struct {
	Format     string            `json:"format,omitempty" about:"One that /api/server lists; by default told by content."`
	As         string            `json:"as,omitempty" about:"What the file stands for: dependencies, examples, cayley, homomorphisms, semilattice, points or graph."`
	Replace    bool              `json:"replace,omitempty" about:"Take the place of all that is stored."`
	Complement bool              `json:"complement,omitempty" about:"Give each object the attributes that it lacks in the file."`
	Header     string            `json:"header,omitempty" about:"yes, no, or the number of the line that names a table's columns."`
	Objects    string            `json:"objects,omitempty" about:"The name or number of the column with the objects' names, or none."`
	Items      string            `json:"items,omitempty" about:"In a table with a row for each item of a basket, the column of the items."`
	Scales     map[string]string `json:"scales,omitempty" about:"As JSON, by column or * for the rest: nominal, ordinal, interordinal, boolean or skip."`
	Delimiter  string            `json:"delimiter,omitempty" about:"A punctuation mark, tab or space."`
	Sheet      string            `json:"sheet,omitempty" about:"The name or number of a workbook's sheet."`
	Encoding   string            `json:"encoding,omitempty" about:"Such as windows-1251."`
}

// Imported is the outcome of an import.
type Imported struct {
	query.Change
	Files []query.Reading `json:"files"`
}

// Options returns the request as options for a call that reads files.
func (r Import) Options() []query.Option {
	return []query.Option{
		query.Format(r.Format), query.As(r.As), When(r.Replace, query.Replace()),
		query.LaidOut(query.Layout{
			Encoding: r.Encoding, Delimiter: r.Delimiter, Sheet: r.Sheet, Header: r.Header,
			Objects: r.Objects, Items: r.Items, Scales: r.Scales, Complement: r.Complement,
		}),
	}
}

// Run imports the files. Their readings come with an error too, which they may explain.
func (r Import) Run(ctx context.Context, kb *query.KB, files []query.File, options ...query.Option) (Imported, error) {
	change, readings, err := kb.Import(ctx, files, append(options, r.Options()...)...)
	return Imported{change, readings}, err
}

// Sync is like Run, but leaves exactly what the files say.
func (r Import) Sync(ctx context.Context, kb *query.KB, files []query.File, options ...query.Option) (Imported, error) {
	change, readings, err := kb.Sync(ctx, files, append(options, r.Options()...)...)
	return Imported{change, readings}, err
}

// An Export says what to write, and how.
type Export struct {
	Format      string      `json:"format,omitempty" about:"One that /api/server lists; by default rules or cxt, which lose nothing."`
	Delimiter   string      `json:"delimiter,omitempty" about:"Of CSV."`
	Basis       query.Basis `json:"basis,omitempty" about:"Write this basis."`
	Irreducible bool        `json:"irreducible,omitempty" about:"Write M(F), as a context."`
	Deductions  bool        `json:"deductions,omitempty" about:"Write JSON with all known traits of the examples, and a proof of each."`
	Citing      bool        `json:"citing,omitempty" about:"With deductions, let a proof cite earlier deduced traits, and not repeat their proofs."`
	Schema      bool        `json:"schema,omitempty" about:"With deductions, write the JSON Schema of that document instead."`
	Filter
}

// Run writes the knowledge base, its deductions, a basis or M(F) to w.
func (r Export) Run(ctx context.Context, kb *query.KB, w io.Writer, options ...query.Option) (warnings []string, err error) {
	options = append(options, query.Format(r.Format), query.LaidOut(query.Layout{Delimiter: r.Delimiter}))
	switch {
	case r.Schema && !r.Deductions:
		return nil, fault.Invalid("%v needs %v", option.DeductionsSchema, option.ExportDeductions)
	case r.Citing && !r.Deductions:
		return nil, fault.Invalid("%v needs %v", option.Citing, option.ExportDeductions)
	case r.Deductions && (r.Basis != "" || r.Irreducible):
		return nil, fault.Invalid("%v goes with neither %v nor %v", option.ExportDeductions, option.ExportBasis, option.ExportIrreducible)
	case r.Deductions && r.Format != "" && r.Format != "json":
		return nil, fault.Invalid("deductions are written as JSON, and not as %s", r.Format)
	case r.Basis != "" && r.Irreducible:
		return nil, fault.Invalid("give either %v or %v", option.ExportBasis, option.ExportIrreducible)
	case r.Basis == "" && (r.MinSupport.Demanded() || r.MaxPremise != nil && *r.MaxPremise >= 0):
		return nil, fault.Invalid("%v and %v need %v", option.MinSupport, option.MaxPremise, option.ExportBasis)
	case r.Schema:
		_, err = io.WriteString(w, query.DeductionsSchema())
		return nil, err
	case r.Deductions:
		return nil, kb.ExportDeductions(ctx, w, append(options, When(r.Citing, query.Citing()))...)
	case r.Irreducible:
		return kb.ExportIrreducible(ctx, w, options...)
	case r.Basis == "":
		return kb.Export(ctx, w, options...)
	}
	options, err = r.Filter.Options(ctx, kb, options...)
	if err != nil {
		return nil, err
	}
	return kb.ExportBasis(ctx, w, r.Basis, options...)
}
