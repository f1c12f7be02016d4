package format

import (
	"strings"
	"testing"
)

func TestPreview(t *testing.T) {
	for text, want := range map[string]string{
		"(a | b) & c => d\nc ↛ a\nexample x: ~a": `a, c -> d; b, c -> d; c -/-> a; example "x": not a`,
		strings.Repeat("a -> b\n", 9):            strings.Repeat("; a -> b", 5)[2:],
		petFiles["csv"]:                          "dog: fur, barks; cat: fur; carp: swims",
		"-> " + strings.Repeat("é", 200):         "-> " + strings.Repeat("é", 157) + "…",
	} {
		d, _, err := readText(t, text, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(d.Preview(), "; "); got != want {
			t.Errorf("%q shows %s; want %s", text, got, want)
		}
	}
}
