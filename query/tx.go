package query

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/sourcecache"
	"github.com/kbase/kbase/internal/written"
	"github.com/kbase/kbase/store"
)

// A Tx is an edit under way. Each call sees what the earlier ones did. After a
// change has failed, later calls return its error again and the edit stores nothing.
type Tx struct {
	ctx context.Context
	kb  *KB
	settings
	attempt

	files       *sourcecache.Edit // of an edit that goes into the files of a source
	isFromFiles bool              // the edit brings the cache of a source up to date

	// What lasts from one turn to the next; see turns.go.
	unrepeatable bool // the calls rest on answers, or are too many to keep
	deadline     time.Time
	searching    <-chan func() error
	reviewing    *review
}

// An attempt is what an edit has done in the present turn at the file.
type attempt struct {
	file   *store.Tx
	base   *store.Base // the fork that is edited
	editor *editor.Editor
	isNew  bool // the file does not have the knowledge base yet
	err    error
	asked  *snapshot.Snapshot // what questions have read since the last change

	change    Change
	removed   []Rule
	undone    *store.Entry
	isSync    bool
	described []string
	actions   int

	calls  []func() error // to repeat in a later turn; one within another is not listed
	inCall bool
}

// do runs one call on tx. All that changes the edit must be within one. It may be run
// again, on a later revision, so it must hold no slice of the caller's and no result of
// an earlier call.
func (tx *Tx) do(call func() error) error {
	tx.asked = nil
	if !tx.inCall {
		tx.inCall, tx.unrepeatable = true, tx.unrepeatable || len(tx.calls) == mostRepeated
		defer func() { tx.inCall = false }()
		if !tx.unrepeatable {
			tx.calls = append(tx.calls, call)
		}
	}
	if tx.err == nil {
		tx.err = context.Cause(tx.ctx)
	}
	if tx.err == nil {
		tx.err = tx.kb.db.data.File.Name(store.Protect(call))
	}
	return tx.err
}

// doOnStored is do for a call that only makes sense if something is stored.
func (tx *Tx) doOnStored(call func() error) error {
	return tx.do(func() error {
		if tx.isNew && tx.actions == 0 {
			return tx.kb.source.Missing(tx.file)
		}
		return call()
	})
}

// Declare fixes the kind of a new knowledge base, which the first rule or object does
// otherwise. It fails on one of the other kind. That, and an unknown kind, is an
// [ErrInvalid].
func (tx *Tx) Declare(kind Kind) error {
	return tx.do(func() error {
		want, known := map[Kind]store.Kind{KindRules: store.Rules, KindContext: store.Context}[kind]
		if !known {
			return fault.Invalid("unknown kind %q; choose rules or context", kind)
		}
		if tx.base.Kind == store.Undecided {
			tx.describe("create")
		}
		return tx.editor.Become(want)
	})
}

// Add stores rules and non-implications, with their labels and prose, and the attributes
// that are new. A rule that is stored already stays as it is, but gets the label if it has
// none. A label that another rule has is left out, with a warning.
//
// A bad name, label or note is an [ErrInvalid], as is a rule in a context.
func (tx *Tx) Add(rules ...Rule) error {
	rules = mapped(rules, Rule.clone)
	return tx.do(func() error {
		doc, err := documentOf(rules)
		if err != nil {
			return err
		}
		for _, r := range rules {
			tx.describe("add %v", r)
		}
		return tx.load(doc)
	})
}

// clone returns a rule that shares no memory with r which a caller could change.
func (r Rule) clone() Rule {
	for _, side := range []*[]string{&r.Premise, &r.Conclusion, &r.PremiseNot, &r.ConclusionNot} {
		*side = slices.Clone(*side)
	}
	r.Fields = slices.Clone(r.Fields)
	return r
}

func documentOf(rules []Rule) (*format.Document, error) {
	doc := format.NewRules(new(names.Table))
	for _, r := range rules {
		denied := r.NonImplication
		r.NonImplication = false
		s, err := enterStatement(doc.Attributes, r)
		if err != nil {
			return nil, err
		}
		if r.Label != "" {
			r.Label, err = fault.CleanName(r.Label)
		}
		if err != nil {
			return nil, fault.Invalid("the label of a rule: %w", err)
		}
		prose, err := written.Prose{Note: r.Note, Fields: r.Fields}.Clean()
		if err != nil {
			return nil, err
		}
		doc.Add(written.Rule{Statement: s, Label: r.Label, Prose: prose, Denied: denied})
	}
	return doc, nil
}

// AddList stores the rules of a list and all attributes of its knowledge base, so that
// a basis keeps its models. On a context it is an [ErrInvalid].
func (tx *Tx) AddList(list *RuleList) error {
	return tx.do(func() error {
		tx.describe("add %s", fault.Counted(list.Len(), "rule"))
		return tx.load(list.document())
	})
}

// Remove removes stored rules. One that is not stored is an [ErrNotFound]. If several
// labelled rules say the same, the one to remove needs its label.
func (tx *Tx) Remove(rules ...Rule) error {
	rules = mapped(rules, Rule.clone)
	return tx.doOnStored(func() error {
		doc, err := documentOf(rules)
		if err != nil {
			return err
		}
		return tx.unload(doc)
	})
}

// RemoveID removes the stored rules with the given ids. One that no rule has is an
// [ErrNotFound].
func (tx *Tx) RemoveID(ids ...int64) error {
	ids = slices.Clone(ids)
	return tx.doOnStored(func() error {
		if err := tx.editor.Become(store.Rules); err != nil {
			return err
		}
		return tx.removeRules(slices.Clone(ids))
	})
}

// RemoveLabel removes the stored rules with the given labels. The label of a nested
// formula stands for all the rules that it became. One that no rule has is an
// [*UnknownError].
func (tx *Tx) RemoveLabel(labels ...string) error {
	labels = slices.Clone(labels)
	return tx.doOnStored(func() error {
		var ids []int64
		for _, label := range labels {
			found, err := tx.editor.FindLabelled(label)
			if err != nil {
				return err
			}
			ids = append(ids, found...)
		}
		return tx.RemoveID(ids...)
	})
}

// FindLabel returns the id of the stored rule with that label. One that no rule has is
// an [*UnknownError].
func (tx *Tx) FindLabel(label string) (id int64, err error) {
	err = tx.doOnStored(func() (err error) {
		id, err = tx.editor.FindLabel(label)
		return err
	})
	return id, err
}

func (tx *Tx) storedRule(id int64) (written.Rule, error) {
	r, found := tx.base.Rule(id)
	if !found {
		return r, fault.New(ErrNotFound, "no stored rule has the id %d", id)
	}
	return r, nil
}

// mostReviewed is how many removed rules are tried for [Change.StillFollow].
const mostReviewed = 100

func (tx *Tx) removeRules(ids []int64) error {
	slices.Sort(ids)
	ids = slices.Compact(ids)
	for _, id := range ids {
		r, err := tx.storedRule(id)
		if err != nil {
			return err
		}
		if r.Denied {
			tx.describe("remove %v", namedRule(snapshot.OnFile{Base: tx.base}, r))
			continue
		}
		tx.editor.Removed++
		var what fmt.Stringer // the summary names only the first few
		if len(tx.removed) < mostReviewed {
			tx.removed = append(tx.removed, namedRule(snapshot.OnFile{Base: tx.base}, r))
			what = tx.removed[len(tx.removed)-1]
		}
		tx.describe("remove %v", what)
	}
	tx.base.RemoveItems(ids...)
	return nil
}

// SetNote is [Tx.SetProse] for the rule with that id.
func (tx *Tx) SetNote(id int64, note string) error { return tx.SetProse(Item{ID: id}, note) }
