package query_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/kbase/kbase/query"
)

// describeAll asks kb in every way that reads the file differently.
func describeAll(t *testing.T, kb *query.KB) string {
	ctx := t.Context()
	rule := query.MustParseRule("a -> c")
	return string(sure(json.Marshal([]any{
		sure(kb.Status(ctx)), sure(kb.Entails(ctx, rule)), sure(kb.Why(ctx, rule)), sure(kb.Closure(ctx, []string{"a"})).Set,
		listed(kb.Basis(ctx, query.BasisGD)), listed(kb.Rules(ctx)), sure(kb.Rule(ctx, 1)), sure(kb.LabelledRule(ctx, "L")),
		sure(kb.Attribute(ctx, "alias")), sure(kb.Example(ctx, "x")), sure(kb.Log(ctx)), sure(kb.Diff(ctx, 0, 1)),
		sure(kb.Compare(ctx, kb)).Equivalent, sure(exported(t, kb)),
	})))
}

const pinnedText = "a -> b\nL: b -> c\nattribute c aka alias  # the last\nexample x: a\n"

func TestPinStaysOnItsRevision(t *testing.T) {
	ctx, path := t.Context(), filepath.Join(t.TempDir(), "test.db")
	writer := openAt(t, path).KB("main")
	synced(t, writer, pinnedText)
	want := describeAll(t, openAt(t, path, query.NoCache()).KB("main"))
	pinned := sure(openAt(t, path).KB("main").Pin(ctx)) // which has read nothing yet
	synced(t, writer, "L: c -> d\nd -> b\nexample y: d\n")
	latest := listed(writer.Basis(ctx, query.BasisGD))
	if got := describeAll(t, pinned); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if got := listed(openAt(t, path).KB("main").Basis(ctx, query.BasisGD)); !slices.Equal(got, latest) {
		t.Errorf("the pin has spoilt the cache: %v", got)
	}
	if _, err := pinned.Add(ctx, "a -> e"); !errors.Is(err, query.ErrConflict) {
		t.Errorf("an edit of an overtaken revision: %v", err)
	}
	sure(sure(writer.Pin(ctx)).Add(ctx, "d -> e"))
}

func TestPinTakesNoOtherHistoryForItsOwn(t *testing.T) {
	ctx, db := t.Context(), inMemory(t)
	kb := db.KB("main")
	sure(kb.Add(ctx, "a -> b"))
	pinned := sure(kb.Pin(ctx))
	sure(0, db.Drop(ctx, "main"))
	for _, rule := range []string{"x -> y", "y -> z"} { // at the same revision, and then past it
		sure(kb.Add(ctx, rule))
		if _, err := pinned.Rules(ctx); !errors.Is(err, query.ErrConflict) {
			t.Errorf("a question: %v", err)
		}
		if _, err := pinned.Undo(ctx); !errors.Is(err, query.ErrConflict) {
			t.Errorf("an edit: %v", err)
		}
	}
}

func TestLookUpOne(t *testing.T) {
	ctx, kb := t.Context(), inMemory(t).KB("main")
	synced(t, kb, pinnedText+"M: not c, a -> d or not b\n")
	if got := fmt.Sprint(sure(kb.Rule(ctx, 2)), "; ", sure(kb.Attribute(ctx, "alias")).Description, "; ", sure(kb.Attribute(ctx, "b")).Aliases); got != "L: b -> c; the last; []" {
		t.Error(got)
	}
	if premise, conclusion := sure(kb.LabelledRule(ctx, "M")).Sides(); fmt.Sprint(premise, conclusion) != "[not c a] [d not b]" {
		t.Error(premise, conclusion)
	}
	for _, id := range []int64{-1, 0, 4} {
		if _, err := kb.Rule(ctx, id); !errors.Is(err, query.ErrNotFound) {
			t.Error(id, err)
		}
	}
}

// editingContext runs edit at each look that the library takes at it, unless the file is locked.
type editingContext struct {
	context.Context
	edit func()
}

func (c editingContext) Err() error {
	c.edit()
	return c.Context.Err()
}

// Each of two rules makes the other redundant. Whenever one is removed meanwhile, the
// other must stay.
func TestRemoveRedundantNoticesAnEditAtAnyMoment(t *testing.T) {
	conflicts := 0
	for moment, looks := int32(1), new(atomic.Int32); moment == 1 || moment <= looks.Swap(0); moment++ {
		kb := inMemory(t, query.Wait(0)).KB("main")
		sure(kb.Add(t.Context(), "X: a -> b", "Y: a -> b"))
		_, err := kb.RemoveRedundant(editingContext{t.Context(), func() {
			if looks.Add(1) == moment {
				kb.Edit(t.Context(), func(tx *query.Tx) error { return tx.RemoveLabel("X") })
			}
		}})
		if errors.Is(err, query.ErrConflict) {
			conflicts++
		}
		if left := listed(kb.Rules(t.Context())); len(left) != 1 {
			t.Fatalf("at moment %d: %v are left, after %v", moment, left, err)
		}
	}
	if conflicts == 0 {
		t.Error("no edit came between the search and the removal")
	}
}
