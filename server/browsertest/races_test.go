package browsertest

// No edit and no typed text is lost when two things happen close together.

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/kbase/kbase/server"
)

func TestEditsWhileASaveIsUnderWay(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", "attributes: a, b, c, d\nexample x: a")
	b.open("/main/example?name=x&trait=c")
	b.sees("decide it neither way")
	hasty, release := b.hold("/edits")
	hasty.click("Traits to state")
	hasty.press("b # by inspection\r")
	hasty.click("It has it")
	hasty.click("Traits to state")
	hasty.press("not a\rnot ")
	release()
	b.sees("Not stored: not a")
	b.press("d")
	b.typed("not d")
	b.press("\r")
	b.sees("4 stated")
	b.holds("main", "b  # by inspection", true)
	b.holds("main", "not d", true)
}

func TestTicksOfTwoTabsAddUp(t *testing.T) {
	first := newTab(t, server.Options{})
	first.store("main", pets)
	second := first.another()
	for _, b := range []tab{first, second} {
		b.open("/main/table")
		b.sees("1–3 of 3")
	}
	_, release := first.hold("/objects")
	first.hasty, second.hasty = true, true
	first.click("cat has barks")
	second.click("cat has swims")
	second.sees("revision 3")
	release()
	first.holds("main", "XXX\nXXX\n..X\n", true)
	first.wait(`document.querySelectorAll(".cross input:checked").length === 7`)

	first.meddle(func(r *http.Request, serve func()) {})
	second.click("fish has furry")
	second.sees("Not stored: fish has furry A proxy in front of kbase answered in its place (502 Bad Gateway)")
	second.wait(`!document.querySelector("[aria-label='fish has furry']").checked`)
}

func TestAKnowledgeBaseIsDroppedAndMadeAgain(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", "p -> q")
	b.store("X", "a -> b")
	b.open("/X/rules")
	b.sees("a → b")
	b.press("half a th")
	hasty, release := b.hold("/rules")
	b.command("drop", "X")
	b.sees("The knowledge base X has been deleted")
	b.command("--kb", "X", "add", "x -> y")
	b.seesNo("deleted")
	hasty.typed("half a th")
	hasty.click("Remove rule 1") // still beside a -> b
	b.sees("Nothing was changed")
	b.wait(`document.querySelector("dialog .danger").disabled`)
	release()
	b.click("Cancel")
	b.sees("x → y")

	b.command("drop", "X")
	b.sees("deleted")
	b.click("A new rule")
	b.press("-> c\r")
	b.wait(`document.querySelector(".entry [role=alert]")`)
	b.open("/X/rules")
	b.sees("There is no knowledge base X This database has main.")
}

func TestADoubleClickActsOnce(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", pets)
	b.open("/main/explore")
	b.doubleClick("Yes, always")
	b.sees("hold? furry, swims → barks")
	b.holds("main-rules", "furry, swims -> barks", false)

	b.visit("/main/table")
	b.doubleClick("Remove dog")
	b.sees("Removes 1 object dog has")
	b.doubleClick("Remove")
	b.sees("2 objects, 3 attributes revision 2")
	b.wait(`document.activeElement.textContent === "Undo" && !document.querySelector("dialog, [role=alert]")`)

	b.visit("/main/history")
	b.wait(`document.activeElement.matches("main")`)
	b.doubleClick("Undo the last edit")
	b.sees("3 objects, 3 attributes revision 3")
}

func TestARemovalDoesWhatItShowed(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", "a -> b\nexample x: c")
	b.open("/main/attributes")
	b.click("Remove c")
	b.sees("Removes 1 stated trait x: c")
	b.screenshot("removal")
	b.command("add", "c -> b")
	b.click("Remove")
	b.sees("There has been another edit, so nothing was removed")
	b.sees("Removes 1 rule c → b")
	b.command("attribute", "add", "unrelated")
	b.click("Remove")
	b.sees("Removed c.")
	b.do(chromedp.KeyEvent("z", chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	b.sees("Undone")
	b.holds("main", "c -> b", true)
}

func TestACommitTakesNothingThatIsTyped(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", "R1: a -> b # kept")
	for _, view := range [][2]string{{"rules", "Edit R1"}, {"rule?label=R1", "Edit"}} {
		b.open("/main/" + view[0])
		b.click(view[1])
		b.press(", " + view[0][:4] + "d")
		b.command("add", "c -> "+view[0][:5])
		b.command("undo")
		b.press("_")
		b.typed("a -> b, ruled_")
		b.click("Cancel")
	}
	b.click("Edit")
	b.press(", mine")
	b.command("sync", b.file("theirs.rules", "R1: a -> theirs # kept"))
	b.press("\r")
	b.sees("Nothing was changed")
	b.typed("a -> b, mine")

	b.store("pets", pets)
	b.open("/pets/explore")
	b.click("No, I know a counterexample…")
	b.press("fo")
	b.command("--kb", "pets", "object", "add", "seal", "barks")
	b.sees("revision 2")
	b.typed("fo")
}

func TestPastedLinesAreKept(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", "a -> b")
	b.open("/main/rules")
	b.sees("a → b")
	b.paste("c -> d # one\ne -> f\ng -> -> h")
	b.sees("pasted:3")
	b.click("Import")
	b.click("Text to import")
	b.typed("c -> d # one\ne -> f\ng -> -> h")
	b.do(chromedp.KeyEvent(kb.End))
	b.press(kb.Escape + strings.Repeat(kb.Backspace, 4) + "h")
	b.sees("3 rules")
	b.click("Import")
	b.sees("4 rules")
	b.holds("main", "g -> h", true)
}
