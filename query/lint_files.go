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
// [Contradiction]. It takes the options of KB.Lint, those with which Import reads, and [Declared].
func LintFiles(ctx context.Context, files []File, options ...Option) (Findings, []Reading, error) {
	s := defaults()
	s = s.with(s.taking(options, linting+reading+"Declared"))
	loaded, readings, err := loadFiles(ctx, files, s)
	if opposed, located := errors.AsType[*SyntaxError](err); located && errors.Is(opposed, ErrInconsistent) {
		found := Findings{
			Contradictions: []Contradiction{{Message: opposed.Cause, Place: Place{opposed.File, opposed.Line}}}, Total: 1, Counts: map[string]int{"contradictions": 1},
			RedundantRules: []RedundantRule{}, RedundantTraits: []RedundantTrait{}, IndistinguishableExamples: []ExampleFinding{}, Repeats: []Repeat{}, BrokenLinks: []BrokenLink{},
			EquivalentAttributes: []AttributeFinding{}, ImpossibleAttributes: []AttributeFinding{}, AlwaysTrueAttributes: []AttributeFinding{}, UnusedAttributes: []AttributeFinding{},
		}
		found.describe()
		return found, readings, nil
	}
	if err != nil {
		return Findings{}, readings, err
	}
	other, err := loadOther(ctx, s)
	if err != nil {
		return Findings{}, readings, err
	}
	var found Findings
	err = work.Run(ctx, s.limits, func(job *work.Job) { found = (&session{loaded.deriver(job), s}).lint(loaded.places, other) })
	if err != nil {
		return Findings{}, readings, err
	}
	found.Warnings, found.Diagnostics = diagnostic.Strings(loaded.warnings, SeverityWarning), append(found.Diagnostics, loaded.warnings...)
	return found, readings, nil
}

// loadedFiles are a knowledge base that is in no database, and has not been reviewed.
type loadedFiles struct {
	whole    *snapshot.Snapshot
	places   *editor.Places
	warnings []Diagnostic
}

func (l *loadedFiles) deriver(job *work.Job) *artifact.Deriver {
	return artifact.NewDeriver(l.whole.Reader(job), artifact.Policy{Bypass: true})
}

func loadFiles(ctx context.Context, files []File, s settings) (*loadedFiles, []Reading, error) {
	db := s.newDB(store.OpenMemory(s.sharing()))
	defer db.Close()
	docs, readings, err := readFiles(ctx, files, db.KB("main").reading(ctx, []Option{onlyFilesCount}))
	if err != nil {
		return nil, nil, err
	}
	sources := make([]editor.Source, len(docs))
	for i, doc := range docs {
		if doc.Rows != nil {
			return nil, readings, fault.Invalid("%s is read as a context, and lint is for rules and examples", readings[i].File)
		}
		if err := s.checkStrict(readings[i].Diagnostics); err != nil {
			return nil, readings, err
		}
		sources[i] = editor.Source{File: readings[i].File, Document: doc}
	}
	var loaded loadedFiles
	err = db.data.File.ViewEmpty(ctx, func(file *store.Tx) error {
		empty := file.NewBase("main")
		e := &editor.Editor{Base: empty.Fork()}
		err := e.Load(sources...)
		if err == nil && s.declared {
			err = e.CheckDeclared(empty)
		}
		if err != nil {
			return err
		}
		e.ReviewNames(empty)
		loaded = loadedFiles{snapshot.Whole(e.Base), e.Places(), diagnostic.All(e.Diagnostics, diagnostic.DialectOf(ctx))}
		return nil
	})
	return &loaded, readings, cmp.Or(err, s.checkStrict(loaded.warnings))
}

// loadOther loads the files of [Against], if there are any. A change may be what mends
// them, so they are not held to [Strict] and [Declared], and may contradict themselves.
func loadOther(ctx context.Context, s settings) (*loadedFiles, error) {
	if len(s.against) == 0 {
		return nil, nil
	}
	s.strict, s.declared = false, false
	other, _, err := loadFiles(ctx, s.against, s)
	if errors.Is(err, ErrInconsistent) {
		return nil, nil
	}
	return other, err
}
