package prose

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/kbase/kbase/internal/prose/markup"
)

// recording returns a renderer that knows the item "a", and notes what it is asked and told.
func recording() (r Renderer, targets, problems *[]string) {
	targets, problems = new([]string), new([]string)
	r.Report = func(p Problem) { *problems = append(*problems, p.String()) }
	r.Link = func(target string) *dom.Node {
		if *targets = append(*targets, target); target == "a" {
			return dom.E("a", dom.A("href", "#a"), "A")
		}
		return nil
	}
	return r, targets, problems
}

func TestText(t *testing.T) {
	const x = "<math><mi>x</mi></math>"
	for text, want := range map[string]string{
		"*a* **b**\n`c $x$`  \nd":      "<p><em>a</em> <strong>b</strong>\n<code>c $x$</code><br>d</p>",
		"## H\n3. a\n\n> q\n\n---":     "<h2>H</h2><ol start='3'><li>a</li></ol><blockquote><p>q</p></blockquote><hr>",
		"*$x$* ($x$), \\$1 \\&lt;&lt;": "<p><em>" + x + "</em> <span class='unbroken'>(" + x + "),</span> $1 &amp;lt;&lt;</p>",
		"$$x\n+ x$$":                   "<p><math display='block'><mi>x</mi><mo>+</mo><mi>x</mi></math></p>",
		"[[a]] [[mo:1]]":               "<p><a href='#a'>A</a> <a class='citation' href='https://mathoverflow.net/q/1'>MathOverflow 1</a></p>",
		"[see [[a]]](http://b/$x$)":    "<p><a href='http://b/$x$'>see A</a></p>",
		"[b][1]\n\n[1]: http://b/_c":   "<p><a href='http://b/_c'>b</a></p>",
		"http://b. ![c](http://c)":     "<p><a href='http://b'>http://b</a>. <a href='http://c'>c</a></p>",
		"<b onclick=a>\n\n<!-- c -->":  "<p>&lt;b onclick=a&gt;</p><p>&lt;!-- c --&gt;</p>",
		"```tex\n$x$\n```":             "<pre><code>$x$\n</code></pre>",
		"t\na | b\n-|-:\n$|$ | \\|": "<p>t\n</p><table><tr><th class='align-l'>a</th><th class='align-r'>b</th></tr>" +
			"<tr><td class='align-l'><math><mi>|</mi></math></td><td class='align-r'>|</td></tr></table>",
	} {
		r, _, problems := recording()
		got := strings.ReplaceAll(r.Text(text).String(), `"`, "'")
		if strings.ReplaceAll(got, "\n</p>", "</p>") != strings.ReplaceAll(want, "\n</p>", "</p>") || len(*problems) > 0 {
			t.Errorf("%q is\n%s with %q, want\n%s", text, got, *problems, want)
		}
	}
}

func TestWhatIsNotKnownIsShownAndReported(t *testing.T) {
	r, _, problems := recording()
	got := r.Text(`$\foo<$ [[b]] [c](JavaScript:d) <javascript:e>`)
	if want := `$\foo<$ [[b]] c javascript:e`; got.Content() != want || strings.Contains(got.String(), "href") {
		t.Errorf("got %s", got)
	}
	if len(*problems) != 4 || (*problems)[0] != `$\foo<$: \foo is not known` {
		t.Errorf("reported %q", *problems)
	}
}

func TestAMacroLastsToTheEndOfItsText(t *testing.T) {
	r, _, problems := recording()
	r.Text(`$\def\a{b}$ $\a$`)
	if r.Text(`$\a$`); len(*problems) != 1 {
		t.Errorf("reported %q", *problems)
	}
}

func TestTitles(t *testing.T) {
	r, _, _ := recording()
	for title, want := range map[string]string{
		`1. $T_{2\frac12}$ *or* [[a]]`: "1. T₂½ or A",
		`$\mathbb R^2$, $G_\delta$`:    "ℝ², G_δ",
		`# $2^{\omega+1}$`:             "# 2^(ω+1)",
	} {
		if got := r.Title(title); AsText(got) != want || strings.Contains(got.String(), "<a") {
			t.Errorf("%s is %s and %q, want %q", title, got, AsText(got), want)
		}
	}
	if got, _ := json.Marshal(r.Title("a *b*")); string(got) != `["",{},"a ",["em",{},"b"]]` {
		t.Errorf("in JSON: %s", got)
	}
}

// Whatever the text, its tree has only harmless elements and addresses, and the links that lint sees.
func FuzzText(f *testing.F) {
	for _, text := range []string{
		"[a](java&#115;cript:b) [[a]] <img src=x> [c](< javascript:d>)", "- a\n\n        [[b]] $x$\n# `\n[[c]] `",
		`$\left(\frac{a}{b}\middle|\sqrt[3]{x}\right)\text{a $b$}\not<\big|$`, "a|b\n-|-\n[[a]]|c|[[d]]",
		`$$\begin{array}{c|c}a&b\\\hline\end{array}\def\a#1{#1}\a{x}'^2\color{red}\xrightarrow[a]b$$`,
	} {
		f.Add(text)
	}
	tags := regexp.MustCompile(`^(|a|p|em|strong|code|pre|h[1-6]|[uo]l|li|blockquote|[bht]r|table|t[hd]|span|m[a-z]+)$`)
	addresses := regexp.MustCompile(`^(?i:https?://|mailto:|#)`)
	f.Fuzz(func(t *testing.T, text string) {
		r, targets, _ := recording()
		tree := r.Text(text)
		tree.Walk(func(n *dom.Node) {
			if !tags.MatchString(n.Tag) || n.Tag == "a" && !addresses.MatchString(n.Attr("href")) {
				t.Fatalf("%q gives %s", text, n)
			}
		})
		AsText(tree)
		// A link in an address or a definition is not shown, and a stray byte is replaced.
		isComparable := !strings.ContainsAny(text, "(:<\r\ufffd"+mark)
		if want := markup.Links(text); isComparable && !slices.Equal(*targets, want) {
			t.Fatalf("%q shows the links %q, and lint sees %q", text, *targets, want)
		}
	})
}
