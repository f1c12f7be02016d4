package browsertest

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/kbase/kbase/query"
	"github.com/kbase/kbase/server"
)

// quadrilaterals returns a tab whose knowledge base has labels, examples and a rule that is not Horn.
func quadrilaterals(t *testing.T, options server.Options) tab {
	b := newTab(t, options)
	b.store("main", b.read("../../examples/quadrilaterals.rules"))
	return b
}

func TestSearchingExamples(t *testing.T) {
	b := quadrilaterals(t, server.Options{})
	b.open("")
	b.sees("1–4 of 4")
	b.press("kite, not conv")
	b.sees("Not read yet: not conv")
	b.sees("1–3 of 3")
	b.wait(`document.querySelector("[role=option]")?.textContent === "convex"`)
	b.press("\t")
	b.sees("1–1 of 1 arrowhead")
	b.press(", cyclic")
	b.sees("Nothing can match")
	b.sees("by Q5")
	b.screenshot("impossible")
	b.press("al\r")
	b.wait(`document.querySelector("[role=alert]")?.textContent.includes("cyclical")`)

	b.visit("/main/examples?q=square,?kite")
	b.sees("The rules give kite.")
	b.visit("/main/examples?q=trapezoid,not parallelogram")
	b.sees("It is an open question")
	b.click("I know one…")
	b.press("roof\r")
	b.sees("roof 2 stated")
	b.holds("main", `example "roof": trapezoid, not parallelogram`, true)
}

func TestFollowingAProof(t *testing.T) {
	b := quadrilaterals(t, server.Options{})
	b.open("/main/example?name=domino")
	b.click("kite: lacks")
	b.sees("1. not orthodiagonal stated 2. not kite from 1 by Q6 backwards: kite → orthodiagonal")
	b.screenshot("example")
	b.press(kb.Escape)
	b.wait(`document.activeElement.ariaLabel === "kite: lacks"`)
	b.press("\r")
	b.sees("by Q6")
	b.do(chromedp.Reload()) // the address has the trait
	b.click("Q6")
	b.sees("Does the converse hold? Open orthodiagonal → kite")
	b.click("kite")
	b.sees("Two pairs of neighbouring sides are equal.")
	b.sees("Examples without it 1 domino")
	b.sees("Q9 dart → kite, not convex")
	b.visit("/main/attribute?name=trapezium")
	b.sees("trapezoid Edit Two sides are parallel.")
	b.visit("/main/rule?label=Q4")
	b.click("Edit")
	b.press(", convex\r")
	b.sees("Open trapezoid, convex → parallelogram")
	b.holds("main", "Q4: parallelogram -> trapezoid, convex", true)
	b.visit("/main/rule?label=Q0")
	b.sees(`unknown label "Q0"`)
}

func TestEditingTraits(t *testing.T) {
	b := quadrilaterals(t, server.Options{})
	b.open("/main/example?name=domino")
	b.click("tangential: unknown")
	b.click("It lacks it")
	b.sees("Stated not tangential.")
	b.holds("main", "not tangential", true)
	b.click("orthodiagonal: lacks")
	b.click("Retract it")
	b.sees("1 TRAIT NO LONGER KNOWN, OF 1 EXAMPLE domino: not orthodiagonal")
	b.click("Retract")
	b.click("Traits to state")
	b.press("kite\r")
	b.sees("that would make domino impossible")
	b.sees("a contradiction")
	b.wait(`document.querySelector(".refusal a.name") && !document.querySelector(".refusal a[href*='/rule?']")`)
	b.screenshot("contradiction")
	b.sees("revision 3")

	b.store("main", "example blank: convex")
	b.visit("/main/example?name=blank&trait=kite")
	b.click("It has it")
	b.sees("3 TRAITS NEWLY DECIDED kite tangential orthodiagonal")
	b.click("Undo")
	b.sees("kite unknown")
}

func TestThreeVerdicts(t *testing.T) {
	b := quadrilaterals(t, server.Options{})
	b.open("")
	b.sees("1–4 of 4")
	for question, answer := range map[string]string{
		"square -> kite":                "Follows square → kite",
		"kite -> tangential or dart":    "Follows kite → tangential or dart",
		"rhombus or dart -> kite":       "in each case of",
		"rhombus <-> kite, trapezoid":   "Open rhombus ↔ kite, trapezoid",
		"square <-> rhombus, rectangle": "AND CONVERSELY",
		"kite -> convex":                "Refuted kite → convex 1 example refutes it arrowhead",
		"rectangle -> tangential":       "1 EXAMPLE MIGHT REFUTE IT domino",
	} {
		b.visit("/main/ask?rule=" + url.QueryEscape(question))
		b.sees(answer)
	}
	b.visit("/main/open?about=dart")
	b.sees("Nothing is open here")
	b.click("Remove dart")
	b.sees("cyclic → trapezoid")
	b.visit("/main/ask?rule=cyclic->trapezoid")
	b.click("I know a counterexample…")
	b.press("right kite\r")
	b.sees("Refuted cyclic → trapezoid 1 example refutes it right kite")
}

func TestLintFollowsOtherProcesses(t *testing.T) {
	b := quadrilaterals(t, server.Options{})
	b.open("/main/lint")
	b.sees("Nothing to report")
	b.store("main", "Q10: square -> kite\nexample arrowhead: kite")
	b.sees("Q10: square → kite by Q1 and Q3")
	b.sees("arrowhead: kite from dart by")
	b.screenshot("lint")
	b.click("Remove what is redundant…")
	b.sees("Removes 1 rule Q10: square → kite Removes 1 stated trait arrowhead: kite")
	b.click("Remove them")
	b.sees("Nothing to report")
	b.holds("main", "Q10", false)
}

func TestAnUpgradeOfTheFileIsAnnounced(t *testing.T) {
	sample := tab{T: t}
	b := serve(t, query.Open, sample.file("old.db", sample.read("../../testdata/format-1.db")), server.Options{})
	b.store("new", "rain -> wet")
	b.open("/new/rule?id=1")
	b.click("Edit")
	b.press(" or foggy\r")
	b.sees("the database went from file format 1 to 2")
	b.holds("new", "rain -> wet or foggy", true)
}

func TestLeavingOutRulesThatAreNotHorn(t *testing.T) {
	b := quadrilaterals(t, server.Options{})
	b.open("/main/bases")
	b.sees("This needs Horn rules")
	b.click("Leave the other rules out")
	b.sees("1–")
	b.visit("/main/stems?of=square")
	b.sees("rectangle, rhombus → square")
	b.visit("/main/files")
	if file := b.download("Download"); !strings.Contains(file, "Q8:") {
		t.Errorf("the export leaves out a stored rule:\n%s", file)
	}
	b.visit("/main/bases")
	b.click("Count all rules")
	b.sees("This needs Horn rules")
}

func TestRulesShowAsTheyAreTyped(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", `W1: not warm, "wet road" -> "black ice" or not "or"`+"\n"+`"black ice" -> not warm`)
	b.open("/main/rules")
	b.sees(`W1 not warm, "wet road" → "black ice" or not "or"`)
	b.press("black i")
	b.wait(`document.querySelector("[role=option]")?.textContent === %s`, `"black ice"`)
	b.press("\t -> slippery\r")
	b.sees(`Just stored 3 "black ice" → slippery`)
	b.sees("1 new attribute: slippery")
	b.press("W1: warm -> dry\r")
	b.sees(`the label "W1" is taken`)

	b.visit("/main/closure?with=black ice")
	b.sees("1 attribute is ruled out warm Still open")
	b.wait(`![...document.querySelectorAll("button.chip")].some((e) => e.textContent === "warm")`)
}

func TestNamesOfExamplesAreText(t *testing.T) {
	b := newTab(t, server.Options{})
	const name = "<i id=planted>&amp;?#/"
	b.store("main", fmt.Sprintf("attribute %q aka other # %[1]s\n%[1]q: %[1]q -> b # %[1]s\nexample %[1]q: %[1]q, b # %[1]s", name))
	b.open("")
	escaped := url.QueryEscape(name)
	for _, view := range []string{"examples", "rules", "attributes", "lint", "open", "rule?label=" + escaped, "attribute?name=" + escaped, "example?trait=b&name=" + escaped} {
		b.visit("/main/" + view)
		b.sees(name)
		b.wait(`settled() && !document.querySelector("#planted, [role=alert]")`)
	}
}

func TestOnAPhone(t *testing.T) {
	b := quadrilaterals(t, server.Options{ReadOnly: true})
	b.do(chromedp.EmulateViewport(390, 800))
	b.open("")
	b.click("domino")
	b.click("kite: lacks")
	b.sees("by Q6")
	b.fits()
	b.click("Close")
	b.click("tangential: unknown")
	b.sees("decide it neither way")
	b.seesNo("It has it")
	b.click("Close")
	for _, view := range [][2]string{{"Open questions", "If true"}, {"Rules", "Q9"}, {"History", "next to undo"}, {"Artifacts", "not built"}} {
		b.click("Menu")
		b.click(view[0])
		b.sees(view[1])
		b.fits()
	}
	b.wait(`document.querySelector("td.wide").clientWidth > 300`)
}
