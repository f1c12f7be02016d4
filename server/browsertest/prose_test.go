package browsertest

import (
	"fmt"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/kbase/kbase/server"
)

const spaces = `attribute T_2 aka Hausdorff
  #@ title: $T_2$
  #@ ref: doi:10.1000/182 A handbook
  #| Points can be *told apart*, as in [[S1]].
attributes: T_1, Compact, Normal
example line aka S1
  #@ title: The line $\mathbb{R}$
example line: T_2, not Compact
H1: T_2 -> T_1
H2: Compact, T_2 -> Normal
`

func TestProseIsRenderedAndEdited(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", spaces)
	b.open("/main/attribute?name=Hausdorff")
	b.sees("Points can be told apart, as in The line")
	b.wait(`document.querySelector("h1 math") && document.querySelector(".fields a[href='https://doi.org/10.1000/182']") && document.querySelector(".list .rule math")`)
	b.click("Edit")
	b.press(" See [[H1]], [[H9]] and <b>$x^2$</b>.")
	b.sees("[[H9]]: no attribute, example or label has this name")
	b.wait(`document.querySelector("dialog .prose msup") && !document.querySelector("dialog .prose b")`)
	b.screenshot("editor")
	b.press(kb.Escape) // which must not throw the text away
	b.command("attribute", "describe", "T_2", "Their words.")
	b.click("Save")
	b.sees("has been edited meanwhile. Save again to put your changes in the place of these. Their words.")
	b.click("Save")
	b.sees("Changed T_2.")
	b.holds("main", "See [[H1]]", true)
	b.holds("main", "#@ ref: doi:10.1000/182 A handbook", true)

	b.visit("/main/example?name=S1&trait=Compact")
	b.click("Edit its note")
	b.press("No *finite* subcover.")
	b.click("Fields")
	b.press("ref: mathse:1")
	b.click("Save")
	b.wait(`document.querySelector(".panel em")?.textContent === "finite" && document.querySelector(".panel .fields a")`)
}

func TestNonImplicationsAndWitnesses(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", spaces)
	b.open("/main/ask?rule=T_1->Compact")
	b.sees("1 example refutes it")
	b.sees("from 1 by H1")
	b.sees("Against the conclusion: not Compact, as is stated of it")
	b.visit("/main/ask?rule=Compact->Normal")
	b.click("It does not hold: record that")
	b.sees("1 non-implication refutes it")
	b.visit("/main/ask?rule=Compact->T_2")
	b.sees("by H2 backwards")
	b.visit("/main/examples?q=Compact")
	b.sees("No example is named, but there is one")
	b.click("Non-implications")
	b.sees("Compact ↛ Normal")
	b.press("Normal -> T_1\r")
	b.sees("A non-implication has the arrow -/->")
	b.click("Remove non-implication 3")
	b.sees("Removes 1 non-implication")
}

func TestTheDiagramAndAssumptions(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", spaces)
	b.open("/main/diagram")
	b.sees("4 boxes, 1 arrow")
	b.click("Assume a, or not a")
	b.press("compact\r")
	b.sees("3 boxes, 2 arrows")
	b.click("Find in the diagram")
	b.press("normal\r")
	b.sees("converse open")
	b.wait(`document.querySelectorAll(".implications .box.related").length === 2`)
	before := await[float64](b, `document.querySelector(".implications").getCTM().a`)
	for i, apart := range []float64{20, 40, 60} {
		fingers := []*input.TouchPoint{{X: 400 - apart, Y: 700, ID: new(1.0)}, {X: 400 + apart, Y: 700, ID: new(2.0)}}
		touch := input.DispatchTouchEventParams{Type: "touchMove", TouchPoints: fingers}
		if i == 0 {
			touch.Type = "touchStart"
		}
		if _, err := chromedp.Call(b.ctx, input.DispatchTouchEvent, touch); err != nil {
			t.Fatal(err)
		}
	}
	b.wait(fmt.Sprint(`document.querySelector(".implications").getCTM().a > `, 2*before))
	b.click("Keep below")
	b.sees("2 boxes, 1 arrow")
	b.visit("/main/open?assume=Compact&about=Normal&signed=yes")
	b.sees("…, not T_1 → Normal")
}

func TestAConflictOfChoices(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", "Engine: car -> exactly one of petrol, diesel, electric # A car has *one* engine.\ntowbar -> not electric")
	b.open("/main/rules")
	b.sees("car → exactly one of petrol, diesel, electric")
	b.press("hybrid -> car, petrol, electric\r")
	b.sees("This makes 1 attribute impossible: hybrid")
	b.visit("/main/closure")
	b.sees("Still open")
	b.press("car, towbar, not petrol, not diesel\r")
	b.sees("cannot go together")
	b.sees("A car has one engine.")
	b.screenshot("conflict")
	b.click("Drop towbar")
	b.sees("1 attribute follows")
}
