package browsertest

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/kbase/kbase/query"
	"github.com/kbase/kbase/server"
)

// A siteTab shows a published site, from a plain file server and under a sub-path.
type siteTab struct {
	tab
	dir, root string
}

// published publishes what the tab's database holds. A request for anything that the site lacks fails the test.
func published(b tab, about query.Site) siteTab {
	dir := b.TempDir()
	if _, err := b.db.KB("main").Publish(b.Context(), dir, about, query.Strict()); err != nil {
		b.Fatal(err)
	}
	const prefix = "/~someone/a b/"
	files := http.StripPrefix(prefix, http.FileServer(http.Dir(dir)))
	s := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name, inside := strings.CutPrefix(r.URL.Path, prefix)
		if _, err := os.Stat(filepath.Join(dir, name)); !inside || err != nil {
			b.Errorf("the site asked for %s", r.URL)
		}
		files.ServeHTTP(w, r)
	}))
	b.Cleanup(s.Close)
	return siteTab{b, dir, s.URL + "/~someone/a%20b/"}
}

func functionsSite(t *testing.T) siteTab {
	b := newTab(t, server.Options{})
	file := func(name string) string { return b.read("../../examples/functions/" + name) }
	b.store("main", file("properties.rules")+file("theorems.rules")+file("examples.rules"))
	return published(b, query.Site{Readme: file("README.md"), Macros: file("macros.tex")})
}

func (b siteTab) goTo(path string) {
	b.Helper()
	b.do(chromedp.Navigate(b.root + path))
}

// leaving does something that leads to another page, and waits for that.
func (b siteTab) leaving(action func()) {
	b.Helper()
	b.wait("window.left = true")
	action()
	// A poll ends with its page, so it is tried again.
	for range 5 {
		if _, err := chromedp.Run(b.ctx, chromedp.Poll[bool](`!window.left && document.readyState === "complete"`)); err == nil {
			return
		}
	}
	b.Fatal("the page stayed")
}

func (b siteTab) follow(label string) { b.leaving(func() { b.click(label) }) }

func (b siteTab) enter(field, text string) {
	b.Helper()
	b.click(field)
	b.wait(`(document.activeElement.select(), true)`)
	b.paste(text)
	b.press(kb.Enter)
}

func TestSiteAnswers(t *testing.T) {
	b := functionsSite(t)
	b.goTo("")
	b.leaving(func() { b.enter("Does it follow?", "lipschitz -> Riemann integrable") })
	b.sees("Follows Lipschitz → Riemann integrable")
	b.sees("from 1 by T3")

	for question, answer := range map[string]string{
		"continuous, monotone -> AC":    "Refuted continuous, monotone → absolutely continuous Cantor function",
		"Darboux -> Riemann integrable": "N1: Darboux ↛ bounded",
		"Hölder, Luzin -> AC":           "Open Hölder",
		"Lipschitz or monotone -> BV":   "in each case of 1",
		"BV, not continuous":            "Rules out 7",
		"monotone, not bounded":         "Impossible",
		"continous -> bounded":          "Did you mean “continuous”",
	} {
		b.enter("A rule", question)
		b.sees(answer)
	}
	b.enter("A rule", "C1 -> Darboux")
	b.enter("A rule", "C1 -> bounded")
	b.wait("(history.back(), true)")
	b.sees("by T10")
	b.follow("T10")
	b.sees("Rule T10")

	b.goTo("find.html")
	b.press("mono" + kb.Tab)
	b.typed("monotone")
	b.press(", not AC" + kb.Enter)
	b.sees("Matching examples 2 Cantor function step")
	b.enter("What they have and lack", "?Hölder")
	b.sees("Matching examples 1")
	b.enter("What they have and lack", "C1, not monotone")
	b.sees("No example is known to match, although the rules allow one.")
}

func TestSiteByKeyboard(t *testing.T) {
	b := functionsSite(t)
	b.goTo("rules/")
	b.press("/")
	b.wait(`document.activeElement.name === "q" && (document.activeElement.select(), true)`)
	b.leaving(func() { b.press("staircase" + kb.Enter) })
	b.sees("By name 1 Cantor function")
	b.enter("Words to search for", "harmonic SERIES")
	b.sees("not bounded variation example The heights of its peaks add up as the harmonic series does.")
	b.leaving(func() { b.press(kb.Tab + kb.Tab + kb.Enter) })
	b.wait(`document.querySelector(":target").innerText.includes("harmonic")`)

	b.click("Find a trait")
	b.press("lipsch")
	b.seesNo("harmonic")
	b.follow("proof")
	b.sees("not bounded variation stated")

	b.goTo("diagram.html")
	b.enter("Find an attribute", "holder")
	b.wait(`document.querySelector(".chosen").textContent === "Hölder"`)
}

func TestSiteWithoutAServer(t *testing.T) {
	b := functionsSite(t)
	b.root = "file://" + filepath.ToSlash(b.dir) + "/"
	b.goTo("index.html")
	b.follow("Cantor function")
	b.wait(`document.querySelector("math[display=block] munder, math[display=block] mfrac").getBoundingClientRect().height > 20`)
	b.follow("proof")
	b.sees("stated")
	b.goTo("search.html?q=telescope")
	b.sees("T7: monotone → bounded variation")
}

func TestSiteOfAContext(t *testing.T) {
	tab := newTab(t, server.Options{})
	tab.store("main", tab.read("../../examples/instruments.csv"))
	b := published(tab, query.Site{})
	b.goTo("ask.html?q=bowed+->+strings")
	b.sees("Follows bowed → strings No object breaks it.")
	b.enter("A rule", "strings -> bowed")
	b.sees("Refuted strings → bowed Counterexamples")
	b.follow("guitar")
	b.sees("Lacks")
}

func TestSiteOnAPhoneInBothThemes(t *testing.T) {
	b := functionsSite(t)
	b.do(chromedp.EmulateViewport(360, 740))
	if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "light"}}}); err != nil {
		t.Fatal(err)
	}
	b.goTo("")
	b.click("Theme")
	for _, path := range []string{"index.html", "attributes/", "attributes/absolutely-continuous.html", "examples/cantor-function.html", "rules/t5.html",
		"non-implications/n1.html", "diagram.html", "open.html", "bibliography/", "ask.html?q=C1->bounded", "find.html?q=monotone", "search.html?q=function"} {
		b.goTo(path)
		b.wait(`getComputedStyle(document.body).colorScheme === "dark"`)
		b.fits()
		b.screenshot("site-" + strings.FieldsFunc(path, func(r rune) bool { return r == '.' || r == '/' })[0])
	}
}
