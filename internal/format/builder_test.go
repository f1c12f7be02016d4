package format

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/source"
)

func TestParallelBuilderKeepsTheOrder(t *testing.T) {
	var text strings.Builder
	for i := range 4 * batchNames {
		fmt.Fprintf(&text, "%sa%d -> a%d\n", map[bool]string{true: "not "}[i == 3*batchNames/2], i, i+1)
	}
	b := NewBuilder()
	b.Parallel = true
	source.Scan("", text.String(), nil, func(item source.Item) { b.Add(item) })
	d, err := b.Finish()
	if err != nil || d.Rules.Len() != 4*batchNames {
		t.Fatalf("got %d rules and %v", d.Rules.Len(), err)
	}
	for i, r := range d.Rules.Scan() {
		got := []int{r.Line - 1, int(r.Premise.Literals[0].Attribute()), int(r.Conclusion.Literals[0].Attribute()) - 1}
		if !slices.Equal(got, []int{i, i, i}) || d.Attributes.Name(int32(i)) != fmt.Sprint("a", i) {
			t.Fatalf("rule %d is %v", i, r)
		}
	}
}
