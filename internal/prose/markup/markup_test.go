package markup

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestScan(t *testing.T) {
	for text, want := range map[string]string{
		"a [[T_1]], [[ black ice ]]":             "link T_1|link black ice",
		"[[path\n  connected]]":                  "link path connected",
		`[[Interval [0,1]]] [[[a]]] [["x]]"]]`:   "link Interval [0,1]|link a|link x]]",
		"[[]] [[ ]] [[a [[b]] \\[[c]]":           "link b",
		"$k[[x]]$ and $$a\n- b$$ [[$T$]]":        "inline k[[x]]|display a\n- b|link $T$",
		"$ x $, $a$$b$":                          "inline  x |inline a|inline b",
		`$\text{if $x$} \$$ ${a$`:                `inline \text{if $x$} \$|inline {a`,
		"$5 or $6, \\$7 [[a]]":                   "link a",
		"$a\n\n[[b]] c$":                         "link b",
		"> $$a\n> b$$":                           "display a\nb",
		"`[[a]] $x$` ``b ` [[c]]`` ` [[d]]":      "link d",
		"```\n[[a]]\n\n~~~\n[[b]]\n```\n[[c]]":   "link c",
		"- ```\n  [[a]]\n  ```\n- [[b]]":         "link b",
		"a\n    [[b]]\n\n    [[c]]\n\n[[d]]":     "link b|link d",
		"1. a\n\n    [[b]]\n\nc\n\n    [[d]]":    "link b",
		"(http://a.b/c_(d)). <http://a.b/$x$>":   "address http://a.b/c_(d)",
		"[a](https://a.b/$x$) [[https://a.b/c]]": "link https://a.b/c",
	} {
		var got []string
		for span := range Scan(text) {
			got = append(got, fmt.Sprint([]string{"link", "inline", "display", "address"}[span.Kind], " ", span.Content))
		}
		if got := strings.Join(got, "|"); got != want {
			t.Errorf("%q has %q, want %q", text, got, want)
		}
	}
}

func TestRelink(t *testing.T) {
	got := Relink("[[ a ]], [[ b ]], `[[a]]`, $[[a]]$ and [[a]]", func(target string) string {
		return strings.ReplaceAll(target, "a", "black ice")
	})
	if want := "[[black ice]], [[ b ]], `[[a]]`, $[[a]]$ and [[black ice]]"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzLinks(f *testing.F) {
	for _, name := range []string{"a", "a]]", "[0,1)", "(0,1]", ` "a" `, `"a"`, "a\nb", "$a$ [[b]] `c`", `a\`} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, text string) {
		end := 0
		for span := range Scan(text) {
			if span.Start < end || span.End <= span.Start || span.End > len(text) {
				t.Fatalf("%+v after %d", span, end)
			}
			end = span.End
		}
		if text == "" || len(text) > 100 || strings.Contains(text, "\n") {
			return
		}
		if got := Links("see " + WriteLink(text) + "."); !slices.Equal(got, []string{text}) {
			t.Errorf("%s links to %q", WriteLink(text), got)
		}
	})
}

func TestParseReference(t *testing.T) {
	for value, want := range map[string]Reference{
		`doi:10.1007\/1<2> A book`: {"doi:10.1007/1<2>", "https://doi.org/10.1007/1%3C2%3E", "doi:10.1007/1<2>", "A book"},
		"arXiv:math/0404335":       {"arxiv:math/0404335", "https://arxiv.org/abs/math/0404335", "arXiv:math/0404335", ""},
		"isbn:0-486-68735-X":       {"isbn:0-486-68735-X", "https://en.wikipedia.org/wiki/Special:BookSources/0-486-68735-X", "ISBN 0-486-68735-X", ""},
		"zb:0386.54001":            {"zb:0386.54001", "https://zbmath.org/0386.54001", "Zbl 0386.54001", ""},
		"mr:206907":                {"mr:206907", "https://mathscinet.ams.org/mathscinet-getitem?mr=206907", "MR 206907", ""},
		"mathse:1":                 {"mathse:1", "https://math.stackexchange.com/q/1", "Math.SE 1", ""},
		"mo:2\tAn answer":          {"mo:2", "https://mathoverflow.net/q/2", "MathOverflow 2", "An answer"},
		"wikipedia:T1_space#Uses":  {"wikipedia:T1_space#Uses", "https://en.wikipedia.org/wiki/T1_space#Uses", "Wikipedia: T1 space § Uses", ""},
		"https://a.b/ Notes":       {"https://a.b/", "https://a.b/", "a.b", "Notes"},
		"javascript:alert(1)":      {Text: "javascript:alert(1)"},
		"doi: a talk":              {Text: "doi: a talk"},
	} {
		if got, ok := ParseReference(value); got != want || ok != (want.Key != "") {
			t.Errorf("%q is %+v, %v; want %+v", value, got, ok, want)
		}
	}
}
