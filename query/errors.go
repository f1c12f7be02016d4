package query

import (
	"io/fs"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// Test for these with [errors.Is].
var (
	ErrNotFound     = fault.ErrNotFound     // no such knowledge base, attribute, object, rule or revision
	ErrExists       = fault.ErrExists       // the name is taken
	ErrInvalid      = fault.ErrInvalid      // a bad name or option, or the wrong kind of knowledge base
	ErrConflict     = fault.ErrConflict     // see [IfRevision]
	ErrInconsistent = fault.ErrInconsistent // see [KeepConsistent] and [RequireConsistent]
	ErrNotHorn      = fault.ErrNotHorn      // see [Horn]; it is an ErrInvalid too
	ErrLimit        = work.ErrLimit         // a size limit or the memory budget

	ErrBusy        = locks.ErrBusy // see [Wait]
	ErrReadOnly    = store.ErrReadOnly
	ErrDamaged     = store.ErrDamaged     // see [Salvage]
	ErrNotDatabase = store.ErrNotDatabase // the file is something else
	ErrVersion     = store.ErrVersion     // the file's format is newer than [FileFormat]
	ErrUnconfirmed = store.ErrUnconfirmed // the disk failed so late that the edit may be stored; see [KB.Log]
	ErrClosed      = fs.ErrClosed
)

// A SyntaxError says where reading failed, why, and what to do about it. Its
// fields are File, Line, Column, EndColumn, Code, Cause and Fix.
type SyntaxError = diagnostic.Error

// A Diagnostic is a warning, a note, a finding or an error as data. Its fields are Code
// (the kind of message, such as "label-taken"), Severity, File, Line, Column, EndColumn,
// Message, and Arguments: the names, numbers and options that the message mentions.
type Diagnostic = diagnostic.Diagnostic

// A Severity is a string that says how grave a [Diagnostic] is.
type Severity = diagnostic.Severity

// The severities.
const (
	SeverityError   = diagnostic.Failure
	SeverityWarning = diagnostic.Warning // the outcome may differ from what was meant
	SeverityNote    = diagnostic.Note    // a decision that cannot change an answer
)

// An UnknownError reports a name that is not stored. It is an [ErrNotFound]. Its
// fields are What (such as "attribute" or "knowledge base"), Name, and Nearest: the
// names that may have been meant.
type UnknownError = fault.UnknownError
