package query

import (
	"cmp"
	"context"
	"errors"

	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// LintFiles is [KB.Lint] for what files say together, without a database. Each finding
// has its file and line. An impossible example, which [KB.Import] would refuse, is a
// [Contradiction]. It takes the options with which Import reads, [Strict] and [Limit].
func LintFiles(ctx context.Context, files []File, options ...Option) (Findings, []Reading, error) {
	db, _ := OpenMemory(options...)
	defer db.Close()
	docs, readings, err := readFiles(ctx, files, db.KB("main").reading(ctx, []Option{keepStored}))
	if err != nil {
		return Findings{}, nil, err
	}
	sources := make([]editor.Source, len(docs))
	for i, doc := range docs {
		if doc.Rows != nil {
			return Findings{}, readings, fault.Invalid("%s is read as a context, and lint is for rules and examples", readings[i].File)
		}
		if err := db.settings.checkStrict(readings[i].Diagnostics); err != nil {
			return Findings{}, readings, err
		}
		sources[i] = editor.Source{File: readings[i].File, Document: doc}
	}

	var whole *snapshot.Snapshot
	var places *editor.Places
	var warnings []Diagnostic
	err = db.data.File.ViewEmpty(ctx, func(file *store.Tx) error {
		e := &editor.Editor{Base: file.NewBase("main").Fork()}
		if err := e.Load(sources...); err != nil {
			return err
		}
		whole, places, warnings = snapshot.Whole(e.Base), e.Places(), diagnostic.All(e.Diagnostics, diagnostic.DialectOf(ctx))
		return nil
	})
	opposed, located := errors.AsType[*SyntaxError](err)
	if located && errors.Is(err, ErrInconsistent) {
		found := Findings{
			Contradictions: []Contradiction{{Message: opposed.Cause, Place: Place{opposed.File, opposed.Line}}}, Total: 1,
			RedundantRules: []RedundantRule{}, RedundantTraits: []RedundantTrait{}, IndistinguishableExamples: []ExampleFinding{}, Repeats: []Repeat{},
			EquivalentAttributes: []AttributeFinding{}, ImpossibleAttributes: []AttributeFinding{}, AlwaysTrueAttributes: []AttributeFinding{}, UnusedAttributes: []AttributeFinding{},
		}
		found.describe()
		return found, readings, nil
	}
	if err := cmp.Or(err, db.settings.checkStrict(warnings)); err != nil {
		return Findings{}, readings, err
	}
	var found Findings
	err = work.Run(ctx, db.settings.limits, func(job *work.Job) {
		s := &session{artifact.NewDeriver(whole.Reader(job), artifact.Policy{Bypass: true}), db.settings}
		found = s.lint(places)
	})
	if err != nil {
		return Findings{}, readings, err
	}
	found.Warnings, found.Diagnostics = diagnostic.Strings(warnings, SeverityWarning), append(found.Diagnostics, warnings...)
	return found, readings, nil
}
