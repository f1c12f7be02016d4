package query_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/kbase/kbase/query"
)

// pigeons returns rules under which no model has "hard", since more pigeons than holes
// would then sit alone. Showing that takes a search that is exponential in the holes.
func pigeons(holes int) (rules []string) {
	for p := range holes + 1 {
		var places []string
		for h := range holes {
			places = append(places, fmt.Sprintf("p%dh%d", p, h))
			for q := range p {
				rules = append(rules, fmt.Sprintf("p%dh%d, p%dh%[2]d -> false", p, h, q))
			}
		}
		rules = append(rules, "hard -> "+strings.Join(places, " or "))
	}
	return []string{strings.Join(rules, "\n")}
}

func TestASearchingEditBlocksNobody(t *testing.T) {
	query.EndTurnsAtOnce(t)
	path := filepath.Join(t.TempDir(), "test.db")
	kb, other := openAt(t, path).KB("main"), openAt(t, path).KB("main")
	sure(kb.Add(t.Context(), pigeons(14)...))
	sure(kb.Add(t.Context(), "example easy: p0h0")) // though deducing "not hard" is out of reach
	for _, option := range []query.Option{nil, query.DryRun()} {
		ctx, cancel := context.WithCancel(t.Context())
		meanwhile := sync.OnceFunc(func() {
			defer cancel()
			if _, err := other.Add(ctx, fmt.Sprint("a -> b", option == nil)); err != nil {
				t.Error(err)
			}
		})
		progress := query.Progress(func(string, int64, int64) { meanwhile() })
		_, err := kb.Edit(ctx, func(tx *query.Tx) error { return tx.AddText("example g: hard") }, progress, option)
		if !errors.Is(err, context.Canceled) {
			t.Error(err)
		}
	}
	if status := sure(kb.Status(t.Context())); status.Examples != 1 || status.Revision != 4 {
		t.Errorf("%+v", status)
	}
}

// overtaken makes an edit whose search is overtaken by another, which adds text.
func overtaken(t *testing.T, kb *query.KB, text string, edit func(*query.Tx) error, options ...query.Option) (query.Change, error) {
	calls, stored := 0, make(chan error, 1)
	defer func() {
		if calls != 1 {
			t.Errorf("the function was called %d times", calls)
		}
	}()
	var began, looking atomic.Bool
	ctx := editingContext{context.Background(), func() { // which is looked at between turns too
		if began.Load() && len(stored) == 0 && looking.CompareAndSwap(false, true) {
			defer looking.Store(false)
			if _, err := kb.Add(context.Background(), text); !errors.Is(err, query.ErrBusy) {
				stored <- err
			}
		}
	}}
	change, err := kb.Edit(ctx, func(tx *query.Tx) error {
		calls++
		defer began.Store(true)
		return edit(tx)
	}, options...)
	if len(stored) == 0 || <-stored != nil {
		t.Fatal("no edit came in between")
	}
	return change, err
}

func TestAnOvertakenEditIsReviewedAgain(t *testing.T) {
	query.EndTurnsAtOnce(t)
	kb := inMemory(t, query.Wait(0)).KB("main")
	sure(kb.Add(t.Context(), "a -> b"))
	adding := func(text string) func(*query.Tx) error { return func(tx *query.Tx) error { return tx.AddText(text) } }
	if change, err := overtaken(t, kb, "b -> c", adding("example x: a")); err != nil || change.Revision != 3 || change.ExamplesAdded != 1 {
		t.Error(change, err)
	}
	if has := sure(kb.Example(t.Context(), "x")).Has; len(has) != 3 {
		t.Error(has)
	}
	if _, err := overtaken(t, kb, "d -> c", adding("example y: d, not c")); !errors.Is(err, query.ErrInconsistent) {
		t.Error(err)
	}
	if _, err := overtaken(t, kb, "e -> c", adding("example z: a"), query.IfRevision(4)); !errors.Is(err, query.ErrConflict) {
		t.Error(err)
	}
}

// Each method of a Tx is called with slices that the caller overwrites afterwards.
func TestRepeatedCallsDoWhatTheyDid(t *testing.T) {
	outcomes := func() (all []string) {
		for _, text := range []string{"L: a -> b\nb -> c\nattributes: d\nattribute a aka first\nexample d: a\nexample x: a\n", "B\n\n1\n2\n\nd\nd\nfirst\nX.\n"} {
			for m := range reflect.TypeFor[*query.Tx]().Methods() {
				for _, name := range []string{"d", "L", "first", "x -> y"} {
					kb := inMemory(t).KB("main")
					synced(t, kb, text)
					_, err := kb.Edit(t.Context(), func(tx *query.Tx) error { return callAndOverwrite(tx, m, name) }, query.ReportEffect())
					all = append(all, fmt.Sprintln(m.Name, name, err, sure(exported(t, kb)), sure(kb.Log(t.Context()))[0].Summary))
				}
			}
		}
		return all
	}
	want := outcomes()
	query.EndTurnsAtOnce(t)
	for i, got := range outcomes() {
		if got != want[i] {
			t.Errorf("got %s\nwant %s", got, want[i])
		}
	}
}

// callAndOverwrite calls a method, unless it takes what this cannot make.
func callAndOverwrite(tx *query.Tx, m reflect.Method, name string) error {
	rule := query.MustParseRule("b -> c")
	defer clear(rule.Premise)
	values, in := []any{name, []string{name}, int64(1), []int64{1}, []query.Literal{{Attribute: "c"}}, []query.Rule{rule}}, []reflect.Value{reflect.ValueOf(tx)}
	for i := 1; i < m.Type.NumIn(); i++ {
		at := slices.IndexFunc(values, func(v any) bool { return reflect.TypeOf(v) == m.Type.In(i) })
		if at < 0 {
			return nil
		}
		if in = append(in, reflect.ValueOf(values[at])); in[i].Kind() == reflect.Slice {
			defer in[i].Clear()
		}
		values[0] = "new"
	}
	if m.Type.IsVariadic() {
		m.Func.CallSlice(in)
	} else {
		m.Func.Call(in)
	}
	return nil
}

func TestAdviceIsBoundedByWork(t *testing.T) {
	kb := inMemory(t).KB("main")
	sure(kb.Add(t.Context(), pigeons(6)...))
	if change := sure(kb.Add(t.Context(), "-> hard")); len(change.Conflict) == 0 {
		t.Error("no conflict is reported")
	}
	kb = inMemory(t).KB("main")
	sure(kb.Add(t.Context(), pigeons(14)...))
	if change := sure(kb.Add(t.Context(), "-> hard")); len(change.Conflict) > 0 {
		t.Error(change.Conflict)
	}
}

func TestStoredTraitsFollowWhatIsKnown(t *testing.T) {
	const n = 3000 // more than an edit reads through for one example
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "p%d -> q%[1]d\nexample e%[1]d: p%[1]d\n", i)
	}
	ctx, kb := t.Context(), inMemory(t).KB("main")
	traits := func() query.Artifact {
		all := sure(kb.Artifacts(ctx))
		return all[slices.IndexFunc(all, func(a query.Artifact) bool { return a.Name == "traits" })]
	}
	synced(t, kb, text.String())
	if a := traits(); !a.Fresh || a.Count != 2*n || a.Bytes > 20*n {
		t.Errorf("%+v", a)
	}
	sure(kb.Add(ctx, "example late: p0, not q1"))
	if _, err := kb.Add(ctx, "example never: p0, not q0"); !errors.Is(err, query.ErrInconsistent) || traits().Fresh {
		t.Error(err, traits())
	}
	if _, err := kb.Add(ctx, "q0 -> p1"); !errors.Is(err, query.ErrInconsistent) { // though late's traits are not deduced yet
		t.Error(err)
	}
	if x := sure(kb.Example(ctx, "late")); x.Traits.String() != "p0, q0, not p1, not q1" || !traits().Fresh {
		t.Error(x.Traits, traits())
	}
}
