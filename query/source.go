package query

import (
	"context"
	"errors"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/sourcecache"
)

// ErrSource is wrapped by the error of any call on a source whose files have errors.
// [errors.As] finds the first as a [*SyntaxError], and [DB.Source] lists them all.
var ErrSource = fault.ErrSource

// OpenSource returns a database whose one knowledge base, "main", is a folder of *.rules
// files. Each call sees the files as they are then, and an edit rewrites the lines that it
// changes. The database is only a cache, in the folder's .kbase. If nothing can be written
// there, or under [ReadOnly], it lies in memory and edits are an [ErrReadOnly].
//
// It takes the options of [Open]. A missing folder is an [ErrNotFound]. An edit of a file
// that another program changes meanwhile is an [ErrConflict].
func OpenSource(dir string, options ...Option) (*DB, error) {
	s := defaults().with(options)
	cache, err := sourcecache.Open(dir, s.sharing(), s.limits)
	if err != nil {
		return nil, err
	}
	db := s.newDB(cache.File)
	db.folder, db.data.Folder, cache.Sync = cache, cache, db.syncCache
	return db, nil
}

// InFile makes an edit of a source put its new items at the end of that file, or beside
// their kind if that is there. The path starts at the source, and the file may be new.
// An edit of any other database is an [ErrInvalid] then.
func InFile(path string) Option { return func(s *settings) { s.inFile = path } }

// syncCache stores what the files say. They are the truth, so no option may refuse them.
func (db *DB) syncCache(ctx context.Context, d *format.Document, report format.Report) error {
	tx := &Tx{ctx: ctx, kb: db.KB(sourcecache.Name), settings: defaults(), isFromFiles: true}
	tx.limits = db.settings.limits
	change, err := tx.run(inOneCall(func(tx *Tx) error {
		tx.describe("the files changed")
		if tx.isNew {
			tx.message = "read the files"
		}
		return tx.editor.Sync(editor.Source{Document: d})
	}))
	if err == nil {
		s := db.settings
		s.strict = false
		s.heed(append(diagnostic.All(report.Diagnostics, diagnostic.DialectOf(ctx)), change.Diagnostics...))
	}
	return err
}

// runOnSource is run for an edit that goes into the files too.
func (tx *Tx) runOnSource(edit func(*Tx) error) (change Change, err error) {
	if tx.kb.Name() != sourcecache.Name {
		return Change{}, errOnlyMain()
	}
	err = tx.kb.db.folder.Edit(tx.ctx, tx.dryRun, func(ctx context.Context, files *sourcecache.Edit) error {
		tx.ctx, tx.files = ctx, files
		change, err = tx.run(edit)
		return err
	})
	if err != nil {
		return Change{Conflict: change.Conflict}, err
	}
	change.Written = tx.files.Paths()
	return change, nil
}

func errOnlyMain() error {
	return fault.Invalid("a source holds one knowledge base, %s; keep any other in a database", fault.Quote(sourcecache.Name))
}

// A Source sums up the folder of a database from [OpenSource].
type Source struct {
	Dir      string       `json:"dir"`
	Files    []string     `json:"files"` // from Dir, with slashes
	ReadOnly bool         `json:"readOnly"`
	Errors   []Diagnostic `json:"errors"` // while there are any, other calls fail with [ErrSource]
}

// Source sums up the folder as it is now. Any other database is an [ErrNotFound].
func (db *DB) Source(ctx context.Context) (Source, error) {
	if db.folder == nil {
		return Source{}, errNoSource()
	}
	err := db.data.Look(ctx)
	if err != nil && !errors.Is(err, ErrSource) {
		return Source{}, err
	}
	found := diagnostic.Of(err)
	if err != nil && len(found) == 0 {
		found = diagnostic.Of(diagnostic.At(diagnostic.Place{}, err))
	}
	return Source{db.folder.Dir, db.folder.Paths(), db.folder.IsReadOnly(), diagnostic.All(found, diagnostic.DialectOf(ctx))}, nil
}

func errNoSource() error { return fault.New(ErrNotFound, "the database is no source folder") }
