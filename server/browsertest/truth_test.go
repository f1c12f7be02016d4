package browsertest

// What the page says is true, and what is there can be found.

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/kbase/kbase/server"
)

func TestNamesAreCleaned(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", "a -> b")
	b.open("/main/attributes")
	b.click("Rename a")
	b.press("  \r")
	b.sees("A name cannot be blank")
	b.press(`"black ice" ` + "\r")
	b.sees("Renamed a to black ice.")
}

func TestLintCountsAllFindings(t *testing.T) {
	b := newTab(t, server.Options{})
	var text strings.Builder
	for i := range 1200 {
		fmt.Fprintf(&text, "attributes: unused%d\n", i)
	}
	b.store("main", text.String()+"a -> b")
	b.open("/main/lint")
	b.sees("Unused attributes 1,200")
}

func TestExploreAsksWhatBecameOfAnAttribute(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", pets)
	b.open("/main/explore")
	b.click("Yes, always")
	b.sees("hold? furry, swims → barks")
	b.command("attribute", "rename", "barks", "yaps")
	b.sees("They are in main-rules")
	b.click("It was renamed…")
	b.press("yaps\r")
	b.sees("hold? furry, swims → yaps")
	b.holds("main", "barks", false)
}

func TestAdviceOnReadingCanBeClicked(t *testing.T) {
	b := newTab(t, server.Options{})
	b.open("")
	b.sees("This database is empty")
	b.drop("letters.txt", "AB -> C\nC -> A\n")
	b.sees("2 rules, 3 attributes")
	b.screenshot("import-advice")
	b.click("Each letter is a name")
	b.seesNo("`")
	b.click("Import")
	b.sees("A, B → C")
	b.visit("/main/files")
	b.sees("How letters.txt was read")
}

func TestFindingNames(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", `Compact -> Lindelöf`+"\n"+`"Path connected" -> Connected`+"\n"+`example pair: Compact, not Connected`)
	b.open("/main/examples?q=compact, not path connected")
	b.sees(`Read as Compact, not "Path connected".`)
	b.sees("1–1 of 1 pair")
	b.visit("/main/ask?rule=compact -> lindelof")
	b.click("Compact -> Lindelöf")
	b.sees("Follows")

	b.visit("/main/closure")
	b.sees("Still open")
	b.paste("compact\npath connected")
	b.press("\r")
	b.sees("2 attributes follow")
	b.click("Clear")
	b.click("Pick an attribute")
	b.press("co")
	b.wait(`document.querySelector("[role=option]")?.textContent === "Compact"`)
	hasty, release := b.hold("/attributes")
	hasty.press("nn\r")
	release()
	b.sees("Connected ×")

	b.visit("/main/example?name=pair&trait=Lindelöf")
	b.sees("by rule 1")
	b.wait(`document.activeElement.matches(".panel")`)
	b.click("Lindelöf: has")
	b.press(kb.Escape)
	b.wait(`[...document.querySelectorAll(".traits")].every((list) => list.querySelectorAll("[tabindex='0']").length === 1)`)

	b.store("pets", pets)
	b.visit("/pets/lattice")
	b.click("Find in the lattice")
	b.press("FISH\r")
	b.sees("1 attribute swims 2 objects")
}
