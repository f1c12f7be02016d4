package diagnostic

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"
)

var limit = wordedBy(func(d Dialect) string { return [...]string{"query.Limit", "--limit", "`limit`"}[d] })

func TestOnlyOptionsAreWordedAnew(t *testing.T) {
	d := In(Flags, New(Warning, "near", Place{"a.rules", 3, 5, 16}, "%s is unknown; see %v", []byte("query.Limit"), limit))
	if want := "a.rules:3:5: query.Limit is unknown; see --limit"; d.String() != want {
		t.Errorf("got %q, want %q", d, want)
	}
	if want := []string{"query.Limit", "--limit"}; !slices.Equal(d.Arguments, want) {
		t.Errorf("got %q, want %q", d.Arguments, want)
	}
}

func TestWrappedErrorsAreWorded(t *testing.T) {
	first := Advise(At(Place{File: "x\n", Line: 2}, fmt.Errorf("%w\n  a proof\x1b", io.EOF)), "give %v", limit)
	err := fmt.Errorf("query.Limit: %w", errors.Join(first, Errorf("no %v", limit)))
	want := "query.Limit: x\\n:2: EOF; give `limit`\n  a proof\\u001b\nno `limit`"
	if got := WordError(err, Parameters); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if list := Of(err); len(list) != 2 || list[0].Line != 2 || In(Flags, list[1]).Message != "no --limit" || !errors.Is(err, io.EOF) {
		t.Errorf("got %v", list)
	}
}
