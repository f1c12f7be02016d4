package query

import (
	"context"
	"errors"
	"io/fs"
	"strconv"
	"sync"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/sourcecache"
	"github.com/kbase/kbase/store"
)

// FileFormat is the newest file format. A file keeps an older one until it is given
// what that cannot hold, or until [Migrate].
const FileFormat = store.Version

// A DB is a database, from [Open], [OpenMemory] or [OpenFS]. It locks its file only
// during a call, so others may use it too, and keeps in memory what it has read for
// as long as that is true.
type DB struct {
	data     *snapshot.Database
	settings settings
	folder   *sourcecache.Cache // nil unless it is a source
	edited   sync.Map           // the names of the knowledge bases that it has edited, if Replace is a default
}

// List returns the status of every knowledge base, by name. A file that does not exist
// has none. It has only the common errors.
func (db *DB) List(ctx context.Context) ([]Status, error) {
	list := []Status{}
	err := db.data.View(ctx, func(tx *store.Tx) error {
		for _, h := range tx.Headers() {
			list = append(list, statusOf(&h))
		}
		return nil
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return list, nil
}

// Copy makes a new knowledge base with the content of another, without its history. It
// takes the options of [KB.Edit], and fails like that. If from does not exist, that is
// an [*UnknownError]; if to does, an [ErrExists].
func (db *DB) Copy(ctx context.Context, from, to string, options ...Option) (Change, error) {
	source := db.KB(from)
	return db.KB(to).Edit(ctx, func(tx *Tx) error {
		return tx.do(func() error {
			original, err := source.source.In(tx.file)
			if err != nil {
				return err
			}
			if !tx.isNew {
				return fault.New(ErrExists, "there is a knowledge base %s already; drop it, or choose another name", fault.Quote(to))
			}
			tx.base.CopyFrom(original)
			tx.editor.Added = original.RuleCount() + original.ObjectCount()
			tx.describe("copy of %s", fault.Quote(from))
			return nil
		})
	}, db.settings.taking(options, editing)...)
}

// Drop removes a knowledge base with its history, for good. It takes [DryRun] and
// [IfRevision]. It fails with [*UnknownError] if there is none, and with [ErrConflict],
// [ErrReadOnly] or [ErrUnconfirmed] as an edit does.
func (db *DB) Drop(ctx context.Context, name string, options ...Option) error {
	kb, s := db.KB(name), db.settings.with(db.settings.taking(options, "IfRevision"))
	if s.readOnly && !s.dryRun {
		return db.errReadOnly()
	}
	if db.folder != nil {
		return fault.Invalid("the knowledge base is the folder %s, which kbase does not delete", db.folder.Dir)
	}
	defer kb.source.Forget()
	return db.data.Update(ctx, false, func(tx *store.Tx) error {
		b, err := kb.source.In(tx)
		if err == nil {
			err = kb.expect(&s, b)
		}
		if err == nil && !s.dryRun {
			tx.Drop(b)
		}
		return err
	})
}

// A KB names a knowledge base in a database. It need not exist until it is edited.
type KB struct {
	db     *DB
	source snapshot.Source
}

// KB returns the knowledge base of that name.
func (db *DB) KB(name string) *KB {
	return &KB{db, db.data.Source(name)}
}

// Pin returns the knowledge base as it is now. All calls on the result answer from that
// revision, whatever is edited later. It holds no lock and needs no closing. An edit
// through it is an [ErrConflict] unless the revision is still the latest.
//
// After an edit, what has not been read yet is found through the log. If that no longer
// reaches the revision, as after [KB.TrimLog] or [DB.Drop], such a call is an
// ErrConflict too. [KB.Watch] and [KB.Explore] disregard the pin. Pin itself has only
// the common errors.
func (kb *KB) Pin(ctx context.Context) (*KB, error) {
	source, err := kb.source.Pin(ctx)
	if err != nil {
		return nil, err
	}
	return &KB{kb.db, source}, nil
}

// Stamp returns a text that stands for the present state of the knowledge base. Every
// edit changes it. Unlike a revision's number, it is not given again, to a knowledge base
// that takes this one's name or in another file. It has only the common errors.
func (kb *KB) Stamp(ctx context.Context) (string, error) {
	now, err := kb.source.Latest(ctx)
	if err != nil {
		return "", err
	}
	return strconv.FormatUint(now.Header.Text, 36), nil
}

// Name returns the name of the knowledge base.
func (kb *KB) Name() string { return kb.source.Name }

// A Kind says what a knowledge base holds.
type Kind string

// The kinds of knowledge base.
const (
	KindRules   Kind = "rules"   // implications and constraints
	KindContext Kind = "context" // objects and the attributes that they have
)

func kindOf(h *store.Header) Kind {
	if h.Kind == store.Context {
		return KindContext
	}
	return KindRules
}

// A Status sums up a knowledge base.
type Status struct {
	Name        string `json:"name"`
	Kind        Kind   `json:"kind"`
	Attributes  int    `json:"attributes"`
	Rules       int    `json:"rules"` // constraints included
	Constraints int    `json:"constraints"`
	Objects     int    `json:"objects"`
	Revision    int64  `json:"revision"`
	Examples    int    `json:"examples"`

	NonImplications int `json:"nonImplications"`

	// Dependencies marks a context that began as a table imported [As] "dependencies".
	// Its objects are agree sets, and what it means lies in its rules and keys.
	Dependencies bool `json:"dependencies,omitempty"`
}

func statusOf(h *store.Header) Status {
	return Status{
		Name: h.Name, Kind: kindOf(h), Attributes: h.Attributes.Count, Revision: h.Revision,
		Rules: h.RuleCount(), Constraints: h.Constraints, Objects: h.ObjectCount(), Examples: h.Examples.Count,
		NonImplications: h.NonImplications.Count,
		Dependencies:    h.Dependencies,
	}
}

// Status sums up the knowledge base. It is cheap enough to poll. It has only the common
// errors.
func (kb *KB) Status(ctx context.Context) (Status, error) {
	now, err := kb.source.Latest(ctx)
	if err != nil {
		return Status{}, err
	}
	return statusOf(&now.Header), nil
}
