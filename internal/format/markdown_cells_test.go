package format

import "testing"

func TestAMarkdownCellKeepsItsCodeAndIndices(t *testing.T) {
	for cell, want := range map[string]string{
		"`__init__`":             "__init__",
		"`*args*` and *more*":    "*args* and more",
		"`<b>`":                  "<b>",
		"`a &amp; \\*`":          "a &amp; \\*",
		"**[`Vec<T>`](vec.md)**": "Vec<T>",
		"m[0][1]":                "m[0][1]",
		"see [the list][1]":      "see the list",
		"`✔`[^1]":                "✔",
	} {
		if got := shownText(cell); got != want {
			t.Errorf("%s shows %q, not %q", cell, got, want)
		}
	}
}
